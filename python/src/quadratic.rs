//! The quadratic problems, from rows of three `f64`s in the machine's byte order: two indices and
//! a value.

use crate::request::Outcome;
use crate::run::interruptible;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use qualex::{EdgeClique, MaxCut, Qubo};

fn entries(bytes: &[u8]) -> impl Iterator<Item = (usize, usize, f64)> {
    let rows = bytes.as_chunks::<8>().0.as_chunks::<3>().0;
    rows.iter()
        .map(|row| row.map(f64::from_ne_bytes))
        .map(|[i, j, value]| (i as usize, j as usize, value))
}

#[pyfunction]
pub fn solve_qubo(
    size: usize,
    rows: &[u8],
    objective: (bool, f64),
    count: usize,
    options: &Bound<PyDict>,
) -> PyResult<Outcome> {
    let (minimizes, offset) = objective;
    interruptible(options, |settings| {
        let qubo = Qubo::from_entries(size, entries(rows))?.minimize(minimizes);
        qubo.with_offset(offset)?.solve_top(count, settings)
    })
    .map(Outcome::from)
}

#[pyfunction]
pub fn solve_max_cut(
    size: usize,
    rows: &[u8],
    count: usize,
    options: &Bound<PyDict>,
) -> PyResult<Outcome> {
    interruptible(options, |settings| MaxCut::new(size, entries(rows))?.solve_top(count, settings))
        .map(Outcome::from)
}

#[pyfunction]
pub fn solve_edge_clique(
    size: usize,
    max_size: usize,
    rows: &[u8],
    options: &Bound<PyDict>,
) -> PyResult<Outcome> {
    interruptible(options, |settings| {
        EdgeClique::new(size, max_size, entries(rows))?.solve(settings)
    })
    .map(Outcome::from)
}
