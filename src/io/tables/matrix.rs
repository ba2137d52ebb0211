//! A dense adjacency matrix, with or without names for its rows and columns.

use super::header;
use crate::io::labels::{look_up, spelled_id};
use crate::io::records::{Purpose, Records, Request};
use crate::io::text::fields::is_cell_error;
use crate::io::text::number::{digits, is_missing};
use crate::io::text::table::{self, Row};
use crate::io::text::{TITLES, Text};
use crate::io::{Format, Labels};
use crate::{Graph, Result};
use std::collections::HashSet;
use std::io::{self, Write};

/// A matrix too large to be seen whole has rows at least this long.
const LONG_ROW: usize = 64;

/// An edge list has at most this many columns that could be mistaken for a matrix.
const FEW_COLUMNS: usize = 8;

/// What stands above and beside the entries.
#[derive(Default)]
struct Frame {
    order: usize,
    names: Option<Labels>,
    has_row_names: bool,
    /// Those of the vertices, in a row between their number and the matrix.
    weights: Vec<f64>,
}

pub(in crate::io) fn read<'a>(text: &mut Text, request: &'a Request) -> Result<Records<'a>> {
    text.delimiter = table::delimiter(text, Format::Matrix);
    let frame = Frame::read(text, text.is_whole())?;
    let (mut records, mut entries) = (Records::counted(request, frame.order, text)?, 0);
    frame.weights.iter().enumerate().for_each(|(v, &weight)| _ = records.set_weight(v, weight));
    frame.read_entries(text, |u, v, value, text| {
        entries += usize::from(u != v && value != 0.0);
        records.entry(u, v, value, text)
    })?;
    if request.selection.tests.is_empty() && request.purpose != Purpose::Qubo {
        let one_sided = 2 * records.distinct_edges()? - entries;
        text.warn_of("entries without a mirror image, read as edges", one_sided);
    }
    records.labels = frame.names.unwrap_or(records.labels);
    Ok(records)
}

/// Rows like `0110`, without separators.
fn is_packed(text: &Text) -> bool {
    text.width() == 1
        && text.field(0).len() > 2
        && text.field(0).iter().all(|byte| b"01".contains(byte))
}

fn is_entry(text: &Text, column: usize) -> bool {
    text.is_number(column)
        || is_cell_error(text.field(column))
        || text.field_is(column, "true")
        || text.field_is(column, "false")
        || is_missing(text.field(column)) && (column > 0 || !text.field(0).is_empty())
}

/// NaN if it is missing.
#[inline]
fn entry(text: &mut Text, column: usize) -> Result<f64> {
    match text.field(column) {
        [b'0'..=b'9', ..] => text.number(column),
        field if is_missing(field) => Ok(f64::NAN),
        _ if text.field_is(column, "true") => Ok(1.0),
        _ if text.field_is(column, "false") => Ok(0.0),
        _ => text.number(column),
    }
}

impl Frame {
    /// Moves to the first row of entries. `is_whole` says that the text has all the rows in memory.
    fn read(text: &mut Text, is_whole: bool) -> Result<Self> {
        let rows = table::rows(text, usize::MAX);
        let (mut names, mut titles, mut count): (Option<Row>, _, _) = (None, 0, None);
        for place in 0.. {
            if !text.next_row()? {
                break;
            }
            let (width, left) =
                (text.width(), is_whole.then(|| rows.len().saturating_sub(place + 1)));
            let row: Row = (0..width).map(|column| text.field(column).to_vec()).collect();
            let order = digits(&row[0]).filter(|_| width == 1 && count.is_none());
            if order.is_some_and(|n| {
                n > 1 && rows.get(place + 1).is_some_and(|next| next.len() as u64 == n)
            }) {
                count = order;
                continue;
            }
            let from = usize::from(names.is_some() && width > 1);
            let is_numeric = (from..width).all(|column| is_entry(text, column));
            if is_numeric && (names.is_some() || count.is_some() || !are_ids(&row, left)) {
                let mut frame = Self::below(names, &row, left, text)?;
                // A first entry is on the diagonal, where a graph has 0.
                let has_weights =
                    left.map_or(entry(text, from).ok() != Some(0.0), |left| left == width);
                if count.is_some() && has_weights {
                    frame.weights = (0..width).map(|at| text.number(at)).collect::<Result<_>>()?;
                    text.next_row()?;
                }
                text.warn_of(TITLES, titles);
                return if titles <= frame.order { Ok(frame) } else { Err(no_matrix(text)) };
            }
            titles += usize::from(names.replace(row).is_some());
        }
        if names.is_none() { Ok(Self::default()) } else { Err(no_matrix(text)) }
    }

    /// The frame of a matrix that has `first` below the row of `names`, and `left` rows after it.
    fn below(
        names: Option<Row>,
        first: &Row,
        left: Option<usize>,
        text: &mut Text,
    ) -> Result<Self> {
        let width = if is_packed(text) { first[0].len() } else { first.len() };
        let fits = |names: &Row| !is_packed(text) && [width - 1, width].contains(&names.len());
        let has_title = names.as_ref().is_some_and(|names| !fits(names));
        text.warn_of(TITLES, usize::from(has_title));
        let Some(mut names) = names.filter(|_| !has_title) else {
            return Ok(Self { order: width, ..Self::default() });
        };
        // The corner may hold a heading for the names of the rows.
        let has_corner = names[0].is_empty()
            || !is_entry(text, 0)
            || left.map_or(names.get(1) == first.first(), |left| left + 2 == width);
        if names.len() == width && width > 1 && has_corner {
            names.remove(0);
        }
        let decoded = names.iter().map(|name| text.decode(name)).collect::<Result<_>>()?;
        let (order, labels) = (names.len(), Labels::from_names(decoded));
        if labels.index().len() < order {
            return Err(text.file_error("two columns have the same name"));
        }
        Ok(Self { order, names: Some(labels), has_row_names: order < width, weights: Vec::new() })
    }

    /// Visits each row, column and entry. Says whether the rows had the names of the columns.
    fn read_entries(
        &self,
        text: &mut Text,
        mut visit: impl FnMut(usize, usize, f64, &mut Text) -> Result<()>,
    ) -> Result<bool> {
        let (n, first) = (self.order, usize::from(self.has_row_names));
        let index =
            self.names.as_ref().filter(|_| first == 1).map(Labels::index).unwrap_or_default();
        let (mut seen, mut are_named) = (HashSet::new(), self.has_row_names);
        for place in 0..n {
            if place > 0 && !text.next_row()? {
                let reason = format!("the file is cut short: the matrix has {place} of {n} rows");
                return Err(text.file_error(reason));
            }
            let packed = is_packed(text);
            let found =
                if packed { text.field(0).len() } else { text.width().saturating_sub(first) };
            // Only a separator or a workbook can show that the last entries are missing.
            let ends_empty = text.options.has_cells || text.line().ends_with(b",");
            if found > n || found < n && (packed || !ends_empty) {
                return Err(
                    text.error(format!("this row has {found} entries, but the first has {n}"))
                );
            }
            let mut row = place;
            if self.has_row_names {
                let name = text.field(0).to_vec();
                let (own, name) = (spelled_id(&name), text.decode(&name)?);
                let named = look_up(&index, &name).filter(|&row| seen.insert(row));
                are_named &= named.is_some() || place > 0;
                let is_counted = own.is_some_and(|id| [place, place + 1].contains(&(id as usize)));
                row = match named {
                    Some(row) if are_named => row,
                    None if !are_named && is_counted => place,
                    _ => return Err(text.error(format!(
                        "the row {name:?} has no column of its own: a matrix needs the same names on both sides"
                    ))),
                };
            }
            for column in 0..n {
                let value = match packed {
                    true => f64::from(text.field(0)[column] - b'0'),
                    false => entry(text, first + column)?,
                };
                visit(row, column, value, text)?;
            }
        }
        match text.next_row()? {
            true => Err(text.error(format!("the matrix has more rows than its {n} columns"))),
            false => Ok(are_named),
        }
    }
}

/// Whether a row of numbers names the columns, as pandas has it, above the `left` rows.
fn are_ids(row: &Row, left: Option<usize>) -> bool {
    let are_distinct =
        || row.iter().filter_map(|id| digits(id)).collect::<HashSet<_>>().len() == row.len();
    match left {
        _ if row.len() < 2 => false,
        Some(left) => left == row.len() && are_distinct(),
        None => header::counts_columns(row),
    }
}

fn no_matrix(text: &Text) -> crate::Error {
    text.file_error(
        "its rows are not those of a matrix: --format adjacency-list reads a vertex and its neighbours, and --format edge-list two columns",
    )
}

pub(in crate::io) fn is_symmetric(text: &Text) -> bool {
    Square::of(text).is_some_and(|square| square.order > 2 && square.is_symmetric())
}

/// Whether the text is a matrix. A few weighted edges fill a square too, so that may be in doubt.
pub(in crate::io) fn is_plausible(text: &Text, request: &Request) -> Result<bool> {
    let mut ahead = table::preview(text, Format::Matrix);
    let (mut count, mut of_bits, mut packed, mut long) = (0, 0, 0, 0);
    while count < 8 && ahead.next_row().unwrap_or(false) {
        let (width, is_packed) = (ahead.width(), is_packed(&ahead));
        let mut is_bit =
            |column| entry(&mut ahead, column).is_ok_and(|value| value == 0.0 || value == 1.0);
        let rest_are_bits = width > 2 && (1..width).all(&mut is_bit);
        of_bits += usize::from(rest_are_bits && is_bit(0));
        long += usize::from(rest_are_bits && width >= LONG_ROW || width >= LONG_ROW.pow(2));
        (count, packed) = (count + 1, packed + usize::from(is_packed));
    }
    if long > 0
        || count > 0 && (packed == count || of_bits == count && request.purpose == Purpose::Graph)
    {
        return Ok(true);
    }
    match Square::of(text).map(|square| square.is_matrix(text.is_whole(), request)) {
        Some(None) => Err(text.file_error(format!(
            "this could be a matrix or a list: say which with --format matrix or --format {}",
            if request.purpose == Purpose::Qubo { "dimod" } else { "edge-list" }
        ))),
        verdict => Ok(verdict.flatten().unwrap_or(false)),
    }
}

/// The entries that are in memory, if they read as a matrix.
struct Square {
    order: usize,
    rows: Vec<Vec<f64>>,
    /// Whether the rows have the names of the columns.
    is_labelled: bool,
    is_framed: bool,
}

impl Square {
    fn of(text: &Text) -> Option<Self> {
        let mut ahead = table::preview(text, Format::Matrix);
        let frame = Frame::read(&mut ahead, text.is_whole()).ok()?;
        let mut rows: Vec<Vec<f64>> = Vec::new();
        let outcome = frame.read_entries(&mut ahead, |_, column, value, _| {
            rows.extend((column == 0).then(Vec::new));
            rows.last_mut().into_iter().for_each(|row| row.push(value));
            Ok(())
        });
        let is_begun = !text.is_whole() && frame.order >= LONG_ROW && ahead.ahead().is_empty();
        rows.retain(|row| row.len() == frame.order);
        let is_labelled = outcome.ok().or(is_begun.then_some(frame.has_row_names))?;
        Some(Self { order: frame.order, rows, is_labelled, is_framed: frame.names.is_some() })
    }

    /// Whether a test holds of each entry above the diagonal and its mirror image.
    fn all_pairs(&self, holds: impl Fn(f64, f64) -> bool) -> bool {
        (0..self.rows.len()).all(|v| (0..v).all(|u| holds(self.rows[u][v], self.rows[v][u])))
    }

    fn is_symmetric(&self) -> bool {
        self.all_pairs(|a, b| (a - b).abs() <= 1e-9 * a.abs() || a.is_nan() && b.is_nan())
    }

    /// `None` if it is in doubt.
    fn is_matrix(&self, is_whole: bool, request: &Request) -> Option<bool> {
        let (n, rows, is_symmetric) = (self.order, &self.rows, self.is_symmetric());
        let is_mirrored = self.all_pairs(|a, b| (a == 0.0) == (b == 0.0));
        let is_triangular = self.all_pairs(|a, _| a == 0.0) || self.all_pairs(|_, b| b == 0.0);
        let has_even_diagonal = (0..rows.len()).all(|v| rows[v][v].total_cmp(&rows[0][0]).is_eq());
        let has_no_diagonal = has_even_diagonal && rows.first().is_some_and(|row| row[0] == 0.0);
        let is_id = |value: &f64| value.fract() == 0.0 && *value >= 0.0;
        let has_ids = rows.iter().all(|row| row.iter().take(2).all(is_id));
        let is_expected = request.purpose == Purpose::Qubo || !request.selection.tests.is_empty();
        Some(match n {
            0 => false,
            _ if self.is_labelled => true,
            1 => false,
            _ if is_expected && (n != 3 || !has_ids) => true,
            2 if !has_no_diagonal || !is_symmetric && !is_triangular => false,
            2 if !has_ids => true,
            // With a 1, both readings give one edge of that weight.
            2 if rows[0][1].max(rows[1][0]) == 1.0 && !self.is_framed => false,
            2 => {
                return (request.purpose == Purpose::Graph && !(self.is_framed && is_symmetric))
                    .then_some(false);
            }
            3 if request.purpose == Purpose::Qubo => {
                // A list of terms has the lower id first, as a rule.
                let is_list =
                    rows.iter().all(|row| row[0] <= row[1]) && !(is_symmetric || is_triangular);
                return (is_list && !self.is_framed).then_some(false);
            }
            3 if has_no_diagonal => is_mirrored || is_triangular,
            3 if is_symmetric && !has_even_diagonal && has_ids => {
                return (request.purpose == Purpose::Graph && !is_expected).then_some(false);
            }
            _ => is_symmetric || has_no_diagonal || n > FEW_COLUMNS && is_mirrored && is_whole,
        })
    }
}

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    if graph.vertex_count() == 0 {
        return writeln!(out, "# no vertices");
    }
    for v in 0..graph.vertex_count() {
        let mut row = b"0 ".repeat(graph.vertex_count());
        graph.neighbors(v).for_each(|u| row[2 * u] = b'1');
        row.pop();
        row.push(b'\n');
        out.write_all(&row)?;
    }
    Ok(())
}
