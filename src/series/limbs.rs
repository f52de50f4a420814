//! Horner's rule on long integers with short factors, in place on one buffer of words.

use dashu_int::{IBig, Sign, UBig, Word};

use super::convolution::Row;
use crate::budget::Budget;
use crate::error::Result;

/// The cost of a row besides its passes over the sum.
const ROW_COST: usize = 20;

/// An integer in two's complement, lowest word first.
#[derive(Default)]
struct Limbs(Vec<Word>);

/// As [`plain_horner`](super::convolution::plain_horner); `None` unless all factors are short.
pub fn horner(rows: &[Row<IBig>], budget: &Budget) -> Result<Option<IBig>> {
    let (mut sum, mut cost) = (Limbs::default(), 0);
    for row in rows {
        let (Some((Sign::Positive, growth)), Some((sign, weight))) =
            (short(row.growth), short(row.weight))
        else {
            return Ok(None);
        };
        let (term_sign, term) = row.term.as_sign_words();
        sum.make_room(term.len() + 1);
        sum.scale_and_add(growth, (sign * term_sign, weight), term);
        cost += 2 * sum.0.len() + ROW_COST;
    }
    budget.spend(cost as u64)?;
    Ok(Some(sum.into_integer()))
}

/// The sign and magnitude of a factor that leaves two bits of a word free.
fn short(n: &IBig) -> Option<(Sign, Word)> {
    match n.as_sign_words() {
        (sign, []) => Some((sign, 0)),
        (sign, &[word]) if word.leading_zeros() >= 2 => Some((sign, word)),
        _ => None,
    }
}

impl Limbs {
    fn is_negative(&self) -> bool {
        self.0.last().is_some_and(|top| top.leading_zeros() == 0)
    }

    /// Takes at least `len` words, of which the top one holds only the sign. That word then has room
    /// for the carries of two short factors.
    fn make_room(&mut self, len: usize) {
        let sign = if self.is_negative() { Word::MAX } else { 0 };
        let len = len.max(self.0.len() + usize::from(self.0.last() != Some(&sign)));
        self.0.resize(len, sign);
    }

    /// Becomes `growth*self + sign*weight*term`. To subtract is to add to the complement.
    fn scale_and_add(&mut self, growth: Word, (sign, weight): (Sign, Word), term: &[Word]) {
        let flip = if sign == Sign::Negative { Word::MAX } else { 0 };
        let (mut own_carry, mut carry) = (0, 0);
        let mut step = |word: &mut Word, digit: Word| {
            (*word, own_carry) = word.carrying_mul(growth, own_carry);
            (*word, carry) = digit.carrying_mul_add(weight, *word ^ flip, carry);
            *word ^= flip;
        };
        let (low, high) = self.0.split_at_mut(term.len());
        low.iter_mut().zip(term).for_each(|(word, &digit)| step(word, digit));
        high.iter_mut().for_each(|word| step(word, 0));
    }

    fn into_integer(mut self) -> IBig {
        if !self.is_negative() {
            return UBig::from_words(&self.0).into();
        }
        self.0.iter_mut().for_each(|word| *word = !*word);
        -IBig::from(UBig::from_words(&self.0) + 1u8)
    }
}
