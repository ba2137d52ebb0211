//! Reducing one large graph on several threads.
//!
//! The graph is cut into runs of vertices. One with a neighbour in an earlier run is *frozen*: no
//! rule changes it. The others of two runs are then never adjacent, so each run and the frozen
//! vertices make a *block* that can be reduced by itself. What is left is joined and reduced again.

use super::Kernel;
use super::reducer::Reducer;
use super::shrinking::{Record, Shrinking};
use crate::graph::{SparseGraph, SparseRows, sparse};
use crate::search::{Scope, Work};

/// A block needs this many vertices to be worth its copy.
const LEAST_BLOCK: usize = 20_000;

/// With more of the vertices frozen than this, the graph is reduced whole.
const MOST_FROZEN: f64 = 0.1;

/// The reductions of one graph, which can be paused.
pub(crate) struct Reduction {
    input_size: usize,
    memory: f64,
    /// One block is the whole graph, in its own numbers.
    blocks: Vec<Block>,
}

struct Block {
    /// The input's number for each vertex, the frozen ones first.
    ids: Vec<usize>,
    reducer: Reducer,
    has_ended: bool,
}

impl Reduction {
    /// `None` if the search ends first.
    pub fn new(graph: &SparseGraph, memory: f64, scope: &Scope) -> Option<Self> {
        Self::in_blocks(
            graph,
            scope.budget.threads().min(graph.len() / LEAST_BLOCK),
            MOST_FROZEN,
            memory,
            scope,
        )
    }

    pub(super) fn in_blocks(
        graph: &SparseGraph,
        count: usize,
        most_frozen: f64,
        memory: f64,
        scope: &Scope,
    ) -> Option<Self> {
        let (n, length) = (graph.len(), graph.len().div_ceil(count.max(1)));
        let is_frozen =
            |&v: &usize| graph.rows.neighbors(v).next().is_some_and(|u| u / length < v / length);
        let frozen: Vec<usize> = (length..n).filter(is_frozen).collect();
        scope.budget.charge(2 * graph.pass_cost());
        if count < 2 || frozen.len() as f64 > most_frozen * n as f64 {
            let blocks = vec![Block::new(Vec::new(), Shrinking::new(graph.clone()), memory)];
            return Some(Self { input_size: n, memory, blocks });
        }
        let mut blocks: Vec<Option<Block>> = (0..count).map(|_| None).collect();
        scope.control().team.each(&mut blocks, |index, block| {
            let run = (index * length..n.min((index + 1) * length)).filter(|v| !is_frozen(v));
            let ids: Vec<usize> = frozen.iter().copied().chain(run).collect();
            let places = sparse::positions(n, &ids);
            let mut meter = scope.pass_meter();
            let own = SparseGraph::induced(&graph.rows, &graph.weights, &ids, &places, |work| {
                meter.allows(work)
            });
            *block = own.map(Shrinking::new).map(|mut own| {
                own.frozen = frozen.len();
                Block::new(ids, own, memory / count as f64)
            });
        });
        Some(Self { input_size: n, memory, blocks: blocks.into_iter().collect::<Option<_>>()? })
    }

    pub fn is_in_blocks(&self) -> bool {
        self.blocks.len() > 1
    }

    /// About the share of the vertices that it has removed.
    pub fn progress(&self) -> f64 {
        1.0 - self.blocks.iter().map(|block| block.reducer.len()).sum::<usize>() as f64
            / self.input_size as f64
    }

    /// Goes on for about `budget`, and says whether it has ended.
    pub fn advance(&mut self, budget: Work, scope: &Scope) -> bool {
        let mut open: Vec<_> = self.blocks.iter_mut().filter(|block| !block.has_ended).collect();
        let share = budget / open.len().max(1) as Work;
        scope.control().team.each_item(scope.budget.threads(), &mut open, |block| {
            block.has_ended = block.reducer.advance(share, scope);
        });
        if self.is_in_blocks() && self.blocks.iter().all(|block| block.has_ended) {
            self.join(scope);
        }
        self.blocks.iter().all(|block| block.has_ended)
    }

    /// What is left so far. `None` if the search ends first.
    pub fn finish(mut self, scope: &Scope) -> Option<Kernel> {
        if self.is_in_blocks() {
            self.join(scope);
        }
        self.blocks.pop()?.reducer.finish(self.input_size, scope)
    }

    /// Makes one graph of the blocks, in which the vertices that rules made follow the input's.
    fn join(&mut self, scope: &Scope) {
        let (mut weights, mut edges, mut record) =
            (vec![0.0; self.input_size], Vec::new(), Record::default());
        for Block { mut ids, reducer, .. } in std::mem::take(&mut self.blocks) {
            let graph = reducer.into_graph();
            ids.extend(weights.len()..weights.len() + graph.len() - ids.len());
            weights.resize(weights.len().max(ids.last().map_or(0, |last| last + 1)), 0.0);
            for v in (0..graph.len()).filter(|&v| graph.is_alive(v)) {
                weights[ids[v]] = graph.weights[v];
                edges.extend(
                    graph.neighbors(v).filter(|&u| u < v).map(|u| (ids[u] as u32, ids[v] as u32)),
                );
            }
            record.append(graph.record, |v| ids[v as usize] as u32);
        }
        let removed = weights.iter().filter(|&&weight| weight == 0.0).count();
        let rows = SparseRows::from_edges(weights.len(), edges.into_iter());
        scope.budget.charge(6 * rows.pass_cost());
        let mut whole = Shrinking::new(SparseGraph { rows: rows.into(), weights });
        (whole.record, whole.removed) = (record, removed);
        self.blocks = vec![Block::new(Vec::new(), whole, self.memory)];
    }
}

impl Block {
    fn new(ids: Vec<usize>, graph: Shrinking, memory: f64) -> Self {
        Self { ids, reducer: Reducer::new(graph, memory), has_ended: false }
    }
}
