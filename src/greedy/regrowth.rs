//! The greedy from parts of its own best clique.
//!
//! A start from one vertex spends nearly all its time on the first few steps, while the candidates
//! are many. A start from half a clique skips those, and finds heavier cliques too.

use super::Nbiw;
use crate::costs;
use crate::graph::DenseGraph;
use crate::parallel::random;
use crate::search::{Scope, Stage};
use rand::{RngExt, seq::SliceRandom};

/// The most members that are given up at once. More would only undo a large clique.
const MOST_DROPPED: usize = 16;

/// After so many regrowths without a gain, it leaves that clique for good.
const PATIENCE: usize = 100;

/// It may fall this many vertices behind, which lets it wander where no two weights are equal.
const SLACK: f64 = 0.5;

/// Regrows the scope's best clique so many times, and returns the best weight that it has met.
pub(crate) fn regrow(graph: &DenseGraph, times: usize, scope: &Scope) -> f64 {
    let (mut nbiw, mut rng) = (Nbiw::new(&graph.adjacency), random(scope.settings().seed, 0));
    nbiw.load(&graph.weights);
    let mut current = scope.best_vertices();
    let mut best = graph.weight_of(&current);
    let (mut peak, mut peak_time) = (best, 0);
    let mut meter = scope.pass_meter();
    for time in (0..times).take_while(|_| meter.allows(costs::matrix_product(graph.len()))) {
        if time > peak_time + PATIENCE {
            current.truncate(current.len() / 3);
            peak = 0.0;
        }
        let most = (3 * current.len()).div_ceil(4).min(MOST_DROPPED);
        let (weight, dropped) = (graph.weight_of(&current), rng.random_range(most / 2..=most));
        let kept = current.partial_shuffle(&mut rng, dropped).1;
        let clique = nbiw.clique_around(kept, |count| rng.random_range(0..count));
        let new = graph.weight_of(clique);
        if new > peak {
            (peak, peak_time) = (new, time);
        }
        if new >= weight.min(peak - SLACK * peak / clique.len() as f64) {
            current = clique.to_vec();
        }
        if new > best {
            best = new;
            scope.offer(clique, new, Stage::Greedy, graph.len());
        }
    }
    best
}
