//! Problems with a quadratic objective over binary variables.

mod edge_clique;
mod flips;
mod model;
pub(crate) mod oscillation;
pub(crate) mod penalty;
pub(crate) mod pts;
mod qubo;

pub use edge_clique::EdgeClique;
pub(crate) use model::Model;
pub use qubo::Qubo;
