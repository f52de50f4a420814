//! Principal roots and powers.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::arithmetic::Balls;
use super::complex::Ball;
use super::float::Float;
use super::magnitude::Magnitude;
use super::real::Real;
use crate::algebra::ring::IBig;
use crate::error::Result;

/// Above this precision a root is refined by Newton's method. It exceeds twice the guard bits.
const NEWTON_PRECISION: u32 = 400;

impl Balls {
    pub fn sqrt(&self, z: &Ball) -> Result<Ball> {
        self.pay(4)?;
        let r = &self.reals;
        if z.is_real() {
            return Ok(Ball::new(r.sqrt(&z.re), r.sqrt(&z.re.neg())));
        }
        if z.contains_zero() {
            let bound = if z.is_finite() { z.upper().sqrt() } else { Magnitude::HUGE };
            return Ok(Ball::ZERO.widened(bound, false));
        }
        // The larger part is found first, so nothing cancels.
        let larger = |re: &Real| Ok(r.sqrt(&r.add(&self.abs(z)?.re, re).scaled(-1)));
        if !z.re.mid.is_negative() {
            let re = larger(&z.re)?;
            return Ok(Ball::new(re.clone(), r.div(&z.im, &re).scaled(-1)));
        }
        let im = larger(&z.re.neg())?;
        let re = r.div(&z.im.abs(), &im).scaled(-1);
        Ok(match z.im.sign() {
            Some(Less) => Ball::new(re, im.neg()),
            Some(_) => Ball::new(re, im),
            None => Ball::new(re, Real::within(im.upper())),
        })
    }

    pub fn root(&self, z: &Ball, n: u64) -> Result<Ball> {
        match n {
            0 => return Ok(Ball::indeterminate()),
            1 => return Ok(z.clone()),
            2 => return self.sqrt(z),
            _ => {}
        }
        let root = match self.refined_root(z, n)? {
            Some(root) => root,
            None => self.by_logarithm(z, &self.ratio(&IBig::ONE, &n.into())?)?,
        };
        if z.is_integer() && root.is_real() && root.upper().exponent() < self.precision().into() {
            let whole = self.integer(&root.nearest_integer().unwrap_or_default())?;
            if whole.overlaps(&root) && self.sub(&self.powi(&whole, &n.into())?, z)?.is_exact_zero()
            {
                return Ok(whole);
            }
        }
        Ok(root)
    }

    /// One step of Newton's method from a root at half the precision, if that is sharp enough.
    fn refined_root(&self, z: &Ball, n: u64) -> Result<Option<Ball>> {
        if self.precision() <= NEWTON_PRECISION {
            return Ok(None);
        }
        let guard = n.ilog2() + 16;
        let half = Balls::new(self.precision() / 2 + guard, &self.budget);
        let rough = half.root(&half.round(z), n)?;
        // So near, the true root over `w` is the principal root of `1 + u`, and `|u| < 1/2`.
        if rough.radius().scaled(guard.into()) >= rough.lower() {
            return Ok(None);
        }
        let (w, n) = (rough.midpoint(), IBig::from(n));
        let u = self.sub(&self.div(z, &self.powi(&w, &n)?)?, &Ball::ONE)?;
        let step = self.div(&u, &self.integer(&n)?)?.widened(u.upper() * u.upper(), u.is_real());
        self.add(&w, &self.mul(&w, &step)?).map(Some)
    }

    /// `z^(p/q)`, for a positive `q`.
    pub fn pow_ratio(&self, z: &Ball, p: &IBig, q: &IBig) -> Result<Ball> {
        match u64::try_from(q) {
            Ok(q) => self.powi(&self.root(z, q)?, p),
            Err(_) => self.by_logarithm(z, &self.ratio(p, q)?),
        }
    }

    /// `0^0` is 1, and `0^w` is 0 where the real part of `w` is positive.
    pub fn pow(&self, z: &Ball, w: &Ball) -> Result<Ball> {
        if w.upper().exponent() < self.precision().into() {
            if let Some(n) = w.as_integer() {
                return self.powi(z, &n);
            }
            if let Some(n) = w.scaled(1).as_integer() {
                return self.powi(&self.sqrt(z)?, &n);
            }
        }
        self.by_logarithm(z, w)
    }

    fn by_logarithm(&self, z: &Ball, w: &Ball) -> Result<Ball> {
        if !z.contains_zero() {
            return self.exp(&self.mul(w, &self.log(z)?)?);
        }
        Ok(match (w.sign(), z.sign()) {
            (Some(Greater), Some(Equal)) if z.is_real() => Ball::ZERO,
            (Some(Greater), _) if z.is_finite() => {
                // |z^w| <= |z|^re(w) * exp(pi*|im(w)|), which grows with |z|.
                let size = Ball::real(Real::exact(Float::from_magnitude(z.upper())));
                let turn = Ball::real(w.im.abs().scaled(2));
                let bound = self.exp(&self.add(&self.mul(&w.re(), &self.log(&size)?)?, &turn)?)?;
                Ball::ZERO.widened(bound.upper(), false)
            }
            _ => Ball::indeterminate(),
        })
    }
}
