//! The prompt: the same requests as on the command line, with history and named results.

mod complete;
mod line;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use clap::ValueEnum;
use complete::Words;
use line::Line;
use ringfold::request::{self, Failure, Op, Scope};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Editor};

use crate::{command_line, files, help, screen};

/// The name of the latest result.
const LAST: &str = "ans";

const HELP: &str = "\
(x^2 - 1)/(x - 1)             an expression alone is simplified
gcd x^2 - 1, x^3 - 1          an op, with commas between its arguments or quotes around them
factor x^4 + 1 --domain Z[i]  options follow, as on the command line
p = normalize (x + 1)^3       names the result; the latest is also `ans`
names                         lists the named results, and `forget p` drops one
set --domain GF(7)            options for every later line; `set` shows them, and `reset` drops them
help ops, help options        list those, and `help series` shows one op. Tab completes
quit                          or Ctrl-D. Ctrl-C stops a job
";

#[derive(Default)]
struct Prompt {
    scope: Scope,
    /// The words of the options that `set` gave.
    options: Vec<String>,
}

pub fn run() -> Result<(), Failure> {
    let broken = |error: ReadlineError| Failure::new("io", format!("the terminal: {error}"));
    let config = Config::builder().auto_add_history(true).max_history_size(1000).map_err(broken)?;
    let config = config.completion_type(CompletionType::List).build();
    let mut editor = Editor::<Words, DefaultHistory>::with_config(config).map_err(broken)?;
    let (mut prompt, is_typed) = (Prompt::default(), io::stdin().is_terminal());
    let flag = Arc::clone(&prompt.scope.cancelled);
    // Without a handler Ctrl-C ends the process, and without its file the history is only not kept.
    let _ = is_typed.then(|| ctrlc::set_handler(move || flag.store(true, Relaxed)));
    let history = history_file().filter(|_| is_typed);
    history.iter().for_each(|path| drop(editor.load_history(path)));

    if is_typed {
        screen::write(
            concat!("ringfold ", env!("CARGO_PKG_VERSION"), ". Type `help`.\n").as_bytes(),
        )?;
    }
    loop {
        editor.set_helper(Some(Words { names: prompt.scope.names.keys().cloned().collect() }));
        let text = match editor.readline(if is_typed { "> " } else { "" }) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(broken(error)),
        };
        history.iter().for_each(|path| drop(editor.append_history(path)));
        if matches!(text.trim(), "quit" | "exit") {
            return Ok(());
        }
        prompt.scope.cancelled.store(false, Relaxed);
        if let Err(failure) = prompt.obey(&text) {
            screen::report(&failure);
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let chosen = std::env::var_os("RINGFOLD_HISTORY").map(PathBuf::from);
    chosen.or_else(|| Some(std::env::home_dir()?.join(".ringfold_history")))
}

impl Prompt {
    fn obey(&mut self, text: &str) -> Result<(), Failure> {
        let words: Vec<&str> = text.split_whitespace().collect();
        let shown = match words[..] {
            [] => String::new(),
            ["help" | "?"] => HELP.into(),
            ["help", "ops"] => help::list_of_ops(),
            ["help", "options"] => help::list_of_options(),
            ["help", op] | [op, "--help"] if let Ok(op) = Op::from_str(op, false) => {
                help::of_op(op)
            }
            ["names"] => self.scope.names.iter().map(|(x, a)| format!("{x} = {a}\n")).collect(),
            ["forget", name] => match self.scope.names.remove(name) {
                Some(_) => String::new(),
                None => return Err(Failure::usage(format!("no result is named `{name}`"))),
            },
            ["reset"] => {
                self.options.clear();
                String::new()
            }
            ["set"] => format!("{}\n", self.options.join(" ")),
            ["set", first, ..] if first.starts_with("--") => {
                return self.set(line::options(&text.trim_start()["set".len()..])?);
            }
            _ => return self.answer(Line::read(text)?),
        };
        screen::write(shown.as_bytes())
    }

    fn set(&mut self, added: Vec<String>) -> Result<(), Failure> {
        let options = [self.options.clone(), added].concat();
        let (mut request, _) = command_line::request(Op::Normalize, &options, &["0".into()])?;
        if let Some((option, _)) = request.own_options().next() {
            let cause =
                format!("`{option}` is an option of some ops only, so give it on their lines");
            return Err(Failure::usage(cause));
        }
        files::resolve(&mut request)?;
        request::run(&request)?;
        self.options = options;
        Ok(())
    }

    fn answer(&mut self, line: Line) -> Result<(), Failure> {
        let options = [self.options.clone(), line.options].concat();
        let (mut request, json) = command_line::request(line.op, &options, &line.args)?;
        if request.args.iter().any(|arg| arg == "-") {
            return Err(Failure::usage("at the prompt, `-` is not standard input"));
        }
        request.scope = Some(self.scope.clone());
        let outcome = files::resolve(&mut request).and_then(|()| request::run(&request));
        let values = outcome.as_ref().map_or(Vec::new(), |reply| reply.values.clone());
        let is_answered = outcome.is_ok();
        screen::show(outcome, json)?;
        match (&values[..], line.name) {
            ([value], name) => {
                let names = name.into_iter().chain([LAST.into()]);
                self.scope.names.extend(names.map(|name| (name, value.clone())));
            }
            ([], Some(name)) if is_answered => {
                return Err(Failure::usage(format!("there is no expression for `{name}` to name")));
            }
            (_, Some(name)) if is_answered => {
                let names = Vec::from_iter((1..=values.len()).map(|k| format!("{name}{k}")));
                screen::write(format!("named {}\n", names.join(", ")).as_bytes())?;
                self.scope.names.extend(names.into_iter().zip(values));
            }
            _ => {}
        }
        Ok(())
    }
}
