//! `simplify` by algebra, in any domain.

use super::job::{Job, Simplified};
use super::modulo::modulo;
use super::over_q::over_q;
use crate::error::Result;
use crate::expr::Expr;
use crate::graph::Theory;

/// By the ring and field axioms alone, and by the facts if they are few.
pub fn by_algebra(job: Job, expr: &Expr) -> Result<Simplified> {
    let bare = (!job.theory.has_few_facts()).then(|| job.theory.bare_setting());
    let setting = bare.as_ref().unwrap_or(job.theory.setting);
    let job = Job { theory: Theory { setting, ..job.theory }, ..job };
    if setting.is_plain() { over_q(job, expr) } else { modulo(job, expr) }
}
