//! Weights at the ends of what a float holds. An answer is right, or is not called proved.

use crate::common::*;
use qualex::study::Study;
use qualex::{
    Graph, MaxCut, Method, Problem, Qubo, Relaxation, Settings, Status, bound, generate, solve,
    solve_all, solve_top,
};
use rand::RngExt;
use std::ops::ControlFlow;

fn subsets(n: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1u32 << n).map(move |code| (0..n).filter(|v| code >> v & 1 == 1).collect())
}

#[test]
fn a_list_of_covers_is_not_blurred_by_one_huge_weight() {
    with_and_without_small_search(|with| {
        for seed in 0..200 {
            let (rng, n) = (&mut rng(seed), 10);
            let huge = 10f64.powi(rng.random_range(12..19));
            let weights =
                (0..n).map(|v| if v == 0 { huge } else { rng.random_range(1..9) as f64 + 0.5 });
            let graph = generate::gnp(n, 0.4, seed).unwrap().with_weights(weights).unwrap();
            let is_cover = |set: &[usize]| graph.verify(Problem::VertexCover, set).is_ok();
            let is_minimal = |set: &Vec<usize>| {
                is_cover(set)
                    && (0..set.len()).all(|at| !is_cover(&[&set[..at], &set[at + 1..]].concat()))
            };
            let mut all: Vec<f64> =
                subsets(n).filter(is_minimal).map(|set| weigh(&graph, &set)).collect();
            all.sort_by(f64::total_cmp);
            for (method, count) in [(Method::Auto, 1), (Method::Auto, 3), (Method::Mnts, 2)] {
                let settings = with(method).problem(Problem::VertexCover);
                let settings =
                    if method == Method::Mnts { settings.max_iterations(1) } else { settings };
                let ranking = solve_top(&graph, count, &settings).unwrap();
                let best = ranking.solution();
                assert!(best.lower_bound() <= all[0], "{seed}");
                assert!(best.status() != Status::Optimal || best.weight() == all[0], "{seed}");
                let mut pairs = ranking.weights().iter().zip(&all);
                assert!(
                    ranking.truncated() || pairs.all(|(a, b)| (a - b).abs() <= 1e-11 * b),
                    "{seed}"
                );
                assert!(!ranking.truncated() || method == Method::Mnts);
            }
        }
    });
}

#[test]
fn a_target_is_not_rounded_by_the_weight_of_the_rest() {
    for light in [641.0, 641.5] {
        let graph = Graph::from_edges(2, [(0, 1)]).unwrap().with_weights([light, 1e9]).unwrap();
        for &method in Method::ALL {
            let settings = with(method).problem(Problem::VertexCover).max_iterations(50);
            let found = solve(&graph, &settings.target(light - 1e-8)).unwrap();
            assert_ne!(found.status(), Status::TargetReached, "{method}");
        }
    }
}

#[test]
fn only_maximal_optima_are_listed_when_weights_are_too_small_to_count() {
    let weights = (0..50).map(|v| if v == 0 { 1.0 } else { 1e-17 });
    let graph = Graph::from_fn(50, |_, _| true).unwrap().with_weights(weights).unwrap();
    let each = |clique: &[usize]| {
        assert_eq!(clique.len(), 50);
        ControlFlow::Continue(())
    };
    assert_eq!(solve_all(&graph, &Settings::default(), each).unwrap().count(), 1);
}

#[test]
fn a_sum_of_many_weights_keeps_twelve_digits() {
    let n = 400_000;
    for edges in [0, n / 2] {
        let graph = Graph::from_edges(n, (0..edges).map(|at| (2 * at, 2 * at + 1))).unwrap();
        let graph = graph.with_weights(vec![0.3; n]).unwrap();
        let found = solve(&graph, &Settings::default().problem(Problem::IndependentSet)).unwrap();
        let expected = 0.3 * (n - edges) as f64;
        assert!((found.upper_bound().unwrap() - expected).abs() < 1e-13 * expected);
    }
}

/// Each graph is bipartite, and one side outweighs the other by twice the tolerance. A plain sum
/// of its weights is off by more than that.
#[test]
fn no_engine_loses_a_near_tie_in_a_long_sum() {
    const COUNT: usize = 150_000;
    let matching: Vec<_> = (0..COUNT).map(|at| (2 * at, 2 * at + 1)).collect();
    let star: Vec<_> = (0..COUNT).map(|at| (0, 2 * at + 1)).collect();
    let cycle: Vec<_> = (1..2 * COUNT).map(|v| (v - 1, v)).chain([(0, 2 * COUNT - 1)]).collect();
    // The elimination takes quadratic time on a star, and the flow on such a cycle.
    let shapes = [
        ("matching", matching, "elimination"),
        ("star", star, "minimum cut"),
        ("cycle", cycle, "elimination"),
    ];
    for (shape, edges, engine) in shapes {
        for (light, sign) in [(0.7, 1.0), (0.7, -1.0), (0.1, 1.0)] {
            let even = light * (1.0 + sign * 2e-12);
            let weight = |v: usize| match v {
                _ if v % 2 == 1 => light,
                _ if shape != "star" => even,
                0 => even * COUNT as f64,
                _ => 0.0,
            };
            let graph = Graph::from_edges(2 * COUNT, edges.iter().copied()).unwrap();
            let graph = graph.with_weights((0..2 * COUNT).map(weight)).unwrap();
            let optimum = light.max(even) * COUNT as f64;
            for engine in ["reduction", engine] {
                let settings = with(Method::Exact).problem(Problem::IndependentSet);
                let found =
                    solve(&graph, &Study::default().only(&[engine]).watch(settings).0).unwrap();
                let case = format!("{engine} on a {shape} of {light} and {even}");
                assert!(found.upper_bound().unwrap() >= optimum * (1.0 - 1.5e-12), "{case}");
                assert_eq!(found.status(), Status::Optimal, "{case}");
            }
        }
    }
}

#[test]
fn the_elimination_adds_up_the_many_children_of_a_hub() {
    for (hub, optimum) in [(139.9, 140.0), (140.1, 140.1)] {
        let star = Graph::from_edges(201, (1..201).map(|leaf| (0, leaf))).unwrap();
        let star = star.with_weights([hub].into_iter().chain([0.7; 200])).unwrap();
        // The pentagon keeps the first bound from ending the search.
        let pentagon = (0..5).map(|v| (201 + v, 201 + (v + 1) % 5));
        let graph = Graph::from_edges(206, star.edges().chain(pentagon)).unwrap();
        let graph = graph.with_weights([star.weights(), &[1.0; 5]].concat()).unwrap();
        let settings = with(Method::Exact).problem(Problem::IndependentSet);
        let found =
            solve(&graph, &Study::default().only(&["elimination"]).watch(settings).0).unwrap();
        assert!(same(found.weight(), optimum + 2.0) && found.status() == Status::Optimal);
    }
}

#[test]
fn the_positive_terms_of_a_model_keep_twelve_digits() {
    let n = 400_000;
    for term in [0.1, 0.3, 0.7] {
        let entries = (0..n).map(|i| (i, i, term)).chain([(n, n, 2e-12 * term * n as f64)]);
        let qubo = Qubo::from_entries(n + 1, entries).unwrap();
        assert_eq!(qubo.solve(&Settings::default().start(0..n)).unwrap().vertices().len(), n + 1);
    }
}

#[test]
fn integers_near_two_to_the_53_give_the_optimum_or_no_proof() {
    for seed in 0..300 {
        let (rng, n) = (&mut rng(seed), 6);
        let mut terms: Vec<(usize, usize, i64)> = Vec::new();
        for (i, j) in (0..n).flat_map(|i| (i..n).map(move |j| (i, j))) {
            terms.push((i, j, rng.random_range(-3..4)));
        }
        let at = rng.random_range(0..terms.len());
        terms[at].2 += [1, -1][seed as usize % 2] << rng.random_range(49..53);
        let real = || terms.iter().map(|&(i, j, term)| (i, j, term as f64));
        let halved = real().map(|(i, j, term)| (i, j, if i == j { term } else { term / 2.0 }));
        let settings = Settings::default();
        type Formula = fn(i64, i64, bool) -> i64;
        let cases: [(_, Formula); 3] = [
            (Qubo::from_entries(n, halved).unwrap().solve(&settings), |a, b, _| a * b),
            (MaxCut::new(n, real()).unwrap().solve(&settings), |a, b, _| a ^ b),
            (Qubo::from_spins(n, real()).unwrap().solve(&settings), |a, b, is_field| {
                (2 * a - 1) * if is_field { 1 } else { 2 * b - 1 }
            }),
        ];
        for (place, (found, factor)) in cases.into_iter().enumerate() {
            let value = |set: &[usize]| -> i64 {
                let x = |i: usize| i64::from(set.contains(&i));
                terms.iter().map(|&(i, j, term)| term * factor(x(i), x(j), i == j)).sum()
            };
            let (found, best) = (found.unwrap(), subsets(n).map(|set| value(&set)).max().unwrap());
            let is_proved = found.status() == Status::Optimal;
            assert!(is_proved || place > 0);
            assert!(!is_proved || value(found.vertices()) == best && found.weight() == best as f64);
            assert!(found.upper_bound().is_none_or(|bound| bound >= best as f64), "{seed}");
        }
    }
}

#[test]
fn a_bound_at_any_scale_holds_and_its_certificate_is_accepted() {
    for seed in 0..150 {
        let rng = &mut rng(seed);
        let scales = [5e-324, 1e-310, 1e-200, 1e-160, 1.0, 1e200, 1e300];
        let two = [0, 1].map(|_| scales[rng.random_range(0..scales.len())]);
        let weights: Vec<_> =
            (0..7).map(|v| two[v % 3 / 2] * rng.random_range(1..4) as f64).collect();
        let graph = generate::gnp(7, 0.5, seed).unwrap().with_weights(weights).unwrap();
        for &relaxation in Relaxation::ALL {
            let settings = Settings::default().relaxation(relaxation).max_iterations(seed % 3 * 20);
            let found =
                bound(&graph, &settings).unwrap_or_else(|e| panic!("{seed} {relaxation}: {e}"));
            let proved = found.certificate().check(&graph, Problem::Clique).unwrap();
            assert!(found.value().min(proved) >= optimum(&graph) * (1.0 - 1e-14), "{seed}");
        }
    }
}
