//! Roots, powers and exponentials. All powers of one base share their generators.

use num_integer::Integer;
use num_traits::{One, Signed};

use super::generators::{Base, Meaning, NATURAL, Root};
use super::model::Model;
use crate::algebra::ring::{IBig, prime_powers};
use crate::error::{Error, Result};
use crate::expr::NodeId;
use crate::functions::Function;
use crate::normal::radicals::{Relation, Ring, Value, narrowed};
use crate::normal::{Q, q};
use crate::simplify::functions::tuning::PRIMES_SHARE;
use crate::sorting::Arrange;

impl Model<'_> {
    /// Notes the bases of a layer of atoms, and the degrees of their roots. Of bases that differ by a
    /// positive factor, the shortest stands for all.
    pub fn define_bases(&mut self, atoms: &[NodeId]) -> Result<()> {
        let (mut powers, sizes) = (Vec::new(), self.arena.sizes());
        for &atom in atoms {
            if let Some((Some(base), terms)) = self.as_power(atom)? {
                let shift: Q = terms.iter().filter_map(Value::as_rational).sum();
                let is_whole =
                    shift.is_integer() && terms.iter().all(|x| x.as_rational().is_some());
                powers.extend((!is_whole).then_some((base, shift)));
            }
        }
        powers.arrange_by_key(|power| sizes[power.0.index()]);
        for (base, shift) in powers {
            for (place, _) in self.bases_of(base)? {
                let degree = i32::try_from(shift.denom()).map_or(1, i64::from);
                let base = &mut self.bases[place];
                base.degree = i32::try_from(base.degree.lcm(&degree)).map_or(1, i64::from);
            }
        }
        Ok(())
    }

    /// Bases with exponents, such that any power of the term is the product of theirs.
    fn bases_of(&mut self, term: NodeId) -> Result<Vec<(usize, i64)>> {
        let value = self.canonical(&self.value(term)?)?;
        if self.bases[NATURAL]
            .powers
            .get(&Value::one())
            .is_some_and(|&e| value == Value::generator(e))
        {
            return Ok(vec![(NATURAL, 1)]);
        }
        let is_like = |base: &Base| {
            base.value.unscaled() == value.unscaled()
                && base.value.scale.signum() == value.scale.signum()
        };
        let (mut bases, mut scale) = (Vec::new(), value.scale.abs());
        if value.as_rational().is_none() {
            let place = self.bases.iter().position(is_like).unwrap_or(self.bases.len());
            self.bases.extend((place == self.bases.len()).then(|| Base::new(Some(term), value)));
            scale /= self.bases[place].value.scale.abs();
            bases.push((place, 1));
        } else if value.is_zero() {
            return Ok(bases);
        } else if value.scale.is_negative() {
            bases.push((self.number_base(IBig::NEG_ONE), 1));
        }
        for (n, sign) in [(scale.numer(), 1), (scale.denom(), -1)] {
            let budget = self.field.ring.budget();
            let primes = budget.attempt(PRIMES_SHARE, || prime_powers(n, budget))?;
            for (p, e) in primes.unwrap_or_else(|| [(n.clone(), 1)].into()) {
                bases.push((self.number_base(p), sign * e as i64));
            }
        }
        Ok(bases)
    }

    fn number_base(&mut self, n: IBig) -> usize {
        let value = Value::integer(n.clone());
        self.bases.iter().position(|base| base.value == value).unwrap_or_else(|| {
            let term = self.arena.add_number(&crate::expr::Number::integer(n), false);
            self.bases.push(Base::new(Some(term), value));
            self.bases.len() - 1
        })
    }

    /// A term, or e, to the sum of some `terms`.
    pub fn any_power(&mut self, base: Option<NodeId>, terms: &[Value]) -> Result<Value> {
        let (shifts, others): (Vec<_>, Vec<_>) =
            terms.iter().partition(|x| x.as_rational().is_some());
        let shift: Q = shifts.iter().map(|term| &term.scale).sum();
        let bases = match base {
            Some(base) if others.is_empty() && shift.is_integer() => {
                return self.raised(&self.value(base)?, *narrowed(&shift)?.numer());
            }
            Some(base) if self.value(base)?.is_zero() => return Err(Error::limit("a power of 0")),
            Some(base) => {
                let is_divisor = others.is_empty() && shift.is_negative();
                self.divisors.extend(is_divisor.then(|| self.value(base)).transpose()?);
                self.bases_of(base)?
            }
            None => vec![(NATURAL, 1)],
        };
        let (shift, mut factors) = (Value::from(shift), Vec::new());
        for (place, e) in bases {
            for term in others.iter().copied().chain([&shift]).filter(|term| !term.is_zero()) {
                factors.push(self.power(place, &term.times(&q(e, 1)))?);
            }
        }
        self.field.ring.product(factors.iter().map(|factor| (factor, 1)))
    }

    /// A base to one term.
    pub fn power(&mut self, place: usize, exponent: &Value) -> Result<Value> {
        if place != NATURAL && exponent.as_rational().is_some() {
            return self.root(place, &exponent.scale);
        }
        if place == NATURAL
            && let Some((argument, rest)) = self.by_logarithm(exponent)?
        {
            let budget = self.field.ring.budget().clone();
            return budget.nested(|| self.any_power(Some(argument), &[rest]));
        }
        let unit = exponent.unscaled();
        let var = match self.bases[place].powers.get(&unit) {
            Some(&var) => var,
            None => self.generator(Relation::Free, Meaning::Power(place, unit.clone()))?,
        };
        self.bases[place].powers.insert(unit, var);
        self.field.ring.power(var, narrowed(&exponent.scale)?)
    }

    /// The argument of a logarithm that multiplies a term, and the rest of the term.
    fn by_logarithm(&self, term: &Value) -> Result<Option<(NodeId, Value)>> {
        for &(var, e) in &term.monomial {
            if let Some(&Meaning::Term(id)) = self.meanings.get(&var)
                && e.is_one()
                && self.function(id) == Some(Function::Log)
            {
                let rest = self.field.ring.div(term, &Value::generator(var))?;
                return Ok(Some((self.arena.children(id)[0], rest)));
            }
        }
        Ok(None)
    }

    fn root(&mut self, place: usize, exponent: &Q) -> Result<Value> {
        let (e, base) = (narrowed(exponent)?, self.bases[place].value.clone());
        if e.is_integer() {
            return self.field.pow(&base, *e.numer());
        }
        if base == Value::integer(-1) && *e.denom() == 2 {
            return self.field.ring.product([(&Ring::i(), *e.numer())]);
        }
        let Root { var, degree, denominator } = match self.bases[place].root.clone() {
            Some(root) => root,
            None => self.adjoin_root(place, *e.denom())?,
        };
        if denominator != Value::one() && degree % e.denom() != 0 {
            return Err(Error::limit("a finer root of a fraction came too late"));
        }
        let root = self.field.ring.power(var, e)?;
        let root =
            self.field.ring.product([(&root, 1), (&denominator, -(e * degree).to_integer())])?;
        if e.is_negative() { self.field.rationalized(&root) } else { Ok(root) }
    }

    fn adjoin_root(&mut self, place: usize, degree: i64) -> Result<Root> {
        let (base, degree) =
            (self.bases[place].value.clone(), self.bases[place].degree.lcm(&degree));
        let [_, mut denominator] = base.above_and_below();
        denominator.monomial.iter_mut().for_each(|x| x.1 = (x.1 / degree).ceil());
        denominator.factors.iter_mut().for_each(|x| x.1 = Integer::div_ceil(&x.1, &degree));
        denominator.scale = base.scale.denom().clone().into();
        let radicand = self.field.ring.product([(&base, 1), (&denominator, degree)])?;
        let var = self.generator(Relation::Root(radicand), Meaning::Root(place))?;
        let root = Root { var, degree, denominator };
        self.bases[place].root = Some(root.clone());
        Ok(root)
    }
}
