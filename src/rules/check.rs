//! The verdict on a rule, with its pattern variables standing for any defined value.

use std::fmt;

use super::axiom_check::{self, Evidence, LETTERS};
use super::guard::Test;
use super::parse::Line;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, NodeId, Op};
use crate::normal::canonical::Polynomial;
use crate::normal::{Form, Normalizer, Setting, Witness, divisors, export, facts, witness};

/// Placing a warning takes a pass over the text before it, which costs this much a byte.
const PLACING_COST: u64 = 2;

/// What a rule is. It displays as its name in the manual, such as `removes-pole`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum RuleVerdict {
    /// The sides are equal, and defined at the same points.
    Identity,
    /// The sides are equal, and the right one is defined at more points.
    RemovesPole,
    /// The sides are equal, but the rule can build a term that is undefined where its match is not.
    AddsPole,
    /// The sides differ.
    False,
    /// The rule speaks of functions. It is proved if it can be, and otherwise taken on trust.
    Axiom,
    /// The line is malformed, or too large to check.
    Error,
}

/// One line of a rule file, and what [`Engine::check_rules`](crate::Engine::check_rules) found.
///
/// It displays as the verdict and its evidence.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct CheckedRule {
    /// The rule's name, or its text if it has none.
    pub name: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The verdict. For a rule that goes both ways, it is that of the worse direction.
    pub verdict: RuleVerdict,
    /// For a false rule, values at which the sides differ. A small field may have none. `I` in a
    /// value is the imaginary unit.
    pub counterexample: Option<Vec<(String, Expr)>>,
    /// For a rule that adds or removes poles, the divisors that only one side has.
    pub divisors: Vec<Polynomial>,
    /// For an axiom, the number of points at which its sides were found to agree numerically.
    pub points_checked: usize,
    /// For an axiom, whether it is proved from the meanings of known functions.
    #[cfg_attr(feature = "serde", serde(default))]
    pub is_proved: bool,
    /// The names of the table that it must mean otherwise, since it is false by the table.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(super) redefined: Vec<String>,
    /// What is doubtful about the rule, such as a name that may lack its `?`.
    pub warnings: Vec<Error>,
    /// Why a side has no value at all, or the line no verdict.
    undefined: Option<String>,
}

pub fn line(line: &Line, setting: &Setting, budget: &Budget) -> Result<CheckedRule> {
    let mut checked = CheckedRule {
        name: line.name.into(),
        line: line.number,
        verdict: RuleVerdict::False,
        counterexample: None,
        divisors: Vec::new(),
        points_checked: 0,
        is_proved: false,
        redefined: Vec::new(),
        warnings: forgotten_marks(line),
        undefined: None,
    };
    match checked.judge(line, setting, budget) {
        Err(error) if error.kind() == ErrorKind::Undefined => {
            checked.undefined = Some(error.message().into());
        }
        Err(error) => {
            let message = format!("checking the rule `{}`: {}", line.name, error.message());
            return Err(line.body.place(Error::new(error.kind(), message)));
        }
        Ok(()) => {}
    }
    if !checked.warnings.is_empty() || checked.verdict == RuleVerdict::AddsPole {
        budget.spend(PLACING_COST * line.body.span().start as u64)?;
    }
    Ok(checked)
}

pub fn failed(name: &str, line: usize, error: &Error) -> CheckedRule {
    CheckedRule {
        name: name.into(),
        line,
        verdict: RuleVerdict::Error,
        counterexample: None,
        divisors: Vec::new(),
        points_checked: 0,
        is_proved: false,
        redefined: Vec::new(),
        warnings: Vec::new(),
        undefined: Some(error.to_string()),
    }
}

pub fn holds_over_q(rule: &Line, budget: &Budget) -> Result<bool> {
    let verdict = line(rule, &Setting::default(), budget)?.verdict;
    Ok(!matches!(verdict, RuleVerdict::False | RuleVerdict::Axiom))
}

/// A plain name matches only itself, which is seldom meant of `x` or of `a` beside `?a`.
fn forgotten_marks(line: &Line) -> Vec<Error> {
    let mut names: Vec<&str> = line.sides.iter().flat_map(Expr::variables).collect();
    names.sort_unstable();
    names.dedup();
    let is_suspect = |name: &&str| {
        let is_letter = name.trim_end_matches(|c: char| c.is_ascii_digit()).chars().count() == 1;
        line.holes.iter().any(|hole| hole[1..] == **name)
            || is_letter
                && !name.starts_with('?')
                && *name != "π"
                && LETTERS.iter().all(|known| known.0 != *name)
    };
    let warning = |name| {
        let message = format!("`{name}` matches only the variable {name}: did you mean `?{name}`?");
        line.body.narrow_to(name).fault(message)
    };
    names.into_iter().filter(is_suspect).map(warning).collect()
}

impl CheckedRule {
    fn judge(&mut self, line: &Line, setting: &Setting, budget: &Budget) -> Result<()> {
        // A pattern variable matches `x - y` too, so `@variables` removes none of its poles.
        let plain = &Setting { scalars: setting.scalars.clone(), ..Setting::default() };
        let (mut normalizer, sides @ [lhs, rhs]) =
            Normalizer::new(line.sides.each_ref(), plain, budget.clone())?;
        let (left, right) = (normalizer.form(lhs)?, normalizer.form(rhs)?);
        let difference = normalizer.difference(&left, &right)?;
        if difference.numerator.is_empty() {
            return self.compare_poles(line, &mut normalizer, sides);
        }
        let numerator = normalizer.fractions().whole(difference.numerator.clone());
        let has_premises = line.guards.iter().any(|guard| guard.test == Test::Premise);
        let is_plain =
            !normalizer.has_atoms(&numerator) && normalizer.known_atom(&numerator).is_none();
        if is_plain && !has_premises {
            self.counterexample =
                witness(&mut normalizer, plain, sides, &difference)?.map(|point| {
                    point.variables().map(|(x, a)| (x.into(), a.clone().into())).collect()
                });
            return Ok(());
        }
        if normalizer.polys().modular().is_none() {
            match axiom_check::check(line, setting, budget)? {
                Evidence::Proved(points) => (self.is_proved, self.points_checked) = (true, points),
                Evidence::Agrees(points) => self.points_checked = points,
                Evidence::Refuted(point) => {
                    self.redefined = axiom_check::ambiguous_names(line);
                    if self.redefined.is_empty() {
                        self.counterexample = Some(point);
                        return Ok(());
                    }
                    let names = self.redefined.join("` and `");
                    self.warnings.push(line.fault(format!(
                        "the rule `{}` is false of the usual `{names}`, so that name is taken to be your own",
                        line.name
                    )));
                }
            }
        }
        self.verdict = RuleVerdict::Axiom;
        if let Some(divisor) = lone_divisors(line, &mut normalizer, [rhs, lhs])?.first() {
            self.warnings.push(line.fault(format!(
                "the rule `{}` applies only where `{}` is proved nonzero",
                line.name,
                as_pattern(divisor)
            )));
        }
        Ok(())
    }

    fn compare_poles(
        &mut self,
        line: &Line,
        normalizer: &mut Normalizer,
        [lhs, rhs]: [NodeId; 2],
    ) -> Result<()> {
        let added = lone_divisors(line, normalizer, [rhs, lhs])?;
        let removed = lone_divisors(line, normalizer, [lhs, rhs])?;
        (self.verdict, self.divisors) = match (added.is_empty(), removed.is_empty()) {
            (true, true) => (RuleVerdict::Identity, added),
            (false, _) => (RuleVerdict::AddsPole, added),
            (true, false) if line.both_ways => (RuleVerdict::AddsPole, removed),
            (true, false) => (RuleVerdict::RemovesPole, removed),
        };
        Ok(())
    }
}

fn witness(
    normalizer: &mut Normalizer,
    setting: &Setting,
    sides @ [lhs, rhs]: [NodeId; 2],
    difference: &Form,
) -> Result<Option<Witness>> {
    if setting.is_plain() {
        return witness::by_fingerprints(normalizer, lhs, rhs);
    }
    let divisors = divisors::written(normalizer, &sides)?;
    witness::exactly(normalizer, difference, &divisors)
}

/// The factors that `side` divides by, less those that `other` does or the guards keep from zero.
fn lone_divisors(
    line: &Line,
    normalizer: &mut Normalizer,
    [side, other]: [NodeId; 2],
) -> Result<Vec<Polynomial>> {
    let mut nonzero = facts::all_divisors(normalizer, &[other])?;
    for guard in &line.guards {
        let arena = normalizer.arena_mut();
        let terms = Vec::from_iter(guard.arguments.iter().map(|term| arena.append(term.arena())));
        match (guard.test, &terms[..]) {
            (Test::Nonzero | Test::Positive, &[a]) => nonzero.push(a),
            (Test::Unequal | Test::Less | Test::Greater, &[a, b]) => {
                nonzero.push(arena.add_binary(Op::Sub, a, b))
            }
            _ => {}
        }
    }
    let own = divisors::written(normalizer, &[side])?;
    let lone = facts::lost_zeros(normalizer, &own, &nonzero)?;
    export::normal(normalizer, &lone, false)
}

/// In a rule, `?a` needs no quotes.
fn as_pattern(polynomial: &Polynomial) -> String {
    let expr = polynomial.to_expr();
    let holes = expr.variables().into_iter().filter(|name| name.starts_with('?'));
    holes.fold(expr.to_string(), |text, hole| text.replace(&format!("`{hole}`"), hole))
}

impl fmt::Display for RuleVerdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Identity => "identity",
            Self::RemovesPole => "removes-pole",
            Self::AddsPole => "adds-pole",
            Self::False => "false",
            Self::Axiom => "axiom",
            Self::Error => "error",
        })
    }
}

impl fmt::Display for CheckedRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let zeros = self.divisors.iter().map(|divisor| format!("{} = 0", as_pattern(divisor)));
        let values = self.counterexample.iter().flatten().map(|(x, a)| format!("{x} = {a}"));
        let (zeros, values) =
            (Vec::from_iter(zeros).join(" or "), Vec::from_iter(values).join(", "));
        match (self.verdict, self.points_checked) {
            (RuleVerdict::Identity, _) => f.write_str("an identity"),
            (RuleVerdict::RemovesPole, _) => write!(f, "removes a pole at {zeros}"),
            (RuleVerdict::AddsPole, _) => write!(f, "adds a pole at {zeros}"),
            (RuleVerdict::Axiom, _) if self.is_proved => f.write_str("an axiom, proved"),
            (RuleVerdict::Axiom, 0) => f.write_str("an axiom, taken on trust"),
            (RuleVerdict::Axiom, 1) => f.write_str("an axiom that holds numerically"),
            (RuleVerdict::Axiom, points) => write!(f, "an axiom that holds at {points} points"),
            (RuleVerdict::Error, _) => {
                write!(f, "an error: {}", self.undefined.as_deref().unwrap_or_default())
            }
            (RuleVerdict::False, _) => match &self.undefined {
                Some(cause) => write!(f, "false: {cause}"),
                None if values.is_empty() => f.write_str("false: its sides differ"),
                None => write!(f, "false: its sides differ at {values}"),
            },
        }
    }
}
