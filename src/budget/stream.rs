//! Pieces of one result, made on several threads and joined in order on the caller's.
//!
//! Joining overlaps with making, and each piece is freed as soon as it is joined, so the next ones
//! reuse its memory. Touching new memory is most of the work in a long, sparse result.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc;

use super::parallel::{HAS_THREADS, scope, threads_for};

/// The items that one thread looks over at a time. Unit tests split short lists too.
const SURVEY_PIECE: usize = if cfg!(test) { 50 } else { 1 << 16 };

/// Calls `join` on `make(0)` to `make(count - 1)`, in order, until it fails. The pieces cost about
/// `total` units together, and must be paid for already.
pub fn stream<T: Send, E>(
    count: usize,
    total: u64,
    make: impl Fn(usize) -> T + Sync,
    join: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    let threads = if count > 1 { threads_for(total).min(count) } else { 1 };
    if !HAS_THREADS || threads == 1 {
        return (0..count).map(make).try_for_each(join);
    }
    let next = AtomicUsize::new(0);
    let make_next = || {
        let index = next.fetch_add(1, Relaxed);
        (index < count).then(|| (index, make(index)))
    };
    scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in std::iter::repeat_n(sender, threads - 1) {
            let pieces = std::iter::from_fn(&make_next);
            scope.spawn(move |_| drop({ pieces }.try_for_each(|piece| sender.send(piece))));
        }
        let mut early = BTreeMap::new();
        // The caller waits only for a piece that a running thread has taken. If that thread has
        // panicked, the pieces end early, and the scope passes the panic on.
        let piece = |index| {
            loop {
                if let Some(piece) = early.remove(&index) {
                    return Some(piece);
                }
                let other = receiver.try_recv().ok().or_else(make_next);
                early.extend([other.or_else(|| receiver.recv().ok())?]);
            }
        };
        (0..count).map_while(piece).try_for_each(join)
    })
}

/// `look` at all the items, if that is `merge` of the looks at their parts.
#[inline]
pub fn survey<I: Sync, T: Send>(
    items: &[I],
    look: impl Fn(&[I]) -> T + Sync,
    merge: impl FnOnce(&[T]) -> T,
) -> T {
    if items.len() <= SURVEY_PIECE {
        return look(items);
    }
    let (pieces, mut parts) = (Vec::from_iter(items.chunks(SURVEY_PIECE)), Vec::new());
    let keep = |part| {
        parts.push(part);
        Ok::<(), Infallible>(())
    };
    let Ok(()) = stream(pieces.len(), items.len() as u64, |index| look(pieces[index]), keep);
    merge(&parts)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::with_threads;

    #[test]
    fn a_survey_sees_each_item_once() {
        for count in [0, SURVEY_PIECE, SURVEY_PIECE + 1, 9000] {
            let items = Vec::from_iter(0..count);
            assert_eq!(with_threads(3, || survey(&items, <[_]>::to_vec, <[_]>::concat)), items);
        }
    }

    #[test]
    fn pieces_come_in_order_until_one_is_refused() {
        for (threads, count) in [1, 2, 5].into_iter().flat_map(|t| [0, 1, 3, 900].map(|n| (t, n))) {
            let mut joined = Vec::new();
            let outcome = with_threads(threads, || {
                let join = |piece| (piece < 700).then(|| joined.push(piece)).ok_or(piece);
                stream(count, u64::MAX, |index| index, join)
            });
            assert_eq!(joined, Vec::from_iter(0..count.min(700)));
            assert_eq!(outcome, if count > 700 { Err(700) } else { Ok(()) });
        }
    }
}
