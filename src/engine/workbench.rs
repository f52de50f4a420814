//! The jobs for people who write rules: checking them, watching them run, and rechecking proofs.

use std::sync::Arc;

use super::graph::{Report, run};
use super::{Engine, Verdict};
use crate::FxIndexSet;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::graph::{
    Algebra, EGraphView, Iteration, Limits, Rewriter, RuleUse, Run, Stage, Stop, Theory, extract,
    offer_values,
};
use crate::proof::{self, Proof, Verification};
use crate::rules::{self, CheckedRule, Kind, Rule, Rules, Ties};

/// How far the other rules run to derive one.
const DERIVATION: Limits = Limits { rounds: 4, added_nodes: 1000 };

/// The answer of [`Engine::saturate`].
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Saturation {
    /// The smallest term in the input's class.
    pub best: Expr,
    /// Why the run ended.
    pub stop: Stop,
    /// The e-graph as it was loaded, and after each iteration.
    pub iterations: Vec<Iteration>,
    /// What each rule did.
    pub rules: Vec<RuleUse>,
    /// The e-graph at the end.
    pub graph: EGraphView,
    /// With [`Engine::with_history`], a stage for each of the `iterations`. One more follows if the
    /// graph changed after the last, when the budget ended or algebra added the values of classes.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    pub history: Vec<Stage>,
}

/// A rule that others derive.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Redundant {
    /// Its name.
    pub name: String,
    /// The rules in one derivation of it. There are none if its sides are the same.
    pub by: Vec<String>,
}

impl Engine {
    /// Reads rules, and checks them in this engine's domain: `(?a + ?b)^2 => ?a^2 + ?b^2` loads
    /// over GF(2). Pass them to [`Engine::with_rules`] to use them.
    ///
    /// # Errors
    /// `Rule`, with the position, for a line that is malformed or false.
    pub fn load_rules(&self, text: &str) -> Result<Rules> {
        Rules::load(text, &self.setting, &self.new_budget())
    }

    /// The verdict on each rule of a text, in this engine's domain.
    ///
    /// ```
    /// use ringfold::{Engine, RuleVerdict};
    ///
    /// let checked = Engine::new().check_rules("?a/?a => 1 \n sqrt(?x^2) => ?x")?;
    /// assert_eq!(checked[0].verdict, RuleVerdict::RemovesPole);
    /// assert_eq!(checked[1].verdict, RuleVerdict::False);
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Rule`, with the position, for a line that is malformed.
    pub fn check_rules(&self, text: &str) -> Result<Vec<CheckedRule>> {
        let (checked, error) = rules::check_text(text, &self.setting, &self.new_budget());
        error.map_or(Ok(checked), Err)
    }

    /// As [`Engine::check_rules`], but a line that is malformed or too large to check gets the
    /// verdict [`Error`](crate::RuleVerdict::Error), and hides no other.
    pub fn check_each_rule(&self, text: &str) -> Vec<CheckedRule> {
        rules::check_text(text, &self.setting, &self.new_budget()).0
    }

    /// The rules of this engine that a short plain run of the others derives. They can all be
    /// removed together, and of two that derive each other the later one is listed.
    ///
    /// # Errors
    /// `Rule` if axioms contradict each other. Each rule has a budget of its own.
    pub fn redundant_rules(&self) -> Result<Vec<Redundant>> {
        let (mut kept, mut redundant) = (self.rules.select(|_| true)?, Vec::new());
        let prover = Self::new().with_proofs(true).with_conditions(false);
        for end in (0..kept.len()).rev() {
            // A line's reverse direction comes right after its forward one.
            let Some(&rule) = kept.get(end).filter(|rule| !rule.is_reverse) else { continue };
            let count = 1 + usize::from(kept.get(end + 1).is_some_and(|next| next.is_reverse));
            let others = [&kept[..end], &kept[end + count..]].concat();
            let sides = [&rule.lhs, &rule.rhs];
            let verdict = prover.run_plain(sides, &others, DERIVATION, &self.new_budget())?;
            if let Verdict::Equal { proof: Some(proof), .. } = verdict {
                let by = FxIndexSet::from_iter(proof.steps.into_iter().skip(1).map(|s| s.by));
                redundant.push(Redundant { name: rule.name.clone(), by: by.into_iter().collect() });
                kept = others;
            }
        }
        redundant.reverse();
        Ok(redundant)
    }

    /// Runs the rules on an expression in an e-graph, and reports what they did.
    ///
    /// ```
    /// use ringfold::{Engine, Stop};
    ///
    /// let engine = Engine::new().with_rules("?a*1 => ?a".parse()?).with_plain_search(true);
    /// let run = engine.saturate(&"(x*1)*1".parse()?)?;
    /// assert_eq!((run.best.to_string(), run.stop), ("x".into(), Stop::Saturated));
    /// # Ok::<(), ringfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Undefined` for a division by zero; `Rule` if axioms contradict each other; `Usage` in a
    /// domain other than Z and Q.
    pub fn saturate(&self, expr: &Expr) -> Result<Saturation> {
        self.require_q()?;
        let budget = &self.new_budget();
        let theory = Theory { explains: self.has_history, ..self.theory(budget) };
        let algebra = match self.is_plain_search {
            true => Algebra::Plain,
            false if theory.axioms_for(&[expr])?.is_empty() => theory.algebra(),
            false => Algebra::Relations,
        };
        let (mut graph, [root]) = theory.graph([expr], algebra)?;
        graph.add(root)?;
        if self.has_history {
            graph.keep_history();
        }
        let Report { stop, iterations, rules } = run(self, &mut graph, budget)?;
        budget.attempt(u64::MAX, || offer_values(&mut graph))?;
        let cost = &*self.search.cost;
        let best = extract(&mut graph, root, &[], cost);
        let view = EGraphView::of(&graph, [root, best], cost);
        let best = Expr::copy_of(graph.normalizer().arena(), best);
        let history = graph.take_history(root, cost);
        Ok(Saturation { best, stop, iterations, rules, graph: view, history })
    }

    /// Rechecks a proof with this engine's rules, domain and side relations, and no e-graph.
    ///
    /// # Errors
    /// `Limit` if a step is too large to check.
    pub fn verify(&self, proof: &Proof) -> Result<Verification> {
        let budget = &self.new_budget();
        let exprs = Vec::from_iter(proof.steps.iter().map(|step| &step.expr));
        let mut rules = self.rules.select(|kind| kind != Kind::Axiom)?;
        rules.extend(self.theory(budget).axioms_for(&exprs)?);
        let ties = Ties::new(self.rules.own_axioms().map(|rule| &**rule), &self.setting);
        let is_ideal = self.theory(budget).has_few_facts();
        proof::verify(proof, (&rules, &ties), (&self.setting, is_ideal), budget)
    }

    /// Whether the `rules` by themselves join two expressions. It is never `Different`.
    pub(super) fn run_plain(
        &self,
        inputs: [&Expr; 2],
        rules: &[&Arc<Rule>],
        limits: Limits,
        budget: &Budget,
    ) -> Result<Verdict> {
        self.require_q()?;
        let (mut graph, roots) = self.theory(budget).graph(inputs, Algebra::Plain)?;
        let mut run = Run { goal: Some(roots), ..Run::default() };
        run.divides_freely = graph.may_divide_freely(rules);
        let work = || Rewriter::new(&mut graph, rules).saturate(&mut run, limits);
        let stop = budget.attempt(self.budget / 2, work)?;
        if stop != Some(Stop::Proved) {
            let (stop, count) = (stop.unwrap_or(Stop::Budget), run.iterations.len().max(1) - 1);
            let reason = format!("the rules did not join them: {stop} after {count} iterations");
            return Ok(Verdict::Unknown { reason });
        }
        let proof = graph.explain(roots)?;
        Ok(Verdict::Equal { conditions: self.unshared_poles(graph.normalizer(), roots)?, proof })
    }

    fn require_q(&self) -> Result<()> {
        match self.setting.scalars {
            crate::normal::polys::Scalars::Integers => Ok(()),
            _ => Err(Error::usage("`saturate` and a plain search run over Z and Q only")),
        }
    }
}
