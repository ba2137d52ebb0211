//! The reductions on the lists of conflicts. If they leave a smaller graph, that takes over.

use crate::reduce::{self, Kernel, components};
use crate::search::{Engine, Outlook, Scope, Successor, Work};
use crate::strategy::part::{Kind, Part, Terms};
use crate::strategy::split::Split;
use std::sync::Arc;

/// The kernel must still be searched. So after this share of the work that lay ahead, or of the
/// time, the reductions hand over what they have.
const LATEST: f64 = 0.6;

/// A reduction that has removed most of the graph will soon finish, so it may overrun that by up to
/// this fraction.
const OVERRUN: f64 = 0.3;

/// The other engines begin again on a kernel, so it must be smaller by at least this share.
const LEAST_GAIN: f64 = 0.005;

pub(in crate::strategy) struct Reduction {
    part: Arc<Part>,
    /// The work of all engines at which it hands over.
    end: Work,
    spent: Work,
    state: State,
}

enum State {
    Waiting,
    Reducing(reduce::Reduction),
    /// It has the search of the kernel, until the schedule takes that.
    Done(Option<Split>),
}

impl Reduction {
    pub fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
        (part.terms.may_reduce && part.offers(Kind::Conflicts, scope)).then_some(())?;
        let end = scope.budget.total() + (LATEST * scope.budget.ahead() as f64) as Work;
        Some(Box::new(Self { part, end, spent: 0, state: State::Waiting }))
    }

    fn is_late(&self, removed: f64, scope: &Scope) -> bool {
        let overrun = 1.0 + OVERRUN * removed;
        scope.budget.total() as f64 > overrun * self.end as f64
            || scope.control().share_of_time() > overrun * LATEST
    }

    /// The other engines lose what they have under way, so the later it is, the more it must gain.
    fn hand_over(&self, rules: reduce::Reduction, has_ended: bool, scope: &Scope) -> Option<Split> {
        let others = scope.budget.total().saturating_sub(self.spent) as f64;
        let least_gain = LEAST_GAIN.max(0.5 * others / (others + scope.budget.ahead() as f64));
        if !has_ended && rules.progress() < least_gain {
            return None;
        }
        let Kernel { graph, lifting } = rules.finish(scope)?;
        let most = (1.0 - least_gain) * self.part.len() as f64;
        let parts = components::split_unless_larger(&graph, most as usize, scope)?;
        Split::new(lifting, parts, Terms { may_reduce: !has_ended, ..self.part.terms }, scope)
    }
}

impl Engine for Reduction {
    /// The reductions pay if they remove the graph faster than they use up the plan.
    fn outlook(&self, scope: &Scope) -> Outlook {
        let removed = match &self.state {
            State::Waiting => return Outlook::Open,
            State::Reducing(rules) => rules.progress(),
            State::Done(_) => return Outlook::Idle,
        };
        let used = self.spent as f64 / scope.budget.ahead() as f64;
        if removed > 2.0 * used {
            Outlook::Promising
        } else if removed + 2.0 * LEAST_GAIN > used / 3.0 {
            Outlook::Open
        } else {
            Outlook::Hopeless
        }
    }

    fn pass_cost(&self) -> Work {
        self.part.pass_cost(Kind::Conflicts)
    }

    fn least_turn(&self) -> Work {
        if matches!(self.state, State::Waiting) { self.part.setup(Kind::Conflicts, 3) } else { 0 }
    }

    /// Its first turn finds out whether the graph can be cut into blocks.
    fn is_parallel(&self) -> bool {
        !matches!(&self.state, State::Reducing(rules) if !rules.is_in_blocks())
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let rules = match std::mem::replace(&mut self.state, State::Done(None)) {
            State::Reducing(rules) => Some(rules),
            // The other engines have little in memory this early.
            _ => reduce::Reduction::new(
                self.part.conflicts(scope),
                0.8 * self.part.terms.memory,
                scope,
            ),
        };
        let Some(mut rules) = rules else { return };
        let has_ended = rules.advance(budget, scope);
        self.spent += scope.budget.spent();
        self.state = if has_ended || self.is_late(rules.progress(), scope) {
            State::Done(self.hand_over(rules, has_ended, scope))
        } else {
            State::Reducing(rules)
        };
    }

    fn successor(&mut self) -> Option<Successor> {
        let State::Done(split) = &mut self.state else { return None };
        Some(Successor::ReplacesAll(Box::new(split.take()?)))
    }
}
