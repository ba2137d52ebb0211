//! The problems on which engines are compared: named families, and folders of instances.

use crate::generators::{self, WEIGHTS};
use crate::instances::renumbered;
use crate::{best_known, catalog};
use anyhow::Result;
use qualex::Problem::{self, Clique, IndependentSet};
use qualex::generate::{camouflaged, disk, gnp, johnson, power_law};
use qualex::{Graph, MaxCut, Settings, Solution};
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};
use std::path::Path;

/// Makes a graph of a family.
type Generator = fn(&mut Random) -> Result<Graph>;

/// Each family, and whether its graphs get each kind of weight or keep their own. The sizes are such
/// that a second is neither hopeless nor ample.
const FAMILIES: &[(&str, Problem, bool, Generator)] = &[
    ("dense random", Clique, true, |rng| Ok(gnp(1000, 0.85, rng.random())?)),
    ("small dense random", Clique, true, |rng| Ok(gnp(200, 0.72, rng.random())?)),
    ("few edges", Clique, true, |rng| Ok(gnp(5000, 0.05, rng.random())?)),
    ("power law", Clique, true, |rng| Ok(power_law(100_000, 1_000_000, rng.random())?)),
    ("camouflaged", Clique, false, |rng| Ok(camouflaged(800, 0.65, 23, rng.random())?.0)),
    ("large camouflaged", Clique, false, |rng| Ok(camouflaged(2000, 0.5, 26, rng.random())?.0)),
    ("codes", Clique, false, |rng| Ok(johnson(rng.random_range(9..=11), 4, 4)?)),
    ("sparse random", IndependentSet, true, |rng| Ok(gnp(5000, 0.004, rng.random())?)),
    ("small sparse random", IndependentSet, true, |rng| Ok(gnp(170, 0.033, rng.random())?)),
    ("regular", IndependentSet, true, |rng| generators::regular(50_000, 10, rng)),
    ("bipartite", IndependentSet, true, |rng| generators::bipartite(50_000, 8.0, rng)),
    ("disks", IndependentSet, true, |rng| Ok(disk(30_000, 10.0, rng.random())?)),
    ("crowded disks", IndependentSet, true, |rng| Ok(disk(10_000, 50.0, rng.random())?)),
    ("meshes", IndependentSet, true, |rng| generators::mesh(120, 120, rng)),
    ("narrow meshes", IndependentSet, true, |rng| generators::mesh(18, 100, rng)),
    ("auctions", IndependentSet, false, |rng| generators::auction(4000, 250, 3, rng)),
    ("formulas", IndependentSet, false, |rng| generators::formula(200, rng)),
    ("constraints", IndependentSet, false, |rng| generators::constraints(40, rng)),
];

/// The graphs of maximum cut problems, and whether their weights have all sizes or are ±1.
const CUTS: &[(&str, bool, Generator)] = &[
    ("dense cuts", false, |rng| Ok(gnp(1500, 0.5, rng.random())?)),
    ("small cuts", false, |rng| Ok(gnp(36, 0.5, rng.random())?)),
    ("sparse cuts", false, |rng| Ok(gnp(5000, 0.001, rng.random())?)),
    ("spin glasses", true, |rng| generators::mesh(50, 50, rng)),
];

type Solver = Box<dyn Fn(&Settings) -> Result<Solution> + Sync>;

pub struct Subject {
    pub family: String,
    pub solve: Solver,
}

impl Subject {
    pub fn of_graph(family: String, graph: Graph, problem: Problem) -> Self {
        let solve = move |settings: &Settings| {
            Ok(qualex::solve(&graph, &settings.clone().problem(problem))?)
        };
        Self { family, solve: Box::new(solve) }
    }
}

/// So many renumbered graphs of each family.
pub fn graphs(count: u64) -> Result<Vec<Subject>> {
    let subject =
        |(family, graph, problem): (&str, _, _)| Subject::of_graph(family.into(), graph, problem);
    Ok(of_families(count)?.into_iter().map(subject).collect())
}

/// The same graphs, each with its family and its problem.
pub fn of_families(count: u64) -> Result<Vec<(&'static str, Graph, Problem)>> {
    let mut subjects = Vec::new();
    for &(family, problem, is_weighted, generate) in FAMILIES {
        for (seed, kind) in (0..count).zip(WEIGHTS.into_iter().cycle()) {
            let rng = &mut Random::seed_from_u64(seed);
            let graph = generate(rng)?;
            let graph = if is_weighted { generators::weighted(graph, kind, rng)? } else { graph };
            subjects.push((family, renumbered(graph, Some(seed))?, problem));
        }
    }
    Ok(subjects)
}

/// So many maximum cut problems of each family.
pub fn cuts(count: u64) -> Result<Vec<Subject>> {
    let mut subjects = Vec::new();
    for &(family, has_all_sizes, generate) in CUTS {
        for seed in 0..count {
            let rng = &mut Random::seed_from_u64(seed);
            let graph = renumbered(generate(rng)?, Some(seed))?;
            let weigh = |(u, v)| {
                let size = if has_all_sizes { rng.random_range(1..1000) } else { 1 };
                (u, v, f64::from(if rng.random() { size } else { -size }))
            };
            let cut = MaxCut::new(graph.vertex_count(), graph.edges().map(weigh))?;
            let solve = Box::new(move |settings: &Settings| Ok(cut.solve(settings)?));
            subjects.push(Subject { family: family.into(), solve });
        }
    }
    Ok(subjects)
}

/// The renumbered instances of a folder. Those whose names begin with the same letters are a family.
pub fn of_folder(folder: &Path) -> Result<Vec<Subject>> {
    let subject = |instance: catalog::Instance| {
        let name = &instance.entry.instance;
        let letters: String = name.chars().take_while(|c| !c.is_ascii_digit()).collect();
        let family = format!("{}/{}", instance.entry.set, letters.trim_end_matches(['-', '_']));
        let solve = move |settings: &Settings| best_known::solve(&instance, settings, Some(1));
        Subject { family, solve: Box::new(solve) }
    };
    Ok(catalog::find(folder, false)?.into_iter().map(subject).collect())
}
