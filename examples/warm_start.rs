//! A warm start that shrinks a branch and bound of your own.

use qualex::{Graph, Method, Settings, generate};

/// A textbook search that bounds a node by the number of greedy colours among its candidates.
struct Search<'a> {
    graph: &'a Graph,
    best: usize,
    nodes: u64,
}

impl Search<'_> {
    fn expand(&mut self, size: usize, candidates: &[usize]) {
        self.nodes += 1;
        self.best = self.best.max(size);
        let mut colours: Vec<Vec<usize>> = Vec::new();
        for &v in candidates {
            match colours
                .iter_mut()
                .find(|colour| colour.iter().all(|&u| !self.graph.has_edge(u, v)))
            {
                Some(colour) => colour.push(v),
                None => colours.push(vec![v]),
            }
        }
        let mut rest = candidates.to_vec();
        while size + colours.len() > self.best {
            for v in colours.pop().unwrap_or_default() {
                rest.retain(|&u| u != v);
                let neighbors: Vec<usize> =
                    rest.iter().copied().filter(|&u| self.graph.has_edge(u, v)).collect();
                self.expand(size + 1, &neighbors);
            }
        }
    }
}

fn main() -> qualex::Result<()> {
    let (graph, _) = generate::planted_clique(200, 0.7, 24, 2)?;
    let start = qualex::solve(&graph, &Settings::default().method(Method::QualexMs))?;
    let [cold, warm] = [0, start.vertices().len()].map(|best| {
        let mut search = Search { graph: &graph, best, nodes: 0 };
        search.expand(0, &(0..graph.vertex_count()).collect::<Vec<_>>());
        search
    });
    println!(
        "optimum {}: {} nodes from nothing, {} from the warm start",
        cold.best, cold.nodes, warm.nodes
    );
    assert_eq!(cold.best, warm.best);
    assert!(2 * warm.nodes < cold.nodes);
    Ok(())
}
