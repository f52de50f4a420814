//! Terms in classes, closed under congruence. Constants fold, and over Q a new node joins the class
//! that its fingerprint nominates, once their forms confirm it.
//!
//! Invariant: each node has a term, whose children are the terms of its children's nodes. Any other
//! term that was added is congruent to one of those.

use std::collections::VecDeque;
use std::sync::Arc;

use egg::{EGraph, Id};
use rustc_hash::FxHashMap;

use super::analysis::Folding;
use super::forms::Forms;
use super::language::{ENode, Head};
use super::record::{ALGEBRA, Lemma, Reason};
use super::tuning::{FOLDED_WORDS, NODE_COST, VISIT_COST};
use crate::algebra::ring::{Primes, Residue};
use crate::error::{Error, Result};
use crate::expr::{NodeId, Number, Op, Stored};
use crate::normal::fingerprint::Probe;

#[derive(Clone, Default)]
pub struct Classes {
    pub egraph: EGraph<ENode, Folding>,
    /// The term of each node.
    terms: Vec<NodeId>,
    /// The node of each term that was added, by its index.
    ids: Vec<Option<Id>>,
    nominees: Option<Nominees>,
    /// How many folded nodes have their numbers in their classes.
    folded: usize,
    /// Each merge of two classes, if proofs are wanted.
    pub merges: Vec<Lemma>,
    /// The merges that algebra could not have made, and that it has not been told of.
    pub news: VecDeque<(Lemma, Source)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Algebra,
    Fact,
    /// An axiom, or the congruence of two atoms.
    Functions,
}

#[derive(Clone)]
struct Nominees {
    probe: Probe,
    /// Of each node. It has none at a pole of the probe, or with a long exponent.
    fingerprints: Vec<Option<Residue>>,
    first: FxHashMap<Residue, Id>,
}

impl Classes {
    pub fn new(has_fingerprints: bool) -> Self {
        let nominees = has_fingerprints.then(|| Nominees {
            probe: Probe::new(Primes::default().next_field()),
            fingerprints: Vec::new(),
            first: FxHashMap::default(),
        });
        Self { nominees, ..Self::default() }
    }

    /// The nodes that were ever added.
    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn term(&self, node: Id) -> NodeId {
        self.terms[usize::from(node)]
    }

    pub fn node(&self, term: NodeId) -> Option<Id> {
        self.ids.get(term.index()).copied().flatten()
    }

    pub fn class(&self, term: NodeId) -> Option<Id> {
        self.node(term).map(|node| self.egraph.find(node))
    }

    pub fn same(&self, [a, b]: [NodeId; 2]) -> bool {
        self.class(a).is_some_and(|class| self.class(b) == Some(class))
    }

    pub fn constant(&self, class: Id) -> Option<&Arc<Number>> {
        self.egraph[class].data.constant.as_ref()
    }

    /// The term that a pattern variable is bound to, for a class of a rebuilt graph.
    pub fn representative(&self, class: Id, forms: &mut Forms) -> NodeId {
        match self.constant(class) {
            Some(number) => forms.number(number),
            None => self.term(self.egraph[class].data.first.1),
        }
    }

    /// Adds a term with its subterms, and gives its node.
    pub fn insert(&mut self, root: NodeId, forms: &mut Forms) -> Result<Id> {
        if let Some(id) = self.node(root) {
            return Ok(id);
        }
        let mut last = Id::default();
        for term in forms.normalizer.arena().subterms(&[root], |term| self.node(term).is_some()) {
            last = self.add(term, forms)?;
        }
        Ok(last)
    }

    /// Adds a term whose children are here.
    pub fn add(&mut self, term: NodeId, forms: &mut Forms) -> Result<Id> {
        if let Some(id) = self.node(term) {
            return Ok(id);
        }
        forms.normalizer.budget().spend(NODE_COST)?;
        let is_modular = forms.normalizer.polys().modular().is_some();
        let arena = forms.normalizer.arena();
        let (head, operands) = match arena.node(term) {
            Stored::Binary(Op::Pow, [_, n]) if is_modular => {
                (Head::Power(n), &arena.children(term)[..1])
            }
            _ => (Head::of(arena, term), arena.children(term)),
        };
        let node = ENode { head, children: operands.iter().flat_map(|&a| self.node(a)).collect() };
        let is_own = node.children.iter().zip(operands).all(|(&id, &a)| self.term(id) == a);
        let own = match is_own {
            true => term,
            false => node.to_term(forms.normalizer.arena_mut(), |child| self.term(child)),
        };
        self.ids.resize(forms.normalizer.arena().len(), None);
        let id = self.node(own).unwrap_or_else(|| self.egraph.add_uncanonical(node));
        let is_new = usize::from(id) == self.len();
        if is_new {
            self.terms.push(own);
            self.ids[own.index()] = Some(id);
            self.nominees.iter_mut().for_each(|nominees| nominees.fingerprints.push(None));
        }
        if self.ids[term.index()].replace(id).is_none() && forms.record.is_kept() {
            self.merges.push(forms.record.note([term, self.term(id)], || Reason::Congruence));
        }
        if is_new && !is_modular {
            self.evaluate(id, forms)?;
        }
        Ok(id)
    }

    /// Gives a new node its value, and joins it to an older class that has the same.
    fn evaluate(&mut self, id: Id, forms: &mut Forms) -> Result<()> {
        let term = self.term(id);
        if let Some(number) = forms.normalizer.arena().literal(term).cloned().map(Arc::new) {
            self.egraph.analysis.folded.insert(id, Arc::clone(&number));
            self.egraph[id].data.constant = Some(number);
        }
        if self.nominees.is_none() {
            return Ok(());
        }
        // The fingerprint must know an integer exponent, however it is disguised.
        let exponent = match forms.normalizer.arena().node(term) {
            Stored::Binary(Op::Pow, [_, exponent]) => forms.normalizer.constant(exponent)?,
            _ => None,
        };
        let Some(nominees) = &mut self.nominees else { return Ok(()) };
        let node = self.egraph.id_to_node(id);
        let Some(fingerprint) = nominees.of(node, exponent.as_ref(), forms) else { return Ok(()) };
        nominees.fingerprints[usize::from(id)] = Some(fingerprint);
        let nominee = self.terms[usize::from(*nominees.first.entry(fingerprint).or_insert(id))];
        if nominee != term
            && let Some(form) = forms.cheap_form(nominee)?
            && forms.cheap_form(term)? == Some(form)
        {
            self.merge(forms.record.note([nominee, term], || ALGEBRA), Source::Algebra, forms)?;
        }
        Ok(())
    }

    /// Adds the sides of a lemma to one class, and says whether they were in two.
    pub fn merge(&mut self, lemma: Lemma, source: Source, forms: &mut Forms) -> Result<bool> {
        let nodes = [self.insert(lemma.sides[0], forms)?, self.insert(lemma.sides[1], forms)?];
        if self.egraph.find(nodes[0]) == self.egraph.find(nodes[1]) {
            return Ok(false);
        }
        self.egraph.union(nodes[0], nodes[1]);
        self.merges.extend(forms.record.is_kept().then_some(lemma));
        if source != Source::Algebra {
            let sides = nodes.map(|node| self.term(node));
            self.news.push_back((forms.record.note(sides, || Reason::Merged), source));
        }
        Ok(true)
    }

    /// Restores congruence, and gives each class that has a value the term for that number.
    pub fn rebuild(&mut self, forms: &mut Forms) -> Result<()> {
        while !self.egraph.clean || self.folded < self.egraph.analysis.folded.len() {
            self.restore(forms);
            if let Some([a, b]) = &self.egraph.analysis.clash {
                return Err(Error::rule(format!("they imply {a} = {b}")));
            }
            forms.normalizer.budget().spend(VISIT_COST * self.egraph.number_of_classes() as u64)?;
            while let Some((&id, number)) = self.egraph.analysis.folded.get_index(self.folded) {
                self.fold(id, &Arc::clone(number), forms)?;
                self.folded += 1;
            }
        }
        Ok(())
    }

    /// Restores congruence alone, which cannot fail.
    pub fn restore(&mut self, forms: &mut Forms) {
        if !self.egraph.clean {
            self.egraph.rebuild();
        }
        for nodes in self.egraph.analysis.congruent.take() {
            let sides = nodes.map(|node| self.term(node));
            let lemma = forms.record.note(sides, || Reason::Congruence);
            self.merges.extend(forms.record.is_kept().then_some(lemma));
            if forms.normalizer.arena().looks_like_atom(sides[0]) {
                self.news.push_back((lemma, Source::Functions));
            }
        }
    }

    /// Merges a node whose children are numbers with its own number.
    fn fold(&mut self, id: Id, number: &Number, forms: &mut Forms) -> Result<()> {
        forms.normalizer.budget().spend(NODE_COST * number.words() as u64 / 8)?;
        let (node, term) = (self.egraph.id_to_node(id).clone(), self.term(id));
        let numbers = node.children.iter().map(|&child| self.representative(child, forms));
        let numbers = Vec::from_iter(numbers);
        let of_numbers = node.head.over(&numbers, forms.normalizer.arena_mut());
        let first = forms.record.note([term, of_numbers], || Reason::Congruence);
        let sides = [term, forms.number(number)];
        let lemma = forms.record.note(sides, || Reason::Chain(vec![first]));
        self.merge(lemma, Source::Algebra, forms).map(drop)
    }
}

impl Nominees {
    fn of(&self, node: &ENode, exponent: Option<&Number>, forms: &Forms) -> Option<Residue> {
        let value = |index: usize| self.fingerprints[usize::from(node.children[index])];
        match node.head {
            Head::Number(term) => self.probe.number(forms.normalizer.arena().literal(term)?),
            Head::Variable(name) => Some(self.probe.variable(name)),
            Head::Neg => Some(self.probe.field.neg(value(0)?)),
            Head::Power(_) => None,
            Head::Binary(_) if exponent.is_some_and(|n| n.words() > FOLDED_WORDS) => None,
            Head::Binary(op) => {
                self.probe.binary(op, value(0)?, value(1)?, exponent.and_then(Number::as_integer))
            }
            Head::Call(name) => {
                let arguments: Option<Vec<_>> = (0..node.children.len()).map(value).collect();
                Some(self.probe.atom(Some(name), arguments?))
            }
        }
    }
}
