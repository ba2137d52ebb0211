//! Simulated annealing of many assignments in one vector.

use crate::quadratic::ModelPart;
use crate::quadratic::annealing::{self, Annealer, Turn};
use crate::search::{Engine, Scope, Work};
use crate::simd::Fields;
use std::sync::Arc;

pub(in crate::strategy) struct Replicas {
    part: Arc<ModelPart>,
    fields: Option<Fields>,
    searches: Vec<Annealer>,
    spent: Work,
}

impl Replicas {
    pub fn start(part: Arc<ModelPart>, _: &Scope) -> Option<Box<dyn Engine>> {
        Some(Box::new(Self { part, fields: None, searches: Vec::new(), spent: 0 }))
    }
}

impl Engine for Replicas {
    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let model = &self.part.model;
        self.fields = self.fields.take().or_else(|| annealing::fields(model, scope));
        let Some(fields) = &self.fields else { return };
        // Setting up a turn takes a few passes, so a turn is made longer than that.
        let budget = budget.max(8 * model.pass_cost() * scope.budget.threads() as Work);
        // The last cooling must end in time, so the annealers expect the share that they have had.
        let all = scope.budget.total() - scope.budget.spent() + budget;
        let turn = Turn::new(&self.part, fields, (self.spent + budget) as f64 / all as f64, scope);
        let new = |thread| Annealer::new(model.len(), scope.settings().seed, thread);
        let workers = scope.settings().memory_limit as f64 / (64 * model.len()) as f64;
        scope.within_memory(workers).share(budget, &mut self.searches, new, |annealer, meter| {
            annealer.advance(&turn, meter)
        });
        self.spent += scope.budget.spent();
    }
}
