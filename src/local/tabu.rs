//! The moves of MN/TS.

use super::{MntsSettings, quantize};
use crate::graph::{BitMatrix, DenseGraph, bits};
use crate::kernel::{self, Counters};
use crate::parallel::Random;
use crate::solve::Meter;
use rand::{Rng, RngExt};

/// The low bits of a move's key are random, and break ties between equal gains.
const TIE_BITS: u32 = 15;

/// What all the searches of one graph share.
pub(crate) struct Landscape {
    conflicts: BitMatrix,
    weights: Vec<i64>,
    equal_weights: bool,
    no_row: Vec<u64>,
}

impl Landscape {
    pub fn new(graph: &DenseGraph) -> Self {
        Self {
            conflicts: graph.adjacency.clone().complement(),
            weights: quantize(&graph.weights),
            equal_weights: graph.has_equal_weights(),
            no_row: vec![0; graph.adjacency.stride()],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Move {
    Add(usize),
    /// Brings the vertex in for the one member that it is not adjacent to.
    Swap(usize),
    Drop(usize),
}

/// One tabu search. It allocates nothing after its first clique, so restarts are cheap.
pub(crate) struct Tabu<'a> {
    landscape: &'a Landscape,
    settings: MntsSettings,
    rng: Random,
    members: Vec<usize>,
    member_weights: Vec<i64>,
    inside: Vec<u64>,
    outside: Vec<u64>,
    weight: i64,
    /// The best of all its rounds, which a tabu move must beat to be allowed.
    best: i64,
    /// For each vertex, the members that it is not adjacent to: PA has none, OM has one.
    missing: Counters,
    /// The gain of a swap, valid for the vertices of OM that are not `stale`.
    swap_gains: Vec<i64>,
    stale: Vec<u64>,
    swap_count: usize,
    places: Vec<usize>,
    clock: u64,
    free_at: Vec<u64>,
    list: Vec<u32>,
}

impl<'a> Tabu<'a> {
    pub fn new(landscape: &'a Landscape, settings: MntsSettings, rng: Random) -> Self {
        let (n, words) = (landscape.weights.len(), landscape.no_row.len());
        Self {
            landscape,
            settings,
            rng,
            members: Vec::new(),
            member_weights: Vec::new(),
            inside: vec![0; words],
            outside: bits::full(n),
            weight: 0,
            best: 0,
            missing: Counters::new(words),
            swap_gains: vec![0; n],
            stale: vec![0; words],
            swap_count: 0,
            places: vec![0; n],
            clock: 0,
            free_at: vec![0; n],
            list: vec![0; n + 4],
        }
    }

    /// Starts a round from `clique`, completed at random (§2.2), with an empty tabu list.
    pub fn restart(&mut self, clique: &[usize]) {
        self.members.clear();
        self.member_weights.clear();
        self.inside.fill(0);
        bits::fill(&mut self.outside, self.places.len());
        self.missing.clear();
        self.weight = 0;
        self.clock += u64::from(self.settings.tenure) + self.places.len() as u64 + 1;
        kernel::vectorized(
            #[inline(always)]
            || {
                for &v in clique {
                    self.apply(Move::Add(v));
                }
                loop {
                    let addable = list_common(&self.missing.zero, &self.outside, &mut self.list);
                    if addable.is_empty() {
                        break;
                    }
                    let v = addable[self.rng.random_range(0..addable.len())];
                    self.apply(Move::Add(v as usize));
                }
            },
        )
    }

    /// Moves until `depth` moves in a row bring no gain on the round's best (lines 9–20).
    /// Reports each clique that is the best of this search so far, and returns the count of moves.
    pub fn improve(
        &mut self,
        depth: u64,
        meter: &mut Meter,
        mut report: impl FnMut(&[usize]),
    ) -> u64 {
        let before = self.clock;
        self.improve_reporting(depth, meter, &mut report);
        self.clock - before
    }

    fn improve_reporting(
        &mut self,
        depth: u64,
        meter: &mut Meter,
        report: &mut dyn FnMut(&[usize]),
    ) {
        kernel::vectorized(
            #[inline(always)]
            || {
                let (mut round_best, mut idle) = (self.weight, 0);
                loop {
                    if self.weight > self.best {
                        self.best = self.weight;
                        report(&self.members);
                        meter.recheck();
                    }
                    if idle >= depth {
                        return;
                    }
                    let Some(chosen) = self.choose() else { return };
                    if !meter.tick() {
                        return;
                    }
                    self.apply(chosen);
                    idle = if self.weight > round_best { 0 } else { idle + 1 };
                    round_best = round_best.max(self.weight);
                }
            },
        )
    }

    /// The admissible move with the greatest gain (§2.4), if there is any.
    #[inline(always)]
    fn choose(&mut self) -> Option<Move> {
        let weights = &self.landscape.weights[..];
        let salt = self.rng.next_u64();
        let mut choice = Choice { key: i64::MIN, vertex: 0, salt };
        let (free_at, clock, aspiration) = (&self.free_at[..], self.clock, self.best - self.weight);
        let admits = |v: usize, gain: i64| (free_at[v] <= clock) | (gain > aspiration);

        if kernel::common_count(&self.missing.zero, &self.outside) > 0 {
            for &v in list_common(&self.missing.zero, &self.outside, &mut self.list) {
                let v = v as usize;
                choice.consider(v, weights[v], admits(v, weights[v]));
            }
        }
        let add_key = choice.key;
        let in_order = self.settings.sequential || self.landscape.equal_weights;
        if in_order && choice.exists() {
            return Some(Move::Add(choice.vertex));
        }

        if !self.landscape.equal_weights {
            for &v in list_common(&self.missing.one, &self.stale, &mut self.list) {
                let v = v as usize;
                let partner = kernel::only_common(self.landscape.conflicts.row(v), &self.inside);
                self.swap_gains[v] = weights[v] - weights[partner];
            }
            self.stale.fill(0);
        }
        let swappable = kernel::list_ones(self.missing.one.iter().copied(), &mut self.list);
        self.swap_count = swappable.len();
        for &v in swappable {
            let (v, gain) = (v as usize, self.swap_gains[v as usize]);
            choice.consider(v, gain, admits(v, gain));
        }
        let best = if choice.key == add_key { Move::Add } else { Move::Swap }(choice.vertex);
        if choice.key >= 0 || in_order && choice.exists() {
            return Some(best);
        }

        let swap_key = choice.key;
        let lightest = self.member_weights.iter().copied().min()?;
        if -lightest >= swap_key >> TIE_BITS {
            for (&v, &weight) in self.members.iter().zip(&self.member_weights) {
                choice.consider(v, -weight, true);
            }
        }
        Some(if choice.key == swap_key { best } else { Move::Drop(choice.vertex) })
    }

    /// Makes the move, and sets the tenure of a vertex that leaves (§2.5).
    #[inline(always)]
    fn apply(&mut self, chosen: Move) {
        let Landscape { conflicts, no_row, .. } = self.landscape;
        self.clock += 1;
        let free_at = self.clock + u64::from(self.settings.tenure);
        let (plus, minus) = match chosen {
            Move::Add(v) => {
                self.enter(v);
                (conflicts.row(v), &no_row[..])
            }
            Move::Swap(v) => {
                let partner = kernel::only_common(conflicts.row(v), &self.inside);
                let extra = (u64::from(self.rng.next_u32()) * self.swap_count as u64) >> 32;
                self.leave(partner, free_at + 1 + extra);
                self.enter(v);
                (conflicts.row(v), conflicts.row(partner))
            }
            Move::Drop(v) => {
                self.leave(v, free_at);
                (&no_row[..], conflicts.row(v))
            }
        };
        self.missing.update(plus, minus, self.members.len() + 1);
        for (stale, (plus, minus)) in self.stale.iter_mut().zip(plus.iter().zip(minus)) {
            *stale |= plus | minus;
        }
    }

    #[inline(always)]
    fn enter(&mut self, v: usize) {
        self.places[v] = self.members.len();
        self.members.push(v);
        self.member_weights.push(self.landscape.weights[v]);
        self.weight += self.landscape.weights[v];
        bits::insert(&mut self.inside, v);
        bits::remove(&mut self.outside, v);
    }

    #[inline(always)]
    fn leave(&mut self, v: usize, free_at: u64) {
        let place = self.places[v];
        self.places[self.members[self.members.len() - 1]] = place;
        self.members.swap_remove(place);
        self.weight -= self.member_weights.swap_remove(place);
        self.free_at[v] = free_at;
        bits::remove(&mut self.inside, v);
        bits::insert(&mut self.outside, v);
    }
}

#[inline(always)]
fn list_common<'l>(a: &[u64], b: &[u64], list: &'l mut [u32]) -> &'l [u32] {
    kernel::list_ones(a.iter().zip(b).map(|(a, b)| a & b), list)
}

/// The best move met so far, kept without branches.
struct Choice {
    key: i64,
    vertex: usize,
    salt: u64,
}

impl Choice {
    #[inline(always)]
    fn consider(&mut self, vertex: usize, gain: i64, admissible: bool) {
        use std::hint::select_unpredictable as select;
        let luck = (vertex as u64 ^ self.salt >> 40).wrapping_mul(self.salt | 1) >> (64 - TIE_BITS);
        let key = select(admissible, gain << TIE_BITS | luck as i64, i64::MIN);
        self.vertex = select(key > self.key, vertex, self.vertex);
        self.key = self.key.max(key);
    }

    fn exists(&self) -> bool {
        self.key > i64::MIN
    }
}

#[cfg(test)]
#[path = "tabu_tests.rs"]
mod tests;
