//! The stationary points as raw arrays.

use crate::graph::Graph;
use crate::run::interruptible;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use qualex::spectral::{Program, Secular};

/// The eigenvalues, each point's μ and kind, and the points' coordinates as the bytes of `f64`s.
type Points = (Vec<f64>, Vec<f64>, Vec<&'static str>, Vec<u8>);

/// The points for cliques heavier than `weight`, or than the one Meta-NBIW finds.
#[pyfunction]
pub fn stationary_points(
    graph: &Graph,
    weight: Option<f64>,
    options: &Bound<PyDict>,
) -> PyResult<Points> {
    let graph = &graph.0;
    interruptible(options, |settings| {
        let program = Program::new(graph)?;
        let region = program.project();
        let decomposition = region.decompose(settings)?;
        let secular = Secular::new(&region, &decomposition)?;
        let greedy_weight = || graph.verify(Default::default(), &qualex::greedy::meta_nbiw(graph)?);
        let points = secular
            .stationary_points(region.radius_squared(weight.map_or_else(greedy_weight, Ok)?));
        let coordinates = points.iter().flat_map(|point| secular.coordinates(point));
        Ok((
            decomposition.eigenvalues().to_vec(),
            points.iter().map(|point| point.mu()).collect(),
            points.iter().map(|point| point.kind().name()).collect(),
            coordinates.flat_map(f64::to_ne_bytes).collect(),
        ))
    })
}
