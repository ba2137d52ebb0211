//! Tabu searches of several depths and tenures on the bit matrix.

use crate::local::MixedTabu;
use crate::search::{Engine, MILLISECOND, Scope, Work};
use crate::strategy::part::{Kind, Part};
use std::sync::Arc;

pub(in crate::strategy) struct Tabu {
    part: Arc<Part>,
    searches: Vec<MixedTabu>,
    /// The best weight after its latest turn.
    seen: f64,
}

impl Tabu {
    pub fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
        part.offers(Kind::Matrix, scope).then_some(())?;
        Some(Box::new(Self { part, searches: Vec::new(), seen: 0.0 }))
    }
}

impl Engine for Tabu {
    fn least_turn(&self) -> Work {
        if self.searches.is_empty() { self.part.setup(Kind::Matrix, 1) } else { 0 }
    }

    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let landscape = self.part.landscape(scope);
        let new = |thread| MixedTabu::new(landscape.clone(), scope.settings().seed, thread);
        let is_first = self.searches.is_empty();
        if is_first {
            self.searches.push(new(0));
        }
        // A few moves from the first clique, and a short proof, settle most small graphs. Later,
        // what another engine has found is worth as many.
        if is_first || scope.best() > self.seen {
            let work = 3 * self.part.len() as Work * landscape.move_cost;
            self.searches[0].polish(scope, &mut scope.meter(work.min(budget.max(MILLISECOND))));
        }
        if !is_first {
            let left = budget.saturating_sub(scope.budget.spent());
            scope.share(left, &mut self.searches, new, |search, meter| search.run(scope, meter));
        }
        self.seen = scope.best();
    }
}
