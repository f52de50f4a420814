//! The fields of a request, which are also the options of the command.

use std::any::Any;
use std::collections::BTreeMap;
use std::num::{IntErrorKind, ParseIntError};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::{Engine, Expr};
use clap::{ArgAction, Args, ValueEnum};
use serde::Deserialize;
use serde_json::Value;

use super::failure::Failure;
pub use super::op::Op;
use crate::proof::stored::StoredProof;

/// An op with its arguments and options. serde reads one from JSON, and clap from a command line.
#[derive(Args, Deserialize)]
#[command(about = None, long_about = None)]
#[serde(deny_unknown_fields)]
pub struct Request {
    /// What to do
    pub op: Op,

    /// An expression, @FILE, or - for standard input
    #[arg(value_name = "ARG")]
    #[serde(default)]
    pub args: Vec<String>,

    /// The coefficients: Z, Q, GF(p), Z/m, Z[i], Q(i) or a number field such as Q(sqrt(2))
    #[arg(long)]
    pub(super) domain: Option<String>,

    /// Variables in order, such as y,x. The others follow by name
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub(super) vars: Option<Vec<String>>,

    /// The main variable, where an op needs one and there are several
    #[arg(long, value_name = "NAME")]
    pub(super) var: Option<String>,

    /// Letters that are numbers and not variables: any of e, E, i and I
    #[arg(long, value_name = "LETTERS", value_delimiter = ',')]
    pub(super) constants: Option<Vec<String>>,

    /// A fact such as 'x^3 = 2', '0 < x <= pi', 'x != 1', 'real(x)' or 'integer(n)'. It may be repeated
    #[arg(long, value_name = "FACT", allow_hyphen_values = true)]
    pub(super) assume: Option<Vec<String>>,

    /// Rule files and built-in packs [default: ring,field,powers,exp-log,trig; also real,positive]
    #[arg(long, value_name = "PACKS", value_delimiter = ',')]
    pub rules: Option<Vec<String>>,

    /// Further rules, in the rule format. It may be repeated
    #[arg(long, value_name = "RULES", alias = "rule_text", allow_hyphen_values = true)]
    #[serde(default, deserialize_with = "one_or_many")]
    pub(super) rule_text: Vec<String>,

    /// With false, cancelled divisors are not reported
    #[arg(long, value_name = "BOOL", action = ArgAction::Set)]
    pub(super) conditions: Option<bool>,

    /// The work allowed, in units of about one multiplication [default: 5000000000]
    #[arg(long, value_name = "UNITS")]
    #[serde(default, deserialize_with = "number_or_string")]
    pub(super) budget: Option<u64>,

    /// Stop after this long, with a limit error
    #[arg(long, value_name = "SECONDS")]
    #[serde(default, deserialize_with = "number_or_string")]
    pub timeout: Option<Seconds>,

    /// For normalize and subs: how to write the polynomials [default: expanded]
    #[arg(long)]
    pub(super) form: Option<Form>,

    /// For divide: scale the dividend so that no coefficient is divided
    #[arg(long)]
    #[serde(default)]
    pub(super) pseudo: bool,

    /// For crt: the answer of least magnitude, which may be negative
    #[arg(long)]
    #[serde(default)]
    pub(super) symmetric: bool,

    /// For gcd and lcm: one method, instead of choosing by estimate
    #[arg(long)]
    pub(super) method: Option<Method>,

    /// For simplify: how hard to search: low, normal or high [default: normal]
    #[arg(long, value_name = "LEVEL")]
    pub(super) effort: Option<String>,

    /// For simplify: what to aim for: size, readable or operations [default: size]
    #[arg(long, value_name = "MODEL")]
    pub(super) cost: Option<String>,

    /// For simplify and saturate: the prices of functions and operators, such as d=1000,/=4
    #[arg(long, value_name = "NAME=N", value_delimiter = ',', value_parser = price)]
    #[arg(allow_hyphen_values = true)]
    #[serde(default, deserialize_with = "prices")]
    pub(super) prices: Vec<(String, u32)>,

    /// For simplify: name each shared subexpression in an assignment
    #[arg(long)]
    #[serde(default)]
    pub(super) assignments: bool,

    /// For simplify: with false, only rules reshape the input
    #[arg(long, value_name = "BOOL", action = ArgAction::Set)]
    pub(super) candidates: Option<bool>,

    /// For simplify: sources to leave out, of algebra, rules, reduction, values, laws and recognition
    #[arg(long, value_name = "SOURCES", value_delimiter = ',')]
    #[serde(default, deserialize_with = "one_or_many")]
    pub(super) without: Vec<String>,

    /// For simplify and equal: give a proof
    #[arg(long)]
    #[serde(default)]
    pub(super) explain: bool,

    /// For saturate and equal: only the rules that are given, and no algebra
    #[arg(long)]
    #[serde(default)]
    pub(super) plain: bool,

    /// For saturate and a plain equal: the most iterations [default: 30]
    #[arg(long, value_name = "N")]
    #[serde(default, deserialize_with = "number_or_string")]
    pub(super) iterations: Option<u64>,

    /// For saturate and a plain equal: the most nodes that rules add [default: 10000]
    #[arg(long, value_name = "N")]
    #[serde(default, deserialize_with = "number_or_string")]
    pub(super) nodes: Option<u64>,

    /// For saturate: print the e-graph, and the report on standard error
    #[arg(long, value_name = "FORMAT")]
    pub(super) graph: Option<Picture>,

    /// For check: list the rules that the others derive
    #[arg(long)]
    #[serde(default)]
    pub(super) redundant: bool,

    /// For verify. The command line reads it from a file.
    #[arg(skip)]
    pub(super) proof: Option<StoredProof<String>>,

    /// For series and limit: the point, which is a constant, oo or -oo [default: 0]
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    #[serde(default, deserialize_with = "number_or_string")]
    pub(super) at: Option<String>,

    /// For series and taylor: the degree of the O-term [default: 6]; for diff: how often [default: 1]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    #[serde(default, deserialize_with = "number_or_string")]
    pub(super) order: Option<i64>,

    /// For groebner: the order of monomials [default: grevlex]
    #[arg(long)]
    pub(super) ordering: Option<Ordering>,

    /// For series and limit: from above or from below [default: both]
    #[arg(long, allow_hyphen_values = true)]
    pub(super) side: Option<Side>,

    /// For eval: the significant digits [default: 15]
    #[arg(long, value_name = "N")]
    #[serde(default, deserialize_with = "number_or_string")]
    pub(super) digits: Option<u32>,

    /// For series: what to expand instead of the expression itself
    #[arg(long)]
    pub(super) of: Option<Of>,

    /// For integrate: the lower bound, which is a constant, oo or -oo
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    #[serde(default, deserialize_with = "number_or_string")]
    pub(super) from: Option<String>,

    /// For integrate: the upper bound
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    #[serde(default, deserialize_with = "number_or_string")]
    pub(super) to: Option<String>,

    /// How the arguments are written [default: infix]
    #[arg(long, value_name = "SYNTAX")]
    pub(super) input: Option<Input>,

    /// How expressions in the answer are written [default: infix]
    #[arg(long, value_name = "SYNTAX")]
    pub(super) output: Option<Syntax>,

    /// Report the seconds spent reading, computing and printing
    #[arg(long)]
    #[serde(default)]
    pub(super) stats: bool,

    /// The rule files that `rules` named. Only the command line reads files.
    #[arg(skip)]
    #[serde(skip)]
    pub rule_files: Vec<RuleFile>,

    /// For each argument, the file that it came from.
    #[arg(skip)]
    #[serde(skip)]
    pub origins: Vec<Option<String>>,

    /// Set at the prompt.
    #[arg(skip)]
    #[serde(skip)]
    pub scope: Option<Scope>,
}

/// What a session, such as the prompt, adds to its requests.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Scope {
    /// Earlier results, which replace their names in the arguments.
    pub names: BTreeMap<String, Expr>,
    /// Stops the job while it is set.
    pub cancelled: Arc<AtomicBool>,
}

/// A timeout, read from a positive number of seconds.
#[derive(Clone, Copy)]
pub struct Seconds(pub Duration);

impl FromStr for Seconds {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let seconds = text.parse().ok().filter(|seconds| (1e-9..=1e9).contains(seconds));
        seconds
            .map(Duration::from_secs_f64)
            .map(Self)
            .ok_or("expected a positive number of seconds, up to 1e9")
    }
}

/// Rules that were read from a file.
#[derive(Clone)]
pub struct RuleFile {
    /// The name that messages use.
    pub path: String,
    /// The rules.
    pub text: String,
}

impl Request {
    /// Sets the proof for `verify` from JSON: a list of steps, a whole reply, or a stored
    /// [`Proof`](crate::Proof).
    ///
    /// # Errors
    /// If it is none of those.
    pub fn read_proof(&mut self, json: &str) -> Result<(), Failure> {
        let proof = serde_json::from_str(json).map_err(|cause| Failure::usage(cause.to_string()));
        proof.map(|proof| self.proof = Some(proof))
    }

    /// Reads an expression that is no argument. An error calls its text by `name`.
    pub(super) fn read(&self, text: &str, name: &str, engine: &Engine) -> Result<Expr, Failure> {
        let parsed = match self.input {
            Some(Input::Sexpr) => Expr::from_sexpr(text),
            Some(Input::Latex) => engine.parse_latex(text),
            Some(Input::Infix) | None => engine.parse(text),
        };
        let expr = parsed.map_err(|error| Failure::in_text(&error, text, Some(name), None))?;
        Ok(match &self.scope {
            Some(scope) => expr.replace(|name| scope.names.get(name)),
            None => expr,
        })
    }

    /// Source code is written as infix here, because only a result becomes a function.
    pub(super) fn write(&self, expr: &Expr) -> String {
        match self.output {
            Some(Syntax::Sexpr) => expr.to_sexpr(),
            Some(Syntax::Latex) => expr.to_latex(),
            Some(Syntax::Infix | Syntax::Rust | Syntax::Python) | None => expr.to_string(),
        }
    }

    /// The rule files and `rule_text`, each with its name.
    pub(super) fn rule_texts(&self) -> impl Iterator<Item = (&str, &str)> {
        let files = self.rule_files.iter().map(|file| (file.path.as_str(), file.text.as_str()));
        files.chain(self.rule_text.iter().map(|text| ("rule_text", text.as_str())))
    }

    /// Checks the number of arguments, and that no option would be ignored against its meaning.
    pub(super) fn check(&self) -> Result<(), Failure> {
        let name = self.op.name();
        let ((least, most, wanted), count) = (self.op.arity(), self.args.len());
        let shares_work = self.cost.as_deref() == Some("operations") && self.op == Op::Simplify;
        let most = if shares_work { usize::MAX } else { most };
        if shares_work && count > 1 && self.explain {
            return Err(Failure::usage("`explain` gives a proof for one expression at a time"));
        }
        if count < least || count > most || self.op == Op::Crt && count % 2 == 1 {
            let advice = match self.scope {
                Some(_) => "; put commas between them",
                None if count > most => "; in a shell, quote one that has spaces",
                None => "",
            };
            return Err(Failure::usage(format!(
                "{name} takes {wanted}, not {count} arguments{advice}"
            )));
        }
        if self.op == Op::Check && self.rule_texts().next().is_none() {
            return Err(Failure::usage("check needs a rule file, or `rule_text`"));
        }

        let has_no_value =
            self.explain || matches!(self.op, Op::Equal | Op::Check | Op::Verify | Op::Saturate);
        if has_no_value && self.output.is_some_and(Syntax::is_source) {
            return Err(Failure::usage(
                "a verdict, a report or a proof is not written as source code",
            ));
        }
        match self.own_options().find(|(_, ops)| !ops.contains(&self.op)) {
            Some((option, _)) => {
                Err(Failure::usage(format!("`{option}` is not an option of {name}")))
            }
            None => Ok(()),
        }
    }
}

#[derive(Clone, Copy, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Form {
    Expanded,
    Recursive,
    Horner,
}

#[derive(Clone, Copy, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ordering {
    Lex,
    Grlex,
    Grevlex,
}

#[derive(Clone, Copy, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    Prs,
    Dense,
    Sparse,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Input {
    Infix,
    Sexpr,
    Latex,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Syntax {
    Infix,
    Sexpr,
    Latex,
    Rust,
    Python,
}

impl Syntax {
    pub fn is_source(self) -> bool {
        matches!(self, Self::Rust | Self::Python)
    }
}

#[derive(Clone, Copy, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Picture {
    /// For Graphviz
    Dot,
    /// The format of egraph-serialize
    Json,
    /// That for each iteration, with its merges
    History,
}

#[derive(Clone, Copy, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Of {
    Derivative,
    Integral,
    Reversion,
}

fn price(text: &str) -> Result<(String, u32), &'static str> {
    let read = |(name, price): (&str, &str)| Some((name.trim().into(), price.trim().parse().ok()?));
    text.rsplit_once('=').and_then(read).ok_or("expected a name, `=` and a whole number below 2^32")
}

fn prices<'de, D: serde::Deserializer<'de>>(source: D) -> Result<Vec<(String, u32)>, D::Error> {
    let prices = Option::<BTreeMap<String, Value>>::deserialize(source)?.unwrap_or_default();
    let read = |(name, value): (String, Value)| {
        let value = value.as_str().map_or_else(|| value.to_string(), String::from);
        price(&format!("{name}={value}")).map_err(serde::de::Error::custom)
    };
    prices.into_iter().map(read).collect()
}

fn one_or_many<'de, D: serde::Deserializer<'de>>(source: D) -> Result<Vec<String>, D::Error> {
    match Value::deserialize(source)? {
        Value::Null => Ok(Vec::new()),
        Value::String(text) => Ok(vec![text]),
        list => Vec::deserialize(list).map_err(serde::de::Error::custom),
    }
}

#[derive(Clone, Copy, ValueEnum, Deserialize)]
pub enum Side {
    #[value(name = "+")]
    #[serde(rename = "+")]
    Above,
    #[value(name = "-")]
    #[serde(rename = "-")]
    Below,
}

/// Numbers travel as strings in a batch, but an option's may come as either.
fn number_or_string<'de, D, T>(deserializer: D) -> Result<Option<T>, D::Error>
where
    D: serde::Deserializer<'de>,
    T: FromStr<Err: std::fmt::Display + Any>,
{
    let text = match Value::deserialize(deserializer)? {
        Value::Null => return Ok(None),
        Value::String(text) => text,
        Value::Number(number) => number.to_string(),
        _ => return Err(serde::de::Error::custom("expected a number or a string")),
    };
    text.parse().map(Some).map_err(|cause: T::Err| {
        let cause = match (&cause as &dyn Any).downcast_ref().map(ParseIntError::kind) {
            Some(IntErrorKind::PosOverflow | IntErrorKind::NegOverflow) => {
                "expected a smaller number".into()
            }
            Some(_) if text.parse::<i64>().is_ok() => "expected no minus sign".into(),
            Some(_) => "expected a whole number with no point or exponent".into(),
            None => cause.to_string(),
        };
        serde::de::Error::custom(format!("{cause}, not `{text:.60}`"))
    })
}
