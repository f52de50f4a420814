//! `equal` where algebra alone cannot tell: both sides are rewritten by the axioms, then their
//! difference, and then a search tries single moves on it.

use std::sync::Arc;

use super::axioms::follow;
use super::{Engine, Verdict};
use crate::algebra::ring::Ring;
use crate::axioms::{Path, Patience, Rewriter};
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId, Op};
use crate::normal::{Form, Normalizer};
use crate::proof::Proof;
use crate::rules::{Jobs, Rule};

/// Enough for any regrouping of four operands by a commutative and associative function.
const SEARCH_FORMS: usize = 150;
const SEARCH_SHARE: u64 = 100_000_000;

/// The two sides, as far as they were rewritten together.
struct Sides<'a> {
    forms: Vec<Arc<Form>>,
    path: Path<'a>,
}

impl Engine {
    /// The verdict that the axioms give, if it improves on `verdict`.
    pub(super) fn equal_by_axioms(
        &self,
        inputs: [&Expr; 2],
        (verdict, axioms): (&Verdict, &[&Rule]),
        budget: &Budget,
    ) -> Result<Option<Verdict>> {
        let (mut normalizer, roots) = Normalizer::new(inputs, &self.setting, budget.clone())?;
        if self.setting.is_plain() {
            normalizer.keep_large_powers();
        }
        let rewriter = &mut self.rewriter((normalizer, &roots), axioms)?;
        let Verdict::Unknown { reason } = verdict else { return Ok(None) };

        // As the arguments of one atom, each side sees the atoms of the other.
        let arena = rewriter.normalizer.arena_mut();
        let name = arena.add_name("=");
        let pair = arena.add_call(name, &roots);
        let pair = rewriter.normalizer.form(pair)?;
        let path = rewriter.rewrite(Arc::clone(&pair), Jobs::Equal, self.rewriting_share())?;
        let cut_short = path.cut_short.clone();
        let rewritten = Sides::at(path, rewriter);
        let difference = rewritten.difference(rewriter)?;
        let rest = rewriter.rewrite(difference, Jobs::Equal, self.rewriting_share())?;
        if rest.end.numerator.is_empty() {
            return self.proved((inputs, roots), rewriter, &rewritten, &rest).map(Some);
        }
        if rewriter.normalizer.known_atom(&rest.end).is_none() && self.setting.is_plain() {
            return self.refuted(roots, rewriter, &rest.end, budget);
        }

        let original = Sides::at(Path::at(pair), rewriter);
        let mut starts = vec![(&original, Path::at(original.difference(rewriter)?))];
        starts.extend((rest.end != starts[0].1.end).then_some((&rewritten, rest)));
        for (sides, path) in starts {
            let patience = Patience { forms: SEARCH_FORMS, share: SEARCH_SHARE };
            let found = rewriter.search(&path.end, 1, patience)?.pop();
            if let Some(found) = found.filter(|found| found.end.numerator.is_empty()) {
                return self.proved((inputs, roots), rewriter, sides, &path.then(found)).map(Some);
            }
        }
        Ok(cut_short.map(|cause| Verdict::Unknown { reason: format!("{reason}, and {cause}") }))
    }

    /// The verdict for sides whose difference `rest` takes to zero.
    fn proved(
        &self,
        (inputs, roots): ([&Expr; 2], [NodeId; 2]),
        rewriter: &mut Rewriter,
        sides: &Sides,
        rest: &Path,
    ) -> Result<Verdict> {
        let (left, right) = (rewriter.term(&sides.forms[0])?, rewriter.term(&sides.forms[1])?);
        let mut proof = None;
        if self.proofs {
            let [mut forward, mut backward] = inputs.map(Proof::starting_at);
            let normalizer = &mut rewriter.normalizer;
            for (side, proof) in [&mut forward, &mut backward].into_iter().enumerate() {
                follow(proof, &sides.path.links, normalizer, |arena, pair| {
                    arena.children(pair)[side]
                })?;
            }
            let is_zero = sides.forms[1].numerator.is_empty();
            let plus_right = |arena: &mut Arena, difference| {
                if is_zero { difference } else { arena.add_binary(Op::Add, right, difference) }
            };
            follow(&mut forward, &rest.links, normalizer, plus_right)?;
            forward.append(backward.reversed());
            proof = Some(forward);
        }
        // A pole that both sides still have is no condition. With no such form, every pole is one.
        let common =
            if left == right { left } else { rewriter.normalizer.arena_mut().add_natural(0) };
        Ok(Verdict::Equal { conditions: self.lost_poles(rewriter, &roots, common)?, proof })
    }

    /// The verdict for a nonzero `difference` that holds no function with a meaning. Algebra finds
    /// its witness, once it has every variable and divisor of the inputs.
    fn refuted(
        &self,
        roots: [NodeId; 2],
        rewriter: &mut Rewriter,
        difference: &Form,
        budget: &Budget,
    ) -> Result<Option<Verdict>> {
        let mut sum = rewriter.term(difference)?;
        let variables = rewriter.normalizer.arena().variables().map(|(_, id)| (Op::Mul, id));
        let mut parts: Vec<_> = variables.collect();
        for divisor in rewriter.normalizer.all_divisors(&roots)? {
            let form = rewriter.normalizer.form(divisor)?;
            let form = rewriter.rewrite(form, Jobs::Normalize, SEARCH_SHARE)?.end;
            if form.numerator.is_empty() {
                return Ok(None);
            }
            parts.push((Op::Div, rewriter.term(&form)?));
        }
        let arena = rewriter.normalizer.arena_mut();
        let zero = arena.add_natural(0);
        for (op, part) in parts {
            let nothing = arena.add_binary(op, zero, part);
            sum = arena.add_binary(Op::Add, sum, nothing);
        }
        let verdict = self.decide([&Expr::copy_of(arena, sum), &0.into()], budget)?;
        Ok(Some(verdict).filter(Verdict::is_different))
    }
}

impl<'a> Sides<'a> {
    fn at(path: Path<'a>, rewriter: &Rewriter) -> Self {
        let pair = path.end.numerator.degrees().first().map(|power| power.var());
        Self { forms: pair.map(|pair| rewriter.arguments(pair)).unwrap_or_default(), path }
    }

    fn difference(&self, rewriter: &Rewriter) -> Result<Arc<Form>> {
        match &self.forms[..] {
            [left, right] => rewriter.normalizer.difference(left, right).map(Arc::new),
            _ => Ok(Arc::new(rewriter.normalizer.fractions().one())),
        }
    }
}
