//! `n m` above `i j weight`: the form of Gset, and with small changes that of OR-Library, Biq Mac,
//! qbsolv and MDPLIB.

use super::counts::Ids;
use crate::graph::check_vertex_count;
use crate::io::Labels;
use crate::io::records::{Purpose, Records, Request, Value};
use crate::io::text::number::{digits, is_number};
use crate::io::text::{EXTRA_COLUMNS, Text, table};
use crate::remedy::{Choice, Remedy};
use crate::{Result, memory};

/// The rows that are looked at to tell the form.
const SAMPLE: usize = 5000;

/// How a file numbers its vertices.
#[derive(Clone, Copy)]
pub(in crate::io) enum FirstId {
    Always(usize),
    /// The ids show it, unless they have neither 0 nor n.
    Usually(usize),
}

/// Whether two counts stand above triples. Where the weights are not needed, the counts could be an
/// edge, and so must fit the rest.
pub(in crate::io) fn is_plausible(text: &Text, request: &Request) -> Result<bool> {
    let rows = table::rows(text, SAMPLE);
    let rows = &rows[rows.iter().take_while(|row| !is_number(&row[0])).count()..];
    let Some((top, below)) = rows.split_first() else { return Ok(false) };
    let (&[Some(n), Some(m)], false) = (
        &top.iter().map(|f| digits(f)).collect::<Vec<_>>()[..],
        text.options.header == Some(false),
    ) else {
        return Ok(false);
    };
    let is_triple = |row: &table::Row| row.len() >= 3 && row[..3].iter().all(|f| is_number(f));
    if below.first().is_none_or(|first| first.len() != 3 || !is_triple(first)) {
        return Ok(below.is_empty() && m == 0 && request.purpose != Purpose::Graph);
    }
    if request.purpose != Purpose::Graph {
        // A row of names below counts is a table's; any other fault is the reader's to report.
        return Ok(below.iter().all(|row| row.iter().take(2).all(|field| is_number(field))));
    }
    let is_in_range =
        |row: &table::Row| row[..2].iter().all(|f| digits(f).is_some_and(|id| id <= n));
    let (count, is_all) = (below.len() as u64, text.is_whole() && rows.len() < SAMPLE);
    match below.iter().all(|row| is_triple(row) && is_in_range(row)) {
        true if text.options.header.is_none() && m != count && (is_all || m < count) => {
            Err(super::counts::doubt(text))
        }
        fits => Ok(fits),
    }
}

pub(in crate::io) fn read<'a>(text: &mut Text, request: &'a Request) -> Result<Records<'a>> {
    text.first_numeric_row("line with the numbers of vertices and edges")?;
    let [n, promised] = sizes(text, 0, ["the number of vertices", "the number of edges"])?;
    // MDPLIB counts from 0, and has the size of the clique in the place of the edges.
    let is_library = request.purpose == Purpose::EdgeClique;
    let first = FirstId::Usually(usize::from(!is_library));
    let (mut records, found) = read_triples(text, request, n, first, Text::next_row)?;
    if is_library {
        records.size_limit = Some(promised);
    } else {
        text.check_count(promised, found)?;
    }
    Ok(records)
}

/// The current row, from this column on, as two counts of which the first is that of the vertices.
pub(in crate::io) fn sizes(text: &Text, from: usize, meanings: [&str; 2]) -> Result<[usize; 2]> {
    let [first, second] = meanings;
    if text.width() != from + 2 {
        return Err(text.error(format!("expected two numbers: {first} and {second}")));
    }
    let sizes = [text.count(from, first)?, text.count(from + 1, second)?];
    check_vertex_count(sizes[0], text.options.memory_limit)?;
    Ok(sizes)
}

/// Reads `i j value` for as long as `next_row` finds a row, and counts the rows.
pub(in crate::io) fn read_triples<'a, 't>(
    text: &mut Text<'t>,
    request: &'a Request,
    n: usize,
    first: FirstId,
    mut next_row: impl FnMut(&mut Text<'t>) -> Result<bool>,
) -> Result<(Records<'a>, usize)> {
    let (mut records, mut pairs, mut ids) = (Records::new(request), Vec::new(), Ids::default());
    let (FirstId::Always(usual) | FirstId::Usually(usual)) = first;
    while next_row(text)? {
        let [u, v] = [text.count(0, "a vertex id")?, text.count(1, "a vertex id")?];
        ids.see(u as u64, v as u64);
        let shown = ids.first(n as u64, usual as u64);
        if shown.is_none_or(|shown| matches!(first, FirstId::Always(_)) && shown != usual as u64) {
            return Err(out_of_range(text, n, usual, shown));
        }
        if text.width() > 3 && text.line().contains(&b',') && !text.line().contains(&b';') {
            return Err(text.error(
                "there are more than three columns: put a number with a decimal comma in quotes",
            ));
        }
        text.warn_if(text.width() > 3 && request.purpose != Purpose::Graph, EXTRA_COLUMNS);
        if records.admits(u == v, Value::Column(2), text)? {
            memory::push(&mut pairs, (u as u32, v as u32), text.options.memory_limit)?;
        }
    }
    let first = ids.first(n as u64, usual as u64).unwrap_or(0) as u32;
    pairs.iter_mut().for_each(|(u, v)| (*u, *v) = (*u - first, *v - first));
    records.set_pairs(Labels::counting(first, n), pairs);
    Ok((records, ids.rows as usize))
}

/// `shown` is where the ids would begin if the format let them.
fn out_of_range(text: &Text, n: usize, usual: usize, shown: Option<u64>) -> crate::Error {
    match (0..2).find_map(|column| text.vertex(column, usual, n).err()) {
        Some(_) if shown == Some(0) => text
            .error("id 0 is out of range: this format numbers from 1")
            .settled_by(&[Remedy(Choice::Header, "yes", "lets the ids say where they begin")]),
        Some(error) => error,
        None => text.error(format!("the ids include both 0 and {n}, but the header declares {n}")),
    }
}
