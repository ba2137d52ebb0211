//! MN/TS: Q. Wu, J.-K. Hao and F. Glover's multi-neighbourhood tabu search.

use super::{Landscape, Tabu};
use crate::Result;
use crate::graph::DenseGraph;
use crate::parallel::random;
use crate::solve::{Scope, Stage};

/// The parameters of MN/TS, with the paper's defaults.
///
/// ```
/// use qualex::{Method, MntsSettings, Settings};
///
/// let shallow = MntsSettings::default().depth(100);
/// let settings = Settings::default().method(Method::Mnts).mnts(shallow).max_iterations(5_000);
/// assert_eq!(qualex::solve(&qualex::generate::hamming(6, 4)?, &settings)?.weight(), 4.0);
/// # Ok::<(), qualex::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
#[must_use]
pub struct MntsSettings {
    pub(crate) depth: Option<u64>,
    pub(crate) tenure: u32,
    pub(crate) sequential: bool,
}

impl Default for MntsSettings {
    fn default() -> Self {
        Self { depth: None, tenure: 7, sequential: false }
    }
}

impl MntsSettings {
    /// L: restart after this many moves without a gain. By default 4,000, or 10,000 with equal
    /// weights. The paper uses 100 on the unweighted brock and san graphs.
    pub fn depth(self, moves: u64) -> Self {
        Self { depth: Some(moves), ..self }
    }

    /// T₁: how long a dropped vertex stays out, 7 by default. A swapped one stays out longer, by
    /// a random number up to the count of possible swaps (Eq. 4).
    pub fn tenure(self, moves: u32) -> Self {
        Self { tenure: moves, ..self }
    }

    /// Prefers any ADD to any SWAP, and any SWAP to any DROP (§5), in place of the best of all.
    pub fn sequential(self, sequential: bool) -> Self {
        Self { sequential, ..self }
    }
}

/// Algorithm 1 of the paper on each thread: tabu search from random maximal cliques.
pub(crate) fn solve(graph: &DenseGraph, scope: &Scope) -> Result<()> {
    let (settings, landscape) = (scope.settings(), Landscape::new(graph));
    let depth =
        settings.mnts.depth.unwrap_or(if graph.has_equal_weights() { 10_000 } else { 4_000 });
    let start = scope.best_vertices();
    scope.on_each_thread(|thread, meter| {
        let mut search = Tabu::new(&landscape, settings.mnts, random(settings.seed, thread));
        let mut start = &start[..];
        while !meter.is_stopped() {
            search.restart(std::mem::take(&mut start));
            search.improve(depth, meter, scope, (Stage::LocalSearch, thread));
        }
    });
    Ok(())
}
