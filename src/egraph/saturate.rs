//! Saturation: rounds of rules, within counted limits.

use egg::Id;

use super::language::{ENode, Head};
use super::matching::{Match, Part, Pattern};
use super::{Class, Graph};
use crate::error::Result;
use crate::expr::{Number, Op};
use crate::normal::{Zeros, as_number};
use crate::ring::Ring;
use crate::rules::{Rule, Test};

/// A search takes at most so many steps a node.
const STEPS_PER_NODE: u64 = 30;
const STEP_COST: u64 = 10;

/// Commuting and regrouping never saturate a long sum, so a run also ends after so many rounds, or
/// when the rules have added so many nodes.
#[derive(Clone, Copy)]
pub struct Limits {
    pub rounds: usize,
    pub added_nodes: usize,
}

/// A rule with the names of one job.
struct Rewrite {
    lhs: Pattern,
    rhs: Pattern,
    holes: usize,
    guards: Vec<(Test, Vec<usize>)>,
}

impl Graph<'_> {
    /// Notes that the input divides by a class, so a rule may too.
    pub fn allow_divisor(&mut self, class: Class) {
        self.egraph[class.0].data.safe_divisor = true;
    }

    /// Runs the rules. They may divide only by what vanishes within the input's `poles`.
    pub fn saturate(&mut self, rules: &[&Rule], poles: &Zeros, limits: Limits) -> Result<()> {
        let rewrites: Vec<Rewrite> = rules.iter().map(|rule| self.compile(rule)).collect();
        let most_nodes = self.nodes.len() + limits.added_nodes;
        for _ in 0..limits.rounds {
            self.write_constants()?;
            self.egraph.rebuild();
            let before = (self.nodes.len(), self.egraph.number_of_classes());
            let mut found = Vec::new();
            for rewrite in &rewrites {
                let allowed = STEPS_PER_NODE * (self.nodes.len() as u64 + 100);
                let mut steps = allowed;
                found.push(rewrite.lhs.search(&self.egraph, &mut steps));
                self.normalizer.budget().spend(STEP_COST * (allowed - steps))?;
            }
            for (rewrite, matches) in rewrites.iter().zip(found) {
                for matched in matches {
                    if self.nodes.len() >= most_nodes {
                        return self.write_constants();
                    }
                    self.apply(rewrite, &matched, poles)?;
                }
            }
            if before == (self.nodes.len(), self.egraph.number_of_classes()) {
                break;
            }
        }
        self.write_constants()
    }

    fn compile(&mut self, rule: &Rule) -> Rewrite {
        let holes = rule.lhs.variables();
        let place = |variable: &String| holes.iter().position(|hole| hole == variable);
        let guards = rule
            .guards
            .iter()
            .map(|guard| (guard.test, guard.variables.iter().filter_map(place).collect()));
        let names = self.normalizer.arena_mut();
        let (lhs, rhs) =
            (Pattern::new(&rule.lhs, &holes, names), Pattern::new(&rule.rhs, &holes, names));
        Rewrite { lhs, rhs, holes: holes.len(), guards: guards.collect() }
    }

    /// Gives each class that has a known value the term for that number.
    fn write_constants(&mut self) -> Result<()> {
        self.egraph.rebuild();
        let constants = self
            .egraph
            .classes()
            .filter_map(|class| Some((class.id, class.data.constant.clone()?)));
        for (id, number) in constants.collect::<Vec<_>>() {
            let written = self.add_number(&number)?;
            self.egraph.union(id, written);
        }
        Ok(())
    }

    fn apply(&mut self, rewrite: &Rewrite, matched: &Match, poles: &Zeros) -> Result<()> {
        let root = matched[matched.len() - 1];
        // A number cannot get smaller, and rules would only make new numbers from it without end.
        if self.egraph[root].data.constant.is_some() {
            return Ok(());
        }
        let mut holes = vec![root; rewrite.holes];
        for (part, &id) in rewrite.lhs.parts.iter().zip(matched) {
            if let Part::Hole(hole) = part {
                holes[*hole] = id;
            }
        }
        for (test, variables) in &rewrite.guards {
            let classes: Vec<Id> = variables.iter().map(|&hole| holes[hole]).collect();
            if !self.holds(*test, &classes)? {
                return Ok(());
            }
        }
        let mut built: Vec<Id> = Vec::with_capacity(rewrite.rhs.parts.len());
        for part in &rewrite.rhs.parts {
            built.push(match part {
                Part::Hole(hole) => holes[*hole],
                Part::Node(head, parts) => {
                    let node = ENode {
                        head: head.clone(),
                        children: parts.iter().map(|part| built[part.index()]).collect(),
                    };
                    if !self.is_defined(&node, poles)? {
                        return Ok(());
                    }
                    self.add(node, None)?
                }
            });
        }
        self.egraph.union(root, built[built.len() - 1]);
        Ok(())
    }

    /// Whether a node is proved to be defined wherever the input is, given that its children are.
    fn is_defined(&mut self, node: &ENode, poles: &Zeros) -> Result<bool> {
        let divisor = match node.head {
            Head::Binary(Op::Div) => node.children[1],
            Head::Binary(Op::Pow) => match &self.egraph[node.children[1]].data.constant {
                Some(exponent) if exponent.is_integer() && !exponent.is_negative() => {
                    return Ok(true);
                }
                Some(exponent) if exponent.is_integer() => node.children[0],
                _ => return Ok(self.egraph.lookup(node.clone()).is_some()),
            },
            // A function may have poles of its own, so no rule makes a new atom.
            Head::Call(_) => return Ok(self.egraph.lookup(node.clone()).is_some()),
            _ => return Ok(true),
        };
        if self.egraph[divisor].data.safe_divisor {
            return Ok(true);
        }
        let Some(form) = self.form(divisor)? else { return Ok(false) };
        let covered = || Ok(!form.numerator.is_empty() && poles.covers(&form.numerator)?);
        let safe = self.normalizer.budget().attempt(self.share, covered)? == Some(true);
        self.egraph[divisor].data.safe_divisor = safe;
        Ok(safe)
    }

    fn holds(&mut self, test: Test, classes: &[Id]) -> Result<bool> {
        let Some(form) = self.form(classes[0])? else { return Ok(false) };
        let number = as_number(&form);
        Ok(match test {
            Test::Nonzero => !self.normalizer.fractions().is_zero(&form),
            Test::Constant => number.is_some(),
            Test::Integer => number.as_ref().is_some_and(Number::is_integer),
            Test::Positive => {
                number.is_some_and(|number| !number.is_zero() && !number.is_negative())
            }
            Test::Free => self
                .form(classes[1])?
                .is_some_and(|variable| self.normalizer.is_free_of(&form, &variable)),
        })
    }
}
