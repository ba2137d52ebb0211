//! One minimum cut, which solves a bipartite graph.

use super::offer_optimum;
use crate::reduce::min_cut::{Flow, sides};
use crate::search::{Engine, Outlook, Scope, Work};
use crate::strategy::part::{Kind, Part};
use std::sync::Arc;

pub(in crate::strategy) struct MinimumCut {
    part: Arc<Part>,
    is_tested: bool,
    /// The flow, if the graph is bipartite.
    flow: Option<Flow>,
}

impl MinimumCut {
    pub fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
        // A bipartite graph has no triangle for the sample to find.
        (part.clustering == 0.0 && part.offers(Kind::Conflicts, scope)).then_some(())?;
        Some(Box::new(Self { part, is_tested: false, flow: None }))
    }
}

impl Engine for MinimumCut {
    fn outlook(&self, _: &Scope) -> Outlook {
        match self.flow {
            Some(_) => Outlook::Promising,
            None if self.is_tested => Outlook::Idle,
            None => Outlook::Open,
        }
    }

    fn least_turn(&self) -> Work {
        self.part.setup(Kind::Conflicts, if self.flow.is_some() { 4 } else { 1 })
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let graph = self.part.conflicts(scope);
        let fits = Flow::bytes_for(graph.len(), graph.rows.entry_count()) <= self.part.memory();
        if fits && !self.is_tested {
            self.flow = sides(&graph.rows).map(|sides| Flow::new(graph, sides));
        }
        self.is_tested = true;
        if let Some(set) = self.flow.as_mut().and_then(|flow| flow.advance(graph, budget, scope)) {
            offer_optimum(graph, &set, scope);
        }
    }
}
