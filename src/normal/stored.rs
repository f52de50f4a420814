//! Canonical forms for serde. They are stored by their terms, because their text does not say in
//! which domain and variable order it is canonical.
//!
//! Reading checks all that does not depend on the domain.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::canonical::{Fraction, Generator, Polynomial};
use crate::algebra::poly::{Power, Terms, Var};
use crate::algebra::ring::{IBig, Integers, Ring, integer_gcd};
use crate::budget::{Budget, product_cost};
use crate::error::{Error, Result};
use crate::expr::{Expr, Number, Op, Stored};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Polynomial")]
struct StoredPolynomial {
    generators: Vec<Expr>,
    /// A coefficient, and for each generator in the term its index and its exponent.
    terms: Vec<(Number, Vec<(Var, u64)>)>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Fraction")]
struct StoredFraction<P> {
    numerator: P,
    denominator: P,
}

impl Serialize for Polynomial {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let places: FxHashMap<&Expr, Var> = self.generators().zip(0..).collect();
        let terms = self
            .terms()
            .map(|term| (term.coefficient(), term.powers().map(|(x, n)| (places[x], n)).collect()));
        StoredPolynomial {
            generators: self.generators().cloned().collect(),
            terms: terms.collect(),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Polynomial {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        StoredPolynomial::deserialize(deserializer)?.checked(&[]).map_err(de::Error::custom)
    }
}

impl StoredPolynomial {
    /// The polynomial, whose text can stand in one expression with the generators `beside`.
    fn checked(self, beside: &[Expr]) -> Result<Polynomial> {
        let require = |holds: bool, what: &str| {
            if holds { Ok(()) } else { Err(Error::usage(format!("in a polynomial, {what}"))) }
        };
        let (budget, mut scale) = (Budget::default(), IBig::ONE);
        for (Number(c), _) in &self.terms {
            budget.spend(product_cost(Integers.words(&scale), Integers.words(&c.denominator)))?;
            scale = &scale / integer_gcd(&scale, &c.denominator) * &c.denominator;
        }
        let mut terms = Terms::with_capacity(self.terms.len(), 0);
        for (Number(c), powers) in &self.terms {
            require(!c.numerator.is_zero(), "no coefficient is zero")?;
            require(powers.is_sorted_by(|a, b| a.0 < b.0), "the indices in a term ascend")?;
            let power = |&(var, exponent): &(Var, u64)| {
                require(exponent > 0, "no exponent is zero")?;
                require((var as usize) < self.generators.len(), "each index has a generator")?;
                Power::checked(var, exponent)
            };
            budget.store(Integers.words(&scale) as u64)?;
            let monomial = powers.iter().map(power).collect::<Result<Vec<_>>>()?;
            terms.push(monomial, &scale / &c.denominator * &c.numerator);
        }
        require(terms.monomials().is_sorted_by(|a, b| a > b), "the terms descend")?;
        let poly = terms.into_poly();

        let degrees = poly.degrees();
        let is_generator = |x: &&Expr| {
            let node = x.arena().node(x.root());
            matches!(node, Stored::Variable(_) | Stored::Call(..) | Stored::Binary(Op::Pow, _))
        };
        let distinct = FxHashSet::from_iter(self.generators.iter().filter(is_generator)).len();
        require(
            distinct == self.generators.len(),
            "the generators are distinct variables or atoms",
        )?;
        require(degrees.len() == distinct, "every generator occurs")?;
        // A function's name is quoted if any generator has a variable of that name.
        let all = Expr::call("all", self.generators.iter().chain(beside).cloned());
        let texts = all.arena().children(all.root()).iter().map(|&id| all.arena().text(id));
        let generators = self.generators.into_iter().zip(texts);
        let generators = generators.map(|(x, text)| Arc::new(Generator::new(x, text))).collect();
        Ok(Polynomial::new(generators, &degrees, poly, scale))
    }
}

impl Serialize for Fraction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredFraction { numerator: self.numerator(), denominator: self.denominator() }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Fraction {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredFraction::<StoredPolynomial> { numerator, denominator } =
            StoredFraction::deserialize(deserializer)?;
        let all = [&numerator.generators[..], &denominator.generators].concat();
        let checked = |part: StoredPolynomial| part.checked(&all).map_err(de::Error::custom);
        let (numerator, denominator) = (checked(numerator)?, checked(denominator)?);
        if denominator.is_zero() {
            return Err(de::Error::custom("the denominator of a fraction is not zero"));
        }
        Ok(Self::new(numerator, denominator))
    }
}
