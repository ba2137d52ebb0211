//! The order in which the branch and bound colours the vertices.

use crate::graph::{DenseGraph, bits};
use crate::kernel;

pub(super) fn colouring_order(graph: &DenseGraph) -> Vec<usize> {
    static M: std::sync::OnceLock<(f64, f64, f64)> = std::sync::OnceLock::new();
    let g = |k: &str, d: f64| std::env::var(k).map_or(d, |s| s.parse().unwrap());
    let &(a, b, c) = M.get_or_init(|| (g("OA", 1.0), g("OB", 1.0), g("OC", 0.0)));
    let (n, heaviest) = (graph.len(), graph.heaviest());
    let share: Vec<f32> = graph.weights.iter().map(|w| (w / heaviest).powf(a) as f32).collect();
    let (mut alive, words, stride) =
        (bits::full(n), graph.adjacency.words(), graph.adjacency.stride());
    let mut lack = vec![f32::NEG_INFINITY; n.next_multiple_of(64)];
    (0..n).for_each(|v| lack[v] = -(b * graph.weights[v] / heaviest) as f32);
    let rows: Vec<_> = (0..n).map(|v| (v * stride, -share[v])).collect();
    kernel::add_rows(&mut lack, &alive, words, &rows);
    let mut order = vec![0; n];
    for place in order.iter_mut().rev() {
        *place = kernel::first_largest(&lack);
        lack[*place] = f32::NEG_INFINITY;
        bits::remove(&mut alive, *place);
        kernel::add_rows(&mut lack, &alive, words, &[(*place * stride, share[*place])]);
    }
    if c > 0.0 {
        order.reverse();
    }
    order
}
