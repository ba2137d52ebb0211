//! Running a search without the GIL, and turning its errors into exceptions.

use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use qualex::{CancelHandle, Error, Settings};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const SIGNAL_PERIOD: Duration = Duration::from_millis(20);

pub fn exception(error: Error) -> PyErr {
    match &error {
        Error::Io { source, .. } => std::io::Error::new(source.kind(), error.to_string()).into(),
        Error::TooLarge { .. } => PyMemoryError::new_err(error.to_string()),
        Error::Decomposition(_) => PyRuntimeError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

pub fn to_json(value: &impl serde::Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(|error| PyRuntimeError::new_err(error.to_string()))
}

/// Runs `search` on another thread, since only this one can see Ctrl-C, and cancels it on a signal.
pub fn interruptible<T: Send>(
    py: Python,
    settings: &str,
    search: impl FnOnce(&Settings) -> qualex::Result<T> + Send,
) -> PyResult<T> {
    // Going through a value keeps a line and column, which the caller never saw, out of the message.
    let settings = serde_json::from_str(settings).and_then(serde_json::from_value::<Settings>);
    let cancel = CancelHandle::new();
    let settings = settings
        .map_err(|error| PyValueError::new_err(error.to_string()))?
        .cancel_handle(cancel.clone());
    py.detach(|| {
        let (sender, receiver) = channel();
        std::thread::scope(|scope| {
            std::thread::Builder::new()
                .spawn_scoped(scope, move || drop(sender.send(search(&settings))))?;
            loop {
                match receiver.recv_timeout(SIGNAL_PERIOD) {
                    Ok(result) => return result.map_err(exception),
                    Err(RecvTimeoutError::Disconnected) => {
                        return Err(PyRuntimeError::new_err("the search failed"));
                    }
                    Err(RecvTimeoutError::Timeout) => {
                        Python::attach(|py| py.check_signals()).inspect_err(|_| cancel.cancel())?;
                    }
                }
            }
        })
    })
}
