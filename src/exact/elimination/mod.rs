//! The heaviest independent set of a narrow graph, by dynamic programming.
//!
//! The vertices are eliminated one by one. Each leaves a table: for every independent subset of the
//! later vertices that it depends on, the best weight of itself and of those whose tables it took.

mod order;
mod planner;
mod subsets;

use crate::graph::{SparseGraph, bits};
use crate::search::{Meter, Scope, Work};
use crate::sum::Sum;
pub(crate) use planner::{Planner, Planning};
use subsets::{Position, State, Subsets};

/// A plain sum of this many terms keeps 14 digits. Only a hub has more children.
const PLAIN_TERMS: usize = 64;

struct Table {
    vertex: usize,
    /// What it depends on, from the last to be eliminated to the first.
    scope: Vec<u32>,
    subsets: Subsets,
    /// The tables that end with its vertex.
    children: Vec<usize>,
    values: Vec<f64>,
    /// A bit for each entry: whether the vertex is chosen.
    choices: Vec<u64>,
}

impl Table {
    fn cost(&self) -> Work {
        crate::costs::elimination_table(self.subsets.count, self.children.len())
    }
}

#[derive(Default)]
pub(crate) struct Elimination {
    tables: Vec<Table>,
    filled: usize,
    /// The work of the tables that are not filled yet.
    pub cost: Work,
}

impl Elimination {
    /// Fills tables for about `budget`, and returns the optimum once all are filled.
    pub fn advance(
        &mut self,
        graph: &SparseGraph,
        budget: Work,
        scope: &Scope,
    ) -> Option<Vec<usize>> {
        let end = self.cost.saturating_sub(budget);
        let mut meter = scope.pass_meter();
        while self.filled < self.tables.len() {
            let (done, rest) = self.tables.split_at_mut(self.filled);
            (self.cost > end).then_some(())?;
            fill(&mut rest[0], done, graph, &mut meter)?;
            rest[0].children.iter().for_each(|&child| done[child].values = Vec::new());
            (self.cost, self.filled) = (self.cost - rest[0].cost(), self.filled + 1);
        }
        let mut chosen = vec![false; graph.len()];
        for table in self.tables.iter().rev() {
            let entry = table.subsets.number(table.scope.iter().map(|&u| chosen[u as usize]));
            chosen[table.vertex] = bits::contains(&table.choices, entry);
        }
        Some((0..graph.len()).filter(|&v| chosen[v]).collect())
    }
}

/// A walk through the subsets of a table, and through those of its children along with it.
struct Walk<'a, 'b> {
    states: &'a [State],
    /// For each vertex of the scope: the children that have it, and whether it blocks the table's.
    levels: Vec<(Vec<usize>, bool)>,
    children: Vec<(&'a [State], &'a [f64])>,
    /// A row for each level, with a position for each child.
    positions: Vec<Position>,
    weight: f64,
    values: Vec<f64>,
    choices: Vec<u64>,
    /// The work of one entry.
    cost: Work,
    meter: &'a mut Meter<'b>,
}

/// `None` if the search ends first.
fn fill(table: &mut Table, done: &[Table], graph: &SparseGraph, meter: &mut Meter) -> Option<()> {
    let children: Vec<&Table> = table.children.iter().map(|&child| &done[child]).collect();
    let level = |u: &u32| {
        let holders = (0..children.len()).filter(|&child| children[child].scope.contains(u));
        (holders.collect(), graph.rows.contains(table.vertex, *u as usize))
    };
    let mut walk = Walk {
        states: &table.subsets.states,
        levels: table.scope.iter().map(level).collect(),
        children: children
            .iter()
            .map(|child| (&child.subsets.states[..], &child.values[..]))
            .collect(),
        positions: vec![Position::default(); (table.scope.len() + 1) * children.len()],
        weight: graph.weights[table.vertex],
        values: Vec::with_capacity(table.subsets.count),
        choices: vec![0; table.subsets.count.div_ceil(64)],
        cost: table.cost() / table.subsets.count as Work,
        meter,
    };
    walk.visit(0, 0, false)?;
    // Only the differences between entries count. Beside the weight of all that has been eliminated,
    // a small one would be lost in rounding.
    let first = walk.values[0];
    walk.values.iter_mut().for_each(|value| *value -= first);
    (table.values, table.choices) = (walk.values, walk.choices);
    Some(())
}

impl Walk<'_, '_> {
    fn visit(&mut self, level: usize, state: u32, is_blocked: bool) -> Option<()> {
        let count = self.children.len();
        if level == self.levels.len() {
            // The vertex is the last of each child's scope, so its two entries are neighbours.
            let children = self.children.iter().zip(&self.positions[level * count..]);
            let terms = children.map(|((_, values), at)| {
                (values[at.number as usize], values[at.number as usize + usize::from(!is_blocked)])
            });
            let (without, with) = if count <= PLAIN_TERMS {
                terms.fold((0.0, self.weight), |sums, term| (sums.0 + term.0, sums.1 + term.1))
            } else {
                let without = Sum::of(terms.clone().map(|term| term.0));
                (without, Sum::from(self.weight).with(terms.map(|term| term.1)))
            };
            let (is_chosen, entry) = (!is_blocked & (with > without), self.values.len());
            self.choices[entry / 64] |= u64::from(is_chosen) << (entry % 64);
            self.values.push(if is_chosen { with } else { without });
            return self.meter.allows(self.cost).then_some(());
        }
        for (is_taken, next) in [false, true].into_iter().zip(self.states[state as usize].next) {
            if next != 0 {
                let (above, below) = self.positions[level * count..].split_at_mut(count);
                above.iter().zip(&mut *below).for_each(|(from, to)| *to = *from);
                for &child in &self.levels[level].0 {
                    below[child] = above[child].step(self.children[child].0, is_taken);
                }
                self.visit(level + 1, next, is_blocked || is_taken && self.levels[level].1)?;
            }
        }
        Some(())
    }
}
