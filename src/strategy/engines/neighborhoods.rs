//! The cliques of a graph with few edges, neighbourhood by neighbourhood, with nothing of size n².

use crate::exact::Tree;
use crate::graph::{DenseGraph, Form, SparseGraph, sparse};
use crate::local::{Landscape, MixedTabu};
use crate::parallel::{self, Tickets};
use crate::reduce::peel;
use crate::search::{Engine, Scope, Successor, Work};
use crate::strategy::neighborhoods::Neighborhoods;
use crate::strategy::part::{Kind, Part, fading};
use crate::strategy::schedule::Schedule;
use crate::{costs, greedy};
use std::sync::Arc;

/// The work that a neighbourhood gets in the first pass; each pass has eight times as much.
const FIRST_BUDGET: Work = 200_000;

/// Its claim where edges are fewest, and the density at which that has fallen to a quarter.
const CLAIM: f64 = 40.0;
const DENSE: f64 = 0.1;

/// A graph this small is better searched as a whole.
const SMALL: f64 = 400.0;

/// If peeling leaves no more than this share of the vertices, those take over.
const SMALL_CORE: f64 = 0.5;

pub(super) fn start(part: Arc<Part>, _: &Scope) -> Option<Box<dyn Engine>> {
    let suits = fading((1.0 - part.conflict_density()) / DENSE) * fading(SMALL / part.len() as f64);
    let (claim, open) = (CLAIM * suits * suits, Vec::new());
    Some(Box::new(Passes {
        part,
        claim,
        parts: None,
        open,
        done: 0,
        budget: FIRST_BUDGET,
        core: None,
    }))
}

/// Searches the open neighbourhoods again and again, and peels the graph before each pass.
struct Passes {
    part: Arc<Part>,
    claim: f64,
    parts: Option<Neighborhoods>,
    /// Each with its bound. The first `done` have had this pass.
    open: Vec<(usize, f64)>,
    done: usize,
    /// What each neighbourhood gets in this pass.
    budget: Work,
    core: Option<Core>,
}

impl Engine for Passes {
    fn claim(&mut self, _: Work, _: &Scope) -> f64 {
        self.claim
    }

    fn least_turn(&self) -> Work {
        if self.parts.is_none() { self.part.setup(Kind::Edges, 6) } else { 0 }
    }

    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        if self.done == 0 {
            self.begin_pass(scope);
        }
        let Some(parts) = self.parts.as_ref().filter(|_| self.core.is_none()) else { return };
        let inner = scope.within(&parts.ids);
        self.done += pass(parts, &mut self.open[self.done..], self.budget, budget, &inner);
        if self.done == self.open.len() || scope.is_over() {
            self.drop_settled(scope);
            (self.done, self.budget) = (0, self.budget.saturating_mul(8));
        }
    }

    fn successor(&mut self) -> Option<Successor> {
        Some(Successor::TakesOver(Box::new(self.core.take()?)))
    }
}

impl Passes {
    fn begin_pass(&mut self, scope: &Scope) -> Option<()> {
        let graph = self.part.edges(scope);
        let SparseGraph { rows, weights } = &**graph;
        let ids = peel::heavy_core(rows, weights, scope);
        scope.budget.charge(2 * graph.pass_cost());
        if ids.is_empty() {
            scope.close();
        } else if ids.len() as f64 <= SMALL_CORE * graph.len() as f64 {
            let places = sparse::positions(graph.len(), &ids);
            let rest = SparseGraph::induced(rows, weights, &ids, &places, |v| scope.allows(v))?;
            let part = Part::new(Form::Edges(rest.into()), self.part.terms, None);
            self.core = Some(Core { schedule: super::schedule(part, scope), ids });
        } else if self.parts.is_none() {
            let parts = self.parts.insert(Neighborhoods::new(rows, weights, &ids, scope)?);
            scope.budget.charge(4 * graph.pass_cost());
            self.open = (0..parts.len()).rev().map(|v| (v, parts.reach(v))).collect();
            self.drop_settled(scope);
        }
        Some(())
    }

    fn drop_settled(&mut self, scope: &Scope) {
        self.open.retain(|&(_, bound)| bound >= scope.needed());
        scope.tighten(self.open.iter().fold(0.0, |all, &(_, bound)| bound.max(all)));
    }
}

/// The engines of the vertices that can still be in a better clique.
struct Core {
    ids: Vec<usize>,
    schedule: Schedule<'static>,
}

impl Engine for Core {
    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        self.schedule.advance(budget, &scope.within(&self.ids));
    }
}

/// Gives `budget` to each open neighbourhood, on all threads, and lowers its bound. Pauses after
/// about `turn` in all, and returns how many it has got through.
fn pass(
    parts: &Neighborhoods,
    open: &mut [(usize, f64)],
    budget: Work,
    turn: Work,
    scope: &Scope,
) -> usize {
    let (count, batch) = (open.len(), (open.len() / 1024).clamp(1, 64));
    let batches: Vec<_> = open.chunks_mut(batch).map(std::sync::Mutex::new).collect();
    let (tickets, end) = (Tickets::new(batches.len()), scope.budget.spent().saturating_add(turn));
    scope.control().team.run(scope.budget.threads().min(batches.len()), |_| {
        let mut scratch = parts.scratch();
        while scope.budget.spent() < end
            && !scope.is_over()
            && let Some(ticket) = tickets.take()
        {
            scope.budget.charge(batch as Work * costs::NEIGHBORHOOD_LOOK);
            for (v, bound) in parallel::lock(&batches[ticket]).iter_mut() {
                let (first, weight) = ([*v], parts.weights[*v]);
                *bound = match parts.extract(*v, scope.needed(), &mut scratch) {
                    Some((ids, graph)) => {
                        let left = search(&graph, budget, &scope.fixing(&first, weight, &ids));
                        bound.min(weight + left)
                    }
                    None => f64::NEG_INFINITY,
                };
                scope.budget.charge(std::mem::take(&mut scratch.work));
                if *bound > f64::NEG_INFINITY && scope.is_over() {
                    break;
                }
            }
        }
    });
    count.min(batch * tickets.taken())
}

/// Searches one neighbourhood, and returns a bound on what it has not seen of it.
fn search(graph: &DenseGraph, budget: Work, scope: &Scope) -> f64 {
    greedy::once(graph, scope);
    let tree = Tree::new(graph);
    scope.budget.charge(4 * graph.pass_cost());
    tree.work(scope, &mut scope.meter(budget));
    if tree.bound() >= scope.needed() {
        let mut tabu =
            MixedTabu::new(Arc::new(Landscape::new(graph)), scope.settings().seed ^ budget, 0);
        tabu.run(scope, &mut scope.meter(budget / 2));
    }
    tree.bound()
}
