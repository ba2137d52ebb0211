//! Pricing for a graph colouring: thousands of small independent-set problems.
//!
//! The master problem covers the vertices with colour classes, fractionally. Here multiplicative
//! weights play the part of its LP solver, and give the prices.

use qualex::{Graph, Problem, Settings};

const ROUNDS: usize = 3000;
const DISCOUNT: f64 = 0.97;

/// Mycielski's construction, which adds a colour and no triangle.
fn mycielski(graph: &Graph) -> qualex::Result<Graph> {
    let n = graph.vertex_count();
    let shadowed = graph.edges().flat_map(|(u, v)| [(u, v), (u, n + v), (v, n + u)]);
    Graph::from_edges(2 * n + 1, shadowed.chain((0..n).map(|v| (n + v, 2 * n))))
}

fn main() -> qualex::Result<()> {
    let five_cycle = Graph::from_edges(5, (0..5).map(|v| (v, (v + 1) % 5)))?;
    let mut graph = mycielski(&mycielski(&five_cycle)?)?;
    let settings = Settings::default().problem(Problem::IndependentSet);
    let (mut covered, mut lower) = (vec![0; graph.vertex_count()], 0.0);
    for _ in 0..ROUNDS {
        // A vertex gets cheaper each time that a class covers it.
        graph.set_weights(covered.iter().map(|&times| DISCOUNT.powi(times)))?;
        let class = qualex::solve(&graph, &settings)?;
        class.vertices().iter().for_each(|&v| covered[v] += 1);
        // No class is worth more than the bound, so the prices need at least this many.
        let worth = class.upper_bound().unwrap_or(f64::INFINITY);
        lower = f64::max(lower, graph.weights().iter().sum::<f64>() / worth);
    }
    let upper = ROUNDS as f64 / f64::from(covered.into_iter().min().unwrap_or(0));
    println!("the fractional chromatic number is between {lower:.3} and {upper:.3}");

    // The construction turns a fractional chromatic number x into x + 1/x.
    let step = |x: f64| x + 1.0 / x;
    let known = step(step(2.5));
    assert!(lower <= known + 1e-9 && known <= upper && upper < 1.1 * lower);
    assert_eq!(lower.ceil(), 4.0);
    Ok(())
}
