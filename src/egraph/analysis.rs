//! What each class carries, at a constant cost for each node.

use std::sync::Arc;

use egg::{Analysis, DidMerge, EGraph, Id};

use super::language::{ENode, Head};
use crate::algebra::ring::{Field, IntegralDomain, Primes, Residue, Ring};
use crate::expr::{Number, Op, RATIONALS};
use crate::normal::fingerprint::Probe;

/// Constants fold only while they are this short. Longer ones are left to the normalizer, which
/// pays for them.
const FOLDED_WORDS: usize = 8;

pub struct Fingerprints {
    probe: Probe,
    /// Two different numbers that were merged, as only axioms can make them.
    pub clash: Option<[Arc<Number>; 2]>,
}

#[derive(Debug)]
pub struct Facts {
    /// `None` if the probe happens to be a pole, or an exponent is long. It only ever nominates a merge.
    pub fingerprint: Option<Residue>,
    /// The value, if it is known to be a number.
    pub constant: Option<Arc<Number>>,
    /// Whether the class is proved nonzero wherever the input is defined.
    pub safe_divisor: bool,
}

impl Default for Fingerprints {
    fn default() -> Self {
        Self { probe: Probe::new(Primes::default().next_field()), clash: None }
    }
}

impl Analysis<ENode> for Fingerprints {
    type Data = Facts;

    fn make(egraph: &mut EGraph<ENode, Self>, node: &ENode, _: Id) -> Facts {
        let children: smallvec::SmallVec<[&Facts; 2]> =
            node.children.iter().map(|&id| &egraph[id].data).collect();
        let fingerprint = fingerprint(&egraph.analysis.probe, &node.head, &children);
        Facts { fingerprint, constant: constant(&node.head, &children), safe_divisor: false }
    }

    fn merge(&mut self, facts: &mut Facts, other: Facts) -> DidMerge {
        facts.safe_divisor |= other.safe_divisor;
        facts.fingerprint = facts.fingerprint.or(other.fingerprint);
        egg::merge_option(&mut facts.constant, other.constant, |kept, other| {
            if *kept != other {
                self.clash.get_or_insert([Arc::clone(kept), other]);
            }
            DidMerge(false, false)
        })
    }
}

fn fingerprint(probe: &Probe, head: &Head, children: &[&Facts]) -> Option<Residue> {
    let value = |index: usize| children[index].fingerprint;
    match head {
        Head::Number(number) => probe.number(number),
        Head::Variable(name) => Some(probe.variable(*name)),
        Head::Neg => Some(probe.field.neg(value(0)?)),
        Head::Binary(op) => {
            let exponent = children[1].constant.as_deref().filter(|_| *op == Op::Pow);
            if exponent.is_some_and(|n| n.words() > FOLDED_WORDS) {
                return None;
            }
            let exponent = exponent.and_then(Number::as_integer);
            probe.binary(*op, value(0)?, value(1)?, exponent)
        }
        Head::Call(name) => {
            let arguments: Option<Vec<_>> = (0..children.len()).map(value).collect();
            Some(probe.atom(Some(*name), arguments?))
        }
    }
}

fn constant(head: &Head, children: &[&Facts]) -> Option<Arc<Number>> {
    let short =
        |index: usize| children[index].constant.as_deref().filter(|n| n.words() <= FOLDED_WORDS);
    let value = match head {
        Head::Number(number) => return Some(Arc::clone(number)),
        Head::Variable(_) | Head::Call(_) => return None,
        Head::Neg => RATIONALS.neg(children[0].constant.as_ref()?.0.clone()),
        Head::Binary(op) => {
            let (a, b) = (short(0)?, short(1)?);
            match op {
                Op::Add => RATIONALS.add(&a.0, &b.0).ok()?,
                Op::Sub => RATIONALS.sub(&a.0, &b.0).ok()?,
                Op::Mul => RATIONALS.mul(&a.0, &b.0).ok()?,
                Op::Div => RATIONALS.divide(&a.0, &b.0).ok()??,
                Op::Pow => {
                    let n = b.to_i64().filter(|n| n.unsigned_abs() <= 64)?;
                    let power = RATIONALS.pow(&a.0, n.unsigned_abs()).ok()?;
                    if n < 0 { RATIONALS.inverse(&power).ok()? } else { power }
                }
            }
        }
    };
    Some(Arc::new(Number(value)))
}
