//! Edge lists: SNAP, networkx, CSV and TSV, with ids or names.

use super::counts::Counts;
use super::doubts;
use super::numbering::Numbering;
use crate::graph::check_vertex_count;
use crate::io::labels::unguarded;
use crate::io::text::fields::Delimiter;
use crate::io::text::layout::Layout;
use crate::io::text::selection::Selection;
use crate::io::text::{DIAGONAL, EXTRA_COLUMNS, LOOPS, Text, table};
use crate::io::{Format, GraphFile};
use crate::{GraphBuilder, Result};
use std::io::{self, Write};

/// The rows in which doubts are looked for.
const SAMPLE: usize = 5000;

/// With so few rows below it, chance explains a first row that counts them.
const CHANCE_ROWS: usize = 3;

const DOUBTFUL_HEADER: &str =
    "first rows that may be a header but were read as an edge (--header yes or no settles it)";

/// `is_chosen` says that the caller named the format, which settles that it is an edge list.
pub(in crate::io) fn read(
    text: &mut Text,
    format: Format,
    is_chosen: bool,
    selection: &Selection,
) -> Result<GraphFile> {
    let (promised, header) = (snap_counts(text), text.options.header);
    text.delimiter = table::delimiter(text, format);
    let sample = table::rows(text, SAMPLE);
    let counts = Counts::of(&sample)
        .filter(|_| promised.is_none() && header != Some(false) && !is_konect(text));
    let mut layout = Layout::of(text, header.or(promised.map(|_| false)), selection)?;
    if let Some(counts) = counts.filter(|_| header == Some(true) && !selection.needs_headings()) {
        layout.skipped = counts.rows;
    }
    if !is_chosen
        && layout.ends.is_none()
        && promised.is_none()
        && let Some(doubt) = doubts::of_columns(sample.get(layout.skipped..).unwrap_or_default())
    {
        return Err(text.file_error(doubt));
    }
    let is_bipartite = is_konect(text)
        && text.ahead().trim_ascii_start()[1..].trim_ascii_start().starts_with(b"bip");
    let (mut ends, rows) = read_rows(text, &layout, selection, promised, is_bipartite)?;
    if rows == 0 && promised.is_none() && (layout.skipped == 0 || layout.is_guess) {
        return Err(text.file_error(
            "there is no edge in it: is it a graph? (--format chooses how to read it)",
        ));
    }
    if let Some(counts) = counts {
        apply_counts(counts, layout.skipped > 0, &mut ends, text)?;
    }
    if header.is_none()
        && promised.is_none()
        && layout.skipped == 0
        && text.delimiter != Delimiter::Blanks
    {
        text.warn_of(DOUBTFUL_HEADER, usize::from(ends.begins_with_strangers() && !is_bipartite));
    }
    let (labels, edges) = ends.finish(text)?;
    doubts::check_comments(text, &labels)?;
    let graph = GraphBuilder::from_list(labels.len(), edges, text.options.memory_limit)?.build()?;
    if is_bipartite {
        text.warn_of(
            "vertices of a bipartite network, named L1, L2, … and R1, R2, … by their side",
            labels.len(),
        );
    }
    if let Some((vertices, edges)) = promised {
        text.warn_of(
            "vertices that the header counts but no line names",
            vertices.saturating_sub(labels.len()),
        );
        text.check_count(edges, rows.min(edges))?;
    }
    Ok(GraphFile { graph, labels })
}

/// The ends, and the number of rows that have two.
fn read_rows(
    text: &mut Text,
    layout: &Layout,
    selection: &Selection,
    promised: Option<(usize, usize)>,
    is_bipartite: bool,
) -> Result<(Numbering, usize)> {
    layout.skip_to_edges(text)?;
    let (mut ends, mut rows, columns) = (Numbering::default(), 0, layout.ends.unwrap_or([0, 1]));
    let (limit, is_table) = (text.options.memory_limit, text.delimiter != Delimiter::Blanks);
    let last_used = if columns == [1, 2] { 2 } else { 1 };
    while text.next_row()? {
        let passes = passes(text, layout, selection)?;
        let [first, second] = columns.map(|column| text.field(column));
        let [first, second] =
            [first, second].map(|name| if is_table { unguarded(name) } else { name });
        if first.is_empty() {
            return Err(text.error("the first vertex of the edge is missing"));
        }
        if second.is_empty() {
            let is_complete = text.is_terminated
                || text.line().last().is_some_and(|&last| text.delimiter == Delimiter::Byte(last))
                || promised.is_some_and(|(_, edges)| rows == edges);
            if !is_complete {
                return Err(text.error("expected two vertices; is the file cut short?"));
            }
            ends.mention(first, limit)?;
            if promised.is_none() && !is_table {
                text.warn("lines with one id, read as a vertex without edges");
            }
            continue;
        }
        rows += 1;
        // A table of scores compares each thing with itself too, as a matrix does.
        let is_loop = first == second && !is_bipartite;
        let is_diagonal = is_loop && !selection.tests.is_empty();
        let sides = is_bipartite.then(|| [[b"L", first].concat(), [b"R", second].concat()]);
        let [first, second] = sides.as_ref().map_or([first, second], |[left, right]| [left, right]);
        if passes && !is_diagonal {
            ends.push(first, second, limit)?;
        } else {
            ends.mention(first, limit)?;
            ends.mention(second, limit)?;
        }
        if is_loop && passes {
            text.warn(if is_diagonal { DIAGONAL } else { LOOPS });
        } else if text.width() > last_used + 1
            && selection.is_empty()
            && !matches!(text.field(2), b"{}" | [b'#', ..])
        {
            text.warn(EXTRA_COLUMNS);
        }
    }
    Ok((ends, rows))
}

#[inline]
fn passes(text: &mut Text, layout: &Layout, selection: &Selection) -> Result<bool> {
    for (test, &column) in selection.tests.iter().zip(&layout.tested) {
        if ["", "na", "nan", "-nan", "n/a", "#n/a", "null"]
            .iter()
            .any(|mark| text.field_is(column, mark))
        {
            text.warn("rows that fail a test because they have no value for it");
            return Ok(false);
        }
        if !test.passes(text.number(column)?) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Counts that were skipped add the vertices without edges. Those that were read as an edge are a
/// doubt, if they describe the rest.
fn apply_counts(
    counts: Counts,
    were_skipped: bool,
    ends: &mut Numbering,
    text: &mut Text,
) -> Result<()> {
    let rest = ends.ids().and_then(|pairs| pairs.get(if were_skipped { 0 } else { counts.rows }..));
    let Some(rest) = rest.filter(|rest| counts.describe(rest)) else { return Ok(()) };
    if were_skipped {
        let (first, limit) =
            (u64::from(rest.iter().all(|&(u, v)| u.min(v) > 0)), text.options.memory_limit);
        check_vertex_count(counts.vertices.try_into().unwrap_or(usize::MAX), limit)?;
        (first..first + counts.vertices)
            .try_for_each(|id| ends.mention(id.to_string().as_bytes(), limit))
    } else if rest.len() <= CHANCE_ROWS {
        text.warn_of(DOUBTFUL_HEADER, 1);
        Ok(())
    } else {
        Err(text.file_error(
            "it may begin with the numbers of vertices and edges: --header yes reads them so, and --header no as vertices",
        ))
    }
}

/// KONECT's files begin with their kind. A bipartite one numbers each side from 1.
pub(in crate::io) fn is_konect(text: &Text) -> bool {
    let kind = text.ahead().trim_ascii_start().strip_prefix(b"%").map(<[u8]>::trim_ascii_start);
    let kind = kind.and_then(|rest| rest.split(u8::is_ascii_whitespace).next());
    matches!(kind, Some(b"bip" | b"sym" | b"asym"))
}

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

/// A vertex without edges gets a line to itself.
pub(in crate::io) fn write(
    file: &GraphFile,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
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
        writeln!(out, "# Nodes: {n} Edges: {}", graph.edge_count() + graph.loops().len())?;
    }
    let fields: Vec<String> = (0..n).map(|v| file.labels.field(v, is_table)).collect();
    for (u, v) in graph.edges_and_loops() {
        writeln!(out, "{}{separator}{}", fields[u], fields[v])?;
    }
    let mut lone = (0..n).filter(|&v| graph.degree(v) == 0);
    lone.try_for_each(|v| writeln!(out, "{}{}", fields[v], if is_table { separator } else { "" }))
}
