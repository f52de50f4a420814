//! The process's arguments, as a command.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, ValueEnum};
use clap_complete::Shell;
use ringfold::request::{Failure, Op, Request, Seconds};

pub enum Command {
    One { request: Result<Box<Request>, Failure>, json: bool },
    Batch(Batch),
    Completions(Shell),
    Help(Op),
    Prompt,
}

/// An exact algebraic simplifier
#[derive(Parser)]
#[command(
    name = "ringfold",
    version,
    arg_required_else_help = true,
    args_override_self = true,
    override_usage = "ringfold OP ARG... [OPTIONS]\n       \
        ringfold OP --help                     one op's arguments and options\n       \
        ringfold batch [FILE] [--threads N]    one JSON request a line\n       \
        ringfold completions SHELL             a completion script\n       \
        ringfold [prompt]                      a prompt",
    after_help = "The result goes to standard output, and conditions and notes to standard error.\n\
        Exit status: 0 done or equal, 1 different or a failed check, 2 an error, 3 unknown."
)]
pub struct One {
    #[command(flatten)]
    request: Request,

    /// Print the reply as one line of JSON, as batch does
    #[arg(long)]
    json: bool,
}

/// Answers one JSON request a line, in order, such as {"op": "normalize", "args": ["x + x"]}
#[derive(Parser)]
#[command(name = "batch", override_usage = "ringfold batch [FILE] [OPTIONS]")]
pub struct Batch {
    /// The requests [default: standard input]
    pub file: Option<PathBuf>,

    /// How many requests to work on at once [default: the number of cores]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,

    /// The timeout of each request that has none of its own
    #[arg(long, value_name = "SECONDS")]
    pub timeout: Option<Seconds>,
}

/// Prints a completion script, such as with: source <(ringfold completions bash)
#[derive(Parser)]
#[command(name = "completions", override_usage = "ringfold completions SHELL")]
pub struct Completions {
    shell: Shell,
}

impl Command {
    /// Reads the arguments. It exits with the help or a usage error if they are no command.
    pub fn from_process() -> Self {
        let words: Vec<OsString> = std::env::args_os().collect();
        match words.get(1).map(|word| word.to_str()) {
            None if io::stdin().is_terminal() => return Self::Prompt,
            Some(Some("prompt")) if words.len() == 2 => return Self::Prompt,
            Some(Some("batch")) => return Self::Batch(Batch::parse_from(&words[1..])),
            Some(Some("completions")) => {
                return Self::Completions(Completions::parse_from(&words[1..]).shell);
            }
            _ => {}
        }
        let json = words.iter().any(|word| word == "--json");
        let words = options_first(words);
        let op = words.iter().skip_while(|word| *word != "--").nth(1);
        let op = op.and_then(|word| Op::from_str(word.to_str()?, false).ok());
        match One::try_parse_from(words) {
            Ok(One { request, json }) => Self::One { request: Ok(Box::new(request)), json },
            Err(error) if let (ErrorKind::DisplayHelp, Some(op)) = (error.kind(), op) => {
                Self::Help(op)
            }
            Err(error) if json && error.use_stderr() => {
                Self::One { request: Err(usage(&error)), json }
            }
            Err(error) => error.exit(),
        }
    }
}

/// The request for these words, and whether they ask for JSON.
pub fn request(op: Op, options: &[String], args: &[String]) -> Result<(Request, bool), Failure> {
    let words = [&["ringfold".into(), op.name()], options, &["--".into()], args].concat();
    let parsed = One::try_parse_from(options_first(words.into_iter().map(Into::into).collect()));
    parsed.map(|One { request, json }| (request, json)).map_err(|error| usage(&error))
}

fn usage(error: &clap::Error) -> Failure {
    let text = error.to_string();
    Failure::usage(text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: "))
}

/// Moves the op and its arguments behind `--`, so that `-x + 1` is an expression and options may
/// still follow it. An option is `--` and a word of two or more letters; `-h` and `-V` are options
/// only where no expression could stand.
fn options_first(words: Vec<OsString>) -> Vec<OsString> {
    let command = One::command();
    let option = |name: &str| {
        let name = name.replace('_', "-");
        command.get_arguments().find(|arg| arg.get_long() == Some(&name))
    };
    let takes_value = |name: &str| option(name).map(|arg| arg.get_action().takes_values());
    let is_brief = words.len() <= 3;
    let mut words = words.into_iter().peekable();
    let (mut options, mut operands): (Vec<_>, Vec<_>) =
        (words.next().into_iter().collect(), Vec::new());
    while let Some(word) = words.next() {
        let text = word.to_string_lossy().into_owned();
        let name = text.strip_prefix("--").map(|rest| rest.split('=').next().unwrap_or(rest));
        match name {
            Some("") if text == "--" => operands.extend(words.by_ref()),
            // A switch may be given its value, as any other option is.
            Some(name)
                if takes_value(name) == Some(false)
                    && let Some(value) =
                        words.next_if(|next| next == "true" || next == "false") =>
            {
                options.extend((value == "true").then_some(word));
            }
            Some(name) if is_option_name(name) => {
                options.push(word);
                if takes_value(name) == Some(true) && !text.contains('=') {
                    options.extend(words.next());
                }
            }
            _ if (is_brief || operands.is_empty()) && matches!(&*text, "-h" | "-V") => {
                options.push(word)
            }
            _ => operands.push(word),
        }
    }
    if !operands.is_empty() {
        options.push("--".into());
    }
    options.extend(operands);
    options
}

pub fn is_option_name(name: &str) -> bool {
    let mut parts = name.split(['-', '_']);
    parts.all(|part| part.len() >= 2 && part.bytes().all(|byte| byte.is_ascii_lowercase()))
}
