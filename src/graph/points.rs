//! The pairs of points that are near each other.
//!
//! The points are halved along their widest axis, again and again. Between two groups, only the
//! points that are near the other's bounding box are kept. That needs no grid, so neither the
//! dimension nor the spread of the coordinates is limited.

use super::{Graph, GraphBuilder};
use crate::error::require;
use crate::{Error, Result};

/// So many pairs are tested sooner one by one.
const FEW_PAIRS: usize = 400;
/// Groups of this many points take long enough to be worth a question whether to go on.
const MANY_POINTS: usize = 500;
/// The rounding of the coordinates may widen the radius by no more than this share of it. Coordinates
/// that are coarser than that are taken as they are.
const MOST_SLACK: f64 = 1e-3;

impl Graph {
    /// A graph with unit weights on points, which are joined when their Euclidean distance is at most
    /// `radius`. Point `i` has the `dimension` coordinates from `i * dimension` on.
    ///
    /// A distance that passes the radius only by the rounding of the coordinates counts as within it,
    /// so 0.3 and 0.4 are joined at the radius 0.1. In two or three dimensions the time is about
    /// linear in the size of the graph; in many it comes near to that of testing every pair.
    ///
    /// # Errors
    ///
    /// If the last point is incomplete, a number is not finite, the radius is negative, or the edges
    /// would pass the default memory limit.
    ///
    /// ```
    /// let graph = qualex::Graph::from_points(&[0.0, 0.0, 3.0, 4.0, 9.0, 9.0], 2, 5.0)?;
    /// assert_eq!(graph.edges().collect::<Vec<_>>(), [(0, 1)]);
    /// # Ok::<(), qualex::Error>(())
    /// ```
    pub fn from_points(coordinates: &[f64], dimension: usize, radius: f64) -> Result<Self> {
        Self::from_points_until(coordinates, dimension, radius, || false)
    }

    /// The same, but it asks `is_cancelled` every few milliseconds.
    ///
    /// # Errors
    ///
    /// As for [`from_points`](Self::from_points), and [`Error::Cancelled`] once `is_cancelled` holds.
    pub fn from_points_until(
        coordinates: &[f64],
        dimension: usize,
        radius: f64,
        is_cancelled: impl Fn() -> bool,
    ) -> Result<Self> {
        let mut builder = GraphBuilder::new(coordinates.len() / dimension.max(1))?;
        let visit = &mut |u, v| builder.add_edge(u, v).map(drop);
        near_pairs(coordinates, dimension, radius, &is_cancelled, visit)?;
        builder.build()
    }
}

pub(crate) fn check_radius(radius: f64) -> Result<()> {
    require((0.0..f64::INFINITY).contains(&radius), "the radius must be finite and not negative")
}

/// Visits each pair that is at most `radius` apart, once.
pub(crate) fn near_pairs(
    coordinates: &[f64],
    dimension: usize,
    radius: f64,
    is_cancelled: &dyn Fn() -> bool,
    visit: &mut dyn FnMut(usize, usize) -> Result<()>,
) -> Result<()> {
    check_radius(radius)?;
    require(dimension > 0, "a point needs at least one coordinate")?;
    require(coordinates.len().is_multiple_of(dimension), "the last point lacks a coordinate")?;
    require(coordinates.iter().all(|x| x.is_finite()), "the coordinates must be finite")?;
    // In units of the radius, no square that matters can overflow or vanish.
    let scale = radius.max(f64::MIN_POSITIVE).recip();
    let mut all: Vec<u32> = (0..(coordinates.len() / dimension) as u32).collect();
    let mut search =
        Search { coordinates, dimension, radius, scale, limit: 0.0, is_cancelled, visit };
    search.limit = search.limit_among(coordinates);
    search.within(&mut all)
}

struct Search<'a> {
    coordinates: &'a [f64],
    dimension: usize,
    radius: f64,
    scale: f64,
    /// The greatest square of a scaled distance that any pair is allowed.
    limit: f64,
    is_cancelled: &'a dyn Fn() -> bool,
    visit: &'a mut dyn FnMut(usize, usize) -> Result<()>,
}

/// The least and the greatest coordinate on each axis.
type Extent = Vec<[f64; 2]>;

impl<'a> Search<'a> {
    fn within(&mut self, points: &mut [u32]) -> Result<()> {
        if points.len().saturating_pow(2) <= 2 * FEW_PAIRS {
            return (1..points.len()).try_for_each(|at| self.test(points[at], &points[..at]));
        }
        let (low, high) = self.halves(points);
        self.within(low)?;
        self.within(high)?;
        self.between(low, high)
    }

    fn between(&mut self, first: &mut [u32], second: &mut [u32]) -> Result<()> {
        if first.len().saturating_mul(second.len()) <= FEW_PAIRS {
            return first.iter().try_for_each(|&u| self.test(u, second));
        }
        if first.len() + second.len() > MANY_POINTS && (self.is_cancelled)() {
            return Err(Error::Cancelled);
        }
        let first = self.near(first, &self.extent(second));
        let second = self.near(second, &self.extent(first));
        let (fewer, more) =
            if first.len() < second.len() { (first, second) } else { (second, first) };
        if fewer.is_empty() {
            return Ok(());
        }
        let (low, high) = self.halves(more);
        self.between(fewer, low)?;
        self.between(fewer, high)
    }

    fn test(&mut self, u: u32, others: &[u32]) -> Result<()> {
        for &v in others {
            let square = self.square(self.point(u).iter().zip(self.point(v)).map(|(a, b)| a - b));
            // Each pair is allowed only its own rounding, so that a far point widens nothing else.
            let own_limit = || self.limit_among(self.point(u)).max(self.limit_among(self.point(v)));
            if square <= self.limit && (square < 1.0 || square <= own_limit()) {
                (self.visit)(u as usize, v as usize)?;
            }
        }
        Ok(())
    }

    fn point(&self, v: u32) -> &'a [f64] {
        &self.coordinates[v as usize * self.dimension..][..self.dimension]
    }

    /// The square of the scaled distance.
    fn square(&self, offsets: impl Iterator<Item = f64>) -> f64 {
        offsets.map(|offset| (offset * self.scale).powi(2)).sum()
    }

    /// The greatest such square between points with these coordinates that are to be joined.
    fn limit_among(&self, coordinates: &[f64]) -> f64 {
        let largest = coordinates.iter().fold(self.radius, |most, x| x.abs().max(most));
        let rounding = f64::EPSILON * (2 + self.dimension) as f64 * largest;
        (self.radius * self.scale + rounding.min(MOST_SLACK * self.radius) * self.scale).powi(2)
    }

    fn extent(&self, points: &[u32]) -> Extent {
        let mut extent = vec![[f64::INFINITY, f64::NEG_INFINITY]; self.dimension];
        for &v in points {
            for ([low, high], &x) in extent.iter_mut().zip(self.point(v)) {
                (*low, *high) = (low.min(x), high.max(x));
            }
        }
        extent
    }

    /// Moves the points that are near `extent` to the front, and returns them.
    fn near<'b>(&self, points: &'b mut [u32], extent: &Extent) -> &'b mut [u32] {
        let mut count = 0;
        for at in 0..points.len() {
            let axes = self.point(points[at]).iter().zip(extent);
            let offsets = axes.map(|(x, [low, high])| (low - x).max(x - high).max(0.0));
            let is_near = self.square(offsets) <= self.limit;
            points.swap(count, at);
            count += usize::from(is_near);
        }
        &mut points[..count]
    }

    fn halves<'b>(&self, points: &'b mut [u32]) -> (&'b mut [u32], &'b mut [u32]) {
        let (extent, middle) = (self.extent(points), points.len() / 2);
        let width = |axis: usize| extent[axis][1] - extent[axis][0];
        let axis = (0..self.dimension).max_by(|&a, &b| width(a).total_cmp(&width(b))).unwrap_or(0);
        points.select_nth_unstable_by(middle, |&u, &v| {
            self.point(u)[axis].total_cmp(&self.point(v)[axis])
        });
        points.split_at_mut(middle)
    }
}
