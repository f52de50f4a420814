//! One outcome, on standard output and standard error.

use std::io::{self, Write};

use crate::failure::{self, Failure};
use crate::reply::{self, Reply};

/// Gives the exit status. For a person, the result goes to standard output, and all that is said
/// about it to standard error.
pub fn show(outcome: Result<Reply, Failure>, json: bool) -> Result<u8, Failure> {
    if json {
        write(&reply::json_line(None, &outcome))?;
        return Ok(outcome.map_or(failure::STATUS, |reply| reply.status));
    }
    let reply = outcome?;
    write(reply.plain_result().as_bytes())?;
    // With standard error closed there is nobody left to tell.
    let _ = io::stderr().write_all(reply.plain_notes().as_bytes());
    Ok(reply.status)
}

/// A reader that has gone, as `head` does, is no error.
pub fn write(bytes: &[u8]) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::io("standard output", &error))
        }
        _ => Ok(()),
    }
}
