//! One minimum cut, which solves a bipartite graph.

use super::offer_optimum;
use crate::reduce::min_cut::{Flow, sides};
use crate::search::{Engine, Scope, Work};
use crate::strategy::part::{Kind, Part};
use std::sync::Arc;

/// On a bipartite graph it is sure to end in a proof.
const CLAIM: f64 = 30.0;

pub(super) fn start(part: Arc<Part>, _: &Scope) -> Option<Box<dyn Engine>> {
    // No bipartite graph has more than about half of all pairs.
    let claim = (part.conflict_density() < 0.7).then(|| 0.05 + part.suits_lists())?;
    Some(Box::new(Cut { part, claim, flow: None }))
}

struct Cut {
    part: Arc<Part>,
    claim: f64,
    flow: Option<Flow>,
}

impl Engine for Cut {
    fn claim(&mut self, _: Work, _: &Scope) -> f64 {
        self.claim
    }

    fn least_turn(&self) -> Work {
        self.part.setup(Kind::Conflicts, if self.flow.is_some() { 4 } else { 1 })
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let graph = self.part.conflicts(scope);
        if self.flow.is_none() {
            let fits = Flow::bytes_for(graph.len(), graph.rows.entry_count()) <= self.part.memory();
            self.flow =
                fits.then(|| sides(&graph.rows)).flatten().map(|sides| Flow::new(graph, sides));
            self.claim = if self.flow.is_some() { CLAIM } else { 0.0 };
        }
        if let Some(set) = self.flow.as_mut().and_then(|flow| flow.advance(graph, budget, scope)) {
            offer_optimum(graph, &set, scope);
        }
    }
}
