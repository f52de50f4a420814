//! Rewrite rules: the built-in packs, and rules read from text.
//!
//! Invariant: no [`Rule`] is known to be false. A user's rule is checked as it loads, and the tests
//! check the packs.

mod axiom_check;
mod check;
mod guard;
mod packs;
mod parse;
mod piece;
mod ties;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

pub use check::{CheckedRule, RuleVerdict};
pub(crate) use guard::{Guard, Test};
use packs::{PACKS, Pack};
pub(crate) use parse::pattern;
pub(crate) use ties::Ties;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Arena, Expr, NodeId, Stored};
use crate::normal::{Meanings, Setting, Values};
use crate::sorting::Arrange;

/// One direction of one line of a rule file. Pattern variables are variables named `?a`.
pub(crate) struct Rule {
    pub name: String,
    pub lhs: Expr,
    pub rhs: Expr,
    /// The pattern variables of `lhs` and of the premises. Substitutions refer to them by place.
    pub holes: Vec<String>,
    pub guards: Vec<Guard>,
    pub kind: Kind,
    pub jobs: Jobs,
    /// Whether this is the right-to-left direction of its line.
    pub is_reverse: bool,
    pub is_built_in: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The normalizer proves it over Q, so it only changes shape.
    Identity,
    /// The normalizer proves it only in the domain that it was loaded for, and needs no help there.
    Modular,
    /// It speaks of functions, and can change a normal form.
    Axiom,
}

/// The jobs that may apply an axiom. Each choice holds those after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Jobs {
    Normalize,
    Equal,
    Simplify,
}

impl Rule {
    /// The place of the pattern variable that the node `id` of a side is, if it is one.
    pub fn hole(&self, side: &Arena, id: NodeId) -> Option<usize> {
        let Stored::Variable(name) = side.node(id) else { return None };
        self.holes.iter().position(|hole| hole == side.name(name))
    }

    /// Adds the subterm `root` of a side to `arena`, with a term for each of its holes.
    pub fn instantiate(
        &self,
        (side, root): (&Arena, NodeId),
        term: impl Fn(usize) -> NodeId,
        arena: &mut Arena,
    ) -> NodeId {
        instantiate(&self.holes, (side, root), term, arena)
    }
}

/// Adds the subterm `root` of a pattern to `arena`, with a term for each of the `holes`.
fn instantiate(
    holes: &[String],
    (pattern, root): (&Arena, NodeId),
    term: impl Fn(usize) -> NodeId,
    arena: &mut Arena,
) -> NodeId {
    let mut copies = vec![root; root.index() + 1];
    for id in pattern.subterms(&[root], |_| false) {
        let hole = match pattern.node(id) {
            Stored::Variable(name) => holes.iter().position(|hole| hole == pattern.name(name)),
            _ => None,
        };
        copies[id.index()] = match hole {
            Some(hole) => term(hole),
            None => arena.add_like(pattern, id, |child| copies[child.index()]),
        };
    }
    copies[root.index()]
}

/// A set of rewrite rules, for [`Engine::with_rules`](crate::Engine::with_rules).
///
/// The default is every built-in pack that holds for all complex arguments. Parse a text in the
/// rule format to add your own. Each rule is checked as it loads, and a false one is refused.
///
/// ```
/// use ringfold::{Engine, Rules};
///
/// let mine: Rules = "circle: f(?t)^2 + g(?t)^2 => 1".parse()?;
/// let engine = Engine::new().with_rules(Rules::default().and(mine));
/// assert_eq!(engine.simplify(&"a*f(x)^2 + b + g(x)^2*a".parse()?)?.to_string(), "a + b");
///
/// let refused = "dream: (?a + ?b)^2 => ?a^2 + ?b^2".parse::<Rules>().unwrap_err();
/// assert!(refused.message().contains("`dream` is false"));
/// # Ok::<(), ringfold::Error>(())
/// ```
#[derive(Clone)]
pub struct Rules(Vec<Source>);

#[derive(Clone)]
enum Source {
    Pack(&'static Pack),
    Text(Arc<Text>),
}

struct Text {
    rules: Vec<Arc<Rule>>,
    variables: Values,
    /// The names of the table that its rules use for something else.
    redefined: Vec<String>,
    warnings: Vec<Error>,
}

impl Rules {
    /// No rules. The normalizers still do their work.
    pub fn none() -> Self {
        Self(Vec::new())
    }

    /// One built-in pack: `ring`, `field`, `powers`, `exp-log` or `trig`; or `real` or `positive`,
    /// which take every variable to be so.
    ///
    /// # Errors
    /// `Usage`, if there is no such pack.
    pub fn pack(name: &str) -> Result<Self> {
        Ok(Self(vec![Source::Pack(Pack::named(name)?)]))
    }

    /// These rules, then the others.
    #[must_use]
    pub fn and(mut self, others: Self) -> Self {
        self.0.extend(others.0);
        self
    }

    /// What was doubtful in the texts, but no reason to refuse them. Each has its position.
    pub fn warnings(&self) -> impl Iterator<Item = &Error> {
        self.texts().flat_map(|text| &text.warnings)
    }

    /// Reads a text, and checks its rules in the domain of `setting`.
    pub(crate) fn load(text: &str, setting: &Setting, budget: &Budget) -> Result<Self> {
        let file = parse::file(text, budget).whole()?;
        let (mut rules, mut warnings, mut redefined) = (Vec::new(), Vec::new(), Vec::new());
        let setting = &for_file(setting, file.variables);
        for line in &file.lines {
            let checked = check::line(line, setting, budget)?;
            redefined.extend(checked.redefined.iter().cloned());
            if checked.verdict == RuleVerdict::False {
                return Err(line.fault(format!("the rule `{}` is {checked}", line.name)));
            }
            let kind = match checked.verdict {
                RuleVerdict::Axiom => Kind::Axiom,
                _ if setting.is_plain() || check::holds_over_q(line, budget)? => Kind::Identity,
                _ => Kind::Modular,
            };
            if checked.verdict == RuleVerdict::AddsPole {
                warnings.push(line.fault(format!("the rule `{}` {checked}", line.name)));
            }
            warnings.extend(checked.warnings);
            rules.extend(line.rules(kind, false));
        }
        let text = Text { rules, variables: file.variables, redefined, warnings };
        Ok(Self(vec![Source::Text(Arc::new(text))]))
    }

    fn texts(&self) -> impl Iterator<Item = &Text> {
        self.0.iter().filter_map(|source| match source {
            Source::Text(text) => Some(&**text),
            Source::Pack(_) => None,
        })
    }

    /// The rules of the kinds that are wanted, in order.
    pub(crate) fn select(&self, wanted: impl Fn(Kind) -> bool) -> Result<Vec<&Arc<Rule>>> {
        let mut list = Vec::new();
        for source in &self.0 {
            match source {
                Source::Text(text) => {
                    list.extend(text.rules.iter().filter(|rule| wanted(rule.kind)))
                }
                Source::Pack(pack) if wanted(pack.kind) => list.extend(pack.rules()?),
                Source::Pack(_) => {}
            }
        }
        Ok(list)
    }

    /// The identities.
    pub(crate) fn list(&self) -> Result<Vec<&Arc<Rule>>> {
        self.select(|kind| kind == Kind::Identity)
    }

    /// The axioms from texts, which unlike those of the packs might contradict each other.
    pub(crate) fn own_axioms(&self) -> impl Iterator<Item = &Arc<Rule>> {
        self.texts().flat_map(|text| &text.rules).filter(|rule| rule.kind == Kind::Axiom)
    }

    /// What the rules say of the names in an expression. The packs speak only of known functions.
    pub(crate) fn meanings(&self) -> Meanings {
        let variables = self.0.iter().map(|source| match source {
            Source::Pack(pack) => pack.variables,
            Source::Text(text) => text.variables,
        });
        let sides = self.own_axioms().flat_map(|rule| [&rule.lhs, &rule.rhs]);
        let heads = sides.flat_map(|side| side.arena().atom_heads());
        Meanings {
            variables: variables.max().unwrap_or_default(),
            functions: heads.flatten().map(String::from).collect(),
            redefined: self.texts().flat_map(|text| text.redefined.iter().cloned()).collect(),
            is_formal: !self
                .0
                .iter()
                .any(|source| matches!(source, Source::Pack(pack) if pack.kind == Kind::Axiom)),
        }
    }
}

/// A rule outlives the assumptions and the other rules of any one job.
fn for_file(setting: &Setting, variables: Values) -> Setting {
    let meanings = Meanings { variables, ..Meanings::default() }.into();
    Setting { scalars: setting.scalars.clone(), meanings, ..Setting::default() }
}

/// The verdict on each line of a text, in the domain of `setting`, and the first error. A line that
/// cannot be read or checked has the verdict `Error`.
pub(crate) fn check_text(
    text: &str,
    setting: &Setting,
    budget: &Budget,
) -> (Vec<CheckedRule>, Option<Error>) {
    let parse::File { lines, mut faults, variables, .. } = parse::file(text, budget);
    let setting = &for_file(setting, variables);
    let mut checked = Vec::new();
    for line in &lines {
        match check::line(line, setting, budget) {
            Ok(rule) => checked.push(rule),
            Err(error) => faults.push((line.name, line.number, error)),
        }
    }
    checked.extend(faults.iter().map(|(name, line, error)| check::failed(name, *line, error)));
    checked.arrange_by_key(|rule| rule.line);
    (checked, faults.into_iter().min_by_key(|fault| fault.1).map(|fault| fault.2))
}

impl Default for Rules {
    fn default() -> Self {
        let complex = PACKS.iter().filter(|pack| pack.variables == Values::Complex);
        Self(complex.map(Source::Pack).collect())
    }
}

impl FromStr for Rules {
    type Err = Error;

    /// Reads a text and checks its rules over Q. A fault is a `Rule` error with its position.
    /// [`Engine::load_rules`](crate::Engine::load_rules) does so for any domain.
    fn from_str(text: &str) -> Result<Self> {
        Self::load(text, &Setting::default(), &Budget::default())
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for source in &self.0 {
            match source {
                Source::Pack(pack) => list.entry(&format_args!("pack {}", pack.name)),
                Source::Text(text) => list.entries(text.rules.iter().map(|rule| &rule.name)),
            };
        }
        list.finish()
    }
}
