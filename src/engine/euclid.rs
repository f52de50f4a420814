//! Gcds, division with remainder, and what the extended Euclidean algorithm gives.

use super::operands::Operands;
use super::{Engine, operands};
use crate::algebra::poly::{Narrow, Poly};
use crate::algebra::ring::{self, Bezout, EuclideanDomain, IBig, IntegralDomain, Ring, Ufd};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::Form;
use crate::normal::canonical::{Fraction, Polynomial};
use crate::normal::polys::{Scalars, no_unique_factors};

/// An operation that every Euclidean domain has.
#[derive(Clone, Copy)]
enum Euclidean {
    Bezout,
    Divide,
    Diophantine,
    Inverse,
}

pub fn gcd<'a>(
    engine: &Engine,
    polynomials: impl IntoIterator<Item = &'a Expr>,
) -> Result<Polynomial> {
    let job = operands::operands(engine, polynomials)?;
    job.require_polynomials(None)?;
    job.normal(job.gcd_of(job.forms.iter().map(|form| &form.numerator))?)
}

pub fn lcm<'a>(
    engine: &Engine,
    polynomials: impl IntoIterator<Item = &'a Expr>,
) -> Result<Polynomial> {
    let job = operands::operands(engine, polynomials)?;
    job.require_polynomials(None)?;
    let polys = job.field.polys();
    let mut lcm = polys.one();
    for poly in job.forms.iter().map(|form| &form.numerator) {
        lcm = match polys.scalars {
            Scalars::Composite(_) if !poly.is_empty() => {
                let (ring, gcd) = (job.field.polynomials(), job.gcd_of([&lcm, poly].into_iter())?);
                let rest = ring.div_rem(&job.over_scalars(poly)?, &job.over_scalars(&gcd)?)?.0;
                polys.mul(&lcm, &job.field.join(&rest)?.numerator)?
            }
            Scalars::Composite(_) => Poly::zero(),
            _ if job.field.is_formal() || poly.is_empty() => polys.lcm(&lcm, poly)?,
            _ => {
                let rest = job.field.exact_quotient(poly, &job.field.gcd_of(&[&lcm, poly])?)?;
                job.field
                    .mul(
                        &job.field.fractions().whole(lcm),
                        &job.field.fractions().whole(rest.numerator),
                    )?
                    .numerator
            }
        };
    }
    job.normal(lcm)
}

pub fn xgcd(engine: &Engine, a: &Expr, b: &Expr) -> Result<[Fraction; 3]> {
    operands::operands(engine, [a, b])?.euclidean(Euclidean::Bezout)
}

pub fn divide(engine: &Engine, a: &Expr, b: &Expr) -> Result<[Fraction; 2]> {
    operands::operands(engine, [a, b])?.euclidean(Euclidean::Divide)
}

pub fn pseudo_divide(engine: &Engine, a: &Expr, b: &Expr) -> Result<[Fraction; 2]> {
    let job = operands::operands(engine, [a, b])?;
    let var = job.main()?;
    job.require_polynomials(Some(var))?;
    if let Some(Narrow { ring, polys, .. }) = job.narrow_division(var)? {
        let steps = (polys[0].top.len() + 1).saturating_sub(polys[1].top.len());
        let scaled = ring.mul(&polys[0], &ring.pow(&ring.unit(&polys[1]), steps as u64)?)?;
        let (quotient, remainder) = ring.div_rem(&scaled, &polys[1])?;
        return Ok([
            job.answer(&job.widen(&quotient, var)?)?,
            job.answer(&job.widen(&remainder, var)?)?,
        ]);
    }
    let polys = job.univariates(var)?;
    job.require_degrees(var)?;
    let (quotient, remainder) = job.field.polynomials().pseudo_divide(&polys[0], &polys[1], var)?;
    Ok([job.answer(&job.field.join(&quotient)?)?, job.answer(&job.field.join(&remainder)?)?])
}

pub fn diophantine(engine: &Engine, a: &Expr, b: &Expr, c: &Expr) -> Result<[Fraction; 2]> {
    operands::operands(engine, [a, b, c])?.euclidean(Euclidean::Diophantine)
}

pub fn inverse(engine: &Engine, a: &Expr, modulus: &Expr) -> Result<Fraction> {
    operands::operands(engine, [a, modulus])?.euclidean(Euclidean::Inverse).map(|[inverse]| inverse)
}

impl Operands<'_> {
    fn over_scalars(&self, poly: &Poly<IBig>) -> Result<Poly<Form>> {
        self.field.split(&self.field.fractions().whole(poly.clone()), |_| true)
    }

    fn gcd_of<'p>(
        &self,
        mut arguments: impl Iterator<Item = &'p Poly<IBig>>,
    ) -> Result<Poly<IBig>> {
        let Scalars::Composite(modular) = &self.field.polys().scalars else {
            return self.field.gcd_of(&arguments.collect::<Vec<_>>());
        };
        // In one variable, Euclid's algorithm is right for as long as it meets only units.
        if self.generators().len() > 1 {
            return Err(no_unique_factors(modular));
        }
        let ring = self.field.polynomials();
        let gcd = arguments.try_fold(Poly::zero(), |gcd, poly| {
            ring::euclid(&ring, &gcd, &self.over_scalars(poly)?)
        })?;
        Ok(self.field.join(&gcd)?.numerator)
    }

    fn euclidean<const N: usize>(&self, op: Euclidean) -> Result<[Fraction; N]> {
        let field = &self.field;
        let mut answers = if self.generators().is_empty() && !self.over_field() {
            let integers: Vec<_> = self.forms.iter().map(|form| form.numerator.clone()).collect();
            self.run(op, field.polys(), &integers, |n| Ok(field.fractions().whole(n.clone())))?
        } else {
            self.of_polynomials(op)?
        };
        if matches!(op, Euclidean::Bezout) && !self.over_field() {
            answers = self.whole_bezout(&answers)?.unwrap_or(answers);
        }
        let answers = answers.iter().map(|form| self.answer(form)).collect::<Result<Vec<_>>>()?;
        Ok(std::array::from_fn(|index| answers[index].clone()))
    }

    /// The answers in the main variable, from the narrowest ring that holds the arguments.
    fn of_polynomials(&self, op: Euclidean) -> Result<Vec<Form>> {
        let (field, var) = (&self.field, self.main()?);
        self.require_polynomials(Some(var))?;
        let require_modulus = |is_unit: bool| match op {
            Euclidean::Inverse if is_unit => Err(Error::undefined(format!(
                "the modulus `{}` is a unit here; only an integer over Z has an inverse modulo an integer",
                self.excerpt(1)
            ))),
            _ => Ok(()),
        };
        let narrow = match op {
            Euclidean::Divide => self.narrow_division(var)?,
            _ => self.narrow(var)?,
        };
        if let Some(Narrow { ring, polys, .. }) = narrow {
            require_modulus(polys[1].top.len() == 1)?;
            return self.run(op, &ring, &polys, |poly| self.widen(poly, var));
        }
        let (a, b) = (&self.forms[0], &self.forms[1]);
        if matches!(op, Euclidean::Divide)
            && field.is_formal()
            && !matches!(field.polys().scalars, Scalars::Composite(_))
            && let Some(quotient) = field.polys().trial_divide(&a.numerator, &b.numerator)?
        {
            let quotient = field.polys().mul(&quotient, &b.denominator)?;
            return Ok(vec![
                field.fractions().reduce(quotient, a.denominator.clone())?,
                field.zero(),
            ]);
        }
        let polys = self.univariates(var)?;
        require_modulus(polys[1].as_constant().is_some())?;
        self.run(op, &field.polynomials(), &polys, |poly| field.join(poly))
    }

    /// `[g, s, t]` scaled so that `g` is the gcd over the ring, if that makes all three whole.
    fn whole_bezout(&self, monic: &[Form]) -> Result<Option<Vec<Form>>> {
        let fractions = &self.field;
        let gcd = self.gcd_of(self.forms.iter().map(|form| &form.numerator))?;
        let Some(scale) =
            fractions.divide(&self.field.normal_associate(&gcd, false)?, &monic[0])?
        else {
            return Ok(None);
        };
        let scaled =
            monic.iter().map(|form| fractions.mul(form, &scale)).collect::<Result<Vec<_>>>()?;
        Ok(scaled.iter().all(|form| self.is_whole(form)).then_some(scaled))
    }

    fn run<R: EuclideanDomain>(
        &self,
        op: Euclidean,
        ring: &R,
        args: &[R::Elem],
        form: impl Fn(&R::Elem) -> Result<Form>,
    ) -> Result<Vec<Form>> {
        let (a, b) = (&args[0], &args[1]);
        let gcd = || self.field.excerpt(&form(&ring::euclid(ring, a, b)?)?);
        let answers = match op {
            Euclidean::Bezout => {
                let Bezout { gcd, s, t } = ring::extended_euclid(ring, a, b)?;
                vec![gcd, s, t]
            }
            Euclidean::Divide => <[_; 2]>::from(ring.div_rem(a, b)?).into(),
            Euclidean::Diophantine => match ring::diophantine(ring, a, b, &args[2])? {
                Some(solution) => solution.into(),
                None => {
                    return Err(Error::undefined(format!(
                        "there is no solution: the gcd `{}` does not divide `{}`",
                        gcd()?,
                        self.excerpt(2)
                    )));
                }
            },
            Euclidean::Inverse if ring.is_zero(b) => {
                return Err(Error::undefined("the modulus is zero"));
            }
            Euclidean::Inverse => match ring::inverse_modulo(ring, a, b)? {
                Some(inverse) => vec![inverse],
                None => {
                    return Err(Error::undefined(format!(
                        "`{}` has no inverse: it shares the factor `{}` with the modulus",
                        self.excerpt(0),
                        gcd()?
                    )));
                }
            },
        };
        answers.iter().map(form).collect()
    }
}
