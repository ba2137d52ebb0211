//! The form in which the clique methods take a graph.

use super::bits::BitMatrix;
use crate::{Result, memory};

/// A bit matrix with positive weights.
#[derive(Clone, Debug)]
pub(crate) struct DenseGraph {
    pub adjacency: BitMatrix,
    pub weights: Vec<f64>,
}

impl DenseGraph {
    /// A method keeps up to three more copies: reduced, reordered and complemented.
    pub fn check_memory(n: usize, limit: u64) -> Result<()> {
        let bytes = 4.0 * BitMatrix::bytes_for(n);
        memory::check(bytes, limit, || format!("a dense method on {n} vertices"))
    }

    pub fn len(&self) -> usize {
        self.weights.len()
    }

    #[inline(always)]
    pub fn row(&self, v: usize) -> &[u64] {
        self.adjacency.row(v)
    }

    pub fn weight_of(&self, vertices: &[usize]) -> f64 {
        super::sum_at(&self.weights, vertices)
    }

    /// The nominal nanoseconds of a pass over the matrix, such as a renumbering.
    pub fn pass_cost(&self) -> u64 {
        crate::costs::matrix_pass(self.len())
    }

    /// The share of the pairs that are edges.
    pub fn density(&self) -> f64 {
        let n = self.len() as f64;
        2.0 * self.adjacency.edge_count() as f64 / (n * (n - 1.0)).max(1.0)
    }

    pub fn heaviest(&self) -> f64 {
        super::heaviest(&self.weights)
    }

    pub fn has_equal_weights(&self) -> bool {
        super::are_equal(&self.weights)
    }

    /// The graph on `vertices`, renumbered in their order.
    pub fn induced(&self, vertices: &[usize]) -> Self {
        let weights = super::pick(&self.weights, vertices);
        Self { adjacency: self.adjacency.induced(vertices), weights }
    }
}
