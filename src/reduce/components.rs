//! Connected components, numbered so that neighbours lie close together in memory.

use crate::graph::{SparseGraph, SparseRows, pick, sparse};
use crate::search::Scope;

/// The vertices in breadth-first order, and where each component ends in it.
fn search_order(rows: &SparseRows, scope: &Scope) -> Option<(Vec<usize>, Vec<usize>)> {
    let (mut seen, mut order, mut ends) =
        (vec![false; rows.len()], Vec::with_capacity(rows.len()), Vec::new());
    let mut meter = scope.pass_meter();
    for root in 0..rows.len() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut visited = order.len();
        order.push(root);
        while let Some(&v) = order.get(visited) {
            order.extend(rows.neighbors(v).filter(|&u| !std::mem::replace(&mut seen[u], true)));
            visited += 1;
            meter.allows(2 * rows.row_cost(v)).then_some(())?;
        }
        ends.push(order.len());
    }
    Some((order, ends))
}

/// The vertices in breadth-first order and the graph in that order, if there is time.
pub(crate) fn renumbered(graph: &SparseGraph, scope: &Scope) -> Option<(Vec<usize>, SparseGraph)> {
    let (order, _) = search_order(&graph.rows, scope)?;
    let places = sparse::positions(order.len(), &order);
    let length = order.len().div_ceil(scope.budget.threads()).max(1);
    let mut runs: Vec<_> = order.chunks(length).map(|run| (run, None)).collect();
    scope.control().team.each(&mut runs, |_, (run, rows)| {
        let row = |at: usize, entries: &mut Vec<u32>| {
            entries.extend(graph.rows.neighbors(run[at]).map(|u| places[u]))
        };
        let mut meter = scope.pass_meter();
        let goes_on = |at: usize| meter.allows(12 * graph.rows.row_cost(run[at]));
        *rows = SparseRows::from_fn_while(run.len(), goes_on, row);
    });
    let mut runs = runs.into_iter().map(|(_, rows)| rows);
    let mut rows = runs.next()??;
    for run in runs {
        rows.append(&run?);
    }
    let weights = pick(&graph.weights, &order);
    Some((order, SparseGraph { rows: rows.into(), weights }))
}

/// Each component as its vertices and its own graph, smallest first, if there is time.
pub(crate) fn split(graph: &SparseGraph, scope: &Scope) -> Option<Vec<(Vec<usize>, SparseGraph)>> {
    split_unless_larger(graph, usize::MAX, scope)
}

/// The same, unless a component has more than `most` vertices.
pub(crate) fn split_unless_larger(
    graph: &SparseGraph,
    most: usize,
    scope: &Scope,
) -> Option<Vec<(Vec<usize>, SparseGraph)>> {
    let (order, ends) = search_order(&graph.rows, scope)?;
    ends.iter().try_fold(0, |start, &end| (end - start <= most).then_some(end))?;
    let (mut places, mut components, mut start) =
        (vec![sparse::ABSENT; graph.len()], Vec::new(), 0);
    let mut meter = scope.pass_meter();
    for end in ends {
        let members = order[start..end].to_vec();
        members.iter().zip(0..).for_each(|(&v, place)| places[v] = place);
        let allows = |work| meter.allows(4 * work);
        let own = SparseGraph::induced(&graph.rows, &graph.weights, &members, &places, allows)?;
        components.push((members, own));
        start = end;
    }
    components.sort_by_key(|(members, _)| members.len());
    Some(components)
}
