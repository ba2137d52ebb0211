//! A vertex that weighs as much as its neighbours together can stand in for any of them: take it.

use super::{MAX_DEGREE, Scratch, Shrinking};
use crate::sum::Sum;

pub(super) fn apply(graph: &mut Shrinking, v: usize, _: &mut Scratch) -> bool {
    let (mut left, mut seen) = (Sum::from(graph.weights[v]), 0);
    // A hub is queued once for each neighbour that it loses, so it is looked at only now and then.
    let is_due = graph.degree(v) <= MAX_DEGREE || graph.degree(v).is_multiple_of(MAX_DEGREE);
    let applies = is_due
        && graph.neighbors(v).all(|u| {
            left += -graph.weights[u];
            seen += 1;
            left.value() >= 0.0
        });
    graph.work += 10 + 2 * seen;
    if applies {
        graph.take(v);
    }
    applies
}
