//! The colouring bound with split weights.

use super::clauses::Clauses;
use super::words::Words;
use crate::graph::{DenseGraph, bits};
use crate::search::Work;
use crate::simd;

/// A node stops looking for cores after this many vertices that have none.
const PATIENCE: usize = 8;

/// A vertex to branch on, with a bound on the cliques among it and the vertices listed before it
/// or not at all.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub vertex: usize,
    pub bound: f64,
}

/// Covers the weights with independent sets. A clique has at most one vertex of each set, so it
/// weighs no more than the sets are charged.
pub(super) struct Coloring<W> {
    /// The non-neighbours of each vertex, without itself.
    pub conflicts: Vec<W>,
    pub weights: Vec<f64>,
    residuals: Vec<f64>,
    class: Vec<u32>,
    uncovered: W,
    deferred: W,
    compatible: W,
    pub strength: Strength,
    clauses: Clauses<W>,
}

/// How hard a node tries to do without branches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Strength {
    Coloring,
    /// Unit propagation on the classes.
    Propagation,
    /// That with failed literals.
    LookAhead,
}

impl Strength {
    pub const ALL: [Self; 3] = [Self::Coloring, Self::Propagation, Self::LookAhead];
}

impl<W: Words> Coloring<W> {
    pub fn new(graph: DenseGraph, strength: Strength) -> Self {
        let (n, complement) = (graph.len(), graph.adjacency.complement());
        let empty = W::from_row(&vec![0; bits::words_for(n)], n);
        Self {
            conflicts: (0..n).map(|v| W::from_row(complement.row(v), n)).collect(),
            residuals: graph.weights.clone(),
            weights: graph.weights,
            class: vec![0; n],
            uncovered: empty.clone(),
            deferred: empty.clone(),

            strength,
            clauses: Clauses::new(n, empty.clone()),
            compatible: empty,
        }
    }

    /// The set of all vertices.
    pub fn everything(&self) -> W {
        W::from_row(&bits::full(self.weights.len()), self.weights.len())
    }

    /// Makes `child` the neighbours of `v` among `candidates`, which must not hold `v`.
    #[inline(always)]
    pub fn narrow(&self, candidates: &W, v: usize, child: &mut W) {
        let words = candidates.as_ref().iter().zip(self.conflicts[v].as_ref());
        child
            .as_mut()
            .iter_mut()
            .zip(words)
            .for_each(|(child, (all, apart))| *child = all & !apart);
    }

    /// Appends the candidates that do not fit under `needed`, by rising bound. Returns its work.
    ///
    /// Each set is charged only its lightest remaining weight, so a heavy vertex is spread over
    /// several sets, and is covered when the last of them is made. A set that does not fit waits
    /// until the end, which leaves the room to lighter ones.
    #[inline(always)]
    pub fn branches(&mut self, candidates: &W, needed: f64, branches: &mut Vec<Branch>) -> Work {
        self.residuals.copy_from_slice(&self.weights);
        self.uncovered.clone_from(candidates);
        let (mut bound, mut placed, propagates) = (0.0, 0, self.strength != Strength::Coloring);
        if propagates {
            self.clauses.clear();
        }
        while !bits::is_empty(self.uncovered.as_ref()) {
            let (size, charge) = self.next_class();
            placed += size + 1;
            if bound + charge < needed {
                bound += charge;
                if propagates {
                    self.clauses.add(&self.class[..size], charge);
                }
                self.charge(size, charge, |_| {});
            } else {
                for &v in &self.class[..size] {
                    bits::remove(self.uncovered.as_mut(), v as usize);
                    bits::insert(self.deferred.as_mut(), v as usize);
                }
            }
        }
        std::mem::swap(&mut self.uncovered, &mut self.deferred);
        if propagates && bound > 0.0 {
            placed += self.absorb();
        }
        while !bits::is_empty(self.uncovered.as_ref()) {
            let (size, charge) = self.next_class();
            placed += size + 1;
            bound += charge;
            self.charge(size, charge, |vertex| branches.push(Branch { vertex, bound }));
        }
        crate::costs::coloring(self.weights.len(), placed, std::mem::take(&mut self.clauses.work))
    }

    /// Covers what it can of the uncovered vertices with cores, a class at a time. Returns how many
    /// vertices it placed in classes.
    #[inline(always)]
    fn absorb(&mut self) -> usize {
        let (mut placed, looks_ahead, mut misses) = (0, self.strength == Strength::LookAhead, 0);
        while misses < PATIENCE
            && !self.clauses.is_exhausted()
            && !bits::is_empty(self.uncovered.as_ref())
        {
            let ((size, _), mut refuted, mut lightest) = (self.next_class(), 0, f64::INFINITY);
            for place in 0..size {
                let v = self.class[place] as usize;
                if misses < PATIENCE
                    && !self.clauses.is_exhausted()
                    && self.clauses.refutes(v, &self.conflicts, looks_ahead)
                {
                    self.class[refuted] = v as u32;
                    (refuted, lightest) = (refuted + 1, lightest.min(self.residuals[v]));
                } else {
                    bits::remove(self.uncovered.as_mut(), v);
                    bits::insert(self.deferred.as_mut(), v);
                    misses += 1;
                }
            }
            if refuted > 0 {
                let charge = self.clauses.spend_core(&self.class[..refuted], lightest);
                self.charge(refuted, charge, |_| {});
            }
            placed += size;
        }
        for (uncovered, deferred) in self.uncovered.as_mut().iter_mut().zip(self.deferred.as_mut())
        {
            *uncovered |= std::mem::take(deferred);
        }
        placed
    }

    /// Puts a greedy independent set of uncovered vertices in `class`; returns its size and its
    /// lightest remaining weight.
    #[inline(always)]
    fn next_class(&mut self) -> (usize, f64) {
        self.compatible.clone_from(&self.uncovered);
        let (compatible, mut size, mut lightest) = (self.compatible.as_mut(), 0, f64::INFINITY);
        for word in 0..compatible.len() {
            while compatible[word] != 0 {
                let v = 64 * word + compatible[word].trailing_zeros() as usize;
                bits::intersect(&mut compatible[word..], &self.conflicts[v].as_ref()[word..]);
                lightest = if self.residuals[v] < lightest { self.residuals[v] } else { lightest };
                self.class[size] = v as u32;
                size += 1;
            }
        }
        (size, lightest)
    }

    #[inline(always)]
    fn charge(&mut self, size: usize, charge: f64, mut on_covered: impl FnMut(usize)) {
        for &v in &self.class[..size] {
            let v = v as usize;
            self.residuals[v] -= charge;
            let covered = self.residuals[v] <= 0.0;
            self.uncovered.as_mut()[v / 64] ^= u64::from(covered) << (v % 64);
            if covered {
                on_covered(v);
            }
        }
    }
}

/// For each vertex, a bound on the cliques among it and the vertices before it.
pub(super) fn prefix_bounds(graph: &DenseGraph) -> Vec<f64> {
    let mut coloring = Coloring::<Vec<u64>>::new(graph.clone(), Strength::Coloring);
    let (all, mut branches) = (coloring.everything(), Vec::new());
    simd::vectorized(
        #[inline(always)]
        || coloring.branches(&all, 0.0, &mut branches),
    );
    let mut bounds = vec![0.0; graph.len()];
    branches.iter().for_each(|branch| bounds[branch.vertex] = branch.bound);
    (1..bounds.len()).for_each(|v| bounds[v] = f64::max(bounds[v], bounds[v - 1]));
    bounds
}

/// A weight that no clique of `graph` exceeds, in O(n²) or a little more.
pub(crate) fn coloring_bound(graph: &DenseGraph) -> f64 {
    prefix_bounds(graph).pop().unwrap_or(0.0)
}
