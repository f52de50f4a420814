//! From an expression to its value in the present case. A function that is no primitive of the
//! tower is lowered by its definition in the table.

use num_traits::Signed;

use super::exponentials::is_computable;
use super::generators::{Generator, Head};
use super::interval::Signs;
use super::ring::Ring;
use super::state::{Part, Tower};
use super::value::{Q, Value};
use crate::algebra::poly::Var;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Arena, Expr, NodeId, Op, Operand, Stored};
use crate::functions::Function;
use crate::normal::setting::Constant;
use crate::syntax::formula;

impl Tower<'_> {
    /// # Errors
    /// `Undefined` if the expression has a value nowhere in this case.
    pub(super) fn lower(&mut self, expr: &Expr) -> Result<Value> {
        self.lower_with(expr, None)
    }

    /// With `arguments`, the expression is a definition, and they are its `z` and `w`.
    fn lower_with(&mut self, expr: &Expr, arguments: Option<&[Value]>) -> Result<Value> {
        Ok(self.lower_all(expr, arguments)?.pop().flatten().unwrap_or_else(Value::zero))
    }

    /// The value of each node, but those inside a longer sum or product.
    pub(super) fn lower_all(
        &mut self,
        expr: &Expr,
        arguments: Option<&[Value]>,
    ) -> Result<Vec<Option<Value>>> {
        let (arena, root) = (&**expr.arena(), expr.root());
        let uses = arena.uses(root);
        let is_shared = |operand: Operand| uses[operand.id.index()] > 1;
        let (mut plan, mut is_wanted) = (Vec::new(), vec![false; arena.len()]);
        is_wanted[root.index()] = true;
        for id in arena.ids().rev() {
            if is_wanted[id.index()] {
                let (operands, is_negated) = match arena.join(id) {
                    Some(Op::Add) => (arena.summands(id, is_shared), false),
                    Some(_) => arena.factors(id, |factor| factor.inverted || is_shared(factor)),
                    None => (
                        arena
                            .children(id)
                            .iter()
                            .map(|&id| Operand { id, inverted: false })
                            .collect(),
                        false,
                    ),
                };
                operands.iter().for_each(|operand| is_wanted[operand.id.index()] = true);
                plan.push((id, operands, is_negated));
            }
        }
        let mut values = vec![None; arena.len()];
        for (id, operands, is_negated) in plan.into_iter().rev() {
            let operands = Vec::from_iter(
                operands
                    .iter()
                    .filter_map(|operand| Some((*operand, values[operand.id.index()].as_ref()?))),
            );
            let value = match (arena.node(id), arguments) {
                (Stored::Variable(name), Some(arguments)) => match arena.name(name) {
                    "I" => Ring::i(),
                    "pi" => Self::pi(),
                    name => arguments[usize::from(name == "w")].clone(),
                },
                _ => self.lower_node(arena, id, &operands, arguments.is_some())?,
            };
            let value = self.without_zeros(value)?;
            values[id.index()] = Some(if is_negated { value.negated() } else { value });
        }
        Ok(values)
    }

    fn lower_node(
        &mut self,
        arena: &Arena,
        id: NodeId,
        operands: &[(Operand, &Value)],
        is_definition: bool,
    ) -> Result<Value> {
        let zero_divisor = |id| {
            let divisor = arena.excerpt(id);
            Error::undefined(format!(
                "division by zero: the divisor `{divisor}` is identically zero"
            ))
        };
        match arena.node(id) {
            Stored::Number(index) => {
                let number = &arena.number(index).0;
                Ok(Q::new_raw(number.numerator.clone(), number.denominator.clone()).into())
            }
            Stored::Variable(name) => self.name(arena.name(name)),
            Stored::Neg(_) | Stored::Binary(Op::Add | Op::Sub, _) => {
                let signed = |(operand, value): &(Operand, &Value)| {
                    if operand.inverted { value.negated() } else { (*value).clone() }
                };
                let sum = self.ring.sum(operands.iter().map(signed).collect())?;
                self.cleaned(sum)
            }
            Stored::Binary(Op::Mul | Op::Div, _) => {
                for (divisor, value) in operands.iter().filter(|operand| operand.0.inverted) {
                    if value.is_zero() {
                        return Err(zero_divisor(divisor.id));
                    }
                    self.note_divisor(value);
                }
                self.ring.product(
                    operands
                        .iter()
                        .map(|(operand, value)| (*value, 1 - 2 * i64::from(operand.inverted))),
                )
            }
            Stored::Binary(Op::Pow, [base, _]) => {
                self.any_power(operands[0].1, operands[1].1)?.ok_or_else(|| zero_divisor(base))
            }
            Stored::Call(name, _) => {
                let (name, arguments) = (
                    arena.name(name),
                    Vec::from_iter(operands.iter().map(|operand| operand.1.clone())),
                );
                let function = match is_definition {
                    true => Function::named(name, arguments.len()),
                    false => self.setting.function(name, arguments.len()),
                };
                let Some(function) = function else {
                    return self.call(Head::Named(name.into()), &arguments);
                };
                match self.apply(function, &arguments) {
                    Ok(Some(value)) => Ok(value),
                    Err(error) if error.kind() != ErrorKind::Undefined => Err(error),
                    _ => Err(Error::undefined(format!(
                        "`{}` is undefined: `{name}` has no value there",
                        arena.excerpt(id)
                    ))),
                }
            }
        }
    }

    fn name(&mut self, name: &str) -> Result<Value> {
        match self.setting.constant(name) {
            Some(Constant::Pi) => Ok(Self::pi()),
            Some(Constant::I) => Ok(Ring::i()),
            Some(Constant::E) => self.exp(&Value::one()),
            None => {
                let var = self.variable(name)?;
                Ok(self.pass.bindings.get(&var).cloned().unwrap_or_else(|| Value::generator(var)))
            }
        }
    }

    pub(super) fn variable(&mut self, name: &str) -> Result<Var> {
        self.free(Generator::Variable(name.into()))
    }

    /// Zero, if a factor of the value is zero in this case.
    fn without_zeros(&mut self, value: Value) -> Result<Value> {
        if self.pass.zeros.is_empty() || self.pass.has_limits() {
            return Ok(value);
        }
        let mut is_zero = false;
        for (base, e) in if value.is_zero() { Vec::new() } else { self.split(&value.unscaled())? } {
            is_zero |= e.is_positive() && self.pass.zeros.contains(&base);
        }
        Ok(if is_zero { Value::zero() } else { value })
    }

    /// `None` for zero to a negative power.
    fn any_power(&mut self, base: &Value, exponent: &Value) -> Result<Option<Value>> {
        let exponent = &if exponent.factors.len() > 1 {
            self.ring.lowest_terms(exponent)?
        } else {
            exponent.clone()
        };
        if exponent.is_zero() {
            return Ok(Some(Value::one()));
        }
        if self.setting.meanings.is_formal && exponent.as_integer().is_none() {
            return self
                .call(Head::Known(Function::Pow), &[base.clone(), exponent.clone()])
                .map(Some);
        }
        let may_be_pinned = exponent.as_rational().is_none() && !self.pass.inequalities.is_empty();
        let is_pinned = may_be_pinned && self.plain_sector(base)? == [Signs::ZERO; 2];
        let base = &if is_pinned { Value::zero() } else { base.clone() };
        if base.is_zero() {
            return match self.signs(exponent, Part::Re)? {
                Signs::POSITIVE => Ok(Some(Value::zero())),
                Signs::NEGATIVE => Ok(None),
                _ => self
                    .call(Head::Known(Function::Pow), &[base.clone(), exponent.clone()])
                    .map(Some),
            };
        }
        if exponent.as_rational().is_some_and(Signed::is_negative) {
            self.note_divisor(base);
        }
        match exponent.as_integer().filter(|n| is_computable(base, n)) {
            Some(n) => self.ring.pow(base, n).map(Some),
            None => self.power(base, exponent).map(Some),
        }
    }

    /// `None` at a pole.
    fn apply(&mut self, function: Function, arguments: &[Value]) -> Result<Option<Value>> {
        let z = &arguments[0];
        match function {
            Function::Exp => self.exp(z).map(Some),
            Function::Log if z.is_zero() => Ok(None),
            Function::Log => {
                self.note_divisor(z);
                self.log(z).map(Some)
            }
            Function::Conj => self.conjugate(z).map(Some),
            Function::Abs => self.abs(z).map(Some),
            Function::Sign => self.sign(z).map(Some),
            Function::Floor => self.floor(z).map(Some),
            Function::Min | Function::Max => {
                let sign = if function == Function::Max { 1 } else { -1 };
                arguments[1..]
                    .iter()
                    .try_fold(z.clone(), |a, b| self.extreme(&a, b, sign))
                    .map(Some)
            }
            Function::Gamma => self.written_gamma(z),
            Function::Binomial => self.binomial(z, &arguments[1]),
            Function::Erf => self.odd_call(function, z).map(Some),
            _ => match function.definition() {
                Some(definition) => self.lower_with(formula(definition), Some(arguments)).map(Some),
                None => self.call(Head::Known(function), arguments).map(Some),
            },
        }
    }
}
