//! Constructors and operators for [`Expr`]. None of them simplifies anything.

use std::iter::{Product, Sum};
use std::ops;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Arena, Expr, NodeId, Number, Op, Stored};

impl Expr {
    /// A variable. Any text is a name; one that is not an identifier prints between backticks.
    pub fn var(name: &str) -> Self {
        Self::build(|arena| arena.add_named(name))
    }

    /// A call of the function `name`.
    pub fn call(name: &str, arguments: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let arguments = arguments.into_iter().map(Into::into).collect();
        Self::join(arguments, |arena, roots| {
            let name = arena.add_name(name);
            arena.add_call(name, roots)
        })
    }

    /// `self^exponent`.
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        Self::binary(Op::Pow, self.clone(), exponent.into())
    }

    /// The expression with all the given variables replaced at once, inside calls too.
    ///
    /// ```
    /// use ringfold::Expr;
    ///
    /// let swap = [("x", Expr::var("y")), ("y", Expr::var("x") + 1)];
    /// assert_eq!("x^2 - y".parse::<Expr>()?.substitute(&swap).to_string(), "y^2 - (x + 1)");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    #[must_use]
    pub fn substitute(&self, values: &[(&str, Self)]) -> Self {
        let values: FxHashMap<&str, &Self> =
            values.iter().map(|(name, value)| (*name, value)).collect();
        Self::build(|arena| {
            let mut copies: Vec<NodeId> = Vec::with_capacity(self.arena.len());
            for id in self.arena.ids() {
                let value = match self.arena.node(id) {
                    Stored::Variable(name) => values.get(self.arena.name(name)),
                    _ => None,
                };
                copies.push(match value {
                    Some(value) => arena.append(&value.arena),
                    None => arena.add_like(&self.arena, id, |child| copies[child.index()]),
                });
            }
            copies[self.root.index()]
        })
    }

    fn binary(op: Op, a: Self, b: Self) -> Self {
        Self::join(vec![a, b], |arena, roots| arena.add_binary(op, roots[0], roots[1]))
    }

    /// Copies the smaller operands into the largest, and adds a node over all their roots.
    fn join(mut operands: Vec<Self>, add: impl FnOnce(&mut Arena, &[NodeId]) -> NodeId) -> Self {
        let Some(largest) = (0..operands.len()).max_by_key(|&at| operands[at].arena.len()) else {
            return Self::build(|arena| add(arena, &[]));
        };
        let mut joined = operands.remove(largest);
        let arena = Arc::make_mut(&mut joined.arena);
        let mut roots: Vec<_> = operands.iter().map(|e| arena.append(&e.arena)).collect();
        roots.insert(largest, joined.root);
        joined.root = add(arena, &roots);
        joined
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}

impl From<Number> for Expr {
    /// An integer, or a quotient of two.
    fn from(number: Number) -> Self {
        Self::build(|arena| arena.add_number(&number, false))
    }
}

macro_rules! from_primitive {
    ($($primitive:ty)*) => {$(
        impl From<$primitive> for Expr {
            fn from(n: $primitive) -> Self {
                Number::from(n).into()
            }
        }
    )*};
}
from_primitive!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! operator {
    ($op:ident $method:ident, $assign_op:ident $assign_method:ident) => {
        impl<T: Into<Expr>> ops::$op<T> for Expr {
            type Output = Expr;

            fn $method(self, other: T) -> Expr {
                Expr::binary(Op::$op, self, other.into())
            }
        }

        impl<T: Into<Expr>> ops::$op<T> for &Expr {
            type Output = Expr;

            fn $method(self, other: T) -> Expr {
                Expr::binary(Op::$op, self.clone(), other.into())
            }
        }

        // One integer type only, so that the type of `2 * x` is never in doubt.
        impl ops::$op<Expr> for i64 {
            type Output = Expr;

            fn $method(self, other: Expr) -> Expr {
                Expr::binary(Op::$op, self.into(), other)
            }
        }

        impl ops::$op<&Expr> for i64 {
            type Output = Expr;

            fn $method(self, other: &Expr) -> Expr {
                Expr::binary(Op::$op, self.into(), other.clone())
            }
        }

        impl<T: Into<Expr>> ops::$assign_op<T> for Expr {
            fn $assign_method(&mut self, other: T) {
                let other = other.into();
                let owned = std::mem::replace(self, other.clone());
                *self = Expr::binary(Op::$op, owned, other);
            }
        }
    };
}
operator!(Add add, AddAssign add_assign);
operator!(Sub sub, SubAssign sub_assign);
operator!(Mul mul, MulAssign mul_assign);
operator!(Div div, DivAssign div_assign);

impl ops::Neg for Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        Expr::join(vec![self], |arena, roots| arena.add_neg(roots[0]))
    }
}

impl ops::Neg for &Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        -self.clone()
    }
}

impl<T: Into<Expr>> Sum<T> for Expr {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.map(Into::into).reduce(ops::Add::add).unwrap_or_else(|| 0.into())
    }
}

impl<T: Into<Expr>> Product<T> for Expr {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        factors.map(Into::into).reduce(ops::Mul::mul).unwrap_or_else(|| 1.into())
    }
}
