//! Independent branches of one job, on the threads of the caller's rayon pool, or else of our own.
//!
//! Invariant: the results, and what is left of the budget, are those of running the branches one
//! after another. A branch that runs early draws on a private copy of the balance, and is paid for
//! when its result is taken. If the real balance covers that, every payment in the branch would have
//! gone the same way, inside attempts too. If not, the branch runs again on the real balance.

use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, AtomicUsize};
use std::sync::{Arc, LazyLock, Mutex};

use rayon_core::{Scope, ThreadPool};

use super::{Account, Balance, Budget};
use crate::error::Result;

/// Less work than this, about half a millisecond, does not repay waking a thread. Set on the
/// sparse gcds of BENCH.md. Unit tests split small inputs too.
const LARGE_WORK: u64 = if cfg!(test) { 2_000 } else { 500_000 };

/// WebAssembly has none, and its module is smaller without the code for them.
pub(super) const HAS_THREADS: bool = !cfg!(target_family = "wasm");

/// The branch that a thread is running.
struct Branch {
    /// The account that `balance` stands in for; null between branches.
    account: Cell<*const Account>,
    balance: Balance,
}

thread_local! {
    // Rings carry their budget everywhere, so it is the thread that redirects it.
    static BRANCH: Branch = const {
        let balance = Balance { left: AtomicU64::new(0), depth: AtomicU32::new(0) };
        Branch { account: Cell::new(std::ptr::null()), balance }
    };
}

/// Ends the thread's branch, even if that panics.
struct Leave;

impl Drop for Leave {
    fn drop(&mut self) {
        BRANCH.with(|branch| branch.account.set(std::ptr::null()));
    }
}

/// The threads that may share work of this cost. Small work starts no pool, and a branch has no
/// branches of its own, so it never waits.
#[inline]
pub fn threads_for(cost: u64) -> usize {
    if !HAS_THREADS || cost < LARGE_WORK || BRANCH.with(|branch| !branch.account.get().is_null()) {
        return 1;
    }
    match rayon_core::current_thread_index() {
        Some(_) => rayon_core::current_num_threads(),
        None => own_pool().map_or(1, ThreadPool::current_num_threads),
    }
}

/// For callers outside any pool. Rayon's global one is left for the program to set up.
/// A fork copies the pool and none of its threads, so the child works without one.
fn own_pool() -> Option<&'static ThreadPool> {
    static OWNER: AtomicU32 = AtomicU32::new(0);
    static POOL: LazyLock<Option<ThreadPool>> =
        LazyLock::new(|| rayon_core::ThreadPoolBuilder::new().build().ok());
    let process = if cfg!(unix) { std::process::id() } else { 0 };
    let owner = OWNER.compare_exchange(0, process, Relaxed, Relaxed).err().unwrap_or(process);
    if owner == process { POOL.as_ref() } else { None }
}

/// A scope on the threads that [`threads_for`] counted.
pub(super) fn scope<'a, T>(work: impl FnOnce(&Scope<'a>) -> T) -> T {
    match rayon_core::current_thread_index().is_none().then(own_pool).flatten() {
        Some(pool) => pool.in_place_scope(work),
        None => rayon_core::in_place_scope(work),
    }
}

impl Budget {
    /// The balance that this thread draws on.
    #[inline]
    pub(super) fn with_balance<T>(&self, change: impl FnOnce(&Balance) -> T) -> T {
        BRANCH.with(|branch| {
            let is_branch = branch.account.get() == Arc::as_ptr(&self.0);
            change(if is_branch { &branch.balance } else { &self.0.balance })
        })
    }

    /// As [`Iterator::map`], for `work` that costs about `total` units over all the items.
    pub(crate) fn map<I: Sync, T: Send>(
        &self,
        items: impl IntoIterator<Item = I>,
        total: u64,
        work: impl Fn(&I) -> Result<T> + Sync,
    ) -> impl Iterator<Item = Result<T>> {
        self.in_rounds(items.into_iter(), threads_for(total), usize::MAX, work)
    }

    /// As [`Self::map`], for a caller that may stop early: it runs ahead by one item a thread.
    pub(crate) fn map_ahead<I: Sync, T: Send>(
        &self,
        items: impl IntoIterator<Item = I>,
        each: u64,
        work: impl Fn(&I) -> Result<T> + Sync,
    ) -> impl Iterator<Item = Result<T>> {
        let threads = threads_for(each.saturating_mul(2));
        self.in_rounds(items.into_iter(), threads, threads, work)
    }

    /// As [`Self::map`], for all the items of an array.
    pub(crate) fn map_array<I: Sync, T: Send, const N: usize>(
        &self,
        items: [I; N],
        total: u64,
        work: impl Fn(&I) -> Result<T> + Sync,
    ) -> Result<[T; N]> {
        let results: Vec<T> = self.map(items, total, work).collect::<Result<_>>()?;
        Ok(results.try_into().unwrap_or_else(|_| unreachable!("each item has one result")))
    }

    fn in_rounds<I: Sync, T: Send>(
        &self,
        mut items: impl Iterator<Item = I>,
        threads: usize,
        round: usize,
        work: impl Fn(&I) -> Result<T> + Sync,
    ) -> impl Iterator<Item = Result<T>> {
        let (mut ready, work) =
            (VecDeque::new(), move |item: &I| self.poll().and_then(|()| work(item)));
        std::iter::from_fn(move || {
            if !HAS_THREADS || threads == 1 {
                return items.next().map(|item| work(&item));
            }
            if ready.is_empty() {
                ready.extend(items.by_ref().take(round).map(|item| (item, Mutex::new(None))));
                self.run_early(ready.len(), threads, &|index, settle| {
                    let (item, slot) = &ready[index];
                    let outcome = work(item);
                    let spent = settle(outcome.is_ok());
                    if let Ok(mut slot) = slot.lock() {
                        *slot = Some((outcome, spent));
                    }
                });
            }
            let (item, slot) = ready.pop_front()?;
            Some(match slot.into_inner() {
                Ok(Some((outcome, spent))) if self.spend(spent).is_ok() => outcome,
                _ => work(&item),
            })
        })
    }

    /// Starts branches in order, until one fails or they have spent all there is. A lone branch is
    /// left to its turn, where it may have branches of its own.
    fn run_early(&self, count: usize, threads: usize, run: &(dyn Fn(usize, Settle) + Sync)) {
        if count < 2 {
            return;
        }
        let (left, depth) = (self.0.balance.left.load(Relaxed), self.0.balance.depth.load(Relaxed));
        let (next, total, stop) = (AtomicUsize::new(0), AtomicU64::new(0), AtomicBool::new(false));
        let settle = |succeeded: bool| {
            let spent = left - self.with_balance(|balance| balance.left.load(Relaxed));
            let is_spent = total.fetch_add(spent, Relaxed) > left - spent;
            stop.fetch_or(is_spent || !succeeded, Relaxed);
            spent
        };
        let serve = || {
            let _leave = Leave;
            while !stop.load(Relaxed)
                && let index = next.fetch_add(1, Relaxed)
                && index < count
            {
                BRANCH.with(|branch| {
                    branch.account.set(Arc::as_ptr(&self.0));
                    branch.balance.left.store(left, Relaxed);
                    branch.balance.depth.store(depth, Relaxed);
                });
                run(index, &settle);
            }
        };
        scope(|scope| {
            (1..threads.min(count)).for_each(|_| scope.spawn(|_| serve()));
            serve();
        });
    }
}

/// Takes word of whether a branch succeeded, and says what it spent.
type Settle<'a> = &'a dyn Fn(bool) -> u64;

#[cfg(test)]
pub fn with_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;
    use crate::testing::{below, check};

    #[test]
    fn branches_end_as_they_would_in_turn() {
        check(200, |g| {
            let prices: Vec<[u64; 3]> = (0..12).map(|_| [(); 3].map(|()| below(g, 20))).collect();
            let (total, taken) = (below(g, 300), below(g, 13) as usize);
            let run = |cost, ahead| {
                let budget = Budget::new(total);
                let work = |&&[first, share, second]: &&[u64; 3]| {
                    budget.spend(first)?;
                    let twice = || budget.spend(second).and_then(|()| budget.spend(second));
                    budget.nested(|| budget.attempt(share, twice))
                };
                let outcomes: Vec<_> = match ahead {
                    true => budget.map_ahead(&prices, cost, work).take(taken).collect(),
                    false => budget.map(&prices, cost, work).take(taken).collect(),
                };
                (outcomes, budget.0.balance.left.load(Relaxed))
            };
            let split = with_threads(3, || [false, true].map(|ahead| run(LARGE_WORK, ahead)));
            assert_eq!(split, [run(0, false), run(0, true)]);
            Ok(())
        });
    }

    #[test]
    fn large_work_follows_the_pool_and_branches_do_not_split() {
        with_threads(3, || {
            assert_eq!([LARGE_WORK - 1, LARGE_WORK].map(threads_for), [1, 3]);
            let all_running = Barrier::new(3);
            let inner = Budget::default().map_array([(); 3], LARGE_WORK, |()| {
                all_running.wait();
                Ok(threads_for(LARGE_WORK))
            });
            assert_eq!(inner, Ok([1; 3]));
        });
    }
}
