//! Random expressions, and an exact evaluator that shares nothing with the crate's algebra.

use std::hash::{DefaultHasher, Hash, Hasher};

use num_rational::BigRational;
use num_traits::{Pow, ToPrimitive, Zero};
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};
use ringfold::{Expr, Node};

/// Runs a property on the same `tests` cases every time.
pub fn check(tests: u64, property: impl Testable) {
    let seeded = Gen::from_size_and_seed(100, 1);
    QuickCheck::new()
        .rng(seeded)
        .tests(tests)
        .max_tests(10 * tests)
        .min_tests_passed(tests)
        .quickcheck(property);
}

pub fn parse(text: &str) -> Expr {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn small_hash(seed: impl Hash, range: u64) -> BigRational {
    let mut hasher = DefaultHasher::new();
    seed.hash(&mut hasher);
    BigRational::from_integer(((hasher.finish() % (2 * range + 1)) as i64 - range as i64).into())
}

/// The point with this number, whose coordinates are at most `range` in magnitude.
pub fn point(number: u64, range: u64) -> impl Fn(&str) -> BigRational {
    move |name| small_hash((number, name), range)
}

/// The exact value; `None` at a pole. An atom is an arbitrary function of its arguments.
pub fn value(expr: &Expr, at: &impl Fn(&str) -> BigRational) -> Option<BigRational> {
    expr.fold(|node: Node<Option<BigRational>>| match node {
        Node::Number(number) => Some((&number).into()),
        Node::Variable(name) => Some(at(name)),
        Node::Neg(a) => Some(-a?),
        Node::Add(a, b) => Some(a? + b?),
        Node::Sub(a, b) => Some(a? - b?),
        Node::Mul(a, b) => Some(a? * b?),
        Node::Div(a, b) => Some(a? / b.filter(|b| !b.is_zero())?),
        Node::Pow(a, b) => match (a?, b?) {
            (a, b) if !b.is_integer() || b.to_i16().is_none() => {
                Some(small_hash(("^", a, b), 1 << 40))
            }
            (a, b) if a.is_zero() && b < BigRational::zero() => None,
            (a, b) => Some(a.pow(b.to_i32()?)),
        },
        Node::Call(name, arguments) => {
            Some(small_hash((name, arguments.into_iter().collect::<Option<Vec<_>>>()?), 1 << 40))
        }
    })
}

/// A random expression that often repeats itself, so that things cancel.
#[derive(Clone, Debug)]
pub struct Random(pub Expr);

impl Arbitrary for Random {
    fn arbitrary(g: &mut Gen) -> Self {
        let mut pool = ["x", "y", "x", "z2", "z10", "1", "2", "0.5", "0", "x - 1", "x + y"]
            .map(parse)
            .to_vec();
        for _ in 0..*g.choose(&[2, 5, 9, 14]).unwrap() {
            let recent = &pool[pool.len() - 3..];
            let (mut a, mut b) =
                (g.choose(recent).unwrap().clone(), g.choose(&pool).unwrap().clone());
            if bool::arbitrary(g) {
                (a, b) = (b, a);
            }
            let next = match g.choose(b"+++---***///^^nfg").unwrap() {
                b'+' => a + b,
                b'-' => a - b,
                b'*' => a * b,
                b'/' => a / b,
                b'^' => a.pow(*g.choose(&[-2, -1, 0, 1, 2, 3]).unwrap()),
                b'n' => -a,
                b'f' => Expr::call("f", [a]),
                _ => Expr::call("g", [a, b]),
            };
            pool.extend((next.size() < 120).then_some(next));
        }
        Self(pool.pop().unwrap())
    }
}

/// The same value written another way, with its atoms met in another order.
pub fn rewritten(expr: &Expr) -> Expr {
    expr.fold(|node: Node<Expr>| match node {
        Node::Number(number) => number.into(),
        Node::Variable(name) => Expr::var(name),
        Node::Neg(a) => 0 - a,
        Node::Add(a, b) => b + a,
        Node::Sub(a, b) => -b + a,
        Node::Mul(a, b) => &b * (a + 1) - b,
        Node::Div(a, b) => (-b).pow(-1) * -a,
        Node::Pow(a, b) => a.pow(b),
        Node::Call(name, arguments) => Expr::call(name, arguments),
    })
}
