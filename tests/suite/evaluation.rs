//! The three jobs in every domain, against an exact evaluator that shares nothing with the crate.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use crate::common::{Random, check, parse, rewritten};
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::{One, Zero};
use ringfold::{Engine, ErrorKind, Expr, Node, Polynomial, Verdict};

type Value = Complex<BigRational>;

const DOMAINS: [(&str, Option<i64>); 10] = [
    ("Z", None),
    ("Q", None),
    ("Z[i]", None),
    ("Q(i)", None),
    ("GF(2)", Some(2)),
    ("GF(7)", Some(7)),
    ("GF(2305843009213693951)", Some(2305843009213693951)),
    ("Z/9", Some(9)),
    ("Z/35", Some(35)),
    ("Z/11", Some(11)),
];

/// The numbers of a domain: Gaussian rationals, or residues.
struct Scalars(Option<i64>);

fn whole(n: i64) -> Value {
    BigRational::from_integer(n.into()).into()
}

fn hashed(seed: impl Hash, range: u64) -> Value {
    whole((BuildHasherDefault::<DefaultHasher>::default().hash_one(seed) % range) as i64 - 2)
}

impl Scalars {
    fn reduce(&self, a: Value) -> Option<Value> {
        let Some(m) = self.0 else { return Some(a) };
        let residue = a.re.numer() * a.re.denom().modinv(&m.into())? % m;
        Some(BigRational::from_integer((residue + m) % m).into())
    }

    fn inverse(&self, a: Value) -> Option<Value> {
        self.reduce(Value::one() / Some(a).filter(|a| !a.is_zero())?)
    }

    /// Each value comes with the integer that it is written as, which an exponent needs.
    fn value(&self, expr: &Expr, at: &impl Fn(&str) -> Value) -> Option<Value> {
        let value = expr.fold(|node: Node<(Option<Value>, i64)>| {
            let written = match &node {
                Node::Number(number) => number.to_i64().unwrap_or(0),
                Node::Neg(a) => -a.1,
                Node::Sub(a, b) => a.1.wrapping_sub(b.1),
                _ => 0,
            };
            let value = || match node {
                Node::Number(number) => Some(BigRational::from(&number).into()),
                Node::Variable("I") => Some(Value::i()),
                Node::Variable(name) => Some(at(name)),
                Node::Neg(a) => Some(-a.0?),
                Node::Add(a, b) => Some(a.0? + b.0?),
                Node::Sub(a, b) => Some(a.0? - b.0?),
                Node::Mul(a, b) => Some(a.0? * b.0?),
                Node::Div(a, b) => Some(a.0? * self.inverse(b.0?)?),
                Node::Pow(a, (_, n @ 0..)) => Some(a.0?.powu(n as u32)),
                Node::Pow(a, (_, n)) => Some(self.inverse(a.0?)?.powu(-n as u32)),
                Node::Call(name, arguments) => {
                    let arguments: Option<Vec<Value>> =
                        arguments.into_iter().map(|a| a.0).collect();
                    Some(hashed((name, arguments?), 1 << 20))
                }
            };
            (value().and_then(|a| self.reduce(a)), written)
        });
        value.0
    }
}

/// Small points hit poles often.
fn points() -> impl Iterator<Item = impl Fn(&str) -> Value> {
    (0..8).map(|k| move |name: &str| hashed((k, name), if k == 0 { 1 << 30 } else { 5 }))
}

fn setting(choice: u8, exprs: [Expr; 2]) -> (Engine, Scalars, [Expr; 2]) {
    let (domain, modulus) = DOMAINS[usize::from(choice) % DOMAINS.len()];
    let unit = parse("I");
    let exprs =
        exprs.map(|expr| expr.replace(|x| (domain.contains('i') && x == "z2").then_some(&unit)));
    (Engine::new().with_domain(domain.parse().unwrap()), Scalars(modulus), exprs)
}

#[test]
fn results_have_the_value_of_the_input_wherever_that_has_one() {
    fn property(Random(expr): Random, choice: u8, simplifies: bool) {
        let (engine, scalars, [expr, _]) = setting(choice, [expr, 0.into()]);
        let answer = if simplifies {
            engine.simplify(&expr).map(|answer| (answer.expr, answer.conditions))
        } else {
            engine.normalize(&expr).map(|answer| (answer.fraction.to_expr(), answer.conditions))
        };
        let (result, conditions) = match answer {
            Ok(answer) => answer,
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Undefined, "{error}");
                // Modulo a composite number only constants divide.
                let is_refused = matches!(scalars.0, Some(9 | 35));
                return assert!(
                    is_refused || points().all(|at| scalars.value(&expr, &at).is_none())
                );
            }
        };
        for at in points() {
            let holds = |condition: &Polynomial| {
                scalars.value(&condition.to_expr(), &at).is_some_and(|value| !value.is_zero())
            };
            let claimed = scalars.value(&result, &at).filter(|_| conditions.iter().all(holds));
            assert_eq!(claimed, scalars.value(&expr, &at), "{result} where {conditions:?}");
        }
    }
    check(500, property as fn(_, _, _));
}

#[test]
fn verdicts_agree_with_the_values() {
    fn property(Random(a): Random, Random(b): Random, choice: u8, is_twin: bool) {
        let b = if is_twin { rewritten(&a) } else { b };
        let (engine, scalars, [a, b]) = setting(choice, [a, b]);
        match engine.equal(&a, &b) {
            Ok(Verdict::Equal { .. }) => {
                let mut pairs =
                    points().filter_map(|at| scalars.value(&a, &at).zip(scalars.value(&b, &at)));
                assert!(pairs.all(|(a, b)| a == b));
            }
            Ok(Verdict::Different { witness, .. }) => {
                assert!(!is_twin);
                if let Some(witness) = witness.filter(|witness| witness.calls().count() == 0) {
                    let at = |name: &str| BigRational::from(witness.get(name).unwrap()).into();
                    assert_ne!(scalars.value(&a, &at).unwrap(), scalars.value(&b, &at).unwrap());
                }
            }
            other => assert_eq!(other.unwrap_err().kind(), ErrorKind::Undefined),
        }
    }
    check(1000, property as fn(_, _, _, _));
}
