//! The heaviest few distinct answers.

use super::incumbent::AtomicF64;
use crate::parallel::lock;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::sync::Mutex;

/// Threads may share it. What it keeps of a set of offers does not depend on their order.
pub(crate) struct Shortlist {
    capacity: usize,
    entries: Mutex<BTreeSet<Entry>>,
    cutoff: AtomicF64,
}

/// The heaviest comes first, and among equals the one with the lowest vertices.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub weight: f64,
    pub vertices: Vec<usize>,
}

impl Shortlist {
    pub fn new(capacity: usize) -> Self {
        let cutoff = if capacity == 0 { f64::INFINITY } else { f64::NEG_INFINITY };
        Self { capacity, entries: Mutex::default(), cutoff: AtomicF64::new(cutoff) }
    }

    /// The weight of the last answer once the list is full, and until then −∞.
    #[inline]
    pub fn cutoff(&self) -> f64 {
        self.cutoff.load()
    }

    /// `vertices` must be in order, and is only called for an answer that reaches the cutoff.
    pub fn offer(&self, weight: f64, vertices: impl FnOnce() -> Vec<usize>) {
        if weight < self.cutoff() {
            return;
        }
        let entry = Entry { weight, vertices: vertices() };
        let mut entries = lock(&self.entries);
        entries.insert(entry);
        if entries.len() > self.capacity {
            entries.pop_last();
        }
        if let Some(last) = entries.last().filter(|_| entries.len() == self.capacity) {
            self.cutoff.store(last.weight);
        }
    }

    /// Empties the list, heaviest first.
    pub fn take(&self) -> Vec<Entry> {
        std::mem::take(&mut *lock(&self.entries)).into_iter().collect()
    }
}

impl Eq for Entry {}

impl Ord for Entry {
    fn cmp(&self, other: &Self) -> Ordering {
        other.weight.total_cmp(&self.weight).then_with(|| self.vertices.cmp(&other.vertices))
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
