//! DIMACS text, in its dialects.

use crate::io::records::{Records, Request, Value};
use crate::io::text::number::Shortest;
use crate::io::text::{EXTRA_COLUMNS, TITLES, Text};
use crate::remedy::{Choice, Remedy};
use crate::{Graph, Result};
use std::io::{self, Write};

/// What the lines have said.
pub(in crate::io) struct Body<'a> {
    pub records: Records<'a>,
    /// Some files leave it out.
    pub promised_edges: Option<usize>,
    pub edge_lines: usize,
}

pub(in crate::io) fn read<'a>(text: &mut Text, request: &'a Request) -> Result<Records<'a>> {
    let Body { records, promised_edges, edge_lines } = read_lines(text, request)?;
    // The header may count lines or edges, which differ where both directions are listed.
    if let Some(promised) = promised_edges.filter(|&promised| promised != edge_lines)
        && promised != records.distinct_edges()?
    {
        text.check_count(promised, edge_lines)?;
    }
    Ok(records)
}

pub(super) fn read_lines<'a>(text: &mut Text, request: &'a Request) -> Result<Body<'a>> {
    let (n, promised_edges) = read_header(text)?;
    let (mut records, mut edge_lines) = (Records::counted(request, n, text)?, 0);
    let mut is_geometric = false;
    while text.next_line()? {
        if let Some((u, v)) = plain_edge(text.line(), n) {
            records.edge(u, v, Value::None, text)?;
            edge_lines += 1;
            continue;
        }
        let is_complete = promised_edges.is_some_and(|promised| edge_lines >= promised);
        let first = match letter(text)? {
            // `d` and `x` lines describe how a geometric graph was made.
            b'c' | b'x' => continue,
            b'd' => {
                is_geometric = true;
                continue;
            }
            b'v' if is_geometric => {
                text.warn("v lines read as coordinates, since a d line came before them");
                continue;
            }
            b'n' | b'v' => {
                let replaces = records.set_weight(text.vertex(1, 1, n)?, text.number(2)?);
                text.warn_if(replaces, "weights that replace an earlier one");
                text.warn_if(text.width() > 3, EXTRA_COLUMNS);
                continue;
            }
            b'e' | b'a' => 1,
            b'p' => return Err(text.error("there is a second p line")),
            _ if text.is_number(0) => 0,
            _ if is_complete && !text.is_number(1) => {
                text.warn("lines after the last edge skipped as a note");
                continue;
            }
            _ => return Err(text.unexpected(text.field(0), "a line that begins with e, n or c")),
        };
        let (u, v) = (text.vertex(first, 1, n)?, text.vertex(first + 1, 1, n)?);
        records.edge(u, v, Value::at(first + 2, text), text)?;
        edge_lines += 1;
    }
    Ok(Body { records, promised_edges, edge_lines })
}

/// The number of vertices, and that of the edges if it is there.
fn read_header(text: &mut Text) -> Result<(usize, Option<usize>)> {
    while text.next_line()? {
        match letter(text).unwrap_or(0) {
            b'p' if text.field_is(1, "cnf") || text.field_is(1, "wcnf") => {
                return Err(text.error("this is a SAT formula, not a graph"));
            }
            b'p' => {
                let first = if text.is_number(1) { 1 } else { 2 };
                let vertex_count = text.count(first, "the number of vertices")?;
                let is_promised = text.width() > first + 1 || !text.is_terminated;
                let promised_edges = is_promised
                    .then(|| text.count(first + 1, "the number of edges"))
                    .transpose()?;
                return Ok((vertex_count, promised_edges));
            }
            b'e' | b'n' | b'v' if text.is_number(1) => {
                return Err(
                    text.error("the line \"p edge VERTICES EDGES\" must come before this one")
                );
            }
            b'c' => {}
            _ => text.warn(TITLES),
        }
    }
    Err(text
        .file_error("there is no line \"p edge VERTICES EDGES\": is it DIMACS?")
        .settled_by(&[Remedy(Choice::Format, "NAME", "chooses another format")]))
}

/// Splits the line and returns its letter: `c` for a blank line or a comment, 0 for a longer word.
fn letter(text: &mut Text) -> Result<u8> {
    if matches!(text.line().trim_ascii_start(), [b'c' | b'C' | b'#' | b'%' | 0x1a, ..]) {
        return Ok(b'c');
    }
    text.split()?;
    Ok(match text.field(0) {
        [] => b'c',
        [letter] => letter.to_ascii_lowercase(),
        _ => 0,
    })
}

/// Nearly every line of a file is `e 12 345`, and needs no splitting.
#[inline]
fn plain_edge(line: &[u8], n: usize) -> Option<(usize, usize)> {
    let rest = line.strip_prefix(b"e ").filter(|rest| rest.len() < 19)?;
    let (mut first, mut value, mut spaces) = (0, 0, 0);
    for &byte in rest {
        match byte {
            b'0'..=b'9' => value = 10 * value + u64::from(byte - b'0'),
            b' ' => (first, value, spaces) = (value, 0, spaces + 1),
            _ => return None,
        }
    }
    let ids = 1..=n as u64;
    (spaces == 1 && ids.contains(&first) && ids.contains(&value))
        .then(|| (first as usize - 1, value as usize - 1))
}

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    write_preamble(graph, out)?;
    graph.edges_and_loops().try_for_each(|(u, v)| writeln!(out, "e {} {}", u + 1, v + 1))
}

/// The `p` line and, unless all are 1, the weights.
pub(in crate::io) fn write_preamble(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "p edge {} {}", graph.vertex_count(), graph.edge_count() + graph.loops().len())?;
    if graph.is_weighted() {
        for (v, &weight) in graph.weights().iter().enumerate() {
            writeln!(out, "n {} {}", v + 1, Shortest(weight))?;
        }
    }
    Ok(())
}
