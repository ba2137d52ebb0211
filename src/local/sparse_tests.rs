//! The join and the chains against brute force.

use super::{Chains, join};
use crate::graph::testing::{assert_close, brute_force, small_graphs, weight_of_independent};
use crate::greedy::sparse::in_order;
use crate::parallel::random;
use crate::search::{Work, unlimited};
use std::sync::Arc;

#[test]
fn a_join_is_the_best_set_within_both() {
    for (whole, graph) in small_graphs(1000, 24) {
        unlimited(&whole, |scope| {
            let first = in_order(&graph.rows, 0..graph.len(), scope);
            let second = in_order(&graph.rows, (0..graph.len()).rev(), scope);
            let mut both = graph.clone();
            (0..graph.len())
                .filter(|v| !first.contains(v) && !second.contains(v))
                .for_each(|v| both.weights[v] = 0.0);
            let joined = join(&graph, &first, &second, scope).unwrap();
            assert_close(weight_of_independent(&graph, &joined), brute_force(&both).0);
        });
    }
}

#[test]
fn chains_never_lose_and_reach_the_optimum_from_some_start() {
    for (whole, graph) in small_graphs(300, 20) {
        let (mut chains, n) = (Chains::new(Arc::new(graph.clone()), random(1, 0), 0), graph.len());
        let weigh = |chains: &Chains| weight_of_independent(&graph, &chains.members());
        let (_, best) = unlimited(&whole, |scope| {
            let round = |first| {
                chains.assign(&in_order(&graph.rows, (0..n).map(|v| (v + first) % n), scope));
                let start = weigh(&chains);
                chains.advance(5 * n, &mut scope.meter(Work::MAX));
                assert!(weigh(&chains) >= start * (1.0 - 1e-11));
                weigh(&chains)
            };
            (0..20).map(round).fold(0.0, f64::max)
        });
        assert!(best >= brute_force(&graph).0 * (1.0 - 1e-11));
    }
}
