//! Dynamic programming on the lists of conflicts, if the graph is narrow enough.

use super::offer_optimum;
use crate::exact::{self, Planner, Planning};
use crate::search::{Engine, MILLISECOND, Outlook, Scope, Work};
use crate::strategy::part::{Kind, Part};
use std::sync::Arc;

pub(in crate::strategy) struct Elimination {
    part: Arc<Part>,
    state: State,
    /// The work that the latest attempt allowed for the tables.
    allowed: Work,
}

enum State {
    Waiting,
    Planning(Box<Planner>),
    Filling(exact::Elimination),
}

impl Elimination {
    pub fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
        part.offers(Kind::Conflicts, scope).then_some(())?;
        Some(Box::new(Self { part, state: State::Waiting, allowed: 0 }))
    }
}

impl Engine for Elimination {
    fn outlook(&self, scope: &Scope) -> Outlook {
        match self.state {
            State::Filling(_) => Outlook::Promising,
            // It tries again if other components have finished, and left it far more time.
            State::Waiting if scope.budget.ahead() / 4 <= self.allowed => Outlook::Idle,
            _ => Outlook::Open,
        }
    }

    fn pass_cost(&self) -> Work {
        self.part.pass_cost(Kind::Conflicts)
    }

    fn least_turn(&self) -> Work {
        if matches!(self.state, State::Waiting) { self.part.setup(Kind::Conflicts, 8) } else { 0 }
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let graph = self.part.conflicts(scope);
        if matches!(self.state, State::Waiting) {
            // A tiny component may take more than its plan, since it then ends for good.
            self.allowed = scope.budget.ahead().max(10 * MILLISECOND);
            self.state =
                State::Planning(Box::new(Planner::new(graph, self.allowed, self.part.memory())));
        }
        if let State::Planning(planner) = &mut self.state {
            match planner.advance(graph, budget, scope) {
                Planning::Paused => {}
                Planning::Failed => self.state = State::Waiting,
                Planning::Done(tables) => self.state = State::Filling(tables),
            }
        }
        if let State::Filling(tables) = &mut self.state
            && let Some(set) = tables.advance(graph, budget, scope)
        {
            offer_optimum(graph, &set, scope);
        }
    }
}
