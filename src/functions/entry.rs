//! What an entry of the table holds.

use crate::algebra::ball::{Ball, Balls};
use crate::error::Result;

/// What a change in the sign of the argument does, on the cuts too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symmetry {
    Even,
    Odd,
}

type Unary = fn(&Balls, &Ball) -> Result<Ball>;
type Binary = fn(&Balls, &Ball, &Ball) -> Result<Ball>;

#[derive(Clone, Copy)]
pub enum Enclosure {
    Unary(Unary),
    Binary(Binary),
    /// Of two or more arguments.
    Folded(Binary),
}

pub struct Entry {
    pub spellings: &'static [&'static str],
    pub enclosure: Enclosure,
    pub differential: &'static str,
    pub definition: Option<&'static str>,
    pub poles: &'static [&'static str],
    pub cut: Option<&'static str>,
    pub preimage: Option<&'static str>,
    pub symmetry: Option<Symmetry>,
    pub is_analytic: bool,
    pub notation: Notation,
}

/// A function in the output languages.
#[derive(Clone, Copy)]
pub struct Notation {
    /// With `#` for each argument, or for the list of them. By default it is a named operator.
    pub latex: Option<&'static str>,
    /// What to call on an `f64`. It gives the principal value, or NaN if that is not real.
    pub rust: Option<&'static str>,
    /// What to call in Python on real numbers.
    pub python: Option<&'static str>,
    /// What to call there on complex ones. It has our cuts, whatever the sign of a zero.
    pub complex_python: Option<&'static str>,
    /// What stands in for a missing call, if floating point does better by it than by the definition.
    pub formula: Option<&'static str>,
}

pub const fn entry(spellings: &'static [&'static str], enclosure: Enclosure) -> Entry {
    Entry {
        spellings,
        enclosure,
        differential: "0",
        definition: None,
        poles: &[],
        cut: None,
        preimage: None,
        symmetry: None,
        is_analytic: true,
        notation: Notation {
            latex: None,
            rust: None,
            python: None,
            complex_python: None,
            formula: None,
        },
    }
}

pub const fn unary(spellings: &'static [&'static str], enclosure: Unary) -> Entry {
    entry(spellings, Enclosure::Unary(enclosure))
}

pub const fn binary(spellings: &'static [&'static str], enclosure: Binary) -> Entry {
    entry(spellings, Enclosure::Binary(enclosure))
}

impl Entry {
    pub const fn is(self, definition: &'static str) -> Self {
        Self { definition: Some(definition), ..self }
    }

    pub const fn slope(self, differential: &'static str) -> Self {
        Self { differential, ..self }
    }

    /// The slope of a function that has one only along a real variable.
    pub const fn real_slope(self, differential: &'static str) -> Self {
        Self { differential, is_analytic: false, ..self }
    }

    pub const fn poles(self, poles: &'static [&'static str]) -> Self {
        Self { poles, ..self }
    }

    pub const fn cut(self, cut: &'static str) -> Self {
        Self { cut: Some(cut), ..self }
    }

    pub const fn preimage(self, preimage: &'static str) -> Self {
        Self { preimage: Some(preimage), ..self }
    }

    pub const fn latex(mut self, template: &'static str) -> Self {
        self.notation.latex = Some(template);
        self
    }

    pub const fn rust(mut self, callee: &'static str) -> Self {
        self.notation.rust = Some(callee);
        self
    }

    pub const fn python(mut self, callee: &'static str) -> Self {
        self.notation.python = Some(callee);
        self
    }

    pub const fn complex(mut self, callee: &'static str) -> Self {
        self.notation.complex_python = Some(callee);
        self
    }

    /// A call for real and complex numbers alike.
    pub const fn any_python(self, callee: &'static str) -> Self {
        self.python(callee).complex(callee)
    }

    pub const fn computed_as(mut self, formula: &'static str) -> Self {
        self.notation.formula = Some(formula);
        self
    }

    pub const fn odd(self) -> Self {
        Self { symmetry: Some(Symmetry::Odd), ..self }
    }

    pub const fn even(self) -> Self {
        Self { symmetry: Some(Symmetry::Even), ..self }
    }
}
