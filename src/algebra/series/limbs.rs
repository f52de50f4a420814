//! Horner's rule on long integers with factors of one word, in place on one buffer of words.

use dashu_int::{IBig, Sign, UBig, Word};

use super::convolution::Row;
use super::tuning::ROW_COST;
use crate::budget::Budget;
use crate::error::Result;

/// An integer in two's complement, lowest word first.
#[derive(Default)]
struct Limbs(Vec<Word>);

/// As [`plain_horner`](super::convolution::plain_horner); `None` unless every factor is one word.
pub fn horner(rows: &[Row<IBig>], budget: &Budget) -> Result<Option<IBig>> {
    let (mut sum, mut cost) = (Limbs::default(), 0);
    for row in rows {
        let (Some((Sign::Positive, growth)), Some((sign, weight))) =
            (short(row.growth), short(row.weight))
        else {
            return Ok(None);
        };
        let (term_sign, term) = row.term.as_sign_words();
        sum.make_room(term.len());
        if growth != 1 {
            sum.scale(growth);
            cost += sum.0.len();
        }
        sum.add_product(sign * term_sign, weight, term);
        cost += term.len() + ROW_COST;
    }
    budget.spend(cost as u64)?;
    Ok(Some(sum.into_integer()))
}

/// The sign and magnitude of a factor of one word.
fn short(n: &IBig) -> Option<(Sign, Word)> {
    match n.as_sign_words() {
        (sign, []) => Some((sign, 0)),
        (sign, &[word]) => Some((sign, word)),
        _ => None,
    }
}

impl Limbs {
    fn is_negative(&self) -> bool {
        self.0.last().is_some_and(|top| top.leading_zeros() == 0)
    }

    /// Makes the two top words hold only the sign, above at least `len` others. They then have room
    /// for the carries of one row.
    fn make_room(&mut self, len: usize) {
        let sign = if self.is_negative() { Word::MAX } else { 0 };
        let used = self.0.iter().rposition(|&word| word != sign).map_or(0, |top| top + 1);
        self.0.resize(used.max(len) + 2, sign);
    }

    fn scale(&mut self, factor: Word) {
        let mut carry = 0;
        for word in &mut self.0 {
            (*word, carry) = word.carrying_mul(factor, carry);
        }
    }

    /// Adds `sign*factor*term`. To subtract is to add to the complement.
    fn add_product(&mut self, sign: Sign, factor: Word, term: &[Word]) {
        let flip = if sign == Sign::Negative { Word::MAX } else { 0 };
        let mut carry = 0;
        let mut step = |word: &mut Word, digit: Word| {
            (*word, carry) = digit.carrying_mul_add(factor, *word ^ flip, carry);
            *word ^= flip;
            carry
        };
        let (low, high) = self.0.split_at_mut(term.len());
        for (word, &digit) in low.iter_mut().zip(term) {
            step(word, digit);
        }
        for word in high {
            if step(word, 0) == 0 {
                break;
            }
        }
    }

    fn into_integer(mut self) -> IBig {
        if !self.is_negative() {
            return UBig::from_words(&self.0).into();
        }
        self.0.iter_mut().for_each(|word| *word = !*word);
        -IBig::from(UBig::from_words(&self.0) + 1u8)
    }
}
