//! The library's errors as Python's exceptions.

use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use qualex::Error;
use qualex::io::{Choice, Remedy};

pyo3::create_exception!(
    _native,
    VertexError,
    PyValueError,
    "One or two vertices by their numbers, and what is wrong with them."
);

/// An option of reading as a caller from Python gives it.
pub fn as_argument(remedy: &Remedy) -> String {
    match (remedy.choice(), remedy.value()) {
        (Choice::Columns | Choice::Where | Choice::Vartype, value) => {
            format!("{}='{value}'", remedy.choice().name())
        }
        (Choice::EdgeWeights, "unit") => "weight=None".to_owned(),
        (Choice::EdgeWeights, value) => format!("weight='{value}'"),
        (Choice::MaxSize, value) => format!("max_size={value}"),
        (Choice::Each, _) => "qualex.solve_many".to_owned(),
        (Choice::Coordinates, _) => {
            "reading={'coordinates': [A, B]}, or columns= of Graph.from_points,".to_owned()
        }
        (Choice::Radius, "R") => "reading={'radius': R}, or Graph.from_points,".to_owned(),
        (Choice::Instance, value) => format!("reading={{'instance': {value}}}"),
        (choice, value) => format!("reading={{'{}': '{value}'}}", choice.name()),
    }
}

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
        _ => PyValueError::new_err(error.worded(as_argument)),
    }
}
