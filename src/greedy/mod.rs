//! The greedy methods of QUALEX-MS: New-Best-In Weighted and Meta-NBIW.
//!
//! Ties go to the lowest vertex. Scores are compared in single precision.

mod nbiw;
pub(crate) mod sparse;

pub(crate) use nbiw::Nbiw;

use crate::error::check_values;
use crate::graph::{DenseGraph, Graph, pick};
use crate::parallel::Tickets;
use crate::search::{Scope, Stage, unlimited};
use crate::{DEFAULT_MEMORY_LIMIT, Result};

/// Algorithm 1, New-Best-In Weighted: a maximal clique from any score vector, in O(n²).
///
/// It repeatedly takes the candidate whose closed neighbourhood among the candidates has the
/// highest total score. Vertices of weight ≤ 0 are left out.
///
/// ```
/// let graph = qualex::Graph::from_edges(4, [(0, 1), (2, 3)])?;
/// assert_eq!(qualex::greedy::new_best_in(&graph, &[0.1, 0.1, 0.7, 0.2])?, [2, 3]);
/// # Ok::<(), qualex::Error>(())
/// ```
pub fn new_best_in(graph: &Graph, scores: &[f64]) -> Result<Vec<usize>> {
    check_values(scores, graph.vertex_count())?;
    let ids = graph.positive_vertices();
    let dense = graph.dense(&ids, false, DEFAULT_MEMORY_LIMIT)?;
    let mut nbiw = Nbiw::new(&dense.adjacency);
    nbiw.load(&pick(scores, &ids));
    let mut clique = pick(&ids, nbiw.clique());
    clique.sort_unstable();
    Ok(clique)
}

/// Algorithm 3, Meta-NBIW: the best clique of Algorithm 1 started from each vertex, in O(n³).
///
/// ```
/// let graph = qualex::generate::keller(4)?;
/// assert_eq!(qualex::greedy::meta_nbiw(&graph)?.len(), 11);
/// # Ok::<(), qualex::Error>(())
/// ```
pub fn meta_nbiw(graph: &Graph) -> Result<Vec<usize>> {
    let ids = graph.positive_vertices();
    let dense = graph.dense(&ids, false, DEFAULT_MEMORY_LIMIT)?;
    let (mut clique, _) = unlimited(graph, |scope| from_each_vertex(&dense, &scope.within(&ids)));
    clique.sort_unstable();
    Ok(clique)
}

/// Offers the clique of Algorithm 1 on the weights.
pub(crate) fn once(graph: &DenseGraph, scope: &Scope) {
    let mut nbiw = Nbiw::new(&graph.adjacency);
    nbiw.load(&graph.weights);
    let clique = nbiw.clique();
    scope.budget.charge(2 * graph.pass_cost());
    scope.offer(clique, graph.weight_of(clique), Stage::Greedy, 0);
}

/// Runs Algorithm 3 on all threads, and returns the weight of its own best clique.
pub(crate) fn from_each_vertex(graph: &DenseGraph, scope: &Scope) -> f64 {
    let mut loaded = Nbiw::new(&graph.adjacency);
    loaded.load(&graph.weights);
    let starts = Tickets::new(graph.len());
    let mut workers = vec![(loaded, 0.0); scope.settings().threads.min(graph.len() / 64 + 1)];
    scope.control().team.each(&mut workers, |_, (nbiw, best)| {
        while let Some(start) = starts.take().filter(|&v| !scope.is_over_for(v)) {
            if let Some(clique) = nbiw.clique_from(start, *best) {
                let weight = graph.weight_of(clique);
                *best = weight.max(*best);
                scope.offer(clique, weight, Stage::Greedy, start);
            }
        }
    });
    workers.iter().fold(0.0, |best, worker| worker.1.max(best))
}
