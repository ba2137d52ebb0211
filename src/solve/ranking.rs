//! A list of the best answers.

use super::Solution;

/// The best few distinct answers, each checked and weighed on the caller's own input.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Ranking {
    pub(super) solution: Solution,
    solutions: Vec<Vec<usize>>,
    weights: Vec<f64>,
    truncated: bool,
}

impl Ranking {
    /// Sorts by the caller's weights, whose sums may round otherwise than those of the search.
    pub(super) fn new(
        solution: Solution,
        mut list: Vec<(f64, Vec<usize>)>,
        truncated: bool,
    ) -> Self {
        let sign = if solution.minimizes { 1.0 } else { -1.0 };
        list.sort_by(|a, b| (sign * a.0).total_cmp(&(sign * b.0)));
        let (weights, solutions) = list.into_iter().unzip();
        Self { solution, solutions, weights, truncated }
    }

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
