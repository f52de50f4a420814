//! From the record to a chain of single steps.
//!
//! The merges form a forest over terms, and the one path between two terms of a class holds only
//! merges that were made by the time they met (Nieuwenhuis and Oliveras). egg's own explanations
//! recurse, and cannot be stopped.

use rustc_hash::FxHashMap;

use super::forms::Forms;
use super::record::{Lemma, Reason};
use super::tuning::VISIT_COST;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Arena, Expr, NodeId, Op};
use crate::proof::{By, Proof};

/// For each term that is no root, its depth and the merge that leads to its parent.
struct Forest(FxHashMap<NodeId, (usize, Lemma)>);

/// How to turn the subterm at some position into another.
#[derive(Clone, Copy)]
enum Task<'r> {
    Use(Lemma),
    Merged([NodeId; 2]),
    Within([NodeId; 2], &'r [Lemma]),
    Algebra(NodeId),
    /// A rule whose premises have been shown.
    Apply(Lemma),
    /// Keeps the expression as it is now in the proof, for the checker of a premise.
    Pin,
}

impl Forest {
    fn new(merges: &[Lemma], root: &[NodeId]) -> Self {
        let mut neighbours = FxHashMap::<NodeId, Vec<Lemma>>::default();
        for lemma in merges.iter().flat_map(|&merge| [merge, merge.reversed()]) {
            neighbours.entry(lemma.sides[1]).or_default().push(lemma);
        }
        let mut parents = FxHashMap::default();
        for &root in root.iter().chain(merges.iter().map(|merge| &merge.sides[0])) {
            let mut pending = vec![(root, 0)];
            while let Some((term, depth)) = pending.pop() {
                for lemma in neighbours.remove(&term).unwrap_or_default() {
                    if neighbours.contains_key(&lemma.sides[0]) {
                        parents.insert(lemma.sides[0], (depth + 1, lemma));
                        pending.push((lemma.sides[0], depth + 1));
                    }
                }
            }
        }
        Self(parents)
    }

    fn path(&self, mut ends: [NodeId; 2]) -> Result<Vec<Lemma>> {
        let mut halves = [Vec::new(), Vec::new()];
        while ends[0] != ends[1] {
            let edges = ends.map(|end| self.0.get(&end));
            let deeper = usize::from(edges[1].map(|edge| edge.0) > edges[0].map(|edge| edge.0));
            let &(_, lemma) = edges[deeper].ok_or_else(unrecorded)?;
            halves[deeper].push(lemma);
            ends[deeper] = lemma.sides[1];
        }
        let [up, down] = halves;
        Ok(up.into_iter().chain(super::record::backwards(&down)).collect())
    }
}

fn unrecorded() -> Error {
    Error::usage("no proof of this was recorded")
}

/// The proof that the `merges` join two terms.
pub fn explain(forms: &mut Forms, merges: &[Lemma], ends: [NodeId; 2]) -> Result<Proof> {
    let budget = forms.normalizer.budget().clone();
    budget.spend(4 * VISIT_COST * merges.len() as u64)?;
    let (forest, record) = (Forest::new(merges, &ends), &forms.record);
    let arena = forms.normalizer.arena_mut();
    let (mut proof, mut whole) = (Proof::starting_at(&Expr::copy_of(arena, ends[0])), ends[0]);
    let (mut tasks, mut has_premises) = (vec![(Task::Merged(ends), Vec::new())], false);
    while let Some((task, position)) = tasks.pop() {
        let here = |task| (task, position.clone());
        let below = |index: usize, task| (task, [&position[..], &[index]].concat());
        let pairs = |[a, b]: [NodeId; 2]| {
            let pairs = arena.children(a).iter().zip(arena.children(b)).enumerate();
            Vec::from_iter(pairs.map(|(index, (&a, &b))| (index, [a, b])))
        };
        let (mut next, mut step) = (Vec::new(), None);
        match task {
            Task::Merged(ends) => {
                next.extend(forest.path(ends)?.into_iter().map(Task::Use).map(here))
            }
            Task::Within([a, b], _) if a == b => {}
            Task::Within(ends, lemmas) => match lemmas.iter().find_map(|&lemma| {
                [lemma, lemma.reversed()].into_iter().find(|lemma| lemma.sides == ends)
            }) {
                Some(lemma) => next.push(here(Task::Use(lemma))),
                None => next.extend(
                    pairs(ends).into_iter().map(|(k, ends)| below(k, Task::Within(ends, lemmas))),
                ),
            },
            Task::Algebra(term) => step = Some((term, By::Algebra)),
            Task::Pin => proof.pin(),
            Task::Use(lemma) | Task::Apply(lemma) => {
                let sides @ [_, to] = lemma.sides;
                match record.reason(lemma).ok_or_else(unrecorded)? {
                    Reason::Fact => step = Some((to, By::Fact { backwards: lemma.is_reversed })),
                    Reason::Merged => next.push(here(Task::Merged(sides))),
                    Reason::Within(lemmas) => next.push(here(Task::Within(sides, lemmas))),
                    Reason::Congruence => next
                        .extend(pairs(sides).into_iter().map(|(k, p)| below(k, Task::Merged(p)))),
                    Reason::Chain(chain) => {
                        let mut chain = chain.clone();
                        if lemma.is_reversed {
                            chain = super::record::backwards(&chain).collect();
                        }
                        let link = |link: Lemma| [Task::Algebra(link.sides[0]), Task::Use(link)];
                        next.extend(chain.into_iter().flat_map(link).map(here));
                        next.push(here(Task::Algebra(to)));
                    }
                    Reason::Rule(_, _, premises) if matches!(task, Task::Use(_)) => {
                        for &premise in premises {
                            has_premises = true;
                            next.extend(detour(arena, whole, premise));
                        }
                        next.push(here(Task::Apply(lemma)));
                    }
                    Reason::Rule(rule, substitution, _) => {
                        let backwards = lemma.is_reversed;
                        step = Some((to, By::Rule { rule, substitution, backwards }));
                    }
                }
            }
        }
        budget.spend(VISIT_COST * (position.len() as u64 + 1) * (next.len() as u64 + 1))?;
        tasks.extend(next.into_iter().rev());
        if let Some((term, by)) = step {
            let before = whole;
            whole = replace(arena, before, &position, term, &budget)?;
            if whole != before {
                proof.go_to((arena, whole), by, &budget)?;
            }
        }
    }
    Ok(if has_premises { proof } else { proof.without_detours() })
}

/// A premise `p = q` is shown by a way from the whole `t` to `t + (p - q)`, and back.
fn detour<'r>(arena: &mut Arena, whole: NodeId, premise: Lemma) -> [(Task<'r>, Vec<usize>); 6] {
    let nothing = arena.add_binary(Op::Sub, premise.sides[1], premise.sides[1]);
    [
        (Task::Pin, Vec::new()),
        (Task::Algebra(arena.add_binary(Op::Add, whole, nothing)), Vec::new()),
        (Task::Use(premise.reversed()), vec![1, 0]),
        (Task::Pin, Vec::new()),
        (Task::Use(premise), vec![1, 0]),
        (Task::Algebra(whole), Vec::new()),
    ]
}

/// `whole` with `new` at a position.
fn replace(
    arena: &mut Arena,
    whole: NodeId,
    position: &[usize],
    new: NodeId,
    budget: &Budget,
) -> Result<NodeId> {
    let mut above = vec![whole];
    position.iter().for_each(|&index| above.push(arena.children(above[above.len() - 1])[index]));
    position.iter().zip(above).rev().try_fold(new, |child, (&index, parent)| {
        let mut children = arena.children(parent).to_vec();
        children[index] = child;
        budget.store(4 + children.len() as u64).map(|()| arena.with_children(parent, &children))
    })
}
