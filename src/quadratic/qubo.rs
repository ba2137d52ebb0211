//! The QUBO model.

use super::Model;
use crate::Result;

/// Maximise xᵀQx over binary x, for a symmetric Q. An off-diagonal entry counts twice.
///
/// ```
/// use qualex::{Qubo, Settings};
///
/// let qubo = Qubo::from_entries(3, [(0, 0, 2.0), (1, 1, 3.0), (0, 1, -4.0), (1, 2, 1.0)])?;
/// let solution = qubo.solve(&Settings::default().max_iterations(100))?;
/// assert_eq!((solution.vertices(), solution.weight()), (&[1, 2][..], 5.0));
/// # Ok::<(), qualex::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Qubo {
    pub(crate) model: Model,
}

impl Qubo {
    /// Each `(i, j, q)` adds `q` to both Qᵢⱼ and Qⱼᵢ, or once to Qᵢᵢ.
    pub fn from_entries(
        variable_count: usize,
        entries: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self> {
        Model::from_entries(variable_count, entries).map(Self::maximizing)
    }

    pub(super) fn maximizing(model: Model) -> Self {
        Self { model }
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.model.len()
    }

    /// The non-zero entries `(i, j, q)` with `i ≤ j`, in order.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        self.model.entries()
    }

    /// xᵀQx for the x that is 1 at `chosen`.
    pub fn value(&self, chosen: &[usize]) -> Result<f64> {
        Ok(self.model.value(&self.model.checked_marks(chosen)?))
    }
}
