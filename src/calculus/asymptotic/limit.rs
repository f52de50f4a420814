//! A limit from one side, read off the first term of a germ.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::expand::Expander;
use super::functions::germ_of;
use super::germs::Path;
use super::scale::Lead;
use super::waves;
use crate::algebra::ring::Ring;
use crate::calculus::decide;
use crate::error::{Error, Result};
use crate::expr::NodeId;
use crate::functions::Function;
use crate::normal::{Form, Normalizer};

pub enum Tendency {
    To(Form),
    Up,
    Down,
}

pub fn limit(normalizer: &mut Normalizer, root: NodeId, path: Path) -> Result<Tendency> {
    let (mut expander, germ) = germ_of(normalizer, root, path)?;
    let zero = Tendency::To(expander.constants.field.zero());
    let Some(lead) = expander.lead(germ)? else { return Ok(zero) };
    let c = expander.constants.node(&lead.coefficient)?;
    let oscillates = expander.note(c).oscillates;
    match expander.growth(&lead)? {
        Less => Ok(zero),
        Equal if oscillates => {
            let values = waves::recurring_values(&mut expander, c)?;
            if values.iter().any(|a| values.iter().any(|b| !a.overlaps(b))) {
                return Err(no_limit(&expander, "oscillates"));
            }
            Err(expander.beyond("has a main term that oscillates, and no limit is found"))
        }
        Equal => Ok(Tendency::To(lead.coefficient)),
        Greater => infinity(&mut expander, &lead, c),
    }
}

fn infinity(expander: &mut Expander, lead: &Lead, c: NodeId) -> Result<Tendency> {
    let is_astray = if expander.note(c).oscillates {
        let values = waves::recurring_values(expander, c)?;
        let takes = |sign| values.iter().any(|z| z.sign() == Some(sign));
        if takes(Less) && takes(Greater) {
            return Err(no_limit(expander, "oscillates"));
        }
        values.iter().any(|z| !z.im().contains_zero())
    } else {
        let im = expander.arena().apply(Function::Im, &[c]);
        matches!(decide::sign(expander.constants.normalizer, im)?, Some(Less | Greater))
    };
    if is_astray {
        return Err(no_limit(expander, "grows in a direction that is not real"));
    }
    Ok(if waves::sign(expander, lead)?.is_gt() { Tendency::Up } else { Tendency::Down })
}

fn no_limit(expander: &Expander, cause: &str) -> Error {
    Error::undefined(format!("there is no limit: `{}` {cause}", expander.site_text()))
}
