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
pub(super) mod lists;
pub(super) mod matrix;
pub(super) mod matrix_market;
pub(super) mod max_cut;
pub(super) mod metis;
#[cfg(feature = "formats")]
pub(super) mod node_link;
mod numbering;
pub(super) mod pajek;
pub(super) mod problems;
pub(super) mod qubo;
#[cfg(feature = "serde")]
pub(super) mod solution;
pub(super) mod sparse6;
pub(super) mod weights;
#[cfg(feature = "formats")]
pub(super) mod xml;
