//! The value of each subterm of an expression. Atoms are defined a layer at a time, innermost first,
//! so that those of one layer can agree on their generators.

use rustc_hash::FxHashMap;

use super::arithmetic::Field;
use super::generators::{Angle, Base, Meaning, NATURAL};
use crate::algebra::poly::Var;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Arena, Chain, Expr, NodeId, Op, Stored};
use crate::functions::Function;
use crate::normal::radicals::{Relation, Ring, Value};
use crate::normal::{Constant, Setting, q};
use crate::simplify::functions::linear::rational;
use crate::simplify::functions::tuning::NODE_SHARE;
use crate::sorting::Arrange;

pub struct Model<'a> {
    pub setting: &'a Setting,
    /// That of the expression, and what is written later.
    pub arena: Arena,
    pub field: Field,
    pub meanings: FxHashMap<Var, Meaning>,
    pub bases: Vec<Base>,
    pub angles: Vec<Angle>,
    /// The argument and the generator of each call of gamma that has one.
    pub gammas: Vec<(Value, Value)>,
    /// What the expression divides by, or takes the logarithm of.
    pub divisors: Vec<Value>,
    /// By node. One inside a longer sum or product has none.
    pub values: Vec<Option<Value>>,
    /// The generators of calls, by the function and its arguments.
    calls: FxHashMap<(String, Vec<Value>), Value>,
}

impl<'a> Model<'a> {
    pub fn new(expr: &Expr, setting: &'a Setting, budget: &Budget) -> Result<Self> {
        let arena = &**expr.arena();
        let mut model = Self {
            setting,
            arena: arena.clone(),
            field: Field::new(budget),
            meanings: FxHashMap::default(),
            bases: vec![Base::natural()],
            angles: Vec::new(),
            gammas: Vec::new(),
            divisors: Vec::new(),
            values: vec![None; arena.len()],
            calls: FxHashMap::default(),
        };
        let (uses, mut depths) = (arena.uses(expr.root()), Vec::<usize>::new());
        for id in arena.ids() {
            let inner = arena.children(id).iter().map(|child| depths[child.index()]).max();
            depths.push(inner.unwrap_or(0) + usize::from(arena.looks_like_atom(id)));
        }
        let mut chains = arena.chains(expr.root(), |id| uses[id.index()] > 1);
        let stage = |chain: &Chain| (depths[chain.id.index()], !arena.looks_like_atom(chain.id));
        chains.arrange_by_key(stage);
        for layer in chains.chunk_by(|a, b| stage(a) == stage(b)) {
            if arena.looks_like_atom(layer[0].id) {
                let atoms = Vec::from_iter(layer.iter().map(|chain| chain.id));
                model.define_waves(&atoms)?;
                model.define_bases(&atoms)?;
            }
            for chain in layer {
                if model.values[chain.id.index()].is_none() {
                    let value = budget.attempt(NODE_SHARE, || model.lower(chain))?;
                    budget.spend(1)?;
                    let value = value.map_or_else(|| model.opaque(chain.id), Ok)?;
                    model.values[chain.id.index()] = Some(value);
                }
            }
        }
        Ok(model)
    }

    pub fn value(&self, id: NodeId) -> Result<Value> {
        let value = self.values.get(id.index()).cloned().flatten();
        value.ok_or_else(|| Error::limit("this subterm was not reduced"))
    }

    /// The value of a term that was written later, and holds no new angle.
    pub fn value_of_new(&mut self, term: NodeId) -> Result<Value> {
        self.values.resize(self.arena.len(), None);
        for chain in self.arena.chains(term, |id| self.values[id.index()].is_some()) {
            if self.values[chain.id.index()].is_none() {
                self.define_bases(&[chain.id])?;
                self.values[chain.id.index()] = Some(self.lower(&chain)?);
            }
        }
        self.value(term)
    }

    pub fn function(&self, id: NodeId) -> Option<Function> {
        self.setting.function_at(&self.arena, id)
    }

    pub fn generator(&mut self, relation: Relation, meaning: Meaning) -> Result<Var> {
        let var = self.field.ring.adjoin(relation, true)?;
        self.meanings.insert(var, meaning);
        Ok(var)
    }

    pub fn opaque(&mut self, id: NodeId) -> Result<Value> {
        self.generator(Relation::Free, Meaning::Term(id)).map(Value::generator)
    }

    /// `value^n`, which the expression takes.
    pub fn raised(&mut self, value: &Value, n: i64) -> Result<Value> {
        self.divisors.extend((n < 0).then(|| value.clone()));
        self.field.pow(value, n)
    }

    fn lower(&mut self, Chain { id, operands, negated }: &Chain) -> Result<Value> {
        let values: Vec<_> = operands.iter().map(|x| self.value(x.id)).collect::<Result<_>>()?;
        let pairs = operands.iter().zip(&values);
        match self.arena.node(*id) {
            Stored::Number(index) => Ok(rational(self.arena.number(index)).into()),
            Stored::Variable(name) => match self.setting.constant(self.arena.name(name)) {
                Some(Constant::I) => Ok(Ring::i()),
                Some(Constant::E) => self.power(NATURAL, &Value::one()),
                _ => self.opaque(*id),
            },
            Stored::Neg(_) | Stored::Binary(Op::Add | Op::Sub, _) => {
                let signed = pairs.map(|(x, v)| if x.inverted { v.negated() } else { v.clone() });
                self.field.sum(signed.collect())
            }
            Stored::Binary(Op::Mul | Op::Div, _) => {
                let factors = pairs.map(|(x, v)| self.raised(v, if x.inverted { -1 } else { 1 }));
                let factors = factors.collect::<Result<Vec<_>>>()?;
                let product = self.field.ring.product(factors.iter().map(|factor| (factor, 1)))?;
                Ok(if *negated { product.negated() } else { product })
            }
            _ if let Some((base, exponent)) = self.as_power(*id)? => {
                self.any_power(base, &exponent)
            }
            _ if let Some(argument) = self.as_gamma(*id) => self.gamma(*id, argument),
            Stored::Call(name, _) => {
                let function = self.function(*id);
                let name = function.map_or(self.arena.name(name), |known| known.name()).to_owned();
                let arguments: Vec<_> =
                    values.iter().map(|value| self.canonical(value)).collect::<Result<_>>()?;
                self.divisors.extend((function == Some(Function::Log)).then(|| values[0].clone()));
                if let Some(known) = self.calls.get(&(name.clone(), arguments.clone())) {
                    return Ok(known.clone());
                }
                let value = self.opaque(*id)?;
                self.calls.insert((name, arguments), value.clone());
                Ok(value)
            }
            Stored::Binary(Op::Pow, _) => self.opaque(*id),
        }
    }

    /// The form in which equal values are the same.
    pub fn canonical(&mut self, value: &Value) -> Result<Value> {
        let value = self.field.cancelled(value.clone())?;
        self.field.factored(&value)
    }

    /// The base, unless it is e, and the terms of the exponent, if a node is a power of any kind.
    pub fn as_power(&self, id: NodeId) -> Result<Option<(Option<NodeId>, Vec<Value>)>> {
        let operands = self.arena.children(id);
        let is_power = matches!(self.arena.node(id), Stored::Binary(Op::Pow, _));
        Ok(Some(match self.function(id).or(is_power.then_some(Function::Pow)) {
            Some(Function::Pow) => (Some(operands[0]), self.terms(operands[1])?),
            Some(Function::Exp) => (None, self.terms(operands[0])?),
            Some(Function::Sqrt) => (Some(operands[0]), vec![q(1, 2).into()]),
            Some(Function::Cbrt) => (Some(operands[0]), vec![q(1, 3).into()]),
            _ => return Ok(None),
        }))
    }

    /// Multiples of monomials, some over a denominator, whose sum is the value of a node. Fractions
    /// are not added up, so `1/n - 1` and `1/n` share a term.
    pub fn terms(&self, id: NodeId) -> Result<Vec<Value>> {
        let (ring, value) = (&self.field.ring, self.value(id)?);
        if value.is_laurent() {
            return ring.terms(&value);
        }
        let mut terms = Vec::new();
        for term in self.arena.summands(id, |term| self.value(term.id).is_ok()) {
            let value = self.value(term.id)?;
            terms.extend(ring.terms(&if term.inverted { value.negated() } else { value })?);
        }
        Ok(terms)
    }
}
