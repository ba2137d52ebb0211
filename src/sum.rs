//! Sums of many terms that keep their last digits.

use std::ops::AddAssign;

/// Neumaier's compensated sum. A plain one of a million terms can be off by a relative 10⁻¹¹, which
/// is more than the tolerance of a proof.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sum {
    rounded: f64,
    lost: f64,
}

impl Sum {
    pub fn of(terms: impl IntoIterator<Item = f64>) -> f64 {
        Self::default().with(terms)
    }

    /// Its value with `terms` added.
    pub fn with(mut self, terms: impl IntoIterator<Item = f64>) -> f64 {
        terms.into_iter().for_each(|term| self += term);
        self.value()
    }

    pub fn value(self) -> f64 {
        if self.rounded.is_finite() { self.rounded + self.lost } else { self.rounded }
    }
}

impl AddAssign<f64> for Sum {
    #[inline]
    fn add_assign(&mut self, term: f64) {
        let rounded = self.rounded + term;
        let arrived = rounded - self.rounded;
        self.lost += (self.rounded - (rounded - arrived)) + (term - arrived);
        self.rounded = rounded;
    }
}
