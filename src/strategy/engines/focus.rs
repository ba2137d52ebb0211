//! A search among only the vertices that the clique LP likes best.
//!
//! Where the LP is nearly tight, good answers have few vertices whose reduced weight is far below 0.
//! That proves nothing until the gap is small, but the engines are many times as quick without them.

use crate::graph::{SparseGraph, sparse, sum_at};
use crate::search::{Engine, Outlook, Scope, Work};
use crate::strategy::components::{Component, Components, Demand};
use crate::strategy::part::{Kind, Part, Terms};
use crate::strategy::split::Conflicts;
use std::sync::Arc;

/// The candidates for each vertex of the best answer, in one search after another. Fewer are
/// searched better, and more hold better answers.
const BREADTHS: [usize; 3] = [6, 10, 4];

/// With more than this share of the graph, a search would be little quicker than that of the whole.
const MOST_KEPT: f64 = 0.4;

pub(in crate::strategy) struct Focus {
    part: Arc<Part>,
    search: Option<Components<Conflicts>>,
    /// The work of all engines at which that search ends.
    end: Work,
    /// The searches begun.
    count: usize,
    /// The number of the latest search that gained.
    gained: usize,
}

impl Engine for Focus {
    fn outlook(&self, scope: &Scope) -> Outlook {
        let candidates = || (BREADTHS[0] * scope.best_vertices().len()) as f64;
        if self.part.lp().is_none() || candidates() > MOST_KEPT * self.part.len() as f64 {
            Outlook::Idle
        } else if self.count > self.gained + BREADTHS.len() {
            Outlook::Doubtful
        } else {
            Outlook::Open
        }
    }

    fn least_turn(&self) -> Work {
        self.part.setup(Kind::Conflicts, 1)
    }

    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        self.search.take_if(|search| search.open.is_empty() || scope.budget.total() > self.end);
        let Some(mut search) = self.search.take().or_else(|| self.next_search(scope)) else {
            return;
        };
        let demand =
            Demand { memory: self.part.memory(), slack: f64::INFINITY, lacking: f64::INFINITY };
        search.advance(budget, demand, scope);
        if search.weight() > scope.best() {
            self.gained = self.count;
        }
        scope.offer(&search.chosen(), search.weight(), search.stage, 0);
        self.search = Some(search);
    }
}

impl Focus {
    pub fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
        part.offers(Kind::Conflicts, scope).then_some(())?;
        Some(Box::new(Self { part, search: None, end: 0, count: 0, gained: 0 }))
    }

    fn next_search(&mut self, scope: &Scope) -> Option<Components<Conflicts>> {
        let graph = self.part.conflicts(scope);
        let best = scope.best_vertices();
        let mut merits = self.part.lp()?.reduced.clone();
        best.iter().for_each(|&v| merits[v] = f64::INFINITY);
        let mut ids: Vec<usize> = (0..graph.len()).collect();
        ids.sort_by(|&u, &v| merits[v].total_cmp(&merits[u]));
        let most = (MOST_KEPT * graph.len() as f64) as usize;
        ids.truncate(
            (BREADTHS[self.count % BREADTHS.len()] * best.len()).min(most).max(best.len()),
        );
        self.count += 1;
        // When the run is half as old again, the LP knows better which vertices to keep.
        self.end = scope.budget.total() / 2 * 3;
        scope.budget.charge(100 * graph.len() as Work);

        let places = sparse::positions(graph.len(), &ids);
        let mut meter = scope.pass_meter();
        let rest = SparseGraph::induced(&graph.rows, &graph.weights, &ids, &places, |work| {
            meter.allows(work)
        })?;
        let start: Vec<usize> = (0..best.len()).collect();
        let weight = sum_at(&rest.weights, &start);
        let terms = Terms { may_reduce: true, ..self.part.terms };
        let problem = Conflicts { graph: rest.into(), terms };
        Some(Components::new(
            vec![Component::new(ids, problem, (start, weight), scope.bound())],
            0.0,
        ))
    }
}
