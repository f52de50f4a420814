//! The arithmetic of the tower: fractions in generators, some of which are roots.
//!
//! Values stay factored, so a product expands nothing and a sum needs no gcd. In a polynomial the
//! variable of a generator `g` stands for `g^(1/d)`, where `d` is the least denominator that serves
//! so far. A finer exponent rewrites the table of polynomials, and leaves every [`Value`] as it is.

use std::collections::BTreeMap;

use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use smallvec::SmallVec;

use super::value::{Exponent, Factor, Monomial, Q, Value, bounded, large_exponent};
use crate::FxIndexSet;
use crate::algebra::poly::{Poly, PolyRing, Power, Terms, Var, monomial};
use crate::algebra::ring::{IBig, Integers, Ring as _, Ufd, bit_length};
use crate::budget::{Budget, product_cost, times};
use crate::error::{Error, Result};
use crate::normal::polys::IMAGINARY;

/// Algebraic numbers are numbered from here, so that they come last in a monomial.
const FIRST_ALGEBRAIC: Var = 1 << 23;

/// The cost of the allocations around one operation, and of each of its operands.
const OPERATION_COST: usize = 300;

#[derive(Clone)]
pub enum Relation {
    Free,
    /// The generator to the exponent 1 is this polynomial in earlier ones.
    Root(Value),
    /// The generator is `exp(2πi)`, and its exponents have powers of this odd prime below them.
    Cyclotomic(u64),
}

struct Variable {
    denominator: i64,
    relation: Relation,
}

/// Each polynomial of the table is reduced by the relations, primitive and unit normal, and no
/// generator divides it.
pub struct Ring {
    pub polys: PolyRing<Integers>,
    variables: Vec<Variable>,
    table: FxIndexSet<Poly<IBig>>,
    /// Whether a denominator has grown. That can make a polynomial reducible.
    pub is_refined: bool,
}

/// The place of a generator in the order of creation.
pub fn slot(var: Var) -> usize {
    if var == IMAGINARY { 0 } else { (var % FIRST_ALGEBRAIC) as usize }
}

pub fn is_algebraic(var: Var) -> bool {
    var >= FIRST_ALGEBRAIC
}

/// A monomial as its algebraic numbers and, before them, the rest.
pub fn split_algebraic(powers: &[Power]) -> (&[Power], &[Power]) {
    powers.split_at(powers.partition_point(|power| !is_algebraic(power.var())))
}

impl Ring {
    /// The Gaussian rationals. The imaginary unit is `(-1)^(1/2)`.
    pub fn new(budget: &Budget) -> Self {
        Self {
            polys: PolyRing::new(Integers, budget.clone()),
            variables: vec![Variable {
                denominator: 2,
                relation: Relation::Root(Value::integer(-1)),
            }],
            table: FxIndexSet::default(),
            is_refined: false,
        }
    }

    pub fn i() -> Value {
        Value::monomial([(IMAGINARY, Exponent::new_raw(1, 2))])
    }

    pub fn budget(&self) -> &Budget {
        &self.polys.budget
    }

    pub fn adjoin(&mut self, relation: Relation, is_constant: bool) -> Result<Var> {
        let is_number = is_constant
            && match &relation {
                Relation::Free => false,
                Relation::Root(radicand) => self.is_algebraic(radicand),
                Relation::Cyclotomic(_) => true,
            };
        let index = self.variables.len() as Var;
        if index + 1 == FIRST_ALGEBRAIC {
            return Err(Error::limit("there are too many atoms to decide this"));
        }
        self.variables.push(Variable { denominator: 1, relation });
        Ok(if is_number { FIRST_ALGEBRAIC + index } else { index })
    }

    pub fn relation(&self, var: Var) -> &Relation {
        &self.variables[slot(var)].relation
    }

    pub fn denominator(&self, var: Var) -> i64 {
        self.variables[slot(var)].denominator
    }

    /// The degree of the relation of a variable.
    pub fn degree(&self, var: Var) -> Option<u64> {
        let d = self.denominator(var) as u64;
        match self.relation(var) {
            Relation::Free => None,
            Relation::Root(_) => Some(d),
            Relation::Cyclotomic(p) => Some(d - d / p),
        }
    }

    pub fn poly(&self, factor: Factor) -> &Poly<IBig> {
        &self.table[factor.0]
    }

    /// The generators that a value is written in, by age.
    pub fn generators(&self, value: &Value) -> SmallVec<[Var; 8]> {
        let inner = value.factors.iter().flat_map(|&(factor, _)| self.poly(factor).degrees());
        let mut vars: SmallVec<[Var; 8]> =
            value.monomial.iter().map(|power| power.0).chain(inner.map(Power::var)).collect();
        vars.sort_unstable_by_key(|&var| slot(var));
        vars.dedup();
        vars
    }

    pub fn is_algebraic(&self, value: &Value) -> bool {
        value.monomial.iter().all(|power| is_algebraic(power.0))
            && value.factors.iter().all(|&(factor, _)| self.is_algebraic_factor(factor))
    }

    pub fn is_algebraic_factor(&self, factor: Factor) -> bool {
        split_algebraic(self.poly(factor).monomial(0)).0.is_empty()
    }

    /// Whether a polynomial has a generator that obeys a relation.
    pub fn has_roots(&self, poly: &Poly<IBig>) -> bool {
        poly.degrees().iter().any(|degree| self.degree(degree.var()).is_some())
    }

    /// A generator to any exponent.
    pub fn power(&mut self, var: Var, exponent: Exponent) -> Result<Value> {
        let old = self.denominator(var);
        let new = *bounded(old.lcm(exponent.denom()).into())?.numer();
        if new != old {
            let scale = (new / old) as u64;
            for poly in &self.table {
                self.polys.pay_pass(poly)?;
                Power::checked(var, poly.degree(var).saturating_mul(scale).max(1))?;
            }
            let finer = |x: Power| match x.var() == var {
                true => Power::new(var, x.exponent() * scale),
                false => x,
            };
            let is_used = self.table.iter().any(|poly| poly.degree(var) > 0);
            if is_used {
                self.table = self.table.drain(..).map(|poly| poly.map_powers(finer)).collect();
                self.is_refined = true;
            }
            self.variables[slot(var)].denominator = new;
        }
        self.settled(Value::monomial([(var, exponent)]))
    }

    /// Sorts and merges the lists of a value, and takes whole powers of roots to their radicands.
    fn settled(&self, mut value: Value) -> Result<Value> {
        if value.is_zero() {
            return Ok(Value::zero());
        }
        loop {
            let size = value.monomial.len() + value.factors.len();
            self.budget().spend(times([OPERATION_COST, 1 + size / 4]))?;
            value.monomial = merged(value.monomial, |a, b| bounded(a + b))?;
            let is_whole = |&(var, e): &(Var, Exponent)| {
                self.degree(var).is_some() && !(0..*e.denom()).contains(e.numer())
            };
            let Some(index) = value.monomial.iter().position(is_whole) else { break };
            let (var, e) = value.monomial[index];
            let whole = e.floor();
            value.monomial[index].1 = e - whole;
            if let Relation::Root(radicand) = self.relation(var) {
                self.extend(&mut value, radicand, whole.to_integer())?;
            }
        }
        value.factors = merged(value.factors, |a, b| Ok(bounded((a + b).into())?.to_integer()))?;
        Ok(value)
    }

    /// Multiplies `value` by `other^n`, and leaves its lists unsettled.
    fn extend(&self, value: &mut Value, other: &Value, n: i64) -> Result<()> {
        if !other.scale.is_one() {
            let scale = if n == 1 { other.scale.clone() } else { self.scale_to(&other.scale, n)? };
            let [a, b] = [&value.scale, &scale].map(words);
            if a + b > 4 {
                self.budget().spend(product_cost(a, b))?;
                self.polys.pay_gcd(a, b)?;
            }
            value.scale = if value.scale.is_one() { scale } else { &value.scale * scale };
        }
        for &(var, e) in &other.monomial {
            value.monomial.push((var, bounded(e * n)?));
        }
        for &(factor, e) in &other.factors {
            value.factors.push((factor, bounded((e * n).into())?.to_integer()));
        }
        Ok(())
    }

    fn scale_to(&self, scale: &Q, n: i64) -> Result<Q> {
        let bits = bit_length(scale.numer()) + bit_length(scale.denom()) - 2;
        let words = (bits as u64).saturating_mul(2 * n.unsigned_abs()) / 64;
        self.budget().store(words)?;
        self.budget().spend(product_cost(words as usize, words as usize))?;
        let [top, bottom] =
            [scale.numer(), scale.denom()].map(|a| a.pow(n.unsigned_abs() as usize));
        Ok(match (n < 0, top.is_negative()) {
            (false, _) => Q::new_raw(top, bottom),
            (true, false) => Q::new_raw(bottom, top),
            (true, true) => Q::new_raw(-bottom, -top),
        })
    }

    /// The product of powers. Only what is proved or given to be nonzero may be inverted.
    pub fn product<'a>(&self, powers: impl IntoIterator<Item = (&'a Value, i64)>) -> Result<Value> {
        let mut product = Value::one();
        for (value, n) in powers.into_iter().filter(|&(_, n)| n != 0) {
            if value.is_zero() && n < 0 {
                return Err(Error::limit("a divisor of the tower vanishes"));
            }
            if value.is_zero() {
                return Ok(Value::zero());
            }
            self.extend(&mut product, value, *bounded(n.into())?.numer())?;
        }
        self.settled(product)
    }

    pub fn mul(&self, a: &Value, b: &Value) -> Result<Value> {
        self.product([(a, 1), (b, 1)])
    }

    pub fn div(&self, a: &Value, b: &Value) -> Result<Value> {
        self.product([(b, -1), (a, 1)])
    }

    pub fn pow(&self, a: &Value, n: &IBig) -> Result<Value> {
        self.product([(a, i64::try_from(n).map_err(|_| large_exponent())?)])
    }

    pub fn add(&mut self, a: &Value, b: &Value) -> Result<Value> {
        self.sum(vec![a.clone(), b.clone()])
    }

    pub fn sub(&mut self, a: &Value, b: &Value) -> Result<Value> {
        self.sum(vec![a.clone(), b.negated()])
    }

    /// Takes out what the terms share, denominators included, and expands the rest.
    pub fn sum(&mut self, mut terms: Vec<Value>) -> Result<Value> {
        terms.retain(|term| !term.is_zero());
        if terms.len() < 2 {
            return Ok(terms.pop().unwrap_or_else(Value::zero));
        }
        let mut denominator = IBig::ONE;
        for term in terms.iter().filter(|term| !term.scale.is_integer()) {
            self.polys.pay_gcd(Integers.words(&denominator), words(&term.scale))?;
            denominator = Integers.lcm(&denominator, term.scale.denom())?;
        }
        let shared = Value {
            scale: Q::new_raw(IBig::ONE, denominator),
            monomial: least(terms.iter().map(|term| &term.monomial[..])).collect(),
            factors: least(terms.iter().map(|term| &term.factors[..])).collect(),
        };
        let mut total = Terms::default();
        for mut term in terms {
            self.budget().spend(times([OPERATION_COST, 1 + shared.factors.len()]))?;
            self.extend(&mut term, &shared, -1)?;
            term.monomial = merged(term.monomial, |a, b| bounded(a + b))?;
            term.factors = merged(term.factors, |a, b| Ok(a + b))?;
            self.push_expanded(&term, &mut total)?;
        }
        let total = self.reduce(self.polys.collect(total)?)?;
        let total = self.value_of(&total)?;
        self.mul(&total, &shared)
    }

    fn push_expanded(&self, term: &Value, total: &mut Terms<IBig>) -> Result<()> {
        let power = |&(var, e): &(Var, Exponent)| {
            Power::checked(var, (e.numer() * (self.denominator(var) / e.denom())) as u64)
        };
        let powers = term.monomial.iter().map(power).collect::<Result<SmallVec<[_; 8]>>>()?;
        let mut product: Option<Poly<IBig>> = None;
        for &(factor, e) in &term.factors {
            let power = self.raise(self.poly(factor), e as u64)?;
            product = Some(match product {
                Some(product) => self.reduce(self.polys.mul(&product, &power)?)?,
                None => power,
            });
        }
        match product {
            None => total.push(powers, term.scale.to_integer()),
            Some(product) => {
                let product = self.polys.mul_term(&product, &powers, term.scale.numer())?;
                product
                    .iter()
                    .for_each(|(powers, c)| total.push(powers.iter().copied(), c.clone()));
            }
        }
        self.budget().hold((4 * total.len() + total.power_count()) as u64)
    }

    fn raise(&self, poly: &Poly<IBig>, n: u64) -> Result<Poly<IBig>> {
        if n == 1 {
            return Ok(poly.clone());
        }
        if n < 8 || !self.has_roots(poly) {
            return self.reduce(self.polys.pow(poly, n)?);
        }
        let half = self.raise(poly, n / 2)?;
        let square = self.reduce(self.polys.mul(&half, &half)?)?;
        if n % 2 == 1 { self.reduce(self.polys.mul(&square, poly)?) } else { Ok(square) }
    }

    /// The polynomial of a value with a whole scale and no negative exponent.
    pub fn expand(&self, value: &Value) -> Result<Poly<IBig>> {
        let mut terms = Terms::default();
        self.push_expanded(value, &mut terms)?;
        self.reduce(self.polys.collect(terms)?)
    }

    /// The remainder by the relations, latest generator first.
    pub fn reduce(&self, mut poly: Poly<IBig>) -> Result<Poly<IBig>> {
        loop {
            let excess = |x: &Power| self.degree(x.var()).is_some_and(|d| x.exponent() >= d);
            let latest = poly.monomials().flatten().filter(|x| excess(x)).map(|x| x.var());
            let Some(var) = latest.max_by_key(|&var| slot(var)) else { return Ok(poly) };
            let d = self.denominator(var) as u64;
            let (degree, replacement) = match self.relation(var) {
                Relation::Root(radicand) => (d, self.expand(radicand)?),
                Relation::Cyclotomic(p) if poly.degree(var) < d => {
                    self.budget().store(4 * p)?;
                    let mut terms = Terms::default();
                    let power = |j| Power::nonzero(var, j * (d / p));
                    (0..p - 1).rev().for_each(|j| terms.push(power(j), IBig::NEG_ONE));
                    (d - d / p, terms.into_poly())
                }
                _ => (d, self.polys.one()),
            };
            let mut groups = BTreeMap::<u64, Terms<IBig>>::new();
            for (powers, c) in poly.iter() {
                let e = monomial::exponent(powers, var);
                let lower = |x: &Power| match x.var() == var {
                    true => Power::nonzero(var, e % degree),
                    false => Some(*x),
                };
                groups
                    .entry(e / degree)
                    .or_default()
                    .push(powers.iter().filter_map(lower), c.clone());
            }
            let mut total = Poly::zero();
            for (k, group) in groups {
                let mut part = group.into_poly();
                if k > 0 {
                    part = self.polys.mul(&part, &self.raise(&replacement, k)?)?;
                }
                total = self.polys.add(&total, &part)?;
            }
            poly = total;
        }
    }

    pub fn monomial_of(&self, powers: &[Power]) -> Result<Monomial> {
        let exponent = |x: &Power| Exponent::new(x.exponent() as i64, self.denominator(x.var()));
        powers.iter().map(|x| Ok((x.var(), bounded(exponent(x))?))).collect()
    }

    /// The value of a reduced polynomial.
    pub fn value_of(&mut self, poly: &Poly<IBig>) -> Result<Value> {
        if poly.is_empty() {
            return Ok(Value::zero());
        }
        let (term, rest) = self.polys.split_term(poly)?;
        let mut value = Value::integer(term.coefficients()[0].clone());
        value.monomial = self.monomial_of(term.monomial(0))?;
        if rest.len() > 1 {
            let known = self.table.get_index_of(&*rest);
            let index = known.unwrap_or_else(|| self.table.insert_full(rest.into_owned()).0);
            value.factors.push((Factor(index), 1));
        }
        Ok(value)
    }

    /// The terms of a Laurent polynomial, or else those of the numerator over the denominator.
    pub fn terms(&self, value: &Value) -> Result<Vec<Value>> {
        let (mut above, mut rest) = (Value::one(), value.clone());
        above.factors.extend(value.factors.iter().copied().filter(|&(_, e)| e > 0));
        rest.factors.retain(|&mut (_, e)| e < 0);
        if above.factors.is_empty() {
            return Ok(Vec::from_iter((!value.is_zero()).then_some(rest)));
        }
        // Roots are multiplied in here, or their radicands would come back as factors.
        let is_root = |power: &(Var, Exponent)| self.degree(power.0).is_some();
        above.monomial.extend(value.monomial.iter().copied().filter(is_root));
        rest.monomial.retain(|power| !is_root(power));
        let term = |(powers, c): (&[Power], &IBig)| {
            let term = Value { monomial: self.monomial_of(powers)?, ..Value::integer(c.clone()) };
            self.mul(&term, &rest)
        };
        self.expand(&above)?.iter().map(term).collect()
    }

    /// The value with one polynomial above and one below, which are coprime. Without roots in the
    /// denominator that form is canonical.
    pub fn lowest_terms(&mut self, value: &Value) -> Result<Value> {
        if value.factors.is_empty() {
            return Ok(value.clone());
        }
        let [above, below] = value.above_and_below();
        let (mut above, mut below) = (self.expand(&above)?, self.expand(&below)?);
        if below.len() > 1 && above.len() > 1 {
            let split = self.polys.cofactors(&above, &below)?;
            (above, below) = (split.a, split.b);
        }
        let (above, below) = (self.value_of(&above)?, self.value_of(&below)?);
        Ok(self.div(&above, &below)?.times(&value.scale))
    }
}

fn words(q: &Q) -> usize {
    Integers.words(q.numer()) + Integers.words(q.denom())
}

/// A list sorted by its keys, with like keys joined and zeros left out.
fn merged<K: Ord + Copy, E: Zero + Copy, const N: usize>(
    mut list: SmallVec<[(K, E); N]>,
    add: impl Fn(E, E) -> Result<E>,
) -> Result<SmallVec<[(K, E); N]>>
where
    [(K, E); N]: smallvec::Array<Item = (K, E)>,
{
    list.sort_unstable_by_key(|entry| entry.0);
    let mut joined = SmallVec::new();
    for like in list.chunk_by(|a, b| a.0 == b.0) {
        let total = like[1..].iter().try_fold(like[0].1, |total, entry| add(total, entry.1))?;
        joined.extend((!total.is_zero()).then_some((like[0].0, total)));
    }
    Ok(joined)
}

/// For each key, its least exponent in the lists, where a list that lacks it counts as zero.
fn least<'a, K: Ord + Copy + 'a, E: Ord + Zero + Copy + 'a>(
    lists: impl ExactSizeIterator<Item = &'a [(K, E)]>,
) -> impl Iterator<Item = (K, E)> {
    let (count, mut seen) = (lists.len(), BTreeMap::<K, (E, usize)>::new());
    for &(key, e) in lists.flatten() {
        let entry = seen.entry(key).or_insert((e, 0));
        *entry = (entry.0.min(e), entry.1 + 1);
    }
    let is_shared = move |(e, n): &(E, usize)| *n == count || *e < E::zero();
    seen.into_iter().filter(move |entry| is_shared(&entry.1)).map(|(key, (e, _))| (key, e))
}
