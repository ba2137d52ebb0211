//! What is left of a sparse conflict graph after some vertices are decided, and the way back.

use super::reducer::Reducer;
use super::shrinking::{Record, Shrinking};
use crate::costs;
use crate::graph::{SparseGraph, SparseRows, pick, sparse};
use crate::search::{Scope, Work};

pub(crate) struct Kernel {
    pub graph: SparseGraph,
    pub lifting: Lifting,
}

/// The way back from a kernel to its input.
pub(crate) struct Lifting {
    /// The number that each vertex of the kernel has in the record.
    ids: Vec<usize>,
    record: Record,
    input_size: usize,
    /// With the vertices that rules made.
    total_size: usize,
    bytes: usize,
}

impl Kernel {
    /// What is left of a graph that was reduced before, once `v` is taken or removed.
    pub fn of_branch(graph: SparseGraph, v: usize, is_taken: bool, scope: &Scope) -> Option<Self> {
        let input_size = graph.len();
        let mut graph = Shrinking::new(graph);
        if is_taken {
            graph.take(v)
        } else {
            graph.remove(v)
        }
        Self::new(Reducer::follow_up(graph, scope), input_size, scope)
    }

    /// What is left without the `removed` vertices and the neighbourhoods of the `taken` ones.
    pub fn of_fixed(
        graph: SparseGraph,
        taken: &[usize],
        removed: &[usize],
        scope: &Scope,
    ) -> Option<Self> {
        let input_size = graph.len();
        let mut graph = Shrinking::new(graph);
        taken.iter().for_each(|&v| graph.take(v));
        // Nothing looks at the degrees again, so they need not be kept up.
        removed.iter().for_each(|&v| graph.weights[v] = 0.0);
        Self::new(graph, input_size, scope)
    }

    /// `None` if the search ends first.
    pub(super) fn new(reduced: Shrinking, input_size: usize, scope: &Scope) -> Option<Self> {
        let ((ids, graph), total_size, bytes) =
            (remainder(&reduced, scope)?, reduced.len(), reduced.bytes());
        Some(Self {
            graph,
            lifting: Lifting { ids, record: reduced.record, input_size, total_size, bytes },
        })
    }
}

pub(super) fn remainder(graph: &Shrinking, scope: &Scope) -> Option<(Vec<usize>, SparseGraph)> {
    let ids: Vec<usize> = (0..graph.len()).filter(|&v| graph.is_alive(v)).collect();
    let places = sparse::positions(graph.len(), &ids);
    let row = |index: usize, entries: &mut Vec<u32>| {
        entries.extend(graph.neighbors(ids[index]).map(|u| places[u]))
    };
    let mut meter = scope.pass_meter();
    let goes_on = |index: usize| meter.allows(2 * costs::list_pass(1, graph.degree(ids[index])));
    let rows = SparseRows::from_fn_while(ids.len(), goes_on, row)?;
    let rest = SparseGraph { rows: rows.into(), weights: pick(&graph.weights, &ids) };
    scope.budget.charge(8 * graph.len() as Work);
    Some((ids, rest))
}

impl Lifting {
    /// The weight that lifting adds.
    pub fn offset(&self) -> f64 {
        self.record.offset.value()
    }

    pub fn cost(&self) -> Work {
        15 * self.total_size as Work
    }

    /// About what it and its kernel take.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// For each vertex of the kernel, whether it stands for part of `set` of the input.
    pub fn project(&self, set: impl Iterator<Item = usize>) -> Vec<bool> {
        let mut chosen = vec![false; self.total_size];
        set.for_each(|v| chosen[v] = true);
        self.record.project(&mut chosen);
        pick(&chosen, &self.ids)
    }

    /// Turns an independent set of the kernel into one of the input that is `offset` heavier.
    pub fn lift(&self, set: &[usize]) -> Vec<usize> {
        let mut chosen = vec![false; self.total_size];
        set.iter().for_each(|&v| chosen[self.ids[v]] = true);
        self.record.lift(&mut chosen);
        (0..self.input_size).filter(|&v| chosen[v]).collect()
    }
}
