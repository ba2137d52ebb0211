//! Sharing the time on a dense graph between tabu search, the spectral sweep and a proof.

use super::polish;
use crate::exact::Tree;
use crate::graph::{DenseGraph, SparseRows, bits};
use crate::greedy;
use crate::local::{Annealing, Landscape, MntsSettings, Tabu};
use crate::parallel::{self, random};
use crate::solve::{Meter, Scope, Stage};
use rand::RngExt;
use std::time::Duration;

/// The rounds grow from the first length to the last, so that easy graphs end early.
const FIRST_ROUND: Duration = Duration::from_millis(4);
const LAST_ROUND: Duration = Duration::from_millis(400);

/// The share of a round that goes to branch and bound when it may end in time, and when not.
const HOPEFUL_SHARE: f64 = 0.85;
const HOPELESS_SHARE: f64 = 0.03;

/// The tabu depths, which get equal numbers of moves: hidden cliques want many short searches,
/// random graphs few long ones.
const DEPTHS: [u64; 4] = [100, 4_000, 4_000, 100_000];

/// Annealing joins in when a vertex has at most this many non-neighbours on average.
const ANNEALING_DEGREE: usize = 24;

/// The default strategy.
pub(super) fn search(graph: &DenseGraph, scope: &Scope) {
    let landscape = Landscape::new(graph);
    let Some(tree) = first_try(graph, &landscape, scope) else { return };
    let (settings, conflicts) = (scope.settings(), few_conflicts(graph));
    let new_searcher =
        |thread| Searcher::new(graph, &landscape, conflicts.as_ref(), settings.seed, thread);
    let mut searchers: Vec<_> = (1..=settings.threads).map(new_searcher).collect();
    let mut rng = random(settings.seed, usize::MAX);
    let mut round = FIRST_ROUND;
    let mut swept = !settings.spectral_stage;
    while !scope.is_over() {
        let seconds = tree.estimate_seconds(scope.needed(), round / 50, &mut rng);
        let available = scope.time_left().map_or(f64::INFINITY, |time| time.as_secs_f64());
        let hopeful = seconds < available.min(60.0) * settings.threads as f64;
        let share = if hopeful { HOPEFUL_SHARE } else { HOPELESS_SHARE };
        let local = scope.for_at_most(round.mul_f64(1.0 - share));
        parallel::each(&mut searchers, |_, searcher| searcher.run(&local));
        tree.advance(&scope.for_at_most(round.mul_f64(share)), settings.threads, u64::MAX);
        if !swept && (!hopeful || round >= 8 * FIRST_ROUND) {
            polish::sweep(graph, &landscape, scope);
            swept = true;
        }
        round = LAST_ROUND.min(round.mul_f64(1.5));
    }
}

/// The exact method. Between stretches of the proof, tabu search gets a few percent of the work.
pub(super) fn prove(graph: &DenseGraph, scope: &Scope) {
    let landscape = Landscape::new(graph);
    let Some(tree) = first_try(graph, &landscape, scope) else { return };
    let settings = scope.settings();
    let new_searcher = |thread| Searcher::new(graph, &landscape, None, settings.seed, thread);
    let mut searchers: Vec<_> = (1..=settings.threads).map(new_searcher).collect();
    let mut round = 4 * FIRST_ROUND;
    while !scope.is_over() {
        let local = scope.for_at_most(round / 16);
        parallel::each(&mut searchers, |_, searcher| searcher.run(&local));
        tree.advance(&scope.for_at_most(round), settings.threads, u64::MAX);
        round = round.saturating_mul(2);
    }
}

/// Greedy, a short tabu search and a short try at a proof, on one thread. That settles most small
/// graphs; for the others it returns the proof so far.
fn first_try(graph: &DenseGraph, landscape: &Landscape, scope: &Scope) -> Option<Tree> {
    let n = graph.len() as u64;
    greedy::once(graph, scope);
    if scope.is_over() {
        return None;
    }
    let tree = Tree::new(graph);
    scope.tighten(tree.bound());
    let mut searcher = Searcher::new(graph, landscape, None, scope.settings().seed, 0);
    searcher.search_from(&scope.best_vertices(), 2 * n, scope, &mut scope.meter(6 * n));
    tree.advance(&scope.for_at_most(FIRST_ROUND / 2), 1, u64::MAX);
    (!scope.is_over()).then_some(tree)
}

fn few_conflicts(graph: &DenseGraph) -> Option<SparseRows> {
    let (n, all) = (graph.len(), bits::full(graph.len()));
    let conflicts = |v, entries: &mut Vec<u32>| {
        entries.extend(bits::difference(&all, graph.row(v)).filter(|&u| u != v).map(|u| u as u32));
    };
    let count = n * (n - 1) - 2 * graph.adjacency.edge_count();
    (count <= n * ANNEALING_DEGREE.min(n / 16)).then(|| SparseRows::from_fn(n, conflicts))
}

/// The local searches of one thread, which live on from round to round.
struct Searcher<'a> {
    tabu: Tabu<'a>,
    annealing: Option<Annealing<'a>>,
    /// The moves made at each depth.
    spent: [u64; DEPTHS.len()],
}

impl<'a> Searcher<'a> {
    fn new(
        graph: &'a DenseGraph,
        landscape: &'a Landscape<'a>,
        conflicts: Option<&'a SparseRows>,
        seed: u64,
        thread: usize,
    ) -> Self {
        let mut rng = random(seed, thread);
        let tabu = Tabu::new(landscape, MntsSettings::default(), random(rng.random(), 0));
        let annealing =
            conflicts.map(|rows| Annealing::new(rows, &graph.weights, random(rng.random(), 0)));
        Self { tabu, annealing, spent: [0; DEPTHS.len()] }
    }

    fn run(&mut self, scope: &Scope) {
        if let Some(annealing) = &mut self.annealing {
            let half = scope.for_at_most(scope.time_left().unwrap_or_default() / 2);
            annealing.run(&half, &mut half.meter(u64::MAX));
        }
        let mut meter = scope.meter(u64::MAX);
        while !meter.is_stopped() {
            let turn = (0..DEPTHS.len()).min_by_key(|&turn| self.spent[turn]).unwrap_or(0);

            self.spent[turn] += self.search_from(&[], DEPTHS[turn], scope, &mut meter);
        }
    }

    fn search_from(
        &mut self,
        clique: &[usize],
        depth: u64,
        scope: &Scope,
        meter: &mut Meter,
    ) -> u64 {
        self.tabu.restart(clique);
        self.tabu.improve(depth, meter, scope, (Stage::LocalSearch, 0))
    }
}
