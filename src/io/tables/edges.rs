//! Edge lists: SNAP, networkx, CSV and TSV, with ids or names.

use super::header::{self, Layout};
use super::misfits;
use crate::Result;
use crate::graph::check_vertex_count;
use crate::io::formats::counts::{self, Counts, Ids};
use crate::io::formats::numbering::Numbering;
use crate::io::labels::{plain_id, unguarded};
use crate::io::records::{Attributes, EdgeWeights, Purpose, Records, Request, Value};
use crate::io::text::fields::{Delimiter, dict_length};
use crate::io::text::number::is_number;
use crate::io::text::selection::place;
use crate::io::text::table::Row;
use crate::io::text::{EXTRA_COLUMNS, Text, dict, table};
use crate::io::{Format, GraphFile};
use std::borrow::Cow;
use std::io::{self, Write};

/// The rows in which doubts are looked for.
const SAMPLE: usize = 5000;

/// With so few rows below it, chance explains a first row that counts them.
const CHANCE_ROWS: u64 = 3;

const DOUBTFUL_HEADER: &str =
    "first rows that may be a header but were read as an edge (--header yes or no settles it)";

/// How the rows of one table are read.
struct Table<'a> {
    request: &'a Request,
    layout: Layout,
    /// The columns that name each end.
    ends: [Vec<usize>; 2],
    /// That of the weights, if they are needed or tested.
    weight: Option<usize>,
    /// What the first rows would count.
    counts: Option<Counts>,
    /// The vertices and edges in SNAP's comment.
    promised: Option<(usize, usize)>,
    is_bipartite: bool,
}

/// What the rows have given.
#[derive(Default)]
struct Rows {
    names: Numbering,
    /// Those that have two ends.
    count: usize,
    /// `None` once there is a name below the counts.
    ids: Option<Ids>,
}

pub(in crate::io) fn read<'a>(
    text: &mut Text,
    format: Format,
    request: &'a Request,
) -> Result<Records<'a>> {
    text.delimiter = table::delimiter(text, format);
    let (table, mut records) = (Table::of(text, request)?, Records::new(request));
    let mut rows = table.read_rows(&mut records, text)?;
    table.check_header(&mut rows, text)?;
    let (labels, pairs) = rows.names.finish(text)?;
    misfits::check_comments(text, &labels)?;
    // The empty graph is written as this header alone.
    let is_as_written = table.layout.headings == [b"source", b"target"];
    let has_lone_vertices = table.layout.skipped > 0 && !table.layout.is_guess && labels.len() > 0;
    if rows.count == 0 && table.promised.is_none() && !is_as_written && !has_lone_vertices {
        return Err(text.file_error(match table.layout.skipped {
            0 => "there is no edge in it: is it a graph? (--format chooses how to read it)",
            _ => "there is no edge below its header (--header no reads the first row as one)",
        }));
    }
    if table.is_bipartite {
        let renamed =
            "vertices of a bipartite network, named L1, L2, … and R1, R2, … by their side";
        text.warn_of(renamed, labels.len());
    }
    if let Some((vertices, edges)) = table.promised {
        let unnamed = vertices.saturating_sub(labels.len());
        text.warn_of("vertices that the header counts but no line names", unnamed);
        text.check_count(edges, rows.count.min(edges))?;
    }
    records.set_pairs(labels, pairs);
    Ok(records)
}

impl<'a> Table<'a> {
    fn of(text: &mut Text, request: &'a Request) -> Result<Self> {
        let (promised, header, sample) =
            (snap_counts(text), text.options.header, table::rows(text, SAMPLE));
        let has_dicts = sample.iter().flatten().any(|field| dict_length(field) > 0);
        let named = match &request.edge_weights {
            EdgeWeights::Named(name) if !has_dicts => Some(name.as_str()),
            _ => None,
        };
        let mut layout =
            Layout::of(text, header.or(promised.map(|_| false)), &request.selection, named)?;
        let may_count = promised.is_none() && header != Some(false) && !is_konect(text);
        let counts = Counts::of(&sample).filter(|_| may_count);
        // Below counts there may be a header still.
        if let Some(counts) = counts.filter(|_| header == Some(true) && layout.skipped == 1) {
            layout.skipped = counts.rows;
        }
        let below = sample.get(layout.skipped..).unwrap_or_default();
        // Counts are of another length than the edges, and have a doubt of their own.
        let counted = counts.filter(|counts| layout.skipped == 0 && counts.may_describe(&sample));
        let below = &below[counted.map_or(0, |counts| counts.rows)..];
        if request.format.is_none()
            && request.selection.ends.is_none()
            && promised.is_none()
            && let Some(doubt) =
                misfits::of_table(text, below, layout.places.ends.is_some(), request)
        {
            return Err(text.file_error(doubt));
        }
        let ends = layout.places.ends.clone().unwrap_or([vec![0], vec![1]]);
        if layout.places.ends.is_none()
            && layout.skipped > 0
            && place("weight", &layout.headings) == Some(1)
        {
            return Err(text.file_error("its second column is headed weight, and so is no vertex: --columns A,B says which are"));
        }
        let is_wanted = request.needs_edge_weights() || layout.places.tested.contains(&None);
        let weight = match layout.places.weight {
            None if is_wanted && !has_dicts => weight_column(text, &layout, &ends, below, request)?,
            chosen => chosen,
        };
        let is_bipartite = is_konect(text)
            && text.ahead().trim_ascii_start()[1..].trim_ascii_start().starts_with(b"bip");
        Ok(Self { request, layout, ends, weight, counts, promised, is_bipartite })
    }

    fn read_rows(&self, records: &mut Records, text: &mut Text) -> Result<Rows> {
        self.layout.skip_to_edges(text)?;
        let mut rows = Rows { ids: self.counts.map(|_| Ids::default()), ..Rows::default() };
        let mut counting =
            self.counts.map_or(0, |counts| counts.rows.saturating_sub(self.layout.skipped));
        let (limit, mut attributes) = (text.options.memory_limit, Attributes::default());
        while text.next_row()? {
            let is_count = counting > 0;
            counting -= usize::from(is_count);
            let (first, second) = (self.name(0, text), self.name(1, text));
            if first.is_empty() {
                return Err(text.error("the first vertex of the edge is missing"));
            }
            if second.is_empty() {
                rows.names.mention(&first, limit)?;
                self.check_lone_vertex(rows.count, text)?;
                continue;
            }
            rows.count += 1;
            if let Some(ids) = rows.ids.as_mut().filter(|_| !is_count) {
                match plain_id(&first).zip(plain_id(&second)) {
                    Some((u, v)) => ids.see(u, v),
                    None => rows.ids = None,
                }
            }
            let is_loop = first == second;
            let value = self.value(&mut attributes, text)?;
            let is_edge = records.admits(is_loop, value, text)?;
            let (first, second) = (self.name(0, text), self.name(1, text));
            if is_edge {
                rows.names.push(&first, &second, limit)?;
            } else {
                rows.names.mention(&first, limit)?;
                rows.names.mention(&second, limit)?;
            }
        }
        Ok(rows)
    }

    /// One end of the current row. Several columns are joined by `+`.
    #[inline]
    fn name<'t>(&self, end: usize, text: &'t Text) -> Cow<'t, [u8]> {
        let is_table = text.delimiter != Delimiter::Blanks;
        let field =
            |column| if is_table { unguarded(text.field(column)) } else { text.field(column) };
        // A plus inside a part is marked, so that no two pairs of parts give one name.
        let part = |&column: &usize| {
            let marked =
                |&byte: &u8| b"+\\".contains(&byte).then_some(b'\\').into_iter().chain([byte]);
            field(column).iter().flat_map(marked).collect::<Vec<u8>>()
        };
        match self.ends[end][..] {
            ref columns if columns.iter().all(|&column| field(column).is_empty()) => Cow::default(),
            [column] if self.is_bipartite => [&b"LR"[end..=end], field(column)].concat().into(),
            [column] => field(column).into(),
            ref columns => columns.iter().map(part).collect::<Vec<_>>().join(&b'+').into(),
        }
    }

    /// What the current row says of its edge. `attributes` is room for those of networkx.
    #[inline]
    fn value<'v>(&'v self, attributes: &'v mut Attributes, text: &mut Text) -> Result<Value<'v>> {
        let (tested, rest) = (&self.layout.places.tested, self.ends[0][0].max(self.ends[1][0]) + 1);
        let is_needed = self.request.purpose != Purpose::Graph || !tested.is_empty();
        if !is_needed {
            let rest = if self.ends == [[1], [2]] { rest } else { 2 };
            return Ok(if text.field(rest) == b"{}" { Value::None } else { Value::at(rest, text) });
        }
        if self.weight.is_some() || dict_length(text.field(rest)) == 0 {
            let is_unread =
                self.weight.is_none() && self.layout.headings.is_empty() && tested.is_empty();
            if is_unread
                && self.request.needs_edge_weights()
                && matches!(Value::at(rest, text), Value::Column(_))
            {
                return Err(text.error("this edge has a weight, but those above it have none"));
            }
            return Ok(Value::Row { weight: self.weight, tested });
        }
        *attributes = Attributes::default();
        for (name, value) in dict::items(&String::from_utf8_lossy(text.field(rest))) {
            attributes.push(name, value, text)?;
        }
        Ok(Value::Attributes(attributes))
    }

    /// A last line with one name and no line end may be half of an edge.
    fn check_lone_vertex(&self, edges: usize, text: &mut Text) -> Result<()> {
        let is_complete = text.is_terminated
            || text.line().last().is_some_and(|&last| text.delimiter == Delimiter::Byte(last))
            || self.promised.is_some_and(|(_, promised)| edges == promised);
        if self.weight.is_some_and(|column| !text.field(column).is_empty()) {
            return Err(text.error("this row has a weight, but only one vertex"));
        }
        if !is_complete {
            return Err(text.error("expected two vertices; is the file cut short?"));
        }
        text.warn_if(
            self.promised.is_none() && text.delimiter == Delimiter::Blanks,
            "lines with one id, read as a vertex without edges",
        );
        Ok(())
    }

    /// Counts that were skipped add the vertices without edges. Those that were read as an edge are
    /// a doubt if they describe the rest, and so are names that look like headings.
    fn check_header(&self, rows: &mut Rows, text: &mut Text) -> Result<()> {
        let (were_skipped, limit) = (self.layout.skipped > 0, text.options.memory_limit);
        let may_be_headed = text.options.header.is_none()
            && self.promised.is_none()
            && text.delimiter != Delimiter::Blanks
            && !self.is_bipartite;
        match self.counts.zip(rows.ids.as_ref()) {
            Some((counts, ids)) if were_skipped => {
                let Some(first) = ids.first(counts.vertices, 1) else { return Ok(()) };
                if let Some(edges) = counts.edges.filter(|_| !counts.describe(ids)) {
                    text.check_count(edges as usize, ids.rows as usize)?;
                }
                check_vertex_count(counts.vertices.try_into().unwrap_or(usize::MAX), limit)?;
                let mut all = first..first + counts.vertices;
                all.try_for_each(|id| rows.names.mention(id.to_string().as_bytes(), limit))?;
            }
            Some((counts, ids)) if counts.describe(ids) => match ids.rows {
                ..=CHANCE_ROWS => text.warn_of(DOUBTFUL_HEADER, 1),
                _ => return Err(counts::doubt(text)),
            },
            _ if were_skipped || !may_be_headed => {}
            _ => text.warn_of(DOUBTFUL_HEADER, usize::from(rows.names.begins_with_strangers())),
        }
        Ok(())
    }
}

/// The column headed as a weight, or else the only one beside the ends and the numbers of the rows.
fn weight_column(
    text: &mut Text,
    layout: &Layout,
    ends: &[Vec<usize>; 2],
    below: &[Row],
    request: &Request,
) -> Result<Option<usize>> {
    let is_end = |column: &usize| ends.iter().any(|end| end.contains(column));
    let names = ["weight", "value", "bias", "coefficient"];
    let is_header = layout.skipped > 0 || layout.headings.len() > 2;
    let headed =
        names.iter().find_map(|name| place(name, &layout.headings).filter(|at| !is_end(at)));
    if headed.is_some() && is_header {
        return Ok(headed);
    }
    // A comment may follow the edge.
    let width =
        |row: &Row| 2 + row.iter().skip(2).take_while(|field| !field.starts_with(b"#")).count();
    let has_index =
        !is_end(&0) && layout.headings.first().is_some_and(|first| header::is_index(first));
    let widest = below.iter().map(width).max().unwrap_or(0);
    let others: Vec<usize> = (usize::from(has_index)..widest).filter(|at| !is_end(at)).collect();
    let has_numbers =
        |&at: &usize| below.iter().any(|row| row.get(at).is_some_and(|f| is_number(f)));
    let numeric: Vec<usize> = others.iter().copied().filter(has_numbers).collect();
    match numeric[..] {
        [] => {
            text.warn_of(EXTRA_COLUMNS, if others.is_empty() { 0 } else { below.len() });
            Ok(None)
        }
        [only] => Ok(Some(only)),
        // The terms of a QUBO have their form, unless commas may have split a number.
        [2, ..] if request.purpose == Purpose::Qubo && layout.skipped == 0 && text.delimiter == Delimiter::Blanks => {
            text.warn_of(EXTRA_COLUMNS, below.iter().filter(|row| width(row) > 3).count());
            Ok(Some(2))
        }
        _ => Err(text.file_error(
            "several columns could hold the weights: choose with --edge-weights, by a heading or a number from 1",
        )),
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
