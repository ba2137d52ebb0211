//! Reductions that shrink a graph and keep its optimum.

mod blocks;
pub(crate) mod components;
mod critical_set;
mod extremes;
mod kernel;
pub(crate) mod min_cut;
pub(crate) mod peel;
mod preprocess;
mod reducer;
mod rules;
mod shrinking;
#[cfg(test)]
mod tests;

pub(crate) use blocks::Reduction;
pub(crate) use extremes::Extremes;
pub(crate) use kernel::{Kernel, Lifting};
pub(crate) use preprocess::DenseKernel;
pub use preprocess::{Preprocessed, preprocess};
