//! The rows of a linear program for independent sets, and the bound that multipliers give.

use crate::graph::sparse::ABSENT;

/// Sets of vertices, each with the most that an independent set can have of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Constraints {
    ends: Vec<usize>,
    members: Vec<u32>,
    pub limits: Vec<u32>,
}

/// What a set of multipliers proves.
#[derive(Clone)]
pub(crate) struct DualBound {
    /// No independent set weighs more.
    pub bound: f64,
    /// The weight of each vertex less the multipliers of its rows. A set weighs less than the bound
    /// by at least the size of this, for each vertex on which it goes against the sign.
    pub reduced: Vec<f64>,
}

impl Constraints {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The number of entries.
    pub fn size(&self) -> usize {
        self.members.len()
    }

    #[inline]
    pub fn row(&self, index: usize) -> &[u32] {
        &self.members[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    pub fn push(&mut self, members: impl IntoIterator<Item = u32>, limit: u32) {
        self.members.extend(members);
        self.ends.push(self.members.len());
        self.limits.push(limit);
    }

    /// The rows with each vertex at its place, or left out if it has none.
    pub fn renumbered(&self, places: &[u32]) -> Self {
        let mut rows = Self::default();
        for (index, &limit) in self.limits.iter().enumerate() {
            let members =
                self.row(index).iter().map(|&v| places[v as usize]).filter(|&v| v != ABSENT);
            if members.clone().count() > limit as usize {
                rows.push(members, limit);
            }
        }
        rows
    }

    pub fn truncate(&mut self, len: usize) {
        self.ends.truncate(len);
        self.limits.truncate(len);
        self.members.truncate(self.ends.last().copied().unwrap_or(0));
    }

    /// For any multipliers λ ≥ 0, no independent set weighs more than
    /// Σ limit · λ + Σ max(0, reduced weight). It is rounded up by all that the sums can be off.
    pub fn prove(&self, weights: &[f64], multipliers: &[f64]) -> DualBound {
        let (mut reduced, mut bound, mut magnitude) = (weights.to_vec(), 0.0, 0.0);
        for (index, &multiplier) in
            multipliers.iter().enumerate().filter(|(_, lambda)| **lambda > 0.0)
        {
            self.row(index).iter().for_each(|&v| reduced[v as usize] -= multiplier);
            bound += multiplier * f64::from(self.limits[index]);
            magnitude += multiplier * self.row(index).len() as f64;
        }
        bound += reduced.iter().map(|weight| weight.max(0.0)).sum::<f64>();
        let roundings = (self.len() + weights.len() + 2) as f64;
        DualBound {
            bound: (bound + roundings * f64::EPSILON * (bound + magnitude)).next_up(),
            reduced,
        }
    }

    /// Moves each multiplier in turn to where it gives the least bound, given the reduced weights.
    pub fn polish(&self, multipliers: &mut [f64], reduced: &mut [f64]) {
        for (index, multiplier) in
            multipliers.iter_mut().enumerate().filter(|&(index, _)| self.limits[index] == 1)
        {
            let (row, mut first, mut second) =
                (self.row(index), f64::NEG_INFINITY, f64::NEG_INFINITY);
            for &v in row {
                let weight = reduced[v as usize];
                let lesser = if weight < first { weight } else { first };
                second = if lesser > second { lesser } else { second };
                first = if weight > first { weight } else { first };
            }
            // Anything between the two largest is best, and the middle leaves the others most room.
            let best = ((*multiplier + first).max(0.0) + (*multiplier + second).max(0.0)) / 2.0;
            let step = best - std::mem::replace(multiplier, best);
            row.iter().for_each(|&v| reduced[v as usize] -= step);
        }
    }
}
