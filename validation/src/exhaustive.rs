//! QUALEX-MS against the optimum on every non-isomorphic graph of some sizes.

use crate::small_graph::{MAX_VERTICES, SmallGraph, Weighting};
use crate::table::Table;
use anyhow::{Context, Result, ensure};
use clap::{Args, value_parser};
use qualex::{Method, Settings, Stage};
use serde::{Deserialize, Serialize};
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Mutex;

const LISTED_MISSES: usize = 5;

#[derive(Args)]
pub struct Arguments {
    /// The fewest vertices
    #[arg(long, default_value_t = 1, value_parser = value_parser!(u8).range(1..))]
    from: u8,
    /// The most vertices
    #[arg(long, default_value_t = 10, value_parser = value_parser!(u8).range(..=MAX_VERTICES as i64))]
    to: u8,
    /// Try each graph with every vector of weights from 1 to this
    #[arg(long, default_value_t = 1, value_parser = value_parser!(u8).range(1..=10))]
    weights: u8,
    /// Record finished parts in this file, and skip those that it has
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// Call the library even on graphs that its first greedy clique solves
    #[arg(long)]
    no_shortcut: bool,
    /// Fail if QUALEX-MS misses any optimum
    #[arg(long)]
    require_exact: bool,
    #[arg(long, default_value_t = 2, value_parser = value_parser!(u8).range(1..))]
    threads: u8,
}

/// One of `geng`'s classes `residue/modulus`.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Part {
    vertices: usize,
    weights: u8,
    residue: usize,
    modulus: usize,
}

/// The cases settled by preprocessing, Meta-NBIW and a stationary point, and those missed.
#[derive(Default, Serialize, Deserialize)]
struct Tally {
    counts: [u64; 4],
    misses: Vec<String>,
}

pub fn run(arguments: &Arguments) -> Result<Table> {
    let recorded = arguments
        .state
        .as_ref()
        .and_then(|path| std::fs::read_to_string(path).ok())
        .unwrap_or_default();
    // A line that an interruption cut short is simply done again.
    let done = Mutex::new(
        recorded
            .lines()
            .filter_map(|line| serde_json::from_str(line).ok())
            .collect::<Vec<(Part, Tally)>>(),
    );
    let mut table = Table::new(&[
        "vertices",
        "cases",
        "preprocessing",
        "Meta-NBIW",
        "stationary point",
        "missed",
    ]);
    let mut misses = Vec::new();
    for vertices in usize::from(arguments.from)..=usize::from(arguments.to) {
        let modulus = [1, 2, 8, 16, 128, 8192][vertices.saturating_sub(7)];
        let parts: Vec<Part> = (0..modulus)
            .map(|residue| Part { vertices, weights: arguments.weights, residue, modulus })
            .collect();
        finish_parts(&parts, &done, arguments)?;
        let (done, mut total) = (done.lock().expect("no worker has panicked"), Tally::default());
        for (_, tally) in parts.iter().filter_map(|part| done.iter().find(|entry| entry.0 == *part))
        {
            total.counts.iter_mut().zip(tally.counts).for_each(|(sum, count)| *sum += count);
            total.misses.extend(tally.misses.iter().cloned());
        }
        let [first, second, third, missed] = total.counts;
        table.row(&[
            &vertices,
            &total.counts.iter().sum::<u64>(),
            &first,
            &second,
            &third,
            &missed,
        ]);
        misses.extend(total.misses.into_iter().take(LISTED_MISSES));
    }
    ensure!(misses.is_empty() || !arguments.require_exact, "QUALEX-MS missed {misses:?}");
    table.finish(if misses.is_empty() {
        "Nothing was missed.".to_owned()
    } else {
        format!("Some misses:\n\n- {}", misses.join("\n- "))
    })
}

fn finish_parts(
    parts: &[Part],
    done: &Mutex<Vec<(Part, Tally)>>,
    arguments: &Arguments,
) -> Result<()> {
    let lock = || done.lock().expect("no worker has panicked");
    let open = Mutex::new(parts.iter().filter(|&part| lock().iter().all(|entry| entry.0 != *part)));
    let next = || open.lock().expect("no worker has panicked").next();
    let work = || {
        while let Some(&part) = next() {
            let entry = (part, check_part(part, !arguments.no_shortcut)?);
            if let Some(path) = &arguments.state {
                let mut file = std::fs::File::options().create(true).append(true).open(path)?;
                file.write_all(format!("\n{}", serde_json::to_string(&entry)?).as_bytes())?;
            }
            lock().push(entry);
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        let workers: Vec<_> = (0..arguments.threads).map(|_| scope.spawn(work)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().expect("no worker has panicked"))
    })
}

fn check_part(part: Part, shortcut: bool) -> Result<Tally> {
    let words =
        ["-q".to_owned(), part.vertices.to_string(), format!("{}/{}", part.residue, part.modulus)];
    let spawn = |name: &str| Command::new(name).args(&words).stdout(Stdio::piped()).spawn();
    let mut geng =
        spawn("nauty-geng").or_else(|_| spawn("geng")).context("geng is needed: install nauty")?;
    let mut lines =
        BufReader::with_capacity(1 << 16, geng.stdout.take().context("geng has no output")?);
    let (weightings, mut tally, mut line) =
        (Weighting::all(part.vertices, part.weights), Tally::default(), Vec::new());
    while lines.read_until(b'\n', &mut line)? > 0 {
        let graph = SmallGraph::from_graph6(line.trim_ascii(), part.vertices)?;
        for weighting in &weightings {
            let greedy = graph.first_greedy(weighting);
            let optimum = graph.optimum(weighting, greedy);
            let column = if shortcut && greedy == optimum {
                0
            } else {
                stage_that_settles(&graph, weighting, optimum)?
            };
            tally.counts[column] += 1;
            if column == 3 && tally.misses.len() < LISTED_MISSES {
                let name = String::from_utf8_lossy(line.trim_ascii());
                tally.misses.push(format!(
                    "`` {name} `` with weights {:?}, optimum {optimum}",
                    weighting.weights
                ));
            }
        }
        line.clear();
    }
    ensure!(geng.wait()?.success(), "geng failed");
    Ok(tally)
}

/// With the optimum as its target, the method stops at the first stage that reaches it.
fn stage_that_settles(graph: &SmallGraph, weighting: &Weighting, optimum: u8) -> Result<usize> {
    let optimum = f64::from(optimum);
    let solution = qualex::solve(
        &graph.to_graph(weighting)?,
        &Settings::default().method(Method::QualexMs).target(optimum),
    )?;
    ensure!(
        solution.weight() <= optimum && solution.upper_bound() >= Some(optimum),
        "the optimum is outside the bounds"
    );
    Ok(match solution.found_by() {
        _ if solution.weight() < optimum => 3,
        Stage::Preprocessing => 0,
        Stage::Greedy => 1,
        _ => 2,
    })
}
