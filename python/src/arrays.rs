//! Graphs from NumPy's own memory, read without the GIL.

use crate::errors::exception;
use crate::graph::Graph;
use crate::reading::radius_of;
use crate::run::interruptible;
use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use qualex::io::Radius;

/// Python views each kind of integer as the unsigned one of its size.
#[derive(FromPyObject)]
pub enum Entries<'py> {
    Bytes(PyReadonlyArray1<'py, u8>),
    Shorts(PyReadonlyArray1<'py, u16>),
    Integers(PyReadonlyArray1<'py, u32>),
    Longs(PyReadonlyArray1<'py, u64>),
    Singles(PyReadonlyArray1<'py, f32>),
    Doubles(PyReadonlyArray1<'py, f64>),
}

/// Starts and columns.
#[derive(FromPyObject)]
pub enum Rows<'py> {
    Narrow(PyReadonlyArray1<'py, i32>, PyReadonlyArray1<'py, i32>),
    Wide(PyReadonlyArray1<'py, i64>, PyReadonlyArray1<'py, i64>),
}

fn detached<T: Send>(
    py: Python,
    input: T,
    make: impl FnOnce(T) -> qualex::Result<qualex::Graph> + Send,
) -> PyResult<Graph> {
    py.detach(|| make(input)).map(Graph).map_err(exception)
}

#[pyfunction]
pub fn graph_of_matrix(py: Python, size: usize, entries: Entries) -> PyResult<Graph> {
    fn of<T: qualex::MatrixEntry + Sync>(
        py: Python,
        size: usize,
        entries: &[T],
    ) -> PyResult<Graph> {
        detached(py, entries, |entries| qualex::Graph::from_matrix(size, entries))
    }
    match entries {
        Entries::Bytes(array) => of(py, size, array.as_slice()?),
        Entries::Shorts(array) => of(py, size, array.as_slice()?),
        Entries::Integers(array) => of(py, size, array.as_slice()?),
        Entries::Longs(array) => of(py, size, array.as_slice()?),
        Entries::Singles(array) => of(py, size, array.as_slice()?),
        Entries::Doubles(array) => of(py, size, array.as_slice()?),
    }
}

#[pyfunction]
pub fn graph_of_csr(py: Python, rows: Rows) -> PyResult<Graph> {
    fn of<I: Copy + TryInto<usize> + Sync>(py: Python, rows: [&[I]; 2]) -> PyResult<Graph> {
        detached(py, rows, |[starts, columns]| qualex::Graph::from_csr(starts, columns))
    }
    match rows {
        Rows::Narrow(starts, columns) => of(py, [starts.as_slice()?, columns.as_slice()?]),
        Rows::Wide(starts, columns) => of(py, [starts.as_slice()?, columns.as_slice()?]),
    }
}

/// The array has a row for each point, and is in C's order.
#[pyfunction]
pub fn graph_of_points(
    py: Python,
    points: PyReadonlyArray2<f64>,
    radius: &Bound<PyAny>,
) -> PyResult<Graph> {
    let (all, dimension) = (points.as_slice()?, points.shape()[1]);
    let options = PyDict::new(py);
    let graph = match radius_of(radius)? {
        Radius::Euclidean(radius) => interruptible(&options, |settings| {
            qualex::Graph::from_points_until(all, dimension, radius, || settings.is_cancelled())
        }),
        Radius::Meters(meters) if dimension == 2 => interruptible(&options, |settings| {
            qualex::Graph::from_places_until(all.as_chunks().0, meters, || settings.is_cancelled())
        }),
        _ => Err(PyValueError::new_err(
            "a place has two coordinates: its latitude and its longitude",
        )),
    };
    graph.map(Graph)
}
