//! A binary vector with the gain of each flip, kept up to date.

use super::Model;
use crate::graph::BitMatrix;
use crate::search::Grain;
use crate::simd;
use std::sync::Arc;

/// Up to this order (32 MiB), Q is also held as a full matrix.
const FULL_MATRIX_ORDER: usize = 2048;

/// Q, laid out for a search. All threads share it.
pub(crate) struct Couplings {
    model: Arc<Model>,
    /// The off-diagonal entries row by row, or nothing.
    full: Vec<f64>,
    /// Where `full` is not 0. It fits in the cache, and so spares most looks at the matrix.
    occupied: BitMatrix,
    /// The most that the coupling of two flips can add to their gains.
    pub strongest: f64,
    has_exact_sums: bool,
}

impl Couplings {
    /// Without pairs to look up, the full matrix pays only where it is quicker to add.
    pub fn for_single_flips(model: Arc<Model>, memory_limit: u64) -> Arc<Self> {
        let is_dense = 4 * model.coupling_count() > model.len().saturating_pow(2);
        Self::new(model, if is_dense { memory_limit / 2 } else { 0 })
    }

    /// Pairs can be looked up if the model's rows are sorted.
    pub fn new(model: Arc<Model>, memory_limit: u64) -> Arc<Self> {
        let n = model.len();
        let fits = n <= FULL_MATRIX_ORDER && (8 * n * n) as u64 <= memory_limit;
        let mut full = vec![0.0; if fits { n * n } else { 0 }];
        let mut occupied = BitMatrix::new(if fits { n } else { 0 });
        for (i, dense) in full.chunks_exact_mut(n.max(1)).enumerate() {
            for &(j, q) in model.row(i) {
                dense[j as usize] = q;
                occupied.connect(i, j as usize);
            }
        }
        let strongest = model.totals().strongest;
        let has_exact_sums = matches!(model.grain(), Grain::Step(_));
        Arc::new(Self { model, full, occupied, strongest, has_exact_sums })
    }

    #[inline]
    fn get(&self, i: usize, j: usize) -> f64 {
        if self.full.is_empty() {
            let row = self.model.row(i);
            row.binary_search_by_key(&j, |entry| entry.0 as usize).map_or(0.0, |at| row[at].1)
        } else if self.occupied.contains(i, j) {
            self.full[i * self.model.len() + j]
        } else {
            0.0
        }
    }
}

/// Flipping i gains sᵢhᵢ, where sᵢ = 1 − 2xᵢ and hᵢ = Qᵢᵢ + 2 Σⱼ Qᵢⱼxⱼ. Flipping i and j together
/// gains that for each, plus 2 sᵢsⱼQᵢⱼ.
pub(super) struct Flips {
    couplings: Arc<Couplings>,
    signs: Vec<f64>,
    fields: Vec<f64>,
    pub value: f64,
    pub count: usize,
}

impl Flips {
    /// Starts at x = 0.
    pub fn new(couplings: Arc<Couplings>) -> Self {
        let fields = couplings.model.diagonal.clone();
        Self { couplings, signs: vec![1.0; fields.len()], fields, value: 0.0, count: 0 }
    }

    /// Sets x from scratch, which also clears any rounding that has built up.
    pub fn reset(&mut self, chosen: &[usize]) {
        self.signs.fill(1.0);
        self.fields.copy_from_slice(&self.couplings.model.diagonal);
        (self.value, self.count) = (0.0, 0);
        chosen.iter().for_each(|&i| self.flip(i));
    }

    pub fn len(&self) -> usize {
        self.signs.len()
    }

    #[inline]
    pub fn is_set(&self, i: usize) -> bool {
        self.signs[i] < 0.0
    }

    pub fn chosen(&self) -> Vec<usize> {
        (0..self.len()).filter(|&i| self.is_set(i)).collect()
    }

    /// Sums the value afresh, unless sums are exact: a huge term that came and went leaves its
    /// rounding behind.
    pub fn settle(&mut self) {
        if !self.couplings.has_exact_sums {
            let model = &self.couplings.model;
            self.value = model.value(&model.marks(&self.chosen()));
        }
    }

    #[inline]
    pub fn gain(&self, i: usize) -> f64 {
        self.signs[i] * self.fields[i]
    }

    /// What flipping both gains beyond the gains of each.
    #[inline]
    pub fn interaction(&self, i: usize, j: usize) -> f64 {
        2.0 * self.signs[i] * self.signs[j] * self.couplings.get(i, j)
    }

    /// Lists the variables whose flip gains at least `floor`.
    pub fn list_from(&self, floor: f64, list: &mut Vec<usize>) {
        simd::list_gains_from(&self.signs, &self.fields, floor, list);
    }

    /// The best flip among those that are free by `clock`; of equals, the first at or after `from`.
    #[inline]
    pub fn best_flip(&self, free_at: &[f64], clock: f64, from: usize) -> Option<usize> {
        simd::best_gain(&self.signs, &self.fields, free_at, clock, 0.0, from)
    }

    /// The same, among those that are set, or that are not. A `bias` is added to each gain.
    pub fn best_flip_of(
        &self,
        are_set: bool,
        free_at: &[f64],
        clock: f64,
        bias: Option<&mut [f64]>,
    ) -> Option<usize> {
        let fields = bias.map_or(&self.fields[..], |bias| {
            let own = self.fields.iter().zip(&self.signs);
            bias.iter_mut().zip(own).for_each(|(bias, (field, sign))| *bias = field + sign * *bias);
            bias
        });
        simd::best_gain(&self.signs, fields, free_at, clock, if are_set { 1.0 } else { -1.0 }, 0)
    }

    pub fn flip(&mut self, i: usize) {
        let (n, factor) = (self.len(), 2.0 * self.signs[i]);
        self.value += self.gain(i);
        self.count = if self.is_set(i) { self.count - 1 } else { self.count + 1 };
        self.signs[i] = -self.signs[i];
        let row = self.couplings.model.row(i);
        if 4 * row.len() > n && !self.couplings.full.is_empty() {
            simd::add_scaled(&mut self.fields, factor, &self.couplings.full[i * n..][..n]);
        } else {
            row.iter().for_each(|&(j, q)| self.fields[j as usize] += factor * q);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;

    #[test]
    fn every_gain_equals_a_full_evaluation_along_random_flips() {
        let mut rng = crate::parallel::random(1, 0);
        for (entries, memory_limit) in [(40, u64::MAX), (400, u64::MAX), (400, 0)] {
            let mut entry = |_| {
                (rng.random_range(0..20), rng.random_range(0..20), rng.random_range(-9..9) as f64)
            };
            let model = Arc::new(Model::from_entries(20, (0..entries).map(&mut entry)).unwrap());
            let couplings = Couplings::new(model.clone(), memory_limit);
            let mut flips = Flips::new(couplings);
            for _ in 0..30 {
                flips.flip(rng.random_range(0..20));
                let value_after = |flipped: &[usize]| {
                    let chosen: Vec<_> =
                        (0..20).filter(|i| flips.is_set(*i) != flipped.contains(i)).collect();
                    model.value(&model.marks(&chosen))
                };
                assert_eq!((flips.value, flips.count), (value_after(&[]), flips.chosen().len()));
                for i in 0..20 {
                    assert_eq!(flips.value + flips.gain(i), value_after(&[i]));
                    for j in 0..i {
                        let gain = flips.gain(i) + flips.gain(j) + flips.interaction(i, j);
                        assert_eq!(flips.value + gain, value_after(&[i, j]));
                    }
                }
            }
        }
    }
}
