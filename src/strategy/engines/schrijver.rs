//! Schrijver's relaxation on the bit matrix, for its bound.

use crate::relax::Lovasz;
use crate::search::{Engine, MILLISECOND, Scope, Work};
use crate::strategy::part::{Aim, Kind, Part};
use std::sync::Arc;

/// It needs this many steps to be of use, and they may take this share of the plan.
const LEAST_STEPS: Work = 16;
const MOST_SHARE: f64 = 0.2;

/// It waits until the others have had the work of this many steps: most proofs come sooner.
const WAIT: Work = 3;
const LEAST_WAIT: Work = 100 * MILLISECOND;

/// The steps before the first look at the bound, and between two looks.
const FIRST_LOOK: u64 = 10;
const LOOK: u64 = 6;

/// It ends when the steps between two looks close less of the gap than this.
const STALL: f64 = 0.015;

const CLAIM: f64 = 0.5;

pub(super) fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
    let (cost, threads) = (Lovasz::<f32>::step_cost(part.len(), 1), scope.budget.threads() as f64);
    // It has one thread.
    let is_affordable =
        (LEAST_STEPS * cost) as f64 <= MOST_SHARE.min(0.6 / threads) * scope.budget.ahead() as f64;
    let is_wanted =
        part.terms.aim == Aim::Answer && scope.settings().spectral_stage && is_affordable;
    let fits = is_wanted && Lovasz::<f32>::check_memory(part.len(), part.memory() as u64).is_ok();
    fits.then(|| {
        Box::new(Bounding { part, cost, method: None, latest: f64::INFINITY, has_ended: false })
            as _
    })
}

struct Bounding {
    part: Arc<Part>,
    cost: Work,
    method: Option<Lovasz<f32>>,
    /// The bound at the latest look.
    latest: f64,
    has_ended: bool,
}

impl Engine for Bounding {
    fn claim(&mut self, _: Work, scope: &Scope) -> f64 {
        let is_due = !self.has_ended && scope.budget.total() >= LEAST_WAIT.max(WAIT * self.cost);
        if is_due { CLAIM * self.part.suits_matrix().powi(2) } else { 0.0 }
    }

    fn least_turn(&self) -> Work {
        self.part.setup(Kind::Matrix, 0) + self.cost
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let scope = &scope.with(scope.budget.with_threads(1));
        while scope.budget.spent() < budget && !self.has_ended {
            self.has_ended = !matches!(self.step(scope), Ok(true));
        }
        self.method.take_if(|_| self.has_ended);
    }
}

impl Bounding {
    /// Says whether to go on.
    fn step(&mut self, scope: &Scope) -> crate::Result<bool> {
        let method =
            self.method.get_or_insert_with(|| Lovasz::new(self.part.matrix(scope).clone(), true));
        if !method.step(scope)? {
            return Ok(false);
        }
        if method.steps < FIRST_LOOK || !(method.steps - FIRST_LOOK).is_multiple_of(LOOK) {
            return Ok(true);
        }
        let Some(point) = method.dual_point(scope, &|| scope.is_over())? else { return Ok(false) };
        scope.tighten(point.bound);
        let (gain, estimate) =
            (std::mem::replace(&mut self.latest, point.bound) - point.bound, method.estimate());
        // Where the relaxation seems to be tight, a proof is worth the slow end of its convergence.
        let may_prove = estimate < 1.002 * scope.needed() && gain != 0.0 && method.steps < 2000;
        let has_room = estimate.min(point.bound - 5.0 * gain)
            < scope.bound() - STALL * (scope.bound() - scope.best());
        Ok(may_prove
            || has_room
                && point.bound - estimate.min(point.bound - gain)
                    > STALL * (point.bound - scope.best()))
    }
}
