//! The one bridge between expressions and the algebra.
//!
//! A [`Normalizer`] gives any term of its arena a [`Form`]: a reduced fraction of integer
//! polynomials in the variables and atoms met so far. Within one normalizer, two terms are equal
//! exactly when their forms are. [`canonical`] makes a form independent of its normalizer.

mod atoms;
pub mod canonical;
mod conditions;
mod divisors;
mod evaluate;
mod export;
pub mod fingerprint;
mod generators;
mod render;
mod witness;

use std::rc::Rc;
use std::sync::Arc;

pub use conditions::Zeros;
use evaluate::Note;
use generators::Generators;
use rustc_hash::FxHashMap;
pub use witness::Witness;

use crate::budget::{Budget, times};
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId, Number};
use crate::fraction::{Frac, Fractions};
use crate::poly::{Poly, PolyRing};
use crate::ring::{IBig, Integers};

pub type Form = Frac<Poly<IBig>>;

pub struct Normalizer {
    /// Shared with the first input until a term is added.
    arena: Arc<Arena>,
    /// The nodes before this one are the subterms of the inputs.
    input_len: usize,
    /// Whether the inputs have decimals, so that terms made from forms may too.
    pub decimals: bool,
    /// Whether a power that is costly to expand becomes an atom.
    keeps_large_powers: bool,
    fractions: Fractions<PolyRing<Integers>>,
    generators: Generators,
    notes: Vec<Note>,
    /// The forms that were asked for, and those of shared subterms.
    forms: FxHashMap<NodeId, Rc<Form>>,
    /// The words of memory that `forms` and the atoms take.
    held: u64,
}

impl Normalizer {
    /// A normalizer for one job, and the roots of its inputs. Variables in `order` come first.
    pub fn new<const N: usize>(
        inputs: [&Expr; N],
        order: &[String],
        budget: Budget,
    ) -> (Self, [NodeId; N]) {
        let (normalizer, roots) = Self::for_all(&inputs, order, budget);
        (normalizer, std::array::from_fn(|index| roots[index]))
    }

    /// As [`Self::new`], for any number of inputs.
    pub fn for_all(inputs: &[&Expr], order: &[String], budget: Budget) -> (Self, Vec<NodeId>) {
        let mut arena = inputs.first().map(|first| Arc::clone(first.arena())).unwrap_or_default();
        let root = |(index, input): (usize, &&Expr)| match index {
            0 => input.root(),
            _ => Arc::make_mut(&mut arena).append(input.arena()),
        };
        let roots = inputs.iter().enumerate().map(root).collect();
        let normalizer = Self {
            input_len: arena.len(),
            decimals: arena.has_decimals(),
            keeps_large_powers: false,
            fractions: Fractions(PolyRing::new(Integers, budget)),
            generators: Generators::new(&arena, order),
            notes: Vec::new(),
            forms: FxHashMap::default(),
            held: 0,
            arena,
        };
        (normalizer, roots)
    }

    /// From now on a power that is costly to expand is an atom. Equal forms still prove that terms
    /// are equal, but different forms no longer prove that they differ.
    pub fn keep_large_powers(&mut self) {
        self.keeps_large_powers = true;
    }

    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    pub fn arena_mut(&mut self) -> &mut Arena {
        Arc::make_mut(&mut self.arena)
    }

    pub fn fractions(&self) -> &Fractions<PolyRing<Integers>> {
        &self.fractions
    }

    pub fn polys(&self) -> &PolyRing<Integers> {
        &self.fractions.0
    }

    pub fn budget(&self) -> &Budget {
        &self.polys().budget
    }

    /// Runs optional work on at most `share` units. It gives `None` if it meets a limit.
    pub fn attempt<T>(
        &mut self,
        share: u64,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.budget().clone().attempt(share, || work(self))
    }

    /// The value of a term, if it is a number however disguised.
    pub fn constant(&mut self, id: NodeId) -> Result<Option<Number>> {
        let number = match self.arena.literal(id) {
            Some(number) => Some(number.clone()),
            None => as_number(&*self.form(id)?),
        };
        self.pay_exponent(number.as_ref())?;
        Ok(number)
    }

    /// Pays for copying a long exponent and for reducing it modulo a word.
    fn pay_exponent(&self, exponent: Option<&Number>) -> Result<()> {
        match exponent.map_or(0, Number::words) {
            0..=2 => Ok(()),
            words => self.budget().spend(times([words, 30])),
        }
    }
}

/// The value of a form that has no variables or atoms.
pub fn as_number(form: &Form) -> Option<Number> {
    let denominator =
        form.denominator.as_constant().filter(|_| form.numerator.is_constant())?.clone();
    let numerator = form.numerator.as_constant().cloned().unwrap_or_default();
    Some(Number(Frac { numerator, denominator }))
}
