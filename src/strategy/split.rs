//! A kernel as one engine: its components are searched apart, and lifted together.

use super::components::{Component, Components, Connected, Demand};
use super::part::{Part, Terms};
use super::policy;
use super::schedule::Schedule;
use crate::costs;
use crate::graph::{BitMatrix, Form, SparseGraph, sum_at};
use crate::greedy::sparse::{by_merit, cover_bound, in_order};
use crate::reduce::{Kernel, Lifting, components};
use crate::search::{Engine, Scope, Work};
use std::sync::Arc;

pub(super) struct Split {
    lifting: Lifting,
    components: Components<Conflicts>,
    memory: f64,
}

pub(super) struct Conflicts {
    pub graph: Arc<SparseGraph>,
    pub terms: Terms,
}

impl Connected for Conflicts {
    fn ample_memory(&self) -> f64 {
        let n = self.graph.len();
        20.0 * BitMatrix::bytes_for(n.min(2000))
            + (2000 * n + 300 * self.graph.rows.entry_count()) as f64
    }

    fn schedule(&self, memory: f64, scope: &Scope) -> Schedule<'static> {
        let terms = Terms { memory, ..self.terms };
        policy::for_graph(Part::new(Form::Conflicts(self.graph.clone()), terms, None), scope)
    }
}

impl Split {
    /// `parts` are the components of the kernel. `None` if the search ends first.
    pub fn new(
        lifting: Lifting,
        parts: Vec<(Vec<usize>, SparseGraph)>,
        terms: Terms,
        scope: &Scope,
    ) -> Option<Self> {
        let (start, mut open) = (lifting.project(scope.best_vertices().into_iter()), Vec::new());
        let mut meter = scope.pass_meter();
        for (ids, graph) in parts {
            meter.allows(costs::COMPONENT + graph.pass_cost()).then_some(())?;
            let (first, bound) =
                (first_answer(&graph, |v| start[ids[v]], scope), cover_bound(&graph, scope));
            open.push(Component::new(ids, Conflicts { graph: graph.into(), terms }, first, bound));
        }
        let this = Self {
            components: Components::new(open, lifting.offset()),
            lifting,
            memory: terms.memory,
        };
        this.publish(scope);
        Some(this)
    }

    pub fn of(Kernel { graph, lifting }: Kernel, terms: Terms, scope: &Scope) -> Option<Self> {
        Self::new(lifting, components::split(&graph, scope)?, terms, scope)
    }

    /// Offers the best sets of all components together, and the sum of their bounds.
    fn publish(&self, scope: &Scope) {
        let Self { components, lifting, .. } = self;
        if components.weight() > scope.best() {
            scope.offer(
                &lifting.lift(&components.chosen()),
                components.weight(),
                components.stage,
                0,
            );
            scope.budget.charge(lifting.cost());
        }
        scope.tighten(components.bound());
        if components.open.is_empty() {
            scope.close();
        }
    }
}

impl Engine for Split {
    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        // A floor is a difference of totals, so it is lowered by what they can be off.
        let rounding = (scope.needed() - scope.grain().reaching(scope.needed())).abs() / 2.0;
        let slack = self.components.bound() - scope.needed() + rounding;
        self.components.advance(
            budget,
            Demand { memory: self.memory, slack, lacking: f64::INFINITY },
            scope,
        );
        self.publish(scope);
    }
}

/// A greedy set and its weight. It keeps what the best answer so far has, if that is better.
fn first_answer(
    graph: &SparseGraph,
    is_known: impl Fn(usize) -> bool,
    scope: &Scope,
) -> (Vec<usize>, f64) {
    let SparseGraph { rows, weights } = graph;
    let order: Vec<usize> = by_merit(rows, weights).collect();
    let known = order.iter().filter(|&&v| is_known(v));
    let sets = [
        in_order(rows, order.iter().copied(), scope),
        in_order(rows, known.chain(&order).copied(), scope),
    ];
    let [first, second] = sets.map(|set| (sum_at(weights, &set), set));
    let (weight, set) = if first.0 > second.0 { first } else { second };
    (set, weight)
}
