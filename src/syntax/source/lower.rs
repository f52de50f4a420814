//! Calls that a language's library lacks, written out by the table's formulas.

use super::Language;
use crate::algebra::ball::{Ball, Balls};
use crate::budget::Budget;
use crate::expr::{Arena, Expr, NodeId, Stored};
use crate::functions::{Function, enclose_node};

pub fn is_pi(name: &str) -> bool {
    matches!(name, "pi" | "π")
}

/// Whether some constant in the expression is proved not to be real.
pub fn has_complex_constant(expr: &Expr) -> bool {
    let (arena, balls) = (expr.arena(), Balls::new(53, &Budget::default()));
    let mut values: Vec<Ball> = Vec::new();
    let mut is_complex = |id| {
        let children = Vec::from_iter(arena.children(id).iter().map(|c| values[c.index()].clone()));
        let value = match arena.node(id) {
            Stored::Variable(name) if is_pi(arena.name(name)) => balls.pi(),
            _ => enclose_node(&balls, arena, id, &children),
        };
        values.push(value.unwrap_or_else(|_| Ball::indeterminate()));
        !values[id.index()].im().contains_zero()
    };
    arena.ids().any(|id| arena.looks_like_atom(id)) && arena.ids().any(&mut is_complex)
}

pub fn lowered(language: &impl Language, expr: &Expr) -> Expr {
    let source = expr.arena();
    Expr::build(|arena| {
        let mut copies: Vec<NodeId> = Vec::with_capacity(source.len());
        for id in source.ids() {
            copies.push(if let Stored::Call(name, _) = source.node(id) {
                let arguments = source.children(id).iter().map(|child| copies[child.index()]);
                call(language, arena, source.name(name), &Vec::from_iter(arguments))
            } else {
                arena.add_like(source, id, |child| copies[child.index()])
            });
        }
        copies[expr.root().index()]
    })
}

fn call<L: Language>(language: &L, arena: &mut Arena, name: &str, arguments: &[NodeId]) -> NodeId {
    let function = Function::named(name, arguments.len());
    let lacking = function.filter(|&function| language.library(function).is_none());
    if let Some(formula) = lacking.and_then(Function::formula_in_source) {
        let call =
            |arena: &mut Arena, name: &str, list: &[NodeId]| call(language, arena, name, list);
        return arena.add_formula(formula, arguments, constant, call);
    }
    let name = arena.add_name(name);
    match arguments {
        [first, rest @ ..] if function.is_some() && rest.len() > 1 => {
            rest.iter().fold(*first, |a, &b| arena.add_call(name, &[a, b]))
        }
        _ => arena.add_call(name, arguments),
    }
}

fn constant(arena: &mut Arena, name: &str) -> NodeId {
    if is_pi(name) {
        return arena.add_named(name);
    }
    let (one, sqrt) = (arena.add_natural(1), arena.add_name("sqrt"));
    let minus_one = arena.add_neg(one);
    arena.add_call(sqrt, &[minus_one])
}
