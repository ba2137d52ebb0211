//! Agreement of the exact methods with an independent solver.

use crate::instances::randomly_weighted;
use crate::table::Table;
use anyhow::{Context, Result, ensure};
use qualex::io::{Format, write_graph};
use qualex::study::{SMALL_SEARCH, Study};
use qualex::{Graph, Method, Settings, Status, generate};
use std::process::Command;

const SHAPES: [(usize, f64); 5] = [(40, 0.9), (60, 0.8), (100, 0.6), (200, 0.4), (800, 0.05)];

pub fn run(graphs: u64) -> Result<Table> {
    let mut table = Table::new(&["vertices", "density", "graphs that agree", "solved by engines"]);
    let each = graphs.div_ceil(SHAPES.len() as u64);
    for (n, p) in SHAPES {
        let mut by_engines = 0;
        for seed in 0..each {
            let heaviest = [1, 10, 200, 100_000][seed as usize % 4];
            let graph = randomly_weighted(generate::gnp(n, p, seed)?, heaviest, seed)?;
            let expected = by_cliquer(&graph)?;
            let exact = Settings::default().method(Method::Exact).threads(2);
            let (engines, study) = Study::default().without(&[SMALL_SEARCH]).watch(exact.clone());
            let doll = exact.clone().method(Method::RussianDoll);
            for (name, settings) in
                [("exact", exact), ("the engines", engines), ("russian-doll", doll)]
            {
                let found = qualex::solve(&graph, &settings)?;
                ensure!(
                    found.weight() == expected && found.status() == Status::Optimal,
                    "{name}: {}, but cliquer gives {expected} on G({n}, {p}) with seed {seed}",
                    found.weight()
                );
            }
            by_engines += u64::from(!study.accounts().is_empty());
        }
        // Now and then the greedy answer meets the first bound, and no engine is needed.
        ensure!(4 * by_engines >= 3 * each, "the engines ran on only {by_engines} of G({n}, {p})");
        table.row(&[&n, &p, &each, &by_engines]);
    }
    table.finish("Both exact methods agree with Cliquer on every graph.")
}

fn by_cliquer(graph: &Graph) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("graph.clq");
    write_graph(&path, &graph.clone().into(), Format::Dimacs)?;
    // Cliquer's default order aborts on large weights.
    let output =
        Command::new("cliquer").args(["-q", "-q", "-r", "unweighted-coloring"]).arg(path).output();
    let text = String::from_utf8(output.context("cliquer is needed")?.stdout)?;
    let weight =
        text.split_once("weight=").and_then(|(_, rest)| rest.split(':').next()?.parse().ok());
    weight.with_context(|| format!("cliquer printed {text:?}"))
}
