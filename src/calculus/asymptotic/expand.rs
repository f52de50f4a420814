//! The series of a germ in its smallest variable, and its first term in all of them.

use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::constants::{Constants, Exponent};
use super::scale::{Lead, Level, Note, Scale};
use super::sums::Sum;
use crate::algebra::ring::Ring;
use crate::calculus::decide;
use crate::error::{Error, Result};
use crate::expr::{Arena, Expr, NodeId};
use crate::normal::{Assumption, Normalizer, as_number};

/// The cost of expanding one node.
const NODE_COST: u64 = 1000;

/// A germ that shows no term among this many is put to the test for zero, which may cost this much.
const SUSPICIOUS_LEN: usize = 4;
const ZERO_TEST_SHARE: u64 = 50_000_000;

/// What the search for a first term may cost after that.
const SEARCH_SHARE: u64 = 250_000_000;

/// The test for zero may take the variables to be below one over this.
const SMALLNESS: u32 = 1 << 10;

pub struct Expander<'a> {
    pub constants: Constants<'a>,
    pub scale: Scale,
    /// The term of the input that is being worked on.
    pub site: NodeId,
    /// For each germ, the most terms that were asked for, and its series if that many gave one.
    pub series: FxHashMap<NodeId, (usize, Option<Rc<Sum>>)>,
    leads: FxHashMap<NodeId, Option<Lead>>,
    held: u64,
}

impl<'a> Expander<'a> {
    pub fn new(normalizer: &'a mut Normalizer, site: NodeId) -> Self {
        let (constants, scale) = (Constants::new(normalizer), Scale::default());
        Self {
            constants,
            scale,
            site,
            series: FxHashMap::default(),
            leads: FxHashMap::default(),
            held: 0,
        }
    }

    pub fn arena(&mut self) -> &mut Arena {
        self.constants.normalizer.arena_mut()
    }

    pub fn note(&mut self, id: NodeId) -> Note {
        self.scale.note(self.constants.normalizer.arena(), id)
    }

    pub fn top(&mut self, id: NodeId) -> Option<Level> {
        self.scale.top(self.constants.normalizer.arena(), id)
    }

    pub fn site_text(&self) -> String {
        self.constants.normalizer.arena().excerpt(self.site)
    }

    /// The error for what the method does not reach.
    pub fn beyond(&self, fault: &str) -> Error {
        Error::limit(format!("`{}` {fault}; this limit is fixed", self.site_text()))
    }

    /// Whether a monomial tends to zero, is 1, or grows: how it compares with 1.
    pub fn growth(&mut self, lead: &Lead) -> Result<Ordering> {
        self.scale.compare(&mut self.constants, &lead.monomial, &[])
    }

    /// The first term of a germ; `None` if it is zero.
    pub fn lead(&mut self, id: NodeId) -> Result<Option<Lead>> {
        if let Some(known) = self.leads.get(&id) {
            return Ok(known.clone());
        }
        let lead = match self.top(id) {
            None => self.constant_lead(id)?,
            Some(level) => {
                self.constants.normalizer.budget().clone().nested(|| self.search(id, level))?
            }
        };
        self.leads.insert(id, lead.clone());
        Ok(lead)
    }

    fn constant_lead(&mut self, mut id: NodeId) -> Result<Option<Lead>> {
        if self.note(id).oscillates {
            let cleaned = decide::cleaned(self.constants.normalizer, id)?;
            let cleaned = self.constants.node(&cleaned)?;
            id = if self.note(cleaned).is_constant() { cleaned } else { id };
        }
        let (coefficient, is_constant) = (self.constants.form(id)?, self.note(id).is_constant());
        let vanishes = match as_number(&coefficient) {
            Some(number) => Some(number.is_zero()),
            None if is_constant => {
                match decide::form_vanishes(self.constants.normalizer, &coefficient)? {
                    Some(false) if !self.constants.is_rarely_zero(&coefficient)? => None,
                    verdict => verdict,
                }
            }
            None => None,
        };
        let lead = Lead { coefficient, is_steady: vanishes.is_some(), monomial: Vec::new() };
        Ok((vanishes != Some(true)).then_some(lead))
    }

    fn search(&mut self, id: NodeId, level: Level) -> Result<Option<Lead>> {
        let mut len = 1;
        while len <= SUSPICIOUS_LEN {
            if let Some(found) = self.lead_among(id, level, len)? {
                return Ok(found);
            }
            len *= 2;
        }
        if self.vanishes(id)? {
            return Ok(None);
        }
        let budget = self.constants.normalizer.budget().clone();
        let mut fault = None;
        let found = budget.attempt(SEARCH_SHARE, || {
            loop {
                match self
                    .lead_among(id, level, len)
                    .inspect_err(|error| fault = Some(error.clone()))?
                {
                    Some(found) => return Ok(found),
                    None => len *= 2,
                }
            }
        })?;
        found.ok_or_else(|| match fault {
            Some(fault) if !fault.message().contains("budget") => fault,
            _ => self.beyond("has a part that shows no term, and is not proved to be zero"),
        })
    }

    /// `None` if so many terms do not show it.
    fn lead_among(&mut self, id: NodeId, level: Level, len: usize) -> Result<Option<Option<Lead>>> {
        let Some(sum) = self.expansion(id, len)? else { return Ok(None) };
        Ok(match self.first_term(&sum)? {
            Some((index, mut lead)) => {
                lead.monomial.insert(0, (level, sum.terms[index].0.clone()));
                Some(Some(lead))
            }
            None => sum.error.is_none().then_some(None),
        })
    }

    /// The place and the lead of the first coefficient that is not zero.
    pub fn first_term(&mut self, sum: &Sum) -> Result<Option<(usize, Lead)>> {
        for (index, (_, c)) in sum.terms.iter().enumerate() {
            let c = self.constants.node(c)?;
            if let Some(lead) = self.lead(c)? {
                return Ok(Some((index, lead)));
            }
        }
        Ok(None)
    }

    /// Whether a germ is proved to be zero for all small values of the variables.
    fn vanishes(&mut self, id: NodeId) -> Result<bool> {
        let normalizer = &*self.constants.normalizer;
        let (germ, mut setting) =
            (Expr::copy_of(normalizer.arena(), id), normalizer.setting.clone());
        for &variable in &self.scale.variables {
            let w = Expr::copy_of(normalizer.arena(), variable);
            let bounds = [(0.into(), w.clone()), (w, Expr::from(1) / SMALLNESS)];
            setting.assumptions.extend(bounds.map(|(a, b)| Assumption::Less(a, b)));
        }
        let verdict = normalizer.budget().attempt(ZERO_TEST_SHARE, || {
            let (mut own, [root]) =
                Normalizer::new([&germ], &setting, normalizer.budget().clone())?;
            decide::vanishes(&mut own, root)
        });
        Ok(verdict? == Some(Some(true)))
    }

    /// The series of a germ in a variable that is no larger than its own, as far as `enough` wants.
    pub fn expand_until(
        &mut self,
        id: NodeId,
        level: Level,
        mut enough: impl FnMut(&mut Constants, &Exponent) -> Result<bool>,
    ) -> Result<Rc<Sum>> {
        if !self.note(id).holds(level) {
            return Ok(Rc::new(Sum::constant(self.constants.form(id)?)));
        }
        let mut len = 2;
        loop {
            if let Some(sum) = self.expansion(id, len)?
                && sum
                    .error
                    .as_ref()
                    .map_or(Ok(true), |error| enough(&mut self.constants, error))?
            {
                return Ok(sum);
            }
            len += len / 2;
        }
    }

    /// The coefficient of `w^0` in a germ that has no lower power of this variable.
    pub fn constant_term(&mut self, id: NodeId, level: Level) -> Result<NodeId> {
        let sum =
            self.expand_until(id, level, |constants, e| Ok(constants.exponent_sign(e)?.is_gt()))?;
        let c = self.split(&sum)?.map_or_else(|| self.constants.field.zero(), |(c, _)| c);
        self.constants.node(&c)
    }

    /// The series of a germ, from `len` terms of each subterm; `None` if those are too few.
    pub fn expansion(&mut self, root: NodeId, len: usize) -> Result<Option<Rc<Sum>>> {
        let Some(level) = self.top(root) else { return Ok(None) };
        let is_known = |id| {
            let suffices = |(known, sum): &(usize, Option<Rc<Sum>>)| {
                *known >= len || sum.as_ref().is_some_and(|sum| sum.error.is_none())
            };
            !self.scale.noted(id).holds(level) || self.series.get(&id).is_some_and(suffices)
        };
        let budget = self.constants.normalizer.budget().clone();
        for id in self.constants.normalizer.arena().subterms(&[root], is_known) {
            let sum = self.expand_node(id, level, len)?;
            let words = |sum: &Sum| {
                sum.terms.iter().map(|t| self.constants.field.words(&t.1) + 16).sum::<usize>()
            };
            self.held += sum.as_ref().map_or(0, words) as u64;
            let old = self.series.insert(id, (len, sum.map(Rc::new)));
            self.held -= old.and_then(|old| old.1).map_or(0, |sum| words(&sum)) as u64;
            budget.hold(self.held)?;
            budget.spend(NODE_COST)?;
        }
        Ok(self.series[&root].1.clone())
    }
}
