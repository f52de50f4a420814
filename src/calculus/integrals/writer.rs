//! From forms to products, and from products to terms.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::product::{Base, Product, Rational, collected, is_negative, ratio};
use crate::algebra::poly::{Poly, Var};
use crate::algebra::ring::{IBig, Integers, Ring, Ufd, integer_gcd, prime_powers};
use crate::budget::{as_count, times};
use crate::error::{Error, Result};
use crate::expr::{Arena, Expr, NodeId, Number, Op, RATIONALS, Stored};
use crate::normal::field::{FormField, signs};
use crate::normal::{Constant, Form, as_number, render};
use crate::{FxIndexMap, FxIndexSet};

/// What factoring a coefficient or a radicand may cost. Either is right unfactored, only longer.
const FACTOR_SHARE: u64 = 20_000_000;

/// The cost of writing a product, for each of its factors.
const FACTOR_COST: usize = 1500;

pub struct Writer<'a> {
    pub field: &'a FormField,
    pub var: Var,
    /// Whether a radicand needs a known sign. Otherwise any root will do, and it goes by its looks.
    pub needs_signs: bool,
    /// The bases that were divided by, or whose roots were taken.
    pub divisors: FxIndexSet<NodeId>,
    /// The polynomial of each constant base that is one.
    pub polys: FxHashMap<NodeId, Poly<IBig>>,
    /// The variable of the sums over roots.
    pub bound: Option<NodeId>,
    products: FxHashMap<Poly<IBig>, Product>,
}

/// About the size of a polynomial as it is written.
fn size(poly: &Poly<IBig>) -> usize {
    let powers = poly.monomials().flatten().map(|power| if power.exponent() > 1 { 4 } else { 2 });
    let numbers = poly.iter().filter(|(powers, c)| powers.is_empty() || **c != c.signum());
    powers.sum::<usize>() + 2 * numbers.count()
}

/// Whether a polynomial reads as negative: by its first square, so that `b^2 - 4*a*c` does not.
fn looks_negative(poly: &Poly<IBig>) -> bool {
    let square = poly
        .iter()
        .find(|(powers, _)| !powers.is_empty() && powers.iter().all(|x| x.exponent() % 2 == 0));
    square.or(poly.iter().next()).is_some_and(|(_, c)| *c < IBig::ZERO)
}

impl<'a> Writer<'a> {
    pub fn new(field: &'a FormField, var: Var, needs_signs: bool) -> Self {
        let (divisors, polys, products) = Default::default();
        Self { field, var, needs_signs, divisors, polys, bound: None, products }
    }

    pub fn build<T>(&self, build: impl FnOnce(&mut Arena) -> T) -> T {
        build(self.field.normalizer_mut().arena_mut())
    }

    pub fn call(&self, name: &str, arguments: &[NodeId]) -> NodeId {
        self.build(|arena| {
            let name = arena.add_name(name);
            arena.add_call(name, arguments)
        })
    }

    pub fn pi(&self) -> Product {
        let pi = self.field.normalizer().setting.spelling(Constant::Pi);
        Product::of(Base::Constant(self.build(|arena| arena.append(pi.arena()))))
    }

    pub fn sign(&self, term: NodeId) -> Result<Option<Ordering>> {
        signs::known_sign(&mut self.field.normalizer_mut(), term)
    }

    pub fn unknown_sign(&self, term: NodeId) -> Error {
        Error::limit(format!(
            "the integral depends on the sign of `{}`, which is not known to be real and of one \
             sign; the option `assume` can give it",
            self.field.normalizer().arena().excerpt(term)
        ))
    }

    /// An element of the field, factored.
    pub fn product(&mut self, form: &Form) -> Result<Product> {
        let written = self.field.write_plainly(form)?;
        self.factored(&written.numerator)?.div(&self.factored(&written.denominator)?)
    }

    fn factored(&mut self, poly: &Poly<IBig>) -> Result<Product> {
        if poly.is_constant() {
            return Ok(Product::integer(poly.as_constant().cloned().unwrap_or_default()));
        }
        if let Some(known) = self.products.get(poly) {
            return Ok(known.clone());
        }
        let ring = &self.field.polys().integers;
        let (term, rest) = ring.split_term(poly)?;
        let factors = ring.budget.attempt(FACTOR_SHARE, || ring.factor(&rest))?.map(|f| f.factors);
        let length = |(f, k): &(Poly<IBig>, i64)| size(f) + if *k > 1 { 2 } else { 0 };
        let factors =
            factors.filter(|factors| factors.iter().map(length).sum::<usize>() <= size(&rest));
        let mut factors = factors.unwrap_or_else(|| vec![(rest.into_owned(), 1)]);
        for power in term.monomial(0) {
            factors.push((ring.variable(power.var())?, power.exponent() as i64));
        }
        let mut product = Product::integer(term.coefficients()[0].clone());
        for (factor, k) in factors {
            let base = self.base(factor)?;
            product = product.mul(&self.power(&base, k)?)?;
        }
        self.products.insert(poly.clone(), product.clone());
        Ok(product)
    }

    /// A polynomial as one base, or the negative of one.
    fn base(&mut self, poly: Poly<IBig>) -> Result<Product> {
        if let Some(radical) = self.radical(&poly)? {
            return Ok(radical);
        }
        let node = |poly: &Poly<IBig>| {
            render::expanded(
                &mut self.field.normalizer_mut(),
                &self.field.fractions().whole(poly.clone()),
            )
        };
        let varies = poly.degree(self.var) > 0;
        let known = if varies || poly.len() == 1 { None } else { self.sign(node(&poly)?)? };
        let negate =
            known.map_or_else(|| looks_negative(&poly.leading_in(self.var)), Ordering::is_lt);
        let poly = if negate { self.field.polys().integers.neg(poly) } else { poly };
        // A sum reads best from a positive term on.
        let part = |negative: bool| {
            let ring = &self.field.polys().integers;
            ring.map(&poly, |c| {
                Ok(if (*c < IBig::ZERO) == negative { c * c.signum() } else { IBig::ZERO })
            })
        };
        let id = if poly.coefficients()[0] < IBig::ZERO && !part(false)?.is_empty() {
            let (mut sum, rest) = (node(&part(false)?)?, part(true)?);
            for (powers, c) in rest.iter() {
                let term = node(&Poly::term(powers.iter().copied(), c.clone()))?;
                sum = self.build(|arena| arena.add_binary(Op::Sub, sum, term));
            }
            sum
        } else {
            node(&poly)?
        };
        let base = if varies { Base::Varying(id) } else { Base::Constant(id) };
        self.polys.extend((!varies).then_some((id, poly)));
        Ok(Product::of(base).negated_if(negate))
    }

    /// A generator that is a root of a positive integer, as a product of powers of primes.
    fn radical(&mut self, poly: &Poly<IBig>) -> Result<Option<Product>> {
        let Some(var) = (poly.len() == 1).then(|| poly.monomial(0)[0].var()) else {
            return Ok(None);
        };
        let parts = match self.field.normalizer().parts_of(var) {
            Some((Some("sqrt"), [base])) => as_number(base).zip(Some(Number(ratio(1, 2)?))),
            Some((None, [base, exponent])) => as_number(base).zip(as_number(exponent)),
            _ => None,
        };
        let parts = parts.filter(|(base, _)| !base.is_negative() && !base.is_zero());
        let Some((base, (Some(p), Some(q)))) =
            parts.map(|(base, e)| (base, (e.numerator().to_i64(), e.denominator().to_i64())))
        else {
            return Ok(None);
        };
        let root = self.root(&Product::number(base.0), q)?;
        self.power(&root, p).map(Some)
    }

    /// A power, paid for.
    pub fn power(&self, base: &Product, n: i64) -> Result<Product> {
        let is_unit = base.number.numerator == base.number.numerator.signum()
            && base.number.denominator.is_one();
        let words = if is_unit { 0 } else { RATIONALS.words(&base.number) } + base.powers.len() / 8;
        let words = words.saturating_mul(as_count(n.unsigned_abs())) / 8;
        self.field.budget().spend(times([words + 10, words + 10]))?;
        base.pow(n)
    }

    /// The same product, whose number has the sign that is known of it or that it seems to have.
    pub fn oriented(&mut self, product: &Product) -> Result<Product> {
        let mut oriented = Product::number(product.number.clone());
        for (base, exponent) in &product.powers {
            let mut base = base.clone();
            if let (Base::Constant(id), true) = (&mut base, exponent.denominator.is_one()) {
                match self.sign(*id)? {
                    Some(Ordering::Less) => {
                        *id = self.build(|arena| arena.add_neg(*id));
                        oriented = oriented.negated_if(&exponent.numerator % 2 != 0);
                    }
                    None if self.needs_signs => return Err(self.unknown_sign(*id)),
                    _ => {}
                }
            }
            oriented.push(&base, exponent)?;
        }
        Ok(oriented)
    }

    /// Some root of a product that is not zero: the positive one, if its number and its bases are.
    pub fn root(&mut self, radicand: &Product, order: i64) -> Result<Product> {
        if order == 1 {
            return Ok(radicand.clone());
        }
        self.require(radicand);
        let mut root = Product::integer(1);
        if radicand.is_negative() {
            root.push(&Base::Constant(self.term(radicand)?), &ratio(1, order)?)?;
            return Ok(root);
        }
        let (budget, Rational { numerator, denominator }) = (self.field.budget(), &radicand.number);
        for (n, sign) in [(numerator, 1), (denominator, -1)] {
            let primes = budget.attempt(FACTOR_SHARE, || prime_powers(n, budget))?;
            for (p, k) in primes.unwrap_or_else(|| [(n.clone(), 1)].into()) {
                root.push(&Base::Integer(p), &ratio(sign * k as i64, order)?)?;
            }
        }
        for (base, exponent) in &radicand.powers {
            root.push(base, &RATIONALS.mul(exponent, &ratio(1, order)?)?)?;
        }
        Ok(root)
    }

    /// Notes that the answer needs a product not to be zero.
    pub fn require(&mut self, product: &Product) {
        let constant = |base: &Base| if let Base::Constant(id) = base { Some(*id) } else { None };
        self.divisors.extend(product.powers.keys().filter_map(constant));
    }

    /// A sum as what its terms share, times one new base.
    pub fn sum(&mut self, terms: Vec<Product>) -> Result<Product> {
        let mut terms = collected(terms)?;
        if terms.len() < 2 {
            return Ok(terms.pop().unwrap_or_else(|| Product::integer(0)));
        }
        let (mut above, mut below, mut least) = (IBig::ZERO, IBig::ONE, BTreeMap::new());
        for term in &terms {
            self.field.budget().spend(times([terms.len(), term.powers.len() + 1, 50]))?;
            above = integer_gcd(&above, &term.number.numerator);
            below = Integers.lcm(&below, &term.number.denominator)?;
            for base in term.powers.keys() {
                let exponent = |term: &Product| {
                    Number(term.powers.get(base).cloned().unwrap_or_else(|| RATIONALS.zero()))
                };
                least.entry(base.clone()).or_insert_with(|| terms.iter().map(exponent).min());
            }
        }
        let mut shared = Product::number(ratio(above, below)?);
        for (base, exponent) in least {
            exponent.map(|exponent| shared.push(&base, &exponent.0)).transpose()?;
        }
        let mut terms = terms.iter().map(|term| term.div(&shared)).collect::<Result<Vec<_>>>()?;
        let mut bases = terms.iter().flat_map(|term| term.powers.keys());
        let varies = bases.any(|base| matches!(base, Base::Varying(_)));
        let id = self.terms(&terms)?;
        let known = if varies { None } else { self.sign(id)? };
        let negate = known.map_or(terms[0].is_negative(), Ordering::is_lt);
        terms = terms.into_iter().map(|term| term.negated_if(negate)).collect();
        let first = terms.iter().position(|term| !term.is_negative()).unwrap_or(0);
        terms[..=first].rotate_right(1);
        let id = self.terms(&terms)?;
        shared.negated_if(negate).mul(&Product::of(if varies {
            Base::Varying(id)
        } else {
            Base::Constant(id)
        }))
    }

    pub fn size(&mut self, terms: &[Product]) -> Result<u64> {
        let id = self.terms(terms)?;
        Ok(Expr::copy_of(self.field.normalizer().arena(), id).size())
    }

    /// The term for a sum.
    pub fn terms(&mut self, terms: &[Product]) -> Result<NodeId> {
        let mut sum = None;
        for term in terms {
            let subtract = sum.is_some() && term.is_negative();
            let term = self.term(&term.clone().negated_if(subtract))?;
            sum =
                Some(self.build(|arena| {
                    arena.chain(if subtract { Op::Sub } else { Op::Add }, sum, term)
                }));
        }
        Ok(sum.unwrap_or_else(|| self.build(|arena| arena.add_natural(0))))
    }

    /// The same product, with `a` for each base `-a` whose exponent is whole.
    fn without_negations(&self, product: &Product) -> Result<Product> {
        let mut plain = Product::number(product.number.clone());
        for (base, exponent) in &product.powers {
            if let Base::Constant(id) = base
                && let Stored::Neg([a]) = self.field.normalizer().arena().node(*id)
                && exponent.denominator.is_one()
            {
                plain = plain.negated_if(&exponent.numerator % 2 != 0);
                plain.push(&Base::Constant(a), exponent)?;
            } else {
                plain.push(base, exponent)?;
            }
        }
        Ok(plain)
    }

    /// The term for a product, with one fraction bar.
    pub fn term(&mut self, product: &Product) -> Result<NodeId> {
        let product = &self.without_negations(product)?;
        let Rational { numerator, mut denominator } = product.number.clone();
        let words = RATIONALS.words(&product.number);
        self.field.budget().spend(times([product.powers.len() + words, FACTOR_COST + words]))?;
        let (mut radicals, mut powers) = (FxIndexMap::<Rational, IBig>::default(), Vec::new());
        for (base, exponent) in &product.powers {
            match base {
                Base::Integer(n) => {
                    let cancels = (&denominator % n).is_zero();
                    let exponent = RATIONALS.sub(exponent, &RATIONALS.integer(cancels.into()))?;
                    if cancels {
                        denominator /= n;
                    }
                    *radicals.entry(exponent).or_insert(IBig::ONE) *= n;
                }
                Base::Constant(id) | Base::Varying(id) | Base::Call(id) => {
                    self.divisors.extend(is_negative(exponent).then_some(*id));
                    powers.push((*id, exponent.clone()));
                }
            }
        }
        Ok(self.build(|arena| {
            let mut sides = [&numerator * numerator.signum(), denominator]
                .map(|n| Vec::from_iter((!n.is_one()).then(|| arena.add_natural(n))));
            let radicals =
                Vec::from_iter(radicals.into_iter().map(|(e, n)| (arena.add_natural(n), e)));
            for (base, exponent) in radicals.into_iter().chain(powers) {
                let below = is_negative(&exponent);
                let exponent = if below { Number(exponent).negated() } else { Number(exponent) };
                sides[usize::from(below)].push(raised(arena, base, &exponent));
            }
            let [above, below] = sides;
            let first = above.first().copied().unwrap_or_else(|| arena.add_natural(1));
            let first = if numerator < IBig::ZERO { arena.add_neg(first) } else { first };
            let mut times = |a, b| arena.add_binary(Op::Mul, a, b);
            let top = above.into_iter().skip(1).fold(first, &mut times);
            let bottom = below.into_iter().reduce(times);
            bottom.map_or(top, |bottom| arena.add_binary(Op::Div, top, bottom))
        }))
    }
}

fn raised(arena: &mut Arena, base: NodeId, exponent: &Number) -> NodeId {
    match (exponent.numerator().to_i64(), exponent.denominator().to_i64()) {
        (Some(1), Some(1)) => base,
        (Some(1), Some(2)) => {
            let sqrt = arena.add_name("sqrt");
            arena.add_call(sqrt, &[base])
        }
        _ => {
            let exponent = arena.add_number(exponent, false);
            arena.add_binary(Op::Pow, base, exponent)
        }
    }
}
