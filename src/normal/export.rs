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
use super::render::Renderer;
use super::{Form, Normalizer};
use crate::budget::{digits_cost, times};
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId, Op, names};
use crate::poly::{Poly, Var};
use crate::ring::{IBig, Integers, Ring, Ufd, bit_length};

/// The cost of copying one byte's worth of an atom into an expression of its own.
const COPY_COST: u64 = 30;

impl Normalizer {
    /// The canonical fraction: coprime integer polynomials, or if `monic` with a monic denominator.
    pub fn export_fraction(&self, form: &Form, monic: bool) -> Result<Fraction> {
        let mut export = Export::new(self, [&form.numerator, &form.denominator])?;
        let form = export.form(form)?;
        let scale = divisor(&form.denominator, monic);
        let (numerator, denominator) = (form.numerator, form.denominator);
        Ok(Fraction::new(
            export.polynomial(numerator, &scale)?,
            export.polynomial(denominator, &scale)?,
        ))
    }

    /// The associates of polynomials that have a positive leading coefficient, or that are `monic`.
    pub fn export_normal(&self, polys: &[Poly<IBig>], monic: bool) -> Result<Vec<Polynomial>> {
        let mut export = Export::new(self, polys)?;
        let normal = |poly| {
            let poly = self.polys().normal(export.poly(poly)?)?;
            let scale = divisor(&poly, monic);
            export.polynomial(poly, &scale)
        };
        polys.iter().map(normal).collect()
    }
}

fn divisor(poly: &Poly<IBig>, monic: bool) -> IBig {
    poly.leading_coefficient().filter(|_| monic).cloned().unwrap_or(IBig::ONE)
}

struct Export<'a> {
    normalizer: &'a Normalizer,
    ranks: FxHashMap<Var, Var>,
    /// The canonical term for each generator, by rank.
    arena: Arena,
    nodes: Vec<NodeId>,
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
                let inner =
                    atom.polys().flat_map(Poly::degrees).map(|degree| depths[&degree.var()]);
                1 + inner.max().unwrap_or(0)
            });
            depths.insert(var, depth);
            levels.resize(levels.len().max(depth + 1), Vec::new());
            levels[depth].push(var);
        }
        let mut export = Self {
            normalizer,
            ranks: FxHashMap::default(),
            arena: Arena::default(),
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
            entries.push(match &generators.get(var).meaning {
                Meaning::Variable(name) => (var, Some(source.name(*name)), None),
                Meaning::Atom(atom) => {
                    let arguments = atom.arguments.iter().map(|form| self.form(form));
                    (
                        var,
                        atom.function.map(|name| source.name(name)),
                        Some(arguments.collect::<Result<Vec<_>>>()?),
                    )
                }
            });
        }
        entries.sort_by(|(_, f, a), (_, g, b)| match (f, g, a.as_ref().zip(b.as_ref())) {
            (Some(x), Some(y), None) => generators.compare_names(x, y),
            (.., arguments) => {
                let names = f.zip(*g).map_or(f.cmp(g), |(f, g)| names::natural_order(f, g));
                names.then_with(|| {
                    arguments.map_or(Ordering::Equal, |(a, b)| compare_arguments(a, b))
                })
            }
        });
        for (var, name, arguments) in entries {
            let nodes = &self.nodes;
            let generator = |rank: Var| nodes[rank as usize];
            let mut out = Renderer { arena: &mut self.arena, generator, decimals: false };
            let terms: Option<Vec<_>> =
                arguments.map(|forms| forms.iter().map(|form| out.fraction(form)).collect());
            let node = match (name.map(|name| self.arena.add_name(name)), terms.as_deref()) {
                (Some(name), None) => self.arena.add_variable(name),
                (Some(name), Some(terms)) => self.arena.add_call(name, terms),
                (None, terms) => {
                    let terms = terms.unwrap_or_default();
                    self.arena.add_binary(Op::Pow, terms[0], terms[1])
                }
            };
            self.ranks.insert(var, self.nodes.len() as Var);
            self.nodes.push(node);
        }
        Ok(())
    }

    /// A polynomial with ranks for variables.
    fn poly(&self, poly: &Poly<IBig>) -> Result<Poly<IBig>> {
        let ranks: Vec<(Var, Var)> =
            poly.degrees().iter().map(|d| (d.var(), self.ranks[&d.var()])).collect();
        self.normalizer.polys().rename(poly, &ranks)
    }

    fn form(&self, form: &Form) -> Result<Form> {
        self.normalizer
            .fractions
            .coprime(self.poly(&form.numerator)?, self.poly(&form.denominator)?)
    }

    /// `poly/scale`, once it is paid for as text.
    fn polynomial(&mut self, poly: Poly<IBig>, scale: &IBig) -> Result<Polynomial> {
        let budget = self.normalizer.budget();
        let (mut bytes, mut work) = (0u64, 0u64);
        for (powers, c) in poly.iter() {
            let names =
                powers.iter().map(|power| self.lengths[self.nodes[power.var() as usize].index()]);
            let digits = (bit_length(c) + bit_length(scale)) as u64 / 3;
            bytes = names.fold(bytes.saturating_add(digits), u64::saturating_add);
            let words = [c, scale].map(|n| Integers.words(n));
            work = work
                .saturating_add(digits_cost(words[0]))
                .saturating_add(times([words[0], words[1], 4]));
        }
        budget.print(bytes)?;
        budget.spend(work)?;
        let generators = poly
            .degrees()
            .iter()
            .map(|degree| self.generator(degree.var()))
            .collect::<Result<_>>()?;
        Ok(Polynomial::new(generators, poly, scale.clone()))
    }

    fn generator(&mut self, rank: Var) -> Result<Arc<Generator>> {
        if let Some(generator) = self.made.get(&rank) {
            return Ok(Arc::clone(generator));
        }
        let node = self.nodes[rank as usize];
        self.normalizer.budget().spend(self.lengths[node.index()].saturating_mul(COPY_COST))?;
        // The text comes from the shared arena, which knows if a function's name needs quotes.
        let generator =
            Arc::new(Generator::new(Expr::copy_of(&self.arena, node), self.arena.text(node)));
        self.made.insert(rank, Arc::clone(&generator));
        Ok(generator)
    }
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
