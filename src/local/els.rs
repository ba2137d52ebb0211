//! ELS: S. Balaji and N. Revathi's edge-based local search.
//!
//! It finds a light vertex cover of the complement; what is left out of the cover is a clique.

use crate::Result;
use crate::graph::{BitMatrix, DenseGraph, all_but, bits};
use crate::parallel::{Random, random};
use crate::search::{Meter, Scope, Stage, Work};
use crate::simd;
use rand::RngExt;

/// Repeats §5.1 on each thread, for as long as its random tie-breaks can make a difference.
pub(crate) fn solve(graph: &DenseGraph, scope: &Scope) -> Result<()> {
    let conflicts = graph.adjacency.clone().complement();
    let start = scope.best_vertices();
    // Each phase begins by adding up degrees over all the conflicts, and cannot be paused in that.
    let setup = 6 * conflicts.edge_count() as Work;
    let may_begin = || scope.control().may_begin(setup);
    scope.on_each_thread(|thread, meter| {
        let rng = random(scope.settings().seed, thread);
        let mut search = Els { conflicts: &conflicts, weights: &graph.weights, rng, had_tie: true };
        let mut given = (!start.is_empty()).then(|| all_but(graph.len(), &start));
        while std::mem::replace(&mut search.had_tie, given.is_some()) && may_begin() {
            let Some(cover) = given.take().or_else(|| search.greedy_cover(meter)) else { return };
            if !may_begin() {
                return;
            }
            let clique = search.prune(&cover, meter);
            scope.offer(&clique, graph.weight_of(&clique), Stage::LocalSearch, thread);
            meter.recheck();
        }
    });
    Ok(())
}

struct Els<'a> {
    conflicts: &'a BitMatrix,
    weights: &'a [f64],
    rng: Random,
    had_tie: bool,
}

impl Els<'_> {
    fn step_cost(&self) -> Work {
        self.conflicts.words().len() as Work
    }

    /// Lines 3–8: takes the vertex of greatest ratio until no edge is left.
    fn greedy_cover(&mut self, meter: &mut Meter) -> Option<Vec<usize>> {
        let mut rest = Supports::new(self.conflicts, bits::full(self.weights.len()));
        let mut cover = Vec::new();
        while let Some(v) = self.extreme(&rest, 1.0).filter(|&v| rest.degrees[v] > 0) {
            meter.tick(self.step_cost()).then(|| cover.push(v))?;
            rest.remove(v);
        }
        Some(cover)
    }

    /// Lines 9–21: from the least ratio up, drops a vertex whose edges are all covered without it,
    /// or trades it for the one lighter vertex that covers the others. Returns the clique.
    fn prune(&mut self, cover: &[usize], meter: &mut Meter) -> Vec<usize> {
        let mut clique = bits::full(self.weights.len());
        let mut waiting = vec![0; clique.len()];
        for &v in cover {
            bits::remove(&mut clique, v);
            bits::insert(&mut waiting, v);
        }
        let mut waiting = Supports::new(self.conflicts, waiting);
        while let Some(v) = self.extreme(&waiting, -1.0).filter(|_| meter.tick(self.step_cost())) {
            let mut exposed = bits::common(self.conflicts.row(v), &clique);
            let (first, second) = (exposed.next(), exposed.next());
            drop(exposed);
            if second.is_none() && first.is_none_or(|u| self.weights[u] < self.weights[v]) {
                first.inspect(|&u| bits::remove(&mut clique, u));
                bits::insert(&mut clique, v);
            }
            waiting.remove(v);
        }
        // A trade can make a vertex redundant that was looked at before it.
        for v in 0..self.weights.len() {
            if bits::common(self.conflicts.row(v), &clique).next().is_none() {
                bits::insert(&mut clique, v);
            }
        }
        bits::ones(&clique).collect()
    }

    /// The vertex with the greatest `sign` × ratio, r(v) = d(v) s(v) / w(v); ties at random.
    fn extreme(&mut self, among: &Supports, sign: f64) -> Option<usize> {
        let (mut best, mut best_ratio, mut ties) = (None, f64::NEG_INFINITY, 0);
        for v in bits::ones(&among.alive) {
            let ratio = sign * (among.degrees[v] * among.supports[v]) as f64 / self.weights[v];
            if ratio > best_ratio {
                (best, best_ratio, ties) = (Some(v), ratio, 1);
            } else if ratio == best_ratio {
                ties += 1;
                if self.rng.random_range(0..ties) == 0 {
                    best = Some(v);
                }
            }
        }
        // The order among vertices with no edge left changes nothing while covering.
        self.had_tie |= ties > 1 && (best_ratio != 0.0 || sign < 0.0);
        best
    }
}

/// The degree d(v) and the support s(v) = d(v) + Σ d(u) over its neighbours, in a shrinking graph.
struct Supports<'a> {
    edges: &'a BitMatrix,
    alive: Vec<u64>,
    degrees: Vec<usize>,
    supports: Vec<usize>,
}

impl<'a> Supports<'a> {
    fn new(edges: &'a BitMatrix, alive: Vec<u64>) -> Self {
        let around = |v| bits::common(edges.row(v), &alive);
        let degrees: Vec<usize> = (0..edges.len()).map(|v| around(v).count()).collect();
        let supports = (0..edges.len()).map(|v| around(v).map(|u| 1 + degrees[u]).sum()).collect();
        Self { edges, alive, degrees, supports }
    }

    fn remove(&mut self, v: usize) {
        bits::remove(&mut self.alive, v);
        let mut touched = self.alive.clone();
        bits::intersect(&mut touched, self.edges.row(v));
        for u in bits::ones(&touched) {
            self.degrees[u] -= 1;
            self.supports[u] -= 1 + self.degrees[v];
        }
        simd::vectorized(
            #[inline(always)]
            || {
                for u in bits::ones(&self.alive) {
                    self.supports[u] -= simd::common_count(self.edges.row(u), &touched);
                }
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix(graph: &crate::Graph) -> BitMatrix {
        graph.dense(&graph.positive_vertices(), false, u64::MAX).unwrap().adjacency
    }

    #[test]
    fn support_breaks_the_tie_of_degrees_on_a_path_of_five() {
        let path = matrix(&crate::Graph::from_fn(5, |u, v| u + 1 == v).unwrap());
        let supports = Supports::new(&path, bits::full(5));
        assert_eq!(supports.degrees, [1, 2, 2, 2, 1]);
        assert_eq!(supports.supports, [3, 5, 6, 5, 3]);
    }

    #[test]
    fn updated_supports_equal_fresh_ones() {
        let edges = matrix(&crate::generate::gnp(70, 0.3, 1).unwrap());
        let mut updated = Supports::new(&edges, bits::full(70));
        for v in (0..70).map(|step| step * 17 % 70) {
            updated.remove(v);
            let fresh = Supports::new(&edges, updated.alive.clone());
            for u in bits::ones(&fresh.alive) {
                assert_eq!(updated.degrees[u], fresh.degrees[u]);
                assert_eq!(updated.supports[u], fresh.supports[u]);
            }
        }
    }
}
