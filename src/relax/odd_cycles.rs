//! Odd cycles that a fractional point has too much of: of 2k + 1 vertices, k can be chosen.
//!
//! Give the edge uv the length 1 − xᵤ − xᵥ. The violated cycles are the odd ones shorter than 1.

use super::Constraints;
use crate::graph::SparseRows;
use crate::search::{Scope, Work};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Lengths are in these parts of 1.
const UNIT: f32 = 65536.0;

/// A cycle must be this short to be worth a row. Each edge adds a little, to favour few vertices.
const LONGEST: u32 = (0.9 * UNIT) as u32;
const HOP: u32 = (0.004 * UNIT) as u32;

/// The most steps of the search from one vertex.
const REACH: usize = 200;

/// A vertex this close to 0 or 1 is not fractional.
const SETTLED: f32 = 0.03;

#[derive(Clone, Copy, Default)]
struct Visit {
    /// The search that it belongs to, from 1.
    root: u32,
    parent: u32,
    distance: u32,
    depth: u16,
    is_final: bool,
}

/// Adds to `found` a short cycle near each fractional vertex that is in none yet.
pub(super) fn separate(rows: &SparseRows, point: &[f32], found: &mut Constraints, scope: &Scope) {
    let is_fractional = |v: usize| (SETTLED..1.0 - SETTLED).contains(&point[v]);
    let (mut visits, mut is_used) = (vec![Visit::default(); rows.len()], vec![false; rows.len()]);
    let (mut heap, mut cycle) = (BinaryHeap::new(), Vec::new());
    let mut meter = scope.pass_meter();
    for start in (0..rows.len()).filter(|&v| is_fractional(v) && point[v] > 0.25) {
        if is_used[start] {
            continue;
        }
        let (root, mut work) = (start as u32 + 1, 0);
        visits[start] = Visit { root, ..Visit::default() };
        heap.clear();
        heap.push(Reverse((0, start)));
        'search: for _ in 0..REACH {
            let Some(Reverse((distance, v))) = heap.pop() else { break };
            if std::mem::replace(&mut visits[v].is_final, true) {
                continue;
            }
            work += 40 + 5 * rows.row(v).len() as Work;
            for u in rows.neighbors(v).filter(|&u| is_fractional(u)) {
                let distance = distance + HOP + (UNIT * (1.0 - point[u] - point[v])) as u32;
                let (here, there) = (visits[v], visits[u]);
                if there.root == root && there.is_final {
                    if here.depth % 2 == there.depth % 2
                        && close(&visits, [u, v], distance + there.distance, &mut cycle)
                    {
                        cycle.iter().for_each(|&member| is_used[member as usize] = true);
                        found.push(cycle.iter().copied(), cycle.len() as u32 / 2);
                        break 'search;
                    }
                } else if 2 * distance < LONGEST
                    && (there.root != root || distance < there.distance)
                {
                    visits[u] = Visit {
                        root,
                        parent: v as u32,
                        distance,
                        depth: here.depth + 1,
                        is_final: false,
                    };
                    heap.push(Reverse((distance, u)));
                }
            }
        }
        if !meter.allows(work) {
            return;
        }
    }
}

/// Makes `cycle` the paths from both `ends` to where they meet, and says if that is short enough
/// and goes through the root. `length` is that of the way round by the root.
fn close(visits: &[Visit], mut ends: [usize; 2], length: u32, cycle: &mut Vec<u32>) -> bool {
    cycle.clear();
    while ends[0] != ends[1] {
        let deeper = &mut ends[usize::from(visits[ends[0]].depth < visits[ends[1]].depth)];
        cycle.push(*deeper as u32);
        *deeper = visits[*deeper].parent as usize;
    }
    cycle.push(ends[0] as u32);
    visits[ends[0]].depth == 0 && length < LONGEST
}
