//! The options that belong to some ops only.

use super::fields::Request;
use super::op::Op;

/// Its name, whether a request gives it, and its ops.
type OwnOption = (&'static str, fn(&Request) -> bool, &'static [Op]);

const OWN_OPTIONS: &[OwnOption] = &[
    ("method", |r| r.method.is_some(), &[Op::Gcd, Op::Lcm]),
    ("form", |r| r.form.is_some(), &[Op::Normalize, Op::Subs]),
    ("pseudo", |r| r.pseudo, &[Op::Divide]),
    ("symmetric", |r| r.symmetric, &[Op::Crt]),
    ("effort", |r| r.effort.is_some(), &[Op::Simplify]),
    ("cost", |r| r.cost.is_some(), &[Op::Simplify]),
    ("prices", |r| !r.prices.is_empty(), &[Op::Simplify, Op::Saturate]),
    ("assignments", |r| r.assignments, &[Op::Simplify]),
    ("candidates", |r| r.candidates.is_some(), &[Op::Simplify]),
    ("without", |r| !r.without.is_empty(), &[Op::Simplify]),
    ("explain", |r| r.explain, &[Op::Simplify, Op::Equal]),
    ("plain", |r| r.plain, &[Op::Saturate, Op::Equal]),
    ("iterations", |r| r.iterations.is_some(), &[Op::Saturate, Op::Equal]),
    ("nodes", |r| r.nodes.is_some(), &[Op::Saturate, Op::Equal]),
    ("graph", |r| r.graph.is_some(), &[Op::Saturate]),
    ("redundant", |r| r.redundant, &[Op::Check]),
    ("proof", |r| r.proof.is_some(), &[Op::Verify]),
    ("from", |r| r.from.is_some(), &[Op::Integrate]),
    ("to", |r| r.to.is_some(), &[Op::Integrate]),
    ("ordering", |r| r.ordering.is_some(), &[Op::Groebner]),
    ("at", |r| r.at.is_some(), &[Op::Series, Op::Limit]),
    ("side", |r| r.side.is_some(), &[Op::Series, Op::Limit]),
    ("digits", |r| r.digits.is_some(), &[Op::Eval]),
    ("order", |r| r.order.is_some(), &[Op::Series, Op::Taylor, Op::Diff]),
    ("of", |r| r.of.is_some(), &[Op::Series]),
];

impl Request {
    /// The options that are given and belong to some ops only, with those ops.
    pub fn own_options(&self) -> impl Iterator<Item = (&'static str, &'static [Op])> {
        let given = OWN_OPTIONS.iter().filter(|(_, is_given, _)| is_given(self));
        given.map(|&(option, _, ops)| (option, ops))
    }
}

impl Op {
    /// The ops that take an option, unless all do.
    pub fn owners_of(option: &str) -> Option<&'static [Self]> {
        OWN_OPTIONS.iter().find(|own| own.0 == option).map(|own| own.2)
    }
}
