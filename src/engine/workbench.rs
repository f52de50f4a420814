//! The jobs for people who write rules: checking them, watching them run, and rechecking proofs.

use super::{Engine, Verdict};
use crate::budget::Budget;
use crate::egraph::{EGraphView, Graph, Iteration, Limits, RuleUse, Run, Stop, explain};
use crate::error::{Error, Result};
use crate::expr::{Expr, NodeId};
use crate::normal::Normalizer;
use crate::proof::{self, Proof, Verification};
use crate::rules::{self, CheckedRule, Kind, Rule, Rules};
use crate::{FxIndexMap, FxIndexSet};

/// What one canonical form may cost in a run.
const FORM_SHARE: u64 = 1_000_000;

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
    /// `Undefined` for a division by zero; `Rule` if axioms contradict each other; `Usage` with side
    /// relations or in a domain other than Z and Q.
    pub fn saturate(&self, expr: &Expr) -> Result<Saturation> {
        let (budget, rules) = (self.new_budget(), self.rules.select(|_| true)?);
        let (mut normalizer, [root]) = self.graph_normalizer([expr], &budget)?;
        let divisors = normalizer.all_divisors(&[root])?;
        let poles = normalizer.plain_zeros(&divisors)?;
        let mut run = Run::new(&rules, &poles);
        run.divides_freely = self.is_plain_search && !has_axioms(&rules);

        // What the axioms find modulo the ring joins the graph at the start.
        let mut uses: FxIndexMap<&str, RuleUse> =
            rules.iter().map(|rule| (&*rule.name, RuleUse::default())).collect();
        let mut terms = vec![root];
        if !self.is_plain_search && !self.axioms_for(&[expr])?.is_empty() {
            let (_, found) = self.simplify_fully(expr, &budget)?;
            terms.extend(
                found.used.first().map(|_| normalizer.arena_mut().append(found.expr.arena())),
            );
            for rule in found.used {
                let own = uses.entry(&rule.name).or_default();
                (own.matches, own.merges) = (own.matches + 1, own.merges + 1);
            }
        }
        let mut graph = Graph::new(&mut normalizer, FORM_SHARE)
            .plain(self.is_plain_search)
            .priced_by(&*self.search.cost);
        let class = graph.insert(root)?;
        terms.into_iter().try_for_each(|term| graph.insert_equal(class, term))?;
        let stop = budget.attempt(u64::MAX, || graph.run(&mut run, self.limits))?;
        let best = graph.extract(class);

        for (rule, counts) in rules.iter().zip(&run.uses) {
            let own = uses.entry(&rule.name).or_default();
            own.matches += counts.matches;
            own.blocked += counts.blocked;
            own.merges += counts.merges;
        }
        Ok(Saturation {
            graph: graph.view(class, best),
            best: Expr::copy_of(normalizer.arena(), best),
            stop: stop.unwrap_or(Stop::Budget),
            iterations: run.iterations,
            rules: uses
                .into_iter()
                .map(|(name, own)| RuleUse { name: name.into(), ..own })
                .collect(),
        })
    }

    /// Rechecks a proof with this engine's rules, domain and side relations, and no e-graph.
    ///
    /// # Errors
    /// `Limit` if a step is too large to check.
    pub fn verify(&self, proof: &Proof) -> Result<Verification> {
        let mut rules = self.rules.select(|kind| kind != Kind::Axiom)?;
        rules.extend(self.axioms_for(&Vec::from_iter(proof.steps.iter().map(|step| &step.expr)))?);
        proof::verify(proof, &rules, &self.setting, &self.new_budget())
    }

    /// Whether the `rules` by themselves join two expressions. It is never `Different`.
    pub(super) fn run_plain(
        &self,
        inputs: [&Expr; 2],
        rules: &[&Rule],
        limits: Limits,
        budget: &Budget,
    ) -> Result<Verdict> {
        let (mut normalizer, roots @ [a, b]) = self.graph_normalizer(inputs, budget)?;
        let divisors = normalizer.all_divisors(&roots)?;
        let poles = normalizer.plain_zeros(&divisors)?;
        let mut graph = Graph::new(&mut normalizer, FORM_SHARE).plain(true);
        let mut run = Run::new(rules, &poles);
        run.divides_freely = !has_axioms(rules);
        run.goal = Some([graph.insert(a)?, graph.insert(b)?]);
        run.equations = self.proofs.then(Vec::new);
        let stop = budget.attempt(self.budget / 2, || graph.run(&mut run, limits))?;
        if stop != Some(Stop::Proved) {
            let (stop, count) = (stop.unwrap_or(Stop::Budget), run.iterations.len().max(1) - 1);
            let reason = format!("the rules did not join them: {stop} after {count} iterations");
            return Ok(Verdict::Unknown { reason });
        }
        let proof = match &run.equations {
            Some(equations) => explain(normalizer.arena_mut(), equations, roots, budget)?,
            None => None,
        };
        Ok(Verdict::Equal { conditions: self.unshared_poles(&mut normalizer, roots)?, proof })
    }

    /// A normalizer for an e-graph of inputs that are seen to be defined.
    fn graph_normalizer<const N: usize>(
        &self,
        inputs: [&Expr; N],
        budget: &Budget,
    ) -> Result<(Normalizer, [NodeId; N])> {
        if !self.setting.is_plain() {
            return Err(Error::usage("the e-graph runs over Z and Q only, with no side relations"));
        }
        let (mut normalizer, roots) = Normalizer::new(inputs, &self.setting, budget.clone())?;
        normalizer.fingerprints()?;
        normalizer.keep_large_powers();
        Ok((normalizer, roots))
    }
}

/// An axiom can make a divisor zero that algebra takes for nonzero.
fn has_axioms(rules: &[&Rule]) -> bool {
    rules.iter().any(|rule| rule.kind == Kind::Axiom)
}
