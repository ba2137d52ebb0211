//! The interface of a search that can be paused.

use super::Scope;

pub(crate) use crate::costs::Work;

pub(crate) const MILLISECOND: Work = 1_000_000;

/// A search that goes on from where it last stopped. It offers its answers and bounds to the scope,
/// and charges its work there. It does not know its share of the time, which the policy decides.
pub(crate) trait Engine: Send {
    /// Does about `budget` of work, over all its threads.
    fn advance(&mut self, budget: Work, scope: &Scope);

    /// What the engine has found out about its own chances.
    fn outlook(&self, _scope: &Scope) -> Outlook {
        Outlook::Open
    }

    /// The work of one pass over its problem. The policy measures the plan in these.
    fn pass_cost(&self) -> Work {
        0
    }

    /// The work that its next turn needs at least. The schedule saves its share until it has that.
    fn least_turn(&self) -> Work {
        0
    }

    /// Whether it can keep several threads busy. If not, it gets one, beside other engines.
    fn is_parallel(&self) -> bool {
        false
    }

    /// The search of a smaller graph that its latest turn has arrived at.
    fn successor(&mut self) -> Option<Successor> {
        None
    }
}

/// The chances of an engine, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Outlook {
    /// It has ended, or it waits for another engine's result.
    Idle,
    /// Its work so far says that it will not pay.
    Hopeless,
    /// It has done worse than was hoped, but may still pay.
    Doubtful,
    /// Nothing speaks against it, so the features of the problem decide.
    Open,
    /// Its work so far says that it pays, whatever the features say.
    Promising,
}

/// The search of a smaller graph, which has all that is still worth finding.
pub(crate) enum Successor {
    /// It takes the place of the other engines too.
    ReplacesAll(Box<dyn Engine>),
    /// It takes only the place of the engine that made it.
    ReplacesOne(Box<dyn Engine>),
}
