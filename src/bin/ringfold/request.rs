//! The one request type, which the command line and `batch` both fill.

use clap::{ArgAction, Args, ValueEnum};
use serde::Deserialize;

use crate::failure::Failure;
use crate::workbench::StoredStep;

#[derive(Args, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    /// What to do
    pub op: Op,

    /// An expression, @FILE, or - for standard input
    #[arg(value_name = "ARG")]
    #[serde(default)]
    pub args: Vec<String>,

    /// The coefficients: Z, Q, GF(p), Z/m, Z[i] or Q(i)
    #[arg(long)]
    pub domain: Option<String>,

    /// Variables in order, such as y,x. The others follow by name
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub vars: Option<Vec<String>>,

    /// The main variable, where an op needs one and there are several
    #[arg(long, value_name = "NAME")]
    pub var: Option<String>,

    /// A side relation for simplify, normalize or equal, such as 'x^3 = 2'. It may be repeated
    #[arg(long, value_name = "RELATION", allow_hyphen_values = true)]
    pub assume: Option<Vec<String>>,

    /// Rule files and built-in packs [default: ring,field,powers,exp-log,trig; also real,positive]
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

    /// For normalize: how to write the polynomials [default: expanded]
    #[arg(long)]
    pub form: Option<Form>,

    /// For divide: scale the dividend so that no coefficient is divided
    #[arg(long)]
    #[serde(default)]
    pub pseudo: bool,

    /// For crt: the answer of least magnitude, which may be negative
    #[arg(long)]
    #[serde(default)]
    pub symmetric: bool,

    /// For gcd and lcm: one method, instead of choosing by estimate
    #[arg(long)]
    pub method: Option<Method>,

    /// For simplify: how hard to search [default: normal]
    #[arg(long, value_name = "LEVEL")]
    #[serde(default, deserialize_with = "crate::series::scalar")]
    pub effort: Option<String>,

    /// For simplify: what to make small, size or operations [default: size]
    #[arg(long, value_name = "MODEL")]
    pub cost: Option<String>,

    /// For simplify: name each shared subexpression in an assignment
    #[arg(long)]
    #[serde(default)]
    pub assignments: bool,

    /// For simplify: with false, only rules reshape the input
    #[arg(long, value_name = "BOOL", action = ArgAction::Set)]
    pub candidates: Option<bool>,

    /// For simplify and equal: give a proof
    #[arg(long)]
    #[serde(default)]
    pub explain: bool,

    /// For saturate and equal: only the rules that are given, and no algebra
    #[arg(long)]
    #[serde(default)]
    pub plain: bool,

    /// For saturate and a plain equal: the most iterations [default: 30]
    #[arg(long, value_name = "N")]
    #[serde(default, deserialize_with = "number_or_string")]
    pub iterations: Option<u64>,

    /// For saturate and a plain equal: the most nodes that rules add [default: 10000]
    #[arg(long, value_name = "N")]
    #[serde(default, deserialize_with = "number_or_string")]
    pub nodes: Option<u64>,

    /// For saturate: print the e-graph, and the report on standard error
    #[arg(long, value_name = "FORMAT")]
    pub graph: Option<Picture>,

    /// For check: list the rules that the others derive
    #[arg(long)]
    #[serde(default)]
    pub redundant: bool,

    /// For verify. The command line reads it from a file.
    #[arg(skip)]
    pub proof: Option<Vec<StoredStep>>,
    /// For series: the point, which is a constant, oo or -oo [default: 0]
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    #[serde(default, deserialize_with = "crate::series::scalar")]
    pub at: Option<String>,

    /// For series and taylor: the degree of the O-term [default: 6]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    #[serde(default, deserialize_with = "crate::series::scalar")]
    pub order: Option<i64>,

    /// For series: what to expand instead of the expression itself
    #[arg(long)]
    pub of: Option<crate::series::Of>,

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
    /// A small form:                      ringfold simplify '(x^2-1)/(x-1)'
    Simplify,
    /// The canonical form:               ringfold normalize '1/x + 1/(x+1)'
    Normalize,
    /// Whether two are equal:                ringfold equal '(a+b)^2' 'a^2+2a*b+b^2'
    Equal,
    /// Greatest common divisor:                ringfold gcd 'x^2-y^2' 'x^3-y^3'
    Gcd,
    /// Least common multiple:                  ringfold lcm 'x^2-1' 'x^2+x'
    Lcm,
    /// g, s, t with g = s*a + t*b:            ringfold xgcd 18 30
    Xgcd,
    /// Quotient and remainder:              ringfold divide 'x^3+1' 'x^2-1'
    Divide,
    /// s, t with s*a + t*b = c:        ringfold diophantine 'x^2+1' 'x^2-1' 'x^3'
    Diophantine,
    /// The inverse of a modulo m:          ringfold inverse 173 945
    Inverse,
    /// Unit, content, primitive part:      ringfold content '-4x^2+6'
    Content,
    /// Irreducible factors:                 ringfold factor 'x^4-y^4'
    Factor,
    /// Square-free factors:             ringfold squarefree 'x^3-x^2-x+1'
    Squarefree,
    /// Roots in the domain:                  ringfold roots '2x^2-3x+1'
    Roots,
    /// Partial fractions:                    ringfold apart '1/(x^2-1)'
    Apart,
    /// Sylvester determinant:            ringfold resultant 'x^2+y^2-1' 'x-y' --var x
    Resultant,
    /// Discriminant:                  ringfold discriminant 'a*x^2+b*x+c' --var x
    Discriminant,
    /// Derivative:                            ringfold diff 'x/(x+1)'
    Diff,
    /// Substitute all at once:                ringfold subs 'x^2-y' x=y y=x+1
    Subs,
    /// Chinese remainders:                     ringfold crt 1 5 4 7
    Crt,
    /// Polynomial through points:      ringfold interpolate 0=0 1=1 2=3
    Interpolate,
    /// A verdict on each rule:               ringfold check my.rules
    Check,
    /// Watch rules run:                   ringfold saturate 'a*b+a*c' --rules ring
    Saturate,
    /// Recheck a proof:                     ringfold verify proof.json
    Verify,
    /// Laurent series:                      ringfold series '1/sin(x)' --order 4
    Series,
    /// Series in several variables:         ringfold taylor 'exp(x)/y' x=0 y=1 --order 3
    Taylor,
    /// The fraction behind a sequence:       ringfold guess 1 1 2 3 5 8
    Guess,
    /// The recurrence of a fraction:    ringfold recurrence '1/(1-x-x^2)'
    Recurrence,
    /// Padé approximant:                      ringfold pade 'exp(x)' 2 2
    Pade,
    /// One coefficient of a fraction:  ringfold coefficient 'x/(1-x-x^2)' 1000
    Coefficient,
}

impl Op {
    /// The least and the greatest number of arguments, and what they are.
    fn arity(self) -> (usize, usize, &'static str) {
        match self {
            Self::Simplify
            | Self::Normalize
            | Self::Content
            | Self::Factor
            | Self::Squarefree
            | Self::Roots
            | Self::Apart
            | Self::Discriminant
            | Self::Saturate
            | Self::Diff => (1, 1, "one expression"),
            Self::Check => (0, 0, "its rules in `rule_text`"),
            Self::Verify => (0, 0, "its steps in `proof`"),
            Self::Equal | Self::Xgcd | Self::Divide | Self::Inverse | Self::Resultant => {
                (2, 2, "two expressions")
            }
            Self::Diophantine => (3, 3, "three expressions"),
            Self::Gcd | Self::Lcm => (2, usize::MAX, "two or more polynomials"),
            Self::Subs => (2, usize::MAX, "an expression and one or more x=value"),
            Self::Crt => (2, usize::MAX, "pairs of a residue and a modulus"),
            Self::Interpolate => (1, usize::MAX, "one or more x0,y0=value"),
            Self::Series | Self::Recurrence => (1, 1, "one expression"),
            Self::Taylor => (1, usize::MAX, "an expression and any number of x=value"),
            Self::Guess => (1, usize::MAX, "the terms of a sequence"),
            Self::Pade => (3, 3, "an expression and two degrees"),
            Self::Coefficient => (2, 2, "an expression and an index"),
        }
    }
}

impl Request {
    /// The rule files and `rule_text`, each with its name.
    pub fn rule_texts(&self) -> impl Iterator<Item = (&str, &str)> {
        let files = self.rule_files.iter().map(|file| (file.path.as_str(), file.text.as_str()));
        files.chain(self.rule_text.as_deref().map(|text| ("rule_text", text)))
    }

    /// Checks the number of arguments, and that no option would be ignored against its meaning.
    pub fn check(&self) -> Result<(), Failure> {
        let name = self
            .op
            .to_possible_value()
            .map(|value| value.get_name().to_owned())
            .unwrap_or_default();
        let ((least, most, wanted), count) = (self.op.arity(), self.args.len());
        if count < least || count > most || self.op == Op::Crt && count % 2 == 1 {
            let advice = if count > most { "; in a shell, quote one that has spaces" } else { "" };
            return Err(Failure::usage(format!(
                "{name} takes {wanted}, not {count} arguments{advice}"
            )));
        }
        if self.op == Op::Check && self.rule_texts().next().is_none() {
            return Err(Failure::usage("check needs a rule file, or `rule_text`"));
        }
        let own: &[(&str, bool, &[Op])] = &[
            ("method", self.method.is_some(), &[Op::Gcd, Op::Lcm]),
            ("form", self.form.is_some(), &[Op::Normalize, Op::Subs]),
            ("pseudo", self.pseudo, &[Op::Divide]),
            ("symmetric", self.symmetric, &[Op::Crt]),
            ("effort", self.effort.is_some(), &[Op::Simplify]),
            ("cost", self.cost.is_some(), &[Op::Simplify]),
            ("assignments", self.assignments, &[Op::Simplify]),
            ("candidates", self.candidates.is_some(), &[Op::Simplify]),
            ("explain", self.explain, &[Op::Simplify, Op::Equal]),
            ("plain", self.plain, &[Op::Saturate, Op::Equal]),
            ("iterations", self.iterations.is_some(), &[Op::Saturate, Op::Equal]),
            ("nodes", self.nodes.is_some(), &[Op::Saturate, Op::Equal]),
            ("graph", self.graph.is_some(), &[Op::Saturate]),
            ("redundant", self.redundant, &[Op::Check]),
            ("proof", self.proof.is_some(), &[Op::Verify]),
            ("at", self.at.is_some(), &[Op::Series]),
            ("order", self.order.is_some(), &[Op::Series, Op::Taylor]),
            ("of", self.of.is_some(), &[Op::Series]),
        ];
        match own.iter().find(|(_, given, ops)| *given && !ops.contains(&self.op)) {
            Some((option, ..)) => {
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

#[derive(Clone, Copy, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Picture {
    /// For Graphviz
    Dot,
    /// The format of egraph-serialize
    Json,
}

/// Numbers travel as strings in a batch, but a count may come as either.
fn number_or_string<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<u64>, D::Error> {
    let Some(value) = Option::<serde_json::Value>::deserialize(deserializer)? else {
        return Ok(None);
    };
    let count = value.as_u64().or_else(|| value.as_str()?.parse().ok());
    count.map(Some).ok_or_else(|| serde::de::Error::custom("expected a whole number"))
}
