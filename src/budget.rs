//! The work budget that every unbounded loop draws on.
//!
//! Work is counted, never timed, so a job gives the same answer on every run. A unit is about one
//! multiplication of machine words. Work is paid for before it is done, and refused work is free.

mod interrupt;
mod parallel;
mod stream;

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

pub use interrupt::Interrupt;
pub use parallel::threads_for;
#[cfg(test)]
pub use parallel::with_threads;
pub use stream::{stream, survey};

use crate::error::{Error, ErrorKind, Result};

/// A few seconds of work on one core.
pub const DEFAULT_UNITS: u64 = 5_000_000_000;

/// A budget allows one word of memory at a time for this many units: 300 MiB by default.
const UNITS_PER_HELD_WORD: u64 = 128;

/// The price of writing one word of a result.
const UNITS_PER_STORED_WORD: u64 = 3;

/// An interrupt is looked for once in 2^this many units, which is about every 0.1 ms.
const POLL_SHIFT: u32 = 17;

/// Algorithms that recurse on the number of variables stop at this depth, to spare the stack.
const MAX_DEPTH: u32 = 100;

/// An allowance of work, in units of about one machine multiplication. Clones draw on the same one.
///
/// The default is 5·10⁹ units, a few seconds. It is never refilled: once it is spent, every operation
/// of a ring that holds it is a `Limit` error, so give each job a new one.
#[derive(Clone, Debug)]
pub struct Budget(Arc<Account>);

#[derive(Debug)]
struct Account {
    total: u64,
    balance: Balance,
    interrupt: Interrupt,
}

/// The part of an account that work changes.
#[derive(Debug)]
struct Balance {
    left: AtomicU64,
    depth: AtomicU32,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(DEFAULT_UNITS)
    }
}

impl Budget {
    /// An allowance of `total` units. Memory is capped in proportion.
    pub fn new(total: u64) -> Self {
        Self::interruptible(total, Interrupt::default())
    }

    pub(crate) fn interruptible(total: u64, interrupt: Interrupt) -> Self {
        let balance = Balance { left: total.into(), depth: 0.into() };
        Self(Arc::new(Account { total, balance, interrupt }))
    }

    pub(crate) fn total(&self) -> u64 {
        self.0.total
    }

    /// What the work in hand may still cost.
    pub(crate) fn left(&self) -> u64 {
        self.with_balance(|balance| balance.left.load(Relaxed))
    }

    /// Starts the next job of an owner that outlives its jobs.
    pub(crate) fn refill(&self) {
        self.0.balance.left.store(self.0.total, Relaxed);
    }

    /// Fails if the job is interrupted. Paying does this, so only long prepaid work needs to.
    pub(crate) fn poll(&self) -> Result<()> {
        self.0.interrupt.check()
    }

    /// Pays for work that is about to be done.
    pub(crate) fn spend(&self, units: u64) -> Result<()> {
        // A saturated estimate is too much even for the largest budget.
        let pay = |left: u64| left.checked_sub(units).filter(|_| units < u64::MAX);
        match self.with_balance(|balance| balance.left.fetch_update(Relaxed, Relaxed, pay)) {
            Ok(left) if left >> POLL_SHIFT == (left - units) >> POLL_SHIFT => Ok(()),
            Ok(_) => self.poll(),
            Err(_) => Err(self.exceeded("work")),
        }
    }

    /// Checks that this many words may be in memory at once.
    pub(crate) fn hold(&self, words: u64) -> Result<()> {
        // A small budget runs out of work first, which is the clearer message.
        let allowed = self.0.total.max(DEFAULT_UNITS / 64) / UNITS_PER_HELD_WORD;
        if words > allowed { Err(self.exceeded("memory")) } else { Ok(()) }
    }

    /// Pays for a value of this many words that is about to be built.
    pub(crate) fn store(&self, words: u64) -> Result<()> {
        self.hold(words)?;
        self.spend(words * UNITS_PER_STORED_WORD)
    }

    /// Pays for a result that will print as this many bytes.
    pub(crate) fn print(&self, bytes: u64) -> Result<()> {
        // A reply may hold the text of a fraction twice: whole, and in its two parts.
        self.store(bytes / 4)
    }

    /// Runs optional work on at most `share` units. It gives `None` if it meets a limit. An
    /// interrupt ends the whole job instead, so that no answer depends on the clock.
    pub(crate) fn attempt<T>(
        &self,
        share: u64,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<Option<T>> {
        let withheld = self.with_balance(|balance| {
            let withheld = balance.left.load(Relaxed).saturating_sub(share);
            balance.left.fetch_sub(withheld, Relaxed);
            withheld
        });
        let outcome = work();
        self.with_balance(|balance| balance.left.fetch_add(withheld, Relaxed));
        self.poll()?;
        match outcome {
            Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Runs one level of a recursive algorithm.
    pub(crate) fn nested<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let depth = self.with_balance(|balance| balance.depth.fetch_add(1, Relaxed));
        let outcome = if depth < MAX_DEPTH {
            work()
        } else {
            Err(Error::limit(format!(
                "this recurses through more than {MAX_DEPTH} variables; this limit is fixed"
            )))
        };
        self.with_balance(|balance| balance.depth.fetch_sub(1, Relaxed));
        outcome
    }

    #[cold]
    fn exceeded(&self, resource: &str) -> Error {
        Error::limit(format!(
            "this needs more {resource} than the budget of {} units allows; \
             raise it with the `budget` option",
            self.0.total
        ))
    }
}

/// An exponent as a count or an index, saturating. A cast would wrap where `usize` has 32 bits.
pub fn as_count(n: impl TryInto<usize>) -> usize {
    n.try_into().unwrap_or(usize::MAX)
}

/// The product of some counts, saturating.
pub fn times<const N: usize>(counts: [usize; N]) -> u64 {
    counts.iter().fold(1, |product, &count| product.saturating_mul(count as u64))
}

/// The cost of multiplying integers of `a` and `b` words: schoolbook, then quasi-linear.
pub fn product_cost(a: usize, b: usize) -> u64 {
    let (short, long) = (a.min(b).max(1), a.max(b).max(1));
    times([long, short.min(32 * (1 + short.ilog2() as usize))])
}

/// The cost of converting an integer of this many words to or from decimal digits.
pub fn digits_cost(words: usize) -> u64 {
    product_cost(words, words).saturating_mul(4 + u64::from(words.max(1).ilog2()) / 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refused_work_is_free() {
        let budget = Budget::new(10);
        assert_eq!(budget.spend(11).unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(budget.spend(10), Ok(()));
        assert!(budget.spend(1).is_err());
    }

    #[test]
    fn an_attempt_spends_at_most_its_share() {
        let budget = Budget::new(10);
        let greedy = || (0..10).try_for_each(|_| budget.spend(1));
        assert_eq!(budget.attempt(4, greedy), Ok(None));
        assert_eq!(budget.spend(6), Ok(()));
        assert!(budget.spend(1).is_err());
    }

    #[test]
    fn an_attempt_hides_only_limits() {
        let failure = Budget::default().attempt(1, || Err::<(), _>(Error::undefined("1/0")));
        assert_eq!(failure.unwrap_err().kind(), ErrorKind::Undefined);
    }

    #[test]
    fn recursion_ends() {
        fn descend(budget: &Budget) -> Result<()> {
            budget.nested(|| descend(budget))
        }
        assert_eq!(descend(&Budget::default()).unwrap_err().kind(), ErrorKind::Limit);
    }
}
