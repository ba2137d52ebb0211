//! A method against the best known values of a folder of instances.

use crate::catalog::{self, Instance};
use crate::instances::renumbered;
use crate::table::Table;
use anyhow::{Result, ensure};
use clap::Args;
use qualex::{Method, Settings, Solution, Status};
use std::path::PathBuf;
use std::time::Duration;

#[derive(Args)]
pub struct Arguments {
    /// A folder of instances as they are published; data/best_known.tsv has their names
    folder: PathBuf,
    /// Use the weights mod 200, where there are values both with and without them
    #[arg(long)]
    weighted: bool,
    /// Not needed: the table says what each instance is
    #[arg(long, hide = true)]
    kind: Option<String>,
    #[arg(long, hide = true)]
    problem: Option<String>,
    #[arg(long, default_value_t)]
    method: Method,
    #[arg(long)]
    no_spectral: bool,
    /// Go on past the best known value, to a proof or the time limit
    #[arg(long)]
    prove: bool,
    /// Shuffle the vertices first, with this seed
    #[arg(long, value_name = "SEED")]
    renumber: Option<u64>,
    #[arg(long, default_value_t = 10.0)]
    seconds: f64,
    #[arg(long, default_value_t = 2)]
    threads: usize,
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

/// Fails if a proof or a bound contradicts a reference value, or a graph has other counts.
pub fn run(study: &Arguments) -> Result<Table> {
    let settings = Settings::default()
        .method(study.method)
        .spectral_stage(!study.no_spectral)
        .seed(study.seed);
    let settings =
        settings.threads(study.threads).time_limit(Duration::try_from_secs_f64(study.seconds)?);
    let mut table =
        Table::new(&["instance", "best known", "here", "status", "found by", "seconds"]);
    let (mut count, mut reached, mut proved, mut ratios, mut seconds) = (0, 0, 0, 0.0, 0.0);
    for instance in catalog::find(&study.folder, study.weighted)? {
        let (best, slack) = (instance.entry.best, instance.entry.slack());
        let settings =
            if study.prove { settings.clone() } else { settings.clone().target(best - slack) };
        let found = solve(&instance, &settings, study.renumber)?;
        let (weight, elapsed) = (found.weight(), found.elapsed().as_secs_f64());
        table.row(&[
            &instance.entry.instance,
            &best,
            &weight,
            &found.status(),
            &found.found_by(),
            &format!("{elapsed:.3}"),
        ]);
        (count, ratios, seconds) = (count + 1, ratios + weight / best, seconds + elapsed);
        reached += u32::from(weight >= best - slack);
        proved += u32::from(found.status() == Status::Optimal);
    }
    let percent = 100.0 * ratios / f64::from(count);
    table.finish(format!("Reached {reached} of {count}, and proved {proved}. Mean {percent:.2}% of the best known; {seconds:.1} s in all."))
}

/// Fails if the answer or the bound contradicts the table.
pub fn solve(instance: &Instance, settings: &Settings, renumber: Option<u64>) -> Result<Solution> {
    let (entry, input, mut reader) = (&instance.entry, &instance.path, instance.reader());
    let found = match entry.problem.as_str() {
        "qubo" => reader.qubo(input)?.solve(settings),
        "max-cut" => reader.max_cut(input)?.problem.solve(settings),
        "edge-clique" => reader.edge_clique(input)?.solve(settings),
        "set-packing" => reader.set_packing(input)?.solve(settings),
        problem => {
            let graph = reader.graph(input)?.graph;
            let counts =
                [(entry.vertices, graph.vertex_count()), (entry.edges, graph.edge_count())];
            let agrees = |&(listed, read): &(Option<usize>, usize)| {
                listed.is_none_or(|listed| listed == read)
            };
            ensure!(counts.iter().all(agrees), "{} has other counts", entry.instance);
            let graph =
                if entry.weights == "file" { graph } else { graph.with_modular_weights(200)? };
            qualex::solve(
                &renumbered(graph, renumber)?,
                &settings.clone().problem(problem.parse()?),
            )
        }
    }?;
    let is_possible = found.upper_bound().is_none_or(|bound| bound >= entry.best - entry.slack())
        && (entry.proved != "yes" || found.weight() <= entry.best + entry.slack());
    ensure!(is_possible, "{} contradicts its reference value: {}", entry.instance, found.weight());
    Ok(found)
}
