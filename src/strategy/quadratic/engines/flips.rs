//! A tabu search that flips one variable at a time.

use crate::quadratic::tabu::Tabu;
use crate::quadratic::{Couplings, ModelPart};
use crate::search::{Engine, Scope, Work};
use std::sync::Arc;

pub(in crate::strategy) struct Flips {
    part: Arc<ModelPart>,
    couplings: Option<Arc<Couplings>>,
    searches: Vec<Tabu>,
}

impl Flips {
    pub fn start(part: Arc<ModelPart>, _: &Scope) -> Option<Box<dyn Engine>> {
        Some(Box::new(Self { part, couplings: None, searches: Vec::new() }))
    }
}

impl Engine for Flips {
    /// Setting up a search takes a few passes.
    fn least_turn(&self) -> Work {
        if self.searches.is_empty() { 4 * self.part.model.pass_cost() } else { 0 }
    }

    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let settings = scope.settings();
        let couplings = self.couplings.get_or_insert_with(|| {
            Couplings::for_single_flips(self.part.model.clone(), settings.memory_limit)
        });
        let new =
            |thread| Tabu::new(couplings.clone(), &scope.best_vertices(), settings.seed, thread);
        scope.share(budget, &mut self.searches, new, |tabu, meter| {
            tabu.advance(&self.part, scope, meter)
        });
    }
}
