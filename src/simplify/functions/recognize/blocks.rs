//! The terms that a subterm might be written in: calls of the kinds of function that it holds, at
//! arguments that are near its own.

use num_complex::Complex64;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;

use super::sample::Sample;
use crate::FxIndexSet;
use crate::error::Result;
use crate::expr::{NodeId, Op, Stored};
use crate::functions::Function::{self, *};
use crate::normal::{Constant, Q, q};
use crate::simplify::functions::linear::{Linear, Unit, call, power, rational};
use crate::simplify::functions::tuning::MOST_ARGUMENTS;
use crate::sorting::Arrange;

/// Functions that may stand for each other, at the subterms of a term that holds one of them.
const KINDS: [&[Function]; 4] = [
    &[Asin, Acos, Atan, Asinh, Acosh, Atanh, Log],
    &[Abs, Sign, Re, Im, Conj, Arg],
    &[Floor, Ceil],
    &[Erf, Erfc],
];

/// The largest subterm that is tried as an argument of those.
const MOST_ARGUMENT_SIZE: u64 = 7;

#[derive(Clone, Copy)]
pub struct Block {
    pub term: NodeId,
    pub size: u64,
    pub value: Complex64,
}

pub struct Vocabulary {
    /// Shortest first.
    pub blocks: Vec<Block>,
    /// The numbers that the term holds.
    pub numbers: Vec<Q>,
    /// Whether it has atoms enough for a pair of blocks to be shorter.
    pub has_pairs: bool,
}

/// The arguments of a term's calls. An angle is that of a hyperbolic function, and so imaginary for
/// a circular one. That of a factorial is the argument of gamma.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Arguments {
    angles: Vec<Linear>,
    gammas: Vec<Linear>,
    has_surds: bool,
}

pub struct Blocks {
    /// The calls for each set of arguments that was met.
    calls: FxHashMap<Arguments, Vec<NodeId>>,
    /// Whether gamma and the factorial may stand for each other.
    is_terse: bool,
}

impl Blocks {
    pub fn new(is_terse: bool) -> Self {
        Self { calls: FxHashMap::default(), is_terse }
    }

    /// `None` if the term holds nothing that this could shorten.
    pub fn for_term(&mut self, sample: &mut Sample, term: NodeId) -> Result<Option<Vocabulary>> {
        let subterms = sample.arena.subterms(&[term], |_| false);
        let outer =
            sample.arena.subterms(&[term], |id| id != term && sample.arena.looks_like_atom(id));
        let outer = outer.iter().filter(|&&id| !sample.arena.looks_like_atom(id));
        let operands = outer.flat_map(|&id| sample.arena.children(id)).copied().chain([term]);
        let atoms = Vec::from_iter(operands.filter(|&id| sample.arena.looks_like_atom(id)));
        let arguments = Arguments::of(sample, &atoms);
        if arguments.angles.len().max(arguments.gammas.len()) > MOST_ARGUMENTS {
            return Ok(None);
        }
        let has_pairs = atoms.len() > 1 || !arguments.gammas.is_empty() || atoms != [term];
        let calls = self.calls.entry(arguments).or_insert_with_key(|own| own.calls(sample));
        let mut calls = calls.clone();
        let function = |id: NodeId| sample.setting.function_at(&sample.arena, id);
        for kind in [Gamma, Factorial].map(Some).into_iter().filter(|_| !self.is_terse) {
            if atoms.iter().all(|&atom| function(atom) != kind) {
                calls.retain(|&call| function(call) != kind);
            }
        }
        calls.extend(kindred(sample, &atoms, &subterms));
        if calls.is_empty() {
            return Ok(None);
        }
        let numbers =
            subterms.iter().filter_map(|&id| sample.arena.literal(id)).filter(|n| !n.is_zero());
        let numbers = numbers.map(rational).collect();
        let small = [1, 2].map(|n| sample.arena.add_natural(n));
        let own = subterms.into_iter().filter(|&id| id != term);
        let mut blocks = Vec::new();
        for term in FxIndexSet::from_iter(own.chain(small).chain(calls)) {
            blocks.extend(sample.value(term)?.map(|value| Block {
                term,
                size: sample.size(term),
                value,
            }));
        }
        blocks.arrange_by_key(|block| block.size);
        Ok(Some(Vocabulary { blocks, numbers, has_pairs }))
    }
}

/// The calls of each of the [`KINDS`] that some atom belongs to.
fn kindred(sample: &mut Sample, atoms: &[NodeId], subterms: &[NodeId]) -> Vec<NodeId> {
    let functions = atoms.iter().filter_map(|&id| sample.setting.function_at(&sample.arena, id));
    let (functions, mut calls) = (Vec::from_iter(functions), Vec::new());
    // A logarithm of a fraction is no inverse function by itself.
    let has_roots =
        subterms.iter().any(|&id| sample.setting.function_at(&sample.arena, id) == Some(Sqrt));
    let is_lone_log = functions == [Log] && !has_roots;
    for kind in
        KINDS.into_iter().filter(|kind| !is_lone_log && functions.iter().any(|f| kind.contains(f)))
    {
        for &id in subterms {
            if sample.size(id) > MOST_ARGUMENT_SIZE || id == sample.i {
                continue;
            }
            let own = Linear::read(&mut sample.arena, id, sample.setting);
            let is_imaginary = own.0.keys().any(|unit| unit.is_imaginary);
            let turned =
                is_imaginary.then(|| own.times_i().write(&mut sample.arena, sample.setting));
            for argument in [id].into_iter().chain(turned) {
                for function in kind.iter().filter(|&&f| f != Log || functions.contains(&Log)) {
                    let negative =
                        function.symmetry().is_none().then(|| sample.arena.add_neg(argument));
                    let arguments = [argument].into_iter().chain(negative);
                    calls.extend(arguments.map(|x| call(&mut sample.arena, function.name(), &[x])));
                }
            }
        }
    }
    calls
}

impl Arguments {
    fn of(sample: &mut Sample, atoms: &[NodeId]) -> Self {
        let (Sample { arena, setting, .. }, mut own) = (sample, Self::default());
        let (mut angles, mut gammas) = (FxIndexSet::default(), FxIndexSet::default());
        for &atom in FxIndexSet::from_iter(atoms) {
            let (operands, function) =
                (arena.children(atom).to_vec(), setting.function_at(arena, atom));
            let base = operands.first().and_then(|&id| setting.constant(arena.variable_name(id)?));
            let is_exp =
                matches!(arena.node(atom), Stored::Binary(..)) && base == Some(Constant::E);
            own.has_surds |= function == Some(Sqrt) && arena.literal(operands[0]).is_some();
            let mut read = |at: usize| Linear::read(arena, operands[at], setting);
            match function {
                None if is_exp => angles.extend([read(1)]),
                Some(f) if f.circular() == Some(f) => angles.extend([read(0).times_i()]),
                Some(f) if f == Exp || f.circular().is_some() => angles.extend([read(0)]),
                Some(Gamma) => gammas.extend([read(0)]),
                Some(Factorial) => gammas.extend([read(0).shifted(Q::one())]),
                Some(Binomial) => {
                    let (n, k) = (read(0), read(1));
                    gammas.extend([n.plus(&q(-1, 1), &k), k, n].map(|z| z.shifted(Q::one())));
                }
                _ => {}
            }
        }
        if angles.len() > 1 {
            angles = angles.iter().map(|z| z.expanded(arena, setting)).collect();
        }
        own.angles.extend(FxIndexSet::from_iter(angles.iter().map(unsigned)));
        own.gammas.extend(gammas);
        own
    }

    fn calls(&self, sample: &mut Sample) -> Vec<NodeId> {
        let mut calls = self.gamma_calls(sample);
        let pi = Unit { term: Some(sample.pi), is_imaginary: true };
        for z in self.near_angles(sample, pi) {
            let Sample { arena, setting, .. } = sample;
            let imaginary = z.0.keys().filter(|unit| unit.is_imaginary).count();
            if !self.angles.is_empty() {
                let both = [&z, &z.times(&q(-1, 1))].map(|z| z.write(arena, setting));
                calls.extend(both.map(|z| call(arena, "exp", &[z])));
            }
            let z = without_quarters(&z, pi);
            let circular = (imaginary > 0).then(|| (unsigned(&z.times_i()), false));
            let hyperbolic = (imaginary < z.0.len() || imaginary == 0).then_some((z, true));
            for (angle, is_hyperbolic) in circular.into_iter().chain(hyperbolic) {
                let angle = angle.write(arena, setting);
                for function in [Sin, Cos, Tan, Cot, Sec, Csc] {
                    let name = if is_hyperbolic { function.hyperbolic() } else { function }.name();
                    let wave = call(arena, name, &[angle]);
                    calls.push(wave);
                    calls.extend(
                        matches!(function, Sin | Cos).then(|| power(arena, wave, &q(2, 1))),
                    );
                }
            }
        }
        calls
    }

    /// Terms, multiples, sums and differences of the angles, and the angles of reflection.
    fn near_angles(&self, sample: &mut Sample, pi: Unit) -> FxIndexSet<Linear> {
        let (own, mut near) = (&self.angles, FxIndexSet::default());
        let single = |(&unit, c): (&Unit, &Q)| Linear::default().with(unit, c.clone());
        let mut sums = Vec::from_iter(
            own.iter().cloned().chain(own.iter().flat_map(|z| z.0.iter().map(single))),
        );
        for (at, a) in own.iter().enumerate() {
            sums.extend(own[..at].iter().flat_map(|b| [1, -1].map(|sign| a.plus(&q(sign, 1), b))));
        }
        if let [a, b, c] = &own[..] {
            let signs = [(1, 1), (1, -1), (-1, 1), (-1, -1)];
            sums.extend(signs.map(|(j, k)| a.plus(&q(j, 1), b).plus(&q(k, 1), c)));
        }
        near.extend(sums.iter().flat_map(|z| [q(1, 1), q(1, 2), q(2, 1)].map(|c| z.times(&c))));
        if let [z] = &own[..] {
            near.extend((3..=6).map(|k| z.times(&q(k, 1))));
        }
        for z in sums.iter().filter(|_| self.has_surds || own.len() <= 2) {
            let turns = [4, -4, 6, -6].into_iter().take(if self.has_surds { 4 } else { 2 });
            near.extend(turns.map(|n| z.clone().with(pi, q(1, n))));
        }
        for z in self.gammas.iter().filter(|_| self.gammas.len() > 1) {
            let times_pi = z.0.iter().fold(Linear::default(), |sum, (unit, c)| {
                let term =
                    unit.term.map_or(sample.pi, |x| sample.arena.add_binary(Op::Mul, sample.pi, x));
                sum.with(Unit { term: Some(term), ..*unit }, c.clone())
            });
            near.insert(times_pi.times_i());
        }
        near.iter().filter(|z| !z.0.is_empty()).map(unsigned).collect()
    }

    /// Gamma, factorials, binomials and linear factors, at shifts and doubles of the arguments.
    fn gamma_calls(&self, Sample { arena, setting, .. }: &mut Sample) -> Vec<NodeId> {
        let shifts =
            |z: &Linear, reach: i64| Vec::from_iter((-reach..=reach).map(|k| z.shifted(q(k, 1))));
        let close = FxIndexSet::from_iter(self.gammas.iter().flat_map(|z| shifts(z, 1)));
        let mut near = close.clone();
        for z in &self.gammas {
            let half = z.times(&q(1, 2));
            near.extend(shifts(z, 3).into_iter().chain(shifts(&z.times(&q(2, 1)), 1)));
            near.extend([z.times(&q(-1, 1)).shifted(q(1, 1)), half.shifted(q(1, 2)), half]);
            near.insert(z.shifted(-z.coefficient(Unit::default())));
        }
        let mut calls = Vec::new();
        for z in &near {
            let [z, below] = [z, &z.shifted(q(-1, 1))].map(|z| z.write(arena, setting));
            calls.extend([z, call(arena, "factorial", &[below]), call(arena, "gamma", &[z])]);
        }
        let tops = Vec::from_iter(close.iter().map(|z| z.shifted(q(-1, 1)).write(arena, setting)));
        let total = match &self.gammas[..] {
            [a, b] => Some(a.plus(&q(1, 1), b).shifted(q(-2, 1)).write(arena, setting)),
            _ => None,
        };
        for &n in tops.iter().chain(&total).filter(|_| self.gammas.len() > 1) {
            calls.extend(
                tops.iter().filter(|&&k| k != n).map(|&k| call(arena, "binomial", &[n, k])),
            );
        }
        calls
    }
}

/// The one of `z` and `-z` that starts with a positive term.
fn unsigned(z: &Linear) -> Linear {
    z.times(&z.0.values().next().map_or_else(Q::one, Signed::signum))
}

/// The angle less the nearest multiple of a quarter turn.
fn without_quarters(z: &Linear, pi: Unit) -> Linear {
    let turns = (z.coefficient(pi) * q(2, 1) - q(1, 2)).ceil();
    unsigned(&z.clone().with(pi, turns * q(-1, 2)))
}
