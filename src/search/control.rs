//! The clock, the threads, the iteration count and the reason to stop, which all parts of a search share.

use super::{CancelHandle, Settings, Status};
use crate::costs::Work;
use crate::parallel::Team;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// How long a search that has no natural end runs when it is given no limit.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

/// A run may end 50 ms after its limit. Half of that lets a short list be finished under any limit.
const GRACE: Duration = Duration::from_millis(25);

/// What ends a search from outside. It owns its parts, so that a foreign solver can hold a copy.
#[derive(Clone, Default)]
pub(crate) struct Deadline {
    end: Option<Instant>,
    cancel: Option<CancelHandle>,
}

impl Deadline {
    /// Why the search must end now, if it must.
    pub fn reason(&self) -> Option<Status> {
        if self.cancel.as_ref().is_some_and(CancelHandle::is_cancelled) {
            return Some(Status::Interrupted);
        }
        self.end.filter(|&end| Instant::now() >= end).map(|_| Status::TimeLimit)
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.end.map(|end| end.saturating_duration_since(Instant::now()))
    }
}

pub(crate) struct Control<'a> {
    pub settings: &'a Settings,
    pub started: Instant,
    pub deadline: Deadline,
    /// A little after the stated limit, for the work that follows the search.
    last_call: Deadline,
    pub team: Team,
    halted: OnceLock<Status>,
    iterations: AtomicU64,
}

impl<'a> Control<'a> {
    /// Starts the clock. An `endless` search gets the default time limit if it has no other.
    pub fn new(settings: &'a Settings, endless: bool) -> Self {
        let started = Instant::now();
        let default = (endless && settings.max_iterations.is_none()).then_some(DEFAULT_TIME_LIMIT);
        let end = settings.time_limit.or(default).and_then(|limit| started.checked_add(limit));
        let deadline = Deadline { end, cancel: settings.cancel.clone() };
        let grace = |end: Instant| end.checked_add(GRACE);
        let last_call = Deadline { end: end.and_then(grace), ..deadline.clone() };
        let (team, (halted, iterations)) = (Team::new(settings.threads), Default::default());
        Self { settings, started, deadline, last_call, team, halted, iterations }
    }

    /// Ends the search early, so that `work` after it still fits in the time limit. The search keeps
    /// at least half of that.
    pub fn reserve(&mut self, work: Work) {
        let Some(limit) = self.time_limit() else { return };
        let reserved = Duration::from_nanos(work).min(limit / 2);
        self.deadline.end = Some(self.started + limit - reserved);
    }

    /// Whether a step that cannot be paused would end in time.
    pub fn has_time_for(&self, work: Work) -> bool {
        self.last_call.time_left().is_none_or(|left| Duration::from_nanos(work) <= left)
    }

    /// The same for a step that the search cannot go on without. If it does not fit, that ends the
    /// search.
    pub fn may_begin(&self, work: Work) -> bool {
        let fits = self.has_time_for(work);
        if !fits {
            self.halt(Status::TimeLimit);
        }
        fits
    }

    /// Whether even the work after the search must end now.
    pub fn is_overdue(&self) -> bool {
        self.last_call.reason().is_some()
    }

    /// The time that the search has, which may shape the plan.
    pub fn time_limit(&self) -> Option<Duration> {
        self.deadline.end.map(|end| end - self.started)
    }

    /// The share of the time limit that has passed. It may only steer how a search winds up, so
    /// that runs which end early repeat. It is 0 for a run that is counted, which must always repeat.
    pub fn share_of_time(&self) -> f64 {
        self.time_limit()
            .filter(|_| !self.settings.is_counted())
            .map_or(0.0, |limit| self.started.elapsed().div_duration_f64(limit))
    }

    /// Ends the whole search. The first reason given stands.
    pub fn halt(&self, status: Status) {
        self.halted.get_or_init(|| status);
    }

    /// Whether the time, the target or the caller has ended the search.
    pub fn is_halted(&self) -> bool {
        if let Some(status) = self.deadline.reason() {
            self.halt(status);
        }
        self.halted.get().is_some()
    }

    /// Why the search ended, short of a proof.
    pub fn status(&self) -> Status {
        let unhalted = if self.is_exhausted() { Status::IterationLimit } else { Status::Finished };
        self.halted.get().copied().unwrap_or(unhalted)
    }

    pub fn iterations(&self) -> u64 {
        self.iterations.load(Relaxed)
    }

    pub fn iterations_left(&self) -> u64 {
        self.settings.max_iterations.unwrap_or(u64::MAX) - self.iterations()
    }

    pub fn is_exhausted(&self) -> bool {
        self.iterations_left() == 0
    }

    /// Books up to `wanted` iterations, and returns how many the limit allowed.
    pub fn book(&self, wanted: u64) -> u64 {
        let limit = self.settings.max_iterations.unwrap_or(u64::MAX);
        let before =
            self.iterations.update(Relaxed, Relaxed, |used| used + wanted.min(limit - used));
        wanted.min(limit - before)
    }

    /// Gives back iterations that were booked and not used.
    pub fn refund(&self, unused: u64) {
        self.iterations.fetch_sub(unused, Relaxed);
    }
}
