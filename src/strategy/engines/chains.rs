//! Chains of insertions from the best set. Threads begin in different regions, and are joined.

use super::offer_joined;
use crate::graph::sum_at;
use crate::local::Chains;
use crate::parallel::random;
use crate::search::{Engine, Scope, Stage, Work};
use crate::strategy::part::{Kind, Part};
use std::sync::Arc;

/// A turn is at least as long as this many passes over the graph, to be worth its join.
const LEAST_PASSES: Work = 6;

/// Its first turn gains more on the greedy answer than any other work does.
const FIRST_CLAIM: f64 = 12.0;

pub(super) fn start(part: Arc<Part>, _: &Scope) -> Option<Box<dyn Engine>> {
    Some(Box::new(Climbing { part, searches: Vec::new() }))
}

struct Climbing {
    part: Arc<Part>,
    searches: Vec<Chains>,
}

impl Engine for Climbing {
    fn claim(&mut self, _: Work, scope: &Scope) -> f64 {
        self.part.list_claim(scope) * if self.searches.is_empty() { FIRST_CLAIM } else { 1.0 }
    }

    fn least_turn(&self) -> Work {
        self.part.setup(Kind::Conflicts, LEAST_PASSES)
    }

    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let (graph, start, before) =
            (self.part.conflicts(scope), scope.best_vertices(), scope.best());
        let scope = &scope.within_memory(self.part.memory() / Chains::bytes_for(graph.len()));
        let new = |thread| {
            let rng = random(!scope.settings().seed, thread);
            Chains::new(graph.clone(), rng, thread * graph.len() / scope.budget.threads())
        };
        scope.share(budget, &mut self.searches, new, |search, meter| {
            search.assign(&start);
            while meter.tick(graph.len() as Work) {
                search.advance(graph.len(), 0.0, meter);
            }
            // Cold chains lose nowhere, so a join is needed only with what another thread has found.
            let set = search.members();
            if scope.best() > before {
                offer_joined(graph, &set, scope);
            } else {
                scope.move_to(&set, sum_at(&graph.weights, &set), Stage::LocalSearch);
            }
        });
    }
}
