//! A method against the best known values of a folder of instances.

use crate::instances::{parse_tsv, renumbered};
use crate::table::Table;
use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use qualex::io::{Reader, read_graph};
use qualex::{Method, Problem, Settings, Solution, Status};
use serde::Deserialize;
use std::path::PathBuf;
use std::time::Duration;

/// Some published values were rounded to single precision, or added up in it.
const ROUNDING: f64 = 1e-6;

#[derive(Args)]
pub struct Arguments {
    /// A folder whose reference.tsv has the columns file and best, best_unit or best_mod200
    folder: PathBuf,
    #[arg(long, value_enum, default_value = "graph")]
    kind: Kind,
    /// The problem, for rows without a column that names it
    #[arg(long, default_value_t)]
    problem: Problem,
    /// Use the weights mod 200
    #[arg(long)]
    weighted: bool,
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

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    Graph,
    Qubo,
    EdgeClique,
    SetPacking,
}

#[derive(Deserialize)]
struct Reference {
    file: String,
    #[serde(alias = "best_unit")]
    best: Option<f64>,
    best_mod200: Option<f64>,
    problem: Option<String>,
    proved: Option<String>,
    vertices: Option<usize>,
    edges: Option<usize>,
}

/// Fails if a proof or a bound contradicts a reference value, or a graph has other counts.
pub fn run(study: &Arguments) -> Result<Table> {
    let path = study.folder.join("reference.tsv");
    let references: Vec<Reference> =
        parse_tsv(&std::fs::read_to_string(&path).with_context(|| path.display().to_string())?)?;
    let settings = Settings::default()
        .method(study.method)
        .spectral_stage(!study.no_spectral)
        .seed(study.seed);
    let settings =
        settings.threads(study.threads).time_limit(Duration::try_from_secs_f64(study.seconds)?);
    let mut table = Table::new(&["file", "best known", "here", "status", "found by", "seconds"]);
    let (mut count, mut reached, mut proved, mut ratios, mut seconds) = (0, 0, 0, 0.0, 0.0);
    for reference in references {
        let Some(best) = (if study.weighted { reference.best_mod200 } else { reference.best })
        else {
            continue;
        };
        let slack = if best.fract() == 0.0 { 0.0 } else { ROUNDING * best };
        let found = solve(
            study,
            &reference,
            if study.prove { settings.clone() } else { settings.clone().target(best - slack) },
        )?;
        let (weight, elapsed) = (found.weight(), found.elapsed().as_secs_f64());
        table.row(&[
            &reference.file,
            &best,
            &weight,
            &found.status(),
            &found.found_by(),
            &format!("{elapsed:.3}"),
        ]);
        let is_possible = found.upper_bound().is_none_or(|bound| bound >= best - slack)
            && (reference.proved.as_deref() != Some("yes") || weight <= best + slack);
        ensure!(is_possible, "{} contradicts its reference value", reference.file);
        (count, ratios, seconds) = (count + 1, ratios + weight / best, seconds + elapsed);
        reached += u32::from(weight >= best - slack);
        proved += u32::from(found.status() == Status::Optimal);
    }
    let percent = 100.0 * ratios / f64::from(count);
    table.finish(format!("Reached {reached} of {count}, and proved {proved}. Mean {percent:.2}% of the best known; {seconds:.1} s in all."))
}

fn solve(study: &Arguments, reference: &Reference, settings: Settings) -> Result<Solution> {
    let (path, mut reader) = (study.folder.join(&reference.file), Reader::default());
    Ok(match study.kind {
        Kind::Qubo => reader.qubo(path)?.solve(&settings),
        Kind::EdgeClique => reader.edge_clique(path)?.solve(&settings),
        Kind::SetPacking => reader.set_packing(path)?.solve(&settings),
        Kind::Graph => {
            let graph = read_graph(path)?;
            let counts =
                [(reference.vertices, graph.vertex_count()), (reference.edges, graph.edge_count())];
            ensure!(
                counts.iter().all(|&(listed, read)| listed.is_none_or(|listed| listed == read)),
                "{} has other counts",
                reference.file
            );
            let graph = if study.weighted { graph.with_modular_weights(200)? } else { graph };
            let problem = reference.problem.as_deref().map_or(Ok(study.problem), str::parse)?;
            qualex::solve(&renumbered(graph, study.renumber)?, &settings.problem(problem))
        }
    }?)
}
