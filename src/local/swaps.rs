//! The maximal sets that forcing in one vertex makes of another, on a graph of any size.

use crate::graph::{Graph, sum_at};
use crate::search::{Entry, Moves};

/// Maximal cliques, or independent sets, among the `open` vertices of a graph.
pub(crate) struct Swaps<'a> {
    pub graph: &'a Graph,
    pub open: &'a [usize],
    pub are_independent: bool,
}

impl Moves for Swaps<'_> {
    /// Drops what conflicts with `vertex`, and fills up with the heaviest that fit.
    fn apply(&self, set: &[usize], vertex: Option<usize>) -> Entry {
        let (graph, weights) = (self.graph, self.graph.weights());
        let stays =
            |&u: &usize| vertex.is_none_or(|v| graph.has_edge(v, u) != self.are_independent);
        let mut set: Vec<usize> = set.iter().copied().filter(stays).chain(vertex).collect();
        // A member counts as unlike any vertex that fits.
        let mut adjacent = vec![0u32; graph.vertex_count()];
        let enter = |v: usize, adjacent: &mut [u32]| {
            graph.neighbors(v).for_each(|u| adjacent[u] += 1);
            adjacent[v] += u32::from(self.are_independent);
        };
        let fits =
            |count: u32, size: usize| count as usize == if self.are_independent { 0 } else { size };
        set.iter().for_each(|&v| enter(v, &mut adjacent));
        let mut free: Vec<usize> =
            self.open.iter().copied().filter(|&v| fits(adjacent[v], set.len())).collect();
        free.sort_by(|&u, &v| weights[v].total_cmp(&weights[u]));
        for v in free {
            if fits(adjacent[v], set.len()) {
                enter(v, &mut adjacent);
                set.push(v);
            }
        }
        set.sort_unstable();
        Entry { weight: sum_at(weights, &set), vertices: set }
    }

    fn list(&self, answer: &Entry) -> Vec<(f64, usize)> {
        let weights = self.graph.weights();
        let (mut around, mut is_member) = (vec![0.0; weights.len()], vec![false; weights.len()]);
        for &u in &answer.vertices {
            self.graph.neighbors(u).for_each(|v| around[v] += weights[u]);
            is_member[u] = true;
        }
        let kept =
            |v: usize| if self.are_independent { answer.weight - around[v] } else { around[v] };
        self.open.iter().filter(|&&v| !is_member[v]).map(|&v| (kept(v) + weights[v], v)).collect()
    }
}
