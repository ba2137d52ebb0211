//! `qualex bound`.

use super::failure::Outcome;
use super::options::{GraphReading, Limits, check_writable, one_of};
use super::summary::Summary;
use super::{progress, terminal};
use clap::Args;
use qualex::io::{self, GraphFile};
use qualex::{Problem, Relaxation};
use serde_json::json;
use std::path::PathBuf;

/// Bound the optimum by a relaxation, with a certificate that anyone can check
#[derive(Args)]
#[command(after_help = "Examples:
  qualex bound brock200_1.clq --relaxation lovasz --tolerance 1e-3
  qualex bound mesh.graph --problem independent-set --certificate proof.txt
  qualex verify mesh.graph best.sol --certificate proof.txt")]
pub struct Arguments {
    /// The graph, or - for standard input
    file: PathBuf,
    /// The relaxation; auto goes by the shape of the graph
    #[arg(long, default_value_t, value_parser = one_of(Relaxation::ALL, Relaxation::name))]
    relaxation: Relaxation,
    /// What to bound
    #[arg(long, default_value_t, value_parser = one_of(Problem::ALL, Problem::name))]
    problem: Problem,
    /// Stop when the bound is proved this close to the relaxation's value [default: 0.0001]
    #[arg(long, value_name = "RELATIVE")]
    tolerance: Option<f64>,
    /// Save what proves the bound
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: GraphReading,
}

/// What a bound on `problem` is called in JSON.
pub fn field(problem: Problem) -> &'static str {
    if problem == Problem::VertexCover { "lower_bound" } else { "upper_bound" }
}

pub fn run(arguments: Arguments) -> Outcome {
    let Arguments { problem, input, certificate, .. } = &arguments;
    certificate.as_deref().map(check_writable).transpose()?;
    let (GraphFile { graph, .. }, contents) = input.read(&arguments.file, *problem)?;
    let settings = arguments
        .limits
        .settings(input.reading())
        .problem(*problem)
        .relaxation(arguments.relaxation);
    let settings = arguments.tolerance.into_iter().fold(settings, qualex::Settings::tolerance);
    let found = progress::watch(settings, input.reading().quiet, false, None, |settings| {
        qualex::bound(&graph, settings)
    })?;
    let saved = certificate.as_ref().map(|path| {
        terminal::write_to(path, |output| io::write_certificate(output, found.certificate()))
    });
    let (value, seconds) = (found.value(), found.elapsed().as_secs_f64());
    let line = |(key, value)| format!("\n{key:<13}{value}");
    let report = match arguments.json {
        true => terminal::escaped(
            &json!({
                field(*problem): value,
                "relaxation": found.relaxation(),
                "status": found.status(),
                "problem": problem,
                "iterations": found.iterations(),
                "seconds": seconds,
                "input": contents,
            })
            .to_string(),
        ),
        false => format!(
            "{:<13}{value}\nstatus       {}\nrelaxation   {}, {} iterations in {seconds:.3} s{}",
            field(*problem).replace('_', " "),
            found.status(),
            found.relaxation(),
            found.iterations(),
            contents.iter().flat_map(Summary::lines).map(line).collect::<String>()
        ),
    };
    let is_shown = certificate.as_deref().is_some_and(terminal::is_standard_stream);
    saved.transpose().and(if is_shown { Ok(()) } else { terminal::print(&report) })
}
