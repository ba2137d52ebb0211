//! The heaviest maximal answers, against brute force and a plain listing.

use crate::common::*;
use crate::restrictions::{allowed_subsets, restriction};
use qualex::{Graph, Method, Problem, Ranking, Settings, Status, generate, solve_top};
use std::collections::BTreeSet;

/// Holds a complete ranking against all the maximal answers, best first.
#[track_caller]
fn check(ranking: &Ranking, graph: &Graph, all: &[Vec<usize>], count: usize) {
    assert!(!ranking.truncated());
    assert_eq!(ranking.solutions().iter().collect::<BTreeSet<_>>().len(), count.min(all.len()));
    for ((set, &weight), expected) in ranking.solutions().iter().zip(ranking.weights()).zip(all) {
        assert!(all.contains(set) && (weight - weigh(graph, set)).abs() <= 1e-14 * weight.abs());
        assert!(same(weight, weigh(graph, expected)), "{weight} for {}", weigh(graph, expected));
    }
    let best = ranking.solution();
    assert!(best.status() == Status::Optimal || best.minimizes() && best.weight().fract() != 0.0);
    assert!(same(best.weight(), ranking.weights()[0]));
}

#[test]
fn the_list_is_that_of_brute_force_for_each_problem_restriction_and_target() {
    with_and_without_small_search(|with| {
        for seed in 0..600 {
            let (graph, problem) = (small_graph(seed, 11), Problem::ALL[seed as usize % 3]);
            let (n, is_cover) = (graph.vertex_count(), problem == Problem::VertexCover);
            let given = if seed % 5 < 2 { restriction(n, seed) } else { Default::default() };
            let mut feasible = allowed_subsets(n, &given);
            feasible.retain(|set| graph.verify(problem, set).is_ok());
            let known: BTreeSet<_> = feasible.iter().cloned().collect();
            // A vertex of no weight is always on the side where it does no harm.
            let is_extreme = |set: &Vec<usize>| {
                (0..n).filter(|v| !given.concat().contains(v)).all(|v| {
                    let toggled: Vec<_> = (0..n).filter(|u| set.contains(u) != (*u == v)).collect();
                    let is_idle = set.contains(&v) == is_cover;
                    if graph.weights()[v] > 0.0 {
                        !is_idle || !known.contains(&toggled)
                    } else {
                        is_idle
                    }
                })
            };
            feasible.retain(is_extreme);
            let sign = if is_cover { 1.0 } else { -1.0 };
            feasible
                .sort_by(|a, b| (sign * weigh(&graph, a)).total_cmp(&(sign * weigh(&graph, b))));
            let Some(middle) = feasible.get(feasible.len() / 2).map(|set| weigh(&graph, set))
            else {
                continue;
            };
            let settings =
                with([Method::Auto, Method::Exact][seed as usize / 3 % 2]).problem(problem);
            let settings = settings
                .include(given[0].clone())
                .exclude(given[1].clone())
                .threads(1 + seed as usize % 2);
            for count in [1, 3, 1000] {
                check(&solve_top(&graph, count, &settings).unwrap(), &graph, &feasible, count);
            }
            feasible.retain(|set| {
                sign * weigh(&graph, set) <= sign * middle || same(weigh(&graph, set), middle)
            });
            let ranking = solve_top(&graph, usize::MAX, &settings.target(middle)).unwrap();
            // These weights differ by less than the tolerance of `same`, but are exact.
            if seed % WEIGHT_KINDS != 5 {
                check(&ranking, &graph, &feasible, usize::MAX);
            }
        }
    });
}

/// Bron and Kerbosch's search without a bound, heaviest first.
fn maximal_cliques(graph: &Graph) -> Vec<Vec<usize>> {
    let mut stack = vec![(vec![], (0..graph.vertex_count()).collect::<Vec<_>>(), vec![])];
    let mut cliques = Vec::new();
    while let Some((mut clique, mut open, mut done)) = stack.pop() {
        let Some(&pivot) = done.iter().chain(&open).next() else {
            clique.sort();
            cliques.push(clique);
            continue;
        };
        for v in open.clone().into_iter().filter(|&v| !graph.has_edge(v, pivot)) {
            let near =
                |set: &[usize]| set.iter().copied().filter(|&u| graph.has_edge(u, v)).collect();
            stack.push(([&clique[..], &[v]].concat(), near(&open), near(&done)));
            open.retain(|&u| u != v);
            done.push(v);
        }
    }
    cliques.sort_by(|a, b| weigh(graph, b).total_cmp(&weigh(graph, a)));
    cliques
}

#[test]
fn dense_and_sparse_graphs_agree_with_a_plain_listing_even_around_a_large_clique() {
    for (seed, n, density, planted) in
        [(0, 90, 0.4, 0), (1, 130, 0.2, 50), (2, 700, 0.02, 0), (9, 900, 0.01, 70)]
    {
        let random = generate::gnp(n, density, seed).unwrap();
        let graph = Graph::from_fn(n, |u, v| v < planted || random.has_edge(u, v)).unwrap();
        let graph = weighted(graph, seed);
        let all = maximal_cliques(&graph);
        for (count, threads) in [(10, 1), (400, 2), (usize::MAX, 1)] {
            let ranking = solve_top(&graph, count, &with(Method::Exact).threads(threads)).unwrap();
            check(&ranking, &graph, &all, count);
        }
    }
}

#[test]
fn independent_sets_of_a_sparse_graph_are_the_best_sums_over_its_parts() {
    for seed in [0, 1, 2, 9] {
        let parts: Vec<Graph> = (0..12)
            .map(|at| weighted(generate::gnp(12, 0.3, 50 * seed + at).unwrap(), seed + 8 * at))
            .collect();
        let edges = parts
            .iter()
            .enumerate()
            .flat_map(|(at, part)| part.edges().map(move |(u, v)| (12 * at + u, 12 * at + v)));
        let weights = parts.iter().flat_map(|part| part.weights().to_vec());
        let graph = Graph::from_edges(144, edges).unwrap().with_weights(weights).unwrap();
        let expected = parts.iter().fold(vec![0.0], |sums, part| {
            let own = maximal_cliques(&part.complement().unwrap());
            let mut sums: Vec<f64> = sums
                .iter()
                .flat_map(|sum| own.iter().map(move |set| sum + weigh(part, set)))
                .collect();
            sums.sort_by(|a, b| b.total_cmp(a));
            sums.into_iter().take(25).collect()
        });
        let ranking =
            solve_top(&graph, 25, &with(Method::Exact).problem(Problem::IndependentSet)).unwrap();
        assert!(!ranking.truncated() && ranking.weights().len() == 25);
        assert!(
            ranking.weights().iter().zip(expected).all(|(&found, best)| same(found, best)),
            "{seed}"
        );
    }
}

#[test]
fn a_list_that_is_cut_short_has_maximal_answers_and_says_so() {
    let ring = Graph::from_edges(30_000, (0..30_000).map(|v| (v, (v + 1) % 30_000))).unwrap();
    let independent = Settings::default().problem(Problem::IndependentSet);
    for (graph, settings) in [
        (hard_graph(), Settings::default().max_iterations(3000)),
        (hard_graph(), with(Method::Greedy)),
        (weighted(ring, 2), independent),
    ] {
        let ranking = solve_top(&graph, 6, &settings).unwrap();
        assert!(ranking.truncated() && ranking.weights().is_sorted_by(|a, b| a >= b));
        assert_eq!(ranking.solutions().iter().collect::<BTreeSet<_>>().len(), 6);
        assert_eq!(ranking.weights()[0], ranking.solution().weight());
        let last = &ranking.solutions()[5];
        let extended = qualex::solve(&graph, &settings.include(last.clone())).unwrap();
        assert_eq!(extended.vertices(), last);
    }
}

#[test]
fn a_target_that_is_out_of_reach_gives_an_empty_list_and_a_bound_below_it() {
    // The default method looks for the optimum first, and cannot prove it within its limit.
    let graph = generate::gnp(300, 0.8, 1).unwrap();
    for settings in [with(Method::Exact), Settings::default().max_iterations(500)] {
        let ranking = solve_top(&graph, 5, &settings.target(120.0)).unwrap();
        assert!(ranking.solutions().is_empty() && !ranking.truncated());
        assert!(ranking.solution().upper_bound() < Some(120.0));
        assert_eq!(ranking.solution().status(), Status::Finished);
    }
}
