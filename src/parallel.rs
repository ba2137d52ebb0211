//! Threads and their random streams.

use rand::SeedableRng;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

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
    if let [only] = states {
        return work(0, only);
    }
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
    each(&mut vec![(); threads], |index, ()| work(index));
}

/// Runs `work` on each item, in order if there is one thread.
pub(crate) fn each_item<T: Send>(threads: usize, items: &mut [T], work: impl Fn(&mut T) + Sync) {
    let threads = threads.min(items.len());
    let items = std::sync::Mutex::new(items.iter_mut());
    run(threads, |_| std::iter::from_fn(|| lock(&items).next()).for_each(&work));
}

/// Waits for work that cannot be interrupted, unless `gives_up` says so first. The work then runs
/// to its end on a thread of its own, and its result is dropped.
pub(crate) fn abandonable<R: Send + 'static>(
    work: impl FnOnce() -> R + Send + 'static,
    gives_up: &dyn Fn() -> bool,
) -> Option<R> {
    let ((sender, receiver), work) = (mpsc::channel(), Arc::new(std::sync::Mutex::new(Some(work))));
    let held = work.clone();
    let run = move || lock(&held).take().map(|work| sender.send(work()).is_ok());
    let _ = std::thread::Builder::new().spawn(run);
    loop {
        match receiver.recv_timeout(Duration::from_millis(5)) {
            Ok(result) => return Some(result),
            Err(RecvTimeoutError::Timeout) if gives_up() => return None,
            Err(RecvTimeoutError::Timeout) => {}
            // The system refused the thread.
            Err(RecvTimeoutError::Disconnected) => return lock(&work).take().map(|work| work()),
        }
    }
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

    pub fn taken(&self) -> usize {
        self.next.load(Ordering::Relaxed).min(self.count)
    }
}

/// Locks even after a panic in a caller's observer; that panic surfaces when its thread is joined.
pub(crate) fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
