//! The clique problem as a QUBO.

use super::{Model, Qubo, pts};
use crate::error::check_finite;
use crate::graph::{DenseGraph, Graph, bits};
use crate::search::{Scope, Stage, Work};
use crate::{DEFAULT_MEMORY_LIMIT, Result, memory};

/// |P| over the heaviest weight. Above ½ every optimum is a clique; the paper has 1000 to 200.
const PENALTY_RATIO: f64 = 5.0;

impl Qubo {
    /// The penalty model of the clique problem (Eq. 2 of the BQP-PTS paper): the weights on the
    /// diagonal, and −5 times the heaviest for each pair that is not adjacent.
    ///
    /// # Errors
    ///
    /// If the model would pass the default memory limit.
    ///
    /// ```
    /// let graph = qualex::Graph::from_edges(3, [(0, 1)])?.with_weights([2.0, 2.0, 3.0])?;
    /// let qubo = qualex::Qubo::from_clique(&graph)?;
    /// assert_eq!((qubo.value(&[0, 1])?, qubo.value(&[1, 2])?), (4.0, -25.0));
    /// # Ok::<(), qualex::Error>(())
    /// ```
    pub fn from_clique(graph: &Graph) -> Result<Self> {
        let all: Vec<usize> = (0..graph.vertex_count()).collect();
        penalty_model(&graph.dense(&all, false, DEFAULT_MEMORY_LIMIT)?, DEFAULT_MEMORY_LIMIT)
            .map(Self::maximizing)
    }
}

/// The number of entries of the penalty model, if they fit in memory.
fn checked_entries(graph: &DenseGraph, memory_limit: u64) -> Result<f64> {
    let n = graph.len();
    let entries = (n as f64).powi(2) - 2.0 * graph.adjacency.edge_count() as f64;
    memory::check(16.0 * entries, memory_limit, || format!("the penalty model of {n} vertices"))?;
    Ok(entries)
}

fn penalty_model(graph: &DenseGraph, memory_limit: u64) -> Result<Model> {
    checked_entries(graph, memory_limit)?;
    let n = graph.len();
    let all = bits::full(n);
    let penalty = -PENALTY_RATIO * if graph.heaviest() > 0.0 { graph.heaviest() } else { 1.0 };
    check_finite(penalty * (2 * n) as f64)?;
    let mut model = Model::default();
    for (i, &weight) in graph.weights.iter().enumerate() {
        let apart = bits::difference(&all, graph.row(i)).filter(|&j| j != i);
        model.push_row(weight, apart.map(|j| (j as u32, penalty)));
    }
    Ok(model)
}

/// BQP-PTS on the penalty model.
pub(crate) fn solve_clique(graph: &DenseGraph, scope: &Scope) -> Result<()> {
    let limit = scope.settings().memory_limit;
    // Writing an entry and surveying it take about this many nanoseconds.
    let setup = 12 * checked_entries(graph, limit)? as Work;
    if scope.is_over() || !scope.control().may_begin(setup) {
        return Ok(());
    }
    let model = penalty_model(graph, limit)?.into();
    pts::search(&model, scope, |chosen, _, thread| {
        // A limit can stop the search among conflicts; dropping them only gains.
        let mut clique: Vec<usize> = Vec::new();
        for &v in chosen {
            if clique.iter().all(|&u| graph.adjacency.contains(v, u)) {
                clique.push(v);
            }
        }
        scope.offer(&clique, graph.weight_of(&clique), Stage::LocalSearch, thread);
    });
    Ok(())
}
