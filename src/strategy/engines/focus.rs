//! A search among only the vertices that the clique LP likes best.
//!
//! Where the LP is nearly tight, good answers have few vertices whose reduced weight is far below 0.
//! That proves nothing until the gap is small, but the engines are many times as quick without them.

use crate::graph::{SparseGraph, sparse, sum_at};
use crate::search::{Engine, Scope, Work};
use crate::strategy::components::{Component, Components, Demand};
use crate::strategy::part::{Kind, Part, Terms, fading};
use crate::strategy::split::Conflicts;
use std::sync::Arc;

/// Its claim at most, and the gap to the bound at which that is a quarter.
const CLAIM: f64 = 10.0;
const WIDE_GAP: f64 = 0.08;
/// The candidates for each vertex of the best answer, in one search after another.
const BREADTHS: [usize; 3] = [6, 10, 4];
/// They must be no more than this share of the graph.
const MOST_KEPT: f64 = 0.4;
/// A search ends when all engines together have done this many times the work that they had at its
/// start, since the LP knows better by then.
const GROWTH: f64 = 1.5;

pub(super) fn start(part: Arc<Part>, _: &Scope) -> Option<Box<dyn Engine>> {
    Some(Box::new(Focus { part, search: None, end: 0, count: 0 }))
}

struct Focus {
    part: Arc<Part>,
    search: Option<Components<Conflicts>>,
    /// The work of all engines at which that ends.
    end: Work,
    count: usize,
}

impl Engine for Focus {
    fn claim(&mut self, _: Work, scope: &Scope) -> f64 {
        let is_worth_it = self.part.reduced_weights().is_some()
            && (BREADTHS[0] * scope.best_vertices().len()) as f64
                <= MOST_KEPT * self.part.len() as f64;
        let tightness = fading((scope.bound() / scope.best() - 1.0) / WIDE_GAP);
        if is_worth_it { CLAIM * self.part.eagerness() * tightness * tightness } else { 0.0 }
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
        scope.offer(&search.chosen(), search.weight(), search.stage, 0);
        self.search = Some(search);
    }
}

impl Focus {
    fn next_search(&mut self, scope: &Scope) -> Option<Components<Conflicts>> {
        let (graph, best) = (self.part.conflicts(scope), scope.best_vertices());
        let mut merits = self.part.reduced_weights()?.to_vec();
        best.iter().for_each(|&v| merits[v] = f64::INFINITY);
        let mut ids: Vec<usize> = (0..graph.len()).collect();
        ids.sort_by(|&u, &v| merits[v].total_cmp(&merits[u]));
        let most = (MOST_KEPT * graph.len() as f64) as usize;
        ids.truncate(
            (BREADTHS[self.count % BREADTHS.len()] * best.len()).min(most).max(best.len()),
        );
        (self.count, self.end) = (self.count + 1, (GROWTH * scope.budget.total() as f64) as Work);
        scope.budget.charge(100 * graph.len() as Work);

        let places = sparse::positions(graph.len(), &ids);
        let mut meter = scope.pass_meter();
        let rest = SparseGraph::induced(&graph.rows, &graph.weights, &ids, &places, |work| {
            meter.allows(work)
        })?;
        let start: Vec<usize> = (0..best.len()).collect();
        let (weight, terms) =
            (sum_at(&rest.weights, &start), Terms { may_reduce: true, ..self.part.terms });
        let problem = Conflicts { graph: rest.into(), terms };
        Some(Components::new(
            vec![Component::new(ids, problem, (start, weight), scope.bound())],
            0.0,
        ))
    }
}
