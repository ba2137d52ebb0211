//! Where the edges of a table are: below which rows, and in which columns.

use super::fields;
use super::number::is_number;
use super::selection::Selection;
use super::table::{self, Row};
use super::{TITLES, Text};
use crate::Result;

/// The rows that are looked at, and how many of them may be a title or a header.
const SAMPLE: usize = 200;
const MAX_HEADER_ROWS: usize = 8;

/// The headings that mean the two ends of an edge, alone or as the start of a longer one.
const HEADINGS: [(&str, &str); 7] = [
    ("source", "target"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("from", "to"),
    ("origin", "dest"),
];

/// What pandas, R and others put above the numbers of the rows.
const INDEX_HEADINGS: [&str; 7] = ["unnamed: 0", "index", "row", "#", "id", "edge", "edge_id"];

pub(in crate::io) struct Layout {
    /// The rows before the edges.
    pub skipped: usize,
    /// Whether skipping those is a guess.
    pub is_guess: bool,
    /// The two ends, if the caller or the headings say where they are.
    pub ends: Option<[usize; 2]>,
    /// The column of each test of the selection.
    pub tested: Vec<usize>,
}

impl Layout {
    pub fn of(text: &Text, header: Option<bool>, selection: &Selection) -> Result<Self> {
        let rows = &table::rows(text, SAMPLE);
        let lower = |row: &Row| row.iter().map(|field| field.to_ascii_lowercase()).collect();
        let lowered: Vec<Row> = rows.iter().map(lower).collect();
        let (mut layout, doubt) = Self::by_itself(&lowered, header);
        let widest = || rows.iter().take(MAX_HEADER_ROWS).rev().max_by_key(|row| row.len());
        if doubt && selection.ends.is_none() {
            let headings = listed(&rows[layout.skipped - 1]);
            return Err(text.file_error(format!(
                "several pairs of columns could be the ends of an edge: choose with --columns A,B from {headings}"
            )));
        }
        let mut places = selection.places(&Row::new());
        if selection.needs_headings() {
            let found = (0..rows.len().min(MAX_HEADER_ROWS))
                .find(|&at| selection.places(&rows[at]).is_ok());
            let headings = match found {
                Some(at) => with_index(&rows[at], &rows[at + 1..]),
                None => commented_headings(text)
                    .filter(|row| selection.places(row).is_ok())
                    .or(widest().cloned())
                    .unwrap_or_default(),
            };
            places = selection.places(&headings);
            (layout.skipped, layout.is_guess) = (found.map_or(0, |at| at + 1), false);
        }
        let mut places = places
            .and_then(|places| {
                let width = rows.iter().map(Vec::len).max().unwrap_or(0);
                let beyond = selection
                    .columns()
                    .zip(&places)
                    .find(|&(_, &place)| place >= width && width > 0);
                beyond.map(|(column, _)| column).map_or(Ok(places), Err)
            })
            .map_err(|missing| {
                let known = listed(widest().map_or(&[], Vec::as_slice));
                text.file_error(format!(
                    "there is no column {missing:?}: the first row has {known}, numbered from 1"
                ))
            })?;
        if !selection.is_empty()
            && header.is_none()
            && layout.skipped == 0
            && !selection.needs_headings()
        {
            let chosen = |row: &Row| {
                places.iter().map(|&at| row.get(at).cloned().unwrap_or_default()).collect()
            };
            let ends = if selection.ends.is_some() { 0 } else { 2 };
            let rows: Vec<Row> = lowered
                .iter()
                .map(|row| row.iter().take(ends).cloned().chain::<Row>(chosen(row)).collect())
                .collect();
            layout.skipped = Self::by_itself(&rows, None).0.skipped;
        }
        if selection.ends.is_some() {
            layout.ends = Some([places.remove(0), places.remove(0)]);
        }
        Ok(Self { tested: places, ..layout })
    }

    /// Reads past the rows before the edges, with a warning if that is a guess.
    pub fn skip_to_edges(&self, text: &mut Text) -> Result<()> {
        for _ in 0..self.skipped {
            if text.next_row()? && self.is_guess {
                text.warn(TITLES);
            }
        }
        Ok(())
    }

    /// The layout that `rows` show, and whether their headings leave the ends in doubt.
    fn by_itself(rows: &[Row], header: Option<bool>) -> (Self, bool) {
        let top = &rows[..rows.len().min(MAX_HEADER_ROWS)];
        let layout = |skipped, is_guess, ends| Self { skipped, is_guess, ends, tested: Vec::new() };
        for at in (0..top.len()).filter(|_| header != Some(false)) {
            let below = &rows[at + 1..];
            let row = with_index(&rows[at], below);
            let pairs = numbered_pairs(&row, below);
            let is_first = top[..at].iter().all(|title| title.len() < rows[at].len());
            let ends = match (headed_columns(&row, below), &pairs[..]) {
                (Some(ends), _) => ends,
                (None, [[0, 1], ..]) => continue,
                _ if !is_first => continue,
                (None, &[only]) => only,
                (None, [_, _, ..]) => return (layout(at + 1, false, None), true),
                (None, []) if has_index(&row, below) => [1, 2],
                (None, []) => continue,
            };
            return (layout(at + 1, false, Some(ends)), false);
        }
        let titles = top.iter().position(|row| row.len() > 1).unwrap_or(0);
        let odd = || (0..top.len()).rev().find(|&at| stands_out(&rows[at], &rows[at + 1..]));
        match header {
            Some(present) => (layout(if present { titles + 1 } else { 0 }, false, None), false),
            None => (layout(odd().map_or(0, |at| at + 1), true, None), false),
        }
    }
}

fn listed(headings: &[Vec<u8>]) -> String {
    let shown =
        headings.iter().take(40).map(|name| String::from_utf8_lossy(&name[..name.len().min(40)]));
    shown.collect::<Vec<_>>().join(", ")
}

/// The last comment above the data, as headings.
fn commented_headings(text: &Text) -> Option<Row> {
    let (mut ahead, mut places) = (text.preview(), Vec::new());
    ahead.next_row().ok()?;
    let mut line = ahead.comments.pop()?.1.trim_ascii()[1..].to_vec();
    fields::split(&mut line, text.delimiter, &mut places, u64::MAX).ok()?;
    Some(places.into_iter().map(|place| line[place].to_vec()).collect())
}

fn counts_rows(below: &[Row]) -> bool {
    !below.is_empty() && table::counts(below.iter().map(|row| &row[0][..]))
}

/// The headings, with an empty one for the numbers of the rows where R leaves it out.
fn with_index(row: &Row, below: &[Row]) -> Row {
    let is_short = row.len() > 1
        && !row.iter().any(|field| is_number(field))
        && below.iter().all(|other| other.len() == row.len() + 1);
    // A path or a tree with weights counts up too, but has no names after a number, and no loop.
    let is_no_edge =
        |other: &Row| !is_number(&other[1]) && !is_number(&other[2]) || other[0] == other[1];
    let has_index = is_short && counts_rows(below) && below.iter().any(is_no_edge);
    has_index.then(Vec::new).into_iter().chain(row.iter().cloned()).collect()
}

fn has_index(row: &Row, below: &[Row]) -> bool {
    let is_heading = INDEX_HEADINGS.iter().any(|word| row[0] == word.as_bytes());
    let is_weight = |name: &Vec<u8>| name.starts_with(b"weight");
    row.len() > 2 && (row[0].is_empty() || is_heading && counts_rows(below) && !is_weight(&row[2]))
}

/// The pairs of headings like `gene1` and `gene2`, or `id_a` and `id_b`.
fn numbered_pairs(row: &Row, below: &[Row]) -> Vec<[usize; 2]> {
    let bare = |at: usize| row[at].strip_prefix(b"#").unwrap_or(&row[at]);
    let is_pair = |&[first, second]: &[usize; 2]| match (bare(first), bare(second)) {
        ([stem @ .., a], [other @ .., b]) => {
            stem == other
                && stem.len() > 1
                && [*b"12", *b"ab"].contains(&[*a, *b])
                && !is_number(stem)
                && !below.iter().flatten().any(|name| name.starts_with(stem))
        }
        _ => false,
    };
    let width = if below.is_empty() { 0 } else { row.len().min(64) };
    (0..width)
        .flat_map(|first| (first + 1..width).map(move |second| [first, second]))
        .filter(is_pair)
        .collect()
}

/// The columns that `row` calls the two ends of an edge.
fn headed_columns(row: &Row, below: &[Row]) -> Option<[usize; 2]> {
    let column = |word: &str| {
        let is_heading = |name: &Vec<u8>| {
            name.strip_prefix(word.as_bytes()).is_some_and(|rest| {
                rest.first().is_none_or(|byte| b" _-.".contains(byte))
                    || [&b"node"[..], b"id", b"ination"].iter().any(|more| rest.starts_with(more))
            })
        };
        row.iter().position(is_heading)
    };
    // A word that comes again below is a name, unless the whole header does.
    let is_a_name = |at: usize| below.iter().any(|other| other != row && other.contains(&row[at]));
    let columns =
        HEADINGS.iter().find_map(|(first, second)| Some([column(first)?, column(second)?]))?;
    let is_classic = row[columns[0]] == b"source" && row[columns[1]] == b"target";
    (is_classic || !columns.into_iter().any(is_a_name)).then_some(columns)
}

/// Whether `row` is unlike all the rows below it, in a way that a title or a header is.
fn stands_out(row: &Row, below: &[Row]) -> bool {
    let pairs = || below.iter().filter(|other| other.len() > 1);
    let has_text_over_numbers = |column: usize| {
        row.get(column).is_some_and(|field| !is_number(field))
            && pairs().all(|other| other.get(column).is_some_and(|field| is_number(field)))
    };
    let has_numbered_headings = numbered_pairs(row, below).contains(&[0, 1]);
    let is_new = !below.iter().any(|other| other.iter().any(|name| row.contains(name)));
    let is_odd_length =
        !is_number(&row[0]) && is_new && pairs().all(|other| other.len() != row.len());
    pairs().next().is_some()
        && (has_text_over_numbers(0) && (row.len() == 1 || has_text_over_numbers(1))
            || has_text_over_numbers(1) && is_new
            || has_text_over_numbers(2)
            || is_new && (3..row.len().min(64)).any(has_text_over_numbers)
            || has_numbered_headings
            || is_odd_length)
}
