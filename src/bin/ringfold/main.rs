//! The `ringfold` command: one request from the command line, a batch of them as JSON lines, or a
//! prompt.

mod batch;
mod command_line;
mod files;
mod help;
mod progress;
mod prompt;
mod screen;

use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use command_line::Command;
use ringfold::request::{self, Failure, Reply, Request, Seconds};

/// How long past its timeout a job may take to stop by itself.
const GRACE: Duration = Duration::from_millis(250);

fn main() -> ExitCode {
    let status = match Command::from_process() {
        Command::One { request, json } => screen::show(request.and_then(answer), json),
        Command::Batch(options) => batch::run(&options).map(|()| 0),
        Command::Completions(shell) => screen::write(&help::completions(shell)).map(|()| 0),
        Command::Help(op) => screen::write(help::of_op(op).as_bytes()).map(|()| 0),
        Command::Prompt => prompt::run().map(|()| 0),
    };
    ExitCode::from(status.unwrap_or_else(|failure| screen::report(&failure)))
}

/// A job cannot stop itself while it waits for input or multiplies two enormous integers. So with
/// a timeout it runs on another thread, which the process leaves behind.
fn answer(mut request: Box<Request>) -> Result<Reply, Failure> {
    let timeout = request.timeout;
    let mut job = move || files::resolve(&mut request).and_then(|()| request::run(&request));
    let Some(Seconds(timeout)) = timeout else { return job() };
    let (sender, receiver) = mpsc::channel();
    let thread = std::thread::Builder::new().stack_size(batch::STACK_BYTES);
    thread
        .spawn(move || drop(sender.send(job())))
        .map_err(|error| Failure::io("a thread", &error))?;
    receiver.recv_timeout(timeout + GRACE).map_err(|error| match error {
        RecvTimeoutError::Timeout => {
            Failure::new("limit", "the time is up; raise it with the `timeout` option")
        }
        RecvTimeoutError::Disconnected => Failure::internal(),
    })?
}
