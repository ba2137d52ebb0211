//! The steps of QUALEX-MS against the paper's theorems and an independent eigensolver.

use crate::common::*;
use approx::assert_abs_diff_eq;
use nalgebra::{DMatrix, DVector};
use proptest::prelude::*;
use qualex::spectral::{
    Backend, Decomposition, PointKind, Precision, Program, Secular, TrustRegion,
};
use qualex::{Error, Graph, Method, Settings, Status, generate, solve};
use rand::RngExt;

fn positive_graph(seed: u64, most: usize) -> Graph {
    small_graph(seed / 8 * 8 + seed % 4, most)
}

fn adjacency(program: &Program) -> DMatrix<f64> {
    let n = program.roots().len();
    DMatrix::from_fn(n, n, |i, j| program.entry(i, j).unwrap())
}

fn projected(region: &TrustRegion) -> DMatrix<f64> {
    let n = region.origin().len();
    DMatrix::from_fn(n, n, |i, j| region.entry(i, j).unwrap())
}

fn vector(values: &[f64]) -> DVector<f64> {
    DVector::from_column_slice(values)
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn theorem_3_and_proposition_7_hold(seed: u64) {
        let graph = positive_graph(seed, 10);
        let (program, mut rng) = (Program::new(&graph).unwrap(), rng(seed));
        for clique in &all_cliques(&graph)[1..] {
            let (x, weight) = (program.indicator(clique).unwrap(), weigh(&graph, clique));
            assert_abs_diff_eq!(program.objective(&x).unwrap(), 1.0 - program.min_weight() / weight, epsilon = 1e-12);
            assert_abs_diff_eq!(vector(&x).norm_squared(), 1.0 / weight, epsilon = 1e-12);
        }
        let maximum = 1.0 - program.min_weight() / optimum(&graph);
        for _ in 0..200 {
            let x = DVector::from_fn(graph.vertex_count(), |_, _| rng.random::<f64>().powi(6) + 1e-12);
            prop_assert!(program.simplex_objective((&x / x.sum()).as_slice()).unwrap() <= maximum + 1e-12);
        }
    }

    #[test]
    fn equations_30_to_33_equal_the_projection_computed_directly(seed: u64) {
        let program = Program::new(&positive_graph(seed, 20)).unwrap();
        let (region, a, z) = (program.project(), adjacency(&program), vector(program.roots()));
        let p = DMatrix::identity(z.len(), z.len()) - &z * z.transpose() / z.norm_squared();
        prop_assert!((projected(&region) - &p * &a * &p).amax() < 1e-10);
        prop_assert!((vector(region.linear()) - &p * &a * &z / z.norm_squared()).amax() < 1e-10);
    }

    #[test]
    fn the_spectral_bound_is_never_below_the_optimum(seed: u64) {
        let graph = small_graph(seed / 8 * 8 + [0, 1, 2, 3, 5, 6, 7][seed as usize % 7], 16);
        let program = Program::new(&graph).unwrap();
        let region = program.project();
        let decomposition = region.decompose(&Settings::default()).unwrap();
        let bound = Secular::new(&region, &decomposition).unwrap().upper_bound().unwrap();
        prop_assert!(bound >= optimum(&graph) * (1.0 - 1e-15));
    }
}

#[test]
fn each_stationary_point_satisfies_its_lagrange_conditions() {
    let structured = [generate::hamming(5, 3), generate::johnson(7, 2, 4), generate::keller(3)];
    let mut kinds = std::collections::HashSet::new();
    for graph in (0..40).map(|seed| positive_graph(seed, 40)).chain(structured.map(Result::unwrap))
    {
        let program = Program::new(&graph).unwrap();
        let region = program.project();
        let decomposition = region.decompose(&Settings::default()).unwrap();
        let secular = Secular::new(&region, &decomposition).unwrap();
        let (radius_squared, matrix) =
            (region.radius_squared(3.0 * program.min_weight()), projected(&region));
        for point in secular.stationary_points(radius_squared) {
            let (x, mu) =
                (vector(&secular.coordinates(&point)) - vector(region.origin()), point.mu());
            let residual = &matrix * &x + vector(region.linear()) - mu * &x;
            assert!(mu > 0.0 && residual.norm() < 1e-8 * (1.0 + x.norm()));
            assert!(x.dot(&vector(program.roots())).abs() < 1e-7 * (1.0 + x.norm()));
            if point.kind() == PointKind::Minimum {
                let gap = decomposition
                    .eigenvalues()
                    .iter()
                    .map(|value| (value - mu).abs())
                    .fold(f64::MAX, f64::min);
                assert!(
                    [-0.01, 0.01]
                        .iter()
                        .all(|step| secular.value(mu + step * gap)
                            >= secular.value(mu) * (1.0 - 1e-9))
                );
            } else {
                assert_abs_diff_eq!(x.norm_squared() / radius_squared, 1.0, epsilon = 1e-8);
            }
            kinds.insert(point.kind());
        }
    }
    assert_eq!(kinds.len(), PointKind::ALL.len());
}

#[test]
fn the_indicator_of_theorem_8_is_among_the_points() {
    // Each vertex outside the clique 0..7 is adjacent to exactly two of its members.
    let outside = generate::gnp(30, 0.3, 2).unwrap();
    let graph = Graph::from_fn(30, |u, v| {
        v < 7 || if u < 7 { u == v % 7 || u == (v + 3) % 7 } else { outside.has_edge(u, v) }
    });
    let program = Program::new(&graph.unwrap()).unwrap();
    let region = program.project();
    let decomposition = region.decompose(&Settings::default()).unwrap();
    let secular = Secular::new(&region, &decomposition).unwrap();
    let indicator = vector(&program.indicator(&[0, 1, 2, 3, 4, 5, 6]).unwrap());
    let points = secular.stationary_points(region.radius_squared(6.0));
    let found = points
        .iter()
        .find(|point| (vector(&secular.coordinates(point)) - &indicator).amax() < 1e-8);
    assert_abs_diff_eq!(found.unwrap().mu(), 7.0 - 2.0 - 1.0, epsilon = 1e-8);
}

#[test]
fn the_back_ends_agree_with_nalgebra_on_large_clusters() {
    let backends = if cfg!(feature = "openblas") { Backend::ALL } else { &[Backend::Faer] };
    for graph in [generate::hamming(8, 4), generate::johnson(18, 2, 4), generate::keller(4)] {
        let program = Program::new(&graph.unwrap()).unwrap();
        let region = program.project();
        let matrix = projected(&region);
        let mut expected = matrix.symmetric_eigenvalues().as_slice().to_vec();
        expected.sort_by(f64::total_cmp);
        for &backend in backends {
            for (precision, threads, error) in [
                (Precision::Double, 1, 1e-10),
                (Precision::Double, 2, 1e-10),
                (Precision::Single, 2, 1e-3),
            ] {
                let settings =
                    Settings::default().backend(backend).precision(precision).threads(threads);
                let found = region.decompose(&settings).unwrap();
                let columns: Vec<_> =
                    (0..expected.len()).map(|i| vector(&found.eigenvector(i).unwrap())).collect();
                let (r, values) = (DMatrix::from_columns(&columns), vector(found.eigenvalues()));
                assert!((&values - vector(&expected)).amax() < error);
                assert!((&matrix * &r - &r * DMatrix::from_diagonal(&values)).amax() < error);
                assert!((r.transpose() * &r).is_identity(error));
            }
        }
    }
}

#[test]
fn another_solvers_decomposition_gives_the_same_points() {
    let program = Program::new(&generate::gnp(25, 0.5, 1).unwrap()).unwrap();
    let region = program.project();
    let theirs = projected(&region).symmetric_eigen();
    let mut order: Vec<usize> = (0..25).collect();
    order.sort_by(|&i, &j| theirs.eigenvalues[i].total_cmp(&theirs.eigenvalues[j]));
    let (values, vectors) =
        (theirs.eigenvalues.select_rows(&order), theirs.eigenvectors.select_columns(&order));
    let both = [
        Decomposition::from_parts(values.as_slice(), vectors.as_slice()),
        region.decompose(&Settings::default()),
    ];
    let [a, b] =
        both.map(|found| Secular::new(&region, &found.unwrap()).unwrap().stationary_points(0.1));
    assert!(!a.is_empty() && a.len() == b.len());
    a.iter().zip(&b).for_each(|(a, b)| assert_abs_diff_eq!(a.mu(), b.mu(), epsilon = 1e-5));
}

#[test]
fn single_precision_finds_a_hidden_clique_too() {
    let (graph, hidden) = generate::planted_clique(400, 0.7, 29, 2).unwrap();
    for precision in [Precision::Single, Precision::Double] {
        assert_eq!(
            solve(&graph, &with(Method::QualexMs).precision(precision)).unwrap().vertices(),
            hidden
        );
    }
}

#[test]
fn the_spectral_bound_proves_what_colouring_cannot() {
    let graph = generate::johnson(16, 2, 4).unwrap();
    assert_eq!(solve(&graph, &with(Method::Greedy)).unwrap().status(), Status::Finished);
    let solution = solve(&graph, &with(Method::QualexMs)).unwrap();
    assert_eq!((solution.weight(), solution.status()), (8.0, Status::Optimal));
}

#[test]
fn what_does_not_fit_is_an_error() {
    let refused = solve(&hard_graph(), &with(Method::QualexMs).memory_limit(1 << 20)).unwrap_err();
    assert!(matches!(refused, Error::TooLarge { needed: 6_400_000, .. }));
    assert_mentions(refused, "needs 6.1 MiB");
    assert!(Program::new(&Graph::from_edges(0, []).unwrap()).is_err());
    assert!(Program::new(&Graph::from_edges(1, []).unwrap().with_weights([0.0]).unwrap()).is_err());
    let program = Program::new(&generate::keller(2).unwrap()).unwrap();
    assert!(program.objective(&[1.0]).is_err() && program.indicator(&[99]).is_err());
    assert!(
        Secular::new(&program.project(), &Decomposition::from_parts(&[], &[]).unwrap()).is_err()
    );
}
