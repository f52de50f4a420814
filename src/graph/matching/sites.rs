//! Finds bindings bottom-up, from the atoms and the terms that a polynomial holds (Zucker, "Omelets
//! Need Onions").

use std::sync::Arc;

use super::pieces::Piece;
use super::ring::{Binding, Matcher};
use crate::algebra::poly::{Poly, Power, Var};
use crate::algebra::ring::{IBig, Ring};
use crate::budget::times;
use crate::error::{Result, defined};
use crate::graph::plan::Site;
use crate::graph::tuning::LOOK_COST;

/// A binding, and the atom from which it was found.
pub struct Candidate {
    pub binding: Binding,
    pub trigger: Option<Var>,
}

impl Matcher<'_> {
    /// The bindings in which the piece `first` matches in `term`, a term of `site`.
    pub fn candidates(
        &mut self,
        first: usize,
        term: (&[Power], &IBig),
        site: Site,
    ) -> Result<Vec<Candidate>> {
        let (by_atoms, piece) = (self.pattern.by_atoms, self.pattern.pieces[first]);
        let unbound = vec![None; self.pattern.rule.holes.len()];
        let mut found = Vec::new();
        if by_atoms {
            let below = if piece.power < 0 { site.other.degrees() } else { Vec::new() };
            let powers = if piece.power < 0 { &below } else { term.0 };
            self.forms.normalizer.budget().spend(times([powers.len(), LOOK_COST]))?;
            for power in powers.iter().filter(|x| x.exponent() >= piece.power.unsigned_abs()) {
                let trigger = Some(power.var()).filter(|_| piece.power > 0);
                let mut bindings = self.atom_matches(piece.id, power.var(), &unbound)?;
                // A lone `f(?x)^?n` matches a whole power too.
                let is_power = self.pattern.function(piece.id).is_none() && power.exponent() > 1;
                if is_power && piece.id == self.pattern.rule.lhs.root() {
                    let form = Poly::term([*power], IBig::ONE);
                    let form = Arc::new(self.forms.normalizer.fractions().whole(form));
                    bindings.extend(self.matches(piece.id, &form, &unbound)?);
                }
                found.extend(bindings.into_iter().map(|binding| Candidate { binding, trigger }));
            }
        } else {
            let bindings = self.summand_matches(piece, term, site, &unbound)?;
            found.extend(bindings.into_iter().map(|binding| Candidate { binding, trigger: None }));
        }
        for next in 0..if found.is_empty() { 0 } else { self.pattern.pieces.len() } {
            let mut extended = Vec::new();
            for Candidate { binding, trigger } in found {
                let bindings = self.extensions(next, term.0, site, binding)?;
                extended.extend(bindings.into_iter().map(|binding| Candidate { binding, trigger }));
            }
            found = extended;
        }
        Ok(found)
    }

    /// The ways to bind the variables of one more piece from what stands in `site`.
    fn extensions(
        &mut self,
        next: usize,
        monomial: &[Power],
        site: Site,
        binding: Binding,
    ) -> Result<Vec<Binding>> {
        let (pattern, piece) = (self.pattern, self.pattern.pieces[next]);
        if self.is_bound(piece.id, &binding) {
            return Ok(vec![binding]);
        }
        let mut found = Vec::new();
        if pattern.by_atoms {
            let (powers, looked_at) = match piece.power {
                ..0 => (site.other.degrees(), site.other.power_count()),
                _ if pattern.summands > 1 => (site.poly.degrees(), site.poly.power_count()),
                _ => (monomial.to_vec(), monomial.len()),
            };
            self.forms.normalizer.budget().spend(times([looked_at, LOOK_COST]))?;
            for power in powers {
                found.extend(self.atom_matches(piece.id, power.var(), &binding)?);
            }
        } else {
            for term in site.poly.iter().filter(|term| term.0 != monomial) {
                found.extend(self.summand_matches(piece, term, site, &binding)?);
            }
        }
        Ok(found)
    }

    fn summand_matches(
        &mut self,
        piece: Piece,
        (powers, c): (&[Power], &IBig),
        site: Site,
        binding: &Binding,
    ) -> Result<Vec<Binding>> {
        let (polys, fractions) = (self.forms.normalizer.polys(), self.forms.normalizer.fractions());
        let term = Poly::term(powers.iter().copied(), c.clone());
        let term = if piece.power < 0 { polys.neg(term) } else { term };
        let mut forms = vec![fractions.whole(term.clone())];
        if !polys.is_one(site.other) {
            forms.extend(defined(fractions.reduce(term, site.other.clone()))?);
        }
        let matches = |form| self.matches(piece.id, &Arc::new(form), binding);
        Ok(forms.into_iter().map(matches).collect::<Result<Vec<_>>>()?.concat())
    }
}
