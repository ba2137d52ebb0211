//! QUALEX-MS from a file to a verified clique.
//!
//! `cargo run --release --example qualex_ms data/hidden.clq [lanczos]`

use qualex::io::Reader;
use qualex::{Method, Problem, Settings};
use std::process::ExitCode;

fn run(path: &str, method: &str) -> qualex::Result<()> {
    let mut reader = Reader::default();
    let file = reader.graph(path)?;
    reader.take_warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    println!("{path}: {} vertices, {} edges", file.graph.vertex_count(), file.graph.edge_count());

    // The method begins with a greedy stage, which can also run alone.
    let greedy = qualex::solve(&file.graph, &Settings::default().method(Method::Greedy))?;
    println!("greedy stage: weight {}", greedy.weight());

    // Then it hands each stationary point of a trust-region problem to the same greedy. The
    // method `qualex-ms` has them from a full decomposition, and `lanczos` from a few steps.
    let solution = qualex::solve(&file.graph, &Settings::default().method(method.parse()?))?;
    let (weight, stage, points) = (solution.weight(), solution.found_by(), solution.iterations());
    println!("QUALEX-MS:    weight {weight}, found by {stage} ({points} points tried)");

    // `solve` has checked its answer, and so can anyone. Labels give the file's own ids.
    assert_eq!(file.graph.verify(Problem::Clique, solution.vertices())?, weight);
    let ids: Vec<String> = solution.vertices().iter().flat_map(|&v| file.labels.name(v)).collect();
    println!("clique:       {}", ids.join(" "));
    Ok(())
}

fn main() -> ExitCode {
    let path = std::env::args().nth(1).unwrap_or("data/hidden.clq".to_owned());
    let method = std::env::args().nth(2).unwrap_or("qualex-ms".to_owned());
    run(&path, &method)
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
