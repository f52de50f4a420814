//! The atoms that are algebraic numbers, as elements of one number field, and the way back.

use rustc_hash::FxHashMap;

use super::recognize::{Exact, Recognized};
use super::spelling::{Spelling, Spellings, power, word};
use crate::algebra::fraction::Frac;
use crate::algebra::number_field::{Algebraic, LEVELS, NumberField, split_levels};
use crate::algebra::poly::{Of, Poly, Power, Terms, Var};
use crate::algebra::ring::{Field, IBig, IntegralDomain, Ring, prime_powers};
use crate::error::Result;
use crate::expr::{NodeId, RATIONALS};
use crate::normal::{Constant, Form, Normalizer, render};

/// Powers of the primes below this bound leave a root of a rational number, if its order is too.
const SMALL: u32 = 100;

pub struct Radicals {
    /// The field that the job works over.
    pub field: NumberField,
    /// The field of all the radicals. It is larger if a domain such as `Q(sqrt(2)*sqrt(3))` does not
    /// hold its own radicals.
    whole: NumberField,
    /// The generators of `field` that are not those of `whole`, as elements of that.
    images: Vec<(Var, Algebraic)>,
    spellings: Spellings,
    values: FxHashMap<Var, Algebraic>,
}

impl Radicals {
    /// The field that holds the numbers in the `forms`, and the generators of the `domain`.
    pub fn new(
        normalizer: &mut Normalizer,
        numbers: &Recognized,
        forms: &[&Form],
        domain: &[&Form],
    ) -> Result<Self> {
        let whole = NumberField::rationals(normalizer.budget().clone());
        let (images, spellings, values) = Default::default();
        let mut radicals = Self { field: whole.clone(), whole, images, spellings, values };
        let mut heights = [0; 2];
        for (forms, height) in [forms, domain].into_iter().zip(&mut heights) {
            for (var, exact) in numbers.needed_by(forms) {
                if !radicals.values.contains_key(&var) {
                    let value = radicals.adjoin(normalizer, var, exact)?;
                    radicals.values.insert(var, value);
                }
            }
            *height = radicals.whole.height();
        }
        radicals.field = radicals.whole.clone();
        let generators = domain.iter().map(|form| radicals.number(form));
        radicals.restrict(heights[0], &generators.collect::<Result<Vec<_>>>()?)?;
        Ok(radicals)
    }

    /// Narrows the field to that of the lowest levels and the `generators`.
    fn restrict(&mut self, height: usize, generators: &[Algebraic]) -> Result<()> {
        let (whole, ring) = (&self.whole, self.whole.polynomials());
        // Most often each level is listed, or is the radicand of one that is.
        let mut held: Vec<&Poly<IBig>> = generators.iter().map(|a| &a.numerator).collect();
        let is_held = |level: usize| {
            let y = [Power::new(LEVELS.start + level as Var, 1)];
            let is_y = |a: &&Poly<IBig>| a.power_count() == 1 && a.monomial(0) == y;
            held.iter().any(is_y).then(|| held.push(whole.tail(level))).is_some()
        };
        if (height..whole.height()).rev().all(is_held) {
            return Ok(());
        }
        let (mut field, mut images) = (whole.truncated(height), Vec::new());
        for generator in generators {
            let norm = whole.norm(&whole.binomial(generator, 1)?, height)?;
            for (factor, _) in field.polynomials().factor(&norm)?.factors {
                let image = substituted(whole, &field.flatten(&factor)?.0, &images)?;
                if ring.evaluate(&image, 0, generator)?.is_empty() {
                    let (var, root) =
                        (LEVELS.start + field.height() as Var, field.extend(&factor)?);
                    if factor.degree(0) > 1 {
                        images.push((var, whole.mul(generator, &whole.integer(root.denominator))?));
                    }
                    break;
                }
            }
        }
        if field.degree() < whole.degree() {
            (self.field, self.images) = (field, images);
        }
        Ok(())
    }

    /// A polynomial in generators, with each number at its value.
    pub fn read(&self, poly: &Poly<IBig>) -> Result<Of<NumberField>> {
        let (field, mut terms) = (&self.whole, Terms::default());
        for (powers, c) in poly.iter() {
            let (mut others, mut value) = (Vec::new(), field.integer(c.clone()));
            for &power in powers {
                match self.values.get(&power.var()) {
                    Some(base) => value = field.mul(&value, &field.pow(base, power.exponent())?)?,
                    None => others.push(power),
                }
            }
            terms.push(others, value);
        }
        field.polynomials().collect(terms)
    }

    /// The value of a form that holds only numbers.
    fn number(&self, form: &Form) -> Result<Algebraic> {
        let field = &self.whole;
        let value = |poly| -> Result<_> {
            Ok(self.read(poly)?.as_constant().cloned().unwrap_or_else(|| field.zero()))
        };
        field.mul(&value(&form.numerator)?, &field.inverse(&value(&form.denominator)?)?)
    }

    /// The value of a generator, in a field that grows to hold it.
    fn adjoin(
        &mut self,
        normalizer: &mut Normalizer,
        var: Var,
        exact: &Exact,
    ) -> Result<Algebraic> {
        let term = normalizer.first_written(var);
        let plain = Spelling { scale: IBig::ONE, base: term, order: IBig::ONE, term };
        match exact {
            Exact::Imaginary => {
                self.prime_root(normalizer, &self.whole.integer(IBig::NEG_ONE), 2, plain)
            }
            Exact::RootOf(poly) => {
                let rationals = self.whole.truncated(0).polynomials();
                let factors = rationals.factor(&rationals.from_integers(poly)?)?.factors;
                let minimal = self.vanishing(normalizer, factors, term)?;
                self.root_of(normalizer, &minimal, plain)
            }
            Exact::Power { base, exponent, function } => {
                let (base, Frac { numerator, denominator }) = (self.number(base)?, &exponent.0);
                let root = self.root(normalizer, base, denominator, *function)?;
                let root = if exponent.is_negative() { self.whole.inverse(&root)? } else { root };
                self.whole.pow(&root, word(&(numerator * numerator.signum()))?)
            }
        }
    }

    /// The principal root, by steps of prime order. It is written as a call of `function`, if any.
    fn root(
        &mut self,
        normalizer: &mut Normalizer,
        radicand: Algebraic,
        order: &IBig,
        function: Option<&str>,
    ) -> Result<Algebraic> {
        if self.whole.is_zero(&radicand) {
            return Ok(radicand);
        }
        let (outside, mut root) = self.without_powers(radicand, word(order)?)?;
        let [top, bottom] =
            [root.numerator.clone(), normalizer.polys().integer(root.denominator.clone())];
        let written = self.write(normalizer, &Frac { numerator: top, denominator: bottom })?;
        let (base, mut so_far) = (render::expanded(normalizer, &written)?, IBig::ONE);
        let is_minus_one = root == self.whole.integer(IBig::NEG_ONE);
        for (q, count) in prime_powers(order, normalizer.budget())? {
            for _ in 0..count {
                so_far *= &q;
                let (own, is_square) = (so_far == *order, so_far == 2.into());
                let function = if own { function } else { is_square.then_some("sqrt") };
                let unit = normalizer.setting.spelling(Constant::I);
                let arena = normalizer.arena_mut();
                let term = match function.map(|name| arena.add_name(name)) {
                    _ if is_minus_one && is_square => arena.append(unit.arena()),
                    Some(name) => arena.add_call(name, &[base]),
                    None => power(normalizer, base, &RATIONALS.reduce(IBig::ONE, so_far.clone())?),
                };
                let spelling = Spelling { scale: IBig::ONE, base, order: so_far.clone(), term };
                root = self.prime_root(normalizer, &root, word(&q)?, spelling)?;
            }
        }
        self.whole.mul(&outside, &root)
    }

    /// A positive rational `c` and a `v` with `u = c^order*v`, as in `sqrt(8) = 2*sqrt(2)`.
    fn without_powers(&self, u: Algebraic, order: u64) -> Result<(Algebraic, Algebraic)> {
        let field = &self.whole;
        if !u.is_rational() || order >= SMALL.into() {
            return Ok((field.one(), u));
        }
        let mut outside = field.inverse(&field.integer(u.denominator.clone()))?;
        let mut inside = field.quotient(&u, &field.pow(&outside, order)?)?;
        for p in (2..SMALL).map(|p| field.integer(p.into())) {
            let power = field.pow(&p, order)?;
            while let rest = field.quotient(&inside, &power)?
                && rest.denominator.is_one()
            {
                (outside, inside) = (field.mul(&outside, &p)?, rest);
            }
        }
        Ok((outside, inside))
    }

    fn prime_root(
        &mut self,
        normalizer: &mut Normalizer,
        u: &Algebraic,
        q: u64,
        spelling: Spelling,
    ) -> Result<Algebraic> {
        let (ring, binomial) = (self.whole.polynomials(), self.whole.binomial(u, q)?);
        let Some(root) = self.whole.root(u, q)? else { return self.extend(&binomial, spelling) };
        if root.numerator.as_constant().is_some_and(|n| *n > IBig::ZERO) {
            return Ok(root);
        }
        let linear = self.whole.binomial(&root, 1)?;
        let parts = vec![(ring.quotient(&binomial, &linear)?, 1), (linear, 1)];
        let part = self.vanishing(normalizer, parts, spelling.term)?;
        self.root_of(normalizer, &part, spelling)
    }

    /// The root of `poly` that a term is.
    fn root_of(
        &mut self,
        normalizer: &mut Normalizer,
        poly: &Of<NumberField>,
        spelling: Spelling,
    ) -> Result<Algebraic> {
        let factors = self.whole.polynomials().factor(poly)?.factors;
        let minimal = self.vanishing(normalizer, factors, spelling.term)?;
        self.extend(&minimal, spelling)
    }

    fn extend(&mut self, minimal: &Of<NumberField>, spelling: Spelling) -> Result<Algebraic> {
        let root = self.whole.extend(minimal)?;
        if self.whole.height() > self.spellings.0.len() {
            self.spellings.0.push(Spelling { scale: root.denominator.clone(), ..spelling });
        }
        Ok(root)
    }

    /// Of coprime polynomials in variable 0, the one that has a term for a root, given that one has.
    fn vanishing(
        &self,
        normalizer: &mut Normalizer,
        mut candidates: Vec<(Of<NumberField>, i64)>,
        term: NodeId,
    ) -> Result<Of<NumberField>> {
        let flat = candidates.iter().map(|(candidate, _)| Ok(self.whole.flatten(candidate)?.0));
        let index =
            self.spellings.vanishing(normalizer, &flat.collect::<Result<Vec<_>>>()?, term)?;
        Ok(candidates.swap_remove(index).0)
    }

    /// A form over the field, in the normalizer's own generators.
    pub fn write(&self, normalizer: &mut Normalizer, form: &Form) -> Result<Form> {
        let mut part = |flat: &Poly<IBig>| {
            if self.images.is_empty() {
                return self.spellings.spelled(normalizer, flat, None);
            }
            let (flat, scale) =
                self.whole.flatten(&substituted(&self.whole, flat, &self.images)?)?;
            let form = self.spellings.spelled(normalizer, &flat, None)?;
            normalizer.fractions.quotient(&form, &normalizer.fractions.integer(scale))
        };
        let (top, bottom) = (part(&form.numerator)?, part(&form.denominator)?);
        normalizer.fractions.quotient(&top, &bottom)
    }
}

/// A flat polynomial with elements of `field` for some of its variables, all at once.
fn substituted(
    field: &NumberField,
    flat: &Poly<IBig>,
    images: &[(Var, Algebraic)],
) -> Result<Of<NumberField>> {
    let mut terms = Terms::default();
    for (powers, c) in flat.iter() {
        let (outer, inner) = split_levels(powers);
        let kept = inner.partition_point(|power| images.iter().all(|own| own.0 != power.var()));
        let numerator = Poly::term(inner[..kept].iter().copied(), c.clone());
        let mut value = Algebraic { numerator, denominator: IBig::ONE };
        for power in &inner[kept..] {
            let image = &images[(power.var() - images[0].0) as usize].1;
            value = field.mul(&value, &field.pow(image, power.exponent())?)?;
        }
        terms.push(outer.iter().copied(), value);
    }
    field.polynomials().collect(terms)
}
