//! Conversions between [`Expr`] and the terms of any [egg](https://docs.rs/egg/0.11) language.
//!
//! This is the only part of the API that shows egg's types. Nodes are matched by how they print:
//! operators, numbers and names are spelled as in [`Expr::from_sexpr`].
//!
//! ```
//! use egg::{RecExpr, SymbolLang};
//! use ringfold::convert::{from_rec_expr, to_rec_expr};
//!
//! let term: RecExpr<SymbolLang> = "(+ (* x y) (* x z))".parse().unwrap();
//! let simplified = ringfold::simplify(&from_rec_expr(&term)?)?;
//! let back: RecExpr<SymbolLang> = to_rec_expr(&simplified.expr)?;
//! assert_eq!(back.to_string(), "(* x (+ y z))");
//! # Ok::<(), ringfold::Error>(())
//! ```

use std::fmt::Display;

use egg::{FromOp, Id, Language, RecExpr};

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Arena, Expr, NodeId, Stored};
use crate::syntax::sexpr;

/// The expression for an egg term. A word that is no operator and no number is a name.
///
/// # Errors
/// `Usage` if the term is empty or a child does not precede its parent; `Syntax` for an operator
/// with the wrong number of arguments.
pub fn from_rec_expr<L: Language + Display>(term: &RecExpr<L>) -> Result<Expr> {
    let (mut arena, budget) = (Arena::default(), Budget::default());
    let mut built: Vec<NodeId> = Vec::new();
    for node in term.as_ref() {
        let children: Option<Vec<_>> =
            node.children().iter().map(|&id| built.get(usize::from(id)).copied()).collect();
        let children = children
            .ok_or_else(|| Error::usage("a child of the term does not precede its parent"))?;
        let word = node.to_string();
        built.push(if children.is_empty() {
            let number = crate::expr::Number::from_text(&word, &budget)?;
            sexpr::leaf(&mut arena, &word, number.is_none(), &budget)?
        } else {
            sexpr::apply(&mut arena, &word, sexpr::operator(&word).is_none(), &children)?
        });
    }
    let root = built.last().ok_or_else(|| Error::usage("the term is empty"))?;
    Ok(Expr::copy_of(&arena, *root))
}

/// The egg term for an expression, with its sharing kept.
///
/// A power is `^`, or else `pow`. A negation is `-`, or else `neg`, `~`, or a difference from 0.
///
/// # Errors
/// `Usage`, if the language has no node for something in the expression.
pub fn to_rec_expr<L: FromOp>(expr: &Expr) -> Result<RecExpr<L>> {
    let arena = expr.arena();
    let mut term = RecExpr::default();
    let mut built: Vec<Id> = Vec::new();
    for id in arena.ids() {
        let children: Vec<Id> =
            arena.children(id).iter().map(|child| built[child.index()]).collect();
        let make = |word: &str| L::from_op(word, children.clone()).ok();
        let node = match arena.node(id) {
            Stored::Number(_) => make(&arena.text(id)),
            Stored::Variable(name) | Stored::Call(name, _) => make(arena.name(name)),
            Stored::Binary(op, _) if op.symbol() == "^" => make("^").or_else(|| make("pow")),
            Stored::Binary(op, _) => make(op.symbol()),
            Stored::Neg(_) => ["-", "neg", "~"].into_iter().find_map(make).or_else(|| {
                let zero = term.add(L::from_op("0", Vec::new()).ok()?);
                L::from_op("-", vec![zero, children[0]]).ok()
            }),
        };
        let node = node.ok_or_else(|| {
            Error::usage(format!("the language has no node for `{}`", arena.excerpt(id)))
        })?;
        built.push(term.add(node));
    }
    Ok(term)
}
