//! The signs that a table is something other than an edge list.

use crate::Result;
use crate::io::records::{Purpose, Request};
use crate::io::text::Text;
use crate::io::text::fields::{self, Delimiter};
use crate::io::text::number::{digits, is_number};
use crate::io::text::table::Row;
use crate::io::{Format, Labels, labels};
use std::collections::{HashMap, HashSet};

/// In fewer rows than this, chance explains a column that counts.
const COUNTED_ROWS: usize = 6;

/// What speaks against reading `rows` as edges. `is_headed` says that headings name the ends.
pub(super) fn of_table(
    text: &Text,
    rows: &[Row],
    is_headed: bool,
    request: &Request,
) -> Option<&'static str> {
    if is_headed {
        None
    } else if has_coordinates(rows) {
        Some(
            "the first two columns look like coordinates or weights, not vertices: --radius R reads them as points, and --columns 1,2 as names",
        )
    } else if is_lgl(text) {
        Some(
            "this looks like LGL, which is not read: export an edge list, or say --format edge-list",
        )
    } else if has_split_names(text, rows) {
        Some(
            "names seem to have spaces, commas or semicolons: put them in quotes, or part them with tabs (--format edge-list reads it as it is)",
        )
    } else if request.purpose == Purpose::Qubo {
        // Terms are triples of any numbers, and begin with those of one variable in order.
        None
    } else {
        of_columns(rows)
    }
}

/// Real numbers may be the names of sections, but those come again in both columns.
fn has_coordinates(rows: &[Row]) -> bool {
    let rows: Vec<&[Vec<u8>]> = rows.iter().filter_map(|row| row.get(..2)).collect();
    let [first, second] = [0, 1].map(|at| column(&rows, at));
    let is_real = |field: &&[u8]| field.contains(&b'.') && labels::spelled_id(field).is_none();
    let is_plain =
        |field: &&[u8]| is_number(field) && field.iter().filter(|&&byte| byte == b'.').count() < 2;
    let is_signed = |field: &&[u8]| field.starts_with(b"-");
    first.union(&second).all(is_plain)
        && first.union(&second).any(is_real)
        && (first.is_disjoint(&second)
            || first.union(&second).any(is_signed)
            || 2 * first.union(&second).count() > 3 * rows.len() + 1
            || rows.iter().any(|row| row[0] == row[1]))
}

/// `# a` above the neighbours of `a`, each with a weight. An edge list would have `a` below it.
fn is_lgl(text: &Text) -> bool {
    let (mut ahead, mut heads, mut firsts) = (text.preview(), Vec::new(), HashSet::new());
    let (mut group, mut are_lists, mut are_weighted) = (HashSet::new(), true, true);
    ahead.options.comments = Some(false);
    while ahead.next_row().unwrap_or(false) {
        match (ahead.field(0), ahead.width()) {
            (b"#", 2) => {
                heads.push(ahead.field(1).to_vec());
                group.clear();
            }
            (first, ..=2) if heads.last().is_some_and(|head| head != first) => {
                firsts.insert(first.to_vec());
                are_lists &= group.insert(first.to_vec());
                are_weighted &= ahead.is_number(1);
            }
            _ => return false,
        }
    }
    // Above ids, a comment of one word or of a count is common, but not one of the lowest id.
    let has_names = firsts.iter().any(|first| !is_number(first));
    let has_ids = heads.iter().all(|head| is_number(head))
        && firsts.iter().all(|first| digits(first) > digits(&heads[0]));
    heads.iter().any(|head| firsts.contains(head))
        || are_lists && are_weighted && !firsts.is_empty() && (has_names || has_ids)
}

/// Whether each line ends in a blank and a weight, and the names before that were cut wrongly.
fn has_split_names(text: &Text, rows: &[Row]) -> bool {
    let ends_in_weight = |field: &Vec<u8>| {
        let last = field.rsplit(|&byte| byte == b' ').next().unwrap_or_default();
        last.len() < field.len() && is_number(last) || memchr::memmem::find(field, b" {'").is_some()
    };
    if text.delimiter != Delimiter::Blanks {
        let is_cut = |row: &Row| {
            row.last().is_some_and(ends_in_weight) && (row.len() == 1 || !ends_in_weight(&row[0]))
        };
        let is_named = matches!(Format::from_path(&text.name), Some(Format::Csv | Format::Tsv));
        let may_hold_marks = matches!(text.delimiter, Delimiter::Byte(b',' | b';'));
        return may_hold_marks && !is_named && !rows.is_empty() && rows.iter().all(is_cut);
    }
    let has_more_words =
        |row: &Row| row.len() > 3 && !is_number(&row[2]) && !row[2].starts_with(b"#");
    rows.iter().all(|row| row.len() > 2 && row.last().is_some_and(|last| is_number(last)))
        && rows.iter().any(has_more_words)
        && (rows.iter().any(|row| row.len() != rows[0].len())
            || rows.iter().all(|row| row[..2] == rows[0][..2]))
}

/// What speaks against taking the first two columns of `rows` for the ends of edges.
fn of_columns(rows: &[Row]) -> Option<&'static str> {
    // networkx puts attributes in braces, and a comment may follow the edge.
    let width = |row: &Row| {
        row.iter().skip(1).take_while(|field| !matches!(field[..], [b'{' | b'#', ..])).count() + 1
    };
    let has_attributes =
        |row: &Row| row.get(width(row)).is_some_and(|field| field.starts_with(b"{"));
    if rows.iter().any(|row| has_attributes(row) && width(row) > 2) {
        return Some("names seem to have spaces: put them in quotes, or part them with tabs");
    }
    if rows.iter().any(|row| row.get(1).is_some_and(|field| fields::dict_length(field) > 0)) {
        return Some(
            "this looks like a multiline adjacency list, which is not read: export an edge list",
        );
    }
    let rows: Vec<&[Vec<u8>]> = rows.iter().map(|row| &row[..width(row)]).collect();
    if rows.iter().all(|row| row.len() <= 2) {
        None
    } else if has_relation(&rows) {
        Some(
            "the second column looks like a relation: --format sif reads it so, and --columns 1,2 as vertices",
        )
    } else if has_lists(&rows) {
        Some(
            "the rows could be lists of neighbours: say which with --format adjacency-list or --format edge-list",
        )
    } else if has_index(&rows) {
        Some(
            "the first column looks like the number of the row: say which are the ends with --columns 2,3 or --columns 1,2",
        )
    } else {
        None
    }
}

fn column<'a>(rows: &[&'a [Vec<u8>]], at: usize) -> HashSet<&'a [u8]> {
    rows.iter().filter_map(|row| row.get(at).map(Vec::as_slice)).collect()
}

/// `a likes b`, or `a 0.5 b`: the third column is like the first, and the second is not.
fn has_relation(rows: &[&[Vec<u8>]]) -> bool {
    let [first, second, third] = [0, 1, 2].map(|at| column(rows, at));
    let is_apart = second.is_disjoint(&first) && second.is_disjoint(&third);
    let are_words = |fields: &HashSet<&[u8]>| !fields.iter().any(|field| is_number(field));
    let are_few = second.len() == 1 && rows.len() > 1 || 3 * second.len() <= rows.len();
    let is_shared = !first.is_disjoint(&third);
    rows.iter().all(|row| row.len() != 2)
        && is_apart
        && if are_words(&third) {
            is_shared || are_few && third.len() > second.len()
        } else {
            is_shared && are_few && are_words(&second)
        }
}

/// The later columns hold vertices too.
fn has_lists(rows: &[&[Vec<u8>]]) -> bool {
    let lists: HashMap<&[u8], &[Vec<u8>]> =
        rows.iter().map(|row| (&row[0][..], &row[1..])).collect();
    let (seconds, has_one_row_each) = (column(rows, 1), lists.len() == rows.len());
    let later =
        || rows.iter().flat_map(|row| row.iter().skip(2).map(|field| (&row[0], &field[..])));
    let is_vertex = |field: &[u8]| lists.contains_key(field) || seconds.contains(field);
    let is_ragged = rows.iter().any(|row| row.len() != rows[0].len());
    let mut mirrored = later()
        .filter_map(|(head, field)| Some(lists.get(field)?.contains(head) && field != head))
        .peekable();
    later().any(|(_, field)| !is_number(field) && is_vertex(field))
        && (is_ragged || has_one_row_each)
        || has_one_row_each
            && later().all(|(_, field)| digits(field).is_some())
            && if is_ragged {
                later().any(|(_, field)| is_vertex(field))
            } else {
                rows.len() > 2 && mirrored.peek().is_some() && mirrored.all(|is| is)
            }
}

/// The first column counts the rows, past every id in the next two.
fn has_index(rows: &[&[Vec<u8>]]) -> bool {
    let ends = || rows.iter().flat_map(|row| row.iter().skip(1).take(2));
    let is_small = |field: &Vec<u8>| digits(field).is_some_and(|id| id < rows.len() as u64);
    // A tree that is given by each vertex's parent counts too.
    let is_tree =
        rows.iter().all(|row| row.get(1).and_then(|field| digits(field)) < digits(&row[0]));
    rows.len() >= COUNTED_ROWS
        && rows.iter().all(|row| row.len() > 2)
        && crate::io::text::table::counts(rows.iter().map(|row| &row[0][..]))
        && (ends().all(|field| !is_number(field))
            || ends().all(is_small)
                && !(is_tree && digits(&rows[0][0]) == Some(1))
                && column(rows, 2).len() > 2)
}

/// Refuses a skipped comment that may be an edge from a name that begins with `#` or `%`. An edge
/// that was commented out is not one.
pub(super) fn check_comments(text: &mut Text, labels: &Labels) -> Result<()> {
    if text.options.comments.is_some() || text.comments.is_empty() || labels.id(0).is_some() {
        return Ok(());
    }
    let (index, mut places) = (labels.index(), Vec::new());
    let is_vertex =
        |field: &[u8]| labels::look_up(&index, &String::from_utf8_lossy(field)).is_some();
    for (number, mut line) in std::mem::take(&mut text.comments) {
        if fields::split(&mut line, text.delimiter, &mut places, u64::MAX).is_err()
            || places.len() < 2
        {
            continue;
        }
        let [first, second] = [0, 1].map(|at| &line[places[at].clone()]);
        let bare = first.get(1..).unwrap_or_default().trim_ascii();
        let is_row = text.delimiter != Delimiter::Blanks || places.len() == 2;
        if !bare.is_empty() && (is_vertex(first) || is_row && is_vertex(second) && !is_vertex(bare))
        {
            let doubt = "this could be a comment or an edge: say which with --comments yes or --comments no";
            return Err(text.error_at(Some(number), doubt));
        }
    }
    Ok(())
}
