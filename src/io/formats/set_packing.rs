//! The files of edge-weight clique and set packing, each a line of sizes followed by numbers.

use crate::graph::check_vertex_count;
use crate::io::text::{EXTRA_COLUMNS, LOOPS, Text};
use crate::{EdgeClique, Result, SetPacking, memory};

pub(super) type Entry = (usize, usize, f64);

pub(in crate::io) fn read_edge_clique(text: &mut Text) -> Result<EdgeClique> {
    text.first_numeric_row("line with the number of vertices and the most vertices to choose")?;
    let [n, max_size] = sizes(text, ["the number of vertices", "the most vertices to choose"])?;
    let mut edges = Vec::new();
    while text.next_row()? {
        let (u, v, weight) = read_entry(text, 0, n)?;
        memory::push(&mut edges, (u.min(v), u.max(v), weight), text.options.memory_limit)?;
    }
    edges.sort_by_key(|edge| (edge.0, edge.1));
    text.warn_of(LOOPS, edges.extract_if(.., |edge| edge.0 == edge.1).count());
    // Both directions of an edge are the same edge, but two weights for it are a mistake.
    edges.dedup();
    if let Some([(u, v, _), _]) = edges.array_windows().find(|[a, b]| (a.0, a.1) == (b.0, b.1)) {
        return Err(text.file_error(format!("the edge {u} {v} has two different weights")));
    }
    text.warn_of(
        "pairs that are not listed and weigh 0",
        n * n.saturating_sub(1) / 2 - edges.len(),
    );
    EdgeClique::new(n, max_size, edges)
}

pub(in crate::io) fn read_set_packing(text: &mut Text) -> Result<SetPacking> {
    text.first_numeric_row("line with the numbers of constraints and variables")?;
    let mut numbers = Numbers { text, next: 0 };
    let constraint_count =
        numbers.take(|text, column| text.count(column, "the number of constraints"))?;
    let n = numbers.take(|text, column| text.count(column, "the number of variables"))?;
    let limit = numbers.text.options.memory_limit;
    check_vertex_count(n, limit)?;
    let weights = (0..n).map(|_| numbers.take(Text::number)).collect::<Result<Vec<_>>>()?;
    let (mut members, mut constraints) = (Vec::new(), Vec::new());
    for _ in 0..constraint_count {
        let start = members.len();
        for _ in 0..numbers.take(|text, column| text.count(column, "the size of a constraint"))? {
            memory::push(
                &mut members,
                numbers.take(|text, column| text.vertex(column, 1, n))?,
                limit,
            )?;
        }
        memory::push(&mut constraints, start..members.len(), limit)?;
    }
    if numbers.next < numbers.text.width() || numbers.text.next_row()? {
        return Err(numbers.text.error(format!(
            "there is more after the {constraint_count} constraints of the header"
        )));
    }
    SetPacking::new(weights, constraints.into_iter().map(|range| &members[range]))
}

/// The fields of a file one after another, wherever its lines break.
struct Numbers<'t, 'a> {
    text: &'t mut Text<'a>,
    next: usize,
}

impl<'a> Numbers<'_, 'a> {
    fn take<T>(&mut self, parse: impl FnOnce(&mut Text<'a>, usize) -> Result<T>) -> Result<T> {
        if self.next == self.text.width() {
            if !self.text.next_row()? {
                return Err(self.text.error("the file is cut short: the header promises more"));
            }
            self.next = 0;
        }
        self.next += 1;
        parse(self.text, self.next - 1)
    }
}

/// The current row as two counts, of which the first is that of the variables.
pub(super) fn sizes(text: &mut Text, meanings: [&str; 2]) -> Result<[usize; 2]> {
    if text.width() != 2 {
        return Err(
            text.error(format!("expected two numbers: {} and {}", meanings[0], meanings[1]))
        );
    }
    let sizes = [text.count(0, meanings[0])?, text.count(1, meanings[1])?];
    check_vertex_count(sizes[0], text.options.memory_limit)?;
    Ok(sizes)
}

/// The current row as `i j value`.
#[inline]
pub(super) fn read_entry(text: &mut Text, first: usize, n: usize) -> Result<Entry> {
    let entry = (text.vertex(0, first, n)?, text.vertex(1, first, n)?, text.number(2)?);
    match text.width() {
        3 => {}
        _ if text.line().contains(&b',') && !text.line().contains(&b';') => {
            return Err(text.error(
                "there are more than three columns: put a number with a decimal comma in quotes",
            ));
        }
        _ => text.warn(EXTRA_COLUMNS),
    }
    Ok(entry)
}

pub(super) fn repeats(sorted: &[Entry]) -> usize {
    sorted.array_windows().filter(|[a, b]| (a.0, a.1) == (b.0, b.1)).count()
}
