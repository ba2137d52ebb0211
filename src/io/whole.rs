//! Reading a file that holds one problem.

use super::formats::{
    dimacs, dimacs_binary, gml, graph6, gset, lad, lists, matrix_market, metis, pajek, sparse6,
};
#[cfg(feature = "formats")]
use super::formats::{node_link, xml};
use super::records::{Records, Request};
use super::tables::rows::Rows;
use super::tables::{edges, matrix, points};
use super::text::Text;
use super::{Contents, Format, GraphFile, detect};
use crate::Result;

/// A problem, and what its file was.
pub(super) struct Whole<T> {
    pub problem: T,
    pub contents: Contents,
    /// Those of a table of points, if the request keeps them.
    pub rows: Option<Rows>,
}

/// Reads all of `text`, in whichever format it is.
pub(super) fn read_whole<T>(
    text: &mut Text,
    request: &Request,
    make: impl FnOnce(Records, &mut Text) -> Result<(T, [usize; 2])>,
) -> Result<Whole<T>> {
    let (name, (records, rows)) = match request.points.radius {
        Some(radius) => ("points", points::read(text, radius, request)?),
        None => {
            text.look_ahead()?;
            let format = detect::format(text, request)?;
            let name = if text.options.has_cells { "xlsx" } else { format.name() };
            (name, (records_of(text, format, request)?, None))
        }
    };
    let (problem, sizes) = make(records, text)?;
    Ok(Whole { problem, contents: Contents::new(name, sizes), rows })
}

pub(super) fn graph_of(records: Records, text: &mut Text) -> Result<(GraphFile, [usize; 2])> {
    let file = records.into_graph(text)?;
    let sizes = [file.graph.vertex_count(), file.graph.edge_count()];
    Ok((file, sizes))
}

/// The records of a file in `format`.
pub(super) fn records_of<'a>(
    text: &mut Text,
    format: Format,
    request: &'a Request,
) -> Result<Records<'a>> {
    match format {
        Format::EdgeList | Format::Csv | Format::Tsv => edges::read(text, format, request),
        _ if request.selection.ends.is_some() => Err(text
            .file_error(format!("choosing columns is for tables of edges, and this is {format}"))),
        Format::Dimacs => dimacs::read(text, request),
        Format::DimacsBinary => dimacs_binary::read(text, request),
        Format::MatrixMarket => matrix_market::read(text, request),
        Format::Metis => metis::read(text, request),
        Format::Graph6 => graph6::read_only(text, request, graph6::read_line),
        Format::Sparse6 => graph6::read_only(text, request, sparse6::read_line),
        Format::Matrix => matrix::read(text, request),
        Format::Gml => gml::read(text, request),
        Format::Pajek => pajek::read(text, request),
        Format::Sif | Format::AdjacencyList => lists::read(text, format, request),
        Format::Gset => gset::read(text, request),
        Format::Lad => lad::read(text, request),
        #[cfg(feature = "formats")]
        Format::GraphMl | Format::Gexf => xml::read(text, request),
        #[cfg(feature = "formats")]
        Format::NodeLink => node_link::read(text, request),
        #[cfg(not(feature = "formats"))]
        Format::NodeLink => Err(text.file_error(super::stream::needs_feature("node-link JSON"))),
        #[cfg(not(feature = "formats"))]
        format => Err(text.file_error(super::stream::needs_feature(format.name()))),
    }
}
