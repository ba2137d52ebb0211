//! `qualex explain`: QUALEX-MS step by step, through the library's public steps.

use crate::failure::{Failure, Outcome};
use crate::options::{GraphReading, check_writable};
use crate::{plot, terminal};
use clap::Args;
use qualex::spectral::{Program, Secular};
use qualex::{Graph, Problem, Settings, greedy, reduce};
use std::path::PathBuf;

/// The secular function is drawn over this many points to each side of the winning one.
const WINDOW: usize = 4;
const SAMPLES: usize = 1500;

/// Draw how QUALEX-MS finds its clique
#[derive(Args)]
#[command(after_help = "Example:\n  qualex explain data/hidden.clq --output plot.svg")]
pub struct Arguments {
    /// The graph, or - for standard input
    file: PathBuf,
    /// The SVG file to write
    #[arg(long, short, value_name = "FILE", default_value = "explain.svg")]
    output: PathBuf,
    #[command(flatten)]
    input: GraphReading,
}

/// What the picture shows, for the graph after preprocessing. Weights count the preselected in.
pub struct Explanation {
    pub eigenvalues: Vec<f64>,
    pub radius_squared: f64,
    /// μ and the secular function's value, near the winning point and at it.
    pub secular: Vec<(f64, f64)>,
    pub winner: (f64, f64),
    /// The μ of each stationary point, and the weight of its clique.
    pub points: Vec<(f64, f64)>,
    pub greedy_weight: f64,
    pub best_weight: f64,
    pub scores: Vec<f64>,
    pub clique: Vec<usize>,
}

pub fn run(arguments: Arguments) -> Outcome {
    check_writable(&arguments.output)?;
    let graph = arguments.input.read(&arguments.file, Problem::Clique)?.0.graph;
    let settings = Settings::default().memory_limit(arguments.input.reading().memory_limit);
    let name = arguments.file.display();
    let explanation =
        explain(&graph, &settings).map_err(|error| Failure::Input(format!("{name}: {error}")))?;
    let (picture, summary) = match &explanation {
        Some(found) => {
            let (count, mu) = (found.points.len(), found.winner.0);
            let summary = format!(
                "greedy stage: {}; best of {count} stationary points: {}, at μ = {mu:.6}",
                found.greedy_weight, found.best_weight
            );
            (plot::explanation(found), summary)
        }
        None => {
            let summary =
                "The greedy stage settles this graph: there are no stationary points to try.";
            (plot::notice(summary), summary.to_owned())
        }
    };
    plot::save(&arguments.output, picture)?;
    if terminal::is_standard_stream(&arguments.output) { Ok(()) } else { terminal::print(&summary) }
}

fn explain(graph: &Graph, settings: &Settings) -> qualex::Result<Option<Explanation>> {
    let weigh =
        |graph: &Graph, clique: &[usize]| clique.iter().map(|&v| graph.weights()[v]).sum::<f64>();
    let reduced = reduce::preprocess(graph)?;
    let (rest, fixed) = (reduced.graph(), weigh(graph, reduced.preselected()));
    if rest.vertex_count() == 0 {
        return Ok(None);
    }
    let program = Program::new(rest)?;
    let region = program.project();
    let decomposition = region.decompose(settings)?;
    let secular = Secular::new(&region, &decomposition)?;
    let meta_weight = weigh(rest, &greedy::meta_nbiw(rest)?);
    let radius_squared = region.radius_squared(meta_weight);
    let (mut points, mut best) = (Vec::new(), None);
    for point in secular.stationary_points(radius_squared) {
        let scores = program.scores(&secular.coordinates(&point))?;
        let clique = greedy::new_best_in(rest, &scores)?;
        let weight = fixed + weigh(rest, &clique);
        if best.as_ref().is_none_or(|&(_, best_weight, _, _)| weight > best_weight) {
            best = Some((points.len(), weight, scores, clique));
        }
        points.push((point.mu(), weight));
    }
    let Some((place, best_weight, scores, clique)) = best else { return Ok(None) };
    let mu = points[place].0;
    let (low, high) =
        (points[(place + WINDOW).min(points.len() - 1)].0, points[place.saturating_sub(WINDOW)].0);
    let reach =
        Some((high - mu).max(mu - low)).filter(|&reach| reach > 1e-6 * mu).unwrap_or(mu / 2.0);
    let sample = |step: usize| mu + reach * (2.0 * step as f64 / SAMPLES as f64 - 1.0);
    Ok(Some(Explanation {
        eigenvalues: decomposition.eigenvalues().to_vec(),
        radius_squared,
        secular: (0..=SAMPLES).map(sample).map(|mu| (mu, secular.value(mu))).collect(),
        winner: (mu, secular.value(mu)),
        points,
        greedy_weight: weigh(graph, reduced.clique()).max(fixed + meta_weight),
        best_weight,
        scores,
        clique,
    }))
}
