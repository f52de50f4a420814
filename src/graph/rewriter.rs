//! Rules at work on one graph, and the moves that axioms make on a form.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::core::EGraph;
use super::forms::Forms;
use super::instance::{Compiled, Match, build};
use super::matching::{Binding, Candidate, Matcher};
use super::plan::{Layout, Move, Site};
use super::record::Lemma;
use super::report::RuleUse;
use super::tuning::TRY_COST;
use crate::FxIndexMap;
use crate::algebra::poly::{Power, monomial};
use crate::algebra::ring::{Field, IBig, IntegralDomain, Ring};
use crate::error::{Result, defined};
use crate::expr::NodeId;
use crate::normal::{Form, facts};
use crate::rules::Rule;
use crate::sorting::Arrange;

pub struct Rewriter<'g> {
    pub graph: &'g mut EGraph,
    pub(super) rules: Vec<Arc<Compiled>>,
    /// What each rule did, without its name.
    pub(super) uses: Vec<RuleUse>,
    instances: FxHashMap<(usize, Binding), Option<Arc<Instance>>>,
}

/// An axiom with a term for each of its variables.
pub struct Instance {
    pub rule: usize,
    pub substitution: Vec<NodeId>,
    lemma: Lemma,
    left: Arc<Form>,
}

impl<'g> Rewriter<'g> {
    pub fn new(graph: &'g mut EGraph, rules: &[&Arc<Rule>]) -> Self {
        let names = graph.forms.normalizer.arena_mut();
        Self {
            rules: rules.iter().map(|rule| Arc::new(Compiled::new(rule, names))).collect(),
            uses: vec![RuleUse::default(); rules.len()],
            instances: FxHashMap::default(),
            graph,
        }
    }

    /// What each rule did. The two directions of one count together.
    pub fn uses(&self) -> Vec<RuleUse> {
        let mut uses = FxIndexMap::<&str, RuleUse>::default();
        for (compiled, own) in self.rules.iter().zip(&self.uses) {
            let name = &compiled.rule.name;
            let all = uses.entry(name).or_insert(RuleUse { name: name.clone(), ..<_>::default() });
            all.matches += own.matches;
            all.blocked += own.blocked;
            all.merges += own.merges;
        }
        uses.into_values().collect()
    }

    /// Notes that a rule has changed something.
    pub(super) fn fire(&mut self, rule: usize) {
        self.uses[rule].merges += 1;
        let (compiled, fired) = (&self.rules[rule], &mut self.graph.state.fired);
        if compiled.pieces.is_some() && !fired.contains(&compiled.rule.name) {
            fired.insert(compiled.rule.name.clone());
        }
    }

    /// A form that is defined wherever the inputs are, with all that it holds.
    pub(super) fn lay_out(&mut self, form: &Arc<Form>) -> Result<Layout> {
        let (term, EGraph { forms, state, .. }) = (self.graph.term(form)?, &mut *self.graph);
        for divisor in facts::all_divisors(&mut forms.normalizer, &[term])? {
            let divisor = forms.normalizer.form(divisor)?;
            facts::add_zeros(&forms.normalizer, &divisor.numerator, &mut state.reached_poles)?;
        }
        Ok(Layout::deep(form, forms))
    }

    /// The axioms that are wanted, and have a chance in a form.
    pub(super) fn axioms_in(
        &self,
        layout: &Layout,
        is_wanted: impl Fn(&Compiled) -> bool,
    ) -> Vec<usize> {
        let normalizer = &self.graph.forms.normalizer;
        let atoms = layout.generators.iter().filter_map(|&var| normalizer.parts_of(var));
        let functions = crate::FxIndexSet::from_iter(atoms.map(|atom| atom.0));
        let has_a_chance = |&index: &usize| {
            let Some(axiom) = &self.rules[index].pieces else { return false };
            let mut needed = axiom.pieces.iter().map(|piece| axiom.function(piece.id));
            let is_power = axiom.pieces.len() == 1 && axiom.function(axiom.pieces[0].id).is_none();
            is_wanted(&self.rules[index])
                && (!axiom.by_atoms || is_power || needed.any(|f| functions.contains(&f)))
        };
        (0..self.rules.len()).filter(has_a_chance).collect()
    }

    /// The moves whose heads divide a term of `site`, and that match one piece of an axiom there.
    /// With `only_preferred`, an instance that an atom of the term led to has one head.
    pub(super) fn moves(
        &mut self,
        (rule, piece): (usize, usize),
        term: (&[Power], &IBig),
        site: Site,
        only_preferred: bool,
    ) -> Result<Vec<(Arc<Instance>, Move)>> {
        let (compiled, mut moves) = (Arc::clone(&self.rules[rule]), Vec::new());
        let Some(pattern) = &compiled.pieces else { return Ok(moves) };
        let mut matcher = Matcher { pattern, forms: &mut self.graph.forms };
        for Candidate { binding, trigger } in matcher.candidates(piece, term, site)? {
            let Some(instance) = self.instance(rule, binding)? else { continue };
            let (left, fractions) = (&instance.left, self.graph.forms.normalizer.fractions());
            let below = &left.denominator;
            if !below.is_constant() && fractions.0.divide(site.other, below)?.is_none() {
                continue;
            }
            let degree = |head: &[Power]| trigger.map_or(1, |var| monomial::exponent(head, var));
            let mut heads = Vec::from_iter(left.numerator.iter().filter(|head| degree(head.0) > 0));
            heads.arrange_by_key(|head| std::cmp::Reverse(degree(head.0)));
            heads.truncate(if only_preferred && trigger.is_some() { 1 } else { usize::MAX });
            for (head, c) in heads.into_iter().filter(|head| monomial::divides(head.0, term.0)) {
                let coefficient =
                    fractions.reduce(fractions.0.integer(c.clone()), below.clone())?;
                if defined(fractions.inverse(&coefficient))?.is_some() {
                    let (lemma, left, head) = (instance.lemma, Arc::clone(left), head.to_vec());
                    moves.push((Arc::clone(&instance), Move { lemma, left, head, coefficient }));
                }
            }
        }
        Ok(moves)
    }

    /// Every move of these axioms at any term of a site, with its rule.
    pub(super) fn all_moves(&mut self, axioms: &[usize], site: Site) -> Result<Vec<(usize, Move)>> {
        let mut moves = FxIndexMap::default();
        for term in site.poly.iter() {
            for &rule in axioms {
                for piece in 0..self.rules[rule].pieces.as_ref().map_or(0, |all| all.pieces.len()) {
                    let found = self.moves((rule, piece), term, site, false)?.into_iter();
                    moves.extend(found.map(|(_, found)| (found.key(), (rule, found))));
                }
            }
        }
        Ok(moves.into_values().collect())
    }

    /// The instance for a binding of the left side, if it applies and says something.
    fn instance(&mut self, rule: usize, binding: Binding) -> Result<Option<Arc<Instance>>> {
        let key = (rule, binding);
        match self.instances.get(&key) {
            // A premise may hold later.
            Some(None) if self.rules[rule].has_premises() => {}
            Some(instance) => return Ok(instance.clone()),
            None => {}
        }
        let instance = self.new_instance(rule, &key.1)?.map(Arc::new);
        self.uses[rule].matches += 1;
        self.instances.insert(key, instance.clone());
        Ok(instance)
    }

    fn new_instance(&mut self, rule: usize, binding: &Binding) -> Result<Option<Instance>> {
        let (compiled, graph) = (&self.rules[rule], &mut *self.graph);
        let parts = compiled.sides[0].len() + compiled.sides[1].len();
        graph.forms.normalizer.budget().spend(2 * TRY_COST * parts as u64)?;
        let term =
            |form: &Option<Arc<Form>>| form.as_ref().map(|form| graph.term(form)).transpose();
        let found =
            Match { terms: binding.iter().map(term).collect::<Result<_>>()?, premises: vec![] };
        if compiled.has_premises() {
            compiled.pose(&found, graph)?;
            graph.rebuild()?;
        }
        for found in compiled.premises(found, &mut Vec::new(), graph)? {
            let substitution = found.substitution(compiled.rule.lhs.root());
            if let Some(right) = compiled.conclusion(&substitution, false, graph)?
                && let Some(left) = build(&compiled.sides[0], &substitution, false, graph)?
                && let Some([form, other]) = both_forms([left, right], &mut graph.forms)?
            {
                let lemma = compiled.lemma([left, right], &found, &mut graph.forms);
                let substitution = substitution.to_vec();
                return Ok((form != other).then_some(Instance {
                    rule,
                    substitution,
                    lemma,
                    left: form,
                }));
            }
        }
        self.uses[rule].blocked += 1;
        Ok(None)
    }
}

fn both_forms([a, b]: [NodeId; 2], forms: &mut Forms) -> Result<Option<[Arc<Form>; 2]>> {
    defined(forms.normalizer.form(a).and_then(|a| Ok([a, forms.normalizer.form(b)?])))
}
