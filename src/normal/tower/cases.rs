//! Proofs that a term is zero: pass after pass while there is more to learn, and then by cases.

use num_traits::One;

use super::generators::{Generator, Head};
use super::interval::Signs;
use super::ring::split_algebraic;
use super::state::{Case, Fact, Part, Tower};
use super::value::{Factor, Value, q};
use crate::algebra::poly::monomial;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::Expr;

/// No case is lowered more often, and no proof tells more choices apart in a row.
const MOST_PLAIN_PASSES: usize = 3;
const MOST_PASSES: usize = 6;
const MOST_CHOICES: usize = 12;

pub enum Finding {
    /// The term is zero wherever it is defined.
    Zero,
    /// It is defined nowhere.
    Nowhere(Error),
    /// It was not shown to be zero in this case.
    Open(Box<Case>),
}

impl Tower<'_> {
    /// Whether passes with no cases show a term to be zero.
    ///
    /// # Errors
    /// `Undefined` if it has a value nowhere, or the assumptions contradict each other.
    pub fn is_plainly_zero(&mut self, term: &Expr) -> Result<bool> {
        for _ in 0..MOST_PLAIN_PASSES {
            if self.residual(term)?.is_zero() {
                return Ok(true);
            }
            if !self.learn_cheaply()? {
                break;
            }
        }
        Ok(false)
    }

    /// Whether another pass would know more, with no search for relations.
    fn learn_cheaply(&mut self) -> Result<bool> {
        Ok(self.find_pairs()? | self.find_regular_binomials()?
            || self.pass.has_learned
            || self.must_refactor())
    }

    fn residual(&mut self, term: &Expr) -> Result<Value> {
        self.begin()?;
        let value = self.lower(term)?;
        // Roots that depend on each other make zero divisors, so a product may be zero too.
        let mut roots = Value::one();
        roots.factors.extend(
            value
                .factors
                .iter()
                .filter(|power| self.ring.has_roots(self.ring.poly(power.0)))
                .map(|power| (power.0, 1)),
        );
        let is_zero = roots.factors.len() > 1 && {
            let product = self.ring.lowest_terms(&roots)?;
            self.cleaned(product)?.is_zero()
        };
        Ok(if is_zero { Value::zero() } else { value })
    }

    /// Does all that the tower can to show that a term is zero.
    pub fn prove_zero(&mut self, term: &Expr) -> Result<Finding> {
        self.is_thorough = true;
        self.by_cases(term, MOST_CHOICES)
    }

    fn by_cases(&mut self, term: &Expr, choices: usize) -> Result<Finding> {
        let cases = match self.open_cases(term) {
            Ok(None) => return Ok(Finding::Zero),
            Ok(Some(cases)) if !cases.is_empty() && choices > 0 => cases,
            Ok(Some(_)) => return Ok(Finding::Open(Box::new(self.case.clone()))),
            Err(error) if error.kind() == ErrorKind::Undefined => {
                return Ok(Finding::Nowhere(error));
            }
            Err(error) => return Err(error),
        };
        let (own, mut all) = (self.case.clone(), None);
        for case in cases {
            self.case = case;
            let finding = self.by_cases(term, choices - 1);
            self.case = own.clone();
            match finding? {
                open @ Finding::Open(_) => return Ok(open),
                Finding::Zero => all = Some(Finding::Zero),
                nowhere => all = all.or(Some(nowhere)),
            }
        }
        Ok(all.unwrap_or(Finding::Zero))
    }

    /// `None` if the term is zero in the present case; else cases that cover it, if any may help.
    fn open_cases(&mut self, term: &Expr) -> Result<Option<Vec<Case>>> {
        for _ in 0..MOST_PASSES {
            let findings = self.case.findings.len();
            let residual = self.residual(term)?;
            if residual.is_zero() || self.is_zero_by_signs(&residual)? {
                return Ok(None);
            }
            let has_learned = self.learn_cheaply()?
                || self.change_variable(&residual)?
                || self.find_relations(&residual)?;
            if !has_learned {
                let cases = self.split_case(&residual)?;
                if !cases.is_empty() || findings == self.case.findings.len() {
                    return Ok(Some(cases));
                }
            }
        }
        Ok(Some(Vec::new()))
    }

    /// Whether a factor of the residual is zero by its range: it is confined to 0, or it is an integer
    /// between -1 and 1.
    fn is_zero_by_signs(&mut self, residual: &Value) -> Result<bool> {
        if self.pass.inequalities.is_empty() || self.pass.has_limits() {
            return Ok(false);
        }
        let sums =
            residual.factors.iter().filter(|power| power.1 > 0).map(|power| Value::factor(power.0));
        let vars = residual
            .monomial
            .iter()
            .filter(|power| *power.1.numer() > 0)
            .map(|power| Value::generator(power.0));
        for factor in Vec::from_iter(sums.chain(vars)) {
            if factor.as_generator().is_some_and(|var| self.generators.is_exponential(var)) {
                continue;
            }
            if self.is_integer_value(&factor)? {
                let form = self.form(&self.ring.mul(&factor, &Self::pi())?, &Part::Re.angle())?;
                if self
                    .range(&form)?
                    .multiples(&One::one())
                    .is_some_and(|ends| ends.iter().all(|k| k.is_zero()))
                {
                    return Ok(true);
                }
            }
            if self.plain_sector(&factor)? == [Signs::ZERO; 2] {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The values whose signs would decide the choices that a residual holds.
    fn doubts(&mut self, residual: &Value) -> Result<Vec<(Value, bool)>> {
        let mut doubts = Vec::new();
        for var in self.reached(residual) {
            if let Generator::Negative(value, exponent) = self.generators.get(var).clone() {
                let inverse = self.exp(&exponent.negated())?;
                doubts.push((self.ring.mul(&value, &inverse)?.unscaled(), false));
            }
            let is_sign = matches!(self.generators.get(var), Generator::Call(..));
            let values = self
                .pass
                .doubts
                .get(&var)
                .into_iter()
                .flatten()
                .filter(|value| !self.is_constant(value));
            doubts.extend(values.map(|value| (value.unscaled(), is_sign)));
        }
        Ok(doubts)
    }

    /// Gives a product of variables a name of its own, where it is shifted under one logarithm and
    /// stands bare under another, as in `acoth(a*x)`. Its argument is then one unknown.
    fn change_variable(&mut self, residual: &Value) -> Result<bool> {
        if self.has_assumptions() || !self.case.facts.is_empty() {
            return Ok(false);
        }
        let doubts = self.doubts(residual)?;
        for (base, _) in
            doubts.iter().filter(|doubt| doubt.0.monomial.is_empty() && doubt.0.is_laurent())
        {
            let [product, shift] = &self.ring.terms(base)?[..] else { continue };
            let product = Value::monomial(
                product.monomial.iter().copied().filter(|x| !self.generators.is_constant(x.0)),
            );
            let var = self
                .unknowns(&product)
                .into_iter()
                .find(|&var| product.monomial.contains(&(var, One::one())));
            let Some(var) = var.filter(|_| product.monomial.len() > 1 && self.is_constant(shift))
            else {
                continue;
            };
            let rest = self.ring.div(&product, &Value::generator(var))?;
            if doubts.iter().any(|doubt| doubt.0 == Value::generator(var))
                && self.is_nonzero(&rest)?
            {
                let name = self.call(Head::Named("".into()), &[product])?;
                self.case.bindings.insert(var, self.ring.div(&name, &rest)?);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn split_case(&mut self, residual: &Value) -> Result<Vec<Case>> {
        let mut best = None;
        for (index, (value, is_sign)) in self.doubts(residual)?.into_iter().enumerate() {
            if value
                .as_generator()
                .is_some_and(|var| self.generators.is_exponential(var) && !is_sign)
            {
                let exponent = self.base_log(&value)?;
                // A root is in doubt by way of its radicand.
                let logs = self
                    .ring
                    .generators(&exponent)
                    .into_iter()
                    .filter_map(|var| self.generators.as_log(var));
                let radicands = Vec::from_iter(logs.map(|log| log.radicand.unscaled()));
                for radicand in radicands {
                    self.weigh(radicand, false, index, &mut best)?;
                }
                continue;
            }
            // Cases on its only variable also say how a polynomial lies to the others in it.
            let mut variables = self.reached(&value);
            variables.retain(|&var| matches!(self.generators.get(var), Generator::Variable(_)));
            if let ([var], 2..) = (&variables[..], self.complexity(&value)) {
                self.weigh(Value::generator(*var), false, index, &mut best)?;
            }
            self.weigh(value, is_sign, index, &mut best)?;
        }
        match best {
            Some((_, cases)) => Ok(cases),
            None => self.split_equation(),
        }
    }

    /// Cases on a simpler value say more of the others. A linear polynomial has 1.
    fn complexity(&self, value: &Value) -> usize {
        let degree = |&(factor, _): &(Factor, i64)| {
            let monomials = self.ring.poly(factor).monomials();
            monomials.map(|powers| monomial::degree(split_algebraic(powers).0)).max().unwrap_or(0)
        };
        let vars = self
            .ring
            .generators(value)
            .into_iter()
            .filter(|&var| !self.generators.is_constant(var));
        let depth = vars.map(|var| self.generators.depth(var)).max().unwrap_or(0) as usize;
        let is_product = value.factors.len() + value.monomial.len() > 1;
        value.factors.iter().map(degree).sum::<u64>().clamp(1, 9) as usize
            + 10 * depth
            + 1000 * usize::from(is_product)
    }

    /// Keeps the cases for the signs of a value, if they are more promising than the `best`.
    fn weigh(
        &mut self,
        value: Value,
        is_sign: bool,
        index: usize,
        best: &mut Option<([usize; 4], Vec<Case>)>,
    ) -> Result<()> {
        if self.is_constant(&value) {
            return Ok(());
        }
        let [re, im] = self.plain_sector(&value)?;
        let depth = self.complexity(&value);
        let with = |part, signs| {
            let mut case = self.case.clone();
            case.facts.insert(Fact { value: value.clone(), part, signs });
            case
        };
        let is_open = |signs: Signs| signs.each().count() > 1;
        let (rank, cases) =
            if is_sign && (re & im).meets(Signs::ZERO) && !self.case.nonzero.contains(&value) {
                let [mut nonzero, mut zero] = [(); 2].map(|()| self.case.clone());
                nonzero.nonzero.insert(value.clone());
                zero.equations.insert(value.clone());
                ([0, depth, 0, index], vec![nonzero, zero])
            } else if is_open(im) {
                ([1, depth, 0, index], im.each().map(|signs| with(Part::Im, signs)).collect())
            } else if Signs::NONZERO.within(re) {
                let halves =
                    [Signs::AT_LEAST_ZERO, Signs::NEGATIVE].map(|signs| with(Part::Re, signs));
                ([1, depth, if im == Signs::ZERO { 1 } else { 2 }, index], halves.into())
            } else if is_open(re) {
                let mut cases = Vec::from_iter(re.each().map(|signs| with(Part::Re, signs)));
                cases
                    .last_mut()
                    .filter(|_| im == Signs::ZERO)
                    .map(|zero| zero.equations.insert(value.clone()));
                ([2, depth, 0, index], cases)
            } else {
                return Ok(());
            };
        let is_new = cases.iter().all(|case| case.size() > self.case.size());
        if is_new && best.as_ref().is_none_or(|best| rank < best.0) {
            *best = Some((rank, cases));
        }
        Ok(())
    }

    /// The cases of an equation that is a product, or a quadratic.
    fn split_equation(&mut self) -> Result<Vec<Case>> {
        for mut factors in self.pass.unsolved.clone() {
            if let [base] = &factors.clone()[..] {
                factors.clear();
                for var in self.unknowns(base) {
                    if let ([c, b, a], true) =
                        (&self.coefficients(base, var)?[..], factors.is_empty())
                        && self.is_nonzero(a)?
                    {
                        let [square, product] =
                            [self.ring.mul(b, b)?, self.ring.mul(a, c)?.times(&q(4, 1))];
                        let discriminant = self.ring.sub(&square, &product)?;
                        let root = if discriminant.is_zero() {
                            discriminant
                        } else {
                            self.power(&discriminant, &q(1, 2).into())?
                        };
                        let linear = self.ring.mul(a, &Value::generator(var))?.times(&q(2, 1));
                        for root in [root.negated(), root] {
                            factors.push(self.ring.sum(vec![linear.clone(), b.clone(), root])?);
                        }
                    }
                }
            }
            if !factors.is_empty()
                && factors.iter().all(|factor| !self.case.equations.contains(factor))
            {
                let case = |factor| {
                    let mut case = self.case.clone();
                    case.equations.insert(factor);
                    case
                };
                return Ok(factors.into_iter().map(case).collect());
            }
        }
        Ok(Vec::new())
    }
}
