//! Candidates for `simplify`: a search through the ways to write a term over Q.
//!
//! A term is read as a sum of products of powers of *parts*, and a part is a variable, an atom or
//! another sum. A *move* turns such a sum into an equal one, and [`search`] chooses among the moves.
//!
//! Invariant: a move keeps the value, and divides only by what its sum divides by, or by factors of
//! that. So every candidate is defined wherever the input is.

mod algebra;
mod circuit;
mod grouping;
mod long;
mod patterns;
mod products;
mod read;
mod rewriting;
mod schemes;
mod search;
mod shares;
mod term;
mod write;

use std::sync::Arc;

use circuit::Circuit;
use rustc_hash::FxHashMap;
use search::Known;
use term::{Id, Parts, Term};
use write::{Writer, Written};

use crate::FxIndexSet;
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::cost::Cost;
use crate::expr::{NodeId, Number};
use crate::normal::{Form, Normalizer};
use crate::simplify::tuning::shapes::SCHEME_SHARES;

/// How far a search goes.
#[derive(Clone, Copy)]
pub struct Reach {
    /// How many moves are followed up at each subterm of the input.
    pub breadth: u8,
    /// The work for the whole term, and so much more for each operand unless there are very many.
    pub share: u64,
    pub each: u64,
    /// The most that all operands together may get.
    pub most: u64,
}

/// What a search found, as terms of the normalizer's arena.
pub struct Candidates {
    pub best: NodeId,
    /// Subterms of the input, each with another good way to write it.
    pub others: Vec<(NodeId, NodeId)>,
    /// Whether some subterm may have been too costly to reduce and to factor.
    pub fell_short: bool,
}

/// The terms of a sum, in the order in which they are to be written.
type Shape = Vec<Term>;

/// What a reading of the input is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// The cheapest tree.
    Best,
    /// That, and other good ways to write its subterms.
    Several,
    /// The input, with its sums as Horner schemes.
    Schemes,
}

struct Search<'a> {
    normalizer: &'a mut Normalizer,
    budget: Budget,
    reach: Reach,
    goal: Goal,
    /// What the subterm that is being read may cost.
    allowance: u64,
    /// See [`Candidates::fell_short`].
    fell_short: bool,
    parts: Parts,
    writer: Writer<'a>,
    /// The best way to write each part, so far.
    known: Vec<Option<Known>>,
    /// How many parts are being searched, one inside the other.
    depth: usize,
    /// The best few shapes of the subterm that was searched last.
    runners_up: Vec<Written>,
    /// The primitive sums of the input, and the number that each was first multiplied by there.
    given: FxIndexSet<Id>,
    scales: FxHashMap<Id, Number>,
    atoms: FxHashMap<Arc<Form>, Id>,
    /// The forms of sums in their variables and atoms; `None` for one that costs too much.
    forms: FxHashMap<Id, Option<Arc<Form>>>,
    /// Primitive sums as products of irreducible ones.
    factors: FxHashMap<Id, Term>,
    /// What the schemes so far compute.
    circuit: Circuit,
}

/// Cheap ways to write `root`, which is defined, and if `several` are wanted its subterms too. Terms
/// are priced as trees.
pub fn candidates(
    normalizer: &mut Normalizer,
    root: NodeId,
    cost: &dyn Cost,
    reach: Reach,
    several: bool,
) -> Result<Candidates> {
    if let Some(best) = long::polynomial(normalizer, root)? {
        return Ok(Candidates { best, others: Vec::new(), fell_short: false });
    }
    Search::new(normalizer, cost, reach, if several { Goal::Several } else { Goal::Best }).run(root)
}

/// `root`, which is defined, with its sums as Horner schemes whose brackets recur.
pub fn horner_schemes(
    normalizer: &mut Normalizer,
    root: NodeId,
    cost: &dyn Cost,
    reach: Reach,
) -> Result<NodeId> {
    let reach = Reach { share: (reach.share * SCHEME_SHARES).min(4 * reach.most), ..reach };
    Ok(Search::new(normalizer, cost, reach, Goal::Schemes).run(root)?.best)
}

impl<'a> Search<'a> {
    fn new(normalizer: &'a mut Normalizer, cost: &'a dyn Cost, reach: Reach, goal: Goal) -> Self {
        Self {
            budget: normalizer.budget().clone(),
            reach,
            goal,
            allowance: 0,
            fell_short: false,
            parts: Parts::new(normalizer.budget().clone()),
            writer: Writer::new(cost, normalizer.decimals, goal != Goal::Schemes),
            known: Vec::new(),
            depth: 0,
            runners_up: Vec::new(),
            given: FxIndexSet::default(),
            scales: FxHashMap::default(),
            atoms: FxHashMap::default(),
            forms: FxHashMap::default(),
            factors: FxHashMap::default(),
            circuit: Circuit::default(),
            normalizer,
        }
    }

    fn run(mut self, root: NodeId) -> Result<Candidates> {
        let (best, others) = self.read(root)?;
        let mut written = vec![best];
        written.extend(others.iter().map(|pair| pair.1));
        let terms = self.writer.export(&written, self.normalizer.arena_mut());
        let others = others.iter().zip(&terms[1..]).map(|(pair, &term)| (pair.0, term));
        Ok(Candidates { best: terms[0], others: others.collect(), fell_short: self.fell_short })
    }

    /// Runs optional work on at most `share` units. It gives `None` if it meets a limit.
    fn attempt<T>(
        &mut self,
        share: u64,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.budget.clone().attempt(share, || work(self))
    }
}
