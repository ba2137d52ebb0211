//! The critical set (Nemhauser and Trotter): some optimum has every vertex that is 1 in an optimum
//! of the linear program with a constraint for each edge.
//!
//! That program is half the independent set problem of two copies of the vertices, with each edge
//! running between the copies, and so is one minimum cut.

use super::min_cut::Flow;
use crate::graph::{SparseGraph, SparseRows};
use crate::search::{Scope, Work};

/// The vertices to take, unless finding them would be more than `budget`.
pub(super) fn find(graph: &SparseGraph, budget: Work, scope: &Scope) -> Option<Vec<usize>> {
    let n = graph.len();
    let row = |v: usize, entries: &mut Vec<u32>| {
        entries.extend(graph.rows.neighbors(v % n).map(|u| (if v < n { u + n } else { u }) as u32));
    };
    let mut meter = scope.pass_meter();
    let rows = SparseRows::from_fn_while(2 * n, |v| meter.allows(graph.rows.row_cost(v % n)), row)?;
    let double = SparseGraph { rows: rows.into(), weights: graph.weights.repeat(2) };
    let set =
        Flow::new(&double, (0..2 * n).map(|v| v < n).collect()).advance(&double, budget, scope)?;
    Some(set.iter().copied().filter(|&v| v < n && set.binary_search(&(v + n)).is_ok()).collect())
}
