//! The stationary points of a part, with a short tabu search from each point's clique. The spectral
//! engines share this.

use super::part::{Kind, Part};
use crate::Result;
use crate::graph::{Form, are_equal, sum_at};
use crate::local::Tabu;
use crate::parallel::random;
use crate::search::{MntsSettings, Scope, Stage, Work};
use crate::spectral::sweep::Sweep;
use std::sync::Arc;

/// A point's clique is within a few swaps of the one that it stands for, so a short search will do.
const DEPTH: u64 = 100;

/// The powers of the weights that the points are computed from, last first. Hidden structure often
/// shows only in the unweighted spectrum.
const POWERS: [f64; 3] = [0.5, 1.0, 0.0];

/// Makes one sweep for each power of the weights, and rounds its points.
pub(super) struct Points {
    pub part: Arc<Part>,
    pub kind: Kind,
    powers: Vec<f64>,
    polishers: Vec<Tabu>,
}

/// The sweep for one power of the weights.
pub(super) struct Variant {
    pub sweep: Sweep,
    /// The weight of the best answer, in the weights of this variant.
    to_beat: f64,
}

impl Points {
    pub fn new(part: Arc<Part>, kind: Kind) -> Self {
        Self { part, kind, powers: POWERS.to_vec(), polishers: Vec::new() }
    }

    pub fn has_more(&self) -> bool {
        !self.powers.is_empty()
    }

    /// The next variant, of so many Lanczos steps, unless it does not fit in memory.
    pub fn next(&mut self, steps: usize, scope: &Scope) -> Option<Variant> {
        let form = self.part.form(self.kind, scope);
        if are_equal(form.weights()) {
            self.powers.retain(|&power| power == 1.0);
        }
        let power = self.powers.pop()?;
        let weights: Vec<f64> = form.weights().iter().map(|weight| weight.powf(power)).collect();
        let to_beat = sum_at(&weights, &scope.best_vertices());
        scope.budget.charge(if power == 0.0 { 1 } else { 4 } * form.product_cost());
        let sweep = Sweep::new(form, &weights, Some(steps), scope.settings()).ok()?;
        Some(Variant { sweep, to_beat })
    }

    /// Rounds points for about `budget`.
    pub fn round(&mut self, variant: &mut Variant, budget: Work, scope: &Scope) -> Result<()> {
        let Variant { sweep, to_beat } = variant;
        let form = sweep.form().clone();
        let offer = |clique: &[usize]| {
            scope.offer(clique, sum_at(form.weights(), clique), Stage::StationaryPoint, 0)
        };
        if !matches!(form, Form::Matrix(_)) {
            let workers = &mut vec![(); scope.budget.threads()];
            return sweep.round(*to_beat, budget, scope, workers, |(), _, clique| offer(clique));
        }
        sweep.round(*to_beat, budget, scope, self.polishers(scope), |tabu, _, clique| {
            offer(clique);
            polish(tabu, clique, scope);
        })
    }

    /// A tabu search for each thread.
    pub fn polishers(&mut self, scope: &Scope) -> &mut [Tabu] {
        for thread in self.polishers.len()..scope.budget.threads() {
            let rng = random(!scope.settings().seed, thread);
            let landscape = self.part.landscape(scope).clone();
            self.polishers.push(Tabu::new(landscape, MntsSettings::default(), rng));
        }
        &mut self.polishers[..scope.budget.threads()]
    }
}

pub(super) fn polish(tabu: &mut Tabu, clique: &[usize], scope: &Scope) {
    tabu.restart(clique);
    tabu.improve(DEPTH, &mut scope.meter(Work::MAX), scope, (Stage::PolishedPoint, 0));
}
