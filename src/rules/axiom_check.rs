//! The check of a rule about functions, by the one test for zero under its guards.

use super::guard::Test;
use super::parse::Line;
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Expr, Stored};
use crate::functions::Function;
use crate::normal::{Assumption, Constant, Judge, Outcome, Setting};

/// The letters that a rule is checked with at their usual values.
pub const LETTERS: [(&str, Constant); 2] = [("e", Constant::E), ("I", Constant::I)];

pub enum Evidence {
    /// Both hold the number of points at which the sides were seen to agree.
    Proved(usize),
    Agrees(usize),
    Refuted(Vec<(String, Expr)>),
}

pub fn check(line: &Line, setting: &Setting, budget: &Budget) -> Result<Evidence> {
    let mut setting = Setting { constants: LETTERS.into(), ..setting.clone() };
    // A witness need not pass a guard that speaks of expressions, and not of values.
    let mut can_refute = true;
    for guard in &line.guards {
        let [a, b] = [0, guard.arguments.len() - 1].map(|index| guard.arguments[index].clone());
        setting.assumptions.extend(match guard.test {
            Test::Nonzero => Some(Assumption::NotEqual(a, 0.into())),
            Test::Integer => Some(Assumption::Integer(a)),
            Test::Real | Test::Constant => Some(Assumption::Real(a)),
            Test::Positive => Some(Assumption::Less(0.into(), a)),
            Test::Unequal => Some(Assumption::NotEqual(a, b)),
            Test::Less => Some(Assumption::Less(a, b)),
            Test::Greater => Some(Assumption::Less(b, a)),
            Test::AtMost => Some(Assumption::LessOrEqual(a, b)),
            Test::AtLeast => Some(Assumption::LessOrEqual(b, a)),
            Test::Free | Test::Premise => {
                can_refute = false;
                None
            }
        });
    }
    let difference = &line.sides[0] - &line.sides[1];
    // An axiom is what gives an unknown function its meaning.
    can_refute &= calls(&difference).all(|(name, arity)| setting.function(name, arity).is_some());
    let mut judge = Judge::new(&difference, &setting, budget)?;
    if !can_refute {
        return Ok(if judge.prove()? { Evidence::Proved(0) } else { Evidence::Agrees(0) });
    }
    Ok(match judge.decide()? {
        Outcome::Nonzero(point) => {
            Evidence::Refuted(point.values().map(|(x, a)| (x.into(), a)).collect())
        }
        Outcome::Zero => Evidence::Proved(judge.agreements),
        Outcome::Unknown => Evidence::Agrees(judge.agreements),
    })
}

/// The names of the table in a rule that people also give to operators of their own.
pub fn ambiguous_names(line: &Line) -> Vec<String> {
    let is_ambiguous = |&(name, arity): &(&str, usize)| {
        Function::named(name, arity).is_some_and(Function::is_ambiguous)
    };
    let names =
        line.sides.iter().flat_map(calls).filter(is_ambiguous).map(|call| call.0.to_owned());
    crate::FxIndexSet::from_iter(names).into_iter().collect()
}

fn calls(expr: &Expr) -> impl Iterator<Item = (&str, usize)> {
    let arena = expr.arena();
    arena.ids().filter_map(|id| match arena.node(id) {
        Stored::Call(name, _) => Some((arena.name(name), arena.children(id).len())),
        _ => None,
    })
}
