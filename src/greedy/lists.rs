//! Algorithm 1 on a graph in lists.

use crate::graph::SparseRows;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// After the first choice there are few candidates, so their sums are made afresh for each.
pub(super) fn among_edges(rows: &SparseRows, scores: &[f64]) -> Vec<usize> {
    let (mut clique, mut candidates): (_, Vec<usize>) = (Vec::new(), (0..rows.len()).collect());
    let mut live = scores.to_vec();
    loop {
        let sum = |v: usize| live[v] + rows.neighbors(v).map(|u| live[u]).sum::<f64>();
        let Some(v) = candidates.iter().copied().max_by_key(|&v| (key(sum(v)), Reverse(v))) else {
            return clique;
        };
        clique.push(v);
        candidates.extract_if(.., |&mut u| !rows.contains(v, u)).for_each(|u| live[u] = 0.0);
    }
}

/// The candidate with the best closed neighbourhood is the one whose conflicts have the least score.
pub(super) fn among_conflicts(rows: &SparseRows, scores: &[f64]) -> Vec<usize> {
    let n = rows.len();
    let mut losses: Vec<f64> = (0..n).map(|v| rows.neighbors(v).map(|u| scores[u]).sum()).collect();
    let mut queue: BinaryHeap<_> = (0..n).map(|v| Reverse((key(losses[v]), v as u32))).collect();
    let (mut set, mut is_open, mut changed) = (Vec::new(), vec![true; n], Vec::new());
    while let Some(Reverse((held, v))) = queue.pop() {
        let v = v as usize;
        if !is_open[v] || held != key(losses[v]) {
            continue;
        }
        set.push(v);
        let dropped: Vec<usize> =
            rows.neighbors(v).chain([v]).filter(|&u| std::mem::take(&mut is_open[u])).collect();
        for u in dropped {
            for other in rows.neighbors(u).filter(|&other| is_open[other]) {
                losses[other] -= scores[u];
                changed.push(other as u32);
            }
        }
        changed.sort_unstable();
        changed.dedup();
        queue.extend(changed.drain(..).map(|u| Reverse((key(losses[u as usize]), u))));
    }
    set
}

/// An integer that is ordered as the number is.
fn key(value: f64) -> i64 {
    let bits = (value + 0.0).to_bits() as i64;
    bits ^ (bits >> 63 & i64::MAX)
}

#[test]
fn every_form_gives_the_same_clique() {
    for seed in 0..40 {
        let graph = crate::generate::gnp(60, 0.1 + 0.02 * seed as f64, seed).unwrap();
        let scores: Vec<f64> = (0..60).map(|v| ((v * v + seed) % 23) as f64 - 7.0).collect();
        let forms = crate::graph::form::tests::all_forms(&graph);
        let [matrix, conflicts, edges] =
            forms.each_ref().map(|form| super::Greedy::new(form).clique(&scores, None));
        assert!(matrix == conflicts && matrix == edges, "seed {seed}");
    }
}
