//! Every assignment of a small model that can still reach a given value.
//!
//! A depth-first search decides the most influential variables first, and a table tries all the
//! subsets of the last eight. Every sum has only terms of the assignment that it is for, so a huge
//! penalty elsewhere leaves no rounding behind.

use super::Model;
use crate::search::{Scope, Shortlist, Stage, Work};

/// Up to this many variables the search takes milliseconds at worst.
pub(crate) const SMALL: usize = 25;

/// Beyond this many it is hopeless, unless the couplings are weak.
pub(crate) const LARGEST: usize = 60;

const TAIL: usize = 8;

pub(crate) struct Enumeration {
    /// The variables in the order of the search, after any idle ones that fill up the tail.
    ids: Vec<Option<usize>>,
    /// What each pair adds, as a full matrix.
    pairs: Vec<f64>,
    /// The most that each variable can gain from later ones.
    reach: Vec<f64>,
    /// What the pairs within each subset of the tail add.
    tail: Vec<f64>,
    /// Row k has the fields under the first k variables that are set.
    fields: Vec<f64>,
    max_size: usize,
    stack: Vec<Node>,
}

#[derive(Clone, Copy)]
struct Node {
    depth: usize,
    set: u64,
    value: f64,
}

impl Enumeration {
    /// It lists the assignments with at most `max_size` variables set.
    pub fn new(model: &Model, max_size: usize) -> Self {
        let influence = |i: usize| model.row(i).iter().map(|e| e.1.abs()).sum::<f64>();
        let mut order: Vec<usize> = (0..model.len()).collect();
        order.sort_by(|&i, &j| influence(j).total_cmp(&influence(i)));
        let n = model.len().max(TAIL);
        let (mut ids, mut places) = (vec![None; n], vec![0; model.len()]);
        let (mut pairs, mut fields) = (vec![0.0; n * n], vec![f64::NEG_INFINITY; n * (n + 1)]);
        for (&i, place) in order.iter().zip(n - model.len()..) {
            (ids[place], places[i], fields[place]) = (Some(i), place, model.diagonal[i]);
        }
        for i in 0..model.len() {
            for &(j, q) in model.row(i) {
                pairs[places[i] * n + places[j as usize]] = 2.0 * q;
            }
        }
        let reach = (0..n).map(|i| (i + 1..n).map(|j| pairs[i * n + j].max(0.0)).sum()).collect();
        let mut tail = vec![0.0];
        for last in 0..TAIL {
            let sums = subset_sums::<256>(&pairs[(n - TAIL + last) * n + n - TAIL..][..last]);
            (0..1 << last).for_each(|subset| tail.push(tail[subset] + sums[subset]));
        }
        let stack = vec![Node { depth: 0, set: 0, value: 0.0 }];
        Self { ids, pairs, reach, tail, fields, max_size, stack }
    }

    /// Offers the best assignments to the scope, and those that `is_listed` to the shortlist. At its
    /// end it closes the scope, and says so.
    pub fn search(
        &mut self,
        budget: Work,
        shortlist: &Shortlist,
        is_listed: impl Fn(&[usize]) -> bool,
        scope: &Scope,
    ) -> bool {
        let needed = || scope.needed().min(scope.grain().above(shortlist.cutoff()));
        let accept = |chosen: Vec<usize>, value| {
            scope.offer(&chosen, value, Stage::BranchAndBound, 0);
            if is_listed(&chosen) {
                shortlist.offer(value, || chosen);
            }
        };
        self.advance(budget, scope, needed, accept).then(|| scope.close()).is_some()
    }

    /// Gives `accept` each assignment worth at least `needed`, which may rise meanwhile, for about
    /// `budget` of work. Says whether it got to the end. Its nodes are too few to be iterations.
    pub(super) fn advance(
        &mut self,
        budget: Work,
        scope: &Scope,
        needed: impl Fn() -> f64,
        mut accept: impl FnMut(Vec<usize>, f64),
    ) -> bool {
        let (n, mut spent) = (self.ids.len(), 0);
        let cost = 10 + n as Work;
        let mut meter = scope.pass_meter();
        while spent < budget
            && meter.allows(cost)
            && let Some(Node { depth, set, value }) = self.stack.pop()
        {
            spent += cost;
            let size = set.count_ones() as usize;
            if depth > 0 && set >> (depth - 1) == 1 {
                let (before, after) = self.fields[(size - 1) * n..].split_at_mut(n);
                let pairs = &self.pairs[(depth - 1) * n..][..n];
                (depth..n).for_each(|j| after[j] = before[j] + pairs[j]);
            }
            let fields = &self.fields[size * n..][depth..n];
            let gains = fields.iter().zip(&self.reach[depth..]).map(|(f, r)| (f + r).max(0.0));
            if value + gains.sum::<f64>() < needed() {
                continue;
            }
            if depth + TAIL == n {
                self.try_tail(Node { depth, set, value }, fields, &needed, &mut accept);
                spent += 100;
                meter.spend(100);
                continue;
            }
            let without = Node { depth: depth + 1, set, value };
            let with = Node { set: set | 1 << depth, value: value + fields[0], ..without };
            match (size < self.max_size, fields[0] > 0.0) {
                (false, _) => self.stack.push(without),
                (true, true) => self.stack.extend([without, with]),
                (true, false) => self.stack.extend([with, without]),
            }
        }
        self.stack.is_empty()
    }

    fn try_tail(
        &self,
        node: Node,
        fields: &[f64],
        needed: &impl Fn() -> f64,
        accept: &mut impl FnMut(Vec<usize>, f64),
    ) {
        let (lows, highs) = (subset_sums::<16>(&fields[..4]), subset_sums::<16>(&fields[4..]));
        for (high, row) in self.tail.as_chunks::<16>().0.iter().enumerate() {
            let (base, least) = (node.value + highs[high], needed().max(f64::MIN));
            let values: [f64; 16] = std::array::from_fn(|low| base + (lows[low] + row[low]));
            if !values.iter().fold(false, |any, &value| any | (value >= least)) {
                continue;
            }
            for low in (0..16).filter(|&low| values[low] >= needed().max(least)) {
                let set = node.set | ((16 * high + low) as u64) << node.depth;
                if set.count_ones() as usize <= self.max_size {
                    let places = (0..self.ids.len()).filter(|place| set >> place & 1 == 1);
                    let mut chosen: Vec<_> = places.filter_map(|place| self.ids[place]).collect();
                    chosen.sort_unstable();
                    accept(chosen, values[low]);
                }
            }
        }
    }
}

#[inline]
fn subset_sums<const COUNT: usize>(values: &[f64]) -> [f64; COUNT] {
    let mut sums = [0.0; COUNT];
    for (bit, value) in values.iter().enumerate() {
        (0..1 << bit).for_each(|subset| sums[subset | 1 << bit] = sums[subset] + value);
    }
    sums
}
