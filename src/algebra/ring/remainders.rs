//! Integers from their residues by Chinese remainders, and fractions from theirs.

use std::mem::replace;

use dashu_int::ops::{Abs, RemEuclid};

use super::{IBig, Integers, Ring, integer_gcd, inverse_modulo};
use crate::budget::{Budget, product_cost, times};
use crate::error::{Error, Result};

/// Which integer stands for a residue modulo `m`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Representation {
    /// The one with `0 <= r < m`.
    Positive,
    /// The one with `-m/2 < r <= m/2`.
    Symmetric,
}

impl Representation {
    /// The representative of `a` for a positive modulus.
    pub(crate) fn reduce(self, a: &IBig, modulus: &IBig) -> IBig {
        let positive = IBig::from(a.rem_euclid(modulus));
        let wraps = self == Self::Symmetric && positive > modulus >> 1;
        if wraps { positive - modulus } else { positive }
    }
}

/// Refuses a modulus below 1.
pub(crate) fn check_modulus(modulus: &IBig) -> Result<()> {
    if *modulus < IBig::ONE {
        return Err(Error::usage(format!("a modulus is at least 1, and {modulus} is not")));
    }
    Ok(())
}

/// Garner's algorithm for Chinese remainders, prepared for a list of moduli. They may share factors.
///
/// ```
/// use ringfold::algebra::{Budget, IBig, Remainders, Representation};
///
/// let moduli = [99, 97, 95].map(IBig::from);
/// let remainders = Remainders::new(&moduli, Representation::Symmetric, &Budget::default())?;
/// let residues = [49, -21, -30].map(IBig::from);
/// assert_eq!(remainders.combine(&residues)?, IBig::from(-272_300));
/// assert_eq!(remainders.digits(&residues)?, [49, -35, -28].map(IBig::from));
/// # Ok::<(), ringfold::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Remainders {
    steps: Vec<Step>,
    modulus: IBig,
    representation: Representation,
    budget: Budget,
    /// The cost of one combination.
    cost: u64,
}

/// From an integer known modulo `place` to one known modulo `modulus` too.
#[derive(Clone, Debug)]
struct Step {
    modulus: IBig,
    /// The least common multiple of the earlier moduli.
    place: IBig,
    /// `gcd(place, modulus)`.
    shared: IBig,
    /// `modulus/shared`.
    radix: IBig,
    /// The inverse of `place/shared` modulo the radix.
    inverse: IBig,
}

impl Remainders {
    /// Prepares for residues modulo each of `moduli`.
    ///
    /// # Errors
    /// `Usage` for a modulus below 1; `Limit` past the budget.
    pub fn new(moduli: &[IBig], representation: Representation, budget: &Budget) -> Result<Self> {
        let (mut steps, mut lcm, mut cost, mut held) = (Vec::new(), IBig::ONE, 0u64, 0);
        for modulus in moduli {
            check_modulus(modulus)?;
            let (long, short) = (Integers.words(&lcm), Integers.words(modulus));
            let each = 100 + 4 * product_cost(long + short, short);
            cost = cost.saturating_add(each);
            held += (long + 4 * short) as u64;
            budget.hold(held)?;
            // Euclid takes about 40 steps for each word of the shorter number.
            budget.spend(each.saturating_add(times([40 * long.min(short), 100 + 4 * short])))?;
            let shared = integer_gcd(&lcm, modulus);
            let radix = modulus / &shared;
            let inverse = inverse_modulo(&Integers, &(&lcm / &shared % &radix), &radix)?;
            let (inverse, next) = (inverse.unwrap_or_default(), &lcm * &radix);
            let place = replace(&mut lcm, next);
            steps.push(Step { modulus: modulus.clone(), place, shared, radix, inverse });
        }
        Ok(Self { steps, modulus: lcm, representation, budget: budget.clone(), cost })
    }

    /// The least common multiple of the moduli, modulo which a combination is unique.
    pub fn modulus(&self) -> &IBig {
        &self.modulus
    }

    /// The integer that has these residues.
    ///
    /// # Errors
    /// `Undefined` if two residues contradict each other; `Usage` unless there is one for each
    /// modulus; `Limit` past the budget.
    pub fn combine(&self, residues: &[IBig]) -> Result<IBig> {
        self.garner(residues, drop)
    }

    /// The mixed-radix digits `d` of the combination, which is `d[0] + d[1]*m[0] + d[2]*m[0]*m[1]`
    /// and so on. Where moduli share factors, least common multiples replace those products.
    ///
    /// # Errors
    /// As for [`Self::combine`].
    pub fn digits(&self, residues: &[IBig]) -> Result<Vec<IBig>> {
        let mut digits = Vec::new();
        self.garner(residues, |digit| digits.push(digit))?;
        Ok(digits)
    }

    /// Refuses any number of residues but that of the moduli.
    pub(crate) fn check_count(&self, residues: usize) -> Result<()> {
        let moduli = self.steps.len();
        if residues != moduli {
            return Err(Error::usage(format!("there are {residues} residues for {moduli} moduli")));
        }
        Ok(())
    }

    fn garner(&self, residues: &[IBig], mut emit: impl FnMut(IBig)) -> Result<IBig> {
        self.check_count(residues.len())?;
        self.budget.spend(self.cost)?;
        let mut known = IBig::ZERO;
        for (at, (step, residue)) in self.steps.iter().zip(residues).enumerate() {
            let words = Integers.words(&step.modulus);
            self.budget.spend(product_cost(Integers.words(residue), words))?;
            let gap = (residue - &known) % &step.modulus;
            if !(&gap % &step.shared).is_zero() {
                return Err(self.contradiction(residues, at));
            }
            let mut digit =
                IBig::from((gap / &step.shared * &step.inverse).rem_euclid(&step.radix));
            known += &digit * &step.place;
            let lcm = self.steps.get(at + 1).map_or(&self.modulus, |next| &next.place);
            if self.representation == Representation::Symmetric && known > lcm >> 1 {
                known -= lcm;
                digit -= &step.radix;
            }
            emit(digit);
        }
        Ok(known)
    }

    /// Congruences that agree in pairs have a solution, so an earlier one contradicts number `at`.
    fn contradiction(&self, residues: &[IBig], at: usize) -> Error {
        let (r, m) = (&residues[at], &self.steps[at].modulus);
        let mut earlier = residues.iter().zip(self.steps.iter().map(|step| &step.modulus));
        let (s, n) =
            earlier.find(|(s, n)| (r - *s) % integer_gcd(m, n) != IBig::ZERO).unwrap_or((r, m));
        Error::undefined(format!(
            "no integer is both {s} modulo {n} and {r} modulo {m}: they differ modulo {}",
            integer_gcd(m, n)
        ))
    }
}

/// The fraction `n/d` in lowest terms that is `a` modulo `modulus`, with `d > 0` and both `2*n^2`
/// and `2*d^2` below the modulus. There is at most one (Wang).
///
/// ```
/// use ringfold::algebra::{IBig, rational_reconstruction};
///
/// let fraction = rational_reconstruction(&IBig::from(33), &IBig::from(101))?;
/// assert_eq!(fraction, Some((IBig::from(-2), IBig::from(3))));
/// # Ok::<(), ringfold::Error>(())
/// ```
///
/// # Errors
/// `Usage` for a modulus below 1; `Limit` for one too long for the default budget.
pub fn rational_reconstruction(a: &IBig, modulus: &IBig) -> Result<Option<(IBig, IBig)>> {
    check_modulus(modulus)?;
    let words = Integers.words(modulus);
    Budget::default().spend(times([20 * words, 100 + 4 * words]))?;
    let half: IBig = (modulus - IBig::ONE) >> 1;
    let bound = IBig::from(half.into_parts().1.nth_root(2));
    // Each pair (r, t) has r = t*a modulo the modulus.
    let mut row = (modulus.clone(), IBig::ZERO);
    let mut next = (Representation::Positive.reduce(a, modulus), IBig::ONE);
    while next.0 > bound {
        let quotient = &row.0 / &next.0;
        let after = (&row.0 - &quotient * &next.0, &row.1 - &quotient * &next.1);
        row = replace(&mut next, after);
    }
    let (n, d) = (next.0 * next.1.sign(), next.1.abs());
    Ok((d <= bound && integer_gcd(&n, &d).is_one()).then_some((n, d)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;
    use crate::testing::{below, check, integer, pick};

    #[test]
    fn residues_and_digits_give_the_integer_back() {
        check(300, |g| {
            let (n, bits) = (integer(g, 240), pick(g, &[3, 80]));
            let moduli: Vec<IBig> = (0..below(g, 5)).map(|_| integer(g, bits).abs() + 1).collect();
            let representation = pick(g, &[Representation::Positive, Representation::Symmetric]);
            let remainders = Remainders::new(&moduli, representation, &Budget::default())?;
            let residues: Vec<IBig> = moduli.iter().map(|m| &n % m - m).collect();
            let expected = representation.reduce(&n, remainders.modulus());
            assert_eq!(remainders.combine(&residues)?, expected);
            let digits = remainders.digits(&residues)?;
            let places = remainders.steps.iter().map(|step| &step.place);
            assert_eq!(digits.iter().zip(places).map(|(d, m)| d * m).sum::<IBig>(), expected);
            Ok(())
        });
    }

    #[test]
    fn faults_are_named() -> Result<()> {
        let new = |moduli: [i32; 3]| {
            Remainders::new(&moduli.map(IBig::from), Representation::Positive, &Budget::default())
        };
        let error = new([5, 4, 6])?.combine(&[0, 1, 2].map(IBig::from)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Undefined);
        assert!(error.message().contains("1 modulo 4 and 2 modulo 6"), "{error}");
        assert_eq!(new([5, 4, 6])?.combine(&[]).unwrap_err().kind(), ErrorKind::Usage);
        assert_eq!(new([5, 0, 6]).unwrap_err().kind(), ErrorKind::Usage);
        Ok(())
    }

    #[test]
    fn reconstruction_agrees_with_a_search() -> Result<()> {
        for (m, a) in (1..80i32).flat_map(|m| (0..m).map(move |a| (m, a))) {
            let small = || (-7..8).filter(|n| 2 * n * n < m);
            let mut pairs = small().filter(|&d| d > 0).flat_map(|d| small().map(move |n| (n, d)));
            let coprime = |n: i32, d: i32| integer_gcd(&n.into(), &d.into()).is_one();
            let found = pairs.find(|&(n, d)| (n - a * d) % m == 0 && coprime(n, d));
            let expected = found.map(|(n, d)| (n.into(), d.into()));
            assert_eq!(rational_reconstruction(&a.into(), &m.into())?, expected, "{a} mod {m}");
        }
        Ok(())
    }
}
