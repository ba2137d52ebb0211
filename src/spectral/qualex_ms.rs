//! Algorithm 4, and its greedy stage alone.

use super::sweep::Sweep;
use crate::graph::DenseGraph;
use crate::reduce::DenseKernel;
use crate::search::{Scope, Stage, Status, Work};
use crate::{Result, greedy};
use std::time::Instant;

/// QUALEX-MS: preprocessing (steps 1, 2), Meta-NBIW (step 3), then the greedy from each stationary
/// point (steps 4–10, Eqs. 21–34). The scope keeps the best clique and adds Q₀ (steps 11, 12).
pub(crate) fn solve(graph: DenseGraph, scope: &Scope) -> Result<()> {
    after_preprocessing(graph, scope, |graph, scope| {
        let mut sweep = Sweep::new(graph.clone(), scope.settings())?;
        let greedy_weight = greedy::from_each_vertex(graph, scope);
        if scope.is_over() {
            return Ok(());
        }
        let time_left =
            scope.control().deadline.map(|end| end.saturating_duration_since(Instant::now()));
        if time_left.is_some_and(|time| !sweep.fits_in(time)) {
            scope.control().halt(Status::TimeLimit);
            return Ok(());
        }
        let workers = &mut vec![(); scope.settings().threads];
        sweep.run(
            greedy_weight,
            Work::MAX,
            scope,
            workers,
            |bound| scope.tighten(bound),
            |(), rank, clique| {
                scope.offer(clique, graph.weight_of(clique), Stage::StationaryPoint, rank);
            },
        )
    })
}

/// Algorithms 2 and 3.
pub(crate) fn greedy_stage(graph: DenseGraph, scope: &Scope) -> Result<()> {
    after_preprocessing(graph, scope, |graph, scope| {
        greedy::from_each_vertex(graph, scope);
        Ok(())
    })
}

fn after_preprocessing(
    graph: DenseGraph,
    scope: &Scope,
    search: impl FnOnce(&DenseGraph, &Scope) -> Result<()>,
) -> Result<()> {
    let rest = DenseKernel::of(graph, scope);
    let scope = rest.scope(scope);
    if rest.graph.len() == 0 {
        scope.close();
    }
    if scope.is_settled() { Ok(()) } else { search(&rest.graph, &scope) }
}
