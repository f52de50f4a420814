//! The pairwise products of two lists of monomials, greatest first (Johnson's heap).
//!
//! Products descend along each row and each column, so one is not needed in the heap before the
//! one above it and the one to its left are taken. Equal keys that meet in the heap are chained
//! (Monagan and Pearce), which makes a dense product cost a constant a pair.

use super::packing::Packing;

const END: usize = usize::MAX;

pub struct Products<P: Packing> {
    rows: Vec<Row<P::Key>>,
    columns: Vec<P::Key>,
    /// A max-heap of keys, each with the first row of its chain.
    heap: Vec<(P::Key, usize)>,
    taken: Vec<usize>,
    /// Products below this one are left out.
    least: Option<P::Key>,
}

struct Row<K> {
    key: K,
    /// The first column whose product with this row is not yet taken.
    column: usize,
    queued: bool,
    /// The next row in this one's chain.
    next: usize,
}

impl<P: Packing> Products<P> {
    /// Both lists strictly descend.
    pub fn new(rows: Vec<P::Key>, columns: Vec<P::Key>) -> Self {
        Self::between(rows, columns, None, None)
    }

    /// Only the products that are less than `above`, and no less than `least`.
    pub fn between(
        rows: Vec<P::Key>,
        columns: Vec<P::Key>,
        above: Option<&P::Key>,
        least: Option<P::Key>,
    ) -> Self {
        let mut column = if above.is_some() { columns.len() } else { 0 };
        let row = |key| {
            while column > 0 && Some(&P::product(&key, &columns[column - 1])) < above {
                column -= 1;
            }
            Row { key, column, queued: false, next: END }
        };
        let rows = rows.into_iter().map(row).collect();
        let mut products = Self { rows, columns, heap: Vec::new(), taken: Vec::new(), least };
        (0..products.rows.len()).for_each(|index| products.offer(index));
        products
    }

    /// Adds a column whose products are less than all those taken so far.
    pub fn push_column(&mut self, key: P::Key) {
        self.columns.push(key);
        self.offer(0);
    }

    /// The greatest product not yet taken.
    pub fn peek(&self) -> Option<&P::Key> {
        self.heap.first().map(|(key, _)| key)
    }

    /// Takes the greatest product, and shows `visit` each row and column that gives it.
    #[inline]
    pub fn pop<E>(
        &mut self,
        mut visit: impl FnMut(usize, usize) -> Result<(), E>,
    ) -> Result<Option<P::Key>, E> {
        let wanted = |key: &&P::Key| Some(*key) >= self.least.as_ref();
        let Some(key) = self.peek().filter(wanted).cloned() else { return Ok(None) };
        while self.peek() == Some(&key) {
            let mut index = self.remove_top();
            while let Some(row) = self.rows.get_mut(index) {
                visit(index, row.column)?;
                row.column += 1;
                row.queued = false;
                self.taken.push(index);
                index = row.next;
            }
        }
        while let Some(index) = self.taken.pop() {
            self.offer(index);
            self.offer(index + 1);
        }
        Ok(Some(key))
    }

    /// Queues a row's next product, if the one above it is taken.
    #[inline]
    fn offer(&mut self, index: usize) {
        let above =
            index.checked_sub(1).map_or(self.columns.len(), |above| self.rows[above].column);
        let Some(row) = self.rows.get_mut(index) else { return };
        if row.queued || row.column >= above {
            return;
        }
        row.queued = true;
        let key = P::product(&row.key, &self.columns[row.column]);

        let mut place = self.heap.len();
        while place > 0 {
            let at_top = self.heap[0].0 == key;
            let parent = if at_top { 0 } else { (place - 1) / 2 };
            let (parent_key, chain) = &mut self.heap[parent];
            if *parent_key == key {
                row.next = std::mem::replace(chain, index);
                return;
            }
            if *parent_key > key {
                break;
            }
            place = parent;
        }
        row.next = END;
        self.heap.push((key, index));
        let mut at = self.heap.len() - 1;
        while at > place {
            self.heap.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
    }

    /// Removes the top of a heap that is not empty, and returns its chain.
    #[inline]
    fn remove_top(&mut self) -> usize {
        let (_, chain) = self.heap.swap_remove(0);
        let heap = self.heap.as_mut_slice();
        let mut at = 0;
        loop {
            let mut child = 2 * at + 1;
            if child + 1 < heap.len() {
                child += usize::from(heap[child + 1].0 > heap[child].0);
            }
            if child >= heap.len() || heap[child].0 <= heap[at].0 {
                return chain;
            }
            heap.swap(at, child);
            at = child;
        }
    }
}
