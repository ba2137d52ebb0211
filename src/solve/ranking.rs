//! A list of the best answers.

use super::Solution;

/// The best few distinct answers, each checked and weighed on the caller's own input.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Ranking {
    pub(super) solution: Solution,
    pub(super) solutions: Vec<Vec<usize>>,
    pub(super) weights: Vec<f64>,
    pub(super) truncated: bool,
}

impl Ranking {
    /// The best answer, with its bounds and the status of the search.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The answers, best first. The vertices of each are in increasing order.
    pub fn solutions(&self) -> &[Vec<usize>] {
        &self.solutions
    }

    /// The weight or value of each.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// Whether the list may be incomplete: an answer that belongs in it may not have been found.
    pub fn truncated(&self) -> bool {
        self.truncated
    }
}
