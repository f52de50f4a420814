//! Denominators whose roots are radicals: binomials, their cyclotomic factors, and trinomials.
//!
//! The formulas use only that a radical is some root of its radicand, so they hold for complex
//! parameters too. Signs choose among them, to keep the answer real.

use dashu_int::ops::Gcd;

use super::hermite::P;
use super::logarithms::Logarithms;
use super::parts::{Inner, Part};
use super::product::{Base, Product};
use crate::algebra::poly::{Poly, Power, Terms};
use crate::algebra::ring::{IBig, IntegralDomain, Ring};
use crate::budget::{as_count, times};
use crate::error::Result;
use crate::normal::{Form, as_number};

/// The cost of the terms for one root, for each term of its residue.
const ROOT_COST: usize = 20_000;

/// The points `u` with `u^stride = radicand*w`, for each primitive root of unity `w` of an `order`.
struct Circle {
    radicand: Product,
    stride: i64,
    order: i64,
}

fn totatives(m: i64) -> impl Iterator<Item = i64> {
    (1..=m).filter(move |j| j.unsigned_abs().gcd(m.unsigned_abs()) == 1)
}

impl Logarithms<'_, '_> {
    /// Adds the integral if `p` is a cyclotomic polynomial in a multiple of `u^g`, as a binomial is.
    pub fn cyclotomic(&mut self, a: &P, p: &P, g: u64, u: &Inner) -> Result<bool> {
        let (line, ring) = (self.line, &self.line.ring);
        let radicand = line.coefficient(p, line.degree(p) - g);
        let Some(order) = self.order(p, g, &radicand)? else { return Ok(false) };
        let residue = line.rem(&ring.mul(a, &line.inverse(&line.derivative(p)?, p)?)?, p)?;
        let residue = line.terms(&residue).map(|(k, c)| Ok((k as i64, self.writer.product(c)?)));
        let residue = residue.collect::<Result<Vec<_>>>()?;
        let circle = Circle { radicand: self.writer.product(&radicand)?, stride: g as i64, order };
        self.circle(&circle, &residue, u).map(|()| true)
    }

    /// The `m` for which `p` is the `m`-th cyclotomic polynomial of `u^g/scale`, made monic.
    fn order(&self, p: &P, g: u64, scale: &Form) -> Result<Option<i64>> {
        let (field, degree) = (&self.line.ring.base, self.line.degree(p) / g);
        let (ring, mut terms) = (&field.polys().integers, Terms::default());
        if field.is_zero(scale) || field.pow(scale, degree)? != self.line.coefficient(p, 0) {
            return Ok(None);
        }
        for (k, c) in self.line.terms(p) {
            let c = as_number(&field.quotient(c, &field.pow(scale, degree - k / g)?)?);
            let Some(c) = c.filter(|c| c.is_integer()) else { return Ok(None) };
            terms.push(Power::nonzero(0, k / g), c.0.numerator);
        }
        let poly = terms.into_poly();
        // Euler's function is more than an eighth of any number that a degree can reach.
        for m in degree + 1..8 * degree {
            ring.budget.spend(40 * m)?;
            let binomial =
                ring.sub(&Poly::term([Power::checked(0, m)?], IBig::ONE), &ring.one())?;
            if totatives(m as i64).count() as u64 == degree
                && ring.divide(&binomial, &poly)?.is_some()
            {
                return Ok(Some(m as i64));
            }
        }
        Ok(None)
    }

    /// Adds the integral over `u^(2*g) + b*u^g + c`, if that is two real binomials or a biquadratic.
    pub fn trinomial(&mut self, a: &P, p: &P, g: u64, u: &Inner) -> Result<bool> {
        let (line, field) = (self.line, &self.line.ring.base);
        let (mean, c) = (
            field.quotient(&line.coefficient(p, g), &field.integer((-2).into()))?,
            line.coefficient(p, 0),
        );
        let radicand = self.writer.product(&field.sub(&field.mul(&mean, &mean)?, &c)?)?;
        let (radicand, c) = (self.writer.oriented(&radicand)?, self.writer.product(&c)?);
        if radicand.is_negative() && g > 2 {
            return Ok(false);
        }
        self.writer.require(&c);
        self.writer.require(&radicand);
        let middle = self.writer.product(&mean)?;
        if radicand.is_negative() {
            return self.biquadratic(a, [&middle, &c], u).map(|()| true);
        }
        let root = self.writer.root(&radicand, 2)?;
        let mut exponents: Vec<u64> = line.terms(a).map(|(j, _)| j % g).collect();
        exponents.sort_unstable();
        exponents.dedup();
        for root in [root.clone(), root.negated()] {
            // Here u^g = mean + root, and the derivative of p is 2*g*root*u^(g - 1).
            let (slope, mut residue) = (root.scaled(2 * g as i64, 1)?, Vec::new());
            for &j in &exponents {
                let high = line.coefficient(a, j + g);
                let rational = field.add(&line.coefficient(a, j), &field.mul(&high, &mean)?)?;
                let terms =
                    vec![self.writer.product(&rational)?, self.writer.product(&high)?.mul(&root)?];
                residue.push((j as i64 + 1 - g as i64, self.writer.sum(terms)?.div(&slope)?));
            }
            let radicand = self.writer.sum(vec![middle.clone(), root])?;
            self.circle(&Circle { radicand, stride: g as i64, order: 1 }, &residue, u)?;
        }
        Ok(true)
    }

    /// An even numerator over `u^4 - 2*mean*u^2 + c`, which is `(u^2 + r)^2 - (s*u)^2`.
    fn biquadratic(&mut self, a: &P, [mean, c]: [&Product; 2], u: &Inner) -> Result<()> {
        let (line, writer) = (self.line, &mut *self.writer);
        let c = writer.oriented(c)?;
        let r = writer.root(&c, 2)?;
        let mut root = |mean: Product| {
            let sum = writer.sum(vec![r.clone(), mean])?.scaled(2, 1)?;
            writer.root(&sum, 2)
        };
        let (s, width) = (root(mean.clone())?, root(mean.clone().negated())?);
        let (low, high) = (
            writer.product(&line.coefficient(a, 0))?.div(&r)?,
            writer.product(&line.coefficient(a, 2))?,
        );
        let angular = writer.sum(vec![low.clone(), high.clone()])?.div(&width.scaled(2, 1)?)?;
        let radial = writer.sum(vec![low, high.negated()])?.div(&s.scaled(4, 1)?)?;
        for negate in [false, true] {
            let (s, slope) = (s.clone().negated_if(negate), width.pow(-1)?.scaled(2, 1)?);
            self.push(
                angular.clone(),
                Part::Atan(vec![(u.pow(1), slope), (u.pow(0), s.div(&width)?)]),
            );
            let argument =
                vec![(u.pow(2), Product::integer(1)), (u.pow(1), s), (u.pow(0), r.clone())];
            self.push(radial.clone().negated_if(negate), Part::Log(argument));
        }
        Ok(())
    }

    /// Adds the terms for the roots on a circle, at each of which the residue is a sum of `c*u^k`.
    fn circle(&mut self, circle: &Circle, residue: &[(i64, Product)], u: &Inner) -> Result<()> {
        let Circle { stride, order, .. } = *circle;
        let count = [as_count(stride), as_count(order), residue.len() + 1, ROOT_COST];
        self.line.ring.budget.spend(times(count))?;
        let radicand = self.writer.oriented(&circle.radicand)?;
        // Angles are multiples of pi/half. Each in the upper half plane stands for its conjugate too.
        let (half, offset) = (stride * order, if radicand.is_negative() { order } else { 0 });
        let turns = totatives(order).flat_map(|j| (0..stride).map(move |l| j + l * order));
        let mut angles: Vec<i64> =
            turns.map(|j| (2 * j + offset) % (2 * half)).filter(|&angle| angle <= half).collect();
        angles.sort_unstable();
        let radius = self.writer.root(&radicand.magnitude(), stride)?;
        let sized = |(k, c): &(i64, Product)| Ok((*k, self.writer.power(&radius, *k)?.mul(c)?));
        let residue = residue.iter().map(sized).collect::<Result<Vec<_>>>()?;
        let (one, mut real) = (Product::integer(1), Vec::new());
        for angle in angles {
            // The real and imaginary parts of the residue. The second is a quarter turn behind.
            let mut part = |residue: &[(i64, Product)], behind: i64| {
                let term =
                    |(k, c): &(i64, Product)| self.cosine(2 * k * angle - behind, 2 * half)?.mul(c);
                let terms = residue.iter().map(term).collect::<Result<_>>()?;
                self.writer.sum(terms)
            };
            let (re, im) = (part(&residue, 0)?, part(&residue, half)?);
            let (x, y) =
                (part(&[(1, radius.clone())], 0)?.negated(), part(&[(1, radius.clone())], half)?);
            if y.is_zero() {
                real.push((re, x));
                continue;
            }
            self.push(
                im.scaled(-2, 1)?,
                Part::Atan(vec![(u.pow(1), y.pow(-1)?), (u.pow(0), x.div(&y)?)]),
            );
            let argument = vec![
                (u.pow(2), one.clone()),
                (u.pow(1), x.scaled(2, 1)?),
                (u.pow(0), radius.pow(2)?),
            ];
            self.push(re, Part::Log(argument));
        }
        if let [(c, _), (d, _)] = &real[..]
            && *c == d.clone().negated()
            && !self.writer.needs_signs
        {
            self.push(c.scaled(-2, 1)?, Part::Atanh(vec![(u.pow(1), radius.pow(-1)?)]));
            return Ok(());
        }
        real.into_iter().for_each(|(c, x)| {
            self.push(c, Part::Log(vec![(u.pow(1), one.clone()), (u.pow(0), x)]))
        });
        Ok(())
    }

    /// The cosine of `angle*pi/half`.
    fn cosine(&mut self, angle: i64, half: i64) -> Result<Product> {
        let angle = angle.rem_euclid(2 * half);
        let angle = angle.min(2 * half - angle);
        let (negate, angle) = (2 * angle > half, angle.min(half - angle));
        let squares = [(0, 1, 4), (1, 6, 3), (1, 4, 2), (1, 3, 1), (1, 2, 0)];
        let value = match squares.into_iter().find(|(p, q, _)| angle * q == half * p) {
            Some((.., 0)) => Product::integer(0),
            Some((.., square)) => self.writer.root(&Product::integer(square), 2)?.scaled(1, 2)?,
            None => {
                let angle = self.writer.term(&self.writer.pi().scaled(angle, half)?)?;
                Product::of(Base::Constant(self.writer.call("cos", &[angle])))
            }
        };
        Ok(value.negated_if(negate))
    }
}
