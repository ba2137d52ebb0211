//! Threads and their random streams.

use rand::SeedableRng;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A named, portable generator, so that a seed means the same everywhere.
pub(crate) type Random = rand::rngs::Xoshiro256PlusPlus;

/// The generator of one of several independent searches.
pub(crate) fn random(seed: u64, stream: usize) -> Random {
    Random::seed_from_u64(seed ^ (stream as u64).wrapping_mul(0xD1B5_4A32_D192_ED03))
}

/// Runs `work` on each state, each on its own thread, the first on the caller's.
///
/// Work for which the system refuses a thread runs on the caller's, afterwards.
pub(crate) fn each<S: Send>(states: &mut [S], work: impl Fn(usize, &mut S) + Sync) {
    let slots: Vec<_> = states.iter_mut().map(std::sync::Mutex::new).collect();
    let run = |index: usize| work(index, &mut lock(&slots[index]));
    std::thread::scope(|scope| {
        let spawn = |index| std::thread::Builder::new().spawn_scoped(scope, move || run(index));
        let here: Vec<_> = (0..slots.len()).filter(|&i| i == 0 || spawn(i).is_err()).collect();
        here.into_iter().for_each(run);
    });
}

/// Runs `work(0)` to `work(threads - 1)` side by side.
pub(crate) fn run(threads: usize, work: impl Fn(usize) + Sync) {
    if threads == 1 { work(0) } else { each(&mut vec![(); threads], |index, ()| work(index)) }
}

/// Hands out `0..count` in order, each number to one thread.
pub(crate) struct Tickets {
    next: AtomicUsize,
    count: usize,
}

impl Tickets {
    pub fn new(count: usize) -> Self {
        Self { next: AtomicUsize::new(0), count }
    }

    pub fn take(&self) -> Option<usize> {
        Some(self.next.fetch_add(1, Ordering::Relaxed)).filter(|&ticket| ticket < self.count)
    }
}

/// Locks even after a panic in a caller's observer; that panic surfaces when its thread is joined.
pub(crate) fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
