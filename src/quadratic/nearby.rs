//! The assignments that one flip makes of another.

use super::{Model, ones};
use crate::search::{Entry, Moves};

pub(crate) struct Nearby<'a> {
    pub model: &'a Model,
    /// An assignment and its mirror image are then one answer, in which variable 0 is not set.
    pub is_cut: bool,
}

impl Nearby<'_> {
    pub fn assignment(&self, chosen: &[usize], flipped: Option<usize>) -> Vec<bool> {
        let mut x = self.model.marks(chosen);
        flipped.into_iter().for_each(|i| x[i] = !x[i]);
        if self.is_cut && x.first() == Some(&true) {
            x.iter_mut().for_each(|side| *side = !*side);
        }
        x
    }
}

impl Moves for Nearby<'_> {
    fn apply(&self, chosen: &[usize], flipped: Option<usize>) -> Entry {
        let x = self.assignment(chosen, flipped);
        Entry { weight: self.model.value(&x), vertices: ones(&x).collect() }
    }

    fn list(&self, answer: &Entry) -> Vec<(f64, usize)> {
        let x = self.model.marks(&answer.vertices);
        (0..x.len()).map(|i| (answer.weight + self.model.gain(i, &x), i)).collect()
    }
}
