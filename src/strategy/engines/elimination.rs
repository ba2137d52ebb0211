//! Dynamic programming on the conflict lists, if the graph is narrow enough.

use super::offer_optimum;
use crate::exact::{Elimination, Planner, Planning};
use crate::search::{Engine, MILLISECOND, Scope, Work};
use crate::strategy::part::{Kind, Part};
use std::sync::Arc;

/// Once it has a plan it is sure to end in a proof.
const CLAIM: f64 = 12.0;

/// Planning takes about this many passes over the graph. If that is next to nothing it claims as
/// much as a plan does, and otherwise this.
const PLANNING_PASSES: Work = 150;
const PLANNING_CLAIM: f64 = 0.5;

pub(super) fn start(part: Arc<Part>, _: &Scope) -> Option<Box<dyn Engine>> {
    Some(Box::new(Tables { part, state: State::Waiting, allowed: 0 }))
}

struct Tables {
    part: Arc<Part>,
    state: State,
    /// The work that the latest attempt at a plan was allowed.
    allowed: Work,
}

enum State {
    Waiting,
    Planning(Box<Planner>),
    Filling(Elimination),
}

impl Engine for Tables {
    fn claim(&mut self, _: Work, scope: &Scope) -> f64 {
        let planning = PLANNING_PASSES * self.part.pass_cost(Kind::Conflicts);
        match self.state {
            State::Filling(_) => CLAIM,
            // Other components may have finished, and left it more.
            State::Waiting if scope.budget.ahead() / 4 <= self.allowed => 0.0,
            _ if planning > scope.budget.ahead() / 4 && planning > MILLISECOND => 0.0,
            _ => {
                self.part.suits_lists().powi(3)
                    * if planning <= MILLISECOND { CLAIM } else { PLANNING_CLAIM }
            }
        }
    }

    fn least_turn(&self) -> Work {
        if matches!(self.state, State::Waiting) { self.part.setup(Kind::Conflicts, 8) } else { 0 }
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let graph = self.part.conflicts(scope);
        if matches!(self.state, State::Waiting) {
            self.allowed = scope.budget.ahead().max(10 * MILLISECOND);
            self.state =
                State::Planning(Box::new(Planner::new(graph, self.allowed, self.part.memory())));
        }
        if let State::Planning(planner) = &mut self.state {
            match planner.advance(graph, budget, scope) {
                Planning::Paused => {}
                Planning::Failed => self.state = State::Waiting,
                Planning::Done(plan) => self.state = State::Filling(plan),
            }
        }
        if let State::Filling(plan) = &mut self.state
            && let Some(set) = plan.advance(graph, budget, scope)
        {
            offer_optimum(graph, &set, scope);
        }
    }
}
