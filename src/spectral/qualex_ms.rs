//! Algorithm 4, and its greedy stage alone.

use super::sweep::Sweep;
use crate::graph::{DenseGraph, Form, sum_at};
use crate::reduce::DenseKernel;
use crate::search::{Scope, Stage, Status, Work};
use crate::{Result, greedy};
use std::sync::Arc;

/// Before the Lanczos points, the greedy starts from so many vertices over n² times the cube of the
/// density, which is how the cost of a start grows. That is all of them in a graph of 300.
const STARTS: f64 = 3e7;

/// Then it regrows its best clique twice for each vertex, within this range.
const REGROWTHS: [usize; 2] = [2000, 10_000];

/// QUALEX-MS: preprocessing (steps 1, 2), Meta-NBIW (step 3), then the greedy from each stationary
/// point (steps 4–10, Eqs. 21–34). The scope keeps the best clique and adds Q₀ (steps 11, 12).
pub(crate) fn solve(graph: DenseGraph, scope: &Scope) -> Result<()> {
    after_preprocessing(graph, scope, |graph, scope| {
        let sweep =
            Sweep::new(Form::Matrix(graph.clone()), &graph.weights, None, scope.settings())?;
        run(sweep, greedy::from_each_vertex(graph, scope), scope)
    })
}

/// The same with the points of a few Lanczos steps, and the greedy from only a few vertices. A
/// graph in lists gets a simpler greedy stage.
pub(crate) fn solve_by_lanczos(form: Form, scope: &Scope) -> Result<()> {
    let sweep = |form: Form| {
        Sweep::new(form.clone(), form.weights(), Some(scope.settings().steps), scope.settings())
    };
    if let Form::Matrix(graph) = form {
        return after_preprocessing(Arc::unwrap_or_clone(graph), scope, |graph, scope| {
            let sweep = sweep(Form::Matrix(graph.clone()))?;
            let cost = graph.len() as f64 * (graph.len() as f64 * graph.density().powi(3) + 1.0);
            let starts = (STARTS / cost) as usize + 1;
            let times = (2 * graph.len()).clamp(REGROWTHS[0], REGROWTHS[1]);
            let weight = greedy::from_best_vertices(graph, starts, scope);
            run(sweep, weight.max(greedy::regrow(graph, times, scope)), scope)
        });
    }
    greedy::offer_first(&form, scope);
    run(sweep(form)?, scope.best(), scope)
}

fn run(mut sweep: Sweep, greedy_weight: f64, scope: &Scope) -> Result<()> {
    if scope.is_over() {
        return Ok(());
    }
    let time_left = scope.control().deadline.time_left();
    if time_left.is_some_and(|time| !sweep.fits_in(time)) {
        scope.control().halt(Status::TimeLimit);
        return Ok(());
    }
    sweep.decompose(Work::MAX, scope)?;
    let (form, workers) = (sweep.form().clone(), &mut vec![(); scope.settings().threads]);
    sweep.round(greedy_weight, Work::MAX, scope, workers, |(), rank, clique| {
        scope.offer(clique, sum_at(form.weights(), clique), Stage::StationaryPoint, rank);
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
    search: impl FnOnce(&Arc<DenseGraph>, &Scope) -> Result<()>,
) -> Result<()> {
    let DenseKernel { graph, kept, preselected, preselected_weight } =
        DenseKernel::of(graph, scope);
    let scope = scope.fixing(&preselected, preselected_weight, &kept);
    if graph.len() == 0 {
        scope.close();
    }
    if scope.is_settled() { Ok(()) } else { search(&graph.into(), &scope) }
}
