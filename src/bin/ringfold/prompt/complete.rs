//! What Tab offers: ops and commands first, then the op's options, their values, names and paths.

use clap::ValueEnum;
use ringfold::request::Op;
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use crate::help;

const COMMANDS: [&str; 6] = ["forget", "help", "names", "quit", "reset", "set"];

#[derive(Default)]
pub struct Words {
    /// Those of the results so far.
    pub names: Vec<String>,
}

impl Words {
    /// Where the word that ends `line` starts, and the words that it could be.
    fn candidates(&self, line: &str) -> (usize, Vec<String>) {
        let (head, last) = line.rsplit_once(char::is_whitespace).unwrap_or(("", line));
        let before: Vec<&str> = head.split_whitespace().collect();
        let command = match &before[..] {
            [_, "=", rest @ ..] | rest => rest,
        };
        let op = command.first().and_then(|word| Op::from_str(word, false).ok());
        let options = help::options(op.or((command != ["set"]).then_some(Op::Simplify)));
        let flag = |arg: &clap::Arg| format!("--{}", arg.get_long().unwrap_or_default());
        let valued = options.iter().find(|arg| {
            arg.get_action().takes_values() && command.last().is_some_and(|word| *word == flag(arg))
        });
        let ops = Op::value_variants().iter().map(|op| op.name());
        let in_name =
            last.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or(last);
        let (word, mut words): (_, Vec<String>) = match (valued, command) {
            (Some(arg), _) => {
                (last, arg.get_possible_values().iter().map(|v| v.get_name().into()).collect())
            }
            _ if last.starts_with("--") => (last, options.iter().map(flag).collect()),
            (_, ["help"]) => (last, ops.chain(["ops".into(), "options".into()]).collect()),
            (_, []) if in_name == last => {
                let commands = COMMANDS.into_iter().filter(|_| before.is_empty());
                (last, ops.chain(commands.map(String::from)).chain(self.names.clone()).collect())
            }
            _ => (in_name, self.names.clone()),
        };
        words.retain(|candidate| candidate.starts_with(word));
        words.sort();
        (line.len() - word.len(), words)
    }
}

/// Whether the word that ends `line` is a path.
fn is_path(line: &str) -> bool {
    let (head, last) = line.rsplit_once(char::is_whitespace).unwrap_or(("", line));
    let takes_files = matches!(head.trim(), "check" | "verify") || head.ends_with("--rules");
    last.starts_with('@') || takes_files && !last.starts_with("--")
}

impl Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        if !is_path(&line[..end]) {
            return Ok(self.candidates(&line[..end]));
        }
        let (start, paths) = FilenameCompleter::new().complete_path(line, end)?;
        Ok((start, paths.into_iter().map(|path| path.replacement).collect()))
    }
}

impl Hinter for Words {
    type Hint = String;
}

impl Highlighter for Words {}

impl Validator for Words {}

impl Helper for Words {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_place_offers_what_fits_there() {
        let words = Words { names: vec!["ans".into(), "área".into()] };
        let cases = [
            ("sim", "|simplify"),
            ("p = se", "p = |series"),
            ("se", "|series set"),
            ("help gr", "help |groebner"),
            ("series 1/x --o", "series 1/x |--of --order --output"),
            ("gcd x, y --o", "gcd x, y |--output"),
            ("x + x --ef", "x + x |--effort"),
            ("x + x --cost r", "x + x --cost |readable"),
            ("set --ef", "set |"),
            ("set --input l", "set --input |latex"),
            ("factor (1+an", "factor (1+|ans"),
            ("2×á", "2×|área"),
        ];
        for (line, expected) in cases {
            let (start, candidates) = words.candidates(line);
            assert_eq!(format!("{}|{}", &line[..start], candidates.join(" ")), expected);
        }
        assert!(is_path("check ru") && is_path("factor @p") && !is_path("check a --r"));
    }
}
