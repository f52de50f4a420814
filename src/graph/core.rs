//! The e-graph modulo algebra.
//!
//! Invariants: the terms of a class are equal, and every node is defined wherever the inputs are. So
//! any term that can be extracted is a right answer, and work that runs out of budget loses nothing.

use std::sync::Arc;

use egg::Id;
use rustc_hash::FxHashSet;

use super::classes::{Classes, Source};
use super::copies::History;
use super::explain::explain;
use super::forms::{Forms, Path, variables};
use super::record::{ALGEBRA, Reason};
use super::values::Values;
use crate::FxIndexSet;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::NodeId;
use crate::normal::polys::Scalars;
use crate::normal::{Form, Normalizer, Zeros, facts};
use crate::proof::Proof;
use crate::rules::{Kind, Rule, Ties};

/// How much algebra a graph does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Algebra {
    /// Constants fold.
    Plain,
    /// Classes with the same form merge too. That is all, where every merge is an identity.
    Forms,
    /// Each merge is a relation too, which forms are reduced by.
    Relations,
}

pub struct EGraph {
    pub(super) forms: Forms,
    pub(super) algebra: Algebra,
    pub state: State,
    pub(super) history: Option<History>,
}

/// All that terms, facts and rules change. A copy is a point to go back to.
#[derive(Clone)]
pub struct State {
    pub(super) classes: Classes,
    pub(super) values: Values,
    pub ties: Ties,
    pub(super) has_facts: bool,
    /// What the inputs divide by.
    pub(super) divisors: FxIndexSet<NodeId>,
    /// Where the inputs are undefined. Guards are proved from this alone, as a proof's reader can.
    pub(super) poles: Zeros,
    /// Where any form that was reached is undefined. A rule may divide by what vanishes only there.
    pub(super) reached_poles: Zeros,
    /// Terms that are proved to be such.
    pub(super) safe: FxHashSet<NodeId>,
    /// The names of the axioms that were used.
    pub(super) fired: FxIndexSet<String>,
}

impl EGraph {
    /// An empty graph on a normalizer that has no relations. One form may cost `share`.
    pub fn new(normalizer: Normalizer, algebra: Algebra, share: u64, explains: bool) -> Self {
        let is_over_q = matches!(normalizer.polys().scalars, Scalars::Integers);
        let state = State {
            classes: Classes::new(is_over_q && algebra != Algebra::Plain),
            values: Values::default(),
            ties: Ties::default(),
            has_facts: false,
            divisors: FxIndexSet::default(),
            poles: Zeros::new(normalizer.polys()),
            reached_poles: Zeros::new(normalizer.polys()),
            safe: FxHashSet::default(),
            fired: FxIndexSet::default(),
        };
        Self { forms: Forms::new(normalizer, share, explains), algebra, state, history: None }
    }

    pub fn normalizer(&mut self) -> &mut Normalizer {
        &mut self.forms.normalizer
    }

    /// A form written out, with the arguments of its atoms in canonical form too.
    pub fn term(&mut self, form: &Form) -> Result<NodeId> {
        self.forms.term(form)
    }

    /// The size of [`Self::term`], near enough.
    pub fn size(&mut self, form: &Form) -> Result<u64> {
        self.forms.size(form)
    }

    /// Takes an input to be defined, so that guards and rules may rely on its divisors.
    pub fn admit(&mut self, term: NodeId) -> Result<()> {
        for divisor in facts::all_divisors(&mut self.forms.normalizer, &[term])? {
            let State { divisors, poles, reached_poles, safe, .. } = &mut self.state;
            if divisors.insert(divisor) {
                safe.insert(divisor);
                self.forms.attempt(|Forms { normalizer, .. }| {
                    let form = normalizer.form(divisor)?;
                    facts::add_zeros(normalizer, &form.numerator, poles)?;
                    facts::add_zeros(normalizer, &form.numerator, reached_poles)
                })?;
            }
        }
        Ok(())
    }

    /// Adds a term that is defined wherever the inputs are.
    pub fn add(&mut self, term: NodeId) -> Result<()> {
        self.watch(term).map(drop)
    }

    pub(super) fn watch(&mut self, term: NodeId) -> Result<Id> {
        let node = self.state.classes.insert(term, &mut self.forms)?;
        if self.algebra == Algebra::Relations {
            self.state.values.watch(node);
        }
        Ok(node)
    }

    /// Takes two terms to be defined and equal.
    pub fn assume(&mut self, sides: [NodeId; 2]) -> Result<()> {
        sides.iter().try_for_each(|&side| self.admit(side))?;
        self.state.has_facts = true;
        let lemma = self.forms.record.note(sides, || Reason::Fact);
        self.state.classes.merge(lemma, Source::Fact, &mut self.forms).map(drop)
    }

    /// Merges a term with one that has the same form, and no other poles than the inputs.
    pub fn add_equal(&mut self, sides: [NodeId; 2]) -> Result<()> {
        let lemma = self.forms.record.note(sides, || ALGEBRA);
        self.state.classes.merge(lemma, Source::Algebra, &mut self.forms).map(drop)
    }

    /// Merges a term with the end of a path from its form, and gives the term for that end.
    pub fn follow(&mut self, term: NodeId, path: &Path) -> Result<NodeId> {
        let sides = [term, self.forms.term(&path.end)?];
        let lemma = self.forms.record.note(sides, || Reason::Chain(path.steps.clone()));
        self.state.classes.merge(lemma, Source::Functions, &mut self.forms)?;
        Ok(sides[1])
    }

    /// Closes the graph under congruence and under its algebra.
    ///
    /// # Errors
    /// If the facts or the axioms contradict each other, or make a divisor of the inputs zero.
    pub fn rebuild(&mut self) -> Result<()> {
        self.close().map_err(|error| match (error.kind(), self.state.has_facts) {
            (ErrorKind::Rule, has_facts) => Error::new(
                if has_facts { ErrorKind::Undefined } else { ErrorKind::Rule },
                format!("{} contradict each other: {}", self.causes(), error.message()),
            ),
            _ => error,
        })?;
        let State { classes, divisors, .. } = &self.state;
        let zero = self.forms.normalizer.arena_mut().add_natural(0);
        match divisors.iter().find(|&&divisor| classes.same([divisor, zero])) {
            Some(&divisor) => Err(self.division_by_zero(divisor)),
            None => Ok(()),
        }
    }

    fn close(&mut self) -> Result<()> {
        let (State { classes, values, ties, has_facts, divisors, .. }, forms) =
            (&mut self.state, &mut self.forms);
        // With no facts, the rules cannot bind a variable that they do not speak of.
        let is_absurd = |difference: &Form, Forms { normalizer, .. }: &Forms| {
            let is_free = |var| {
                let name = normalizer.arena().variable_name(normalizer.first_written(var));
                name.is_some_and(|x| !ties.speak_of(x) && normalizer.setting.constant(x).is_none())
            };
            !*has_facts && variables(difference).into_iter().all(is_free)
        };
        loop {
            classes.rebuild(forms)?;
            if self.algebra != Algebra::Relations {
                classes.news.clear();
                return Ok(());
            }
            for &divisor in divisors.iter() {
                values.watch(classes.insert(divisor, forms)?);
            }
            values
                .close(classes, &is_absurd, forms)
                .inspect_err(|_| values.relations.has_gaps = true)?;
            if classes.egraph.clean {
                return Ok(());
            }
        }
    }

    /// The facts and the axioms that were used, for a message.
    fn causes(&self) -> String {
        let names = Vec::from_iter(self.state.fired.iter().map(|name| format!("`{name}`")));
        match (self.state.has_facts, names.join(", ")) {
            (true, names) if names.is_empty() => "the side relations".into(),
            (true, names) => format!("the side relations and the rules {names}"),
            (false, names) => format!("the rules {names}"),
        }
    }

    pub(super) fn division_by_zero(&self, divisor: NodeId) -> Error {
        let (divisor, causes) = (self.forms.normalizer.arena().excerpt(divisor), self.causes());
        Error::undefined(format!("division by zero: the divisor `{divisor}` is zero by {causes}"))
    }

    /// Adds two terms, and says whether they are proved equal.
    pub fn same(&mut self, terms: [NodeId; 2]) -> Result<bool> {
        terms.iter().try_for_each(|&term| self.add(term))?;
        self.rebuild().map(|()| self.state.classes.same(terms))
    }

    /// Whether algebra has solved every relation, so that it has missed no consequence of one.
    pub fn is_solved(&self) -> bool {
        self.state.values.relations.is_solved()
    }

    /// Whether a run may divide by anything that is not identically zero. An axiom or a fact can make
    /// a divisor zero that algebra takes for nonzero, and a graph with algebra adds no pole.
    pub fn may_divide_freely(&self, rules: &[&Arc<Rule>]) -> bool {
        let has_axioms = rules.iter().any(|rule| rule.kind == Kind::Axiom);
        self.algebra == Algebra::Plain && !self.state.has_facts && !has_axioms
    }

    /// The way from a form to what the relations make of it, inside its atoms too. Equal classes
    /// end at the same form.
    pub fn reduced(&mut self, form: Arc<Form>) -> Result<Path> {
        if !self.state.has_facts && self.state.fired.is_empty() {
            return Ok(Path::at(form));
        }
        let term = self.forms.term(&form)?;
        let node = self.watch(term)?;
        self.rebuild()?;
        let own = self.state.classes.term(node);
        let first = self.forms.record.note([term, own], || Reason::Merged);
        let own = self.forms.normalizer.form(own)?;
        let second = self.state.values.spell(&own, &mut self.forms)?;
        let end = self.forms.normalizer.form(second.sides[1])?;
        Ok(Path { steps: if end == form { Vec::new() } else { vec![first, second] }, end })
    }

    /// The proof that two terms of one class are equal, if proofs are recorded.
    pub fn explain(&mut self, ends: [NodeId; 2]) -> Result<Option<Proof>> {
        if !self.forms.record.is_kept() {
            return Ok(None);
        }
        for term in ends {
            self.state.classes.insert(term, &mut self.forms)?;
        }
        self.state.classes.restore(&mut self.forms);
        explain(&mut self.forms, &self.state.classes.merges, ends).map(Some)
    }
}
