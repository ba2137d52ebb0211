//! Picking the consistent matches between two point sets, when most candidates are wrong.
//!
//! A rigid motion keeps distances. So two matches agree if their points are as far apart in one set
//! as in the other, and the true matches are a clique.

use qualex::{Graph, Settings};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

const POINTS: usize = 40;
const CANDIDATES: usize = 10;
const NOISE: f64 = 0.05;

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn main() -> qualex::Result<()> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut draw = |size: f64| rng.random_range(-size..size);
    let before: Vec<[f64; 2]> = (0..POINTS).map(|_| [draw(50.0), draw(50.0)]).collect();
    let (sin, cos) = 0.8f64.sin_cos();
    let moved = |&[x, y]: &[f64; 2]| {
        [cos * x - sin * y + 7.0 + draw(NOISE), sin * x + cos * y + draw(NOISE)]
    };
    let after: Vec<[f64; 2]> = before.iter().map(moved).collect();

    // Each point has one true match among its candidates, and the confidences do not tell which.
    let candidates =
        |from: usize| (0..CANDIDATES).map(move |shift| (from, (from + 3 * shift) % POINTS));
    let matches: Vec<(usize, usize)> = (0..POINTS).flat_map(candidates).collect();
    let confidences = (0..matches.len()).map(|_| 0.75 + draw(0.25));
    let agree = |u: usize, v: usize| {
        let ((a, a_moved), (b, b_moved)) = (matches[u], matches[v]);
        let stretch = distance(before[a], before[b]) - distance(after[a_moved], after[b_moved]);
        a != b && a_moved != b_moved && stretch.abs() <= 3.0 * NOISE
    };
    let graph = Graph::from_fn(matches.len(), agree)?.with_weights(confidences)?;

    let solution = qualex::solve(&graph, &Settings::default())?;
    println!(
        "kept {} of {} matches ({})",
        solution.vertices().len(),
        matches.len(),
        solution.status()
    );
    assert_eq!(solution.vertices().len(), POINTS);
    assert!(solution.vertices().iter().all(|&v| matches[v].0 == matches[v].1));
    Ok(())
}
