//! Steps 4 to 10 of Algorithm 4: from a graph to a clique for each stationary point.

use super::decomposition::{self, Workspace};
use super::{Decomposition, Program, Secular, StationaryPoint};
use crate::graph::DenseGraph;
use crate::greedy::Nbiw;
use crate::parallel::Tickets;
use crate::search::{Scope, Work};
use crate::{Result, Settings};
use std::time::Duration;

/// The points that share one matrix product.
const BLOCK: usize = 48;

/// Lighter vertices are raised to this share of the heaviest, which keeps the bound valid.
const LIGHTEST: f64 = 1e-30;

/// The spectral stage on one graph, with weights scaled so that their unit does not matter.
pub(crate) struct Sweep {
    program: Program,
    unit: f64,
    single: bool,
    /// What a paused sweep goes on with: the decomposition, its points, and how many are done.
    state: Option<(Decomposition, Vec<StationaryPoint>, usize)>,
}

impl Sweep {
    /// Fails if the decomposition would pass the memory limit.
    pub fn new(mut graph: DenseGraph, settings: &Settings) -> Result<Self> {
        let unit = graph.heaviest();
        graph.weights.iter_mut().for_each(|weight| *weight = (*weight / unit).max(LIGHTEST));
        let single = settings.precision.is_single_for(&graph.weights);
        decomposition::check_memory(graph.len(), single, settings)?;
        Ok(Self { program: Program::of(graph), unit, single, state: None })
    }

    /// Whether the decomposition would end within `time` on this machine.
    pub fn fits_in(&self, time: Duration) -> bool {
        decomposition::expected_time(self.program.roots.len(), self.single) <= time
    }

    /// The work of its decomposition, which keeps all `threads` from other work.
    pub fn cost(&self, threads: usize) -> Work {
        let cost =
            crate::costs::decomposition(self.program.roots.len()) as f64 * (threads as f64).sqrt();
        (if self.single { cost } else { 1.7 * cost }) as Work
    }

    pub fn is_done(&self) -> bool {
        self.state.as_ref().is_some_and(|(_, points, done)| *done == points.len())
    }

    /// Looks for cliques heavier than `weight`. The first call decomposes, and gives the spectral
    /// bound to `on_bound`. Each call then goes on for about `budget`, and gives each point's rank
    /// and clique to `visit`, with the state of the worker that has it.
    pub fn run<W: Send>(
        &mut self,
        weight: f64,
        budget: Work,
        scope: &Scope,
        workers: &mut [W],
        on_bound: impl FnOnce(f64),
        visit: impl Fn(&mut W, usize, &[usize]) + Sync,
    ) -> Result<()> {
        let (region, cost) = (self.program.project(), self.cost(workers.len()));
        let is_first = self.state.is_none();
        let (decomposition, points, done) = match &mut self.state {
            Some(state) => state,
            empty => {
                let settings = scope.settings().clone().threads(workers.len());
                let is_over = || scope.is_over();
                let Some(found) = region.decompose_in(self.single, &settings, &is_over)? else {
                    return Ok(());
                };
                scope.budget.charge(cost);
                empty.insert((found, Vec::new(), 0))
            }
        };
        let secular = Secular::new(&region, decomposition)?;
        if is_first {
            secular.upper_bound().map(|bound| bound * self.unit).map(on_bound);
            if scope.is_over() {
                return Ok(());
            }
            *points = secular.stationary_points(region.radius_squared(weight / self.unit));
            points.truncate(scope.control().iterations_left().try_into().unwrap_or(usize::MAX));
        }
        // Once it is paid for, a decomposition is worth as much work again on its points.
        let end = scope.budget.spent().saturating_add(budget.max(cost));
        let (rest, point_cost) = (&points[*done..], self.program.graph.pass_cost() / 3);
        let blocks = Tickets::new(rest.len().div_ceil(BLOCK));
        let threads = workers.len().min(rest.len() / BLOCK + 1);
        scope.control().team.each(&mut workers[..threads], |_, worker| {
            let mut rounding = Rounding::new(&self.program);
            let (mut block, mut workspace) = (Vec::new(), Workspace::default());
            while scope.budget.spent() < end
                && let Some(first) = blocks.take().map(|ticket| ticket * BLOCK)
            {
                let points = &rest[first..rest.len().min(first + BLOCK)];
                scope.budget.charge(points.len() as Work * point_cost);
                secular.block_coordinates(points, &mut block, &mut workspace);
                let coordinates = block.chunks_exact(self.program.roots.len());
                for (rank, (point, x)) in (*done + first..).zip(points.iter().zip(coordinates)) {
                    if scope.is_over_for(rank) || scope.control().book(1) == 0 {
                        return;
                    }
                    visit(worker, rank, rounding.clique(point, x));
                }
            }
        });
        *done += rest.len().min(BLOCK * blocks.taken());
        Ok(())
    }
}

/// Steps 9.3 and 9.4: turns points into cliques.
struct Rounding<'a> {
    program: &'a Program,
    nbiw: Nbiw<'a>,
    scores: Vec<f64>,
    sums: Vec<f64>,
}

impl<'a> Rounding<'a> {
    fn new(program: &'a Program) -> Self {
        let scores = vec![0.0; program.roots.len()];
        Self { program, nbiw: Nbiw::new(&program.graph.adjacency), sums: scores.clone(), scores }
    }

    /// A stationary point has A⁽ʷ⁾x = μx + νz. So the greedy's first sums, (A + I)(z∘x), are
    /// (μ + w_min) xᵢ/zᵢ + ν, and need no product with the adjacency matrix.
    fn clique(&mut self, point: &StationaryPoint, x: &[f64]) -> &[usize] {
        let factor = point.mu() + self.program.min_weight;
        let outputs = self.scores.iter_mut().zip(&mut self.sums);
        for ((score, sum), (x, z)) in outputs.zip(x.iter().zip(&self.program.roots)) {
            (*score, *sum) = (x * z, factor * x / z);
        }
        self.nbiw.load_with_sums(&self.scores, &self.sums);
        self.nbiw.clique()
    }
}
