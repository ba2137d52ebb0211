//! A sparse graph as many small dense ones.

use crate::graph::sparse::{self, ABSENT};
use crate::graph::{BitMatrix, DenseGraph, SparseRows, bits, pick};
use crate::reduce::peel;
use crate::search::{Scope, Work};

/// Each vertex with its later neighbours in degeneracy order. Every clique lies in the
/// neighbourhood of its first vertex, and no neighbourhood is larger than the degeneracy.
pub(crate) struct Neighborhoods {
    /// The caller's number for each vertex here.
    pub ids: Vec<usize>,
    pub weights: Vec<f64>,
    later: SparseRows,
}

/// One thread's buffers for [`Neighborhoods::extract`].
pub(crate) struct Scratch {
    places: Vec<u32>,
    edges: Vec<(u32, u32)>,
    /// That of the extractions, for the caller to charge.
    pub work: Work,
}

impl Neighborhoods {
    /// The neighbourhoods within `core`, or `None` if the time runs out first.
    pub fn new(rows: &SparseRows, weights: &[f64], core: &[usize], scope: &Scope) -> Option<Self> {
        let ids = peel::degeneracy_order(rows, core, scope);
        let places = sparse::positions(rows.len(), &ids);
        let later = SparseRows::from_fn_while(
            ids.len(),
            |place| scope.allows(place),
            |place, entries| {
                let around = rows.neighbors(ids[place]).map(|u| places[u]);
                entries.extend(around.filter(|&other| other != ABSENT && other as usize > place));
            },
        )?;
        Some(Self { weights: pick(weights, &ids), ids, later })
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    pub fn scratch(&self) -> Scratch {
        Scratch { places: vec![ABSENT; self.len()], edges: Vec::new(), work: 0 }
    }

    /// The weight of `v` and its later neighbours.
    pub fn reach(&self, v: usize) -> f64 {
        self.weights[v] + self.later.neighbors(v).map(|u| self.weights[u]).sum::<f64>()
    }

    /// For each of some earlier vertices, its neighbours among `members`, as bits.
    pub fn rows_of(
        &self,
        earlier: impl Iterator<Item = usize>,
        members: &[usize],
        scratch: &mut Scratch,
    ) -> Vec<Vec<u64>> {
        let places = &mut scratch.places;
        members.iter().zip(0..).for_each(|(&u, place)| places[u] = place);
        let row = |v: usize| {
            let mut row = vec![0; members.len().div_ceil(64)];
            let inside =
                self.later.neighbors(v).map(|u| places[u]).filter(|&place| place != ABSENT);
            inside.for_each(|place| bits::insert(&mut row, place as usize));
            row
        };
        let rows = earlier.map(row).collect();
        members.iter().for_each(|&u| places[u] = ABSENT);
        rows
    }

    /// The later neighbours of `v` and the graph on them, unless it is plain that no clique of
    /// theirs reaches `needed` together with `v`.
    pub fn extract(
        &self,
        v: usize,
        needed: f64,
        scratch: &mut Scratch,
    ) -> Option<(Vec<usize>, DenseGraph)> {
        if self.reach(v) < needed {
            return None;
        }
        let (members, Scratch { places, edges, work }) = (self.later.row(v), scratch);
        members.iter().enumerate().for_each(|(place, &u)| places[u as usize] = place as u32);
        edges.clear();
        let mut best_reach = 0.0;
        for (place, u) in self.later.neighbors(v).enumerate() {
            let mut reach = self.weights[u];
            for other in self.later.neighbors(u).filter(|&other| places[other] != ABSENT) {
                edges.push((place as u32, places[other]));
                reach += self.weights[other];
            }
            *work += 10 + 2 * self.later.row(u).len() as Work;
            best_reach = reach.max(best_reach);
        }
        members.iter().for_each(|&u| places[u as usize] = ABSENT);
        if self.weights[v] + best_reach < needed {
            return None;
        }
        let mut adjacency = BitMatrix::new(members.len());
        edges.iter().for_each(|&(a, b)| adjacency.connect(a as usize, b as usize));
        let members: Vec<usize> = self.later.neighbors(v).collect();
        let weights = pick(&self.weights, &members);
        Some((members, DenseGraph { adjacency, weights }))
    }
}
