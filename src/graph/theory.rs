//! The facts and the rules of one job: whether it needs a graph, and the graph that holds them.

use std::sync::Arc;

use super::core::{Algebra, EGraph};
use super::tuning::{FORMS_PER_BUDGET, MOST_IDEAL_FACTS, REWRITINGS_PER_BUDGET};
use crate::FxIndexSet;
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Expr, NodeId};
use crate::normal::canonical::Polynomial;
use crate::normal::{Normalizer, Setting, Zeros, conditions, export, fingerprint};
use crate::rules::{Kind, Rule, Rules, Ties};

#[derive(Clone, Copy)]
pub struct Theory<'a> {
    pub setting: &'a Setting,
    pub rules: &'a Rules,
    pub budget: &'a Budget,
    /// Whether proofs are recorded.
    pub explains: bool,
}

impl<'a> Theory<'a> {
    /// The axioms, or none if none of them has anything to match in the inputs or the facts.
    pub fn axioms_for(&self, inputs: &[&Expr]) -> Result<Vec<&'a Arc<Rule>>> {
        let all = inputs.iter().copied().chain(&self.setting.relations);
        let heads = FxIndexSet::from_iter(all.flat_map(|input| input.arena().atom_heads()));
        // The known functions have no meaning in positive characteristic.
        let axioms = if heads.is_empty() || self.setting.is_modular() {
            self.rules.own_axioms().collect()
        } else {
            self.rules.select(|kind| kind == Kind::Axiom)?
        };
        // A user's `?x^?n` matches a whole power too.
        let is_power = |rule: &Arc<Rule>| rule.lhs.arena().atom_heads().iter().all(Option::is_none);
        let may_match = |rule: &&Arc<Rule>| {
            rule.lhs.arena().atom_heads().iter().any(|head| heads.contains(head))
        };
        let is_wanted = axioms.iter().any(may_match) || self.rules.own_axioms().any(is_power);
        Ok(if is_wanted { axioms } else { Vec::new() })
    }

    /// What rewriting to a normal form may cost. Rules that never end use all of it.
    pub fn rewriting_share(&self) -> u64 {
        self.budget.total() / REWRITINGS_PER_BUDGET
    }

    /// Whether a normalizer can afford the facts as an ideal.
    pub fn has_few_facts(&self) -> bool {
        self.setting.relations.len() <= MOST_IDEAL_FACTS
    }

    /// Whether the facts need a graph. A few that hold no atom are better left to a normalizer.
    pub fn has_graph_facts(&self) -> bool {
        let has_atoms = |zero: &Expr| !zero.arena().atom_heads().is_empty();
        !self.has_few_facts() || self.setting.relations.iter().any(has_atoms)
    }

    /// The setting with no facts.
    pub fn bare_setting(&self) -> Setting {
        Setting { relations: Vec::new(), ..self.setting.clone() }
    }

    /// A graph that holds the facts and is closed, and the roots of inputs that it takes to be
    /// defined but does not hold yet.
    pub fn graph<const N: usize>(
        &self,
        inputs: [&Expr; N],
        algebra: Algebra,
    ) -> Result<(EGraph, [NodeId; N])> {
        let all = Vec::from_iter(inputs.into_iter().chain(&self.setting.relations));
        let setting = self.bare_setting();
        let (mut normalizer, roots) = Normalizer::for_all(&all, &setting, self.budget.clone())?;
        if setting.is_plain() {
            // Merging forgets divisors, so they are checked first.
            fingerprint::of_inputs(&mut normalizer)?;
        }
        if self.setting.is_plain() {
            normalizer.keep_large_powers();
        }
        let share = self.budget.total() / FORMS_PER_BUDGET;
        let mut graph = EGraph::new(normalizer, algebra, share, self.explains);
        graph.state.ties = Ties::new(self.rules.own_axioms().map(|rule| &**rule), self.setting);
        for &zero in &roots[N..] {
            let sides = [0, 1].map(|side| graph.normalizer().arena().children(zero)[side]);
            graph.assume(sides)?;
        }
        if !self.setting.relations.is_empty() {
            graph.rebuild()?;
        }
        roots[..N].iter().try_for_each(|&root| graph.admit(root))?;
        Ok((graph, std::array::from_fn(|index| roots[index])))
    }

    /// The conditions that the facts, as an ideal, leave a zero.
    pub fn open_conditions(&self, conditions: Vec<Polynomial>) -> Result<Vec<Polynomial>> {
        if conditions.is_empty() || self.setting.relations.is_empty() || !self.has_few_facts() {
            return Ok(conditions);
        }
        let exprs = Vec::from_iter(conditions.iter().map(Polynomial::to_expr));
        let open = self.budget.attempt(self.rewriting_share(), || {
            let (mut normalizer, terms) =
                Normalizer::for_all(&Vec::from_iter(&exprs), self.setting, self.budget.clone())?;
            let none = Zeros::new(normalizer.polys());
            let open = conditions::of_divisors(&mut normalizer, &terms, none)?;
            export::normal(&normalizer, &open, false)
        })?;
        Ok(open.unwrap_or(conditions))
    }

    /// How much algebra a graph needs in which only the rules and the facts merge classes.
    pub fn algebra(&self) -> Algebra {
        let is_open =
            self.rules.own_axioms().next().is_some() || !self.setting.relations.is_empty();
        if is_open { Algebra::Relations } else { Algebra::Forms }
    }
}
