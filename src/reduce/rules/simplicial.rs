//! If the neighbours of a vertex are a clique, an optimum has exactly one of it and them. So it is
//! taken, and each neighbour keeps only what it would gain by replacing it.

use super::{MAX_DEGREE, Scratch, Shrinking};

pub(super) fn apply(graph: &mut Shrinking, v: usize, scratch: &mut Scratch) -> bool {
    let (degree, weight, rivals) = (graph.degree(v), graph.weights[v], &mut scratch.near);
    if degree > MAX_DEGREE {
        return false;
    }
    let lesser = graph.neighbors(v).position(|u| graph.degree(u) < degree);
    graph.work += 4 * lesser.unwrap_or(degree) as u64;
    if lesser.is_some() {
        return false;
    }
    rivals.clear();
    rivals.extend(graph.neighbors(v));
    let mut pairs = (0..degree).flat_map(|i| (0..i).map(move |j| (i, j)));
    let apart = pairs.position(|(i, j)| !graph.adjacent(rivals[i], rivals[j]));
    graph.work += 10 * apart.unwrap_or(degree * degree / 2) as u64 + 4 * degree as u64;
    if apart.is_some() {
        return false;
    }
    graph.remove(v);
    rivals.iter().for_each(|&u| graph.add_weight(u, -weight));
    rivals.retain(|&u| graph.is_alive(u));
    graph.record.offset += weight;
    graph.record.unless(v, rivals.iter().copied());
    true
}
