//! METIS: `n m [flags [weights]]`, then a line for each vertex with its weight and neighbours.

use crate::graph::check_vertex_count;
use crate::io::records::{Purpose, Records, Repeats, Request, Value};
use crate::io::text::number::Shortest;
use crate::io::text::{EXTRA_COLUMNS, Text};
use crate::{Graph, Result, memory};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::ops::Range;

/// The lines as they stand. Only when all are read is it clear what a blank one means.
struct Lists {
    vertex_count: usize,
    edge_count: usize,
    /// The lines that are not blank.
    rows: Vec<Row>,
    neighbors: Vec<u32>,
    /// One for each neighbour, if there are any and they are wanted.
    edge_weights: Vec<f64>,
    is_weighted: bool,
    line_count: usize,
}

struct Row {
    vertex: usize,
    line: u64,
    weight: f64,
    neighbors: Range<usize>,
}

impl Lists {
    fn read(text: &mut Text, wants_edge_weights: bool) -> Result<Self> {
        text.first_numeric_row("METIS header")?;
        let (n, edge_count) =
            (text.count(0, "the number of vertices")?, text.count(1, "the number of edges")?);
        let limit = text.options.memory_limit;
        check_vertex_count(n, limit)?;
        let flags = if text.width() > 2 { text.count(2, "METIS flags")? } else { 0 };
        if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&flags) || text.width() > 4 {
            return Err(text.unexpected(text.field(2), "METIS flags such as 0, 1, 10 or 11"));
        }
        let per_vertex =
            if text.width() > 3 { text.count(3, "the number of weights")?.max(1) } else { 1 };
        let (weight_column, is_weighted, step) =
            (flags / 100, flags / 10 % 10 == 1, 1 + flags % 10);
        let first_neighbor = weight_column.saturating_add(if is_weighted { per_vertex } else { 0 });
        let (rows, neighbors, edge_weights) = Default::default();
        let mut lists = Self {
            vertex_count: n,
            edge_count,
            rows,
            neighbors,
            edge_weights,
            is_weighted,
            line_count: 0,
        };
        let mut numbers = Vec::new();
        while text.next_line()? {
            if text.line().trim_ascii_start().starts_with(b"%") {
                continue;
            }
            let is_plain = plain_numbers(text.line(), &mut numbers);
            if !is_plain {
                text.split()?;
            }
            let width = if is_plain { numbers.len() } else { text.width() };
            lists.line_count += 1;
            if width == 0 {
                continue;
            }
            if lists.rows.len() == n {
                return Err(
                    text.error(format!("there are more lines than the {n} vertices of the header"))
                );
            }
            text.warn_if(step > 1 && !wants_edge_weights || first_neighbor > 1, EXTRA_COLUMNS);
            let number = |column: usize, text: &mut Text| match numbers.get(column) {
                Some(&plain) if is_plain => Ok(f64::from(plain)),
                _ if is_plain => Err(text.unexpected(b"", "a weight")),
                _ => text.number(column),
            };
            let weight = if is_weighted { number(weight_column, text)? } else { 1.0 };
            let start = lists.neighbors.len();
            for column in (first_neighbor..width).step_by(step) {
                let neighbor = match is_plain {
                    true => text.in_range(numbers[column] as usize, 1, n),
                    false => text.vertex(column, 1, n),
                };
                memory::push(&mut lists.neighbors, neighbor? as u32, limit)?;
                if step > 1 && wants_edge_weights {
                    memory::push(&mut lists.edge_weights, number(column + 1, text)?, limit)?;
                }
            }
            let (vertex, neighbors) = (lists.line_count - 1, start..lists.neighbors.len());
            memory::push(
                &mut lists.rows,
                Row { vertex, line: text.line_number, weight, neighbors },
                limit,
            )?;
        }
        // With a line for every vertex, blank lines are just blank; otherwise each is a lone vertex.
        if lists.rows.len() == n {
            lists.rows.iter_mut().enumerate().for_each(|(vertex, row)| row.vertex = vertex);
        }
        match lists.rows.iter().find(|row| row.vertex >= n) {
            Some(row) => Err(text.error_at(
                Some(row.line),
                format!("counting blank ones, there are more than {n} lines"),
            )),
            None => Ok(lists),
        }
    }

    fn neighbors(&self, row: &Row) -> impl Iterator<Item = usize> {
        self.neighbors[row.neighbors.clone()].iter().map(|&u| u as usize)
    }

    /// Each vertex with each of its neighbours that has had its line.
    fn arcs(&self) -> impl Iterator<Item = (u64, &Row)> {
        self.rows.iter().flat_map(|row| {
            let known = self.neighbors(row).filter(|&u| u < self.line_count);
            known.map(move |u| ((row.vertex as u64) << 32 | u as u64, row))
        })
    }

    /// The first line, among those read, that lists a neighbour who does not list it back.
    fn one_sided(&self) -> Option<u64> {
        // Where all is well the arcs and their mirror images have the same sum of hashes, which
        // takes no search. The key is random, so that no file can be made to pass.
        let key = RandomState::new().hash_one(0);
        let hash = |arc: u64| {
            let product = u128::from(arc ^ key)
                * u128::from(arc.wrapping_mul(key | 1) ^ 0x9e37_79b9_7f4a_7c15);
            (product >> 64) as u64 ^ product as u64
        };
        let add = |sum: u64, (arc, _)| {
            sum.wrapping_add(hash(arc)).wrapping_sub(hash(u64::rotate_left(arc, 32)))
        };
        if self.arcs().fold(0, add) == 0 {
            return None;
        }
        let mut sorted: Vec<u64> = self.arcs().map(|(arc, _)| arc).collect();
        sorted.sort_unstable();
        let mut arcs = self.arcs();
        arcs.find(|(arc, _)| sorted.binary_search(&arc.rotate_left(32)).is_err())
            .map(|(_, row)| row.line)
    }
}

/// Nearly every line has only small integers and spaces, and needs no splitting. False for any other.
#[inline]
fn plain_numbers(line: &[u8], numbers: &mut Vec<u32>) -> bool {
    numbers.clear();
    let (mut value, mut length) = (0, 0);
    for &byte in line {
        match byte {
            b'0'..=b'9' if length < 9 => {
                (value, length) = (10 * value + u32::from(byte - b'0'), length + 1)
            }
            b' ' if length == 0 => {}
            b' ' => {
                numbers.push(value);
                (value, length) = (0, 0);
            }
            _ => return false,
        }
    }
    numbers.extend((length > 0).then_some(value));
    true
}

/// Whether the lines in memory are consistent as METIS, which an edge list hardly ever is.
pub(in crate::io) fn is_plausible(text: &Text) -> bool {
    let has_hash_comment = text.ahead().trim_ascii_start().starts_with(b"#");
    !has_hash_comment
        && Lists::read(&mut text.preview(), false).is_ok_and(|lists| {
            let is_complete = lists.line_count >= lists.vertex_count
                && lists.neighbors.len() / 2 == lists.edge_count;
            (is_complete || !text.is_whole()) && lists.one_sided().is_none()
        })
}

pub(in crate::io) fn read<'a>(text: &mut Text, request: &'a Request) -> Result<Records<'a>> {
    let is_graph = request.purpose == Purpose::Graph;
    let lists = Lists::read(text, !is_graph || !request.selection.tests.is_empty())?;
    let n = lists.vertex_count;
    if lists.line_count < n && lists.neighbors.len() / 2 < lists.edge_count {
        return Err(text.file_error(format!(
            "the file is cut short: it has lines for {} of {n} vertices",
            lists.line_count
        )));
    }
    if let Some(line) = lists.one_sided() {
        return Err(text.error_at(
            Some(line),
            "a neighbour on this line does not list this vertex in turn, as METIS requires",
        ));
    }
    let (mut records, mut found, last_line) =
        (Records::counted(request, n, text)?, 0, text.line_number);
    // Both weights of an edge are held against each other, but a term of a QUBO counts once.
    let takes_both = !is_graph && request.purpose != Purpose::Qubo;
    records.repeats = Repeats::Mirrored;
    for row in &lists.rows {
        text.line_number = row.line;
        if lists.is_weighted {
            records.set_weight(row.vertex, row.weight);
        }
        for (u, entry) in lists.neighbors(row).zip(row.neighbors.clone()) {
            found += usize::from(u > row.vertex);
            if u >= row.vertex || takes_both {
                let weight = lists.edge_weights.get(entry);
                records.edge(
                    row.vertex,
                    u,
                    weight.map_or(Value::None, |&w| Value::Number(w)),
                    text,
                )?;
            }
        }
    }
    text.line_number = last_line;
    if found != lists.edge_count {
        text.check_count(lists.edge_count, records.distinct_edges()?)?;
    }
    Ok(records)
}

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    let is_weighted = graph.is_weighted();
    writeln!(
        out,
        "{} {} {}",
        graph.vertex_count(),
        graph.edge_count(),
        if is_weighted { 10 } else { 0 }
    )?;
    for (v, &weight) in graph.weights().iter().enumerate() {
        let weight = is_weighted.then(|| Shortest(weight).to_string());
        let fields: Vec<_> =
            weight.into_iter().chain(graph.neighbors(v).map(|u| (u + 1).to_string())).collect();
        writeln!(out, "{}", fields.join(" "))?;
    }
    Ok(())
}
