//! The engines that prove, each forced to run alone.

use crate::graph::testing::{assert_close, brute_force, small_graphs};
use crate::search::study::Study;
use crate::{Graph, Method, Problem, Settings, Status, generate, solve};

fn alone(graph: &Graph, problem: Problem, engines: &[&str]) -> f64 {
    let settings = Settings::default().problem(problem).method(Method::Exact);
    let found = solve(graph, &Study::default().only(engines).watch(settings).0).unwrap();
    assert_eq!(found.status(), Status::Optimal, "{engines:?} on {graph:?}");
    found.weight()
}

#[test]
fn the_neighborhoods_and_the_colouring_agree_with_brute_force() {
    for (whole, graph) in small_graphs(2000, 20).filter(|(_, graph)| graph.len() > 1) {
        let (optimum, complement) = (brute_force(&graph).0, whole.complement().unwrap());
        assert_close(alone(&complement, Problem::Clique, &["coloring", "partition"]), optimum);
        if whole.edge_count() > graph.len().pow(2) / 16 {
            assert_close(alone(&complement, Problem::Clique, &["neighborhoods"]), optimum);
        }
    }
}

/// The clump is so dense that its neighbourhoods go to the other engines.
#[test]
fn nearly_complete_neighborhoods_agree_with_the_colouring() {
    for seed in 0..12 {
        let [clump, rest] =
            [(90, 0.94), (300, 0.05)].map(|(n, p)| generate::gnp(n, p, seed).unwrap());
        let graph = Graph::from_edges(300, clump.edges().chain(rest.edges())).unwrap();
        let graph = graph.with_modular_weights([1, 5, 200][seed as usize % 3]).unwrap();
        let found =
            alone(&graph, Problem::Clique, &["neighborhoods", "reduction", "branch and reduce"]);
        assert_eq!(found, alone(&graph, Problem::Clique, &["coloring"]));
    }
}

#[cfg(feature = "clause-learning")]
#[test]
fn clause_learning_agrees_with_brute_force() {
    for (whole, graph) in small_graphs(150, 20) {
        if graph.weights.iter().all(|weight| weight.fract() == 0.0) {
            let found = alone(&whole, Problem::IndependentSet, &["partition", "clause learning"]);
            assert_eq!(found, brute_force(&graph).0);
        }
    }
}
