//! Regroups sums and products so that they have subterms in common.
//!
//! The pair of operands that occurs in most of them becomes one operand, until no pair occurs twice.
//! This keeps the value, and divides by nothing new.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, times};
use crate::error::Result;
use crate::expr::{Arena, NodeId, Op, Operand};

/// Pairs take quadratic time, so they are sought among at most so many operands.
const MOST_OPERANDS: usize = 24;

/// The cost of noting one pair.
const PAIR_COST: usize = 200;

/// An operand by its place in [`Sharing::recipes`], and whether it is subtracted or divided by.
type Member = (usize, bool);

/// How to make a term.
struct Recipe {
    /// The node that it stands for, or was first found in.
    node: NodeId,
    /// `Add` or `Mul`; none for a node that is only rebuilt over its members.
    join: Option<Op>,
    members: Vec<Member>,
    negated: bool,
}

impl Recipe {
    fn is_a_pair(&self) -> bool {
        !self.negated && matches!(self.members[..], [a, b] if !(a.1 && b.1))
    }
}

/// Two members, the lesser first. In a sum the first is not inverted, so that `a - b` is found in
/// `b - a`. In a product `1/(a*b)` is found too, but `a/b` is not `b/a`, which has another pole.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Pair {
    join: Op,
    members: [Member; 2],
}

impl Pair {
    /// The pair, and whether the two members are its inverse.
    fn of(join: Op, a: Member, b: Member) -> (Self, bool) {
        let (a, b) = (a.min(b), a.max(b));
        let inverse = a.1 && (join == Op::Add || b.1);
        (Self { join, members: [a, b].map(|(at, inverted)| (at, inverted != inverse)) }, inverse)
    }
}

struct Sharing<'a> {
    recipes: Vec<Recipe>,
    /// The recipes in which each pair has occurred, and may still.
    places: FxHashMap<Pair, Vec<usize>>,
    /// Pairs by a bound on their number of places.
    queue: BinaryHeap<(usize, Reverse<Pair>)>,
    budget: &'a Budget,
}

/// Adds a term with the value of `root` that takes no more operations, and mostly fewer.
pub fn share_pairs(arena: &mut Arena, root: NodeId, budget: &Budget) -> Result<NodeId> {
    let uses = arena.uses(root);
    let mut sharing = Sharing {
        recipes: Vec::new(),
        places: FxHashMap::default(),
        queue: BinaryHeap::new(),
        budget,
    };
    let mut place = vec![0; root.index() + 1];
    for chain in arena.chains(root, |id| uses[id.index()] > 1 && !arena.is_signed_leaf(id)) {
        let members = chain.operands.iter().map(|one| (place[one.id.index()], one.inverted));
        let (node, members) = (chain.id, members.collect());
        place[node.index()] = sharing.recipes.len();
        sharing.add(Recipe { node, join: arena.join(node), members, negated: chain.negated })?;
    }
    while let Some((bound, Reverse(pair))) = sharing.queue.pop() {
        sharing.share(pair, bound)?;
    }
    Ok(sharing.build(arena, place[root.index()]))
}

impl Sharing<'_> {
    fn add(&mut self, recipe: Recipe) -> Result<()> {
        let (at, count) = (self.recipes.len(), recipe.members.len());
        self.recipes.push(recipe);
        (1..count).try_for_each(|last| self.note_pairs(at, last, 0..last))
    }

    /// Notes the pairs that one member of a recipe makes with some others.
    fn note_pairs(
        &mut self,
        at: usize,
        one: usize,
        others: impl Iterator<Item = usize>,
    ) -> Result<()> {
        let Recipe { join: Some(join), ref members, .. } = self.recipes[at] else { return Ok(()) };
        if members.len() > MOST_OPERANDS {
            return Ok(());
        }
        self.budget.spend(times([members.len(), PAIR_COST]))?;
        for other in others {
            let (pair, _) = Pair::of(join, members[one], members[other]);
            let places = self.places.entry(pair).or_default();
            if places.last() != Some(&at) {
                places.push(at);
                self.queue.extend((places.len() > 1).then_some((places.len(), Reverse(pair))));
            }
        }
        Ok(())
    }

    /// Where a recipe has the members of `pair`, and whether they are its inverse.
    fn find(&self, at: usize, pair: Pair) -> Option<(usize, usize, bool)> {
        let members = &self.recipes[at].members;
        let mut both = (0..members.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        both.find_map(|(i, j)| {
            let (found, inverse) = Pair::of(pair.join, members[i], members[j]);
            (found == pair).then_some((i, j, inverse))
        })
    }

    /// Makes `pair` one operand wherever it occurs, unless it has fewer places than its `bound`.
    fn share(&mut self, pair: Pair, bound: usize) -> Result<()> {
        if self.places.get(&pair).is_none_or(|places| places.len() != bound) {
            return Ok(());
        }
        self.budget.spend(times([bound, PAIR_COST]))?;
        let places = self.places.remove(&pair).unwrap_or_default().into_iter();
        let found: Vec<_> = places.filter_map(|at| Some((at, self.find(at, pair)?))).collect();
        if found.len() < bound {
            self.queue.extend((found.len() > 1).then_some((found.len(), Reverse(pair))));
            self.places.insert(pair, found.iter().map(|place| place.0).collect());
            return Ok(());
        }
        let whole = found.iter().map(|place| place.0).find(|&at| self.recipes[at].is_a_pair());
        let new = whole.unwrap_or(self.recipes.len());
        if whole.is_none() {
            // The pair is written as it was first met.
            let (first, (i, j, _)) = found[0];
            let Recipe { node, join, ref members, .. } = self.recipes[first];
            let both = members[i].1 && members[j].1;
            let members = [i, j].map(|k| (members[k].0, members[k].1 != both)).to_vec();
            self.recipes.push(Recipe { node, join, members, negated: false });
        }
        let is_inverse = self.find(new, pair).is_some_and(|place| place.2);
        for (at, _) in found.into_iter().filter(|place| place.0 != new) {
            let Some((i, j, inverse)) = self.find(at, pair) else { continue };
            let members = &mut self.recipes[at].members;
            members[i] = (new, inverse != is_inverse);
            members.remove(j);
            let others = (0..members.len()).filter(|&other| other != i);
            self.note_pairs(at, i, others)?;
        }
        Ok(())
    }

    /// Adds the term of a recipe, after those of its members.
    fn build(&self, arena: &mut Arena, root: usize) -> NodeId {
        let mut built: Vec<Option<NodeId>> = vec![None; self.recipes.len()];
        let mut pending = vec![(root, false)];
        while let Some((at, is_opened)) = pending.pop() {
            let Recipe { node, join, ref members, negated } = self.recipes[at];
            if !is_opened {
                if built[at].is_none() {
                    pending.push((at, true));
                    pending.extend(members.iter().map(|member| (member.0, false)));
                }
                continue;
            }
            let operand = |&(at, inverted): &Member| Some(Operand { id: built[at]?, inverted });
            let operands: Vec<Operand> = members.iter().filter_map(operand).collect();
            let Operand { id, inverted } = match join {
                Some(Op::Add) => arena.add_sum(operands),
                Some(_) => Operand { id: arena.add_product(&operands), inverted: negated },
                None => {
                    let children: Vec<_> = operands.iter().map(|operand| operand.id).collect();
                    Operand { id: arena.with_children(node, &children), inverted: false }
                }
            };
            built[at] = Some(if inverted { arena.add_neg(id) } else { id });
        }
        built[root].unwrap_or(self.recipes[root].node)
    }
}
