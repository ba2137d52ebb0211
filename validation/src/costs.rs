//! The real time of each engine over its nominal work.

use crate::instances::renumbered;
use crate::table::Table;
use anyhow::Result;
use clap::Args;
use qualex::study::Study;
use qualex::{Method, Problem, Settings};
use std::path::PathBuf;
use std::time::Duration;

/// An engine that had less of the time than this says little.
const LEAST_SHARE: f64 = 0.02;

#[derive(Args)]
pub struct Arguments {
    #[arg(required = true)]
    graphs: Vec<PathBuf>,
    #[arg(long, default_value_t = Problem::IndependentSet)]
    problem: Problem,
    #[arg(long, default_value_t)]
    method: Method,
    /// Run only these engines
    #[arg(long, value_delimiter = ',')]
    engines: Vec<String>,
    #[arg(long, default_value_t = 5.0)]
    seconds: f64,
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Shuffle the vertices first, with this seed
    #[arg(long, value_name = "SEED")]
    renumber: Option<u64>,
}

pub fn run(study: &Arguments) -> Result<Table> {
    let settings =
        Settings::default().problem(study.problem).method(study.method).threads(study.threads);
    let settings = settings.time_limit(Duration::try_from_secs_f64(study.seconds)?);
    let engines: Vec<&str> = study.engines.iter().map(String::as_str).collect();
    let mut table =
        Table::new(&["graph", "weight", "bound", "s", "share of the time, and time / work"]);
    let (mut least, mut most) = (f64::INFINITY, 0.0);
    for path in &study.graphs {
        let graph = renumbered(qualex::io::read_graph(path)?, study.renumber)?;
        let all = Study::default();
        let (settings, turns) =
            if engines.is_empty() { all } else { all.only(&engines) }.watch(settings.clone());
        let (found, mut cells) = (qualex::solve(&graph, &settings)?, Vec::new());
        for (engine, account) in turns.accounts() {
            let share = account.time.div_duration_f64(found.elapsed());
            let ratio = account.time.as_nanos() as f64 / account.work as f64;
            if share >= LEAST_SHARE {
                cells.push(format!("{engine} {:.0}% {ratio:.1}", 100.0 * share));
                (least, most) = (ratio.min(least), ratio.max(most));
            }
        }
        let (name, bound) = (
            path.file_stem().unwrap_or_default().display(),
            found.upper_bound().unwrap_or(f64::NAN),
        );
        let seconds = format!("{:.2}", found.elapsed().as_secs_f64());
        table.row(&[&name, &found.weight(), &bound, &seconds, &cells.join(", ")]);
    }
    table.finish(format!("Time over work is from {least:.1} to {most:.1}."))
}
