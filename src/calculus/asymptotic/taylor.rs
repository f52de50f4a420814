//! Functions of a power series `u` with no constant term, beside those that the series ring has.

use crate::algebra::ring::{Field, Ring};
use crate::algebra::series::{Elementary, Series};
use crate::calculus::laurent::Forms;
use crate::error::Result;
use crate::expr::{Arena, NodeId, Stored};
use crate::normal::Form;

type Power = Series<Form>;

pub fn scaled(ring: &Forms, c: &Form, function: Elementary, u: &Power) -> Result<Power> {
    ring.mul(&ring.polynomial(0, [c.clone()])?, &ring.apply(function, u)?)
}

/// `even*cos(u) + odd*sin(u)`.
pub fn wave(ring: &Forms, even: &Form, odd: &Form, u: &Power) -> Result<Power> {
    ring.add(&scaled(ring, even, Elementary::Cos, u)?, &scaled(ring, odd, Elementary::Sin, u)?)
}

/// The function whose first derivatives at 0 are these, from its value on.
pub fn by_derivatives(ring: &Forms, derivatives: &[Form], u: &Power) -> Result<Power> {
    let (field, mut factorial, mut coefficients) = (ring.base(), ring.base().one(), Vec::new());
    for (k, derivative) in derivatives.iter().enumerate() {
        factorial = field.mul(&factorial, &field.integer(k.max(1).into()))?;
        coefficients.push(field.mul(derivative, &field.inverse(&factorial)?)?);
    }
    ring.compose(&ring.polynomial(0, coefficients)?.truncated(derivatives.len() as i64), u)
}

/// `gamma(c + u)`, from its value and the derivatives of its logarithm.
pub fn gamma(ring: &Forms, value: &Form, polygammas: &[Form], u: &Power) -> Result<Power> {
    let derivatives = [&[ring.base().zero()], polygammas].concat();
    scaled(ring, value, Elementary::Exp, &by_derivatives(ring, &derivatives, u)?)
}

/// What is left of a special function at infinity, as a function of `s = 1/z`. Its series diverges,
/// but is asymptotic.
#[derive(Clone, Copy)]
pub enum Tail {
    /// `log(gamma(z)) - (z - 1/2)*log(z) + z - log(2*pi)/2`.
    Stirling,
    /// `sqrt(pi)*exp(z^2)*erfc(z)`.
    Erfc,
}

impl Tail {
    /// No input can mean these: a call of an unknown function of the variable is refused.
    fn name(self) -> &'static str {
        match self {
            Self::Stirling => "tail of gamma",
            Self::Erfc => "tail of erfc",
        }
    }

    pub fn at(self, arena: &mut Arena, s: NodeId) -> NodeId {
        let name = arena.add_name(self.name());
        arena.add_call(name, &[s])
    }

    pub fn of(arena: &Arena, id: NodeId) -> Option<Self> {
        let Stored::Call(name, _) = arena.node(id) else { return None };
        [Self::Stirling, Self::Erfc].into_iter().find(|tail| tail.name() == arena.name(name))
    }

    pub fn series(self, ring: &Forms, s: &Power, len: usize) -> Result<Power> {
        let (field, len) = (ring.base(), len as i64 + 1);
        let number = |n: i64| field.integer(n.into());
        let (mut terms, mut factor) = (Vec::new(), field.one());
        // The coefficient of t^n in t/(exp(t) - 1) is B(n)/n!.
        let long = ring.with_order(len + 3);
        let below = long.sub(&long.apply(Elementary::Exp, &long.variable())?, &long.one())?;
        let bernoulli = long.div(&long.variable(), &below)?;
        for k in (1..len).step_by(2) {
            let (c, next) = match self {
                Self::Stirling => {
                    let b = bernoulli.get(k + 1).cloned().unwrap_or_else(|| field.zero());
                    (field.mul(&factor, &b)?, number(k * (k + 1)))
                }
                Self::Erfc => {
                    (factor.clone(), field.mul(&number(-k), &field.inverse(&number(2))?)?)
                }
            };
            terms.push((k, c));
            factor = field.mul(&factor, &next)?;
        }
        ring.compose(&ring.series(terms, len)?, s)
    }
}
