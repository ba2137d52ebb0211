//! The native half of the Python package. Settings and solutions cross the border as JSON, and
//! arrays as bytes; the Python half gives them their types.

mod graph;
mod run;
mod spectral;

use pyo3::prelude::*;
use qualex::{EdgeClique, Qubo};
use run::{interruptible, to_json};

/// Rows of three `f64`s, in the machine's byte order: two indices and a value.
fn entries(bytes: &[u8]) -> impl Iterator<Item = (usize, usize, f64)> {
    let rows = bytes.as_chunks::<8>().0.as_chunks::<3>().0;
    rows.iter()
        .map(|row| row.map(f64::from_ne_bytes))
        .map(|[i, j, value]| (i as usize, j as usize, value))
}

#[pyfunction]
fn solve_qubo(py: Python, size: usize, rows: &[u8], settings: &str) -> PyResult<String> {
    to_json(&interruptible(py, settings, |settings| {
        Qubo::from_entries(size, entries(rows))?.solve(settings)
    })?)
}

#[pyfunction]
fn solve_edge_clique(
    py: Python,
    size: usize,
    max_size: usize,
    rows: &[u8],
    settings: &str,
) -> PyResult<String> {
    to_json(&interruptible(py, settings, |settings| {
        EdgeClique::new(size, max_size, entries(rows))?.solve(settings)
    })?)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{graph::Graph, solve_edge_clique, solve_qubo, spectral::stationary_points};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
