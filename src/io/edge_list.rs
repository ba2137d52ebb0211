//! Edge lists: SNAP, networkx, CSV and TSV, with ids or names.

use super::fields::Delimiter;
use super::labels::{Kind, plain_id, unguarded};
use super::text::{EXTRA_COLUMNS, LOOPS, TITLES, Text};
use super::{Format, GraphFile, Labels, number, table};
use crate::{GraphBuilder, Result, memory};
use std::collections::HashMap;
use std::io::{self, Write};

pub(super) fn read(text: &mut Text, format: Format) -> Result<GraphFile> {
    let promised = snap_counts(text);
    text.delimiter = table::delimiter(text, format);
    let layout = table::layout(text, text.options.header.or(promised.map(|_| false)));
    for _ in 0..layout.skipped {
        if text.next_row()? && layout.is_guess {
            text.warn(TITLES);
        }
    }
    let (mut ends, mut edge_rows) = (Ends::default(), 0);
    let (limit, is_table) = (text.options.memory_limit, text.delimiter != Delimiter::Blanks);
    while text.next_row()? {
        let [first, second] = layout.columns.map(|column| text.field(column));
        let [first, second] =
            [first, second].map(|name| if is_table { unguarded(name) } else { name });
        if first.is_empty()
            || second.is_empty() && !text.is_terminated && !text.line().ends_with(b",")
        {
            return Err(text.error("expected two vertices; is the file cut short?"));
        }
        let (is_lone, is_loop) = (second.is_empty(), first == second);
        ends.push(first, if is_lone { first } else { second }, limit)?;
        edge_rows += usize::from(!is_lone);
        if is_loop {
            text.warn(LOOPS);
        } else if is_lone && promised.is_none() && !is_table {
            text.warn("lines with one id, read as a vertex without edges");
        } else if text.width() > 2 && !matches!(text.field(2), b"{}" | [b'#', ..]) {
            text.warn(EXTRA_COLUMNS);
        }
    }
    if edge_rows == 0 && promised.is_none() && (layout.skipped == 0 || layout.is_guess) {
        return Err(text.file_error(
            "there is no edge in it: is it a graph? (--format chooses how to read it)",
        ));
    }
    if text.options.header.is_none() && promised.is_none() && layout.skipped == 0 {
        text.warn_of(DOUBTFUL_HEADER, usize::from(ends.may_begin_with_header(is_table)));
    }
    let (labels, mut edges) = ends.finish(text);
    edges.retain(|(u, v)| u != v);
    let graph = GraphBuilder::from_list(labels.len(), edges, limit)?.build()?;
    if let Some((vertices, edges)) = promised {
        text.warn_of(
            "vertices that the header counts but no line names",
            vertices.saturating_sub(labels.len()),
        );
        text.check_count(edges, edge_rows.min(edges))?;
    }
    Ok(GraphFile { graph, labels })
}

const DOUBTFUL_HEADER: &str =
    "first rows that may be a header but were read as an edge (--header yes or no settles it)";

/// The counts in a comment like `# Nodes: 5 Edges: 7`.
fn snap_counts(text: &Text) -> Option<(usize, usize)> {
    let mut ahead = text.preview();
    while ahead.next_line().ok()? && matches!(ahead.line().trim_ascii(), [] | [b'#', ..]) {
        if ahead.split().is_ok() && ahead.field_is(1, "nodes:") && ahead.field_is(3, "edges:") {
            return ahead.count(2, "").ok().zip(ahead.count(4, "").ok());
        }
    }
    None
}

/// The pairs read so far. Small integers stand for themselves until something else turns up.
#[derive(Default)]
struct Ends {
    pairs: Vec<(u32, u32)>,
    /// The number of each name, by first appearance.
    names: Option<HashMap<Vec<u8>, u32>>,
    name_bytes: usize,
}

impl Ends {
    #[inline]
    fn push(&mut self, first: &[u8], second: &[u8], limit: u64) -> Result<()> {
        let small = |field| u32::try_from(plain_id(field)?).ok();
        let pair = match (&self.names, small(first), small(second)) {
            (None, Some(u), Some(v)) => (u, v),
            _ => {
                if self.names.is_none() {
                    for at in 0..self.pairs.len() {
                        let [u, v] = <[u32; 2]>::from(self.pairs[at]).map(|id| id.to_string());
                        self.pairs[at] =
                            (self.intern(u.as_bytes(), limit)?, self.intern(v.as_bytes(), limit)?);
                    }
                }
                (self.intern(first, limit)?, self.intern(second, limit)?)
            }
        };
        memory::push(&mut self.pairs, pair, limit)
    }

    fn intern(&mut self, name: &[u8], limit: u64) -> Result<u32> {
        let names = self.names.get_or_insert_default();
        if let Some(&number) = names.get(name) {
            return Ok(number);
        }
        crate::error::require(!name.contains(&0), "this is binary data, not a list of edges")?;
        // Each name is held twice in the end, with the tables around it.
        let (before, number) = (self.name_bytes, names.len() as u32);
        self.name_bytes += 2 * name.len() + 160;
        if before.leading_zeros() != self.name_bytes.leading_zeros()
            || self.name_bytes as u64 > limit
        {
            memory::check(self.name_bytes as f64, limit, || format!("a list of {number} names"))?;
        }
        names.insert(name.to_vec(), number);
        Ok(number)
    }

    /// Whether the first row could be `VERTICES EDGES`, or headings that no other row repeats.
    fn may_begin_with_header(&self, is_table: bool) -> bool {
        let Some((&(a, b), rest)) = self.pairs.split_first().filter(|(_, rest)| !rest.is_empty())
        else {
            return false;
        };
        match self.names {
            None => b as usize == rest.len() && rest.iter().all(|&(u, v)| u.max(v) <= a),
            Some(_) => is_table && rest.iter().all(|&(u, v)| u.min(v) > a.max(b)),
        }
    }

    /// Numbers the vertices by rising id, or else by first appearance.
    fn finish(mut self, text: &mut Text) -> (Labels, Vec<(u32, u32)>) {
        let Some(names) = self.names.take() else { return self.finish_small_ids() };
        let mut names: Vec<_> = names.into_iter().collect();
        let has_ids = names.iter().all(|(name, _)| plain_id(name).is_some());
        names.sort_by_cached_key(|(name, number)| {
            plain_id(name).filter(|_| has_ids).unwrap_or(u64::from(*number))
        });
        let words = names.iter().filter(|(name, _)| !number::is_number(name)).count();
        if 2 * words < names.len() {
            text.warn_of("names among numeric ids, read as vertices", words);
        }
        let mut places = vec![0; names.len()];
        names.iter().zip(0..).for_each(|((_, number), place)| places[*number as usize] = place);
        self.renumber(|number| places[number as usize]);
        (Labels::from_names(names.iter().map(|(name, _)| text.decode(name)).collect()), self.pairs)
    }

    fn finish_small_ids(mut self) -> (Labels, Vec<(u32, u32)>) {
        let all = || self.pairs.iter().flat_map(|&(u, v)| [u, v]);
        let range = all().max().map_or(0, |largest| largest as usize + 1);
        let mut ids: Vec<u32>;
        if range <= 4 * self.pairs.len() {
            let mut places = vec![0; range];
            all().for_each(|id| places[id as usize] = 1);
            ids = (0..range).filter(|&id| places[id] == 1).map(|id| id as u32).collect();
            ids.iter().zip(0..).for_each(|(&id, place)| places[id as usize] = place);
            self.renumber(|id| places[id as usize]);
        } else {
            ids = all().collect();
            ids.sort_unstable();
            ids.dedup();
            self.renumber(|id| ids.partition_point(|&other| other < id) as u32);
        }
        (Labels(Kind::Ids(ids.into_iter().map(u64::from).collect())), self.pairs)
    }

    fn renumber(&mut self, place: impl Fn(u32) -> u32) {
        self.pairs.iter_mut().for_each(|pair| *pair = (place(pair.0), place(pair.1)));
    }
}

/// A vertex without edges gets a line to itself.
pub(super) fn write(file: &GraphFile, format: Format, out: &mut dyn Write) -> io::Result<()> {
    let (graph, n) = (&file.graph, file.graph.vertex_count());
    let separator = match format {
        Format::Csv => ",",
        Format::Tsv => "\t",
        _ => " ",
    };
    let is_table = format != Format::EdgeList;
    if is_table {
        writeln!(out, "source{separator}target")?;
    } else {
        writeln!(out, "# Nodes: {n} Edges: {}", graph.edge_count())?;
    }
    let fields: Vec<String> = (0..n).map(|v| file.labels.field(v, is_table)).collect();
    for (u, v) in graph.edges() {
        writeln!(out, "{}{separator}{}", fields[u], fields[v])?;
    }
    let mut lone = (0..n).filter(|&v| graph.degree(v) == 0);
    lone.try_for_each(|v| writeln!(out, "{}{}", fields[v], if is_table { separator } else { "" }))
}
