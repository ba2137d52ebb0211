//! The projected trust-region problem, Eqs. 27–34.

use super::{Decomposition, Program};
use crate::error::check_vertex;
use crate::{Error, Result, Settings};

/// Below this share of the terms that it is the difference of, b̂ is rounding noise.
const CANCELLATION: f64 = 1e-12;

/// Maximise x̂ᵀÂx̂ + 2b̂ᵀx̂ subject to ‖x̂‖ ≤ r̂, where x̂ = x − x⁰ (Eq. 29).
///
/// Made by [`Program::project`]. It holds O(n) numbers: entries of Â are computed when asked for.
#[derive(Clone, Debug)]
pub struct TrustRegion<'a> {
    pub(super) program: &'a Program,
    /// x⁰ (Eq. 27).
    origin: Vec<f64>,
    /// δ (Eq. 32).
    degrees: Vec<f64>,
    /// D = zᵀA⁽ʷ⁾z (Eq. 33, in which each edge counts twice).
    pub(super) degree_sum: f64,
    /// W(V).
    pub(super) total_weight: f64,
    /// b̂ (Eq. 31).
    linear: Vec<f64>,
}

impl<'a> TrustRegion<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let (graph, z) = (&program.graph, &program.roots);
        let total_weight: f64 = graph.weights.iter().sum();
        let origin: Vec<f64> = z.iter().map(|z| z / total_weight).collect();
        let around =
            |i: usize| graph.weights[i] - program.min_weight + graph.neighborhood_weight(i);
        let degrees: Vec<f64> = (0..z.len()).map(|i| z[i] * around(i)).collect();
        let degree_sum: f64 = z.iter().zip(&degrees).map(|(z, delta)| z * delta).sum();
        let linear = degrees.iter().zip(&origin).map(|(delta, x0)| delta - x0 * degree_sum);
        let mut linear: Vec<f64> = linear.map(|b| b / total_weight).collect();
        if norm(&linear) * total_weight <= CANCELLATION * norm(&degrees) {
            linear.fill(0.0);
        }
        Self { program, origin, degrees, degree_sum, total_weight, linear }
    }

    /// x⁰, the point of the plane zᵀx = 1 nearest to 0 (Eq. 27).
    pub fn origin(&self) -> &[f64] {
        &self.origin
    }

    /// b̂ (Eq. 31). It is 0 on a regular graph with equal weights.
    pub fn linear(&self) -> &[f64] {
        &self.linear
    }

    /// The entry of Â = P A⁽ʷ⁾ P in row `i` and column `j` (Eq. 30).
    pub fn entry(&self, i: usize, j: usize) -> Result<f64> {
        check_vertex(i.max(j), self.origin.len())?;
        Ok(self.quadratic(i, j))
    }

    /// r̂² of the lightest clique that would beat `weight` (Eq. 34). If it is ≤ 0, there is none.
    pub fn radius_squared(&self, weight: f64) -> f64 {
        1.0 / (weight + self.program.min_weight) - 1.0 / self.total_weight
    }

    /// Â = R diag(λ) Rᵀ in O(n³), with the back end, precision, threads and memory limit given.
    /// The settings' cancel handle ends it with an error.
    pub fn decompose(&self, settings: &Settings) -> Result<Decomposition> {
        settings.validate()?;
        let single = settings.precision.is_single_for(&self.program.graph.weights);
        let found = self.decompose_in(single, settings, &|| settings.is_cancelled())?;
        found.ok_or_else(|| Error::Decomposition("it was cancelled".to_owned()))
    }

    /// `None` if `gives_up` says so first.
    pub(super) fn decompose_in(
        &self,
        single: bool,
        settings: &Settings,
        gives_up: &dyn Fn() -> bool,
    ) -> Result<Option<Decomposition>> {
        let (n, scale) = (self.origin.len(), self.program.graph.heaviest());
        Decomposition::of(n, scale, &|i, j| self.quadratic(i, j), single, settings, gives_up)
    }

    #[inline]
    fn quadratic(&self, i: usize, j: usize) -> f64 {
        let (x0, delta) = (&self.origin, &self.degrees);
        self.program.weighted_adjacency(i, j) - (x0[j] * delta[i] + x0[i] * delta[j])
            + x0[i] * x0[j] * self.degree_sum
    }
}

pub(super) fn norm(vector: &[f64]) -> f64 {
    vector.iter().map(|x| x * x).sum::<f64>().sqrt()
}
