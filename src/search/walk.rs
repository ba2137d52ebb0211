//! Going from good answers to their neighbours, best first, to fill a list.

use super::Entry;
use std::collections::{BTreeSet, HashSet};
use std::ops::ControlFlow;

/// Answers that can be changed at one vertex.
pub(crate) trait Moves {
    /// The answer that `vertices` become, with a move at `vertex` if one is given.
    fn apply(&self, vertices: &[usize], vertex: Option<usize>) -> Entry;

    /// About what each move from `answer` would weigh, and its vertex.
    fn list(&self, answer: &Entry) -> Vec<(f64, usize)>;
}

/// Visits up to `count` distinct answers: the best of `seeds` and of the moves from those visited.
pub(crate) fn walk(
    moves: &impl Moves,
    seeds: Vec<Entry>,
    count: usize,
    mut visit: impl FnMut(&Entry) -> ControlFlow<()>,
) {
    // A candidate is a place in `sources`, followed by the vertex of its move, if any.
    let seed =
        |(place, seed): (usize, &Entry)| Entry { weight: seed.weight, vertices: vec![place] };
    let mut candidates: BTreeSet<Entry> = seeds.iter().enumerate().map(seed).collect();
    let (mut sources, mut seen) = (seeds, HashSet::new());
    while let Some(Entry { vertices: recipe, .. }) = candidates.pop_first() {
        let answer = moves.apply(&sources[recipe[0]].vertices, recipe.get(1).copied());
        if !seen.insert(answer.vertices.clone()) {
            continue;
        }
        if visit(&answer).is_break() || seen.len() >= count {
            return;
        }
        let mut listed = moves.list(&answer);
        if count < listed.len() {
            listed.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
            listed.truncate(count);
        }
        let candidate = |(weight, vertex)| Entry { weight, vertices: vec![sources.len(), vertex] };
        candidates.extend(listed.into_iter().map(candidate));
        // Several moves may lead to one answer, so more are kept than will be visited.
        while candidates.len() > count.saturating_mul(16) {
            candidates.pop_last();
        }
        sources.push(answer);
    }
}
