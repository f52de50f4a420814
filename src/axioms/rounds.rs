//! Rewriting to a normal form: each round makes every move that is sure to be progress.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::moves::{Move, Site};
use super::plan::{Layout, Plan};
use super::{Instance, Path, Rewriter};
use crate::FxIndexSet;
use crate::algebra::poly::{Power, Var};
use crate::algebra::ring::IBig;
use crate::error::Result;
use crate::normal::Form;
use crate::rules::{Jobs, Rule};

/// What one round knows of its form.
struct Round<'l, 'a> {
    axioms: Vec<usize>,
    present: FxHashSet<Var>,
    plan: Plan<'l, 'a>,
    /// Instances that applied where another was taken.
    rivals: Vec<Arc<Instance<'a>>>,
}

impl<'a> Rewriter<'a> {
    /// Rewrites with the left-to-right axioms for `job` until none applies. If they go in a circle
    /// or use up `share`, the path ends at the smallest form on the way.
    pub fn rewrite(&mut self, start: Arc<Form>, job: Jobs, share: u64) -> Result<Path<'a>> {
        let (path, rivals) = self.rounds(start, job, share)?;
        self.check_rivals(&rivals, job, share)?;
        Ok(path)
    }

    /// As [`Self::rewrite`], with the rivals that were passed over and not yet checked.
    pub(super) fn rounds(
        &mut self,
        start: Arc<Form>,
        job: Jobs,
        share: u64,
    ) -> Result<(Path<'a>, Vec<Arc<Instance<'a>>>)> {
        let mut forms = FxIndexSet::from_iter([Arc::clone(&start)]);
        let (mut steps, mut sizes, mut rivals) = (Vec::new(), Vec::new(), Vec::new());
        // The outcome is `Some(None)` at a normal form, and `Some(Some(k))` back at the form `k`.
        let outcome = self.normalizer.budget().clone().attempt(share, || {
            loop {
                let layout = self.lay_out(&Arc::clone(&forms[steps.len()]))?;
                sizes.push(self.size(&layout.form)?);
                let round = self.round(&layout, job)?;
                rivals.extend(round.rivals);
                if round.plan.is_empty() {
                    return Ok(None);
                }
                let step = self.carry_out(&round.plan)?;
                let (index, is_new) = forms.insert_full(Arc::clone(&step.end));
                steps.push(step);
                self.check_drift(&forms, &steps)?;
                if !is_new {
                    return Ok(Some(index));
                }
            }
        })?;
        let (end, cut_short) = match outcome {
            Some(None) => (steps.len(), None),
            Some(Some(first)) => {
                // Any way into the circle must leave it at the same form.
                let mut texts = Vec::new();
                for (index, form) in forms.iter().enumerate().skip(first) {
                    let term = self.term(form)?;
                    texts.push((sizes[index], self.normalizer.arena().excerpt(term), index));
                }
                let reason = format!("rewriting by {} goes in a circle", names(&steps[first..]));
                (texts.into_iter().min().map_or(first, |least| least.2), Some(reason))
            }
            None => {
                let by = Some(names(&steps[steps.len() / 2..])).filter(|names| !names.is_empty());
                let by = by.map(|names| format!(" by {names}")).unwrap_or_default();
                let reason = format!(
                    "rewriting{by} had not ended when its share of the budget did; \
                     the `budget` option raises it"
                );
                ((0..sizes.len()).min_by_key(|&index| sizes[index]).unwrap_or(0), Some(reason))
            }
        };
        let path = steps.into_iter().take(end).fold(Path::at(start), Path::then);
        Ok((Path { cut_short, ..path }, rivals))
    }

    fn round<'l>(&mut self, layout: &'l Layout, job: Jobs) -> Result<Round<'l, 'a>> {
        let is_wanted = |rule: &Rule| rule.jobs <= job && !rule.is_reverse;
        let mut round = Round {
            axioms: self.axioms_in(layout, is_wanted),
            present: layout.generators.iter().copied().collect(),
            plan: Plan::new(layout),
            rivals: Vec::new(),
        };
        for (index, site) in layout.sites().enumerate() {
            let (mut terms, mut used_up) = (Vec::new(), vec![false; site.poly.len()]);
            for (at, (powers, c)) in site.poly.iter().enumerate() {
                let (mut rest, mut stand_ins) = (powers.to_vec(), Vec::new());
                while !used_up[at]
                    && let Some((found, partners)) =
                        self.first_move(&mut round, (&rest, c), site, &used_up)?
                {
                    stand_ins.push(round.plan.take(&found, &mut rest, !partners.is_empty())?);
                    partners.into_iter().for_each(|partner| used_up[partner] = true);
                    if rest.is_empty() || found.head().is_empty() || !found.takes_only_its_head() {
                        break;
                    }
                }
                used_up[at] |= !stand_ins.is_empty();
                terms.push(([rest, stand_ins].concat(), c.clone()));
            }
            if used_up.contains(&true) {
                round.plan.change(index, self.collect(terms)?);
            }
        }
        Ok(round)
    }

    /// The axioms that are wanted, and have a chance in this form.
    pub(super) fn axioms_in(
        &self,
        layout: &Layout,
        is_wanted: impl Fn(&Rule) -> bool,
    ) -> Vec<usize> {
        let atoms = layout.generators.iter().filter_map(|&var| self.normalizer.parts_of(var));
        let functions: FxHashSet<Option<&str>> = atoms.map(|atom| atom.0).collect();
        let has_a_chance = |&index: &usize| {
            let axiom = &self.axioms[index];
            let mut needed = axiom.pieces.iter().map(|piece| axiom.function(piece.id));
            is_wanted(axiom.rule) && (!axiom.by_atoms || needed.any(|f| functions.contains(&f)))
        };
        (0..self.axioms.len()).filter(has_a_chance).collect()
    }

    /// The first move at a term, with the terms that it uses up.
    fn first_move(
        &mut self,
        round: &mut Round<'_, 'a>,
        term: (&[Power], &IBig),
        site: Site,
        used_up: &[bool],
    ) -> Result<Option<(Move<'a>, Vec<usize>)>> {
        let mut first = None;
        'axioms: for &axiom in &round.axioms {
            for candidate in self.candidates((axiom, 0), term, site)? {
                for found in self.moves((axiom, candidate), term.0, site, true)? {
                    let partners = self.is_progress((axiom, &found), term, site, &round.present)?;
                    let Some(partners) = partners.filter(|all| all.iter().all(|&at| !used_up[at]))
                    else {
                        continue;
                    };
                    if first.is_some() {
                        round.rivals.push(found.instance);
                    } else if self.is_doubtful {
                        first = Some((found, partners));
                    } else {
                        return Ok(Some((found, partners)));
                    }
                    continue 'axioms;
                }
            }
        }
        Ok(first)
    }
}

/// The rules on some paths, for a message.
pub fn names<'p, 'a: 'p>(paths: impl IntoIterator<Item = &'p Path<'a>>) -> String {
    let rules = paths.into_iter().flat_map(|path| &path.used);
    let names: FxIndexSet<String> = rules.map(|rule| format!("`{}`", rule.name)).collect();
    Vec::from_iter(names).join(", ")
}
