//! What the modular methods share: evaluation points, and the polynomial that they interpolate.

use crate::budget::{Budget, times};
use crate::error::Result;
use crate::poly::dense::{self, STEP_COST};
use crate::poly::{Poly, Power, Var};
use crate::ring::{IBig, Integers, PrimeField, Residue, Ring, mix};

/// Exponents below this are looked up, and the rare higher ones are computed.
const TABLE_DEGREE: u64 = 1 << 12;

/// A univariate gcd is known only up to a scalar, so the images of the gcd `G` do not fit together
/// as they come. Scaled to have the leading coefficient `lead`, a multiple of that of `G`, they are
/// images of the one polynomial `H = lead/lc(G) * G`, whose primitive part in `main` is that of `G`.
pub struct Target<'a> {
    pub a: &'a Poly<IBig>,
    pub b: &'a Poly<IBig>,
    /// The gcd of the leading coefficients of `a` and `b` in the main variable.
    pub lead: Poly<IBig>,
    /// The main variable, to the degree that `H` is believed to have in it.
    pub main: Power,
    /// The other variables of `a` and `b`, each to an upper bound on the degree of `H` in it.
    pub others: Vec<Power>,
    pub budget: &'a Budget,
}

impl Target<'_> {
    /// The coefficients of an image of `H`, from images of `a`, `b` and `lead`. `None` means bad
    /// luck: with this point, with this prime, or with the probe that gave the degree.
    pub fn image(
        &self,
        field: &PrimeField,
        (a, b): (Vec<Residue>, Vec<Residue>),
        lead: Residue,
    ) -> Result<Option<Vec<Residue>>> {
        let mut gcd = dense::gcd(field, a, b, self.budget)?;
        if lead.is_zero() || gcd.len() as u64 != self.main.exponent() + 1 {
            return Ok(None);
        }
        self.budget.spend((dense::INVERSE_COST + STEP_COST * gcd.len()) as u64)?;
        let Some(inverse) = gcd.last().and_then(|&c| field.inverse(c)) else { return Ok(None) };
        let scale = field.mul(lead, inverse);
        gcd.iter_mut().for_each(|c| *c = field.mul(*c, scale));
        Ok(Some(gcd))
    }
}

/// The powers of one residue.
pub struct Powers {
    base: Residue,
    table: Vec<Residue>,
}

impl Powers {
    pub fn new(field: &PrimeField, base: Residue, degree: u64, budget: &Budget) -> Result<Self> {
        let len = degree.min(TABLE_DEGREE) + 1;
        budget.store(len)?;
        let powers =
            std::iter::successors(Some(field.one()), |&power| Some(field.mul(power, base)));
        let mut table = Vec::with_capacity(len as usize);
        table.extend(powers.take(len as usize));
        Ok(Self { base, table })
    }

    #[inline]
    pub fn get(&self, field: &PrimeField, exponent: u64) -> Residue {
        self.table.get(exponent as usize).copied().unwrap_or_else(|| field.pow(self.base, exponent))
    }
}

/// A pseudo-random point with nonzero coordinates, fixed by the prime and a label.
pub struct Point {
    pub field: PrimeField,
    vars: Vec<Var>,
    coordinates: Vec<Powers>,
}

impl Point {
    /// A point for polynomials within the given degrees.
    pub fn new(field: PrimeField, label: u64, degrees: &[Power], budget: &Budget) -> Result<Self> {
        let coordinate = |degree: &Power| {
            let value = field.random(mix(label, degree.var().into()));
            Powers::new(&field, value, degree.exponent(), budget)
        };
        let coordinates = degrees.iter().map(coordinate).collect::<Result<_>>()?;
        Ok(Self { field, vars: degrees.iter().map(|degree| degree.var()).collect(), coordinates })
    }

    pub fn len(&self) -> usize {
        self.vars.len()
    }

    /// The place of `var` among the point's variables.
    #[inline]
    pub fn index(&self, var: Var) -> usize {
        // The variables are most often consecutive.
        let guess = var.wrapping_sub(self.vars[0]) as usize;
        if self.vars.get(guess) == Some(&var) {
            guess
        } else {
            self.vars.partition_point(|&v| v < var)
        }
    }

    /// The value of `var^exponent`.
    #[inline]
    pub fn power(&self, var: Var, exponent: u64) -> Residue {
        self.coordinates[self.index(var)].get(&self.field, exponent)
    }

    /// `scale` times the value of a product of powers.
    #[inline]
    pub fn scaled(&self, scale: Residue, powers: impl IntoIterator<Item = Power>) -> Residue {
        let step =
            |value, power: Power| self.field.mul(value, self.power(power.var(), power.exponent()));
        powers.into_iter().fold(scale, step)
    }

    /// The value of each term of `a`.
    pub fn term_values(&self, a: &Poly<IBig>, budget: &Budget) -> Result<Vec<Residue>> {
        pay_reduction(a, budget)?;
        let value =
            |(powers, c): (&[Power], _)| self.scaled(self.field.integer(c), powers.iter().copied());
        Ok(a.iter().map(value).collect())
    }
}

/// Pays for reducing and evaluating every term of `a`.
pub fn pay_reduction(a: &Poly<IBig>, budget: &Budget) -> Result<()> {
    let words: usize = a.coefficients().iter().map(|c| Integers.words(c)).sum();
    budget.spend(times([words + a.power_count(), 3 * STEP_COST]))
}
