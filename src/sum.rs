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

    /// Splits off its value, and keeps only what that value lacks.
    pub fn take_value(&mut self) -> f64 {
        let value = self.value();
        *self += -value;
        value
    }

    pub fn value(self) -> f64 {
        if self.rounded.is_finite() { self.rounded + self.lost } else { self.rounded }
    }
}

impl From<f64> for Sum {
    fn from(value: f64) -> Self {
        Self { rounded: value, lost: 0.0 }
    }
}

/// `a − b`, rounded upwards. A bound that is lowered many times in this way stays a bound.
#[inline]
pub(crate) fn difference_rounded_up(a: f64, b: f64) -> f64 {
    let mut difference = Sum::from(a);
    difference += -b;
    if difference.lost > 0.0 { difference.rounded.next_up() } else { difference.rounded }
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
