//! The dependence among the atoms of an expression, removed in terms of its own functions.

use rustc_hash::FxHashSet;

use super::generators::{Generator, Head};
use super::span::{Span, vector};
use super::state::Tower;
use super::value::{Q, Value};
use super::write::number;
use crate::algebra::poly::Var;
use crate::error::Result;
use crate::expr::{Arena, Expr, NodeId, Op, Stored};
use crate::functions::Function;
use crate::normal::polys::IMAGINARY;

/// An atom is compared with this many earlier ones, and no more products of atoms with each other.
const MOST_ATOMS: usize = 64;
const MOST_PRODUCTS: usize = 256;

/// What writing one value may cost.
const VALUE_SHARE: u64 = 20_000_000;

impl Tower<'_> {
    /// Whether each atom varies and brings a transcendental generator of its own.
    pub fn has_independent_atoms(&mut self, expr: &Expr) -> Result<bool> {
        let arena = expr.arena();
        let has_constants =
            arena.variables().any(|(name, _)| self.setting.is_irrational(arena.name(name)));
        if self.has_mirrors || self.has_assumptions() || has_constants {
            return Ok(false);
        }
        let mut seen = FxHashSet::default();
        for id in arena.ids().filter(|&id| arena.looks_like_atom(id)) {
            let value = self.lower(&Expr::copy_of(arena, id))?;
            let is_own = |var: &Var| {
                let is_free = match self.generators.get(*var) {
                    Generator::Log(log) => {
                        let mut inner = self.ring.generators(&log.radicand).into_iter();
                        inner.all(|var| var == IMAGINARY || self.ring.degree(var).is_none())
                    }
                    Generator::Exponential(_) => self.ring.degree(*var).is_none(),
                    generator => matches!(generator, Generator::Call(Head::Named(_), _)),
                };
                is_free && !self.generators.is_constant(*var) && !seen.contains(var)
            };
            if !self.ring.generators(&value).iter().any(is_own) {
                return Ok(false);
            }
            seen.extend(self.reached(&value));
        }
        // Factors with the imaginary unit may multiply to one without it.
        let logs =
            self.pass.bases.keys().filter(|base| self.ring.generators(base).contains(&IMAGINARY));
        Ok(logs.count() == 0 || self.pass.bases.len() <= 2)
    }

    /// The expression with each atom that has a plain value replaced by that, and each that is a
    /// plain multiple of an earlier one or of its inverse written so. The same goes for arguments
    /// and for the whole. It is defined wherever the input is.
    pub fn with_plain_atoms(&mut self, expr: &Expr) -> Result<Expr> {
        self.is_thorough = true;
        self.begin()?;
        let mut values = self.lower_all(expr, None)?;
        if self.pass.has_learned || self.find_regular_binomials()? {
            self.begin()?;
            values = self.lower_all(expr, None)?;
        }
        let source = expr.arena();
        let (mut is_whole, mut transcends) = (vec![false; source.len()], Vec::new());
        is_whole[expr.root().index()] = true;
        for id in source.ids() {
            let (children, is_atom) = (source.children(id), source.looks_like_atom(id));
            children.iter().for_each(|child| is_whole[child.index()] |= is_atom);
            let is_constant = matches!(source.node(id), Stored::Variable(name) if self.setting.is_irrational(source.name(name)));
            is_whole[id.index()] |= is_constant;
            transcends.push(
                is_atom || is_constant || children.iter().any(|child| transcends[child.index()]),
            );
        }
        let (mut arena, mut copies, mut atoms) =
            (Arena::default(), Vec::<NodeId>::new(), Vec::new());
        for id in source.ids() {
            let mut copy = arena.add_like(source, id, |child| copies[child.index()]);
            let (value, is_atom) = (&values[id.index()], source.looks_like_atom(id));
            if let Some(value) =
                value.as_ref().filter(|_| is_atom || is_whole[id.index()] && transcends[id.index()])
            {
                let others = if is_atom { &atoms[..] } else { &[] };
                let is_gamma = self.is_gamma_call(source, id);
                match self
                    .attempt(VALUE_SHARE, |this| {
                        this.plain_multiple((value, is_gamma), others, &mut arena)
                    })?
                    .flatten()
                {
                    Some(plain) => copy = plain,
                    None => atoms.extend(
                        (is_atom && atoms.len() < MOST_ATOMS)
                            .then(|| (copy, value.clone(), is_gamma)),
                    ),
                }
            }
            copies.push(copy);
        }
        Ok(Expr::copy_of(&arena, copies[expr.root().index()]))
    }

    fn plain_multiple(
        &mut self,
        (value, is_gamma): (&Value, bool),
        atoms: &[(NodeId, Value, bool)],
        arena: &mut Arena,
    ) -> Result<Option<NodeId>> {
        if let Some(plain) = self.plain(value)? {
            return Ok(Some(arena.append(plain.arena())));
        }
        let own = self.strange_generators(value);
        for (atom, other, is_also_gamma) in
            atoms.iter().filter(|atom| self.strange_generators(&atom.1) == own).collect::<Vec<_>>()
        {
            for (op, e) in [(Op::Mul, -1), (Op::Div, 1)] {
                let ratio = self.ring.product([(value, 1), (other, e)])?;
                // The ring inverts a root by its radicand, and the atoms may both be zero.
                let [above, below] = ratio.above_and_below();
                // Two values of gamma are never zero, and so neither is their ratio.
                let are_gammas = is_gamma && *is_also_gamma && !self.pass.has_hidden_poles;
                let is_safe = (are_gammas || self.is_nonzero(&below)?)
                    && (e < 0 || self.is_nonzero(&above)?);
                if let Some(ratio) = self.plain(&ratio)?.filter(|_| is_safe) {
                    let ratio = arena.append(ratio.arena());
                    return Ok(Some(arena.add_binary(op, ratio, *atom)));
                }
            }
        }
        Ok(None)
    }

    fn is_gamma_call(&self, arena: &Arena, id: NodeId) -> bool {
        let function = self.setting.function_at(arena, id);
        matches!(function, Some(Function::Gamma | Function::Factorial))
    }

    /// The generators of a value that have no plain spelling.
    fn strange_generators(&self, value: &Value) -> Vec<Var> {
        Vec::from_iter(self.ring.generators(value).into_iter().filter(|&var| !self.is_plain(var)))
    }

    /// A value in variables, π and roots of rational numbers, if it is that and has no new pole.
    fn plain(&mut self, value: &Value) -> Result<Option<Expr>> {
        let is_e = *value == self.exp(&Value::one())?;
        let value = if self.strange_generators(value).is_empty() || value.factors.len() < 2 {
            value.clone()
        } else {
            self.ring.lowest_terms(value)?
        };
        if !is_e && !self.strange_generators(&value).is_empty() {
            return Ok(None);
        }
        let has_limits = self.pass.has_limits();
        if has_limits && !self.is_nonzero(&value.above_and_below()[1])? {
            return Ok(None);
        }
        self.written(&value)
    }

    /// For each of some products of atoms, the combination of the `known` terms and of earlier
    /// products that it is over Q, if it is one.
    pub fn combinations(&mut self, known: &[Expr], products: &[Expr]) -> Result<Vec<Option<Expr>>> {
        if products.len() > MOST_PRODUCTS {
            return Ok(vec![None; products.len()]);
        }
        self.is_thorough = true;
        let (terms, mut values) = (Vec::from_iter(known.iter().chain(products)), Vec::new());
        let all = Expr::call("", terms.iter().copied());
        for _ in 0..2 {
            self.begin()?;
            let nodes = self.lower_all(&all, None)?;
            values = Vec::from_iter(
                all.arena().children(all.root()).iter().flat_map(|id| nodes[id.index()].clone()),
            );
            if !self
                .find_relations(&nodes[all.root().index()].clone().unwrap_or_else(Value::one))?
            {
                break;
            }
        }
        let mut common = Value::one();
        for value in &values {
            let [_, lacking] = self.ring.mul(value, &common)?.above_and_below();
            common = self.ring.mul(&common, &lacking)?;
        }
        let (mut span, mut found) = (Span::default(), Vec::new());
        for value in &values {
            let whole = self.ring.mul(value, &common)?;
            let whole = vector(&self.ring.expand(&whole.unscaled())?, &whole.scale);
            let term = |(k, c): (usize, Q)| number(&c) * terms[k];
            found
                .push(span.offer(whole, self.budget())?.map(|sum| sum.into_iter().map(term).sum()));
        }
        Ok(found.split_off(known.len()))
    }
}
