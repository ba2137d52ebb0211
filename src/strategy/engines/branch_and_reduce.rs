//! Branch and reduce on the lists of conflicts.

use crate::exact::{BranchReduce, Outcome};
use crate::search::{Engine, MILLISECOND, Outlook, Scope, Work};
use crate::strategy::part::{Kind, Part};
use std::sync::Arc;

/// The search has no estimate of its tree. But most of those that end at all do so within this work.
const USUAL_WORK: Work = 300 * MILLISECOND;

pub(in crate::strategy) struct BranchAndReduce {
    part: Arc<Part>,
    search: Option<BranchReduce>,
    spent: Work,
    is_out_of_memory: bool,
}

impl BranchAndReduce {
    pub fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
        part.offers(Kind::Conflicts, scope).then_some(())?;
        Some(Box::new(Self { part, search: None, spent: 0, is_out_of_memory: false }))
    }
}

impl Engine for BranchAndReduce {
    fn outlook(&self, _: &Scope) -> Outlook {
        if self.is_out_of_memory {
            Outlook::Idle
        } else if self.spent > USUAL_WORK {
            Outlook::Hopeless
        } else {
            Outlook::Open
        }
    }

    fn pass_cost(&self) -> Work {
        self.part.pass_cost(Kind::Conflicts)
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
            Outcome::OutOfMemory => {
                self.search = None;
                self.is_out_of_memory = true;
            }
        }
    }
}
