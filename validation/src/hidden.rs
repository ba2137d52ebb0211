//! The cliques that a method finds in camouflaged graphs.

use crate::table::Table;
use anyhow::{Context, Result};
use clap::Args;
use qualex::{Method, Settings, generate, solve};
use std::time::Duration;

#[derive(Args)]
pub struct Arguments {
    /// Each as the vertices and the clique's size, such as 8000:40
    #[arg(required = true)]
    cases: Vec<String>,
    #[arg(long, default_value_t = 0.65)]
    density: f64,
    #[arg(long, default_value_t)]
    method: Method,
    #[arg(long, default_value_t = 80)]
    steps: usize,
    #[arg(long, default_value_t = 10.0)]
    seconds: f64,
    /// The graphs of each case
    #[arg(long, default_value_t = 3)]
    graphs: u64,
}

pub fn run(study: &Arguments) -> Result<Table> {
    let mut table = Table::new(&["vertices", "clique", "seconds to find it, on each graph"]);
    let settings = Settings::default().method(study.method).steps(study.steps);
    let (settings, mut found) =
        (settings.time_limit(Duration::try_from_secs_f64(study.seconds)?), 0);
    for case in &study.cases {
        let (n, size) = case.split_once(':').with_context(|| format!("{case} has no colon"))?;
        let (n, size, mut cells) = (n.parse()?, size.parse()?, Vec::new());
        for seed in 1..=study.graphs {
            let (graph, hidden) = generate::camouflaged(n, study.density, size, seed)?;
            let solution = solve(&graph, &settings.clone().target(size as f64))?;
            let is_found = solution.vertices() == hidden;
            cells.push(if is_found {
                format!("{:.2}", solution.elapsed().as_secs_f64())
            } else {
                format!("no ({})", solution.weight())
            });
            found += u32::from(is_found);
        }
        table.row(&[&n, &size, &cells.join(", ")]);
    }
    table.finish(format!("Found on {found} graphs."))
}
