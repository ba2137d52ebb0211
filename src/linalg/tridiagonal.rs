//! A symmetric matrix as Q T Qᵀ, with T tridiagonal and Q a product of reflections.

use super::Real;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{self, ComputeEigenvectors, EvdError, SelfAdjointEvdParams, tridiag};
use faer::linalg::householder::{
    apply_block_householder_sequence_on_the_left_in_place_scratch as reflection_scratch,
    apply_block_householder_sequence_on_the_left_in_place_with_conj as reflect,
};
use faer::linalg::qr::no_pivoting::factor::recommended_block_size;
use faer::{Auto, Col, Conj, Mat, MatMut, Par};

/// Divide and conquer goes down to blocks of this order. The QR algorithm is slow on larger ones.
const LEAF: usize = 32;

pub(super) struct Tridiagonal<T> {
    /// T, and below it the vectors of the reflections, each without its leading 1.
    reduced: Mat<T>,
    /// For each block, the triangle with which faer applies its reflections together.
    factors: Mat<T>,
    par: Par,
}

impl<T: Real> Tridiagonal<T> {
    /// Of the matrix with this lower triangle.
    pub fn new(mut reduced: Mat<T>, par: Par) -> Self {
        let n = reduced.nrows();
        let mut factors = Mat::zeros(recommended_block_size::<T>(n, n), n.saturating_sub(1));
        let mut buffer =
            MemBuffer::new(tridiag::tridiag_in_place_scratch::<T>(n, par, Default::default()));
        let stack = MemStack::new(&mut buffer);
        tridiag::tridiag_in_place(
            reduced.as_mut(),
            factors.as_mut(),
            par,
            stack,
            Default::default(),
        );
        Self { reduced, factors, par }
    }

    /// The eigenvalues in increasing order. `vectors` gets the eigenvectors of T.
    pub fn spectrum(&self, vectors: Option<MatMut<T>>) -> Result<Vec<T>, EvdError> {
        let n = self.reduced.nrows();
        let entry = |i: usize, j| if i < n { self.reduced[(i, j)].into() } else { 0.0 };
        // Divide and conquer drops whatever is small beside 1, so the entries must be of that size.
        let largest =
            (0..n).map(|i| entry(i, i).abs().max(entry(i + 1, i).abs())).fold(1e-30, f64::max);
        let size = largest.log2().floor().exp2();
        let [diagonal, below] =
            [0, 1].map(|down| Col::from_fn(n, |i| T::narrow(entry(i + down, i) / size)));
        let tuning = SelfAdjointEvdParams { recursion_threshold: LEAF, ..Auto::<T>::auto() }.into();
        let wanted =
            if vectors.is_some() { ComputeEigenvectors::Yes } else { ComputeEigenvectors::No };
        let mut buffer =
            MemBuffer::new(evd::self_adjoint_evd_scratch::<T>(n, wanted, self.par, tuning));
        let mut values = Col::<T>::zeros(n);
        evd::tridiagonal_self_adjoint_evd(
            diagonal.as_diagonal(),
            below.as_diagonal(),
            values.as_diagonal_mut(),
            vectors,
            self.par,
            MemStack::new(&mut buffer),
            tuning,
        )?;
        Ok(values.iter().map(|&value| T::narrow(size * value.into())).collect())
    }

    /// Multiplies by Q, which turns eigenvectors of T into those of the matrix.
    pub fn bring_back(&self, vectors: MatMut<T>) {
        let Some(count) = self.reduced.nrows().checked_sub(1) else { return };
        let mut buffer =
            MemBuffer::new(reflection_scratch::<T>(count, self.factors.nrows(), vectors.ncols()));
        let (basis, stack) =
            (self.reduced.submatrix(1, 0, count, count), MemStack::new(&mut buffer));
        reflect(
            basis,
            self.factors.as_ref(),
            Conj::No,
            vectors.subrows_mut(1, count),
            self.par,
            stack,
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;

    #[test]
    fn the_eigenpairs_are_orthonormal_and_give_the_matrix_back_at_any_scale() {
        let mut rng = crate::parallel::random(1, 0);
        for n in (1..45).chain([63, 64, 65, 66, 97, 150]) {
            // Sparse ones have columns that need no reflection.
            let (scale, density) = ([1.0, 1e-12, 1e9][n % 3], [1.0, 0.02][n % 2]);
            let entry =
                |_, _| scale * rng.random_range(-1.0..1.0) * f64::from(rng.random_bool(density));
            let lower = Mat::from_fn(n, n, entry);
            let full = Mat::from_fn(n, n, |i, j| lower[(i.max(j), i.min(j))]);
            let (reduced, mut vectors) = (Tridiagonal::new(lower, Par::Seq), Mat::zeros(n, n));
            let values = reduced.spectrum(Some(vectors.as_mut())).unwrap();
            reduced.bring_back(vectors.as_mut());
            let scaled = Mat::from_fn(n, n, |i, j| vectors[(i, j)] * values[j]);
            assert!((scaled * vectors.transpose() - full).norm_max() < 1e-12 * scale, "{n}");
            assert!(
                (vectors.transpose() * &vectors - Mat::<f64>::identity(n, n)).norm_max() < 1e-12
            );
            let alone = reduced.spectrum(None).unwrap();
            assert!(alone.iter().zip(&values).all(|(a, b)| (a - b).abs() < 1e-12 * scale));
        }
    }
}
