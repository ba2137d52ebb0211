//! A generated sparse QUBO of a million variables: its memory, and how well a time limit is kept.

mod common;

use qualex::Qubo;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

fn main() {
    let (n, mut rng) = (1_000_000, Xoshiro256PlusPlus::seed_from_u64(1));
    let entry = |at: usize| {
        let [i, j] = if at < n { [at; 2] } else { [(); 2].map(|()| rng.random_range(0..n)) };
        (i, j, f64::from(rng.random_range(-100..=100)))
    };
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    qualex::io::write_qubo(&path, &Qubo::from_entries(n, (0..4 * n).map(entry)).unwrap()).unwrap();
    common::header("limit, s | value | ms past the limit | peak MB");
    for limit in [0.3, 2.0, 10.0] {
        let run = common::run("qubo", &path, &format!("--threads 1 --time-limit {limit}"));
        let late = 1e3 * (run.answer["seconds"].as_f64().unwrap() - limit);
        println!(
            "| {limit} | {} | {late:.0} | {:.0} |",
            run.answer["weight"],
            run.peak_bytes / 1e6
        );
    }
}
