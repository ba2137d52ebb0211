//! The Lanczos points, the climb on the simplex, and the points of the relaxations.

use crate::common::*;
use qualex::spectral::{Precision, Program, Secular};
use qualex::{
    CancelHandle, Error, Graph, Method, Problem, Relaxation, Settings, Stage, generate, solve,
};
use rand::RngExt;

#[test]
fn all_the_steps_give_the_points_of_the_full_decomposition() {
    for seed in 0..6 {
        let graph = generate::gnp(40, 0.5, seed)
            .unwrap()
            .with_modular_weights(1 + seed as usize % 3 * 4)
            .unwrap();
        let (program, settings) =
            (Program::new(&graph).unwrap(), Settings::default().precision(Precision::Double));
        let region = program.project();
        let [full, stepped] =
            [region.decompose(&settings), region.lanczos(40, &settings)].map(|pairs| {
                let pairs = pairs.unwrap();
                let secular = Secular::new(&region, &pairs).unwrap();
                let points = secular.stationary_points(region.radius_squared(optimum(&graph)));
                points
                    .iter()
                    .map(|point| (point.mu(), secular.coordinates(point)))
                    .collect::<Vec<_>>()
            });
        assert!(full.len() > 10 && full.len() == stepped.len(), "seed {seed}");
        for ((mu, x), (other_mu, other_x)) in full.iter().zip(&stepped) {
            let size = x.iter().fold(0.0, |all: f64, x| x.abs().max(all));
            assert!((mu - other_mu).abs() < 1e-3 * (1.0 + mu), "seed {seed}");
            assert!(x.iter().zip(other_x).all(|(a, b)| (a - b).abs() < 0.02 * size), "seed {seed}");
        }
    }
}

#[test]
fn the_steps_find_every_eigenvalue_where_the_linear_term_is_zero() {
    let program = Program::new(&generate::hamming(5, 3).unwrap()).unwrap();
    let (region, settings) = (program.project(), Settings::default());
    let mut stepped = region.lanczos(1000, &settings).unwrap().eigenvalues().to_vec();
    // The steps leave out z, whose eigenvalue is 0.
    stepped.push(0.0);
    stepped.sort_by(f64::total_cmp);
    let full = region.decompose(&settings).unwrap();
    assert_eq!(stepped.len(), 32);
    assert!(full.eigenvalues().iter().zip(stepped).all(|(a, b)| (a - b).abs() < 1e-3));
}

#[test]
fn lanczos_finds_a_camouflaged_clique_on_any_number_of_threads() {
    let (graph, hidden) = generate::camouflaged(1500, 0.65, 30, 1).unwrap();
    for threads in [1, 3] {
        let found = solve(&graph, &with(Method::Lanczos).threads(threads)).unwrap();
        assert_eq!((found.vertices(), found.found_by()), (&hidden[..], Stage::StationaryPoint));
    }
    let found = solve(&graph, &Settings::default().max_iterations(100_000).target(30.0)).unwrap();
    assert_eq!(found.vertices(), hidden);
}

#[test]
fn lanczos_finds_a_planted_set_of_a_large_sparse_graph_in_little_memory() {
    let (n, random) = (30_000, generate::gnp(30_000, 0.001, 1).unwrap());
    let graph = Graph::from_edges(n, random.edges().filter(|&(u, v)| u % 3 + v % 3 > 0)).unwrap();
    let settings = with(Method::Lanczos).steps(10).memory_limit(16 << 20);
    let found = solve(&graph, &settings.clone().problem(Problem::IndependentSet)).unwrap();
    assert!(found.weight() >= 9990.0 && found.found_by() == Stage::StationaryPoint);
    assert!(solve(&graph, &settings).unwrap().weight() >= 3.0);
    assert!(matches!(solve(&graph, &settings.steps(1000)), Err(Error::TooLarge { .. })));
}

#[test]
fn the_climb_never_loses_and_ends_at_a_maximal_clique() {
    for seed in 0..200 {
        let (n, mut rng) = (1 + seed as usize % 14, rng(seed));
        let graph = generate::gnp(n, 0.5, seed)
            .unwrap()
            .with_modular_weights(1 + seed as usize % 5)
            .unwrap();
        let start: Vec<f64> = (0..n).map(|_| rng.random::<f64>().powi(4)).collect();
        let scaled: Vec<f64> = start.iter().map(|x| x / start.iter().sum::<f64>()).collect();
        let program = Program::new(&graph).unwrap();
        let found = program.maximize(Some(&start), &Settings::default()).unwrap();
        let weight = graph.verify(Problem::Clique, found.vertices()).unwrap();
        assert!((0..n).all(|v| found.vertices().iter().any(|&u| !graph.has_edge(u, v))));
        assert!((program.simplex_objective(found.x()).unwrap() - found.value()).abs() < 1e-12);
        assert!(found.value() >= program.simplex_objective(&scaled).unwrap() - 1e-12);
        assert!(weight <= optimum(&graph));
        let again = program.maximize(Some(found.x()), &Settings::default()).unwrap();
        assert_eq!(again, found, "seed {seed}");
    }
}

#[test]
fn bad_starts_and_a_cancelled_call_are_errors() {
    let program = Program::new(&generate::keller(2).unwrap().complement().unwrap()).unwrap();
    let n = program.roots().len();
    for start in [vec![0.0; n], vec![-1.0; n], vec![f64::NAN; n], vec![1.0; n + 1]] {
        assert!(program.maximize(Some(&start), &Settings::default()).is_err());
    }
    let stopped = Settings::default().cancel_handle(CancelHandle::when(|| true));
    assert!(matches!(program.maximize(None, &stopped), Err(Error::Cancelled)));
    assert!(matches!(program.project().lanczos(2, &stopped), Err(Error::Cancelled)));
    assert!(program.project().lanczos(0, &Settings::default()).is_err());
}

#[test]
fn the_points_of_the_relaxations_are_feasible_and_near_their_bounds() {
    for seed in 0..12u32 {
        let weights = (0..14).map(|v| f64::from((v * v + seed) % 7) - 1.0);
        let graph = generate::gnp(14, 0.4, seed.into()).unwrap().with_weights(weights).unwrap();
        let (weights, settings) =
            (graph.weights(), Settings::default().problem(Problem::IndependentSet));
        let linear =
            qualex::bound(&graph, &settings.clone().relaxation(Relaxation::CliqueLp)).unwrap();
        let x = linear.point().unwrap();
        assert!(graph.edges().all(|(u, v)| x[u] + x[v] <= 1.0 + 1e-9) && linear.primal().is_none());
        assert!(
            linear
                .cliques()
                .unwrap()
                .iter()
                .all(|row| row.iter().map(|&v| x[v]).sum::<f64>() <= 1.0 + 1e-9)
        );
        assert!(x.iter().zip(weights).map(|(x, w)| x * w).sum::<f64>() >= 0.999 * linear.value());

        let dense = qualex::bound(&graph, &settings.relaxation(Relaxation::Lovasz)).unwrap();
        let (x, root) = (dense.primal().unwrap(), |v: usize| weights[v].max(0.0).sqrt());
        assert!(graph.edges().all(|(u, v)| x[14 * u + v] == 0.0 && x[14 * v + u] == 0.0));
        assert!((x.iter().step_by(15).sum::<f64>() - 1.0).abs() < 1e-9);
        let value: f64 = (0..196).map(|at| root(at / 14) * x[at] * root(at % 14)).sum();
        assert!((0.999..=1.0 + 1e-9).contains(&(value / dense.value())), "seed {seed}");
    }
}
