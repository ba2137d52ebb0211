//! Each stage of QUALEX-MS, and the whole, beside one single-threaded LAPACK `dsyevr` call.
//!
//! `OPENBLAS_NUM_THREADS=1 cargo bench --features openblas --bench stages`

mod common;

use common::{Case, geometric_mean, measure};
use lapack_src as _;
use qualex::spectral::{Program, Secular, TrustRegion};
use qualex::{Method, Settings, greedy, reduce, solve};

const CASES: [Case; 8] = [
    Case("brock800_1", 800, 0.65),
    Case("C1000.9", 1000, 0.9),
    Case("DSJC1000.5", 1000, 0.5),
    Case("p_hat1000-2", 1000, 0.49),
    Case("p_hat1500-3", 1500, 0.75),
    Case("san1000", 1000, 0.51),
    Case("keller5", 776, 0.75),
    Case("C2000.9", 2000, 0.9),
];

/// All eigenvalues and eigenvectors of a matrix of order `n`.
#[allow(unsafe_code)]
fn dsyevr(mut matrix: Vec<f64>, n: usize) -> Vec<f64> {
    let (mut values, mut vectors, mut support) = (vec![0.0; n], vec![0.0; n * n], vec![0; 2 * n]);
    let (mut work, mut indices, order) = (vec![0.0; 80 * n], vec![0; 10 * n], n as i32);
    let (mut found, mut info) = (0, 0);
    // SAFETY: each array has at least the length that LAPACK documents for this order.
    unsafe {
        lapack::dsyevr(
            b'V',
            b'A',
            b'L',
            order,
            &mut matrix,
            order,
            0.0,
            0.0,
            0,
            0,
            0.0,
            &mut found,
            &mut values,
            &mut vectors,
            order,
            &mut support,
            &mut work,
            80 * order,
            &mut indices,
            10 * order,
            &mut info,
        );
    }
    assert_eq!((info, found), (0, order));
    values
}

fn full_matrix(region: &TrustRegion, n: usize) -> Vec<f64> {
    (0..n * n).map(|at| region.entry(at % n, at / n).unwrap()).collect()
}

fn main() {
    assert_eq!(
        std::env::var("OPENBLAS_NUM_THREADS").as_deref(),
        Ok("1"),
        "set OPENBLAS_NUM_THREADS=1"
    );
    let (mut rows, mut ratios) = (Vec::new(), [vec![], vec![], vec![]]);
    for (name, graph) in CASES.iter().map(Case::load) {
        let (n, settings) = (graph.vertex_count(), Settings::default().method(Method::QualexMs));
        let program = Program::new(&graph).unwrap();
        let region = program.project();
        let (matrix, decomposition) =
            (full_matrix(&region, n), region.decompose(&settings).unwrap());
        assert!((dsyevr(matrix.clone(), n)[0] / decomposition.eigenvalues()[0] - 1.0).abs() < 1e-4);
        let radius_squared = region.radius_squared(greedy::meta_nbiw(&graph).unwrap().len() as f64);
        let points =
            || Secular::new(&region, &decomposition).unwrap().stationary_points(radius_squared);
        let stages = [
            measure(|| reduce::preprocess(&graph)),
            measure(|| greedy::meta_nbiw(&graph)),
            measure(|| program.project()),
            measure(|| region.decompose(&settings)),
            measure(points),
        ];
        let baseline = measure(|| dsyevr(matrix.clone(), n));
        let [one, two] = [1, 2].map(|threads| {
            let settings = settings.clone().threads(threads);
            measure(|| solve(&graph, &settings)) / baseline
        });
        let [preprocessing, greedy, projection, decomposition, secular] =
            stages.map(|time| time / baseline);
        let file = common::saved(graph.clone());
        let lanczos = common::solve(&file, "--method lanczos --threads 1").seconds / baseline;
        let peak = common::solve(&file, "--method qualex-ms --threads 2").peak_bytes;
        let (megabytes, allowed) = (peak / 1e6, 48e-6 * (n * n) as f64 + 30.0);
        let sweep = one - stages.iter().sum::<f64>() / baseline;
        rows.push(format!("| {name} | {baseline:.3} | {:.2} | {decomposition:.2} | {:.2} | {sweep:.2} | {one:.2} | {two:.2} | {lanczos:.2} | {megabytes:.0} / {allowed:.0} |", preprocessing + greedy, projection + secular));
        ratios.iter_mut().zip([one, two, lanczos]).for_each(|(list, ratio)| list.push(ratio));
    }
    common::header(
        "graph | `dsyevr`, s | greedy stage | decomposition | projection, Brent | the rest | 1 thread | 2 threads | `lanczos` | peak MB / 48 n² + 30 MB",
    );
    let [one, two, lanczos] = ratios.map(|list| geometric_mean(&list));
    println!(
        "{}\n\nGeometric mean: {one:.2} on one thread, {two:.2} on two, {lanczos:.2} for lanczos.",
        rows.join("\n")
    );
}
