//! The terms of a series as an expression, written as books do: `1/x - 1/2 + 3*x/4`.

use std::fmt;

use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId, Number, Op};
use crate::normal::canonical::{Fraction, Polynomial};

/// The cost of exporting and writing one term, and the words that it then takes.
const TERM_COST: u64 = 3000;
const TERM_WORDS: u64 = 100;

/// A power of one of the bases of a sum.
pub struct Factor {
    pub base: usize,
    pub exponent: Number,
}

pub struct Writer<'a> {
    budget: &'a Budget,
    arena: Arena,
}

pub fn display(truncated: &Expr, remainder: &Expr, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if *truncated == Expr::from(0) {
        write!(f, "{remainder}")
    } else {
        write!(f, "{truncated} + {remainder}")
    }
}

impl<'a> Writer<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, arena: Arena::default() }
    }

    /// The sum of coefficients times factors.
    pub fn sum<'c, F: IntoIterator<Item = Factor>>(
        &mut self,
        bases: &[Expr],
        terms: impl IntoIterator<Item = (&'c Fraction, F)>,
    ) -> Result<Expr> {
        let (mut sum, mut written) = (None, vec![None; bases.len()]);
        for (count, (coefficient, factors)) in (1..).zip(terms) {
            self.budget.spend(TERM_COST)?;
            self.budget.hold(count * TERM_WORDS)?;
            let mut powers = Vec::new();
            for Factor { base, exponent } in factors.into_iter().filter(|f| !f.exponent.is_zero()) {
                let node =
                    *written[base].get_or_insert_with(|| self.arena.append(bases[base].arena()));
                powers.push((node, exponent));
            }
            sum = Some(self.add_term(sum, false, coefficient, powers));
        }
        let root = sum.unwrap_or_else(|| self.arena.add_natural(0));
        self.budget.print(self.arena.text_lengths()[root.index()])?;
        Ok(Expr::new(std::mem::take(&mut self.arena), root))
    }

    /// A variable less its origin.
    pub fn offset(&mut self, name: &str, origin: &Fraction) -> Expr {
        let mut root = self.arena.add_named(name);
        if !origin.numerator().is_zero() {
            root = self.add_term(Some(root), true, origin, Vec::new());
        }
        Expr::new(std::mem::take(&mut self.arena), root)
    }

    /// `sum + coefficient*powers`, or `sum - coefficient*powers` if it is `subtracted`.
    fn add_term(
        &mut self,
        sum: Option<NodeId>,
        subtracted: bool,
        coefficient: &Fraction,
        powers: Vec<(NodeId, Number)>,
    ) -> NodeId {
        let (mut above, mut below) = (Vec::new(), Vec::new());
        let is_negative = self.factors(coefficient.numerator(), &mut above, &mut below);
        self.factors(coefficient.denominator(), &mut below, &mut above);
        for (base, exponent) in powers {
            if exponent.is_negative() {
                below.push(self.power(base, &exponent.negated()));
            } else {
                above.push(self.power(base, &exponent));
            }
        }
        if above.is_empty() {
            above.push(self.arena.add_natural(1));
        }
        if is_negative && sum.is_none() {
            above[0] = self.arena.add_neg(above[0]);
        }
        let mut product = |factors: &[NodeId]| {
            factors.iter().copied().reduce(|a, b| self.arena.add_binary(Op::Mul, a, b))
        };
        let term = match [product(&above).unwrap_or(above[0]), product(&below).unwrap_or(above[0])]
        {
            [above, _] if below.is_empty() => above,
            [above, below] => self.arena.add_binary(Op::Div, above, below),
        };
        self.arena.chain(if is_negative == subtracted { Op::Add } else { Op::Sub }, sum, term)
    }

    /// Adds a polynomial to a quotient's factors: a sum whole, and a term in its parts, less its
    /// sign. Returns whether that sign is negative.
    fn factors(
        &mut self,
        poly: &Polynomial,
        own: &mut Vec<NodeId>,
        other: &mut Vec<NodeId>,
    ) -> bool {
        let Some(term) = poly.terms().next().filter(|_| poly.terms().len() == 1) else {
            own.push(self.arena.append(poly.to_expr().arena()));
            return false;
        };
        let number = term.coefficient();
        let is_negative = number.is_negative();
        let magnitude = if is_negative { number.negated() } else { number };
        let mut literal = |n: Number| (n.to_i64() != Some(1)).then(|| self.arena.add_literal(n));
        own.extend(literal(magnitude.numerator()));
        other.extend(literal(magnitude.denominator()));
        for (generator, exponent) in term.powers() {
            let base = self.arena.append(generator.arena());
            own.push(self.power(base, &exponent.into()));
        }
        is_negative
    }

    fn power(&mut self, base: NodeId, exponent: &Number) -> NodeId {
        match [&exponent.0.numerator, &exponent.0.denominator].map(u8::try_from) {
            [Ok(1), Ok(1)] => base,
            [Ok(1), Ok(2)] => {
                let name = self.arena.add_name("sqrt");
                self.arena.add_call(name, &[base])
            }
            _ => {
                let exponent = self.arena.add_number(exponent, false);
                self.arena.add_binary(Op::Pow, base, exponent)
            }
        }
    }
}
