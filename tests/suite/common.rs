//! Brute force, and the graphs to try it on.

use qualex::io::{GraphFile, Input, Reader};
use qualex::study::{SMALL_SEARCH, Study};
use qualex::{Graph, Method, Settings, generate};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

pub fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

/// A seeded property test that leaves no file behind.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

pub fn with(method: Method) -> Settings {
    Settings::default().method(method)
}

/// Runs an oracle test as a user would, and again without the small search, which would otherwise
/// settle nearly every graph that brute force can check. The engines must then have found answers
/// and bounds. The test gets the settings of each method from its argument.
#[track_caller]
pub fn with_and_without_small_search(test: impl Fn(&dyn Fn(Method) -> Settings)) {
    test(&with);
    let (settings, study) = Study::default().without(&[SMALL_SEARCH]).watch(Settings::default());
    test(&|method| settings.clone().method(method));
    let accounts = study.accounts();
    let answers: u64 = accounts.values().map(|account| account.answers).sum();
    let bounds: u64 = accounts.values().map(|account| account.bounds).sum();
    assert!(answers > 0 && bounds >= 20, "the engines did too little: {accounts:?}");
}

pub fn weigh(graph: &Graph, vertices: &[usize]) -> f64 {
    vertices.iter().map(|&v| graph.weights()[v]).sum()
}

/// Every clique of positive vertices, the empty one too, in lexicographic order.
pub fn all_cliques(graph: &Graph) -> Vec<Vec<usize>> {
    let mut cliques = vec![vec![]];
    for v in (0..graph.vertex_count()).filter(|&v| graph.weights()[v] > 0.0) {
        let extendable =
            cliques.iter().filter(|clique| clique.iter().all(|&u| graph.has_edge(u, v)));
        cliques.extend(extendable.map(|clique| [&clique[..], &[v]].concat()).collect::<Vec<_>>());
    }
    cliques.sort();
    cliques
}

pub fn optimum(graph: &Graph) -> f64 {
    all_cliques(graph).iter().map(|clique| weigh(graph, clique)).fold(0.0, f64::max)
}

/// Integers must be equal, and real weights nearly so.
pub fn same(a: f64, b: f64) -> bool {
    let is_real = a.fract() != 0.0 || b.fract() != 0.0 || a.abs() > 9e15;
    a == b || is_real && (a - b).abs() <= 1e-11 * a.abs().max(b.abs())
}

pub const WEIGHT_KINDS: u64 = 8;

/// Unit, small, real, equal, zero and negative, 2⁴⁰-sized, tiny, or widely spread weights.
pub fn weighted(graph: Graph, seed: u64) -> Graph {
    let (mut rng, n) = (rng(seed), graph.vertex_count());
    let weight = |_| match seed % WEIGHT_KINDS {
        0 => 1.0,
        1 => rng.random_range(1..=10) as f64,
        2 => rng.random_range(0.1..2.0),
        3 => 0.7,
        4 => rng.random_range(-3..=5) as f64,
        5 => ((1u64 << 40) + rng.random_range(0..4)) as f64,
        6 => rng.random_range(1.0..5.0) * 1e-9,
        _ => 10f64.powf(rng.random_range(-3.0..6.0)),
    };
    graph.with_weights((0..n).map(weight)).unwrap()
}

pub fn small_graph(seed: u64, most: usize) -> Graph {
    let mut rng = rng(!seed);
    weighted(
        generate::gnp(rng.random_range(1..=most), rng.random_range(0.05..0.95), seed).unwrap(),
        seed,
    )
}

/// No method ends early on this one.
pub fn hard_graph() -> Graph {
    generate::gnp(400, 0.9, 1).unwrap().with_modular_weights(200).unwrap()
}

/// The graph and the warnings, or the error's message.
pub fn read_with(
    mut reader: Reader,
    name: &str,
    bytes: &[u8],
) -> Result<(GraphFile, Vec<String>), String> {
    let file = reader.graph(Input::stream(name, bytes)).map_err(|error| error.to_string())?;
    Ok((file, reader.take_warnings().iter().map(ToString::to_string).collect()))
}

pub fn read(name: &str, bytes: impl AsRef<[u8]>) -> Result<(GraphFile, Vec<String>), String> {
    read_with(Reader::default(), name, bytes.as_ref())
}

pub fn names(file: &GraphFile) -> Vec<String> {
    (0..file.graph.vertex_count()).map(|v| file.labels.name(v).unwrap()).collect()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}

#[track_caller]
pub fn assert_mentions(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "{text:?} does not mention {part:?}");
}
