//! Graphs with weights on their edges: Gset's form, Matrix Market and edge lists.

use super::metis;
use super::numbering::Numbering;
use super::problems::{Entry, read_entry, sizes};
use crate::graph::check_vertex_count;
use crate::io::labels::unguarded;
use crate::io::text::fields::Delimiter;
use crate::io::text::layout::Layout;
use crate::io::text::number::is_number;
use crate::io::text::selection::Selection;
use crate::io::text::{LOOPS, Text, table};
use crate::io::{Format, GraphFile, Labels, detect};
use crate::{MaxCut, Result, memory};

/// The rows that are looked at to tell the form.
const SAMPLE: usize = 200;

/// A maximum cut problem with the ids or names that its file gives to the vertices.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MaxCutFile {
    /// The problem, on the vertices `0..n`.
    pub problem: MaxCut,
    /// What the file calls each of them.
    pub labels: Labels,
}

/// `read_graph` reads the forms that have no weights on their edges.
pub(in crate::io) fn read(
    text: &mut Text,
    selection: &Selection,
    read_graph: impl FnOnce(&mut Text) -> Result<GraphFile>,
) -> Result<MaxCutFile> {
    let rows = table::rows(text, SAMPLE);
    let mut widths = rows.iter().skip_while(|row| !is_number(&row[0])).map(Vec::len);
    let is_gset = selection.is_empty()
        && widths.next() == Some(2)
        && widths.next().is_none_or(|width| width == 3)
        && rows.iter().filter(|row| is_number(&row[0])).flatten().all(|field| is_number(field))
        && (rows.len() > 1 || rows[0][1] == b"0")
        && !(rows.len() > 1 && metis::is_plausible(text));
    let opening = text.ahead().trim_ascii_start().to_ascii_lowercase();
    let is_coordinate = opening.starts_with(b"%%matrixmarket matrix coordinate");
    let (labels, edges) = if is_gset || is_coordinate {
        read_numbered(text, is_coordinate)?
    } else {
        let format = detect::format(text, !selection.is_empty())?;
        let is_list = matches!(format, Format::EdgeList | Format::Csv | Format::Tsv);
        text.delimiter = table::delimiter(text, format);
        if is_list && table::rows(text, SAMPLE).iter().any(|row| row.len() > 2) {
            read_list(text, selection)?
        } else {
            text.delimiter = Delimiter::Loose;
            let GraphFile { graph, labels } = read_graph(text)?;
            let unweighted = "edges that weigh 1, since only an edge list, Gset's form or Matrix Market gives them weights";
            text.warn_of(unweighted, if is_list { 0 } else { graph.edge_count() });
            (labels, graph.edges().map(|(u, v)| (u, v, 1.0)).collect())
        }
    };
    let edges = undirected(edges, &labels, text)?;
    Ok(MaxCutFile { problem: MaxCut::new(labels.len(), edges)?, labels })
}

/// `n m`, or for a matrix `n n m`, then `i j weight` from 1.
fn read_numbered(text: &mut Text, is_matrix: bool) -> Result<(Labels, Vec<Entry>)> {
    text.first_numeric_row("line with the numbers of vertices and edges")?;
    let [n, promised] = if is_matrix {
        if text.field(0) != text.field(1) {
            return Err(text.error("the matrix is not square, so it is not the matrix of a graph"));
        }
        [text.count(0, "the number of rows")?, text.count(2, "the number of entries")?]
    } else {
        sizes(text, ["the number of vertices", "the number of edges"])?
    };
    check_vertex_count(n, text.options.memory_limit)?;
    let (mut edges, mut is_pattern) = (Vec::new(), None);
    while text.next_row()? {
        let edge = if *is_pattern.get_or_insert(is_matrix && text.width() == 2) {
            (text.vertex(0, 1, n)?, text.vertex(1, 1, n)?, 1.0)
        } else {
            read_entry(text, 1, n)?
        };
        memory::push(&mut edges, edge, text.options.memory_limit)?;
    }
    text.check_count(promised, edges.len())?;
    Ok((Labels::counting(1, n), edges))
}

fn read_list(text: &mut Text, selection: &Selection) -> Result<(Labels, Vec<Entry>)> {
    let layout = Layout::of(text, text.options.header, selection)?;
    let ends = layout.ends.unwrap_or([0, 1]);
    let column = weight_column(text, &layout, ends)?;
    layout.skip_to_edges(text)?;
    let (mut names, mut weights) = (Numbering::default(), Vec::new());
    let (limit, is_table) = (text.options.memory_limit, text.delimiter != Delimiter::Blanks);
    while text.next_row()? {
        let weight = match networkx_weight(text.line()) {
            Some(number) => text.parse_number(&number)?,
            None => column.map_or(Ok(1.0), |column| text.number(column))?,
        };
        let [u, v] = ends.map(|column| text.field(column));
        if u.is_empty() || v.is_empty() {
            return Err(text.error("a vertex of the edge is missing"));
        }
        let [u, v] = [u, v].map(|name| if is_table { unguarded(name) } else { name });
        names.push(u, v, limit)?;
        memory::push(&mut weights, weight, limit)?;
    }
    let (labels, pairs) = names.finish(text)?;
    super::doubts::check_comments(text, &labels)?;
    Ok((
        labels,
        pairs.iter().zip(weights).map(|(&(u, v), w)| (u as usize, v as usize, w)).collect(),
    ))
}

/// The column headed "weight", or else the only one after the ends. With none, an edge weighs 1.
fn weight_column(text: &Text, layout: &Layout, ends: [usize; 2]) -> Result<Option<usize>> {
    let rows = table::rows(text, SAMPLE);
    let (headings, below) = rows.split_at(layout.skipped.min(rows.len()));
    let width = below.iter().map(Vec::len).max().unwrap_or(0);
    let headed = headings.last().and_then(|headings| {
        let place = headings.iter().position(|name| name.eq_ignore_ascii_case(b"weight"))?;
        // R leaves out the heading of the numbers of the rows.
        Some(place + usize::from(ends[0] > 0 && width == headings.len() + 1))
    });
    let first = ends[0].max(ends[1]) + 1;
    match headed {
        Some(column) => Ok(Some(column)),
        None if width <= first && ends.contains(&0) || width <= 3 && first == 3 => Ok(None),
        None if below.iter().all(|row| row.get(first).is_some_and(|f| f.starts_with(b"{"))) => {
            Ok(None)
        }
        None if width == first + 1 => Ok(Some(first)),
        None => Err(text.file_error("several columns could hold the weights: head one \"weight\"")),
    }
}

/// The number in a line that ends in `{'weight': 2.5}`.
fn networkx_weight(line: &[u8]) -> Option<Vec<u8>> {
    const KEY: &[u8] = b"'weight': ";
    let rest = &line[memchr::memmem::find(line.strip_suffix(b"}")?, KEY)? + KEY.len()..];
    rest.split(|byte| b",}".contains(byte)).next().map(<[u8]>::to_vec)
}

/// Repeats in one direction add up, as parallel edges do. The two directions are one edge.
fn undirected(mut edges: Vec<Entry>, labels: &Labels, text: &mut Text) -> Result<Vec<Entry>> {
    text.warn_of(LOOPS, edges.extract_if(.., |edge| edge.0 == edge.1).count());
    edges.sort_by_key(|&(u, v, _)| (u.min(v), u.max(v), u));
    let listed = edges.len();
    edges.dedup_by(|next, kept| {
        let repeats = (next.0, next.1) == (kept.0, kept.1);
        kept.2 += if repeats { next.2 } else { 0.0 };
        repeats
    });
    text.warn_of("edges whose weight was added to an earlier one", listed - edges.len());
    let mirrors = |a: &Entry, b: &Entry| (a.0, a.1) == (b.1, b.0);
    if let Some([(u, v, _), _]) = edges.array_windows().find(|[a, b]| mirrors(a, b) && a.2 != b.2) {
        let [u, v] = [u, v].map(|&end| labels.name(end).unwrap_or_default());
        return Err(
            text.file_error(format!("the edge {u} {v} has another weight in each direction"))
        );
    }
    let directed = edges.len();
    edges.dedup_by(|next, kept| mirrors(next, kept));
    text.warn_of("edges listed in both directions, counted once", directed - edges.len());
    Ok(edges)
}
