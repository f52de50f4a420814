//! Fingerprints: the values of terms at a pseudo-random point modulo a prime.
//!
//! An atom's value is a hash of its arguments' values, so equal terms have equal fingerprints. A
//! nonzero fingerprint therefore proves that a term is nonzero, and two that differ prove that the
//! forms differ. Fingerprints that agree prove nothing.

use super::Normalizer;
use crate::algebra::ring::{IBig, PrimeField, Primes, Residue, Ring, mix};
use crate::error::Result;
use crate::expr::{NameId, NodeId, Number, Op, Stored};

/// The cost of one node's value, and of an inverse or a power.
const NODE_COST: u64 = 10;
const DIVISION_COST: u64 = 400;

/// A point, and an arbitrary meaning for each function.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    pub field: PrimeField,
    /// Variables and atoms take values in `2..2 + range`.
    range: u64,
}

impl Probe {
    pub fn new(field: PrimeField) -> Self {
        Self { field, range: field.modulus() - 2 }
    }

    /// The same with values below about `range`, for people to read.
    pub fn within(self, range: u64) -> Self {
        Self { range: range.min(self.range), ..self }
    }

    fn draw(&self, label: u64) -> Residue {
        self.field.word(2 + mix(self.field.modulus(), label) % self.range)
    }

    /// `None` if the prime divides the denominator.
    pub fn number(&self, number: &Number) -> Option<Residue> {
        let top = self.field.integer(&number.0.numerator);
        if number.is_integer() {
            Some(top)
        } else {
            self.binary(Op::Div, top, self.field.integer(&number.0.denominator), None)
        }
    }

    pub fn variable(&self, name: NameId) -> Residue {
        self.draw(name.index() as u64)
    }

    /// A call, or with no `function` a power whose exponent is not an integer.
    pub fn atom(
        &self,
        function: Option<NameId>,
        arguments: impl IntoIterator<Item = Residue>,
    ) -> Residue {
        let head = mix(1, function.map_or(u64::MAX, |name| name.index() as u64));
        self.draw(arguments.into_iter().fold(head, |hash, argument| mix(hash, argument.bits())))
    }

    /// `a op b`; `None` at a pole. `exponent` is the right operand's value if that is an integer.
    pub fn binary(
        &self,
        op: Op,
        a: Residue,
        b: Residue,
        exponent: Option<&IBig>,
    ) -> Option<Residue> {
        let field = &self.field;
        match (op, exponent) {
            (Op::Add, _) => Some(field.add(a, b)),
            (Op::Sub, _) => Some(field.sub(a, b)),
            (Op::Mul, _) => Some(field.mul(a, b)),
            (Op::Div, _) => field.inverse(b).map(|inverse| field.mul(a, inverse)),
            (Op::Pow, Some(n)) => field.pow_integer(a, n),
            (Op::Pow, None) => Some(self.atom(None, [a, b])),
        }
    }
}

/// The inputs at one probe.
pub enum Sample {
    /// The value of each of their subterms, by index.
    Values(Vec<Residue>),
    /// They divide by this subterm, which vanishes there.
    Pole(NodeId),
}

pub fn sample(normalizer: &mut Normalizer, probe: &Probe) -> Result<Sample> {
    normalizer.budget().spend(NODE_COST * (normalizer.input_len as u64 + 100))?;
    let mut values: Vec<Residue> = Vec::with_capacity(normalizer.input_len);
    for id in normalizer.arena.ids().take(normalizer.input_len) {
        let value_of = |child: &NodeId| values[child.index()];
        let (value, divisor) = match normalizer.arena.node(id) {
            Stored::Number(index) => (probe.number(normalizer.arena.number(index)), id),
            Stored::Variable(name) => (Some(probe.variable(name)), id),
            Stored::Neg([a]) => (Some(probe.field.neg(value_of(&a))), id),
            Stored::Call(name, _) => (
                Some(probe.atom(Some(name), normalizer.arena.children(id).iter().map(value_of))),
                id,
            ),
            Stored::Binary(Op::Pow, [a, b]) => {
                normalizer.budget().spend(DIVISION_COST)?;
                let exponent = normalizer.constant(b)?;
                let divides = exponent.as_ref().is_some_and(Number::is_negative);
                let value = probe.binary(
                    Op::Pow,
                    value_of(&a),
                    value_of(&b),
                    exponent.as_ref().and_then(Number::as_integer),
                );
                (value.filter(|_| !(divides && value_of(&a).is_zero())), a)
            }
            Stored::Binary(op, [a, b]) => {
                if op == Op::Div {
                    normalizer.budget().spend(DIVISION_COST)?;
                }
                (probe.binary(op, value_of(&a), value_of(&b), None), b)
            }
        };
        match value {
            Some(value) => values.push(value),
            None => return Ok(Sample::Pole(divisor)),
        }
    }
    Ok(Sample::Values(values))
}

/// The fingerprint of every subterm of the inputs, by index. That there are any proves that the
/// inputs are defined, with nothing expanded; a divisor that is zero is an `undefined` error.
pub fn of_inputs(normalizer: &mut Normalizer) -> Result<Vec<Residue>> {
    let mut primes = Primes::default();
    loop {
        match sample(normalizer, &Probe::new(primes.next_field()))? {
            Sample::Values(values) => return Ok(values),
            Sample::Pole(divisor) => {
                let form = normalizer.form(divisor)?;
                if normalizer.fractions.is_zero(&form) {
                    return Err(normalizer.division_by_zero(divisor));
                }
            }
        }
    }
}
