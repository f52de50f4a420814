//! `ringfold batch`: one JSON request a line in, one reply a line out, in order and as each is ready.
//!
//! All computing happens in one rayon pool, whose threads take requests while there are any, and
//! otherwise help with the large ones. The main thread only reads, unless it is the whole pool.

use std::cell::Cell;
use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use rayon_core::{Scope, ThreadPoolBuilder};
use ringfold::request::{Failure, JsonLine, Seconds, answer};

use crate::command_line::Batch;
use crate::files::Lines;
use crate::progress::Progress;
use crate::screen;

/// Replies that wait for a slower one before them may take this many bytes. Then work pauses.
const MOST_WAITING_BYTES: usize = 64 << 20;

/// Reading pauses when the requests that are not yet taken have this many bytes for each thread,
/// and goes on at half of that.
const READ_AHEAD_BYTES: usize = 256 << 10;

/// That of a main thread on Linux, so that no request depends on where it runs.
pub const STACK_BYTES: usize = 8 << 20;

/// The requests that are not yet taken.
#[derive(Default)]
struct Input {
    waiting: VecDeque<String>,
    waiting_bytes: usize,
    taken: u64,
    /// The calls of [`Pipeline::serve`] that will still look here.
    servers: usize,
}

/// The replies that are not yet written.
#[derive(Default)]
struct Output {
    waiting: BTreeMap<u64, JsonLine>,
    waiting_bytes: usize,
    written: u64,
}

#[derive(Default)]
struct Pipeline {
    threads: usize,
    timeout: Option<Seconds>,
    progress: Progress,
    input: Mutex<Input>,
    input_has_room: Condvar,
    output: Mutex<Output>,
    output_has_room: Condvar,
}

pub fn run(options: &Batch) -> Result<(), Failure> {
    let path = options.file.as_deref().unwrap_or(Path::new("-"));
    let (mut requests, timeout) = (Lines::open(path)?.requests(), options.timeout);
    let progress = Progress::start(path);
    let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let threads = options.threads.map_or_else(cores, |threads| threads.get().min(4 * cores()));
    let builder = |threads| ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    // Threads that cannot start only make the batch slower.
    if threads > 1
        && let Ok(pool) = builder(threads).build()
    {
        let pipeline = Pipeline { threads, timeout, progress, ..Pipeline::default() };
        return pool.in_place_scope(|scope| {
            requests.try_for_each(|line| line.map(|line| pipeline.submit(line, scope)))
        });
    }
    // In a pool of its own, this thread keeps the library from starting the global one.
    let _alone = builder(1).use_current_thread().build();
    requests.try_for_each(|line| {
        let reply = answer(&line?, timeout);
        progress.advance(|| write(&reply));
        Ok(())
    })
}

impl Pipeline {
    fn submit<'a>(&'a self, line: String, scope: &Scope<'a>) {
        let mut input = lock(&self.input);
        input.waiting_bytes += line.len();
        input.waiting.push_back(line);
        if input.servers < self.threads {
            input.servers += 1;
            scope.spawn(|scope| self.serve(scope));
        }
        if input.waiting_bytes > self.threads * READ_AHEAD_BYTES {
            drop(self.input_has_room.wait_while(input, |input| !self.runs_low(input)));
        }
    }

    fn runs_low(&self, input: &Input) -> bool {
        input.waiting_bytes <= self.threads * READ_AHEAD_BYTES / 2
    }

    /// Answers requests until none is waiting.
    fn serve<'a>(&'a self, scope: &Scope<'a>) {
        thread_local!(static SERVING: Cell<bool> = const { Cell::new(false) });
        // Rayon also hands jobs to a thread that waits inside a request. Starting another there
        // would hold up the first one's reply, so the job goes back for a thread that is free.
        if SERVING.replace(true) {
            std::thread::yield_now();
            return scope.spawn(|scope| self.serve(scope));
        }
        while let Some((place, line)) = self.take() {
            self.deliver(place, answer(&line, self.timeout));
        }
        SERVING.set(false);
    }

    /// The next request and its place. A server that gets none must end.
    fn take(&self) -> Option<(u64, String)> {
        let mut input = lock(&self.input);
        let Some(line) = input.waiting.pop_front() else {
            input.servers -= 1;
            return None;
        };
        let was_low = self.runs_low(&input);
        input.waiting_bytes -= line.len();
        input.taken += 1;
        if !was_low && self.runs_low(&input) {
            self.input_has_room.notify_one();
        }
        Some((input.taken - 1, line))
    }

    fn deliver(&self, place: u64, reply: JsonLine) {
        let mut guard = lock(&self.output);
        let output = &mut *guard;
        output.waiting_bytes += reply.bytes();
        output.waiting.insert(place, reply);
        let is_full = |output: &mut Output| output.waiting_bytes > MOST_WAITING_BYTES;
        let was_full = is_full(output);
        while let Some(reply) = output.waiting.remove(&output.written) {
            self.progress.advance(|| write(&reply));
            output.waiting_bytes -= reply.bytes();
            output.written += 1;
        }
        if was_full {
            self.output_has_room.notify_all();
        }
        drop(self.output_has_room.wait_while(guard, is_full));
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The main thread may be blocked on reading, so a failed write ends the process here.
fn write(reply: &JsonLine) {
    match reply.write(io::stdout().lock()) {
        Ok(()) => {}
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
        Err(error) => {
            std::process::exit(screen::report(&Failure::io("standard output", &error)).into())
        }
    }
}
