//! Univariate factors over a finite field of `q` elements: first by degree, then at random.
//!
//! `x^(q^i) - x^(q^j)` is the product of the irreducible polynomials whose degrees divide `i - j`.
//! Baby steps in `j` and giant steps in `i` cover a range of degrees with one gcd (Kaltofen and Shoup).

use crate::algebra::poly::dense::{Composition, Dense, DenseRing, Modulus};
use crate::algebra::poly::finite::FiniteField;
use crate::algebra::poly::tuning::SHORT_ORDER_BITS;
use crate::algebra::ring::{IBig, bit_length, mix};
use crate::budget::times;
use crate::error::Result;

/// A square-free polynomial, split by the degrees of its irreducible factors.
pub struct ByDegree<'a, F: FiniteField> {
    ring: DenseRing<'a, F>,
    /// A degree, and the product of the factors that have it.
    parts: Vec<(usize, Dense<F>)>,
    /// The remainder of `x^q`.
    conjugate_of_x: Dense<F>,
}

/// The map `a -> a^q` on remainders.
struct Frobenius<'m, 'a, F: FiniteField> {
    modulus: &'m Modulus<'a, F>,
    /// With `x^q`; `None` where powering costs less.
    composition: Option<Composition<F>>,
}

impl<'m, 'a, F: FiniteField> Frobenius<'m, 'a, F> {
    fn new(modulus: &'m Modulus<'a, F>, conjugate_of_x: &[F::Elem], uses: usize) -> Result<Self> {
        let composes = uses > 0 && bit_length(&modulus.ring.field.order()) > SHORT_ORDER_BITS;
        let composition = composes.then(|| Composition::new(modulus, conjugate_of_x, uses));
        Ok(Self { modulus, composition: composition.transpose()? })
    }

    fn apply(&self, a: &[F::Elem]) -> Result<Dense<F>> {
        match &self.composition {
            Some(composition) => composition.apply(self.modulus, a),
            None => self.modulus.pow(a, &self.modulus.ring.field.order()),
        }
    }
}

impl<'a, F: FiniteField> ByDegree<'a, F> {
    /// Splits a square-free `f` that is not constant.
    pub fn new(ring: DenseRing<'a, F>, f: Dense<F>) -> Result<Self> {
        let (field, mut modulus) = (ring.field, Modulus::new(ring, ring.monic(f)?)?);
        let (x, stride) = (vec![field.zero(), field.one()], (modulus.degree() / 2).isqrt().max(1));
        ring.budget.hold(times([stride, modulus.degree(), field.words()]))?;
        let conjugate_of_x = modulus.pow(&x, &field.order())?;
        let frobenius = Frobenius::new(&modulus, &conjugate_of_x, stride - 1)?;
        let (mut babies, mut leap) = (vec![x], conjugate_of_x.clone());
        while babies.len() < stride {
            let next = frobenius.apply(&leap)?;
            babies.push(std::mem::replace(&mut leap, next));
        }

        let mut split = Self { ring, parts: Vec::new(), conjugate_of_x };
        let (mut giant, mut leaps, mut reach) = (leap.clone(), None, stride);
        loop {
            let found = split.take_range(&modulus, (&giant, reach), &babies)?;
            if found.len() > 1 {
                modulus = Modulus::new(ring, ring.div(&modulus.poly, &found)?)?;
                for a in babies.iter_mut().chain([&mut giant, &mut leap]) {
                    *a = ring.rem(a, &modulus.poly)?;
                }
            }
            if modulus.degree() < 2 * (reach + 1) {
                break;
            }
            // A table for a multiple of the modulus still serves, and is costly to make again.
            let (whole, composition) = match &mut leaps {
                Some(made) => made,
                none => {
                    let whole = Modulus::new(ring, modulus.poly.clone())?;
                    let composition = Composition::new(&whole, &leap, stride / 2)?;
                    none.insert((whole, composition))
                }
            };
            giant = ring.rem(&composition.apply(whole, &giant)?, &modulus.poly)?;
            reach += stride;
        }
        if modulus.degree() > 0 {
            split.parts.push((modulus.degree(), modulus.poly));
        }
        Ok(split)
    }

    /// The linear factors alone, of an `f` that is not constant.
    pub fn linear(ring: DenseRing<'a, F>, f: Dense<F>) -> Result<Self> {
        let (x, f) = (vec![ring.field.zero(), ring.field.one()], ring.monic(f)?);
        let vanishing = ring.combine(ring.pow_mod(&x, &ring.field.order(), &f)?, -1, &x)?;
        let part = Some(ring.monic(ring.gcd(f, vanishing)?)?).filter(|part| part.len() > 1);
        Ok(Self { ring, parts: Vec::from_iter(part.map(|part| (1, part))), conjugate_of_x: x })
    }

    /// Finds the factors whose degrees are one of `reach - j`, given `x^(q^reach)` and each
    /// `x^(q^j)`, and returns their product. The modulus has none of lower degree.
    fn take_range(
        &mut self,
        modulus: &Modulus<F>,
        (giant, reach): (&Dense<F>, usize),
        babies: &[Dense<F>],
    ) -> Result<Dense<F>> {
        let ring = self.ring;
        let difference = |baby: &Dense<F>| ring.combine(giant.clone(), -1, baby);
        let product = |product: Dense<F>, baby| modulus.mul(&product, &difference(baby)?);
        let vanishing = babies.iter().try_fold(vec![ring.field.one()], product)?;
        let found = ring.monic(ring.gcd(modulus.poly.clone(), vanishing)?)?;
        let mut rest = found.clone();
        for (j, baby) in babies.iter().enumerate().rev() {
            if rest.len() <= 2 * (reach - j) {
                break;
            }
            let part = ring.gcd(rest.clone(), ring.rem(&difference(baby)?, &rest)?)?;
            if part.len() > 1 {
                let part = ring.monic(part)?;
                rest = ring.div(&rest, &part)?;
                self.parts.push((reach - j, part));
            }
        }
        if rest.len() > 1 {
            self.parts.push((rest.len() - 1, rest));
        }
        Ok(found)
    }

    /// The number of irreducible factors.
    pub fn count(&self) -> usize {
        self.parts.iter().map(|(degree, part)| (part.len() - 1) / degree).sum()
    }

    /// The monic irreducible factors, by ascending degree.
    pub fn factors(&self) -> Result<Vec<Dense<F>>> {
        let (ring, mut factors, mut round) = (self.ring, Vec::new(), 0);
        for (degree, part) in &self.parts {
            if part.len() == degree + 1 {
                factors.push(part.clone());
                continue;
            }
            let (mut pieces, modulus) = (vec![part.clone()], Modulus::new(ring, part.clone())?);
            let conjugate_of_x = ring.rem(&self.conjugate_of_x, part)?;
            let frobenius = Frobenius::new(&modulus, &conjugate_of_x, 4 * (degree - 1))?;
            while pieces.len() * degree < part.len() - 1 {
                round += 1;
                let trace = Self::random_trace(&frobenius, *degree, round)?;
                for piece in pieces.extract_if(.., |p| p.len() > degree + 1).collect::<Vec<_>>() {
                    let half = ring.monic(ring.gcd(piece.clone(), self.coin(&trace, &piece)?)?)?;
                    let halves = [ring.div(&piece, &half)?, half];
                    pieces.extend(halves.into_iter().filter(|half| half.len() > 1));
                }
            }
            factors.append(&mut pieces);
        }
        Ok(factors)
    }

    /// A polynomial that is a random constant modulo each irreducible factor of this degree.
    fn random_trace(frobenius: &Frobenius<F>, degree: usize, round: u64) -> Result<Dense<F>> {
        let ring = frobenius.modulus.ring;
        let random = |k| ring.field.random(mix(round, k as u64));
        // A linear polynomial tells roots apart, and its powers cost half as much.
        let a: Dense<F> =
            (0..if degree == 1 { 2 } else { frobenius.modulus.degree() }).map(random).collect();
        (1..degree).try_fold(a.clone(), |sum, _| ring.combine(frobenius.apply(&sum)?, 1, &a))
    }

    /// A function of `a` modulo `piece` that is zero for about half of the constants.
    fn coin(&self, a: &[F::Elem], piece: &[F::Elem]) -> Result<Dense<F>> {
        let (ring, field) = (self.ring, self.ring.field);
        let a = ring.rem(a, piece)?;
        if field.characteristic() == IBig::from(2) {
            let step = |sum: Dense<F>, _| ring.combine(ring.mul_mod(&sum, &sum, piece)?, 1, &a);
            return (1..field.degree()).try_fold(a.clone(), step);
        }
        ring.combine(ring.pow_mod(&a, &(field.order() >> 1), piece)?, -1, &[field.one()])
    }
}
