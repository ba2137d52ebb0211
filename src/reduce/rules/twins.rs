//! Two vertices with the same neighbours are chosen together or not at all: they become one.

use super::{MAX_DEGREE, Scratch, Shrinking};

pub(super) fn apply(graph: &mut Shrinking, v: usize, _: &mut Scratch) -> bool {
    let degree = graph.degree(v);
    let shared = graph.neighbors(v).take(MAX_DEGREE).min_by_key(|&u| graph.degree(u));
    let Some(shared) = shared.filter(|&u| graph.degree(u).max(degree) <= MAX_DEGREE) else {
        return false;
    };
    graph.work += (5 * degree + 10 * graph.degree(shared)) as u64;
    // One more neighbour rules out most candidates, whose own lists are seldom in the cache.
    let witness = graph.neighbors(v).find(|&u| u != shared);
    let is_twin = |&u: &usize| {
        u != v
            && u >= graph.frozen
            && graph.degree(u) == degree
            && witness.is_none_or(|witness| graph.adjacent(witness, u))
            && graph.neighbors(u).eq(graph.neighbors(v))
    };
    let Some(twin) = graph.neighbors(shared).find(is_twin) else { return false };
    let weight = graph.weights[twin];
    graph.remove(twin);
    graph.add_weight(v, weight);
    graph.record.implies(v, [twin]);
    true
}
