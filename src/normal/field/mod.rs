//! Forms as a field in which the atoms have their values, for the polynomial operations.
//!
//! Roots of numbers become elements of a number field, whose generators stand in forms as the
//! variables [`LEVELS`] until they are written again. Among other
//! atoms with a meaning, the test for zero decides. Invariant: a form that is shown to be zero is
//! zero, and none is divided by unless it is shown not to be. With no such atoms, this is the field of
//! fractions and nothing more.

mod answers;
pub mod dependence;
mod divisors;
mod radicals;
mod recognize;
pub mod signs;
mod spelling;
pub mod traces;

use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;
use std::sync::Arc;

use dependence::bound_generators;
pub use divisors::Depth;
use radicals::Radicals;
use recognize::{Recognized, generators};

use super::polys::{IMAGINARY, Polys};
use super::{Form, Normalizer, export, facts, parametric};
use crate::algebra::fraction::{Frac, Fractions};
use crate::algebra::number_field::{LEVELS, NumberField, gcd_by_images};
use crate::algebra::poly::{Coefficients, Of, Poly, PolyRing, Terms, Var, monomial};
use crate::algebra::ring::{
    Cofactors, Field, IBig, IntegralDomain, Ring, Ufd, division_by_zero, power_by_squaring,
};
use crate::algebra::series::{Convolution, SeriesCoefficients, SeriesRing, Term};
use crate::budget::Budget;
use crate::error::{Error, Result};

#[derive(Clone)]
pub struct FormField {
    fractions: Fractions<Polys>,
    normalizer: Rc<RefCell<Normalizer>>,
    radicals: Option<Rc<Radicals>>,
    /// The atoms with a meaning that are no numbers, and all the generators in them; sorted.
    bound: Rc<[Var]>,
}

impl FormField {
    /// The field for some forms, which become its elements, and for the generators of a `domain`.
    pub fn new(
        mut normalizer: Normalizer,
        forms: &mut [Arc<Form>],
        domain: &[Arc<Form>],
    ) -> Result<Self> {
        let fractions = normalizer.fractions.clone();
        let (mut radicals, mut bound) = (None, Vec::new());
        if dependence::may_transcend(&normalizer) || !domain.is_empty() {
            let [own, domain] =
                [&*forms, domain].map(|all| Vec::from_iter(all.iter().map(|f| &**f)));
            let numbers = Recognized::new(&normalizer, &[&own[..], &domain].concat())?;
            if let Some(stray) = domain.iter().find(|form| !numbers.is_number(form)) {
                return Err(Error::usage(format!(
                    "`{}` cannot generate a number field: it is not made of roots of numbers",
                    export::excerpt(&normalizer, stray)?
                )));
            }
            bound = bound_generators(&normalizer, &own, &numbers)?;
            // The Gaussian domains have methods of their own.
            let is_other = |(var, _): &(Var, _)| *var != IMAGINARY;
            if !domain.is_empty() || numbers.needed_by(&own).iter().any(is_other) {
                radicals = Some(Rc::new(Radicals::new(&mut normalizer, &numbers, &own, &domain)?));
            }
        }
        let normalizer = Rc::new(RefCell::new(normalizer));
        let mut field = Self { fractions, normalizer, radicals, bound: bound.into() };
        if !field.is_formal() {
            forms
                .iter_mut()
                .try_for_each(|form| field.read(form).map(|own| *form = Arc::new(own)))?;
        }
        field.radicals.take_if(|radicals| radicals.field.height() == 0);
        Ok(field)
    }

    fn read(&self, form: &Form) -> Result<Form> {
        let Some(radicals) = &self.radicals else { return self.lowest_terms(form.clone()) };
        let (top, bottom) = (radicals.read(&form.numerator)?, radicals.read(&form.denominator)?);
        if bottom.is_empty() {
            let divisor = self.fractions.whole(form.denominator.clone());
            let divisor = export::excerpt(&self.normalizer(), &divisor)?;
            return Err(Error::undefined(format!(
                "division by zero: the divisor `{divisor}` is zero"
            )));
        }
        self.lowest_terms(self.ratio_over(&radicals.field, &top, &bottom)?)
    }

    /// Whether all generators are independent, so that the methods for plain fractions are right.
    pub fn is_formal(&self) -> bool {
        self.radicals.is_none() && self.bound.is_empty()
    }

    /// The number field, unless that is Q.
    pub fn numbers(&self) -> Option<&NumberField> {
        self.radicals.as_ref().map(|radicals| &radicals.field)
    }

    /// The normalizer. No other method may be called while it is held.
    pub fn normalizer(&self) -> Ref<'_, Normalizer> {
        self.normalizer.borrow()
    }

    pub fn normalizer_mut(&self) -> RefMut<'_, Normalizer> {
        self.normalizer.borrow_mut()
    }

    /// The arithmetic that takes all generators to be independent.
    pub fn fractions(&self) -> &Fractions<Polys> {
        &self.fractions
    }

    pub fn polys(&self) -> &Polys {
        &self.fractions.0
    }

    pub fn budget(&self) -> &Budget {
        &self.polys().integers.budget
    }

    pub fn polynomials(&self) -> PolyRing<Self> {
        self.polys().integers.over(self.clone())
    }

    pub fn series(&self, order: i64) -> SeriesRing<Self> {
        SeriesRing::new(self.clone(), order, self.budget().clone())
    }

    /// `form` as a polynomial in the `main` variables, which its denominator lacks.
    pub fn split(&self, form: &Form, main: impl Fn(Var) -> bool) -> Result<Of<Self>> {
        let poly = parametric::split(&self.normalizer(), form, main)?;
        self.settled(poly)
    }

    /// The inverse of [`Self::split`].
    pub fn join(&self, poly: &Of<Self>) -> Result<Form> {
        let form = parametric::join(&self.normalizer(), poly)?;
        self.reduced(form)
    }

    /// The element for the result of formal arithmetic on elements.
    pub fn settle(&self, form: Form) -> Result<Form> {
        let form = self.reduced(form)?;
        Ok(if self.vanishes(&form.numerator)? == Some(true) { self.zero() } else { form })
    }

    fn settled(&self, poly: Of<Self>) -> Result<Of<Self>> {
        if self.is_formal() {
            Ok(poly)
        } else {
            self.polynomials().map(&poly, |c| self.settle(c.clone()))
        }
    }

    /// The canonical form over the number field: coprime parts, and a denominator that is an integer
    /// times a monic polynomial.
    fn reduced(&self, form: Form) -> Result<Form> {
        let Some(numbers) =
            self.numbers().filter(|_| generators(&form).any(|v| LEVELS.contains(&v)))
        else {
            return Ok(form);
        };
        if form.denominator.is_constant() {
            return self.fractions.reduce(numbers.reduce(form.numerator)?, form.denominator);
        }
        let top = numbers.gather(form.numerator, &IBig::ONE)?;
        self.ratio_over(numbers, &top, &numbers.gather(form.denominator, &IBig::ONE)?)
    }

    fn ratio_over(
        &self,
        numbers: &NumberField,
        top: &Of<NumberField>,
        bottom: &Of<NumberField>,
    ) -> Result<Form> {
        let ring = &self.polys().integers;
        let ratio = Fractions(numbers.polynomials()).reduce(top.clone(), bottom.clone())?;
        let ((a, c), (b, d)) =
            (numbers.flatten(&ratio.numerator)?, numbers.flatten(&ratio.denominator)?);
        let scales = ring.base.cofactors(&c, &d)?;
        let numerator = ring.mul_term(&a, &[], &scales.b)?;
        Ok(Frac { numerator, denominator: ring.mul_term(&b, &[], &scales.a)? })
    }

    /// Whether a reduced polynomial is zero, if that is decided.
    fn vanishes(&self, poly: &Poly<IBig>) -> Result<Option<bool>> {
        if self.bound.is_empty()
            || poly.degrees().iter().all(|d| self.is_free(d.var()) || LEVELS.contains(&d.var()))
        {
            return Ok(Some(poly.is_empty()));
        }
        let form = self.fractions.whole(poly.clone());
        let written = self.write(&form)?;
        facts::is_zero_form(&self.normalizer(), &written)
    }

    /// Whether a generator is independent of all others.
    fn is_free(&self, var: Var) -> bool {
        var < LEVELS.start && self.bound.binary_search(&var).is_err()
    }

    /// Fails unless a polynomial is shown not to be zero.
    pub fn require_nonzero(&self, poly: &Poly<IBig>) -> Result<()> {
        match self.vanishes(poly)? {
            Some(false) => Ok(()),
            Some(true) if poly.is_empty() => Err(division_by_zero()),
            _ => Err(Error::limit(format!(
                "the answer depends on whether `{}` is zero, which ringfold cannot decide; \
                 this limit is fixed",
                self.excerpt(&self.fractions.whole(poly.clone()))?
            ))),
        }
    }

    /// Makes forms that are shown to be equal the same.
    pub fn identify<'a>(&self, forms: impl Iterator<Item = &'a mut Form>) -> Result<()> {
        let mut distinct: Vec<Form> = Vec::new();
        'next: for form in forms.take_while(|_| !self.bound.is_empty()) {
            for known in &distinct {
                if self.is_zero(&self.sub(form, known)?) {
                    *form = known.clone();
                    continue 'next;
                }
            }
            distinct.push(form.clone());
        }
        Ok(())
    }

    /// A polynomial less the coefficients, in the free generators, that are zero in disguise.
    fn tidy(&self, poly: Poly<IBig>) -> Result<Poly<IBig>> {
        if self.bound.is_empty() {
            return Ok(poly);
        }
        let mut terms = Terms::default();
        for (outer, c) in self.split(&self.fractions.whole(poly), |var| self.is_free(var))?.iter() {
            for (inner, c) in c.numerator.iter() {
                terms.push(monomial::product(outer, inner), c.clone());
            }
        }
        self.polys().collect(terms)
    }
}

impl Ring for FormField {
    type Elem = Form;

    fn zero(&self) -> Form {
        self.fractions.zero()
    }

    fn one(&self) -> Form {
        self.fractions.one()
    }

    fn integer(&self, n: IBig) -> Form {
        self.fractions.integer(n)
    }

    fn neg(&self, a: Form) -> Form {
        self.fractions.neg(a)
    }

    fn add(&self, a: &Form, b: &Form) -> Result<Form> {
        self.settle(self.fractions.add(a, b)?)
    }

    fn mul(&self, a: &Form, b: &Form) -> Result<Form> {
        self.reduced(self.fractions.mul(a, b)?)
    }

    fn words(&self, a: &Form) -> usize {
        self.fractions.words(a)
    }

    fn is_zero(&self, a: &Form) -> bool {
        self.fractions.is_zero(a)
    }

    fn pow(&self, a: &Form, n: u64) -> Result<Form> {
        match self.radicals {
            Some(_) => power_by_squaring(self, a, n),
            None => self.fractions.pow(a, n),
        }
    }
}

impl Field for FormField {
    fn inverse(&self, a: &Form) -> Result<Form> {
        self.require_nonzero(&a.numerator)?;
        self.reduced(self.fractions.inverse(a)?)
    }
}

impl Coefficients for FormField {
    fn prime_field(&self) -> Option<&IBig> {
        self.fractions.prime_field()
    }

    fn as_ratio<'a>(&self, c: &'a Form) -> Option<[&'a IBig; 2]> {
        self.fractions.as_ratio(c)
    }

    fn multiply(ring: &PolyRing<Self>, a: &Of<Self>, b: &Of<Self>) -> Result<Of<Self>> {
        ring.base.settled(ring.over(ring.base.fractions.clone()).mul(a, b)?)
    }

    /// The heap takes coefficients that differ for unequal, which those with atoms need not be.
    fn divide_poly(ring: &PolyRing<Self>, a: &Of<Self>, b: &Of<Self>) -> Result<Option<Of<Self>>> {
        let field = &ring.base;
        if field.is_formal() {
            return ring.over(field.fractions.clone()).divide(a, b);
        }
        let inverse = field.inverse(&b.coefficients()[0])?;
        let (mut rest, mut quotient) = (a.clone(), Terms::default());
        while let Some(lead) = rest.leading_coefficient() {
            if !monomial::divides(b.monomial(0), rest.monomial(0)) {
                return Ok(None);
            }
            let powers = Vec::from_iter(monomial::quotient(rest.monomial(0), b.monomial(0)));
            let c = field.mul(lead, &inverse)?;
            rest = ring.sub(&rest, &ring.mul_term(b, &powers, &c)?)?;
            quotient.push(powers, c);
        }
        Ok(Some(quotient.into_poly()))
    }

    fn primitive_cofactors(
        ring: &PolyRing<Self>,
        a: &Of<Self>,
        b: &Of<Self>,
    ) -> Result<Cofactors<Of<Self>>> {
        let gcd = gcd_by_images(ring, a, b)?;
        Ok(Cofactors { a: ring.quotient(a, &gcd)?, b: ring.quotient(b, &gcd)?, gcd })
    }

    fn power_words(&self, a: &Of<Self>, n: u64) -> u64 {
        self.fractions.power_words(a, n)
    }
}

impl SeriesCoefficients for FormField {
    fn ratio(&self, a: &Form, b: &Form) -> Result<Form> {
        self.mul(a, &self.inverse(b)?)
    }

    fn characteristic(&self) -> Option<&IBig> {
        self.fractions.characteristic()
    }

    fn is_number(&self, a: &Form) -> bool {
        self.fractions.is_number(a)
    }

    fn sizes(&self, a: &Form) -> [usize; 2] {
        self.fractions.sizes(a)
    }

    fn cost(&self, a: &Form, b: &Form) -> u64 {
        self.fractions.cost(a, b)
    }

    fn short_product(
        &self,
        lists: [&[Term<Form>]; 2],
        end: i64,
        budget: &Budget,
    ) -> Result<Vec<Term<Form>>> {
        let product = self.fractions.short_product(lists, end, budget)?;
        product.into_iter().map(|(k, c)| Ok((k, self.settle(c)?))).collect()
    }

    fn convolution<'a>(
        &'a self,
        weights: Vec<Term<Form>>,
        others: &[Term<Form>],
        budget: &'a Budget,
    ) -> Result<Box<dyn Convolution<Form> + 'a>> {
        Ok(Box::new(Settled(self, self.fractions.convolution(weights, others, budget)?)))
    }
}

struct Settled<'a>(&'a FormField, Box<dyn Convolution<Form> + 'a>);

impl Convolution<Form> for Settled<'_> {
    fn push(&mut self, term: &Form) -> Result<Form> {
        self.0.settle(self.1.push(term)?)
    }
}
