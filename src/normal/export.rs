//! Makes forms independent of the order in which their normalizer met the atoms.
//!
//! Generators sort by depth of nesting, so variables come first. Variables then sort by name, and
//! atoms by function name and by their arguments, whose generators are already ranked. So the order
//! of two generators depends on those two alone.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::canonical::{Fraction, Generator, Polynomial};
use super::generators::Meaning;
use super::polys::{IMAGINARY, Scalars, leading_scalar};
use super::render::Renderer;
use super::{Form, Normalizer};
use crate::algebra::fraction::Frac;
use crate::algebra::poly::{Poly, Power, Var};
use crate::algebra::ring::{IBig, Integers, IntegralDomain, Ring, Ufd, bit_length};
use crate::budget::{digits_cost, survey, times};
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId, Op, names};
use crate::sorting::Arrange;

/// The cost of copying one byte's worth of an atom into an expression of its own.
const COPY_COST: u64 = 30;

/// The bytes of a name such as `x12`.
const SHORT_NAME: u64 = 3;

/// The canonical fraction: coprime polynomials with a unit normal or a `monic` denominator.
pub fn fraction(normalizer: &Normalizer, form: &Form, monic: bool) -> Result<Fraction> {
    owned_fraction(normalizer, form.clone(), monic)
}

/// As [`export_fraction`], for a job's last step. It spares a copy of a long form.
pub fn into_fraction(mut normalizer: Normalizer, form: Arc<Form>, monic: bool) -> Result<Fraction> {
    normalizer.forms.clear();
    owned_fraction(&normalizer, Arc::unwrap_or_clone(form), monic)
}

fn owned_fraction(normalizer: &Normalizer, form: Form, monic: bool) -> Result<Fraction> {
    let mut export = Export::new(normalizer, [&form.numerator, &form.denominator])?;
    let Frac { numerator, denominator } = export.form(form)?;
    let scale = if monic { leading_scalar(&denominator) } else { normalizer.polys().one() };
    Ok(Fraction::new(
        export.polynomial(numerator, &scale)?,
        export.polynomial(denominator, &scale)?,
    ))
}

/// Forms whose denominators are scalars.
pub fn polynomials(normalizer: &Normalizer, forms: &[Form]) -> Result<Vec<Polynomial>> {
    let mut export = Export::new(normalizer, forms.iter().map(|form| &form.numerator))?;
    forms
        .iter()
        .map(|form| export.polynomial(export.poly(form.numerator.clone())?, &form.denominator))
        .collect()
}

/// The unit normal or `monic` associates of polynomials.
pub fn normal(
    normalizer: &Normalizer,
    polys: &[Poly<IBig>],
    monic: bool,
) -> Result<Vec<Polynomial>> {
    let mut export = Export::new(normalizer, polys)?;
    let normal = |poly: &Poly<IBig>| {
        let poly = normalizer.polys().normal(export.poly(poly.clone())?)?;
        let scale = if monic && !poly.is_empty() {
            leading_scalar(&poly)
        } else {
            normalizer.polys().one()
        };
        export.polynomial(poly, &scale)
    };
    polys.iter().map(normal).collect()
}

/// The associate that will be unit normal, or `monic`, once it is exported.
pub fn normal_associate(normalizer: &Normalizer, poly: &Poly<IBig>, monic: bool) -> Result<Form> {
    let ranked = Export::new(normalizer, [poly])?.poly(poly.clone())?;
    let unit = if monic && !poly.is_empty() {
        leading_scalar(&ranked)
    } else {
        normalizer.polys().unit(&ranked)
    };
    normalizer
        .fractions
        .quotient(&normalizer.fractions.whole(poly.clone()), &normalizer.fractions.whole(unit))
}

/// The start of a form's text, for a message.
pub fn excerpt(normalizer: &Normalizer, form: &Form) -> Result<String> {
    let expr = fraction(normalizer, form, false)?.to_expr();
    Ok(expr.arena().excerpt(expr.root()))
}

/// A generator that waits for its rank.
struct Entry<'a> {
    var: Var,
    /// `None` for a power.
    name: Option<&'a str>,
    /// `None` for a variable.
    arguments: Option<Vec<Form>>,
    /// An exponent that is not among the arguments, and its text.
    exponent: Option<(String, Expr)>,
}

struct Export<'a> {
    normalizer: &'a Normalizer,
    ranks: FxHashMap<Var, Var>,
    /// Whether any generator so far has a rank that is not its index.
    renames: bool,
    /// The canonical term for each generator, by rank.
    arena: Arena,
    nodes: Vec<NodeId>,
    /// The term for the imaginary unit, which keeps its place after all ranks.
    imaginary: NodeId,
    lengths: Vec<u64>,
    made: FxHashMap<Var, Arc<Generator>>,
}

impl<'a> Export<'a> {
    fn new<'p>(
        normalizer: &'a Normalizer,
        polys: impl IntoIterator<Item = &'p Poly<IBig>>,
    ) -> Result<Self> {
        let generators = &normalizer.generators;
        let (mut depths, mut levels) = (FxHashMap::<Var, usize>::default(), Vec::<Vec<Var>>::new());
        for var in generators.reached_from(polys) {
            let depth = generators.as_atom(var).map_or(0, |atom| {
                let inner = atom
                    .polys()
                    .flat_map(Poly::degrees)
                    .filter_map(|degree| depths.get(&degree.var()).copied());
                1 + inner.max().unwrap_or(0)
            });
            depths.insert(var, depth);
            levels.resize(levels.len().max(depth + 1), Vec::new());
            levels[depth].push(var);
        }
        let mut arena = Arena::default();
        let is_gaussian = matches!(normalizer.polys().scalars, Scalars::Gaussian);
        let mut export = Self {
            normalizer,
            ranks: FxHashMap::from_iter([(IMAGINARY, IMAGINARY)]),
            renames: false,
            imaginary: if is_gaussian { arena.add_named("I") } else { arena.add_natural(0) },
            arena,
            nodes: Vec::new(),
            lengths: Vec::new(),
            made: FxHashMap::default(),
        };
        levels.into_iter().try_for_each(|level| export.rank(level))?;
        normalizer.budget().spend(export.arena.digits_cost())?;
        export.lengths = export.arena.text_lengths();
        Ok(export)
    }

    /// Ranks and writes the generators of one depth.
    fn rank(&mut self, level: Vec<Var>) -> Result<()> {
        let (source, generators) = (&self.normalizer.arena, &self.normalizer.generators);
        let mut entries = Vec::with_capacity(level.len());
        for var in level {
            let mut entry = Entry { var, name: None, arguments: None, exponent: None };
            match &generators.get(var).meaning {
                Meaning::Variable(name) => entry.name = Some(source.name(*name)),
                Meaning::Atom(atom) => {
                    entry.name = atom.function.map(|name| source.name(name));
                    entry.arguments = Some(
                        atom.arguments
                            .iter()
                            .map(|form| self.form(Form::clone(form)))
                            .collect::<Result<_>>()?,
                    );
                    if let Some((form, exponents)) =
                        atom.exponent.as_ref().zip(self.normalizer.exponents.as_ref())
                    {
                        let exponent = fraction(exponents, form, false)?;
                        entry.exponent = Some((exponent.to_string(), exponent.to_expr()));
                    }
                }
            }
            entries.push(entry);
        }
        entries.arrange_by(|a, b| {
            match (a.name.zip(b.name), a.arguments.as_ref().zip(b.arguments.as_ref())) {
                (Some((x, y)), None) => generators.compare_names(x, y),
                (both, arguments) => both
                    .map_or(a.name.cmp(&b.name), |(f, g)| names::natural_order(f, g))
                    .then_with(|| {
                        arguments.map_or(Ordering::Equal, |(x, y)| compare_arguments(x, y))
                    })
                    .then_with(|| {
                        a.exponent.as_ref().map(|e| &e.0).cmp(&b.exponent.as_ref().map(|e| &e.0))
                    }),
            }
        });
        for Entry { var, name, arguments, exponent } in entries {
            let (nodes, imaginary) = (&self.nodes, self.imaginary);
            let generator = |rank: Var| nodes.get(rank as usize).copied().unwrap_or(imaginary);
            let mut out = Renderer { arena: &mut self.arena, generator, decimals: false };
            let mut terms: Vec<_> =
                arguments.iter().flatten().map(|form| out.fraction(form)).collect();
            terms.extend(exponent.map(|(_, expr)| self.arena.append(expr.arena())));
            let node = match name.map(|name| self.arena.add_name(name)) {
                Some(name) if arguments.is_none() => self.arena.add_variable(name),
                Some(name) => self.arena.add_call(name, &terms),
                None => self.arena.add_binary(Op::Pow, terms[0], terms[1]),
            };
            self.renames |= var as usize != self.nodes.len();
            self.ranks.insert(var, self.nodes.len() as Var);
            self.nodes.push(node);
        }
        Ok(())
    }

    fn node(&self, rank: Var) -> NodeId {
        self.nodes.get(rank as usize).copied().unwrap_or(self.imaginary)
    }

    /// A polynomial with ranks for variables.
    fn poly(&self, poly: Poly<IBig>) -> Result<Poly<IBig>> {
        let ring = &self.normalizer.polys().integers;
        if !self.renames {
            return ring.pay_pass(&poly).map(|()| poly);
        }
        let ranks: Vec<(Var, Var)> =
            poly.degrees().iter().map(|d| (d.var(), self.ranks[&d.var()])).collect();
        ring.rename(&poly, &ranks)
    }

    fn form(&self, form: Form) -> Result<Form> {
        self.normalizer.fractions.coprime(self.poly(form.numerator)?, self.poly(form.denominator)?)
    }

    /// `poly` over a unit normal scalar, once it is paid for as text.
    fn polynomial(&mut self, poly: Poly<IBig>, scale: &Poly<IBig>) -> Result<Polynomial> {
        let (polys, budget) = (self.normalizer.polys(), self.normalizer.budget());
        let Some(scale) = scale.as_constant() else {
            let conjugate = polys.conjugate(scale)?;
            return self.polynomial(polys.mul(&poly, &conjugate)?, &polys.mul(scale, &conjugate)?);
        };
        let degrees = poly.degrees();
        let length = |power: &Power| self.lengths[self.node(power.var()).index()];
        // Short names are not worth a pass to count them exactly.
        let bytes = match degrees.iter().map(length).max().unwrap_or(0) {
            longest @ ..=SHORT_NAME => longest * poly.power_count() as u64,
            _ => poly.monomials().flatten().map(length).fold(0, u64::saturating_add),
        };
        let look = |part: &[IBig]| digits(part, scale);
        let [bits, work] = survey(poly.coefficients(), look, |parts| {
            [0, 1].map(|i| parts.iter().map(|part| part[i]).fold(0, u64::saturating_add))
        });
        budget.print(bytes.saturating_add(bits / 3))?;
        budget.spend(work)?;
        let generators =
            degrees.iter().map(|degree| self.generator(degree.var())).collect::<Result<_>>()?;
        Ok(Polynomial::new(generators, &degrees, poly, scale.clone()))
    }

    fn generator(&mut self, rank: Var) -> Result<Arc<Generator>> {
        if let Some(generator) = self.made.get(&rank) {
            return Ok(Arc::clone(generator));
        }
        let node = self.node(rank);
        self.normalizer.budget().spend(self.lengths[node.index()].saturating_mul(COPY_COST))?;
        // The text comes from the shared arena, which knows if a function's name needs quotes.
        let generator =
            Arc::new(Generator::new(Expr::copy_of(&self.arena, node), self.arena.text(node)));
        self.made.insert(rank, Arc::clone(&generator));
        Ok(generator)
    }
}

/// The bits of these coefficients over `scale`, and the cost of writing them in decimal.
fn digits(coefficients: &[IBig], scale: &IBig) -> [u64; 2] {
    let (scale_bits, scale_words) = (bit_length(scale), Integers.words(scale));
    let (mut bits, mut work) = (0u64, 0u64);
    for run in coefficients.chunk_by(|a, b| Integers.words(a) == Integers.words(b)) {
        let words = Integers.words(&run[0]);
        let each = digits_cost(words).saturating_add(times([words, scale_words, 4]));
        bits =
            run.iter().map(|c| (bit_length(c) + scale_bits) as u64).fold(bits, u64::saturating_add);
        work = work.saturating_add(each.saturating_mul(run.len() as u64));
    }
    [bits, work]
}

/// Any total order would do. This one puts `f(x)` before `f(y)`, and `f(1)` before `f(2)`.
fn compare_arguments(a: &[Form], b: &[Form]) -> Ordering {
    fn terms(poly: &Poly<IBig>) -> impl Iterator<Item = impl Ord> {
        poly.iter().map(|(powers, c)| (std::cmp::Reverse(powers), c))
    }
    let compare = |(a, b): (&Form, &Form)| {
        let numerators = terms(&a.numerator).cmp(terms(&b.numerator));
        numerators.then_with(|| terms(&a.denominator).cmp(terms(&b.denominator)))
    };
    a.len().cmp(&b.len()).then_with(|| {
        a.iter().zip(b).map(compare).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    })
}
