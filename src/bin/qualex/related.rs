//! `qualex qubo`, `qualex max-cut`, `qualex edge-clique` and `qualex set-packing`.

use crate::failure::Outcome;
use crate::options::{Limits, Reading, at_least_one, one_of, pair};
use crate::report::{Answer, Answering, Job};
use crate::terminal::input;
use clap::Args;
use qualex::io::{Labels, QuboFormat};
use qualex::{Method, Problem, Ranking, Settings};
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
struct Search {
    /// How to search
    #[arg(long, default_value_t, value_parser = one_of(&[Method::Auto, Method::BqpPts], Method::name))]
    method: Method,
    /// List the K best distinct answers that it finds
    #[arg(long, value_name = "K", value_parser = at_least_one)]
    top: Option<usize>,
}

#[derive(Args)]
pub struct QuboArguments {
    #[command(flatten)]
    search: Search,
    /// Minimise [default: by the format]
    #[arg(long, conflicts_with = "maximize")]
    minimize: bool,
    /// Maximise
    #[arg(long)]
    maximize: bool,
    /// Add this constant to the file's own
    #[arg(long, value_name = "NUMBER", default_value_t = 0.0, allow_negative_numbers = true)]
    offset: f64,
    /// The format, if it should not be detected
    #[arg(long, value_name = "NAME", value_parser = one_of(QuboFormat::ALL, QuboFormat::name))]
    format: Option<QuboFormat>,
    /// Which model of a file that has several, from 1
    #[arg(long, value_name = "K")]
    instance: Option<usize>,
    #[command(flatten)]
    common: Arguments,
}

#[derive(Args)]
pub struct CutArguments {
    #[command(flatten)]
    search: Search,
    /// Whether an edge list begins with a header row
    #[arg(long, value_parser = ["yes", "no"])]
    header: Option<String>,
    /// The columns of a table that hold the two ends of an edge: headings, or numbers from 1
    #[arg(long, value_name = "A,B", value_parser = pair)]
    columns: Option<(String, String)>,
    #[command(flatten)]
    common: Arguments,
}

#[derive(Args)]
pub struct PackingArguments {
    /// How to search the clique problem that it becomes
    #[arg(long, default_value_t, value_parser = one_of(Method::ALL, Method::name))]
    method: Method,
    /// List the K heaviest maximal packings
    #[arg(long, value_name = "K", value_parser = at_least_one)]
    top: Option<usize>,
    #[command(flatten)]
    common: Arguments,
}

impl Arguments {
    fn run<A: Into<Answer>>(
        &self,
        problem: &str,
        method: &str,
        labels: Labels,
        solve: impl FnOnce(&Settings) -> qualex::Result<A>,
    ) -> Outcome {
        let job = Job { labels: &labels, problem, method, reading: &self.reading };
        self.answering.run(&job, self.limits.settings(&self.reading), solve)
    }
}

impl Search {
    fn run(
        &self,
        common: &Arguments,
        problem: &str,
        labels: Labels,
        solve_top: impl FnOnce(usize, &Settings) -> qualex::Result<Ranking>,
    ) -> Outcome {
        common.run(problem, self.method.name(), labels, |settings| {
            let ranking = solve_top(self.top.unwrap_or(1), &settings.clone().method(self.method))?;
            Ok(if self.top.is_some() {
                ranking.into()
            } else {
                Answer::from(ranking.solution().clone())
            })
        })
    }
}

pub fn qubo(arguments: QuboArguments) -> Outcome {
    let QuboArguments { search, minimize, maximize, offset, format, instance, common } = arguments;
    let file = common.reading.with(|reader| {
        *reader =
            format.into_iter().fold(reader.clone(), |reader, format| reader.qubo_format(format));
        *reader = instance.into_iter().fold(reader.clone(), |reader, place| reader.instance(place));
        reader.qubo_file(input(&common.file))
    })?;
    let (minimizes, offset) =
        (minimize || file.qubo.minimizes() && !maximize, offset + file.qubo.offset());
    let qubo = file.qubo.minimize(minimizes).with_offset(offset)?;
    search.run(&common, "qubo", file.labels, |count, settings| qubo.solve_top(count, settings))
}

pub fn max_cut(CutArguments { search, header, columns, common }: CutArguments) -> Outcome {
    let file = common.reading.with(|reader| {
        *reader =
            header.iter().fold(reader.clone(), |reader, header| reader.header(header == "yes"));
        *reader = columns.iter().fold(reader.clone(), |reader, (a, b)| reader.columns(a, b));
        reader.max_cut(input(&common.file))
    })?;
    let solve_top = |count, settings: &Settings| file.problem.solve_top(count, settings);
    search.run(&common, "max-cut", file.labels, solve_top)
}

pub fn edge_clique(arguments: Arguments) -> Outcome {
    let problem = arguments.reading.with(|reader| reader.edge_clique(input(&arguments.file)))?;
    let labels = Labels::counting(0, problem.vertex_count());
    arguments.run("edge-clique", "critical-event-tabu", labels, |settings| problem.solve(settings))
}

pub fn set_packing(PackingArguments { method, top, common }: PackingArguments) -> Outcome {
    let packing = common.reading.with(|reader| reader.set_packing(input(&common.file)))?;
    let labels = Labels::counting(1, packing.conflict_graph().vertex_count());
    common.run("set-packing", method.name(), labels, |settings| {
        let settings = settings.clone().method(method).problem(Problem::IndependentSet);
        match top {
            Some(count) => {
                qualex::solve_top(packing.conflict_graph(), count, &settings).map(Answer::from)
            }
            None => packing.solve(&settings).map(Answer::from),
        }
    })
}
