//! What a semidefinite program needs of a spectrum: one side of it, or only its ends.

use super::Real;
use super::eigen::run_abandonably;
use super::tridiagonal::Tridiagonal;
use crate::Result;
use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::{Accum, ColRef, Mat};
use std::sync::Arc;

/// The nearest positive semidefinite matrix. Both are given by their lower triangles.
///
/// Only the eigenvectors of the smaller side of the spectrum are brought back from tridiagonal
/// form and multiplied out. `None` if `gives_up` says so first.
pub(crate) fn positive_part<T: Real>(
    lower: Arc<Mat<T>>,
    threads: usize,
    gives_up: &dyn Fn() -> bool,
) -> Result<Option<Mat<T>>> {
    let n = lower.nrows();
    run_abandonably(n, threads, gives_up, move |par| {
        let (reduced, mut vectors) = (Tridiagonal::new((*lower).clone(), par), Mat::zeros(n, n));
        let values = reduced.spectrum(Some(vectors.as_mut()))?;
        let negatives = values.iter().filter(|&&value| value.into() < 0.0).count();
        let (side, mut result) = if 2 * negatives < n {
            (0..negatives, (*lower).clone())
        } else {
            (negatives..n, Mat::zeros(n, n))
        };
        let mut factor = vectors.get_mut(.., side.clone());
        for (column, &value) in factor.as_mut().col_iter_mut().zip(&values[side]) {
            let root = T::narrow(value.into().abs().sqrt());
            column.iter_mut().for_each(|entry| *entry *= root);
        }
        reduced.bring_back(factor.as_mut());
        let (triangle, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
        matmul(
            &mut result,
            triangle,
            Accum::Add,
            factor.as_ref(),
            full,
            factor.as_ref().transpose(),
            full,
            T::narrow(1.0),
            par,
        );
        Ok(result)
    })
}

/// The least and the greatest eigenvalue of a matrix given by its lower triangle, each moved
/// outwards by a margin for rounding. `None` if `gives_up` says so first.
pub(crate) fn extremes(
    lower: Mat<f64>,
    threads: usize,
    gives_up: &dyn Fn() -> bool,
) -> Result<Option<[f64; 2]>> {
    let n = lower.nrows();
    run_abandonably(n, threads, gives_up, move |par| {
        let values = Tridiagonal::new(lower, par).spectrum(None)?;
        // The reduction is exact for a matrix that differs by a small multiple of n ε in norm.
        let margin = 8.0 * (n + 4) as f64 * f64::EPSILON * ColRef::from_slice(&values).norm_l2();
        Ok([values[0] - margin, values[n - 1] + margin])
    })
}
