//! The rows above the edges of a table, and what their headings say of the columns.

use super::words::{self, is_index};
use crate::Result;
use crate::io::text::fields;
use crate::io::text::number::{digits, is_number};
use crate::io::text::selection::{self, Places, Selection};
use crate::io::text::table::{self, Row};
use crate::io::text::warning::Oddity;
use crate::io::text::{TITLES, Text};
use crate::remedy::{Choice, Remedy};

/// The rows that are looked at, and how many of them may be a title or a header.
const SAMPLE: usize = 200;
const MAX_HEADER_ROWS: usize = 8;

pub(super) const HEADER_OR_NOT: &[Remedy] =
    &[Remedy(Choice::Header, "yes", "skips it"), Remedy(Choice::Header, "no", "reads it as data")];

pub(in crate::io) struct Header {
    /// The rows before the edges.
    pub skipped: usize,
    /// Whether the last of those is a header only by a guess.
    pub is_guess: bool,
    /// Whether the first column only numbers the rows.
    pub has_index: bool,
    /// What the caller or the headings say of the columns.
    pub places: Places,
    /// Empty if there are none.
    pub headings: Row,
}

impl Header {
    /// `weight` is the column that the caller wants the weights from.
    pub fn of(
        text: &Text,
        header: Option<bool>,
        selection: &Selection,
        weight: Option<&str>,
    ) -> Result<Self> {
        let rows = &table::rows(text, SAMPLE);
        let lowered = lowered(rows);
        let (mut found, doubt) = Self::by_itself(&lowered, header, text.options.is_frame);
        let widest = || rows.iter().take(MAX_HEADER_ROWS).rev().max_by_key(|row| row.len());
        if doubt && selection.ends.is_none() {
            let headings = listed(&rows[found.skipped - 1]);
            return Err(text
                .file_error(format!(
                    "several pairs of columns could be the ends of an edge, among {headings}"
                ))
                .settled_by(&[Remedy(Choice::Columns, "A,B", "chooses")]));
        }
        let places_in = |headings: &Row| selection.places(weight, headings);
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        let fit = |places: Places| places.all().all(|place| place < width || width == 0);
        let needs_headings = !places_in(&Row::new()).is_ok_and(fit);
        if needs_headings {
            let row = (0..rows.len().min(MAX_HEADER_ROWS))
                .find(|&at| places_in(&rows[at]).is_ok_and(fit));
            (found.skipped, found.is_guess) = (row.map_or(0, |at| at + 1), false);
        }
        found.headings = match found.skipped.checked_sub(1).filter(|&at| at < rows.len()) {
            Some(at) => with_index(&rows[at], &rows[at + 1..]),
            None => commented_headings(text).unwrap_or_default(),
        };
        let missing = |column: &str| {
            let known = listed(widest().map_or(&[], Vec::as_slice));
            text.file_error(format!(
                "there is no column {column:?}: the first row has {known}, numbered from 1"
            ))
        };
        // The column to name is one that the likeliest row of headings lacks too.
        let likeliest = |column| widest().and_then(|row| places_in(row).err()).unwrap_or(column);
        let places = places_in(&found.headings).map_err(|column| missing(likeliest(column)))?;
        if let Some(beyond) = places.all().find(|&place| place >= width && width > 0) {
            return Err(missing(&(beyond + 1).to_string()));
        }
        if places.all().next().is_some()
            && header.is_none()
            && found.skipped == 0
            && !needs_headings
        {
            // A header may show only in the chosen columns.
            let ends = if places.ends.is_some() { 0..0 } else { 0..2 };
            let chosen = |row: &Row| {
                let field = |at: usize| row.get(at).cloned().unwrap_or_default();
                ends.clone().chain(places.all()).map(field).collect()
            };
            let rows: Vec<Row> = lowered.iter().map(chosen).collect();
            found.skipped = Self::by_itself(&rows, None, false).0.skipped;
        }
        Ok(Self { places: Places { ends: places.ends.or(found.places.ends), ..places }, ..found })
    }

    /// Reads past the rows before the edges, with a warning for all but a header that is certain.
    pub fn skip_to_edges(&self, text: &mut Text) -> Result<()> {
        for row in 1..=self.skipped {
            let is_title = text.next_row()? && row < self.skipped && !text.is_number(0);
            text.warn_if(is_title, TITLES);
            text.warn_if(
                row == self.skipped && self.is_guess,
                Oddity("first rows skipped as a title or header", HEADER_OR_NOT),
            );
        }
        Ok(())
    }

    /// The header that `rows` show, and whether their headings leave the ends in doubt.
    fn by_itself(rows: &[Row], header: Option<bool>, is_frame: bool) -> (Self, bool) {
        let top = &rows[..rows.len().min(if is_frame { 1 } else { MAX_HEADER_ROWS })];
        let found = |skipped, is_guess, ends: Option<[usize; 2]>| {
            let places =
                Places { ends: ends.map(|ends| ends.map(|at| vec![at])), ..Places::default() };
            Self { skipped, is_guess, has_index: false, places, headings: Row::new() }
        };
        for at in (0..top.len()).filter(|_| header != Some(false)) {
            let below = &rows[at + 1..];
            let row = with_index(&rows[at], below);
            let pairs = numbered_pairs(&row, below);
            let is_first = top[..at].iter().all(|title| title.len() < rows[at].len());
            let ends = match (headed_columns(&row, below), &pairs[..]) {
                (Some(_), _) if header.is_none() && has_weight_like(&row, below) => continue,
                (Some(ends), _) => ends,
                (None, [[0, 1], ..]) => continue,
                _ if !is_first => continue,
                (None, &[only]) => only,
                (None, [_, _, ..]) => return (found(at + 1, false, None), true),
                (None, []) if has_index(&row, below) => {
                    return (Self { has_index: true, ..found(at + 1, false, None) }, false);
                }
                (None, []) => continue,
            };
            return (found(at + 1, false, Some(ends)), false);
        }
        // Rows of one field are titles or counts above a header, but a number has none below it.
        let is_title = |row: &&Row| row.len() == 1 && !is_number(&row[0]);
        let titles = top.iter().take_while(is_title).count() % top.len().max(1);
        // Rows that share a name are edges, however they look.
        let are_strangers = |at: &usize| {
            let shares = |(place, row): (usize, &Row)| {
                let is_later = |name| rows[place + 1..].iter().any(|other| other.contains(name));
                row.len() == rows[*at].len() && row.iter().take(2).any(is_later)
            };
            !top[..*at].iter().enumerate().any(shares)
        };
        let is_odd = |at: &usize| stands_out(&rows[*at], &rows[at + 1..]) && are_strangers(at);
        match header {
            Some(present) => (found(if present { titles + 1 } else { 0 }, false, None), false),
            None => (found((0..top.len()).rfind(is_odd).map_or(0, |at| at + 1), true, None), false),
        }
    }
}

/// Whether headings say that the text is a list of edges, or name one of these columns.
pub(in crate::io) fn is_headed<'a>(
    text: &Text,
    mut columns: impl Iterator<Item = &'a str>,
) -> bool {
    let rows = lowered(&table::rows(text, MAX_HEADER_ROWS));
    columns.any(|column| rows.iter().any(|row| selection::place(column, row).is_some()))
        || (0..rows.len()).any(|at| {
            // A title such as "routes from A to B" has the words too, but not the width of a row.
            let fits = rows.get(at + 1).is_none_or(|next| next.len().abs_diff(rows[at].len()) < 2);
            fits && headed_columns(&rows[at], &rows[at + 1..]).is_some()
        })
}

fn lowered(rows: &[Row]) -> Vec<Row> {
    rows.iter().map(|row| row.iter().map(|field| field.to_ascii_lowercase()).collect()).collect()
}

/// Whether `row` has a weight or attributes after two names, as the edges below it have.
fn has_weight_like(row: &Row, below: &[Row]) -> bool {
    let has_weight = |row: &Row| row.len() == 3 && (is_number(&row[2]) || row[2].starts_with(b"{"));
    has_weight(row) && below.iter().all(has_weight) && !below.iter().all(|row| is_number(&row[0]))
}

fn listed(headings: &[Vec<u8>]) -> String {
    let shown =
        headings.iter().take(40).map(|name| String::from_utf8_lossy(&name[..name.len().min(40)]));
    shown.collect::<Vec<_>>().join(", ")
}

/// The last comment above the data, as headings.
pub(super) fn commented_headings(text: &Text) -> Option<Row> {
    let (mut ahead, mut places) = (text.preview(), Vec::new());
    ahead.next_row().ok()?;
    let mut line = ahead.comments.pop()?.1.trim_ascii()[1..].to_vec();
    fields::split(&mut line, text.delimiter, &mut places, u64::MAX).ok()?;
    Some(places.into_iter().map(|place| line[place].to_vec()).collect())
}

pub(in crate::io) fn counts_columns(row: &[Vec<u8>]) -> bool {
    table::counts(row.iter().map(Vec::as_slice))
}

/// Whether the column has reals as a program writes them, with some that end in `.0`.
fn are_reals(rows: &[Row], column: usize) -> bool {
    let fields = || rows.iter().filter_map(|row| row.get(column));
    fields().all(|field| field.contains(&b'.')) && fields().any(|field| field.ends_with(b".0"))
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
    // A tree that is given by each vertex's parent counts its rows too.
    let is_tree = || row[2].starts_with(b"weight") || row[1].starts_with(b"parent");
    row.len() > 2 && (row[0].is_empty() || is_index(&row[0]) && counts_rows(below) && !is_tree())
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
        words::ENDS.iter().find_map(|(first, second)| Some([column(first)?, column(second)?]))?;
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
    let has_numbered_headings =
        numbered_pairs(row, below).contains(&[0, 1]) && !has_weight_like(row, below);
    // pandas calls its columns 0, 1, 2 unless they have names.
    let is_unlike = |column: usize| {
        let is_no_id = |other: &Row| other.get(column).is_some_and(|field| digits(field).is_none());
        pairs().all(is_no_id) && (column < 2 || pairs().count() > 2)
    };
    let has_counted_headings = row.len() > 1
        && row[0] == b"0"
        && counts_columns(row)
        && (is_unlike(0) && is_unlike(1) || row.len() > 2 && is_unlike(2) && are_reals(below, 2));
    let is_new = !below.iter().any(|other| other.iter().any(|name| row.contains(name)));
    let is_odd_length =
        !is_number(&row[0]) && is_new && pairs().all(|other| other.len() != row.len());
    pairs().next().is_some()
        && (has_text_over_numbers(0) && (row.len() == 1 || has_text_over_numbers(1))
            || has_text_over_numbers(0)
                && is_new
                && row.len() > 2
                && !row.iter().any(|field| is_number(field))
            || has_text_over_numbers(1) && is_new
            || has_text_over_numbers(2) && (is_new || !is_number(&row[row.len() - 1]))
            || is_new && (3..row.len().min(64)).any(has_text_over_numbers)
            || is_new && row.iter().take(2).any(|field| words::is_id(field))
            || has_numbered_headings
            || has_counted_headings
            || is_odd_length)
}
