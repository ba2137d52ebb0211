//! Two reductions whose proof is one line: a change that makes no answer worse.
//!
//! A vertex that outweighs all its conflicts may as well be chosen. A vertex may as well be left out if
//! a conflict of it weighs no less, and has no conflict that it lacks.

use super::log::Log;
use crate::graph::{SparseGraph, sparse};
use crate::search::Scope;
use std::collections::VecDeque;
use std::io;

/// Applies them until none is left, and changes `chosen` as they do. `ids` are the model's numbers.
///
/// Returns the model's numbers of the vertices that are taken, and the rest with their graph.
pub(super) fn settle(
    graph: SparseGraph,
    ids: &[usize],
    chosen: &mut [bool],
    log: &mut Log,
    scope: &Scope,
) -> io::Result<(Vec<usize>, Vec<usize>, SparseGraph)> {
    let (n, SparseGraph { rows, weights }) = (graph.len(), &graph);
    let (mut is_open, mut is_queued, mut taken) = (vec![true; n], vec![true; n], Vec::new());
    let mut queue: VecDeque<usize> = (0..n).collect();
    while let Some(v) = queue.pop_front() {
        super::check_limits(scope)?;
        is_queued[v] = false;
        if !is_open[v] {
            continue;
        }
        let mut around: Vec<usize> = rows.neighbors(v).filter(|&u| is_open[u]).collect();
        if weights[v] >= around.iter().map(|&u| weights[u]).sum() {
            if !around.is_empty() {
                log.exchange(
                    (ids[v], true),
                    &around.iter().map(|&u| (ids[u], false)).collect::<Vec<_>>(),
                )?;
            }
            (is_open[v], chosen[v]) = (false, true);
            taken.push(ids[v]);
        } else {
            let all = around.clone();
            around.retain(|&u| {
                weights[u] <= weights[v]
                    && all.iter().all(|&other| other == u || rows.contains(u, other))
            });
            for &u in &around {
                log.exchange((ids[u], false), &[(ids[v], true)])?;
                chosen[v] |= chosen[u];
            }
        }
        around.iter().for_each(|&u| (is_open[u], chosen[u]) = (false, false));
        let touched = around.iter().flat_map(|&u| rows.neighbors(u));
        queue
            .extend(touched.filter(|&u| is_open[u] && !std::mem::replace(&mut is_queued[u], true)));
    }
    let rest: Vec<usize> = (0..n).filter(|&v| is_open[v]).collect();
    let (places, mut meter) = (sparse::positions(n, &rest), scope.pass_meter());
    let left = SparseGraph::induced(rows, weights, &rest, &places, |work| meter.allows(work));
    Ok((taken, rest, left.ok_or_else(|| super::stopped(scope))?))
}
