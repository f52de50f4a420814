//! What the rest of the normalizer asks of a tower, beside proofs: signs, and points.

use super::generators::Generator;
use super::interval::{Interval, Signs};
use super::ring::Ring;
use super::state::{Case, Part, Tower};
use super::value::{Q, Value};
use super::write::complex;
use crate::error::{Result, defined};
use crate::expr::Expr;
use crate::normal::assumption::Assumption;

/// What is proved of a term wherever it is defined.
#[derive(Clone, Copy, Debug)]
pub struct Properties {
    pub re: Signs,
    pub im: Signs,
    pub is_nonzero: bool,
    pub is_integer: bool,
}

impl Properties {
    pub const NONE: Self =
        Self { re: Signs::ANY, im: Signs::ANY, is_nonzero: false, is_integer: false };

    /// Whether it is real, with one of these signs.
    pub fn is(self, signs: Signs) -> bool {
        self.im == Signs::ZERO && self.re.within(signs)
    }
}

/// A value for each variable.
pub type Point = Vec<(String, Expr)>;

impl Tower<'_> {
    pub fn properties(&mut self, term: &Expr) -> Result<Properties> {
        (self.is_thorough, self.has_mirrors, self.case) = (true, true, Case::default());
        self.begin()?;
        let value = self.lower(term)?;
        let (mut re, im) = (self.signs(&value, Part::Re)?, self.signs(&value, Part::Im)?);
        let is_nonzero = !(re & im).meets(Signs::ZERO) || self.is_nonzero(&value)?;
        if is_nonzero && im == Signs::ZERO {
            re = re & Signs::NONZERO;
        }
        Ok(Properties { re, im, is_nonzero, is_integer: self.is_integer_value(&value)? })
    }

    /// Whether a term vanishes nowhere. It asks less than [`Self::properties`] does.
    pub fn never_vanishes(&mut self, term: &Expr) -> Result<bool> {
        self.begin()?;
        let value = self.lower(term)?;
        self.is_nonzero(&value)
    }

    /// A point that is likely to lie in a case. `choose` picks the real and the imaginary part of the
    /// variable at a place from their ranges, and is told whether it is an integer.
    pub fn draw(
        &mut self,
        case: &Case,
        names: &[&str],
        mut choose: impl FnMut(usize, [Interval; 2], bool) -> Option<[Q; 2]>,
    ) -> Result<Option<Point>> {
        if !self.has_assumptions() && case.facts.is_empty() && case.equations.is_empty() {
            let value = |(index, name): (usize, &&str)| {
                let parts = choose(index, Default::default(), false)?;
                Some((name.to_string(), complex(parts, self.setting)))
            };
            return Ok(names.iter().enumerate().map(value).collect());
        }
        let own = std::mem::replace(
            &mut self.case,
            Case { findings: Default::default(), ..case.clone() },
        );
        let point = defined(self.draw_here(names, &mut choose));
        self.case = own;
        Ok(point?.flatten())
    }

    fn draw_here(
        &mut self,
        names: &[&str],
        choose: &mut impl FnMut(usize, [Interval; 2], bool) -> Option<[Q; 2]>,
    ) -> Result<Option<Point>> {
        self.case.bindings.clear();
        self.begin()?;
        for (index, name) in names.iter().enumerate() {
            let var = self.variable(name)?;
            if self.pass.bindings.contains_key(&var) {
                continue;
            }
            let value = Value::generator(var);
            let im = self.form(&value, &Part::Im.angle())?;
            let ranges = [self.generator_range(var)?, self.range(&im)?];
            let Some([re, im]) = choose(index, ranges, self.is_integer(var)) else {
                return Ok(None);
            };
            let value = self.ring.add(&re.into(), &Ring::i().times(&im))?;
            self.case.bindings.insert(var, value.clone());
            if self.is_entangled() {
                self.begin()?;
            } else {
                self.pass.bindings.insert(var, value);
            }
        }
        let mut point = Point::new();
        for &name in names {
            let value = self.lower(&Expr::var(name))?;
            let Some(value) = self.written(&value)?.filter(|_| self.is_constant(&value)) else {
                return Ok(None);
            };
            point.push((name.into(), value));
        }
        Ok(Some(point))
    }

    /// Whether the value of one variable may bear on that of another.
    fn is_entangled(&self) -> bool {
        let names = |assumption: &Assumption| self.setting.variables(&assumption.sides()).len();
        !self.setting.relations.is_empty()
            || self.case.facts.len() + self.case.equations.len() > 0
            || self.assumptions.iter().any(|assumption| names(assumption) > 1)
    }

    /// Whether the assumptions are proved to hold at a point, and the term if there is one to be
    /// defined and not zero there. It is evaluated exactly, so cuts and jumps do not blur it.
    pub fn confirms(&self, point: &Point, term: Option<&Expr>) -> Result<bool> {
        let mut tower = Self::empty(self.setting, self.budget())?;
        (tower.has_mirrors, tower.assumptions) = (self.has_mirrors, self.assumptions.clone());
        Ok(defined(tower.confirms_here(point, term))?.unwrap_or(false))
    }

    fn confirms_here(&mut self, point: &Point, term: Option<&Expr>) -> Result<bool> {
        for (name, value) in point {
            let (var, value) = (self.variable(name)?, self.lower(value)?);
            self.pass.bindings.insert(var, value);
        }
        let value = term.map_or(Ok(Value::one()), |term| self.lower(term))?;
        if !self.satisfies_assumptions()? || !self.is_nonzero_constant(&value)? {
            return Ok(false);
        }
        // Whatever cancelled must have had a value too.
        let calls = self.generators.iter().filter(|entry| matches!(entry.1, Generator::Call(..)));
        let calls = Vec::from_iter(calls.map(|entry| Value::generator(entry.0)));
        for value in
            calls.iter().chain(&self.case.nonzero.clone()).chain(&self.pass.divisors.clone())
        {
            if !self.is_nonzero_constant(value)? {
                return Ok(false);
            }
        }
        Ok(self.case.facts.is_empty() && !self.pass.has_vanishing_powers)
    }
}
