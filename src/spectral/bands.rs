//! How much of each vertex lies in each narrow band of the positive spectrum.
//!
//! A hidden clique is nearly an eigenvector, which the noise spreads over a band of them. In any one
//! vector of that band its vertices are only a little larger than the others. The squares of many,
//! from different starts, add up until they stand out.

use super::Decomposition;

/// About as narrow as the band of a clique in a graph of some thousands of vertices.
const COUNT: usize = 24;

#[derive(Default)]
pub(crate) struct Bands {
    width: f64,
    energies: Vec<Vec<f32>>,
}

impl Bands {
    pub fn bytes_for(n: usize) -> f64 {
        (4 * COUNT * n) as f64
    }

    pub fn len(&self) -> usize {
        self.energies.len()
    }

    /// Shares each vector between the two bands that are nearest to its value.
    pub fn add(&mut self, pairs: &Decomposition) {
        let values = pairs.eigenvalues();
        if self.energies.is_empty() {
            self.width = values.last().map_or(0.0, |top| top / (COUNT - 1) as f64);
            self.energies = vec![vec![0.0; pairs.order()]; COUNT];
        }
        for (index, value) in values.iter().enumerate().filter(|(_, value)| **value > 0.0) {
            let Ok(vector) = pairs.eigenvector(index) else { continue };
            for (band, energies) in self.energies.iter_mut().enumerate() {
                let share = 1.0 - (value / self.width - band as f64).abs();
                if share > 0.0 {
                    energies
                        .iter_mut()
                        .zip(&vector)
                        .for_each(|(sum, x)| *sum += (share * x * x) as f32);
                }
            }
        }
    }

    /// The `count` vertices that have the most in a band, in no order.
    pub fn leaders(&self, band: usize, count: usize) -> Vec<usize> {
        let energies = &self.energies[band];
        let mut vertices: Vec<usize> = (0..energies.len()).collect();
        if count < vertices.len() {
            vertices.select_nth_unstable_by(count, |&u, &v| energies[v].total_cmp(&energies[u]));
            vertices.truncate(count);
        }
        vertices
    }
}
