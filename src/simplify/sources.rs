//! The sources of candidates for a pass. Each offers whole terms, or other ways to write subterms,
//! that have the input's form and no new pole. A new one is a function, and its place in the list.

use super::pass::{Pass, Source};
use super::shapes;
use super::tuning::{
    FACTOR_SHARE, FORM_DIGIT_SHARES, FORM_NODE_SHARE, FORM_SHARES, MOST_FACTORED, MOST_GRAPH_NODES,
};
use crate::budget::times;
use crate::error::Result;
use crate::normal::{Form, render};

pub const SOURCES: [Source; 4] = [expanded, schemes, shapes, factored];

fn terms(form: &Form) -> usize {
    form.numerator.len() + form.denominator.len()
}

/// The canonical form, if it is short.
fn expanded(pass: &mut Pass) -> Result<()> {
    let (root, normalizer) = (pass.root, pass.graph.normalizer());
    let share = (pass.reach.share * FORM_SHARES)
        .saturating_add(times([pass.nodes, FORM_NODE_SHARE]))
        .saturating_add(normalizer.arena().digits_cost().saturating_mul(FORM_DIGIT_SHARES));
    let share = share.min(normalizer.budget().total() / 4);
    pass.form = normalizer.attempt(share, |this| this.form(root))?;
    let short = pass.form.as_ref().filter(|form| terms(form) <= pass.nodes / 8 + 2);
    let term = short.map(|form| render::expanded(normalizer, form)).transpose()?;
    term.map_or(Ok(()), |term| pass.offer(term))
}

fn schemes(pass: &mut Pass) -> Result<()> {
    if !pass.cost.shares_subexpressions() {
        return Ok(());
    }
    let nested = shapes::horner_schemes(pass.graph.normalizer(), pass.root, pass.cost, pass.reach)?;
    pass.offer(nested)
}

fn shapes(pass: &mut Pass) -> Result<()> {
    let (normalizer, several) = (pass.graph.normalizer(), pass.nodes <= MOST_GRAPH_NODES);
    let found = shapes::candidates(normalizer, pass.root, pass.cost, pass.reach, several)?;
    pass.equals.extend(found.others);
    pass.fell_short = found.fell_short;
    pass.offer(found.best)
}

/// The factored form, where the search could not afford it.
fn factored(pass: &mut Pass) -> Result<()> {
    let form = pass.form.clone().filter(|form| pass.fell_short && terms(form) <= MOST_FACTORED);
    let Some(form) = form else { return Ok(()) };
    let term =
        pass.graph.normalizer().attempt(FACTOR_SHARE, |this| render::factored(this, &form))?;
    term.map_or(Ok(()), |term| pass.offer(term))
}
