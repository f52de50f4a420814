//! The pieces that are worth trying for a product of parts.

use num_traits::One;

use super::cover::Piece;
use super::parts::{IMAGINARY_UNIT, Part, Product};
use super::write::Writer;
use crate::FxIndexSet;
use crate::error::Result;
use crate::expr::{NodeId, Op};
use crate::normal::radicals::{Factor, Value};
use crate::normal::{Constant, Q, q};
use crate::simplify::functions::tuning::{
    CONJUGATE_SHARE, MOST_CONJUGATED, MOST_OWN_PIECES, MOST_PAIRED, OWN_PIECE_SIZE,
};

impl Writer<'_> {
    pub fn piece(&mut self, term: NodeId, value: Product) -> Piece {
        Piece { term: Some(term), reciprocal: self.reciprocal(term), size: self.size(term), value }
    }

    /// A piece for a term that equals `meaning`.
    pub fn piece_like(&mut self, term: NodeId, meaning: NodeId) -> Result<Option<Piece>> {
        let budget = self.parts.model.field.ring.budget().clone();
        let value = budget.attempt(u64::MAX, || {
            let value = self.parts.model.value_of_new(meaning)?;
            self.parts.split(&value)
        })?;
        Ok(value.map(|value| self.piece(term, value)))
    }

    /// The input's short sums say how its author would write their factors.
    pub fn find_own_pieces(&mut self) -> Result<()> {
        let values = self.parts.model.values.clone();
        let sums = self.arena().ids().zip(values).filter_map(|(id, value)| Some((id, value?)));
        for (id, value) in Vec::from_iter(sums) {
            let is_sum = self.arena().join(id) == Some(Op::Add) && !value.factors.is_empty();
            if is_sum && self.size(id) <= OWN_PIECE_SIZE && self.own.len() < MOST_OWN_PIECES {
                let field = &mut self.parts.model.field;
                for &(factor, e) in &field.factored(&value)?.factors {
                    let is_new =
                        e > 0 && field.has_roots(factor) && !self.radicals.contains(&factor);
                    self.radicals.extend(is_new.then_some(factor));
                }
                let value = self.parts.split(&value)?;
                let piece = self.piece(id, value);
                self.own.push(piece);
            }
        }
        Ok(())
    }

    pub fn pieces(&mut self, target: &Product) -> Result<Vec<Piece>> {
        let (mut pieces, mut atoms) = (Vec::new(), Vec::new());
        let (mut angles, mut bases, mut wavy) =
            (FxIndexSet::default(), FxIndexSet::default(), Vec::new());
        for (&place, e) in &target.exponents {
            match self.parts.list[place] {
                Part::Sine(angle) | Part::Cosine(angle) => drop(angles.insert(angle)),
                Part::Power(base, _) => drop(bases.insert(base)),
                Part::Sum(factor) => {
                    let degrees = self.parts.degrees(factor);
                    angles.extend(degrees.iter().map(|degree| degree.0));
                    let poly = self.parts.model.field.ring.poly(factor);
                    let has_powers = poly.degrees().iter().any(|x| self.is_power(x));
                    wavy.extend((!degrees.is_empty() && !has_powers).then_some((factor, e)));
                    pieces.extend(self.conjugation(factor)?);
                }
                Part::Term(id) => atoms.push(id),
            }
        }
        for &base in &bases {
            if self.parts.model.bases[base].term.is_some() {
                let whole = self.parts.split(&self.parts.model.bases[base].value.clone())?;
                let power = Product::part(self.parts.place(Part::Power(base, Value::one())));
                pieces.push(Piece::relation(power.times(&whole, -1)?));
            }
        }

        // A piece that brings in a polynomial of its own is no use.
        let mut known = FxIndexSet::from_iter(target.exponents.keys().copied());
        known.extend(pieces.iter().flat_map(|piece| piece.value.exponents.keys()));
        let mut others = self.own.clone();
        for angle in angles {
            others.extend(self.wave_pieces(angle)?);
        }
        let model = &self.parts.model;
        let is_pi = |id: NodeId| model.is(id, Constant::Pi);
        let has_pi = bases.iter().filter_map(|&base| model.bases[base].term).any(is_pi)
            || atoms.iter().copied().any(is_pi);
        for atom in atoms {
            others.extend(self.gamma_pieces(atom, has_pi)?);
        }
        // Those write their arguments, which need no such pieces in turn.
        if std::mem::take(&mut self.is_terse) {
            let quotients = self.quotient_pieces(&Vec::from_iter(bases));
            self.is_terse = true;
            pieces.extend(quotients?);
        }
        others.retain(|piece| {
            let mut places = piece.value.exponents.keys();
            places.all(|place| {
                known.contains(place) || !matches!(self.parts.list[*place], Part::Sum(_))
            })
        });
        pieces.extend(others);

        for (at, &(factor, e)) in wavy.iter().enumerate() {
            pieces.extend(self.writings(vec![factor])?);
            let alike = wavy[..at].iter().filter(|other| other.1 == e).map(|other| other.0);
            let alike = Vec::from_iter(alike);
            for &other in alike.iter().filter(|_| wavy.len() <= MOST_PAIRED) {
                pieces.extend(self.writings(vec![other, factor])?);
            }
            if alike.len() > 1 && wavy[at + 1..].iter().all(|other| other.1 != e) {
                pieces.extend(self.writings([alike, vec![factor]].concat())?);
            }
        }
        if pieces.iter().any(|piece| piece.value.exponents.contains_key(&IMAGINARY_UNIT)) {
            pieces.push(Piece::relation(
                Product::number(q(-1, 1)).times(&Product::part(IMAGINARY_UNIT), 2)?,
            ));
        }
        Ok(pieces)
    }

    /// That a polynomial with roots times its inverse is 1. It takes roots back below.
    fn conjugation(&mut self, factor: Factor) -> Result<Option<Piece>> {
        let field = &mut self.parts.model.field;
        if !field.has_roots(factor) || field.ring.poly(factor).len() > MOST_CONJUGATED {
            return Ok(None);
        }
        let inverse = field.inverse(factor)?;
        let merged =
            field.ring.budget().clone().attempt(CONJUGATE_SHARE, || field.merged(&inverse))?;
        let Some(inverse) = merged else { return Ok(None) };
        if inverse.factors.iter().any(|x| field.ring.poly(x.0).len() > MOST_CONJUGATED) {
            return Ok(None);
        }
        let inverse = self.parts.split(&inverse)?;
        let one = self.parts.split(&Value::factor(factor))?.times(&inverse, 1)?;
        Ok((one != Product::number(Q::one())).then(|| Piece::relation(one)))
    }
}
