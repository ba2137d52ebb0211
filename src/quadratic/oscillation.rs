//! Critical-event tabu search, after B. Alidaee, F. Glover, G. Kochenberger and H. Wang (§3.1).
//!
//! The paper gives an outline. The sizes of the memories and penalties are choices made here.

use super::Model;
use super::flips::{Couplings, Flips};
use crate::parallel::{Random, random};
use crate::search::{Meter, Scope, Stage, Work};
use rand::RngExt;
use std::sync::Arc;

/// How much of its weight in the recency memory a critical solution keeps at each later one.
const RECENCY_DECAY: f64 = 0.7;

/// The penalties for being in every recent, and in every past, critical solution, in mean edges.
const RECENCY_PENALTY: f64 = 1.0;
const FREQUENCY_PENALTY: f64 = 0.5;

/// The oscillations at each span.
const OSCILLATIONS: usize = 20;

/// The search starts again from a random set after this many span cycles without a gain.
const IDLE_CYCLES: usize = 20;

/// On each thread: span cycles of constructive and destructive phases around the size limit.
pub(crate) fn search(model: &Arc<Model>, max_size: usize, scope: &Scope) {
    let (settings, start, n) = (scope.settings(), scope.best_vertices(), model.len());
    let couplings = Couplings::for_single_flips(model.clone(), settings.memory_limit);
    let max_span = settings.oscillation.max_span.min(n);
    scope.on_each_thread(|thread, meter| {
        let mut search = Oscillation {
            flips: Flips::new(couplings.clone()),
            scope,
            thread,
            rng: random(settings.seed, thread),
            max_size: max_size.min(n),
            mean_edge: model.totals().magnitude / model.totals().count as f64,
            clock: 0.0,
            free_at: vec![0.0; n],
            biases: Vec::new(),
            recency: vec![0.0; n],
            frequency: vec![0.0; n],
            events: 0.0,
            round_best: 0.0,
        };
        search.restart(&start);
        let mut idle = 0;
        for _ in 0..settings.oscillation.span_cycles.unwrap_or(u64::MAX) {
            let before = search.round_best;
            for span in (1..max_span).chain((1..=max_span).rev()) {
                for _ in 0..OSCILLATIONS {
                    search.phase(Direction::Add, span, meter);
                    search.phase(Direction::Drop, span, meter);
                    if meter.is_stopped() {
                        return;
                    }
                }
                // A phase with no possible move must still see the limits.
                if !meter.tick(4 * n as Work) {
                    return;
                }
            }
            idle = if search.round_best > before * (1.0 + 1e-12) { 0 } else { idle + 1 };
            if idle == IDLE_CYCLES {
                search.restart(&[]);
                idle = 0;
            }
        }
    });
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Add,
    Drop,
}

struct Oscillation<'a> {
    flips: Flips,
    scope: &'a Scope<'a>,
    thread: usize,
    rng: Random,
    max_size: usize,
    mean_edge: f64,
    clock: f64,
    free_at: Vec<f64>,
    biases: Vec<f64>,
    /// How much each vertex was in the latest critical solutions, from 0 to 1.
    recency: Vec<f64>,
    /// In how many of all the `events` it was.
    frequency: Vec<f64>,
    events: f64,
    round_best: f64,
}

impl Oscillation<'_> {
    /// Begins a round at `start`, or if that is empty at a random set.
    fn restart(&mut self, start: &[usize]) {
        let size = self.rng.random_range(1..=self.max_size);
        let random_set = rand::seq::index::sample(&mut self.rng, self.flips.len(), size).into_vec();
        self.flips.reset(if start.is_empty() { &random_set } else { start });
        self.round_best = 0.0;
    }

    /// Moves up to the critical event, where a feasible set can gain no more, and `span` past it.
    fn phase(&mut self, direction: Direction, span: usize, meter: &mut Meter) {
        let mut remembering = true;
        while let Some(v) = self.best_move(direction, std::mem::take(&mut remembering)) {
            let gains = self.flips.gain(v) > 0.0;
            let onward = match direction {
                Direction::Add => gains && self.flips.count < self.max_size,
                Direction::Drop => gains || self.flips.count > self.max_size,
            };
            if !onward || !self.make(v, meter) {
                break;
            }
        }
        self.critical_event(meter);
        for _ in 0..span {
            if !self.best_move(direction, false).is_some_and(|v| self.make(v, meter)) {
                break;
            }
        }
    }

    /// The best move that is not tabu, or the best of all if every one is. The first move after a
    /// turn is `remembering`: it shuns adding, and favours dropping, what critical solutions held.
    fn best_move(&mut self, direction: Direction, remembering: bool) -> Option<usize> {
        let dropping = direction == Direction::Drop;
        let bias = if dropping { self.mean_edge } else { -self.mean_edge };
        let (recent, frequent) =
            (bias * RECENCY_PENALTY, bias * FREQUENCY_PENALTY / self.events.max(1.0));
        [self.clock, f64::INFINITY].into_iter().find_map(|clock| {
            let biases = remembering.then(|| {
                let memories = self.recency.iter().zip(&self.frequency);
                self.biases.clear();
                self.biases.extend(memories.map(|(r, f)| recent * r + frequent * f));
                &mut self.biases[..]
            });
            self.flips.best_flip_of(dropping, &self.free_at, clock, biases)
        })
    }

    fn make(&mut self, v: usize, meter: &mut Meter) -> bool {
        if !meter.tick(self.flips.len() as Work) {
            return false;
        }
        let tenure = self.scope.settings().oscillation.tenure;
        let longest = if self.flips.is_set(v) { tenure } else { tenure / 2 };
        self.clock += 1.0;
        self.free_at[v] = self.clock + f64::from(self.rng.random_range(0..=longest));
        self.flips.flip(v);
        true
    }

    fn critical_event(&mut self, meter: &mut Meter) {
        if self.flips.count > self.max_size {
            return;
        }
        self.events += 1.0;
        for (v, (recency, frequency)) in
            self.recency.iter_mut().zip(&mut self.frequency).enumerate()
        {
            let held = f64::from(self.flips.is_set(v));
            // The small constant keeps a fading entry from becoming a slow subnormal number.
            *recency = RECENCY_DECAY * *recency + (1.0 - RECENCY_DECAY) * held + 1e-30;
            *frequency += held;
        }
        if self.flips.value > self.round_best {
            self.round_best = self.flips.value;
            if self.round_best >= self.scope.best() {
                self.flips.settle();
                self.scope.offer(
                    &self.flips.chosen(),
                    self.flips.value,
                    Stage::LocalSearch,
                    self.thread,
                );
                meter.recheck();
            }
        }
    }
}
