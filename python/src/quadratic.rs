//! The quadratic problems, from rows of three `f64`s in the machine's byte order: two indices and
//! a value.

use crate::run::{Request, interruptible, to_json};
use pyo3::prelude::*;
use qualex::{EdgeClique, MaxCut, Qubo};

fn entries(bytes: &[u8]) -> impl Iterator<Item = (usize, usize, f64)> {
    let rows = bytes.as_chunks::<8>().0.as_chunks::<3>().0;
    rows.iter()
        .map(|row| row.map(f64::from_ne_bytes))
        .map(|[i, j, value]| (i as usize, j as usize, value))
}

#[pyfunction]
pub fn solve_qubo(
    py: Python,
    size: usize,
    rows: &[u8],
    objective: (bool, f64),
    count: usize,
    request: Request,
) -> PyResult<String> {
    let (minimizes, offset) = objective;
    to_json(&interruptible(py, request, |settings| {
        let qubo = Qubo::from_entries(size, entries(rows))?.minimize(minimizes);
        qubo.with_offset(offset)?.solve_top(count, settings)
    })?)
}

#[pyfunction]
pub fn solve_max_cut(
    py: Python,
    size: usize,
    rows: &[u8],
    count: usize,
    request: Request,
) -> PyResult<String> {
    to_json(&interruptible(py, request, |settings| {
        MaxCut::new(size, entries(rows))?.solve_top(count, settings)
    })?)
}

#[pyfunction]
pub fn solve_edge_clique(
    py: Python,
    size: usize,
    max_size: usize,
    rows: &[u8],
    request: Request,
) -> PyResult<String> {
    to_json(&interruptible(py, request, |settings| {
        EdgeClique::new(size, max_size, entries(rows))?.solve(settings)
    })?)
}
