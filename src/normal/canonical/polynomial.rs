//! The canonical polynomial.

use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use dashu_int::{DoubleWord, Sign, Word};

use crate::algebra::fraction::Frac;
use crate::algebra::poly::{Poly, Power, Var};
use crate::algebra::ring::{IBig, Integers, Ring, integer_gcd};
use crate::budget::{digits_cost, stream};
use crate::expr::names::natural_order;
use crate::expr::{Expr, Number, Op, Stored};
use crate::normal::render::Renderer;

/// Text is made in pieces that cost about this much, so that threads can share a long one.
const PIECE_COST: u64 = 500_000;

/// The cost of writing a term, besides its digits.
const TERM_COST: u64 = 100;

/// A variable or an atom, with its text.
pub struct Generator {
    expr: Expr,
    text: String,
}

/// An expanded polynomial with rational coefficients, in variables and atoms such as `sin(x)`.
///
/// Terms go in descending lexicographic order of the [generators](Polynomial::generators).
///
/// ```
/// use ringfold::Expr;
///
/// let fraction = ringfold::normalize(&"(x + 2*y)^2".parse()?)?.fraction;
/// let (square, x) = (fraction.numerator(), Expr::var("x"));
/// assert_eq!(square.degree(&x), Some(2));
/// assert_eq!(square.coefficient(&x, 1).to_string(), "4*y");
///
/// let coefficients: Vec<_> = square.terms().map(|term| term.coefficient().to_i64()).collect();
/// assert_eq!(coefficients, [Some(1), Some(4), Some(4)]);
/// # Ok::<(), ringfold::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Polynomial {
    /// Exactly those that occur. The variables of `scaled` index them.
    generators: Vec<Arc<Generator>>,
    /// The polynomial times `scale`, the least common denominator of its coefficients.
    scaled: Poly<IBig>,
    scale: IBig,
}

/// One term of a [`Polynomial`].
#[derive(Clone, Copy)]
pub struct Term<'a> {
    polynomial: &'a Polynomial,
    index: usize,
}

impl Generator {
    pub fn new(expr: Expr, text: String) -> Self {
        Self { expr, text }
    }

    fn is_power(&self) -> bool {
        matches!(self.expr.arena().node(self.expr.root()), Stored::Binary(Op::Pow, _))
    }
}

impl PartialEq for Generator {
    fn eq(&self, other: &Self) -> bool {
        self.expr == other.expr
    }
}

impl Eq for Generator {}

impl Hash for Generator {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.expr.hash(state);
    }
}

impl Polynomial {
    /// `poly/scale`, for a positive `scale`. There is a generator for each of its `degrees`.
    pub(in crate::normal) fn new(
        generators: Vec<Arc<Generator>>,
        degrees: &[Power],
        mut poly: Poly<IBig>,
        mut scale: IBig,
    ) -> Self {
        invariant!(degrees.len() == generators.len());
        if degrees.last().is_some_and(|last| last.var() as usize >= degrees.len()) {
            let place = |var| degrees.partition_point(|degree| degree.var() < var) as Var;
            poly = poly.map_powers(|power| Power::new(place(power.var()), power.exponent()));
        }
        let shared = |common: IBig, c| (!common.is_one()).then(|| integer_gcd(&common, c));
        let common = poly.coefficients().iter().try_fold(scale.clone(), shared);
        if let Some(common) = common.filter(|common| !common.is_one()) {
            poly = poly.map_coefficients(|c| c / &common);
            scale /= common;
        }
        Self { generators, scaled: poly, scale }
    }

    /// The variables and atoms that occur, most significant first.
    ///
    /// Variables come first: those that the engine orders, then the others by name. Atoms have
    /// their arguments in canonical form. In a Gaussian domain, `I` comes last.
    pub fn generators(&self) -> impl ExactSizeIterator<Item = &Expr> {
        self.generators.iter().map(|generator| &generator.expr)
    }

    /// The terms, from the leading one down. Zero has none.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = Term<'_>> + DoubleEndedIterator {
        (0..self.scaled.len()).map(|index| Term { polynomial: self, index })
    }

    /// Whether the polynomial is 0.
    pub fn is_zero(&self) -> bool {
        self.scaled.is_empty()
    }

    /// The value, if no variable or atom occurs.
    pub fn as_constant(&self) -> Option<Number> {
        self.generators
            .is_empty()
            .then(|| self.terms().next().map_or(0.into(), |term| term.coefficient()))
    }

    /// The greatest sum of exponents in a term; `None` for zero.
    pub fn total_degree(&self) -> Option<u64> {
        (!self.is_zero()).then(|| self.scaled.total_degree())
    }

    /// The degree in one variable or atom, which is 0 if that is no generator; `None` for zero.
    pub fn degree(&self, generator: &Expr) -> Option<u64> {
        (!self.is_zero()).then(|| self.scaled.degree(self.place(generator)))
    }

    /// The coefficient of `generator^exponent`, a polynomial in the other generators.
    pub fn coefficient(&self, generator: &Expr, exponent: u64) -> Self {
        let poly = self.scaled.coefficient_of(self.place(generator), exponent);
        let degrees = poly.degrees();
        let generators = degrees.iter().map(|d| Arc::clone(&self.generators[d.var() as usize]));
        Self::new(generators.collect(), &degrees, poly, self.scale.clone())
    }

    /// The polynomial as an expression, which prints as the polynomial does.
    pub fn to_expr(&self) -> Expr {
        Expr::build(|arena| {
            let nodes: Vec<_> = self.generators().map(|expr| arena.append(expr.arena())).collect();
            let mut out =
                Renderer { arena, generator: |var: Var| nodes[var as usize], decimals: false };
            out.sum(self.terms().map(|term| (term.monomial(), term.coefficient())))
        })
    }

    /// An order for lists of factors: by total degree, then generators, then terms.
    pub(crate) fn reading_order(&self, other: &Self) -> Ordering {
        let mut names = self
            .generators
            .iter()
            .zip(&other.generators)
            .map(|(a, b)| natural_order(&a.text, &b.text));
        let terms = |polynomial: &Self| {
            polynomial
                .terms()
                .map(|term| (term.monomial().to_vec(), term.coefficient()))
                .collect::<Vec<_>>()
        };
        (self.total_degree().cmp(&other.total_degree()))
            .then_with(|| names.find(|order| order.is_ne()).unwrap_or(Ordering::Equal))
            .then_with(|| terms(self).cmp(&terms(other)))
    }

    /// The index of a generator, or one that no term has.
    fn place(&self, generator: &Expr) -> Var {
        self.generators().position(|known| known == generator).unwrap_or(self.generators.len())
            as Var
    }

    pub(super) fn is_one(&self) -> bool {
        self.scale.is_one() && self.scaled.as_constant().is_some_and(IBig::is_one)
    }

    /// Whether this is one integer or one power, and so needs no brackets as a divisor.
    pub(super) fn is_one_factor(&self) -> bool {
        let [coefficient] = self.scaled.coefficients() else { return false };
        self.scale.is_one() && self.generators.len() + usize::from(!coefficient.is_one()) <= 1
    }
}

impl<'a> Term<'a> {
    /// The coefficient, which is not zero.
    pub fn coefficient(&self) -> Number {
        let (scaled, scale) =
            (&self.polynomial.scaled.coefficients()[self.index], &self.polynomial.scale);
        if scale.is_one() {
            return Number::integer(scaled.clone());
        }
        let common = integer_gcd(scaled, scale);
        Number(Frac { numerator: scaled / &common, denominator: scale / &common })
    }

    /// The generators in this term, most significant first, with their positive exponents.
    pub fn powers(&self) -> impl ExactSizeIterator<Item = (&'a Expr, u64)> + use<'a> {
        let generators = &self.polynomial.generators;
        self.monomial()
            .iter()
            .map(|power| (&generators[power.var() as usize].expr, power.exponent()))
    }

    pub(super) fn monomial(&self) -> &'a [Power] {
        self.polynomial.scaled.monomial(self.index)
    }

    /// Writes the term with the sign that joins it to the one before.
    fn write(&self, out: &mut String) -> fmt::Result {
        let Polynomial { scaled, scale, .. } = self.polynomial;
        let (coefficient, mut digits) = (&scaled.coefficients()[self.index], itoa::Buffer::new());
        let negative = coefficient.sign() == Sign::Negative;
        match (self.index, negative) {
            (0, false) => {}
            (0, true) => out.push('-'),
            _ => out.push_str(if negative { " - " } else { " + " }),
        }
        let mut is_first = false;
        match *coefficient.as_sign_words().1 {
            [word] if scale.is_one() && word > 1 => out.push_str(digits.format(word)),
            [low, high] if scale.is_one() => {
                out.push_str(
                    digits.format(DoubleWord::from(high) << Word::BITS | DoubleWord::from(low)),
                );
            }
            _ => {
                let number = self.coefficient();
                let magnitude = if negative { number.negated() } else { number };
                if magnitude.to_i64() == Some(1) && !self.monomial().is_empty() {
                    is_first = true;
                } else {
                    write!(out, "{magnitude}")?;
                }
            }
        }
        for power in self.monomial() {
            let generator = &self.polynomial.generators[power.var() as usize];
            if !std::mem::take(&mut is_first) {
                out.push('*');
            }
            if power.exponent() > 1 && generator.is_power() {
                write!(out, "({})", generator.text)?;
            } else {
                out.push_str(&generator.text);
            }
            match power.exponent() {
                1 => {}
                digit @ ..10 => {
                    out.push('^');
                    out.push(char::from(b'0' + digit as u8));
                }
                exponent => out.extend(["^", digits.format(exponent)]),
            }
        }
        Ok(())
    }
}

impl fmt::Display for Polynomial {
    /// The same text as that of [`Polynomial::to_expr`], without building the expression.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let len = self.scaled.len();
        let words = self.scaled.coefficients().get(len / 2).map_or(0, |c| Integers.words(c));
        let each = digits_cost(words).saturating_add(TERM_COST);
        let step = PIECE_COST.div_ceil(each) as usize;
        let piece = |piece: usize| {
            let indices = piece * step..len.min((piece + 1) * step);
            let mut text = String::with_capacity(indices.len() * (32 + 20 * words));
            let mut terms = indices.map(|index| Term { polynomial: self, index });
            terms.try_for_each(|term| term.write(&mut text)).map(|()| text)
        };
        if len == 0 {
            return f.write_str("0");
        }
        // The text was paid for when the polynomial was made.
        stream(len.div_ceil(step), each.saturating_mul(len as u64), piece, |text| {
            f.write_str(&text?)
        })
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Polynomial({self})")
    }
}

impl fmt::Debug for Term<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let powers: Vec<_> = self.powers().collect();
        f.debug_struct("Term")
            .field("coefficient", &self.coefficient())
            .field("powers", &powers)
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::with_threads;
    use crate::error::Result;

    #[test]
    fn text_is_that_of_the_expression_in_one_piece_or_in_many() -> Result<()> {
        let piece = PIECE_COST.div_ceil(digits_cost(1) + TERM_COST);
        let short = ["1", "2^64 - 1", "-2^64", "2^128 - 1", "2^128"].map(|c| (c, 12));
        let long = [piece, piece + 1, 3 * piece].map(|terms| ("-7", terms));
        for (c, terms) in short.into_iter().chain(long) {
            let text = format!("({c})*(x^{terms} - 1)/(x - 1)");
            let fraction = crate::normalize(&text.parse()?)?.fraction;
            let (polynomial, expected) = (fraction.numerator(), fraction.to_expr().to_string());
            assert_eq!(with_threads(2, || polynomial.to_string()), expected);
        }
        Ok(())
    }
}
