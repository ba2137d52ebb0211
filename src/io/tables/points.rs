//! A table with a point in each row. Points that are near each other are joined.

use super::coordinates::{CHOOSE_DEGREES, NO_NUMBERS, Roles, has_known_heading};
use super::header::{HEADER_OR_NOT, commented_headings, counts_columns};
use super::rows::Rows;
use crate::graph::places::{Radius, on_unit_sphere};
use crate::graph::points::near_pairs;
use crate::io::labels::{Kind, unguarded};
use crate::io::records::{Records, Request, Value};
use crate::io::text::fields::Delimiter;
use crate::io::text::number::{digits, is_missing, is_number};
use crate::io::text::table::{self, Row};
use crate::io::text::{TITLES, Text};
use crate::io::{Format, Labels};
use crate::{Result, memory};
use std::ops::RangeInclusive;

/// The rows that are looked at, and how many of them may be a title or a header.
const SAMPLE: usize = 200;
const MAX_HEADER_ROWS: usize = 8;

/// A first row of rising numbers in this range may well be headings.
const YEARS: RangeInclusive<u64> = 1800..=2100;

/// What the rows have given.
#[derive(Default)]
struct Points {
    coordinates: Vec<f64>,
    names: Vec<String>,
    weights: Vec<f64>,
    /// The number of each one's row, from 1.
    numbers: Vec<u64>,
    /// The sum of the first coordinate so far, by which a row of totals is known.
    sum: f64,
}

/// If the request keeps the rows, they are returned too.
pub(in crate::io) fn read<'a>(
    text: &mut Text,
    radius: Radius,
    request: &'a Request,
) -> Result<(Records<'a>, Option<Rows>)> {
    if !request.selection.is_empty() || request.format.is_some_and(|format| !format.is_table()) {
        return Err(
            text.file_error("a radius is for a table of points, which has no edges to select")
        );
    }
    let format = request.format.or(Format::from_path(&text.name)).filter(|it| it.is_table());
    text.delimiter = table::delimiter(text, format.unwrap_or(Format::EdgeList));
    // A table of sightings often has remarks of several lines.
    if let Delimiter::Byte(byte @ (b',' | b';')) = text.delimiter {
        text.options.long_cells = Some(byte);
    }
    let sample = table::rows(text, SAMPLE);
    let (skipped, headings) = header(&sample, text)?;
    let roles = Roles::of(headings, &sample[skipped..], &request.points.coordinates, radius, text)?;
    let mut rows = request.points.keeps_rows.then(|| Rows::of(text));
    for row in 1..=skipped {
        let is_title = text.next_row()?
            && (row < skipped || text.width() + 1 < roles.width || text.is_number(0));
        text.warn_if(is_title && !text.options.is_frame, TITLES);
        rows.iter_mut().try_for_each(|rows| rows.add_heading(text))?;
    }
    let (mut points, mut number) = (Points::default(), 0);
    while text.next_row()? {
        number += 1;
        if text.width() > roles.width && request.points.coordinates.is_empty() {
            let (found, expected) = (text.width(), roles.width);
            return Err(
                text.error(format!("this row has {found} fields, but the first has {expected}"))
            );
        }
        if points.add(number, &roles, radius, text)? {
            rows.iter_mut().try_for_each(|rows| rows.add_row(text))?;
        }
    }
    (text.line_number, text.columns) = (0, roles.columns());
    Ok((points.join(radius, request, text)?, rows))
}

impl Points {
    /// Takes the current row, and says whether it is a point.
    fn add(&mut self, number: u64, roles: &Roles, radius: Radius, text: &mut Text) -> Result<bool> {
        let limit = text.options.memory_limit;
        if roles.coordinates.iter().all(|&column| is_missing(text.field(column))) {
            text.warn("rows without coordinates left out");
            return Ok(false);
        }
        let first = text.number(roles.coordinates[0])?;
        let is_total = (0..text.width()).any(|column| table::is_total(text.field(column)));
        if is_total && self.numbers.len() > 1 && table::is_sum(first, self.sum) {
            text.warn(super::TOTALS);
            return Ok(false);
        }
        self.sum += first;
        if let Radius::Meters(_) = radius {
            let point = on_unit_sphere(first, text.number(roles.coordinates[1])?);
            let point = point.map_err(|error| text.locate(error).settled_by(CHOOSE_DEGREES))?;
            point.into_iter().try_for_each(|x| memory::push(&mut self.coordinates, x, limit))?;
        } else {
            for &column in &roles.coordinates {
                memory::push(&mut self.coordinates, text.number(column)?, limit)?;
            }
        }
        if let Some(column) = roles.weight {
            memory::push(&mut self.weights, text.number(column)?, limit)?;
        }
        // The rows of a frame are known by their places.
        if let Some(column) = roles.name.filter(|_| !text.options.is_frame) {
            let name = unguarded(text.field(column)).to_vec();
            memory::push(&mut self.names, text.decode(&name)?, limit)?;
        }
        memory::push(&mut self.numbers, number, limit).and(Ok(true))
    }

    fn join<'a>(
        self,
        radius: Radius,
        request: &'a Request,
        text: &mut Text,
    ) -> Result<Records<'a>> {
        let count = self.numbers.len();
        let mut records = Records::counted(request, count, text)?;
        let names = Labels::from_names(self.names);
        let distinct = names.index().len();
        if count > 0 && distinct == count {
            records.labels = names;
        } else if self.numbers.last() != Some(&(count as u64)) {
            records.labels = Labels(Kind::Ids(self.numbers));
        }
        let repeats = "columns of names with repeats ignored, so points count from 1";
        text.warn_of(repeats, usize::from((1..count).contains(&distinct)));
        for (vertex, weight) in self.weights.into_iter().enumerate() {
            records.set_weight(vertex, weight);
        }
        let dimension = self.coordinates.len().checked_div(count).unwrap_or(1);
        let cancel = text.cancel.clone().unwrap_or_default();
        let visit = &mut |u, v| records.edge(u, v, Value::None, text);
        near_pairs(
            &self.coordinates,
            dimension,
            radius.euclidean()?,
            &|| cancel.is_cancelled(),
            visit,
        )?;
        Ok(records)
    }
}

/// The number of rows above the points, and the headings among them.
fn header(rows: &[Row], text: &Text) -> Result<(usize, Row)> {
    let above = match text.options.header {
        _ if text.options.is_frame => rows.len().min(1),
        Some(false) => 0,
        Some(true) => rows_above_points(rows, text)?.max(1).min(rows.len()),
        None => rows_above_points(rows, text)?,
    };
    if text.options.header.is_none() && above == 0 && may_be_headed_by_numbers(rows) {
        return Err(text
            .file_error("the first row could be a point or headings")
            .settled_by(HEADER_OR_NOT));
    }
    let widest = || (0..above).max_by_key(|&at| rows[at].len());
    let Some(at) = (0..above).find(|&at| has_known_heading(&rows[at])).or_else(widest) else {
        let fits = |row: &Row| {
            has_known_heading(row) && rows.first().is_some_and(|it| it.len() == row.len())
        };
        return Ok((0, commented_headings(text).filter(fits).unwrap_or_default()));
    };
    // A row of units may follow the headings, but a row with a name alone is a point without a place.
    let is_units = |row: &&Row| row.iter().skip(1).any(|field| !is_missing(field));
    Ok((at + 1 + rows[at + 1..above].iter().take_while(is_units).count(), rows[at].clone()))
}

/// A point has a number wherever the last full row has one.
fn rows_above_points(rows: &[Row], text: &Text) -> Result<usize> {
    let numbers = |row: &&Row| row.iter().filter(|field| is_number(field)).count();
    let Some(last) = rows.iter().max_by_key(numbers) else { return Ok(0) };
    let is_above = |row: &&Row| {
        let is_heading = |&(field, below): &(&Vec<u8>, &Vec<u8>)| {
            is_number(below) && !is_number(field) && !is_missing(field)
        };
        numbers(row) == 0
            // pandas leaves the corner empty, and counts its columns.
            || row[0].is_empty() && counts_columns(&row[1..])
            || row.len() == 1 && last.len() > 1
            || !is_number(&row[0]) && row.len() != last.len() && !rows.iter().any(has_known_heading)
            || row.iter().zip(last).filter(is_heading).count() > 1
    };
    match rows.iter().take(MAX_HEADER_ROWS).take_while(is_above).count() {
        above if above == rows.len() => Err(text.file_error(NO_NUMBERS)),
        above => Ok(above),
    }
}

/// Whether the first row has years or the numbers of the columns, as the rows below it have not.
fn may_be_headed_by_numbers(rows: &[Row]) -> bool {
    let Some((first, below @ [_, _, ..])) = rows.split_first() else { return false };
    let has_years = |row: &Row| {
        let years: Vec<_> =
            row.iter().filter(|field| is_number(field)).map(|it| digits(it)).collect();
        years.len() > 1
            && years.is_sorted_by(|a, b| a < b)
            && years.iter().all(|year| year.is_some_and(|year| YEARS.contains(&year)))
    };
    let are_reals = |row: &Row| row.iter().all(|field| digits(field).is_none());
    let counts = first.len() > 1 && first[0] == b"0" && counts_columns(first);
    counts && below.len() > 2 && below.iter().all(are_reals)
        || has_years(first) && !below.iter().any(has_years)
}
