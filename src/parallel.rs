//! Threads and their random streams.

use rand::SeedableRng;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// A named, portable generator, so that a seed means the same everywhere.
pub(crate) type Random = rand::rngs::Xoshiro256PlusPlus;

/// The generator of one of several independent searches.
pub(crate) fn random(seed: u64, stream: usize) -> Random {
    Random::seed_from_u64(seed ^ (stream as u64).wrapping_mul(0xD1B5_4A32_D192_ED03))
}

/// The threads of one call. They start when they are first needed, and live until it ends.
pub(crate) struct Team {
    size: usize,
    /// `None` if the system refuses the threads. All work then runs on the caller's.
    pool: OnceLock<Option<ThreadPool>>,
}

impl Team {
    pub fn new(size: usize) -> Self {
        Self { size, pool: OnceLock::new() }
    }

    /// Runs `work` on each state, side by side as far as threads are free.
    pub fn each<S: Send>(&self, states: &mut [S], work: impl Fn(usize, &mut S) + Sync) {
        let states: Vec<_> = states.iter_mut().map(std::sync::Mutex::new).collect();
        self.run(states.len(), |index| work(index, &mut lock(&states[index])));
    }

    /// Runs `work(0)` to `work(threads - 1)` side by side.
    pub fn run(&self, threads: usize, work: impl Fn(usize) + Sync) {
        self.dispatch(threads, &work);
    }

    /// It is not generic, so that the pool's code is compiled once.
    fn dispatch(&self, count: usize, work: &(dyn Fn(usize) + Sync)) {
        let start = || ThreadPoolBuilder::new().num_threads(self.size).build().ok();
        let pool = (count.min(self.size) > 1).then(|| self.pool.get_or_init(start).as_ref());
        let Some(pool) = pool.flatten() else { return (0..count).for_each(work) };
        let run = || {
            pool.scope_fifo(|scope| {
                (0..count).for_each(|index| scope.spawn_fifo(move |_| work(index)));
            });
        };
        let is_foreign_worker =
            rayon::current_thread_index().is_some() && pool.current_thread_index().is_none();
        if !is_foreign_worker {
            return run();
        }
        // While a worker of the caller's own pool waits for ours, it would run the caller's other
        // tasks inside this call. So a plain thread waits in its place.
        std::thread::scope(|scope| match std::thread::Builder::new().spawn_scoped(scope, run) {
            Ok(waiter) => waiter.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => (0..count).for_each(work),
        });
    }

    /// Runs `work` on each item, in order if there is one thread.
    pub fn each_item<T: Send>(
        &self,
        threads: usize,
        items: &mut [T],
        work: impl Fn(&mut T) + Sync,
    ) {
        let threads = threads.min(items.len());
        let items = std::sync::Mutex::new(items.iter_mut());
        self.run(threads, |_| std::iter::from_fn(|| lock(&items).next()).for_each(&work));
    }
}

/// Waits for work that cannot be interrupted, unless `gives_up` says so first. The work then runs
/// to its end on a thread of its own, and its result is dropped.
pub(crate) fn abandonable<R: Send + 'static>(
    work: impl FnOnce() -> R + Send + 'static,
    gives_up: &dyn Fn() -> bool,
) -> Option<R> {
    let slot = Arc::new(std::sync::Mutex::new(None));
    let filled = slot.clone();
    wait_for(Box::new(move || *lock(&filled) = Some(work())), gives_up)?;
    lock(&slot).take()
}

/// It is not generic, so that the code of threads and channels is compiled once.
fn wait_for(work: Box<dyn FnOnce() + Send>, gives_up: &dyn Fn() -> bool) -> Option<()> {
    let ((sender, receiver), work) = (mpsc::channel(), Arc::new(std::sync::Mutex::new(Some(work))));
    let held = work.clone();
    let run = move || lock(&held).take().map(|work| work()).map(|()| sender.send(()).is_ok());
    let _ = std::thread::Builder::new().spawn(run);
    loop {
        match receiver.recv_timeout(Duration::from_millis(5)) {
            Ok(()) => return Some(()),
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
