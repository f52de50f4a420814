//! The jobs for people who write rules: checking them, watching them run, and rechecking proofs.

use std::sync::Arc;

use super::graph::{Report, run};
use super::{Engine, Verdict, equal};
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

pub fn load_rules(engine: &Engine, text: &str) -> Result<Rules> {
    Rules::load(text, &engine.setting, &engine.new_budget())
}

pub fn check_rules(engine: &Engine, text: &str) -> Result<Vec<CheckedRule>> {
    let (checked, error) = rules::check_text(text, &engine.setting, &engine.new_budget());
    error.map_or(Ok(checked), Err)
}

pub fn check_each_rule(engine: &Engine, text: &str) -> Vec<CheckedRule> {
    rules::check_text(text, &engine.setting, &engine.new_budget()).0
}

pub fn redundant_rules(engine: &Engine) -> Result<Vec<Redundant>> {
    let (mut kept, mut redundant) = (engine.rules.select(|_| true)?, Vec::new());
    let prover = Engine::new().with_proofs(true).with_conditions(false);
    for end in (0..kept.len()).rev() {
        // A line's reverse direction comes right after its forward one.
        let Some(&rule) = kept.get(end).filter(|rule| !rule.is_reverse) else { continue };
        let count = 1 + usize::from(kept.get(end + 1).is_some_and(|next| next.is_reverse));
        let others = [&kept[..end], &kept[end + count..]].concat();
        let sides = [&rule.lhs, &rule.rhs];
        let verdict = run_plain(&prover, sides, &others, DERIVATION, &engine.new_budget())?;
        if let Verdict::Equal { proof: Some(proof), .. } = verdict {
            let by = FxIndexSet::from_iter(proof.steps.into_iter().skip(1).map(|s| s.by));
            redundant.push(Redundant { name: rule.name.clone(), by: by.into_iter().collect() });
            kept = others;
        }
    }
    redundant.reverse();
    Ok(redundant)
}

pub fn saturate(engine: &Engine, expr: &Expr) -> Result<Saturation> {
    require_q(engine)?;
    let budget = &engine.new_budget();
    let theory = Theory { explains: engine.has_history, ..engine.theory(budget) };
    let algebra = match engine.is_plain_search {
        true => Algebra::Plain,
        false if theory.axioms_for(&[expr])?.is_empty() => theory.algebra(),
        false => Algebra::Relations,
    };
    let (mut graph, [root]) = theory.graph([expr], algebra)?;
    graph.add(root)?;
    if engine.has_history {
        graph.keep_history();
    }
    let Report { stop, iterations, rules } = run(engine, &mut graph, budget)?;
    budget.attempt(u64::MAX, || offer_values(&mut graph))?;
    let cost = &*engine.search.cost;
    let best = extract(&mut graph, root, &[], cost);
    let view = EGraphView::of(&graph, [root, best], cost);
    let best = Expr::copy_of(graph.normalizer().arena(), best);
    let history = graph.take_history(root, cost);
    Ok(Saturation { best, stop, iterations, rules, graph: view, history })
}

pub fn verify(engine: &Engine, proof: &Proof) -> Result<Verification> {
    let budget = &engine.new_budget();
    let exprs = Vec::from_iter(proof.steps.iter().map(|step| &step.expr));
    let mut rules = engine.rules.select(|kind| kind != Kind::Axiom)?;
    rules.extend(engine.theory(budget).axioms_for(&exprs)?);
    let ties = Ties::new(engine.rules.own_axioms().map(|rule| &**rule), &engine.setting);
    let is_ideal = engine.theory(budget).has_few_facts();
    proof::verify(proof, (&rules, &ties), (&engine.setting, is_ideal), budget)
}

/// Whether the `rules` by themselves join two expressions. It is never `Different`.
pub fn run_plain(
    engine: &Engine,
    inputs: [&Expr; 2],
    rules: &[&Arc<Rule>],
    limits: Limits,
    budget: &Budget,
) -> Result<Verdict> {
    require_q(engine)?;
    let (mut graph, roots) = engine.theory(budget).graph(inputs, Algebra::Plain)?;
    let mut run = Run { goal: Some(roots), ..Run::default() };
    run.divides_freely = graph.may_divide_freely(rules);
    let work = || Rewriter::new(&mut graph, rules).saturate(&mut run, limits);
    let stop = budget.attempt(engine.budget / 2, work)?;
    if stop != Some(Stop::Proved) {
        let (stop, count) = (stop.unwrap_or(Stop::Budget), run.iterations.len().max(1) - 1);
        let reason = format!("the rules did not join them: {stop} after {count} iterations");
        return Ok(Verdict::Unknown { reason });
    }
    let proof = graph.explain(roots)?;
    Ok(Verdict::Equal {
        conditions: equal::unshared_poles(engine, graph.normalizer(), roots)?,
        proof,
    })
}

fn require_q(engine: &Engine) -> Result<()> {
    match engine.setting.scalars {
        crate::normal::polys::Scalars::Integers => Ok(()),
        _ => Err(Error::usage("`saturate` and a plain search run over Z and Q only")),
    }
}
