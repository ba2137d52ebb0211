//! Our figures beside the papers' tables.

use crate::instances::{dimacs, parse_tsv, randomly_weighted, renumbered};
use crate::table::Table;
use anyhow::Result;
use clap::Args;
use qualex::spectral::Precision;
use qualex::{Graph, Method, PtsSettings, Settings, Solution, Trials, generate, solve};
use serde::Deserialize;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(Deserialize)]
struct Published {
    graph: String,
    qualex_ms: f64,
    mnts_weight: f64,
    mnts_successes: u32,
    mnts_iterations: u64,
    bqp_weight: f64,
    bqp_seconds: f64,
    bqp_cutoff: u64,
}

/// Vertices, density, and the mean ratio in percent on normal and irregular graphs.
const TABLE_2: [(usize, f64, f64, f64); 18] = [
    (100, 0.1, 100.0, 100.0),
    (100, 0.2, 100.0, 99.88),
    (100, 0.3, 99.87, 99.89),
    (100, 0.4, 99.48, 99.75),
    (100, 0.5, 99.45, 99.81),
    (100, 0.6, 99.18, 99.93),
    (100, 0.7, 98.02, 99.84),
    (100, 0.8, 98.54, 99.99),
    (100, 0.9, 98.43, 99.99),
    (100, 0.95, 98.72, 100.0),
    (200, 0.1, 100.0, 99.97),
    (200, 0.2, 99.55, 99.86),
    (200, 0.3, 99.33, 99.45),
    (200, 0.4, 99.08, 99.36),
    (200, 0.5, 98.34, 99.32),
    (200, 0.6, 98.0, 99.61),
    (200, 0.7, 96.99, 99.54),
    (200, 0.8, 96.21, 99.71),
];

#[derive(Args)]
pub struct Table1 {
    #[arg(long, default_value_t = Method::QualexMs)]
    method: Method,
    folder: PathBuf,
    /// Shuffle the vertices first, with this seed
    #[arg(long, value_name = "SEED")]
    renumber: Option<u64>,
    #[arg(long, default_value_t)]
    precision: Precision,
}

#[derive(Args)]
pub struct Runs {
    folder: PathBuf,
    /// The runs on each graph, where the papers have 100
    #[arg(long, default_value_t = 10)]
    runs: u64,
}

/// Calls `visit` on each graph of the folder whose row is `wanted`, and counts the trues and all.
fn each_graph(
    folder: &Path,
    wanted: impl Fn(&Published) -> bool,
    mut visit: impl FnMut(&Published, Graph) -> Result<bool>,
) -> Result<String> {
    let (mut passed, mut count) = (0, 0);
    for paper in parse_tsv(include_str!("../data/papers.tsv"))?.into_iter().filter(wanted) {
        if let Some(graph) = dimacs(folder, &paper.graph)? {
            (passed, count) = (passed + u32::from(visit(&paper, graph)?), count + 1);
        }
    }
    anyhow::ensure!(count > 0, "{} has none of the DIMACS graphs", folder.display());
    Ok(format!("{passed} of {count} graphs"))
}

pub fn table1(study: &Table1) -> Result<Table> {
    let mut table = Table::new(&["graph", "paper", "here", "found by", "points"]);
    let settings = Settings::default().method(study.method).precision(study.precision).threads(2);
    let score = each_graph(
        &study.folder,
        |_| true,
        |paper, graph| {
            let found = solve(&renumbered(graph, study.renumber)?, &settings)?;
            table.row(&[
                &paper.graph,
                &paper.qualex_ms,
                &found.weight(),
                &found.found_by(),
                &found.iterations(),
            ]);
            Ok(found.weight() >= paper.qualex_ms)
        },
    )?;
    table.finish(format!("At least the paper's value on {score}."))
}

pub fn table2(graphs: u64) -> Result<Table> {
    let mut table = Table::new(&["vertices", "density", "normal", "paper", "irregular", "paper"]);
    let mut widest: f64 = 0.0;
    for (n, p, normal_paper, irregular_paper) in TABLE_2 {
        let mean_percent = |make: fn(usize, f64, u64) -> qualex::Result<Graph>| {
            let ratio = |seed| {
                let graph = randomly_weighted(make(n, p, seed)?, 10, seed)?;
                let weight = |method| {
                    solve(&graph, &Settings::default().method(method).threads(2))
                        .map(|found| found.weight())
                };
                Ok(weight(Method::QualexMs)? / weight(Method::Exact)?)
            };
            (0..graphs).map(ratio).sum::<Result<f64>>().map(|sum| 100.0 * sum / graphs as f64)
        };
        let (normal, irregular) =
            (mean_percent(generate::gnp)?, mean_percent(generate::irregular)?);
        widest = widest.max((normal - normal_paper).abs());
        let [a, b, c, d] = [normal, normal_paper, irregular, irregular_paper]
            .map(|percent| format!("{percent:.2}"));
        table.row(&[&n, &p, &a, &b, &c, &d]);
    }
    table.finish(format!("On the normal graphs the widest difference is {widest:.2} points."))
}

pub fn mnts(study: &Runs) -> Result<Table> {
    let mut table = Table::new(&[
        "graph",
        "paper",
        "best here",
        "successes",
        "paper's moves",
        "moves here",
        "ratio",
    ]);
    let mut ratios = Vec::new();
    let is_quick =
        |paper: &Published| paper.mnts_successes == 100 && paper.mnts_iterations < 500_000;
    let score = each_graph(&study.folder, is_quick, |paper, graph| {
        let settings = Settings::default().method(Method::Mnts).max_iterations(100_000_000);
        let trials = weighted_trials(graph, settings.target(paper.mnts_weight), study.runs)?;
        let moves = trials.solutions().iter().map(Solution::iterations).sum::<u64>() / study.runs;
        let (successes, ratio) = (
            trials.successes(paper.mnts_weight).count(),
            moves.max(1) as f64 / paper.mnts_iterations as f64,
        );
        table.row(&[
            &paper.graph,
            &paper.mnts_weight,
            &trials.best(),
            &successes,
            &paper.mnts_iterations,
            &moves,
            &format!("{ratio:.2}"),
        ]);
        ratios.push(ratio);
        Ok(successes as u64 == study.runs && ratio <= 10.0)
    })?;
    ratios.sort_by(f64::total_cmp);
    let (median, largest) = (ratios[ratios.len() / 2], ratios[ratios.len() - 1]);
    table.finish(format!("Every run succeeds, in at most 10 times the paper's moves on average, on {score}. Median ratio {median:.2}, largest {largest:.2}."))
}

pub fn bqp_pts(study: &Runs) -> Result<Table> {
    let mut table = Table::new(&[
        "graph",
        "paper",
        "best here",
        "successes",
        "paper's seconds",
        "seconds here",
    ]);
    let score = each_graph(
        &study.folder,
        |paper| paper.bqp_seconds < 1.0,
        |paper, graph| {
            let settings = Settings::default()
                .method(Method::BqpPts)
                .pts(PtsSettings::default().cutoff(paper.bqp_cutoff))
                .time_limit(Duration::from_secs(10));
            let trials = weighted_trials(graph, settings.target(paper.bqp_weight), study.runs)?;
            let successes = trials.successes(paper.bqp_weight).count();
            let seconds = trials
                .time_to(paper.bqp_weight)
                .map_or("-".to_owned(), |time| format!("{:.3}", time.as_secs_f64()));
            table.row(&[
                &paper.graph,
                &paper.bqp_weight,
                &trials.best(),
                &successes,
                &paper.bqp_seconds,
                &seconds,
            ]);
            Ok(successes as u64 == study.runs)
        },
    )?;
    table.finish(format!("Every run reaches the paper's value on {score}."))
}

fn weighted_trials(graph: Graph, settings: Settings, runs: u64) -> Result<Trials> {
    let graph = graph.with_modular_weights(200)?;
    Ok(Trials::run(&settings, 0..runs, |settings| solve(&graph, settings))?)
}
