//! The polynomials of a domain that is chosen at run time.
//!
//! All are stored over Z: residues as `0..m`, and Gaussian integers with the imaginary unit as the
//! last variable. Sums and products are those over Z, reduced. Whatever divides goes to the typed
//! ring. So everything above this module is written, and compiled, once.

use std::borrow::Cow;

use crate::algebra::poly::monomial::{self, MAX_VAR};
use crate::algebra::poly::{Coefficients, Of, Poly, PolyRing, Power, Terms, Var};
use crate::algebra::ring::{
    Cofactors, EuclideanDomain, GaloisField, Gaussian, GaussianIntegers, IBig, Integers,
    IntegersModulo, IntegralDomain, Ring, Ufd,
};
use crate::error::{Error, Result};

/// The variable that stands for the imaginary unit. No generator has this index.
pub const IMAGINARY: Var = MAX_VAR;

#[derive(Clone, Debug, Default)]
pub enum Scalars {
    #[default]
    Integers,
    Gaussian,
    Prime(GaloisField),
    /// No UFD: only units divide, and all else that a UFD offers is an `undefined` error.
    Composite(IntegersModulo),
}

#[derive(Clone, Debug)]
pub struct Polys {
    pub integers: PolyRing<Integers>,
    pub scalars: Scalars,
}

/// A ring whose polynomials have a stored form over Z.
pub trait Stored: Coefficients + EuclideanDomain {
    fn decode(poly: &Poly<IBig>) -> Cow<'_, Of<Self>>;
    fn encode(poly: Of<Self>) -> Poly<IBig>;
}

macro_rules! stored_as_it_is {
    ($($ring:ty),*) => {$(
        impl Stored for $ring {
            fn decode(poly: &Poly<IBig>) -> Cow<'_, Poly<IBig>> {
                Cow::Borrowed(poly)
            }

            fn encode(poly: Poly<IBig>) -> Poly<IBig> {
                poly
            }
        }
    )*};
}
stored_as_it_is!(Integers, GaloisField);

impl Stored for GaussianIntegers {
    fn decode(poly: &Poly<IBig>) -> Cow<'_, Poly<Gaussian>> {
        let mut terms = Terms::with_capacity(poly.len(), poly.power_count());
        let mut parts = poly.iter().peekable();
        while let Some((powers, c)) = parts.next() {
            let real = without_imaginary(powers);
            let coefficient = if real.len() == powers.len() {
                Gaussian::new(c.clone(), 0)
            } else {
                let re = parts.next_if(|(next, _)| *next == real).map(|(_, re)| re.clone());
                Gaussian::new(re.unwrap_or_default(), c.clone())
            };
            terms.push(real.iter().copied(), coefficient);
        }
        Cow::Owned(terms.into_poly())
    }

    fn encode(poly: Poly<Gaussian>) -> Poly<IBig> {
        let mut terms = Terms::default();
        for (powers, Gaussian { re, im }) in poly.iter() {
            for (part, exponent) in
                [(im, 1), (re, 0)].into_iter().filter(|(part, _)| !part.is_zero())
            {
                terms.push(
                    powers.iter().copied().chain(Power::nonzero(IMAGINARY, exponent)),
                    part.clone(),
                );
            }
        }
        terms.into_poly()
    }
}

fn without_imaginary(powers: &[Power]) -> &[Power] {
    match powers {
        [rest @ .., last] if last.var() == IMAGINARY => rest,
        _ => powers,
    }
}

/// Evaluates `$body` with `$ring` the typed polynomials of `$polys`, and `$R` their coefficients.
macro_rules! typed {
    ($polys:expr, |$ring:ident: $R:ident| $body:expr) => {{
        use $crate::normal::polys::Scalars;
        match &$polys.scalars {
            Scalars::Integers => {
                type $R = $crate::algebra::ring::Integers;
                let $ring = &$polys.integers;
                $body
            }
            Scalars::Gaussian => {
                type $R = $crate::algebra::ring::GaussianIntegers;
                let $ring = &$polys.integers.over($crate::algebra::ring::GaussianIntegers);
                $body
            }
            Scalars::Prime(field) => {
                type $R = $crate::algebra::ring::GaloisField;
                let $ring = &$polys.integers.over(field.clone());
                $body
            }
            Scalars::Composite(ring) => Err($crate::normal::polys::no_unique_factors(ring)),
        }
    }};
}
pub(crate) use typed;

pub fn no_unique_factors(ring: &IntegersModulo) -> Error {
    let m = ring.modulus();
    let divisor = (2..1000u32).find(|&d| m % d == 0);
    let example = divisor.map_or(String::new(), |d| format!(" ({d}*{} = 0)", m / d));
    Error::undefined(format!(
        "Z/{m} has zero divisors{example}, so its polynomials have no unique factors, contents or reduced fractions"
    ))
}

/// Whether no variable occurs but the imaginary unit.
pub fn is_scalar(poly: &Poly<IBig>) -> bool {
    poly.monomials().next().is_none_or(|leading| without_imaginary(leading).is_empty())
}

/// The leading coefficient, with its imaginary part.
pub fn leading_scalar(poly: &Poly<IBig>) -> Poly<IBig> {
    let leading = poly.monomials().next().map(without_imaginary).unwrap_or_default();
    let mut terms = Terms::default();
    for (powers, c) in poly.iter().take_while(|(powers, _)| without_imaginary(powers) == leading) {
        terms.push(powers[leading.len()..].iter().copied(), c.clone());
    }
    terms.into_poly()
}

impl Polys {
    /// Z/m, if the characteristic is not zero.
    pub fn modular(&self) -> Option<&IntegersModulo> {
        match &self.scalars {
            Scalars::Integers | Scalars::Gaussian => None,
            Scalars::Prime(field) => Some(field.as_modular()),
            Scalars::Composite(ring) => Some(ring),
        }
    }

    /// The stored form of any polynomial over Z.
    pub fn reduce(&self, poly: Poly<IBig>) -> Result<Poly<IBig>> {
        if let Some(ring) = self.modular() {
            return self.integers.over(ring.clone()).from_integers(&poly);
        }
        if !matches!(self.scalars, Scalars::Gaussian) || poly.degree(IMAGINARY) < 2 {
            return Ok(poly);
        }
        let mut terms = Terms::with_capacity(poly.len(), poly.power_count());
        for (powers, c) in poly.iter() {
            let real = without_imaginary(powers);
            let turns = powers.get(real.len()).map_or(0, |power| power.exponent());
            let monomial = real.iter().copied().chain(Power::nonzero(IMAGINARY, turns % 2));
            terms.push(monomial, if turns % 4 < 2 { c.clone() } else { -c });
        }
        self.integers.collect(terms)
    }

    pub fn collect(&self, terms: Terms<IBig>) -> Result<Poly<IBig>> {
        self.reduce(self.integers.collect(terms)?)
    }

    /// As [`PolyRing::split_term`].
    pub fn split_term(&self, a: &Poly<IBig>) -> Result<(Poly<IBig>, Poly<IBig>)> {
        typed!(self, |ring: R| {
            let a = R::decode(a);
            let (term, rest) = ring.split_term(&a)?;
            Ok((R::encode(term), R::encode(rest.into_owned())))
        })
    }

    /// As [`PolyRing::trial_divide`].
    pub fn trial_divide(&self, a: &Poly<IBig>, b: &Poly<IBig>) -> Result<Option<Poly<IBig>>> {
        typed!(self, |ring: R| Ok(ring.trial_divide(&R::decode(a), &R::decode(b))?.map(R::encode)))
    }

    /// As [`PolyRing::square_free_part`].
    pub fn square_free_part(&self, a: &Poly<IBig>) -> Result<Poly<IBig>> {
        typed!(self, |ring: R| ring.square_free_part(&R::decode(a)).map(R::encode))
    }

    /// `a` with an integer for `var`.
    pub fn substitute(&self, a: &Poly<IBig>, var: Var, value: &Poly<IBig>) -> Result<Poly<IBig>> {
        match self.modular() {
            Some(ring) => self.integers.over(ring.clone()).substitute(a, var, value),
            None => self.integers.substitute(a, var, value),
        }
    }

    /// The conjugate of a Gaussian polynomial.
    pub fn conjugate(&self, a: &Poly<IBig>) -> Result<Poly<IBig>> {
        self.integers.substitute(a, IMAGINARY, &self.neg(self.integers.variable(IMAGINARY)?))
    }
}

impl Ring for Polys {
    type Elem = Poly<IBig>;

    fn zero(&self) -> Poly<IBig> {
        Poly::zero()
    }

    fn one(&self) -> Poly<IBig> {
        self.integers.one()
    }

    fn integer(&self, n: IBig) -> Poly<IBig> {
        self.integers.constant(if let Some(ring) = self.modular() { ring.integer(n) } else { n })
    }

    fn neg(&self, a: Poly<IBig>) -> Poly<IBig> {
        a.map_coefficients(|c| if let Some(ring) = self.modular() { ring.neg(c) } else { -c })
    }

    fn add(&self, a: &Poly<IBig>, b: &Poly<IBig>) -> Result<Poly<IBig>> {
        self.reduce(self.integers.add(a, b)?)
    }

    fn mul(&self, a: &Poly<IBig>, b: &Poly<IBig>) -> Result<Poly<IBig>> {
        self.reduce(self.integers.mul(a, b)?)
    }

    fn words(&self, a: &Poly<IBig>) -> usize {
        self.integers.words(a)
    }

    fn is_zero(&self, a: &Poly<IBig>) -> bool {
        a.is_empty()
    }

    fn is_one(&self, a: &Poly<IBig>) -> bool {
        self.integers.is_one(a)
    }

    fn pow(&self, a: &Poly<IBig>, n: u64) -> Result<Poly<IBig>> {
        match self.modular() {
            Some(ring) if matches!(self.scalars, Scalars::Prime(_)) && a.len() > 1 => {
                let p = u64::try_from(ring.modulus()).unwrap_or(u64::MAX);
                let (ring, mut frobenius) = (self.integers.over(ring.clone()), a.clone());
                // Over GF(p), a^p is `a` with every exponent times p. So each digit of n is a factor.
                let (mut power, mut digits) = (ring.pow(a, n % p)?, n / p);
                while digits > 0 {
                    monomial::checked_power(&frobenius.degrees(), p)?;
                    frobenius = frobenius.map_powers(|x| Power::new(x.var(), x.exponent() * p));
                    power = ring.mul(&power, &ring.pow(&frobenius, digits % p)?)?;
                    digits /= p;
                }
                Ok(power)
            }
            Some(ring) => self.integers.over(ring.clone()).pow(a, n),
            None => typed!(self, |ring: R| ring.pow(&R::decode(a), n).map(R::encode)),
        }
    }
}

impl Coefficients for Polys {
    fn prime_field(&self) -> Option<&IBig> {
        match &self.scalars {
            Scalars::Integers | Scalars::Gaussian => Integers.prime_field(),
            Scalars::Prime(field) => field.prime_field(),
            Scalars::Composite(_) => None,
        }
    }

    fn as_ratio<'a>(&self, c: &'a Poly<IBig>) -> Option<[&'a IBig; 2]> {
        Integers.as_ratio(if c.is_empty() { Integers.prime_field() } else { c.as_constant() }?)
    }
}

impl IntegralDomain for Polys {
    fn divide(&self, a: &Poly<IBig>, b: &Poly<IBig>) -> Result<Option<Poly<IBig>>> {
        if let (Scalars::Composite(ring), Some(constant)) = (&self.scalars, b.as_constant()) {
            return self.mul(a, &self.integer(ring.inverse(constant)?)).map(Some);
        }
        typed!(self, |ring: R| Ok(ring.divide(&R::decode(a), &R::decode(b))?.map(R::encode)))
    }
}

impl Ufd for Polys {
    fn unit(&self, a: &Poly<IBig>) -> Poly<IBig> {
        match self.scalars {
            Scalars::Integers => self.integers.unit(a),
            Scalars::Gaussian => {
                let leading = leading_scalar(a);
                GaussianIntegers::encode(
                    self.integers.over(GaussianIntegers).unit(&GaussianIntegers::decode(&leading)),
                )
            }
            _ if a.is_empty() => self.one(),
            _ => leading_scalar(a),
        }
    }

    fn is_unit_normal(&self, a: &Poly<IBig>) -> bool {
        match self.scalars {
            Scalars::Integers => self.integers.is_unit_normal(a),
            _ => self.is_one(&self.unit(a)),
        }
    }

    fn gcd(&self, a: &Poly<IBig>, b: &Poly<IBig>) -> Result<Poly<IBig>> {
        typed!(self, |ring: R| ring.gcd(&R::decode(a), &R::decode(b)).map(R::encode))
    }

    fn cofactors(&self, a: &Poly<IBig>, b: &Poly<IBig>) -> Result<Cofactors<Poly<IBig>>> {
        typed!(self, |ring: R| {
            let Cofactors { gcd, a, b } = ring.cofactors(&R::decode(a), &R::decode(b))?;
            Ok(Cofactors { gcd: R::encode(gcd), a: R::encode(a), b: R::encode(b) })
        })
    }
}

/// Only the scalars are Euclidean, and only they may be passed.
impl EuclideanDomain for Polys {
    fn div_rem(&self, a: &Poly<IBig>, b: &Poly<IBig>) -> Result<(Poly<IBig>, Poly<IBig>)> {
        invariant!(is_scalar(a) && is_scalar(b));
        typed!(self, |ring: R| {
            let [a, b] =
                [a, b].map(|poly| R::decode(poly).as_constant().cloned().unwrap_or_default());
            let (long, short) = (ring.base.words(&a), ring.base.words(&b));
            ring.pay_gcd(long.saturating_sub(short), short)?;
            let (quotient, remainder) = ring.base.div_rem(&a, &b)?;
            Ok((R::encode(ring.constant(quotient)), R::encode(ring.constant(remainder))))
        })
    }
}
