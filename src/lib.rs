//! An exact algebraic simplifier.
//!
//! ringfold does three jobs on expressions made of numbers, variables, `+ - * / ^` and function
//! calls: [`simplify`] finds a small form, [`normalize`] the canonical one, and [`equal`] decides
//! whether two have the same value.
//!
//! ```
//! use ringfold::{Expr, Verdict};
//!
//! let e: Expr = "(x^2 - 1)/(x - 1)".parse()?;
//! let simplified = ringfold::simplify(&e)?;
//! assert_eq!(simplified.to_string(), "x + 1");
//! // A divisor was cancelled, so the two agree where it is not zero.
//! assert_eq!(simplified.conditions[0].to_string(), "x - 1");
//!
//! let x = Expr::var("x");
//! assert_eq!(ringfold::normalize(&(&x + 1).pow(2))?.to_string(), "x^2 + 2*x + 1");
//!
//! match ringfold::equal(&e, &(&x - 1))? {
//!     Verdict::Different { witness: Some(point), .. } => println!("they differ at {point}"),
//!     verdict => panic!("{verdict}"),
//! }
//! # Ok::<(), ringfold::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | set a domain, a variable order, side relations, rules or a budget | [`Engine`] |
//! | bring your own tree type in, and read a result back out | [`Expr::from_tree`], [`Expr::fold`] |
//! | key a map by value, or read terms, degrees and coefficients | [`Fraction`], [`Polynomial`] |
//! | divide, factor, and take gcds and resultants | [`Engine`], and for any ring [`algebra`] |
//! | expand in a series, or find a recurrence | [`Engine::series`], [`Engine::puiseux`], [`Engine::recurrence`] |
//! | differentiate, take a limit, or get digits | [`Engine::derivative`], [`Engine::limit`], [`Engine::evaluate`] |
//! | check your own rules, watch them run, and get proofs | [`Rules`], [`Engine::saturate`], [`Proof`] |
//! | hold an e-graph: assert, saturate, search, extract | [`Graph`] |
//! | write LaTeX, Rust or Python | [`Expr::to_latex`], [`Expr::to_rust`], [`Expr::to_python`] |
//! | work with egg's terms | [`convert`] |
//!
//! # What an expression means
//!
//! It is a rational function over Q, or another [`Domain`], in its variables and *atoms*. An atom is
//! a call, or a power whose exponent is not an integer; two are the same if their arguments are
//! equal. Known functions such as `sin` have their principal values, `pi` is the number, and variables
//! are complex unless an [`Assumption`] says more. Decimals are exact, and `0^0` is 1. Dividing by anything that is identically zero is an
//! error, even where it would cancel. A result is defined wherever its input is, and the divisors
//! that it has lost come back as *conditions*.
//!
//! # Features
//!
//! `cli`, the default, builds the `ringfold` command. `request` gives its ops to a program as JSON.
//! `serde` lets expressions and results be stored.

/// `debug_assert!`, which the unit tests check too.
macro_rules! invariant {
    ($($claim:tt)+) => {
        if cfg!(any(test, debug_assertions)) {
            assert!($($claim)+);
        }
    };
}

pub mod algebra;
mod budget;
mod calculus;
mod engine;
mod error;
mod expr;
mod functions;
mod graph;
mod normal;
mod proof;
#[cfg(feature = "request")]
pub mod request;
mod rules;
mod simplify;
mod sorting;
mod syntax;
#[cfg(test)]
mod testing;

pub use graph::{EGraphView, ENodeView, Iteration, Merge, RuleUse, Stage, Stop, convert};
pub use simplify::{Assignments, Effort, Program, Simplified, Source};

pub use engine::{
    Class, Combined, Digits, Domain, Engine, Expansion, Factorization, Graph, Integral, Limit,
    Match, Normalized, Point, Puiseux, PuiseuxTerm, Recurrence, Redundant, Report, Saturation,
    Side, Taylor, Transform, Verdict, equal, normalize, simplify,
};

pub use algebra::poly::{GcdMethod, MonomialOrder};
pub use error::{Error, ErrorKind, Position, Result};
pub use expr::cost::{Cost, OperationCount, Operations, Readable, Size, Symbol};
pub use expr::{Expr, Node, Number};
pub use functions::known_function;
pub use normal::canonical::{Fraction, Polynomial, Term};
pub use normal::{Assumption, Witness};
pub use proof::{Proof, Step, Verification};
pub use rules::{CheckedRule, RuleVerdict, Rules};
pub use syntax::latex::Reading;

/// Runs the Rust examples of the manual as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../docs/algebra.md")]
struct AlgebraPage;

#[cfg(all(doctest, feature = "serde"))]
#[doc = include_str!("../docs/output.md")]
struct OutputPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/functions.md")]
struct FunctionsPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/graph.md")]
struct GraphPage;

type FxIndexMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
type FxIndexSet<K> = indexmap::IndexSet<K, rustc_hash::FxBuildHasher>;
