//! Reads the input from its leaves up, and searches each subterm as it is met.
//!
//! A subterm keeps the way in which it was written unless another is strictly cheaper. One that is
//! too long to be a [`Term`] becomes a leaf, so reading takes linear time and never fails for that.

use std::ops::Index;

use super::shares::{Claim, linear_share};
use super::term::{Powers, Term, content, is_one, short, too_long};
use super::write::Written;
use super::{Goal, Search};
use crate::budget::times;
use crate::error::Result;
use crate::expr::{NodeId, Op, Operand, Stored};
use crate::simplify::tuning::shapes::{
    ATOM_SHARE, MOST_DIGITS, MOST_POWERS, MOST_REOPENED, OPERAND_COST,
};

/// The value of each subterm that has been read, and the best way to write it.
struct Readings {
    /// By the index of the subterm.
    places: Vec<u32>,
    list: Vec<(Term, Written)>,
}

impl Readings {
    fn insert(&mut self, id: NodeId, reading: (Term, Written)) {
        self.places[id.index()] = self.list.len() as u32;
        self.list.push(reading);
    }
}

impl Index<NodeId> for Readings {
    type Output = (Term, Written);

    fn index(&self, id: NodeId) -> &Self::Output {
        &self.list[self.places[id.index()] as usize]
    }
}

impl Search<'_> {
    /// The best way to write `root`, and other ways to write its subterms.
    pub fn read(&mut self, root: NodeId) -> Result<(Written, Vec<(NodeId, Written)>)> {
        // Variables come first and in their order, which is then that of terms and factors.
        for (name, _) in self.normalizer.written_variables()? {
            let id = self.writer.arena.add_named(self.normalizer.arena().name(name));
            self.parts.leaf(id);
        }
        let arena = self.normalizer.arena();
        let (sizes, uses) = (arena.sizes(), arena.uses(root));
        let is_closed = |id: NodeId| uses[id.index()] > 1 && sizes[id.index()] > MOST_REOPENED;
        let chains = arena.chains(root, is_closed);
        let operands = chains.iter().map(|chain| chain.operands.len());
        self.budget.spend(times([operands.sum(), OPERAND_COST]))?;
        let sums =
            arena.tree_sums(|node| matches!(node, Stored::Binary(Op::Add | Op::Sub, _)).into());
        let claim = |id: NodeId, operands: usize| match sums[id.index()] {
            0 => Claim::default(),
            _ => Claim { size: sizes[id.index()].into(), operands: operands as u64 },
        };
        let total: Claim = chains.iter().map(|chain| claim(chain.id, chain.operands.len())).sum();

        let (places, list) = (vec![0; root.index() + 1], Vec::with_capacity(chains.len()));
        let (mut readings, mut others) = (Readings { places, list }, Vec::new());
        for chain in chains {
            let (id, operands) = (chain.id, &chain.operands[..]);
            let as_given = self.as_given(id, operands, &readings);
            self.allowance = claim(id, operands.len()).part_of(self.reach, total);
            let improve = |this: &mut Self| this.improve(id, operands, &readings, as_given);
            let reading = self.attempt(self.allowance + linear_share(operands.len()), improve)?;
            self.fell_short |= reading.is_none();
            let (value, written) = reading.unwrap_or_else(|| (self.leaf(as_given), as_given));
            let found = self.runners_up.drain(..).chain([written]);
            if self.goal == Goal::Several {
                let found = found.filter(|other| other.id != as_given.id);
                others.extend(found.map(|other| (id, other.negated_if(chain.negated))));
            }
            let signed = (value.negated_if(chain.negated), written.negated_if(chain.negated));
            readings.insert(id, signed);
        }
        Ok((readings[root].1, others))
    }

    /// A subterm as the input has it, over the best ways to write its operands.
    fn as_given(&mut self, id: NodeId, operands: &[Operand], readings: &Readings) -> Written {
        let written = |id| readings[id].1;
        match self.normalizer.arena().join(id) {
            Some(Op::Add) => {
                let signed = |term: &Operand| written(term.id).negated_if(term.inverted);
                self.writer.sum(&operands.iter().map(signed).collect::<Vec<_>>())
            }
            Some(_) => {
                let [top, bottom] = [false, true].map(|inverted| {
                    let side = operands.iter().filter(|factor| factor.inverted == inverted);
                    side.map(|factor| written(factor.id)).collect::<Vec<_>>()
                });
                self.writer.quotient(&top, &bottom)
            }
            None => self.writer.like(self.normalizer.arena(), id, written),
        }
    }

    /// The value of a subterm, and the best way to write it.
    fn improve(
        &mut self,
        id: NodeId,
        operands: &[Operand],
        readings: &Readings,
        as_given: Written,
    ) -> Result<(Term, Written)> {
        let (value, arena) = (|id| &readings[id].0, self.normalizer.arena());
        let terms = match (arena.join(id), arena.node(id)) {
            (Some(Op::Add), _) => {
                let signed = |term: &Operand| value(term.id).clone().negated_if(term.inverted);
                operands.iter().map(signed).collect()
            }
            (Some(_), _) => {
                let multiply = |product: Term, factor: &Operand| {
                    let by = value(factor.id);
                    let product =
                        if factor.inverted { product.over(by) } else { product.times(by) }?;
                    (product.powers.len() <= MOST_POWERS).then_some(product).ok_or_else(too_long)
                };
                vec![operands.iter().try_fold(Term::number(1), multiply)?]
            }
            (_, Stored::Number(index)) => {
                let number = short(self.normalizer.arena().number(index).0.clone())?;
                return Ok((Term::number(number), as_given));
            }
            (_, Stored::Variable(_)) => return Ok((self.leaf(as_given), as_given)),
            (_, Stored::Binary(Op::Pow, [base, exponent]))
                if let Some(n) = self.exponent(value(base), value(exponent), exponent)? =>
            {
                vec![value(base).pow(n)?]
            }
            _ => return self.atom(id, as_given),
        };
        let terms = self.parts.collect(terms)?;
        if self.goal == Goal::Schemes {
            return self.nested(terms, as_given);
        }
        let value = self.parts.primitive(&terms, Powers::new())?;
        if let ([_, _, ..], &[(primitive, _)]) = (&terms[..], &value.powers[..]) {
            self.given.insert(primitive);
            let scale = content(&terms);
            if !is_one(&scale) {
                self.scales.entry(primitive).or_insert(scale);
            }
        }
        Ok((value, self.search(terms, as_given)?))
    }

    /// Collected terms as a Horner scheme, or as they are given if that is no dearer.
    fn nested(&mut self, terms: Vec<Term>, as_given: Written) -> Result<(Term, Written)> {
        if terms.len() < 2 {
            return Ok((self.parts.bracket(terms)?, as_given));
        }
        let scheme = self.scheme(&terms)?;
        Ok(scheme.unwrap_or_else(|| (self.leaf(as_given), as_given)))
    }

    /// The exponent of a power that is to be read as a product.
    fn exponent(&mut self, base: &Term, value: &Term, id: NodeId) -> Result<Option<i32>> {
        let number = if self.parts.has_sums(value) {
            self.normalizer.attempt(ATOM_SHARE, |normalizer| normalizer.constant(id))?.flatten()
        } else {
            value.powers.is_empty().then(|| value.coefficient.clone())
        };
        let is_unit = matches!(base.coefficient.to_i64(), Some(-1..=1));
        let is_short = |n: &i32| {
            is_unit || times([base.coefficient.digits(), n.unsigned_abs() as usize]) <= MOST_DIGITS
        };
        Ok(number.and_then(|n| i32::try_from(n.to_i64()?).ok()).filter(is_short))
    }

    /// Atoms with the same form are one part, however they are written.
    fn atom(&mut self, id: NodeId, as_given: Written) -> Result<(Term, Written)> {
        let form = self.normalizer.attempt(ATOM_SHARE, |normalizer| normalizer.form(id))?;
        let mut part = self.parts.leaf(as_given.id);
        if let Some(form) = form {
            part = *self.atoms.entry(form).or_insert(part);
        }
        Ok((Term::monomial([(part, 1)]), self.offer(part, as_given)))
    }

    fn leaf(&mut self, written: Written) -> Term {
        let part = self.parts.leaf(written.id);
        self.offer(part, Written { negative: false, ..written });
        Term::monomial([(part, 1)]).negated_if(written.negative)
    }
}
