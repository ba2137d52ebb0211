//! Simulated annealing of sixteen replicas at once, which exchange their good parts.
//!
//! A *cooling* starts hot. Along the way the worst replica is replaced by its join with a good one.
//! *Reheats* follow: short, mild coolings of copies of the best assignment, each joined back into it.
//!
//! The temperature has no schedule of its own. It is steered so that the share of variables whose
//! flip would gain falls along a fixed curve, which suits coefficients of any scale, or of several.

use super::join::Join;
use super::model::ones;
use super::{Model, ModelPart};
use crate::parallel::{Random, random};
use crate::search::{Meter, Scope, Stage, Work};
use crate::simd::{Fields, REPLICAS};
use rand::RngExt;
use rand::seq::SliceRandom;
use std::sync::LazyLock;

/// The share of unstable variables at the start of a cooling, and its range for a reheat.
const HOT: f64 = 0.11;
const WARM: std::ops::Range<f64> = 0.01..0.04;

/// The sweeps of the first cooling, how much longer each is than the last, and the most of the
/// work ahead that one may take: what the limit cuts short is lost.
const FIRST_LENGTH: u64 = 20;
const GROWTH: u64 = 8;
const MOST_OF_PLAN: f64 = 0.45;

/// A cooling of this length is worth quenching copies of on the way, in case it is cut short.
const HARVESTED_EARLY: u64 = 2000;

const REHEAT_LENGTH: u64 = 200;

/// The replacements in a cooling, and the least sweeps that go with one join.
const REPLACEMENTS: u64 = 120;
const SWEEPS_PER_JOIN: u64 = 12;

/// Evenly spaced quantiles of the exponential distribution, shuffled. A random window of them
/// costs one draw for all the replicas.
static NOISE: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let count = WINDOWS + REPLICAS;
    let mut noise: Vec<_> = (0..count).map(|k| -((k as f32 + 0.5) / count as f32).ln()).collect();
    noise.shuffle(&mut random(0, 0));
    noise
});
const WINDOWS: usize = 2048;

/// The model in single precision, scaled so that a typical variable's couplings have a norm near 1.
/// `None` if the search is halted first.
pub(crate) fn fields(model: &Model, scope: &Scope) -> Option<Fields> {
    let n = model.len();
    let largest = |i| model.row(i).iter().fold(0.0, |most, e| f64::max(most, e.1.abs()));
    let scale = (0..n).map(|i| largest(i) * (model.row(i).len() as f64).sqrt() / n as f64);
    // A power of two keeps integers exact, and so ties.
    let scale = scale.sum::<f64>().max(f64::MIN_POSITIVE).log2().round().exp2();
    let scaled = |term: f64| (term / scale).clamp(-1e20, 1e20) as f32;
    let mut fields = Fields::default();
    let mut meter = scope.pass_meter();
    for i in sweep_order(model, &mut meter)? {
        meter.allows(2 * model.row_cost(i)).then_some(())?;
        let pairs = model.row(i).iter().map(|&(j, q)| (j, scaled(2.0 * q)));
        fields.push(i as u32, scaled(model.diagonal[i]), pairs);
    }
    Some(fields)
}

/// Within each stretch of variables, by colour and then by degree: the processor can then overlap
/// the updates, since none waits for the one before, and foresee the length of each row.
fn sweep_order(model: &Model, meter: &mut Meter) -> Option<Vec<usize>> {
    const STRETCH: usize = 4096;
    let mut colors = vec![0; model.len()];
    for i in 0..model.len() {
        meter.allows(2 * model.row_cost(i)).then_some(())?;
        let near = model.row(i).iter().map(|e| e.0 as usize).filter(|&j| j < i && i - j < STRETCH);
        colors[i] = near.fold(0u64, |used, j| used | 1 << (colors[j] % 64)).trailing_ones();
    }
    let mut order: Vec<usize> = (0..model.len()).collect();
    for stretch in order.chunks_mut(STRETCH) {
        meter.allows(20 * stretch.len() as Work).then_some(())?;
        stretch.sort_by_cached_key(|&i| (colors[i], model.row(i).len()));
    }
    Some(order)
}

/// What the annealers of all threads share during a turn.
pub(crate) struct Turn<'a> {
    part: &'a ModelPart,
    fields: &'a Fields,
    scope: &'a Scope<'a>,
    join: Join<'a>,
    /// The best assignment when the turn began, so that threads do not race for it.
    known: Vec<bool>,
    /// The sweeps that each thread can expect to make before the limit.
    sweeps_ahead: u64,
}

impl<'a> Turn<'a> {
    /// The annealers expect to get `share` of the scope's work.
    pub fn new(part: &'a ModelPart, fields: &'a Fields, share: f64, scope: &'a Scope) -> Self {
        let by_work = (share * scope.budget.ahead() as f64) as Work / part.model.pass_cost();
        let by_count = (share * scope.control().iterations_left() as f64) as u64;
        Self {
            part,
            fields,
            scope,
            join: Join::new(&part.model),
            known: part.model.marks(&scope.best_vertices()),
            sweeps_ahead: by_work.min(by_count) / scope.budget.threads() as u64,
        }
    }
}

pub(crate) struct Annealer {
    thread: usize,
    rng: Random,
    state: Vec<u16>,
    temperature: f64,
    best: Vec<bool>,
    run: Run,
    /// The length of the latest cooling, and the sweeps that are left for reheats after it.
    cooling_length: u64,
    reheat_sweeps: u64,
}

/// A cooling or a reheat.
#[derive(Default)]
struct Run {
    length: u64,
    done: u64,
    first_share: f64,
    is_reheat: bool,
}

impl Annealer {
    pub fn new(n: usize, seed: u64, thread: usize) -> Self {
        Self {
            thread,
            rng: random(seed, thread),
            state: vec![0; n],
            temperature: 0.0,
            best: Vec::new(),
            run: Run::default(),
            cooling_length: 0,
            reheat_sweeps: 0,
        }
    }

    /// An iteration is a sweep.
    pub fn advance(&mut self, turn: &Turn, meter: &mut Meter) {
        while meter.tick(turn.part.model.pass_cost()) {
            if self.run.done == self.run.length {
                self.begin_run(turn);
            }
            self.run.done += 1;
            let unstable = self.sweep(turn.fields, self.temperature);
            self.steer(unstable as f64);
            let Run { length, done, is_reheat, .. } = self.run;
            if done == length {
                self.harvest(turn, meter);
            } else if length >= HARVESTED_EARLY && done % (length / 8) == 0 && 3 * done > length {
                let state = self.state.clone();
                self.harvest(turn, meter);
                self.state = state;
            } else if !is_reheat && done % (length / REPLACEMENTS).max(4 * SWEEPS_PER_JOIN) == 0 {
                self.replace_worst(turn, meter);
            }
        }
    }

    fn begin_run(&mut self, turn: &Turn) {
        if self.reheat_sweeps >= REHEAT_LENGTH {
            // The joins of a reheat take about as long as its sweeps.
            self.reheat_sweeps = self.reheat_sweeps.saturating_sub(3 * REHEAT_LENGTH / 2);
            let words = self.best.iter().map(|&x| if x { u16::MAX } else { 0 });
            self.state = words.collect();
            let first_share = self.rng.random_range(WARM);
            self.run = Run { length: REHEAT_LENGTH, done: 0, first_share, is_reheat: true };
        } else {
            let planned = (MOST_OF_PLAN * turn.sweeps_ahead as f64) as u64;
            let length = (GROWTH * self.cooling_length).min(planned).max(FIRST_LENGTH);
            (self.cooling_length, self.reheat_sweeps, self.temperature) = (length, length / 2, 0.4);
            self.state.iter_mut().for_each(|word| *word = self.rng.random());
            self.run = Run { length, done: 0, first_share: HOT, is_reheat: false };
        }
    }

    fn sweep(&mut self, fields: &Fields, temperature: f64) -> u64 {
        let (noise, mut draw) = (&NOISE[..], self.rng.random::<u64>());
        fields.sweep(
            &mut self.state,
            temperature as f32,
            #[inline(always)]
            || {
                // The top bits of a congruential generator are enough to pick a window.
                draw = draw.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
                let window = &noise[(draw >> (64 - WINDOWS.ilog2())) as usize..];
                window.first_chunk().unwrap_or(&[0.0; REPLICAS])
            },
        )
    }

    fn steer(&mut self, unstable: f64) {
        let left = 1.0 - self.run.done as f64 / self.run.length as f64;
        let wanted = (REPLICAS * self.state.len()) as f64 * self.run.first_share * left.powi(3);
        // The constant calms small counts, and the cube crosses a gap between scales quickly.
        let error = (wanted - unstable) / (wanted + unstable + 20.0);
        let rate = (20.0 / self.run.length as f64).clamp(0.02, 0.3);
        let factor = 1.0 + rate * error + 0.2 * error.powi(3);
        self.temperature = (self.temperature * factor).clamp(1e-15, 1e15);
    }

    fn replica(&self, replica: usize) -> Vec<bool> {
        self.state.iter().map(|word| word >> replica & 1 == 1).collect()
    }

    /// The best comes first.
    fn ranking(&self, turn: &Turn, meter: &mut Meter) -> [usize; REPLICAS] {
        meter.spend(turn.part.model.pass_cost());
        let (values, mut order) = (turn.fields.values(&self.state), std::array::from_fn(|at| at));
        order.sort_by(|&a: &usize, &b| values[b].total_cmp(&values[a]));
        order
    }

    fn replace_worst(&mut self, turn: &Turn, meter: &mut Meter) {
        let order = self.ranking(turn, meter);
        let (good, worst) = (order[self.rng.random_range(0..REPLICAS / 2)], order[REPLICAS - 1]);
        let mut child = self.replica(good);
        turn.join.improve(&mut child, &self.replica(worst), meter);
        for (word, x) in self.state.iter_mut().zip(child) {
            *word = *word & !(1 << worst) | u16::from(x) << worst;
        }
    }

    /// Quenches the replicas, and joins the best of them with the best that is known.
    fn harvest(&mut self, turn: &Turn, meter: &mut Meter) {
        let Turn { part, scope, join, .. } = turn;
        for _ in (0..3).take_while(|_| !scope.control().is_halted()) {
            self.sweep(turn.fields, 1e-15);
            meter.spend(part.model.pass_cost());
        }
        let order = self.ranking(turn, meter);
        let joined = (self.run.length / SWEEPS_PER_JOIN).clamp(1, REPLICAS as u64) as usize;
        let (mut x, before) = (self.replica(order[0]), std::mem::take(&mut self.best));
        for &replica in order[1..joined].iter().take_while(|_| !scope.control().is_halted()) {
            join.improve(&mut x, &self.replica(replica), meter);
        }
        for other in [&before, &turn.known].into_iter().take(1 + usize::from(before != turn.known))
        {
            if !other.is_empty() {
                join.improve(&mut x, other, meter);
            }
        }
        if part.keeps_runners_up() {
            for replica in order[..joined].iter().map(|&replica| self.replica(replica)) {
                part.runners_up.offer(part.model.value(&replica), || ones(&replica).collect());
            }
        }
        let value = part.model.value(&x);
        part.offer(value, || ones(&x).collect(), Stage::LocalSearch, self.thread, scope);
        meter.recheck();
        self.best = x;
    }
}
