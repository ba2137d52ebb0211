//! Tabu search by single flips, restarted from a shaken copy of its best assignment.
//!
//! A move looks at every gain, so this is for models that are small or dense.

use super::flips::{Couplings, Flips};
use super::{Model, ModelPart};
use crate::parallel::{Random, random};
use crate::search::{Meter, Scope, Stage, Work};
use rand::RngExt;
use std::sync::Arc;

/// A round ends after this many moves for each variable without a gain.
const PATIENCE: usize = 4;

/// A tenure is its round's base, and up to this much more.
const TENURE_SPREAD: usize = 10;

fn move_cost(model: &Model) -> Work {
    (25 + model.len() / 6 + (model.coupling_count() / model.len()).min(model.len() / 4)) as Work
}

pub(crate) struct Tabu {
    thread: usize,
    rng: Random,
    flips: Flips,
    clock: f64,
    free_at: Vec<f64>,
    tenure: usize,
    round_best: f64,
    idle: usize,
    /// The best of this search alone: the threads stay apart, and so repeatable.
    best: (f64, Vec<usize>),
}

impl Tabu {
    pub fn new(couplings: Arc<Couplings>, start: &[usize], seed: u64, thread: usize) -> Self {
        let mut flips = Flips::new(couplings);
        flips.reset(start);
        let (n, value) = (flips.len(), flips.value);
        Self {
            thread,
            rng: random(seed, thread + (1 << 16)),
            flips,
            clock: 0.0,
            free_at: vec![0.0; n],
            tenure: n / 100,
            round_best: value,
            idle: 0,
            best: (value, start.to_vec()),
        }
    }

    pub fn advance(&mut self, part: &ModelPart, scope: &Scope, meter: &mut Meter) {
        let (n, cost) = (self.flips.len(), move_cost(&part.model));
        loop {
            let going = meter.tick(cost);
            let from = self.rng.random_range(0..n);
            let choice = self.flips.best_flip(&self.free_at, self.clock, from).filter(|_| going);
            // A climb is reported at its top, since a report costs O(n).
            if choice.is_none_or(|i| self.flips.gain(i) <= 0.0) {
                self.report(part, scope, meter);
            }
            let Some(i) = choice.or(going.then_some(from)) else { return };
            self.flips.flip(i);
            self.clock += 1.0;
            let tenure = self.tenure + self.rng.random_range(1..=TENURE_SPREAD.min(n.div_ceil(3)));
            self.free_at[i] = self.clock + tenure as f64;
            // Rounding in a cycle of real-valued moves must not pass for a gain.
            let gains = self.flips.value > self.round_best + 1e-13 * self.round_best.abs();
            self.idle = if gains { 0 } else { self.idle + 1 };
            self.round_best = self.round_best.max(self.flips.value);
            if self.idle > PATIENCE * n {
                self.restart();
                meter.spend(part.model.pass_cost());
            }
        }
    }

    fn report(&mut self, part: &ModelPart, scope: &Scope, meter: &mut Meter) {
        if self.flips.value > self.best.0 {
            self.flips.settle();
            if self.flips.value > self.best.0 {
                self.best = (self.flips.value, self.flips.chosen());
                let (value, chosen) = &self.best;
                part.offer(*value, || chosen.clone(), Stage::LocalSearch, self.thread, scope);
                meter.recheck();
            }
        } else {
            part.runners_up.offer(self.flips.value, || self.flips.chosen());
        }
    }

    /// Models differ in the tenure and the shake that suit them, so each round draws its own.
    fn restart(&mut self) {
        let n = self.flips.len();
        let mut draw = |most: usize| (most.max(1) as f64).powf(self.rng.random_range(0.5..1.0));
        let (shaken, tenure) = (draw(n / 2) as usize, draw(n / 8) as usize);
        self.flips.reset(&self.best.1);
        (0..shaken).for_each(|_| self.flips.flip(self.rng.random_range(0..n)));
        self.free_at.fill(0.0);
        (self.tenure, self.round_best, self.idle) = (tenure / 2, self.flips.value, 0);
    }
}
