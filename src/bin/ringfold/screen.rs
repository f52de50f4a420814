//! One outcome, on standard output and standard error.

use std::io::{self, Write};

use ringfold::request::{Failure, JsonLine, Reply};

/// The exit status for any error.
const ERROR: u8 = 2;

/// Tells a person, and gives the exit status.
pub fn report(failure: &Failure) -> u8 {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{failure}");
    ERROR
}

/// Gives the exit status. For a person, the result goes to standard output, and all that is said
/// about it to standard error.
pub fn show(outcome: Result<Reply, Failure>, json: bool) -> Result<u8, Failure> {
    if json {
        let status = outcome.as_ref().map_or(ERROR, |reply| reply.status);
        return written(JsonLine::new(outcome).write(io::stdout().lock())).map(|()| status);
    }
    let reply = outcome?;
    write(reply.plain_result().as_bytes())?;
    // With standard error closed there is nobody left to tell.
    let _ = io::stderr().write_all(reply.plain_notes().as_bytes());
    Ok(reply.status)
}

pub fn write(bytes: &[u8]) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    written(out.write_all(bytes).and_then(|()| out.flush()))
}

/// A reader that has gone, as `head` does, is no error.
fn written(outcome: io::Result<()>) -> Result<(), Failure> {
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::io("standard output", &error))
        }
        _ => Ok(()),
    }
}
