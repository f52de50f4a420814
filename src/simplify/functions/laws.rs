//! The laws of logarithms and powers, used with no regard to branches. Only where the signs of the
//! operands allow one does its candidate get proved.

use num_traits::{One, Signed, Zero};

use super::linear::{
    Linear, Unit, call, common_measure, multiple, power, product, signed_sum, take_numbers,
};
use super::round::Round;
use super::tuning::MOST_OPERANDS;
use crate::FxIndexMap;
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId, Op, Operand, Stored};
use crate::functions::{Function, Symmetry};
use crate::normal::{Constant, Q, Setting, Values, are_proved_equal, q};

/// A function that may take a product to the product of its values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Multiplicative {
    Call(Function),
    /// By its exponent.
    Power(NodeId),
}

struct Laws<'a> {
    arena: Arena,
    setting: &'a Setting,
}

pub fn joined_and_split(round: &mut Round) -> Result<()> {
    let mut laws =
        Laws { arena: (**round.expr.arena()).clone(), setting: round.job.theory.setting };
    for site in round.sites() {
        let terms = match laws.arena.join(site) {
            Some(Op::Add) => laws.joined_logarithms(site),
            Some(_) => [laws.joined_powers(site), laws.absorbed(site)].concat(),
            None => [Vec::from_iter(laws.split(site)), laws.unwound(site)].concat(),
        };
        for term in terms {
            round.offer_rough(site, &Expr::copy_of(&laws.arena, term))?;
        }
    }
    split_all(round, &mut laws)
}

/// Splitting pays only by what cancels afterwards, so every atom that may be split is split at once.
fn split_all(round: &mut Round, laws: &mut Laws) -> Result<()> {
    let (source, theory) = (round.expr.arena(), round.job.theory);
    let has_signs =
        !laws.setting.assumptions.is_empty() || laws.setting.meanings.variables > Values::Complex;
    let mut copies = Vec::<NodeId>::new();
    for id in source.ids() {
        let children =
            Vec::from_iter(source.children(id).iter().map(|child| copies[child.index()]));
        let mut copy = laws.arena.with_children(id, &children);
        if let Some(split) = laws.split(copy).filter(|_| has_signs) {
            let [whole, parts] = [copy, split].map(|id| Expr::copy_of(&laws.arena, id));
            let is_valid = are_proved_equal([&whole, &parts], laws.setting, theory.budget)?;
            copy = if is_valid { split } else { copy };
        }
        copies.push(copy);
    }
    let whole = copies[round.expr.root().index()];
    if whole != round.expr.root() {
        round.offer_rough(round.expr.root(), &Expr::copy_of(&laws.arena, whole))?;
    }
    Ok(())
}

/// All the members of a group, and if they are few each pair.
fn selections<T: Clone>(group: &[T]) -> Vec<Vec<T>> {
    let mut all = Vec::from_iter((group.len() > 1).then(|| group.to_vec()));
    for (at, b) in
        group.iter().enumerate().filter(|_| (3..=MOST_OPERANDS / 2).contains(&group.len()))
    {
        all.extend(group[..at].iter().map(|a| vec![a.clone(), b.clone()]));
    }
    all
}

impl Laws<'_> {
    fn multiplicative(&self, id: NodeId) -> Option<(Multiplicative, NodeId)> {
        use Function::{Abs, Cbrt, Conj, Sign, Sqrt};
        let head = match (self.arena.node(id), self.setting.function_at(&self.arena, id)) {
            (_, Some(f @ (Abs | Cbrt | Conj | Sign | Sqrt))) => Multiplicative::Call(f),
            (Stored::Binary(Op::Pow, [_, e]), _) if self.arena.looks_like_atom(id) => {
                Multiplicative::Power(e)
            }
            _ => return None,
        };
        Some((head, self.arena.children(id)[0]))
    }

    fn apply(&mut self, head: Multiplicative, argument: NodeId) -> NodeId {
        match head {
            Multiplicative::Call(function) => call(&mut self.arena, function.name(), &[argument]),
            Multiplicative::Power(exponent) => self.arena.add_binary(Op::Pow, argument, exponent),
        }
    }

    fn logarithm_of(&self, id: NodeId) -> Option<NodeId> {
        let is_log = self.setting.function_at(&self.arena, id) == Some(Function::Log);
        is_log.then(|| self.arena.children(id)[0])
    }

    /// `a^e*b^e` as `(a*b)^e`.
    fn joined_powers(&mut self, site: NodeId) -> Vec<NodeId> {
        let (factors, is_negated) = self.arena.factors(site, |_| false);
        let mut groups = FxIndexMap::<_, Vec<_>>::default();
        for (place, factor) in factors.iter().enumerate() {
            if let Some((head, id)) = self.multiplicative(factor.id) {
                groups.entry(head).or_default().push((place, Operand { id, ..*factor }));
            }
        }
        let (sign, mut terms) = (if is_negated { -Q::one() } else { Q::one() }, Vec::new());
        for (head, group) in groups {
            for members in selections(&group) {
                let inverted = members.iter().all(|member| member.1.inverted);
                let inner = members
                    .iter()
                    .map(|x| Operand { id: x.1.id, inverted: x.1.inverted != inverted });
                let argument = self.arena.add_product(&Vec::from_iter(inner));
                let joined = Operand { id: self.apply(head, argument), inverted };
                let others = (0..factors.len()).filter(|&at| members.iter().all(|x| x.0 != at));
                terms.push(product(
                    &mut self.arena,
                    &sign,
                    others.map(|at| factors[at]).chain([joined]),
                ));
            }
        }
        terms
    }

    /// `2*sqrt(x/4 + 1)` as `sqrt(4*(x/4 + 1))`, where the radicand has a number to cancel.
    fn absorbed(&mut self, site: NodeId) -> Vec<NodeId> {
        let (mut factors, is_negated) = self.arena.factors(site, |_| false);
        let (c, mut terms) = (take_numbers(&self.arena, &mut factors), Vec::new());
        for (at, factor) in factors.iter().enumerate().filter(|_| !c.is_one()) {
            let Some((head @ Multiplicative::Call(Function::Sqrt), radicand)) =
                self.multiplicative(factor.id)
            else {
                continue;
            };
            let arena = &mut self.arena;
            let is_scaled = |id| match arena.node(id) {
                Stored::Binary(Op::Mul | Op::Div, sides) => {
                    sides.iter().any(|&side| arena.literal(side).is_some())
                }
                _ => false,
            };
            if arena.subterms(&[radicand], |_| false).into_iter().any(is_scaled) {
                let inner =
                    multiple(arena, &c.pow(if factor.inverted { -2 } else { 2 }), [radicand]);
                let mut factors = factors.clone();
                factors[at].id = self.apply(head, inner);
                terms.push(product(&mut self.arena, &q(1 - 2 * i64::from(is_negated), 1), factors));
            }
        }
        terms
    }

    /// The root of a square by its base, a symmetric function at the negative of its argument, and an
    /// exponential less its whole turns.
    fn unwound(&mut self, atom: NodeId) -> Vec<NodeId> {
        let (function, arena) = (self.setting.function_at(&self.arena, atom), &mut self.arena);
        match (function, arena.children(atom)) {
            (Some(Function::Sqrt), &[radicand])
                if let Some((base, 2)) = arena.as_power(radicand) =>
            {
                vec![base, arena.add_neg(base), call(arena, "abs", &[base])]
            }
            (Some(f), &[argument]) if let Some(symmetry) = f.symmetry() => {
                let negative = arena.add_negated(argument);
                let value = arena.with_children(atom, &[negative]);
                vec![if matches!(symmetry, Symmetry::Odd) { arena.add_neg(value) } else { value }]
            }
            (Some(Function::Exp), &[exponent]) => {
                let pi = arena.append(self.setting.spelling(Constant::Pi).arena());
                let (pi, z) = (
                    Unit { term: Some(pi), is_imaginary: true },
                    Linear::read(arena, exponent, self.setting),
                );
                let turns = ((z.coefficient(pi) - q(1, 1)) * q(1, 2)).ceil();
                let rest = z.with(pi, &turns * q(-2, 1)).write(arena, self.setting);
                Vec::from_iter((!turns.is_zero()).then(|| call(arena, "exp", &[rest])))
            }
            _ => Vec::new(),
        }
    }

    /// `c*log(a) + k*c*log(b)` as `c*log(a*b^k)`.
    fn joined_logarithms(&mut self, site: NodeId) -> Vec<NodeId> {
        let summands = self.arena.summands(site, |_| false);
        let mut groups = FxIndexMap::<Vec<Operand>, Vec<_>>::default();
        for (place, summand) in summands.iter().enumerate() {
            let (mut factors, is_negated) = self.arena.factors(summand.id, |_| false);
            let sign = q(if is_negated == summand.inverted { 1 } else { -1 }, 1);
            let c = sign * take_numbers(&self.arena, &mut factors);
            let argument =
                |factor: &Operand| self.logarithm_of(factor.id).filter(|_| !factor.inverted);
            if let Some((at, argument)) =
                factors.iter().enumerate().find_map(|(at, x)| Some((at, argument(x)?)))
            {
                factors.remove(at);
                groups.entry(factors).or_default().push((place, c, argument));
            }
        }
        let mut terms = Vec::new();
        for (cofactors, group) in groups {
            for members in selections(&group) {
                let arena = &mut self.arena;
                let mut c =
                    members.iter().fold(Q::zero(), |c, member| common_measure(&c, &member.1));
                if members.iter().all(|member| member.1.is_negative()) {
                    c = -c;
                }
                let factors = Vec::from_iter(members.iter().map(|(_, own, argument)| {
                    let k = own / &c;
                    Operand { id: power(arena, *argument, &k.abs()), inverted: k.is_negative() }
                }));
                let argument = arena.add_product(&factors);
                let log = Operand { id: call(arena, "log", &[argument]), inverted: false };
                let joined = product(arena, &c, cofactors.iter().copied().chain([log]));
                let others = (0..summands.len()).filter(|&at| members.iter().all(|x| x.0 != at));
                let all =
                    others.map(|at| summands[at]).chain([Operand { id: joined, inverted: false }]);
                terms.push(signed_sum(arena, all.collect()));
            }
        }
        terms
    }

    /// A logarithm or a power of a product, or of a power, taken apart.
    fn split(&mut self, atom: NodeId) -> Option<NodeId> {
        let (head, argument) = match self.logarithm_of(atom) {
            Some(argument) => (None, argument),
            None => self.multiplicative(atom).map(|(head, argument)| (Some(head), argument))?,
        };
        let (factors, is_negated) = self.arena.factors(argument, |_| false);
        let mut parts = Vec::new();
        for factor in factors.iter().filter(|_| !is_negated) {
            if self.arena.signed_integer(factor.id) != Some(1) {
                parts.push(Operand { id: self.of_factor(head, factor.id), ..*factor });
            }
        }
        let split = match head {
            _ if parts.is_empty() => return None,
            Some(_) => self.arena.add_product(&parts),
            None => signed_sum(&mut self.arena, parts),
        };
        (split != atom).then_some(split)
    }

    /// A multiplicative function, or else the logarithm, of a factor that may be a power.
    fn of_factor(&mut self, head: Option<Multiplicative>, factor: NodeId) -> NodeId {
        let (function, arena) = (self.setting.function_at(&self.arena, factor), &mut self.arena);
        let (base, exponent) = match (arena.node(factor), function, head) {
            (Stored::Binary(Op::Pow, [base, exponent]), ..) => (base, Some(exponent)),
            (_, Some(Function::Sqrt), _) => {
                (arena.children(factor)[0], Some(multiple(arena, &q(1, 2), [])))
            }
            (_, Some(Function::Exp), None) => return arena.children(factor)[0],
            _ => (factor, None),
        };
        match (head, exponent) {
            (Some(Multiplicative::Power(outer)), Some(inner)) => {
                let exponent = arena.add_binary(Op::Mul, inner, outer);
                arena.add_binary(Op::Pow, base, exponent)
            }
            (Some(Multiplicative::Call(f @ (Function::Sqrt | Function::Cbrt))), Some(inner))
                if let Some(n) = arena.signed_integer(inner) =>
            {
                power(arena, base, &q(n, if f == Function::Sqrt { 2 } else { 3 }))
            }
            (Some(head), _) => {
                let value = self.apply(head, base);
                exponent.map_or(value, |e| self.arena.add_binary(Op::Pow, value, e))
            }
            (None, _) => {
                let log = call(arena, "log", &[base]);
                arena.chain(Op::Mul, exponent, log)
            }
        }
    }
}
