//! Reading a file that holds one problem.

use super::records::{Records, Request};
use super::text::Text;
use super::{Contents, GraphFile, detect, formats};
use crate::Result;

/// Reads all of `text`, in whichever format it is.
pub(super) fn read_whole<T>(
    text: &mut Text,
    request: &Request,
    make: impl FnOnce(Records, &mut Text) -> Result<(T, [usize; 2])>,
) -> Result<(T, Contents)> {
    let (name, records) = match request.points.radius {
        Some(radius) => ("points", formats::points::read(text, radius, request)?),
        None => {
            let format = detect::format(text, request)?;
            let name = if text.options.has_cells { "xlsx" } else { format.name() };
            (name, formats::read(text, format, request)?)
        }
    };
    make(records, text).map(|(problem, sizes)| (problem, Contents::new(name, sizes)))
}

pub(super) fn graph_of(records: Records, text: &mut Text) -> Result<(GraphFile, [usize; 2])> {
    let file = records.into_graph(text)?;
    let sizes = [file.graph.vertex_count(), file.graph.edge_count()];
    Ok((file, sizes))
}
