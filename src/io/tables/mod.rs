//! The layouts of a table: a list of edges, a matrix, or points.

pub(super) mod edges;
pub(super) mod header;
pub(super) mod matrix;
mod misfits;
pub(super) mod points;
