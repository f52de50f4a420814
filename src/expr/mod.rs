//! Expressions: their store, their text forms, and ways to build and take them apart.
//!
//! Nothing here recurses on the depth of an expression.

mod arena;
mod build;
mod chain;
pub(crate) mod cost;
mod latex;
pub(crate) mod names;
mod number;
pub(crate) mod parse;
mod print;
pub(crate) mod sexpr;
mod source;
#[cfg(feature = "serde")]
mod stored;
mod tidy;
mod tree;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

pub(crate) use arena::{Arena, NameId, NodeId, Op, Stored};
pub(crate) use chain::Operand;
pub use number::Number;
pub(crate) use number::RATIONALS;
use rustc_hash::FxHasher;
pub use tree::Node;

use crate::budget::Budget;
use crate::error::{Error, Result};

/// An immutable expression: numbers, variables, `+ - * / ^`, negation and function calls.
///
/// Parse one, build one with operators, or bring your own tree in with [`Expr::from_tree`].
///
/// ```
/// use ringfold::Expr;
///
/// let x = Expr::var("x");
/// let built = (x.pow(2) - 1) / (&x - 1);
/// assert_eq!(built, "(x^2 - 1)/(x - 1)".parse()?);
/// assert_eq!(built.to_sexpr(), "(/ (- (^ x 2) 1) (- x 1))");
/// # Ok::<(), ringfold::Error>(())
/// ```
///
/// `==` and `Hash` compare how expressions are written, so `x + y != y + x`. To compare values,
/// use [`equal`](crate::equal).
///
/// Clones are cheap, equal subterms are stored once, and any depth is safe. An operator extends
/// its larger operand in place if it gets the only handle on it, and copies it otherwise: write
/// `sum += term` or use [`Iterator::sum`] for a long sum, not `sum = &sum + term`.
#[derive(Clone)]
pub struct Expr {
    /// Invariant: every node is a subterm of the root, which is therefore the last.
    arena: Arc<Arena>,
    root: NodeId,
}

impl Expr {
    /// The numbers, names and binary operators in the printed expression, saturating. Brackets
    /// and leading minus signs are free. This is what [`simplify`](crate::simplify) makes small.
    pub fn size(&self) -> u64 {
        self.arena.size(self.root)
    }

    /// The names of the variables, sorted as canonical forms sort them: `x2` before `x10`.
    pub fn variables(&self) -> Vec<&str> {
        let mut names: Vec<&str> =
            self.arena.variables().map(|(name, _)| self.arena.name(name)).collect();
        names.sort_by(|a, b| names::natural_order(a, b));
        names
    }

    /// Reads an s-expression such as `(* 2 (+ x (sin y)))`.
    ///
    /// `+` and `*` take any number of arguments, `pow` is `^`, and `neg`, `~` and a one-argument
    /// `-` negate.
    ///
    /// # Errors
    /// `Syntax`, with the position; `Limit` for a number too large to hold.
    pub fn from_sexpr(text: &str) -> Result<Self> {
        sexpr::parse(text, &Budget::default())
    }

    /// Writes an s-expression that [`Expr::from_sexpr`] reads back as this expression.
    pub fn to_sexpr(&self) -> String {
        sexpr::Printed(self).to_string()
    }

    /// Writes LaTeX for math mode, with the package `amsmath`.
    ///
    /// ```
    /// let e: ringfold::Expr = "(alpha + x1)^2/sqrt(y)".parse()?;
    /// assert_eq!(e.to_latex(), r"\frac{\left(\alpha + x_{1}\right)^{2}}{\sqrt{y}}");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    pub fn to_latex(&self) -> String {
        latex::text(&self.arena, self.root)
    }

    /// Writes a Rust function called `name`, over `f64`.
    ///
    /// Its parameters are the [variables](Expr::variables), and then by name the functions that
    /// `f64` lacks. A name that is no identifier is made into one. A repeated subterm is computed
    /// once.
    ///
    /// ```
    /// let e: ringfold::Expr = "1/2*sin(x)".parse()?;
    /// assert_eq!(e.to_rust("f"), "pub fn f(x: f64) -> f64 {\n    1.0 / 2.0 * f64::sin(x)\n}");
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    pub fn to_rust(&self, name: &str) -> String {
        source::text(source::Rust, self, name)
    }

    /// Writes a Python function called `name`, with its imports, as [`Expr::to_rust`] does. Rational
    /// constants are `Fraction`s, so arguments that are `Fraction`s give an exact value.
    pub fn to_python(&self, name: &str) -> String {
        source::text(source::Python::default(), self, name)
    }

    /// The expression that `build` puts in a new arena, leaving nothing else there.
    pub(crate) fn build(build: impl FnOnce(&mut Arena) -> NodeId) -> Self {
        let mut arena = Arena::default();
        let root = build(&mut arena);
        Self::new(arena, root)
    }

    /// `arena` holds the subterms of `root` and nothing else.
    pub(crate) fn new(arena: Arena, root: NodeId) -> Self {
        debug_assert_eq!(arena.subterms(&[root], |_| false).len(), arena.len());
        Self { arena: Arc::new(arena), root }
    }

    /// A copy of one term of any arena.
    pub(crate) fn copy_of(source: &Arena, root: NodeId) -> Self {
        Self::build(|arena| arena.import(source, root))
    }

    pub(crate) fn arena(&self) -> &Arc<Arena> {
        &self.arena
    }

    pub(crate) fn root(&self) -> NodeId {
        self.root
    }

    /// What tells a node from others, apart from its children.
    fn label(&self, id: NodeId) -> Label<'_> {
        match self.arena.node(id) {
            Stored::Number(index) => Label::Number(self.arena.number(index)),
            Stored::Variable(name) => Label::Variable(self.arena.name(name)),
            Stored::Neg(_) => Label::Neg,
            Stored::Binary(op, _) => Label::Binary(op),
            Stored::Call(name, _) => {
                Label::Call(self.arena.name(name), self.arena.children(id).len())
            }
        }
    }
}

#[derive(PartialEq, Hash)]
enum Label<'a> {
    Number(&'a Number),
    Variable(&'a str),
    Neg,
    Binary(Op),
    Call(&'a str, usize),
}

impl PartialEq for Expr {
    /// Subterms are stored once, so in equal expressions each node has exactly one counterpart.
    fn eq(&self, other: &Self) -> bool {
        if self.arena.len() != other.arena.len() {
            return false;
        }
        let mut counterparts = vec![None; self.arena.len()];
        counterparts[self.root.index()] = Some(other.root);
        self.arena.ids().rev().all(|id| {
            counterparts[id.index()].is_some_and(|twin| {
                let mut pairs = self.arena.children(id).iter().zip(other.arena.children(twin));
                self.label(id) == other.label(twin)
                    && pairs.all(|(a, b)| counterparts[a.index()].get_or_insert(*b) == b)
            })
        })
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut hashes: Vec<u64> = Vec::with_capacity(self.arena.len());
        for id in self.arena.ids() {
            let mut hasher = FxHasher::default();
            self.label(id).hash(&mut hasher);
            self.arena
                .children(id)
                .iter()
                .for_each(|child| hasher.write_u64(hashes[child.index()]));
            hashes.push(hasher.finish());
        }
        hashes.last().hash(state);
    }
}

impl FromStr for Expr {
    type Err = Error;

    /// Reads infix text. [`Engine::parse`](crate::Engine::parse) does so with options.
    fn from_str(text: &str) -> Result<Self> {
        parse::Context::new(&[text], &[], &Budget::default()).parse(text)
    }
}

impl fmt::Display for Expr {
    /// Plain infix with the fewest brackets that read back as the same expression.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.arena.write(self.root, f)
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Expr({self})")
    }
}
