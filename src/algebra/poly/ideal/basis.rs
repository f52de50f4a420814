//! A reduced Gröbner basis in any order, computed in the narrowest arithmetic that holds it.

use super::f4::System;
use super::matrix::{Linear, Scaled, Sparse};
use super::plain::Plain;
use super::rationals::Rationals;
use super::table::{Id, MonomialOrder, Table};
use super::words::Words;
use super::{buchberger, fglm};
use crate::FxIndexMap;
use crate::algebra::poly::tuning::HOMOGENEOUS_SHARE;
use crate::algebra::poly::{Coefficients, Of, PolyRing, Power, Terms, monomial};
use crate::algebra::ring::{Field, IBig, Integers, PrimeField, Ring};
use crate::budget::times;
use crate::error::Result;

/// The way between a field and the elements of some linear algebra.
trait Over<F: Field + Coefficients>: Linear {
    /// The coefficients over one denominator, if they are such elements.
    fn import(&self, ring: &PolyRing<F>, a: &Of<F>) -> Result<Option<Scaled<Self::Elem>>>;
    fn export(&self, ring: &PolyRing<F>, fraction: [&Self::Elem; 2]) -> Result<F::Elem>;
}

impl<F: Field + Coefficients> Over<F> for Words {
    fn import(&self, ring: &PolyRing<F>, a: &Of<F>) -> Result<Option<Scaled<u64>>> {
        let word = |c| u64::try_from(ring.base.as_ratio(c)?[0]).ok();
        Ok(a.coefficients().iter().map(word).collect::<Option<_>>().map(|words| (words, 1)))
    }

    fn export(&self, ring: &PolyRing<F>, [top, bottom]: [&u64; 2]) -> Result<F::Elem> {
        Ok(ring.base.integer(self.mul(top, &self.inverse(*bottom))?.into()))
    }
}

impl<F: Field + Coefficients> Over<F> for Rationals {
    fn import(&self, ring: &PolyRing<F>, a: &Of<F>) -> Result<Option<Scaled<IBig>>> {
        Ok(ring.integral(a)?.map(|(top, bottom)| (top.coefficients().to_vec(), bottom)))
    }

    fn export(&self, ring: &PolyRing<F>, [top, bottom]: [&IBig; 2]) -> Result<F::Elem> {
        ring.pay_gcd(Integers.words(top), Integers.words(bottom))?;
        let [top, bottom] = [top, bottom].map(|c| ring.base.integer(c.clone()));
        ring.base.mul(&top, &ring.base.inverse(&bottom)?)
    }
}

impl<F: Field + Coefficients> Over<F> for Plain<F> {
    fn import(&self, _: &PolyRing<F>, a: &Of<F>) -> Result<Option<Scaled<F::Elem>>> {
        Ok(Some((a.coefficients().to_vec(), self.one())))
    }

    fn export(&self, _: &PolyRing<F>, [top, bottom]: [&F::Elem; 2]) -> Result<F::Elem> {
        self.mul(top, &self.0.inverse(bottom)?)
    }
}

enum Systems<F: Field> {
    Words(System<Words>),
    Rationals(System<Rationals>),
    Plain(System<Plain<F>>),
}

macro_rules! with_system {
    ($systems:expr, |$system:ident| $body:expr) => {
        match $systems {
            Systems::Words($system) => $body,
            Systems::Rationals($system) => $body,
            Systems::Plain($system) => $body,
        }
    };
}

/// A reduced Gröbner basis. Its methods are `&mut` because they meet new monomials.
pub struct Basis<F: Field> {
    pub(super) ring: PolyRing<F>,
    systems: Systems<F>,
}

impl<F: Field + Coefficients> Basis<F> {
    /// The basis in an order that is by degree first.
    pub fn graded(ring: &PolyRing<F>, generators: &[Of<F>], order: MonomialOrder) -> Result<Self> {
        let mut basis = Self::of(ring, generators, order)?;
        with_system!(&mut basis.systems, |system| system
            .complete()
            .and_then(|()| system.reduce_basis()))?;
        Ok(basis)
    }

    /// The polynomials as they are.
    fn of(ring: &PolyRing<F>, polys: &[Of<F>], order: MonomialOrder) -> Result<Self> {
        let (base, budget) = (&ring.base, &ring.budget);
        let is_narrow = polys.iter().all(|poly| ring.is_narrow(poly));
        let systems = match base.prime_field().filter(|_| is_narrow).map(u64::try_from) {
            Some(Ok(0)) => {
                Systems::Rationals(system(Rationals(budget.clone()), ring, polys, order)?)
            }
            Some(Ok(p)) if p >> PrimeField::BITS == 0 => {
                Systems::Words(system(Words::new(p, budget), ring, polys, order)?)
            }
            _ => Systems::Plain(system(Plain(base.clone(), budget.clone()), ring, polys, order)?),
        };
        Ok(Self { ring: ring.clone(), systems })
    }

    /// Whether the ideal holds 1.
    pub fn is_whole(&self) -> bool {
        with_system!(&self.systems, |system| {
            system.polys.first().is_some_and(|least| system.table.degree(least.monomials[0]) == 0)
        })
    }

    /// The members: monic in the order of the basis, by increasing leading monomial.
    pub fn polys(&self) -> Result<Vec<Of<F>>> {
        with_system!(&self.systems, |system| {
            let member = |poly: &Sparse<_>| {
                let mut terms = Terms::default();
                export(system, &self.ring, (poly, &poly.coefficients[0]), &[], &mut terms)?;
                self.ring.collect(terms)
            };
            system.polys.iter().map(member).collect()
        })
    }

    /// The normal form of `a`, which may have more variables.
    pub fn reduce(&mut self, a: &Of<F>) -> Result<Of<F>> {
        if let Some(reduced) =
            with_system!(&mut self.systems, |system| reduce(system, &self.ring, a))?
        {
            return Ok(reduced);
        }
        let (ring, order) = (&self.ring, with_system!(&self.systems, |system| system.table.order));
        let plain = Plain(ring.base.clone(), ring.budget.clone());
        self.systems = Systems::Plain(system(plain, ring, &self.polys()?, order)?);
        self.reduce(a)
    }

    /// The members of the reduced lexicographic basis, from a graded one.
    pub fn lexicographic(&mut self) -> Result<Vec<Of<F>>> {
        let ring = &self.ring.clone();
        if self.is_whole() {
            return self.polys();
        }
        // A quotient ring too large for memory may still have a short basis.
        let walk = || with_system!(&mut self.systems, |system| by_fglm(system, ring));
        if let Some(basis) = ring.budget.attempt(u64::MAX, walk)?.flatten() {
            return Ok(basis);
        }
        let polys = self.polys()?;
        match ring.budget.attempt(HOMOGENEOUS_SHARE, || by_homogenizing(ring, &polys))? {
            Some(basis) => Ok(basis),
            None => buchberger::reduced_basis(ring, &polys),
        }
    }
}

fn system<F: Field + Coefficients, L: Over<F>>(
    linear: L,
    ring: &PolyRing<F>,
    polys: &[Of<F>],
    order: MonomialOrder,
) -> Result<System<L>> {
    let degrees =
        monomial::highest(&polys.iter().flat_map(|poly| poly.degrees()).collect::<Vec<_>>());
    let table =
        Table::new(degrees.iter().map(|degree| degree.var()).collect(), order, &ring.budget);
    let mut system = System { linear, table, polys: Vec::new() };
    for poly in polys.iter().filter(|poly| !poly.is_empty()) {
        let coefficients =
            system.linear.import(ring, poly)?.map(|scaled| scaled.0).unwrap_or_default();
        let mut poly = sparse(&mut system.table, poly.monomials().zip(coefficients).collect())?;
        system.linear.normalize(&mut poly.coefficients)?;
        system.polys.push(poly);
    }
    Ok(system)
}

fn sparse<E>(table: &mut Table, terms: Vec<(&[Power], E)>) -> Result<Sparse<E>> {
    table.budget.spend(times([terms.len(), 16 * table.step_cost()]))?;
    let terms = terms.into_iter().map(|(powers, c)| Ok((table.insert(powers)?, c)));
    let mut terms = terms.collect::<Result<Vec<(Id, E)>>>()?;
    terms.sort_unstable_by(|a, b| table.compare(b.0, a.0));
    let (monomials, coefficients) = terms.into_iter().unzip();
    Ok(Sparse { monomials, coefficients })
}

/// Appends the terms of `poly*factor/scale`.
fn export<F: Field + Coefficients, L: Over<F>>(
    system: &System<L>,
    ring: &PolyRing<F>,
    (poly, scale): (&Sparse<L::Elem>, &L::Elem),
    factor: &[Power],
    terms: &mut Terms<F::Elem>,
) -> Result<()> {
    for (&id, c) in poly.monomials.iter().zip(&poly.coefficients) {
        let powers: Vec<Power> = system.table.powers(id).collect();
        terms.push(monomial::product(&powers, factor), system.linear.export(ring, [c, scale])?);
    }
    Ok(())
}

/// `None` if the system's arithmetic does not hold `a`.
fn reduce<F: Field + Coefficients, L: Over<F>>(
    system: &mut System<L>,
    ring: &PolyRing<F>,
    a: &Of<F>,
) -> Result<Option<Of<F>>> {
    let Some((coefficients, denominator)) = system.linear.import(ring, a)? else { return Ok(None) };
    // Each monomial in the other variables has a row of its own.
    let mut groups = FxIndexMap::<Vec<Power>, Vec<_>>::default();
    for (powers, c) in a.monomials().zip(coefficients) {
        let others =
            powers.iter().filter(|power| system.table.vars.binary_search(&power.var()).is_err());
        groups.entry(others.copied().collect()).or_default().push((powers, c));
    }
    let rows = groups.values_mut().map(|terms| sparse(&mut system.table, std::mem::take(terms)));
    let (rows, one) = (rows.collect::<Result<Vec<_>>>()?, system.table.insert(&[])?);
    let remainders = system.remainders(&rows.iter().map(|row| (one, row)).collect::<Vec<_>>())?;
    let mut terms = Terms::default();
    for (factor, (poly, scale)) in groups.keys().zip(remainders) {
        export(
            system,
            ring,
            (&poly, &system.linear.mul(&scale, &denominator)?),
            factor,
            &mut terms,
        )?;
    }
    ring.collect(terms).map(Some)
}

fn by_fglm<F: Field + Coefficients, L: Over<F>>(
    system: &mut System<L>,
    ring: &PolyRing<F>,
) -> Result<Option<Vec<Of<F>>>> {
    let Some(rewrites) = fglm::lexicographic(system)? else { return Ok(None) };
    let member = |(lead, value): fglm::Rewrite<L::Elem>| {
        let mut terms = Terms::default();
        terms.push(system.table.powers(lead), ring.base.one());
        for (id, [top, bottom]) in value.iter().rev() {
            terms.push(
                system.table.powers(*id),
                ring.base.neg(system.linear.export(ring, [top, bottom])?),
            );
        }
        ring.collect(terms)
    };
    rewrites.into_iter().map(member).collect::<Result<_>>().map(Some)
}

/// On homogeneous polynomials the lexicographic order is graded. With the added variable last, a
/// basis stays one when that variable becomes 1.
fn by_homogenizing<F: Field + Coefficients>(
    ring: &PolyRing<F>,
    polys: &[Of<F>],
) -> Result<Vec<Of<F>>> {
    let last =
        polys.iter().filter_map(|poly| poly.degrees().pop()).map(|degree| degree.var()).max();
    let added = Power::checked(last.map_or(0, |var| var + 1), 1)?.var();
    let homogeneous = |poly: &Of<F>| {
        let (mut terms, degree) = (Terms::default(), poly.total_degree());
        for (powers, c) in poly.iter() {
            let missing = Power::nonzero(added, degree - monomial::degree(powers));
            terms.push(powers.iter().copied().chain(missing), c.clone());
        }
        terms.into_poly()
    };
    let polys = Basis::graded(
        ring,
        &polys.iter().map(homogeneous).collect::<Vec<_>>(),
        MonomialOrder::GradedLex,
    )?
    .polys()?;
    let polys = polys.iter().map(|poly| ring.evaluate(poly, added, &ring.base.one()));
    let mut basis = Basis::of(ring, &polys.collect::<Result<Vec<_>>>()?, MonomialOrder::Lex)?;
    with_system!(&mut basis.systems, |system| system.reduce_basis())?;
    basis.polys()
}
