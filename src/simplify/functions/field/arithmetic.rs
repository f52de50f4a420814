//! Arithmetic that keeps denominators irreducible, free of roots, and coprime to their numerators.

use num_integer::Integer;
use rustc_hash::FxHashMap;

use crate::algebra::poly::{Poly, Power, Terms, Var, monomial};
use crate::algebra::ring::{IBig, Ring as _};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::normal::radicals::{Factor, Relation, Ring, Value, slot};
use crate::simplify::functions::tuning::{CONJUGATE_SHARE, FACTOR_SHARE};

pub struct Field {
    pub ring: Ring,
    /// Each polynomial as a product of irreducible ones, with roots taken as variables.
    factorizations: FxHashMap<Factor, Value>,
    inverses: FxHashMap<Factor, Value>,
}

impl Field {
    pub fn new(budget: &Budget) -> Self {
        let (factorizations, inverses) = Default::default();
        Self { ring: Ring::new(budget), factorizations, inverses }
    }

    pub fn sum(&mut self, terms: Vec<Value>) -> Result<Value> {
        let sum = self.ring.sum(terms)?;
        self.cancelled(sum)
    }

    /// Divides the polynomials above by those below, as far as they go.
    pub fn cancelled(&mut self, value: Value) -> Result<Value> {
        let mut below = Vec::from_iter(value.factors.iter().copied().filter(|power| power.1 < 0));
        let mut changes = Vec::new();
        for &(factor, e) in value.factors.iter().filter(|power| power.1 > 0) {
            let mut rest: Option<Poly<IBig>> = None;
            for (divisor, left) in &mut below {
                while *left < 0 {
                    let dividend = rest.as_ref().unwrap_or(self.ring.poly(factor));
                    let by = self.ring.poly(*divisor);
                    let Some(quotient) = self.ring.polys.trial_divide(dividend, by)? else { break };
                    (rest, *left) = (Some(quotient), *left + e);
                    changes.push((Value::factor(*divisor), e));
                }
            }
            if let Some(rest) = rest {
                changes.extend([(self.ring.value_of(&rest)?, e), (Value::factor(factor), -e)]);
            }
        }
        self.ring.product(changes.iter().map(|(base, e)| (base, *e)).chain([(&value, 1)]))
    }

    pub fn has_roots(&self, factor: Factor) -> bool {
        self.ring.has_roots(self.ring.poly(factor))
    }

    /// The value with its polynomials that hold roots multiplied together, since their product may
    /// cancel where none of them does.
    pub fn merged(&mut self, value: &Value) -> Result<Value> {
        let mut radical = Value::one();
        radical
            .factors
            .extend(value.factors.iter().copied().filter(|x| x.1 > 0 && self.has_roots(x.0)));
        let expanded = self.ring.value_of(&self.ring.expand(&radical)?)?;
        self.cancelled(self.ring.product([(value, 1), (&radical, -1), (&expanded, 1)])?)
    }

    /// A polynomial as a product of some `known` ones, and of a shorter rest. Where there are roots,
    /// factors are not unique, and only such a trial finds them.
    pub fn divided_by(&mut self, factor: Factor, known: &[Factor]) -> Result<Value> {
        let (mut found, mut rest) = (Value::one(), Value::factor(factor));
        for &divisor in known.iter().filter(|_| !known.contains(&factor)) {
            while rest.factors.iter().any(|x| self.has_roots(x.0)) {
                let inverse = self.inverse(divisor)?;
                let quotient = self.merged(&self.ring.mul(&rest, &inverse)?)?;
                let is_whole = quotient.above_and_below()[1] == Value::one();
                if !is_whole || !self.is_lower(&quotient, &rest) {
                    break;
                }
                (found, rest) = (self.ring.mul(&found, &Value::factor(divisor))?, quotient);
            }
        }
        let rest = self.factored(&rest)?;
        self.ring.mul(&found, &rest)
    }

    /// Whether `a` has fewer terms than `b`, or else a lower degree.
    fn is_lower(&self, a: &Value, b: &Value) -> bool {
        let [a, b] = [a, b].map(|value| {
            let polys = value.factors.iter().map(|x| self.ring.poly(x.0));
            polys.fold((0, 0), |sum, poly| (sum.0 + poly.len(), sum.1 + poly.total_degree()))
        });
        a < b
    }

    /// The value with each polynomial replaced by what `image` makes of it and its exponent.
    pub fn map_factors(
        &mut self,
        value: &Value,
        mut image: impl FnMut(&mut Self, Factor, i64) -> Result<(Value, i64)>,
    ) -> Result<Value> {
        let mut powers = vec![(Value { factors: Default::default(), ..value.clone() }, 1)];
        for &(factor, e) in &value.factors {
            powers.push(image(self, factor, e)?);
        }
        self.ring.product(powers.iter().map(|(base, e)| (base, *e)))
    }

    pub fn factored(&mut self, value: &Value) -> Result<Value> {
        self.map_factors(value, |this, factor, e| Ok((this.irreducibles(factor)?, e)))
    }

    fn irreducibles(&mut self, factor: Factor) -> Result<Value> {
        if let Some(known) = self.factorizations.get(&factor) {
            return Ok(known.clone());
        }
        let (polys, mut product) = (&self.ring.polys, Value::factor(factor));
        if let Some(found) =
            polys.budget.attempt(FACTOR_SHARE, || polys.factor(self.ring.poly(factor)))?
        {
            product = Value::integer(found.constant);
            for (poly, e) in found.factors {
                let part = self.ring.value_of(&poly)?;
                self.factorizations.extend(part.factors.iter().map(|f| (f.0, Value::factor(f.0))));
                product = self.ring.product([(&product, 1), (&part, e)])?;
            }
        }
        self.factorizations.insert(factor, product.clone());
        Ok(product)
    }

    /// The factors of a polynomial once its latest root is the variable, in place of one that the
    /// radicand is linear in. So `x + 2*sqrt(x) + 1` is a square.
    pub fn factored_in_root(&mut self, factor: Factor) -> Result<Value> {
        let budget = self.ring.budget().clone();
        let found = budget.attempt(FACTOR_SHARE, || self.factors_in_root(factor))?;
        Ok(found.flatten().unwrap_or_else(|| Value::factor(factor)))
    }

    fn factors_in_root(&mut self, factor: Factor) -> Result<Option<Value>> {
        let (polys, poly) = (&self.ring.polys, self.ring.poly(factor));
        let Some(root) = self.latest_root(poly).filter(|_| poly.len() > 2) else { return Ok(None) };
        let Relation::Root(radicand) = self.ring.relation(root) else { return Ok(None) };
        let radicand = self.ring.expand(radicand)?;
        let linear = radicand.degrees().into_iter().filter(|x| x.exponent() == 1).map(|x| x.var());
        let Some(var) = linear.filter(|&var| poly.degree(var) > 0).max_by_key(|&var| slot(var))
        else {
            return Ok(None);
        };
        // With the radicand as `c*var + r`, the variable is `(root^d - r)/c`.
        let by_degree = |poly: &Poly<IBig>, k: u64| {
            let mut terms = Terms::default();
            for (powers, c) in poly.iter().filter(|term| monomial::exponent(term.0, var) == k) {
                terms.push(powers.iter().copied().filter(|x| x.var() != var), c.clone());
            }
            polys.collect(terms)
        };
        let whole = Power::nonzero(root, self.ring.denominator(root) as u64);
        let above = polys.sub(&Poly::term(whole, IBig::ONE), &by_degree(&radicand, 0)?)?;
        let (below, degree, mut image) = (by_degree(&radicand, 1)?, poly.degree(var), polys.zero());
        for k in (0..=degree).rev() {
            let term = polys.mul(&by_degree(poly, k)?, &polys.pow(&below, degree - k)?)?;
            image = polys.add(&polys.mul(&image, &above)?, &term)?;
        }
        let found = polys.factor(&image)?;
        let sums = found.factors.iter().filter(|x| x.0.len() > 1 && x.0.degree(root) > 0);
        if sums.map(|x| x.1).sum::<i64>() < 2 {
            return Ok(None);
        }
        let mut product = Value::integer(found.constant);
        for (poly, e) in found.factors.into_iter().chain([(below, -(degree as i64))]) {
            let part = self.ring.value_of(&self.ring.reduce(poly)?)?;
            product = self.ring.product([(&product, 1), (&part, e)])?;
        }
        self.factored(&product).map(Some)
    }

    fn latest_root(&self, poly: &Poly<IBig>) -> Option<Var> {
        let roots = poly.degrees().into_iter().map(|x| x.var());
        roots.filter(|&var| self.ring.degree(var).is_some()).max_by_key(|&var| slot(var))
    }

    pub fn pow(&mut self, value: &Value, n: i64) -> Result<Value> {
        let power = self.ring.product([(value, n)])?;
        if n < 0 { self.rationalized(&power) } else { Ok(power) }
    }

    pub fn rationalized(&mut self, value: &Value) -> Result<Value> {
        self.map_factors(value, |this, factor, e| match e {
            ..0 => Ok((this.inverse(factor)?, -e)),
            _ => Ok((Value::factor(factor), e)),
        })
    }

    /// The inverse of a polynomial, with no root below unless that is too costly.
    pub fn inverse(&mut self, factor: Factor) -> Result<Value> {
        if let Some(known) = self.inverses.get(&factor) {
            return Ok(known.clone());
        }
        let (parts, budget) = (self.irreducibles(factor)?, self.ring.budget().clone());
        let plain = self.ring.product([(&parts, -1)])?;
        let inverse = self.map_factors(&plain, |this, part, e| {
            let cleared = match e < 0 && this.has_roots(part) {
                true => budget.attempt(CONJUGATE_SHARE, || budget.nested(|| this.cleared(part)))?,
                false => None,
            };
            Ok(cleared.map_or((Value::factor(part), e), |inverse| (inverse, -e)))
        })?;
        self.inverses.insert(factor, inverse.clone());
        Ok(inverse)
    }

    /// The inverse by way of the product of the conjugates in the latest root.
    fn cleared(&mut self, factor: Factor) -> Result<Value> {
        let poly = self.ring.poly(factor).clone();
        let latest = self.latest_root(&poly);
        let conjugate = self.ring.reduce(self.conjugate(&poly, latest.unwrap_or_default())?)?;
        let norm = self.ring.reduce(self.ring.polys.mul(&poly, &conjugate)?)?;
        let (conjugate, norm) = (self.ring.value_of(&conjugate)?, self.ring.value_of(&norm)?);
        let inverse = self.pow(&norm, -1)?;
        self.ring.mul(&conjugate, &inverse)
    }

    /// A polynomial whose product with `poly` lies in a subfield of index 2 or 3.
    fn conjugate(&self, poly: &Poly<IBig>, root: Var) -> Result<Poly<IBig>> {
        let (polys, degree) = (&self.ring.polys, self.ring.degree(root).unwrap_or(1));
        let step = poly.monomials().fold(degree, |g, x| g.gcd(&monomial::exponent(x, root)));
        let index = [2, 3].into_iter().find(|p| (degree / step).is_multiple_of(*p));
        let index = index.ok_or_else(|| Error::limit("a root of this degree stays below"))?;
        let mut classes: [Terms<IBig>; 3] = Default::default();
        for (powers, c) in poly.iter() {
            let class = monomial::exponent(powers, root) / step % index;
            classes[class as usize].push(powers.iter().copied(), c.clone());
        }
        let [a, b, c] = classes.map(Terms::into_poly);
        if index == 2 {
            return polys.sub(&a, &b);
        }
        [(&a, &b), (&b, &c), (&c, &a)].into_iter().try_fold(polys.zero(), |sum, (x, y)| {
            polys.add(&sum, &polys.mul(x, &polys.sub(x, y)?)?)
        })
    }
}
