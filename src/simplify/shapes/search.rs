//! Chooses among the moves, by the pilot method (Duin and Voß).
//!
//! At breadth 0 the search is greedy. At a greater one it makes every move, finishes each greedily
//! to see what it is worth, and follows up that many of the best with a narrower search. Each sum
//! remembers the best way to write it, so a search that is cut short loses nothing that it found.

use smallvec::SmallVec;

use super::term::{Id, Term, is_one, magnitude, too_long};
use super::write::Written;
use super::{Search, Shape};
use crate::error::Result;
use crate::expr::Stored;
use crate::simplify::tuning::shapes::{
    LEAST_ALLOWANCE, LONG_SUMS, MAX_DEPTH, RUNNERS_UP, WRITTEN_FACTOR_COST, WRITTEN_TERM_COST,
};
use crate::sorting::Arrange;

#[derive(Clone, Copy)]
pub struct Known {
    written: Written,
    /// The greatest breadth at which its search has begun.
    breadth: Option<u8>,
    /// Whether that search is still running. Moves undo each other, so they lead back to it.
    is_open: bool,
}

impl Search<'_> {
    /// The best way to write collected terms that the input writes `as_given`.
    pub fn search(&mut self, terms: Vec<Term>, as_given: Written) -> Result<Written> {
        let is_nested = terms.iter().any(|term| self.parts.has_sums(term));
        if terms.len() < 2 && !is_nested {
            let written = self.write(&terms, 0)?;
            return Ok(if written.weight < as_given.weight { written } else { as_given });
        }
        let is_long = LONG_SUMS.contains(&terms.len());
        let (part, negative) = match &terms[..] {
            [term] => self.part_for(term),
            _ => self.parts.store(terms),
        };
        let as_given = as_given.negated_if(negative);
        self.offer(part, as_given);
        if is_long {
            self.attempt(u64::MAX, |this| this.offer_schemes(part))?;
        }
        let can_move = self.allowance >= LEAST_ALLOWANCE;
        if can_move {
            self.attempt(u64::MAX, |this| this.best(part, this.reach.breadth))?;
        }
        self.fell_short |= !can_move || is_nested && self.budget.spend(LEAST_ALLOWANCE).is_err();
        self.runners_up.iter_mut().for_each(|other| *other = other.negated_if(negative));
        Ok(self.offer(part, as_given).negated_if(negative))
    }

    /// Notes a way to write a part, and returns the best so far.
    pub fn offer(&mut self, part: Id, written: Written) -> Written {
        if self.known.len() <= part as usize {
            self.known.resize(part as usize + 1, None);
        }
        let first = Known { written, breadth: None, is_open: false };
        let known = self.known[part as usize].get_or_insert(first);
        if written.weight < known.written.weight {
            known.written = written;
        }
        known.written
    }

    pub fn known(&self, part: Id) -> Option<Known> {
        *self.known.get(part as usize)?
    }

    fn mark(&mut self, part: Id, breadth: u8, is_open: bool) {
        if let Some(Some(known)) = self.known.get_mut(part as usize) {
            *known = Known { breadth: Some(breadth), is_open, ..*known };
        }
    }

    /// The best way to write a part that a search of this breadth finds.
    pub fn best(&mut self, part: Id, breadth: u8) -> Result<Written> {
        let is_done = |known: &Known| known.is_open || known.breadth >= Some(breadth);
        let is_final = !self.parts.is_sum(part) || self.depth >= MAX_DEPTH;
        if !is_final && !self.known(part).as_ref().is_some_and(is_done) {
            self.depth += 1;
            let outcome = self.attempt(u64::MAX, |this| this.explore(part, breadth));
            self.depth -= 1;
            self.mark(part, breadth, false);
            outcome?;
        }
        self.known(part).map(|known| known.written).ok_or_else(too_long)
    }

    fn explore(&mut self, part: Id, breadth: u8) -> Result<()> {
        let terms = self.parts.terms(part);
        let plain = self.write_plainly(&terms, 0)?;
        self.offer(part, plain);
        let is_new = self.known(part).is_some_and(|known| known.breadth.is_none());
        self.mark(part, breadth, true);

        let mut ranked = vec![(plain, None)];
        // The greedy moves go first, so that they are made even if the budget ends in the others.
        if is_new || breadth > 0 {
            let shapes = self.greedy_moves(&terms)?;
            self.rank(part, shapes, &mut ranked)?;
        }
        if breadth == 0 {
            return Ok(());
        }
        let shapes = self.other_moves(part, &terms, breadth)?;
        self.rank(part, shapes, &mut ranked)?;
        ranked.arrange_by_key(|(written, _)| written.weight);
        ranked.dedup_by_key(|(written, _)| written.id);
        if self.depth == 1 {
            self.runners_up = ranked.iter().skip(1).take(RUNNERS_UP).map(|pair| pair.0).collect();
        }
        for (place, (_, shape)) in ranked.into_iter().take(breadth.into()).enumerate() {
            self.budget.spend(WRITTEN_TERM_COST)?;
            // One term is the same problem in other words, so the best keeps the whole breadth.
            let is_same = place == 0 && shape.as_deref().unwrap_or(&terms).len() == 1;
            let narrower = if is_same { breadth } else { (breadth - 1).max(1) };
            let written = match shape {
                Some(shape) => self.write(&shape, narrower)?,
                None => self.write_plainly(&terms, narrower)?,
            };
            self.offer(part, written);
        }
        Ok(())
    }

    /// Finishes each shape of `part` greedily, and adds it to `ranked`.
    fn rank(
        &mut self,
        part: Id,
        shapes: Vec<Shape>,
        ranked: &mut Vec<(Written, Option<Shape>)>,
    ) -> Result<()> {
        for shape in shapes {
            self.budget.spend(WRITTEN_TERM_COST)?;
            if let [term] = &shape[..] {
                let (same, _) = self.part_for(term);
                if self.known(same).is_some_and(|known| known.is_open) {
                    continue;
                }
            }
            if let Some(written) = self.attempt(u64::MAX, |this| this.write(&shape, 0))? {
                self.offer(part, written);
                ranked.push((written, Some(shape)));
            }
        }
        Ok(())
    }

    fn greedy_moves(&mut self, terms: &[Term]) -> Result<Vec<Shape>> {
        let mut shapes = Vec::new();
        if let [term] = terms {
            self.absorb_coefficient(term, &mut shapes)?;
        } else {
            self.attempt(u64::MAX, |this| this.factor_if_likely(terms, &mut shapes))?;
            self.attempt(u64::MAX, |this| this.group_greedily(terms, &mut shapes))?;
        }
        Ok(shapes)
    }

    /// The moves that are too many or too slow for a greedy search. The slowest are made only near
    /// the subterms of the input, where the search is broadest.
    fn other_moves(&mut self, part: Id, terms: &[Term], breadth: u8) -> Result<Vec<Shape>> {
        type Move<'a> = fn(&mut Search<'a>, Id, &[Term], &mut Vec<Shape>) -> Result<()>;
        let (anywhere, near_the_input): (&[Move<'_>], &[Move<'_>]) = if terms.len() == 1 {
            (&[Self::reduce, Self::rescale, Self::merge_factors], &[Self::split_fraction])
        } else {
            (
                &[Self::reduce, Self::regroup, Self::find_binomials, Self::multiply_out],
                &[Self::split_fraction, Self::combine_pairs, Self::rewrite_in_sums],
            )
        };
        let is_near = breadth > 1 || self.depth == 1;
        let mut shapes = Vec::new();
        for make in anywhere.iter().chain(near_the_input.iter().filter(|_| is_near)) {
            self.attempt(u64::MAX, |this| make(this, part, terms, &mut shapes))?;
        }
        Ok(shapes)
    }

    /// The part that stands for a term, and whether it is the term's negative.
    fn part_for(&mut self, term: &Term) -> (Id, bool) {
        match term.powers[..] {
            [(part, 1)] if is_one(&magnitude(&term.coefficient)) => {
                (part, term.coefficient.is_negative())
            }
            _ => self.parts.store(vec![term.clone()]),
        }
    }

    /// Pays for writing, if the budget can. A shape that is begun is finished all the same, or the
    /// gains inside it would be lost. Its terms were paid for when they were made, which bounds that.
    fn charge(&self, units: u64) {
        self.budget.spend(units).ok();
    }

    /// A sum of the best ways to write these terms.
    fn write(&mut self, terms: &[Term], breadth: u8) -> Result<Written> {
        self.charge(WRITTEN_TERM_COST * terms.len() as u64);
        let mut written = Vec::with_capacity(terms.len());
        let mut terms = Vec::from_iter(terms.iter().filter(|term| !term.coefficient.is_zero()));
        terms.arrange_by(|a, b| self.parts.order_in_sum(a, b));
        for term in terms {
            written.push(if self.parts.has_sums(term) {
                let (part, negative) = self.part_for(term);
                self.best(part, breadth)?.negated_if(negative)
            } else {
                self.write_product(term, 0)?
            });
        }
        Ok(self.writer.sum(&written))
    }

    /// The terms of a part, with no move made on it.
    fn write_plainly(&mut self, terms: &[Term], breadth: u8) -> Result<Written> {
        match terms {
            [term] => self.write_product(term, breadth),
            _ => self.write(terms, breadth),
        }
    }

    /// A product of the best ways to write its parts.
    fn write_product(&mut self, term: &Term, breadth: u8) -> Result<Written> {
        self.write_factors(term, |this, part| this.best(part, breadth))
    }

    /// A product, with no search of a part that has some way to be written.
    pub fn write_as_known(&mut self, term: &Term) -> Result<Written> {
        self.write_factors(term, |this, part| match this.known(part) {
            Some(known) => Ok(known.written),
            None => this.best(part, 0),
        })
    }

    /// Variables come first, then sums from short to long, then atoms: `x*(x + 1)*(x + 2)*sin(x)`.
    fn write_factors(
        &mut self,
        term: &Term,
        write: impl Fn(&mut Self, Id) -> Result<Written>,
    ) -> Result<Written> {
        self.charge(WRITTEN_FACTOR_COST * (1 + term.powers.len() as u64));
        let mut factors = SmallVec::<[(Id, Written, i32); 4]>::new();
        for &(part, exponent) in &term.powers {
            factors.push((part, write(self, part)?, exponent));
        }
        let place = |base: &Written| match self.writer.arena.node(base.id) {
            Stored::Number(_) | Stored::Variable(_) => (false, 0),
            node => (matches!(node, Stored::Call(..)), base.symbols),
        };
        factors.arrange_by(|a, b| {
            place(&a.1).cmp(&place(&b.1)).then_with(|| self.parts.order(a.0, b.0))
        });
        let powers: SmallVec<[_; 4]> = factors.iter().map(|factor| (factor.1, factor.2)).collect();
        Ok(self.writer.product(&term.coefficient, &powers))
    }
}
