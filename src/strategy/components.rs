//! A reduced conflict graph as one engine: its components are searched apart, and add up.

use super::engines;
use super::part::{Aim, Part};
use super::schedule::Schedule;
use crate::graph::{SparseGraph, SparseRows, pick, sparse, sum_at};
use crate::greedy::sparse::{by_merit, cover_bound, in_order};
use crate::parallel;
use crate::reduce::{Kernel, Lifting, components};
use crate::search::{Engine, Incumbent, Scope, Stage, Work};
use crate::sum::Sum;
use std::sync::Arc;

/// The share of the work ahead that the reductions may take. They have one thread.
const REDUCING: f64 = 0.6;

/// Beside the graph itself, this many engines can each want as much memory as they may have.
pub(super) const MEMORY_SHARES: f64 = 6.0;

pub(super) struct Components {
    /// The caller's number for each vertex of the graph that was reduced.
    order: Vec<usize>,
    lifting: Lifting,
    aim: Aim,
    memory: f64,
    /// The best sets of the components that are settled, in the kernel's numbers.
    settled: Vec<usize>,
    /// What those and the reductions weigh, and can weigh at most.
    settled_weight: Sum,
    settled_bound: Sum,
    /// Smallest first.
    open: Vec<Component>,
    stage: Stage,
}

struct Component {
    /// The kernel's number for each vertex.
    ids: Vec<usize>,
    graph: Arc<SparseGraph>,
    /// Made at the first turn.
    schedule: Option<Schedule<'static>>,
    best: Vec<usize>,
    weight: f64,
    stage: Stage,
    /// Whether its best set has not been published yet.
    is_news: bool,
    bound: f64,
    /// The work that it has done, and that it has been given.
    work: Work,
    granted: Work,
    is_settled: bool,
}

/// What a component gets for a turn.
struct Allowance {
    aim: Aim,
    memory: f64,
    ahead: Work,
    threads: usize,
    /// It must weigh this much for the whole to be worth finding.
    floor: f64,
}

impl Components {
    /// Reduces and splits a graph, unless the search ends first.
    pub fn new(
        rows: &SparseRows,
        weights: &[f64],
        aim: Aim,
        memory: f64,
        scope: &Scope,
    ) -> Option<Self> {
        let (order, _) = components::search_order(rows, scope)?;
        let places = sparse::positions(order.len(), &order);
        let graph = SparseGraph::induced(rows, weights, &order, &places, |v| scope.allows(v))?;
        scope.charge(12 * graph.pass_cost());
        let budget = (REDUCING * scope.work_ahead() as f64) as Work / scope.threads() as Work;
        let Kernel { graph, lifting } = Kernel::of(graph, budget, memory, scope)?;
        let start = lifting.project(scope.best_vertices().into_iter().map(|v| places[v] as usize));
        let mut open = Vec::new();
        for (ids, graph) in components::split(&graph, scope)? {
            scope.allows(open.len()).then_some(())?;
            open.push(Component::new(ids, graph, &start, scope));
        }
        let (settled, mut offset, stage) = (Vec::new(), Sum::default(), Stage::Preprocessing);
        offset += lifting.offset();
        let memory = memory / MEMORY_SHARES;
        let mut this = Self {
            order,
            lifting,
            aim,
            memory,
            settled,
            settled_weight: offset,
            settled_bound: offset,
            open,
            stage,
        };
        this.publish(scope);
        Some(this)
    }

    fn bound(&self) -> f64 {
        self.settled_bound.with(self.open.iter().map(|open| open.bound))
    }

    /// Offers the best sets of all components together, and the sum of their bounds.
    fn publish(&mut self, scope: &Scope) {
        for component in &mut self.open {
            if std::mem::take(&mut component.is_news) {
                self.stage = component.stage;
            }
        }
        for done in self.open.extract_if(.., |component| component.is_settled) {
            self.settled.extend(done.chosen());
            self.settled_weight += done.weight;
            self.settled_bound += done.bound;
        }
        let weight = self.settled_weight.with(self.open.iter().map(|open| open.weight));
        if weight > scope.best() {
            let open = self.open.iter().flat_map(Component::chosen);
            let set: Vec<usize> = self.settled.iter().copied().chain(open).collect();
            scope.offer(&pick(&self.order, &self.lifting.lift(&set)), weight, self.stage, 0);
            scope.charge(self.lifting.cost());
        }
        scope.tighten(self.bound());
        if self.open.is_empty() {
            scope.close();
        }
    }
}

impl Engine for Components {
    fn advance(&mut self, budget: Work, scope: &Scope) {
        let size: usize = self.open.iter().map(|component| component.ids.len()).sum();
        let (slack, ahead, aim, memory) =
            (self.bound() - scope.needed(), scope.work_ahead(), self.aim, self.memory);
        // A floor is a difference of totals, so it is lowered by what they can be off.
        let slack = slack + (scope.needed() - scope.grain().reaching(scope.needed())).abs() / 2.0;
        let turn = |component: &mut Component, threads: usize| {
            let share = component.ids.len() as f64 / size as f64;
            component.granted += (share * budget as f64).ceil() as Work;
            if component.granted > component.work && !scope.is_over() {
                let (ahead, floor) = ((share * ahead as f64) as Work, component.bound - slack);
                component.advance(
                    Allowance { aim, memory: share * memory, ahead, threads, floor },
                    scope,
                );
            }
        };
        // Small components get a thread each, and large ones all the threads in turn.
        let threads = scope.threads_for(budget);
        let count = self.open.partition_point(|component| component.ids.len() * threads * 2 < size);
        let (small, large) = self.open.split_at_mut(count);
        parallel::each_item(threads, small, |component| turn(component, 1));
        large.iter_mut().for_each(|component| turn(component, scope.threads()));
        scope.charge(100 * self.open.len() as Work);
        self.publish(scope);
    }
}

impl Component {
    /// It begins from a greedy set, or from what `start` has of it if that is better.
    fn new(ids: Vec<usize>, graph: SparseGraph, start: &[bool], scope: &Scope) -> Self {
        let SparseGraph { rows, weights } = &graph;
        let order: Vec<usize> = by_merit(rows, weights).collect();
        let known = order.iter().filter(|&&v| start[ids[v]]);
        let sets = [
            in_order(rows, order.iter().copied(), scope),
            in_order(rows, known.chain(&order).copied(), scope),
        ];
        let [first, second] = sets.map(|set| (sum_at(weights, &set), set));
        let (weight, best) = if first.0 > second.0 { first } else { second };
        Self {
            bound: cover_bound(&graph, scope),
            ids,
            graph: Arc::new(graph),
            schedule: None,
            best,
            weight,
            stage: Stage::Greedy,
            is_news: true,
            work: 0,
            granted: 0,
            is_settled: false,
        }
    }

    fn chosen(&self) -> impl Iterator<Item = usize> + '_ {
        self.best.iter().map(|&v| self.ids[v])
    }

    fn advance(
        &mut self,
        Allowance { aim, memory, ahead, threads, floor }: Allowance,
        outer: &Scope,
    ) {
        let incumbent = Incumbent::new(outer.control(), outer.grain(), |_, _, _| {});
        let scope = Scope::new(&incumbent).planned(self.work + ahead, threads).with_floor(floor);
        scope.offer(&self.best, self.weight, self.stage, 0);
        scope.tighten(self.bound);
        scope.charge(self.work);
        if !scope.is_over() {
            let start =
                || engines::schedule(&Part::of_conflicts(self.graph.clone(), aim, memory), &scope);
            self.schedule.get_or_insert_with(start).advance(self.granted - self.work, &scope);
        }
        outer.charge(scope.work() - self.work);
        let best = incumbent.best();
        (self.is_news, self.weight) = (best.weight > self.weight, best.weight);
        (self.best, self.stage, self.bound) = (best.vertices, best.stage, incumbent.bound());
        (self.work, self.is_settled) = (scope.work(), scope.is_settled());
    }
}
