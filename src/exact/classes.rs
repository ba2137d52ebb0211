//! A vertex order that takes large independent sets out one after another.
//!
//! Greedy colouring in that order finds those sets again. Where the graph was built from such sets,
//! as the graph of a constraint problem is, they bound it far better than any order by degree.

use crate::graph::{BitMatrix, DenseGraph, bits};
use crate::search::{Scope, Work};
use std::collections::BinaryHeap;

/// The nodes of the search for the largest set through one vertex.
const NODES: usize = 60;

/// `None` if the search ends first.
pub(super) fn class_order(graph: &DenseGraph, scope: &Scope) -> Option<Vec<usize>> {
    let (n, conflicts) = (graph.len(), graph.adjacency.clone().complement());
    let (mut left, mut order) = (bits::full(n), Vec::with_capacity(n));
    // A vertex's set only shrinks as others leave, so it is looked for again only when it is on top.
    let mut heap: BinaryHeap<(usize, usize, Vec<usize>)> =
        (0..n).map(|v| (usize::MAX, v, Vec::new())).collect();
    while let Some((_, v, mut set)) = heap.pop() {
        if !bits::contains(&left, v) {
            continue;
        }
        if !set.is_empty() && set.iter().all(|&u| bits::contains(&left, u)) {
            set.iter().for_each(|&u| bits::remove(&mut left, u));
            set.sort_by(|&a, &b| graph.weights[b].total_cmp(&graph.weights[a]));
            order.extend(set);
            continue;
        }
        let mut search =
            Search { conflicts: &conflicts, path: vec![v], best: Vec::new(), nodes: 0, work: 0 };
        let mut candidates = left.clone();
        bits::intersect(&mut candidates, conflicts.row(v));
        search.extend(candidates);
        scope.budget.charge(search.work);
        (!scope.is_over()).then(|| heap.push((search.best.len(), v, search.best)))?;
    }
    Some(order)
}

struct Search<'a> {
    conflicts: &'a BitMatrix,
    path: Vec<usize>,
    best: Vec<usize>,
    nodes: usize,
    work: Work,
}

impl Search<'_> {
    /// Tries the candidates with the most conflicts among the others first.
    fn extend(&mut self, mut candidates: Vec<u64>) {
        let depth = self.path.len();
        loop {
            let degree = |u: usize| crate::simd::common_count(self.conflicts.row(u), &candidates);
            let (count, top) = crate::simd::vectorized(
                #[inline(always)]
                || {
                    bits::ones(&candidates).fold(
                        (0, (0, 0)),
                        #[inline(always)]
                        |(count, top), u| (count + 1, top.max((degree(u), u))),
                    )
                },
            );
            (self.nodes, self.work) =
                (self.nodes + 1, self.work + (60 + count * (3 + candidates.len() / 2)) as Work);
            if count == 0 && self.path.len() > self.best.len() {
                self.best.clone_from(&self.path);
            }
            if count == 0 || self.path.len() + top.0 < self.best.len() {
                break;
            }
            bits::remove(&mut candidates, top.1);
            self.path.push(top.1);
            // With nothing to choose, or no nodes left for choosing, it only dives.
            if top.0 + 1 == count || self.nodes >= NODES {
                bits::intersect(&mut candidates, self.conflicts.row(top.1));
                continue;
            }
            let mut narrowed = candidates.clone();
            bits::intersect(&mut narrowed, self.conflicts.row(top.1));
            self.extend(narrowed);
            self.path.pop();
            if self.nodes >= NODES {
                break;
            }
        }
        self.path.truncate(depth);
    }
}
