//! `qualex qubo`, `qualex edge-clique` and `qualex set-packing`.

use crate::failure::Outcome;
use crate::options::{Limits, Reading, one_of};
use crate::report::{Answering, Job};
use crate::terminal::input;
use clap::Args;
use qualex::io::Labels;
use qualex::{Method, Settings, Solution};
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// The instance, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    answering: Answering,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
pub struct PackingArguments {
    /// How to search the clique problem that it becomes
    #[arg(long, default_value_t, value_parser = one_of(Method::ALL, Method::name))]
    method: Method,
    #[command(flatten)]
    common: Arguments,
}

impl Arguments {
    fn run(
        &self,
        problem: &str,
        method: &str,
        labels: Labels,
        solve: impl FnOnce(&Settings) -> qualex::Result<Solution>,
    ) -> Outcome {
        let job = Job { labels: &labels, problem, method, reading: &self.reading };
        self.answering.run(&job, self.limits.settings(&self.reading), solve)
    }
}

pub fn qubo(arguments: Arguments) -> Outcome {
    let qubo = arguments.reading.with(|reader| reader.qubo(input(&arguments.file)))?;
    let labels = Labels::counting(1, qubo.variable_count());
    arguments.run("qubo", Method::BqpPts.name(), labels, |settings| qubo.solve(settings))
}

pub fn edge_clique(arguments: Arguments) -> Outcome {
    let problem = arguments.reading.with(|reader| reader.edge_clique(input(&arguments.file)))?;
    let labels = Labels::counting(0, problem.vertex_count());
    arguments.run("edge-clique", "critical-event-tabu", labels, |settings| problem.solve(settings))
}

pub fn set_packing(PackingArguments { method, common }: PackingArguments) -> Outcome {
    let packing = common.reading.with(|reader| reader.set_packing(input(&common.file)))?;
    let labels = Labels::counting(1, packing.conflict_graph().vertex_count());
    common.run("set-packing", method.name(), labels, |settings| {
        packing.solve(&settings.clone().method(method))
    })
}
