//! The one test for zero: the tower proves, and balls refute.

use super::points::{Evaluation, KINDS, coordinates, evaluate, evaluate_all, generic_coordinates};
use super::setting::Setting;
use super::tower::{Case, Finding, Point, Properties, Signs, Tower};
use super::witness::Witness;
use crate::algebra::ball::Ball;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result, defined};
use crate::expr::{Arena, Expr, NodeId, Op, Stored};
use crate::functions::Function;

const DOUBLES: u32 = 53;
const PRECISE: u32 = 192;

/// What the steps may cost, and how much more for each subterm. The first pass of the tower decides
/// most input, so it gets most. The rest keeps `unknown` quick.
const FIRST_PASS_SHARE: [u64; 2] = [1_000_000_000, 20_000];
const CASES_SHARE: [u64; 2] = [300_000_000, 20_000];
const POINT_SHARE: [u64; 2] = [20_000_000, 20_000];
const SEARCH_SHARE: [u64; 2] = [200_000_000, 100_000];

/// How many points are tried: for a value of each subterm, in a case that no proof closed, and last.
const SURVEY_POINTS: u64 = 8;
const CASE_POINTS: u64 = KINDS;
const MOST_POINTS: u64 = 16 * KINDS;

/// At so many of those, a difference that doubles do not show is sought exactly.
const EXACT_POINTS: u64 = 5;

/// No more subterms are examined for being undefined everywhere.
const MOST_SUSPECTS: usize = 8;

/// What is tried at a point where doubles show no difference.
#[derive(Clone, Copy, PartialEq)]
enum Effort {
    Doubles,
    /// More bits, at one point.
    Precise,
    /// The tower, at so many points.
    Exact(u64),
}

pub enum Outcome {
    /// Zero wherever it is defined.
    Zero,
    /// Defined and not zero at this point, where the assumptions hold.
    Nonzero(Witness),
    Unknown,
}

/// Whether two terms are proved to agree wherever both are defined.
pub fn are_proved_equal([a, b]: [&Expr; 2], setting: &Setting, budget: &Budget) -> Result<bool> {
    Ok(defined(Judge::new(&(a - b), setting, budget)?.prove())? == Some(true))
}

/// Decides whether one term is zero. It has no use in positive characteristic.
pub struct Judge<'a> {
    term: &'a Expr,
    setting: &'a Setting,
    budget: &'a Budget,
    tower: Tower<'a>,
    names: Vec<&'a str>,
    /// A case that no proof closed, and so a good place for a witness.
    open: Option<Box<Case>>,
    /// The points at which doubles found the term defined, and near zero.
    pub agreements: usize,
}

impl<'a> Judge<'a> {
    pub fn new(term: &'a Expr, setting: &'a Setting, budget: &'a Budget) -> Result<Self> {
        let sides = setting.assumptions.iter().flat_map(|assumption| assumption.sides());
        let names = setting
            .variables(&Vec::from_iter([term].into_iter().chain(sides).chain(&setting.relations)));
        let tower = Tower::new(&[term], setting, budget)?;
        Ok(Self { term, setting, budget, tower, names, open: None, agreements: 0 })
    }

    /// # Errors
    /// `Undefined` if the term has a value nowhere, or the assumptions contradict each other.
    pub fn decide(&mut self) -> Result<Outcome> {
        self.require_defined()?;
        self.decide_defined()
    }

    /// As [`Self::decide`], after [`Self::require_defined`]. Cheap steps of each kind come first.
    pub fn decide_defined(&mut self) -> Result<Outcome> {
        if let Some(witness) = self.search(0..1)? {
            return Ok(Outcome::Nonzero(witness));
        }
        if self.is_plainly_zero()? {
            return Ok(Outcome::Zero);
        }
        if let Some(witness) = self.search_in(&Case::default(), 1..KINDS, Effort::Precise)? {
            return Ok(Outcome::Nonzero(witness));
        }
        if self.is_zero_by_cases()? {
            return Ok(Outcome::Zero);
        }
        Ok(self.refute()?.map_or(Outcome::Unknown, Outcome::Nonzero))
    }

    pub fn prove(&mut self) -> Result<bool> {
        Ok(self.is_plainly_zero()?
            || self.search(0..KINDS)?.is_none() && self.is_zero_by_cases()?)
    }

    pub fn never_vanishes(&mut self) -> Result<bool> {
        Ok(self.attempt(POINT_SHARE, |this| this.tower.never_vanishes(this.term))? == Some(true))
    }

    pub fn properties(&mut self) -> Result<Properties> {
        let term = self.term;
        let found = self.attempt(POINT_SHARE, |this| this.tower.properties(term))?;
        Ok(found.unwrap_or(Properties::NONE))
    }

    fn attempt<T>(
        &mut self,
        [share, each]: [u64; 2],
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.budget.attempt(share + each * self.term.arena().len() as u64, || work(self))
    }

    fn is_plainly_zero(&mut self) -> Result<bool> {
        Ok(self.attempt(FIRST_PASS_SHARE, |this| this.tower.is_plainly_zero(this.term))?
            == Some(true))
    }

    fn is_zero_by_cases(&mut self) -> Result<bool> {
        match self.attempt(CASES_SHARE, |this| this.tower.prove_zero(this.term))? {
            Some(Finding::Zero) => return Ok(true),
            Some(Finding::Nowhere(error)) => return Err(error),
            Some(Finding::Open(case)) => self.open = Some(case),
            None => {}
        }
        Ok(false)
    }

    fn point(&mut self, case: &Case, index: u64) -> Result<Option<Point>> {
        if self.names.is_empty() && index > 0 {
            return Ok(None);
        }
        let choose = |place, ranges, is_integer| coordinates(index, place, ranges, is_integer);
        Ok(self.attempt(POINT_SHARE, |this| this.tower.draw(case, &this.names, choose))?.flatten())
    }

    fn evaluate(&mut self, point: &Point, precision: u32) -> Result<Option<Evaluation>> {
        self.attempt(POINT_SHARE, |this| {
            evaluate(this.term, point, this.setting, (precision, this.budget))
        })
    }

    /// The balls, in doubles, of the nodes of an arena in the term's variables, at a point that is
    /// unlikely to be special in any way but the assumptions.
    pub fn sample(&mut self, arena: &Arena) -> Result<Option<Vec<Ball>>> {
        let draw =
            |this: &mut Self| this.tower.draw(&Case::default(), &this.names, generic_coordinates);
        let Some(point) = self.attempt(POINT_SHARE, draw)?.flatten() else { return Ok(None) };
        Ok(Some(evaluate_all(arena, &point, self.setting, (DOUBLES, self.budget))?.balls))
    }

    /// A witness among some of the points, by doubles.
    pub fn search(&mut self, indices: std::ops::Range<u64>) -> Result<Option<Witness>> {
        self.search_in(&Case::default(), indices, Effort::Doubles)
    }

    fn search_in(
        &mut self,
        case: &Case,
        indices: std::ops::Range<u64>,
        mut effort: Effort,
    ) -> Result<Option<Witness>> {
        for index in indices {
            let Some(point) = self.point(case, index)? else { continue };
            let mut all = self.evaluate(&point, DOUBLES)?;
            if all.as_ref().is_some_and(|all| all.is_guess) {
                return Ok(None);
            }
            let shows = |all: &Option<Evaluation>| {
                all.as_ref().is_some_and(|all| !all.root().contains_zero())
            };
            let is_defined = all.as_ref().is_some_and(|all| all.root().is_finite());
            self.agreements += usize::from(is_defined && !shows(&all));
            if !shows(&all) && effort != Effort::Doubles {
                let confirms = |this: &mut Self| this.tower.confirms(&point, Some(this.term));
                if effort != Effort::Precise && self.attempt(POINT_SHARE, confirms)? == Some(true) {
                    return Ok(Some(Witness::at(point, Vec::new())));
                }
                all = self.evaluate(
                    &point,
                    if effort == Effort::Precise { PRECISE } else { 4 * PRECISE },
                )?;
                effort = match effort {
                    Effort::Exact(left @ 2..) => Effort::Exact(left - 1),
                    Effort::Precise if !is_defined => effort,
                    _ => Effort::Doubles,
                };
            }
            if shows(&all)
                && (!self.tower.has_assumptions()
                    || self.attempt(POINT_SHARE, |this| this.tower.confirms(&point, None))?
                        == Some(true))
            {
                let calls = all.into_iter().flat_map(|all| all.calls);
                let calls = calls.map(|(id, value)| (Expr::copy_of(self.term.arena(), id), value));
                return Ok(Some(Witness::at(point, calls.collect())));
            }
        }
        Ok(None)
    }

    /// The whole search for a witness.
    pub fn refute(&mut self) -> Result<Option<Witness>> {
        let (open, all) = (self.open.take(), Case::default());
        let searches = [
            (open.as_deref().unwrap_or(&all), 0..CASE_POINTS, Effort::Exact(EXACT_POINTS)),
            (&all, KINDS..MOST_POINTS, Effort::Exact(1)),
        ];
        for (case, indices, effort) in searches {
            if let Some(Some(witness)) =
                self.attempt(SEARCH_SHARE, |this| this.search_in(case, indices, effort))?
            {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }

    /// Looks for a subterm that has a value nowhere. One with a finite ball at some point has one.
    ///
    /// # Errors
    /// `Undefined` if there is such a subterm, or the assumptions contradict each other.
    pub fn require_defined(&mut self) -> Result<()> {
        let (arena, zero) = (self.term.arena(), Expr::from(0));
        if self.tower.has_assumptions() {
            self.attempt(POINT_SHARE, |this| this.tower.is_plainly_zero(&zero))?;
        }
        let mut has_value = vec![false; arena.len()];
        for index in [0, 1, 6, 7].into_iter().chain(KINDS..).take(SURVEY_POINTS as usize) {
            let Some(point) = self.point(&Case::default(), index)? else { continue };
            let balls = self.evaluate(&point, DOUBLES)?.into_iter().flat_map(|all| all.balls);
            has_value.iter_mut().zip(balls).for_each(|(has, ball)| *has |= ball.is_finite());
            if has_value.iter().all(|&has| has) {
                return Ok(());
            }
        }
        self.attempt(POINT_SHARE, |this| this.tower.is_plainly_zero(this.term))?;
        let is_suspect = |id: &NodeId| {
            !has_value[id.index()]
                && arena.children(*id).iter().all(|child| has_value[child.index()])
        };
        for id in arena.ids().filter(is_suspect).take(MOST_SUSPECTS) {
            for divisor in self.vanishing_at_poles(id) {
                match Judge::new(&divisor, self.setting, self.budget)?.prove() {
                    Ok(true) => return Err(no_value(self.term, id)),
                    Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Terms that are zero where a node has no value although its operands have.
    fn vanishing_at_poles(&self, id: NodeId) -> Vec<Expr> {
        let arena = self.term.arena();
        let operand = |index: usize| Expr::copy_of(arena, arena.children(id)[index]);
        match arena.node(id) {
            Stored::Binary(Op::Div, _) => vec![operand(1)],
            Stored::Binary(Op::Pow, _) => {
                let exponent = operand(1);
                let signs = Judge::new(&exponent, self.setting, self.budget)
                    .and_then(|mut judge| judge.properties());
                Vec::from_iter(
                    signs.is_ok_and(|signs| signs.re == Signs::NEGATIVE).then(|| operand(0)),
                )
            }
            Stored::Call(name, _) => {
                let function = self.setting.function(arena.name(name), arena.children(id).len());
                let at = |pole: &&'static str| {
                    self.setting
                        .formula(pole, &Vec::from_iter((0..arena.children(id).len()).map(operand)))
                };
                function.map_or(&[][..], Function::poles).iter().map(at).collect()
            }
            _ => Vec::new(),
        }
    }
}

fn no_value(term: &Expr, id: NodeId) -> Error {
    let arena = term.arena();
    let divisor = match arena.node(id) {
        Stored::Call(name, _) => {
            let (call, name) = (arena.excerpt(id), arena.name(name));
            return Error::undefined(format!("`{call}` is undefined: `{name}` has no value there"));
        }
        Stored::Binary(Op::Div, [_, divisor]) => divisor,
        _ => arena.children(id)[0],
    };
    let divisor = arena.excerpt(divisor);
    Error::undefined(format!("division by zero: the divisor `{divisor}` is identically zero"))
}
