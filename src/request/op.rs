//! The ops, each with its line of help and the arguments that it takes.

use clap::ValueEnum;
use serde::Deserialize;

/// What a request asks for.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Op {
    /// A small form:                    ringfold simplify '(x^2-1)/(x-1)'
    Simplify,
    /// The canonical form:              ringfold normalize '1/x + 1/(x+1)'
    Normalize,
    /// Whether two are equal:           ringfold equal '(a+b)^2' 'a^2+2a*b+b^2'
    Equal,
    /// Greatest common divisor:         ringfold gcd 'x^2-y^2' 'x^3-y^3'
    Gcd,
    /// Least common multiple:           ringfold lcm 'x^2-1' 'x^2+x'
    Lcm,
    /// g, s, t with g = s*a + t*b:      ringfold xgcd 18 30
    Xgcd,
    /// Quotient and remainder:          ringfold divide 'x^3+1' 'x^2-1'
    Divide,
    /// s, t with s*a + t*b = c:         ringfold diophantine 'x^2+1' 'x^2-1' 'x^3'
    Diophantine,
    /// The inverse of a modulo m:       ringfold inverse 173 945
    Inverse,
    /// Unit, content, primitive part:   ringfold content '-4x^2+6'
    Content,
    /// Irreducible factors:             ringfold factor 'x^4-y^4'
    Factor,
    /// Square-free factors:             ringfold squarefree 'x^3-x^2-x+1'
    Squarefree,
    /// Roots in the domain:             ringfold roots '2x^2-3x+1'
    Roots,
    /// Partial fractions:               ringfold apart '1/(x^2-1)'
    Apart,
    /// Sylvester determinant:           ringfold resultant 'x^2+y^2-1' 'x-y' --var x
    Resultant,
    /// Discriminant:                    ringfold discriminant 'a*x^2+b*x+c' --var x
    Discriminant,
    /// Gröbner basis:                   ringfold groebner 'x+y-3' 'x*y-1' --ordering lex
    Groebner,
    /// Derivative:                      ringfold diff 'x*sin(x)'
    Diff,
    /// Integral of a fraction:          ringfold integrate '1/(x^2+1)' --from 0 --to oo
    Integrate,
    /// Limit:                           ringfold limit '(1+1/x)^x' --at oo
    Limit,
    /// Decimal digits:                  ringfold eval 'sqrt(x)' x=2 --digits 30
    Eval,
    /// Substitute all at once:          ringfold subs 'x^2-y' x=y y=x+1
    Subs,
    /// Chinese remainders:              ringfold crt 1 5 4 7
    Crt,
    /// Polynomial through points:       ringfold interpolate 0=0 1=1 2=3
    Interpolate,
    /// Only another syntax:             ringfold format '\frac{x}{2}' --input latex
    Format,
    /// A verdict on each rule:          ringfold check my.rules
    Check,
    /// Watch rules run:                 ringfold saturate 'a*b+a*c' --rules ring
    Saturate,
    /// Recheck a proof:                 ringfold verify proof.json
    Verify,
    /// Series:                          ringfold series '1/sin(x)' --order 4
    Series,
    /// Series in several variables:     ringfold taylor 'exp(x)/y' x=0 y=1 --order 3
    Taylor,
    /// The fraction behind a sequence:  ringfold guess 1 1 2 3 5 8
    Guess,
    /// The recurrence of a fraction:    ringfold recurrence '1/(1-x-x^2)'
    Recurrence,
    /// Padé approximant:                ringfold pade 'exp(x)' 2 2
    Pade,
    /// One coefficient of a fraction:   ringfold coefficient 'x/(1-x-x^2)' 1000
    Coefficient,
}

impl Op {
    /// The name in a request.
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    /// The least and the greatest number of arguments, and what they are.
    pub fn arity(self) -> (usize, usize, &'static str) {
        match self {
            Self::Simplify => (1, 1, "one expression, or several with the cost `operations`"),
            Self::Normalize
            | Self::Content
            | Self::Factor
            | Self::Squarefree
            | Self::Roots
            | Self::Apart
            | Self::Discriminant
            | Self::Saturate
            | Self::Integrate
            | Self::Format
            | Self::Diff => (1, 1, "one expression"),
            Self::Check => (0, 0, "its rules in `rule_text`"),
            Self::Verify => (0, 0, "its steps in `proof`"),
            Self::Equal | Self::Xgcd | Self::Divide | Self::Inverse | Self::Resultant => {
                (2, 2, "two expressions")
            }
            Self::Diophantine => (3, 3, "three expressions"),
            Self::Gcd | Self::Lcm => (2, usize::MAX, "two or more polynomials"),
            Self::Groebner => (1, usize::MAX, "one or more polynomials"),
            Self::Subs => (2, usize::MAX, "an expression and one or more x=value"),
            Self::Crt => (2, usize::MAX, "pairs of a residue and a modulus"),
            Self::Interpolate => (1, usize::MAX, "one or more x0,y0=value"),
            Self::Series | Self::Limit | Self::Recurrence => (1, 1, "one expression"),
            Self::Taylor | Self::Eval => (1, usize::MAX, "an expression and any number of x=value"),
            Self::Guess => (1, usize::MAX, "the terms of a sequence"),
            Self::Pade => (3, 3, "an expression and two degrees"),
            Self::Coefficient => (2, 2, "an expression and an index"),
        }
    }
}
