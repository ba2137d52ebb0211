//! Every maximal clique of at least some weight.
//!
//! A node has two sets of which each such clique must contain a vertex: the candidates that do not
//! fit under the colouring bound, and, as in Bron and Kerbosch's search, those that are not adjacent
//! to a pivot. It branches on the smaller. The first prunes by weight, and the second keeps the
//! search out of the subsets of a large clique.

use super::Goal;
use super::coloring::{Branch, Coloring, Strength, prefix_bounds};
use super::order::coloring_order;
use crate::graph::{DenseGraph, bits, pick};
use crate::parallel::Tickets;
use crate::search::{Meter, Scope, Work};
use crate::simd;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Gives `goal` each maximal clique that it needs, and says whether it got to the end.
pub(crate) fn list_all(graph: &DenseGraph, goal: &dyn Goal, scope: &Scope) -> bool {
    if graph.len() == 0 {
        return Lister::new(graph, &[]).list(goal, &mut scope.meter(Work::MAX));
    }
    let ids = coloring_order(graph);
    let graph = graph.induced(&ids);
    let (bounds, tickets, is_cut) =
        (prefix_bounds(&graph), Tickets::new(ids.len()), AtomicBool::new(false));
    let goal = Within { goal, ids: &ids, fixed: &[], weight: 0.0 };
    scope.control().team.run(scope.budget.threads(), |_| {
        let (mut lister, mut meter) = (Lister::new(&graph, &[]), scope.meter(Work::MAX));
        // The cliques in which `v` comes last.
        while let Some(v) = tickets.take().filter(|_| !meter.is_stopped()) {
            if bounds[v] < goal.needed() {
                continue;
            }
            let mut candidates = bits::full(graph.len());
            bits::fill(&mut candidates, v);
            bits::intersect(&mut candidates, graph.row(v));
            let excluded = bits::ones(graph.row(v)).filter(|&u| u > v).collect();
            if !lister.search(vec![v], candidates, excluded, &goal, &mut meter) {
                is_cut.store(true, Relaxed);
            }
        }
    });
    !is_cut.into_inner()
}

/// A goal as seen from a subgraph, whose vertex `i` is `ids[i]` and whose cliques extend `fixed`.
pub(crate) struct Within<'a> {
    pub goal: &'a dyn Goal,
    pub ids: &'a [usize],
    pub fixed: &'a [usize],
    /// That of `fixed`.
    pub weight: f64,
}

impl Goal for Within<'_> {
    fn needed(&self) -> f64 {
        self.goal.needed() - self.weight
    }

    fn accept(&self, clique: &[usize], weight: f64) {
        self.goal.accept(&[&pick(self.ids, clique), self.fixed].concat(), weight + self.weight);
    }
}

pub(crate) struct Lister<'a> {
    graph: &'a DenseGraph,
    /// The neighbours here of each vertex outside. They are numbered after the graph's own.
    outsiders: &'a [Vec<u64>],
    coloring: Coloring<Vec<u64>>,
    /// Frames beyond the path are kept for their memory.
    frames: Vec<Frame>,
}

#[derive(Clone, Default)]
struct Frame {
    candidates: Vec<u64>,
    /// The vertices that extend the path, but whose cliques are listed elsewhere.
    excluded: Vec<usize>,
    weight: f64,
    /// Those still to be taken, last first.
    branches: Vec<Branch>,
}

impl<'a> Lister<'a> {
    pub fn new(graph: &'a DenseGraph, outsiders: &'a [Vec<u64>]) -> Self {
        let coloring = Coloring::new(graph.clone(), Strength::Coloring);
        Self { graph, outsiders, coloring, frames: vec![Frame::default()] }
    }

    /// Lists the cliques that no vertex here or outside extends. Says whether it got to the end.
    pub fn list(&mut self, goal: &dyn Goal, meter: &mut Meter) -> bool {
        let n = self.graph.len();
        self.search(Vec::new(), bits::full(n), (n..n + self.outsiders.len()).collect(), goal, meter)
    }

    fn search(
        &mut self,
        mut path: Vec<usize>,
        mut candidates: Vec<u64>,
        excluded: Vec<usize>,
        goal: &dyn Goal,
        meter: &mut Meter,
    ) -> bool {
        candidates.truncate(self.graph.len().div_ceil(64));
        let (weight, root) = (self.graph.weight_of(&path), path.len());
        self.frames[0] = Frame { candidates, excluded, weight, branches: Vec::new() };
        simd::vectorized(
            #[inline(always)]
            || {
                while meter.tick(0) {
                    self.expand(&path, path.len() - root, goal, meter);
                    let vertex = loop {
                        let frame = &mut self.frames[path.len() - root];
                        match frame.branches.pop() {
                            Some(next) if next.bound >= goal.needed() - frame.weight => {
                                break next.vertex;
                            }
                            _ if path.len() == root => return true,
                            _ => path.pop(),
                        };
                    };
                    self.descend(path.len() - root, vertex);
                    path.push(vertex);
                }
                false
            },
        )
    }

    #[inline(always)]
    fn expand(&mut self, path: &[usize], depth: usize, goal: &dyn Goal, meter: &mut Meter) {
        let Frame { candidates, excluded, weight, branches } = &mut self.frames[depth];
        branches.clear();
        if bits::is_empty(candidates) {
            if excluded.is_empty() && *weight >= goal.needed() {
                goal.accept(path, *weight);
                meter.spend(200);
            }
            return;
        }
        meter.spend(self.coloring.branches(candidates, goal.needed() - *weight, branches));
        let Some(bound) = branches.last().map(|branch| branch.bound) else { return };
        let (mut fewest, mut pivot) = (branches.len(), None);
        for u in excluded.iter().copied().chain(bits::ones(candidates)) {
            let row = row(self.graph, self.outsiders, u);
            let apart =
                candidates.iter().zip(row).map(|(a, b)| (a & !b).count_ones() as usize).sum();
            if apart < fewest {
                (fewest, pivot) = (apart, Some(row));
            }
            meter.spend(2 + candidates.len() as Work);
        }
        if let Some(row) = pivot {
            branches.clear();
            branches
                .extend(bits::difference(candidates, row).map(|vertex| Branch { vertex, bound }));
        }
    }

    #[inline(always)]
    fn descend(&mut self, depth: usize, vertex: usize) {
        if depth + 1 == self.frames.len() {
            self.frames.push(Frame::default());
        }
        let (above, below) = self.frames.split_at_mut(depth + 1);
        let (parent, child) = (&mut above[depth], &mut below[0]);
        bits::remove(&mut parent.candidates, vertex);
        child.candidates.clone_from(&parent.candidates);
        bits::intersect(&mut child.candidates, self.graph.row(vertex));
        let extends = |&&u: &&usize| bits::contains(row(self.graph, self.outsiders, u), vertex);
        child.excluded.clear();
        child.excluded.extend(parent.excluded.iter().filter(extends));
        parent.excluded.push(vertex);
        child.weight = parent.weight + self.graph.weights[vertex];
    }
}

#[inline(always)]
fn row<'a>(graph: &'a DenseGraph, outsiders: &'a [Vec<u64>], u: usize) -> &'a [u64] {
    if u < graph.len() { graph.row(u) } else { &outsiders[u - graph.len()] }
}
