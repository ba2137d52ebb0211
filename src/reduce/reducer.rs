//! Applying the rules until none applies or none pays, in turns.

use super::min_cut::Flow;
use super::rules::{Scratch, TIERS};
use super::shrinking::Shrinking;
use super::{Kernel, critical_set, kernel};
use crate::costs;
use crate::search::{MILLISECOND, Scope, Work};

/// A rule looks further than the queue does, so all vertices are looked at again for as long as a
/// pass removes this share of them.
const WORTH_ANOTHER_PASS: f64 = 0.02;

/// A queue is judged after each stretch of this much work. It is dropped if the rest would take
/// more than `TRIFLE` of the work ahead, and at this pace all of that would remove less than `PACE`
/// of the graph.
const TRIAL: Work = 15 * MILLISECOND;
const TRIFLE: f64 = 0.04;
const PACE: f64 = 0.5;

/// The edges that a bold struction may add for each vertex that it saves. If those leave no more
/// than this share of the edges, careful ones are not tried.
const GROWTH: usize = 30;
const COLLAPSE: f64 = 0.5;

/// The critical set needs the work of at least the first number of passes, and gets up to the second.
const CRITICAL_SET_PASSES: [Work; 2] = [25, 100];

/// The work between two looks at the limits.
const PERIOD: Work = 200_000;

pub(super) struct Reducer {
    graph: Shrinking,
    phase: Phase,
    /// While one kind of struction is tried, the graph that the other has or will have.
    other: Option<Shrinking>,
    scratch: Scratch,
    memory: f64,
    /// The vertices when the pass began, and the edges when the phase did.
    vertices: usize,
    edges: usize,
    trial: Trial,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// The cheap rules alone.
    Cheap,
    /// Structions that add edges either set off a collapse or only do harm, so they are tried on a
    /// copy, which must end with fewer edges than the careful ones leave.
    Bold,
    Careful,
    Done,
}

#[derive(Default)]
struct Trial {
    work: Work,
    looks: usize,
    /// The vertices that were left when it began.
    vertices: usize,
}

impl Reducer {
    pub fn new(mut graph: Shrinking, memory: f64) -> Self {
        graph.touch_all();
        Self::in_phase(graph, Phase::Cheap, memory)
    }

    fn in_phase(graph: Shrinking, phase: Phase, memory: f64) -> Self {
        let (vertices, scratch) = (graph.len() - graph.removed, Scratch::default());
        let trial = Trial { vertices, ..Trial::default() };
        Self { graph, phase, other: None, scratch, memory, vertices, edges: 0, trial }
    }

    /// Applies the rules around the vertices that have changed.
    pub fn follow_up(graph: Shrinking, scope: &Scope) -> Shrinking {
        let mut this = Self::in_phase(graph, Phase::Careful, f64::INFINITY);
        this.drain(&mut { Work::MAX }, scope);
        this.graph
    }

    /// The vertices that are left.
    pub fn len(&self) -> usize {
        self.graph.len() - self.graph.removed
    }

    /// Goes on for about `budget`, and says whether it has ended.
    pub fn advance(&mut self, mut budget: Work, scope: &Scope) -> bool {
        while self.phase != Phase::Done && self.drain(&mut budget, scope) {
            self.end_pass();
            scope.budget.charge(10 * self.graph.len() as Work);
        }
        self.phase == Phase::Done
    }

    /// Begins another pass, or the next phase.
    fn end_pass(&mut self) {
        let (edges, before) = (
            self.graph.edge_count(),
            std::mem::replace(&mut self.vertices, self.graph.len() - self.graph.removed),
        );
        let has_paid = (self.vertices as f64) < (1.0 - WORTH_ANOTHER_PASS) * before as f64
            && edges <= self.edges;
        let next = match self.phase {
            Phase::Cheap if 4.0 * (self.graph.bytes() as f64) < self.memory => Phase::Bold,
            Phase::Cheap => Phase::Careful,
            _ if has_paid && self.has_room() => return self.graph.touch_all(),
            Phase::Bold if edges as f64 > COLLAPSE * self.edges as f64 => Phase::Careful,
            _ => Phase::Done,
        };
        match (self.phase, next, &mut self.other) {
            (Phase::Cheap, Phase::Bold, _) => self.other = Some(self.graph.clone()),
            (Phase::Bold, Phase::Careful, Some(careful)) => {
                std::mem::swap(&mut self.graph, careful)
            }
            (.., Phase::Done, _) => return self.stop(),
            _ => {}
        }
        self.scratch.growth = if next == Phase::Bold { GROWTH } else { 0 };
        (self.phase, self.vertices, self.edges) = (next, self.len(), self.graph.edge_count());
        self.trial = Trial { vertices: self.vertices, ..Trial::default() };
        self.graph.touch_all();
    }

    /// Ends, with the better of the two graphs.
    fn stop(&mut self) {
        if let Some(other) = self.other.take() {
            let [own, others] = [&self.graph, &other].map(|graph| graph.edge_count() as f64);
            let keeps_own = if self.phase == Phase::Bold {
                own < 0.9 * others || own == 0.0
            } else {
                others >= 0.9 * own
            };
            if !keeps_own {
                self.graph = other;
            }
        }
        self.phase = Phase::Done;
    }

    /// A list that grows may take twice its length.
    fn has_room(&self) -> bool {
        2.0 * (self.graph.bytes() + self.other.as_ref().map_or(0, Shrinking::bytes)) as f64
            <= self.memory
    }

    /// Tries the rules on the queued vertices. False if `budget` or the search ends first.
    fn drain(&mut self, budget: &mut Work, scope: &Scope) -> bool {
        while let Some((v, tier)) = self.graph.next() {
            let Self { graph, scratch, .. } = self;
            let rules = if self.phase == Phase::Cheap && tier > 0 { &[] } else { TIERS[tier] };
            let _ = graph.is_alive(v)
                && graph.is_inside(v)
                && rules.iter().any(|rule| rule(graph, v, scratch));
            (graph.work, self.trial.looks) =
                (graph.work + costs::REDUCTION_LOOK, self.trial.looks + 1);
            if graph.work > PERIOD {
                *budget = budget.saturating_sub(graph.work);
                self.settle(scope);
                if *budget == 0 || scope.is_over() {
                    return false;
                }
            }
        }
        self.settle(scope);
        true
    }

    /// Charges the work so far, and drops a queue that does not pay or has no room.
    fn settle(&mut self, scope: &Scope) {
        let work = std::mem::take(&mut self.graph.work);
        scope.budget.charge(work);
        self.trial.work += work;
        if !self.has_room() {
            (0..2).for_each(|_| self.graph.forget_queue());
        } else if self.trial.work > TRIAL {
            let Trial { work, looks, vertices } = self.trial;
            let share = work as f64 / scope.budget.ahead() as f64;
            let removed = vertices.saturating_sub(self.len()) as f64 / vertices.max(1) as f64;
            if removed < PACE * share && share * self.graph.waiting() as f64 > TRIFLE * looks as f64
            {
                self.graph.forget_queue();
            }
            self.trial = Trial { vertices: self.len(), ..Trial::default() };
        }
    }

    /// The graph as it stands, whether or not the rules have ended.
    pub fn into_graph(mut self) -> Shrinking {
        self.stop();
        self.graph
    }

    /// The same as a kernel, after the critical set if the rules have ended and that is cheap.
    pub fn finish(self, input_size: usize, scope: &Scope) -> Option<Kernel> {
        let (has_ended, memory) = (self.phase == Phase::Done, self.memory);
        let mut graph = self.into_graph();
        let (vertices, entries) = (graph.len() - graph.removed, 2 * graph.edge_count());
        let [least, most] =
            CRITICAL_SET_PASSES.map(|passes| passes * costs::list_pass(vertices, entries));
        let allowed = most.min((TRIFLE * scope.budget.ahead() as f64) as Work);
        let bytes = graph.bytes() as f64 + 4.0 * Flow::bytes_for(vertices, entries);
        if has_ended && vertices > 0 && least <= allowed && bytes < memory {
            let (ids, rest) = kernel::remainder(&graph, scope)?;
            let taken = critical_set::find(&rest, allowed, scope).unwrap_or_default();
            taken.into_iter().for_each(|v| graph.take(ids[v]));
            graph = Self::follow_up(graph, scope);
        }
        Kernel::new(graph, input_size, scope)
    }
}
