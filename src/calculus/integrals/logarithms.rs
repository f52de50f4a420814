//! The integral of a proper fraction over an irreducible polynomial.
//!
//! Shifts and powers of the variable simplify the denominator while they can. Roots that then lie on
//! circles, or are those of a biquadratic, give real logarithms and arctangents of polynomials. So do
//! residues that are quadratic. All else is a sum over the roots. None of these jumps between poles.

use std::collections::BTreeMap;

use dashu_int::ops::Gcd;

use super::hermite::{Line, P};
use super::parts::{Argument, Inner, Part};
use super::product::Product;
use super::writer::Writer;
use crate::algebra::poly::Poly;
use crate::algebra::ring::{EuclideanDomain, IntegralDomain, Ring, extended_euclid};
use crate::error::Result;

/// What the search for quadratic residues may cost. Without it, the answer is a sum over roots.
const RESIDUE_SHARE: u64 = 300_000_000;

pub struct Logarithms<'a, 'w> {
    pub line: &'a Line,
    pub writer: &'a mut Writer<'w>,
    /// Each with its coefficient.
    pub parts: Vec<(Product, Part)>,
}

impl Logarithms<'_, '_> {
    /// The greatest `g` for which `p` is a polynomial in the `g`-th power of the variable.
    fn stride(&self, p: &P) -> u64 {
        self.line.terms(p).fold(self.line.degree(p), |g, (k, _)| g.gcd(k))
    }

    pub fn push(&mut self, coefficient: Product, part: Part) {
        self.parts.extend((!coefficient.is_zero()).then_some((coefficient, part)));
    }

    /// Adds the integral of `a(u)/p(u)` by `u`, for a monic `p`.
    pub fn integrate(&mut self, mut a: P, p: &P, u: &Inner) -> Result<()> {
        let (line, ring) = (self.line, &self.line.ring);
        let (n, g) = (line.degree(p), self.stride(p));
        if g > 1 {
            // A term u^j*du is one in v = u^d, for any d that divides j + 1.
            let mut classes = BTreeMap::<u64, Vec<_>>::new();
            for (j, c) in line.terms(&a) {
                classes.entry(g.gcd(j + 1)).or_default().push((j + 1, c.clone()));
            }
            a = Poly::zero();
            for (d, terms) in classes {
                let part = line.polynomial(terms.into_iter().map(|(k, c)| (k / d - 1, c)));
                let deflated = line.polynomial(line.terms(p).map(|(k, c)| (k / d, c.clone())));
                match d {
                    1 => a = part,
                    _ => self.integrate(line.over(&part, d)?, &deflated, &u.pow(d))?,
                }
            }
        } else {
            let (c, rest) = ring.div_rem(&a, &line.derivative(p)?)?;
            if n == 2 || rest.is_empty() {
                self.logarithm(&c, p, u)?;
                a = rest;
            }
            let field = &ring.base;
            let by = field.quotient(&line.coefficient(p, n - 1), &field.integer(n.into()))?;
            let shifted = |poly| ring.shift(poly, line.var, &field.neg(by.clone()));
            if !a.is_empty()
                && let centred = shifted(p)?
                && self.stride(&centred) > 1
            {
                let base = ring.add(&ring.pow(&u.base, u.exponent)?, &ring.constant(by.clone()))?;
                return self.integrate(shifted(&a)?, &centred, &Inner::of(base));
            }
        }
        if a.is_empty()
            || self.cyclotomic(&a, p, g, u)?
            || n == 2 * g && self.trinomial(&a, p, g, u)?
            || n % 2 == 0 && self.quadratic_residues(&a, p, u)?
        {
            return Ok(());
        }
        self.push(
            Product::integer(1),
            Part::RootSum { numerator: a, factor: p.clone(), inner: u.clone() },
        );
        Ok(())
    }

    /// `p(u)`, which is expanded unless `u` is a power of a sum.
    fn composed(&mut self, p: &P, u: &Inner, scale: &Product) -> Result<Argument> {
        let (line, ring) = (self.line, &self.line.ring);
        if u.base.len() == 1 || u.exponent == 1 {
            let value = ring.substitute(p, line.var, &ring.pow(&u.base, u.exponent)?)?;
            return Ok(vec![(Inner::of(value), scale.clone())]);
        }
        line.terms(p).map(|(k, c)| Ok((u.pow(k), self.writer.product(c)?.mul(scale)?))).collect()
    }

    /// Adds `c*log(p(u))`, for a constant `c`.
    fn logarithm(&mut self, c: &P, p: &P, u: &Inner) -> Result<()> {
        let coefficient = self.writer.product(&self.line.coefficient(c, 0))?;
        let argument = self.composed(p, u, &Product::integer(1))?;
        self.push(coefficient, Part::Log(argument));
        Ok(())
    }

    /// Lazard, Rioboo and Trager's form, if the residues less their mean are `t` and `-t`: the roots
    /// with the first are those of a polynomial `U + t*V`, whose parts are a row of Euclid's algorithm.
    fn quadratic_residues(&mut self, a: &P, p: &P, u: &Inner) -> Result<bool> {
        let (line, ring) = (self.line, &self.line.ring);
        let slope = line.derivative(p)?;
        let (mean, rest) = ring.div_rem(a, &slope)?;
        let residues = ring.budget.attempt(RESIDUE_SHARE, || {
            let residue = line.rem(&ring.mul(&rest, &line.inverse(&slope, p)?)?, p)?;
            Ok((line.rem(&ring.mul(&residue, &residue)?, p)?, residue))
        })?;
        let Some((square, residue)) = residues.filter(|(square, _)| square.as_constant().is_some())
        else {
            return Ok(false);
        };
        let (mut row, mut next) = ([p.clone(), Poly::zero()], [residue, ring.neg(ring.one())]);
        while 2 * line.degree(&next[0]) > line.degree(p) {
            let (quotient, remainder) = ring.div_rem(&row[0], &next[0])?;
            let v = ring.sub(&row[1], &ring.mul(&quotient, &next[1])?)?;
            row = std::mem::replace(&mut next, [remainder, v]);
        }
        self.logarithm(&mean, p, u)?;
        let radicand = self.writer.product(&line.coefficient(&square, 0))?;
        let radicand = self.writer.oriented(&radicand)?;
        let (is_imaginary, t) =
            (radicand.is_negative(), self.writer.root(&radicand.magnitude(), 2)?);
        if is_imaginary {
            return self.arctangents(next, &ring.neg(square), &t, u).map(|()| true);
        }
        for t in [t.clone(), t.negated()] {
            let mut argument = self.composed(&next[0], u, &Product::integer(1))?;
            argument.extend(self.composed(&next[1], u, &t)?);
            self.push(t, Part::Log(argument));
        }
        Ok(true)
    }

    /// Rioboo's conversion of `i*t*log((a + i*t*b)/(a - i*t*b))` to arctangents of polynomials.
    fn arctangents(
        &mut self,
        [mut a, mut b]: [P; 2],
        square: &P,
        t: &Product,
        u: &Inner,
    ) -> Result<()> {
        let (line, ring) = (self.line, &self.line.ring);
        loop {
            if line.degree(&a) < line.degree(&b) {
                (a, b) = (ring.neg(ring.mul(&b, square)?), a);
            }
            let (mut argument, remainder) = ring.div_rem(&a, &b)?;
            if !remainder.is_empty() {
                // With b*d - a*c = g, the argument is (a*d + t^2*b*c)/g, and (d, c) is left.
                let bezout = extended_euclid(ring, &b, &ring.neg(a.clone()))?;
                let second = ring.mul(&ring.mul(&b, &bezout.t)?, square)?;
                argument =
                    ring.div_rem(&ring.add(&ring.mul(&a, &bezout.s)?, &second)?, &bezout.gcd)?.0;
                (a, b) = (bezout.s, bezout.t);
            }
            if !argument.is_constant() {
                let argument = self.composed(&argument, u, &t.pow(-1)?)?;
                self.push(t.scaled(2, 1)?, Part::Atan(argument));
            }
            if remainder.is_empty() || a.is_empty() || b.is_empty() {
                return Ok(());
            }
        }
    }
}
