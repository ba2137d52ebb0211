//! Coolings of the whole graph by plain annealing, each several times as long as the one before.

use super::offer_joined;
use crate::graph::sum_at;
use crate::local::Annealer;
use crate::parallel::random;
use crate::search::{Engine, Outlook, Scope, Stage, Work};
use crate::strategy::part::{Kind, Part};
use std::sync::Arc;

/// Each cooling ends when the search is this many times as old as at its start, so that the last
/// one gets most of the time.
const GROWTH: Work = 3;

/// The last cooling is stretched to end at this share of the plan, which leaves time to polish it.
const LAST_END: f64 = 0.92;

/// A cooling that does not end is worth nothing. So on a machine that is slower than the plan, the
/// clock drives it through between these shares of the time limit.
const BY_THE_CLOCK: [f64; 2] = [0.55, 0.95];

/// Two answers of k vertices differ by chance by up to about this over √k.
const CHANCE: f64 = 0.5;

pub(in crate::strategy) struct Annealing {
    part: Arc<Part>,
    /// Each thread's annealer, with its best set of this cooling.
    annealers: Vec<(Annealer, Vec<usize>)>,
    /// The work of all engines at the start and at the end of this cooling.
    span: Option<[Work; 2]>,
    /// The latest best weight that the other engines found.
    others_best: f64,
    /// The latest best weight that this engine found.
    own_best: f64,
    /// The weight that the latest cooling reached.
    latest: f64,
    outlook: Outlook,
}

impl Annealing {
    pub fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
        part.offers(Kind::Conflicts, scope).then_some(())?;
        Some(Box::new(Self {
            part,
            annealers: Vec::new(),
            span: None,
            others_best: 0.0,
            own_best: 0.0,
            latest: 0.0,
            outlook: Outlook::Open,
        }))
    }

    fn end_cooling(&mut self, scope: &Scope) {
        let graph = self.part.conflicts(scope);
        let mut weight = 0.0;
        let mut size = 1;
        for (annealer, best) in &mut self.annealers {
            let set = annealer.take_best().unwrap_or(std::mem::take(best));
            weight = sum_at(&graph.weights, &set).max(weight);
            size = set.len().max(size);
            offer_joined(graph, &set, scope);
            annealer.reheat();
        }
        // The next cooling is longer, and may gain half as much again as this one did.
        let hoped = weight + (weight - self.latest).max(0.0) / 2.0;
        let deficit = (1.0 - hoped / self.others_best) * (size as f64).sqrt() / CHANCE;
        self.outlook = match deficit {
            _ if weight > self.others_best => Outlook::Promising,
            ..1.0 => Outlook::Open,
            ..3.0 => Outlook::Doubtful,
            _ => Outlook::Hopeless,
        };
        self.latest = weight;
        self.span = None;
    }
}

impl Engine for Annealing {
    fn outlook(&self, scope: &Scope) -> Outlook {
        let is_too_late = self.span.is_none() && progress_by_the_clock(scope) >= 1.0;
        if is_too_late { Outlook::Idle } else { self.outlook }
    }

    /// The first cooling is one turn long.
    fn least_turn(&self) -> Work {
        self.part.setup(Kind::Conflicts, if self.annealers.is_empty() { 8 } else { 1 })
    }

    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let graph = self.part.conflicts(scope);
        let scope = &scope.within_memory(self.part.memory() / Annealer::bytes_for(graph.len()));
        let before = scope.best();
        if before > self.own_best {
            self.others_best = before;
        }
        let is_first = self.annealers.is_empty();
        let [begin, end] = *self.span.get_or_insert_with(|| next_span(budget, is_first, scope));
        let progress = || {
            let by_work = (scope.budget.total() - begin) as f64 / (end - begin) as f64;
            by_work.max(progress_by_the_clock(scope))
        };
        let new = |thread| {
            (Annealer::new(graph.clone(), random(scope.settings().seed ^ 0xa5, thread)), Vec::new())
        };
        scope.share(budget, &mut self.annealers, new, |(annealer, best), meter| {
            annealer.advance(meter, progress);
            // Early in a cooling, its best set is not worth a look.
            if progress() > 0.5
                && let Some(set) = annealer.take_best()
            {
                scope.offer(&set, sum_at(&graph.weights, &set), Stage::LocalSearch, 0);
                meter.spend(4 * graph.len() as Work);
                *best = set;
            }
        });
        if progress() >= 1.0 {
            self.end_cooling(scope);
        }
        if scope.best() > before {
            self.own_best = scope.best();
        }
    }
}

/// This is below 0 for most of the time.
fn progress_by_the_clock(scope: &Scope) -> f64 {
    let [from, to] = BY_THE_CLOCK;
    (scope.control().share_of_time() - from) / (to - from)
}

/// The work of all engines at the start and at the end of the next cooling.
fn next_span(turn: Work, is_first: bool, scope: &Scope) -> [Work; 2] {
    let now = scope.budget.total();
    if is_first {
        return [now, now + turn.max(1)];
    }
    let end = now.saturating_mul(GROWTH).max(now + 1);
    let last_end = (LAST_END * scope.budget.plan() as f64) as Work;
    if end.saturating_mul(2) <= last_end {
        return [now, end];
    }
    // A fast machine outlasts the plan, and may then stop at any time. So it cools briefly.
    [now, last_end.max(now + now / 4 + 1)]
}
