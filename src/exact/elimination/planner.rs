//! Choosing the order and laying out the tables, in turns.

use super::order::Order;
use super::subsets::Subsets;
use super::{Elimination, Table};
use crate::graph::SparseGraph;
use crate::search::{Meter, Scope, Work};

/// The most entries of one table.
const MAX_ENTRIES: usize = 1 << 26;

pub(crate) struct Planner {
    order: Order,
    /// Each vertex that has been ordered, with what it depends on.
    steps: Vec<(usize, Vec<u32>)>,
    places: Vec<usize>,
    /// For each vertex, the tables that end with it.
    children: Vec<Vec<usize>>,
    plan: Elimination,
    bytes: usize,
    /// What the tables may take, and the most entries of one.
    work: Work,
    memory: f64,
    most: usize,
}

pub(crate) enum Planning {
    Paused,
    /// The tables would take too much.
    Failed,
    Done(Elimination),
}

impl Planner {
    pub fn new(graph: &SparseGraph, work: Work, memory: f64) -> Self {
        Self {
            order: Order::new(&graph.rows),
            steps: Vec::new(),
            places: vec![0; graph.len()],
            children: vec![Vec::new(); graph.len()],
            plan: Elimination::default(),
            bytes: 0,
            work,
            memory,
            most: MAX_ENTRIES.min((memory / 16.0) as usize).min((work / 10) as usize),
        }
    }

    pub fn advance(&mut self, graph: &SparseGraph, budget: Work, scope: &Scope) -> Planning {
        let end = scope.budget.spent().saturating_add(budget);
        let mut meter = scope.pass_meter();
        while self.plan.tables.len() < graph.len() {
            if !meter.allows(0) || scope.budget.spent() >= end {
                return Planning::Paused;
            }
            let step =
                if self.steps.len() < graph.len() { Self::order_next } else { Self::lay_out_next };
            if step(self, graph, &mut meter).is_none()
                || self.bytes as f64 > self.memory
                || self.plan.cost > self.work
            {
                return Planning::Failed;
            }
        }
        Planning::Done(std::mem::take(&mut self.plan))
    }

    fn order_next(&mut self, graph: &SparseGraph, meter: &mut Meter) -> Option<()> {
        let (v, around) = self.order.next(meter)?;
        // Failing here spares the rest of the order, which is its dearest part.
        if around.len() > 16 && self.steps.len().is_multiple_of(8) {
            meter.spend(100 * Subsets::of(&around, &graph.rows, self.most)?.states.len() as Work);
        }
        (self.bytes, self.places[v]) = (self.bytes + 300 + 12 * around.len(), self.steps.len());
        self.steps.push((v, around));
        Some(())
    }

    fn lay_out_next(&mut self, graph: &SparseGraph, meter: &mut Meter) -> Option<()> {
        let (tables, place) = (&self.plan.tables, self.plan.tables.len());
        // The values of the previous table's children are gone once it is filled.
        let freed = tables.last().into_iter().flat_map(|last| &last.children);
        self.bytes -= freed.map(|&child| 8 * tables[child].subsets.count).sum::<usize>();
        let (vertex, mut around) = std::mem::take(&mut self.steps[place]);
        around.sort_unstable_by_key(|&u| std::cmp::Reverse(self.places[u as usize]));
        let subsets = Subsets::of(&around, &graph.rows, self.most)?;
        meter.spend(300 + 100 * subsets.states.len() as Work);
        around.last().inspect(|&&parent| self.children[parent as usize].push(place));
        self.bytes += 8 * subsets.count + subsets.count / 8 + 12 * subsets.states.len();
        let (children, values, choices) =
            (std::mem::take(&mut self.children[vertex]), vec![], vec![]);
        let table = Table { vertex, scope: around, subsets, children, values, choices };
        self.plan.cost += table.cost();
        self.plan.tables.push(table);
        Some(())
    }
}
