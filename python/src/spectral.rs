//! The continuous core, with its arrays as bytes.

use crate::graph::{Graph, bytes};
use crate::run::interruptible;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use qualex::spectral::{Program, Secular};
use qualex::{Error, greedy};

/// The eigenvalues, each point's μ and kind, and the points' coordinates.
type Points = (Vec<f64>, Vec<f64>, Vec<&'static str>, Vec<u8>);

/// The points for cliques heavier than `weight`, or than the one that a greedy finds.
#[pyfunction]
pub fn stationary_points(
    graph: &Graph,
    weight: Option<f64>,
    steps: Option<usize>,
    options: &Bound<PyDict>,
) -> PyResult<Points> {
    let graph = &graph.0;
    interruptible(options, |settings| {
        let program = Program::new(graph)?;
        let region = program.project();
        let decomposition = steps
            .map_or_else(|| region.decompose(settings), |steps| region.lanczos(steps, settings))?;
        let secular = Secular::new(&region, &decomposition)?;
        let weigh = |clique: Vec<usize>| graph.verify(Default::default(), &clique);
        let weight = match (weight, steps) {
            (Some(weight), _) => weight,
            (None, Some(_)) => weigh(greedy::new_best_in(graph, graph.weights())?)?,
            (None, None) => weigh(greedy::meta_nbiw_with(graph, settings)?)?,
        };
        let (points, mut coordinates) =
            (secular.stationary_points(region.radius_squared(weight)), Vec::new());
        for point in &points {
            if settings.is_cancelled() {
                return Err(Error::Cancelled);
            }
            coordinates.extend(bytes(&secular.coordinates(point)));
        }
        Ok((
            decomposition.eigenvalues().to_vec(),
            points.iter().map(|point| point.mu()).collect(),
            points.iter().map(|point| point.kind().name()).collect(),
            coordinates,
        ))
    })
}

/// The point, its value and its clique.
#[pyfunction]
pub fn motzkin_straus(
    graph: &Graph,
    start: Option<Vec<f64>>,
    options: &Bound<PyDict>,
) -> PyResult<(Vec<u8>, f64, Vec<usize>)> {
    let found = interruptible(options, |settings| {
        Program::new(&graph.0)?.maximize(start.as_deref(), settings)
    })?;
    Ok((bytes(found.x()), found.value(), found.vertices().to_vec()))
}
