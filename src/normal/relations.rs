//! Forms modulo side relations.
//!
//! Numerators and denominators are reduced by a Gröbner basis, and no denominator is a zero divisor
//! of the quotient ring. So a form is zero exactly when its numerator is. Where the lexicographic
//! basis is costly a graded one serves, until a canonical form or an inverse needs the other.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use super::polys::{IMAGINARY, Polys, Scalars, is_scalar, no_unique_factors};
use super::{Form, Normalizer, parametric};
use crate::algebra::fraction::Fractions;
use crate::algebra::poly::{Basis, Ideal, MonomialOrder, Poly, Power, QuotientRing, Var};
use crate::algebra::ring::{IBig, IntegralDomain, Ring};
use crate::error::{Error, Result};
use crate::expr::NodeId;

/// The generators that the relations bind move up by this much, to be less significant than the
/// free ones. Fractions over a number field then come out reduced, with a monic denominator.
const BOUND_SHIFT: Var = 1 << 23;

/// A relation such as `x = f(x)` gives new ones without end.
const MOST_ROUNDS: usize = 4;

pub struct Relations {
    graded: Option<RefCell<Basis<Fractions<Polys>>>>,
    /// It is set unless there is a graded basis.
    lexicographic: OnceCell<QuotientRing<Fractions<Polys>>>,
    /// The generators that they bind, sorted.
    bound: Vec<Var>,
}

impl Relations {
    fn quotient(&self) -> Result<&QuotientRing<Fractions<Polys>>> {
        if let (None, Some(graded)) = (self.lexicographic.get(), &self.graded) {
            let quotient = QuotientRing::new(Ideal::of(&mut graded.borrow_mut())?);
            return Ok(self.lexicographic.get_or_init(|| quotient));
        }
        Ok(self.lexicographic.get().expect("there is one basis or the other"))
    }

    fn reduce(&self, poly: &Poly<Form>) -> Result<Poly<Form>> {
        match &self.graded {
            Some(graded) => graded.borrow_mut().reduce(poly),
            None => self.quotient()?.ideal().reduce(poly),
        }
    }
}

impl Normalizer {
    /// From now on each of the terms is zero.
    pub(super) fn assume(&mut self, zeros: &[NodeId]) -> Result<()> {
        if let Scalars::Composite(ring) = &self.polys().scalars {
            return Err(no_unique_factors(ring));
        }
        // The relations may rewrite the arguments of their own atoms, which gives new relations.
        let mut polys: Vec<Poly<IBig>> = Vec::new();
        for _ in 0..MOST_ROUNDS {
            let known = polys.len();
            for &zero in zeros {
                let form = self.form(zero)?;
                polys.extend((!form.numerator.is_empty()).then(|| form.numerator.clone()));
            }
            if polys.len() == known {
                break;
            }
            self.relations = Some(self.relations_of(&polys)?);
            self.forms.clear();
            self.notes.clear();
        }
        Ok(())
    }

    fn relations_of(&self, zeros: &[Poly<IBig>]) -> Result<Relations> {
        let bound = self.generators.reached_from(zeros);
        let generators = zeros.iter().map(|zero| self.to_quotient(zero, &bound));
        let (ring, generators) = (parametric::ring(self), generators.collect::<Result<Vec<_>>>()?);
        let (is_whole, graded, lexicographic) = match Ideal::cheap(&ring, &generators)? {
            Some(ideal) => (ideal.is_whole(), None, QuotientRing::new(ideal).into()),
            None => {
                let basis = Basis::graded(&ring, &generators, MonomialOrder::GradedReverseLex)?;
                (basis.is_whole(), Some(basis.into()), OnceCell::new())
            }
        };
        if is_whole {
            return Err(Error::undefined(
                "the side relations contradict each other: they imply 1 = 0",
            ));
        }
        Ok(Relations { graded, lexicographic, bound })
    }

    /// Whether a `difference` that is not zero here might still follow from the side relations,
    /// because it or they hold atoms.
    pub fn may_follow(&self, difference: &Form) -> bool {
        let has_atoms = |relations: &Relations| {
            relations.bound.iter().any(|&var| self.generators.as_atom(var).is_some())
        };
        self.relations
            .as_ref()
            .is_some_and(|relations| has_atoms(relations) || self.has_atoms(difference))
    }

    fn renamed(&self, poly: &Poly<IBig>, rename: impl Fn(Var) -> Var) -> Result<Poly<IBig>> {
        let pair = |degree: &Power| {
            (degree.var(), if degree.var() == IMAGINARY { IMAGINARY } else { rename(degree.var()) })
        };
        self.polys().integers.rename(poly, &poly.degrees().iter().map(pair).collect::<Vec<_>>())
    }

    /// A polynomial over the field of scalars, in the variables of the quotient ring.
    fn to_quotient(&self, poly: &Poly<IBig>, bound: &[Var]) -> Result<Poly<Form>> {
        if poly.degrees().iter().any(|degree| (BOUND_SHIFT - 3..IMAGINARY).contains(&degree.var()))
        {
            return Err(Error::limit(
                "there are too many variables for side relations; this limit is fixed",
            ));
        }
        let moved = self.renamed(poly, |var| {
            if bound.binary_search(&var).is_ok() { var + BOUND_SHIFT } else { var }
        })?;
        parametric::split(self, &self.fractions.whole(moved), |var| var != IMAGINARY)
    }

    /// The form of a fraction of two polynomials of the quotient ring.
    fn ratio(&self, (numerator, denominator): (Poly<Form>, Poly<Form>)) -> Result<Form> {
        let form = |poly| -> Result<Form> {
            let form = parametric::join(self, poly)?;
            Ok(Form { numerator: self.renamed(&form.numerator, |var| var % BOUND_SHIFT)?, ..form })
        };
        self.fractions.quotient(&form(&numerator)?, &form(&denominator)?)
    }

    /// Reduces the numerator and the denominator.
    pub(super) fn settle(&self, form: Form) -> Result<Form> {
        let Some(relations) = &self.relations else { return Ok(form) };
        let reduce = |poly| relations.reduce(&self.to_quotient(poly, &relations.bound)?);
        self.ratio((reduce(&form.numerator)?, reduce(&form.denominator)?))
    }

    /// `a - b`.
    pub fn difference(&self, a: &Form, b: &Form) -> Result<Form> {
        self.settle(self.fractions.sub(a, b)?)
    }

    /// The inverse of the nonzero `form` of the term `id`, if the relations give its numerator one.
    pub(super) fn related_inverse(&self, id: NodeId, form: &Form) -> Result<Option<Form>> {
        let Some(relations) = self.relations.as_ref().filter(|_| !is_scalar(&form.numerator))
        else {
            return Ok(None);
        };
        let (quotient, bound) = (relations.quotient()?, &relations.bound);
        let Some(inverse) =
            quotient.least_fraction(&quotient.one(), &self.to_quotient(&form.numerator, bound)?)?
        else {
            let divisor = self.arena.excerpt(id);
            return Err(Error::undefined(format!(
                "the side relations make the divisor `{divisor}` a zero divisor"
            )));
        };
        if !inverse.1.is_constant() {
            return Ok(None);
        }
        self.fractions
            .mul(&self.ratio(inverse)?, &self.fractions.whole(form.denominator.clone()))
            .map(Some)
    }

    /// The form over its least denominator, which is canonical, unless that would add a pole: with
    /// `s^2 + c^2 = 1`, each of `s/(1 + c)` and `(1 - c)/s` is defined where the other is not.
    pub fn canonical(&self, mut form: Arc<Form>) -> Result<Arc<Form>> {
        let Some(relations @ Relations { bound, .. }) = &self.relations else { return Ok(form) };
        let is_bound = |degree: &Power| bound.binary_search(&degree.var()).is_ok();
        if relations.graded.is_some()
            && [&form.numerator, &form.denominator]
                .iter()
                .any(|poly| poly.degrees().iter().any(is_bound))
        {
            let reduce =
                |poly| relations.quotient()?.ideal().reduce(&self.to_quotient(poly, bound)?);
            form = Arc::new(self.ratio((reduce(&form.numerator)?, reduce(&form.denominator)?))?);
        }
        if is_scalar(&form.denominator) {
            return Ok(form);
        }
        let quotient = relations.quotient()?;
        let denominator = self.to_quotient(&form.denominator, bound)?;
        match quotient.least_fraction(&self.to_quotient(&form.numerator, bound)?, &denominator)? {
            Some(least) if quotient.vanishes_with(&least.1, &denominator)? => {
                self.ratio(least).map(Arc::new)
            }
            _ => Ok(form),
        }
    }

    /// Whether the relations leave a nonconstant polynomial any zero.
    pub(super) fn can_vanish(&self, poly: &Poly<IBig>) -> Result<bool> {
        let Some(relations) = &self.relations else { return Ok(true) };
        Ok(relations.quotient()?.inverse(&self.to_quotient(poly, &relations.bound)?)?.is_none())
    }
}
