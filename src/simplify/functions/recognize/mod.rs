//! Short terms that are found by their values. The functions of a subterm's own kinds are evaluated
//! at one point, on arguments that are made from its own. A product or a sum of two of them that
//! has the subterm's value there is a candidate.

mod blocks;
mod lookup;
mod sample;

use num_traits::{One, Signed};

use super::linear::{multiple, product, signed_sum, take_numbers};
use super::round::Round;
use super::tuning::{MOST_OPERANDS, MOST_RECOGNIZED};
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId, Op, Operand};
use crate::normal::q;
use blocks::Blocks;
use sample::Sample;

/// A subterm, or some operands of a sum or a product and then the others.
struct Target {
    site: NodeId,
    term: NodeId,
    others: Vec<Operand>,
}

pub fn recognized(round: &mut Round) -> Result<()> {
    let theory = round.job.theory;
    let Some(mut sample) = Sample::new(round.expr, theory.setting, theory.budget)? else {
        return Ok(());
    };
    let sites = round.sites();
    let mut targets =
        Vec::from_iter(sites.iter().map(|&site| Target { site, term: site, others: Vec::new() }));
    sites
        .iter()
        .take(MOST_RECOGNIZED)
        .for_each(|&site| push_parts(&mut sample.arena, site, &mut targets));

    let (mut blocks, mut left) = (Blocks::new(round.is_terse()), MOST_RECOGNIZED);
    for &site in sites.iter().take(MOST_RECOGNIZED) {
        if let Some(sum) = term_by_term(&mut sample, &mut blocks, site)? {
            round.offer(site, &Expr::copy_of(&sample.arena, sum))?;
        }
    }
    for Target { site, term, others } in targets {
        // Under a cost other than size, the best so far may be the larger.
        let gain = round.size(site).saturating_sub(round.size_to_beat(site));
        let Some(most) = sample.size(term).checked_sub(gain + 1) else { continue };
        if site == term && sample.is_near_zero(term)? && round.offer(site, &0.into())? {
            continue;
        }
        let Some(vocabulary) = blocks.for_term(&mut sample, term)? else { continue };
        for found in lookup::matches(&mut sample, term, &vocabulary, most)? {
            let (arena, found) = (&mut sample.arena, Operand { id: found, inverted: false });
            let operands = [&[found], &others[..]].concat();
            let whole = match arena.join(site) {
                Some(Op::Add) => signed_sum(arena, operands),
                _ => product(arena, &q(1, 1), operands),
            };
            if round.offer(site, &Expr::copy_of(arena, whole))? {
                break;
            }
        }
        left -= 1;
        if left == 0 || round.is_settled() {
            break;
        }
    }
    Ok(())
}

/// A multiple of a sum, if each term with the number is no longer than it was without.
fn term_by_term(sample: &mut Sample, blocks: &mut Blocks, site: NodeId) -> Result<Option<NodeId>> {
    let (mut factors, is_negated) = sample.arena.factors(site, |_| false);
    let c = take_numbers(&sample.arena, &mut factors) * q(1 - 2 * i64::from(is_negated), 1);
    let [Operand { id, inverted: false }] = factors[..] else { return Ok(None) };
    let mut terms = sample.arena.summands(id, |_| false);
    if c.abs().is_one() || !(2..=MOST_RECOGNIZED).contains(&terms.len()) {
        return Ok(None);
    }
    for term in &mut terms {
        let (most, scaled) = (sample.size(term.id), multiple(&mut sample.arena, &c, [term.id]));
        let Some(vocabulary) = blocks.for_term(sample, scaled)? else { return Ok(None) };
        let found = lookup::matches(sample, scaled, &vocabulary, most)?;
        let Some(&shortest) = found.first() else { return Ok(None) };
        term.id = shortest;
    }
    Ok(Some(signed_sum(&mut sample.arena, terms)))
}

/// Adds each pair of the operands of a sum or a product, and all but each one.
fn push_parts(arena: &mut Arena, site: NodeId, targets: &mut Vec<Target>) {
    let (operands, is_negated) = match arena.join(site) {
        Some(Op::Add) => (arena.summands(site, |_| false), false),
        Some(_) => arena.factors(site, |_| false),
        None => return,
    };
    let count = operands.len();
    if !(3..=MOST_OPERANDS).contains(&count) {
        return;
    }
    let is_wanted = |set: &u32| [2, count - 1].contains(&(set.count_ones() as usize));
    for set in (0..1 << count).filter(is_wanted) {
        let [own, others] = [1, 0].map(|bit| {
            Vec::from_iter((0..count).filter(|at| set >> at & 1 == bit).map(|at| operands[at]))
        });
        let term = match arena.join(site) {
            Some(Op::Add) => signed_sum(arena, own),
            _ => product(arena, &q(1 - 2 * i64::from(is_negated), 1), own),
        };
        targets.push(Target { site, term, others });
    }
}
