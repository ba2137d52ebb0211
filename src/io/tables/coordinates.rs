//! The roles of the columns in a table of points.

use super::header::counts_columns;
use super::words;
use crate::Result;
use crate::graph::places::Radius;
use crate::io::text::Text;
use crate::io::text::number::is_number;
use crate::io::text::roles::{Column, Role};
use crate::io::text::selection::place;
use crate::io::text::table::{self, Row};
use crate::io::text::warning::Oddity;
use crate::remedy::{Choice, Remedy};

pub(super) const NO_NUMBERS: &str = "there is no column of numbers to take as coordinates";

const CHOOSE: &[Remedy] = &[Remedy(Choice::Coordinates, "A,B", "chooses the coordinates")];
pub(super) const CHOOSE_DEGREES: &[Remedy] =
    &[Remedy(Choice::Coordinates, "A,B", "names the latitude and then the longitude")];

const IN_DEGREES: Oddity = Oddity(
    "latitudes taken as plane coordinates, so the radius is in degrees",
    &[Remedy(Choice::Radius, "10km", "is a distance on the Earth")],
);

/// In fewer rows than this, chance explains a column that counts them.
const COUNTED_ROWS: usize = 3;

pub(super) struct Roles {
    /// For places, the latitude and then the longitude.
    pub coordinates: Vec<usize>,
    pub name: Option<usize>,
    pub weight: Option<usize>,
    pub width: usize,
    pub headings: Row,
    are_places: bool,
}

/// Whether the row has the heading of a coordinate or a weight.
pub(super) fn has_known_heading(row: &Row) -> bool {
    let known = [&["x"], words::LATITUDES, words::EASTINGS, words::POINT_WEIGHTS];
    known.iter().any(|names| words::headed(names, row).is_some())
}

impl Roles {
    /// `chosen` are the coordinates that the caller has named.
    pub fn of(
        mut headings: Row,
        rows: &[Row],
        chosen: &[String],
        radius: Radius,
        text: &mut Text,
    ) -> Result<Self> {
        let width = rows.iter().take(COUNTED_ROWS).map(Vec::len).max().unwrap_or(0);
        // R leaves out the heading of the rows' names, and a title has none at all.
        if headings.len() + 1 == width && width > 2 {
            headings.insert(0, Vec::new());
        }
        let width = rows.first().map_or(0, Vec::len).max(headings.len());
        let find = |column: &String| {
            let found = place(column, &headings).filter(|&at| at < width);
            found.ok_or_else(|| text.file_error(format!("there is no column {column:?}")))
        };
        let coordinates = chosen.iter().map(find).collect::<Result<Vec<_>>>()?;
        let is_numeric =
            |at: usize| rows.iter().any(|row| row.get(at).is_some_and(|it| is_number(it)));
        let has_index =
            headings.len() == width && headings.first().is_some_and(|it| words::is_index(it));
        let name = words::headed(words::NAMES, &headings)
            .or(has_index.then_some(0))
            .or((0..width).find(|&at| !rows.is_empty() && !is_numeric(at)))
            .filter(|at| !coordinates.contains(at));
        let weight =
            words::headed(words::POINT_WEIGHTS, &headings).filter(|at| !coordinates.contains(at));
        let is_free = |&at: &usize| ![name, weight, has_index.then_some(0)].contains(&Some(at));
        let free: Vec<usize> = (0..width).filter(is_free).collect();
        let are_places = matches!(radius, Radius::Meters(_));
        let mut roles = Self { coordinates, name, weight, width, headings, are_places };
        if chosen.is_empty() {
            let numeric = free.iter().copied().filter(|&at| rows.is_empty() || is_numeric(at));
            match roles.headed_axes(text)? {
                Some(axes) => roles.coordinates = axes,
                None => roles.take_measures(numeric.collect(), rows, text)?,
            }
            let is_unused = |&&at: &&usize| roles.role_of(at) == Role::Unused;
            let unused = Oddity("columns that were not taken as coordinates", CHOOSE);
            text.warn_of(unused, free.iter().filter(is_unused).count());
        }
        roles.check_degrees(!chosen.is_empty(), text)?;
        Ok(roles)
    }

    pub fn columns(&self) -> Vec<Column> {
        Column::all(self.width, &self.headings, |at| self.role_of(at))
    }

    fn role_of(&self, column: usize) -> Role {
        match self.coordinates.iter().position(|&at| at == column) {
            Some(0) if self.are_places => Role::Latitude,
            Some(_) if self.are_places => Role::Longitude,
            Some(_) => Role::Coordinate,
            None if self.weight == Some(column) => Role::Weight,
            None if self.name == Some(column) => Role::Name,
            None => Role::Unused,
        }
    }

    /// The columns whose headings name axes. A place has its degrees before its x and y.
    fn headed_axes(&self, text: &Text) -> Result<Option<Vec<usize>>> {
        let found = |names: &[&str]| words::mentioning(names, &self.headings);
        let axes = |first: &[&str], second: &[&str], third: &[&str]| {
            let (&[first], &[second]) = (&found(first)[..], &found(second)[..]) else {
                return None;
            };
            let third = Some(found(third)).filter(|it| it.len() == 1 && !self.are_places);
            Some([vec![first, second], third.unwrap_or_default()].concat())
                .filter(|_| first != second)
        };
        let degrees = axes(words::LATITUDES, words::LONGITUDES, &[]);
        let plane = axes(&["x"], &["y"], &["z"]).or(axes(
            words::EASTINGS,
            words::NORTHINGS,
            words::HEIGHTS,
        ));
        match if self.are_places { degrees.or(plane) } else { plane.or(degrees) } {
            None if found(words::LATITUDES).len() > 1 => Err(text
                .file_error("several columns could be the latitude")
                .settled_by(CHOOSE_DEGREES)),
            axes => Ok(axes),
        }
    }

    /// Takes the `numeric` columns as coordinates, but for those that identify, date or count the rows.
    fn take_measures(&mut self, numeric: Vec<usize>, rows: &[Row], text: &Text) -> Result<()> {
        let is_measure = |&at: &usize| words::may_measure(at, &self.headings);
        let measures: Vec<usize> = numeric.iter().copied().filter(is_measure).collect();
        self.coordinates = if measures.is_empty() { numeric } else { measures };
        let counts = |&at: &usize| {
            table::counts(rows.iter().map(|row| row.get(at).map_or(&[][..], Vec::as_slice)))
        };
        let is_counted = self.coordinates.len() > 2 && rows.len() >= COUNTED_ROWS;
        match self.coordinates.iter().position(counts).filter(|_| is_counted) {
            _ if self.coordinates.is_empty() => Err(text.file_error(NO_NUMBERS)),
            Some(0) if self.coordinates[0] == 0 && !counts_columns(&self.headings) => {
                self.name = self.name.or(Some(self.coordinates[0]));
                self.coordinates.remove(0);
                Ok(())
            }
            Some(at) => {
                let cause = format!(
                    "column {} counts the rows, as no coordinate would",
                    self.coordinates[at] + 1
                );
                Err(text.file_error(cause).settled_by(CHOOSE))
            }
            None => Ok(()),
        }
    }

    /// Puts the latitude of a place first, and warns where degrees are taken for lengths.
    fn check_degrees(&mut self, is_chosen: bool, text: &mut Text) -> Result<()> {
        let has = |at: usize, names: &[&str]| {
            self.headings
                .get(at..=at)
                .is_some_and(|heading| !words::mentioning(names, heading).is_empty())
        };
        if !self.are_places {
            let has_degrees = self.coordinates.iter().any(|&at| has(at, words::LATITUDES));
            text.warn_of(IN_DEGREES, usize::from(has_degrees));
            return Ok(());
        }
        let [first, second] = self.coordinates[..] else {
            let cause = format!("a place has two coordinates, not {}", self.coordinates.len());
            return Err(text.file_error(cause).settled_by(CHOOSE_DEGREES));
        };
        let is_north =
            |at| [words::LATITUDES, words::NORTHINGS, &["y"]].iter().any(|it| has(at, it));
        let is_east =
            |at| [words::LONGITUDES, words::EASTINGS, &["x"]].iter().any(|it| has(at, it));
        if is_east(first) || is_north(second) {
            self.coordinates = vec![second, first];
        } else if !is_north(first) && !is_east(second) && !is_chosen {
            text.warn_of(Oddity("first coordinates taken as the latitude", CHOOSE_DEGREES), 1);
        }
        Ok(())
    }
}
