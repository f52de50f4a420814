//! The bases that logarithms are taken of: primes, generators and irreducible polynomials. A base
//! that is a polynomial has a rational leading coefficient.

use num_traits::{One, Signed};

use super::ring::{is_algebraic, split_algebraic};
use super::state::Tower;
use super::value::{Factor, Q, Value, widened};
use crate::algebra::poly::{Poly, Power, monomial};
use crate::algebra::ring::{GaussianIntegers, IBig, prime_powers};
use crate::error::Result;
use crate::normal::polys::{IMAGINARY, Stored};

/// What factoring one integer or polynomial may cost. Unsplit, it is a base as it stands.
const INTEGER_SHARE: u64 = 2_000_000;
const POLYNOMIAL_SHARE: u64 = 20_000_000;

/// Trial division still finds these factors of an integer that is too hard to factor.
const SMALL_PRIMES_BELOW: u32 = 1000;

/// Each base with its exponent. -1 is the base of the imaginary unit.
pub type Bases = Vec<(Value, Q)>;

impl Tower<'_> {
    /// Powers whose product is a nonzero value.
    pub(super) fn split(&mut self, value: &Value) -> Result<Bases> {
        let mut bases = Bases::new();
        let mut numbers = Value { factors: Default::default(), ..value.clone() };
        for &(factor, e) in &value.factors {
            if self.ring.is_algebraic_factor(factor) {
                numbers.factors.push((factor, e));
                continue;
            }
            let e = Q::from_integer(e.into());
            bases.extend(self.split_factor(factor)?.into_iter().map(|(base, k)| (base, k * &e)));
        }
        // Numbers are multiplied together, since factors with roots are not unique.
        if numbers.factors.len() > 1 {
            let product = self.attempt(INTEGER_SHARE, |this| this.argument(&numbers))?;
            numbers = product.filter(|product| !product.is_zero()).unwrap_or(numbers);
        }
        self.push_plain(&numbers, &Q::one(), &mut bases)?;
        Ok(bases)
    }

    /// Adds the bases of `value^k`, with each polynomial as it stands.
    fn push_plain(&mut self, value: &Value, k: &Q, bases: &mut Bases) -> Result<()> {
        if value.scale.is_negative() {
            bases.push((Value::generator(IMAGINARY), k.clone()));
        }
        for (n, k) in [(value.scale.numer().abs(), k.clone()), (value.scale.denom().clone(), -k)] {
            let primes = self.primes(n)?.into_iter();
            bases.extend(primes.map(|(p, e)| (Value::integer(p), &k * IBig::from(e))));
        }
        bases
            .extend(value.monomial.iter().map(|&(var, e)| (Value::generator(var), k * widened(e))));
        bases.extend(value.factors.iter().map(|&(f, e)| (Value::factor(f), k * IBig::from(e))));
        Ok(())
    }

    fn primes(&self, mut n: IBig) -> Result<Vec<(IBig, usize)>> {
        let budget = self.budget();
        if n.is_one() {
            return Ok(Vec::new());
        }
        if let Some(primes) = budget.attempt(INTEGER_SHARE, || prime_powers(&n, budget))? {
            return Ok(primes.into_iter().collect());
        }
        let mut found = Vec::new();
        for p in 2..SMALL_PRIMES_BELOW {
            let mut e = 0;
            while {
                self.ring.polys.pay_gcd(1, n.as_sign_words().1.len())?;
                &n % p == 0
            } {
                (n, e) = (n / p, e + 1);
            }
            found.extend((e > 0).then(|| (p.into(), e)));
        }
        let mut e = 1;
        for k in [2, 3, 5] {
            while let Some(root) =
                Some(n.nth_root(k)).filter(|root| !n.is_one() && root.pow(k) == n)
            {
                (n, e) = (root, e * k);
            }
        }
        found.extend((!n.is_one()).then_some((n, e)));
        Ok(found)
    }

    pub(super) fn must_refactor(&self) -> bool {
        self.ring.is_refined && !self.has_refactored && !self.factorizations.is_empty()
    }

    fn split_factor(&mut self, factor: Factor) -> Result<Bases> {
        let whole = Value::factor(factor);
        if !self.factorizations.contains_key(&whole) {
            let mut bases = Bases::new();
            let (unit, monic) = self.monic(&whole)?;
            self.push_plain(&unit, &Q::one(), &mut bases)?;
            for (part, k) in self.irreducibles(&monic)? {
                let (unit, monic) = self.monic(&part)?;
                self.push_plain(&unit, &k, &mut bases)?;
                self.push_plain(&monic, &k, &mut bases)?;
            }
            self.factorizations.insert(whole.clone(), bases);
        }
        let bases = self.factorizations[&whole].clone();
        if self.case.nonzero.contains(&whole) {
            bases
                .iter()
                .filter(|base| base.1.is_positive())
                .for_each(|base| self.note_nonzero(&base.0));
        }
        Ok(bases)
    }

    /// A value as a product: the rest, and a polynomial whose leading coefficient is rational.
    fn monic(&mut self, value: &Value) -> Result<(Value, Value)> {
        let [(factor, 1)] = value.factors[..] else { return Ok((Value::one(), value.clone())) };
        let mut monic = Value::factor(factor);
        let lead = self.leading_number(factor)?;
        if lead.as_rational().is_none()
            && !self.ring.is_algebraic_factor(factor)
            && let Some(inverse) = self.inverse_number(&lead)?
        {
            let product = self.ring.mul(&monic, &inverse)?;
            let product = self.ring.lowest_terms(&product)?;
            let product = self.cleaned(product)?;
            if let [(new, 1)] = product.factors[..] {
                let rest = Value { factors: Default::default(), ..product };
                let unit = self.ring.product([(value, 1), (&monic, -1), (&lead, 1), (&rest, 1)])?;
                return Ok((unit, Value::factor(new)));
            }
        }
        monic.scale = Q::one();
        Ok((self.ring.div(value, &monic)?, monic))
    }

    /// Roots count as variables here, but the imaginary unit as a number.
    fn irreducibles(&mut self, value: &Value) -> Result<Bases> {
        let unsplit = vec![(value.clone(), Q::one())];
        let [(factor, 1)] = value.factors[..] else { return Ok(unsplit) };
        let (poly, polys) = (self.ring.poly(factor), &self.ring.polys);
        if is_plainly_irreducible(poly) {
            return Ok(unsplit);
        }
        let factored = polys.budget.attempt(POLYNOMIAL_SHARE, || {
            if poly.degree(IMAGINARY) == 0 {
                let factored = polys.factor(poly)?;
                return Ok((polys.constant(factored.constant), factored.factors));
            }
            let ring = polys.over(GaussianIntegers);
            let factored = ring.factor(&GaussianIntegers::decode(poly))?;
            let factors =
                factored.factors.into_iter().map(|(f, k)| (GaussianIntegers::encode(f), k));
            Ok((GaussianIntegers::encode(ring.constant(factored.constant)), factors.collect()))
        })?;
        let Some((constant, factors)) = factored else { return Ok(unsplit) };
        let part =
            |(f, k): (Poly<IBig>, i64)| Ok((self.ring.value_of(&f)?, Q::from_integer(k.into())));
        factors.into_iter().chain([(constant, 1)]).map(part).collect()
    }
}

/// Whether a polynomial that no variable divides is linear in one, with a single term on one side.
fn is_plainly_irreducible(poly: &Poly<IBig>) -> bool {
    let is_single = |x: &Power, e: u64| {
        let side = poly.monomials().filter(|powers| monomial::exponent(powers, x.var()) == e);
        let mut side = side.map(|powers| split_algebraic(powers).0);
        side.next().is_some_and(|first| side.all(|other| other == first))
    };
    let is_linear = |x: &&Power| x.exponent() == 1 && !is_algebraic(x.var());
    poly.degrees().iter().filter(is_linear).any(|x| is_single(x, 0) || is_single(x, 1))
}
