//! The progress of a long batch, on standard error if that is a terminal.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::files::Lines;

/// A batch that is done sooner shows nothing.
const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(250);

/// The bar, until the batch ends.
#[derive(Default)]
pub struct Progress(Option<Arc<Mutex<ProgressBar>>>);

impl Progress {
    pub fn start(input: &Path) -> Self {
        let is_typed = input == Path::new("-") && io::stdin().is_terminal();
        if is_typed || !io::stderr().is_terminal() {
            return Self(None);
        }
        let bar = Arc::new(Mutex::new(ProgressBar::hidden()));
        let (shared, input) = (Arc::clone(&bar), input.to_owned());
        // Without this thread there is only no bar.
        let _ = std::thread::Builder::new().spawn(move || reveal(&shared, input));
        Self(Some(bar))
    }

    /// Counts a reply, and keeps the bar out of the way while `write` writes it.
    pub fn advance(&self, write: impl FnOnce()) {
        let Some(bar) = &self.0 else { return write() };
        let bar = bar.lock().unwrap_or_else(PoisonError::into_inner);
        bar.inc(1);
        if io::stdout().is_terminal() { bar.suspend(write) } else { write() }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.0 {
            bar.lock().unwrap_or_else(PoisonError::into_inner).finish_and_clear();
        }
    }
}

fn reveal(bar: &Mutex<ProgressBar>, input: PathBuf) {
    std::thread::sleep(DELAY);
    // Only a plain file can be read a second time.
    let lines = Some(input).filter(|path| path != Path::new("-") && path.is_file());
    let total =
        lines.and_then(|path| Lines::open(&path).ok()).map(|lines| lines.requests().count());
    let bar = bar.lock().unwrap_or_else(PoisonError::into_inner);
    let template = match total {
        Some(_) => "{human_pos} of {human_len} requests {wide_bar} {elapsed}",
        None => "{human_pos} requests in {elapsed}",
    };
    if let Ok(style) = ProgressStyle::with_template(template)
        && !bar.is_finished()
    {
        bar.set_length(total.unwrap_or(0) as u64);
        bar.set_style(style);
        bar.set_draw_target(ProgressDrawTarget::stderr());
        bar.enable_steady_tick(TICK);
    }
}
