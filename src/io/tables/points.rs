//! A table with a point in each row. Points that are near each other are joined.

use super::header::{counts_columns, is_index};
use crate::graph::points::near_pairs;
use crate::io::labels::unguarded;
use crate::io::records::{Points, Records, Request, Value};
use crate::io::text::number::{digits, is_missing, is_number};
use crate::io::text::table::{self, Row};
use crate::io::text::{TITLES, Text, selection};
use crate::io::{Format, Labels};
use crate::{Result, memory};

/// The rows that are looked at, and how many of them may be a title or a header.
const SAMPLE: usize = 200;
const MAX_HEADER_ROWS: usize = 8;

const NO_NUMBERS: &str = "there is no column of numbers to take as coordinates";

struct Columns {
    coordinates: Vec<usize>,
    name: Option<usize>,
    weight: Option<usize>,
    width: usize,
}

pub(in crate::io) fn read<'a>(
    text: &mut Text,
    radius: f64,
    request: &'a Request,
) -> Result<Records<'a>> {
    if !request.selection.is_empty() || request.format.is_some_and(|format| !format.is_table()) {
        return Err(
            text.file_error("--radius is for a table of points, which has no edges to select")
        );
    }
    let format = request.format.or(Format::from_path(&text.name)).filter(|it| it.is_table());
    text.delimiter = table::delimiter(text, format.unwrap_or(Format::EdgeList));
    let rows = table::rows(text, SAMPLE);
    let skipped = rows_above_points(text, &rows)?;
    // A row of units may follow the headings.
    let above = &rows[..skipped.min(rows.len())];
    let names_axis = |row: &&Row| selection::place("x", row).is_some();
    let headings = above.iter().find(names_axis).or(above.last()).cloned().unwrap_or_default();
    let columns = Columns::of(text, headings, &rows[skipped.min(rows.len())..], &request.points)?;
    for row in 1..=skipped {
        let is_title = text.next_row()?
            && (row < skipped || text.width() + 1 < columns.width || text.is_number(0));
        text.warn_if(is_title, TITLES);
    }

    let (mut coordinates, mut names, mut weights) = (Vec::new(), Vec::new(), Vec::new());
    let limit = text.options.memory_limit;
    while text.next_row()? {
        if text.width() > columns.width && request.points.coordinates.is_empty() {
            let (found, expected) = (text.width(), columns.width);
            return Err(
                text.error(format!("this row has {found} fields, but the first has {expected}"))
            );
        }
        for &column in &columns.coordinates {
            memory::push(&mut coordinates, text.number(column)?, limit)?;
        }
        if let Some(column) = columns.weight {
            memory::push(&mut weights, text.number(column)?, limit)?;
        }
        if let Some(name) = columns.name.map(|column| unguarded(text.field(column)).to_vec()) {
            memory::push(&mut names, text.decode(&name)?, limit)?;
        }
    }
    text.line_number = 0;
    let dimension = columns.coordinates.len();
    let mut records = Records::counted(request, coordinates.len() / dimension, text)?;
    let labels = columns.name.map(|_| Labels::from_names(names));
    match labels {
        Some(labels) if labels.index().len() == labels.len() => records.labels = labels,
        Some(_) => text.warn_of("columns of names with repeats ignored, so points count from 1", 1),
        None => {}
    }
    weights.into_iter().enumerate().for_each(|(v, weight)| _ = records.set_weight(v, weight));
    let cancel = text.cancel.clone().unwrap_or_default();
    let visit = &mut |u, v| records.edge(u, v, Value::None, text);
    near_pairs(&coordinates, dimension, radius, &|| cancel.is_cancelled(), visit)?;
    Ok(records)
}

/// The titles and the header. A point has a number wherever the last of the rows has one.
fn rows_above_points(text: &Text, rows: &[Row]) -> Result<usize> {
    let Some(last) = rows.last() else { return Ok(0) };
    let is_heading = |(field, below): (&Vec<u8>, _)| is_number(below) && !is_number(field);
    let is_above = |row: &&Row| match row.iter().any(|field| is_number(field)) {
        false => true,
        // pandas leaves the corner empty, and counts its columns.
        true => {
            row[0].is_empty() && counts_columns(&row[1..].to_vec())
                || row.len() == 1 && last.len() > 1
                || !is_number(&row[0]) && row.len() != last.len()
                || row
                    .iter()
                    .zip(last.iter().map(Vec::as_slice))
                    .filter(|&pair| is_heading(pair) && !is_missing(pair.0))
                    .count()
                    > 1
        }
    };
    let above = rows.iter().take(MAX_HEADER_ROWS).take_while(is_above).count();
    if above == rows.len() {
        return Err(text.file_error(NO_NUMBERS));
    }
    let are_reals = |row: &Row| row.iter().all(|field| digits(field).is_none());
    match text.options.header {
        Some(true) => Ok(above.max(1)),
        Some(false) => Ok(0),
        None if last.len() > 1 && rows.len() > 3 && rows[0][0] == b"0" && counts_columns(&rows[0]) && rows[1..].iter().all(are_reals) => {
            Err(text.file_error("the first row could be a point or the numbers of the columns: say which with --header no or --header yes"))
        }
        None => Ok(above),
    }
}

impl Columns {
    fn of(text: &mut Text, mut headings: Row, rows: &[Row], choices: &Points) -> Result<Self> {
        let width = rows.first().map_or(0, Vec::len);
        // R leaves out the heading of the rows' names, and a title has none at all.
        if headings.len() + 1 == width && width > 2 {
            headings.insert(0, Vec::new());
        }
        let width = width.max(headings.len());
        let headed =
            |names: &[&str]| names.iter().find_map(|name| selection::place(name, &headings));
        let is_numeric =
            |column: usize| rows.iter().any(|row| row.get(column).is_some_and(|it| is_number(it)));
        let find = |column: &String| {
            let found = selection::place(column, &headings).filter(|&at| at < width);
            found.ok_or_else(|| text.file_error(format!("there is no column {column:?}")))
        };
        let chosen = choices.coordinates.iter().map(find).collect::<Result<Vec<_>>>()?;
        let weight = headed(&["weight", "weights"]).filter(|at| !chosen.contains(at));
        let has_index = headings.len() == width && headings.first().is_some_and(|it| is_index(it));
        let name = headed(&["name", "label", "id"])
            .or(has_index.then_some(0))
            .or((0..width).find(|&at| !rows.is_empty() && !is_numeric(at)))
            .filter(|at| !chosen.contains(at));
        let is_free = |at: &usize| ![name, weight, has_index.then_some(0)].contains(&Some(*at));
        let free: Vec<usize> = (0..width).filter(is_free).collect();
        let axes: Vec<usize> = ["x", "y", "z"].iter().map_while(|axis| headed(&[axis])).collect();
        let coordinates = match chosen.is_empty() {
            false => chosen,
            true if axes.len() > 1 => axes,
            true => free.iter().copied().filter(|&at| rows.is_empty() || is_numeric(at)).collect(),
        };
        if coordinates.is_empty() {
            return Err(text.file_error(NO_NUMBERS));
        }
        if choices.coordinates.is_empty() {
            text.warn_of(
                "columns that were not taken as coordinates (--columns chooses)",
                free.len() - coordinates.len(),
            );
            let counts = coordinates[0] == 0 && table::counts(rows.iter().map(|row| &row[0][..]));
            text.warn_of(
                "first columns that count the rows, taken as a coordinate (--columns chooses)",
                usize::from(counts && headings.is_empty() && rows.len() > 2 && width > 2),
            );
        }
        let is_geographic =
            headed(&["lat", "latitude"]).is_some_and(|at| coordinates.contains(&at));
        text.warn_of(
            "latitudes taken as plane coordinates, so the radius is in degrees",
            usize::from(is_geographic),
        );
        Ok(Self { coordinates, name, weight, width })
    }
}
