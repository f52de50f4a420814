//! Rounds of candidates take turns with algebra, for as long as one makes the expression cheaper.

use super::round::{Memory, Round};
use super::tuning::{MOST_NODES, SMALLEST_SPARED, SOURCE_SHARE};
use super::{field, laws, recognize, values};
use crate::error::Result;
use crate::expr::Expr;
use crate::normal::Setting;
use crate::simplify::algebra::by_algebra;
use crate::simplify::effort::Source;
use crate::simplify::job::Job;

type Proposer = fn(&mut Round) -> Result<()>;

const SOURCES: [(Source, Proposer); 4] = [
    (Source::Reduction, field::reduced),
    (Source::Values, values::exact),
    (Source::Laws, laws::joined_and_split),
    (Source::Recognition, recognize::recognized),
];

/// Whether an expression holds functions with values, and is small enough for their candidates.
pub fn is_within_reach(expr: &Expr, setting: &Setting) -> bool {
    setting.knows_functions() && expr.arena().len() <= MOST_NODES && setting.transcends(expr)
}

/// A cheaper expression that is defined wherever the input is, and whether functions had a part in it.
pub fn descend(job: Job, input: &Expr) -> Result<(Expr, bool)> {
    let (job, memory) =
        (Job { conditions: false, ..job }, &mut Memory::new(input, job.theory.setting));
    // Algebra is slow on a large input, so it is spared one that reduces to much less.
    let first = round(job, input, memory, &SOURCES[..1], true)?;
    let (mut is_used, mut best) =
        (first.is_some(), by_algebra(job, first.as_ref().unwrap_or(input))?.expr);
    while let Some(better) = round(job, &best, memory, &SOURCES, false)? {
        (is_used, best) = (true, by_algebra(job, &better)?.expr);
    }
    Ok((best, is_used))
}

fn round(
    job: Job,
    expr: &Expr,
    memory: &mut Memory,
    sources: &[(Source, Proposer)],
    must_settle: bool,
) -> Result<Option<Expr>> {
    if !is_within_reach(expr, job.theory.setting) || must_settle && expr.size() < SMALLEST_SPARED {
        return Ok(None);
    }
    let (budget, mut round) = (job.theory.budget, Round::new(job, expr, memory, must_settle));
    // What is left of the budget is for algebra and the conditions.
    let found = budget.attempt(budget.left() / 2, || {
        for (_, propose) in sources.iter().filter(|source| job.search.uses(source.0)) {
            if !round.is_settled() {
                budget.attempt(SOURCE_SHARE, || propose(&mut round))?;
            }
        }
        round.finish()
    });
    Ok(found?.flatten())
}
