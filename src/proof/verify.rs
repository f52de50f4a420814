//! Rechecks a proof. A label only says which check to make: a step named after a rule must be that
//! rule, and any other must hold by algebra.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::functions::{by_functions, defined_atoms};
use super::{Proof, Step};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Arena, Expr, NodeId, Op, Stored};
use crate::normal::{Normalizer, Setting, Zeros, divisors, facts};
use crate::rules::{Kind, Rule, Test, Ties};

/// The cost of comparing two nodes, for each node of a rule.
const NODE_COST: u64 = 30;

/// The answer of [`Engine::verify`](crate::Engine::verify). It displays as `valid` or `invalid`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Verification {
    /// Every step holds.
    Valid,
    /// A step does not.
    #[non_exhaustive]
    Invalid {
        /// Its index in the proof, where the first expression is 0.
        step: usize,
        /// What is wrong with it.
        reason: String,
    },
}

impl Verification {
    /// Whether every step holds.
    pub fn is_valid(&self) -> bool {
        *self == Self::Valid
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if self.is_valid() { "valid" } else { "invalid" })
    }
}

struct Checker<'a> {
    normalizer: Normalizer,
    /// The zeros of what the first and the last expression divide by.
    poles: Zeros,
    ties: &'a Ties,
    /// The sides of each side relation, in both orders.
    facts: FxHashSet<[NodeId; 2]>,
    /// The terms of the chain so far, and the equations that they show: `p = q` if both `t` and
    /// `t + (p - q)` are among them.
    seen: FxHashSet<NodeId>,
    shown: FxHashSet<[NodeId; 2]>,
}

/// The sides of each instance that a step used, as they stand before it and after it.
type Replaced = Vec<[NodeId; 2]>;

/// With `is_ideal`, a step by algebra may use the side relations.
pub fn verify(
    proof: &Proof,
    rules: (&[&Arc<Rule>], &Ties),
    (setting, is_ideal): (&Setting, bool),
    budget: &Budget,
) -> Result<Verification> {
    let bare = Setting { relations: Vec::new(), ..setting.clone() };
    let run =
        |own, keeps_large| check(proof, rules, (own, &setting.relations, keeps_large), budget);
    // With no ideal, or with large powers as atoms, forms that agree still prove a step, but none
    // can refute one.
    match budget
        .attempt(budget.total() / 2, || run(if is_ideal { setting } else { &bare }, false))?
    {
        Some(verification) => Ok(verification),
        None => match run(&bare, bare.is_plain())? {
            Verification::Valid => Ok(Verification::Valid),
            _ => {
                Err(Error::limit("a step is too large to check; the `budget` option may allow it"))
            }
        },
    }
}

fn check(
    proof: &Proof,
    (rules, ties): (&[&Arc<Rule>], &Ties),
    (setting, facts, keeps_large_powers): (&Setting, &[Expr], bool),
    budget: &Budget,
) -> Result<Verification> {
    let invalid = |step, reason: String| Ok(Verification::Invalid { step, reason });
    if proof.steps.is_empty() {
        return invalid(0, "a proof has at least one expression".into());
    }
    let exprs: Vec<&Expr> = proof.steps.iter().map(|step| &step.expr).collect();
    let (mut normalizer, terms) = Normalizer::for_all(&exprs, setting, budget.clone())?;
    if keeps_large_powers {
        normalizer.keep_large_powers();
    }
    let mut fault = None;
    for (index, &term) in terms.iter().enumerate() {
        match normalizer.form(term) {
            Err(error) if error.kind() == ErrorKind::Undefined => {
                fault = Some((index, error.message().to_owned()));
                break;
            }
            form => drop(form?),
        }
    }
    let terms = &terms[..fault.as_ref().map_or(terms.len(), |fault| fault.0)];
    let ends = Vec::from_iter([terms.first(), terms.last()].into_iter().flatten().copied());
    let zeros =
        Vec::from_iter(facts.iter().map(|zero| normalizer.arena_mut().append(zero.arena())));
    let sides = zeros.iter().map(|&zero| normalizer.arena().children(zero));
    let facts = sides.flat_map(|sides| [[sides[0], sides[1]], [sides[1], sides[0]]]).collect();
    let divisors = facts::all_divisors(&mut normalizer, &[ends, zeros].concat())?;
    let (poles, (seen, shown)) =
        (facts::plain_zeros(&mut normalizer, &divisors)?, Default::default());
    let mut checker = Checker { normalizer, poles, ties, facts, seen, shown };

    let defined = defined_atoms((proof, terms), rules, &mut checker.normalizer)?;
    let (mut replaced, mut uses_axioms) = (Vec::new(), false);
    for (index, pair) in (1..).zip(terms.windows(2)) {
        let step = &proof.steps[index];
        checker.note(pair[0]);
        uses_axioms |= step.by == super::FACT;
        let named: Vec<&Rule> =
            rules.iter().map(|rule| &***rule).filter(|rule| rule.name == step.by).collect();
        uses_axioms |= named.iter().any(|rule| rule.kind == Kind::Axiom);
        if step.by == super::TOWER && named.is_empty() {
            match by_functions(index, (terms, &defined), &mut checker.normalizer)? {
                Some(reason) => return invalid(index, reason),
                None => replaced.push(None),
            }
            uses_axioms = true;
            continue;
        }
        match checker.step([pair[0], pair[1]], step, &named)? {
            Ok(sides) => replaced.push(sides),
            Err(reason) => return invalid(index, reason),
        }
    }
    if fault.is_none() && uses_axioms {
        fault = checker.doubtful_division(terms, &replaced)?;
    }
    fault.map_or(Ok(Verification::Valid), |(step, reason)| invalid(step, reason))
}

impl Checker<'_> {
    fn note(&mut self, term: NodeId) {
        let arena = self.normalizer.arena();
        if let Stored::Binary(Op::Add, [whole, rest]) = arena.node(term)
            && let Stored::Binary(Op::Sub, sides) = arena.node(rest)
            && self.seen.contains(&whole)
        {
            self.shown.insert(sides);
        }
        self.seen.insert(term);
    }

    /// What a step replaced, which is `None` for one by algebra; or what is wrong with it.
    fn step(
        &mut self,
        pair @ [before, after]: [NodeId; 2],
        step: &Step,
        rules: &[&Rule],
    ) -> Result<Result<Option<Replaced>, String>> {
        let name = &step.by;
        let mut reason = format!("it does not follow from the expression before it by `{name}`");
        for rule in rules {
            if let Some(replaced) = self.rewrites(pair, step, rule, &mut reason)? {
                return Ok(Ok(Some(replaced)));
            }
        }
        if name == super::FACT
            && let Some(replaced) =
                self.differences(pair, |this, pair| Ok(this.facts.contains(&pair)))?
        {
            return Ok(Ok(Some(replaced)));
        }
        if !rules.is_empty() && name != super::ALGEBRA || name == super::FACT {
            return Ok(Err(reason));
        }
        let (before, after) = (self.normalizer.form(before)?, self.normalizer.form(after)?);
        if before == after || self.normalizer.difference(&before, &after)?.numerator.is_empty() {
            return Ok(Ok(None));
        }
        let mut reason = String::from("algebra does not make it equal to the expression before it");
        if !matches!(name.as_str(), super::ALGEBRA | super::PREMISE | "") {
            reason += &format!(", and no rule `{name}` is loaded");
        }
        Ok(Err(reason))
    }

    /// The instances of `rule` that turn one term into the other, if they differ by nothing else.
    fn rewrites(
        &mut self,
        pair: [NodeId; 2],
        step: &Step,
        rule: &Rule,
        reason: &mut String,
    ) -> Result<Option<Replaced>> {
        let mut given = vec![None; rule.holes.len()];
        for (name, term) in &step.substitution {
            let Some(hole) = rule.holes.iter().position(|hole| hole == name) else {
                return Ok(None);
            };
            given[hole] = Some(self.normalizer.arena_mut().append(term.arena()));
        }
        self.differences(pair, |this, [a, b]| {
            let nodes = rule.lhs.arena().len() + rule.rhs.arena().len();
            this.normalizer.budget().spend(NODE_COST * nodes as u64)?;
            for [left, right] in [[a, b], [b, a]] {
                let (arena, mut holes) = (this.normalizer.arena(), given.clone());
                if matches(rule, &rule.lhs, (arena, left), &mut holes)
                    && matches(rule, &rule.rhs, (arena, right), &mut holes)
                    && let Some(holes) = holes.into_iter().collect::<Option<Vec<_>>>()
                    && this.guards_hold(rule, &holes, reason)?
                {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    /// The outermost pairs of subterms that are `allowed` to differ, if two terms differ in no other.
    fn differences(
        &mut self,
        pair: [NodeId; 2],
        mut allowed: impl FnMut(&mut Self, [NodeId; 2]) -> Result<bool>,
    ) -> Result<Option<Replaced>> {
        let (mut pending, mut seen, mut replaced) = (vec![pair], FxHashSet::default(), Vec::new());
        while let Some(pair @ [a, b]) = pending.pop() {
            if a == b || !seen.insert(pair) {
                continue;
            }
            self.normalizer.budget().spend(NODE_COST)?;
            if allowed(self, pair)? {
                replaced.push(pair);
                continue;
            }
            let arena = self.normalizer.arena();
            if !arena.same_head(a, b) {
                return Ok(None);
            }
            pending.extend(arena.children(a).iter().zip(arena.children(b)).map(|(&a, &b)| [a, b]));
        }
        Ok(Some(replaced))
    }

    fn guards_hold(&mut self, rule: &Rule, holes: &[NodeId], reason: &mut String) -> Result<bool> {
        for guard in &rule.guards {
            let terms = guard.terms((&rule.holes, holes), &mut self.normalizer);
            let is_known = |sides| self.shown.contains(&sides) || self.facts.contains(&sides);
            let is_shown = guard.test == Test::Premise && is_known([terms[0], terms[1]]);
            if !is_shown && !guard.holds(&terms, &mut self.normalizer, &self.poles, self.ties)? {
                let arena = self.normalizer.arena();
                let text = guard.text(&Vec::from_iter(terms.iter().map(|&id| arena.excerpt(id))));
                *reason = format!("the guard `{text}` of `{}` is not proved", rule.name);
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The first term that divides by something that the axioms might make zero. Algebra would
    /// cancel `sin(x)^2 + cos(x)^2 - 1`, and so prove that 1 is 0.
    ///
    /// The ends are defined. So is a term that divides only by what defined terms do, and one that
    /// a rule with such divisors makes from a defined neighbour.
    fn doubtful_division(
        &mut self,
        terms: &[NodeId],
        replaced: &[Option<Replaced>],
    ) -> Result<Option<(usize, String)>> {
        let last = terms.len() - 1;
        let mut is_defined: Vec<bool> = (0..=last).map(|index| index % last.max(1) == 0).collect();
        let (mut fault, mut has_grown) = (None, true);
        while std::mem::take(&mut has_grown) {
            fault = None;
            for index in (1..last).chain((1..last).rev()) {
                if is_defined[index] {
                    continue;
                }
                // The subterms that are new, after a rule step from a defined neighbour.
                let from = |neighbour: usize, end: usize| {
                    let sides = replaced[neighbour.min(index)].as_ref()?;
                    is_defined[neighbour].then(|| sides.iter().map(|pair| pair[end]).collect())
                };
                let new: Option<Vec<_>> = from(index - 1, 1).or_else(|| from(index + 1, 0));
                if let Some(divisor) = self.unproved_divisor(&new.unwrap_or(vec![terms[index]]))? {
                    let divisor = self.normalizer.arena().excerpt(divisor);
                    fault = Some((index, format!("its divisor `{divisor}` is not proved nonzero")));
                    continue;
                }
                (is_defined[index], has_grown) = (true, true);
                for divisor in facts::all_divisors(&mut self.normalizer, &[terms[index]])? {
                    let form = self.normalizer.form(divisor)?;
                    facts::add_zeros(&self.normalizer, &form.numerator, &mut self.poles)?;
                }
            }
        }
        Ok(fault)
    }

    fn unproved_divisor(&mut self, terms: &[NodeId]) -> Result<Option<NodeId>> {
        let nodes = self.normalizer.arena().subterms(terms, |_| false).len();
        self.normalizer.budget().spend(NODE_COST * nodes as u64)?;
        for divisor in divisors::written(&mut self.normalizer, terms)? {
            let form = self.normalizer.form(divisor)?;
            if (!self.ties.is_empty() || self.normalizer.known_atom(&form).is_some())
                && !facts::is_nonzero(&self.normalizer, &form, &self.poles)?
            {
                return Ok(Some(divisor));
            }
        }
        Ok(None)
    }
}

/// Whether a term is a side of `rule` as written, with `holes` for its variables, which this fills.
fn matches(
    rule: &Rule,
    side: &Expr,
    (arena, term): (&Arena, NodeId),
    holes: &mut [Option<NodeId>],
) -> bool {
    let pattern = side.arena();
    let mut found = vec![None; pattern.len()];
    found[side.root().index()] = Some(term);
    pattern.ids().rev().all(|id| {
        let Some(term) = found[id.index()] else { return false };
        if let Some(hole) = rule.hole(pattern, id) {
            return *holes[hole].get_or_insert(term) == term;
        }
        let same_head = match (pattern.node(id), arena.node(term)) {
            (Stored::Number(a), Stored::Number(b)) => pattern.number(a) == arena.number(b),
            (Stored::Variable(a), Stored::Variable(b))
            | (Stored::Call(a, _), Stored::Call(b, _)) => pattern.name(a) == arena.name(b),
            (Stored::Binary(a, _), Stored::Binary(b, _)) => a == b,
            (a, b) => matches!((a, b), (Stored::Neg(_), Stored::Neg(_))),
        };
        let (parts, children) = (pattern.children(id), arena.children(term));
        let mut pairs = parts.iter().zip(children);
        same_head
            && parts.len() == children.len()
            && pairs.all(|(part, child)| found[part.index()].get_or_insert(*child) == child)
    })
}
