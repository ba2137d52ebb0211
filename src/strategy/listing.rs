//! Listing the heavy maximal cliques of an instance of any shape.
//!
//! A vertex that is in no clique of the needed weight cannot extend one either, so it can be left
//! out of the search altogether. Peeling finds such vertices where edges are few, and a proof for
//! each vertex where conflicts are.

use super::guided::{self, Reply};
use super::{Instance, Neighborhoods, Shape};
use crate::Result;
use crate::exact::Goal;
use crate::exact::maximal::{Lister, Within, list_all};
use crate::graph::{BitMatrix, pick, sparse, sum_at};
use crate::parallel::Tickets;
use crate::reduce::peel;
use crate::search::{Moves, Scope, Work};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// With few conflicts, a proof for each vertex pays from the first size, and takes too long past
/// the second.
const PROBED: std::ops::RangeInclusive<usize> = 64..=20_000;

/// Whether [`list`] can take the instance.
pub(crate) fn is_listable(instance: &Instance, memory_limit: u64) -> bool {
    let n = instance.vertices.len();
    match instance.shape() {
        Shape::FewEdges => true,
        Shape::FewConflicts if n > *PROBED.end() => false,
        _ => 6.0 * BitMatrix::bytes_for(n) <= memory_limit as f64,
    }
}

/// Gives `goal` each maximal clique that it needs, once, in the graph's own numbers.
/// Says whether it got to the end. `scope` must have no answer or bound of its own.
pub(crate) fn list(instance: &Instance, goal: &dyn Goal, scope: &Scope) -> Result<bool> {
    let (mut fixed, mut rest) = (Vec::new(), instance.vertices.clone());
    match instance.shape() {
        Shape::FewEdges => return Ok(by_neighborhoods(instance, goal, scope)),
        Shape::FewConflicts if PROBED.contains(&rest.len()) => {
            let Some(left) = probe(instance, goal, scope)? else { return Ok(false) };
            let conflicts = instance.with_vertices(left.clone()).conflicts();
            let (lone, others): (Vec<_>, Vec<_>) =
                (0..left.len()).partition(|&v| conflicts.row(v).is_empty());
            (fixed, rest) = (pick(&left, &lone), pick(&left, &others));
        }
        _ => {}
    }
    let weight = sum_at(instance.graph.weights(), &fixed);
    let goal = Within { goal, ids: &rest, fixed: &fixed, weight };
    let rest = instance.with_vertices(rest.clone());
    if matches!(instance.shape(), Shape::FewConflicts) && rest.vertices.len() > guided::SMALL {
        return guided::list(&rest, &goal, scope);
    }
    let graph = rest.dense(scope.settings())?;
    let workers = scope.settings().memory_limit as f64 / BitMatrix::bytes_for(graph.len()) - 4.0;
    Ok(list_all(&graph, &goal, &scope.within_memory(workers / 2.0)))
}

/// The vertices that are in a clique of the needed weight, unless the search ends first.
fn probe(instance: &Instance, goal: &dyn Goal, outer: &Scope) -> Result<Option<Vec<usize>>> {
    let (weights, mut left) = (instance.graph.weights(), instance.vertices.clone());
    let mut witnessed = vec![f64::NEG_INFINITY; weights.len()];
    for &v in &instance.vertices {
        if witnessed[v] >= goal.needed() {
            continue;
        }
        if outer.is_over() {
            return Ok(None);
        }
        let around = left.iter().copied().filter(|&u| instance.are_compatible(v, u)).collect();
        let needed = instance.grain.reaching(goal.needed()) - weights[v];
        match guided::ask(&instance.with_vertices(around), needed, outer)? {
            Reply::Yes(clique) => {
                let found = instance.swaps().apply(&clique, Some(v));
                found.vertices.iter().for_each(|&u| witnessed[u] = found.weight.max(witnessed[u]));
                goal.foresee(&found.vertices, found.weight);
            }
            Reply::No => left.retain(|&u| u != v),
            Reply::Unknown => return Ok(None),
        }
    }
    Ok(Some(left))
}

fn by_neighborhoods(instance: &Instance, goal: &dyn Goal, scope: &Scope) -> bool {
    let (rows, weights) = (instance.edges(), pick(instance.graph.weights(), &instance.vertices));
    let core = peel::heavy_core(&rows, &weights, &scope.with_floor(goal.needed()));
    let Some(parts) = Neighborhoods::new(&rows, &weights, &core, scope) else { return false };
    let (places, ids) =
        (sparse::positions(rows.len(), &parts.ids), pick(&instance.vertices, &parts.ids));
    let goal = Within { goal, ids: &ids, fixed: &[], weight: 0.0 };
    let (tickets, is_cut) = (Tickets::new(parts.len()), AtomicBool::new(false));
    scope.control().team.run(scope.budget.threads(), |_| {
        let (mut scratch, mut meter) = (parts.scratch(), scope.meter(Work::MAX));
        // The dense core comes last in the order, and raises the needed weight soonest.
        while let Some(v) = tickets.take().map(|ticket| parts.len() - 1 - ticket) {
            let mut in_time = meter.tick(crate::costs::LISTING_LOOK);
            if in_time && let Some((members, graph)) = parts.extract(v, goal.needed(), &mut scratch)
            {
                let around = rows.neighbors(parts.ids[v]).map(|u| places[u] as usize);
                let outsiders = parts.rows_of(around.filter(|&u| u < v), &members, &mut scratch);
                let goal =
                    Within { goal: &goal, ids: &members, fixed: &[v], weight: parts.weights[v] };
                in_time = Lister::new(&graph, &outsiders).list(&goal, &mut meter);
            }
            if !in_time {
                return is_cut.store(true, Relaxed);
            }
        }
    });
    !is_cut.into_inner()
}
