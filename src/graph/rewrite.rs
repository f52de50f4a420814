//! The strategy of `normalize`: left to right. Each round reduces by the facts, and then makes every
//! move that is sure to be progress.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::forms::{Path, is_unit};
use super::plan::{Layout, Move, Plan, Site};
use super::rewriter::{Instance, Rewriter};
use super::tuning::{DIVISOR_SHARE, VISIT_COST};
use crate::FxIndexSet;
use crate::algebra::poly::{Poly, Power, Var, monomial};
use crate::algebra::ring::{IBig, Ring};
use crate::error::Result;
use crate::expr::{Expr, NodeId};
use crate::normal::canonical::Polynomial;
use crate::normal::{Form, Zeros, as_number, conditions, export, facts};
use crate::rules::Jobs;

/// Why rewriting stopped while an axiom still applied. Each holds the words for it.
pub enum Unfinished {
    Circle(String),
    Endless(String),
}

impl Unfinished {
    pub fn into_reason(self) -> String {
        let (Self::Circle(reason) | Self::Endless(reason)) = self;
        reason
    }
}

/// What one round knows of its form.
struct Round {
    axioms: Vec<usize>,
    present: FxHashSet<Var>,
    used: Vec<usize>,
}

impl Rewriter<'_> {
    /// Rewrites with the left-to-right axioms for `job` until none applies. If they go in a circle
    /// or use up `share`, the path ends at the smallest form on the way.
    pub fn rewrite(
        &mut self,
        start: Arc<Form>,
        job: Jobs,
        share: u64,
    ) -> Result<(Path, Option<Unfinished>)> {
        let start = self.by_facts(Path::at(start))?;
        let mut forms = FxIndexSet::from_iter([Arc::clone(&start.end)]);
        let (mut steps, mut sizes) = (Vec::<(Path, Vec<usize>)>::new(), Vec::new());
        // The outcome is `Some(None)` at a normal form, and `Some(Some(k))` back at the form `k`.
        let outcome = self.graph.normalizer().budget().clone().attempt(share, || {
            loop {
                let layout = self.lay_out(&forms[steps.len()])?;
                sizes.push(self.graph.size(&forms[steps.len()])?);
                let (plan, used) = self.round(&layout, job)?;
                if plan.is_empty() {
                    return Ok(None);
                }
                used.iter().for_each(|&rule| self.fire(rule));
                let step = plan.carry_out(&mut self.graph.forms)?;
                let step = self.by_facts(step)?;
                let (index, is_new) = forms.insert_full(Arc::clone(&step.end));
                steps.push((step, used));
                if !is_new {
                    return Ok(Some(index));
                }
            }
        })?;
        let names = |first: usize, this: &Self| {
            let rules = steps[first..].iter().flat_map(|step| &step.1);
            let names = rules.map(|&rule| format!(" `{}`", this.rules[rule].rule.name));
            let names = Vec::from_iter(FxIndexSet::from_iter(names)).join(",");
            if names.is_empty() { names } else { format!(" by{names}") }
        };
        let (end, unfinished) = match outcome {
            Some(None) => (steps.len(), None),
            Some(Some(first)) => {
                // Any way into the circle must leave it at the same form.
                let mut texts = Vec::new();
                for (index, form) in forms.iter().enumerate().skip(first) {
                    let term = self.graph.term(form)?;
                    texts.push((
                        sizes[index],
                        self.graph.normalizer().arena().excerpt(term),
                        index,
                    ));
                }
                let reason = format!("rewriting{} goes in a circle", names(first, self));
                let least = texts.into_iter().min().map_or(first, |least| least.2);
                (least, Some(Unfinished::Circle(reason)))
            }
            None => {
                let reason = format!(
                    "rewriting{} had not ended when its share of the budget did; \
                     the `budget` option raises it",
                    names(steps.len() / 2, self)
                );
                let least = (0..sizes.len()).min_by_key(|&index| sizes[index]).unwrap_or(0);
                (least, Some(Unfinished::Endless(reason)))
            }
        };
        Ok((steps.into_iter().take(end).fold(start, |path, step| path.then(step.0)), unfinished))
    }

    fn by_facts(&mut self, path: Path) -> Result<Path> {
        if !self.graph.state.has_facts {
            return Ok(path);
        }
        let reduced = self.graph.reduced(Arc::clone(&path.end))?;
        Ok(path.then(reduced))
    }

    /// Fails if rewriting makes a divisor of the inputs zero.
    pub fn check_divisors(&mut self) -> Result<()> {
        for divisor in self.graph.state.divisors.clone() {
            let Some(form) = self.graph.forms.cheap_form(divisor)? else { continue };
            if self.rewrite(form, Jobs::Equal, DIVISOR_SHARE)?.0.end.numerator.is_empty() {
                return Err(self.graph.division_by_zero(divisor));
            }
        }
        Ok(())
    }

    /// The conditions for the poles that the `inputs` have and `result` has not. Those that the
    /// facts and the axioms show never to fail are left out.
    pub fn lost_poles(&mut self, inputs: &[NodeId], result: NodeId) -> Result<Vec<Polynomial>> {
        let normalizer = self.graph.normalizer();
        let (own, kept) =
            (facts::all_divisors(normalizer, inputs)?, facts::all_divisors(normalizer, &[result])?);
        let mut lost = Zeros::new(normalizer.polys());
        for poly in facts::lost_zeros(normalizer, &own, &kept)? {
            let form = self.graph.normalizer().fractions().whole(poly).into();
            let (path, _) = self.rewrite(form, Jobs::Normalize, DIVISOR_SHARE)?;
            facts::add_zeros(self.graph.normalizer(), &path.end.numerator, &mut lost)?;
        }
        let normalizer = self.graph.normalizer();
        let kept = facts::plain_zeros(normalizer, &kept)?;
        export::normal(normalizer, &conditions::zeros_beyond(normalizer, lost, kept)?, false)
    }

    /// The moves of one round, and their rules.
    fn round<'l>(&mut self, layout: &'l Layout, job: Jobs) -> Result<(Plan<'l>, Vec<usize>)> {
        let mut round = Round {
            axioms: self.axioms_in(layout, |own| own.rule.jobs <= job && !own.rule.is_reverse),
            present: layout.generators.iter().copied().collect(),
            used: Vec::new(),
        };
        let mut plan = Plan::new(layout);
        for (index, site) in layout.sites().enumerate() {
            let (mut terms, mut used_up) = (Vec::new(), vec![false; site.poly.len()]);
            for (at, (powers, c)) in site.poly.iter().enumerate() {
                let (mut rest, mut stand_ins) = (powers.to_vec(), Vec::new());
                while !used_up[at]
                    && let Some((found, partners)) =
                        self.first_move(&mut round, (&rest, c), site, &used_up)?
                {
                    stand_ins.push(plan.take(&found, &mut rest, !partners.is_empty())?);
                    partners.into_iter().for_each(|partner| used_up[partner] = true);
                    // Only a move that takes nothing but its head leaves the rest to another.
                    let takes_more = !found.coefficient.denominator.is_constant()
                        || !found.coefficient.numerator.as_constant().is_some_and(IBig::is_one);
                    if rest.is_empty() || found.head.is_empty() || takes_more {
                        break;
                    }
                }
                used_up[at] |= !stand_ins.is_empty();
                terms.push(([rest, stand_ins].concat(), c.clone()));
            }
            if used_up.contains(&true) {
                plan.change(index, terms, &self.graph.forms)?;
            }
        }
        Ok((plan, round.used))
    }

    /// The first move at a term, with the terms that it uses up.
    fn first_move(
        &mut self,
        round: &mut Round,
        term: (&[Power], &IBig),
        site: Site,
        used_up: &[bool],
    ) -> Result<Option<(Move, Vec<usize>)>> {
        for &rule in &round.axioms {
            for (instance, found) in self.moves((rule, 0), term, site, true)? {
                let partners = self.progress((&instance, &found), term, site, &round.present)?;
                if let Some(partners) = partners.filter(|all| all.iter().all(|&at| !used_up[at])) {
                    round.used.push(rule);
                    return Ok(Some((found, partners)));
                }
            }
        }
        Ok(None)
    }

    /// Whether a move is sure enough to be progress that it is made without a search. If so, this
    /// gives the other terms of `site` that it uses up.
    fn progress(
        &mut self,
        (instance, found): (&Instance, &Move),
        (monomial, c): (&[Power], &IBig),
        site: Site,
        present: &FxHashSet<Var>,
    ) -> Result<Option<Vec<usize>>> {
        let (compiled, left) = (&self.rules[instance.rule], &found.left.numerator);
        let (normalizer, terms) = (&mut self.graph.forms.normalizer, &instance.substitution);
        let (Some(axiom), Some(place)) = (&compiled.pieces, position(left, &found.head)) else {
            return Ok(None);
        };
        // A rule that only permutes its variables sorts them, and so does not go in a circle.
        if let Some(pairs) = compiled.sides[0].permutation(&compiled.sides[1])
            && compiled.rule.guards.is_empty()
        {
            let key = |hole: usize| {
                let expr = Expr::copy_of(normalizer.arena(), terms[hole]);
                normalizer.budget().spend(4 * VISIT_COST * expr.arena().len() as u64)?;
                Ok((expr.size(), expr.arena().excerpt(expr.root())))
            };
            let keys = |k: usize| pairs.iter().map(|pair| key(pair[k])).collect::<Result<Vec<_>>>();
            if keys(1)? >= keys(0)? {
                return Ok(None);
            }
        }
        let head = &left.coefficients()[place];
        let mut is_made_up = !axiom.bare_holes.is_empty() && left.len() == 1;
        for &hole in &axiom.bare_holes {
            is_made_up &= as_number(&*normalizer.form(terms[hole])?).is_some();
        }
        // `?x*f(?x)` matches `2*f(2)`, but not `f(2)`.
        if is_made_up && (is_unit(head) || !(c % head).is_zero()) {
            return Ok(None);
        }
        if axiom.eliminates() {
            let is_absent = |power: &Power| {
                normalizer.parts_of(power.var()).is_some() && !present.contains(&power.var())
            };
            return Ok((!left.monomials().flatten().any(is_absent)).then(Vec::new));
        }
        if left.len() < axiom.summands {
            return Ok(None);
        }
        let cofactor = Vec::from_iter(monomial::quotient(monomial, &found.head));
        let place = |(powers, own): (&[Power], &IBig)| {
            let at = position(site.poly, &Vec::from_iter(monomial::product(&cofactor, powers)))?;
            let cross = &site.poly.coefficients()[at] * head - own * c;
            normalizer.polys().integer(cross).is_empty().then_some(at)
        };
        Ok(left.iter().map(place).collect())
    }
}

/// Where a monomial stands among the terms, which descend.
fn position(poly: &Poly<IBig>, monomial: &[Power]) -> Option<usize> {
    let (mut low, mut high) = (0, poly.len());
    while low < high {
        let middle = (low + high) / 2;
        match poly.monomial(middle).cmp(monomial) {
            std::cmp::Ordering::Equal => return Some(middle),
            std::cmp::Ordering::Greater => low = middle + 1,
            std::cmp::Ordering::Less => high = middle,
        }
    }
    None
}
