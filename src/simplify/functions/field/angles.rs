//! Circular and hyperbolic functions, as fractions in the tangents of half of some basic angles.

use num_traits::{One, Signed, Zero};

use super::generators::{Angle, Meaning};
use super::model::Model;
use crate::FxIndexSet;
use crate::algebra::poly::{Power, Var};
use crate::error::Result;
use crate::expr::{NodeId, Stored};
use crate::functions::Function;
use crate::normal::radicals::{Relation, Span, Value, Vector};
use crate::normal::{Constant, Q, q};
use crate::simplify::functions::linear::common_measure;
use crate::simplify::functions::tuning::MOST_HALF_ANGLES;
use crate::sorting::Arrange;

/// A call, with its argument as a combination of basic angles and quarter turns.
struct Wave {
    atom: NodeId,
    function: Function,
    terms: Vec<Value>,
    quarters: i64,
    combination: Vec<(usize, Q)>,
}

impl Wave {
    /// A tangent is rational in the tangent of the same angle, and so needs no half.
    fn reach(&self) -> Q {
        let is_tangent = matches!(self.function.circular(), Some(Function::Tan | Function::Cot));
        q(1 + i64::from(is_tangent), 1)
    }
}

impl Model<'_> {
    /// Gives the circular and hyperbolic atoms of a layer their values, and the exponentials that
    /// depend on those.
    pub fn define_waves(&mut self, atoms: &[NodeId]) -> Result<()> {
        for is_hyperbolic in [false, true] {
            let mut waves = self.waves(atoms, is_hyperbolic)?;
            let steps = self.combine(&mut waves)?;
            let mut places = vec![0; waves.len()];
            for (basic, step) in steps.iter().enumerate().filter(|step| !step.1.is_zero()) {
                places[basic] = self.angles.len();
                let tangent = self.generator(Relation::Free, Meaning::Tangent(places[basic]))?;
                let cosine = self.field.ring.adjoin(Relation::Free, false)?;
                let terms = waves[basic].terms.iter().map(|term| term.times(step)).collect();
                self.angles.push(Angle {
                    terms,
                    is_hyperbolic,
                    tangent,
                    cosine,
                    written: Vec::new(),
                });
            }
            for wave in
                waves.iter().filter(|wave| wave.terms.is_empty() == wave.combination.is_empty())
            {
                let halves = wave.combination.iter().map(|(basic, c)| {
                    let halves = c * q(2, 1) / &steps[*basic];
                    (places[*basic], i64::try_from(halves.numer()).unwrap_or(0))
                });
                let (halves, budget) = (Vec::from_iter(halves), self.field.ring.budget().clone());
                let value = budget
                    .attempt(u64::MAX, || self.wave(wave.function, &halves, wave.quarters))?;
                if let (&[(place, count)], 0, true) =
                    (&halves[..], wave.quarters, wave.function != Function::Exp)
                {
                    self.angles[place].written.push((count, self.arena.children(wave.atom)[0]));
                }
                let poles = value.as_ref().filter(|value| !value.is_zero());
                self.divisors
                    .extend(poles.map(|value| self.field.ring.product([(value, -1)])).transpose()?);
                self.values[wave.atom.index()] = value;
            }
        }
        Ok(())
    }

    /// The calls of one kind, simplest first.
    fn waves(&self, atoms: &[NodeId], is_hyperbolic: bool) -> Result<Vec<Wave>> {
        let mut waves = Vec::new();
        for &atom in atoms {
            let (function, mut terms) = match (self.function(atom), self.as_power(atom)?) {
                (_, Some((base, terms)))
                    if is_hyperbolic && base.is_none_or(|id| self.is(id, Constant::E)) =>
                {
                    (Function::Exp, terms)
                }
                (Some(f), _) if f.circular().is_some_and(|twin| (twin != f) == is_hyperbolic) => {
                    (f, self.terms(self.arena.children(atom)[0])?)
                }
                _ => continue,
            };
            let mut quarters = 0;
            terms.retain(|term| {
                let turns = (!is_hyperbolic).then(|| self.quarter_turns(term)).flatten();
                quarters += turns.unwrap_or(0);
                turns.is_none()
            });
            waves.push(Wave { atom, function, terms, quarters, combination: Vec::new() });
        }
        waves.arrange_by_costly_key(|wave| {
            let magnitude: Q = wave.terms.iter().map(|term| term.scale.abs()).sum();
            (wave.function == Function::Exp, wave.terms.len(), magnitude)
        });
        Ok(waves)
    }

    pub fn is(&self, id: NodeId, constant: Constant) -> bool {
        matches!(self.arena.node(id), Stored::Variable(name)
            if self.setting.constant(self.arena.name(name)) == Some(constant))
    }

    fn quarter_turns(&self, term: &Value) -> Option<i64> {
        let meaning = self.meanings.get(&term.as_generator()?)?;
        let turns = &term.scale * q(2, 1);
        let is_pi = matches!(meaning, &Meaning::Term(id) if self.is(id, Constant::Pi));
        (is_pi && turns.is_integer()).then(|| i64::from(turns.numer() % 4i8))
    }

    /// Writes each wave in terms of earlier ones, unless that takes too high a multiple. For each that
    /// is basic, it gives the fraction of it that serves all; for the others 0.
    fn combine(&self, waves: &mut [Wave]) -> Result<Vec<Q>> {
        let (mut span, mut units) = (Span::default(), FxIndexSet::default());
        let (mut steps, mut highest) = (vec![Q::zero(); waves.len()], vec![Q::zero(); waves.len()]);
        for (place, wave) in waves.iter_mut().enumerate() {
            let mut vector = Vector::new();
            for term in &wave.terms {
                let unit = Power::new(units.insert_full(term.unscaled()).0 as Var, 1);
                *vector.entry(vec![unit]).or_insert_with(Q::zero) += &term.scale;
            }
            vector.retain(|_, c| !c.is_zero());
            let found = span.offer(vector, self.field.ring.budget())?;
            let is_exp = wave.function == Function::Exp;
            let combination = match found {
                Some(found) if found.keys().all(|&basic| !steps[basic].is_zero()) => found,
                None if !is_exp => [(place, Q::one())].into(),
                _ => continue,
            };
            let finer = |basic: usize, c: &Q| common_measure(&steps[basic], &(c * wave.reach()));
            let is_near = combination.iter().all(|(&basic, c)| {
                c.abs().max(highest[basic].clone()) * q(2, MOST_HALF_ANGLES) <= finer(basic, c)
            });
            if is_near {
                let finer = Vec::from_iter(combination.iter().map(|(&basic, c)| finer(basic, c)));
                for ((basic, c), step) in combination.into_iter().zip(finer) {
                    (steps[basic], highest[basic]) = (step, c.abs().max(highest[basic].clone()));
                    wave.combination.push((basic, c));
                }
            }
        }
        Ok(steps)
    }

    /// A function at a sum of halves of basic angles, and of quarter turns.
    pub fn wave(
        &mut self,
        function: Function,
        halves: &[(usize, i64)],
        quarters: i64,
    ) -> Result<Value> {
        // The cosine and the sine, both times `norm`.
        let (mut cos, mut sin, mut norm) = (Value::one(), Value::zero(), Value::one());
        let ring = &mut self.field.ring;
        for &(place, count) in halves {
            let (angle, sign) = (&self.angles[place], q(self.angles[place].sign(), 1));
            let t = Value::generator(angle.tangent).times(&q(count.signum(), 1));
            for _ in 0..count.abs() {
                let (cos_t, sin_t) = (ring.mul(&cos, &t)?, ring.mul(&sin, &t)?);
                (cos, sin) = (ring.sub(&cos, &sin_t.times(&sign))?, ring.add(&sin, &cos_t)?);
            }
            let square = ring.mul(&t, &t)?.times(&sign);
            let square = ring.add(&Value::one(), &square)?;
            norm = ring.product([(&norm, 1), (&square, count.abs() / 2)])?;
        }
        for _ in 0..quarters.rem_euclid(4) {
            (cos, sin) = (sin.negated(), cos);
        }
        let (above, below) = match function.circular() {
            Some(Function::Sin) => (sin, norm),
            Some(Function::Cos) => (cos, norm),
            Some(Function::Tan) => (sin, cos),
            Some(Function::Cot) => (cos, sin),
            Some(Function::Sec) => (norm, cos),
            Some(Function::Csc) => (norm, sin),
            _ => (ring.add(&cos, &sin)?, norm),
        };
        let (above, below) = (self.field.factored(&above)?, self.field.pow(&below, -1)?);
        self.field.ring.mul(&above, &below)
    }
}
