//! Refusing work that would not fit, before any of its memory is used.

use crate::{Error, Result};

/// The memory that a call may plan to use unless told otherwise: 4 GiB.
pub const DEFAULT_MEMORY_LIMIT: u64 = 4 << 30;

/// Requests below this size are not worth a question to the system.
const PROBE_FROM: u64 = 16 << 20;

/// Checks `bytes` against the limit, and against what the system will grant.
pub(crate) fn check(bytes: f64, limit: u64, what: impl FnOnce() -> String) -> Result<()> {
    let needed = bytes as u64;
    if needed > limit {
        return Err(Error::TooLarge { what: what(), needed, limit: Some(limit) });
    }
    if needed >= PROBE_FROM && !is_granted(needed) {
        return Err(Error::TooLarge { what: what(), needed, limit: None });
    }
    Ok(())
}

/// Reserves address space without touching it, so that `ulimit -v` gives an error, not an abort.
fn is_granted(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let granted = usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    std::hint::black_box(&probe);
    granted
}

/// Pushes `item`, and checks before each growth that the list and what is built from it will fit.
#[inline]
pub(crate) fn push<T>(list: &mut Vec<T>, item: T, limit: u64) -> Result<()> {
    if list.len() == list.capacity() {
        let bytes = 3.0 * (list.len() * size_of::<T>()) as f64;
        check(bytes, limit, || format!("a list of more than {} entries", list.len()))?;
    }
    list.push(item);
    Ok(())
}

/// Adds up many small allocations, such as names, and checks their total now and then.
#[derive(Default)]
pub(crate) struct Ledger {
    bytes: u64,
    checked: u64,
}

impl Ledger {
    /// The system is asked for as much again as is held, since a table that grows doubles.
    #[inline]
    pub fn charge(
        &mut self,
        bytes: usize,
        limit: u64,
        what: impl FnOnce() -> String,
    ) -> Result<()> {
        self.bytes += bytes as u64;
        if self.bytes <= limit.min(self.checked + self.checked / 4) {
            return Ok(());
        }
        self.checked = self.bytes;
        check(self.bytes as f64, limit, what)
    }
}
