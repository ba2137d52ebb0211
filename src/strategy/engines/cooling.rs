//! Heats the best set with chains that may lose, cools it again, and joins the two. The join keeps
//! the regions that gained, so a cooling need not be better as a whole.

use super::offer_joined;
use crate::graph::SparseGraph;
use crate::local::Chains;
use crate::parallel::random;
use crate::search::{Engine, Meter, Scope, Work};
use crate::strategy::part::{Kind, Part};
use std::sync::Arc;

/// The range of the first heat of a cooling. Less changes nothing, and more forgets the best set.
const HEATS: [f64; 2] = [0.03, 0.4];

pub(in crate::strategy) struct Cooling {
    part: Arc<Part>,
    searches: Vec<Search>,
}

/// The coolings of one thread.
struct Search {
    chains: Chains,
    /// The coolings begun. Each is longer than the one before.
    count: usize,
    heat: f64,
    /// The vertices that this cooling has still to visit.
    left: usize,
}

impl Cooling {
    pub fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
        part.offers(Kind::Conflicts, scope).then_some(())?;
        Some(Box::new(Self { part, searches: Vec::new() }))
    }
}

impl Engine for Cooling {
    fn pass_cost(&self) -> Work {
        self.part.pass_cost(Kind::Conflicts)
    }

    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let graph = self.part.conflicts(scope);
        let scope = &scope.within_memory(self.part.memory() / Chains::bytes_for(graph.len()));
        let new = |thread| {
            let chains = Chains::new(graph.clone(), random(scope.settings().seed, thread), 0);
            Search { chains, count: thread, heat: 0.0, left: 0 }
        };
        scope.share(budget, &mut self.searches, new, |search, meter| {
            search.run(graph, scope, meter)
        });
    }
}

impl Search {
    /// The vertices that the current cooling visits in all.
    fn length(&self, n: usize) -> usize {
        n * (4 + self.count.min(200))
    }

    fn run(&mut self, graph: &SparseGraph, scope: &Scope, meter: &mut Meter) {
        let n = graph.len();
        while meter.tick(n as Work) {
            if self.left == 0 {
                self.chains.assign(&scope.best_vertices());
                self.count += 1;
                // Multiples of the golden ratio cover a range evenly.
                self.heat =
                    HEATS[0] * (HEATS[1] / HEATS[0]).powf((0.618 * self.count as f64).fract());
                self.left = self.length(n);
            }
            // The last pass is cold.
            let heat = self.heat * self.left.saturating_sub(n) as f64 / self.length(n) as f64;
            self.left -= self.chains.advance(n.min(self.left), heat, meter);
            if self.left == 0 {
                meter.recheck();
                offer_joined(graph, &self.chains.members(), scope);
            }
        }
    }
}
