//! What is known of each function. Everything else reads this table, so a new function is one entry.
//!
//! Formulas are infix text in the arguments `z` and `w`, the constants `I` and `pi`, and other
//! functions of the table. All values are principal.

mod entry;
mod spellings;
mod table;
mod terms;
#[cfg(test)]
mod tests;

pub use entry::{Notation, Symmetry};
pub use spellings::{is_known, is_only_a_function, known_function, takes_one_argument};
pub use table::Function;
pub use terms::enclose_node;

use crate::algebra::ball::{Ball, Balls};
use crate::error::Result;
use entry::Enclosure;

/// Each circular function with its hyperbolic twin, and next to its reciprocal.
const TWINS: [[Function; 2]; 6] = {
    use Function::*;
    [[Sin, Sinh], [Csc, Csch], [Cos, Cosh], [Sec, Sech], [Tan, Tanh], [Cot, Coth]]
};

impl Function {
    /// The function of this spelling, in any case, that takes so many arguments.
    pub fn named(name: &str, arity: usize) -> Option<Self> {
        spellings::find(name).filter(|function| match function.entry().enclosure {
            Enclosure::Unary(_) => arity == 1,
            Enclosure::Binary(_) => arity == 2,
            Enclosure::Folded(_) => arity >= 2,
        })
    }

    /// The spelling that output uses.
    pub fn name(self) -> &'static str {
        self.entry().spellings[0]
    }

    /// The fewest arguments that it takes. Only `min` and `max` take more.
    #[cfg(test)]
    pub fn arity(self) -> usize {
        if matches!(self.entry().enclosure, Enclosure::Unary(_)) { 1 } else { 2 }
    }

    /// A formula by simpler functions; `None` for a primitive.
    pub fn definition(self) -> Option<&'static str> {
        self.entry().definition
    }

    /// The derivative of a call, where those of the arguments are `dz` and `dw`. Unless the function
    /// [is analytic](Self::is_analytic), they must be taken along a real variable.
    pub fn differential(self) -> &'static str {
        self.entry().differential
    }

    /// Whether it has a complex derivative off its cuts and poles.
    pub fn is_analytic(self) -> bool {
        self.entry().is_analytic
    }

    /// Whether it is analytic but for poles, with no cut.
    pub fn is_meromorphic(self) -> bool {
        use Function::*;
        let is_periodic = (Sin..=Csch).contains(&self);
        is_periodic
            || matches!(self, Exp | Exp2 | Exp10 | Expm1 | Gamma | Factorial | Digamma | Erf | Erfc)
    }

    /// For a circular function itself, and for a hyperbolic one its circular twin.
    pub fn circular(self) -> Option<Self> {
        TWINS.into_iter().find(|twins| twins.contains(&self)).map(|twins| twins[0])
    }

    /// The hyperbolic twin of a circular function. Any other is its own.
    pub fn hyperbolic(self) -> Self {
        TWINS.into_iter().find(|twins| twins[0] == self).map_or(self, |twins| twins[1])
    }

    /// The function whose values are the inverses of those of a circular or hyperbolic one.
    pub fn reciprocal(self) -> Option<Self> {
        let place = TWINS.iter().position(|twins| twins.contains(&self))?;
        Some(TWINS[place ^ 1][usize::from(TWINS[place][1] == self)])
    }

    /// Whether it is gamma, or is made of it.
    pub fn is_gamma(self) -> bool {
        matches!(self, Self::Gamma | Self::Factorial | Self::Binomial)
    }

    pub fn symmetry(self) -> Option<Symmetry> {
        self.entry().symmetry
    }

    /// Formulas that are zero exactly where it is undefined. Those of `gamma` and `pow` have none.
    pub fn poles(self) -> &'static [&'static str] {
        self.entry().poles
    }

    /// Whether it has a value at every complex argument.
    pub fn is_total(self) -> bool {
        let is_primitive = matches!(
            self,
            Self::Exp | Self::Conj | Self::Abs | Self::Sign | Self::Floor | Self::Erf
        );
        let hides_poles = matches!(self, Self::Factorial | Self::Pow | Self::Digamma);
        self.poles().is_empty() && !hides_poles && (is_primitive || self.definition().is_some())
    }

    /// A formula that is real and not positive exactly on its branch cuts, their ends included. Only
    /// the functions of one argument that others are defined by have one.
    pub fn cut(self) -> Option<&'static str> {
        self.entry().cut
    }

    /// For a function that misses some values: an argument at which it is `z`, if it is anywhere.
    pub fn preimage(self) -> Option<&'static str> {
        self.entry().preimage
    }

    /// Whether people also give this name to operators of their own.
    pub fn is_ambiguous(self) -> bool {
        matches!(self, Self::Re | Self::Im | Self::Arg | Self::Sign | Self::Min | Self::Max)
    }

    pub fn notation(self) -> Notation {
        self.entry().notation
    }

    /// What source code computes where a library lacks it.
    pub fn formula_in_source(self) -> Option<&'static str> {
        self.notation().formula.or(self.definition())
    }

    /// All the formulas of its entry.
    pub fn formulas(self) -> impl Iterator<Item = &'static str> {
        let others = [
            self.definition(),
            self.cut(),
            self.preimage(),
            self.notation().formula,
            Some(self.differential()),
        ];
        self.poles().iter().copied().chain(others.into_iter().flatten())
    }

    /// A ball that holds its value at every point of the arguments.
    pub fn enclose(self, balls: &Balls, arguments: &[Ball]) -> Result<Ball> {
        match (self.entry().enclosure, arguments) {
            (Enclosure::Unary(f), [z]) => f(balls, z),
            (Enclosure::Binary(f), [z, w]) => f(balls, z, w),
            (Enclosure::Folded(f), [z, rest @ ..]) => {
                rest.iter().try_fold(z.clone(), |z, w| f(balls, &z, w))
            }
            _ => Ok(Ball::indeterminate()),
        }
    }
}
