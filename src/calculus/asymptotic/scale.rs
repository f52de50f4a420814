//! The variables of a scale, and which of them each term holds.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::constants::{Constants, Exponent};
use crate::error::{Error, Result};
use crate::expr::{Arena, NodeId, Op};
use crate::normal::Form;

/// A variable of the scale, numbered as it was made.
pub type Level = usize;

/// A bounded function of an unbounded real angle. It counts as a constant of unknown value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wave {
    Sine,
    Cosine,
    /// `exp(i*angle)`.
    Turn,
    /// What the floor leaves.
    Sawtooth,
}

#[derive(Clone, Copy, Default)]
pub struct Note {
    /// A bit for each level that the term holds outside its waves.
    levels: u64,
    pub oscillates: bool,
}

/// The first term of a germ, in all variables.
#[derive(Clone)]
pub struct Lead {
    pub coefficient: Form,
    /// Whether the coefficient is a constant that is proved not to be zero.
    pub is_steady: bool,
    pub monomial: Vec<(Level, Exponent)>,
}

#[derive(Default)]
pub struct Scale {
    pub variables: Vec<NodeId>,
    /// Only that of the largest variable may be missing.
    logarithms: Vec<Option<NodeId>>,
    /// The levels, from the largest variable to the smallest.
    pub ranks: Vec<Level>,
    /// Each with its angle.
    pub waves: FxHashMap<NodeId, (Wave, NodeId)>,
    notes: Vec<Note>,
}

impl Note {
    pub fn holds(self, level: Level) -> bool {
        self.levels >> level & 1 == 1
    }

    pub fn has_levels(self) -> bool {
        self.levels != 0
    }

    pub fn is_constant(self) -> bool {
        !self.has_levels() && !self.oscillates
    }
}

impl Scale {
    /// Adds a variable that is smaller than the first `rank`.
    pub fn insert(
        &mut self,
        arena: &mut Arena,
        rank: usize,
        logarithm: Option<NodeId>,
    ) -> Result<Level> {
        let level = self.variables.len();
        if level == u64::BITS as usize {
            let message =
                format!("this has more than {level} orders of growth; this limit is fixed");
            return Err(Error::limit(message));
        }
        let (mut name, before) = (format!("small {}", arena.len()), arena.len());
        let mut variable = arena.add_named(&name);
        while arena.len() == before {
            name.push('\'');
            variable = arena.add_named(&name);
        }
        self.note(arena, variable);
        self.notes[variable.index()].levels = 1 << level;
        self.variables.push(variable);
        self.logarithms.push(logarithm);
        self.ranks.insert(rank, level);
        Ok(level)
    }

    /// Declares a term that has just been made to be a wave.
    pub fn add_wave(&mut self, arena: &Arena, id: NodeId, wave: Wave, angle: NodeId) {
        self.note(arena, id);
        self.notes[id.index()] = Note { levels: 0, oscillates: true };
        self.waves.insert(id, (wave, angle));
    }

    pub fn note(&mut self, arena: &Arena, id: NodeId) -> Note {
        for id in arena.ids_from(self.notes.len()) {
            let children = arena.children(id).iter().map(|child| self.notes[child.index()]);
            self.notes.push(children.fold(Note::default(), |a, b| Note {
                levels: a.levels | b.levels,
                oscillates: a.oscillates || b.oscillates,
            }));
        }
        self.noted(id)
    }

    /// As [`Self::note`], for a term that is no newer than the last one asked about.
    pub fn noted(&self, id: NodeId) -> Note {
        self.notes[id.index()]
    }

    /// The level of the smallest variable in a term.
    pub fn top(&mut self, arena: &Arena, id: NodeId) -> Option<Level> {
        let note = self.note(arena, id);
        self.ranks.iter().copied().rfind(|&level| note.holds(level))
    }

    pub fn known_logarithm(&self, level: Level) -> Option<NodeId> {
        self.logarithms[level]
    }

    /// For the largest variable that is `-1/v`, with a new variable `v`.
    pub fn logarithm(&mut self, arena: &mut Arena, level: Level) -> Result<NodeId> {
        if let Some(known) = self.logarithms[level] {
            return Ok(known);
        }
        let (larger, minus_one) = (self.insert(arena, 0, None)?, arena.integer(-1));
        let logarithm = arena.combine(Op::Div, minus_one, self.variables[larger]);
        Ok(*self.logarithms[level].insert(logarithm))
    }

    /// Which of two monomials is the greater in the end.
    pub fn compare(
        &self,
        constants: &mut Constants,
        a: &[(Level, Exponent)],
        b: &[(Level, Exponent)],
    ) -> Result<Ordering> {
        let zero = Exponent::integer(0);
        for level in self.ranks.iter().rev() {
            let [e, f] = [a, b].map(|m| m.iter().find(|p| p.0 == *level).map_or(&zero, |p| &p.1));
            if let order @ (Ordering::Less | Ordering::Greater) = constants.compare(f, e)? {
                return Ok(order);
            }
        }
        Ok(Ordering::Equal)
    }
}
