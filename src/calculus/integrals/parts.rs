//! The transcendental terms of an integral, before they are written at the variable or at bounds.

use super::hermite::{Line, P};
use super::product::{Base, Product};
use super::writer::Writer;
use crate::algebra::ring::Ring;
use crate::error::Result;
use crate::expr::NodeId;

/// A power of a monic polynomial, which stands for the variable after substitutions.
#[derive(Clone)]
pub struct Inner {
    pub base: P,
    pub exponent: u64,
}

/// A sum of multiples of such powers, from the one of highest degree.
pub type Argument = Vec<(Inner, Product)>;

pub enum Part {
    Log(Argument),
    Atan(Argument),
    Atanh(Argument),
    /// The sum of `numerator(t)/factor'(t)*log(inner - t)` over the roots `t` of `factor`.
    RootSum {
        numerator: P,
        factor: P,
        inner: Inner,
    },
}

impl Inner {
    pub fn of(base: P) -> Self {
        Self { base, exponent: 1 }
    }

    pub fn pow(&self, n: u64) -> Self {
        Self { base: self.base.clone(), exponent: self.exponent * n }
    }

    pub fn product(&self, writer: &mut Writer) -> Result<Product> {
        let base = writer.product(&writer.field.join(&self.base)?)?;
        writer.power(&base, self.exponent as i64)
    }
}

impl Part {
    /// The term in the variable.
    pub fn product(&self, line: &Line, writer: &mut Writer) -> Result<Product> {
        let mut value = |argument: &Argument| {
            let terms = argument.iter().map(|(inner, c)| inner.product(writer)?.mul(c));
            let terms = terms.collect::<Result<_>>()?;
            writer.sum(terms)
        };
        let (name, argument) = match self {
            Self::Log(argument) => ("log", value(argument)?.varying()),
            Self::Atan(argument) => ("atan", value(argument)?),
            Self::Atanh(argument) => ("atanh", value(argument)?),
            Self::RootSum { numerator, factor, inner } => {
                let inner = inner.product(writer)?;
                return root_sum(line, writer, [numerator, factor], |writer, t| {
                    let difference = writer.terms(&[inner, t.clone().negated()])?;
                    Ok(Product::of(Base::Call(writer.call("log", &[difference]))))
                });
            }
        };
        odd_call(writer, name, argument)
    }
}

/// The call of a function that is odd, or of any on an argument with no minus sign.
pub fn odd_call(writer: &mut Writer, name: &str, argument: Product) -> Result<Product> {
    let (negate, term) = (argument.is_negative(), writer.term(&argument.magnitude())?);
    Ok(Product::of(Base::Call(writer.call(name, &[term]))).negated_if(negate))
}

/// The sum over the roots of `factor` of the residue of the fraction there, times a `weight`.
pub fn root_sum(
    line: &Line,
    writer: &mut Writer,
    [numerator, factor]: [&P; 2],
    weight: impl FnOnce(&mut Writer, &Product) -> Result<Product>,
) -> Result<Product> {
    let name = bound_variable(writer);
    let t = Product::of(Base::Varying(name));
    let mut in_t = |poly: &P| {
        let terms = line.terms(poly).map(|(k, c)| writer.product(c)?.mul(&t.pow(k as i64)?));
        let terms = terms.collect::<Result<_>>()?;
        writer.sum(terms)
    };
    let (whole, residue) =
        (in_t(factor)?, in_t(numerator)?.div(&in_t(&line.derivative(factor)?)?)?);
    // The sum is wrong where the degree falls or two roots meet.
    let (field, poly) = (writer.field, writer.field.join(factor)?.numerator);
    writer.require(&whole);
    if poly.degrees().len() > 1 {
        let discriminant = field.polys().integers.discriminant(&poly, line.var)?;
        let discriminant =
            field.settle(field.fractions().whole(field.polys().reduce(discriminant)?))?;
        if !field.is_zero(&discriminant) {
            let discriminant = writer.product(&discriminant)?;
            writer.require(&discriminant);
        }
    }
    let inside = residue.clone().varying();
    let summand = inside.mul(&weight(writer, &t)?)?;
    let arguments = [writer.term(&whole.varying())?, name, writer.term(&summand)?];
    residue.div(&inside)?.mul(&Product::of(Base::Call(writer.call("rootsum", &arguments))))
}

/// `t`, or the first name like it that the inputs lack.
fn bound_variable(writer: &mut Writer) -> NodeId {
    if let Some(id) = writer.bound {
        return id;
    }
    let id = writer.build(|arena| {
        let taken: crate::FxIndexSet<&str> =
            arena.variables().map(|(name, _)| arena.name(name)).collect();
        let mut names = std::iter::once("t".into()).chain((1..).map(|k: usize| format!("t{k}")));
        let name: String =
            names.find(|name: &String| !taken.contains(name.as_str())).unwrap_or_default();
        arena.add_named(&name)
    });
    *writer.bound.insert(id)
}
