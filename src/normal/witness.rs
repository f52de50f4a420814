//! Witnesses: points that show two expressions to differ.

use std::fmt;
use std::sync::Arc;

use super::fingerprint::{Probe, Sample};
use super::polys::IMAGINARY;
use super::{Form, Normalizer, divisors, fingerprint};
use crate::algebra::poly::Var;
use crate::algebra::ring::{Primes, Residue, Ring, mix};
use crate::error::Result;
use crate::expr::{Arena, Expr, NameId, NodeId, Number, Stored};
use crate::sorting::Arrange;

/// For this many tries, a point is passed over if a known function meets 0, 1 or -1 there: those
/// are the only rational arguments at which an elementary function has no value.
const CHOOSY_TRIES: u32 = 16;

/// How many points are tried in a domain where a nonzero polynomial may vanish at all of them.
const EXACT_TRIES: u64 = 400;

/// A point at which two expressions have different values and no divisor vanishes.
///
/// It displays as `x = 2, y = 5`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Witness {
    variables: Vec<(String, Number)>,
    calls: Vec<(Expr, Number)>,
    /// The variables whose values are not rational.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    irrational: Vec<(String, Expr)>,
}

impl Witness {
    pub(crate) fn at(point: Vec<(String, Expr)>, calls: Vec<(Expr, Number)>) -> Self {
        let mut witness = Self { variables: Vec::new(), calls, irrational: Vec::new() };
        for (name, value) in point {
            match value.to_string().parse() {
                Ok(number) => witness.variables.push((name, number)),
                Err(_) => witness.irrational.push((name, value)),
            }
        }
        witness
    }

    /// A value for every variable of either expression: a rational number if such a point was
    /// found, and otherwise an exact one such as `1/2 + 3*sqrt(-1)`.
    pub fn values(&self) -> impl Iterator<Item = (&str, Expr)> {
        let others = self.irrational.iter().map(|(name, value)| (name.as_str(), value.clone()));
        self.variables().map(|(name, value)| (name, value.clone().into())).chain(others)
    }

    /// The value of one variable, if it is rational.
    pub fn get(&self, variable: &str) -> Option<&Number> {
        self.variables().find(|(name, _)| *name == variable).map(|(_, value)| value)
    }

    /// Those of the [values](Self::values) that are rational. Without known functions and
    /// assumptions, all are.
    pub fn variables(&self) -> impl Iterator<Item = (&str, &Number)> {
        self.variables.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// Values for the calls of functions that have no known meaning, such as `f(x)`. Some choice of
    /// the functions takes them all at this point.
    pub fn calls(&self) -> impl Iterator<Item = (&Expr, &Number)> {
        self.calls.iter().map(|(call, value)| (call, value))
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variables = self.values().map(|(name, value)| (Expr::var(name), value));
        let calls = self.calls().map(|(call, value)| (call.clone(), value.clone().into()));
        for (index, (term, value)) in variables.chain(calls).enumerate() {
            write!(f, "{}{term} = {value}", if index == 0 { "" } else { ", " })?;
        }
        Ok(())
    }
}

/// A witness for two inputs whose forms differ. Values that differ modulo a prime differ, so
/// nothing is evaluated exactly and any exponent will do.
///
/// There is none if a divisor holds a known function, which might vanish at any point chosen.
pub fn by_fingerprints(
    normalizer: &mut Normalizer,
    a: NodeId,
    b: NodeId,
) -> Result<Option<Witness>> {
    let known = normalizer.known_subterms()?;
    if divisors::written(normalizer, &[a, b])?.iter().any(|divisor| known[divisor.index()]) {
        return Ok(None);
    }
    let (mut primes, mut tries) = (Primes::default(), 0);
    loop {
        tries += 1;
        let probe = Probe::new(primes.next_field()).within(4 << tries.min(60));
        if let Sample::Values(values) = fingerprint::sample(normalizer, &probe)?
            && values[a.index()] != values[b.index()]
            && (tries >= CHOOSY_TRIES || !meets_singularity(normalizer, &probe, &values)?)
        {
            return read_witness(normalizer, &probe, &values, &known).map(Some);
        }
    }
}

/// A witness in any domain, by exact evaluation of the `difference` and the `divisors`. There is
/// none under side relations or with atoms, and a small field may have none.
pub fn exactly(
    normalizer: &mut Normalizer,
    difference: &Form,
    divisors: &[NodeId],
) -> Result<Option<Witness>> {
    let mut nonzero = vec![Arc::new(difference.clone())];
    for &divisor in divisors {
        nonzero.push(normalizer.form(divisor)?);
    }
    if normalizer.relations.is_some() || nonzero.iter().any(|form| normalizer.has_atoms(form)) {
        return Ok(None);
    }
    let variables = normalizer.written_variables()?;
    let polys = normalizer.polys();
    'tries: for tries in 0..EXACT_TRIES {
        let draw =
            |var: Var| polys.integer((mix(tries, var.into()) % (4 << (tries / 4).min(60))).into());
        for form in &nonzero {
            let degrees = form.numerator.degrees();
            let mut value = form.numerator.clone();
            for var in degrees.iter().map(|degree| degree.var()).filter(|&var| var != IMAGINARY) {
                value = polys.substitute(&value, var, &draw(var))?;
            }
            if value.is_empty() {
                continue 'tries;
            }
        }
        let value = |(name, var): &(NameId, Var)| {
            (
                normalizer.arena.name(*name).to_owned(),
                Number::integer(draw(*var).as_constant().cloned().unwrap_or_default()),
            )
        };
        return Ok(Some(Witness {
            variables: variables.iter().map(value).collect(),
            calls: Vec::new(),
            irrational: Vec::new(),
        }));
    }
    Ok(None)
}

fn read_witness(
    normalizer: &Normalizer,
    probe: &Probe,
    values: &[Residue],
    known: &[bool],
) -> Result<Witness> {
    let arena: &Arena = &normalizer.arena;
    let value = |id: NodeId| Number::from(probe.field.lift(values[id.index()]));
    let inputs = arena.variables().filter(|(_, id)| id.index() < normalizer.input_len);
    let mut variables: Vec<_> =
        inputs.map(|(name, id)| (arena.name(name).to_owned(), value(id))).collect();
    variables.arrange_by(|a, b| normalizer.generators.compare_names(&a.0, &b.0));

    let is_free_call =
        |id: &NodeId| matches!(arena.node(*id), Stored::Call(..)) && !known[id.index()];
    let calls: Vec<NodeId> = arena.ids().take(normalizer.input_len).filter(is_free_call).collect();
    if !calls.is_empty() {
        let lengths = arena.text_lengths();
        let bytes = calls.iter().fold(0, |sum: u64, id| sum.saturating_add(lengths[id.index()]));
        normalizer.budget().store(bytes.saturating_mul(4))?;
    }
    Ok(Witness {
        variables,
        irrational: Vec::new(),
        calls: calls.into_iter().map(|id| (Expr::copy_of(arena, id), value(id))).collect(),
    })
}

fn meets_singularity(
    normalizer: &mut Normalizer,
    probe: &Probe,
    values: &[Residue],
) -> Result<bool> {
    let one = probe.field.one();
    let singular = [Residue::ZERO, one, probe.field.neg(one)];
    for id in normalizer.arena.ids().take(normalizer.input_len) {
        if normalizer.is_known(id)?
            && let Some(&first) = normalizer.arena.children(id).first()
            && normalizer.arena.literal(first).is_none()
            && singular.contains(&values[first.index()])
        {
            return Ok(true);
        }
    }
    Ok(false)
}
