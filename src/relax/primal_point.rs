//! A matrix that is feasible for Lovász's or Schrijver's relaxation.

use crate::graph::DenseGraph;
use crate::greedy::Nbiw;
use faer::Mat;

pub(crate) struct PrimalPoint {
    /// X is `matrix` on these vertices, and 0 elsewhere.
    pub vertices: Vec<usize>,
    pub matrix: Mat<f64>,
    /// The relaxation is sure to reach this.
    pub value: f64,
}

impl PrimalPoint {
    /// The point of the greedy clique by these scores: zzᵀ on the clique, over its weight.
    pub fn by_greedy(graph: &DenseGraph, scores: &[f64]) -> Self {
        let mut nbiw = Nbiw::new(&graph.adjacency);
        nbiw.load(scores);
        let vertices = nbiw.clique().to_vec();
        let value = graph.weight_of(&vertices);
        let root = |place: usize| (graph.weights[vertices[place]] / value).sqrt();
        let matrix = Mat::from_fn(vertices.len(), vertices.len(), |u, v| root(u) * root(v));
        Self { vertices, matrix, value }
    }

    /// Becomes `other` if that is better.
    pub fn improve(&mut self, other: Self) {
        if other.value > self.value {
            *self = other;
        }
    }
}
