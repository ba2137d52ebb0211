//! The moves of MN/TS on one thread, beside its authors' program.

mod common;

use common::Case;
use qualex::{Method, Settings};

const MOVES: u64 = 1_000_000;

/// With the millions of moves that the authors' program makes in a yardstick.
const CASES: [(Case, f64); 4] = [
    (Case("brock800_4", 800, 0.65), 5.0),
    (Case("C500.9", 500, 0.9), 10.9),
    (Case("keller5", 776, 0.75), 5.9),
    (Case("p_hat1000-3", 1000, 0.74), 9.3),
];

fn main() {
    let yardstick = common::yardstick();
    let settings = Settings::default().method(Method::Mnts).max_iterations(MOVES);
    let results = CASES.map(|(case, theirs)| {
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
    println!(
        "\nGeometric mean: {:.2}. Yardstick: {yardstick:.2} s.",
        common::geometric_mean(&ratios)
    );
}
