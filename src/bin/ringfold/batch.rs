//! `ringfold batch`: one JSON request a line in, one reply a line out, in order and as each is ready.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::panic;
use std::path::Path;
use std::sync::{Condvar, Mutex, PoisonError};

use serde_json::Value;

use crate::command_line::Batch;
use crate::failure::Failure;
use crate::files::Lines;
use crate::{ops, reply};

/// Replies that wait for a slower one before them may take this many bytes. Then reading pauses.
const MOST_WAITING_BYTES: usize = 64 << 20;

/// The requests that are not yet taken.
struct Input {
    lines: Lines,
    taken: u64,
    /// Set once, when reading ends.
    outcome: Option<Result<(), Failure>>,
}

/// The replies that are not yet written.
#[derive(Default)]
struct Output {
    waiting: BTreeMap<u64, Vec<u8>>,
    waiting_bytes: usize,
    written: u64,
}

struct Pipeline {
    input: Mutex<Input>,
    output: Mutex<Output>,
    progress: Condvar,
}

pub fn run(options: &Batch) -> Result<(), Failure> {
    let lines = Lines::open(options.file.as_deref().unwrap_or(Path::new("-")))?;
    let input = Mutex::new(Input { lines, taken: 0, outcome: None });
    let pipeline = Pipeline { input, output: Mutex::default(), progress: Condvar::new() };
    let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    std::thread::scope(|scope| {
        for _ in 1..options.threads.map_or(cores, |threads| threads.get().min(4 * cores)) {
            // A thread that cannot start only makes the batch slower.
            let _ = std::thread::Builder::new().spawn_scoped(scope, || pipeline.work());
        }
        pipeline.work();
    });
    pipeline.input.into_inner().unwrap_or_else(PoisonError::into_inner).outcome.unwrap_or(Ok(()))
}

impl Pipeline {
    fn work(&self) {
        while let Some((place, line)) = self.take() {
            // Other threads may be blocked on reading, so a failed write ends the process here.
            match self.deliver(place, answer(&line)) {
                Ok(()) => {}
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
                Err(error) => {
                    std::process::exit(Failure::io("standard output", &error).report().into())
                }
            }
        }
    }

    /// The next line that is not blank, and its place among them.
    fn take(&self) -> Option<(u64, String)> {
        let mut input = self.input.lock().unwrap_or_else(PoisonError::into_inner);
        while input.outcome.is_none() {
            match input.lines.next() {
                Ok(Some(line)) if line.trim().is_empty() => {}
                Ok(Some(line)) => {
                    input.taken += 1;
                    return Some((input.taken - 1, line));
                }
                end => input.outcome = Some(end.map(drop)),
            }
        }
        None
    }

    fn deliver(&self, place: u64, reply: Vec<u8>) -> io::Result<()> {
        let mut guard = self.output.lock().unwrap_or_else(PoisonError::into_inner);
        let output = &mut *guard;
        output.waiting_bytes += reply.len();
        output.waiting.insert(place, reply);
        while let Some(reply) = output.waiting.remove(&output.written) {
            let mut out = io::stdout().lock();
            out.write_all(&reply).and_then(|()| out.flush())?;
            output.waiting_bytes -= reply.len();
            output.written += 1;
            self.progress.notify_all();
        }
        drop(self.progress.wait_while(guard, |output| output.waiting_bytes > MOST_WAITING_BYTES));
        Ok(())
    }
}

fn answer(line: &str) -> Vec<u8> {
    let mut fields = match serde_json::from_str(line.trim_start_matches('\u{feff}')) {
        Ok(Value::Object(fields)) => fields,
        other => {
            let cause = other.err().map_or(String::new(), |error| format!(": {error}"));
            let failure =
                Failure::usage(format!("a request is one JSON object on one line{cause}"));
            return reply::json_line(None, &Err(failure));
        }
    };
    let id = fields.shift_remove("id");
    let request = serde_path_to_error::deserialize(Value::Object(fields));
    let outcome = request
        .map_err(|error| Failure::usage(format!("bad request: {error}")))
        .and_then(|request| {
            // A defect must not cost the other requests their replies.
            panic::catch_unwind(|| ops::run(&request)).unwrap_or_else(|_| {
                Err(Failure::new("internal", "a defect in ringfold stopped this request"))
            })
        });
    reply::json_line(id.as_ref(), &outcome)
}
