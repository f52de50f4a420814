//! One line at the prompt: `[name =] [op] arguments [--option value]...`.

use clap::ValueEnum;
use ringfold::request::{Failure, Op, between_commas};
use ringfold::{Expr, Number};

use crate::command_line::is_option_name;

pub struct Line {
    pub name: Option<String>,
    pub op: Op,
    pub args: Vec<String>,
    pub options: Vec<String>,
}

impl Line {
    pub fn read(text: &str) -> Result<Self, Failure> {
        let is_name = |name: &str| name.parse::<Expr>().is_ok_and(|x| x == Expr::var(name));
        let (name, text) = match text.split_once('=') {
            Some((name, rest)) if is_name(name.trim()) && !rest.starts_with('=') => {
                (Some(name.trim().to_owned()), rest.trim())
            }
            _ => (None, text.trim()),
        };
        let text = text.strip_prefix("ringfold ").unwrap_or(text);
        let (first, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let (op, text) = Op::from_str(first, false).map_or((Op::Simplify, text), |op| (op, rest));
        let starts_option = |&(at, _): &(usize, &str)| {
            let word = text[at + 2..].split([' ', '=']).next().unwrap_or_default();
            (at == 0 || text[..at].ends_with(char::is_whitespace)) && is_option_name(word)
        };
        let end = text.match_indices("--").find(starts_option).map_or(text.len(), |found| found.0);
        Ok(Self {
            name,
            op,
            args: arguments(op, text[..end].trim())?,
            options: options(&text[end..])?,
        })
    }
}

/// Options are words as in a shell. So are arguments, if any is quoted. But a backslash before a
/// letter stays, since without it `\infty` would be five variables.
pub fn options(text: &str) -> Result<Vec<String>, Failure> {
    const KEPT: &str = "\u{fdd0}";
    let mut pieces = text.split('\\');
    let mut marked = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let is_kept = piece.starts_with(char::is_alphabetic) && !marked.ends_with('\\');
        marked.extend([if is_kept { KEPT } else { "\\" }, piece]);
    }
    let words =
        shlex::split(&marked).ok_or_else(|| Failure::usage("a quotation mark is never closed"))?;
    Ok(words.iter().map(|word| word.replace(KEPT, "\\")).collect())
}

fn arguments(op: Op, text: &str) -> Result<Vec<String>, Failure> {
    // The points of `interpolate` have commas of their own, and `check` and `verify` take paths.
    let is_words = matches!(op, Op::Interpolate | Op::Check | Op::Verify);
    if is_words || text.is_empty() || text.starts_with(['\'', '"']) || text.ends_with(['\'', '"']) {
        let words = options(text)?;
        return Ok(words.iter().map(|word| word.trim_end_matches(',').into()).collect());
    }
    if op.arity().1 == 1 {
        return Ok(vec![text.into()]);
    }
    let parts: Vec<&str> = between_commas(text).map(str::trim).collect();
    let words: Vec<&str> = text.split_whitespace().collect();
    // Spaces part arguments only where they cannot be inside an expression.
    let is_apart = |pair: &[&str]| {
        let operators = ['+', '-', '−', '*', '/', '^', '=', ','];
        !pair[0].ends_with(operators) && !pair[1].starts_with(operators)
    };
    let is_listed = parts.len() == 1
        && (words.windows(2).all(is_apart) || words.iter().all(|x| x.parse::<Number>().is_ok()));
    Ok(if is_listed { words } else { parts }.into_iter().map(String::from).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_cut_where_a_reader_would_cut_it() {
        let cases = [
            ("x - --y", "simplify|x - --y"),
            ("p = factor 2 x^2 - 1 --domain GF(7)", "p|factor|2 x^2 - 1|--domain|GF(7)"),
            ("gcd f(x, y) - 1, x -1", "gcd|f(x, y) - 1|x -1"),
            ("gcd x^2 -1 x+1", "gcd|x^2 -1 x+1"),
            ("guess 1 -1 1/2", "guess|1|-1|1/2"),
            ("subs x^2-y x=y y=1", "subs|x^2-y|x=y|y=1"),
            ("ringfold equal 'a + b' b --assume 'a = 0'", "equal|a + b|b|--assume|a = 0"),
            ("interpolate 0,0=1, 0,1=2", "interpolate|0,0=1|0,1=2"),
            (r"limit \frac1x --at \infty --rules a\ b", r"limit|\frac1x|--at|\infty|--rules|a b"),
            ("x^2 = 4", "simplify|x^2 = 4"),
        ];
        for (text, expected) in cases {
            let Ok(line) = Line::read(text) else { panic!("{text}") };
            let parts =
                line.name.into_iter().chain([line.op.name()]).chain(line.args).chain(line.options);
            assert_eq!(Vec::from_iter(parts).join("|"), expected);
        }
    }
}
