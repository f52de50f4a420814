//! What the whole remainder sequence gives: a Bézout coefficient and the resultant.

use super::gcd::Step;
use super::{Dense, DenseRing};
use crate::algebra::poly::finite::{FiniteField, Sums};
use crate::error::Result;

/// The end of Euclid's algorithm on `a` and `b`.
pub struct Sequence<F: FiniteField> {
    /// A gcd, up to a unit.
    pub gcd: Dense<F>,
    /// If it was asked for, the least `s` for which `s*a` is that gcd modulo `b`.
    pub s: Dense<F>,
    /// The resultant as a numerator and a denominator, so that many can share one inverse.
    pub resultant: [F::Elem; 2],
}

impl<F: FiniteField> DenseRing<'_, F> {
    /// The sequence of two polynomials with no leading zeros.
    pub fn sequence(self, a: Dense<F>, b: Dense<F>, with_s: bool) -> Result<Sequence<F>> {
        let (field, lens) = (self.field, [a.len(), b.len()]);
        let s = if with_s { vec![field.one()] } else { Vec::new() };
        let mut rows = [[a, s, Vec::new()], [b, Vec::new(), Vec::new()]];
        if lens[0] < lens[1] {
            rows.swap(0, 1);
        }
        let (mut steps, mut halves) = (Vec::with_capacity(lens[0].min(lens[1])), true);
        while rows[1][0].len() > 1 {
            self.step(&mut rows, &mut steps)?;
            let [[c, s, _], [d, u, _]] = &mut rows;
            halves = halves && self.half_gcd_wins(d.len());
            if halves && self.is_dense(d) {
                let (c, d) = (std::mem::take(c), std::mem::take(d));
                let [[c, e, f], [d, g, h]] = self.half_gcd(c, d, with_s, &mut steps)?;
                let [mut s, mut u] = [s, u].map(std::mem::take);
                if with_s {
                    let pairs: [&[_]; 2] = [&[(0, 4), (1, 5)], &[(2, 4), (3, 5)]];
                    let factors: [&[_]; 6] = [&e, &f, &g, &h, &s, &u];
                    let mut sums = self.sums(&Sums { factors: &factors, pairs: &pairs })?;
                    [s, u] = [0, 1].map(|k| std::mem::take(&mut sums[k]));
                }
                rows = [[c, s, Vec::new()], [d, u, Vec::new()]];
            }
        }
        let [[last, s, _], [unit, u, _]] = rows;
        let Some(lead) = unit.first().cloned() else {
            return Ok(Sequence { gcd: last, s, resultant: [field.zero(), field.one()] });
        };
        steps.push(Step { gap: last.len() - 1, lead, is_scaled: false });
        self.pay(8 * steps.len() as u64)?;
        let [top, bottom] = self.resultant_of(&steps, lens[0].max(lens[1]) - 1);
        let turned = lens[0] < lens[1] && (lens[0] | lens[1]) % 2 == 0;
        let top = if turned { field.neg(&top) } else { top };
        Ok(Sequence { gcd: unit, s: u, resultant: [top, bottom] })
    }

    /// If `r = c*a + q*b`, then `res(a, b) = ±lc(b)^(deg a - deg r) res(b, r)/c^(deg b)`.
    fn resultant_of(self, steps: &[Step<F>], mut degree: usize) -> [F::Elem; 2] {
        let field = self.field;
        let power = |c: &F::Elem, n: usize| if n == 1 { c.clone() } else { field.pow(c, n as u64) };
        let [mut top, mut bottom, mut scales, mut earlier] = [(); 4].map(|()| field.one());
        for Step { gap, lead, is_scaled } in steps {
            top = field.mul(&top, &power(&field.mul(lead, &earlier), *gap));
            bottom = field.mul(&bottom, &power(&scales, *gap));
            if degree & (degree - gap) & 1 == 1 {
                top = field.neg(&top);
            }
            if *is_scaled {
                scales = field.mul(&scales, &field.mul(lead, lead));
            }
            (degree, earlier) = (degree - gap, lead.clone());
        }
        [top, bottom]
    }

    /// The determinant of the Sylvester matrix, as a fraction. Each argument has at least two
    /// coefficients, and leading zeros count towards its degree.
    pub fn resultant(self, mut a: Dense<F>, mut b: Dense<F>) -> Result<[F::Elem; 2]> {
        let (field, m, n) = (self.field, a.len() - 1, b.len() - 1);
        let leads = [a[m].clone(), if n % 2 == 1 { field.neg(&b[n]) } else { b[n].clone() }];
        self.trim(&mut a);
        self.trim(&mut b);
        let for_a = field.pow(&leads[1], (m + 1 - a.len()) as u64);
        let padding = field.mul(&for_a, &field.pow(&leads[0], (n + 1 - b.len()) as u64));
        let [top, bottom] = match field.packed_gcd([&a, &b], self.budget)? {
            // The only unit of GF(2) is 1.
            Some(gcd) => [
                if gcd.len() == 1 && a.len().min(b.len()) > 0 { field.one() } else { field.zero() },
                field.one(),
            ],
            None => self.sequence(a, b, false)?.resultant,
        };
        Ok([field.mul(&top, &padding), bottom])
    }

    /// `1/a` modulo a monic polynomial; `None` unless they are coprime.
    pub fn inverse_mod(self, a: &[F::Elem], modulus: &[F::Elem]) -> Result<Option<Dense<F>>> {
        let Sequence { gcd, s, .. } =
            self.sequence(self.rem(a, modulus)?, modulus.to_vec(), true)?;
        let [unit] = &gcd[..] else { return Ok(None) };
        self.scale(s, &self.invert(unit)?.unwrap_or_default()).map(Some)
    }
}
