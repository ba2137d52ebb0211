//! The best independent set within two others. Where they differ they induce a bipartite graph.

use crate::graph::{SparseGraph, sparse};
use crate::reduce::min_cut::Flow;
use crate::search::{MILLISECOND, Scope, Work};

/// A join may take the work ahead divided by this.
const MOST_JOINS: Work = 100;

/// Each region gets the better of the two, or a mixture that beats both. Ties go to `second`.
/// `None` if that is too much work, or the search ends first.
pub(crate) fn join(
    graph: &SparseGraph,
    first: &[usize],
    second: &[usize],
    scope: &Scope,
) -> Option<Vec<usize>> {
    let mut holders = vec![0u8; graph.len()];
    first.iter().for_each(|&v| holders[v] |= 1);
    second.iter().for_each(|&v| holders[v] |= 2);
    let ids: Vec<usize> = (0..graph.len()).filter(|&v| matches!(holders[v], 1 | 2)).collect();
    let places = sparse::positions(graph.len(), &ids);
    let mut meter = scope.pass_meter();
    let rest = SparseGraph::induced(&graph.rows, &graph.weights, &ids, &places, |work| {
        meter.allows(work)
    })?;
    scope.budget.charge(6 * graph.len() as Work + 4 * rest.pass_cost());
    let is_left = ids.iter().map(|&v| holders[v] == 2).collect();
    Flow::new(&rest, is_left)
        .advance(&rest, (scope.budget.ahead() / MOST_JOINS).max(MILLISECOND), scope)?
        .into_iter()
        .for_each(|v| holders[ids[v]] = 3);
    Some((0..graph.len()).filter(|&v| holders[v] == 3).collect())
}
