//! The order of terms and of factors: `a*x^2 + b*x + c`, `1 - x^2`, `2*pi*r*(r + h)*sin(t)`.

use std::cmp::Reverse;

use super::degrees::{Degrees, Role};
use super::page::{Kind, Page};
use super::product::{Power, Product};
use crate::simplify::tuning::readable::MOST_REORDERED;
use crate::sorting::Arrange;

impl Page<'_> {
    /// The greatest degrees of any term; `None` for a constant.
    pub fn degrees(&self, sum: &[Product]) -> Option<Degrees> {
        let highest = sum.iter().map(|term| self.degrees_of(&term.powers)).max();
        let mut powers = sum.iter().flat_map(|term| &term.powers);
        highest.filter(|_| powers.any(|power| self.bases[&power.0].degrees.is_some()))
    }

    pub fn degrees_of(&self, powers: &[Power]) -> Degrees {
        let of = |&(base, n): &Power| Some(self.bases[&base].degrees?.times(n.into()));
        powers.iter().filter_map(of).fold(Degrees::default(), Degrees::plus)
    }

    /// Ties keep their order.
    pub fn order(&self, sum: &mut [Product]) {
        for term in &mut *sum {
            term.powers.arrange_by_key(|power| self.place_in_product(power));
        }
        sum.arrange_by_costly_key(|term| self.place_in_sum(term));
        self.lead_with_a_positive_term(sum);
    }

    /// Where that leaves the degrees in order: `1 - x - x^2`, `y - x + 1`, `a + b - cos(t)`.
    fn lead_with_a_positive_term(&self, sum: &mut [Product]) {
        let Some(positive @ 1..) = sum.iter().position(|term| !term.is_negative()) else { return };
        let degrees = |term: &Product| self.degrees_of(&term.powers);
        let [first, next] = [0, positive].map(|at| degrees(&sum[at]).leading());
        if positive + 1 == sum.len() {
            sum.rotate_right(1);
            sum[1..].arrange_by_costly_key(degrees);
        } else if first == next && sum.len() <= MOST_REORDERED {
            sum[..=positive].rotate_right(1);
        } else if first.map(|(role, _)| role) != next.map(|(role, _)| role) {
            sum.rotate_left(positive);
        }
    }

    /// Constants, then parameters and unknowns, then brackets by degree, then functions.
    fn place_in_product(&self, &(base, _): &Power) -> impl Ord + use<> {
        let (known, is_named) = (&self.bases[&base], self.arena.variable_name(base).is_some());
        let (class, variable) = match (&known.kind, known.degrees) {
            (&Kind::Variable(role, rank), _) => (3, Some((role != Role::Parameter, rank))),
            (Kind::Bracket(_), _) => (4, None),
            (Kind::SquareRoot(..), None) if !is_named => (0, None),
            (Kind::SquareRoot(..), None) => (2, None),
            (_, None) if is_named || self.arena.literal(base).is_some() => (1, None),
            _ => (5, None),
        };
        (class, variable, known.degrees.filter(|_| class == 4).map(Degrees::total))
    }

    /// Graded lexicographic order in each role. Among constants the rational number comes first.
    fn place_in_sum(&self, term: &Product) -> impl Ord + use<> {
        let degrees = self.degrees_of(&term.powers).0;
        let mut key = Vec::new();
        for (at, degree) in degrees.into_iter().enumerate() {
            key.push((0, Reverse(degree)));
            key.extend(term.powers.iter().filter_map(|&(base, n)| match self.bases[&base].kind {
                Kind::Variable(role, rank) if role as usize == at && n > 0 => {
                    Some((rank, Reverse(n.into())))
                }
                _ => None,
            }));
            key.push((usize::MAX, Reverse(0)));
        }
        let is_irrational = |&(base, _): &Power| {
            self.bases[&base].degrees.is_none() && self.arena.literal(base).is_none()
        };
        (key, term.powers.iter().any(is_irrational))
    }
}
