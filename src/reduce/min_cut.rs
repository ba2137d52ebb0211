//! The heaviest independent set of a bipartite graph, by one minimum cut.

use crate::graph::{SparseGraph, SparseRows};
use crate::search::{Meter, Scope, Work};
use crate::sum::Sum;
use std::collections::VecDeque;

const UNREACHED: u32 = u32::MAX;

/// The side of each vertex, if the graph is bipartite.
pub(crate) fn sides(rows: &SparseRows) -> Option<Vec<bool>> {
    let (mut sides, mut stack) = (vec![None; rows.len()], Vec::new());
    for root in 0..rows.len() {
        if sides[root].is_none() {
            sides[root] = Some(false);
            stack.push((root, false));
        }
        while let Some((v, side)) = stack.pop() {
            for u in rows.neighbors(v) {
                match sides[u].replace(!side) {
                    None => stack.push((u, !side)),
                    Some(before) if before == side => return None,
                    _ => {}
                }
            }
        }
    }
    sides.into_iter().collect()
}

/// Push and relabel. The weights of the left side flow along the edges into those of the right.
pub(crate) struct Flow {
    is_left: Vec<bool>,
    /// What a vertex has yet to pass on; below 0, what it can still take in.
    /// A hub adds up as many amounts as it has neighbours.
    excess: Vec<Sum>,
    /// For each entry of the rows: what more can flow along it, and the entry of the other end.
    residuals: Vec<f64>,
    mirrors: Vec<u32>,
    /// At most the distance to a vertex that can take more in.
    labels: Vec<u32>,
}

impl Flow {
    pub fn bytes_for(n: usize, entries: usize) -> f64 {
        (32 * n + 12 * entries) as f64
    }

    pub fn new(graph: &SparseGraph, is_left: Vec<bool>) -> Self {
        let (rows, n) = (&graph.rows, graph.len());
        let excess = (0..n)
            .map(|v| if is_left[v] { graph.weights[v] } else { -graph.weights[v] })
            .map(Sum::from)
            .collect();
        // The rows are sorted, so each meets the vertices in the order in which they come.
        let mut next: Vec<u32> = (0..n).map(|v| rows.range(v).start as u32).collect();
        let (mut residuals, mut mirrors) = (Vec::new(), Vec::with_capacity(rows.entry_count()));
        for (v, &left) in is_left.iter().enumerate() {
            residuals.resize(rows.range(v).end, if left { f64::INFINITY } else { 0.0 });
            for u in rows.neighbors(v) {
                mirrors.push(next[u]);
                next[u] += 1;
            }
        }
        Self { is_left, excess, residuals, mirrors, labels: next }
    }

    /// Goes on for about `budget`, and returns the set if the flow is complete.
    pub fn advance(
        &mut self,
        graph: &SparseGraph,
        budget: Work,
        scope: &Scope,
    ) -> Option<Vec<usize>> {
        let mut spent = 0;
        let mut meter = scope.pass_meter();
        loop {
            self.measure(&graph.rows, &mut meter)?;
            let is_active =
                |&v: &usize| self.excess[v].value() > 0.0 && self.labels[v] != UNREACHED;
            let active: VecDeque<usize> = (0..graph.len()).filter(is_active).collect();
            let is_complete = active.is_empty();
            meter.spend(graph.pass_cost());
            spent += 2 * graph.pass_cost() + self.push(&graph.rows, active, &mut meter);
            if is_complete {
                let is_chosen = |&v: &usize| self.is_left[v] == (self.labels[v] == UNREACHED);
                return Some((0..graph.len()).filter(is_chosen).collect());
            } else if spent >= budget {
                return None;
            }
        }
    }

    /// Makes the labels exact.
    fn measure(&mut self, rows: &SparseRows, meter: &mut Meter) -> Option<()> {
        let mut order: Vec<usize> =
            (0..rows.len()).filter(|&v| self.excess[v].value() < 0.0).collect();
        self.labels.fill(UNREACHED);
        order.iter().for_each(|&v| self.labels[v] = 0);
        let mut visited = 0;
        while let Some(&v) = order.get(visited) {
            for (u, entry) in rows.neighbors(v).zip(rows.range(v)) {
                if self.labels[u] == UNREACHED && self.residuals[self.mirrors[entry] as usize] > 0.0
                {
                    self.labels[u] = self.labels[v] + 1;
                    order.push(u);
                }
            }
            visited += 1;
            meter.allows(rows.row_cost(v)).then_some(())?;
        }
        Some(())
    }

    /// Passes excess downhill until there is none, or the labels are likely to be far too low.
    fn push(&mut self, rows: &SparseRows, mut active: VecDeque<usize>, meter: &mut Meter) -> Work {
        let mut work = 0;
        for _ in 0..=2 * rows.len() {
            let Some(v) = active.pop_front() else { break };
            let mut lowest = UNREACHED;
            let cost = 2 * rows.row_cost(v);
            work += cost;
            if !meter.allows(cost) {
                break;
            }
            for (u, entry) in rows.neighbors(v).zip(rows.range(v)) {
                if self.labels[u] < self.labels[v] && self.residuals[entry] > 0.0 {
                    let own = self.excess[v].value();
                    let amount = own.min(self.residuals[entry]);
                    let was_idle = self.excess[u].value() <= 0.0;
                    self.residuals[entry] -= amount;
                    self.residuals[self.mirrors[entry] as usize] += amount;
                    self.excess[u] += amount;
                    active.extend((was_idle && self.excess[u].value() > 0.0).then_some(u));
                    if amount == own {
                        self.excess[v] = Sum::default();
                        break;
                    }
                    self.excess[v] += -amount;
                } else if self.residuals[entry] > 0.0 {
                    lowest = lowest.min(self.labels[u]);
                }
            }
            if self.excess[v].value() > 0.0 {
                self.labels[v] = lowest.saturating_add(1);
                active.extend((self.labels[v] != UNREACHED).then_some(v));
            }
        }
        work
    }
}
