//! Whether a term is nonzero throughout a region.

use super::Region;
use crate::algebra::ring::Ring;
use crate::error::{Result, defined};
use crate::expr::{Expr, NodeId, Op, Stored};
use crate::functions::Function;
use crate::normal::tower::Tower;
use crate::normal::{Constant, Judge, as_number, facts};

/// So many variables of a divisor are tried for its zero, and what a look at the input there may cost.
const MOST_SOLVED: usize = 3;
const SOLVING_SHARE: u64 = 20_000_000;

impl Region {
    pub(super) fn is_nonzero(&mut self, term: NodeId) -> Result<bool> {
        let arena = self.normalizer.arena();
        let factors = arena.factors(term, |_| false).0;
        let factors = factors.into_iter().filter(|factor| !factor.inverted);
        for factor in Vec::from_iter(factors) {
            let form = self.normalizer.form(factor.id)?;
            let id = factor.id;
            let is_nonzero = facts::is_nonzero(&self.normalizer, &form, &self.poles)?
                || self.by_functions(id)?
                || self.by_powers(id)?
                || self.by_gamma(id)?
                || self.by_solving(id)?;
            if !is_nonzero {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the tower sees that a term vanishes only with the divisors.
    fn by_functions(&self, term: NodeId) -> Result<bool> {
        let (arena, setting) = (self.normalizer.arena(), &self.normalizer.setting);
        // These equal their values in the tower only as limits.
        let is_limit = |expr: &Expr, id: NodeId| match expr.arena().node(id) {
            Stored::Binary(Op::Pow, [_, exponent]) => {
                !setting.variables(&[&Expr::copy_of(expr.arena(), exponent)]).is_empty()
            }
            _ => setting.function_at(expr.arena(), id).is_some_and(Function::is_gamma),
        };
        let term = Expr::copy_of(arena, term);
        let mut divisors = Vec::from_iter(self.divisors.iter().map(|&id| Expr::copy_of(arena, id)));
        divisors.retain(|divisor| !divisor.arena().ids().any(|id| is_limit(divisor, id)));
        let all = Vec::from_iter(divisors.iter().chain([&term]));
        Tower::new(&all, setting, self.normalizer.budget())?.vanishes_only_with(&term, &divisors)
    }

    /// Whether the input's powers of a term cannot all have values at its zeros, as `x^(n - 1)/x^n`.
    fn by_powers(&mut self, term: NodeId) -> Result<bool> {
        let known = self.exponents_at_zeros(term)?;
        for (at, a) in known.iter().enumerate() {
            for b in &known[..at] {
                let sum = self.normalizer.fractions().add(a, b)?;
                if as_number(&sum).is_some_and(|n| n.is_negative()) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Whether a binomial, a sine or a cosine is the inverse of a product of gammas that have values.
    fn by_gamma(&mut self, term: NodeId) -> Result<bool> {
        let (arena, setting) = (self.normalizer.arena(), &self.normalizer.setting);
        let operand = |at: usize| Expr::copy_of(arena, arena.children(term)[at]);
        let turns = || operand(0) / setting.spelling(Constant::Pi);
        let half = || Expr::from(1) / 2;
        let arguments = match setting.function_at(arena, term) {
            Some(Function::Binomial) => {
                vec![operand(0) + 1, operand(1) + 1, operand(0) - operand(1) + 1]
            }
            Some(Function::Sin) => vec![turns(), 1 - turns()],
            Some(Function::Cos) => vec![half() + turns(), half() - turns()],
            _ => return Ok(false),
        };
        for z in arguments {
            let z = self.normalizer.arena_mut().append(z.arena());
            if !self.follows_a_gamma(z, 0)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a term is linear in a variable, and the input has no value where that makes it zero.
    fn by_solving(&mut self, term: NodeId) -> Result<bool> {
        let [term, input] = [term, self.root].map(|id| Expr::copy_of(self.normalizer.arena(), id));
        let (setting, budget) = (self.normalizer.setting.clone(), self.normalizer.budget().clone());
        let variables = setting.variables(&[&term]);
        for name in variables.iter().filter(|name| is_linear(&term, name)).take(MOST_SOLVED) {
            let at = |expr: &Expr, value: Expr| expr.substitute(&[(name, value)]);
            let (start, end) = (at(&term, 0.into()), at(&term, 1.into()));
            let slope = end - &start;
            let id = self.normalizer.arena_mut().append(slope.arena());
            let form = self.normalizer.form(id)?;
            if facts::is_nonzero(&self.normalizer, &form, &self.poles)? {
                let there = at(&input, -start / slope);
                let check = || defined(Judge::new(&there, &setting, &budget)?.require_defined());
                return Ok(budget.attempt(SOLVING_SHARE, check)? == Some(None));
            }
        }
        Ok(false)
    }
}

/// Whether a term is written as a polynomial of degree 1 in a variable.
fn is_linear(term: &Expr, name: &str) -> bool {
    let (arena, mut degrees) = (term.arena(), Vec::<u8>::new());
    for id in arena.ids() {
        let most = arena.children(id).iter().map(|child| degrees[child.index()]).max().unwrap_or(0);
        degrees.push(match arena.node(id) {
            Stored::Variable(own) => u8::from(arena.name(own) == name),
            Stored::Neg(_) | Stored::Binary(Op::Add | Op::Sub, _) => most,
            Stored::Binary(Op::Mul, [a, b]) => {
                degrees[a.index()].saturating_add(degrees[b.index()])
            }
            Stored::Binary(Op::Div, [_, b]) if degrees[b.index()] == 0 => most,
            _ => most.saturating_mul(2),
        });
    }
    degrees[term.root().index()] == 1
}
