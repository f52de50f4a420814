//! The ranges of real and imaginary parts. Each monomial is an unknown of a linear system, bounded
//! by interval arithmetic on its generators.

use num_traits::{One, Signed, Zero};

use super::generators::{Branch, Generator, Head, PI};
use super::interval::{Interval, Real, Signs, arc};
use super::linear::{Inequalities, Linear};
use super::state::{Atom, Fact, Part, Tower};
use super::value::{Exponent, Monomial, Q, Value, q, widened};
use crate::FxIndexSet;
use crate::algebra::poly::Var;
use crate::budget::times;
use crate::error::{Error, Result};
use crate::functions::Function;
use crate::normal::polys::IMAGINARY;

/// A product of polynomials of a greater degree than this is not expanded for its sign.
const MOST_EXPANDED: i64 = 4;

/// The cost of one term of a linear form, and of the bounds of one atom.
const TERM_COST: usize = 2000;

/// Whether the angle of an atom picks a real part, or an imaginary part negated.
fn is_on_axis(angle: &Linear) -> bool {
    angle.is_zero() || *angle == Linear::pis(q(1, 2))
}

pub fn contradiction() -> Error {
    Error::undefined("the assumptions contradict each other, or leave the input no value")
}

impl Tower<'_> {
    /// From now on a fact that is assumed holds.
    pub(super) fn impose(&mut self, fact: &Fact) -> Result<()> {
        let signs = if fact.value.scale.is_negative() { -fact.signs } else { fact.signs };
        let form = self.confine(fact)?;
        let pass = &mut self.pass;
        (pass.cache, pass.bases, pass.logs, pass.conjugates) = Default::default();
        if !self.range(&form)?.signs().meets(fact.signs)
            || self.is_constant(&fact.value)
                && !self.signs(&fact.value, fact.part)?.meets(fact.signs)
        {
            return Err(contradiction());
        }
        let given = self.pass.given.entry((fact.value.unscaled(), fact.part)).or_insert(Signs::ANY);
        *given = *given & signs;
        Ok(())
    }

    /// From now on a fact that was derived holds, and in later passes from their start.
    pub(super) fn find(&mut self, fact: Fact) -> Result<()> {
        if !self.case.findings.contains(&fact) {
            self.confine(&fact)?;
            self.case.findings.insert(fact);
        }
        Ok(())
    }

    pub(super) fn confine(&mut self, fact: &Fact) -> Result<Linear> {
        let form = self.form(&fact.value, &fact.part.angle())?;
        for &atom in form.terms.keys() {
            self.pass.mentions.entry(atom).or_default().push(self.pass.inequalities.len());
        }
        self.pass.inequalities.push((form.clone(), Interval::with_signs(fact.signs)));
        Ok(form)
    }

    /// The real part of `value*exp(i*angle)`.
    pub(super) fn form(&mut self, value: &Value, angle: &Linear) -> Result<Linear> {
        let degree: i64 = value.factors.iter().map(|power| power.1).sum();
        if !value.is_laurent() || degree > MOST_EXPANDED {
            let base = value.unscaled();
            if self.polar_signs(&base, angle)? == Signs::ZERO {
                return Ok(Linear::zero());
            }
            return Ok(self.unknown(Atom { base, angle: angle.clone() }).times(&value.scale));
        }
        let mut sum = Linear::zero();
        for term in self.ring.terms(value)? {
            self.budget().spend(times([TERM_COST, 1 + term.monomial.len()]))?;
            sum = sum.plus(&term.scale, &self.monomial_form(&term.monomial, angle.clone())?);
        }
        Ok(sum)
    }

    fn unknown(&mut self, atom: Atom) -> Linear {
        Linear::unknown(self.pass.atoms.insert_full(atom).0)
    }

    fn monomial_form(&mut self, monomial: &Monomial, mut angle: Linear) -> Result<Linear> {
        let (mut kept, mut image) = (Monomial::new(), Some(Monomial::new()));
        for &(var, e) in monomial {
            let mut partner = Some(var);
            if self.generators.is_exponential(var) {
                let (argument, is_unit) = self.polar(var)?;
                angle = angle.plus(&widened(e), &argument);
                if is_unit {
                    continue;
                }
            } else if !self.is_real(var)? {
                partner = self.partner(var);
            }
            kept.push((var, e));
            image = image.zip(partner).map(|(mut image, partner)| {
                image.push((partner, e));
                image
            });
        }
        // The conjugate has the same real part, so the lesser of the two stands for both.
        image.iter_mut().for_each(|image| image.sort_unstable());
        let is_real = image.as_ref() == Some(&kept);
        let first = angle.terms.values().next().unwrap_or(&angle.constant.rational);
        if is_real && first.is_negative() || image.as_ref().is_some_and(|image| *image < kept) {
            (kept, angle) = (image.unwrap_or(kept), angle.times(&-Q::one()));
        }
        let half_turns = angle.constant.pis.floor();
        angle.constant.pis -= &half_turns;
        let mut scale = q(if half_turns.numer() % 2i8 == 0 { 1 } else { -1 }, 1);
        if is_real && angle.constant.rational.is_zero() {
            let is_whole =
                angle.terms.iter().all(|(&atom, c)| c.is_integer() && self.is_half_turns(atom));
            if is_whole && angle.constant.pis == q(1, 2) {
                return Ok(Linear::zero());
            }
            if angle.terms.is_empty() && angle.constant.pis > q(1, 2) {
                (angle.constant.pis, scale) = (Q::one() - &angle.constant.pis, -scale);
            }
        }
        Ok(match kept[..] {
            [] if angle.is_zero() => Real::from(scale).into(),
            [(PI, e)] if e.is_one() && angle.is_zero() => Linear::pis(scale),
            _ => self.unknown(Atom { base: Value::monomial(kept), angle }).times(&scale),
        })
    }

    /// The generator that is the conjugate of one, if there is such yet.
    fn partner(&self, var: Var) -> Option<Var> {
        match self.generators.get(var) {
            Generator::Conjugate(of) => Some(*of),
            Generator::Log(log) if let Branch::Mirror(of) = log.branch => Some(of),
            _ => self
                .pass
                .conjugates
                .get(&var)
                .filter(|image| image.scale.is_one())
                .and_then(Value::as_generator),
        }
    }

    /// Whether an atom is π times an integer.
    pub(super) fn is_half_turns(&self, atom: usize) -> bool {
        let Atom { base, angle } = &self.pass.atoms[atom];
        let is_integer = |&(var, e): &(Var, Exponent)| self.is_integer(var) && e.is_positive();
        angle.is_zero()
            && base.factors.is_empty()
            && matches!(&base.monomial[..], [(PI, e), rest @ ..] if e.is_one() && rest.iter().all(is_integer))
    }

    /// The argument of an exponential, and whether its modulus is 1.
    pub(super) fn polar(&mut self, var: Var) -> Result<(Linear, bool)> {
        if var == IMAGINARY {
            return Ok((Linear::pis(Q::one()), true));
        }
        if let Some(known) = self.pass.cache.polar.get(&var) {
            return Ok(known.clone());
        }
        let z = self.generators.exponent(var).unwrap_or_else(Value::zero);
        let polar =
            (self.form(&z, &Part::Im.angle())?, self.form(&z, &Part::Re.angle())?.is_zero());
        self.pass.cache.polar.insert(var, polar.clone());
        Ok(polar)
    }

    /// Whether a generator that is no exponential is real.
    pub(super) fn is_real(&mut self, var: Var) -> Result<bool> {
        if let Some(&known) = self.pass.cache.is_real.get(&var) {
            return Ok(known);
        }
        self.pass.cache.is_real.insert(var, false);
        let mut is_real = match self.generators.get(var).clone() {
            _ if self.is_integer(var) => true,
            Generator::Pi => true,
            Generator::Log(log) => log.branch == Branch::Real,
            Generator::Call(Head::Known(function), arguments) if function != Function::Pow => {
                let signs = arguments.iter().map(|argument| self.signs(argument, Part::Im));
                function != Function::Binomial
                    && signs.collect::<Result<Vec<_>>>()?.iter().all(|&s| s == Signs::ZERO)
            }
            _ => false,
        };
        let atom = Atom { base: Value::generator(var), angle: Linear::pis(q(1, 2)) };
        if !is_real
            && let Some(atom) = self.pass.atoms.get_index_of(&atom)
            && self.pass.mentions.contains_key(&atom)
        {
            is_real = self.range(&Linear::unknown(atom))?.signs() == Signs::ZERO;
        }
        self.pass.cache.is_real.insert(var, is_real);
        Ok(is_real)
    }

    /// The values of a form in this case.
    ///
    /// # Errors
    /// `Undefined` if the case is empty.
    pub(super) fn range(&mut self, form: &Linear) -> Result<Interval> {
        if !form.terms.keys().any(|atom| self.pass.mentions.contains_key(atom)) {
            let mut sum = Interval::point(form.constant.clone());
            for (&atom, c) in &form.terms {
                sum = sum.plus(&self.bounds(atom)?.times(c));
            }
            return if sum.is_empty() { Err(contradiction()) } else { Ok(sum) };
        }
        let (mut atoms, mut next) = (FxIndexSet::from_iter(form.terms.keys().copied()), 0);
        let (mut system, mut used) = (Inequalities::default(), FxIndexSet::default());
        while let Some(&atom) = atoms.get_index(next) {
            self.budget().spend(TERM_COST as u64)?;
            // Bounds that need further bounds take only those at hand, or the recursion has no end.
            let bounds = match self.pass.cache.bounds.get(&atom) {
                None if next < form.terms.len() || self.pass.nesting == 0 => self.bounds(atom)?,
                known => known.cloned().unwrap_or_default(),
            };
            system.confine(&Linear::unknown(atom), &bounds);
            for &index in self.pass.mentions.get(&atom).into_iter().flatten() {
                if used.insert(index) {
                    let (form, range) = &self.pass.inequalities[index];
                    atoms.extend(form.terms.keys());
                    system.confine(form, range);
                }
            }
            next += 1;
        }
        system.range(form, self.budget())?.ok_or_else(contradiction)
    }

    fn bounds(&mut self, atom: usize) -> Result<Interval> {
        if let Some(known) = self.pass.cache.bounds.get(&atom) {
            return Ok(known.clone());
        }
        self.budget().spend(TERM_COST as u64)?;
        self.pass.cache.bounds.insert(atom, Interval::default());
        let Atom { base, angle } = self.pass.atoms[atom].clone();
        self.pass.nesting += 1;
        let bounds = self.budget().clone().nested(|| match base.as_generator() {
            _ if !base.factors.is_empty() => {
                Ok(Interval::with_signs(self.polar_signs(&base, &angle)?))
            }
            Some(var) if !self.generators.is_exponential(var) && is_on_axis(&angle) => {
                self.generator_bounds(var, if angle.is_zero() { Part::Re } else { Part::Im })
            }
            _ => self.monomial_bounds(&base.monomial, &angle),
        });
        self.pass.nesting -= 1;
        let bounds = bounds?;
        self.pass.cache.bounds.insert(atom, bounds.clone());
        Ok(bounds)
    }

    /// What its meaning says of the real part of a generator, or of its imaginary part negated.
    fn generator_bounds(&mut self, var: Var, part: Part) -> Result<Interval> {
        let value = Value::generator(var);
        let signs = Interval::with_signs;
        let mut range = match (self.generators.get(var).clone(), part) {
            (Generator::Log(log), Part::Im) if log.branch == Branch::Principal => {
                arc(self.plain_sector(&log.radicand)?)
            }
            (Generator::Log(log), Part::Re) if log.branch == Branch::Real => {
                let back = self.form(&log.offset, &Part::Im.angle())?.times(&-Q::one());
                let modulus = self.form(&log.radicand, &back)?;
                self.range(&modulus)?.log()
            }
            (Generator::Negative(..), Part::Re) => signs(Signs::AT_LEAST_ZERO)
                .meet(&signs(Signs::AT_MOST_ZERO).plus(&Interval::point(Q::one().into()))),
            (Generator::Call(Head::Known(function), arguments), Part::Re)
                if self.is_real(var)? =>
            {
                let argument = self.signs(&arguments[0], Part::Re)?;
                let unit = Interval::default().cos();
                match function {
                    Function::Gamma if argument.within(Signs::AT_LEAST_ZERO) => {
                        signs(if self.pass.has_hidden_poles {
                            Signs::AT_LEAST_ZERO
                        } else {
                            Signs::POSITIVE
                        })
                    }
                    Function::Erf | Function::Sign => signs(argument).meet(&unit),
                    _ => Interval::default(),
                }
            }
            _ => Interval::default(),
        };
        if self.generators.is_constant(var) {
            range = range.meet(&self.constant_range(&value, part)?);
        }
        Ok(if part == Part::Im { range.negated() } else { range })
    }

    fn monomial_bounds(&mut self, monomial: &Monomial, angle: &Linear) -> Result<Interval> {
        let (mut size, mut complex) = (Interval::point(Q::one().into()), Monomial::new());
        for &(var, e) in monomial.iter().filter(|power| power.0 != PI || !power.1.is_one()) {
            if let Some(z) = self.generators.exponent(var) {
                let real = self.form(&z, &Part::Re.angle())?;
                let mut modulus = self.range(&real)?.times(&widened(e)).exp();
                if self.may_diverge(&z) && !self.case.nonzero.contains(&Value::generator(var)) {
                    modulus.0[0] = Interval::with_signs(Signs::AT_LEAST_ZERO).0[0].take();
                }
                size = size.mul(&modulus);
            } else if self.is_real(var)? {
                size = size.mul(&self.generator_range(var)?.pow(e.to_integer()));
            } else {
                complex.push((var, e));
            }
        }
        let rest = match complex[..] {
            [] => self.cosine(angle, &Interval::with_signs(Signs::ZERO))?,
            [(_, e)] if e.is_one() && is_on_axis(angle) => {
                let form = self.monomial_form(&complex, angle.clone())?;
                self.range(&form)?
            }
            _ if !self.is_thorough => Interval::default(),
            _ => {
                let (mut arcs, mut zero) = (Interval::with_signs(Signs::ZERO), Signs::NONE);
                for &(var, e) in &complex {
                    let sector @ [re, im] = self.plain_sector(&Value::generator(var))?;
                    let is_paired =
                        self.partner(var).is_some_and(|other| complex.contains(&(other, e)));
                    arcs =
                        if is_paired { arcs } else { arcs.plus(&arc(sector).times(&widened(e))) };
                    zero = zero | re & im & Signs::ZERO;
                }
                Interval::with_signs(self.cosine(angle, &arcs)?.signs() | zero)
            }
        };
        // Zero times what is infinite there may have any limit.
        if self.pass.has_limits() && size.signs() == Signs::ZERO {
            return Ok(Interval::default());
        }
        let range = size.mul(&rest);
        Ok(if monomial.contains(&(PI, One::one())) { range.times_pi() } else { range })
    }

    /// The values of a real generator.
    pub(super) fn generator_range(&mut self, var: Var) -> Result<Interval> {
        let value = Value::generator(var);
        let form = self.form(&value, &Linear::zero())?;
        let mut range = self.range(&form)?;
        if self.case.nonzero.contains(&value) {
            range = range.meet(&Interval::with_signs(range.signs() & Signs::NONZERO));
        }
        Ok(if self.is_integer(var) { range.rounded_in() } else { range })
    }

    /// The cosine of an angle plus any member of `more`.
    pub(super) fn cosine(&mut self, angle: &Linear, more: &Interval) -> Result<Interval> {
        let (mut rest, mut may_flip) = (angle.clone(), false);
        rest.terms.retain(|&atom, c| {
            let is_whole = c.is_integer() && self.is_half_turns(atom);
            may_flip |= is_whole && c.numer() % 2i8 != 0;
            !is_whole
        });
        let mut cosine = self.range(&rest)?.plus(more).cos();
        if may_flip {
            cosine = cosine.hull(&cosine.negated());
        }
        if rest != *angle {
            cosine = cosine.meet(&self.range(angle)?.plus(more).cos());
        }
        Ok(cosine)
    }
}
