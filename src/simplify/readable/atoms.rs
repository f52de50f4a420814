//! Variables, calls, and powers that are no integer powers.
//!
//! Where functions have their values, a root gives up the positive numbers that it can, as in
//! `6*sqrt(3)`, and a root or an exponential takes in its exponent, as in `exp(2*x)`.

use std::rc::Rc;

use super::choose::Reading;
use super::degrees::{Degrees, Role};
use super::marks::total;
use super::page::{Base, Kind, Page, Sum};
use super::product::{Power, Product};
use crate::FxIndexSet;
use crate::algebra::fraction::Frac;
use crate::algebra::ring::{IBig, prime_powers};
use crate::error::Result;
use crate::expr::cost::Symbol;
use crate::expr::{Expr, NodeId, Number, Op};
use crate::functions::{Function, Symmetry};
use crate::normal::{Constant, Judge, Signs};
use crate::simplify::tuning::readable::{CONSTANT_CALL, RADICAND_SHARE};

/// Terms are ordered as if a symbolic exponent were this number: `x^n + x^2 + 1`.
const SYMBOLIC_EXPONENT: f64 = 1000.0;

impl Page<'_> {
    /// `rank` is its place among the variables.
    pub fn variable(&mut self, name: &str, rank: usize) -> Product {
        let setting = self.setting;
        let mut declared = setting.order.iter().chain(&setting.main_variable);
        let role = if declared.any(|own| own == name) { Role::Declared } else { Role::of(name) };
        let (kind, degrees) = match setting.constant(name) {
            Some(Constant::I) => {
                let minus_one = self.arena.add_number(&(-1).into(), false);
                (Kind::SquareRoot(minus_one, Rc::new(Product::number(-1))), None)
            }
            Some(_) => (Kind::Other, None),
            None => (Kind::Variable(role, rank), Some(Degrees::linear_in(role))),
        };
        let (id, marks) = (self.arena.add_named(name), self.cost.price(Symbol::Variable(name)));
        self.base(id, Base { kind, marks: marks.into(), degrees })
    }

    pub fn call(&mut self, name: &str, arguments: &[&Reading]) -> Result<Product> {
        let known = self.setting.function(name, arguments.len());
        match (known.map(Function::name), arguments) {
            (Some("sqrt"), [radicand]) => return self.root(radicand, 2, Some(name)),
            (Some("cbrt"), [radicand]) => return self.root(radicand, 3, Some(name)),
            (Some("exp"), [exponent]) => return self.exponential(None, exponent.alone.clone()),
            _ => {}
        }
        let mut sums = Vec::from_iter(arguments.iter().map(|argument| argument.alone.clone()));
        let is_negative = |sum: &Sum| !sum.is_empty() && sum.iter().all(Product::is_negative);
        let symmetry = known.and_then(Function::symmetry).filter(|_| sums.iter().all(is_negative));
        for term in sums.iter_mut().flatten() {
            *term = term.clone().negated_if(symmetry.is_some());
        }
        let sums = || sums.iter();
        let is_constant = known.is_some() && sums().all(|sum| self.degrees(sum).is_none());
        let own = self.of_call(name) + if is_constant { CONSTANT_CALL } else { 1 };
        let marks = total(sums().map(|sum| self.marks(sum)).chain([own]));
        let written = sums().map(|sum| self.write(sum)).collect::<Result<Vec<_>>>()?;
        let degrees = (!is_constant).then(|| Degrees::linear_in(Role::Function));
        let id = self.write_call(name, &written);
        let call = self.base(id, Base { kind: Kind::Other, marks, degrees });
        Ok(call.negated_if(matches!(symmetry, Some(Symmetry::Odd))))
    }

    /// A power whose exponent is not a small integer.
    pub fn power(&mut self, base: &Reading, exponent: &Reading) -> Result<Product> {
        if let [Product { coefficient, powers }] = &exponent.alone[..]
            && powers.is_empty()
            && coefficient.0.numerator.is_one()
            && let Some(index @ 2..=64) = coefficient.denominator().to_i64()
            && self.setting.function("sqrt", 1).is_some()
        {
            return self.root(base, index as usize, (index == 2).then_some("sqrt"));
        }
        let base = self.enclosed(&base.alone)?;
        self.exponential(Some(base), exponent.alone.clone())
    }

    /// A power whose exponent is already a term of the page, and is left as it is.
    pub fn verbatim_power(&mut self, base: &Reading, exponent: NodeId) -> Result<Product> {
        let (base, marks) = (self.write(&base.alone)?, total([self.marks(&base.alone), 1]));
        let id = self.arena.add_binary(Op::Pow, base, exponent);
        let degrees = Some(Degrees::linear_in(Role::Function));
        Ok(self.base(id, Base { kind: Kind::Other, marks, degrees }))
    }

    /// Writes a sum, and notes its marks and degrees for an atom that is built on it.
    fn enclosed(&mut self, sum: &[Product]) -> Result<NodeId> {
        let id = self.write(sum)?;
        self.enclosures.insert(id, (self.marks(sum), self.degrees(sum)));
        Ok(id)
    }

    fn of_call(&self, name: &str) -> u64 {
        self.cost.price(Symbol::Call(name)).into()
    }

    fn write_call(&mut self, name: &str, arguments: &[NodeId]) -> NodeId {
        let name = self.arena.add_name(name);
        self.arena.add_call(name, arguments)
    }

    /// A power of an enclosed base, or else a call of `exp`.
    fn exponential(&mut self, base: Option<NodeId>, exponent: Sum) -> Result<Product> {
        let written = self.write(&exponent)?;
        let (id, (own, below)) = match base {
            Some(base) => (self.arena.add_binary(Op::Pow, base, written), self.enclosures[&base]),
            None => (self.write_call("exp", &[written]), (self.of_call("exp"), None)),
        };
        let height = match &exponent[..] {
            [term] if term.powers.is_empty() => term.coefficient.to_f64(),
            _ => SYMBOLIC_EXPONENT,
        };
        let function = self.degrees(&exponent).map(|_| Degrees::linear_in(Role::Function));
        let degrees = below.map(|degrees| degrees.times(height)).or(function);
        let marks = total([own, self.marks(&exponent)]);
        let kind = match self.setting.knows_functions() {
            true => Kind::Exponential(base, exponent.into()),
            false => Kind::Other,
        };
        Ok(self.base(id, Base { kind, marks, degrees }))
    }

    /// A root, written by the function `name` or else as a power.
    fn root(&mut self, radicand: &Reading, index: usize, name: Option<&str>) -> Result<Product> {
        let mut inside = radicand.as_factor.clone();
        let outside = self.take_out(&mut inside, index)?;
        if inside == Product::number(1) || inside.coefficient.is_zero() {
            return Product::of([outside, inside], self.budget);
        }
        let sum = match inside == radicand.as_factor {
            true => radicand.alone.clone(),
            false => self.sum([inside.clone()])?,
        };
        let written = self.enclosed(&sum)?;
        let (marks, degrees) = self.enclosures[&written];
        let (id, own) = match name {
            Some(name) => (self.write_call(name, &[written]), self.of_call(name)),
            None => {
                let exponent = self.arena.add_number(&ratio(1.into(), index.into()), false);
                (self.arena.add_binary(Op::Pow, written, exponent), 2)
            }
        };
        let kind =
            if index == 2 { Kind::SquareRoot(written, Rc::new(inside)) } else { Kind::Other };
        let degrees = degrees.map(|degrees| degrees.times(1.0 / index as f64));
        let root = self.base(id, Base { kind, marks: total([marks, own]), degrees });
        Product::of([outside, root], self.budget)
    }

    /// Takes a positive `index`th power out of a radicand, and returns its root. A radicand that is
    /// a number is left an integer.
    fn take_out(&self, radicand: &mut Product, index: usize) -> Result<Product> {
        let Frac { numerator, denominator } = radicand.coefficient.0.clone();
        let root = |n: &IBig, rounds_up: bool| -> Result<IBig> {
            let factor = || prime_powers(&n.clone().into_parts().1.into(), self.budget);
            let primes =
                if n.is_zero() { None } else { self.budget.attempt(RADICAND_SHARE, factor)? };
            let part = |(prime, k): (IBig, usize)| {
                prime.pow(if rounds_up { k.div_ceil(index) } else { k / index })
            };
            Ok(primes.into_iter().flatten().map(part).product())
        };
        let above = root(&numerator, false)?;
        let below = root(&denominator, radicand.powers.is_empty())?;
        let numerator = numerator / above.pow(index) * below.pow(index);
        radicand.coefficient = Number::ratio(numerator, denominator, self.budget)?;
        let (mut outside, index) = (Product::number(ratio(above, below)), index as i32);
        for (base, n) in &mut radicand.powers {
            if n.abs() >= index && self.is_positive(*base)? {
                outside.powers.push((*base, *n / index));
                *n %= index;
            }
        }
        radicand.powers.retain(|power| power.1 != 0);
        Ok(outside)
    }

    fn is_positive(&self, base: NodeId) -> Result<bool> {
        if self.setting.assumptions.is_empty() {
            return Ok(false);
        }
        let term = Expr::copy_of(&self.arena, base);
        let known = Judge::new(&term, self.setting, self.budget)?.properties()?;
        Ok(known.re == Signs::POSITIVE && known.im == Signs::ZERO)
    }

    /// A product with no power of a square root or of an exponential, and no root of a number below.
    pub fn with_plain_powers(&mut self, term: Product) -> Result<Product> {
        let term = self.with_joined_powers(term)?;
        if term.powers.iter().all(|power| power.1 == 1) {
            return Ok(term);
        }
        let mut factors = vec![Product::number(term.coefficient)];
        for (base, n) in term.powers {
            factors.push(self.plain_power(base, n)?);
        }
        Product::of(factors, self.budget)
    }

    /// A product with one power of each base, as `x^(n + 2)`.
    fn with_joined_powers(&mut self, mut term: Product) -> Result<Product> {
        let base_of = |page: &Self, id: NodeId| match &page.bases[&id].kind {
            Kind::Exponential(base, exponent) => (*base, Some(Rc::clone(exponent))),
            _ => (Some(id), None),
        };
        let powers = term.powers.iter().map(|power| base_of(self, power.0));
        for base in FxIndexSet::from_iter(powers.filter(|x| x.1.is_some()).map(|x| x.0)) {
            let is_like = |power: &Power| base_of(self, power.0).0 == base;
            if term.powers.iter().filter(|power| is_like(power)).count() < 2 {
                continue;
            }
            let (like, others): (Vec<_>, Vec<_>) = term.powers.into_iter().partition(is_like);
            let mut exponent = Vec::new();
            for (id, n) in like {
                let own = base_of(self, id).1.unwrap_or_else(|| [Product::number(1)].into());
                for part in own.iter() {
                    exponent.push(Product::of([Product::number(n), part.clone()], self.budget)?);
                }
            }
            let exponent = self.sum(exponent)?;
            let joined = match exponent.is_empty() {
                true => Product::number(1),
                false => self.exponential(base, exponent)?,
            };
            term = Product::of([Product { powers: others, ..term }, joined], self.budget)?;
        }
        Ok(term)
    }

    fn plain_power(&mut self, base: NodeId, n: i32) -> Result<Product> {
        let (inside, exponent) = match self.bases[&base].kind.clone() {
            Kind::SquareRoot(_, inside) if n % 2 == 0 || inside.powers.is_empty() => {
                let whole = self.pow(&inside, n.div_euclid(2))?;
                return Product::of([whole, Product::power(base, n.rem_euclid(2))], self.budget);
            }
            Kind::SquareRoot(inside, _) if n.abs() > 1 => {
                (Some(inside), [Product::number(ratio(1.into(), 2.into()))].into())
            }
            Kind::Exponential(inside, exponent) if n.abs() > 1 => (inside, exponent),
            _ => return Ok(Product::power(base, n)),
        };
        let scale =
            |term: &Product| Product::of([Product::number(n.abs()), term.clone()], self.budget);
        let exponent = exponent.iter().map(scale).collect::<Result<_>>()?;
        let power = self.exponential(inside, exponent)?;
        self.pow(&power, n.signum())
    }
}

/// The quotient of coprime, positive integers.
fn ratio(numerator: IBig, denominator: IBig) -> Number {
    Number(Frac { numerator, denominator })
}
