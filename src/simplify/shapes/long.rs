//! A polynomial with too many terms for Horner's rule. Of the other moves only factoring could finish,
//! so where that finds little the search is spared, and with it several copies of every term.

use crate::algebra::poly::Poly;
use crate::algebra::ring::{IBig, Ring};
use crate::budget::times;
use crate::error::Result;
use crate::expr::{NodeId, Op, Stored};
use crate::normal::{Normalizer, render};
use crate::simplify::tuning::shapes::{LONG_SUMS, LONG_TERM_SHARE};

/// `root` with like terms collected, if it is a very long sum of monomials that no factor shortens.
pub fn polynomial(normalizer: &mut Normalizer, root: NodeId) -> Result<Option<NodeId>> {
    if root.index() < LONG_SUMS.end {
        return Ok(None);
    }
    let is_sum = |node| matches!(node, Stored::Binary(Op::Add | Op::Sub, _));
    let arena = normalizer.arena();
    let additions = arena.tree_sums(|node| is_sum(node).into())[root.index()];
    let terms = additions.saturating_add(1);
    if !(LONG_SUMS.end as u64..=arena.len() as u64).contains(&terms)
        || arena.summands(root, |_| false).len() as u64 != terms
    {
        return Ok(None);
    }
    let share = times([terms as usize, LONG_TERM_SHARE]);
    let form = normalizer.attempt(share, |normalizer| normalizer.form(root))?;
    let Some(form) = form.filter(|form| {
        let is_whole = form.denominator == normalizer.polys().one();
        is_whole && form.numerator.len() >= LONG_SUMS.end && !normalizer.has_atoms(form)
    }) else {
        return Ok(None);
    };
    let factor = |normalizer: &mut Normalizer| normalizer.polys().integers.factor(&form.numerator);
    let length = |poly: &Poly<IBig>| poly.len() + poly.power_count();
    let shortens = normalizer.attempt(share, factor)?.is_some_and(|found| {
        let factored: usize = found.factors.iter().map(|(factor, _)| length(factor)).sum();
        factored < length(&form.numerator) - form.numerator.len() / 2
    });
    if shortens { Ok(None) } else { render::expanded(normalizer, &form).map(Some) }
}
