//! Matches a pattern against a form.
//!
//! `?a + 1` could match any form at all, and a rule with it would never end. So a pattern matches
//! only what a form shows: a sum its terms, a product its factors, and a fixed part must leave less
//! behind than there was. Every binding that is returned makes the pattern equal to the form.

use std::sync::Arc;

use dashu_int::ops::{Abs, Gcd};

use super::pieces::{Piece, Pieces, flat};
use crate::algebra::poly::{Poly, Var};
use crate::algebra::ring::{Field, IBig, IntegralDomain, Ring, exact_root};
use crate::budget::digits_cost;
use crate::error::{Result, defined};
use crate::expr::{NodeId, Op, Stored};
use crate::graph::forms::Forms;
use crate::graph::tuning::{MOST_PARTS, TRY_COST};
use crate::normal::{Form, pieces};
use crate::sorting::Arrange;

/// A form for each variable of a rule that is bound so far.
pub type Binding = Vec<Option<Arc<Form>>>;

pub struct Matcher<'a> {
    pub pattern: &'a Pieces,
    pub forms: &'a mut Forms,
}

impl Matcher<'_> {
    /// The ways to extend `binding` so that the node `id` of the left side is `form`.
    pub(super) fn matches(
        &mut self,
        id: NodeId,
        form: &Arc<Form>,
        binding: &Binding,
    ) -> Result<Vec<Binding>> {
        self.forms.normalizer.budget().spend(TRY_COST)?;
        let (rule, side) = (&self.pattern.rule, self.pattern.side());
        if self.is_bound(id, binding) {
            let is_equal = self.value(id, binding)?.is_some_and(|value| value == *form);
            return Ok(Vec::from_iter(is_equal.then(|| binding.clone())));
        }
        if let Some(hole) = rule.hole(side, id) {
            let mut binding = binding.clone();
            binding[hole] = Some(Arc::clone(form));
            return Ok(vec![binding]);
        }
        match side.node(id) {
            node if side.looks_like_atom(id) => {
                let atom = as_generator(form).map(|var| self.atom_matches(id, var, binding));
                match (atom.transpose()?.unwrap_or_default(), node) {
                    (found, Stored::Binary(_, parts)) if found.is_empty() => {
                        self.power_matches(parts, form, binding)
                    }
                    (found, _) => Ok(found),
                }
            }
            Stored::Binary(Op::Pow, [base, n]) => {
                match self.root(form, side.signed_integer(n).unwrap_or(0))? {
                    Some(root) => self.matches(base, &Arc::new(root), binding),
                    None => Ok(Vec::new()),
                }
            }
            Stored::Binary(Op::Add | Op::Sub, _) => {
                self.chain_matches(Op::Add, flat(side, id, Op::Add).0, form, binding)
            }
            _ => {
                let (factors, negated) = flat(side, id, Op::Mul);
                let negative = Arc::new(self.forms.normalizer.fractions().neg((**form).clone()));
                if negated && weight(&negative) >= weight(form) {
                    return Ok(Vec::new());
                }
                let form = if negated { &negative } else { form };
                self.chain_matches(Op::Mul, factors, form, binding)
            }
        }
    }

    /// As [`Self::matches`], for an atom of the pattern and a generator.
    pub(super) fn atom_matches(
        &mut self,
        id: NodeId,
        var: Var,
        binding: &Binding,
    ) -> Result<Vec<Binding>> {
        let (function, patterns) = (self.pattern.function(id), self.pattern.side().children(id));
        let parts = self.forms.normalizer.parts_of(var);
        if parts.is_none_or(|(own, arguments)| own != function || arguments.len() != patterns.len())
        {
            return Ok(Vec::new());
        }
        // The simplest arguments go first: they bind variables that the others then only check.
        let mut pairs: Vec<_> = patterns.iter().zip(self.forms.arguments(var)).collect();
        pairs.arrange_by_key(|(id, _)| !self.pattern.side().children(**id).is_empty());
        let mut bindings = vec![binding.clone()];
        for (&pattern, argument) in pairs {
            let extend = |binding| self.matches(pattern, &argument, binding);
            bindings = bindings.iter().map(extend).collect::<Result<Vec<_>>>()?.concat();
        }
        Ok(bindings)
    }

    /// Matches `base^exponent` with a whole power, such as `x^3` or `1/(x + 1)`. A form is its own
    /// first power only for a base that is bound already.
    fn power_matches(
        &mut self,
        [base, exponent]: [NodeId; 2],
        form: &Arc<Form>,
        binding: &Binding,
    ) -> Result<Vec<Binding>> {
        // In positive characteristic an exponent is no form.
        let is_number = form.numerator.is_constant() && form.denominator.is_constant();
        if is_number || self.forms.normalizer.polys().modular().is_some() {
            return Ok(Vec::new());
        }
        let mut exponents = Vec::new();
        for poly in [&form.numerator, &form.denominator] {
            exponents
                .extend(pieces::cheap_factors(&self.forms.normalizer, poly)?.1.iter().map(|f| f.1));
        }
        let n = exponents.into_iter().reduce(Gcd::gcd).map_or(0, |n| n as i64);
        let n = if form.numerator.is_constant() { -n } else { n };
        let (is_bound, mut found) = (self.is_bound(base, binding), Vec::new());
        for n in [(n != 1).then_some(n), is_bound.then_some(1)].into_iter().flatten() {
            let Some(root) = self.root(form, n)?.map(Arc::new) else { continue };
            let n = Arc::new(self.forms.normalizer.fractions().integer(n.into()));
            for binding in self.matches(exponent, &n, binding)? {
                found.extend(self.matches(base, &root, &binding)?);
            }
        }
        Ok(found)
    }

    pub(super) fn is_bound(&self, id: NodeId, binding: &Binding) -> bool {
        self.pattern.holes(id).iter().all(|&hole| binding[hole].is_some())
    }

    /// The form of a node whose variables are all bound; `None` if it divides by zero.
    fn value(&mut self, id: NodeId, binding: &Binding) -> Result<Option<Arc<Form>>> {
        let (rule, side) = (&self.pattern.rule, self.pattern.side());
        let mut terms = vec![id; binding.len()];
        for hole in self.pattern.holes(id).to_vec() {
            if let Some(form) = &binding[hole] {
                terms[hole] = self.forms.term(form)?;
            }
        }
        let term =
            rule.instantiate((side, id), |hole| terms[hole], self.forms.normalizer.arena_mut());
        defined(self.forms.normalizer.form(term))
    }

    /// Matches the operands of a sum or a product. The last takes all that the others leave.
    fn chain_matches(
        &mut self,
        op: Op,
        mut operands: Vec<Piece>,
        form: &Arc<Form>,
        binding: &Binding,
    ) -> Result<Vec<Binding>> {
        let (rule, side) = (&self.pattern.rule, self.pattern.side());
        // The next is one that is fixed, or else one with a shape, or else one with a sign.
        let is_open = |Piece { id, power }| {
            (!self.is_bound(id, binding), rule.hole(side, id).is_some(), power)
        };
        let next = (0..operands.len()).min_by_key(|&at| is_open(operands[at]));
        let Some(Piece { id, power }) = next.map(|at| operands.remove(at)) else {
            return Ok(Vec::new());
        };
        let is_fixed = self.is_bound(id, binding);
        // `?a - ?b` and `?a/?b` match only what shows a minus sign or a denominator.
        let shows = |part: &Form| match op {
            _ if power > 0 || is_fixed => true,
            Op::Add => weight(part).2,
            _ => part.numerator.as_constant().is_some_and(IBig::is_one),
        };
        if operands.is_empty() {
            return match self.signed(op, form, power)?.filter(|_| shows(form)) {
                Some(form) => self.matches(id, &form, binding),
                None => Ok(Vec::new()),
            };
        }
        let parts = match is_fixed.then(|| self.value(id, binding)).transpose()? {
            Some(Some(value)) => Vec::from_iter(self.signed(op, &value, power)?),
            Some(None) => Vec::new(),
            None => self.parts(op, form)?,
        };
        let mut found = Vec::new();
        for part in parts.into_iter().filter(|part| shows(part)) {
            let fractions = self.forms.normalizer.fractions();
            let rest = match op {
                Op::Add => Some(fractions.sub(form, &part)?),
                _ => defined(fractions.quotient(form, &part))?,
            };
            let is_neutral =
                *part == if op == Op::Add { fractions.zero() } else { fractions.one() };
            let is_less = |rest: &Form| !is_fixed || is_neutral || weight(rest) < weight(form);
            let (Some(rest), Some(part)) = (rest.filter(is_less), self.signed(op, &part, power)?)
            else {
                continue;
            };
            let rest = Arc::new(rest);
            for binding in self.matches(id, &part, binding)? {
                found.extend(self.chain_matches(op, operands.clone(), &rest, &binding)?);
            }
        }
        Ok(found)
    }

    /// The form, or for a negative `power` its negative or inverse.
    fn signed(&self, op: Op, form: &Arc<Form>, power: i64) -> Result<Option<Arc<Form>>> {
        let fractions = self.forms.normalizer.fractions();
        Ok(match op {
            _ if power > 0 => Some(Arc::clone(form)),
            Op::Add => Some(Arc::new(fractions.neg((**form).clone()))),
            _ => defined(fractions.inverse(form))?.map(Arc::new),
        })
    }

    /// What one operand of a sum or a product may take, and leave something for the others.
    fn parts(&self, op: Op, form: &Form) -> Result<Vec<Arc<Form>>> {
        let fractions = self.forms.normalizer.fractions();
        let mut parts = match (op, form.numerator.coefficients()) {
            (_, []) => Vec::new(),
            // `3*x` is `x + 2*x`.
            (Op::Add, [c]) if !form.numerator.is_constant() && c.abs() > IBig::ONE => {
                let half = form.numerator.clone().map_coefficients(|c| c / 2);
                vec![fractions.reduce(half, form.denominator.clone())?]
            }
            (Op::Add, _) => pieces::summands(&self.forms.normalizer, form)?,
            _ => {
                let mut factors = Vec::new();
                for (poly, is_above) in [(&form.numerator, true), (&form.denominator, false)] {
                    let (constant, powers) = pieces::cheap_factors(&self.forms.normalizer, poly)?;
                    let constant =
                        (constant != self.forms.normalizer.polys().one()).then_some(constant);
                    let mut polys = Vec::from_iter(constant);
                    for (base, k) in powers {
                        polys.extend(
                            (k > 1)
                                .then(|| self.forms.normalizer.polys().pow(&base, k))
                                .transpose()?,
                        );
                        polys.push(base);
                    }
                    for factor in polys.into_iter().map(|poly| fractions.whole(poly)) {
                        factors.push(if is_above { factor } else { fractions.inverse(&factor)? });
                    }
                }
                factors
            }
        };
        parts.retain(|part| part != form);
        Ok(parts.into_iter().take(MOST_PARTS).map(Arc::new).collect())
    }

    /// A form whose `n`th power is `form`, if its factors show one.
    fn root(&self, form: &Form, n: i64) -> Result<Option<Form>> {
        let (polys, fractions) = (self.forms.normalizer.polys(), self.forms.normalizer.fractions());
        let Some(degree) = usize::try_from(n.unsigned_abs()).ok().filter(|&degree| degree > 0)
        else {
            return Ok(None);
        };
        if form.numerator.is_empty() {
            return Ok(None);
        }
        let mut roots = Vec::new();
        for poly in [&form.numerator, &form.denominator] {
            let (constant, factors) = pieces::cheap_factors(&self.forms.normalizer, poly)?;
            let Some(c) = constant.as_constant() else { return Ok(None) };
            self.forms.normalizer.budget().spend(digits_cost(polys.words(&constant)))?;
            let Some(magnitude) = exact_root(c, degree) else { return Ok(None) };
            let mut root = polys.integer(c.signum() * magnitude);
            for (factor, k) in factors {
                root = polys.mul(&root, &polys.pow(&factor, k / degree as u64)?)?;
            }
            if polys.pow(&root, degree as u64)? != *poly {
                return Ok(None);
            }
            roots.push(fractions.whole(root));
        }
        defined(fractions.quotient(&roots[usize::from(n < 0)], &roots[usize::from(n > 0)]))
    }
}

fn as_generator(form: &Form) -> Option<Var> {
    let is_whole = form.denominator.as_constant().is_some_and(IBig::is_one);
    match form.numerator.iter().next()? {
        ([power], c) if is_whole && form.numerator.len() == 1 && c.is_one() => {
            (power.exponent() == 1).then(|| power.var())
        }
        _ => None,
    }
}

/// How much there is of a form: its degrees, then its coefficients, then a leading minus sign.
fn weight(form: &Form) -> (u128, IBig, bool) {
    let terms = || [&form.numerator, &form.denominator].into_iter().flat_map(|poly| poly.iter());
    let degrees = terms().flat_map(|term| term.0).map(|power| u128::from(power.exponent()));
    let is_negative = Poly::leading_coefficient(&form.numerator).is_some_and(|c| *c < IBig::ZERO);
    (degrees.sum(), terms().map(|term| term.1.abs()).sum(), is_negative)
}
