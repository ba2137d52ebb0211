//! What the benchmarks share: their graphs, their baselines and their summaries.
//!
//! `QUALEX_BENCHMARKS` names a folder with a subfolder for each set. Without it, each
//! benchmark graph is replaced by a random one of about its size and density.

// Each benchmark uses its own part of this.
#![allow(dead_code)]

use qualex::Graph;
use qualex::io::{Format, read_graph, write_graph};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

/// A benchmark file, and the G(n, p) that stands in for it.
pub struct Case(pub &'static str, pub usize, pub f64);

impl Case {
    pub fn load(&self) -> (String, Graph) {
        let Self(file, n, p) = *self;
        let Some(root) = std::env::var_os("QUALEX_BENCHMARKS").map(PathBuf::from) else {
            return (format!("G({n}, {p})"), qualex::generate::gnp(n, p, 1).unwrap());
        };
        let stem = format!("{file}.");
        let files = ["dimacs", "applications", "bhoslib", "hard"]
            .into_iter()
            .flat_map(|set| root.join(set).read_dir())
            .flatten();
        let found =
            files.flatten().find(|found| found.file_name().to_string_lossy().starts_with(&stem));
        (file.to_owned(), read_graph(found.expect(file).path()).unwrap())
    }

    /// The graph with its own weights, or if it has none the weights mod 200.
    pub fn load_weighted(&self) -> (String, Graph) {
        let (name, graph) = self.load();
        let has_weights = graph.weights().iter().any(|&weight| weight != 1.0);
        (name, if has_weights { graph } else { graph.with_modular_weights(200).unwrap() })
    }
}

/// A row of `peers.tsv`, whose heading says what the figure of each benchmark means.
pub struct Peer {
    pub case: Case,
    pub figure: f64,
    pub optimum: Option<f64>,
}

pub fn peers(bench: &str) -> impl Iterator<Item = Peer> {
    let rows =
        include_str!("../peers.tsv").lines().map(|line| line.split('\t').collect::<Vec<_>>());
    rows.filter(move |cells| cells[0] == bench).map(|cells| Peer {
        case: Case(cells[1], cells[4].parse().unwrap_or(0), cells[5].parse().unwrap_or(0.0)),
        figure: cells[2].parse().unwrap(),
        optimum: cells[6].parse().ok(),
    })
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let started = Instant::now();
    std::hint::black_box(work());
    started.elapsed().as_secs_f64()
}

pub fn median_seconds<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    median((0..runs).map(|_| seconds(&mut work)).collect())
}

/// The median seconds of `work`. Quick work is run more often, since one run of it is noisier.
pub fn measure<T>(mut work: impl FnMut() -> T) -> f64 {
    let first = seconds(&mut work);
    median_seconds(((0.3 / first) as usize).clamp(7, 1000), work)
}

/// `graph` as a DIMACS text file, which lasts as long as the handle.
pub fn saved(graph: Graph) -> tempfile::TempPath {
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    write_graph(&path, &graph.into(), Format::Dimacs).unwrap();
    path
}

/// The seconds of Cliquer's whole process, or `None` if it passes `limit`.
pub fn cliquer(flags: &[&str], path: &Path, limit: u32) -> Option<f64> {
    let mut command = Command::new("timeout");
    command.arg(limit.to_string()).args(["cliquer", "-q", "-q"]).args(flags).arg(path);
    let mut status = None;
    let time = seconds(|| {
        status = command.stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap().code()
    });
    assert_ne!(status, Some(127), "this benchmark needs cliquer");
    (status != Some(124)).then_some(time)
}

/// The seconds of `cliquer -q -q -w` on p_hat500-2 with weights mod 200, by which times from
/// other machines are scaled. Without the benchmark files there is no such scale.
pub fn yardstick() -> f64 {
    if std::env::var_os("QUALEX_BENCHMARKS").is_none() {
        return f64::NAN;
    }
    let path = saved(Case("p_hat500-2", 500, 0.5).load_weighted().1);
    median((0..3).flat_map(|_| cliquer(&["-w"], &path, 600)).collect())
}

/// One run of `qualex`, as a process.
pub struct Run {
    pub answer: serde_json::Value,
    pub seconds: f64,
    pub peak_bytes: f64,
}

pub fn solve(path: &Path, flags: &str) -> Run {
    run("solve", path, flags)
}

/// The run of median time among three. GNU `time` reports the memory.
pub fn run(subcommand: &str, path: &Path, flags: &str) -> Run {
    let run = |_| {
        let mut command = Command::new("/usr/bin/time");
        command
            .args(["-f", "%M", env!("CARGO_BIN_EXE_qualex"), subcommand, "--json", "--quiet"])
            .arg(path)
            .args(flags.split(' '));
        let started = Instant::now();
        let output = command.output().expect("this benchmark needs GNU time");
        let seconds = started.elapsed().as_secs_f64();
        let kibibytes: f64 = String::from_utf8_lossy(&output.stderr).trim().parse().unwrap();
        Run {
            answer: serde_json::from_slice(&output.stdout).unwrap(),
            seconds,
            peak_bytes: 1024.0 * kibibytes,
        }
    };
    let mut runs: Vec<Run> = (0..3).map(run).collect();
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    runs.swap_remove(1)
}

pub fn header(columns: &str) {
    println!("\n| {columns} |\n|{}", " --- |".repeat(columns.split('|').count()));
}

/// Whether the arguments name this part of a benchmark, or name none.
pub fn is_asked_for(part: &str) -> bool {
    let names: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    names.is_empty() || names.iter().any(|name| name == part)
}
