//! An order of elimination that keeps the tables small: least fill first.

use crate::graph::SparseRows;
use crate::search::{Meter, Work};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most vertices that a table can depend on.
pub(super) const MAX_WIDTH: usize = 63;

/// The graph as vertices leave it, each joining its neighbours into a clique.
pub(super) struct Order {
    lists: Vec<Vec<u32>>,
    /// The pairs of neighbours that are not adjacent, as last computed.
    fills: Vec<u32>,
    heap: BinaryHeap<Reverse<(u32, u32)>>,
    is_marked: Vec<bool>,
    work: Work,
}

const GONE: u32 = u32::MAX;
const TOO_WIDE: u32 = u32::MAX - 1;

impl Order {
    pub fn new(rows: &SparseRows) -> Self {
        let (n, lists) = (rows.len(), (0..rows.len()).map(|v| rows.row(v).to_vec()).collect());
        let heap = (0..n as u32).map(|v| Reverse((0, v))).collect();
        Self {
            lists,
            fills: vec![0; n],
            heap,
            is_marked: vec![false; n],
            work: 5 * rows.pass_cost(),
        }
    }

    /// Takes out the next vertex, and returns it with its neighbours. `None` if there is none that
    /// has few enough, or the search ends.
    pub fn next(&mut self, meter: &mut Meter) -> Option<(usize, Vec<u32>)> {
        let v = loop {
            meter.allows(std::mem::take(&mut self.work)).then_some(())?;
            let Reverse((fill, v)) = self.heap.pop()?;
            if fill == self.fills[v as usize] && self.refresh(v as usize) <= fill {
                break v as usize;
            }
        };
        let around = std::mem::take(&mut self.lists[v]);
        self.fills[v] = GONE;
        for &u in &around {
            let list = &mut self.lists[u as usize];
            list.retain(|&other| other as usize != v);
            list.iter().for_each(|&other| self.is_marked[other as usize] = true);
            list.extend(
                around.iter().filter(|&&other| other != u && !self.is_marked[other as usize]),
            );
            list.iter().for_each(|&other| self.is_marked[other as usize] = false);
            self.work += 30 + 4 * list.len() as Work;
        }
        for &u in &around {
            self.refresh(u as usize);
        }
        meter.spend(std::mem::take(&mut self.work));
        Some((v, around))
    }

    /// Computes the fill again, and queues the vertex with it.
    fn refresh(&mut self, v: usize) -> u32 {
        let (list, mut fill) = (&self.lists[v], TOO_WIDE);
        if list.len() <= MAX_WIDTH {
            list.iter().for_each(|&u| self.is_marked[u as usize] = true);
            let rows = list
                .iter()
                .map(|&u| &self.lists[u as usize])
                .inspect(|row| self.work += 12 + 2 * row.len() as Work);
            let ends = rows.flatten().filter(|&&other| self.is_marked[other as usize]).count();
            list.iter().for_each(|&u| self.is_marked[u as usize] = false);
            fill = ((list.len() * list.len().saturating_sub(1) - ends) / 2) as u32;
            self.heap.push(Reverse((fill, v as u32)));
        }
        self.work += 100;
        self.fills[v] = fill;
        fill
    }
}
