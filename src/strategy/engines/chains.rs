//! Chains of insertions from the best set. Threads begin in different regions, and are joined.

use super::offer_joined;
use crate::graph::sum_at;
use crate::local;
use crate::parallel::random;
use crate::search::{Engine, Scope, Stage, Work};
use crate::strategy::part::{Kind, Part};
use std::sync::Arc;

pub(in crate::strategy) struct Chains {
    part: Arc<Part>,
    searches: Vec<local::Chains>,
}

impl Chains {
    pub fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
        part.offers(Kind::Conflicts, scope).then_some(())?;
        Some(Box::new(Self { part, searches: Vec::new() }))
    }
}

impl Engine for Chains {
    /// A turn must be worth the join at its end.
    fn least_turn(&self) -> Work {
        self.part.setup(Kind::Conflicts, 6)
    }

    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let graph = self.part.conflicts(scope);
        let start = scope.best_vertices();
        let before = scope.best();
        let scope =
            &scope.within_memory(self.part.memory() / local::Chains::bytes_for(graph.len()));
        let new = |thread| {
            let rng = random(!scope.settings().seed, thread);
            local::Chains::new(graph.clone(), rng, thread * graph.len() / scope.budget.threads())
        };
        scope.share(budget, &mut self.searches, new, |search, meter| {
            search.assign(&start);
            while meter.tick(graph.len() as Work) {
                search.advance(graph.len(), meter);
            }
            // Chains lose nowhere, so a join is needed only with what another thread has found.
            let set = search.members();
            if scope.best() > before {
                offer_joined(graph, &set, scope);
            } else {
                scope.move_to(&set, sum_at(&graph.weights, &set), Stage::LocalSearch);
            }
        });
    }
}
