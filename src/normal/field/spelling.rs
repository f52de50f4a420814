//! The generators of a number field as terms, and as the complex numbers that those are.

use rustc_hash::FxHashMap;

use crate::FxIndexMap;
use crate::algebra::ball::{Ball, Balls};
use crate::algebra::fraction::Frac;
use crate::algebra::number_field::{LEVELS, split_levels};
use crate::algebra::poly::{Poly, Power, Terms};
use crate::algebra::ring::{IBig, Ring, bit_length};
use crate::error::{Error, Result};
use crate::expr::{NodeId, Number, Op, RATIONALS, Stored};
use crate::functions::enclose_node;
use crate::normal::{Constant, Form, Normalizer, as_number, render};

/// Only a radicand that cannot be placed beside a branch cut needs more bits than these.
const MOST_BITS: u32 = 1 << 15;

/// The generator of a level is `scale*base^(1/order)`.
#[derive(Clone)]
pub struct Spelling {
    pub scale: IBig,
    pub base: NodeId,
    pub order: IBig,
    /// The term for `base^(1/order)`.
    pub term: NodeId,
}

/// One for each level.
#[derive(Default)]
pub struct Spellings(pub Vec<Spelling>);

impl Spellings {
    /// Of coprime flat polynomials in variable 0, the index of the one that has `term` for a root,
    /// given that one has. Balls show that the others do not.
    pub fn vanishing(
        &self,
        normalizer: &mut Normalizer,
        candidates: &[Poly<IBig>],
        term: NodeId,
    ) -> Result<usize> {
        let (value, mut open) = (normalizer.form(term)?, Vec::new());
        for (index, candidate) in candidates.iter().enumerate() {
            let form = self.spelled(normalizer, candidate, Some(&value))?;
            open.push((index, render::expanded(normalizer, &form)?));
        }
        let mut bits = 53;
        while open.len() > 1 && bits < MOST_BITS {
            let roots: Vec<NodeId> = open.iter().map(|candidate| candidate.1).collect();
            let balls = enclose(normalizer, &roots, bits)?;
            open.retain(|(_, root)| !balls[root].is_finite() || balls[root].contains_zero());
            bits *= 3;
        }
        let [(index, _)] = open[..] else {
            return Err(Error::limit(format!(
                "`{}` cannot be told from its conjugates; this limit is fixed",
                normalizer.arena().excerpt(term)
            )));
        };
        Ok(index)
    }

    /// A flat polynomial with radicals for its levels, and perhaps a value for variable 0.
    pub fn spelled(
        &self,
        normalizer: &mut Normalizer,
        flat: &Poly<IBig>,
        value: Option<&Form>,
    ) -> Result<Form> {
        let mut groups = FxIndexMap::<&[Power], Terms<IBig>>::default();
        for (powers, c) in flat.iter() {
            let (outer, inner) = split_levels(powers);
            groups.entry(inner).or_default().push(outer.iter().copied(), c.clone());
        }
        let fractions = normalizer.fractions.clone();
        let mut sum = fractions.zero();
        for (powers, terms) in groups {
            let (poly, radical) = (terms.into_poly(), self.monomial(normalizer, powers)?);
            let coefficient = match value {
                None => fractions.whole(poly),
                Some(value) => poly.iter().try_fold(fractions.zero(), |sum, (powers, c)| {
                    let power = fractions.pow(value, powers.first().map_or(0, |t| t.exponent()))?;
                    fractions.add(&sum, &fractions.mul(&power, &fractions.integer(c.clone()))?)
                })?,
            };
            sum = fractions.add(&sum, &fractions.mul(&coefficient, &radical)?)?;
        }
        Ok(sum)
    }

    /// A product of generators, in which the roots of each base are one power.
    fn monomial(&self, normalizer: &mut Normalizer, powers: &[Power]) -> Result<Form> {
        let fractions = normalizer.fractions.clone();
        let (mut product, mut exponents) = (fractions.one(), FxIndexMap::default());
        for power in powers {
            let Spelling { scale, base, order, .. } =
                &self.0[(power.var() - LEVELS.start) as usize];
            let scale = fractions.pow(&fractions.integer(scale.clone()), power.exponent())?;
            product = fractions.mul(&product, &scale)?;
            let sum = exponents.entry(*base).or_insert_with(|| RATIONALS.zero());
            *sum =
                RATIONALS.add(sum, &RATIONALS.reduce(power.exponent().into(), order.clone())?)?;
        }
        for (base, mut exponent) in exponents {
            if let Some(number) = as_number(&*normalizer.form(base)?).filter(Number::is_integer) {
                let whole = word(&(&exponent.numerator / &exponent.denominator))?;
                product = fractions.mul(
                    &product,
                    &fractions.pow(&fractions.integer(number.0.numerator), whole)?,
                )?;
                exponent.numerator %= &exponent.denominator;
            }
            let is_own = |own: &&Spelling| {
                own.base == base && own.order == exponent.denominator && exponent.numerator.is_one()
            };
            let own = self.0.iter().find(is_own).map(|own| own.term);
            let term = own.unwrap_or_else(|| power(normalizer, base, &exponent));
            product = fractions.mul(&product, &*normalizer.form(term)?)?;
        }
        Ok(product)
    }
}

pub fn power(normalizer: &mut Normalizer, base: NodeId, exponent: &Frac<IBig>) -> NodeId {
    let arena = normalizer.arena_mut();
    let exponent = arena.add_number(&Number(exponent.clone()), false);
    arena.add_binary(Op::Pow, base, exponent)
}

pub fn word(n: &IBig) -> Result<u64> {
    u64::try_from(n).map_err(|_| {
        let bits = bit_length(n);
        Error::limit(format!("a root has an exponent of {bits} bits; this limit is fixed"))
    })
}

/// The balls of constant terms and their subterms.
pub fn enclose(
    normalizer: &Normalizer,
    roots: &[NodeId],
    bits: u32,
) -> Result<FxHashMap<NodeId, Ball>> {
    let (arena, balls) = (normalizer.arena(), Balls::new(bits, normalizer.budget()));
    let mut values = FxHashMap::<NodeId, Ball>::default();
    for id in arena.subterms(roots, |_| false) {
        let children: Vec<Ball> = arena.children(id).iter().map(|id| values[id].clone()).collect();
        let constant = match arena.node(id) {
            Stored::Variable(name) => normalizer.setting.constant(arena.name(name)),
            _ => None,
        };
        let value = match constant {
            Some(Constant::Pi) => balls.pi()?,
            Some(Constant::E) => balls.exp(&Ball::ONE)?,
            Some(Constant::I) => balls.i()?,
            None => enclose_node(&balls, arena, id, &children)?,
        };
        values.insert(id, value);
    }
    Ok(values)
}
