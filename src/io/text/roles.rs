//! What each column of a table was read as.

use crate::named::named_enum;
use std::fmt;

named_enum! {
    /// What a column of a table was read as.
    "role" Role {
        /// It names an end of an edge, or a part of one.
        End = "end",
        /// It names a row of a matrix, or a point.
        Name = "name",
        /// It weighs an edge or a point.
        Weight = "weight",
        /// It decides whether a row is an edge.
        Tested = "tested",
        /// It has entries of a matrix.
        Entry = "entry",
        /// It is a coordinate of a point.
        Coordinate = "coordinate",
        /// It is the latitude of a place.
        Latitude = "latitude",
        /// It is the longitude of a place.
        Longitude = "longitude",
        /// Nothing was taken from it.
        Unused = "unused",
    }
}

/// A column of a table, or a run of columns of a matrix, with its role.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Column {
    /// Its place, from 1.
    pub number: usize,
    /// How many columns it stands for. Only the entries of a matrix are more than one.
    pub count: usize,
    /// Its heading, if it has one.
    pub heading: Option<String>,
    /// What it was read as.
    pub role: Role,
}

impl Column {
    /// `count` columns without headings, from the place `first` on, which counts from 0.
    pub(in crate::io) fn run(first: usize, count: usize, role: Role) -> Self {
        Self { number: first + 1, count, heading: None, role }
    }

    /// Each of the first `width` columns.
    pub(in crate::io) fn all(
        width: usize,
        headings: &[Vec<u8>],
        role_of: impl Fn(usize) -> Role,
    ) -> Vec<Self> {
        let column = |at: usize| {
            let heading = headings.get(at).filter(|heading| !heading.is_empty());
            let heading = heading.map(|heading| String::from_utf8_lossy(heading).into_owned());
            Self { heading, ..Self::run(at, 1, role_of(at)) }
        };
        (0..width).map(column).collect()
    }
}

/// Its heading, or else its number.
impl fmt::Display for Column {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.heading, self.count) {
            (Some(heading), _) => formatter.write_str(heading),
            (None, 1) => write!(formatter, "{}", self.number),
            (None, count) => write!(formatter, "{} to {}", self.number, self.number + count - 1),
        }
    }
}
