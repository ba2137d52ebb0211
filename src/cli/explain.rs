//! `qualex explain`: QUALEX-MS step by step, through the library's public steps.

use super::failure::{Failure, Outcome};
use super::options::{GraphReading, at_least_one, check_writable};
use super::plot::{self, Explanation};
use super::terminal;
use clap::Args;
use qualex::spectral::{Program, Secular};
use qualex::{Graph, Problem, Settings, greedy, reduce};
use std::path::PathBuf;

/// The secular function is drawn over this many points to each side of the winning one.
const WINDOW: usize = 4;
const SAMPLES: usize = 1500;

/// From this order on, a full decomposition takes too long, and so many Lanczos steps replace it.
const LARGE: usize = 3000;
const STEPS: usize = 80;

/// Draw how QUALEX-MS finds its clique
#[derive(Args)]
#[command(after_help = "Example:\n  qualex explain data/hidden.clq --output plot.svg")]
pub struct Arguments {
    /// The graph, or - for standard input
    file: PathBuf,
    /// The SVG file to write
    #[arg(long, short, value_name = "FILE", default_value = "explain.svg")]
    output: PathBuf,
    /// Take the points from this many Lanczos steps [default: 80, above 3000 vertices]
    #[arg(long, value_name = "K", value_parser = at_least_one)]
    steps: Option<usize>,
    #[command(flatten)]
    input: GraphReading,
}

pub fn run(arguments: Arguments) -> Outcome {
    check_writable(&arguments.output)?;
    let graph = arguments.input.read(&arguments.file, Problem::Clique)?.0.graph;
    let settings = Settings::default().memory_limit(arguments.input.reading().memory_limit);
    let name = arguments.file.display();
    let steps = arguments.steps.or((graph.vertex_count() > LARGE).then_some(STEPS));
    let explanation = explain(&graph, steps, &settings)
        .map_err(|error| Failure::Input(format!("{name}: {error}")))?;
    let (picture, summary) = match &explanation {
        Some(found) => {
            let (count, mu) = (found.points.len(), found.winner.0);
            let source =
                steps.map(|steps| format!(" from {steps} Lanczos steps")).unwrap_or_default();
            let summary = format!(
                "greedy stage: {}; best of {count} stationary points{source}: {}, at μ = {mu:.6}",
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

fn explain(
    graph: &Graph,
    steps: Option<usize>,
    settings: &Settings,
) -> qualex::Result<Option<Explanation>> {
    let weigh =
        |graph: &Graph, clique: &[usize]| clique.iter().map(|&v| graph.weights()[v]).sum::<f64>();
    // Preprocessing needs a bit matrix, so Lanczos steps do without it if they can.
    let needs_it = steps.is_none() || graph.weights().iter().any(|&weight| weight <= 0.0);
    let reduced = needs_it.then(|| reduce::preprocess(graph)).transpose()?;
    let (rest, fixed, met) = reduced.as_ref().map_or((graph, 0.0, 0.0), |reduced| {
        (reduced.graph(), weigh(graph, reduced.preselected()), weigh(graph, reduced.clique()))
    });
    if rest.vertex_count() == 0 {
        return Ok(None);
    }
    let program = Program::new(rest)?;
    let region = program.project();
    let (decomposition, first) = match steps {
        Some(steps) => {
            (region.lanczos(steps, settings)?, greedy::new_best_in(rest, rest.weights())?)
        }
        None => (region.decompose(settings)?, greedy::meta_nbiw(rest)?),
    };
    let secular = Secular::new(&region, &decomposition)?;
    let meta_weight = weigh(rest, &first);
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
        greedy_weight: met.max(fixed + meta_weight),
        best_weight,
        scores,
        clique,
    }))
}
