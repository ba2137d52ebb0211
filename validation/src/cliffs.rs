//! The default method beside each of its engines alone, which gets half the time.

use crate::families::Case;
use crate::subjects::{self, Subject};
use crate::table::Table;
use anyhow::Result;
use clap::Args;
use qualex::study::{Study, engine_names};
use qualex::{Settings, Solution, Status};
use std::path::PathBuf;
use std::time::Duration;

/// The engines that can do nothing alone, each with those whose results it needs.
const HELPERS: [(&str, &[&str]); 4] = [
    ("reduction", &["chains"]),
    ("transversal", &["partition"]),
    ("clause learning", &["partition", "chains"]),
    ("focus", &["clique LP", "chains"]),
];

/// A larger graph than one of so many vertices and edges gets more time, in proportion.
const USUAL_SIZE: f64 = 250_000.0;

/// The best of so many rivals is often a lucky one, and luck alone moves a small answer by 2%. So after
/// a loss of this share, both sides run with so many new seeds, and their means count.
const SUSPECT_LOSS: f64 = 0.005;
const RERUNS: u64 = 6;

#[derive(Args)]
pub struct Arguments {
    /// The numbers of the graphs; by default the first 150, and three of each named family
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
    let mut contest = |subject: &Subject, time: Duration| -> Result<()> {
        let (own, rival, best) = study.compare(subject, time)?;
        let loss = 100.0 * (1.0 - own / best);
        let [own, best] = [own, best].map(|weight| format!("{weight:.1}"));
        table.row(&[&subject.family, &own, &rival, &best, &format!("{loss:.2}")]);
        losses.push((loss, subject.family.clone()));
        Ok(())
    };
    for number in numbers {
        let case = Case::new(number, study.most_vertices, study.most_edges);
        if let Some(folder) = &study.save {
            let path = folder.join(format!("{number}.clq"));
            qualex::io::write_graph(&path, &case.graph()?.into(), qualex::io::Format::Dimacs)?;
        } else {
            let (subject, time) = study.subject(&case)?;
            contest(&subject, time)?;
        }
    }
    if study.numbers.is_empty() && study.save.is_none() {
        for subject in subjects::graphs(3)? {
            contest(&subject, subject.time(Duration::try_from_secs_f64(study.seconds)?))?;
        }
    }
    losses.sort_by(|a, b| b.0.total_cmp(&a.0));
    let worst = losses.iter().take(5).map(|(loss, graph)| format!("{loss:.2}% on {graph}"));
    table.finish(format!("The worst losses: {}.", worst.collect::<Vec<_>>().join("; ")))
}

/// Each engine of a graph, with its helpers.
fn rivals() -> Vec<Vec<&'static str>> {
    let [engines, _] = engine_names();
    let with_helpers = |engine| {
        let helpers = HELPERS.iter().filter(|it| it.0 == engine).flat_map(|it| it.1);
        [engine].into_iter().chain(helpers.copied()).collect()
    };
    engines.into_iter().map(with_helpers).collect()
}

impl Arguments {
    /// The graph of a case, and the default method's time on it.
    fn subject(&self, case: &Case) -> Result<(Subject, Duration)> {
        let graph = case.graph()?;
        let size = (graph.vertex_count() + graph.edge_count()) as f64;
        let time = Duration::try_from_secs_f64(self.seconds * (size / USUAL_SIZE).max(1.0))?;
        Ok((Subject::of_graph(case.to_string(), graph, case.problem), time))
    }

    /// The default's weight, and the best rival with its own. A proof needs no rivals.
    fn compare(&self, subject: &Subject, time: Duration) -> Result<(f64, String, f64)> {
        let run = |engines: &[&str], seed| {
            let time = if engines.is_empty() { time } else { time / 2 };
            self.solve(subject, Settings::default().seed(seed), engines, time)
        };
        let first = run(&[], 0)?;
        if first.status() == Status::Optimal {
            return Ok((first.weight(), "proved".into(), first.weight()));
        }
        let (mut own, mut rival, mut best) = (first.weight(), Vec::new(), 0.0);
        for engines in rivals() {
            let weight = run(&engines, 0)?.weight();
            if weight > best {
                (rival, best) = (engines, weight);
            }
        }
        if own < (1.0 - SUSPECT_LOSS) * best {
            let mean = |engines| -> Result<f64> {
                (1..=RERUNS).map(|seed| Ok(run(engines, seed)?.weight() / RERUNS as f64)).sum()
            };
            (own, best) = (mean(&[])?, mean(&rival)?);
        }
        Ok((own, rival.join(" and "), best))
    }

    fn solve(
        &self,
        subject: &Subject,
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
        (subject.solve)(&settings)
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
        let (subject, time) = study.subject(&case).unwrap();
        let (own, rival, best) = study.compare(&subject, time).unwrap();
        assert!(own >= 0.99 * best, "{case}: {own}, but {best} by {rival}");
        contests += usize::from(rival != "proved");
    }
    assert!(contests >= 5, "only {contests} graphs were hard enough to show anything");
}
