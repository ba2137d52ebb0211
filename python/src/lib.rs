//! The native half of the Python package. Settings and solutions cross the border as JSON, and
//! arrays as bytes; the Python half gives them their types.

mod graph;
mod run;
mod spectral;

use pyo3::prelude::*;
use qualex::{EdgeClique, Qubo};
use run::{interruptible, to_json};

type Entries = Vec<(usize, usize, f64)>;

#[pyfunction]
fn solve_qubo(py: Python, size: usize, entries: Entries, settings: &str) -> PyResult<String> {
    to_json(&interruptible(py, settings, |settings| {
        Qubo::from_entries(size, entries)?.solve(settings)
    })?)
}

#[pyfunction]
fn solve_edge_clique(
    py: Python,
    size: usize,
    max_size: usize,
    edges: Entries,
    settings: &str,
) -> PyResult<String> {
    to_json(&interruptible(py, settings, |settings| {
        EdgeClique::new(size, max_size, edges)?.solve(settings)
    })?)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{graph::Graph, solve_edge_clique, solve_qubo, spectral::stationary_points};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
