//! The `ringfold` command: one request from the command line, or a batch of them as JSON lines.

mod answer;
mod arguments;
mod batch;
mod command_line;
mod failure;
mod files;
mod ops;
mod options;
mod reply;
mod request;
mod series;
mod simplify;
mod workbench;

use std::io::{self, Write};
use std::process::ExitCode;

use command_line::Command;
use failure::Failure;
use reply::Reply;

fn main() -> ExitCode {
    let status = match Command::from_process() {
        Command::Batch(options) => batch::run(&options).map(|()| 0),
        Command::One { mut request, json } => {
            let outcome = files::resolve(&mut request).and_then(|()| ops::run(&request));
            if json { print_json(&outcome) } else { outcome.and_then(|reply| print_plain(&reply)) }
        }
    };
    ExitCode::from(status.unwrap_or_else(|failure| failure.report()))
}

fn print_json(outcome: &Result<Reply, Failure>) -> Result<u8, Failure> {
    write_out(&reply::json_line(None, outcome))?;
    Ok(outcome.as_ref().map_or(failure::STATUS, |reply| reply.status))
}

/// The result goes to standard output, and all that is said about it to standard error.
fn print_plain(reply: &Reply) -> Result<u8, Failure> {
    write_out(reply.plain_result().as_bytes())?;
    // With standard error closed there is nobody left to tell.
    let _ = io::stderr().write_all(reply.plain_notes().as_bytes());
    Ok(reply.status)
}

/// A reader that has gone, as `head` does, is no error.
fn write_out(bytes: &[u8]) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::io("standard output", &error))
        }
        _ => Ok(()),
    }
}
