//! Closes the classes under algebra. Each merge becomes a relation, and classes whose forms the
//! relations make the same are merged, as in Lean's `grind` and in CC(X) (Conchon and others).
//!
//! Only some nodes are given a value: variables, atoms and their arguments, the sides of relations,
//! and the terms that are asked about. The partial sums of a long sum would take quadratic time.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use egg::Id;
use rustc_hash::FxHashMap;

use super::classes::{Classes, Source};
use super::forms::{Forms, Path, variables};
use super::language::Head;
use super::record::{Lemma, Reason, backwards};
use super::relations::{Relations, critical};
use super::tuning::{MOST_OFFERED_SIZE, PAIR_SHARE};
use crate::FxIndexMap;
use crate::algebra::poly::Var;
use crate::error::Result;
use crate::expr::{NodeId, Op};
use crate::normal::{Form, as_number};

#[derive(Clone, Default)]
pub struct Values {
    pub relations: Relations,
    /// How many nodes have been looked at.
    seen: usize,
    watched: FxIndexMap<Id, Watched>,
    /// Those whose values may have changed.
    stale: VecDeque<Id>,
    /// Those whose values hold each generator.
    holding: FxHashMap<Var, Vec<Id>>,
    /// Each value that any has had, with the first that had it, and after how many steps.
    pub known: FxIndexMap<Arc<Form>, (Id, usize)>,
    /// An atom for each head and values of its arguments. This finds the congruences that algebra
    /// leads to without a rebuild of the whole graph for each.
    signatures: FxHashMap<(Head, Vec<usize>), NodeId>,
    /// What is left for critical pairs.
    pair_share: u64,
}

#[derive(Clone, Default)]
struct Watched {
    /// From the form of its term to its value, with the place of that in `known`.
    value: Option<(Path, usize)>,
    is_stale: bool,
    /// The atoms that it is an argument of.
    atoms: Vec<Id>,
}

impl Values {
    pub fn watch(&mut self, node: Id) {
        if !self.watched.contains_key(&node) {
            self.touch(node);
        }
    }

    fn touch(&mut self, node: Id) {
        if !std::mem::replace(&mut self.watched.entry(node).or_default().is_stale, true) {
            self.stale.push_back(node);
        }
    }

    /// The way from a watched node to its value, unless that cost too much.
    pub fn value(&self, node: Id) -> Option<&Path> {
        self.watched.get(&node)?.value.as_ref().map(|value| &value.0)
    }

    /// Takes in the new nodes and merges, and makes those that follow by algebra.
    pub fn close(
        &mut self,
        classes: &mut Classes,
        is_absurd: &impl Fn(&Form, &Forms) -> bool,
        forms: &mut Forms,
    ) -> Result<()> {
        loop {
            self.look_at_new_nodes(classes, forms);
            let again = |lemma| (lemma, Source::Functions);
            let news = classes.news.pop_front().inspect(|(lemma, _)| {
                self.pair_share += PAIR_SHARE;
                lemma.sides.iter().flat_map(|&side| classes.node(side)).for_each(|a| self.watch(a));
            });
            if let Some(news) = news.or_else(|| self.relations.again.pop_front().map(again)) {
                self.relate(news, is_absurd, forms)?;
            } else if let Some(node) = self.stale.pop_front() {
                self.revalue(node, classes, forms)?;
            } else if let Some(pair) = self.relations.pairs.pop_front() {
                let budget = forms.normalizer.budget().clone();
                let (share, before) = (std::mem::take(&mut self.pair_share), budget.left());
                let work = || self.relate(again(critical(&pair, forms)?), is_absurd, forms);
                if budget.attempt(share, work)?.is_some() {
                    self.pair_share = share.saturating_sub(before - budget.left());
                } else {
                    self.relations.pairs.clear();
                }
            } else {
                return Ok(());
            }
        }
    }

    fn look_at_new_nodes(&mut self, classes: &Classes, forms: &Forms) {
        for id in (std::mem::replace(&mut self.seen, classes.len())..classes.len()).map(Id::from) {
            let node = classes.egraph.id_to_node(id);
            if forms.normalizer.arena().looks_like_atom(classes.term(id)) {
                for &child in &node.children {
                    self.touch(child);
                    self.watched[&child].atoms.push(id);
                }
                self.watch(id);
            } else if matches!(node.head, Head::Variable(_)) {
                self.watch(id);
            }
        }
    }

    fn relate(
        &mut self,
        news: (Lemma, Source),
        is_absurd: &impl Fn(&Form, &Forms) -> bool,
        forms: &mut Forms,
    ) -> Result<()> {
        match forms.attempt(|forms| self.relations.relate(news, is_absurd, forms))? {
            Some(Some(var)) => {
                self.holding.remove(&var).into_iter().flatten().for_each(|node| self.touch(node))
            }
            Some(None) => {}
            None => self.relations.has_gaps = true,
        }
        Ok(())
    }

    fn revalue(&mut self, node: Id, classes: &mut Classes, forms: &mut Forms) -> Result<()> {
        self.watched[&node].is_stale = false;
        if self.value(node).is_none()
            && let Some(form) = forms.cheap_form(classes.term(node))?
        {
            self.advance(node, Path::at(form), classes, forms)?;
        }
        let form = self.value(node).map(|path| Arc::clone(&path.end));
        let reduce = |form| forms.attempt(|forms| self.relations.reduce(form, forms));
        let Some(path) = form.map(reduce).transpose()?.flatten() else {
            self.relations.has_gaps = true;
            return Ok(());
        };
        for var in variables(&path.end) {
            self.holding.entry(var).or_default().push(node);
        }
        if !path.steps.is_empty() {
            self.advance(node, path, classes, forms)?;
        }
        for atom in self.watched[&node].atoms.clone() {
            self.find_congruent(atom, classes, forms)?;
        }
        Ok(())
    }

    /// Moves the value of a node along a path, and merges it with what else has had that value.
    fn advance(
        &mut self,
        node: Id,
        path: Path,
        classes: &mut Classes,
        forms: &mut Forms,
    ) -> Result<()> {
        let (term, number) = (classes.term(node), as_number(&path.end));
        let path = match self.watched[&node].value.take() {
            Some((before, _)) => before.then(path),
            None => path,
        };
        let entry = self.known.entry(Arc::clone(&path.end));
        let (place, (other, count)) = (entry.index(), *entry.or_insert((node, path.steps.len())));
        let steps = self.value(other).map_or(&[][..], |theirs| &theirs.steps[..count]);
        let chain = || Reason::Chain(path.steps.iter().copied().chain(backwards(steps)).collect());
        let mut lemmas = Vec::from_iter(
            (other != node).then(|| forms.record.note([term, classes.term(other)], chain)),
        );
        if let Some(number) = number {
            let sides = [term, forms.number(&number)];
            lemmas.push(forms.record.note(sides, || Reason::Chain(path.steps.clone())));
        }
        self.watched[&node].value = Some((path, place));
        lemmas.into_iter().try_for_each(|a| classes.merge(a, Source::Algebra, forms).map(drop))
    }

    fn find_congruent(&mut self, atom: Id, classes: &mut Classes, forms: &mut Forms) -> Result<()> {
        let (node, term) = (classes.egraph.id_to_node(atom), classes.term(atom));
        forms.normalizer.budget().store(10 * node.children.len() as u64)?;
        let place = |child| Some(self.watched.get(child)?.value.as_ref()?.1);
        let Some(places) = node.children.iter().map(place).collect::<Option<Vec<_>>>() else {
            return Ok(());
        };
        // A power whose exponent has become a number may be no atom.
        let exponent = places.get(1).filter(|_| node.head == Head::Binary(Op::Pow));
        let exponent = exponent.and_then(|&place| as_number(&self.known.keys()[place]));
        let children = exponent.map(|n| [classes.term(node.children[0]), forms.number(&n)]);
        let head = node.head;
        let other = *self.signatures.entry((head, places)).or_insert(term);
        if let Some(children) = children {
            let sides = [term, head.over(&children, forms.normalizer.arena_mut())];
            let lemma = forms.record.note(sides, || Reason::Congruence);
            classes.news.extend((sides[0] != sides[1]).then_some((lemma, Source::Functions)));
        }
        if other != term {
            let lemma = forms.record.note([term, other], || Reason::Congruence);
            classes.merge(lemma, Source::Functions, forms)?;
        }
        Ok(())
    }

    /// Adds each value that is small to its class as a term, for extraction to choose from.
    pub fn offer(&self, classes: &mut Classes, forms: &mut Forms) -> Result<()> {
        for &node in self.watched.keys() {
            if let Some(path) = self.value(node)
                && forms.size(&path.end)? <= MOST_OFFERED_SIZE
            {
                let sides = [classes.term(node), forms.term(&path.end)?];
                let lemma = forms.record.note(sides, || Reason::Chain(path.steps.clone()));
                classes.merge(lemma, Source::Algebra, forms)?;
            }
        }
        Ok(())
    }

    /// A form reduced, with the arguments of its atoms reduced too. An argument
    /// that leads back to its own atom stays as it is.
    pub fn spell(&self, form: &Arc<Form>, forms: &mut Forms) -> Result<Lemma> {
        // An atom has no lemma while its arguments are being spelled.
        let mut spelled = FxHashMap::<Var, Option<Lemma>>::default();
        let inside = |form: &Arc<Form>, forms: &mut Forms| -> Result<Vec<(Var, bool)>> {
            let all = variables(&self.relations.reduce(Arc::clone(form), forms)?.end).into_iter();
            Ok(all
                .filter(|&x| forms.normalizer.parts_of(x).is_some())
                .map(|x| (x, false))
                .collect())
        };
        let mut pending = inside(form, forms)?;
        while let Some((var, is_opened)) = pending.pop() {
            if is_opened {
                let arguments = forms.arguments(var).into_iter();
                let lemmas = arguments.map(|argument| self.respell(argument, &spelled, forms));
                let lemmas = lemmas.collect::<Result<Vec<_>>>()?;
                let sides = [0, 1].map(|side| {
                    forms.with_arguments(var, lemmas.iter().map(|a| a.sides[side]).collect())
                });
                spelled.insert(var, Some(forms.record.note(sides, || Reason::Within(lemmas))));
            } else if let Entry::Vacant(entry) = spelled.entry(var) {
                entry.insert(None);
                pending.push((var, true));
                for argument in forms.arguments(var) {
                    pending.extend(inside(&argument, forms)?);
                }
            }
        }
        self.respell(Arc::clone(form), &spelled, forms)
    }

    fn respell(
        &self,
        form: Arc<Form>,
        spelled: &FxHashMap<Var, Option<Lemma>>,
        forms: &mut Forms,
    ) -> Result<Lemma> {
        let term = forms.term(&form)?;
        let mut path = self.relations.reduce(form, forms)?;
        let lemmas = variables(&path.end).into_iter().filter_map(|var| spelled.get(&var).copied());
        let Some(lemmas) = lemmas.collect::<Option<Vec<_>>>() else {
            return Ok(forms.record.note([term; 2], || Reason::Merged));
        };
        let mut side = |k: usize| forms.write(&path.end, |x| Some((*spelled.get(&x)?)?.sides[k]));
        let sides = [side(0)?, side(1)?];
        path.steps.push(forms.record.note(sides, || Reason::Within(lemmas)));
        Ok(forms.record.note([term, sides[1]], || Reason::Chain(path.steps)))
    }
}
