//! The strategy of everything but `normalize`: rounds in which every rule is searched for and every
//! match is applied, with back-off for a rule that matches too often.

use egg::Id;
use smallvec::smallvec;

use super::classes::Source;
use super::core::Algebra;
use super::instance::{Match, bind, matched};
use super::plan::Layout;
use super::record::Lemma;
use super::report::{Iteration, Stop};
use super::rewriter::Rewriter;
use super::tuning::{
    BAN_LENGTH, BRIEF_STEPS_PER_NODE, MOST_MATCHES, STEP_COST, STEPS_PER_NODE, VISIT_COST,
};
use crate::error::Result;
use crate::expr::NodeId;
use crate::rules::{Jobs, Kind};

/// Commuting and regrouping never saturate a long sum, so a run also ends after so many rounds, or
/// when the rules have added so many nodes.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub rounds: usize,
    pub added_nodes: usize,
}

/// A run of the rules, and its record.
#[derive(Default)]
pub struct Run {
    /// The run ends when these are one class.
    pub goal: Option<[NodeId; 2]>,
    /// Whether a rule may divide by anything that is not identically zero.
    pub divides_freely: bool,
    /// Whether a search is cut short early, where speed counts.
    pub is_brief: bool,
    pub iterations: Vec<Iteration>,
}

/// Where one rule stands in a run.
#[derive(Clone, Default)]
struct Schedule {
    bans: u32,
    banned_until: usize,
    /// How many values it has been matched on, modulo the ring.
    values_seen: usize,
}

/// What the search of one round found.
#[derive(Default)]
struct Found {
    /// Matches as written, each with its rule and its left side.
    written: Vec<(usize, NodeId, Match)>,
    /// Instances that matched modulo the ring.
    instances: Vec<(usize, Lemma)>,
    is_partial: bool,
}

impl Rewriter<'_> {
    /// Runs the rules. If the budget ends, the graph and the record of the run still stand.
    pub fn saturate(&mut self, run: &mut Run, limits: Limits) -> Result<Stop> {
        run.goal.iter().flatten().try_for_each(|&term| self.graph.add(term))?;
        self.graph.rebuild()?;
        let first = self.graph.state.classes.len();
        let (most_nodes, most_matches) =
            (first.saturating_add(limits.added_nodes), first + MOST_MATCHES);
        let (mut schedules, mut stop) = (vec![Schedule::default(); self.rules.len()], None);
        loop {
            let (egraph, round) = (&self.graph.state.classes.egraph, run.iterations.len());
            let (nodes, classes) = (egraph.total_number_of_nodes(), egraph.number_of_classes());
            run.iterations.push(Iteration { nodes, classes });
            self.graph.end_stage()?;
            if run.goal.is_some_and(|goal| self.graph.state.classes.same(goal)) {
                return Ok(Stop::Proved);
            }
            if let Some(stop) = stop.or((round >= limits.rounds).then_some(Stop::IterationLimit)) {
                return Ok(stop);
            }
            let before = (self.graph.state.classes.len(), classes);
            stop = loop {
                let found = self.find(run, &mut schedules, most_matches)?;
                let is_partial = found.is_partial;
                let is_full = !self.apply(found, run, most_nodes)?;
                self.graph.rebuild()?;
                let classes = &self.graph.state.classes;
                if is_full || before != (classes.len(), classes.egraph.number_of_classes()) {
                    break is_full.then_some(Stop::NodeLimit);
                }
                // With nothing else to do, the bans are shortened until the first of them is over.
                let ends = schedules.iter().map(|schedule| schedule.banned_until);
                let Some(first) = ends.filter(|&end| end > round).min() else {
                    break Some(if is_partial { Stop::MatchLimit } else { Stop::Saturated });
                };
                for schedule in &mut schedules {
                    schedule.banned_until = schedule.banned_until.saturating_sub(first - round);
                }
            };
        }
    }

    fn find(&mut self, run: &Run, schedules: &mut [Schedule], most: usize) -> Result<Found> {
        let (mut found, round) = (Found::default(), run.iterations.len() - 1);
        let budget = self.graph.normalizer().budget().clone();
        for (rule, schedule) in schedules.iter_mut().enumerate() {
            if schedule.banned_until > round {
                continue;
            }
            let (compiled, classes) = (self.rules[rule].clone(), &self.graph.state.classes);
            let per_node = if run.is_brief { BRIEF_STEPS_PER_NODE } else { STEPS_PER_NODE };
            let allowed = per_node * (classes.len() as u64 + 100);
            let most = if run.is_brief { usize::MAX } else { most << schedule.bans };
            let (mut steps, unbound) = (allowed, smallvec![None; compiled.rule.holes.len()]);
            let (egraph, [left, right]) = (&classes.egraph, &compiled.sides);
            let mut all = left.search(egraph, (None, &unbound), &mut steps, most);
            budget.spend(STEP_COST * (allowed - steps))?;
            if all.len() > most {
                schedule.banned_until = round + 1 + (BAN_LENGTH << schedule.bans);
                schedule.bans += 1;
                continue;
            }
            found.is_partial |= steps == 0;
            self.uses[rule].matches += all.len() as u64;
            budget.hold(10 * (found.written.len() + all.len()) as u64)?;
            // Most matches say what the graph knows, and need no terms.
            all.retain(|(root, bound)| {
                !self.is_futile(rule, *root) && right.lookup(egraph, |k| bound[k]) != Some(*root)
            });
            for (root, bound) in all {
                let own = bind(Match::default(), &bound, self.graph);
                let left = match self.graph.forms.record.is_kept() {
                    true => matched(left, &own, self.graph)?,
                    false => self.graph.state.classes.term(root),
                };
                found.written.push((rule, left, own));
            }
        }
        if self.graph.algebra == Algebra::Relations {
            self.find_modulo_the_ring(schedules, round, &mut found)?;
        }
        if self.rules.iter().any(|compiled| compiled.has_premises()) {
            found.written = self.with_premises(found.written)?;
        }
        Ok(found)
    }

    /// A number cannot get smaller, and identities would only make new ones from it without end.
    fn is_futile(&self, rule: usize, class: Id) -> bool {
        self.graph.algebra != Algebra::Plain
            && self.rules[rule].rule.kind != Kind::Axiom
            && self.graph.state.classes.constant(class).is_some()
    }

    /// Matches the axioms that hold arithmetic on the values of classes. Once the graph is closed,
    /// any other matches as written.
    fn find_modulo_the_ring(
        &mut self,
        schedules: &mut [Schedule],
        round: usize,
        found: &mut Found,
    ) -> Result<()> {
        let count = self.graph.state.values.known.len();
        for (rule, schedule) in schedules.iter_mut().enumerate() {
            let compiled = self.rules[rule].clone();
            // The built-in axioms that expand would find a new angle in every product.
            let expands = compiled.rule.is_built_in && compiled.rule.jobs > Jobs::Normalize;
            if compiled.pieces.is_none()
                || expands
                || !compiled.sides[0].has_arithmetic()
                || schedule.banned_until > round
            {
                continue;
            }
            let seen = if compiled.has_premises() { 0 } else { count };
            for place in std::mem::replace(&mut schedule.values_seen, seen)..count {
                let layout = Layout::shallow(&self.graph.state.values.known.keys()[place]);
                self.graph.normalizer().budget().spend(VISIT_COST)?;
                for site in layout.sites() {
                    let moves = self.all_moves(&[rule], site)?.into_iter();
                    found.instances.extend(moves.map(|(rule, found)| (rule, found.lemma)));
                }
            }
        }
        Ok(())
    }

    fn with_premises(
        &mut self,
        matches: Vec<(usize, NodeId, Match)>,
    ) -> Result<Vec<(usize, NodeId, Match)>> {
        for (rule, _, own) in matches.iter().filter(|found| self.rules[found.0].has_premises()) {
            self.rules[*rule].pose(own, self.graph)?;
        }
        self.graph.rebuild()?;
        let (mut extended, mut goals) = (Vec::new(), Vec::new());
        for (rule, left, own) in matches {
            let mut stalled = Vec::new();
            let all = self.rules[rule].premises(own, &mut stalled, self.graph)?;
            goals.extend(stalled.into_iter().map(|own| (rule, own)));
            self.uses[rule].blocked += u64::from(all.is_empty());
            extended.extend(all.into_iter().map(|own| (rule, left, own)));
            self.graph.normalizer().budget().hold(10 * (extended.len() + goals.len()) as u64)?;
        }
        // A premise that earlier ones have filled in is a goal for the next round.
        goals.iter().try_for_each(|(rule, own)| self.rules[*rule].pose(own, self.graph))?;
        self.graph.rebuild()?;
        Ok(extended)
    }

    /// Applies the matches, and says whether there was room for all.
    fn apply(&mut self, found: Found, run: &Run, most_nodes: usize) -> Result<bool> {
        for (rule, lemma) in found.instances {
            if self.graph.state.classes.len() >= most_nodes {
                return Ok(false);
            }
            self.conclude(rule, lemma)?;
        }
        for (rule, left, own) in found.written {
            if self.graph.state.classes.len() >= most_nodes {
                return Ok(false);
            }
            let (compiled, graph) = (&self.rules[rule], &mut *self.graph);
            graph.forms.normalizer.budget().spend(STEP_COST * compiled.sides[1].len() as u64)?;
            let classes = &graph.state.classes;
            let known = compiled.sides[1].lookup(&classes.egraph, |k| classes.node(own.terms[k]?));
            if known.is_some() && known == classes.class(left) {
                continue;
            }
            match compiled.conclusion(&own.substitution(left), run.divides_freely, graph)? {
                Some(right) if graph.state.classes.same([left, right]) => {}
                Some(right) => {
                    let lemma = compiled.lemma([left, right], &own, &mut graph.forms);
                    self.conclude(rule, lemma)?
                }
                None => self.uses[rule].blocked += 1,
            }
        }
        Ok(true)
    }

    fn conclude(&mut self, rule: usize, lemma: Lemma) -> Result<()> {
        let is_axiom = self.rules[rule].pieces.is_some();
        let source = if is_axiom { Source::Functions } else { Source::Algebra };
        let (classes, forms) = (&mut self.graph.state.classes, &mut self.graph.forms);
        let before = classes.len();
        let has_merged = classes.merge(lemma, source, forms)?;
        // A new node may have joined the class already, by its fingerprint.
        if let Some(history) = self.graph.history.as_mut().filter(|_| !has_merged)
            && let Some(node) = classes.node(lemma.sides[1]).filter(|&id| usize::from(id) >= before)
        {
            history.credit(node, lemma);
        }
        if has_merged || classes.len() > before {
            self.fire(rule);
        }
        Ok(())
    }
}
