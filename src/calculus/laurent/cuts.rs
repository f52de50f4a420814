//! Whether the argument of a logarithm or a root may cross its branch cut.
//!
//! A principal value is continuous off the cut, and along the real line. So a series is right if the
//! argument starts off the cut for all real parameters, or stays real whenever it starts real.

use super::{Approach, Expander, Lowered, StepId};
use crate::calculus::decide;
use crate::error::Result;
use crate::expr::{Op, Stored};
use crate::functions::Function;
use crate::normal::polys::IMAGINARY;
use crate::normal::{Constant, Form, Signs, as_number, export};

/// What is known of a term's values near the point, whatever real values the parameters have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reality {
    Real,
    /// It is real throughout, or else finite and not real at the point, as `sqrt(a + x)` is.
    AsAtThePoint,
    Complex,
}

impl Expander<'_> {
    /// The reality of the term that has just been lowered to `step`.
    pub(super) fn reality(&self, step: StepId, operands: &[Lowered]) -> Reality {
        let first = self.values[step].terms().next();
        let is_imaginary = first.is_some_and(|(_, c)| c.numerator.degree(IMAGINARY) > 0);
        let is_imaginary = is_imaginary
            || matches!(self.normalizer.arena().node(self.site.node),
            Stored::Variable(x) if self.normalizer.setting.constant(self.normalizer.arena().name(x)) == Some(Constant::I));
        let unreal = operands.iter().filter(|a| a.reality != Reality::Real).count();
        if unreal == 0 && !is_imaginary && !self.site.meets_cut {
            return Reality::Real;
        }
        if !operands.iter().any(|a| a.varies) {
            return Reality::AsAtThePoint;
        }
        let arena = self.normalizer.arena();
        let keeps = match arena.node(self.site.node) {
            Stored::Neg(_) | Stored::Binary(Op::Add | Op::Sub, _) => unreal == 1,
            Stored::Binary(Op::Mul | Op::Div, _) => {
                operands.iter().any(|a| !a.varies && a.reality == Reality::Real)
            }
            Stored::Binary(Op::Pow, _) => unreal == 0 && !operands[1..].iter().any(|a| a.varies),
            Stored::Call(name, _) => {
                unreal == 0
                    || matches!(
                        Function::named(arena.name(name), 1),
                        Some(Function::Log | Function::Sqrt)
                    )
            }
            Stored::Number(_) | Stored::Variable(_) => false,
        };
        let is_finite = first.is_some_and(|(degree, _)| degree == 0);
        if keeps && is_finite && operands.iter().all(|a| a.reality != Reality::Complex) {
            Reality::AsAtThePoint
        } else {
            Reality::Complex
        }
    }

    /// Notes that a function of `argument` takes a logarithm or a root that starts at `c`, and
    /// refuses if that may jump.
    pub(super) fn note_cut(&mut self, c: &Form, argument: StepId) -> Result<()> {
        if self.is_modular() || self.is_off_the_cut(c)? {
            return Ok(());
        }
        self.site.meets_cut = true;
        let leaves_the_line =
            self.site.argument == Reality::Complex || self.approach == Approach::HalfTurn;
        let may_cross = leaves_the_line && self.as_constant(argument).is_none();
        if !may_cross {
            return Ok(());
        }
        if as_number(c).is_some() {
            return Err(self.cut_crossing());
        }
        let c = export::excerpt(self.normalizer, c)?;
        Err(self.singular(&format!(
            "may jump across a branch cut here if `{c}` is negative; \
             the option `assume` can say that it is not"
        )))
    }

    /// Whether a constant is proved not to be negative.
    fn is_off_the_cut(&mut self, c: &Form) -> Result<bool> {
        let known = decide::form_properties(self.normalizer, c)?;
        Ok(known.re.within(Signs::AT_LEAST_ZERO) || known.im.within(Signs::NONZERO))
    }
}
