//! Proofs with weights of every size, against exact arithmetic, and vertex covers with loops.

use crate::common::*;
use crate::formats::written;
use qualex::io::Format;
use qualex::{Graph, Method, Problem, Qubo, Status, generate, solve, solve_all};
use rand::RngExt;
use std::ops::ControlFlow;

/// Every weight is a multiple of this below 2⁶⁰, so that an `i128` holds any sum exactly.
const UNIT: f64 = 1.0 / (1u64 << 60) as f64;

/// A weight of 20 bits near 1, or now and then anywhere from 10⁻¹² to 10¹⁸.
fn spread_weight(rng: &mut impl RngExt, odd_share: f64) -> f64 {
    let exponent = if rng.random_bool(odd_share) { rng.random_range(-60..40) } else { -20 };
    rng.random_range(1 << 19..1 << 20) as f64 * 2f64.powi(exponent)
}

fn exact_weight(graph: &Graph, vertices: &[usize]) -> i128 {
    vertices.iter().map(|&v| (graph.weights()[v] / UNIT) as i128).sum()
}

fn subsets(n: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1u32 << n).map(move |code| (0..n).filter(|v| code >> v & 1 == 1).collect())
}

#[test]
fn optimal_is_relative_to_the_answer_with_weights_over_30_orders_of_magnitude() {
    with_and_without_small_search(|with| {
        for seed in 0..600 {
            let rng = &mut rng(seed);
            let graph = generate::gnp(10, rng.random_range(0.1..0.7), seed).unwrap();
            let weights: Vec<_> =
                (0..10).map(|_| spread_weight(rng, [0.1, 0.4, 1.0][seed as usize % 3])).collect();
            let graph = graph.with_weights(weights).unwrap();
            for &problem in Problem::ALL {
                let sign = if problem == Problem::VertexCover { -1 } else { 1 };
                let feasible: Vec<_> =
                    subsets(10).filter(|set| graph.verify(problem, set).is_ok()).collect();
                let score = |set: &[usize]| sign * exact_weight(&graph, set);
                let best = feasible.iter().map(|set| score(set)).max().unwrap();
                let is_optimal =
                    |set: &[usize]| (best - score(set)) as f64 <= 2e-12 * best.abs() as f64;
                let start = &feasible[rng.random_range(0..feasible.len())];
                for &method in Method::ALL {
                    let settings = with(method).problem(problem).max_iterations(300);
                    let settings =
                        if seed % 2 == 0 { settings.start(start.clone()) } else { settings };
                    let found = solve(&graph, &settings).unwrap();
                    let (optimum, note) =
                        (best.abs() as f64 * UNIT, format!("{seed} {problem} {method}"));
                    assert!(
                        found.status() != Status::Optimal || is_optimal(found.vertices()),
                        "{note}"
                    );
                    assert!(
                        found.status() == Status::Optimal
                            || ![Method::Auto, Method::Exact].contains(&method)
                    );
                    assert!(found.lower_bound() <= optimum * (1.0 + 2e-12), "{note}");
                    assert!(found.upper_bound().unwrap() >= optimum * (1.0 - 2e-12), "{note}");
                    assert!(
                        seed % 2 == 1
                            || is_optimal(found.vertices())
                            || score(found.vertices()) >= score(start),
                        "{note}"
                    );
                }
                let mut listed = Vec::new();
                let each = |set: &[usize]| {
                    listed.push(set.to_vec());
                    ControlFlow::Continue(())
                };
                assert!(
                    !solve_all(&graph, &with(Method::Exact).problem(problem), each)
                        .unwrap()
                        .truncated()
                );
                assert!(listed.iter().all(|set| is_optimal(set)), "{seed} {problem}");
                assert!(feasible.iter().all(|set| score(set) < best || listed.contains(set)));
            }
        }
    });
}

#[test]
fn a_huge_penalty_leaves_no_false_proof_in_a_qubo() {
    for seed in 0..200 {
        let rng = &mut rng(seed);
        let mut entries: Vec<_> = (0..6).map(|i| (i, i, spread_weight(rng, 0.0))).collect();
        entries.extend((0..5).map(|i| (i, i + 1, -spread_weight(rng, 0.7))));
        let qubo = Qubo::from_entries(6, entries).unwrap();
        let best = subsets(6).map(|set| qubo.value(&set).unwrap()).fold(0.0, f64::max);
        let found = qubo.solve(&with(Method::Auto).max_iterations(500)).unwrap();
        assert!(found.status() != Status::Optimal || same(found.weight(), best), "{seed}");
    }
}

#[test]
fn a_cover_contains_each_vertex_with_a_loop() {
    with_and_without_small_search(|with| {
        for seed in 0..120 {
            let plain = small_graph(seed, 9);
            let (n, weights) = (plain.vertex_count(), plain.weights().to_vec());
            let loops: Vec<usize> =
                (0..n).filter(|v| (v + seed as usize).is_multiple_of(3)).collect();
            let edges = plain.edges().chain(loops.iter().map(|&v| (v, v)));
            let graph = Graph::from_edges(n, edges).unwrap().with_weights(weights).unwrap();
            let is_cover = |set: &Vec<usize>| {
                let covers = plain.verify(Problem::VertexCover, set).is_ok()
                    && loops.iter().all(|v| set.contains(v));
                assert_eq!(graph.verify(Problem::VertexCover, set).is_ok(), covers);
                covers
            };
            let best =
                subsets(n).filter(is_cover).map(|set| weigh(&graph, &set)).fold(f64::MAX, f64::min);
            for method in [Method::Auto, Method::Exact, Method::RussianDoll] {
                let cover = solve(&graph, &with(method).problem(Problem::VertexCover)).unwrap();
                assert!(same(cover.weight(), best) && cover.status() == Status::Optimal, "{seed}");
                assert!(same(solve(&graph, &with(method)).unwrap().weight(), optimum(&plain)));
            }
        }
    });
}

#[test]
fn loops_are_written_or_warned_of_and_a_diagonal_is_none() {
    let file = read("in", "1 2\n2 2\n3\n").unwrap().0;
    assert_eq!(file.graph.loops(), [1]);
    for &format in Format::ALL {
        let (bytes, losses) = written(&file, format);
        assert_eq!(read("in", bytes).unwrap().0.graph.loops().len() + losses, 1, "{format}");
    }
    let matrices: [&[u8]; 3] = [
        b"1 1 0\n1 1 0\n0 0 1\n",
        b"%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1\n1 2\n",
        b"11\np edge 2 1\n\x80\xc0",
    ];
    for bytes in matrices {
        let (file, warnings) = read("in", bytes).unwrap();
        assert_eq!((file.graph.loops().len(), file.graph.edge_count()), (0, 1));
        assert_mentions(&warnings[0], "diagonal");
    }
}
