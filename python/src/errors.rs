//! The library's errors as Python's exceptions.

use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use qualex::Error;

pyo3::create_exception!(
    _native,
    VertexError,
    PyValueError,
    "One or two vertices by their numbers, and what is wrong with them."
);

pub fn exception(error: Error) -> PyErr {
    match &error {
        Error::Io { source, .. } => std::io::Error::new(source.kind(), error.to_string()).into(),
        Error::TooLarge { .. } => PyMemoryError::new_err(error.to_string()),
        Error::Decomposition(_) => PyRuntimeError::new_err(error.to_string()),
        &Error::Infeasible { first, second, reason, .. } => {
            VertexError::new_err((vec![first, second], reason))
        }
        &Error::Restriction { first, second, reason, .. } => {
            VertexError::new_err(([first].into_iter().chain(second).collect::<Vec<_>>(), reason))
        }
        _ => PyValueError::new_err(error.to_string()),
    }
}
