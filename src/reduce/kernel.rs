//! Reducing a sparse conflict graph until no rule applies, and getting back.

use super::critical_set;
use super::min_cut::Flow;
use super::rules::{Rule, Scratch, TIERS};
use super::shrinking::{Record, Shrinking};
use crate::graph::{SparseGraph, SparseRows, pick, sparse};
use crate::search::{Scope, Work};

/// A rule looks further than the queue does, so all vertices are looked at again for as long as a
/// pass removes this share of them.
const WORTH_ANOTHER_PASS: f64 = 0.02;

/// Where the rest of a queue could take much of the plan, it is dropped after this much work that
/// does not remove a vertex for each `WORTH_A_VERTEX`.
const TRIAL: Work = 30_000_000;
const WORTH_A_VERTEX: Work = 15_000;

/// The edges that a bold struction may add for each vertex that it saves. If those leave no more
/// than this share of the edges, careful ones are not tried.
const GROWTH: usize = 30;
const COLLAPSE: f64 = 0.5;

/// The critical set gets the work of this many passes over the graph.
const CRITICAL_SET_PASSES: Work = 100;

/// What is left when no rule applies.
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
    /// Applies every rule, within `budget` and `memory`. `None` if the search ends first.
    pub fn of(graph: SparseGraph, budget: Work, memory: f64, scope: &Scope) -> Option<Self> {
        let (input_size, end) = (graph.len(), scope.work().saturating_add(budget));
        let (mut graph, mut run) = (Shrinking::new(graph), Run::new(end, memory, scope));
        graph.touch_all();
        run.tiers[1] = &[];
        let mut goes_on = run.drain(&mut graph);
        run.tiers = TIERS;
        // Structions that add edges either set off a collapse or only do harm, so they are tried on
        // a copy, which must end with fewer edges than the careful ones leave.
        let edges = graph.edge_count() as f64;
        let bold = (goes_on && 4.0 * (graph.bytes() as f64) < memory).then(|| {
            let (mut copy, mut bold) = (
                graph.clone(),
                Run::new(
                    scope.work() + end.saturating_sub(scope.work()) / 4 * 3,
                    memory / 2.0,
                    scope,
                ),
            );
            bold.scratch.growth = GROWTH;
            bold.exhaust(&mut copy);
            copy
        });
        let bold_edges = bold.as_ref().map_or(f64::INFINITY, |bold| bold.edge_count() as f64);
        if goes_on && bold_edges > COLLAPSE * edges {
            goes_on = run.exhaust(&mut graph);
        }
        if let Some(bold) = bold.filter(|_| bold_edges < 0.9 * graph.edge_count() as f64) {
            graph = bold;
        }
        let (mut ids, mut rest) = remainder(&graph, scope)?;
        let cost = CRITICAL_SET_PASSES * rest.pass_cost();
        let bytes =
            graph.bytes() as f64 + 4.0 * Flow::bytes_for(rest.len(), rest.rows.entry_count());
        if goes_on
            && scope.work() + cost < end
            && bytes < memory
            && let Some(taken) =
                critical_set::find(&rest, cost, scope).filter(|set| !set.is_empty())
        {
            taken.into_iter().for_each(|v| graph.take(ids[v]));
            run.drain(&mut graph);
            (ids, rest) = remainder(&graph, scope)?;
        }
        Some(Self::new(rest, ids, graph, input_size))
    }

    /// The kernel of a graph that was reduced before, once `v` is taken or removed.
    pub fn of_branch(graph: SparseGraph, v: usize, is_taken: bool, scope: &Scope) -> Option<Self> {
        let input_size = graph.len();
        let mut graph = Shrinking::new(graph);
        if is_taken {
            graph.take(v)
        } else {
            graph.remove(v)
        }
        Run::new(Work::MAX, f64::INFINITY, scope).drain(&mut graph);
        let (ids, rest) = remainder(&graph, scope)?;
        Some(Self::new(rest, ids, graph, input_size))
    }

    pub(super) fn new(
        graph: SparseGraph,
        ids: Vec<usize>,
        reduced: Shrinking,
        input_size: usize,
    ) -> Self {
        let (total_size, bytes) = (reduced.len(), reduced.bytes());
        Self {
            graph,
            lifting: Lifting { ids, record: reduced.record, input_size, total_size, bytes },
        }
    }
}

/// The rules at work, and their limits.
struct Run<'a> {
    tiers: [&'a [Rule]; 2],
    scratch: Scratch,
    end: Work,
    memory: f64,
    scope: &'a Scope<'a>,
}

impl<'a> Run<'a> {
    fn new(end: Work, memory: f64, scope: &'a Scope<'a>) -> Self {
        Self { tiers: TIERS, scratch: Scratch::default(), end, memory, scope }
    }

    /// Tries the rules on all vertices, again and again. False if a limit comes first.
    fn exhaust(&mut self, graph: &mut Shrinking) -> bool {
        let edges = graph.edge_count();
        loop {
            let before = graph.len() - graph.removed;
            graph.touch_all();
            if !self.drain(graph) {
                return false;
            }
            let after = graph.len() - graph.removed;
            if after as f64 >= (1.0 - WORTH_ANOTHER_PASS) * before as f64
                || graph.edge_count() > edges
            {
                return true;
            }
        }
    }

    /// Tries the rules on the queued vertices. False if a limit comes first.
    fn drain(&mut self, graph: &mut Shrinking) -> bool {
        const PERIOD: Work = 200_000;
        let (scope, mut trial) = (self.scope, (self.scope.work(), graph.removed));
        while let Some((v, tier)) = graph.next() {
            let _ = graph.is_alive(v)
                && self.tiers[tier].iter().any(|rule| rule(graph, v, &mut self.scratch));
            graph.work += 40;
            if graph.work > PERIOD {
                scope.charge(std::mem::take(&mut graph.work));
                if scope.work() > trial.0 + TRIAL {
                    let is_barren = ((graph.removed - trial.1) as Work) < TRIAL / WORTH_A_VERTEX;
                    if is_barren
                        && graph.waiting() as Work * WORTH_A_VERTEX
                            > self.end.saturating_sub(scope.work())
                    {
                        graph.forget_queue();
                    }
                    trial = (scope.work(), graph.removed);
                }
                // A list that grows may take twice its length.
                if scope.work() > self.end
                    || 2.0 * graph.bytes() as f64 > self.memory
                    || scope.is_over()
                {
                    return false;
                }
            }
        }
        scope.charge(std::mem::take(&mut graph.work));
        true
    }
}

pub(super) fn remainder(graph: &Shrinking, scope: &Scope) -> Option<(Vec<usize>, SparseGraph)> {
    let ids: Vec<usize> = (0..graph.len()).filter(|&v| graph.is_alive(v)).collect();
    let places = sparse::positions(graph.len(), &ids);
    let row = |index: usize, entries: &mut Vec<u32>| {
        entries.extend(graph.neighbors(ids[index]).map(|u| places[u]))
    };
    let rows = SparseRows::from_fn_while(ids.len(), |index| scope.allows(index), row)?;
    let rest = SparseGraph { rows, weights: pick(&graph.weights, &ids) };
    scope.charge(2 * rest.pass_cost() + 8 * graph.len() as Work);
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
