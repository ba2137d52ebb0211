//! The incumbent as a method sees it from inside a reduced graph.

use super::{Control, Grain, Incumbent, MILLISECOND, Meter, Settings, Stage, Work};
use crate::graph::pick;
use crate::parallel;
use std::sync::atomic::Ordering::Relaxed;

/// The work that lies ahead of each thread when there is no time limit.
const PATIENCE: Work = 60_000 * MILLISECOND;

/// Less work than this is not worth starting a thread for.
const LEAST_SHARE: Work = MILLISECOND;

/// Translates a method's vertices and weights to the incumbent's, and says when to stop.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    incumbent: &'a Incumbent<'a>,
    outer: Option<Embedding<'a>>,
    /// The weight of all the vertices that are fixed on the way out.
    offset: f64,
    /// The work that the stated time limit stands for.
    plan: Work,
    threads: usize,
    /// Exact searches ignore answers lighter than this.
    floor: f64,
}

#[derive(Clone, Copy)]
struct Embedding<'a> {
    scope: &'a Scope<'a>,
    ids: &'a [usize],
    fixed: &'a [usize],
}

impl<'a> Scope<'a> {
    pub fn new(incumbent: &'a Incumbent<'a>) -> Self {
        let (control, threads) = (incumbent.control, incumbent.control.settings.threads);
        let limit = control.time_limit().map(|time| time.as_nanos().min(Work::MAX as u128 >> 12));
        let plan = limit.map_or(PATIENCE, |nanoseconds| nanoseconds as Work) * threads as Work;
        Self { incumbent, outer: None, offset: 0.0, plan, threads, floor: f64::NEG_INFINITY }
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

    /// The same scope, for a search that can expect this much work in all, on these threads.
    pub fn planned(&self, plan: Work, threads: usize) -> Self {
        Self { plan, threads, ..*self }
    }

    /// The same scope, on no more threads than there is memory for `workers`.
    pub fn within_memory(&self, workers: f64) -> Self {
        Self { threads: self.threads.min(workers as usize).max(1), ..*self }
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
        self.incumbent.offer(weight + self.offset, stage, rank, || self.lift(vertices));
    }

    /// Offers an answer, which also replaces one that is just as heavy: searches that start from
    /// the best can then cross a plateau.
    pub fn move_to(&self, vertices: &[usize], weight: f64, stage: Stage) {
        self.offer(vertices, weight, stage, 0);
        self.incumbent.replace(weight + self.offset, || self.lift(vertices));
    }

    /// Records a bound. Every answer worth finding must lie in this scope.
    pub fn tighten(&self, bound: f64) {
        self.incumbent.tighten(bound.max(self.below_needed()) + self.offset);
    }

    /// Records that this scope, where every answer worth finding would lie, holds none.
    pub fn close(&self) {
        self.tighten(f64::NEG_INFINITY);
    }

    /// Whether there is no reason, or no time, to go on.
    pub fn is_over(&self) -> bool {
        self.is_settled() || self.control().is_exhausted() || self.control().is_halted()
    }

    /// Whether a long loop of cheap steps may go on. It looks at the clock only now and then.
    #[inline]
    pub fn allows(&self, step: usize) -> bool {
        !step.is_multiple_of(1024) || !self.is_over()
    }

    /// The same for steps that go on when the iterations have run out.
    #[inline]
    pub fn is_in_time(&self, step: usize) -> bool {
        !step.is_multiple_of(1024) || !self.control().is_halted()
    }

    /// Whether the bound shows that nothing is left to find.
    pub fn is_settled(&self) -> bool {
        self.incumbent.is_proved() || self.incumbent.bound() < self.floor
    }

    /// Whether the worker of this rank should stop.
    pub fn stops(&self, rank: usize) -> bool {
        self.control().is_halted() || self.is_settled() && self.incumbent.rank() <= rank
    }

    /// The work done so far.
    pub fn work(&self) -> Work {
        self.incumbent.work.load(Relaxed)
    }

    pub fn charge(&self, work: Work) {
        self.incumbent.work.fetch_add(work, Relaxed);
    }

    /// The work that the plan still has. A fast machine outlasts its plan, so some is always left.
    pub fn work_ahead(&self) -> Work {
        self.plan.saturating_sub(self.work()).max(self.plan / 4)
    }

    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The threads that `budget` is worth.
    pub fn threads_for(&self, budget: Work) -> usize {
        ((budget.saturating_sub(1) / LEAST_SHARE).min(self.threads as Work) as usize).max(1)
    }

    /// Counts the iterations of one worker, up to `budget` of work.
    pub fn meter(&self, budget: Work) -> Meter<'a> {
        Meter::new(*self, budget, u64::MAX, usize::MAX)
    }

    /// Shares `budget` among workers, each on its own thread. `new` makes any that are missing.
    pub fn share<W: Send>(
        &self,
        budget: Work,
        workers: &mut Vec<W>,
        new: impl FnMut(usize) -> W,
        search: impl Fn(&mut W, &mut Meter<'a>) + Sync,
    ) {
        let threads = self.threads_for(budget);
        workers.extend((workers.len()..threads).map(new));
        let left = self.control().iterations_left();
        parallel::each(&mut workers[..threads], |thread, worker| {
            search(worker, &mut self.meter_among(thread, threads, budget / threads as Work, left));
        });
    }

    /// Runs an independent search on each thread.
    pub fn on_each_thread(&self, search: impl Fn(usize, &mut Meter<'a>) + Sync) {
        let (threads, left) = (self.settings().threads, self.control().iterations_left());
        parallel::run(threads, |thread| {
            search(thread, &mut self.meter_among(thread, threads, Work::MAX, left));
        });
    }

    /// The meter of one of several threads, with an equal share of the iterations that are `left`.
    fn meter_among(&self, thread: usize, threads: usize, budget: Work, left: u64) -> Meter<'a> {
        let share = left / threads as u64 + u64::from((thread as u64) < left % threads as u64);
        // To be repeatable, a search runs on after a proof by a later one, whose tie it would win.
        let rank = if self.settings().is_counted() { thread } else { usize::MAX };
        Meter::new(*self, budget, share, rank)
    }

    fn lift(&self, vertices: &[usize]) -> Vec<usize> {
        match self.outer {
            Some(outer) => outer.scope.lift(&[&pick(outer.ids, vertices), outer.fixed].concat()),
            None => vertices.to_vec(),
        }
    }
}
