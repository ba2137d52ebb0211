//! Lovász's and Schrijver's relaxations, by the boundary point method (Povh, Rendl and Wiegele).
//!
//! With z = √w, maximise zᵀXz over X ⪰ 0 of trace 1 that is 0 off the edges and the diagonal, and
//! for Schrijver's number nowhere negative. In the dual, M is zzᵀ on the edges and the diagonal (or
//! more, for Schrijver's) and free elsewhere, and its largest eigenvalue is a bound.
//!
//! One matrix S holds both: its positive part is X, and its negative part the dual slack, from
//! which M is read. A step projects onto the cone, then onto the other conditions.

use super::dual_point::{DualPoint, geometric_mean};
use crate::graph::{DenseGraph, bits};
use crate::greedy::Nbiw;
use crate::linalg::{Real, extremes, positive_part};
use crate::search::{Scope, Work};
use crate::{Result, memory};
use faer::Mat;
use std::sync::Arc;

/// How far past its target each step goes. The method converges for anything below 2.
const RELAXATION: f64 = 1.85;

/// The penalty follows a multiple of ‖X‖/‖Z‖, ever more slowly after the early steps. The first
/// multiple brings the bound down soonest, and gives way to the last, which converges better.
const BALANCES: [f64; 2] = [4.0, 0.7];
const EARLY_STEPS: u64 = 50;

/// X is held divided by this power of the weights on both sides, which evens out its entries.
const SCALING: f64 = 0.4;

/// Lighter vertices are raised to this share of the heaviest, which keeps the bound valid.
const LIGHTEST: f64 = 1e-9;

/// Only the lower triangles of its matrices are used.
pub(crate) struct Lovasz<T> {
    graph: Arc<DenseGraph>,
    is_schrijver: bool,
    /// The scale of each row of X, and z times it for the weights divided by `unit`.
    scales: Vec<f64>,
    roots: Vec<f64>,
    unit: f64,
    state: Arc<Mat<T>>,
    penalty: f64,
    /// The latest X that meets the conditions other than X ⪰ 0, and the latest Z.
    primal: Mat<T>,
    slack: Mat<T>,
    pub steps: u64,
}

impl<T: Real> Lovasz<T> {
    /// Refuses an order whose matrices would not fit in `limit`.
    pub fn check_memory(n: usize, limit: u64) -> Result<()> {
        let bytes = (10 * size_of::<T>() + 24) as f64 * (n as f64).powi(2);
        memory::check(bytes, limit, || format!("the dense relaxation of {n} vertices"))
    }

    /// The work of a step, which keeps all `threads` from other work.
    pub fn step_cost(n: usize, threads: usize) -> Work {
        let precision = if size_of::<T>() == 4 { 1.0 } else { 1.6 };
        (precision * 0.06 * (n as f64).powi(2) * (n + 700) as f64 * (threads as f64).sqrt()) as Work
            + 2000
    }

    /// Begins where the free entries of M cancel the others on average. The graph needs a vertex.
    pub fn new(graph: Arc<DenseGraph>, is_schrijver: bool) -> Self {
        let (n, unit) = (graph.len(), graph.heaviest());
        let roots: Vec<f64> =
            graph.weights.iter().map(|weight| (weight / unit).max(LIGHTEST).sqrt()).collect();
        let total: f64 = roots.iter().map(|root| root * root).sum();
        let around = |v: usize| {
            bits::ones(graph.row(v)).chain([v]).map(|u| roots[u] * roots[u]).sum::<f64>()
        };
        let fixed: f64 = (0..n).map(|v| roots[v] * roots[v] * around(v)).sum();
        let ratio = fixed / (total * total - fixed).max(1e-9 * fixed);
        let level = (fixed * (1.0 + ratio) / n as f64).sqrt().min(total);
        let scales: Vec<f64> =
            roots.iter().map(|root| (root * root * n as f64 / total).powf(SCALING)).collect();
        let (mut primal, mut slack, mut norms) = (Mat::zeros(n, n), Mat::zeros(n, n), [0.0; 2]);
        for (u, v) in (0..n).flat_map(|v| (v..n).map(move |u| (u, v))) {
            let product = roots[u] * roots[v];
            let (x, z) = match graph.adjacency.contains(v, u) {
                _ if u == v => (1.0 / n as f64, level - product),
                true => (0.7 * level * product / (total * total), -product),
                false => (0.0, ratio * product),
            };
            let z = z * scales[u] * scales[v];
            (primal[(u, v)], slack[(u, v)]) = (T::narrow(x), T::narrow(z));
            let count = if u == v { 1.0 } else { 2.0 };
            norms = [norms[0] + count * x * x, norms[1] + count * z * z];
        }
        let penalty = BALANCES[0] * (norms[0] / norms[1].max(1e-12)).sqrt();
        let state = Arc::new(Mat::from_fn(n, n, |u, v| {
            primal[(u, v)] - T::narrow(penalty) * slack[(u, v)]
        }));
        let roots = roots.iter().zip(&scales).map(|(root, scale)| root * scale).collect();
        Self { graph, is_schrijver, scales, roots, unit, state, penalty, primal, slack, steps: 0 }
    }

    /// One step, which is an iteration. False if the search ends first.
    pub fn step(&mut self, scope: &Scope) -> Result<bool> {
        let n = self.graph.len();
        if !scope.meter(Work::MAX).tick(Self::step_cost(n, scope.threads())) {
            return Ok(false);
        }
        let Some(cone) =
            positive_part(self.state.clone(), scope.threads(), &|| scope.control().is_halted())?
        else {
            return Ok(false);
        };
        let (mut norms, mut traces, inverse) =
            ([0.0; 2], [0.0; 3], T::narrow(self.penalty.recip()));
        for v in 0..n {
            let (cone, state) = (&cone.col_as_slice(v)[v..], &self.state.col_as_slice(v)[v..]);
            let slack = &mut self.slack.col_as_slice_mut(v)[v..];
            slack
                .iter_mut()
                .zip(cone.iter().zip(state))
                .for_each(|(z, (&x, &s))| *z = (x - s) * inverse);
            for (norm, column) in norms.iter_mut().zip([cone, slack]) {
                *norm += 2.0 * faer::ColRef::from_slice(column).squared_norm_l2().into()
                    - column[0].into().powi(2);
            }
            let square = self.scales[v].powi(2);
            let terms = [cone[0].into(), slack[0].into() + self.roots[v].powi(2), square];
            traces.iter_mut().zip(terms).for_each(|(trace, term)| *trace += square * term);
        }
        self.steps += 1;
        if norms[0] > 0.0 && norms[1] > 0.0 {
            let pace = if self.steps < EARLY_STEPS { 0.25 } else { 2.5 / self.steps as f64 };
            let balance = BALANCES[1]
                + (BALANCES[0] - BALANCES[1]) * (-(self.steps as f64) / EARLY_STEPS as f64).exp();
            self.penalty *=
                (balance * (norms[0] / norms[1]).sqrt() / self.penalty).clamp(0.3, 3.0).powf(pace);
        }
        let shift = (1.0 - traces[0] - self.penalty * traces[1]) / traces[2];
        self.project(&cone, T::narrow(shift));
        Ok(true)
    }

    /// Makes `primal` the nearest matrix to X + σ(Z + zzᵀ) that meets the conditions, and moves S
    /// towards it. `shift` is what its diagonal needs for a trace of 1.
    fn project(&mut self, cone: &Mat<T>, shift: T) {
        let [zero, penalty, relaxation] = [0.0, self.penalty, RELAXATION].map(T::narrow);
        let floor = T::narrow(if self.is_schrijver { 0.0 } else { f64::NEG_INFINITY });
        let (roots, state): (Vec<T>, _) = (
            self.roots.iter().map(|&root| T::narrow(root)).collect(),
            Arc::make_mut(&mut self.state),
        );
        for (v, &root) in roots.iter().enumerate() {
            let (row, primal, state) =
                (self.graph.row(v), self.primal.col_as_slice_mut(v), state.col_as_slice_mut(v));
            let (cone, slack) = (cone.col_as_slice(v), self.slack.col_as_slice(v));
            for u in v..roots.len() {
                let free = cone[u] + penalty * (slack[u] + roots[u] * root);
                let kept = std::hint::select_unpredictable(free > floor, free, floor);
                primal[u] = if u == v {
                    free + shift * T::narrow(self.scales[v].powi(2))
                } else {
                    std::hint::select_unpredictable(bits::contains(row, u), kept, zero)
                };
                state[u] = cone[u] - penalty * slack[u] + relaxation * (primal[u] - cone[u]);
            }
        }
    }

    /// The latest M, in the graph's own weights. `None` if `gives_up` says so first.
    pub fn dual_point(
        &self,
        scope: &Scope,
        gives_up: &dyn Fn() -> bool,
    ) -> Result<Option<DualPoint>> {
        let n = self.graph.len();
        let weights = &self.graph.weights;
        let matrix = Mat::from_fn(n, n, |u, v| {
            let free = -self.unit * self.slack[(u, v)].into() / (self.scales[u] * self.scales[v]);
            match self.graph.adjacency.contains(v, u) {
                _ if u <= v => {
                    if u == v {
                        weights[v]
                    } else {
                        0.0
                    }
                }
                true if self.is_schrijver => free.max(geometric_mean(weights[u], weights[v])),
                true => geometric_mean(weights[u], weights[v]),
                false => free,
            }
        });
        scope.charge(Lovasz::<f32>::step_cost(n, scope.threads()) * 2 / 3);
        let scaled = Mat::from_fn(n, n, |u, v| matrix[(u, v)] / self.unit);
        let ends = extremes(scaled, scope.threads(), gives_up)?;
        let bound = |[_, top]: [f64; 2]| {
            if top.is_nan() { f64::INFINITY } else { (top * self.unit).next_up() }
        };
        Ok(ends.map(|ends| DualPoint { matrix, bound: bound(ends) }))
    }

    /// The value of the latest X, which is near the relaxation's but may be on either side of it.
    pub fn estimate(&self) -> f64 {
        let column = |v: usize| {
            let entries = self.primal.col_as_slice(v)[v..].iter().zip(&self.roots[v..]);
            let sum: f64 = entries.map(|(&x, root)| x.into() * root).sum();
            self.roots[v] * (2.0 * sum - self.primal[(v, v)].into() * self.roots[v])
        };
        self.unit * (0..self.graph.len()).map(column).sum::<f64>()
    }

    /// The weight of a greedy clique by the diagonal of X. Where the relaxation is tight, that shows
    /// its value long before X itself does.
    pub fn rounded(&self) -> f64 {
        let diagonal: Vec<f64> = (0..self.graph.len())
            .map(|v| self.primal[(v, v)].into() * self.scales[v].powi(2))
            .collect();
        let mut nbiw = Nbiw::new(&self.graph.adjacency);
        nbiw.load(&diagonal);
        self.graph.weight_of(nbiw.clique())
    }

    /// A value that the relaxation is sure to reach: that of the latest X, with enough added to its
    /// diagonal to make it positive semidefinite. `None` if the search ends first.
    pub fn attained(&self, scope: &Scope) -> Result<Option<f64>> {
        let n = self.graph.len();
        // Adding in proportion to the diagonal costs far less than adding the same everywhere.
        let own = |v: usize| self.primal[(v, v)].into();
        let sizes: Vec<f64> = (0..n).map(|v| own(v).max(0.0) + 0.3 / n as f64).collect();
        let scaled =
            Mat::from_fn(n, n, |u, v| self.primal[(u, v)].into() / (sizes[u] * sizes[v]).sqrt());
        scope.charge(Lovasz::<f32>::step_cost(n, scope.threads()) * 2 / 3);
        let Some([least, _]) = extremes(scaled, scope.threads(), &|| scope.control().is_halted())?
        else {
            return Ok(None);
        };
        let trace: f64 =
            (0..n).map(|v| self.scales[v].powi(2) * (own(v) + (-least).max(0.0) * sizes[v])).sum();
        // Raised weights may have added this much.
        let raised =
            self.graph.weights.iter().filter(|&&weight| weight < LIGHTEST * self.unit).count();
        Ok(Some(self.estimate() / trace - raised as f64 * LIGHTEST * self.unit))
    }
}
