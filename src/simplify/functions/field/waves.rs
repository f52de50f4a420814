//! Terms in circular and hyperbolic functions, for polynomials in the sines and cosines of half angles.

use std::collections::BTreeMap;

use num_traits::{One, Signed};

use super::cover::Piece;
use super::generators::{Angle, Meaning};
use super::parts::{IMAGINARY_UNIT, Part, Product};
use super::write::Writer;
use crate::FxIndexSet;
use crate::algebra::poly::{Poly, PolyRing, Power, Terms, monomial};
use crate::algebra::ring::{IBig, Integers, Ring};
use crate::error::Result;
use crate::expr::{NodeId, Op, Operand};
use crate::functions::Function::{self, Cos, Cot, Csc, Sec, Sin, Tan};
use crate::normal::polys::IMAGINARY;
use crate::normal::radicals::{Factor, Value};
use crate::normal::{Q, q};
use crate::simplify::functions::linear::{call, multiple, power, signed_sum};
use crate::simplify::functions::tuning::{MOST_WAVE_FORMS, MOST_WAVE_TERMS};
use crate::sorting::Arrange;

type Polys = PolyRing<Integers>;

/// A number times a polynomial in the sine and cosine of some multiple of each half angle.
#[derive(Clone)]
struct Form {
    scale: Q,
    poly: Poly<IBig>,
    /// Each angle, and its number of halves.
    halves: Vec<(usize, i64)>,
}

impl Writer<'_> {
    /// A circular function, or its hyperbolic twin, at some halves of an angle.
    pub fn wave_term(&mut self, function: Function, place: usize, halves: i64) -> Result<NodeId> {
        let angle = &self.parts.model.angles[place];
        let name = if angle.is_hyperbolic { function.hyperbolic() } else { function }.name();
        let argument = match angle.written.iter().find(|written| written.0 == halves) {
            Some(written) => written.1,
            None => {
                let angle = self.linear(&angle.terms.clone())?.times(&q(halves, 2));
                let model = &mut self.parts.model;
                let term = angle.write(&mut model.arena, model.setting);
                model.angles[place].written.push((halves, term));
                term
            }
        };
        Ok(call(self.arena(), name, &[argument]))
    }

    pub fn reciprocal(&mut self, term: NodeId) -> Option<NodeId> {
        let name = self.parts.model.function(term)?.reciprocal()?.name();
        let arguments = self.arena().children(term).to_vec();
        Some(call(self.arena(), name, &arguments))
    }

    fn wave_product(&mut self, function: Function, angle: usize, halves: i64) -> Result<Product> {
        if halves == 1 && function != Tan {
            let part = if function == Sin { Part::Sine(angle) } else { Part::Cosine(angle) };
            return Ok(Product::part(self.parts.place(part)));
        }
        let value = self.parts.model.wave(function, &[(angle, halves)], 0)?;
        self.parts.split(&value)
    }

    /// The functions of the half, the whole and the double of an angle, and their differences from 1.
    pub fn wave_pieces(&mut self, angle: usize) -> Result<Vec<Piece>> {
        if let Some(known) = self.waves.get(&angle) {
            return Ok(known.clone());
        }
        let written = self.parts.model.angles[angle].written.iter().map(|written| written.0.abs());
        let mut pieces = Vec::new();
        for halves in FxIndexSet::from_iter(written.chain([2, 1, 4])) {
            for function in [Sin, Cos, Tan].into_iter().filter(|&f| halves % 2 == 0 || f == Tan) {
                let term = self.wave_term(function, angle, halves)?;
                let value = self.wave_product(function, angle, halves)?;
                pieces.push(self.piece(term, value));
                for op in [Op::Add, Op::Sub].into_iter().filter(|_| halves == 2 && function != Tan)
                {
                    let value = self.parts.model.wave(function, &[(angle, halves)], 0)?;
                    let value = if op == Op::Sub { value.negated() } else { value };
                    let value = self.parts.model.field.sum(vec![Value::one(), value])?;
                    let (value, one) = (self.parts.split(&value)?, self.arena().add_natural(1));
                    let term = self.arena().add_binary(op, one, term);
                    pieces.push(self.piece(term, value));
                }
            }
        }
        self.waves.insert(angle, pieces.clone());
        Ok(pieces)
    }

    /// The product of some polynomials, each homogeneous.
    fn homogeneous(&self, factors: &[Factor]) -> Result<Form> {
        let (ring, angles) = (&self.parts.model.field.ring, &self.parts.model.angles);
        let mut poly = ring.expand(&Value {
            factors: factors.iter().map(|&f| (f, 1)).collect(),
            ..Value::one()
        })?;
        let mut halves = Vec::new();
        for (place, angle) in angles.iter().enumerate() {
            let degree = poly.degree(angle.tangent);
            if degree > 0 {
                poly = rewritten(&ring.polys, &poly, angle, |s, _| Ok(wave(angle, s, degree - s)))?;
                halves.push((place, 1));
            }
        }
        Ok(Form { scale: Q::one(), poly, halves })
    }

    pub fn half_angle_form(&mut self, factor: Factor) -> Result<NodeId> {
        let form = self.homogeneous(&[factor])?;
        self.form_term(&form, None)
    }

    /// Pieces for the product of some polynomials: its shortest forms, and those over a power of
    /// the sine or the cosine.
    pub fn writings(&mut self, factors: Vec<Factor>) -> Result<Vec<Piece>> {
        if let Some(known) = self.writings.get(&factors) {
            return Ok(known.clone());
        }
        let mut forms = vec![self.homogeneous(&factors)?];
        for at in 0..forms[0].halves.len() {
            let (polys, angle) = (&self.parts.model.field.ring.polys, forms[0].halves[at].0);
            let angle = &self.parts.model.angles[angle];
            let variants = forms.iter().map(|form| variants(polys, form, (at, angle)));
            forms = variants.collect::<Result<Vec<_>>>()?.concat();
            forms.arrange_by_key(|form| form.poly.len());
            forms.dedup_by(|a, b| a.poly == b.poly && a.halves == b.halves);
            forms.truncate(MOST_WAVE_FORMS);
        }
        let mut whole = Product::number(Q::one());
        for &factor in &factors {
            whole = whole.times(&Product::part(self.parts.place(Part::Sum(factor))), 1)?;
        }
        let mut pieces = Vec::new();
        for form in forms.iter().filter(|form| form.poly.len() <= MOST_WAVE_TERMS) {
            for divisor in [None, Some(Cos), Some(Sin)] {
                let mut value = whole.clone().times(&Product::number(form.scale.clone()), -1)?;
                let mut is_defined = true;
                for &(angle, halves) in &form.halves {
                    let Some(function) = divisor else { break };
                    let degree = degree(&form.poly, &self.parts.model.angles[angle]);
                    let divisor = self.wave_product(function, angle, halves)?;
                    for place in divisor.side(true) {
                        is_defined &= self.parts.is_nonzero(place)?;
                    }
                    value = value.times(&divisor, -(degree as i64))?;
                }
                if is_defined {
                    let term = self.form_term(form, divisor)?;
                    pieces.push(self.piece(term, value));
                }
            }
        }
        self.writings.insert(factors, pieces.clone());
        Ok(pieces)
    }

    /// The polynomial of a form, over the highest power of the sine or the cosine of each angle.
    fn form_term(&mut self, form: &Form, divisor: Option<Function>) -> Result<NodeId> {
        let mut terms = Vec::new();
        for (powers, c) in form.poly.iter() {
            let mut factors = Vec::new();
            for x in powers {
                let term = match self.parts.model.meanings.get(&x.var()) {
                    Some(&Meaning::Term(id)) => id,
                    _ if x.var() == IMAGINARY => self.term(IMAGINARY_UNIT)?,
                    _ => continue,
                };
                factors.push((term, x.exponent() as i64));
            }
            for &(place, halves) in &form.halves {
                let angle = &self.parts.model.angles[place];
                let own = |function, var| {
                    let below =
                        if divisor == Some(function) { degree(&form.poly, angle) } else { 0 };
                    monomial::exponent(powers, var) as i64 - below as i64
                };
                let (s, c) = (own(Sin, angle.tangent), own(Cos, angle.cosine));
                let waves = match s + c {
                    0 => vec![(Tan, s), (Cot, c)],
                    _ => vec![(Sin, s), (Cos, c), (Sec, -c), (Csc, -s)],
                };
                for (function, e) in waves.into_iter().filter(|wave| wave.1 > 0) {
                    factors.push((self.wave_term(function, place, halves)?, e));
                }
            }
            let arena = self.arena();
            let factors =
                Vec::from_iter(factors.into_iter().map(|(term, e)| power(arena, term, &q(e, 1))));
            let id = multiple(arena, &Q::from_integer(c.abs()), factors);
            terms.push(Operand { id, inverted: c.is_negative() });
        }
        Ok(signed_sum(self.arena(), terms))
    }
}

/// `sin^s*cos^c`.
fn wave(angle: &Angle, s: u64, c: u64) -> Poly<IBig> {
    let powers = [Power::nonzero(angle.tangent, s), Power::nonzero(angle.cosine, c)];
    Poly::term(powers.into_iter().flatten(), IBig::ONE)
}

fn degrees(poly: &Poly<IBig>, angle: &Angle) -> impl Iterator<Item = u64> {
    poly.monomials()
        .map(|x| monomial::exponent(x, angle.tangent) + monomial::exponent(x, angle.cosine))
}

fn degree(poly: &Poly<IBig>, angle: &Angle) -> u64 {
    degrees(poly, angle).max().unwrap_or(0)
}

/// The polynomial with the `image` of each pair of exponents for that power of the sine and cosine.
fn rewritten(
    polys: &Polys,
    poly: &Poly<IBig>,
    angle: &Angle,
    image: impl Fn(u64, u64) -> Result<Poly<IBig>>,
) -> Result<Poly<IBig>> {
    let (own, mut groups) = ([angle.tangent, angle.cosine], BTreeMap::<_, Terms<IBig>>::new());
    for (powers, c) in poly.iter() {
        let others = powers.iter().copied().filter(|x| !own.contains(&x.var()));
        groups
            .entry(own.map(|var| monomial::exponent(powers, var)))
            .or_default()
            .push(others, c.clone());
    }
    groups.into_iter().try_fold(polys.zero(), |sum, ([s, c], group)| {
        polys.add(&sum, &polys.mul(&polys.collect(group)?, &image(s, c)?)?)
    })
}

/// The ways to write a form in one angle: with no square of the sine, with none of the cosine, or
/// homogeneous; and the same in the double and the fourfold angle, if it has that period.
fn variants(polys: &Polys, form: &Form, (at, angle): (usize, &Angle)) -> Result<Vec<Form>> {
    let signed = |poly: Poly<IBig>| if angle.is_hyperbolic { polys.neg(poly) } else { poly };
    let raised =
        |poly: &Poly<IBig>, n: u64, rest: Poly<IBig>| polys.mul(&polys.pow(poly, n)?, &rest);
    let (one, cosine) = (polys.one(), wave(angle, 0, 1));
    let sine_squared = signed(polys.sub(&one, &wave(angle, 0, 2))?);
    let cosine_squared = polys.sub(&one, &signed(wave(angle, 2, 0)))?;
    let unity = polys.add(&wave(angle, 0, 2), &signed(wave(angle, 2, 0)))?;
    let with = |form: &Form, poly: &Poly<IBig>| -> Result<Form> {
        let (content, poly) = polys.primitive_part(poly)?;
        Ok(Form { scale: &form.scale * content, poly, halves: form.halves.clone() })
    };

    let (mut found, mut form) = (Vec::new(), form.clone());
    loop {
        let rewrite = |image: &dyn Fn(u64, u64) -> Result<Poly<IBig>>| {
            with(&form, &rewritten(polys, &form.poly, angle, image)?)
        };
        let top = degree(&form.poly, angle);
        let is_uniform = degrees(&form.poly, angle).all(|degree| degree % 2 == top % 2);
        found.push(rewrite(&|s, c| raised(&sine_squared, s / 2, wave(angle, s % 2, c)))?);
        found.push(rewrite(&|s, c| raised(&cosine_squared, c / 2, wave(angle, s, c % 2)))?);
        if is_uniform {
            found.push(rewrite(&|s, c| raised(&unity, (top - s - c) / 2, wave(angle, s, c)))?);
        }
        if !is_uniform || top % 2 == 1 || form.halves[at].1 == 4 {
            // The input's own angle wins a tie.
            found.arrange_by_key(|form| form.halves[at].1 != 2);
            return Ok(found);
        }
        let (below, above) = (signed(polys.sub(&one, &cosine)?), polys.add(&one, &cosine)?);
        form = rewrite(&|s, c| {
            let twos = polys.integer(IBig::ONE << ((top - s - c) / 2) as usize);
            raised(&below, s / 2, raised(&above, c / 2, polys.mul(&twos, &wave(angle, s % 2, 0))?)?)
        })?;
        form.scale /= IBig::ONE << (top / 2) as usize;
        form.halves[at].1 *= 2;
    }
}
