//! Anderson's acceleration of a fixed-point iteration: the next point is the mixture of the last
//! few whose mixed residual is least.

use crate::linalg::Real;
use faer::linalg::solvers::Solve;
use faer::{Col, ColRef, Mat, Side};
use std::collections::VecDeque;

/// The points that are kept.
pub(super) const DEPTH: usize = 10;

/// Keeps the shares moderate when the residuals are nearly dependent.
const DAMPING: f64 = 1e-6;

/// A residual whose square is this many times the last shows that the mixture went wrong.
const SETBACK: f64 = 4.0;

pub(super) struct Anderson<T> {
    history: VecDeque<Step<T>>,
}

struct Step<T> {
    point: Vec<T>,
    residual: Vec<T>,
    /// Of its residual with that of each earlier step, the latest last, and then with itself.
    products: Vec<f64>,
}

impl<T: Real> Anderson<T> {
    pub fn new() -> Self {
        Self { history: VecDeque::new() }
    }

    /// For when the iteration itself changes.
    pub fn forget(&mut self) {
        self.history.clear();
    }

    /// `point` is what the plain iteration gives next, and `residual` how far that moved.
    pub fn mix(&mut self, point: Vec<T>, residual: Vec<T>) -> Vec<T> {
        let times = |other: &[T]| {
            (ColRef::from_slice(other).transpose() * ColRef::from_slice(&residual)).into()
        };
        let square: f64 = times(&residual);
        if self.history.len() > 1
            && square > SETBACK * self.product(self.history.len() - 1, self.history.len() - 1)
        {
            self.forget();
        } else if self.history.len() == DEPTH {
            self.history.pop_front();
        }
        let earlier = self.history.iter().map(|step| times(&step.residual));
        let products = earlier.chain([square]).collect();
        self.history.push_back(Step { point, residual, products });
        let latest = &self.history[self.history.len() - 1].point;
        let mut mixed = latest.clone();
        // Differences from the latest point lose fewer digits than the points themselves.
        for (step, &share) in self.history.iter().zip(&self.shares().unwrap_or_default()) {
            let share = T::narrow(share);
            let changes = step.point.iter().zip(latest).map(|(&own, &latest)| own - latest);
            mixed.iter_mut().zip(changes).for_each(|(mixed, change)| *mixed += share * change);
        }
        mixed
    }

    fn product(&self, i: usize, j: usize) -> f64 {
        let products = &self.history[i.max(j)].products;
        products[products.len() - 1 - i.abs_diff(j)]
    }

    /// Those of all but the latest point, which has the rest of 1.
    fn shares(&self) -> Option<Vec<f64>> {
        let count = self.history.len();
        let mean = (0..count).map(|i| self.product(i, i)).sum::<f64>() / count as f64;
        let gram = Mat::from_fn(count, count, |i, j| {
            self.product(i, j) / mean + DAMPING * f64::from(i == j)
        });
        let weights = gram.llt(Side::Lower).ok()?.solve(Col::<f64>::ones(count));
        let shares: Vec<f64> = weights.iter().take(count - 1).map(|w| w / weights.sum()).collect();
        shares.iter().all(|share| share.is_finite()).then_some(shares)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_linear_iteration_ends_in_a_few_steps() {
        let (rates, mut anderson) = ([0.99, 0.9, -0.5, 0.95], Anderson::<f64>::new());
        let mut point = vec![2.0, 3.0, 4.0, 5.0];
        for _ in 0..25 {
            let next: Vec<f64> = (0..4).map(|i| 1.0 + rates[i] * (point[i] - 1.0)).collect();
            point = anderson.mix(next.clone(), (0..4).map(|i| next[i] - point[i]).collect());
        }
        assert!(point.iter().all(|x| (x - 1.0).abs() < 1e-6), "{point:?}");
    }
}
