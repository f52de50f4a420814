//! Dense univariate polynomials modulo a prime, as vectors of coefficients from the constant up:
//! Euclid, and the interpolations that modular algorithms rebuild their answers with.

use crate::budget::{Budget, times};
use crate::error::Result;
use crate::ring::{PrimeField, Residue};

/// The cost of one modular product and sum, and of one modular inverse.
pub const STEP_COST: usize = 2;
pub const INVERSE_COST: usize = 300;

/// A vector of zeros, paid for.
pub fn zeros(len: u64, budget: &Budget) -> Result<Vec<Residue>> {
    budget.store(len)?;
    Ok(vec![Residue::ZERO; len as usize])
}

fn trim(a: &mut Vec<Residue>) {
    while a.pop_if(|c| c.is_zero()).is_some() {}
}

/// A gcd, up to a unit, with no leading zeros. It is empty if both arguments are zero.
pub fn gcd(
    field: &PrimeField,
    mut a: Vec<Residue>,
    mut b: Vec<Residue>,
    budget: &Budget,
) -> Result<Vec<Residue>> {
    trim(&mut a);
    trim(&mut b);
    while b.len() > 1 {
        if a.len() >= b.len() {
            reduce(field, &mut a, &b, budget)?;
        }
        std::mem::swap(&mut a, &mut b);
    }
    Ok(if b.is_empty() { a } else { b })
}

/// Replaces `a` by a unit times its remainder modulo `b`, which is not constant and no longer.
fn reduce(field: &PrimeField, a: &mut Vec<Residue>, b: &[Residue], budget: &Budget) -> Result<()> {
    let degree = b.len() - 1;
    let lead = b[degree];
    if a.len() <= b.len() + 1 {
        // The usual step has a linear quotient: lead^2*a - (q1*x + q0)*b needs no inverse.
        budget.spend(times([b.len() + 8, STEP_COST]))?;
        a.resize(b.len() + 1, Residue::ZERO);
        let (top, next) = (a[degree + 1], a[degree]);
        let scale = field.mul(lead, lead);
        let minus_q1 = field.neg(field.mul(lead, top));
        let minus_q0 = field.sub(field.mul(top, b[degree - 1]), field.mul(lead, next));
        let mut below = Residue::ZERO;
        for (c, &d) in a.iter_mut().zip(&b[..degree]) {
            *c = field.dot([(scale, *c), (minus_q0, d), (minus_q1, below)]);
            below = d;
        }
    } else {
        budget.spend((INVERSE_COST + a.len()) as u64)?;
        let minus_inverse = field.neg(field.inverse(lead).unwrap_or_default());
        for top in (degree..a.len()).rev() {
            if !a[top].is_zero() {
                budget.spend(times([b.len() + 4, STEP_COST]))?;
                let factor = field.mul(a[top], minus_inverse);
                add_multiple(field, &mut a[top - degree..top], factor, b);
            }
        }
    }
    a.truncate(degree);
    trim(a);
    Ok(())
}

/// `sum += factor*a`, over the length of the shorter.
#[inline]
pub fn add_multiple(field: &PrimeField, sum: &mut [Residue], factor: Residue, a: &[Residue]) {
    for (s, &c) in sum.iter_mut().zip(a) {
        *s = field.mul_add(factor, c, *s);
    }
}

/// Evaluates a polynomial whose coefficients are the rows of `width` residues in `rows`.
pub fn evaluate_rows(
    field: &PrimeField,
    rows: &[Residue],
    width: usize,
    at: Residue,
) -> Vec<Residue> {
    let mut value = vec![Residue::ZERO; width];
    for row in rows.chunks_exact(width).rev() {
        for (v, &c) in value.iter_mut().zip(row) {
            *v = field.mul_add(*v, at, c);
        }
    }
    value
}

/// Multiplies `a` by `x - root`.
fn push_root(field: &PrimeField, a: &mut Vec<Residue>, root: Residue) {
    let mut below = Residue::ZERO;
    for c in a.iter_mut() {
        (*c, below) = (field.sub(below, field.mul(root, *c)), *c);
    }
    a.push(below);
}

/// Newton interpolation of many polynomials at once, at shared points.
pub struct Newton {
    field: PrimeField,
    width: usize,
    /// Row `k` holds each polynomial's coefficient of `x^k`.
    pub rows: Vec<Residue>,
    /// The product of `x - point` over the points so far.
    vanishing: Vec<Residue>,
}

impl Newton {
    /// An interpolation of `width > 0` polynomials.
    pub fn new(field: PrimeField, width: usize) -> Self {
        Self { field, width, rows: Vec::new(), vanishing: vec![field.one()] }
    }

    /// Fits one more point. Returns whether the polynomials changed: at a random point, no change
    /// makes it likely that they are complete.
    pub fn fit(&mut self, point: Residue, values: &[Residue], budget: &Budget) -> Result<bool> {
        let field = &self.field;
        budget.hold(times([self.width, self.vanishing.len()]))?;
        budget.spend(
            times([self.width + 1, self.vanishing.len(), 2 * STEP_COST]) + INVERSE_COST as u64,
        )?;
        let mut errors = evaluate_rows(field, &self.rows, self.width, point);
        errors.iter_mut().zip(values).for_each(|(e, &value)| *e = field.sub(value, *e));
        let scale = field.inverse(evaluate_rows(field, &self.vanishing, 1, point)[0]);
        let Some(scale) = scale.filter(|_| errors.iter().any(|e| !e.is_zero())) else {
            return Ok(false);
        };
        self.rows.resize(self.width * self.vanishing.len(), Residue::ZERO);
        for (row, &c) in self.rows.chunks_exact_mut(self.width).zip(&self.vanishing) {
            add_multiple(field, row, field.mul(c, scale), &errors);
        }
        push_root(field, &mut self.vanishing, point);
        Ok(true)
    }
}

/// The transposed Vandermonde system `sum of c[i]*nodes[i]^j = values[j - 1]` for `j` in `1..=n`,
/// solved in quadratic time and linear space (Zippel).
pub struct Vandermonde {
    field: PrimeField,
    nodes: Vec<Residue>,
    /// The product of `x - node` over the nodes.
    master: Vec<Residue>,
    /// `1/(node*master'(node))` for each node.
    weights: Vec<Residue>,
}

impl Vandermonde {
    /// `None` unless the nodes are distinct and nonzero.
    pub fn new(field: PrimeField, nodes: Vec<Residue>, budget: &Budget) -> Result<Option<Self>> {
        budget.spend(times([nodes.len(), 2 * STEP_COST * nodes.len() + INVERSE_COST]))?;
        let mut master = vec![field.one()];
        nodes.iter().for_each(|&node| push_root(&field, &mut master, node));
        let mut products = nodes.clone();
        for (j, &other) in nodes.iter().enumerate() {
            for (i, (product, &node)) in products.iter_mut().zip(&nodes).enumerate() {
                if i != j {
                    *product = field.mul(*product, field.sub(node, other));
                }
            }
        }
        let weights: Option<_> =
            products.into_iter().map(|product| field.inverse(product)).collect();
        Ok(weights.map(|weights| Self { field, nodes, master, weights }))
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The solution for the first `n` values; `None` if the next value, if any, contradicts it.
    pub fn solve(&self, values: &[Residue], budget: &Budget) -> Result<Option<Vec<Residue>>> {
        let (field, n) = (&self.field, self.len());
        budget.spend(times([n + 1, n + 1, 2 * STEP_COST]))?;
        let dot = |a: &[Residue], b: &[Residue]| {
            a.iter().zip(b).fold(Residue::ZERO, |sum, (&x, &y)| field.mul_add(x, y, sum))
        };
        // The values obey the linear recurrence whose characteristic polynomial is the master.
        if values.len() > n && !dot(&self.master, values).is_zero() {
            return Ok(None);
        }
        let mut solution = vec![Residue::ZERO; n];
        for k in (0..n).rev() {
            let c = dot(&self.master[k + 1..], values);
            for (s, &node) in solution.iter_mut().zip(&self.nodes) {
                *s = field.mul_add(*s, node, c);
            }
        }
        solution.iter_mut().zip(&self.weights).for_each(|(s, &w)| *s = field.mul(*s, w));
        Ok(Some(solution))
    }
}
