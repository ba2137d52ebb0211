//! The moves of MN/TS on one thread, beside its authors' program.

mod common;

use common::Peer;
use qualex::{Method, Settings};

const MOVES: u64 = 1_000_000;

fn main() {
    let yardstick = common::yardstick();
    let settings = Settings::default().method(Method::Mnts).max_iterations(MOVES);
    let results = common::peers("moves").map(|Peer { case, figure: theirs, .. }| {
        let (name, graph) = case.load_weighted();
        let time = common::measure(|| qualex::solve(&graph, &settings));
        (name, MOVES as f64 / 1e6 / time, theirs)
    });
    common::header("graph | million moves a second | a yardstick | the authors' program | ratio");
    let ratios = results.map(|(name, rate, theirs)| {
        println!(
            "| {name} | {rate:.2} | {:.1} | {theirs} | {:.2} |",
            rate * yardstick,
            rate * yardstick / theirs
        );
        rate * yardstick / theirs
    });
    let ratios: Vec<f64> = ratios.collect();
    println!(
        "\nGeometric mean: {:.2}. Yardstick: {yardstick:.2} s.",
        common::geometric_mean(&ratios)
    );
}
