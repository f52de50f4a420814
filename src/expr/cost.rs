//! What `simplify` minimizes: a price for each symbol, summed over an expression.

use std::fmt::Debug;

use super::{Arena, Expr, NodeId, Number, Op, Stored};
use crate::algebra::fraction::Frac;
use crate::algebra::ring::bit_length;

/// A model of what an expression costs. [`Size`], [`Readable`] and [`Operations`] are built in.
///
/// ```
/// use ringfold::{Cost, Engine, Size, Symbol};
///
/// #[derive(Debug)]
/// struct SlowDivision;
///
/// impl Cost for SlowDivision {
///     fn price(&self, symbol: Symbol<'_>) -> u32 {
///         if symbol == Symbol::Div { 20 } else { Size.price(symbol) }
///     }
/// }
///
/// let engine = Engine::new().with_cost(SlowDivision);
/// assert_eq!(engine.simplify(&"a/b + c/d".parse()?)?.to_string(), "(a*d + b*c)/(b*d)");
/// # Ok::<(), ringfold::Error>(())
/// ```
pub trait Cost: Debug + Send + Sync {
    /// The price of one symbol, without its operands. It must be the same at every call.
    fn price(&self, symbol: Symbol<'_>) -> u32;

    /// Whether a subexpression that occurs several times is paid for once. By default it is not.
    fn shares_subexpressions(&self) -> bool {
        false
    }

    /// Whether a cheaper result may have a greater [size](Expr::size). By default it may.
    fn allows_growth(&self) -> bool {
        true
    }

    /// Whether the cheapest form is then arranged as [`Readable`] says, whatever that costs. By
    /// default it is not.
    fn is_for_readers(&self) -> bool {
        false
    }
}

/// What a [`Cost`] puts a price on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symbol<'a> {
    /// An integer or a decimal, not negative.
    Number(&'a Number),
    /// A variable.
    Variable(&'a str),
    /// A leading minus sign.
    Neg,
    /// An addition or a subtraction.
    Add,
    /// A multiplication.
    Mul,
    /// A division.
    Div,
    /// A power, with its exponent if that is an integer that fits.
    Pow(Option<i64>),
    /// A call of this function.
    Call(&'a str),
}

impl Symbol<'_> {
    /// The symbol of `op`, with the right operand's value if that is known.
    pub(crate) fn binary(op: Op, right: impl FnOnce() -> Option<i64>) -> Self {
        match op {
            Op::Add | Op::Sub => Self::Add,
            Op::Mul => Self::Mul,
            Op::Div => Self::Div,
            Op::Pow => Self::Pow(right()),
        }
    }
}

/// The default [`Cost`]: the [size](Expr::size). A number counts once more for each hundred digits,
/// so `2^2000` stays a power.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size;

const DIGITS_PER_SYMBOL: usize = 100;

impl Cost for Size {
    fn price(&self, symbol: Symbol<'_>) -> u32 {
        match symbol {
            Symbol::Number(number) => {
                u32::try_from(1 + number.digits() / DIGITS_PER_SYMBOL).unwrap_or(u32::MAX)
            }
            Symbol::Neg => 0,
            _ => 1,
        }
    }

    fn allows_growth(&self) -> bool {
        false
    }
}

/// The [`Cost`] of reading: the smallest form, or the input, as a textbook would print it. Polynomials
/// are expanded in order or factored, and there is one fraction bar where one will do. The result
/// may be larger than the input.
///
/// ```
/// let engine = ringfold::Engine::new().with_cost(ringfold::Readable);
/// let e = "(x + 1)*(x^3 + x) + 1 + y*sqrt(108)".parse()?;
/// assert_eq!(engine.simplify(&e)?.to_string(), "x^4 + x^3 + x^2 + x + 6*sqrt(3)*y + 1");
/// # Ok::<(), ringfold::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Readable;

impl Cost for Readable {
    fn price(&self, symbol: Symbol<'_>) -> u32 {
        Size.price(symbol)
    }

    fn is_for_readers(&self) -> bool {
        true
    }
}

/// The [`Cost`] of evaluating: arithmetic operations and calls, with a repeated subexpression
/// counted once. An integer power counts as the multiplications of repeated squaring, and a sign is
/// free. [`Expr::to_assignments`] writes the result as a program.
#[derive(Clone, Copy, Debug, Default)]
pub struct Operations;

/// The [`Operations`] of an expression, by kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct OperationCount {
    /// Additions and subtractions.
    pub additions: u64,
    /// Multiplications, with those in integer powers.
    pub multiplications: u64,
    /// Divisions, with one for each negative power.
    pub divisions: u64,
    /// Function calls, and powers that are not integer powers.
    pub calls: u64,
}

impl OperationCount {
    fn with(mut self, symbol: Symbol<'_>) -> Self {
        match symbol {
            Symbol::Number(_) | Symbol::Variable(_) | Symbol::Neg | Symbol::Pow(Some(0)) => {}
            Symbol::Add => self.additions += 1,
            Symbol::Mul => self.multiplications += 1,
            Symbol::Div => self.divisions += 1,
            Symbol::Pow(Some(n)) => {
                let magnitude = n.unsigned_abs();
                self.multiplications += u64::from(magnitude.ilog2() + magnitude.count_ones() - 1);
                self.divisions += u64::from(n < 0);
            }
            Symbol::Pow(None) | Symbol::Call(_) => self.calls += 1,
        }
        self
    }
}

impl Operations {
    /// The operations that evaluate `expr`.
    pub fn count(expr: &Expr) -> OperationCount {
        let symbols = expr.arena.ids().map(|id| expr.arena.symbol(id));
        symbols.fold(OperationCount::default(), OperationCount::with)
    }
}

impl Cost for Operations {
    fn price(&self, symbol: Symbol<'_>) -> u32 {
        let count = OperationCount::default().with(symbol);
        (count.additions + count.multiplications + count.divisions + count.calls) as u32
    }

    fn shares_subexpressions(&self) -> bool {
        true
    }
}

/// A cost in the high bits, and what breaks its ties in the low ones.
pub type Weight = u128;

const TIE_BITS: u32 = 56;

/// The cost in a weight.
pub fn price(weight: Weight) -> Weight {
    weight >> TIE_BITS
}

/// A tie goes to fewer symbols, and then to what reads best: fewer variables, as in `2*x` for
/// `x + x`, fewer fraction bars and signs, and shorter numbers. `0.5*x` and `x/2` weigh the same.
pub fn weight(cost: &dyn Cost, symbol: Symbol<'_>) -> Weight {
    const SYMBOL: Weight = 1 << 28;
    const BAR: Weight = 8;
    let tie = match symbol {
        Symbol::Neg => 3,
        Symbol::Variable(_) => SYMBOL + 16,
        Symbol::Div | Symbol::Pow(Some(..0)) => SYMBOL + BAR,
        Symbol::Number(number @ Number(Frac { numerator, denominator })) => {
            // 1, 2 and 3 are equally short, so `x^2 + x` and `x*(x + 1)` both stay as they are.
            let bits = bit_length(numerator).max(bit_length(denominator)).max(2) as Weight;
            SYMBOL + bits + if number.is_integer() { 0 } else { BAR }
        }
        _ => SYMBOL,
    };
    (Weight::from(cost.price(symbol)) << TIE_BITS) + tie
}

impl Arena {
    pub fn symbol(&self, id: NodeId) -> Symbol<'_> {
        match self.node(id) {
            Stored::Number(index) => Symbol::Number(self.number(index)),
            Stored::Variable(name) => Symbol::Variable(self.name(name)),
            Stored::Neg(_) => Symbol::Neg,
            Stored::Binary(op, [_, right]) => Symbol::binary(op, || self.signed_integer(right)),
            Stored::Call(name, _) => Symbol::Call(self.name(name)),
        }
    }

    /// The weight of the term `root`, saturating.
    pub fn weight(&self, root: NodeId, cost: &dyn Cost) -> Weight {
        // How often each subterm occurs in the term written out.
        let mut occurrences = vec![0u64; root.index() + 1];
        occurrences[root.index()] = 1;
        let mut total: Weight = 0;
        for id in self.down_from(root) {
            let count = occurrences[id.index()];
            if count == 0 {
                continue;
            }
            for child in self.children(id) {
                occurrences[child.index()] = occurrences[child.index()].saturating_add(count);
            }
            let paid = if cost.shares_subexpressions() { 1 } else { Weight::from(count) };
            total = total.saturating_add(weight(cost, self.symbol(id)).saturating_mul(paid));
        }
        total
    }
}
