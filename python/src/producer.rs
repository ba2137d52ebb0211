//! Reading on a thread of its own. A read can wait on a pipe for ever, and the caller's thread must
//! stay free to see Ctrl-C.

use crate::run::SIGNAL_PERIOD;
use pyo3::prelude::*;
use qualex::CancelHandle;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Mutex, PoisonError};

/// The items that may wait for the caller. With fewer, a stream of tiny graphs would spend its time
/// on waking threads.
const READ_AHEAD: usize = 16;

/// A thread that sends items. It is cancelled when this is dropped.
pub struct Producer<T> {
    items: Mutex<Receiver<T>>,
    cancel: CancelHandle,
}

impl<T: Send + 'static> Producer<T> {
    pub fn start(
        produce: impl FnOnce(CancelHandle, SyncSender<T>) + Send + 'static,
    ) -> PyResult<Self> {
        let (sender, items) = sync_channel(READ_AHEAD);
        let cancel = CancelHandle::new();
        let handle = cancel.clone();
        std::thread::Builder::new().spawn(move || produce(handle, sender))?;
        Ok(Self { items: items.into(), cancel })
    }

    /// Waits for the next item without the GIL. `None` if the thread has ended.
    pub fn next(&self, py: Python) -> PyResult<Option<T>> {
        let items = || self.items.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            match py.detach(|| items().recv_timeout(SIGNAL_PERIOD)) {
                Ok(item) => return Ok(Some(item)),
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            }
        }
    }
}

impl<T> Drop for Producer<T> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}
