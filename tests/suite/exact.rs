//! The methods that prove, against brute force.

use crate::common::*;
use qualex::{Graph, Method, Problem, Settings, Status, generate, solve, solve_all};
use std::ops::ControlFlow;

const PROVERS: [Method; 3] = [Method::Exact, Method::RussianDoll, Method::Auto];

#[track_caller]
fn assert_proves(graph: &Graph, settings: &Settings, optimum: f64) {
    let solution = solve(graph, settings).unwrap();
    assert!(
        same(solution.weight(), optimum),
        "{} for {optimum}: {settings:?} {graph:?}",
        solution.weight()
    );
    assert_eq!((solution.status(), solution.gap()), (Status::Optimal, Some(0.0)));
}

fn list(graph: &Graph, settings: &Settings) -> Vec<Vec<usize>> {
    let mut found = Vec::new();
    let outcome = solve_all(graph, settings, |vertices| {
        found.push(vertices.to_vec());
        ControlFlow::Continue(())
    });
    assert_eq!(
        outcome.map(|all| (all.count(), all.truncated())).unwrap(),
        (found.len() as u64, false)
    );
    found.sort();
    found
}

#[test]
fn every_labelled_graph_up_to_six_vertices_is_solved() {
    with_and_without_small_search(|with| {
        for n in 0..=6usize {
            for code in 0..1u64 << (n * n.saturating_sub(1) / 2) {
                let unit =
                    Graph::from_fn(n, |u, v| code >> (v * (v - 1) / 2 + u) & 1 == 1).unwrap();
                for graph in [unit.clone(), weighted(unit, code)] {
                    let optimum = optimum(&graph);
                    PROVERS[..2]
                        .iter()
                        .for_each(|&method| assert_proves(&graph, &with(method), optimum));
                }
            }
        }
    });
}

#[test]
fn random_graphs_are_solved_with_every_kind_of_weight_problem_and_thread_count() {
    with_and_without_small_search(|with| {
        for seed in 0..240 {
            let graph = small_graph(seed, 17);
            let (clique, independent) = (optimum(&graph), optimum(&graph.complement().unwrap()));
            for method in PROVERS {
                let settings = with(method).threads([1, 2, 16][seed as usize % 3]);
                assert_proves(&graph, &settings, clique);
                assert_proves(
                    &graph,
                    &settings.clone().problem(Problem::IndependentSet),
                    independent,
                );
                let cover = solve(&graph, &settings.problem(Problem::VertexCover)).unwrap();
                let left_out: Vec<usize> =
                    (0..graph.vertex_count()).filter(|v| !cover.vertices().contains(v)).collect();
                assert!(same(weigh(&graph, &left_out), independent));
            }
        }
    });
}

#[test]
fn both_searches_agree_on_graphs_of_every_word_count() {
    with_and_without_small_search(|with| {
        let shapes = [(60, 0.85), (90, 0.75), (150, 0.55), (260, 0.4), (450, 0.25)];
        for (seed, (n, p)) in (0..15).zip(shapes.into_iter().cycle()) {
            let graph = weighted(generate::gnp(n, p, seed).unwrap(), seed);
            let optimum = solve(&graph, &with(Method::RussianDoll)).unwrap().weight();
            for threads in [1, 2, 16] {
                assert_proves(&graph, &with(Method::Exact).threads(threads), optimum);
            }
        }
    });
}

#[test]
fn every_optimum_is_listed_once() {
    with_and_without_small_search(|with| {
        for seed in 0..160 {
            let graph = small_graph(seed, 15);
            let (mut expected, optimum) = (all_cliques(&graph), optimum(&graph));
            expected.retain(|clique| same(weigh(&graph, clique), optimum));
            let settings =
                with(PROVERS[seed as usize % 3]).threads([1, 2, 16, 1, 3][seed as usize % 5]);
            assert_eq!(list(&graph, &settings), expected, "seed {seed}");
        }
    });
}

/// A listing needs every branch, so it shows any that is lost or repeated when threads share work.
#[test]
fn threads_and_neighbourhoods_list_the_same_optima() {
    let perfect_matchings_of_k12 = generate::johnson(12, 2, 4).unwrap();
    for threads in [1, 2, 16] {
        let mut found = list(&perfect_matchings_of_k12, &Settings::default().threads(threads));
        assert_eq!(found.len(), 10_395);
        found.dedup();
        assert_eq!(found.len(), 10_395);
    }
    let ring =
        Graph::from_edges(3000, (0..3000).flat_map(|v| [(v, (v + 1) % 3000), (v, (v + 2) % 3000)]))
            .unwrap();
    assert_eq!(list(&ring, &Settings::default()).len(), 3000);
    assert_eq!(list(&Graph::from_edges(700, []).unwrap(), &Settings::default()).len(), 700);
}

#[test]
fn a_listing_that_is_ended_early_is_truncated() {
    let graph = generate::johnson(8, 2, 4).unwrap();
    let outcome =
        solve_all(&graph, &Settings::default().threads(2), |_| ControlFlow::Break(())).unwrap();
    assert_eq!((outcome.count(), outcome.truncated(), outcome.solution().weight()), (1, true, 4.0));
    let unproved =
        solve_all(&hard_graph(), &Settings::default().max_iterations(10), |_| unreachable!());
    assert!(unproved.unwrap().truncated());
    assert!(solve_all(&graph, &with(Method::Mnts), |_| unreachable!()).is_err());
}

#[test]
fn a_target_is_reached_or_proved_out_of_reach() {
    with_and_without_small_search(|with| {
        for seed in 0..40 {
            let graph =
                weighted(generate::gnp(45, [0.6, 0.93][seed as usize / 20], seed).unwrap(), seed);
            let optimum = solve(&graph, &with(Method::Exact)).unwrap().weight();
            for method in [Method::Exact, Method::RussianDoll] {
                let reached = solve(&graph, &with(method).target(optimum)).unwrap();
                assert!(same(reached.weight(), optimum));
                assert!(matches!(reached.status(), Status::TargetReached | Status::Optimal));
                let missed = solve(&graph, &with(method).target(optimum * 1.1)).unwrap();
                assert!(
                    (optimum * (1.0 - 1e-11)..optimum * 1.1)
                        .contains(&missed.upper_bound().unwrap())
                );
                assert!(matches!(missed.status(), Status::Finished | Status::Optimal));
            }
        }
    });
}

#[test]
fn a_stopped_search_has_a_valid_bound() {
    with_and_without_small_search(|with| {
        for seed in 0..WEIGHT_KINDS {
            let graph = weighted(generate::gnp(70, 0.8, seed).unwrap(), seed);
            let optimum = solve(&graph, &with(Method::Exact)).unwrap().weight();
            for (method, limit) in PROVERS
                .into_iter()
                .flat_map(|method| [0, 10, 220, 250, 400, 1000].map(|limit| (method, limit)))
            {
                let stopped =
                    solve(&graph, &with(method).max_iterations(limit).threads(2)).unwrap();
                assert!(stopped.upper_bound().unwrap() >= optimum * (1.0 - 1e-12));
                assert!(stopped.iterations() <= limit);
            }
        }
    });
}

#[test]
fn a_clique_of_5000_vertices_needs_no_deep_stack() {
    let on_small_stack = std::thread::Builder::new().stack_size(256 << 10).spawn(|| {
        let complete = Graph::from_edges(5000, []).unwrap().complement().unwrap();
        assert_proves(&complete, &with(Method::Exact), 5000.0);
        // Listing has no reduction or warm start to spare it the descent.
        assert_eq!(list(&complete, &with(Method::Exact)).len(), 1);
    });
    on_small_stack.unwrap().join().unwrap();
}
