//! The search that merges firmly coupled variables, and flips them together.

use crate::quadratic::ModelPart;
use crate::quadratic::clusters::Tournament;
use crate::search::{Engine, Scope, Work};
use std::sync::Arc;

pub(in crate::strategy) struct Clusters {
    part: Arc<ModelPart>,
    /// How many searches fit in half of the memory.
    most_searches: f64,
    searches: Vec<Tournament>,
}

impl Clusters {
    pub fn start(part: Arc<ModelPart>, scope: &Scope) -> Option<Box<dyn Engine>> {
        let bytes = 200 * part.model.len() + 48 * part.model.coupling_count();
        let most_searches = scope.settings().memory_limit as f64 / (2 * bytes) as f64;
        (most_searches >= 1.0).then_some(())?;
        Some(Box::new(Self { part, most_searches, searches: Vec::new() }))
    }
}

impl Engine for Clusters {
    /// A step cannot be paused.
    fn least_turn(&self) -> Work {
        100 * self.part.model.pass_cost()
    }

    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let known = self.part.model.marks(&scope.best_vertices());
        let new = |thread| Tournament::new(scope.settings().seed, thread);
        let scope = &scope.within_memory(self.most_searches);
        scope.share(budget, &mut self.searches, new, |search, meter| {
            search.advance(&self.part, &known, scope, meter)
        });
    }
}
