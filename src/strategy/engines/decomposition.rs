//! The points of QUALEX-MS, with a short tabu search from each point's clique.
//!
//! Two engines share this: one decomposes in full, and the other takes Lanczos steps.

use crate::graph::{Form, sum_at};
use crate::local::Tabu;
use crate::parallel::random;
use crate::search::{Engine, MILLISECOND, MntsSettings, Scope, Stage, Work};
use crate::spectral::sweep::Sweep;
use crate::strategy::part::{Aim, Kind, Part};
use crate::{Result, costs};
use std::sync::Arc;

/// The depth of the tabu search from each point's clique.
const DEPTH: u64 = 100;

/// The powers of the weights that the points are computed from, last first. Hidden structure often
/// shows only in the unweighted spectrum.
const POWERS: [f64; 3] = [0.5, 1.0, 0.0];

/// It waits until the other engines have had this many times what a decomposition costs.
const WAIT: Work = 8;
const LEAST_WAIT: Work = 50 * MILLISECOND;

/// The share of the work ahead that all its decompositions may take, and their most work.
const SHARE: f64 = 0.1;
const MOST_WORK_UNPLANNED: Work = 1000 * MILLISECOND;

/// It has a natural end, and gains nothing by being spread out.
const CLAIM: f64 = 2.0;

/// One sweep for each power of the weights.
pub(super) struct Variants {
    pub part: Arc<Part>,
    kind: Kind,
    powers: Vec<f64>,
    workers: Vec<Tabu>,
}

pub(super) struct Variant {
    pub sweep: Sweep,
    pub power: f64,
    /// The weight to beat, in its weights.
    to_beat: f64,
}

impl Variants {
    pub fn new(part: Arc<Part>, kind: Kind, scope: &Scope) -> Option<Self> {
        let is_wanted = part.terms.aim == Aim::Answer && scope.settings().spectral_stage;
        is_wanted.then(|| Self { part, kind, powers: POWERS.to_vec(), workers: Vec::new() })
    }

    pub fn has_more(&self) -> bool {
        !self.powers.is_empty()
    }

    /// One that does not fit in memory is left out.
    pub fn next(&mut self, steps: Option<usize>, scope: &Scope) -> Option<Variant> {
        let form = self.part.form(self.kind, scope);
        if crate::graph::are_equal(form.weights()) {
            self.powers.retain(|&power| power == 1.0);
        }
        let power = self.powers.pop()?;
        let weights: Vec<f64> = form.weights().iter().map(|weight| weight.powf(power)).collect();
        let to_beat = sum_at(&weights, &scope.best_vertices());
        scope.budget.charge(if power == 0.0 { 1 } else { 4 } * form.product_cost());
        Some(Variant {
            sweep: Sweep::new(form, &weights, steps, scope.settings()).ok()?,
            power,
            to_beat,
        })
    }

    /// Rounds points for about `budget`.
    pub fn round(&mut self, variant: &mut Variant, budget: Work, scope: &Scope) -> Result<()> {
        let Variant { sweep, to_beat, .. } = variant;
        let form = sweep.form().clone();
        let offer = |clique: &[usize]| {
            scope.offer(clique, sum_at(form.weights(), clique), Stage::StationaryPoint, 0)
        };
        match &form {
            Form::Matrix(_) => {
                sweep.round(*to_beat, budget, scope, self.workers(scope), |tabu, _, clique| {
                    offer(clique);
                    polish(tabu, clique, scope);
                })
            }
            _ => sweep.round(
                *to_beat,
                budget,
                scope,
                &mut vec![(); scope.budget.threads()],
                |(), _, clique| offer(clique),
            ),
        }
    }

    /// A tabu search for each thread.
    pub fn workers(&mut self, scope: &Scope) -> &mut [Tabu] {
        for thread in self.workers.len()..scope.budget.threads() {
            let rng = random(!scope.settings().seed, thread);
            self.workers.push(Tabu::new(
                self.part.landscape(scope).clone(),
                MntsSettings::default(),
                rng,
            ));
        }
        &mut self.workers[..scope.budget.threads()]
    }
}

pub(super) fn polish(tabu: &mut Tabu, clique: &[usize], scope: &Scope) {
    tabu.restart(clique);
    tabu.improve(DEPTH, &mut scope.meter(Work::MAX), scope, (Stage::PolishedPoint, 0));
}

pub(super) fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
    let allowance = match scope.control().time_limit() {
        Some(_) => (SHARE * scope.budget.ahead() as f64) as Work,
        None => MOST_WORK_UNPLANNED,
    };
    Some(Box::new(Sweeps {
        variants: Variants::new(part, Kind::Matrix, scope)?,
        allowance,
        current: None,
    }))
}

struct Sweeps {
    variants: Variants,
    allowance: Work,
    current: Option<Variant>,
}

impl Engine for Sweeps {
    fn claim(&mut self, _: Work, scope: &Scope) -> f64 {
        let cost = costs::decomposition(self.variants.part.len());
        let is_due = scope.budget.total() >= LEAST_WAIT.max(cost.saturating_mul(WAIT));
        let has_more = self.variants.has_more() && cost <= self.allowance;
        if self.current.is_some() || is_due && has_more {
            CLAIM
                * (1.0 - self.variants.part.suits_lists()).powi(2)
                * (1.0 - self.variants.part.clustering).powi(8)
        } else {
            0.0
        }
    }

    fn least_turn(&self) -> Work {
        if self.current.is_some() { 0 } else { costs::decomposition(self.variants.part.len()) }
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let next = || {
            let variant = self.variants.next(None, scope)?;
            self.allowance =
                self.allowance.checked_sub(variant.sweep.cost(scope.budget.threads()))?;
            Some(variant)
        };
        let Some(mut variant) = self.current.take().or_else(next) else { return };
        let outcome = variant.sweep.decompose(budget, variant.power == 1.0, scope);
        let outcome = outcome.and_then(|()| self.variants.round(&mut variant, budget, scope));
        self.current = (outcome.is_ok() && !variant.sweep.is_done()).then_some(variant);
    }
}
