//! Stopping a search from outside.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Stops a search from another thread, or from its observer. Clones share one flag.
///
/// ```
/// use qualex::{CancelHandle, Settings, Status};
///
/// let handle = CancelHandle::new();
/// let settings = Settings::default().cancel_handle(handle.clone());
/// handle.cancel();
/// let solution = qualex::solve(&qualex::generate::gnp(300, 0.9, 1)?, &settings)?;
/// assert_eq!(solution.status(), Status::Interrupted);
/// # Ok::<(), qualex::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct CancelHandle {
    flag: Arc<AtomicBool>,
    condition: Option<Arc<AssertUnwindSafe<Box<Condition>>>>,
}

type Condition = dyn Fn() -> bool + Send + Sync;

impl CancelHandle {
    /// A handle that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// A handle that is also cancelled once `condition` holds. Every thread of a search asks it
    /// whenever it looks at the clock, about every 100 µs, so it must be quick.
    pub fn when(condition: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self {
            flag: Arc::default(),
            condition: Some(Arc::new(AssertUnwindSafe(Box::new(condition)))),
        }
    }

    /// Asks every search that holds this handle to return its best answer so far.
    pub fn cancel(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called, or the condition has held.
    pub fn is_cancelled(&self) -> bool {
        if !self.flag.load(Ordering::Relaxed)
            && self.condition.as_ref().is_some_and(|holds| holds.0())
        {
            self.cancel();
        }
        self.flag.load(Ordering::Relaxed)
    }
}

/// A handle that is cancelled when `flag` is set, as a signal handler can do.
impl From<Arc<AtomicBool>> for CancelHandle {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self { flag, condition: None }
    }
}

impl std::fmt::Debug for CancelHandle {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("CancelHandle").field(&self.flag).finish()
    }
}
