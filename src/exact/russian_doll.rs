//! Östergård's Russian-doll search, as in Cliquer. It shares no code with the fast search.

use crate::Result;
use crate::graph::DenseGraph;
use crate::search::{Meter, Scope, Stage, Work};
use crate::sum::Sum;

/// Solves the graphs on the first 1, 2, … n vertices; each optimum bounds the searches after it.
pub(crate) fn solve(graph: &DenseGraph, scope: &Scope) -> Result<()> {
    let Some(order) = by_independent_sets(graph, &mut scope.pass_meter()) else { return Ok(()) };
    let (graph, scope) = (graph.induced(&order), scope.within(&order));
    let mut meter = scope.meter(Work::MAX);
    let mut optima = Vec::new();
    while optima.len() < graph.len()
        && let Some(optimum) = optimum_up_to(optima.len(), &graph, &optima, &scope, &mut meter)
    {
        optima.push(optimum);
    }
    let unsearched = Sum::of(graph.weights[optima.len()..].iter().copied());
    scope.tighten(optima.last().unwrap_or(&0.0) + unsearched);
    Ok(())
}

/// Greedy independent sets one after another, light vertices first: the optima then grow slowly.
fn by_independent_sets(graph: &DenseGraph, meter: &mut Meter) -> Option<Vec<usize>> {
    let mut waiting: Vec<usize> = (0..graph.len()).collect();
    waiting.sort_by(|&u, &v| graph.weights[u].total_cmp(&graph.weights[v]));
    let mut order = Vec::new();
    while !waiting.is_empty() {
        let first = order.len();
        for v in std::mem::take(&mut waiting) {
            let clash = order[first..].iter().position(|&u| graph.adjacency.contains(v, u));
            meter.allows(10 + 2 * clash.unwrap_or(order.len() - first) as Work).then_some(())?;
            if clash.is_some() { waiting.push(v) } else { order.push(v) }
        }
    }
    Some(order)
}

/// A clique's weight and the vertices that can still extend it, in increasing order.
struct Level {
    weight: f64,
    candidates: Vec<usize>,
    candidate_weight: f64,
}

/// The optimum among the vertices `0..=last`, or `None` if the meter stopped first.
fn optimum_up_to(
    last: usize,
    graph: &DenseGraph,
    optima: &[f64],
    scope: &Scope,
    meter: &mut Meter,
) -> Option<f64> {
    let extend = |weight: f64, v: usize, earlier: &[usize]| {
        let candidates: Vec<usize> =
            earlier.iter().copied().filter(|&u| graph.adjacency.contains(v, u)).collect();
        let candidate_weight = graph.weight_of(&candidates);
        Level { weight: weight + graph.weights[v], candidates, candidate_weight }
    };
    let mut best = optima.last().copied().unwrap_or(0.0);
    let mut clique = vec![last];
    let mut levels = vec![extend(0.0, last, &(0..last).collect::<Vec<_>>())];
    while let Some(level) = levels.last_mut() {
        if level.weight > best && level.candidates.is_empty() {
            best = level.weight;
            scope.offer(&clique, best, Stage::BranchAndBound, 0);
            meter.recheck();
        }
        match level.candidates.pop() {
            Some(v) if level.weight + optima[v].min(level.candidate_weight) > best => {
                meter.tick(50 + 2 * level.candidates.len() as Work).then(|| clique.push(v))?;
                level.candidate_weight -= graph.weights[v];
                let next = extend(level.weight, v, &level.candidates);
                levels.push(next);
            }
            _ => {
                levels.pop();
                clique.pop();
            }
        }
    }
    Some(best)
}
