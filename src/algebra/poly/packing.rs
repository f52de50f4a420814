//! Monomials as single keys, for the inner loops of products and quotients.
//!
//! Keys compare as their monomials do. When the degrees of a result allow, a key is one integer
//! with a bit field for each variable, so that multiplying monomials is one addition.

use num_traits::{AsPrimitive, PrimInt};

use super::{Power, Terms, Var, monomial};

pub trait Packing {
    type Key: Clone + Ord + Sync;

    fn pack(&self, monomial: &[Power]) -> Self::Key;
    fn unpack(&self, key: &Self::Key) -> impl Iterator<Item = Power>;
    fn product(a: &Self::Key, b: &Self::Key) -> Self::Key;
    /// `a/b`, if `b` divides `a`.
    fn quotient(&self, a: &Self::Key, b: &Self::Key) -> Option<Self::Key>;
    /// The cost of one product's way through a heap.
    fn cost(&self) -> usize;

    fn pack_all<C>(&self, terms: &Terms<C>) -> Vec<Self::Key> {
        terms.monomials().map(|monomial| self.pack(monomial)).collect()
    }
}

/// Evaluates `$body` with `$packing` the narrowest packing for divisors of the monomial `$bound`.
macro_rules! with_packing {
    ($bound:expr, |$packing:ident| $body:expr) => {{
        use $crate::algebra::poly::packing::{BitFields, Unpacked};
        if let Some($packing) = BitFields::<u64>::new($bound) {
            $body
        } else if let Some($packing) = BitFields::<u128>::new($bound) {
            $body
        } else {
            let $packing = Unpacked;
            $body
        }
    }};
}
pub(super) use with_packing;

/// Keys of type `W`, with the most significant variable in the highest field.
pub struct BitFields<W> {
    fields: Vec<BitField>,
    /// The lowest bit of each field, which a borrow from that field would flip.
    lowest: W,
}

struct BitField {
    var: Var,
    shift: usize,
    mask: u64,
}

impl<W: PrimInt> BitFields<W> {
    /// Fields wide enough for every divisor of `bound`, if they fit in a `W`.
    pub fn new(bound: &[Power]) -> Option<Self> {
        let width = |power: &Power| 1 + power.exponent().ilog2() as usize;
        let mut shift: usize = bound.iter().map(width).sum();
        if shift > 8 * size_of::<W>() {
            return None;
        }
        let fields = bound.iter().map(|power| {
            shift -= width(power);
            BitField { var: power.var(), shift, mask: (1 << width(power)) - 1 }
        });
        let fields: Vec<_> = fields.collect();
        let lowest = fields.iter().fold(W::zero(), |bits, field| bits | W::one() << field.shift);
        Some(Self { fields, lowest })
    }
}

impl<W: PrimInt + From<u64> + AsPrimitive<u64> + Sync> Packing for BitFields<W> {
    type Key = W;

    #[inline]
    fn pack(&self, monomial: &[Power]) -> W {
        let mut fields = self.fields.iter();
        monomial.iter().fold(W::zero(), |key, power| {
            let shift =
                fields.find(|field| field.var == power.var()).map_or(0, |field| field.shift);
            key | <W as From<u64>>::from(power.exponent()) << shift
        })
    }

    #[inline]
    fn unpack(&self, key: &W) -> impl Iterator<Item = Power> {
        let power =
            |field: &BitField| Power::nonzero(field.var, (*key >> field.shift).as_() & field.mask);
        self.fields.iter().filter_map(power)
    }

    #[inline]
    fn product(a: &W, b: &W) -> W {
        *a + *b
    }

    #[inline]
    fn quotient(&self, a: &W, b: &W) -> Option<W> {
        a.checked_sub(b).filter(|&difference| ((difference ^ *a ^ *b) & self.lowest).is_zero())
    }

    fn cost(&self) -> usize {
        12 + size_of::<W>()
    }
}

/// The monomials themselves as keys, for any number of variables.
pub struct Unpacked;

impl Packing for Unpacked {
    type Key = Vec<Power>;

    fn pack(&self, monomial: &[Power]) -> Vec<Power> {
        monomial.to_vec()
    }

    fn unpack(&self, key: &Vec<Power>) -> impl Iterator<Item = Power> {
        key.iter().copied()
    }

    fn product(a: &Vec<Power>, b: &Vec<Power>) -> Vec<Power> {
        let mut product = Vec::with_capacity(a.len() + b.len());
        product.extend(monomial::product(a, b));
        product
    }

    fn quotient(&self, a: &Vec<Power>, b: &Vec<Power>) -> Option<Vec<Power>> {
        monomial::divides(b, a).then(|| monomial::quotient(a, b).collect())
    }

    fn cost(&self) -> usize {
        150
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{below, check, pick};

    #[test]
    fn keys_divide_as_their_monomials_do() {
        check(500, |g| {
            let (variables, degree) = pick(
                g,
                &[(1, 5), (3, 1), (3, 4), (2, (1 << 32) - 1), (4, 1 << 30), (4, (1 << 32) - 1)],
            );
            let bound: Vec<_> = (0..variables).map(|var| Power::new(var, degree)).collect();
            let mut power = |var| {
                let exponents = [0, 1, degree, below(g, degree)];
                Power::nonzero(var, pick(g, &exponents))
            };
            let [a, b]: [Vec<_>; 2] =
                [(); 2].map(|()| (0..variables).filter_map(&mut power).collect());
            let quotient: Option<Vec<_>> = with_packing!(&bound, |packing| {
                let key = packing.quotient(&packing.pack(&a), &packing.pack(&b));
                key.map(|key| packing.unpack(&key).collect())
            });
            assert_eq!(quotient, Unpacked.quotient(&a, &b));
            Ok(())
        });
    }
}
