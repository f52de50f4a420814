//! The signs of terms: of constants by balls, and of all else by what is assumed.

use std::cmp::Ordering;

use super::spelling::enclose;
use crate::algebra::ball::Ball;
use crate::error::Result;
use crate::expr::{NodeId, Stored};
use crate::normal::tower::Signs;
use crate::normal::{Normalizer, Values, facts};

/// The precisions at which a constant is enclosed. Most need only the first.
const PRECISIONS: [u32; 4] = [53, 200, 2000, 20_000];

pub fn has_variables(normalizer: &Normalizer, term: NodeId) -> bool {
    let is_variable = |id| match normalizer.arena.node(id) {
        Stored::Variable(name) => {
            normalizer.setting.constant(normalizer.arena.name(name)).is_none()
        }
        _ => false,
    };
    normalizer.arena.subterms(&[term], |_| false).into_iter().any(is_variable)
}

fn by_balls<T>(
    normalizer: &mut Normalizer,
    term: NodeId,
    read: impl Fn(&Ball) -> Option<T>,
) -> Result<Option<T>> {
    if has_variables(normalizer, term) {
        return Ok(None);
    }
    for bits in PRECISIONS {
        if let Some(answer) = read(&enclose(normalizer, &[term], bits)?[&term]) {
            return Ok(Some(answer));
        }
        if bits == PRECISIONS[1] && facts::is_zero(normalizer, term)? == Some(true) {
            return Ok(read(&Ball::ZERO));
        }
    }
    Ok(None)
}

/// The sign of a term, if it is shown to be real and to have only one.
pub fn known_sign(normalizer: &mut Normalizer, term: NodeId) -> Result<Option<Ordering>> {
    let read = |z: &Ball| if z.im().contains_zero() { z.sign().map(Some) } else { Some(None) };
    if let Some(sign) = by_balls(normalizer, term, read)? {
        return Ok(sign);
    }
    if has_variables(normalizer, term) && !assumes_anything(normalizer) {
        return Ok(None);
    }
    let form = normalizer.form(term)?;
    let properties = facts::properties(normalizer, &form)?;
    let signs = [Ordering::Less, Ordering::Equal, Ordering::Greater];
    Ok(signs.into_iter().find(|&sign| properties.is(Signs::of(sign))))
}

/// Whether a term is real, if that is decided.
pub fn known_real(normalizer: &mut Normalizer, term: NodeId) -> Result<Option<bool>> {
    let read = |z: &Ball| (z.is_real() || !z.im().contains_zero()).then(|| z.is_real());
    if let Some(is_real) = by_balls(normalizer, term, read)? {
        return Ok(Some(is_real));
    }
    let form = normalizer.form(term)?;
    Ok(facts::properties(normalizer, &form)?.is(Signs::ANY).then_some(true))
}

fn assumes_anything(normalizer: &Normalizer) -> bool {
    !normalizer.setting.assumptions.is_empty()
        || normalizer.setting.meanings.variables > Values::Complex
}
