//! The maximum cut problem.

use super::model::Integers;
use super::{Model, ones};
use crate::Result;
use crate::sum::Sum;
use std::sync::Arc;

/// Split the vertices in two, so that the edges between the sides weigh the most.
///
/// An answer lists the side that does not have vertex 0, or if vertices are included or
/// excluded, the side of those that are included.
///
/// ```
/// use qualex::{MaxCut, Settings, Status};
///
/// let triangle = MaxCut::new(3, [(0, 1, 2.0), (1, 2, 3.0), (0, 2, -1.0)])?;
/// let cut = triangle.solve(&Settings::default())?;
/// assert_eq!((cut.vertices(), cut.weight(), cut.status()), (&[1][..], 5.0, Status::Optimal));
/// # Ok::<(), qualex::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct MaxCut {
    /// An edge of weight w adds w (xᵤ + xᵥ − 2xᵤxᵥ).
    pub(crate) model: Arc<Model>,
    /// See [`Model::has_outgrown`].
    pub(crate) is_outgrown: bool,
}

impl MaxCut {
    /// Weights may have either sign. Repeats add up, and a loop is never cut.
    ///
    /// # Errors
    ///
    /// If a vertex is out of range, or the weights or their sum are not finite.
    pub fn new(
        vertex_count: usize,
        edges: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self> {
        let mut given = Integers::default();
        let entries = edges.into_iter().flat_map(|(u, v, w)| {
            let w = if u == v { 0.0 * w } else { w };
            given.see(w);
            [(u, u, w), (v, v, w), (u, v, -w)]
        });
        let model = Model::from_entries(vertex_count, entries)?;
        Ok(Self { is_outgrown: model.has_outgrown(given), model: model.into() })
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.model.len()
    }

    /// The weight of the edges between `side` and the other vertices.
    ///
    /// # Errors
    ///
    /// If a vertex is out of range or comes twice.
    pub fn value(&self, side: &[usize]) -> Result<f64> {
        let x = self.model.checked_marks(side)?;
        let edges = ones(&x).flat_map(|u| self.model.row(u));
        Ok(Sum::of(edges.map(|&(v, q)| if x[v as usize] { 0.0 } else { -q })))
    }
}
