//! The sweep of QUALEX-MS, with a short tabu search from each point's clique.

use crate::graph::DenseGraph;
use crate::local::Tabu;
use crate::parallel::random;
use crate::search::{Engine, MILLISECOND, MntsSettings, Scope, Stage, Work};
use crate::spectral::sweep::Sweep;
use crate::strategy::part::{Aim, Part};
use std::sync::Arc;

/// The depth of the tabu search from each point's clique.
const DEPTH: u64 = 100;

/// The powers of the weights that the points are computed from, last first. Hidden structure often
/// shows only in the unweighted spectrum.
const POWERS: [f64; 3] = [0.5, 1.0, 0.0];

/// It waits until the other engines have had this share of what a decomposition costs.
const WAIT: f64 = 0.1;
const LEAST_WAIT: Work = 10 * MILLISECOND;

/// The share of the work ahead that all its decompositions may take, and their most work.
const SHARE: f64 = 0.25;
const MOST_WORK_UNPLANNED: Work = 3000 * MILLISECOND;

/// It has a natural end, and gains nothing by being spread out.
const CLAIM: f64 = 4.0;

pub(super) fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
    (part.terms.aim == Aim::Answer && scope.settings().spectral_stage).then_some(())?;
    let allowance = match scope.control().deadline {
        Some(_) => (SHARE * scope.budget.ahead() as f64) as Work,
        None => MOST_WORK_UNPLANNED,
    };
    let (powers, workers) = (POWERS.to_vec(), Vec::new());
    Some(Box::new(Sweeps { part, powers, allowance, current: None, workers }))
}

struct Sweeps {
    part: Arc<Part>,
    powers: Vec<f64>,
    allowance: Work,
    /// With its power, and the weight to beat in those weights.
    current: Option<(Sweep, f64, f64)>,
    workers: Vec<Tabu>,
}

impl Sweeps {
    /// A sweep that does not fit in the allowance or in memory is left out.
    fn next_sweep(&mut self, scope: &Scope) -> Option<(Sweep, f64, f64)> {
        let graph = self.part.matrix(scope);
        if graph.has_equal_weights() {
            self.powers.retain(|&power| power == 1.0);
        }
        let power = self.powers.pop()?;
        let weights = graph.weights.iter().map(|weight| weight.powf(power)).collect();
        let variant = DenseGraph { adjacency: graph.adjacency.clone(), weights };
        let to_beat = variant.weight_of(&scope.best_vertices());
        let sweep = Sweep::new(variant, scope.settings()).ok()?;
        self.allowance = self.allowance.checked_sub(sweep.cost(scope.budget.threads()))?;
        Some((sweep, power, to_beat))
    }
}

impl Engine for Sweeps {
    fn claim(&mut self, _: Work, scope: &Scope) -> f64 {
        let cost = crate::costs::decomposition(self.part.len());
        let is_due = scope.budget.total() >= LEAST_WAIT.max((WAIT * cost as f64) as Work);
        let has_more = !self.powers.is_empty() && cost <= self.allowance;
        if self.current.is_some() || is_due && has_more {
            CLAIM * self.part.suits_matrix().powi(4)
        } else {
            0.0
        }
    }

    fn least_turn(&self) -> Work {
        if self.current.is_some() { 0 } else { crate::costs::decomposition(self.part.len()) }
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let Some((mut sweep, power, to_beat)) =
            self.current.take().or_else(|| self.next_sweep(scope))
        else {
            return;
        };
        let (graph, landscape) = (self.part.matrix(scope), self.part.landscape(scope));
        for thread in self.workers.len()..scope.budget.threads() {
            let rng = random(!scope.settings().seed, thread);
            self.workers.push(Tabu::new(landscape.clone(), MntsSettings::default(), rng));
        }
        let on_bound = |bound| {
            if power == 1.0 {
                scope.tighten(bound);
            }
        };
        let workers = &mut self.workers[..scope.budget.threads()];
        let outcome = sweep.run(to_beat, budget, scope, workers, on_bound, |tabu, _, clique| {
            scope.offer(clique, graph.weight_of(clique), Stage::StationaryPoint, 0);
            tabu.restart(clique);
            tabu.improve(DEPTH, &mut scope.meter(Work::MAX), scope, (Stage::PolishedPoint, 0));
        });
        self.current = (outcome.is_ok() && !sweep.is_done()).then_some((sweep, power, to_beat));
    }
}
