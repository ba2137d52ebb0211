//! Cliques of conflicts that a fractional point has more than 1 of, found greedily.

use super::Constraints;
use crate::costs;
use crate::graph::SparseRows;
use crate::search::{Scope, Work};

/// A vertex with less than this of the point does not count.
const NEGLIGIBLE: f32 = 0.005;

/// A clique must have this much of the point to be worth a row.
const VIOLATED: f32 = 1.02;

/// The candidates whose lists are read to judge all the others.
const SAMPLE: usize = 24;

/// Adds a violated clique near each vertex of the point that is in none yet, for about `budget`,
/// going round from `start`. Returns the vertex to go on from.
pub(super) fn separate(
    rows: &SparseRows,
    point: &[f32],
    start: usize,
    budget: Work,
    found: &mut Constraints,
    scope: &Scope,
) -> usize {
    let counts = |v: usize| point[v] > NEGLIGIBLE;
    let lists = |v: usize, entries: &mut Vec<u32>| {
        let row = if counts(v) { rows.row(v) } else { &[] };
        entries.extend(row.iter().filter(|&&u| counts(u as usize)));
    };
    let mut meter = scope.pass_meter();
    let goes_on =
        |v| meter.allows(if counts(v) { rows.row_cost(v) } else { costs::list_pass(1, 0) });
    let Some(support) = SparseRows::from_fn_while(rows.len(), goes_on, lists) else {
        return start;
    };
    let (mut grower, mut is_used, mut spent) = (Grower::default(), vec![false; rows.len()], 0);
    for v in (start..rows.len()).chain(0..start) {
        let around = || support.neighbors(v).fold(point[v], |sum, u| sum + point[u]);
        if is_used[v] || around() <= VIOLATED {
            continue;
        }
        let mut clique = vec![v as u32];
        let mut work = grower.grow(&support, &mut clique, |u| point[u]);
        if clique.iter().map(|&u| point[u as usize]).sum::<f32>() > VIOLATED {
            clique.iter().for_each(|&u| is_used[u as usize] = true);
            // The vertices at 0 would only take the place of these.
            work += grower.grow(rows, &mut clique, |_| 1.0);
            found.push(clique, 1);
        }
        spent += work;
        if !meter.allows(work) || spent >= budget {
            return v;
        }
    }
    start
}

/// Makes cliques maximal.
#[derive(Default)]
pub(super) struct Grower {
    /// For each vertex, the number of the latest list that it was in.
    marks: Vec<u32>,
    mark: u32,
    scores: Vec<f32>,
    candidates: Vec<u32>,
}

impl Grower {
    /// Takes first the candidates that are adjacent to the most `value` among the others. Returns
    /// its work.
    pub fn grow(
        &mut self,
        rows: &SparseRows,
        clique: &mut Vec<u32>,
        value: impl Fn(usize) -> f32,
    ) -> Work {
        self.marks.resize(rows.len(), 0);
        self.scores.resize(rows.len(), 0.0);
        rows.row(clique[0] as usize).clone_into(&mut self.candidates);
        let mut work = 100 + self.candidates.len();
        for &member in &clique[1..] {
            work += self.keep_neighbors(rows.row(member as usize));
        }
        // A candidate that many others conflict with spoils the clique, so they are judged again
        // whenever half of them have gone.
        let mut judged = usize::MAX;
        while !self.candidates.is_empty() {
            if self.candidates.len() <= judged / 2 && judged > 4 * SAMPLE || clique.len() < 3 {
                work += self.judge(rows, &value);
                judged = self.candidates.len();
            }
            let Some(next) = self.candidates.pop() else { break };
            work += self.keep_neighbors(rows.row(next as usize));
            clique.push(next);
        }
        work as Work
    }

    /// Sorts the candidates, the best last.
    fn judge(&mut self, rows: &SparseRows, value: &impl Fn(usize) -> f32) -> usize {
        let (scores, mut work) = (&mut self.scores[..], 20 * self.candidates.len());
        self.candidates.iter().for_each(|&u| scores[u as usize] = 0.01 * value(u as usize));
        for &judge in self.candidates.iter().step_by(self.candidates.len().div_ceil(SAMPLE)) {
            let (row, worth) = (rows.row(judge as usize), value(judge as usize));
            row.iter().chain([&judge]).for_each(|&u| scores[u as usize] += worth);
            work += row.len();
        }
        self.candidates.sort_unstable_by_key(|&u| (scores[u as usize].to_bits(), u));
        work
    }

    fn keep_neighbors(&mut self, row: &[u32]) -> usize {
        if 16 * self.candidates.len() < row.len() {
            self.candidates.retain(|u| row.binary_search(u).is_ok());
            return 20 + 16 * self.candidates.len();
        }
        if self.mark == u32::MAX {
            self.marks.fill(0);
        }
        let (marks, mark) = (&mut self.marks[..], self.mark % u32::MAX + 1);
        row.iter().for_each(|&u| marks[u as usize] = mark);
        self.candidates.retain(|&u| marks[u as usize] == mark);
        self.mark = mark;
        20 + row.len() / 2 + self.candidates.len()
    }
}
