//! Algorithm 1 with reusable buffers.

use crate::graph::{BitMatrix, bits};
use crate::simd;

/// Covers the rounding of the sums when they serve as a bound, relative to the largest of them.
const SUM_ERROR: f32 = 1e-4;

/// A tally takes about as long as counting the bits of this many more rows than it has.
const TALLY_OVERHEAD: usize = 24;

/// New-Best-In Weighted. Load the scores, then take cliques; nothing is allocated per clique.
#[derive(Clone)]
pub(crate) struct Nbiw<'a> {
    adjacency: &'a BitMatrix,
    /// The paper's x, times `scale`.
    scores: Vec<f32>,
    scale: f64,
    /// Whether every score is 1, so that a sum is a count of bits.
    are_ones: bool,
    /// The paper's y while every vertex is a candidate.
    first_sums: Vec<f32>,
    /// The paper's y, and −∞ for what is no longer a candidate.
    sums: Vec<f32>,
    candidates: Vec<u64>,
    rows: Vec<(usize, f32)>,
    dropped: Vec<usize>,
    planes: Vec<u64>,
    clique: Vec<usize>,
}

impl<'a> Nbiw<'a> {
    pub fn new(adjacency: &'a BitMatrix) -> Self {
        let n = adjacency.len();
        let sums = vec![f32::NEG_INFINITY; n.next_multiple_of(64)];
        Self {
            adjacency,
            scores: vec![0.0; n],
            scale: 1.0,
            are_ones: false,
            first_sums: sums.clone(),
            sums,
            candidates: bits::full(n),
            rows: Vec::with_capacity(n),
            dropped: Vec::new(),
            planes: Vec::new(),
            clique: Vec::new(),
        }
    }

    /// Step 1: sets x, and computes y = (A + I) x.
    pub fn load(&mut self, scores: &[f64]) {
        self.set_scores(scores);
        bits::fill(&mut self.candidates, scores.len());
        self.sum_afresh();
        self.first_sums.copy_from_slice(&self.sums);
    }

    /// Step 1 in O(n), for a caller that knows y up to a constant.
    pub fn load_with_sums(&mut self, scores: &[f64], sums: &[f64]) {
        self.set_scores(scores);
        for (held, sum) in self.first_sums.iter_mut().zip(sums) {
            *held = (sum * self.scale).clamp(-1e30, 1e30) as f32;
        }
    }

    /// The `count` vertices with the largest y, or else all in their order.
    pub fn best_starts(&self, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.scores.len()).collect();
        if count < order.len() {
            order.sort_by(|&u, &v| self.first_sums[v].total_cmp(&self.first_sums[u]));
            order.truncate(count);
        }
        order
    }

    /// Steps 2 to 7.
    pub fn clique(&mut self) -> &[usize] {
        self.reset();
        while !bits::is_empty(&self.candidates) {
            self.take(self.best_candidate());
        }
        &self.clique
    }

    /// The clique that begins with `kept`, and goes on with the candidate that `choose` picks by its
    /// rank among so many. It is cheap if `kept` leaves few candidates.
    pub fn clique_around(
        &mut self,
        kept: &[usize],
        choose: impl FnOnce(usize) -> usize,
    ) -> &[usize] {
        self.reset();
        self.clique.extend(kept);
        kept.iter().for_each(|&v| bits::intersect(&mut self.candidates, self.adjacency.row(v)));
        let count = bits::count(&self.candidates);
        let first = (count > 0).then(|| bits::ones(&self.candidates).nth(choose(count))).flatten();
        if let Some(v) = first {
            self.clique.push(v);
            bits::intersect(&mut self.candidates, self.adjacency.row(v));
        }
        self.sums.fill(f32::NEG_INFINITY);
        if self.are_ones {
            self.count_afresh()
        } else {
            self.sum_afresh()
        }
        while !bits::is_empty(&self.candidates) {
            self.take(self.best_candidate());
        }
        &self.clique
    }

    /// The clique that begins with `start`, unless its total score is sure to be below `floor`.
    /// The scores must be positive.
    pub fn clique_from(&mut self, start: usize, floor: f64) -> Option<&[usize]> {
        self.reset();
        let mut missing = (floor * self.scale) as f32;
        missing -= SUM_ERROR * (missing + self.sums[self.best_candidate()]);
        let mut next = start;
        // The y of the next vertex bounds all that can still be added.
        while self.sums[next] >= missing {
            missing -= self.scores[next];
            self.take(next);
            if bits::is_empty(&self.candidates) {
                return Some(&self.clique);
            }
            next = self.best_candidate();
        }
        None
    }

    fn set_scores(&mut self, scores: &[f64]) {
        let largest = scores.iter().fold(f64::MIN_POSITIVE, |largest, x| largest.max(x.abs()));
        let equal = scores.iter().all(|x| x.abs() == largest);
        // Either scale keeps the ties that integer or equal scores have.
        self.scale = if equal { largest.recip() } else { (-largest.log2().floor()).exp2() };
        for (held, score) in self.scores.iter_mut().zip(scores) {
            *held = (score * self.scale) as f32;
        }
        self.are_ones = self.scores.iter().all(|&score| score == 1.0);
    }

    fn reset(&mut self) {
        self.sums.copy_from_slice(&self.first_sums);
        bits::fill(&mut self.candidates, self.scores.len());
        self.clique.clear();
    }

    fn best_candidate(&self) -> usize {
        let best = simd::first_largest(&self.sums);
        // Only a sum that is not a number can point outside the candidates.
        if bits::contains(&self.candidates, best) {
            return best;
        }
        bits::ones(&self.candidates).next().unwrap_or(best)
    }

    /// Steps 4 to 6.
    fn take(&mut self, v: usize) {
        self.clique.push(v);
        let (neighbors, stride) = (self.adjacency.row(v), self.adjacency.stride());
        let (sums, dropped) = (&mut self.sums[..], &mut self.dropped);
        dropped.clear();
        dropped.extend(bits::difference(&self.candidates, neighbors));
        dropped.iter().for_each(|&u| sums[u] = f32::NEG_INFINITY);
        bits::intersect(&mut self.candidates, neighbors);
        let count = bits::count(&self.candidates);
        if self.are_ones && count < dropped.len() + TALLY_OVERHEAD {
            self.count_afresh();
        } else if self.are_ones {
            self.subtract_tally();
        } else if count < dropped.len() {
            self.sum_afresh();
        } else {
            self.rows.clear();
            self.rows.extend(dropped.iter().map(|&u| (u * stride, -self.scores[u])));
            simd::add_rows(sums, &self.candidates, self.adjacency.words(), &self.rows);
        }
    }

    /// Equal rows add up in binary first, which leaves a few rows of higher values.
    fn subtract_tally(&mut self) {
        let stride = self.adjacency.stride();
        for dropped in self.dropped.chunks(simd::MOST_TALLIED) {
            simd::tally(&mut self.planes, stride, self.adjacency.words(), dropped);
            self.rows.clear();
            self.rows
                .extend((0..self.planes.len() / stride).map(|at| (at * stride, -(1 << at) as f32)));
            simd::add_rows(&mut self.sums, &self.candidates, &self.planes, &self.rows);
        }
    }

    fn count_afresh(&mut self) {
        simd::vectorized(
            #[inline(always)]
            || {
                for u in bits::ones(&self.candidates) {
                    self.sums[u] =
                        (1 + simd::common_count(self.adjacency.row(u), &self.candidates)) as f32;
                }
            },
        );
    }

    /// Sums over the candidates, which is less work when they are fewer than those who left.
    fn sum_afresh(&mut self) {
        self.rows.clear();
        for u in bits::ones(&self.candidates) {
            self.sums[u] = self.scores[u];
            self.rows.push((u * self.adjacency.stride(), self.scores[u]));
        }
        simd::add_rows(&mut self.sums, &self.candidates, self.adjacency.words(), &self.rows);
    }
}
