//! From a match to an equation, the same way for every strategy: premises are looked for, guards
//! are proved, and so is each new divisor.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::core::{Algebra, EGraph};
use super::forms::Forms;
use super::matching::{Bound, Pattern, Pieces};
use super::record::{Lemma, Reason};
use super::tuning::{MOST_FOUND, STEP_COST, STEPS_PER_NODE};
use crate::error::{Error, Result};
use crate::expr::{Arena, Expr, NodeId, Op, Stored};
use crate::normal::facts;
use crate::rules::{Kind, Rule, Test};

/// A rule with the names of one graph.
pub struct Compiled {
    pub rule: Arc<Rule>,
    pub sides: [Pattern; 2],
    premises: Vec<[Pattern; 2]>,
    /// For an axiom.
    pub pieces: Option<Pieces>,
    /// Whether it is an identity that makes new atoms. A function may have poles of its own, so
    /// only an axiom can vouch for those.
    invents_atoms: bool,
}

/// A term for each variable that is bound so far, and why each premise so far holds.
#[derive(Clone, Default)]
pub struct Match {
    pub terms: SmallVec<[Option<NodeId>; 4]>,
    pub premises: Vec<Lemma>,
}

pub type Substitution = SmallVec<[NodeId; 4]>;

impl Match {
    /// The terms, with `other` for a variable that is not bound.
    pub fn substitution(&self, other: NodeId) -> Substitution {
        self.terms.iter().map(|term| term.unwrap_or(other)).collect()
    }
}

impl Compiled {
    pub fn new(rule: &Arc<Rule>, names: &mut Arena) -> Self {
        let mut pattern = |expr: &Expr| Pattern::new(expr, &rule.holes, names);
        let sides = [&rule.lhs, &rule.rhs].map(&mut pattern);
        let premises = rule.guards.iter().filter(|guard| guard.test == Test::Premise);
        let premises = premises.map(|guard| [0, 1].map(|side| pattern(&guard.arguments[side])));
        let (left, right) = (rule.lhs.arena(), rule.rhs.arena());
        let is_axiom = rule.kind == Kind::Axiom;
        let invents_atoms = !is_axiom && right.ids().any(|id| right.looks_like_atom(id)) && {
            let mut both = Arena::clone(left);
            both.append(right);
            both.ids_from(left.len()).any(|id| both.looks_like_atom(id))
        };
        let pieces = is_axiom.then(|| Pieces::new(rule));
        Self { rule: Arc::clone(rule), sides, premises: premises.collect(), pieces, invents_atoms }
    }

    pub fn has_premises(&self) -> bool {
        !self.premises.is_empty()
    }

    /// Adds the bound terms of a match to the graph, with the premises that they fill, so that
    /// algebra and other rules can work on those. A rebuild must follow.
    pub fn pose(&self, found: &Match, graph: &mut EGraph) -> Result<()> {
        if graph.algebra != Algebra::Relations {
            return Ok(());
        }
        found.terms.iter().flatten().try_for_each(|&term| graph.add(term))?;
        let substitution = found.substitution(self.rule.lhs.root());
        for side in self.premises.iter().flatten() {
            if side.holes().all(|hole| found.terms[hole].is_some())
                && let Some(term) = build(side, &substitution, false, graph)?
            {
                graph.add(term)?;
            }
        }
        Ok(())
    }

    /// The ways to extend a match so that the sides of each premise are in one class. A way that
    /// gets only part of the distance goes to `stalled`.
    pub fn premises(
        &self,
        found: Match,
        stalled: &mut Vec<Match>,
        graph: &mut EGraph,
    ) -> Result<Vec<Match>> {
        let mut matches = vec![found];
        for (index, premise) in self.premises.iter().enumerate() {
            let [first, second] = premise.each_ref();
            let [first, second] = if first.is_hole() { [second, first] } else { [first, second] };
            for found in std::mem::take(&mut matches) {
                let classes = &graph.state.classes;
                let class =
                    |term: &Option<_>| term.map_or(Some(None), |t| classes.class(t).map(Some));
                let Some(bound) = found.terms.iter().map(class).collect::<Option<Bound>>() else {
                    continue;
                };
                let allowed = STEPS_PER_NODE * (classes.len() as u64 + 1);
                let (egraph, mut steps, mut all) = (&classes.egraph, allowed, Vec::new());
                for (root, bound) in first.search(egraph, (None, &bound), &mut steps, usize::MAX) {
                    all.extend(second.search(egraph, (Some(root), &bound), &mut steps, usize::MAX));
                }
                let budget = graph.forms.normalizer.budget();
                budget.spend(STEP_COST * (allowed - steps + 10))?;
                budget.hold(16 * (matches.len() + all.len()) as u64)?;
                stalled.extend((all.is_empty() && index > 0).then(|| found.clone()));
                for (_, bound) in all {
                    matches.push(extended(found.clone(), &bound, premise, graph)?);
                }
            }
        }
        Ok(matches)
    }

    /// The right side for a substitution, unless a guard or a divisor is not proved. With
    /// `divides_freely` it may divide by anything that is not identically zero.
    pub fn conclusion(
        &self,
        substitution: &[NodeId],
        divides_freely: bool,
        graph: &mut EGraph,
    ) -> Result<Option<NodeId>> {
        let state = &graph.state;
        for guard in self.rule.guards.iter().filter(|guard| guard.test != Test::Premise) {
            let holds = graph.forms.attempt(|Forms { normalizer, .. }| {
                let terms = guard.terms((&self.rule.holes, substitution), normalizer);
                guard.holds(&terms, normalizer, &state.poles, &state.ties)
            })?;
            if holds != Some(true) {
                return Ok(None);
            }
        }
        if self.invents_atoms && !divides_freely {
            return Ok(None);
        }
        build(&self.sides[1], substitution, divides_freely, graph)
    }

    pub fn lemma(&self, sides: [NodeId; 2], found: &Match, forms: &mut Forms) -> Lemma {
        forms.record.note(sides, || {
            let substitution = found.substitution(sides[0]).to_vec();
            Reason::Rule(Arc::clone(&self.rule), substitution, found.premises.clone())
        })
    }
}

/// The match with terms for the classes that are `bound`.
pub fn bind(mut found: Match, bound: &Bound, graph: &mut EGraph) -> Match {
    found.terms.resize(bound.len(), None);
    for (term, class) in found.terms.iter_mut().zip(bound).filter(|pair| pair.0.is_none()) {
        *term = class.map(|class| graph.state.classes.representative(class, &mut graph.forms));
    }
    found
}

/// Each class of a rebuilt graph that holds a pattern as written, with a term for each of the `holes`.
pub fn find(
    graph: &mut EGraph,
    pattern: &Expr,
    holes: &[String],
) -> Result<Vec<(NodeId, Vec<NodeId>)>> {
    let pattern = Pattern::new(pattern, holes, graph.normalizer().arena_mut());
    let budget = graph.normalizer().budget().clone();
    let allowed = budget.left() / STEP_COST + 1;
    let (mut steps, unbound) = (allowed, smallvec![None; holes.len()]);
    let (egraph, most) = (&graph.state.classes.egraph, MOST_FOUND);
    let all = pattern.search(egraph, (None, &unbound), &mut steps, most);
    budget.spend(STEP_COST.saturating_mul(allowed - steps))?;
    if all.len() > most {
        return Err(Error::limit(format!(
            "there are more than {most} matches; this limit is fixed"
        )));
    }
    let mut term = |class| graph.state.classes.representative(class, &mut graph.forms);
    let terms = |(root, bound): (_, Bound)| {
        (term(root), bound.into_iter().flatten().map(&mut term).collect())
    };
    Ok(all.into_iter().map(terms).collect())
}

/// The term that a pattern matched as written. It is congruent to a node, so the graph stays rebuilt.
pub fn matched(pattern: &Pattern, found: &Match, graph: &mut EGraph) -> Result<NodeId> {
    let any = graph.state.classes.term(0.into());
    let built = pattern.build(&found.substitution(any), graph.forms.normalizer.arena_mut());
    let term = built[built.len() - 1];
    graph.state.classes.insert(term, &mut graph.forms).map(|_| term)
}

fn extended(
    found: Match,
    bound: &Bound,
    premise: &[Pattern; 2],
    graph: &mut EGraph,
) -> Result<Match> {
    let mut found = bind(found, bound, graph);
    if graph.forms.record.is_kept() {
        let sides = [matched(&premise[0], &found, graph)?, matched(&premise[1], &found, graph)?];
        found.premises.push(graph.forms.record.note(sides, || Reason::Merged));
    }
    Ok(found)
}

/// The term for a pattern, if it is proved to be defined wherever the substitution is.
pub fn build(
    pattern: &Pattern,
    substitution: &[NodeId],
    divides_freely: bool,
    graph: &mut EGraph,
) -> Result<Option<NodeId>> {
    let built = pattern.build(substitution, graph.forms.normalizer.arena_mut());
    for at in pattern.own_parts().take_while(|_| pattern.may_divide()) {
        let (divisor, exponent) = match graph.forms.normalizer.arena().node(built[at]) {
            Stored::Binary(Op::Div, [_, divisor]) => (divisor, None),
            Stored::Binary(Op::Pow, [base, exponent]) => (base, Some(exponent)),
            _ => continue,
        };
        let state = &mut graph.state;
        if state.safe.contains(&divisor) {
            continue;
        }
        let is_safe = graph.forms.attempt(|Forms { normalizer, .. }| {
            if let Some(exponent) = exponent
                && !normalizer.constant(exponent)?.is_some_and(|n| n.is_negative())
            {
                return Ok(true);
            }
            let form = normalizer.form(divisor)?;
            if divides_freely {
                return Ok(!form.numerator.is_empty());
            }
            let is_nonzero = facts::is_nonzero(normalizer, &form, &state.reached_poles)?;
            state.safe.extend(is_nonzero.then_some(divisor));
            Ok(is_nonzero)
        })?;
        if is_safe != Some(true) {
            return Ok(None);
        }
    }
    Ok(built.last().copied())
}
