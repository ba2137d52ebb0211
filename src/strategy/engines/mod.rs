//! The engines of a [`Part`]. A new one is a file here and a line in [`ROSTER`].

mod annealing;
mod branch_and_reduce;
mod chains;
#[cfg(feature = "clause-learning")]
mod clause_learning;
mod clique_lp;
mod coloring;
mod cooling;
mod decomposition;
mod elimination;
mod focus;
mod lanczos;
mod minimum_cut;
mod neighborhoods;
mod partition;
mod reduction;
mod schrijver;
mod tabu;
mod transversal;

use super::part::{Kind, Part};
use super::schedule::Schedule;
use crate::graph::{SparseGraph, sum_at};
use crate::local::join;
use crate::search::{Engine, Scope, Stage};
use std::sync::Arc;

/// Makes an engine, if it has anything to do. It leaves all real work to its first turn.
type Start = fn(Arc<Part>, &Scope) -> Option<Box<dyn Engine>>;

/// In the order of their turns, each with the form of the graph that it needs, if it minds.
const ROSTER: &[(&str, Option<Kind>, Start)] = &[
    ("reduction", Some(Kind::Conflicts), reduction::start),
    ("minimum cut", Some(Kind::Conflicts), minimum_cut::start),
    ("elimination", Some(Kind::Conflicts), elimination::start),
    ("neighborhoods", None, neighborhoods::start),
    ("tabu", Some(Kind::Matrix), tabu::start),
    ("coloring", Some(Kind::Matrix), coloring::start),
    ("Lanczos", None, lanczos::start),
    ("chains", Some(Kind::Conflicts), chains::start),
    ("partition", Some(Kind::Conflicts), partition::start),
    ("transversal", Some(Kind::Matrix), transversal::start),
    #[cfg(feature = "clause-learning")]
    ("clause learning", Some(Kind::Conflicts), clause_learning::start),
    ("clique LP", Some(Kind::Conflicts), clique_lp::start),
    ("focus", Some(Kind::Conflicts), focus::start),
    ("annealing", Some(Kind::Conflicts), annealing::start),
    ("cooling", Some(Kind::Conflicts), cooling::start),
    ("branch and reduce", Some(Kind::Conflicts), branch_and_reduce::start),
    ("decomposition", Some(Kind::Matrix), decomposition::start),
    ("Schrijver", Some(Kind::Matrix), schrijver::start),
];

pub(super) fn schedule(part: Part, scope: &Scope) -> Schedule<'static> {
    let part = Arc::new(part);
    let start = |&(name, kind, start): &(_, Option<Kind>, Start)| {
        let may_run =
            kind.is_none_or(|kind| part.offers(kind, scope)) && scope.settings().admits(name);
        Some((name, may_run.then(|| start(part.clone(), scope))??))
    };
    Schedule::new(ROSTER.iter().filter_map(start), part.eagerness())
}

/// Offers the best that can be made of `set` and the best so far.
fn offer_joined(graph: &SparseGraph, set: &[usize], scope: &Scope) {
    let joined =
        if scope.is_over() { None } else { join(graph, &scope.best_vertices(), set, scope) };
    let set = joined.as_deref().unwrap_or(set);
    scope.move_to(set, sum_at(&graph.weights, set), Stage::LocalSearch);
}

/// Offers a set that an exact method has found to be the best.
fn offer_optimum(graph: &SparseGraph, set: &[usize], scope: &Scope) {
    scope.offer(set, sum_at(&graph.weights, set), Stage::BranchAndBound, 0);
    scope.close();
}

#[cfg(test)]
mod tests;
