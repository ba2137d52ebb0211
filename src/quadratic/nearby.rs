//! Filling a list of good assignments with their best neighbours.

use super::Model;
use super::model::ones;
use crate::search::Entry;
use std::collections::{BTreeSet, HashSet};

/// Up to `count` distinct assignments, taken best first from `seeds` and from what one flip makes of
/// any that has been taken. `canonical` picks one of the assignments that count as the same.
pub(crate) fn fill(
    model: &Model,
    seeds: Vec<Vec<usize>>,
    count: usize,
    canonical: impl Fn(&mut [bool]),
    goes_on: impl Fn() -> bool,
) -> Vec<Entry> {
    // A candidate is a place in `sources`, followed by the variable to flip in it, if any.
    let seed = |(place, chosen): (usize, &Vec<usize>)| Entry {
        weight: model.value(&model.marks(chosen)),
        vertices: vec![place],
    };
    let mut candidates: BTreeSet<Entry> = seeds.iter().enumerate().map(seed).collect();
    let (mut sources, mut seen, mut taken) = (seeds, HashSet::new(), Vec::new());
    while taken.len() < count
        && (taken.is_empty() || goes_on())
        && let Some(Entry { vertices: recipe, .. }) = candidates.pop_first()
    {
        let mut x = model.marks(&sources[recipe[0]]);
        recipe[1..].iter().for_each(|&i| x[i] = !x[i]);
        canonical(&mut x);
        let vertices: Vec<usize> = ones(&x).collect();
        if !seen.insert(vertices.clone()) {
            continue;
        }
        let weight = model.value(&x);
        let mut flips: Vec<_> = (0..x.len()).map(|i| (weight + model.gain(i, &x), i)).collect();
        // Some lead back to what is taken, but `count` of them cannot.
        if count < flips.len() {
            flips.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
            flips.truncate(count);
        }
        let candidate = |(weight, i)| Entry { weight, vertices: vec![sources.len(), i] };
        candidates.extend(flips.into_iter().map(candidate));
        sources.push(vertices.clone());
        taken.push(Entry { weight, vertices });
    }
    taken.sort();
    taken
}
