//! Pajek: `*Vertices n` with a line for some or all, then sections of edges.

use super::declared::tell_apart;
use crate::io::Labels;
use crate::io::records::{Records, Request, Value};
use crate::io::text::fields::Delimiter;
use crate::io::text::{TITLES, Text};
use crate::{Result, memory};
use std::collections::BTreeMap;

const OTHERS: &str = "partitions and vectors ignored";

#[derive(Clone, Copy)]
enum Section {
    Vertices,
    Pairs,
    Lists,
    /// With the number of cells so far.
    Matrix(usize),
    /// A partition or a vector of a project file.
    Other,
}

struct Network<'a> {
    records: Records<'a>,
    /// Those of the vertices that have a line.
    labels: BTreeMap<usize, String>,
    held: memory::Ledger,
    /// The vertices of the first kind, in a two-mode network.
    first_mode: Option<usize>,
}

pub(in crate::io) fn read<'a>(text: &mut Text, request: &'a Request) -> Result<Records<'a>> {
    text.delimiter = Delimiter::Blanks;
    // A partition or a vector may come first, and has a line like that of its own.
    let mut is_in_network = true;
    while !(is_in_network && text.field_is(0, "*vertices")) {
        if !text.next_row()? {
            return Err(text.file_error("there is no line \"*Vertices N\": is it Pajek?"));
        }
        text.warn_if(is_other(text), OTHERS);
        is_in_network = text.field_is(0, "*network") || is_in_network && !is_other(text);
        text.warn_of(TITLES, usize::from(is_in_network && !text.field(0).starts_with(b"*")));
    }
    let n = text.count(1, "the number of vertices")?;
    let first_mode = text.count(2, "").ok().filter(|count| (1..n).contains(count));
    let (records, (labels, held)) = (Records::counted(request, n, text)?, Default::default());
    let (mut network, mut section) =
        (Network { records, labels, held, first_mode }, Section::Vertices);
    let (mut listed, mut has_edges) = (0, false);
    while text.next_row()? {
        if !text.field(0).starts_with(b"*") {
            listed += usize::from(matches!(section, Section::Vertices));
            network.read_row(&mut section, text)?;
            continue;
        }
        network.check_complete(section, text)?;
        section = match (&text.field(0).to_ascii_lowercase()[1..], section) {
            (b"edges" | b"arcs", _) => Section::Pairs,
            (b"edgeslist" | b"arcslist", _) => Section::Lists,
            (b"matrix", _) => Section::Matrix(0),
            (b"vertices", Section::Other) => Section::Other,
            (b"network" | b"vertices", _) => {
                return Err(text.error("the file holds several graphs: give one at a time"));
            }
            _ if is_other(text) => {
                text.warn(OTHERS);
                Section::Other
            }
            _ => {
                return Err(text
                    .unexpected(text.field(0), "*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix"));
            }
        };
        has_edges = true;
    }
    network.check_complete(section, text)?;
    if !has_edges && listed < n {
        return Err(text.error("the file is cut short: it ends among the vertices"));
    }
    let Network { mut records, labels, .. } = network;
    if tell_apart(labels.values().map(String::as_str), n, text) {
        records.labels = Labels::from_names(labels.into_values().collect());
    }
    records.warn_of_unweighted(text);
    Ok(records)
}

/// Whether the row begins a part of a project file that is no network.
fn is_other(text: &Text) -> bool {
    let kinds = ["*partition", "*vector", "*permutation", "*cluster", "*hierarchy"];
    kinds.iter().any(|kind| text.field_is(0, kind))
}

impl Network<'_> {
    fn read_row(&mut self, section: &mut Section, text: &mut Text) -> Result<()> {
        let n = self.records.vertex_count();
        match section {
            Section::Vertices => {
                let (v, label) = (text.vertex(0, 1, n)?, text.field(1).to_vec());
                let what = || format!("a list of {} labels", self.labels.len());
                self.held.charge(200 + 2 * label.len(), text.options.memory_limit, what)?;
                self.labels.insert(v, text.decode(&label)?);
                if let Some(at) = (2..text.width()).find(|&column| text.field_is(column, "weight"))
                {
                    self.records.set_weight(v, text.number(at + 1)?);
                }
            }
            Section::Pairs => {
                // Words after the ends say how to draw the edge.
                let value =
                    if text.is_number(2) { Value::Number(text.number(2)?) } else { Value::None };
                self.records.edge(text.vertex(0, 1, n)?, text.vertex(1, 1, n)?, value, text)?;
            }
            Section::Lists => {
                for column in 1..text.width() {
                    let (u, v) = (text.vertex(0, 1, n)?, text.vertex(column, 1, n)?);
                    self.records.edge(u, v, Value::None, text)?;
                }
            }
            Section::Matrix(cells) => {
                let (rows, columns) = self.matrix_shape();
                for column in 0..text.width() {
                    if *cells == rows * columns {
                        return Err(text.error("there are values past the end of the matrix"));
                    }
                    let (u, v) = (*cells / columns, n - columns + *cells % columns);
                    self.records.entry(u, v, text.number(column)?, text)?;
                    *cells += 1;
                }
            }
            Section::Other => {}
        }
        Ok(())
    }

    fn matrix_shape(&self) -> (usize, usize) {
        let n = self.records.vertex_count();
        self.first_mode.map_or((n, n), |rows| (rows, n - rows))
    }

    fn check_complete(&self, section: Section, text: &Text) -> Result<()> {
        let (rows, columns) = self.matrix_shape();
        match section {
            Section::Matrix(cells) if cells < rows * columns => {
                Err(text.error("the matrix is cut short"))
            }
            _ => Ok(()),
        }
    }
}
