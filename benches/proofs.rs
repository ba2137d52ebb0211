//! The exact method without weights, on renumbered graphs, beside the fastest of CliSAT and MoMC.
//!
//! It needs `QUALEX_BENCHMARKS`, with the sets `dimacs`, `bhoslib` and `hard`.

mod common;

use common::Peer;
use qualex::Graph;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};

fn main() {
    if std::env::var_os("QUALEX_BENCHMARKS").is_none() {
        return println!("This benchmark needs QUALEX_BENCHMARKS.");
    }
    let yardstick = common::yardstick();
    common::header("graph | s | time / fastest peer");
    let ratios = common::peers("proofs").map(|Peer { case, figure: peer, optimum }| {
        let (name, graph) = case.load();
        let mut places: Vec<usize> = (0..graph.vertex_count()).collect();
        places.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(1));
        let graph =
            Graph::from_edges(places.len(), graph.edges().map(|(u, v)| (places[u], places[v])))
                .unwrap();
        // BHOSLIB publishes each graph with its complement.
        let is_sparse = name.starts_with("frb") && 4 * graph.edge_count() < places.len().pow(2);
        let problem = if is_sparse { "independent-set" } else { "clique" };
        let flags = format!("--method exact --threads 1 --time-limit 30 --problem {problem}");
        let run = common::solve(&common::saved(graph), &flags);
        assert!(
            run.answer["status"] == "optimal" && run.answer["weight"].as_f64() == optimum,
            "{name}"
        );
        println!("| {name} | {:.3} | {:.2} |", run.seconds, run.seconds / yardstick / peer);
        run.seconds / yardstick / peer
    });
    let ratios: Vec<f64> = ratios.collect();
    println!(
        "\nGeometric mean: {:.2}. Yardstick: {yardstick:.2} s.",
        common::geometric_mean(&ratios)
    );
}
