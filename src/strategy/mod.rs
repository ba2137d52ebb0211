//! The default strategy and the exact method, which take a graph of any shape.
//!
//! A graph with few edges is peeled and searched neighbourhood by neighbourhood; one with few
//! non-edges is reduced and split into components. What is left goes to a schedule of engines.

mod components;
mod engines;
mod few_conflicts;
mod few_edges;
mod instance;
pub(crate) mod listing;
mod neighborhoods;
mod part;
pub(crate) mod quadratic;
mod residual;
mod schedule;

pub(crate) use instance::{Instance, Shape};
pub(crate) use part::Aim;

use crate::graph::{DenseGraph, SparseGraph, pick, sparse};
use crate::search::{Engine, Scope, Work};
use crate::{Result, greedy};
use neighborhoods::Neighborhoods;
use part::Part;
use schedule::Schedule;
use std::sync::Arc;

pub(crate) fn solve(instance: &Instance, aim: Aim, scope: &Scope) -> Result<()> {
    let weights = pick(instance.graph.weights(), &instance.vertices);
    let edges;
    let engine = match instance.shape() {
        Shape::FewEdges => {
            edges = instance.edges();
            few_edges::start(&edges, &weights, aim, scope)
        }
        Shape::FewConflicts => few_conflicts::start(&instance.conflicts(), &weights, aim, scope)?,
        Shape::Dense => Some(start_dense(instance.dense(scope.settings())?, aim, scope)),
    };
    Schedule::new(engine.into_iter().chain(on_given_cliques(instance, aim, scope)))
        .advance(Work::MAX, scope);
    Ok(())
}

/// The linear program on the caller's own constraints, if there are any and it fits.
fn on_given_cliques<'a>(
    instance: &Instance,
    aim: Aim,
    scope: &Scope,
) -> Option<Box<dyn Engine + 'a>> {
    let (graph, memory) = (instance.graph, scope.settings().memory_limit as f64 / 4.0);
    let given = instance
        .cliques
        .filter(|_| (16 * graph.edge_count()) as f64 <= memory && !scope.is_over())?;
    let rows = given.renumbered(&sparse::positions(graph.vertex_count(), &instance.vertices));
    let weights = pick(graph.weights(), &instance.vertices);
    let graph = Arc::new(SparseGraph { rows: instance.conflicts().into_owned(), weights });
    Some(engines::clique_lp::with_rows(graph, Some(rows), aim, memory))
}

/// Offers a greedy clique, and returns the engine that goes on from there.
fn start_dense(graph: DenseGraph, aim: Aim, scope: &Scope) -> Box<dyn Engine> {
    greedy::once(&graph, scope);
    Box::new(engines::schedule(
        &Part::of_cliques(graph, aim, scope.settings().memory_limit as f64 / 4.0),
        scope,
    ))
}
