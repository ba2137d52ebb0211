//! Unconfined vertices (Xiao, Huang, Zhou and Ding), of which dominated ones are the simplest.
//!
//! Suppose that every optimum has the vertex, and so a set S that begins as just it. A neighbour u
//! of S must not be able to replace its own neighbours in an optimum without loss. If it always
//! can, the supposition is false and the vertex is removed. If it can unless a certain vertex is
//! chosen, that vertex joins S.

use super::{MAX_DEGREE, Scratch, Shrinking};
use std::hint::select_unpredictable;

const INSIDE: usize = 0;
const BESIDE: usize = 1;
const OUTSIDE: usize = 2;

/// The most neighbours of S that are looked at.
const MAX_LOOKS: usize = 200;

pub(super) fn apply(graph: &mut Shrinking, v: usize, scratch: &mut Scratch) -> bool {
    let Scratch { marks, near: waiting, .. } = scratch;
    marks.clear(graph.len());
    waiting.clear();
    let (mut joining, mut work) = (Some(v), 0);
    for look in 0..MAX_LOOKS {
        if let Some(member) = joining.take().filter(|&member| is_known(graph, member)) {
            marks.set(member, INSIDE);
            for u in graph.neighbors(member) {
                marks.set(u, BESIDE);
                if graph.weights[u] >= graph.weights[member] && is_known(graph, u) {
                    waiting.push(u);
                }
            }
            work += 20 + 8 * graph.degree(member) as u64;
        }
        let Some(&u) = waiting.get(look) else { break };
        // What u gains at worst, and the heaviest of its neighbours that may or may not be chosen.
        // No test here can be predicted, so none is a branch.
        let (mut gain, mut heaviest, mut most) = (graph.weights[u], u, 0);
        for other in graph.entries(u).iter().map(|&other| other as usize) {
            let (weight, mark) = (graph.weights[other].to_bits(), marks.get_or(other, OUTSIDE));
            gain -= f64::from_bits(select_unpredictable(mark == BESIDE, 0, weight));
            let is_heavier = (mark == OUTSIDE) & (weight > most);
            (heaviest, most) = select_unpredictable(is_heavier, (other, weight), (heaviest, most));
        }
        work += 25 + 3 * graph.entries(u).len() as u64;
        if gain >= 0.0 {
            graph.work += work;
            graph.remove(v);
            return true;
        }
        joining = (gain + f64::from_bits(most) >= 0.0).then_some(heaviest);
    }
    graph.work += work;
    false
}

/// Whether all the neighbours of `v` are at hand, and few enough to look at.
#[inline]
fn is_known(graph: &Shrinking, v: usize) -> bool {
    v >= graph.frozen && graph.degree(v) <= MAX_DEGREE
}
