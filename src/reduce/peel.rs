//! Peeling a sparse graph: by the incumbent, and into degeneracy order.

use crate::graph::SparseRows;
use crate::search::Scope;

/// Covers the rounding of running sums of real weights, relative to their first value.
const SUM_ERROR: f64 = 1e-10;

/// The vertices left when each whose closed neighbourhood weighs less than needed is removed in
/// turn. If the time runs out, some that could go are left too.
pub(crate) fn heavy_core(rows: &SparseRows, weights: &[f64], scope: &Scope) -> Vec<usize> {
    let (needed, heaviest) = (scope.needed(), crate::graph::heaviest(weights));
    // Judging by degree first spares most vertices of a large graph a look at their neighbours.
    let ceiling = |v: usize| (weights[v] + heaviest * rows.row(v).len() as f64) * (1.0 + SUM_ERROR);
    let mut alive: Vec<bool> = (0..rows.len()).map(|v| ceiling(v) >= needed).collect();
    let (mut reach, mut doomed) = (vec![0.0; rows.len()], Vec::new());
    let mut meter = scope.pass_meter();
    for v in (0..rows.len()).filter(|&v| alive[v]) {
        if !meter.allows(rows.row_cost(v)) {
            return (0..rows.len()).collect();
        }
        let around: f64 = rows.neighbors(v).filter(|&u| alive[u]).map(|u| weights[u]).sum();
        reach[v] = (weights[v] + around) * (1.0 + SUM_ERROR);
        doomed.extend((reach[v] < needed).then_some(v));
    }
    doomed.iter().for_each(|&v| alive[v] = false);
    while let Some(v) = doomed.pop().filter(|&v| meter.allows(rows.row_cost(v))) {
        for u in rows.neighbors(v) {
            if alive[u] {
                reach[u] -= weights[v];
                alive[u] = reach[u] >= needed;
                doomed.extend((!alive[u]).then_some(u));
            }
        }
    }
    (0..rows.len()).filter(|&v| alive[v]).collect()
}

/// The vertices of `core` in the order in which removing one of least degree takes them, in
/// O(n + m) by Batagelj and Zaveršnik's buckets. If the time runs out, it is just some order.
pub(crate) fn degeneracy_order(rows: &SparseRows, core: &[usize], scope: &Scope) -> Vec<usize> {
    let mut inside = vec![false; rows.len()];
    core.iter().for_each(|&v| inside[v] = true);
    let (mut degrees, mut starts) = (vec![0u32; rows.len()], vec![0; core.len() + 1]);
    let mut meter = scope.pass_meter();
    for &v in core {
        if !meter.allows(rows.row_cost(v)) {
            return core.to_vec();
        }
        degrees[v] = rows.neighbors(v).filter(|&u| inside[u]).count() as u32;
        starts[degrees[v] as usize] += 1;
    }
    (1..starts.len()).for_each(|degree| starts[degree] += starts[degree - 1]);
    let (mut order, mut places) = (vec![0; core.len()], vec![0u32; rows.len()]);
    for &v in core {
        let start = &mut starts[degrees[v] as usize];
        *start -= 1;
        (order[*start], places[v]) = (v, *start as u32);
    }
    for place in 0..order.len() {
        let v = order[place];
        if !meter.allows(2 * rows.row_cost(v)) {
            break;
        }
        for u in rows.neighbors(v) {
            if degrees[u] > degrees[v] {
                // Moving to the front of its bucket, and then the border, puts u one bucket down.
                let front = &mut starts[degrees[u] as usize];
                let displaced = order[*front];
                order.swap(*front, places[u] as usize);
                places.swap(displaced, u);
                *front += 1;
                degrees[u] -= 1;
            }
        }
    }
    order
}
