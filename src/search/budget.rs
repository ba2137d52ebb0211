//! The work that a search has done and may still do, and the threads that it has for it.

use super::incumbent::AtomicF64;
use super::{Control, MILLISECOND, Work};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

/// The work that lies ahead of each thread when there is no time limit.
const PATIENCE: Work = 60_000 * MILLISECOND;

/// Less work than this is not worth waking a thread for.
const LEAST_SHARE: Work = MILLISECOND;

#[derive(Clone, Copy)]
pub(crate) struct Budget<'a> {
    /// The work of all engines on this problem.
    total: &'a AtomicU64,
    /// The work that the stated time limit stands for.
    plan: Work,
    /// How many real nanoseconds are expected of a nominal one.
    slowdown: f64,
    threads: usize,
    turn: Option<&'a Turn<'a>>,
}

/// What one engine spends and achieves in a turn, while others may be running beside it.
#[derive(Default)]
pub(crate) struct Turn<'a> {
    work: AtomicU64,
    /// By how much it has raised the answer, and lowered the bound.
    pub raised: AtomicF64,
    pub lowered: AtomicF64,
    /// The engines of this round that are still at work on a thread of their own.
    busy: Option<&'a AtomicUsize>,
    outer: Option<&'a Turn<'a>>,
}

impl Turn<'_> {
    pub fn work(&self) -> Work {
        self.work.load(Relaxed)
    }
}

impl<'a> Budget<'a> {
    pub(super) fn new(total: &'a AtomicU64, control: &Control) -> Self {
        let threads = control.settings.threads;
        let limit = control.time_limit().map(|time| time.as_nanos().min(Work::MAX as u128 >> 12));
        let limit = control.settings.work_limit().or(limit.map(|nanoseconds| nanoseconds as Work));
        let plan = limit.unwrap_or(PATIENCE) * threads as Work;
        Self { total, plan, slowdown: 1.0, threads, turn: None }
    }

    /// For a search that can expect this much work in all.
    pub fn with_plan(self, plan: Work) -> Self {
        Self { plan, ..self }
    }

    /// For a graph on which all work takes longer by this factor, so that less of it fits.
    pub fn slowed(self, slowdown: f64) -> Self {
        Self { plan: (self.plan as f64 / slowdown) as Work, slowdown, ..self }
    }

    pub fn slowdown(&self) -> f64 {
        self.slowdown
    }

    /// On no more than this many threads, and at least one.
    pub fn with_threads(self, most: usize) -> Self {
        Self { threads: self.threads.min(most).max(1), ..self }
    }

    /// A turn within this budget. An engine that is given `busy` fills the time until those end.
    pub fn begin_turn(&self, busy: Option<&'a AtomicUsize>) -> Turn<'a> {
        Turn { busy, outer: self.turn, ..Turn::default() }
    }

    pub fn during(self, turn: &'a Turn<'a>) -> Self {
        Self { turn: Some(turn), ..self }
    }

    pub fn charge(&self, work: Work) {
        self.total.fetch_add(work, Relaxed);
        self.turns().for_each(|turn| _ = turn.work.fetch_add(work, Relaxed));
    }

    /// The work of all engines on this problem so far.
    pub fn total(&self) -> Work {
        self.total.load(Relaxed)
    }

    /// The work of the current turn so far.
    pub fn spent(&self) -> Work {
        self.turn.map_or_else(|| self.total(), Turn::work)
    }

    /// The work that the plan still has. A fast machine outlasts its plan, so some is always left.
    pub fn ahead(&self) -> Work {
        self.left().max(self.plan / 4)
    }

    /// The same, down to 0.
    pub fn left(&self) -> Work {
        self.plan.saturating_sub(self.total())
    }

    pub fn plan(&self) -> Work {
        self.plan
    }

    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The threads that `work` is worth.
    pub fn threads_for(&self, work: Work) -> usize {
        ((work.saturating_sub(1) / LEAST_SHARE).min(self.threads as Work) as usize).max(1)
    }

    /// Whether a thread that stopped now would only wait for other engines.
    pub(super) fn would_idle(&self) -> bool {
        self.turn.and_then(|turn| turn.busy).is_some_and(|busy| busy.load(Relaxed) > 0)
    }

    pub(super) fn turns(&self) -> impl Iterator<Item = &'a Turn<'a>> {
        std::iter::successors(self.turn, |turn| turn.outer)
    }
}
