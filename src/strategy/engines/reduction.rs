//! The reductions on the conflict lists. If they leave a smaller graph, that takes over.

use crate::reduce::{Kernel, Reduction, components};
use crate::search::{Engine, Scope, Successor, Work};
use crate::strategy::part::{Kind, Part, Terms, fading};
use crate::strategy::split::Split;
use std::sync::Arc;

/// Its claim where conflicts are fewest, where they are many, and while it pays.
const BEST_CLAIM: f64 = 100.0;
const LEAST_CLAIM: f64 = 0.05;
const PAYING_CLAIM: f64 = 6.0;

/// Its claim fades once it has taken a larger share of the work than it has removed of the graph,
/// by this much.
const GRACE: f64 = 0.01;

/// With a plan of fewer passes over the graph than this, it would leave no time to search.
const LEAST_PASSES: f64 = 70.0;

/// After this share of the work that lay ahead, or of the time, it hands over what it has.
const LATEST: f64 = 0.6;

/// It may take longer by up to this share, as far as it has removed the graph: its end is then near.
const REPRIEVE: f64 = 0.3;

/// A kernel must be smaller by this share to be worth a new start.
const LEAST_GAIN: f64 = 0.005;

pub(super) fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
    let passes = scope.budget.ahead() as f64 / part.pass_cost(Kind::Conflicts) as f64;
    // With an ample plan, an early answer is worth little beside an early kernel.
    let best = BEST_CLAIM * (1.0 + 3.0 * part.affords(Kind::Conflicts, 4.0 * LEAST_PASSES, scope));
    let prior = if passes < LEAST_PASSES {
        0.0
    } else {
        best * part.suits_lists().powi(4) + PAYING_CLAIM * part.clustering.powi(2)
    };
    let end = scope.budget.total() + (LATEST * scope.budget.ahead() as f64) as Work;
    let may_reduce = part.terms.may_reduce;
    let engine =
        Reducing { part, claim: prior + LEAST_CLAIM, end, spent: 0, reduction: None, split: None };
    may_reduce.then(|| Box::new(engine) as _)
}

struct Reducing {
    part: Arc<Part>,
    claim: f64,
    /// The work of all engines at which it hands over.
    end: Work,
    spent: Work,
    reduction: Option<Reduction>,
    split: Option<Split>,
}

impl Engine for Reducing {
    fn claim(&mut self, _: Work, scope: &Scope) -> f64 {
        let Some(reduction) = &self.reduction else { return self.claim };
        let taken = self.spent as f64 / scope.budget.ahead() as f64;
        let lateness = taken / (reduction.progress() + GRACE);
        let earned = if reduction.progress() > 2.0 * taken { PAYING_CLAIM } else { LEAST_CLAIM };
        earned.max(self.claim * fading(lateness.powi(2)))
    }

    fn least_turn(&self) -> Work {
        if self.reduction.is_none() { self.part.setup(Kind::Conflicts, 3) } else { 0 }
    }

    /// It finds out in its first turn.
    fn is_parallel(&self) -> bool {
        self.reduction.as_ref().is_none_or(Reduction::is_in_blocks)
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let new =
            || Reduction::new(self.part.conflicts(scope), self.part.terms.memory * 0.8, scope);
        let Some(mut reduction) = self.reduction.take().or_else(new) else { return };
        let has_ended = reduction.advance(budget, scope);
        self.spent += scope.budget.spent();
        let delay = 1.0 + REPRIEVE * reduction.progress();
        let is_late = scope.budget.total() as f64 > delay * self.end as f64
            || scope.control().share_of_time() > delay * LATEST;
        if has_ended || is_late {
            self.split = self.hand_over(reduction, has_ended, scope);
            self.claim = 0.0;
        } else {
            self.reduction = Some(reduction);
        }
    }

    fn successor(&mut self) -> Option<Successor> {
        Some(Successor::TakesOver(Box::new(self.split.take()?)))
    }
}

impl Reducing {
    /// The other engines lose what they have under way, so the later it is, the more it must gain.
    fn hand_over(&self, reduction: Reduction, has_ended: bool, scope: &Scope) -> Option<Split> {
        let others = scope.budget.total().saturating_sub(self.spent) as f64;
        let least_gain = LEAST_GAIN.max(0.5 * others / (others + scope.budget.ahead() as f64));
        (has_ended || reduction.progress() >= least_gain).then_some(())?;
        let Kernel { graph, lifting } = reduction.finish(scope)?;
        let most = (1.0 - least_gain) * self.part.len() as f64;
        let parts = components::split_unless_larger(&graph, most as usize, scope)?;
        Split::new(lifting, parts, Terms { may_reduce: !has_ended, ..self.part.terms }, scope)
    }
}
