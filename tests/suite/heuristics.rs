//! The papers' methods against brute force.

use crate::common::*;
use proptest::prelude::*;
use qualex::{
    Graph, Method, MntsSettings, Problem, Stage, Status, generate, greedy, reduce, solve,
};

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_method_brackets_the_optimum(seed: u64, threads in 1usize..3) {
        let graph = small_graph(seed, 16);
        let optimum = optimum(&graph);
        for &method in Method::ALL {
            let solution = solve(&graph, &with(method).max_iterations(200).threads(threads)).unwrap();
            prop_assert!(solution.weight() <= optimum * (1.0 + 1e-12));
            prop_assert!(solution.upper_bound().unwrap() >= optimum * (1.0 - 1e-11), "{method}");
            prop_assert!(solution.status() != Status::Optimal || same(solution.weight(), optimum), "{method}");
            prop_assert!(solution.vertices().iter().all(|&v| graph.weights()[v] > 0.0));
            prop_assert_eq!(solution.vertices().is_empty(), optimum == 0.0);
        }
    }

    #[test]
    fn preprocessing_keeps_the_optimum(seed: u64) {
        let graph = small_graph(seed, 16);
        let reduced = reduce::preprocess(&graph).unwrap();
        let through_the_rest = weigh(&graph, reduced.preselected()) + optimum(reduced.graph());
        let met = graph.verify(Problem::Clique, reduced.clique()).unwrap();
        prop_assert!(same(met.max(through_the_rest), optimum(&graph)));
        for &v in reduced.kept() {
            graph.verify(Problem::Clique, &[reduced.preselected(), &[v]].concat()).unwrap();
        }
    }

    #[test]
    fn the_greedies_follow_the_papers_boxes(seed: u64, n in 1usize..80, p in 0.1f64..0.95) {
        let graph = generate::gnp(n, p, seed).unwrap().with_modular_weights(1 + seed as usize % 9).unwrap();
        let scores: Vec<f64> = (0..n as u64).map(|v| (seed.rotate_left(v as u32) % 21) as f64 - 6.0).collect();
        prop_assert_eq!(greedy::new_best_in(&graph, &scores).unwrap(), plain_nbiw(&graph, &scores, vec![]));
        let from_each = (0..n).map(|v| weigh(&graph, &plain_nbiw(&graph, graph.weights(), vec![v])));
        prop_assert_eq!(weigh(&graph, &greedy::meta_nbiw(&graph).unwrap()), from_each.fold(0.0, f64::max));
    }
}

fn plain_nbiw(graph: &Graph, x: &[f64], mut clique: Vec<usize>) -> Vec<usize> {
    loop {
        let fits = |&v: &usize| clique.iter().all(|&u| graph.has_edge(u, v));
        let candidates: Vec<usize> = (0..x.len()).filter(fits).collect();
        let y = |v: usize| {
            candidates
                .iter()
                .filter(|&&u| u == v || graph.has_edge(u, v))
                .map(|&u| x[u] as i64)
                .sum::<i64>()
        };
        match candidates.iter().min_by_key(|&&v| -y(v)) {
            Some(&v) => clique.push(v),
            None => break,
        }
    }
    clique.sort_unstable();
    clique
}

#[test]
fn the_tabu_searches_reach_the_optimum_of_small_graphs() {
    for seed in 0..120 {
        let graph = small_graph(seed, 16);
        let shallow = MntsSettings::default().depth(50);
        let mnts = with(Method::Mnts).mnts(shallow);
        let pts = with(Method::BqpPts).pts(qualex::PtsSettings::default().cutoff(50));
        for settings in [mnts.clone(), mnts.mnts(shallow.sequential(true)), pts] {
            let solution = solve(&graph, &settings.max_iterations(5000)).unwrap();
            assert!(same(solution.weight(), optimum(&graph)), "seed {seed}");
        }
    }
}

#[test]
fn qualex_ms_and_els_reach_the_optimum_of_most_small_graphs() {
    for (method, least) in [(Method::QualexMs, 200), (Method::Els, 170)] {
        let is_solved = |&seed: &u64| {
            let graph = small_graph(seed, 10);
            same(
                solve(&graph, &with(method).max_iterations(500)).unwrap().weight(),
                optimum(&graph),
            )
        };
        let solved = (0..200).filter(is_solved).count();
        assert!(solved >= least, "{method} solved {solved}");
    }
}

/// One of the smallest misses that the exhaustive study found.
#[test]
fn qualex_ms_misses_a_weighted_graph_of_eight_vertices_that_the_default_solves() {
    let graph = read("in", "GCrVJs").unwrap().0.graph;
    let graph = graph.with_weights([1.0, 3.0, 3.0, 3.0, 3.0, 2.0, 3.0, 1.0]).unwrap();
    let missed = solve(&graph, &with(Method::QualexMs)).unwrap();
    assert_eq!((missed.weight(), missed.status(), optimum(&graph)), (7.0, Status::Finished, 8.0));
    assert_eq!(solve(&graph, &with(Method::Auto)).unwrap().weight(), 8.0);
}

#[test]
fn empty_edgeless_complete_and_disconnected_graphs_end_at_once() {
    let cases = [
        (Graph::from_edges(0, []), 0.0),
        (Graph::from_edges(9, []), 1.0),
        (Graph::from_fn(9, |_, _| true), 9.0),
        (Graph::from_fn(9, |u, v| (u < 4) == (v < 4)), 5.0),
    ];
    for (graph, optimum) in cases {
        for &method in Method::ALL {
            let solution = solve(graph.as_ref().unwrap(), &with(method)).unwrap();
            assert_eq!(
                (solution.weight(), solution.status()),
                (optimum, Status::Optimal),
                "{method}"
            );
        }
    }
}

#[test]
fn the_same_seed_threads_and_limit_give_the_same_answer() {
    for graph in [generate::gnp(260, 0.6, 3).unwrap(), generate::johnson(10, 2, 4).unwrap()] {
        for method in [
            Method::QualexMs,
            Method::Lanczos,
            Method::Greedy,
            Method::Mnts,
            Method::BqpPts,
            Method::Els,
        ] {
            for threads in [1, 3] {
                let settings = with(method).seed(5).threads(threads).max_iterations(1500);
                let first = solve(&graph, &settings).unwrap();
                for _ in 0..3 {
                    assert_eq!(
                        solve(&graph, &settings).unwrap().vertices(),
                        first.vertices(),
                        "{method}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_stationary_point_finds_the_shipped_hidden_clique_in_any_unit_of_weight() {
    let graph = qualex::io::read_graph("data/hidden.clq").unwrap();
    let optimum = solve(&graph, &with(Method::Exact)).unwrap();
    assert!(solve(&graph, &with(Method::Greedy)).unwrap().weight() < optimum.weight());
    for unit in [1.0, 1e-9, 1e9, 1e-300, 1e300] {
        let scaled = graph.clone().with_weights(vec![unit; graph.vertex_count()]).unwrap();
        let solution = solve(&scaled, &with(Method::QualexMs)).unwrap();
        assert_eq!(
            (solution.vertices(), solution.found_by()),
            (optimum.vertices(), Stage::StationaryPoint)
        );
    }
}

#[test]
fn scaling_unequal_weights_does_not_change_the_answer() {
    for seed in 0..6 {
        let graph = weighted(generate::gnp(90, 0.7, seed).unwrap(), 2 + WEIGHT_KINDS * seed);
        let expected = solve(&graph, &with(Method::QualexMs)).unwrap();
        for unit in [1e-9, 1e9] {
            let scaled =
                graph.clone().with_weights(graph.weights().iter().map(|w| w * unit)).unwrap();
            assert_eq!(
                solve(&scaled, &with(Method::QualexMs)).unwrap().vertices(),
                expected.vertices()
            );
        }
    }
}
