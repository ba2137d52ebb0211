//! The incumbent as a method sees it from inside a reduced graph.

use super::{Budget, Control, Grain, Incumbent, Settings, Stage};
use crate::graph::pick;

/// Translates a method's vertices and weights to the incumbent's, and says when to stop.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    incumbent: &'a Incumbent<'a>,
    outer: Option<Embedding<'a>>,
    /// The weight of all the vertices that are fixed on the way out.
    offset: f64,
    /// Exact searches ignore answers lighter than this.
    floor: f64,
    pub budget: Budget<'a>,
}

#[derive(Clone, Copy)]
struct Embedding<'a> {
    scope: &'a Scope<'a>,
    ids: &'a [usize],
    fixed: &'a [usize],
}

impl<'a> Scope<'a> {
    pub fn new(incumbent: &'a Incumbent<'a>) -> Self {
        let budget = Budget::new(&incumbent.work, incumbent.control);
        Self { incumbent, outer: None, offset: 0.0, floor: f64::NEG_INFINITY, budget }
    }

    /// The scope of a subgraph whose vertex `i` is `ids[i]` here.
    pub fn within(&'a self, ids: &'a [usize]) -> Self {
        self.fixing(&[], 0.0, ids)
    }

    /// The scope of a subgraph whose cliques all extend `fixed`, which weighs `weight`.
    pub fn fixing(&'a self, fixed: &'a [usize], weight: f64, ids: &'a [usize]) -> Self {
        let outer = Some(Embedding { scope: self, ids, fixed });
        Self { outer, offset: self.offset + weight, ..*self }
    }

    pub fn with(&self, budget: Budget<'a>) -> Self {
        Self { budget, ..*self }
    }

    /// The same scope, on no more threads than there is memory for `workers`.
    pub fn within_memory(&self, workers: f64) -> Self {
        self.with(self.budget.with_threads(workers as usize))
    }

    /// The same scope, in which exact searches look for nothing lighter than `floor`.
    pub fn with_floor(&self, floor: f64) -> Self {
        Self { floor: floor + self.offset, ..*self }
    }

    pub fn control(&self) -> &'a Control<'a> {
        self.incumbent.control
    }

    pub fn settings(&self) -> &'a Settings {
        self.control().settings
    }

    pub fn grain(&self) -> Grain {
        self.incumbent.grain
    }

    /// The best weight so far.
    #[inline]
    pub fn best(&self) -> f64 {
        self.incumbent.weight() - self.offset
    }

    /// The best bound so far.
    pub fn bound(&self) -> f64 {
        self.incumbent.bound() - self.offset
    }

    /// The least weight that is worth finding.
    #[inline]
    pub fn needed(&self) -> f64 {
        self.grain().above(self.incumbent.weight()).max(self.floor) - self.offset
    }

    /// The bound that stands when there is nothing of the needed weight.
    pub fn below_needed(&self) -> f64 {
        if self.floor > self.grain().above(self.incumbent.weight()) {
            self.grain().below(self.floor) - self.offset
        } else {
            self.best()
        }
    }

    /// The best answer so far, as far as it lies in this scope.
    pub fn best_vertices(&self) -> Vec<usize> {
        let Some(outer) = self.outer else { return self.incumbent.best().vertices };
        let best = outer.scope.best_vertices();
        let mut chosen = vec![false; best.iter().max().map_or(0, |last| last + 1)];
        best.into_iter().for_each(|v| chosen[v] = true);
        (0..outer.ids.len()).filter(|&v| chosen.get(outer.ids[v]) == Some(&true)).collect()
    }

    #[inline]
    pub fn offer(&self, vertices: &[usize], weight: f64, stage: Stage, rank: usize) {
        let raised =
            self.incumbent.offer(weight + self.offset, stage, rank, || self.lift(vertices));
        if raised > 0.0 {
            self.budget.turns().for_each(|turn| turn.raised.add(raised));
        }
    }

    /// Offers an answer, which also replaces one that is just as heavy: searches that start from
    /// the best can then cross a plateau.
    pub fn move_to(&self, vertices: &[usize], weight: f64, stage: Stage) {
        self.offer(vertices, weight, stage, 0);
        self.incumbent.replace(weight + self.offset, || self.lift(vertices));
    }

    /// Records a bound. Every answer worth finding must lie in this scope.
    pub fn tighten(&self, bound: f64) {
        let lowered = self.incumbent.tighten(bound.max(self.below_needed()) + self.offset);
        if lowered > 0.0 && lowered.is_finite() {
            self.budget.turns().for_each(|turn| turn.lowered.add(lowered));
        }
    }

    /// Records that this scope, where every answer worth finding would lie, holds none.
    pub fn close(&self) {
        self.tighten(f64::NEG_INFINITY);
    }

    /// Whether there is no reason, or no time, to go on.
    pub fn is_over(&self) -> bool {
        self.is_settled() || self.control().is_exhausted() || self.control().is_halted()
    }

    /// Whether the bound shows that nothing is left to find.
    pub fn is_settled(&self) -> bool {
        self.incumbent.is_proved() || self.incumbent.bound() < self.floor
    }

    /// Whether the worker of this rank should stop. After a proof it goes on if it could still win
    /// a tie, so that the answer does not depend on which thread came first.
    pub fn is_over_for(&self, rank: usize) -> bool {
        self.control().is_halted() || self.is_settled() && self.incumbent.rank() <= rank
    }

    fn lift(&self, vertices: &[usize]) -> Vec<usize> {
        match self.outer {
            Some(outer) => outer.scope.lift(&[&pick(outer.ids, vertices), outer.fixed].concat()),
            None => vertices.to_vec(),
        }
    }
}
