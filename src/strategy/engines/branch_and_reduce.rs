//! Branch and reduce on the conflict lists.

use crate::exact::{BranchReduce, Outcome};
use crate::search::{Engine, MILLISECOND, Scope, Work};
use crate::strategy::part::{Aim, Kind, Part};
use std::sync::Arc;

/// It waits until the local searches have had this many passes over the graph.
const WAIT: Work = 300;

/// Its claim falls on graphs of more vertices than this, and after this much work without an end.
const SMALL: f64 = 500.0;
const PATIENCE: f64 = 100.0 * MILLISECOND as f64;

const PROOF_CLAIM: f64 = 2.0;

pub(super) fn start(part: Arc<Part>, _: &Scope) -> Option<Box<dyn Engine>> {
    Some(Box::new(Branching { part, search: None, spent: 0, has_failed: false }))
}

struct Branching {
    part: Arc<Part>,
    search: Option<BranchReduce>,
    spent: Work,
    has_failed: bool,
}

impl Engine for Branching {
    fn claim(&mut self, _: Work, scope: &Scope) -> f64 {
        let size = (SMALL / self.part.len() as f64).min(1.0);
        let claim = match self.part.terms.aim {
            _ if self.has_failed
                || scope.budget.total() < WAIT * self.part.pass_cost(Kind::Conflicts) =>
            {
                0.0
            }
            Aim::Proof => PROOF_CLAIM * size.sqrt(),
            Aim::Answer => size * size * (2.0 / (1.0 + self.spent as f64 / PATIENCE)).max(0.1),
        };
        claim * self.part.suits_lists().powi(2)
    }

    /// A branch cannot be paused.
    fn least_turn(&self) -> Work {
        self.part.setup(Kind::Conflicts, 20)
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let search = self.search.get_or_insert_with(|| {
            BranchReduce::new((**self.part.conflicts(scope)).clone(), self.part.memory())
        });
        match search.work(scope, &mut scope.meter(budget)) {
            Outcome::Paused => self.spent += budget,
            Outcome::Complete => scope.close(),
            Outcome::OutOfMemory => (self.search, self.has_failed) = (None, true),
        }
    }
}
