//! BQP-PTS: Y. Wang, J.-K. Hao, F. Glover, Z. Lü and Q. Wu's probabilistic tabu search.

use super::Model;
use super::flips::{Couplings, Flips};
use crate::parallel::{Random, random};
use crate::search::{Meter, PtsSettings, Scope, Work};
use rand::RngExt;
use std::sync::Arc;

/// Alternates Algorithms 1 and 2 on each thread, and reports each thread's every new best.
pub(crate) fn search(
    model: &Arc<Model>,
    scope: &Scope,
    report: impl Fn(&[usize], f64, usize) + Sync,
) {
    let (settings, start) = (scope.settings(), scope.best_vertices());
    let couplings = Couplings::new(model.clone(), settings.memory_limit);
    scope.on_each_thread(|thread, meter| {
        let mut search = Pts::new(&couplings, settings.pts, random(settings.seed, thread));
        let mut start = &start[..];
        while !meter.is_stopped() {
            search.construct(std::mem::take(&mut start));
            search.improve(meter, |chosen, value| report(chosen, value, thread));
        }
    });
}

struct Pts {
    flips: Flips,
    strongest: f64,
    settings: PtsSettings,
    rng: Random,
    clock: u64,
    free_at: Vec<u64>,
    best: f64,
    list: Vec<usize>,
    /// The gains and variables that pass the filter and are not tabu.
    pairable: Vec<(f64, usize)>,
}

/// The best move met so far, with ties broken at random.
struct Choice {
    gain: f64,
    variables: Option<(usize, Option<usize>)>,
    ties: u32,
}

impl Choice {
    #[inline]
    fn consider(&mut self, gain: f64, first: usize, second: Option<usize>, rng: &mut Random) {
        if gain >= self.gain {
            self.ties = if gain > self.gain { 1 } else { self.ties + 1 };
            if self.ties == 1 || rng.random_range(0..self.ties) == 0 {
                (self.gain, self.variables) = (gain, Some((first, second)));
            }
        }
    }
}

impl Pts {
    fn new(couplings: &Arc<Couplings>, settings: PtsSettings, rng: Random) -> Self {
        let (flips, strongest) = (Flips::new(couplings.clone()), couplings.strongest);
        let (free_at, list, pairable) = (vec![0; flips.len()], Vec::new(), Vec::new());
        Self { flips, strongest, settings, rng, clock: 0, free_at, best: 0.0, list, pairable }
    }

    /// Algorithm 1: sets random variables that gain, until there is none.
    ///
    /// Drawing from all that were candidates at the last scan, and passing over those that no
    /// longer are, makes it a few scans in place of one for each variable.
    fn construct(&mut self, start: &[usize]) {
        self.flips.reset(start);
        self.free_at.fill(0);
        loop {
            self.flips.list_from(f64::MIN_POSITIVE, &mut self.list);
            self.list.retain(|&i| !self.flips.is_set(i));
            if self.list.is_empty() {
                break;
            }
            while !self.list.is_empty() {
                let i = self.list.swap_remove(self.rng.random_range(0..self.list.len()));
                if self.flips.gain(i) > 0.0 {
                    self.flips.flip(i);
                }
            }
        }
        // With nothing that gains alone, every construction would be x = 0.
        if self.flips.count == 0 {
            (0..self.flips.len()).for_each(|i| {
                if self.rng.random() {
                    self.flips.flip(i);
                }
            });
        }
    }

    /// Algorithm 2.
    fn improve(&mut self, meter: &mut Meter, report: impl Fn(&[usize], f64)) {
        let (mut round_best, mut idle) = (self.flips.value, 0);
        loop {
            let going = idle < self.settings.cutoff && meter.tick(self.flips.len() as Work);
            let choice = self.choose(round_best - self.flips.value);
            meter.spend((self.pairable.len() as Work).pow(2));
            // A climb is reported at its top, since a report costs O(n).
            if self.flips.value > self.best && (choice.gain <= 0.0 || !going) {
                self.flips.settle();
                self.best = self.flips.value.max(self.best);
                report(&self.flips.chosen(), self.flips.value);
                meter.recheck();
            }
            let Some((first, second)) = choice.variables.filter(|_| going) else { return };
            self.clock += 1;
            for i in std::iter::once(first).chain(second) {
                self.flips.flip(i);
                let extra = self.rng.random_range(1..=self.settings.tenure_spread.max(1));
                self.free_at[i] = self.clock + u64::from(self.settings.tenure) + u64::from(extra);
            }
            // Rounding in a cycle of real-valued moves must not pass for a gain.
            idle =
                if self.flips.value > round_best + 1e-13 * round_best.abs() { 0 } else { idle + 1 };
            round_best = round_best.max(self.flips.value);
        }
    }

    /// The best admissible move. A tabu flip is admissible if it gains more than `aspiration`.
    fn choose(&mut self, aspiration: f64) -> Choice {
        let mut choice = Choice { gain: f64::NEG_INFINITY, variables: None, ties: 0 };
        self.pairable.clear();
        // The paper's filter, 2P, is the strongest coupling of its model.
        for floor in [-self.strongest, f64::NEG_INFINITY] {
            self.flips.list_from(floor, &mut self.list);
            for &i in &self.list {
                let (gain, free) = (self.flips.gain(i), self.free_at[i] <= self.clock);
                if free || gain > aspiration {
                    choice.consider(gain, i, None, &mut self.rng);
                }
                if free && gain >= -self.strongest {
                    self.pairable.push((gain, i));
                }
            }
            if choice.variables.is_some() {
                break;
            }
        }
        if self.settings.two_flips && choice.gain <= 0.0 {
            self.consider_pairs(&mut choice);
        }
        choice
    }

    /// Goes through the pairs by falling gains, and stops where no coupling could make up for them.
    fn consider_pairs(&mut self, choice: &mut Choice) {
        self.pairable.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        for (place, &(first_gain, i)) in self.pairable.iter().enumerate() {
            for &(second_gain, j) in &self.pairable[place + 1..] {
                if first_gain + second_gain + self.strongest < choice.gain {
                    break;
                }
                let gain = first_gain + second_gain + self.flips.interaction(i, j);
                choice.consider(gain, i, Some(j), &mut self.rng);
            }
        }
    }
}
