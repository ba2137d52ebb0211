//! A large graph as many small dense ones, most of which are never built.

use crate::costs;
use crate::exact::coloring_order;
use crate::graph::sparse::{self, ABSENT};
use crate::graph::{BitMatrix, DenseGraph, SparseRows, bits, pick};
use crate::reduce::peel;
use crate::search::{Scope, Work};
use crate::simd;

/// Each vertex with its later neighbours in degeneracy order. Every clique lies in the
/// neighbourhood of its first vertex, and no neighbourhood is larger than the degeneracy.
pub(crate) struct Neighborhoods {
    /// The caller's number for each vertex here.
    pub ids: Vec<usize>,
    pub weights: Vec<f64>,
    /// For each vertex, a bound on the cliques in which it comes first.
    pub bounds: Vec<f64>,
    rows: Rows,
}

enum Rows {
    Later(SparseRows),
    Matrix(BitMatrix),
}

/// One thread's buffers for [`Neighborhoods::extract`].
pub(crate) struct Scratch {
    places: Vec<u32>,
    edges: Vec<(u32, u32)>,
    residuals: Vec<f64>,
    /// That of the extractions, for the caller to charge.
    pub work: Work,
}

impl Neighborhoods {
    /// The neighbourhoods within `core`, or `None` if the time runs out first.
    pub fn new(rows: &SparseRows, weights: &[f64], core: &[usize], scope: &Scope) -> Option<Self> {
        let ids = peel::degeneracy_order(rows, core, scope);
        let places = sparse::positions(rows.len(), &ids);
        let mut meter = scope.pass_meter();
        let later = SparseRows::from_fn_while(
            ids.len(),
            |place| meter.allows(rows.row_cost(ids[place])),
            |place, entries| {
                let around = rows.neighbors(ids[place]).map(|u| places[u]);
                entries.extend(around.filter(|&other| other != ABSENT && other as usize > place));
            },
        )?;
        Self { weights: pick(weights, &ids), ids, bounds: Vec::new(), rows: Rows::Later(later) }
            .bounded(scope)
    }

    /// Those of a bit matrix, or `None` if the time runs out first.
    pub fn of_matrix(graph: &DenseGraph, scope: &Scope) -> Option<Self> {
        scope.budget.charge(2 * graph.pass_cost());
        let mut ids = coloring_order(graph);
        ids.reverse();
        let DenseGraph { adjacency, weights } = (!scope.is_over()).then(|| graph.induced(&ids))?;
        Self { ids, weights, bounds: Vec::new(), rows: Rows::Matrix(adjacency) }.bounded(scope)
    }

    /// Colours the whole graph once, from the last vertex back. Among the later neighbours of a
    /// vertex, a clique has at most the heaviest of each colour.
    fn bounded(mut self, scope: &Scope) -> Option<Self> {
        let (mut colors, mut bounds) = (vec![0u32; self.len()], self.weights.clone());
        let mut heaviest = vec![0.0];
        let mut meter = scope.pass_meter();
        for v in (0..self.len()).rev() {
            let mut later = 0;
            self.each_later(v, |u| {
                later += 1;
                let (most, weight) = (&mut heaviest[colors[u] as usize], self.weights[u]);
                *most = if weight > *most { weight } else { *most };
            });
            meter.allows(costs::list_pass(1, later + heaviest.len())).then_some(())?;
            // The last colour is one that no vertex has yet.
            let free = heaviest.iter().position(|&weight| weight == 0.0)?;
            (colors[v], bounds[v]) = (free as u32, bounds[v] + heaviest.iter().sum::<f64>());
            heaviest.fill(0.0);
            heaviest.resize(heaviest.len().max(free + 2), 0.0);
        }
        self.bounds = bounds;
        Some(self)
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    pub fn scratch(&self) -> Scratch {
        let (places, residuals) = (vec![ABSENT; self.len()], vec![0.0; self.len()]);
        Scratch { places, edges: Vec::new(), residuals, work: 0 }
    }

    #[inline(always)]
    fn each_later(&self, v: usize, mut visit: impl FnMut(usize)) {
        match &self.rows {
            Rows::Later(rows) => rows.neighbors(v).for_each(visit),
            Rows::Matrix(matrix) => {
                let onward = bits::ones(&matrix.row(v)[v / 64..]).map(|u| u + v / 64 * 64);
                onward.filter(|&u| u > v).for_each(&mut visit);
            }
        }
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
            self.each_later(v, |u| {
                if places[u] != ABSENT {
                    bits::insert(&mut row, places[u] as usize);
                }
            });
            row
        };
        let rows = earlier.map(row).collect();
        members.iter().for_each(|&u| places[u] = ABSENT);
        rows
    }

    /// The later neighbours of `v` and the graph on them, unless a colouring shows that no clique of
    /// theirs reaches `needed` together with `v`.
    pub fn extract(
        &self,
        v: usize,
        needed: f64,
        scratch: &mut Scratch,
    ) -> Option<(Vec<usize>, DenseGraph)> {
        (self.bounds[v] >= needed).then_some(())?;
        let (mut members, needed) = (Vec::new(), needed - self.weights[v]);
        self.each_later(v, |u| members.push(u));
        let weights = pick(&self.weights, &members);
        let adjacency = match &self.rows {
            Rows::Matrix(matrix) => {
                scratch.may_reach(matrix, &members, &weights, needed).then_some(())?;
                scratch.work += costs::matrix_pick(members.len(), self.len() - v);
                matrix.induced(&members)
            }
            Rows::Later(rows) => {
                let matrix = scratch.gather(rows, &members, &self.weights, needed)?;
                let all: Vec<usize> = (0..members.len()).collect();
                scratch.may_reach(&matrix, &all, &weights, needed).then_some(matrix)?
            }
        };
        Some((members, DenseGraph { adjacency, weights }))
    }
}

impl Scratch {
    /// The matrix on `members`, unless none of them weighs `needed` with its later neighbours there.
    fn gather(
        &mut self,
        later: &SparseRows,
        members: &[usize],
        weights: &[f64],
        needed: f64,
    ) -> Option<BitMatrix> {
        let Self { places, edges, work, .. } = self;
        members.iter().zip(0..).for_each(|(&u, place)| places[u] = place);
        edges.clear();
        let mut best_reach = 0.0;
        for (&u, place) in members.iter().zip(0..) {
            let mut reach = weights[u];
            for other in later.neighbors(u).filter(|&other| places[other] != ABSENT) {
                edges.push((place, places[other]));
                reach += weights[other];
            }
            *work += 10 + 2 * later.row(u).len() as Work;
            best_reach = reach.max(best_reach);
        }
        members.iter().for_each(|&u| places[u] = ABSENT);
        let mut matrix = (best_reach >= needed).then(|| BitMatrix::new(members.len()))?;
        edges.iter().for_each(|&(a, b)| matrix.connect(a as usize, b as usize));
        Some(matrix)
    }

    /// Whether a greedy cover of the `weights` of `members` by independent sets costs `needed`. It
    /// works in the rows of `matrix` as they are, from the last member back.
    fn may_reach(
        &mut self,
        matrix: &BitMatrix,
        members: &[usize],
        weights: &[f64],
        needed: f64,
    ) -> bool {
        let first = members.first().map_or(0, |v| v / 64);
        let mut uncovered = vec![0; matrix.len().div_ceil(64) - first];
        for (&v, &weight) in members.iter().zip(weights) {
            bits::insert(&mut uncovered, v - 64 * first);
            self.residuals[v - 64 * first] = weight;
        }
        let (mut free, mut class, mut bound) = (uncovered.clone(), Vec::new(), 0.0);
        simd::vectorized(
            #[inline(always)]
            || {
                while bound < needed && !bits::is_empty(&uncovered) {
                    free.copy_from_slice(&uncovered);
                    for word in (0..free.len()).rev() {
                        while let Some(bit) = free[word].checked_ilog2() {
                            let v = 64 * word + bit as usize;
                            let row = &matrix.row(64 * first + v)[first..];
                            free[..=word].iter_mut().zip(row).for_each(|(free, row)| *free &= !row);
                            free[word] ^= 1 << bit;
                            class.push(v);
                        }
                    }
                    let residuals = &mut self.residuals;
                    let charge = class.iter().fold(f64::INFINITY, |all, &v| residuals[v].min(all));
                    self.work += costs::wide_class(class.len(), free.len());
                    bound += charge;
                    for v in class.drain(..) {
                        residuals[v] -= charge;
                        uncovered[v / 64] ^= u64::from(residuals[v] <= 0.0) << (v % 64);
                    }
                }
            },
        );
        bound >= needed
    }
}
