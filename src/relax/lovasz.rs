//! Lovász's and Schrijver's relaxations, by the boundary point method (Povh, Rendl and Wiegele).
//!
//! With z = √w, maximise zᵀXz over X ⪰ 0 of trace 1 that is 0 off the edges and the diagonal, and
//! for Schrijver's number nowhere negative. In the dual, M is zzᵀ on the edges and the diagonal (or
//! more, for Schrijver's) and free elsewhere, and its largest eigenvalue is a bound.
//!
//! One matrix S holds both: its positive part is X, and its negative part the dual slack, from
//! which M is read. A step projects onto the cone, then onto the other conditions. Now and then the
//! penalty and the scales are tuned to the iterate, and in between the steps are accelerated.

use super::anderson::{Anderson, DEPTH};
use super::dual_point::{DualPoint, geometric_mean};
use super::primal_point::PrimalPoint;
use crate::graph::{DenseGraph, bits};
use crate::linalg::{Real, extremes, positive_part};
use crate::search::{Scope, Work};
use crate::{Result, memory};
use faer::Mat;
use std::sync::Arc;

/// How far past its target each step goes. The method converges for anything below 2.
const RELAXATION: f64 = 1.75;

/// The penalty follows a multiple of ‖X‖/‖Z‖. The first multiple brings the bound down soonest,
/// and over the early steps gives way to the last, which converges better.
const BALANCES: [f64; 2] = [2.0, 1.2];
const EARLY_STEPS: f64 = 50.0;

/// The penalty is tuned at each of this many steps, and then after at least this many more.
const EPOCH: u64 = 10;

/// X is held divided on both sides by this power of its diagonal, at first of the weights, which
/// evens out its entries. Each entry of the diagonal counts as larger by a share of the mean.
const SCALING: f64 = 0.32;
const LEAST_DIAGONAL: f64 = 0.08;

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
    /// The latest X ⪰ 0, the latest X that meets the other conditions, and the latest Z.
    cone: Mat<T>,
    primal: Mat<T>,
    slack: Mat<T>,
    anderson: Anderson<T>,
    next_tuning: u64,
    pub steps: u64,
}

impl<T: Real> Lovasz<T> {
    /// Refuses an order whose matrices would not fit in `limit`.
    pub fn check_memory(n: usize, limit: u64) -> Result<()> {
        let bytes = ((12 + DEPTH) * size_of::<T>() + 24) as f64 * (n as f64).powi(2);
        memory::check(bytes, limit, || format!("the dense relaxation of {n} vertices"))
    }

    /// The work of a step, which keeps all `threads` from other work.
    pub fn step_cost(n: usize, threads: usize) -> Work {
        let precision = if size_of::<T>() == 4 { 1.0 } else { 1.6 };
        (precision * crate::costs::semidefinite_step(n) * (threads as f64).sqrt()) as Work + 2000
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
        Self {
            graph,
            is_schrijver,
            scales,
            roots,
            unit,
            state,
            penalty,
            cone: primal.clone(),
            primal,
            slack,
            anderson: Anderson::new(),
            next_tuning: 1,
            steps: 0,
        }
    }

    /// One step, which is an iteration. False if the search ends first.
    pub fn step(&mut self, scope: &Scope) -> Result<bool> {
        let n = self.graph.len();
        if !scope.meter(Work::MAX).tick(Self::step_cost(n, scope.budget.threads())) {
            return Ok(false);
        }
        let Some(cone) = positive_part(self.state.clone(), scope.budget.threads(), &|| {
            scope.control().is_halted()
        })?
        else {
            return Ok(false);
        };
        let inverse = T::narrow(self.penalty.recip());
        for v in 0..n {
            let (cone, state) = (&cone.col_as_slice(v)[v..], &self.state.col_as_slice(v)[v..]);
            let slack = self.slack.col_as_slice_mut(v)[v..].iter_mut();
            slack.zip(cone.iter().zip(state)).for_each(|(z, (&x, &s))| *z = (x - s) * inverse);
        }
        (self.cone, self.steps) = (cone, self.steps + 1);
        if self.steps == self.next_tuning {
            let is_early = self.steps < EPOCH;
            self.next_tuning += if is_early { 1 } else { EPOCH.max(self.steps / 3) };
            if !is_early {
                self.rescale();
            }
            self.balance(if is_early { 0.25 } else { 0.8 });
            self.anderson.forget();
        }
        self.project();
        self.advance();
        Ok(true)
    }

    /// Moves the scales half way to those that the diagonal of X asks for.
    fn rescale(&mut self) {
        let n = self.graph.len();
        let wanted = |(v, scale): (usize, &f64)| {
            let share = n as f64 * scale * scale * self.cone[(v, v)].into().max(0.0);
            (scale * (share + LEAST_DIAGONAL).powf(SCALING)).sqrt()
        };
        let scales: Vec<f64> = self.scales.iter().enumerate().map(wanted).collect();
        let size = (scales.iter().map(|scale| scale * scale).sum::<f64>() / n as f64).sqrt();
        let growths: Vec<f64> = (0..n).map(|v| scales[v] / size / self.scales[v]).collect();
        for v in 0..n {
            (self.scales[v], self.roots[v]) =
                (self.scales[v] * growths[v], self.roots[v] * growths[v]);
            let entries =
                self.cone.col_as_slice_mut(v).iter_mut().zip(self.slack.col_as_slice_mut(v));
            for ((x, z), growth) in entries.zip(&growths).skip(v) {
                let factor = T::narrow(growth * growths[v]);
                (*x, *z) = (*x / factor, *z * factor);
            }
        }
    }

    /// Moves the penalty by this power of the way to where it should be.
    fn balance(&mut self, pace: f64) {
        let [x, z] = [&self.cone, &self.slack].map(|lower| {
            let column = |v: usize| {
                2.0 * lower.get(v.., v).squared_norm_l2().into() - lower[(v, v)].into().powi(2)
            };
            (0..lower.ncols()).map(column).sum::<f64>()
        });
        if x > 0.0 && z > 0.0 {
            let early = (-(self.steps as f64) / EARLY_STEPS).exp();
            let balance = BALANCES[1] + (BALANCES[0] - BALANCES[1]) * early;
            self.penalty *= (balance * (x / z).sqrt() / self.penalty).clamp(0.3, 3.0).powf(pace);
        }
    }

    /// Makes `primal` the nearest matrix to X + σ(Z + zzᵀ) that meets the conditions.
    fn project(&mut self) {
        let [zero, penalty] = [0.0, self.penalty].map(T::narrow);
        let floor = T::narrow(if self.is_schrijver { 0.0 } else { f64::NEG_INFINITY });
        let roots: Vec<T> = self.roots.iter().map(|&root| T::narrow(root)).collect();
        let (mut trace, mut fourths) = (0.0, 0.0);
        for (v, &root) in roots.iter().enumerate() {
            let (row, primal) = (self.graph.row(v), self.primal.col_as_slice_mut(v));
            let (cone, slack) = (self.cone.col_as_slice(v), self.slack.col_as_slice(v));
            let free = |u: usize| cone[u] + penalty * (slack[u] + roots[u] * root);
            for (u, entry) in primal.iter_mut().enumerate().skip(v + 1) {
                let kept = std::hint::select_unpredictable(free(u) > floor, free(u), floor);
                *entry = std::hint::select_unpredictable(bits::contains(row, u), kept, zero);
            }
            primal[v] = free(v);
            trace += self.scales[v].powi(2) * primal[v].into();
            fourths += self.scales[v].powi(4);
        }
        for (v, scale) in self.scales.iter().enumerate() {
            self.primal[(v, v)] += T::narrow((1.0 - trace) / fourths * scale * scale);
        }
    }

    /// Moves S towards `primal`.
    fn advance(&mut self) {
        let (n, [penalty, relaxation]) =
            (self.graph.len(), [self.penalty, RELAXATION].map(T::narrow));
        let (mut point, mut residual) =
            (Vec::with_capacity(n * (n + 1) / 2), Vec::with_capacity(n * (n + 1) / 2));
        for v in 0..n {
            let [cone, primal, slack] =
                [&self.cone, &self.primal, &self.slack].map(|lower| &lower.col_as_slice(v)[v..]);
            let start = residual.len();
            residual.extend(primal.iter().zip(cone).map(|(&p, &x)| relaxation * (p - x)));
            let plain = cone.iter().zip(slack).zip(&residual[start..]);
            point.extend(plain.map(|((&x, &z), &moved)| x - penalty * z + moved));
        }
        let (mixed, state) = (self.anderson.mix(point, residual), Arc::make_mut(&mut self.state));
        let mut rest = &mixed[..];
        for v in 0..n {
            let column;
            (column, rest) = rest.split_at(n - v);
            state.col_as_slice_mut(v)[v..].copy_from_slice(column);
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
                _ if u == v => weights[v],
                _ if u < v => 0.0,
                true if self.is_schrijver => free.max(geometric_mean(weights[u], weights[v])),
                true => geometric_mean(weights[u], weights[v]),
                false => free,
            }
        });
        scope.budget.charge(Lovasz::<f32>::step_cost(n, scope.budget.threads()) * 2 / 3);
        let scaled = Mat::from_fn(n, n, |u, v| matrix[(u, v)] / self.unit);
        if !scaled.as_ref().is_all_finite() {
            return Ok(Some(DualPoint { matrix, bound: f64::INFINITY }));
        }
        let ends = extremes(scaled, scope.budget.threads(), gives_up)?;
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

    /// The point of a greedy clique by the diagonal of X. Where the relaxation is tight, that shows
    /// its value long before X itself does.
    pub fn rounded(&self) -> PrimalPoint {
        let diagonal: Vec<f64> = (0..self.graph.len())
            .map(|v| self.primal[(v, v)].into() * self.scales[v].powi(2))
            .collect();
        PrimalPoint::by_greedy(&self.graph, &diagonal)
    }

    /// The proportions of what to add to the diagonal. With E the error of X, they approach
    /// Dᵤ = Σᵥ Eᵤᵥ²/Dᵥ, which spends on each row what its own error calls for.
    fn padding(&self) -> Vec<f64> {
        let n = self.graph.len();
        let mut sizes: Vec<f64> =
            (0..n).map(|v| self.primal[(v, v)].into().max(0.0) + 0.3 / n as f64).collect();
        for _ in 0..3 {
            let (mut sums, inverses) =
                (vec![0.0; n], sizes.iter().map(|size| size.recip()).collect::<Vec<_>>());
            for (u, v) in (0..n).flat_map(|v| (v..n).map(move |u| (u, v))) {
                let error = (self.primal[(u, v)] - self.cone[(u, v)]).into().powi(2);
                sums[u] += error * inverses[v];
                sums[v] += error * inverses[u];
            }
            // The floor keeps the scaled matrix, and so the margin for its rounding, moderate.
            let size = |v: usize| (sizes[v] * sums[v]).sqrt() + 1e-9 / n as f64;
            sizes = (0..n).map(size).collect();
        }
        sizes
    }

    /// The latest X, with enough added to its diagonal to make it positive semidefinite. `None` if the search ends first.
    pub fn attained(&self, scope: &Scope) -> Result<Option<PrimalPoint>> {
        let n = self.graph.len();
        let (own, sizes) = (|v: usize| self.primal[(v, v)].into(), self.padding());
        let scaled =
            Mat::from_fn(n, n, |u, v| self.primal[(u, v)].into() / (sizes[u] * sizes[v]).sqrt());
        scope.budget.charge(Lovasz::<f32>::step_cost(n, scope.budget.threads()) * 2 / 3);
        let Some([least, _]) =
            extremes(scaled, scope.budget.threads(), &|| scope.control().is_halted())?
        else {
            return Ok(None);
        };
        let trace: f64 =
            (0..n).map(|v| self.scales[v].powi(2) * (own(v) + (-least).max(0.0) * sizes[v])).sum();
        // Raised weights may have added this much.
        let raised =
            self.graph.weights.iter().filter(|&&weight| weight < LIGHTEST * self.unit).count();
        let value = self.estimate() / trace - raised as f64 * LIGHTEST * self.unit;
        let matrix = Mat::from_fn(n, n, |u, v| {
            let added = if u == v { (-least).max(0.0) * sizes[v] } else { 0.0 };
            (self.primal[(u.max(v), u.min(v))].into() + added) * self.scales[u] * self.scales[v]
                / trace
        });
        Ok(Some(PrimalPoint { vertices: (0..n).collect(), matrix, value }))
    }
}
