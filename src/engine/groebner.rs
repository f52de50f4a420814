//! Gröbner bases.

use super::{Engine, operands};
use crate::algebra::number_field::LEVELS;
use crate::algebra::poly::{Basis, Ideal, MonomialOrder};
use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::normal::canonical::Polynomial;
use crate::normal::polys::{Scalars, no_unique_factors};

pub fn groebner<'a>(
    engine: &Engine,
    polynomials: impl IntoIterator<Item = &'a Expr>,
    order: MonomialOrder,
) -> Result<Vec<Polynomial>> {
    let job = operands::operands(engine, polynomials)?;
    if let Scalars::Composite(ring) = &job.field.polys().scalars {
        return Err(no_unique_factors(ring));
    }
    if let Some(ring) = job.whole_ring() {
        return Err(Error::undefined(format!(
            "a Gröbner basis is over a field, and {ring} is none"
        )));
    }
    job.require_polynomials(None)?;
    job.require_variables()?;
    let generators = job.forms.iter().map(|form| job.field.split(form, |var| var < LEVELS.start));
    let (ring, generators) = (job.field.polynomials(), generators.collect::<Result<Vec<_>>>()?);
    let basis = match order {
        MonomialOrder::Lex => Ideal::new(&ring, &generators)?.basis().to_vec(),
        _ => Basis::graded(&ring, &generators, order)?.polys()?,
    };
    let forms = basis.iter().map(|poly| job.field.join(poly)).collect::<Result<Vec<_>>>()?;
    job.field.export_polynomials(&forms)
}
