//! `qualex solve --each`: one line for each of many graphs.

use super::failure::{Failure, Outcome};
use super::options::GraphReading;
use super::summary::Summary;
use super::{report, signals, terminal};
use indicatif::ProgressBar;
use qualex::io::{self, GraphFile};
use qualex::{Graph, Method, Problem, Settings, Solution};
use serde_json::json;
use std::borrow::Borrow;
use std::io::{BufWriter, IsTerminal, Stdout, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

/// An answer waits no longer than this to be written. A call for each would cost more than solving.
const FLUSH_PERIOD: Duration = Duration::from_millis(20);

pub struct Batch<'a> {
    pub files: &'a [PathBuf],
    pub input: &'a GraphReading,
    pub problem: Problem,
    pub method: Method,
    pub is_json: bool,
}

/// A graph, or an empty one that keeps the place of a bad one.
struct Entry {
    file: usize,
    /// Its place in its file, from 1.
    index: u64,
    graph: GraphFile,
    contents: Option<Summary>,
    fault: Option<qualex::Error>,
}

impl Borrow<Graph> for Entry {
    fn borrow(&self) -> &Graph {
        &self.graph.graph
    }
}

struct Printer {
    out: BufWriter<Stdout>,
    line: Option<ProgressBar>,
    answered: u64,
    bad: u64,
    failure: Option<std::io::Error>,
}

impl Batch<'_> {
    pub fn run(&self, settings: Settings) -> Outcome {
        let settings = settings.cancel_handle(signals::cancel_on_interrupt());
        // Answers that go to the terminal are their own progress.
        let line =
            terminal::progress_line(self.input.reading().quiet || std::io::stdout().is_terminal());
        let out = BufWriter::with_capacity(1 << 16, std::io::stdout());
        let printer = Mutex::new(Printer { out, line, answered: 0, bad: 0, failure: None });
        let printer = || printer.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let names: Vec<_> = self.files.iter().map(|path| self.name(path)).collect();
        let (entries, has_ended) = (self.entries()?, AtomicBool::new(false));
        // A read that a signal has cut short is no bad graph.
        let entries = entries.take_while(|_| !settings.is_cancelled());
        std::thread::scope(|scope| {
            let flusher = std::thread::Builder::new().spawn_scoped(scope, || {
                while !has_ended.load(Relaxed) {
                    std::thread::park_timeout(FLUSH_PERIOD);
                    printer().flush();
                }
            });
            let outcome = qualex::solve_many(entries, &settings, |mut entry, solution| {
                let answer = entry.fault.take().map_or(solution, Err);
                printer().print(self.lines(&entry, &names[entry.file], answer))
            });
            has_ended.store(true, Relaxed);
            flusher.iter().for_each(|flusher| flusher.thread().unpark());
            outcome
        })?;
        printer().finish(settings.is_cancelled())
    }

    fn entries(&self) -> Outcome<impl Iterator<Item = Entry>> {
        let (reader, empty) = (self.input.reader()?, GraphFile::from(Graph::from_edges(0, [])?));
        Ok(self.files.iter().enumerate().flat_map(move |(file, path)| {
            let (mut reader, empty) = (reader.clone(), empty.clone());
            let mut graphs = reader.graphs(terminal::input(path));
            (1..).map_while(move |index| {
                let weigh = |graph| {
                    self.input
                        .weights
                        .iter()
                        .try_fold(graph, |graph, it| it.apply(graph, &mut reader))
                };
                let (graph, fault) = match graphs.next()?.and_then(weigh) {
                    Ok(graph) => (graph, None),
                    Err(error) => (empty.clone(), Some(error)),
                };
                for warnings in [graphs.take_warnings(), reader.take_warnings()] {
                    self.input.reading().warn(warnings, self.problem);
                }
                Some(Entry {
                    file,
                    index,
                    graph,
                    contents: Summary::new(graphs.contents(), graphs.roles()),
                    fault,
                })
            })
        }))
    }

    /// The name of a file as each of its lines has it.
    fn name(&self, path: &std::path::Path) -> String {
        let name = path.display().to_string();
        if self.is_json { json!(name).to_string() } else { name }
    }

    /// The line for standard output, and for a bad graph one for standard error.
    fn lines(
        &self,
        entry: &Entry,
        name: &str,
        answer: qualex::Result<Solution>,
    ) -> (String, Option<String>) {
        let (index, labels) = (entry.index, &entry.graph.labels);
        let solution = match answer.map_err(|error| Failure::from(error).message()) {
            Ok(solution) => solution,
            Err(cause) => {
                let line = match self.is_json {
                    true => {
                        format!("{{\"error\":{},\"file\":{name},\"index\":{index}}}", json!(cause))
                    }
                    false => format!("{name}:{index}  error"),
                };
                let place = format!("graph {index} of {}", self.files[entry.file].display());
                return (line, Some(format!("{place}: {cause}")));
            }
        };
        if !self.is_json {
            let (weight, status) = (solution.weight(), solution.status());
            let vertices = report::names(labels, solution.vertices());
            return (
                format!("{name}:{index}  weight {weight}  {status}  vertices {vertices}"),
                None,
            );
        }
        let own = io::solution_json(&solution, labels, self.problem.name(), self.method.name());
        let (fields, input) = (own.trim_end_matches('}'), serde_json::to_string(&entry.contents));
        (
            format!(
                "{fields},\"input\":{},\"file\":{name},\"index\":{index}}}",
                terminal::escaped(&input.unwrap_or_default())
            ),
            None,
        )
    }
}

impl Printer {
    fn print(&mut self, (line, fault): (String, Option<String>)) -> ControlFlow<()> {
        let written = writeln!(self.out, "{}", terminal::escaped(&line));
        self.failure = self.failure.take().or(written.err());
        *(if fault.is_some() { &mut self.bad } else { &mut self.answered }) += 1;
        if let Some(fault) = fault {
            self.flush();
            terminal::note("error", &fault);
        }
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn flush(&mut self) {
        self.failure = self.failure.take().or(self.out.flush().err());
        if let Some(line) = &self.line {
            line.set_message(format!("{} graphs answered, {} bad", self.answered, self.bad));
        }
    }

    fn finish(&mut self, is_interrupted: bool) -> Outcome {
        self.flush();
        self.line.take().inspect(ProgressBar::finish_and_clear);
        let (bad, all) = (self.bad, self.bad + self.answered);
        match self.failure.take() {
            Some(error) if error.kind() == std::io::ErrorKind::BrokenPipe => {
                Err(Failure::ClosedPipe)
            }
            Some(error) => Err(Failure::Input(format!("standard output: {error}"))),
            None if is_interrupted => {
                Err(Failure::Input(format!("interrupted after {all} graphs")))
            }
            None if bad > 0 => Err(Failure::Input(format!("{bad} of {all} graphs have no answer"))),
            None => Ok(()),
        }
    }
}
