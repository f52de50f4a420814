//! Polynomials whose exponents lie on a line or in a plane of one total degree, in fewer variables.
//!
//! The map of exponents is one to one on the lattice that they span, so it keeps factors irreducible.
//! Fixing a variable instead would turn `x^n - y^n` into a binomial with very many modular factors.

use crate::algebra::poly::{Coefficients, Of, PolyRing, Power, Terms, Var, monomial};
use crate::error::Result;

pub enum Flattening {
    /// The polynomial is a form in two coprime monomials that are no powers of others together. The
    /// first variable of `up` stands for their quotient.
    Line { up: Vec<Power>, down: Vec<Power> },
    /// The polynomial is homogeneous, and this variable is 1.
    Homogeneous(Var),
}

impl Flattening {
    /// The flattening of a polynomial in several variables, none of which divides it.
    pub fn of<C>(f: &Terms<C>, degrees: &[Power]) -> Option<Self> {
        let (first, last) = (f.monomial(0), f.monomial(f.len() - 1));
        let steps =
            first.iter().chain(last).map(|power| power.exponent()).fold(0, num_integer::gcd);
        let [up, down] = [first, last].map(|end| {
            Vec::from_iter(end.iter().map(|p| Power::new(p.var(), p.exponent() / steps)))
        });
        let is_on_line = |powers: &[Power]| {
            let k = monomial::exponent(powers, up[0].var()) / up[0].exponent();
            k <= steps && between([&up, &down], [k, steps - k]) == powers
        };
        if monomial::gcd(first, last).is_empty() && f.monomials().all(is_on_line) {
            return Some(Self::Line { up, down });
        }
        let highest = degrees.iter().max_by_key(|degree| degree.exponent())?;
        let total = monomial::degree(first);
        let is_homogeneous = f.monomials().all(|powers| monomial::degree(powers) == total);
        is_homogeneous.then_some(Self::Homogeneous(highest.var()))
    }

    pub fn apply<R: Coefficients>(&self, ring: &PolyRing<R>, f: &Of<R>) -> Result<Of<R>> {
        mapped(ring, f, |powers| match self {
            Self::Line { up, .. } => {
                let k = monomial::exponent(powers, up[0].var()) / up[0].exponent();
                Vec::from_iter(Power::nonzero(up[0].var(), k))
            }
            Self::Homogeneous(var) => powers.iter().copied().filter(|p| p.var() != *var).collect(),
        })
    }

    /// The factor of the polynomial that a factor of its image comes from.
    pub fn undo<R: Coefficients>(&self, ring: &PolyRing<R>, g: &Of<R>) -> Result<Of<R>> {
        let total = g.total_degree();
        mapped(ring, g, |powers| {
            let own = monomial::degree(powers);
            match self {
                Self::Line { up, down } => between([up, down], [own, total - own]),
                Self::Homogeneous(var) => {
                    let missing = Power::nonzero(*var, total - own);
                    monomial::product(powers, missing.as_slice()).collect()
                }
            }
        })
    }
}

/// `up^i*down^j`, whose exponents are no higher than those at the ends of the line.
fn between([up, down]: [&[Power]; 2], [i, j]: [u64; 2]) -> Vec<Power> {
    monomial::zip(up, down).filter_map(|(var, a, b)| Power::nonzero(var, a * i + b * j)).collect()
}

fn mapped<R: Coefficients>(
    ring: &PolyRing<R>,
    f: &Of<R>,
    map: impl Fn(&[Power]) -> Vec<Power>,
) -> Result<Of<R>> {
    let mut terms = Terms::with_capacity(f.len(), f.power_count());
    f.iter().for_each(|(powers, c)| terms.push(map(powers), c.clone()));
    ring.collect(terms)
}
