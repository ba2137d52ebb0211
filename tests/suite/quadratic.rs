//! QUBO, edge-weight clique and set packing against brute force.

use crate::common::*;
use qualex::{
    EdgeClique, Graph, OscillationSettings, PtsSettings, Qubo, SetPacking, Settings, Status,
};
use rand::RngExt;

fn subsets(n: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1usize << n).map(move |code| (0..n).filter(|i| code >> i & 1 == 1).collect())
}

/// A random upper triangle with both signs, in integers or tenths.
fn triangle(n: usize, with_diagonal: bool, seed: u64) -> Vec<(usize, usize, f64)> {
    let (mut rng, unit) = (rng(seed), [1.0, 0.1][seed as usize % 2]);
    let pairs = (0..n).flat_map(|j| (0..j + usize::from(with_diagonal)).map(move |i| (i, j)));
    pairs.map(|(i, j)| (i, j, unit * rng.random_range(-20..=20) as f64)).collect()
}

fn total(entries: &[(usize, usize, f64)], set: &[usize], off_diagonal: f64) -> f64 {
    let inside = entries.iter().filter(|(i, j, _)| set.contains(i) && set.contains(j));
    inside.map(|&(i, j, q)| if i == j { q } else { off_diagonal * q }).sum()
}

#[test]
fn the_qubo_search_reaches_the_optimum() {
    for seed in 0..60 {
        let (n, two_flips) = (seed as usize % 12, seed % 3 > 0);
        let entries = triangle(n, true, seed);
        let optimum = subsets(n).map(|set| total(&entries, &set, 2.0)).fold(0.0, f64::max);
        let settings = Settings::default()
            .max_iterations(3000)
            .pts(PtsSettings::default().two_flips(two_flips));
        let solution = Qubo::from_entries(n, entries).unwrap().solve(&settings).unwrap();
        assert!((solution.weight() - optimum).abs() < 1e-9, "seed {seed}");
    }
}

#[test]
fn the_appendix_of_the_bqp_paper_has_the_optimum_9() {
    let apart = [(1, 3), (1, 4), (1, 6), (2, 4), (2, 6), (3, 5), (3, 6), (5, 6)];
    let graph = Graph::from_fn(6, |u, v| !apart.contains(&(u + 1, v + 1))).unwrap();
    let weights = [2.0, 3.0, 4.0, 5.0, 2.0, 3.0];
    let entries = apart
        .map(|(i, j)| (i - 1, j - 1, -15.0))
        .into_iter()
        .chain((0..6).map(|i| (i, i, weights[i])));
    for qubo in
        [Qubo::from_entries(6, entries), Qubo::from_clique(&graph.with_weights(weights).unwrap())]
    {
        let solution = qubo.unwrap().solve(&Settings::default().max_iterations(200)).unwrap();
        assert_eq!((solution.vertices(), solution.weight()), (&[2, 3][..], 9.0));
    }
}

#[test]
fn the_penalty_model_has_the_optimum_of_its_graph() {
    for graph in (0..40).map(|seed| small_graph(seed, 9)) {
        let qubo = Qubo::from_clique(&graph).unwrap();
        let best =
            subsets(graph.vertex_count()).map(|set| qubo.value(&set).unwrap()).fold(0.0, f64::max);
        assert!(same(best, optimum(&graph)));
    }
}

#[test]
fn the_edge_clique_search_reaches_the_optimum() {
    for seed in 0..80 {
        let (n, limit) = (seed as usize % 13, seed as usize % 7 * 2);
        let edges = triangle(n, false, seed);
        let optimum = subsets(n)
            .filter(|set| set.len() <= limit)
            .map(|set| total(&edges, &set, 1.0))
            .fold(0.0, f64::max);
        let solution = EdgeClique::new(n, limit, edges)
            .unwrap()
            .solve(&Settings::default().max_iterations(20_000))
            .unwrap();
        assert!(
            (solution.weight() - optimum).abs() < 1e-9 && solution.vertices().len() <= limit,
            "seed {seed}"
        );
    }
}

#[test]
fn fifty_span_cycles_agree_across_seeds_on_instances_of_the_papers_shape() {
    for n in [40, 48] {
        let problem = EdgeClique::new(n, n / 2, triangle(n, false, n as u64)).unwrap();
        let settings = Settings::default()
            .max_iterations(u64::MAX)
            .oscillation(OscillationSettings::default().span_cycles(50));
        let [a, b] = [1, 2].map(|seed| problem.solve(&settings.clone().seed(seed)).unwrap());
        assert_eq!((a.weight(), a.status()), (b.weight(), Status::Finished));
    }
}

#[test]
fn both_searches_are_repeatable_and_keep_a_start() {
    let qubo = Qubo::from_entries(90, triangle(90, true, 2)).unwrap();
    let clique = EdgeClique::new(90, 30, triangle(90, false, 2)).unwrap();
    type Solver<'a> = &'a dyn Fn(&Settings) -> qualex::Result<qualex::Solution>;
    let solvers: [Solver; 2] = [&|s| qubo.solve(s), &|s| clique.solve(s)];
    for solve in solvers {
        let settings = Settings::default().seed(4).threads(3).max_iterations(900);
        let first = solve(&settings).unwrap();
        assert_eq!(
            (solve(&settings).unwrap().vertices(), first.iterations()),
            (first.vertices(), 900)
        );
        assert!(
            solve(&settings.clone().max_iterations(1).start(first.vertices().to_vec()))
                .unwrap()
                .weight()
                >= first.weight()
        );
        assert_eq!(solve(&settings.target(5.0)).unwrap().status(), Status::TargetReached);
    }
}

#[test]
fn set_packing_reaches_the_optimum() {
    for seed in 0..40 {
        let mut rng = rng(seed);
        let weights: Vec<f64> = (0..11).map(|_| rng.random_range(-2..20) as f64).collect();
        let constraints: Vec<Vec<usize>> =
            (0..7).map(|size| (0..size % 5).map(|_| rng.random_range(0..11)).collect()).collect();
        let is_packing = |set: &Vec<usize>| {
            constraints.iter().all(|row| set.iter().filter(|v| row.contains(v)).count() <= 1)
        };
        let optimum = subsets(11)
            .filter(is_packing)
            .map(|set| set.iter().map(|&v| weights[v]).sum())
            .fold(0.0, f64::max);
        let solution =
            SetPacking::new(weights, &constraints).unwrap().solve(&Settings::default()).unwrap();
        assert!(solution.weight() == optimum && is_packing(&solution.vertices().to_vec()));
    }
}

#[test]
fn bad_models_are_errors() {
    assert!(Qubo::from_entries(2, [(0, 2, 1.0)]).is_err());
    assert!(Qubo::from_entries(2, [(0, 1, f64::NAN)]).is_err());
    assert!(EdgeClique::new(2, 2, [(1, 1, 1.0)]).is_err());
    assert!(EdgeClique::new(3, 1, []).unwrap().solve(&Settings::default().start([0, 1])).is_err());
    assert!(SetPacking::new([1.0], [[1]]).is_err());
}

#[test]
fn vertices_without_edges_take_no_part_in_a_search() {
    let far = 3_000_000;
    let cut = qualex::MaxCut::new(far + 1, [(1, 2, 2.0), (2, far, 3.0), (1, far, -1.0)]).unwrap();
    let found = cut.solve(&Settings::default().memory_limit(1 << 20).max_iterations(0)).unwrap();
    assert_eq!((found.weight(), found.status()), (5.0, qualex::Status::Optimal));
    assert!(found.vertices() == [2] || found.vertices() == [1, far]);
}
