//! Places on the Earth, and the radius within which they or other points are joined.
//!
//! A place becomes a point on the unit sphere. The chord between two points grows with their arc, so
//! the search for near points serves, and neither the date line nor a pole is special.

use super::Graph;
use super::points::check_radius;
use crate::error::require;
use crate::{Error, Result};
use std::f64::consts::PI;
use std::str::FromStr;

/// The mean radius of the Earth, in metres.
const EARTH_RADIUS: f64 = 6_371_008.8;

/// Each unit in metres. `km` must be tried before `m`.
const UNITS: [(&str, f64); 3] = [("km", 1000.0), ("mi", 1609.344), ("m", 1.0)];

/// The distance within which two points are joined. It parses from `5`, `10km`, `250m` or `3mi`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Radius {
    /// A Euclidean distance, in the unit of the coordinates.
    Euclidean(f64),
    /// Metres along the surface of the Earth, between latitudes and longitudes.
    Meters(f64),
}

impl Radius {
    /// The Euclidean distance that it stands for, which for places is a chord of the unit sphere.
    pub(crate) fn euclidean(self) -> Result<f64> {
        let (Self::Euclidean(length) | Self::Meters(length)) = self;
        check_radius(length)?;
        Ok(match self {
            Self::Euclidean(_) => length,
            Self::Meters(_) => 2.0 * ((length / EARTH_RADIUS).min(PI) / 2.0).sin(),
        })
    }
}

impl FromStr for Radius {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lowered = text.trim().to_lowercase();
        let number = |digits: &str| digits.trim().parse::<f64>().ok();
        let meters = |(unit, size): (&str, f64)| Some(size * number(lowered.strip_suffix(unit)?)?);
        let radius = number(&lowered)
            .map(Self::Euclidean)
            .or_else(|| UNITS.into_iter().find_map(meters).map(Self::Meters));
        radius.ok_or_else(|| {
            Error::InvalidArgument(format!("{text:?} is not a radius like 5, 10km, 250m or 3mi"))
        })
    }
}

/// The point of the unit sphere at these degrees. One place always gives the same point, however its
/// longitude is written.
pub(crate) fn on_unit_sphere(latitude: f64, longitude: f64) -> Result<[f64; 3]> {
    require(latitude.abs() <= 90.0, "a latitude must be from -90 to 90 degrees")?;
    require(longitude.abs() <= 360.0, "a longitude must be from -360 to 360 degrees")?;
    let turns = f64::from(i8::from(longitude > 180.0) - i8::from(longitude <= -180.0));
    let (east, forward) = (longitude - 360.0 * turns).to_radians().sin_cos();
    let from_axis = if latitude.abs() == 90.0 { 0.0 } else { latitude.to_radians().cos() };
    Ok([from_axis * forward, from_axis * east, latitude.to_radians().sin()])
}

impl Graph {
    /// A graph with unit weights on places, which are joined when the way between them along the
    /// Earth is at most `meters`. Each place is a latitude and a longitude, in degrees.
    ///
    /// The Earth is a sphere of 6371.0088 km, so a distance can be 0.6% off that on the ellipsoid.
    /// The time is about linear in the size of the graph.
    ///
    /// # Errors
    ///
    /// If a place is out of range, the distance is negative, or the edges would pass the default
    /// memory limit.
    ///
    /// ```
    /// let across_the_date_line = [[-17.0, 179.99], [-17.0, -179.99], [-17.0, 0.0]];
    /// let graph = qualex::Graph::from_places(&across_the_date_line, 3000.0)?;
    /// assert_eq!(graph.edges().collect::<Vec<_>>(), [(0, 1)]);
    /// # Ok::<(), qualex::Error>(())
    /// ```
    pub fn from_places(places: &[[f64; 2]], meters: f64) -> Result<Self> {
        Self::from_places_until(places, meters, || false)
    }

    /// The same, but it asks `is_cancelled` every few milliseconds.
    ///
    /// # Errors
    ///
    /// As for [`from_places`](Self::from_places), and [`Error::Cancelled`] once `is_cancelled` holds.
    pub fn from_places_until(
        places: &[[f64; 2]],
        meters: f64,
        is_cancelled: impl Fn() -> bool,
    ) -> Result<Self> {
        let points =
            places.iter().map(|&[latitude, longitude]| on_unit_sphere(latitude, longitude));
        let points = points.collect::<Result<Vec<_>>>()?;
        let chord = Radius::Meters(meters).euclidean()?;
        Self::from_points_until(points.as_flattened(), 3, chord, is_cancelled)
    }
}
