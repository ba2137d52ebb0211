//! The exact method, as a whole process, beside Cliquer and the fastest known solver of each graph.

mod common;

use common::Peer;

const CLIQUER_LIMIT: u32 = 20;

fn main() {
    let yardstick = common::yardstick();
    common::header("graph | 1 thread, s | gain from 2 threads | time / fastest peer | Cliquer, s");
    let ratios = common::peers("exact").map(|Peer { case, figure: peer, .. }| {
        let (name, graph) = case.load_weighted();
        let path = common::saved(graph);
        let [one, two] = [1, 2]
            .map(|threads| common::solve(&path, &format!("--method exact --threads {threads}")));
        assert!(one.answer["status"] == "optimal" && one.answer["weight"] == two.answer["weight"]);
        let cliquer = common::cliquer(&["-w", "-r", "unweighted-coloring"], &path, CLIQUER_LIMIT);
        let cliquer = cliquer.map_or(format!("over {CLIQUER_LIMIT}"), |time| format!("{time:.2}"));
        let ratio = one.seconds / yardstick / peer;
        println!(
            "| {name} | {:.3} | {:.2} | {ratio:.2} | {cliquer} |",
            one.seconds,
            one.seconds / two.seconds
        );
        ratio
    });
    let ratios: Vec<f64> = ratios.collect();
    println!(
        "\nGeometric mean: {:.2}. Yardstick: {yardstick:.2} s.",
        common::geometric_mean(&ratios)
    );
}
