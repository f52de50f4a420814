//! Combinations of one or two blocks that have a given value. Pairs meet in a table by modulus.

use num_complex::Complex64;
use num_traits::{One, ToPrimitive};
use rustc_hash::FxHashMap;

use super::blocks::{Block, Vocabulary};
use super::sample::{Sample, TOLERANCE};
use crate::FxIndexSet;
use crate::budget::times;
use crate::error::Result;
use crate::expr::{NodeId, Op, Operand};
use crate::normal::{Q, q};
use crate::simplify::functions::linear::{call, power, product, scale_size};
use crate::sorting::Arrange;

/// So many matches are kept, shortest first.
const MOST_MATCHES: usize = 3;

/// The product of the numerator and the denominator of a multiplier that is read off a value.
const MOST_HEIGHT: f64 = 1e6;

/// The exponents of a single block, and the multipliers of pairs beside the term's own numbers.
const EXPONENTS: [i32; 10] = [1, -1, 2, -2, 3, 4, 5, 6, 7, 8];
const MULTIPLIERS: [i64; 3] = [1, 2, 4];

/// A rational number times at most a square root, π or its inverse, and the imaginary unit.
#[derive(Clone)]
struct Multiplier {
    rational: Q,
    radicand: i64,
    pi: i32,
    is_imaginary: bool,
}

struct Lookup<'a, 'b> {
    sample: &'a mut Sample<'b>,
    value: Complex64,
    /// The largest size that is wanted.
    most: u64,
    found: Vec<NodeId>,
}

/// Terms of at most the size `most` that seem to equal `term`.
pub fn matches(
    sample: &mut Sample,
    term: NodeId,
    vocabulary: &Vocabulary,
    most: u64,
) -> Result<Vec<NodeId>> {
    let Some(value) = sample.value(term)? else { return Ok(Vec::new()) };
    let mut lookup = Lookup { sample, value, most, found: Vec::new() };
    let blocks =
        &vocabulary.blocks[..vocabulary.blocks.partition_point(|block| block.size <= most)];
    lookup.singles(blocks)?;
    if vocabulary.has_pairs {
        lookup.pairs(blocks, &vocabulary.numbers)?;
    }
    let Lookup { sample, found, .. } = lookup;
    let mut found = Vec::from_iter(FxIndexSet::from_iter(found));
    found.arrange_by_costly_key(|&term| sample.size(term));
    found.truncate(MOST_MATCHES);
    Ok(found)
}

/// What values of nearly one modulus share.
fn key(value: Complex64) -> u64 {
    (value.norm_sqr() * std::f64::consts::E).to_bits() >> 26
}

/// The real number that a value is, or is the imaginary unit times, and whether it is the latter.
fn on_an_axis(value: Complex64) -> Option<(f64, bool)> {
    let Complex64 { re, im } = value;
    let is_imaginary = im.abs() > re.abs();
    let (along, across) = if is_imaginary { (im, re) } else { (re, im) };
    (across.abs() < TOLERANCE * along.abs()).then_some((along, is_imaginary))
}

/// The fraction of small height that a positive number seems to be, by its continued fraction.
fn fraction(x: f64) -> Option<(i64, i64)> {
    let (mut rest, mut now, mut before) = (x, [1.0, 0.0], [0.0, 1.0]);
    loop {
        let whole = rest.floor();
        (now, before) = ([0, 1].map(|at| whole * now[at] + before[at]), now);
        if !(now[0].max(1.0) * now[1]).le(&MOST_HEIGHT) {
            return None;
        }
        if (now[0] - x * now[1]).abs() < 0.01 * TOLERANCE * now[0] {
            return Some((now[0] as i64, now[1] as i64));
        }
        rest = 1.0 / (rest - whole);
    }
}

impl Multiplier {
    fn new(rational: Q) -> Self {
        Self { rational, radicand: 1, pi: 0, is_imaginary: false }
    }

    fn read(value: Complex64) -> Option<Self> {
        let (x, is_imaginary) = on_an_axis(value)?;
        let forms = [(1, 0), (2, 0), (3, 0), (6, 0), (1, 1), (1, -1)];
        forms.into_iter().find_map(|(radicand, pi)| {
            let (above, below) =
                fraction(x.abs() / (radicand as f64).sqrt() / std::f64::consts::PI.powi(pi))?;
            Some(Self { rational: q(above * x.signum() as i64, below), radicand, pi, is_imaginary })
        })
    }

    /// This times the power of the imaginary unit that a value is, if it is one.
    fn turned(&self, unit: Complex64) -> Option<Self> {
        let (x, is_imaginary) =
            on_an_axis(unit).filter(|axis| (axis.0.abs() - 1.0).abs() < TOLERANCE)?;
        Some(Self {
            rational: if x < 0.0 { -&self.rational } else { self.rational.clone() },
            is_imaginary,
            ..self.clone()
        })
    }

    fn size(&self) -> u64 {
        let extras = [(self.radicand != 1, 3), (self.pi != 0, 2), (self.is_imaginary, 2)];
        scale_size(&self.rational) + extras.iter().filter(|x| x.0).map(|x| x.1).sum::<u64>()
    }
}

impl Lookup<'_, '_> {
    fn times(&mut self, c: &Multiplier, factors: &[Operand]) -> NodeId {
        let Sample { arena, pi, i, .. } = self.sample;
        let root = (c.radicand != 1).then(|| {
            let radicand = arena.add_natural(c.radicand);
            (call(arena, "sqrt", &[radicand]), false)
        });
        let extras =
            [root, (c.pi != 0).then_some((*pi, c.pi < 0)), c.is_imaginary.then_some((*i, false))];
        let extras = extras.into_iter().flatten().map(|(id, inverted)| Operand { id, inverted });
        let is_wanted = |factor: &&Operand| arena.signed_integer(factor.id) != Some(1);
        let factors = Vec::from_iter(extras.chain(factors.iter().filter(is_wanted).copied()));
        product(arena, &c.rational, factors)
    }

    fn keep(&mut self, term: NodeId) {
        if self.sample.size(term) <= self.most {
            self.found.push(term);
        }
    }

    /// A multiple of a power of one block.
    fn singles(&mut self, blocks: &[Block]) -> Result<()> {
        self.sample.budget.spend(times([blocks.len(), EXPONENTS.len(), 50]))?;
        for block in blocks {
            let exponents = if block.size + 2 <= self.most { &EXPONENTS[..] } else { &[1] };
            for &k in exponents {
                if let Some(c) = Multiplier::read(self.value / block.value.powi(k)) {
                    let id = power(&mut self.sample.arena, block.term, &q(k.abs().into(), 1));
                    let term = self.times(&c, &[Operand { id, inverted: k < 0 }]);
                    self.keep(term);
                }
            }
        }
        Ok(())
    }

    /// `c*a*b`, `c*a/b`, `c*b/a`, `c*(a ± b)` and `c*a ± b`.
    fn pairs(&mut self, blocks: &[Block], numbers: &[Q]) -> Result<()> {
        let mut table = FxHashMap::<u64, Block>::default();
        table.extend(blocks.iter().rev().map(|block| (key(block.value), *block)));
        let numbers =
            MULTIPLIERS.into_iter().map(|n| q(n, 1)).chain(numbers.iter().take(4).cloned());
        let numbers = FxIndexSet::from_iter(numbers.flat_map(|n| [n.recip(), n]));
        let one = Multiplier::new(Q::one());
        let with_pi = [1, -1].map(|pi| Multiplier { pi, ..one.clone() });
        for c in numbers.into_iter().map(Multiplier::new).chain(with_pi) {
            self.sample.budget.spend(times([blocks.len(), 100]))?;
            let part = |n: &crate::algebra::ring::IBig| ToPrimitive::to_f64(n).unwrap_or(f64::NAN);
            let x = part(c.rational.numer()) / part(c.rational.denom())
                * std::f64::consts::PI.powi(c.pi);
            let (rest, room) = (self.value / x, self.most.saturating_sub(c.size()));
            let units = [Complex64::ONE, -Complex64::ONE, Complex64::I, -Complex64::I];
            let turn = |unit| Some((unit, c.turned(unit)?, one.turned(unit)?));
            let turns = Vec::from_iter(units.into_iter().filter(|_| c.pi == 0).filter_map(turn));
            for a in blocks.iter().take_while(|a| a.size + 2 <= room) {
                let find = |wanted: Complex64, c: &Multiplier| {
                    let b = table.get(&key(wanted)).filter(|b| a.size + b.size < room)?;
                    Some((b.term, c.turned(wanted / b.value)?))
                };
                let operand = |id, inverted| Operand { id, inverted };
                for (wanted, inverted) in [(rest / a.value, false), (rest * a.value, true)] {
                    if let Some((b, c)) = find(wanted, &c) {
                        let term = self.times(&c, &[operand(a.term, inverted), operand(b, false)]);
                        self.keep(term);
                    }
                }
                for &(unit, ref outer, ref inner) in &turns {
                    for (wanted, own, shared) in [
                        (rest - unit * a.value, inner, &c),
                        (self.value - unit * x * a.value, outer, &one),
                    ] {
                        if let Some((b, d)) = find(wanted, &one) {
                            let [a, b] = [(own, a.term), (&d, b)]
                                .map(|(c, id)| self.times(c, &[operand(id, false)]));
                            let sum = self.sample.arena.add_binary(Op::Add, a, b);
                            let term = self.times(shared, &[operand(sum, false)]);
                            self.keep(term);
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
