//! The generalized Motzkin–Straus program, Eqs. 4–15.

use super::TrustRegion;
use crate::error::{check_values, check_vertex, require};
use crate::graph::{DenseGraph, Graph, bits};
use crate::{DEFAULT_MEMORY_LIMIT, Result};

/// Within this range the squares and products of weights neither overflow nor vanish.
const WEIGHT_RANGE: std::ops::RangeInclusive<f64> = 1e-60..=1e60;

/// Maximise xᵀA⁽ʷ⁾x subject to zᵀx = 1 and x ≥ 0 (Eqs. 13, 14). The maximum is 1 − w_min/ω.
///
/// ```
/// let graph = qualex::Graph::from_edges(3, [(0, 1)])?.with_weights([1.0, 3.0, 2.0])?;
/// let program = qualex::spectral::Program::new(&graph)?;
/// let value = program.objective(&program.indicator(&[0, 1])?)?;
/// assert!((value - (1.0 - 1.0 / 4.0)).abs() < 1e-12);
/// # Ok::<(), qualex::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    pub(super) graph: DenseGraph,
    pub(super) roots: Vec<f64>,
    pub(super) min_weight: f64,
}

impl Program {
    /// The program of a graph that has a vertex, and weights between 10⁻⁶⁰ and 10⁶⁰.
    ///
    /// [`preprocess`](crate::reduce::preprocess) removes weights ≤ 0.
    pub fn new(graph: &Graph) -> Result<Self> {
        require(graph.vertex_count() > 0, "the Motzkin–Straus program needs a vertex")?;
        let in_range = graph.weights().iter().all(|weight| WEIGHT_RANGE.contains(weight));
        require(in_range, "the Motzkin–Straus program needs weights between 1e-60 and 1e60")?;
        Ok(Self::of(graph.dense(&graph.positive_vertices(), false, DEFAULT_MEMORY_LIMIT)?))
    }

    pub(super) fn of(graph: DenseGraph) -> Self {
        let roots = graph.weights.iter().map(|weight| weight.sqrt()).collect();
        let min_weight = graph.weights.iter().copied().fold(f64::INFINITY, f64::min);
        Self { graph, roots, min_weight }
    }

    /// z, the square roots of the weights (Eq. 12).
    pub fn roots(&self) -> &[f64] {
        &self.roots
    }

    /// The smallest weight.
    pub fn min_weight(&self) -> f64 {
        self.min_weight
    }

    /// The entry of the weighted adjacency matrix A⁽ʷ⁾ in row `i` and column `j` (Eq. 11).
    pub fn entry(&self, i: usize, j: usize) -> Result<f64> {
        check_vertex(i.max(j), self.roots.len())?;
        Ok(self.weighted_adjacency(i, j))
    }

    /// xᵀA⁽ʷ⁾x (Eq. 13).
    pub fn objective(&self, x: &[f64]) -> Result<f64> {
        self.simplex_objective(&self.scores(x)?)
    }

    /// xᵀ(A + diag d)x with dᵢ = 1 − w_min/wᵢ: the same program on the simplex (Eq. 4).
    pub fn simplex_objective(&self, x: &[f64]) -> Result<f64> {
        check_values(x, self.roots.len())?;
        let row_sum = |i: usize| {
            let diagonal = 1.0 - self.min_weight / self.graph.weights[i];
            diagonal * x[i] + bits::ones(self.graph.row(i)).map(|j| x[j]).sum::<f64>()
        };
        Ok((0..x.len()).map(|i| x[i] * row_sum(i)).sum())
    }

    /// The point that stands for `clique` (Eq. 15, Definition 6).
    pub fn indicator(&self, clique: &[usize]) -> Result<Vec<f64>> {
        clique.iter().try_for_each(|&v| check_vertex(v, self.roots.len()))?;
        let (mut x, weight) = (vec![0.0; self.roots.len()], self.graph.weight_of(clique));
        clique.iter().for_each(|&v| x[v] = self.roots[v] / weight);
        Ok(x)
    }

    /// zᵢxᵢ: a point as the scores that the greedy takes (step 9.3 of Algorithm 4).
    pub fn scores(&self, x: &[f64]) -> Result<Vec<f64>> {
        check_values(x, self.roots.len())?;
        Ok(x.iter().zip(&self.roots).map(|(x, z)| x * z).collect())
    }

    /// Replaces x ≥ 0 by a ball, and projects onto the plane zᵀx = 1 (Eqs. 26–33). Takes O(n²).
    pub fn project(&self) -> TrustRegion<'_> {
        TrustRegion::new(self)
    }

    #[inline]
    pub(super) fn weighted_adjacency(&self, i: usize, j: usize) -> f64 {
        if i == j {
            self.graph.weights[i] - self.min_weight
        } else {
            f64::from(self.graph.adjacency.contains(j, i)) * self.roots[i] * self.roots[j]
        }
    }
}
