//! `simplify` for a reader: the input and its cheapest form are each arranged as a textbook would
//! print them, and the one that reads best wins.

use rustc_hash::FxHashSet;

use super::{Engine, functions, normalize, simplify};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::Expr;
use crate::normal::{Setting, are_proved_equal};
use crate::proof::{Proof, Step, TOWER};
use crate::simplify::{Simplified, arrange};
use crate::sorting::Arrange;

/// Rounds repeat until one changes nothing, so a result that is simplified again stays as it is.
pub fn most_readable(engine: &Engine, input: &Expr, budget: &Budget) -> Result<Simplified> {
    let mut best = readable_round(engine, input, budget)?;
    let mut seen = FxHashSet::from_iter([input.clone()]);
    while seen.insert(best.expr.clone()) {
        let round = || readable_round(engine, &best.expr, budget);
        let Some(mut next) = budget.attempt(budget.total() / 4, round)? else { break };
        if next.expr != best.expr {
            next.conditions.retain(|condition| !best.conditions.contains(condition));
            best.conditions.append(&mut next.conditions);
            best.proof.iter_mut().zip(next.proof).for_each(|(proof, more)| proof.append(more));
            best.expr = next.expr;
        }
    }
    Ok(best)
}

fn readable_round(engine: &Engine, input: &Expr, budget: &Budget) -> Result<Simplified> {
    let mut best = simplify::cheapest(engine, input, budget)?;
    // The cheapest form has used the relations, and arranging it needs none.
    let setting = Setting { relations: Vec::new(), ..engine.setting.clone() };
    let bare = Engine { setting, conditions: true, ..engine.clone() };
    let share = budget.total() / 8;

    let mut starts = vec![input.clone(), best.expr.clone()];
    if has_values(&bare, &best.expr) {
        let quiet = bare.clone().with_conditions(false);
        let normal = budget
            .attempt(share / 8, || normalize::normalize_by_values(&quiet, &best.expr, budget))?;
        starts.extend(normal.map(|normal| normal.fraction.to_expr()));
    }
    let mut arrangements = Vec::new();
    for (at, start) in starts.iter().enumerate().filter(|&(at, one)| !starts[..at].contains(one)) {
        let arranged = || arrange(start, &bare.setting, &*engine.search.cost, budget);
        arrangements.extend(budget.attempt(share, arranged)?.flatten().map(|one| (one, at)));
    }
    arrangements.arrange_by_key(|(arranged, _)| arranged.marks);

    for (arranged, start) in arrangements {
        // A divisor that the cheapest form has cancelled must not come back.
        let lone = |pair| budget.attempt(share, || functions::lone_poles(&bare, &[pair], budget));
        let from = if start == 0 { input } else { &best.expr };
        if lone([&arranged.expr, &best.expr])?.is_some_and(|gained| gained.is_empty())
            && (best.proof.is_none() || can_prove(&bare, [from, &arranged.expr], budget)?)
            && let Some(mut lost) = lone([&best.expr, &arranged.expr])?
        {
            lost.retain(|condition| engine.conditions && !best.conditions.contains(condition));
            best.conditions.append(&mut lost);
            if let Some(proof) = &mut best.proof {
                proof.steps.truncate(if start == 0 { 1 } else { usize::MAX });
                prove_arrangement(&bare, proof, &arranged.expr);
            }
            return Ok(Simplified { expr: arranged.expr, ..best });
        }
    }
    Ok(best)
}

fn can_prove(engine: &Engine, [from, to]: [&Expr; 2], budget: &Budget) -> Result<bool> {
    let check = || are_proved_equal([from, to], &engine.setting, budget);
    Ok(from == to
        || !has_values(engine, from)
        || budget.attempt(budget.total() / 8, check)? == Some(true))
}

fn prove_arrangement(engine: &Engine, proof: &mut Proof, arranged: &Expr) {
    match proof.steps.last().map(|last| &last.expr) {
        Some(last) if last == arranged => {}
        Some(last) if has_values(engine, last) => {
            proof.steps.push(Step::new(arranged.clone(), TOWER))
        }
        _ => proof.by_algebra(arranged.clone()),
    }
}

fn has_values(engine: &Engine, expr: &Expr) -> bool {
    engine.setting.knows_functions() && functions::transcends(engine, &[expr])
}
