//! How well each command keeps its time limit.

use crate::generators;
use crate::subjects;
use crate::table::Table;
use anyhow::Result;
use clap::Args;
use qualex::Problem::{self, Clique, IndependentSet, VertexCover};
use qualex::generate::{disk, gnp};
use qualex::{EdgeClique, Graph, MaxCut, Method, Qubo, Relaxation, Settings};
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

const SHORTEST: f64 = 0.001;

#[derive(Args)]
pub struct Arguments {
    /// The longest limit
    #[arg(long, default_value_t = 3.0)]
    seconds: f64,
    /// The limits that each command gets on each graph, spread from 1 ms to the longest
    #[arg(long, default_value_t = 4)]
    count: u32,
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Run only the cases whose graph or command has one of these words
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
}

/// A call whose input is ready. A refusal is timed like any other end.
type Command<'a> = (String, Box<dyn Fn(&Settings) -> bool + 'a>);

pub fn run(study: &Arguments) -> Result<Table> {
    let mut table = Table::new(&["graph", "command", "limit, s", "took, s"]);
    let rng = &mut Random::seed_from_u64(1);
    let mut graphs = subjects::of_families(1)?;
    // Its quadratic models would take gigabytes.
    graphs.retain(|(_, graph, _)| graph.edge_count() < 10_000_000);
    graphs.extend(extreme_graphs(rng)?);
    let mut runs = 0;
    let mut late = 0;
    for (name, graph, problem) in &graphs {
        for (command, call) in graph_commands(graph).into_iter().chain(model_commands(graph)?) {
            let is_named = |word: &String| name.contains(word) || command.contains(word);
            if !study.only.is_empty() && !study.only.iter().any(is_named) {
                continue;
            }
            for step in 0..study.count {
                let place = (f64::from(step) + rng.random::<f64>()) / f64::from(study.count);
                let limit = SHORTEST * (study.seconds / SHORTEST).powf(place);
                let settings = Settings::default().problem(*problem).threads(study.threads);
                let settings = settings.time_limit(Duration::from_secs_f64(limit));
                let time = || {
                    let started = Instant::now();
                    call(&settings);
                    started.elapsed().as_secs_f64()
                };
                // The machine can stall any one run, so a late one gets a second chance.
                let allowed = 1.1 * limit + 0.05;
                let first = time();
                let took = if first > allowed { first.min(time()) } else { first };
                runs += 1;
                if took > allowed {
                    late += 1;
                    table.row(&[name, &command, &format!("{limit:.3}"), &format!("{took:.3}")]);
                }
            }
        }
    }
    table.finish(format!("{late} of {runs} runs ended later than 10% + 50 ms."))
}

/// Graphs on which single steps are dear.
fn extreme_graphs(rng: &mut Random) -> Result<Vec<(&'static str, Graph, Problem)>> {
    let starts: Vec<f64> = (0..6000).map(|_| rng.random()).collect();
    let intervals = Graph::from_fn(6000, |u, v| (starts[u] - starts[v]).abs() < 0.3)?;
    let star =
        Graph::from_edges(200_000, (1..200_000).flat_map(|v| [(0, v), (v, v % 199_999 + 1)]))?;
    Ok(vec![
        ("large dense", gnp(4000, 0.7, 1)?.with_modular_weights(200)?, Clique),
        ("large intervals", generators::weighted(intervals, "real", rng)?, Clique),
        ("large crowded", gnp(30_000, 0.01, 1)?, Clique),
        ("large wheel", star.with_modular_weights(200)?, VertexCover),
        ("large regular", generators::regular(1_000_000, 3, rng)?, IndependentSet),
        ("large disks", generators::weighted(disk(300_000, 12.0, 1)?, "real", rng)?, VertexCover),
    ])
}

fn graph_commands(graph: &Graph) -> Vec<Command<'_>> {
    let mut commands: Vec<Command> = Vec::new();
    for &method in Method::ALL {
        let solve = move |it: &Settings| qualex::solve(graph, &it.clone().method(method)).is_ok();
        commands.push((format!("solve by {method}"), Box::new(solve)));
    }
    for &relaxation in Relaxation::ALL {
        let bound =
            move |it: &Settings| qualex::bound(graph, &it.clone().relaxation(relaxation)).is_ok();
        commands.push((format!("bound by {relaxation}"), Box::new(bound)));
    }
    let top = |it: &Settings| qualex::solve_top(graph, 1000, it).is_ok();
    let heavy =
        |it: &Settings| qualex::solve_top(graph, usize::MAX, &it.clone().target(2.0)).is_ok();
    let all = |it: &Settings| qualex::solve_all(graph, it, |_| ControlFlow::Continue(())).is_ok();
    let proof = |it: &Settings| {
        tempfile::tempdir().is_ok_and(|folder| {
            qualex::solve_with_proof(graph, it, folder.path().join("proof")).is_ok()
        })
    };
    commands.push(("top".into(), Box::new(top)));
    commands.push(("all with a target".into(), Box::new(heavy)));
    commands.push(("all".into(), Box::new(all)));
    commands.push(("proof".into(), Box::new(proof)));
    commands
}

/// The quadratic problems on the edges of `graph`.
fn model_commands(graph: &Graph) -> Result<Vec<Command<'static>>> {
    let n = graph.vertex_count();
    let edges = || graph.edges().map(|(u, v)| (u, v, ((u + v) % 7) as f64 - 2.0));
    let cut = MaxCut::new(n, edges())?;
    let qubo = Qubo::from_entries(n, edges().chain((0..n).map(|v| (v, v, -3.0))))?;
    let paper = qubo.clone();
    let clique = EdgeClique::new(n, n.min(30), edges())?;
    let pts = move |it: &Settings| paper.solve(&it.clone().method(Method::BqpPts)).is_ok();
    Ok(vec![
        ("max-cut".into(), Box::new(move |it| cut.solve(it).is_ok())),
        ("qubo top".into(), Box::new(move |it| qubo.solve_top(20, it).is_ok())),
        ("qubo by bqp-pts".into(), Box::new(pts)),
        ("edge-clique".into(), Box::new(move |it| clique.solve(it).is_ok())),
    ])
}
