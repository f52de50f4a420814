//! Saturation: rounds of rules, within counted limits.

use egg::Id;

use super::explain::Equation;
use super::language::{ENode, Head};
use super::matching::{Match, Part, Pattern};
use super::report::{Iteration, RuleUse, Stop};
use super::{Class, Graph};
use crate::FxIndexSet;
use crate::error::{Error, Result};
use crate::expr::Op;
use crate::normal::Zeros;
use crate::rules::{Kind, Rule};

/// A search takes at most so many steps a node: few where speed counts, and more for a report.
const STEPS_PER_NODE: u64 = 30;
const THOROUGH_STEPS_PER_NODE: u64 = 300;
const STEP_COST: u64 = 10;

/// Commuting and regrouping never saturate a long sum, so a run also ends after so many rounds, or
/// when the rules have added so many nodes.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub rounds: usize,
    pub added_nodes: usize,
}

/// A run of rules, and its record.
pub struct Run<'r> {
    rules: &'r [&'r Rule],
    /// Where the input is undefined. Guards are proved from this.
    poles: &'r Zeros,
    /// Whether a rule may divide by anything that is not identically zero.
    pub divides_freely: bool,
    /// The run ends when these are one class.
    pub goal: Option<[Class; 2]>,
    steps_per_node: u64,
    pub iterations: Vec<Iteration>,
    /// For each rule, without its name.
    pub uses: Vec<RuleUse>,
    /// The instances that merged classes, if they are wanted.
    pub equations: Option<Vec<Equation<'r>>>,
}

/// A rule with the names of one job.
struct Rewrite {
    lhs: Pattern,
    rhs: Pattern,
}

impl<'r> Run<'r> {
    pub fn new(rules: &'r [&'r Rule], poles: &'r Zeros) -> Self {
        Self {
            rules,
            poles,
            divides_freely: false,
            goal: None,
            steps_per_node: THOROUGH_STEPS_PER_NODE,
            iterations: Vec::new(),
            uses: vec![RuleUse::default(); rules.len()],
            equations: None,
        }
    }
}

impl Graph<'_> {
    /// Notes that the input divides by a class, so a rule may too.
    pub fn allow_divisor(&mut self, class: Class) {
        self.egraph[class.0].data.safe_divisor = true;
    }

    /// Runs the rules briefly. They may divide only by what vanishes within the input's `poles`.
    pub fn saturate(&mut self, rules: &[&Rule], poles: &Zeros, limits: Limits) -> Result<()> {
        self.run(&mut Run { steps_per_node: STEPS_PER_NODE, ..Run::new(rules, poles) }, limits)
            .map(drop)
    }

    /// Runs the rules. If the budget ends, the graph and the record of the run still stand.
    pub fn run(&mut self, run: &mut Run, limits: Limits) -> Result<Stop> {
        let names = self.normalizer.arena_mut();
        let rewrites = run.rules.iter().map(|rule| Rewrite {
            lhs: Pattern::new(rule, &rule.lhs, names),
            rhs: Pattern::new(rule, &rule.rhs, names),
        });
        let rewrites: Vec<Rewrite> = rewrites.collect();
        let most_nodes = self.nodes.len().saturating_add(limits.added_nodes);
        let mut stop = None;
        loop {
            self.settle(run)?;
            if run.goal.is_some_and(|[a, b]| self.same(a, b)) {
                return Ok(Stop::Proved);
            }
            let is_last = run.iterations.len() > limits.rounds;
            match stop.or(is_last.then_some(Stop::IterationLimit)) {
                Some(stop) => return Ok(stop),
                None => stop = self.iterate(run, &rewrites, most_nodes)?,
            }
        }
    }

    /// Searches for every rule, and applies the matches. It gives the reason to stop, if any.
    fn iterate(
        &mut self,
        run: &mut Run,
        rewrites: &[Rewrite],
        most_nodes: usize,
    ) -> Result<Option<Stop>> {
        let before = (self.nodes.len(), self.egraph.number_of_classes());
        let (mut found, mut is_complete, mut words) = (Vec::new(), true, 0);
        for (rewrite, uses) in rewrites.iter().zip(&mut run.uses) {
            let allowed = run.steps_per_node * (self.nodes.len() as u64 + 100);
            let mut steps = allowed;
            let matches = rewrite.lhs.search(&self.egraph, &mut steps);
            is_complete &= steps > 0;
            uses.matches += matches.len() as u64;
            words += (matches.len() * (5 + rewrite.lhs.parts.len() / 2)) as u64;
            found.push(matches);
            self.normalizer.budget().spend(STEP_COST * (allowed - steps))?;
            self.normalizer.budget().hold(words)?;
        }
        for (index, matches) in found.into_iter().enumerate() {
            for matched in matches {
                if self.nodes.len() >= most_nodes {
                    return Ok(Some(Stop::NodeLimit));
                }
                self.apply(run, (index, &rewrites[index]), &matched)?;
            }
        }
        let is_unchanged = before == (self.nodes.len(), self.egraph.number_of_classes());
        Ok(is_unchanged.then_some(if is_complete { Stop::Saturated } else { Stop::MatchLimit }))
    }

    /// Restores congruence, gives each class that has a known value the term for that number, and
    /// records the size of the graph.
    fn settle(&mut self, run: &mut Run) -> Result<()> {
        self.egraph.rebuild();
        let classes = self.egraph.classes().filter(|_| !self.is_plain);
        let constants = classes.filter_map(|class| Some((class.id, class.data.constant.clone()?)));
        for (id, number) in constants.collect::<Vec<_>>() {
            let written = self.add_number(&number)?;
            self.egraph.union(id, written);
        }
        self.egraph.rebuild();
        let (nodes, classes) =
            (self.egraph.total_number_of_nodes(), self.egraph.number_of_classes());
        run.iterations.push(Iteration { nodes, classes });

        let Some([a, b]) = &self.egraph.analysis.clash else { return Ok(()) };
        let fired = run.rules.iter().zip(&run.uses).filter(|(_, uses)| uses.merges > 0);
        let axioms = fired.filter(|(rule, _)| rule.kind == Kind::Axiom);
        let names = FxIndexSet::from_iter(axioms.map(|(rule, _)| format!("`{}`", rule.name)));
        let names = Vec::from_iter(names).join(", ");
        Err(Error::rule(format!("the rules {names} contradict each other: they imply {a} = {b}")))
    }

    fn apply(
        &mut self,
        run: &mut Run<'_>,
        (index, rewrite): (usize, &Rewrite),
        matched: &Match,
    ) -> Result<()> {
        let (rule, root) = (run.rules[index], matched[matched.len() - 1]);
        // A number cannot get smaller, and identities would only make new ones from it without end.
        if self.egraph[root].data.constant.is_some() && rule.kind != Kind::Axiom && !self.is_plain {
            return Ok(());
        }
        let mut holes = vec![root; rule.holes.len()];
        for (part, &id) in rewrite.lhs.parts.iter().zip(matched) {
            if let Part::Hole(hole) = part {
                holes[*hole] = id;
            }
        }
        let old_nodes = self.nodes.len();
        let Some(built) = self.build(run, (rule, &rewrite.rhs), &holes)? else {
            run.uses[index].blocked += 1;
            return Ok(());
        };
        // A new node may have joined the class already, by its fingerprint.
        if !self.egraph.union(root, built) && self.nodes.len() == old_nodes {
            return Ok(());
        }
        run.uses[index].merges += 1;
        if let Some(equations) = &mut run.equations {
            let substitution =
                Vec::from_iter(holes.iter().map(|&id| self.nodes[usize::from(id)].1));
            let sides = rule.sides(&substitution, self.normalizer.arena_mut());
            equations.push(Equation { rule, substitution, sides });
        }
        Ok(())
    }

    /// Adds a rule's right side, unless a guard or a divisor is not proved.
    fn build(
        &mut self,
        run: &Run,
        (rule, rhs): (&Rule, &Pattern),
        holes: &[Id],
    ) -> Result<Option<Id>> {
        for guard in &rule.guards {
            let terms = Vec::from_iter(holes.iter().map(|&id| self.nodes[usize::from(id)].1));
            let terms = guard.terms((&rule.holes, &terms), self.normalizer);
            let holds = |normalizer: &mut _| guard.holds(&terms, normalizer, run.poles);
            if self.normalizer.attempt(self.share, holds)? != Some(true) {
                return Ok(None);
            }
        }
        let mut built: Vec<Id> = Vec::with_capacity(rhs.parts.len());
        for part in &rhs.parts {
            built.push(match part {
                Part::Hole(hole) => holes[*hole],
                Part::Node(head, parts) => {
                    let children = parts.iter().map(|part| built[part.index()]).collect();
                    let node = ENode { head: head.clone(), children };
                    if !self.is_defined(run, rule, &node)? {
                        return Ok(None);
                    }
                    self.add(node, None)?
                }
            });
        }
        Ok(built.pop())
    }

    /// Whether a node is proved to be defined wherever the input is, given that its children are.
    fn is_defined(&mut self, run: &Run, rule: &Rule, node: &ENode) -> Result<bool> {
        // A function may have poles of its own, so only an axiom can vouch for a new atom.
        let is_vouched_for = rule.kind == Kind::Axiom || run.divides_freely;
        let is_safe_atom = || Ok(is_vouched_for || self.egraph.lookup(node.clone()).is_some());
        let divisor = match node.head {
            Head::Binary(Op::Div) => node.children[1],
            Head::Binary(Op::Pow) => match &self.egraph[node.children[1]].data.constant {
                Some(exponent) if exponent.is_integer() && !exponent.is_negative() => {
                    return Ok(true);
                }
                Some(exponent) if exponent.is_integer() => node.children[0],
                _ => return is_safe_atom(),
            },
            Head::Call(_) => return is_safe_atom(),
            _ => return Ok(true),
        };
        if self.egraph[divisor].data.safe_divisor {
            return Ok(true);
        }
        let Some(form) = self.form(divisor)? else { return Ok(false) };
        let is_nonzero = || match run.divides_freely {
            true => Ok(!form.numerator.is_empty()),
            false => self.normalizer.is_nonzero(&form, run.poles),
        };
        let safe = self.normalizer.budget().attempt(self.share, is_nonzero)? == Some(true);
        self.egraph[divisor].data.safe_divisor = safe;
        Ok(safe)
    }
}
