//! `equal` and `normalize` from their entries: algebra, and the graph where facts or axioms give it
//! something to do.

use std::sync::Arc;

use super::equal::{decide_by_all, or_unknown};
use super::normalize::{normalize_by_algebra, normalize_by_values};
use super::{Engine, Normalized, Verdict, functions, workbench};
use crate::algebra::ring::Ring;
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Expr, NodeId, Op};
use crate::graph::{Algebra, EGraph, Limits, Rewriter, Run, State, Stop, Theory, Unfinished};
use crate::normal::canonical::Polynomial;
use crate::normal::facts;
use crate::rules::{Jobs, Rule, Ties};

/// A first run of the axioms. It finds short proofs before a rule that grows has had its share, and
/// meets the axioms that contradict each other.
const BRIEFLY: Limits = Limits { rounds: 4, added_nodes: 200 };

/// One call of `equal`.
struct Comparison<'a> {
    engine: &'a Engine,
    theory: Theory<'a>,
    graph: EGraph,
    roots: [NodeId; 2],
    /// The graph with the facts and the inputs, before any rule.
    start: State,
    axioms: Vec<&'a Arc<Rule>>,
    /// Whether no function has a meaning beyond the facts.
    is_uninterpreted: bool,
    /// Why rewriting did not end, if it did not.
    cut_short: Option<String>,
}

/// The engine for what algebra alone can say. It has no facts that need a graph.
fn algebra_of(engine: &Engine, theory: Theory) -> Engine {
    match theory.has_graph_facts() {
        true => Engine { setting: theory.bare_setting(), ..engine.clone() },
        false => engine.clone(),
    }
}

pub fn equal(engine: &Engine, inputs: [&Expr; 2], budget: &Budget) -> Result<Verdict> {
    if engine.is_plain_search {
        let rules = engine.rules.select(|_| true)?;
        return or_unknown(workbench::run_plain(engine, inputs, &rules, engine.limits, budget));
    }
    or_unknown(compare(engine, inputs, budget))
}

fn compare(engine: &Engine, inputs: [&Expr; 2], budget: &Budget) -> Result<Verdict> {
    let theory = engine.theory(budget);
    let has_axioms = engine.rules.own_axioms().next().is_some();
    let axioms = if has_axioms { theory.axioms_for(&inputs)? } else { Vec::new() };
    if !has_axioms && !theory.has_graph_facts() {
        return decide_by_all(engine, inputs, budget);
    }
    let by_algebra = |engine: &Engine, share| {
        let verdict = budget.attempt(share, || decide_by_all(engine, inputs, budget))?;
        let is_sure = engine.setting.relations.len() == theory.setting.relations.len()
            && !are_bound(engine, &inputs);
        Ok::<_, crate::Error>(verdict.map(|verdict| match verdict {
            Verdict::Different { .. } if !is_sure => Verdict::Unknown {
                reason:
                    "the facts and the rules speak of their names, and may make them equal".into(),
            },
            verdict => verdict,
        }))
    };
    let first = by_algebra(&algebra_of(engine, theory), engine.budget / 2)?;
    let (mut graph, roots) = theory.graph(inputs, Algebra::Relations)?;
    graph.rebuild()?;
    let mut check = || Rewriter::new(&mut graph, &axioms).check_divisors();
    budget.attempt(theory.rewriting_share(), &mut check)?;
    let reason = match first {
        Some(Verdict::Unknown { reason }) => reason,
        Some(verdict) => return Ok(verdict),
        None => "algebra ran out of its share; the `budget` option raises it".into(),
    };

    let start = graph.state.clone();
    let is_uninterpreted =
        !has_axioms && !engine.setting.is_modular() && !functions::transcends(engine, &inputs);
    let mut job = Comparison {
        engine,
        theory,
        graph,
        roots,
        start,
        axioms,
        is_uninterpreted,
        cut_short: None,
    };
    if let Some(verdict) = job.run()? {
        return Ok(verdict);
    }
    // An ideal finds what completion had no share for, and the test for zero may use a fact.
    if theory.has_graph_facts() && theory.has_few_facts() {
        match by_algebra(engine, engine.budget / 4)? {
            None | Some(Verdict::Unknown { .. }) => {}
            Some(verdict) => return Ok(verdict),
        }
    }
    let cause = job.cut_short.map(|cause| format!(", and {cause}")).unwrap_or_default();
    Ok(Verdict::Unknown { reason: reason + &cause })
}

/// Whether the axioms may make a variable of the inputs or the facts depend on others.
fn are_bound(engine: &Engine, inputs: &[&Expr]) -> bool {
    let bare = crate::normal::Setting { relations: Vec::new(), ..engine.setting.clone() };
    let ties = Ties::new(engine.rules.own_axioms().map(|rule| &**rule), &bare);
    inputs.iter().copied().chain(&engine.setting.relations).any(|expr| ties.bind(expr))
}

impl Comparison<'_> {
    fn run(&mut self) -> Result<Option<Verdict>> {
        let own =
            Vec::from_iter(self.engine.rules.own_axioms().filter(|_| !self.axioms.is_empty()));
        if self.graph.same(self.roots)? || self.saturate(&own, BRIEFLY)? {
            return self.proved(None).map(Some);
        }
        // Solved relations in functions that may mean anything have a generic model.
        if self.is_uninterpreted && self.graph.is_solved() {
            return Ok(Some(Verdict::Different { witness: None }));
        }
        let with_packs = (self.axioms.len() > own.len()).then(|| self.axioms.clone());
        for axioms in [Some(own.clone()), with_packs].into_iter().flatten() {
            if self.cut_short.is_none() {
                let budget = self.theory.budget;
                let verdict = budget.attempt(self.engine.budget / 4, || self.rewrite(&axioms))?;
                if let Some(verdict) = verdict.flatten() {
                    return Ok(Some(verdict));
                }
            }
        }
        // What rewriting reached may be where the rules meet, or may only fill the graph.
        let mut is_proved = self.saturate(&own, BRIEFLY)?;
        if !is_proved {
            self.graph.state = self.start.clone();
            is_proved = self.saturate(&own, self.engine.limits)?;
        }
        is_proved.then(|| self.proved(None)).transpose()
    }

    fn saturate(&mut self, axioms: &[&Arc<Rule>], limits: Limits) -> Result<bool> {
        let mut run = Run { goal: Some(self.roots), ..Run::default() };
        let mut rewriter = Rewriter::new(&mut self.graph, axioms);
        let work = || rewriter.saturate(&mut run, limits);
        Ok(self.theory.budget.attempt(self.engine.budget / 4, work)? == Some(Stop::Proved))
    }

    /// Rewrites both sides and then their difference, and asks algebra about what is left.
    fn rewrite(&mut self, axioms: &[&Arc<Rule>]) -> Result<Option<Verdict>> {
        self.graph.state = self.start.clone();
        let (share, mut paths) = (self.theory.rewriting_share() / 4, Vec::new());
        let mut rewriter = Rewriter::new(&mut self.graph, axioms);
        let mut terms = self.roots.to_vec();
        for index in 0..3 {
            let form = rewriter.graph.normalizer().form(terms[index])?;
            let (path, unfinished) = rewriter.rewrite(form, Jobs::Equal, share)?;
            if let Some(Unfinished::Endless(reason)) = unfinished {
                self.cut_short = Some(reason);
            }
            paths.push(path);
            if let [left, right] = &paths[..] {
                let [left, right] = [left, right].map(|path| rewriter.graph.term(&path.end));
                terms.push(rewriter.graph.normalizer().arena_mut().add_binary(
                    Op::Sub,
                    left?,
                    right?,
                ));
            }
        }
        let ends = terms.iter().zip(&paths).map(|(&term, path)| self.graph.follow(term, path));
        let mut ends = ends.collect::<Result<Vec<_>>>()?;
        if !paths[2].steps.is_empty() {
            let arena = self.graph.normalizer().arena_mut();
            let sums = [terms[2], ends[2]].map(|rest| arena.add_binary(Op::Add, ends[1], rest));
            self.graph.add_equal([ends[0], sums[0]])?;
            self.graph.add(sums[1])?;
            ends[0] = sums[1];
        }
        if paths.iter().all(|path| path.steps.is_empty()) && !self.theory.has_graph_facts() {
            return Ok(None);
        }
        let algebra = algebra_of(self.engine, self.theory).with_conditions(false);
        let sides = [0, 1].map(|k| Expr::copy_of(self.graph.normalizer().arena(), ends[k]));
        match decide_by_all(&algebra, sides.each_ref(), self.theory.budget)? {
            Verdict::Equal { proof, .. } => {
                self.proved(Some(([ends[0], ends[1]], proof))).map(Some)
            }
            Verdict::Different { .. } if self.theory.has_graph_facts() => Ok(None),
            Verdict::Different { .. } => self.refuted(&algebra, ends[2], axioms),
            _ => Ok(None),
        }
    }

    /// The verdict for roots that are in one class, or in those of the `gap` that a proof bridges.
    fn proved(&mut self, gap: Option<([NodeId; 2], Option<crate::Proof>)>) -> Result<Verdict> {
        let [a, b] = self.roots;
        let ([left, right], middle) = gap.unwrap_or(([b; 2], None));
        let mut proof = self.graph.explain([a, left])?;
        let rest = [middle, self.graph.explain([right, b])?].into_iter().flatten();
        rest.for_each(|next| proof.iter_mut().for_each(|proof| proof.append(next.clone())));
        Ok(Verdict::Equal { conditions: self.conditions()?, proof })
    }

    /// A pole that both sides still have after rewriting is no condition.
    fn conditions(&mut self) -> Result<Vec<Polynomial>> {
        if !self.engine.conditions
            || facts::all_divisors(self.graph.normalizer(), &self.roots)?.is_empty()
        {
            return Ok(Vec::new());
        }
        self.graph.state = self.start.clone();
        let (mut rewriter, mut ends) = (Rewriter::new(&mut self.graph, &self.axioms), Vec::new());
        for root in self.roots {
            let form = rewriter.graph.normalizer().form(root)?;
            ends.push(
                rewriter.rewrite(form, Jobs::Equal, self.theory.rewriting_share() / 16)?.0.end,
            );
        }
        let zero = rewriter.graph.normalizer().fractions().zero();
        let common = rewriter.graph.term(if ends[0] == ends[1] { &ends[0] } else { &zero })?;
        self.theory.open_conditions(rewriter.lost_poles(&self.roots, common)?)
    }

    /// The verdict for a `difference` that algebra takes for nonzero. It finds the witness, once it
    /// has every variable and divisor of the inputs.
    fn refuted(
        &mut self,
        algebra: &Engine,
        difference: NodeId,
        axioms: &[&Arc<Rule>],
    ) -> Result<Option<Verdict>> {
        self.graph.state = self.start.clone();
        let arena = self.graph.normalizer().arena();
        let subterms = arena.subterms(&self.roots, |_| false).into_iter();
        let variables = subterms.filter(|&id| arena.variable_name(id).is_some());
        let mut parts = Vec::from_iter(variables.map(|id| (Op::Mul, id)));
        let is_bound = are_bound(self.engine, &[&Expr::copy_of(arena, difference)]);
        let mut rewriter = Rewriter::new(&mut self.graph, axioms);
        for divisor in facts::all_divisors(rewriter.graph.normalizer(), &self.roots)? {
            let form = rewriter.graph.normalizer().form(divisor)?;
            let (path, _) =
                rewriter.rewrite(form, Jobs::Normalize, self.theory.rewriting_share())?;
            parts.push((Op::Div, rewriter.graph.term(&path.end)?));
        }
        let arena = self.graph.normalizer().arena_mut();
        let zero = arena.add_natural(0);
        let sum = parts.into_iter().fold(difference, |sum, (op, part)| {
            let nothing = arena.add_binary(op, zero, part);
            arena.add_binary(Op::Add, sum, nothing)
        });
        let sum = Expr::copy_of(arena, sum);
        Ok(match decide_by_all(algebra, [&sum, &0.into()], self.theory.budget)? {
            // A bound variable has no value of its own to show.
            Verdict::Different { witness } if !is_bound => Some(Verdict::Different {
                witness: witness.filter(|_| !are_bound(self.engine, &[&sum])),
            }),
            _ => None,
        })
    }
}

/// Axioms start from the canonical form alone, so inputs that algebra makes equal get the same answer.
pub fn normalize(engine: &Engine, expr: &Expr, budget: &Budget) -> Result<Normalized> {
    let theory = Theory { explains: false, ..engine.theory(budget) };
    let own = Vec::from_iter(engine.rules.own_axioms());
    let is_open = !own.is_empty() || theory.has_graph_facts();
    let share = theory.rewriting_share();
    let mut algebra = algebra_of(engine, theory);
    let normalized = normalize_by_values(&algebra, expr, budget)?;
    let mut axioms = theory.axioms_for(&[expr])?;
    if !is_open {
        // The test for zero has given calls their values, so a pack needs a variable and all its
        // functions to start.
        axioms.retain(|rule| rule.jobs == Jobs::Normalize);
        let heads = if axioms.is_empty() { <_>::default() } else { expr.arena().atom_heads() };
        let may_start = |rule: &&Arc<Rule>| {
            !rule.holes.is_empty() && rule.lhs.arena().atom_heads().is_subset(&heads)
        };
        if !axioms.iter().any(may_start) {
            return Ok(normalized);
        }
    } else if axioms.is_empty() && !theory.has_graph_facts() {
        return Ok(normalized);
    }
    let (mut graph, [start]) = theory.graph([&normalized.fraction.to_expr()], theory.algebra())?;
    let form = graph.normalizer().form(start)?;
    let (path, unfinished) =
        Rewriter::new(&mut graph, &axioms).rewrite(form, Jobs::Normalize, share)?;
    let cut_short = unfinished.map(Unfinished::into_reason);
    if !is_open && path.steps.is_empty() {
        return Ok(Normalized { cut_short, ..normalized });
    }
    let (mut input, [root]) = theory.graph([expr], theory.algebra())?;
    input.rebuild()?;
    let mut input = Rewriter::new(&mut input, &axioms);
    if is_open {
        budget.attempt(share, || input.check_divisors())?;
    }
    // An ideal gives inverses, where relations could not be solved.
    if theory.has_few_facts() && !graph.is_solved() {
        algebra = engine.clone();
    }
    let end = graph.term(&path.end)?;
    let (end, algebra) =
        (Expr::copy_of(graph.normalizer().arena(), end), algebra.with_conditions(false));
    let finish = if is_open { normalize_by_values } else { normalize_by_algebra };
    let fraction = finish(&algebra, &end, budget)?.fraction;
    if !own.is_empty() {
        budget.attempt(share / 16, || {
            graph.follow(start, &path)?;
            Rewriter::new(&mut graph, &own).saturate(&mut Run::default(), BRIEFLY)
        })?;
    }
    let result = input.graph.normalizer().arena_mut().append(fraction.to_expr().arena());
    let conditions = engine.conditions.then(|| input.lost_poles(&[root], result)).transpose()?;
    Ok(Normalized {
        fraction,
        conditions: theory.open_conditions(conditions.unwrap_or_default())?,
        cut_short,
    })
}
