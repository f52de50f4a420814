//! The start of a pass: the assumptions and the present case become facts and bindings.

use num_traits::{One, Signed};

use super::generators::{Generator, Origin};
use super::interval::Signs;
use super::ranges::contradiction;
use super::ring::Relation;
use super::state::{Fact, Part, Pass, Tower};
use super::value::Value;
use crate::algebra::poly::Var;
use crate::budget::Budget;
use crate::error::Result;
use crate::expr::{Expr, Stored};
use crate::normal::assumption::Assumption;
use crate::normal::setting::{Setting, Values};
use crate::sorting::Arrange;

impl<'a> Tower<'a> {
    /// A tower for the `inputs`, their subterms, and whatever else has no other names.
    pub fn new(inputs: &[&Expr], setting: &'a Setting, budget: &Budget) -> Result<Self> {
        let mut tower = Self::empty(setting, budget)?;
        let mut assumptions = setting.assumptions.clone();
        let sides = setting.assumptions.iter().flat_map(Assumption::sides);
        let all = Vec::from_iter(inputs.iter().copied().chain(sides).chain(&setting.relations));
        for name in setting.variables(&all) {
            assumptions.extend(match setting.meanings.variables {
                Values::Complex => None,
                Values::Real => Some(Assumption::Real(Expr::var(name))),
                Values::Positive => Some(Assumption::Less(0.into(), Expr::var(name))),
            });
        }
        for arena in all.iter().map(|expr| expr.arena()) {
            for id in arena.ids() {
                if let Stored::Call(name, _) = arena.node(id)
                    && let Some(function) =
                        setting.function(arena.name(name), arena.children(id).len())
                {
                    tower.has_mirrors |= !function.is_analytic();
                }
            }
        }
        for assumption in &assumptions {
            if let Assumption::Integer(n) = assumption
                && let (1, [name]) = (n.arena().len(), &setting.variables(&[n])[..])
            {
                let var = tower.variable(name)?;
                tower.integers.insert(var);
            }
        }
        // What is known of variables helps to read what is assumed of functions.
        assumptions.arrange_by_costly_key(|assumption| {
            assumption
                .sides()
                .iter()
                .map(|side| side.arena().atom_heads().len() * 1000 + side.variables().len())
                .sum::<usize>()
        });
        // Functions of real variables are seen to be real by their conjugates.
        tower.has_mirrors |= !assumptions.is_empty();
        tower.assumptions = assumptions;
        Ok(tower)
    }

    pub fn has_assumptions(&self) -> bool {
        !self.assumptions.is_empty() || !self.setting.relations.is_empty()
    }

    /// # Errors
    /// `Undefined` if the case is found to be empty.
    pub(super) fn begin(&mut self) -> Result<()> {
        self.pass = Pass::default();
        if self.must_refactor() {
            (self.factorizations, self.has_refactored) = (Default::default(), true);
        }
        for (var, value) in self.case.bindings.clone() {
            self.bind(var, &value)?;
        }
        for value in self.case.equations.clone() {
            let value = self.resolved(&value)?;
            self.set_zero(&value)?;
        }
        for relation in &self.setting.relations {
            let value = self.lower(relation)?;
            self.set_zero(&value)?;
        }
        for assumption in self.assumptions.clone() {
            self.assume(&assumption)?;
        }
        for fact in self.case.facts.clone() {
            let value = self.resolved(&fact.value)?;
            self.impose(&Fact { value, ..fact })?;
        }
        for fact in self.case.findings.clone() {
            self.confine(&fact)?;
        }
        for var in Vec::from_iter(self.integers.iter().copied()) {
            if self.generator_range(var)?.is_empty() {
                return Err(contradiction());
            }
        }
        Ok(())
    }

    /// The facts that an assumption states, but for being an integer or not zero.
    fn facts_of(&mut self, assumption: &Assumption) -> Result<(Value, Vec<Fact>)> {
        let sides = assumption.sides().into_iter().map(|side| self.lower(side));
        let sides: Vec<Value> = sides.collect::<Result<_>>()?;
        let gap = self.ring.sum(
            sides
                .iter()
                .rev()
                .zip([false, true])
                .map(|(side, is_left)| if is_left { side.negated() } else { side.clone() })
                .collect(),
        )?;
        let gap = self.cleaned(gap)?;
        let mut facts = Vec::new();
        if !matches!(assumption, Assumption::NotEqual(..)) {
            facts.extend(sides.into_iter().map(|value| Fact {
                value,
                part: Part::Im,
                signs: Signs::ZERO,
            }));
        }
        let signs = match assumption {
            Assumption::Less(..) => Some(Signs::POSITIVE),
            Assumption::LessOrEqual(..) => Some(Signs::AT_LEAST_ZERO),
            _ => None,
        };
        facts.extend(signs.map(|signs| Fact { value: gap.clone(), part: Part::Re, signs }));
        Ok((gap, facts))
    }

    fn assume(&mut self, assumption: &Assumption) -> Result<()> {
        let (gap, facts) = self.facts_of(assumption)?;
        facts.iter().try_for_each(|fact| self.impose(fact))?;
        match assumption {
            Assumption::Less(..) | Assumption::NotEqual(..) if gap.is_zero() => {
                Err(contradiction())
            }
            Assumption::Less(..) | Assumption::NotEqual(..) => {
                self.note_divisor(&gap);
                Ok(())
            }
            Assumption::Integer(_) if !self.is_integer_value(&gap)? => {
                if self.is_constant(&gap) {
                    let near = self.near_integer(&gap, Part::Re)?;
                    let rest =
                        self.ring.sub(&gap, &Value::integer(near.clone().unwrap_or_default()))?;
                    let is_not = near.is_some()
                        && self.ball_signs(&rest, Part::Re, false)?.within(Signs::NONZERO);
                    return if is_not { Err(contradiction()) } else { Ok(()) };
                }
                let integer = self.free(Generator::Integer(Origin::Value, gap.clone()))?;
                let zero = self.ring.sub(&gap, &Value::generator(integer))?;
                self.set_zero(&zero)
            }
            _ => Ok(()),
        }
    }

    /// Whether a value is a polynomial over Z in integers.
    pub(super) fn is_integer_value(&mut self, value: &Value) -> Result<bool> {
        let is_whole = |term: &Value| {
            term.scale.is_integer()
                && term.monomial.iter().all(|&(var, e)| self.is_integer(var) && e.is_positive())
        };
        Ok(value.is_laurent() && self.ring.terms(value)?.iter().all(is_whole))
    }

    /// Whether the assumptions are proved to hold, once each variable is bound to a constant.
    pub(super) fn satisfies_assumptions(&mut self) -> Result<bool> {
        for relation in &self.setting.relations {
            if !self.lower(relation)?.is_zero() {
                return Ok(false);
            }
        }
        for assumption in self.assumptions.clone() {
            let (gap, facts) = self.facts_of(&assumption)?;
            let mut holds = match assumption {
                Assumption::Integer(_) => gap.as_integer().is_some(),
                Assumption::NotEqual(..) => self.is_nonzero_constant(&gap)?,
                _ => true,
            };
            for Fact { value, part, signs } in facts {
                holds =
                    holds && self.is_constant(&value) && self.signs(&value, part)?.within(signs);
            }
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn is_nonzero_constant(&mut self, value: &Value) -> Result<bool> {
        if value.is_zero() || !self.is_constant(value) {
            return Ok(false);
        }
        for is_late in [false, true] {
            for part in [Part::Re, Part::Im] {
                if self.ball_signs(value, part, is_late)?.within(Signs::NONZERO) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// From now on a value is zero. It is solved for a variable if it can be.
    fn set_zero(&mut self, value: &Value) -> Result<()> {
        if value.is_zero() {
            return Ok(());
        }
        let has_limits = self.pass.has_limits();
        let mut bases = Vec::new();
        for (base, e) in self.split(&value.unscaled())? {
            if (e.is_positive() || has_limits) && !self.is_nonzero_base(&base)? {
                bases.push(base);
            }
        }
        match &bases[..] {
            [] => return Err(contradiction()),
            [base] => match self.solved(base)? {
                Some((var, solution)) => return self.bind(var, &solution),
                None => {
                    self.pass.zeros.insert(base.clone());
                    if let Some(inner) = self.unwrapped(base)? {
                        self.budget().clone().nested(|| self.set_zero(&inner))?;
                    }
                }
            },
            _ => {}
        }
        for part in [Part::Im, Part::Re] {
            self.impose(&Fact { value: value.clone(), part, signs: Signs::ZERO })?;
        }
        self.pass.unsolved.push(bases);
        Ok(())
    }

    /// What is zero too, where a base says that a root or a logarithm is a constant.
    fn unwrapped(&mut self, base: &Value) -> Result<Option<Value>> {
        let (constant, others): (Vec<_>, Vec<_>) =
            self.ring.terms(base)?.into_iter().partition(|term| self.is_constant(term));
        let [term] = &others[..] else { return Ok(None) };
        let [(var, e)] = term.monomial[..] else { return Ok(None) };
        let value = self.ring.sum(constant)?.times(&-term.scale.recip());
        let (radicand, power) =
            match (self.ring.relation(var).clone(), self.generators.as_log(var).cloned()) {
                (Relation::Root(radicand), _) if *e.numer() == 1 => {
                    (radicand, self.ring.pow(&value, &(*e.denom()).into())?)
                }
                (_, Some(log)) if e.is_one() && log.offset.is_zero() => {
                    (log.radicand, self.exp(&value)?)
                }
                _ => return Ok(None),
            };
        let difference = self.ring.sub(&radicand, &power)?;
        self.cleaned(difference).map(Some)
    }

    /// A variable in which a base is linear with a constant coefficient, and its value at the zero.
    fn solved(&mut self, base: &Value) -> Result<Option<(Var, Value)>> {
        for var in self.unknowns(base) {
            if let [c, b] = &self.coefficients(base, var)?[..]
                && self.is_nonzero(b)?
            {
                return Ok(Some((var, self.ring.div(c, b)?.negated())));
            }
        }
        Ok(None)
    }

    /// The variables of a polynomial that none of its other generators holds, the integers last.
    pub(super) fn unknowns(&self, base: &Value) -> Vec<Var> {
        let vars = self.ring.generators(base);
        let inner = self.generators.reached(
            vars.iter()
                .flat_map(|&var| match self.generators.get(var) {
                    Generator::Integer(Origin::Value, _) => &[],
                    _ => self.generators.parts(var),
                })
                .copied(),
        );
        let is_unknown = |var: &Var| {
            matches!(self.generators.get(*var), Generator::Variable(_)) && !inner.contains(var)
        };
        let mut unknowns = Vec::from_iter(vars.into_iter().rev().filter(is_unknown));
        unknowns.arrange_by_key(|&var| self.is_integer(var));
        unknowns
    }

    /// The coefficients of a polynomial in a variable, from the constant one; none past degree 2.
    pub(super) fn coefficients(&mut self, base: &Value, var: Var) -> Result<Vec<Value>> {
        let poly = self.ring.expand(base)?;
        let degrees = Some(poly.degree(var))
            .filter(|&degree| degree <= 2)
            .into_iter()
            .flat_map(|degree| 0..=degree);
        degrees.map(|k| self.ring.value_of(&poly.coefficient_of(var, k))).collect()
    }

    fn bind(&mut self, var: Var, value: &Value) -> Result<()> {
        let value = self.resolved(value)?;
        let earlier = std::mem::take(&mut self.pass.bindings);
        self.pass.bindings.insert(var, value);
        let earlier = earlier.iter().map(|(&other, known)| Ok((other, self.resolved(known)?)));
        let earlier: Vec<_> = earlier.collect::<Result<_>>()?;
        self.pass.bindings.extend(earlier);
        Ok(())
    }

    /// A value with the bindings in the place of their variables, but not inside other generators.
    fn resolved(&mut self, value: &Value) -> Result<Value> {
        if !self.ring.generators(value).iter().any(|var| self.pass.bindings.contains_key(var)) {
            return Ok(value.clone());
        }
        let mut powers = vec![(Value::from(value.scale.clone()), 1)];
        for &(var, e) in &value.monomial {
            let bound = self.pass.bindings.get(&var).map(|bound| (bound.clone(), e.to_integer()));
            powers.push(bound.unwrap_or_else(|| (Value::monomial([(var, e)]), i64::one())));
        }
        for &(factor, e) in &value.factors {
            let terms = self.ring.terms(&Value::factor(factor))?;
            let terms = terms.iter().map(|term| self.resolved(term)).collect::<Result<_>>()?;
            let sum = self.ring.sum(terms)?;
            powers.push((self.cleaned(sum)?, e));
        }
        if powers.iter().any(|(base, e)| base.is_zero() && *e < 0) {
            return Ok(value.clone());
        }
        self.ring.product(powers.iter().map(|(base, e)| (base, *e)))
    }
}
