//! What each op takes, as help and as words to complete.

use clap::builder::PossibleValuesParser;
use clap::{Arg, CommandFactory, ValueEnum, ValueHint};
use clap_complete::Shell;
use ringfold::request::Op;

use crate::command_line::{Batch, Completions, One};

/// The options that apply to an op, or with none those that apply to all.
pub fn options(op: Option<Op>) -> Vec<Arg> {
    let applies = |arg: &&Arg| {
        let owners = Op::owners_of(arg.get_id().as_str());
        !arg.is_positional() && owners.is_none_or(|ops| op.is_some_and(|op| ops.contains(&op)))
    };
    One::command().get_arguments().filter(applies).cloned().map(with_values).collect()
}

/// Some options are read by the library, so clap does not know their values.
fn with_values(arg: Arg) -> Arg {
    let values = match arg.get_id().as_str() {
        "effort" => "low normal high",
        "cost" => "size readable operations",
        "without" => "algebra rules reduction values laws recognition",
        _ => return arg,
    };
    arg.value_parser(PossibleValuesParser::new(values.split(' '))).hide_possible_values(true)
}

/// What an op gives, and a command line that uses it.
fn summary(op: Op) -> (String, String) {
    let line = op.to_possible_value().and_then(|value| value.get_help().map(ToString::to_string));
    let (about, example) =
        line.as_deref().and_then(|line| line.split_once(": ")).unwrap_or_default();
    (about.into(), example.trim().into())
}

/// An option with only what its help says of one op. That help reads "For a and b: …; for c: …".
fn said_of(op: &str, arg: Arg) -> Arg {
    let help = arg.get_help().map(ToString::to_string).unwrap_or_default();
    let mut cases = help.split("; for ").filter_map(|case| case.split_once(": "));
    match cases.find(|(ops, _)| ops.split([' ', ',']).any(|word| word == op)) {
        Some((_, text)) => {
            let mut letters = text.chars();
            let first = letters.next().into_iter().flat_map(char::to_uppercase);
            arg.help(String::from_iter(first.chain(letters)))
        }
        None => arg,
    }
}

/// The arguments, an example and the options of one op.
pub fn of_op(op: Op) -> String {
    let (name, (about, example)) = (op.name(), summary(op));
    let arguments = match op {
        Op::Check => "rule files".into(),
        Op::Verify => "the file of a proof, as `--explain --json` writes it".into(),
        _ => format!("{}. @FILE reads one from a file, and - from standard input", op.arity().2),
    };
    let mut options = options(Some(op));
    let is_own = |arg: &Arg| Op::owners_of(arg.get_id().as_str()).is_some();
    options.sort_by_key(|arg| !is_own(arg));
    let under_heading = |arg: Arg| match is_own(&arg) {
        true => said_of(&name, arg).help_heading("Its own options"),
        false => arg.help_heading("Options of every op"),
    };
    let mut command = clap::Command::new("ringfold")
        .disable_help_flag(true)
        .help_template("{all-args}")
        .args(options.into_iter().map(under_heading));
    format!(
        "{about}\n\nUsage: ringfold {name} ARG... [OPTIONS]\nIt takes {arguments}.\n\n\
         Example: {example}\n\n{}",
        command.render_help()
    )
}

pub fn list_of_ops() -> String {
    let values = Op::value_variants().iter().filter_map(ValueEnum::to_possible_value);
    let helps = values.filter_map(|value| value.get_help().map(ToString::to_string));
    helps.map(|help| help.replace("ringfold ", "") + "\n").collect()
}

pub fn list_of_options() -> String {
    One::command().help_template("{options}").render_help().to_string()
}

/// The script completes each op as a subcommand, which is how shells know to offer it first.
pub fn completions(shell: Shell) -> Vec<u8> {
    let ops = Op::value_variants().iter().map(|&op| {
        let files = Arg::new("args").num_args(0..).value_hint(ValueHint::AnyPath);
        clap::Command::new(op.name()).about(summary(op).0).args(options(Some(op))).arg(files)
    });
    let others = [Batch::command(), Completions::command()];
    let mut command = clap::Command::new("ringfold")
        .version(env!("CARGO_PKG_VERSION"))
        .disable_help_subcommand(true)
        .subcommands(ops.chain(others));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "ringfold", &mut script);
    script
}
