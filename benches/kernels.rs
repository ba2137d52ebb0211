//! The inner loops, each on a generated graph. It needs nothing but Rust.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use qualex::spectral::{Program, Secular};
use qualex::study::Study;
use qualex::{Graph, Method, Settings, generate, greedy, solve};
use std::time::Duration;

/// Enough for the set-up of a search to be a small part of its time.
const STEPS: usize = 40;
const ITERATIONS: u64 = 100_000;

fn random_graph(n: usize, p: f64) -> Graph {
    generate::gnp(n, p, 1).unwrap().with_modular_weights(200).unwrap()
}

/// A step is one product with the graph, and the orthogonalisation of its result.
fn lanczos_product(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("Lanczos product");
    group.throughput(Throughput::Elements(STEPS as u64));
    for (form, n, p) in [("bit matrix", 4000, 0.5), ("lists", 50_000, 0.001)] {
        let program = Program::new(&random_graph(n, p)).unwrap();
        let region = program.project();
        let steps = || region.lanczos(STEPS, &Settings::default()).unwrap();
        group.bench_function(form, |bencher| bencher.iter(steps));
    }
}

fn decomposition_and_roots(criterion: &mut Criterion) {
    let graph = random_graph(500, 0.65);
    let program = Program::new(&graph).unwrap();
    let region = program.project();
    let decompose = || region.decompose(&Settings::default()).unwrap();
    criterion.bench_function("decomposition", |bencher| bencher.iter(decompose));

    let decomposition = decompose();
    let secular = Secular::new(&region, &decomposition).unwrap();
    let weight = solve(&graph, &Settings::default().method(Method::Greedy)).unwrap().weight();
    let roots = || secular.stationary_points(region.radius_squared(weight));
    criterion.bench_function("Brent's roots", |bencher| bencher.iter(roots));
}

fn greedy_clique(criterion: &mut Criterion) {
    let graph = random_graph(1000, 0.9);
    let clique = || greedy::new_best_in(&graph, graph.weights()).unwrap();
    criterion.bench_function("greedy", |bencher| bencher.iter(clique));
}

fn moves_and_nodes(criterion: &mut Criterion) {
    let counted = Settings::default().max_iterations(ITERATIONS);
    let tabu = counted.clone().method(Method::Mnts);
    let (coloring, _) = Study::default().only(&["coloring"]).watch(counted.method(Method::Exact));
    let mut group = criterion.benchmark_group("search");
    group.throughput(Throughput::Elements(ITERATIONS));
    for (name, graph, settings) in [
        ("tabu move", random_graph(1000, 0.9), tabu),
        ("colouring node", random_graph(400, 0.75), coloring),
    ] {
        let search = || assert_eq!(solve(&graph, &settings).unwrap().iterations(), ITERATIONS);
        group.bench_function(name, |bencher| bencher.iter(search));
    }
}

criterion_group! {
    name = kernels;
    config = Criterion::default().sample_size(20).warm_up_time(Duration::from_secs(1));
    targets = lanczos_product, decomposition_and_roots, greedy_clique, moves_and_nodes
}
criterion_main!(kernels);
