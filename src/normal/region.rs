//! Where an expression is defined, and whether another is defined there too.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::canonical::Polynomial;
use super::tower::{Signs, Tower};
use super::{Form, Judge, Normalizer, Setting, Zeros, as_number};
use crate::algebra::ring::{Field, Ring};
use crate::budget::Budget;
use crate::error::{Result, defined};
use crate::expr::{Expr, NodeId, Number, Op, Stored};
use crate::functions::Function;

/// A hazard is compared with so many powers, or calls of gamma, of the input.
const MOST_RELATIVES: usize = 8;

/// The poles of gamma are followed over so many shifts, and multiples of the argument.
const MOST_STEPS: i64 = 4;

/// So many variables of a divisor are tried for its zero, and what a look at the input there may cost.
const MOST_SOLVED: usize = 3;
const SOLVING_SHARE: u64 = 20_000_000;

/// The points at which an expression is defined and the assumptions hold.
pub struct Region {
    normalizer: Normalizer,
    root: NodeId,
    divisors: Vec<NodeId>,
    poles: Zeros,
    /// Subterms that have a value throughout.
    safe: FxHashSet<NodeId>,
}

/// The conditions for the poles that the first of each pair has and the second has not. A function
/// that is only divided by gives none, since the quotient tends to zero at its poles.
pub fn lone_poles(
    pairs: &[[&Expr; 2]],
    setting: &Setting,
    budget: &Budget,
) -> Result<Vec<Polynomial>> {
    let (mut normalizer, roots) =
        Normalizer::for_all(pairs.as_flattened(), setting, budget.clone())?;
    if setting.is_plain() {
        normalizer.keep_large_powers();
    }
    let mut lone = Zeros::new(normalizer.polys());
    for pair in roots.chunks(2) {
        let (mut own, other) =
            (normalizer.all_divisors(&pair[..1])?, normalizer.all_divisors(&pair[1..])?);
        let uses = normalizer.arena().uses(pair[0]);
        for divisor in own.clone() {
            let is_wave =
                setting.function_at(normalizer.arena(), divisor).and_then(Function::circular);
            if is_wave.is_some() && uses.get(divisor.index()) == Some(&1) {
                for pole in normalizer.poles_of(divisor) {
                    own.iter().position(|&id| id == pole).map(|place| own.remove(place));
                }
            }
        }
        let shared = FxHashSet::from_iter(other.iter().copied());
        own.retain(|divisor| !shared.contains(divisor));
        if !own.is_empty() {
            normalizer.lost_zeros(&own, &other)?.iter().try_for_each(|poly| lone.insert(poly))?;
        }
    }
    let conditions = normalizer.zeros_beyond(lone, Zeros::new(normalizer.polys()))?;
    normalizer.export_normal(&conditions, false)
}

impl Region {
    pub fn new(expr: &Expr, setting: &Setting, budget: &Budget) -> Result<Self> {
        let (mut normalizer, [root]) = Normalizer::new([expr], setting, budget.clone())?;
        if setting.is_plain() {
            normalizer.keep_large_powers();
        }
        let divisors = normalizer.all_divisors(&[root])?;
        let poles = normalizer.plain_zeros(&divisors)?;
        Ok(Self { normalizer, root, divisors, poles, safe: expr.arena().ids().collect() })
    }

    /// Whether an expression is proved to have a value throughout.
    pub fn admits(&mut self, expr: &Expr) -> Result<bool> {
        let term = self.normalizer.arena_mut().append(expr.arena());
        for id in self.normalizer.arena().subterms(&[term], |id| self.safe.contains(&id)) {
            if defined(self.has_value(id))? != Some(true) {
                return Ok(false);
            }
            self.safe.insert(id);
        }
        Ok(true)
    }

    /// Whether a node has a value wherever its operands have.
    fn has_value(&mut self, id: NodeId) -> Result<bool> {
        let arena = self.normalizer.arena();
        let (name, operands) = match arena.node(id) {
            Stored::Binary(Op::Div, [_, divisor]) => return self.is_nonzero(divisor),
            Stored::Binary(Op::Pow, operands) => return self.power_has_value(operands),
            Stored::Call(name, _) => (arena.name(name), arena.children(id).to_vec()),
            _ => return Ok(true),
        };
        let Some(function) = self.normalizer.setting.function(name, operands.len()) else {
            return Ok(true);
        };
        match function {
            _ if function.is_total() || self.is_in_input(id)? => Ok(true),
            Function::Pow => self.power_has_value([operands[0], operands[1]]),
            Function::Gamma => self.gamma_has_value(operands[0], 0),
            Function::Factorial => self.gamma_has_value(operands[0], 1),
            Function::Binomial => self.binomial_has_value([operands[0], operands[1]]),
            _ => {
                let poles = self.normalizer.poles_of(id);
                for &pole in &poles {
                    if !self.is_nonzero(pole)? {
                        return Ok(false);
                    }
                }
                Ok(!poles.is_empty())
            }
        }
    }

    /// The operands of the input's calls of a function.
    fn calls(&self, function: Function) -> Vec<Vec<NodeId>> {
        let (arena, setting) = (self.normalizer.arena(), &self.normalizer.setting);
        let is_wanted = |&id: &NodeId| {
            matches!(arena.node(id), Stored::Call(name, _)
                if setting.function(arena.name(name), arena.children(id).len()) == Some(function))
        };
        let calls = arena.ids().take(self.root.index() + 1).filter(is_wanted);
        calls.take(MOST_RELATIVES).map(|id| arena.children(id).to_vec()).collect()
    }

    fn is_in_input(&mut self, call: NodeId) -> Result<bool> {
        let (form, arena) = (self.normalizer.form(call)?, self.normalizer.arena());
        let inputs = arena.ids().take(self.root.index() + 1);
        for other in Vec::from_iter(inputs.filter(|&other| arena.same_head(call, other))) {
            if self.normalizer.form(other)? == form {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_nonzero(&mut self, term: NodeId) -> Result<bool> {
        let arena = self.normalizer.arena();
        let factors = arena.factors(term, |_| false).0;
        let factors = factors.into_iter().filter(|factor| !factor.inverted);
        for factor in Vec::from_iter(factors) {
            let form = self.normalizer.form(factor.id)?;
            let id = factor.id;
            let is_nonzero = self.normalizer.is_nonzero(&form, &self.poles)?
                || self.by_functions(id)?
                || self.by_powers(id)?
                || self.by_gamma(id)?
                || self.by_solving(id)?;
            if !is_nonzero {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the tower sees that a term vanishes only with the divisors.
    fn by_functions(&self, term: NodeId) -> Result<bool> {
        let (arena, setting) = (self.normalizer.arena(), &self.normalizer.setting);
        // These equal their values in the tower only as limits.
        let is_limit = |expr: &Expr, id: NodeId| match expr.arena().node(id) {
            Stored::Binary(Op::Pow, [_, exponent]) => {
                !setting.variables(&[&Expr::copy_of(expr.arena(), exponent)]).is_empty()
            }
            _ => setting.function_at(expr.arena(), id).is_some_and(Function::is_gamma),
        };
        let term = Expr::copy_of(arena, term);
        let mut divisors = Vec::from_iter(self.divisors.iter().map(|&id| Expr::copy_of(arena, id)));
        divisors.retain(|divisor| !divisor.arena().ids().any(|id| is_limit(divisor, id)));
        let all = Vec::from_iter(divisors.iter().chain([&term]));
        Tower::new(&all, setting, self.normalizer.budget())?.vanishes_only_with(&term, &divisors)
    }

    /// Whether the input's powers of a term cannot all have values at its zeros, as `x^(n - 1)/x^n`.
    fn by_powers(&mut self, term: NodeId) -> Result<bool> {
        let known = self.exponents_at_zeros(term)?;
        for (at, a) in known.iter().enumerate() {
            for b in &known[..at] {
                let sum = self.normalizer.fractions().add(a, b)?;
                if as_number(&sum).is_some_and(|n| n.is_negative()) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Whether a binomial, a sine or a cosine is the inverse of a product of gammas that have values.
    fn by_gamma(&mut self, term: NodeId) -> Result<bool> {
        let (arena, setting) = (self.normalizer.arena(), &self.normalizer.setting);
        let operand = |at: usize| Expr::copy_of(arena, arena.children(term)[at]);
        let turns = || operand(0) / setting.spelling(super::Constant::Pi);
        let half = || Expr::from(1) / 2;
        let arguments = match setting.function_at(arena, term) {
            Some(Function::Binomial) => {
                vec![operand(0) + 1, operand(1) + 1, operand(0) - operand(1) + 1]
            }
            Some(Function::Sin) => vec![turns(), 1 - turns()],
            Some(Function::Cos) => vec![half() + turns(), half() - turns()],
            _ => return Ok(false),
        };
        for z in arguments {
            let z = self.normalizer.arena_mut().append(z.arena());
            if !self.follows_a_gamma(z, 0)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a term is linear in a variable, and the input has no value where that makes it zero.
    fn by_solving(&mut self, term: NodeId) -> Result<bool> {
        let [term, input] = [term, self.root].map(|id| Expr::copy_of(self.normalizer.arena(), id));
        let (setting, budget) = (self.normalizer.setting.clone(), self.normalizer.budget().clone());
        let variables = setting.variables(&[&term]);
        for name in variables.iter().filter(|name| is_linear(&term, name)).take(MOST_SOLVED) {
            let at = |expr: &Expr, value: Expr| expr.substitute(&[(name, value)]);
            let (start, end) = (at(&term, 0.into()), at(&term, 1.into()));
            let slope = end - &start;
            let id = self.normalizer.arena_mut().append(slope.arena());
            let form = self.normalizer.form(id)?;
            if self.normalizer.is_nonzero(&form, &self.poles)? {
                let there = at(&input, -start / slope);
                let check = || defined(Judge::new(&there, &setting, &budget)?.require_defined());
                return Ok(budget.attempt(SOLVING_SHARE, check)? == Some(None));
            }
        }
        Ok(false)
    }

    /// At a zero of the base, the exponent must be 0 or have a positive real part. Those of the
    /// input's powers are such, and so are their sums.
    fn power_has_value(&mut self, [base, exponent]: [NodeId; 2]) -> Result<bool> {
        let own = self.normalizer.form(exponent)?;
        if as_number(&own).is_some_and(|n| !n.is_negative()) || self.is_nonzero(base)? {
            return Ok(true);
        }
        let known = self.exponents_at_zeros(base)?;
        let fractions = self.normalizer.fractions();
        let is_natural = |form: &Form| as_number(form).is_some_and(|n| !n.is_negative());
        for a in &known {
            let rest = fractions.sub(&own, a)?;
            let is_multiple = is_natural(&fractions.mul(&own, &fractions.inverse(a)?)?);
            if is_multiple || is_natural(&rest) {
                return Ok(true);
            }
            for b in &known {
                let rest = fractions.sub(&rest, b)?;
                let is_third = known.iter().any(|c| **c == rest);
                if is_third || is_natural(&rest) {
                    return Ok(true);
                }
            }
        }
        Ok(self.normalizer.properties(&own)?.re == Signs::POSITIVE)
    }

    /// The varying exponents of the input's powers whose bases vanish where `base` does. One that is
    /// divided by must be 0 there, so its negative is among them.
    fn exponents_at_zeros(&mut self, base: NodeId) -> Result<Vec<Arc<Form>>> {
        let (form, mut found) = (self.normalizer.form(base)?, Vec::new());
        for id in self.normalizer.arena().ids().take(self.root.index() + 1) {
            let Stored::Binary(Op::Pow, [other, exponent]) = self.normalizer.arena().node(id)
            else {
                continue;
            };
            let exponent = self.normalizer.form(exponent)?;
            if as_number(&exponent).is_some() || found.len() >= MOST_RELATIVES {
                continue;
            }
            let (other, mut zeros) = (self.normalizer.form(other)?, self.poles.clone());
            self.normalizer.add_zeros(&other.numerator, &mut zeros)?;
            if self.normalizer.is_nonzero(&form, &zeros)? {
                let negative = Arc::new(self.normalizer.fractions().neg((*exponent).clone()));
                let power = self.normalizer.form(id)?;
                let is_divisor = self.normalizer.is_nonzero(&power, &self.poles)?;
                found.extend(is_divisor.then_some(negative));
                found.push(exponent);
            }
        }
        Ok(found)
    }

    /// `a*multiple - b + shift`, if that is a small integer.
    fn gap(&mut self, [a, b]: [NodeId; 2], multiple: i64, shift: i64) -> Result<Option<i64>> {
        let [a, b] = [self.normalizer.form(a)?, self.normalizer.form(b)?];
        let fractions = self.normalizer.fractions();
        let a = fractions.mul(&a, &fractions.integer(multiple.into()))?;
        let gap = as_number(&fractions.sub(&a, &b)?).as_ref().and_then(Number::to_i64);
        Ok(gap.map(|gap| gap.saturating_add(shift)))
    }

    fn shifted(&mut self, term: NodeId, shift: i64) -> NodeId {
        let arena = self.normalizer.arena_mut();
        let shift = arena.add_number(&shift.into(), false);
        arena.add_binary(Op::Add, term, shift)
    }

    /// Whether each pole of gamma at `argument + shift` is one of a call in the input.
    fn follows_a_gamma(&mut self, argument: NodeId, shift: i64) -> Result<bool> {
        for (function, other_shift) in [(Function::Gamma, 0), (Function::Factorial, 1)] {
            for other in self.calls(function) {
                // If `m*z` is not below an argument of the input, a pole at `z` is one there too.
                for m in 1..=MOST_STEPS {
                    let Some(gap) = self.gap([argument, other[0]], m, m * shift - other_shift)?
                    else {
                        continue;
                    };
                    let mut is_clear = gap >= -MOST_STEPS;
                    for step in 0..(-gap).min(MOST_STEPS) {
                        let factor = self.shifted(argument, shift + step);
                        is_clear = is_clear && self.is_nonzero(factor)?;
                    }
                    if is_clear {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    /// Whether `z = argument + shift` is never 0 or a negative integer.
    fn gamma_has_value(&mut self, argument: NodeId, shift: i64) -> Result<bool> {
        if self.follows_a_gamma(argument, shift)? {
            return Ok(true);
        }
        let z = self.shifted(argument, shift);
        let form = self.normalizer.form(z)?;
        let properties = self.normalizer.properties(&form)?;
        if properties.re == Signs::POSITIVE || !properties.im.meets(Signs::ZERO) {
            return Ok(true);
        }
        let setting = &self.normalizer.setting;
        let angle =
            setting.spelling(super::Constant::Pi) * Expr::copy_of(self.normalizer.arena(), z);
        let sine = self.normalizer.arena_mut().append(Expr::call("sin", [angle]).arena());
        self.is_nonzero(sine)
    }

    /// It has none only where `n` is a negative integer and `k` is not a natural number.
    fn binomial_has_value(&mut self, [n, k]: [NodeId; 2]) -> Result<bool> {
        if self.normalizer.arena().signed_integer(k).is_some_and(|k| k >= 0) {
            return Ok(true);
        }
        for other in self.calls(Function::Binomial) {
            let gaps = [self.gap([n, other[0]], 1, 0)?, self.gap([k, other[1]], 1, 0)?];
            if gaps.iter().all(|gap| gap.is_some_and(|gap| gap >= 0)) {
                return Ok(true);
            }
        }
        self.gamma_has_value(n, 1)
    }
}

/// Whether a term is written as a polynomial of degree 1 in a variable.
fn is_linear(term: &Expr, name: &str) -> bool {
    let (arena, mut degrees) = (term.arena(), Vec::<u8>::new());
    for id in arena.ids() {
        let most = arena.children(id).iter().map(|child| degrees[child.index()]).max().unwrap_or(0);
        degrees.push(match arena.node(id) {
            Stored::Variable(own) => u8::from(arena.name(own) == name),
            Stored::Neg(_) | Stored::Binary(Op::Add | Op::Sub, _) => most,
            Stored::Binary(Op::Mul, [a, b]) => {
                degrees[a.index()].saturating_add(degrees[b.index()])
            }
            Stored::Binary(Op::Div, [_, b]) if degrees[b.index()] == 0 => most,
            _ => most.saturating_mul(2),
        });
    }
    degrees[term.root().index()] == 1
}
