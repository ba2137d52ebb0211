//! A local search by chains of insertions, each of which costs what its neighbourhood does.
//!
//! A chain forces one vertex in, then again and again the best of those that its removals have
//! set free, even at a loss, and never throws out its own. It is then cut back to its best point.
//! Short chains are the usual swaps, and long ones alternating paths and trees.

use super::independent_set::IndependentSet;
use crate::graph::SparseGraph;
use crate::parallel::Random;
use crate::search::{Meter, Work};
use rand::{Rng, RngExt};
use std::sync::Arc;

const BLOCKED: u32 = 1;

/// A chain gives up after up to this many insertions without a gain; the number is halved up
/// to `HALVINGS` times at random.
const DEPTH: usize = 256;
const HALVINGS: u32 = 6;

/// Short chains gain faster at first, so the depth begins at 1 and doubles after this many passes
/// over the graph. Where most weights are equal, the level moves of short chains pay for longer.
const DOUBLING: [usize; 2] = [1, 8];

/// As shares of the weight at stake: the most noise in a choice, and about the most that a chain
/// may be behind.
const NOISE: f64 = 0.5;
const LOSS: f64 = 2.0;

pub(crate) struct Chains {
    set: IndependentSet,
    rng: Random,
    /// The next vertex to begin a chain at. Going in order keeps the work in the cache.
    cursor: usize,
    /// The vertices visited so far, and the visits that double the depth.
    visits: usize,
    doubling: usize,
    /// The number of the latest chain that listed or blocked each vertex, above a bit for which.
    stamps: Vec<u32>,
    stamp: u32,

    frontier: Vec<u32>,
    flips: Vec<u32>,
}

impl Chains {
    pub fn new(graph: Arc<SparseGraph>, rng: Random, cursor: usize) -> Self {
        let (stamps, set) = (vec![0; graph.len()], IndependentSet::new(graph));
        let lightest = set.weights.iter().min();
        let is_level =
            2 * set.weights.iter().filter(|&weight| Some(weight) == lightest).count() > set.len();
        let doubling = DOUBLING[usize::from(is_level)] * set.len().max(1);
        Self {
            set,
            rng,
            cursor,
            visits: 0,
            doubling,
            stamps,
            stamp: 0,
            frontier: Vec::new(),
            flips: Vec::new(),
        }
    }

    /// With what a join of its set takes.
    pub fn bytes_for(n: usize) -> f64 {
        64.0 * n as f64
    }

    pub fn assign(&mut self, set: &[usize]) {
        self.set.assign(set);
    }

    pub fn members(&self) -> Vec<usize> {
        self.set.members()
    }

    /// Begins a chain at each of the next `count` vertices that is not chosen, until the meter
    /// stops. An iteration is an insertion.
    pub fn advance(&mut self, count: usize, meter: &mut Meter) {
        let most = 1 << (self.visits / self.doubling).min(16);
        for _ in 0..count {
            self.visits += 1;
            self.cursor = if self.cursor + 1 >= self.set.len() { 0 } else { self.cursor + 1 };
            if !self.set.chosen[self.cursor] {
                if !meter.tick(30) {
                    return;
                }
                self.chain(self.cursor, most, meter);
            }
        }
    }

    fn chain(&mut self, first: usize, most: usize, meter: &mut Meter) {
        if self.stamp >= u32::MAX - 3 {
            self.stamps.fill(0);
            self.stamp = 0;
        }
        self.stamp += 2;
        self.frontier.clear();
        self.flips.clear();
        // A short chain cannot make up for a first loss of much more than its own weight.
        if -self.set.gains[first] / self.set.weights[first] >= most as i64 {
            return;
        }
        // The weight that the first vertex throws out is the scale of this part of the graph.
        let scale =
            (self.set.weights[first] - self.set.gains[first]).max(self.set.weights[first]) as f64;
        let depth = most.min(DEPTH >> self.rng.random_range(0..=HALVINGS));
        let noise = ((scale * NOISE * self.rng.random::<f64>()) as i64 >> 8).max(1);
        let mut best = self.set.weight;
        let floor = best - (LOSS * scale * (0.5 + self.rng.random::<f64>())) as i64;
        let (mut kept, mut idle, mut v) = (0, 0, first);
        loop {
            meter.spend(self.insert(v));
            if self.set.weight >= best {
                idle = if self.set.weight > best { 0 } else { idle };
                (best, kept) = (self.set.weight, self.flips.len());
            }
            idle += 1;
            let Some(next) = self.choose(noise) else { break };
            if idle > depth || self.set.weight + self.set.gains[next] < floor || !meter.tick(0) {
                break;
            }
            v = next;
        }
        self.flips.drain(kept..).for_each(|v| self.set.flip(v as usize));
    }

    /// Returns its work, with that of undoing it and of the next choice.
    #[inline]
    fn insert(&mut self, v: usize) -> Work {
        let Self { set, flips, stamps, frontier, stamp, .. } = self;
        let before = flips.len();
        set.force(v, |u| flips.push(u as u32));
        let (rows, stamp) = (&set.graph.rows, *stamp);
        rows.neighbors(v).chain([v]).for_each(|u| stamps[u] = stamp | BLOCKED);
        let mut entries = rows.row(v).len();
        for &removed in &flips[before..] {
            entries += rows.row(removed as usize).len();
            for u in rows.neighbors(removed as usize) {
                if stamps[u] < stamp {
                    stamps[u] = stamp;
                    frontier.push(u as u32);
                }
            }
        }
        flips.push(v as u32);
        crate::costs::chain_step(entries, frontier.len())
    }

    /// The vertex of the frontier with the best gain, give or take 256 times `noise`.
    #[inline]
    fn choose(&mut self, noise: i64) -> Option<usize> {
        let (salt, mut best, mut choice, mut count) = (self.rng.next_u32() | 1, i64::MIN, 0, 0);
        let (frontier, stamps, gains) =
            (&mut self.frontier[..], &self.stamps[..], &self.set.gains[..]);
        for at in 0..frontier.len() {
            let v = frontier[at];
            let is_free = stamps[v as usize] & BLOCKED == 0;
            let score = gains[v as usize] + noise * i64::from((v + 1).wrapping_mul(salt) >> 24);
            let is_best = is_free & (score > best);
            (best, choice) = std::hint::select_unpredictable(is_best, (score, v), (best, choice));
            frontier[count] = v;
            count += usize::from(is_free);
        }
        self.frontier.truncate(count);
        (count > 0).then_some(choice as usize)
    }
}
