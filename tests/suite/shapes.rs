//! Graphs with few edges, or few non-edges.

use crate::common::*;
use qualex::{Graph, Method, Problem, Settings, Status, generate, solve};

fn independent_set(method: Method) -> Settings {
    with(method).problem(Problem::IndependentSet)
}

#[test]
fn the_sparse_path_agrees_with_the_plain_search() {
    for seed in 0..16 {
        let n = [600, 2500][seed as usize / 8];
        for graph in [generate::power_law(n, 8 * n, seed), generate::gnp(n, 24.0 / n as f64, seed)]
        {
            let graph = weighted(graph.unwrap(), seed);
            let expected = solve(&graph, &with(Method::RussianDoll)).unwrap().weight();
            for settings in [with(Method::Auto), with(Method::Exact).threads(2)] {
                let solution = solve(&graph, &settings).unwrap();
                assert!(
                    same(solution.weight(), expected) && solution.status() == Status::Optimal,
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn the_reductions_agree_with_the_plain_search() {
    with_and_without_small_search(|with| {
        for seed in 0..400 {
            let graph = weighted(
                generate::gnp(30, (1.5 + (seed % 5) as f64 * 0.6) / 30.0, seed).unwrap(),
                seed,
            );
            let expected = solve(&graph, &independent_set(Method::RussianDoll)).unwrap().weight();
            let solution =
                solve(&graph, &with(Method::Exact).problem(Problem::IndependentSet)).unwrap();
            assert!(
                same(solution.weight(), expected) && solution.status() == Status::Optimal,
                "seed {seed}"
            );
        }
    });
}

#[test]
fn the_optima_of_components_add_up() {
    let part = weighted(generate::gnp(40, 0.3, 1).unwrap(), 1);
    let copies =
        (0..30).flat_map(|copy| part.edges().map(move |(u, v)| (40 * copy + u, 40 * copy + v)));
    let whole =
        Graph::from_edges(1200, copies).unwrap().with_weights(part.weights().repeat(30)).unwrap();
    for method in [Method::Auto, Method::Exact] {
        let solution = solve(&whole, &independent_set(method)).unwrap();
        assert_eq!(
            (solution.weight(), solution.status()),
            (30.0 * optimum(&part.complement().unwrap()), Status::Optimal)
        );
    }
}

#[test]
fn a_nearly_complete_graph_is_proved_without_search() {
    let graph = Graph::from_fn(1500, |u, v| !(v < 240 && u / 2 == v / 2)).unwrap();
    let solution = solve(&graph, &Settings::default()).unwrap();
    assert_eq!(
        (solution.weight(), solution.status(), solution.iterations()),
        (1380.0, Status::Optimal, 0)
    );
}

#[test]
fn large_graphs_need_nothing_of_size_n_squared() {
    let small_memory = |settings: Settings| settings.memory_limit(32 << 20);
    let graph = generate::power_law(100_000, 300_000, 1).unwrap();
    assert_eq!(
        solve(&graph, &small_memory(Settings::default())).unwrap().status(),
        Status::Optimal
    );
    let cycle = Graph::from_edges(100_001, (0..100_001).map(|v| (v, (v + 1) % 100_001))).unwrap();
    let cover =
        solve(&cycle, &small_memory(Settings::default().problem(Problem::VertexCover))).unwrap();
    assert_eq!((cover.weight(), cover.status()), (50_001.0, Status::Optimal));
    assert!(solve(&graph, &small_memory(with(Method::Mnts))).is_err());
}

#[test]
fn what_no_reduction_shrinks_gets_the_sparse_local_search() {
    let graph = generate::gnp(20_000, 10.0 / 20_000.0, 1).unwrap();
    let [greedy, searched] = [0, 1_000_000]
        .map(|limit| solve(&graph, &independent_set(Method::Auto).max_iterations(limit)).unwrap());
    assert!(searched.weight() > 1.05 * greedy.weight());
    assert_eq!(searched.found_by(), qualex::Stage::LocalSearch);
}

/// The iterations are too few for a proof, so only a local search can mend the greedy answer.
#[test]
fn the_sparse_local_search_reaches_an_optimum_that_the_greedy_misses() {
    for seed in 0..3 {
        // An independent set of a third of the vertices is far larger than chance gives. Its
        // members have as many neighbours as the others, so the greedy does not prefer them.
        let [across, among] = [0.018, 0.009].map(|p| generate::gnp(3000, p, seed).unwrap());
        let members = |&(u, v): &(usize, usize)| usize::from(u % 3 == 0) + usize::from(v % 3 == 0);
        let across = across.edges().filter(|edge| members(edge) == 1);
        let among = among.edges().filter(|edge| members(edge) == 0);
        let graph = Graph::from_edges(3000, across.chain(among)).unwrap();
        let [greedy, searched] = [0, 2_000_000].map(|limit| {
            solve(
                &graph,
                &independent_set(Method::Auto).memory_limit(4 << 20).max_iterations(limit),
            )
            .unwrap()
        });
        assert!(greedy.weight() < 990.0 && searched.weight() >= 1000.0, "seed {seed}");
        assert_eq!(searched.found_by(), qualex::Stage::LocalSearch);
    }
}

#[test]
fn the_default_method_finds_a_hidden_clique_and_proves_a_johnson_graph() {
    let (graph, hidden) = generate::planted_clique(400, 0.7, 29, 1).unwrap();
    let unlimited = Settings::default().max_iterations(u64::MAX).threads(2);
    assert_eq!(solve(&graph, &unlimited.clone().target(29.0)).unwrap().vertices(), hidden);
    let solution = solve(&generate::johnson(24, 2, 4).unwrap(), &unlimited).unwrap();
    assert_eq!((solution.weight(), solution.status()), (12.0, Status::Optimal));
}

#[test]
fn a_large_bipartite_or_geometric_graph_is_proved_without_a_bit_matrix() {
    let random = generate::gnp(4000, 0.003, 1).unwrap();
    let bipartite =
        Graph::from_edges(4000, random.edges().filter(|(u, v)| (u + v) % 2 == 1)).unwrap();
    for (graph, seed) in [(bipartite, 2), (generate::disk(8000, 10.0, 1).unwrap(), 1)] {
        let graph = weighted(graph, seed);
        let found = solve(&graph, &independent_set(Method::Exact).memory_limit(24 << 20)).unwrap();
        let relaxed =
            qualex::bound(&graph, &independent_set(Method::Auto).max_iterations(1000)).unwrap();
        assert_eq!(found.status(), Status::Optimal);
        assert!((1.0..1.01).contains(&(relaxed.value() / found.weight())));
    }
}

/// These take the linear program, its fixing and the sparse searches past the reductions.
#[test]
fn the_sparse_engines_agree_with_the_bit_matrix() {
    for seed in 0..8 {
        let graph = weighted(generate::gnp(70, 0.07, seed).unwrap(), seed);
        let optimum = solve(&graph, &independent_set(Method::RussianDoll)).unwrap().weight();
        for method in [Method::Auto, Method::Exact] {
            // Thirty copies leave most of them too little memory at first.
            let copies = (0..30)
                .flat_map(|copy| graph.edges().map(move |(u, v)| (70 * copy + u, 70 * copy + v)));
            let whole = Graph::from_edges(2100, copies)
                .unwrap()
                .with_weights(graph.weights().repeat(30))
                .unwrap();
            let settings = independent_set(method).memory_limit(1 << 20).max_iterations(u64::MAX);
            let found = solve(&whole, &settings.threads(1 + seed as usize % 2)).unwrap();
            assert_eq!(found.status(), Status::Optimal, "seed {seed}");
            assert!(same(found.weight(), 30.0 * optimum), "seed {seed}");
        }
    }
}

/// Each bid is in one long constraint, which the many short ones hide from a search for cliques.
#[test]
fn the_constraints_of_a_set_packing_bound_it() {
    let noise = generate::gnp(1200, 0.5, 1).unwrap();
    let long = (0..8).map(|class| (class..1200).step_by(8).collect::<Vec<_>>());
    let constraints = long.chain(noise.edges().map(|(u, v)| vec![u, v]).step_by(2));
    let packing =
        qualex::SetPacking::new((0..1200).map(|v| (1 + v * v % 17) as f64), constraints).unwrap();
    let settings = independent_set(Method::Auto).max_iterations(300_000).spectral_stage(false);
    let found = packing.solve(&settings).unwrap();
    assert_eq!((found.weight(), found.upper_bound()), (8.0 * 17.0, Some(8.0 * 17.0)));
}

/// The limits end the search in the reductions, the flow, the listing of cliques, the linear
/// program, the elimination and the local searches, as they come.
#[test]
fn a_limit_in_the_middle_of_any_stage_leaves_a_true_answer_and_bound() {
    let random = generate::gnp(6000, 0.002, 1).unwrap();
    let bipartite = Graph::from_edges(6000, random.edges().filter(|(u, v)| (u + v) % 2 == 1));
    for graph in [bipartite, generate::disk(6000, 14.0, 1), generate::gnp(130, 0.08, 1)] {
        let (graph, mut cut_short) = (weighted(graph.unwrap(), 1), 0);
        let optimum = solve(&graph, &independent_set(Method::Exact)).unwrap();
        for step in 0..24 {
            let settings = independent_set(Method::Auto).threads(1 + step as usize % 2);
            let found = solve(&graph, &settings.time_limit(optimum.elapsed() * step / 20)).unwrap();
            assert!(graph.verify(Problem::IndependentSet, found.vertices()).is_ok());
            assert!(
                found.weight() <= optimum.weight() && Some(optimum.weight()) <= found.upper_bound()
            );
            assert!(found.status() != Status::Optimal || found.weight() == optimum.weight());
            cut_short += usize::from(found.status() == Status::TimeLimit);
        }
        assert!(cut_short > 0);
    }
}
#[test]
fn all_optima_of_a_large_graph_with_few_conflicts_are_listed_once() {
    // A ladder has two optima, and so has each of the six edges beside it.
    let rungs =
        (0..200).flat_map(|v| [(2 * v, 2 * v + 1), (2 * v, 2 * v + 2), (2 * v + 1, 2 * v + 3)]);
    let pairs = (200..206).map(|v| (2 * v, 2 * v + 1));
    let graph = Graph::from_edges(412, rungs.filter(|&(_, v)| v < 400).chain(pairs)).unwrap();
    let mut optima = std::collections::BTreeSet::new();
    let listed = qualex::solve_all(&graph, &independent_set(Method::Exact), |set| {
        assert!(set.len() == 206 && optima.insert(set.to_vec()));
        std::ops::ControlFlow::Continue(())
    });
    assert!(!listed.unwrap().truncated() && optima.len() == 128);
    let first = qualex::solve_all(
        &generate::disk(600, 12.0, 1).unwrap(),
        &independent_set(Method::Exact),
        |_| std::ops::ControlFlow::Break(()),
    );
    assert_eq!(first.unwrap().count(), 1);
}

#[test]
fn a_target_out_of_reach_still_gets_the_greedy_answer() {
    let graph = Graph::from_edges(2, [(0, 1)]).unwrap().with_weights([641.0, 1e9]).unwrap();
    let settings = with(Method::Exact).problem(Problem::VertexCover).target(640.0);
    assert_eq!(solve(&graph, &settings).unwrap().weight(), 641.0);
}

/// Matches of random points agree if they keep their distance, and the first of them do.
#[test]
fn the_neighbourhoods_of_a_matching_graph_agree_with_the_plain_search() {
    use rand::RngExt;
    for seed in 0..16 {
        let (mut rng, n) = (rng(seed), 700);
        let before: Vec<[f64; 2]> = (0..n).map(|_| rng.random()).collect();
        let moved = |v: usize| {
            if v < 24 { before[v].map(|x| x + 0.03 * rng.random::<f64>()) } else { rng.random() }
        };
        let after: Vec<[f64; 2]> = (0..n).map(moved).collect();
        let apart = |points: &[[f64; 2]], u: usize, v: usize| {
            (points[u][0] - points[v][0]).hypot(points[u][1] - points[v][1])
        };
        let graph =
            Graph::from_fn(n, |u, v| (apart(&before, u, v) - apart(&after, u, v)).abs() < 0.025);
        let graph = weighted(graph.unwrap(), seed);
        let expected = solve(&graph, &with(Method::RussianDoll)).unwrap().weight();
        let found = solve(&graph, &with(Method::Exact).threads(1 + seed as usize % 2)).unwrap();
        assert!(same(found.weight(), expected) && found.status() == Status::Optimal, "seed {seed}");
    }
}
