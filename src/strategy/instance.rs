//! Each of the three problems as a clique problem.

use crate::graph::{DenseGraph, Graph, SparseRows, all_but, sum_at};
use crate::reduce::Extremes;
use crate::relax::Constraints;
use crate::search::{Grain, Objective, grain_of};
use crate::{Problem, Result, Settings};
use std::borrow::Cow;

/// Up to this many conflicts at a vertex are few in all but the smallest graphs.
const FEW_CONFLICTS: f64 = 24.0;

/// The clique problem on the open vertices of a graph, or of its complement.
pub(crate) struct Instance<'a> {
    pub graph: &'a Graph,
    /// The vertices that the search decides, in order. Their weights are positive.
    pub vertices: Vec<usize>,
    pub grain: Grain,
    /// A clique that is better than any start that goes against a settled vertex.
    pub fallback: Vec<usize>,
    /// Cliques of conflicts that the caller knows, in the graph's own numbers.
    pub cliques: Option<&'a Constraints>,
    problem: Problem,
    /// The vertices that are settled as outside the cover.
    uncovered: Vec<usize>,
    /// The weight of the cover that the empty clique stands for.
    total_weight: f64,
}

pub(crate) enum Shape {
    FewEdges,
    /// Few pairs cannot be chosen together.
    FewConflicts,
    Dense,
}

impl Shape {
    /// Of the clique problem on `graph` or its complement, of which `open` vertices are searched.
    pub fn of(graph: &Graph, is_complemented: bool, open: usize) -> Self {
        let n = graph.vertex_count() as f64;
        let stored = 2.0 * graph.edge_count() as f64 / n;
        let (degree, conflicts) =
            if is_complemented { (n - 1.0 - stored, stored) } else { (stored, n - 1.0 - stored) };
        if conflicts <= (n / 20.0).max(4.0).max(FEW_CONFLICTS.min(n / 12.0)) {
            Self::FewConflicts
        } else if degree <= n / 16.0 && open > 512 {
            Self::FewEdges
        } else {
            Self::Dense
        }
    }
}

impl<'a> Instance<'a> {
    pub fn new(graph: &'a Graph, problem: Problem) -> Self {
        let (weights, mut vertices) = (graph.weights(), graph.positive_vertices());
        let (mut uncovered, mut fallback, mut grain) = (Vec::new(), Vec::new(), grain_of(graph));
        if problem == Problem::VertexCover {
            vertices.retain(|v| graph.loops().binary_search(v).is_err());
            if let Grain::Real(_) = grain {
                let extremes = Extremes::of(graph, &vertices);
                (vertices, uncovered, fallback) =
                    (extremes.open, extremes.uncovered, extremes.fallback);
                let others = all_but(weights.len(), &uncovered).into_iter().map(|v| weights[v]);
                grain =
                    Grain::of(others).for_share(extremes.lower_bound / sum_at(weights, &vertices));
            }
        }
        let total_weight = sum_at(weights, &all_but(weights.len(), &uncovered));
        Self { graph, vertices, grain, fallback, cliques: None, problem, uncovered, total_weight }
    }

    pub fn shape(&self) -> Shape {
        Shape::of(self.graph, self.is_complemented(), self.vertices.len())
    }

    pub fn dense(&self, settings: &Settings) -> Result<DenseGraph> {
        self.graph.dense(&self.vertices, self.is_complemented(), settings.memory_limit)
    }

    pub fn edges(&self) -> Cow<'a, SparseRows> {
        self.graph.sparse(&self.vertices, self.is_complemented())
    }

    pub fn conflicts(&self) -> Cow<'a, SparseRows> {
        self.graph.sparse(&self.vertices, !self.is_complemented())
    }

    /// The weight that no answer can pass.
    pub fn positive_weight(&self) -> f64 {
        sum_at(self.graph.weights(), &self.vertices)
    }

    /// The caller's answer for a clique in the graph's own numbers.
    pub fn answer(&self, clique: &[usize]) -> Vec<usize> {
        let mut vertices = [clique, &self.uncovered].concat();
        if self.minimizes() {
            return all_but(self.graph.vertex_count(), &vertices);
        }
        vertices.sort_unstable();
        vertices
    }

    /// The clique that the caller's answer makes of the open vertices.
    pub fn clique(&self, answer: &[usize]) -> Vec<usize> {
        let mut chosen = vec![self.minimizes(); self.graph.vertex_count()];
        answer.iter().for_each(|&v| chosen[v] = !self.minimizes());
        self.vertices.iter().copied().filter(|&v| chosen[v]).collect()
    }

    /// How the weight of a clique stands to that of the caller's answer.
    pub fn objective(&self) -> Objective {
        let minimizes = self.minimizes();
        Objective { offset: if minimizes { self.total_weight } else { 0.0 }, minimizes }
    }

    pub fn minimizes(&self) -> bool {
        self.problem == Problem::VertexCover
    }

    fn is_complemented(&self) -> bool {
        self.problem != Problem::Clique
    }
}
