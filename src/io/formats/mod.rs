//! One file for each format, and what several of them share.

pub(super) mod certificate;
mod counts;
mod declared;
pub(super) mod dimacs;
pub(super) mod dimacs_binary;
mod doubts;
pub(super) mod edge_list;
pub(super) mod gml;
pub(super) mod graph6;
pub(super) mod graphml;
pub(super) mod gset;
pub(super) mod lad;
pub(super) mod lists;
pub(super) mod matrix;
pub(super) mod matrix_market;
pub(super) mod metis;
#[cfg(feature = "formats")]
mod node_link;
mod numbering;
mod pajek;
pub(super) mod points;
pub(super) mod set_packing;
#[cfg(feature = "serde")]
pub(super) mod solution;
pub(super) mod sparse6;
pub(super) mod weights;
#[cfg(feature = "formats")]
mod xml;

use super::Format;
use super::records::{Records, Request};
use super::text::Text;
use crate::Result;

/// The records of a file in `format`.
pub(super) fn read<'a>(
    text: &mut Text,
    format: Format,
    request: &'a Request,
) -> Result<Records<'a>> {
    match format {
        Format::EdgeList | Format::Csv | Format::Tsv => edge_list::read(text, format, request),
        _ if request.selection.ends.is_some() => {
            Err(text.file_error(format!("--columns is for tables, and this is {format}")))
        }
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
