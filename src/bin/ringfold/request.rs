//! The one request type, which the command line and `batch` both fill.

use clap::{ArgAction, Args, ValueEnum};
use serde::Deserialize;

#[derive(Args, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    /// What to do
    pub op: Op,

    /// An expression, @FILE, or - for standard input
    #[arg(value_name = "ARG")]
    #[serde(default)]
    pub args: Vec<String>,

    /// The coefficients: Z, or Q for monic denominators and gcds
    #[arg(long)]
    pub domain: Option<String>,

    /// Variables in order, such as y,x. The others follow by name
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub vars: Option<Vec<String>>,

    /// Built-in packs (ring, field) and rule files to use, instead of every pack
    #[arg(long, value_name = "PACKS", value_delimiter = ',')]
    pub rules: Option<Vec<String>>,

    /// Further rules, in the rule format
    #[arg(long, value_name = "RULES", alias = "rule_text", allow_hyphen_values = true)]
    pub rule_text: Option<String>,

    /// With false, cancelled divisors are not reported
    #[arg(long, value_name = "BOOL", action = ArgAction::Set)]
    pub conditions: Option<bool>,

    /// The work allowed, in units of about one multiplication [default: 5000000000]
    #[arg(long, value_name = "UNITS")]
    #[serde(default, deserialize_with = "number_or_string")]
    pub budget: Option<u64>,

    /// For gcd: one method, instead of choosing by estimate
    #[arg(long)]
    pub method: Option<Method>,

    /// How the arguments are written [default: infix]
    #[arg(long, value_name = "SYNTAX")]
    pub input: Option<Syntax>,

    /// How expressions in the answer are written [default: infix]
    #[arg(long, value_name = "SYNTAX")]
    pub output: Option<Syntax>,

    /// Report the seconds spent reading, computing and printing
    #[arg(long)]
    #[serde(default)]
    pub stats: bool,

    /// The rule files that `rules` named. Only the command line reads files.
    #[arg(skip)]
    #[serde(skip)]
    pub rule_files: Vec<RuleFile>,

    /// For each argument, the file that it came from.
    #[arg(skip)]
    #[serde(skip)]
    pub origins: Vec<Option<String>>,
}

#[derive(Clone)]
pub struct RuleFile {
    pub path: String,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Op {
    /// A small form of one expression:      ringfold simplify '(x^2-1)/(x-1)'
    Simplify,
    /// The canonical form of one:           ringfold normalize '1/x + 1/(x+1)'
    Normalize,
    /// Whether two are equal:               ringfold equal '(a+b)^2' 'a^2+2a*b+b^2'
    Equal,
    /// The gcd of two or more polynomials:  ringfold gcd 'x^2-y^2' 'x^3-y^3'
    Gcd,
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
pub enum Syntax {
    Infix,
    Sexpr,
}

/// Numbers travel as strings in a batch, but a count may come as either.
fn number_or_string<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<u64>, D::Error> {
    let Some(value) = Option::<serde_json::Value>::deserialize(deserializer)? else {
        return Ok(None);
    };
    let count = value.as_u64().or_else(|| value.as_str()?.parse().ok());
    count.map(Some).ok_or_else(|| serde::de::Error::custom("`budget` is a whole number of units"))
}
