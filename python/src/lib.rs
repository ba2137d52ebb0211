//! The native half of the Python package. Settings cross the border as a dict, solutions as
//! tuples and arrays as bytes; the Python half gives them their types.

mod graph;
mod quadratic;
mod reading;
mod request;
mod run;
mod spectral;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::quadratic::Model;
    #[pymodule_export]
    use super::spectral::{motzkin_straus, stationary_points};
    #[pymodule_export]
    use super::{graph::Graph, run::VertexError};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
