//! The default method beside each of its engines alone, which gets half the time.

use crate::families::Case;
use crate::table::Table;
use anyhow::Result;
use clap::Args;
use qualex::study::Study;
use qualex::{Graph, Settings, Solution, Status};
use std::path::PathBuf;
use std::time::Duration;

/// The engines that find answers. Each list runs together, so `reduction` stands for reducing first.
const RIVALS: [&[&str]; 10] = [
    &["tabu"],
    &["coloring"],
    &["chains"],
    &["annealing"],
    &["chains", "cooling"],
    &["clique LP"],
    &["decomposition"],
    &["Lanczos"],
    &["neighborhoods"],
    &["reduction", "chains"],
];

/// A larger graph than one of so many vertices and edges gets more time, in proportion.
const USUAL_SIZE: f64 = 250_000.0;

/// The best of ten rivals is often a lucky one, and luck alone moves a small answer by 2%. So after
/// a loss of this share, both sides run with so many new seeds, and their means count.
const SUSPECT_LOSS: f64 = 0.005;
const RERUNS: u64 = 6;

#[derive(Args)]
pub struct Arguments {
    /// The numbers of the graphs; by default the first 150
    numbers: Vec<usize>,
    /// The default method's time on a small graph
    #[arg(long, default_value_t = 0.5)]
    seconds: f64,
    /// Count nominal work in place of time, so that the results repeat
    #[arg(long)]
    counted: bool,
    #[arg(long, default_value_t = 1_000_000)]
    most_vertices: usize,
    #[arg(long, default_value_t = 1_500_000)]
    most_edges: usize,
    /// Write the graphs to this folder, in place of solving them
    #[arg(long, value_name = "FOLDER")]
    save: Option<PathBuf>,
}

pub fn run(study: &Arguments) -> Result<Table> {
    let mut table = Table::new(&["graph", "default", "best rival", "its weight", "loss %"]);
    let numbers = if study.numbers.is_empty() { (0..150).collect() } else { study.numbers.clone() };
    let mut losses = Vec::new();
    for number in numbers {
        let case = Case::new(number, study.most_vertices, study.most_edges);
        if let Some(folder) = &study.save {
            let path = folder.join(format!("{number}.clq"));
            qualex::io::write_graph(&path, &case.graph()?.into(), qualex::io::Format::Dimacs)?;
            continue;
        }
        let (own, rival, best) = study.compare(&case)?;
        let loss = 100.0 * (1.0 - own / best);
        table.row(&[
            &case,
            &format!("{own:.1}"),
            &rival,
            &format!("{best:.1}"),
            &format!("{loss:.2}"),
        ]);
        losses.push((loss, number));
    }
    losses.sort_by(|a, b| b.0.total_cmp(&a.0));
    let worst = losses.iter().take(5).map(|(loss, number)| format!("{loss:.2}% on graph {number}"));
    table.finish(format!("The worst losses: {}.", worst.collect::<Vec<_>>().join(", ")))
}

impl Arguments {
    /// The default's weight, and the best rival with its own. A proof needs no rivals.
    fn compare(&self, case: &Case) -> Result<(f64, String, f64)> {
        let graph = case.graph()?;
        let size = (graph.vertex_count() + graph.edge_count()) as f64;
        let time = Duration::try_from_secs_f64(self.seconds * (size / USUAL_SIZE).max(1.0))?;
        let settings = Settings::default().problem(case.problem).threads(1);
        let run = |engines: &[&str], seed| {
            let time = if engines.is_empty() { time } else { time / 2 };
            self.solve(&graph, settings.clone().seed(seed), engines, time)
        };
        let first = run(&[], 0)?;
        if first.status() == Status::Optimal {
            return Ok((first.weight(), "proved".into(), first.weight()));
        }
        let (mut own, mut rival, mut best) = (first.weight(), RIVALS[0], 0.0);
        for engines in RIVALS {
            let weight = run(engines, 0)?.weight();
            if weight > best {
                (rival, best) = (engines, weight);
            }
        }
        if own < (1.0 - SUSPECT_LOSS) * best {
            let mean = |engines| -> Result<f64> {
                (1..=RERUNS).map(|seed| Ok(run(engines, seed)?.weight() / RERUNS as f64)).sum()
            };
            (own, best) = (mean(&[])?, mean(rival)?);
        }
        Ok((own, rival.join(" and "), best))
    }

    fn solve(
        &self,
        graph: &Graph,
        settings: Settings,
        engines: &[&str],
        time: Duration,
    ) -> Result<Solution> {
        let study = Study::default();
        let study = if engines.is_empty() { study } else { study.only(engines) };
        let (settings, _) = match self.counted {
            true => study.work_limit(time).watch(settings.time_limit(Duration::from_secs(3600))),
            false => study.watch(settings.time_limit(time)),
        };
        Ok(qualex::solve(graph, &settings)?)
    }
}

#[test]
fn no_engine_alone_beats_the_default_by_a_percent_in_half_the_work() {
    let study = Arguments {
        numbers: Vec::new(),
        seconds: 0.15,
        counted: true,
        most_vertices: 5000,
        most_edges: 50_000,
        save: None,
    };
    let mut contests = 0;
    for number in 0..15 {
        let case = Case::new(number, study.most_vertices, study.most_edges);
        let (own, rival, best) = study.compare(&case).unwrap();
        assert!(own >= 0.99 * best, "{case}: {own}, but {best} by {rival}");
        contests += usize::from(rival != "proved");
    }
    assert!(contests >= 5, "only {contests} graphs were hard enough to show anything");
}
