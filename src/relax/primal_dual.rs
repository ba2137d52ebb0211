//! The primal-dual hybrid gradient method (Chambolle and Pock) for a packing program, with a step
//! for each row and column by its length, and over-relaxation.

use super::Constraints;
use crate::parallel::Team;
use crate::search::{Scope, Work};
use crate::simd::{self, Lanes, SLICE, Sliced};

/// Rows are sorted by length within windows of this many, which keeps neighbours close.
const WINDOW: usize = 512;

/// How far past its target each step goes. The method converges for anything below 2.
const RELAXATION: f32 = 1.8;

/// How much longer the steps of the point are than those of the multipliers.
const BALANCE: f32 = 6.0;

/// Fewer entries than this are not worth a thread.
const ENTRIES_PER_THREAD: usize = 300_000;

/// The vertices or the constraints, in an order of their own.
struct Side {
    /// The place of each in that order.
    places: Vec<u32>,
    /// For each, the places on the other side that it meets.
    matrix: Sliced,
    /// The weights, or the limits.
    targets: Vec<Lanes>,
    steps: Vec<Lanes>,
    values: Vec<Lanes>,
    /// What the other side sees. A last slice of zeros serves the padding.
    shown: Vec<Lanes>,
}

pub(super) struct PrimalDual {
    vertices: Side,
    rows: Side,
    /// The weights are divided by this.
    unit: f64,
}

impl PrimalDual {
    /// Begins at `point` and `multipliers`. `None` if the search ends first.
    pub fn new(
        constraints: &Constraints,
        weights: &[f64],
        point: &[f32],
        multipliers: &[f64],
        scope: &Scope,
    ) -> Option<Self> {
        let goes_on = || (!scope.is_over()).then_some(());
        goes_on()?;
        let (n, count) = (weights.len(), constraints.len());
        let unit =
            weights.iter().map(|weight| weight / n as f64).sum::<f64>().max(f64::MIN_POSITIVE);
        let mut starts = vec![0; n + 1];
        (0..count).flat_map(|row| constraints.row(row)).for_each(|&v| starts[v as usize] += 1);
        let (vertex_order, vertex_places) = by_length(n, |v| starts[v]);
        let (row_order, row_places) = by_length(count, |row| constraints.row(row).len());
        (0..n).for_each(|v| starts[v + 1] += starts[v]);
        goes_on()?;
        let mut meeting = vec![0; constraints.size()];
        for row in (0..count).rev() {
            for &v in constraints.row(row) {
                starts[v as usize] -= 1;
                meeting[starts[v as usize]] = row_places[row];
            }
        }
        goes_on()?;
        let padding = |len: usize| len.next_multiple_of(SLICE) as u32;
        let rows_of = |v: usize| &meeting[starts[v]..starts[v + 1]];
        let columns =
            Sliced::new(vertex_order.iter().map(|&v| rows_of(v).iter().copied()), padding(count));
        goes_on()?;
        let members = |row: usize| constraints.row(row).iter().map(|&v| vertex_places[v as usize]);
        let rows = Sliced::new(row_order.iter().map(|&row| members(row)), padding(n));
        // Any positive scale for each row keeps the method convergent, and heavy rows need long steps.
        let scales: Vec<f32> = (0..count)
            .map(|row| {
                let heaviest =
                    constraints.row(row).iter().fold(0.0, |most, &v| weights[v as usize].max(most));
                ((heaviest / unit) as f32).max(1e-6).sqrt() / BALANCE
            })
            .collect();
        let sorted_scales: Vec<f32> = row_order.iter().map(|&row| scales[row]).collect();
        let vertex = |v: usize| {
            let load: f32 = rows_of(v).iter().map(|&row| sorted_scales[row as usize]).sum();
            [(weights[v] / unit) as f32, 1.0 / load.max(1e-9), point[v]]
        };
        let row = |row: usize| {
            let step = scales[row] / constraints.row(row).len() as f32;
            [constraints.limits[row] as f32, step, (multipliers[row] / unit) as f32]
        };
        let vertices = Side::new(vertex_places, columns, vertex_order.into_iter().map(vertex));
        let rows = Side::new(row_places, rows, row_order.into_iter().map(row));
        let method = Self { vertices, rows, unit };
        scope.budget.charge(25 * method.step_cost());
        Some(method)
    }

    pub fn step_cost(&self) -> Work {
        let slices = self.vertices.matrix.len() + self.rows.matrix.len();
        crate::costs::lp_step(slices, self.vertices.matrix.size() + self.rows.matrix.size())
    }

    pub fn useful_threads(&self) -> usize {
        1 + self.rows.matrix.size() / ENTRIES_PER_THREAD
    }

    /// The result does not depend on `threads`.
    pub fn step(&mut self, team: &Team, threads: usize) {
        let threads = threads.min(self.useful_threads());
        self.vertices.update(
            &self.rows.shown,
            team,
            threads,
            #[inline(always)]
            |x, step, weight, load| {
                let next = (x + step * (weight - load)).clamp(0.0, 1.0);
                (flushed(x + RELAXATION * (next - x)), 2.0 * next - x)
            },
        );
        self.rows.update(
            &self.vertices.shown,
            team,
            threads,
            #[inline(always)]
            |lambda, step, limit, sum| {
                let next = (lambda + step * (sum - limit)).max(0.0);
                let relaxed = flushed(lambda + RELAXATION * (next - lambda));
                (relaxed, relaxed)
            },
        );
    }

    pub fn point(&self) -> Vec<f32> {
        self.vertices.in_order().map(|x| x.clamp(0.0, 1.0)).collect()
    }

    pub fn multipliers(&self) -> Vec<f64> {
        self.rows.in_order().map(|lambda| f64::from(lambda.max(0.0)) * self.unit).collect()
    }
}

/// A value that fades away must not become a slow subnormal number.
#[inline(always)]
fn flushed(value: f32) -> f32 {
    if value.abs() < 1e-20 { 0.0 } else { value }
}

/// The order, and the place of each in it.
fn by_length(count: usize, length: impl Fn(usize) -> usize) -> (Vec<usize>, Vec<u32>) {
    let mut keys: Vec<u64> =
        (0..count).map(|index| (length(index) as u64) << 32 | index as u64).collect();
    keys.chunks_mut(WINDOW).for_each(<[u64]>::sort_unstable);
    let order: Vec<usize> = keys.into_iter().map(|key| key as u32 as usize).collect();
    let places = crate::graph::sparse::positions(count, &order);
    (order, places)
}

impl Side {
    /// `entries` has the target, the step and the first value of each.
    fn new(places: Vec<u32>, matrix: Sliced, entries: impl Iterator<Item = [f32; 3]>) -> Self {
        let mut arrays = [(); 3].map(|()| vec![[0.0; SLICE]; matrix.len() + 1]);
        for (place, entry) in entries.enumerate() {
            arrays
                .iter_mut()
                .zip(entry)
                .for_each(|(array, value)| array.as_flattened_mut()[place] = value);
        }
        let [targets, steps, values] = arrays;
        Self { places, matrix, targets, steps, shown: values.clone(), values }
    }

    fn in_order(&self) -> impl Iterator<Item = f32> {
        self.places.iter().map(|&place| self.values.as_flattened()[place as usize])
    }

    /// `rule` takes a value, its step, its target and its sum over the other side, and gives the
    /// new value and what to show.
    fn update(
        &mut self,
        other: &[Lanes],
        team: &Team,
        threads: usize,
        rule: impl Fn(f32, f32, f32, f32) -> (f32, f32) + Sync,
    ) {
        let (slices, Self { matrix, targets, steps, values, shown, .. }) =
            (self.matrix.len(), self);
        let share = slices.div_ceil(threads).max(1);
        let mut shares: Vec<_> =
            values[..slices].chunks_mut(share).zip(shown.chunks_mut(share)).collect();
        team.each(&mut shares, |thread, (values, shown)| {
            simd::vectorized(
                #[inline(always)]
                || {
                    for (slice, (values, shown)) in
                        (thread * share..).zip(values.iter_mut().zip(shown.iter_mut()))
                    {
                        let (sums, steps, targets) = (
                            matrix.sums(slice, other.as_flattened()),
                            steps[slice],
                            targets[slice],
                        );
                        let results: [_; SLICE] = std::array::from_fn(|lane| {
                            rule(values[lane], steps[lane], targets[lane], sums[lane])
                        });
                        (*values, *shown) =
                            (results.map(|result| result.0), results.map(|result| result.1));
                    }
                },
            );
        });
    }
}
