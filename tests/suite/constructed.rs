//! Graphs that are too large for brute force, and whose optimum follows from their construction.
//! Each test also asserts that the engine which it names has done its part.

use crate::common::*;
use qualex::study::{Account, Study};
use qualex::{Graph, Method, Problem, Settings, Status, generate, solve};
use rand::RngExt;
use rand::seq::{SliceRandom, index};
use std::time::Duration;

/// An independent set problem and its optimum.
struct Known {
    graph: Graph,
    optimum: f64,
}

impl Known {
    /// Shuffles the vertices, so that their numbers give nothing away.
    fn new(weights: &[f64], edges: &[(usize, usize)], optimum: f64, seed: u64) -> Self {
        let mut places: Vec<usize> = (0..weights.len()).collect();
        places.shuffle(&mut rng(seed));
        let mut shuffled = weights.to_vec();
        places.iter().zip(weights).for_each(|(&place, &weight)| shuffled[place] = weight);
        let edges = edges.iter().map(|&(u, v)| (places[u], places[v]));
        let graph = Graph::from_edges(places.len(), edges).unwrap();
        Self { graph: graph.with_weights(shuffled).unwrap(), optimum }
    }

    /// Checks the answer and the bound after a second of nominal work. Returns whether they meet,
    /// and the account of `engine`.
    #[track_caller]
    fn solve(&self, study: Study, engine: &str) -> (bool, Account) {
        let settings =
            Settings::default().problem(Problem::IndependentSet).max_iterations(u64::MAX);
        let (settings, study) = study.work_limit(Duration::from_secs(1)).watch(settings);
        let found = solve(&self.graph, &settings).unwrap();
        let is_proved = found.status() == Status::Optimal;
        assert!(found.weight() <= self.optimum * (1.0 + 1e-11));
        assert!(found.upper_bound().unwrap() >= self.optimum * (1.0 - 1e-11));
        assert!(!is_proved || same(found.weight(), self.optimum));
        (is_proved, study.accounts().get(engine).copied().unwrap_or_default())
    }
}

/// An auction in which each item has a price, and no bid offers more than the prices of its items.
/// Some bids offer just that and share out all the items, so the optimum is the sum of the prices.
/// This share of the other bids offers the full price too, and so hides them.
fn auction(bids: usize, decoys: f64, unit: f64, seed: u64) -> Known {
    let rng = &mut rng(seed);
    let items = bids / 36 * 3;
    let prices: Vec<u32> = (0..items).map(|_| rng.random_range(100..400)).collect();
    let mut bidders = vec![Vec::new(); items];
    let (mut weights, mut edges) = (Vec::new(), Vec::new());
    for bid in 0..bids {
        let (wanted, discount) = match 3 * bid < items {
            true => ((3 * bid..3 * bid + 3).collect(), 0),
            false => (
                index::sample(rng, items, 3).into_vec(),
                u32::from(!rng.random_bool(decoys)) * rng.random_range(1..60),
            ),
        };
        let price: u32 = wanted.iter().map(|&item| prices[item]).sum();
        weights.push(unit * f64::from(price - discount));
        for item in wanted {
            edges.extend(bidders[item].iter().map(|&other| (other, bid)));
            bidders[item].push(bid);
        }
    }
    Known::new(&weights, &edges, unit * f64::from(prices.iter().sum::<u32>()), seed)
}

/// The same beside some pentagons of equal weights. The clique LP overrates each by half a vertex.
fn with_pentagons(known: Known, count: usize, weight: f64) -> Known {
    let n = known.graph.vertex_count();
    let sides = (0..5 * count).map(|at| (n + at, n + at / 5 * 5 + (at + 1) % 5));
    let edges: Vec<_> = known.graph.edges().chain(sides).collect();
    let weights = [known.graph.weights(), &vec![weight; 5 * count]].concat();
    Known::new(&weights, &edges, known.optimum + 2.0 * weight * count as f64, 0)
}

/// A pair for each variable and a triangle for each clause, of a formula that the even literals
/// satisfy. An independent set has at most one vertex of each, and can have just that.
#[cfg(feature = "clause-learning")]
fn formula(variables: usize, seed: u64) -> Known {
    let (rng, clauses) = (&mut rng(seed), 42 * variables / 10);
    let mut edges: Vec<_> = (0..variables).map(|v| (2 * v, 2 * v + 1)).collect();
    for first in (0..clauses).map(|clause| 2 * variables + 3 * clause) {
        let literals =
            std::iter::repeat_with(|| [(); 3].map(|()| rng.random_range(0..2 * variables)))
                .find(|all| all.iter().any(|it| it % 2 == 0) && all.iter().any(|it| it % 2 == 1))
                .unwrap();
        let sides = (0..3).map(|k| (first + k, first + (k + 1) % 3));
        edges.extend(sides.chain((0..3).map(|k| (first + k, literals[k]))));
    }
    let weights = vec![1.0; 2 * variables + 3 * clauses];
    Known::new(&weights, &edges, (variables + clauses) as f64, seed)
}

/// Cliques of conflicts with random conflicts between them, which spare the first vertex of each.
fn constraints(classes: usize, size: usize, seed: u64) -> Known {
    let n = classes * size;
    let noise = generate::gnp(n, 5.0 / classes as f64, seed).unwrap();
    let mut edges: Vec<_> = noise.edges().filter(|(u, v)| u % size + v % size > 0).collect();
    edges.extend((0..n).flat_map(|v| (v / size * size..v).map(move |u| (u, v))));
    Known::new(&vec![1.0; n], &edges, classes as f64, seed)
}

/// Small random graphs side by side, whose optima by brute force add up.
fn union(count: u64, seed: u64) -> Known {
    let (mut weights, mut edges, mut total) = (Vec::new(), Vec::new(), 0.0);
    for place in 0..count {
        let part = generate::gnp(26, 0.3, 1000 * seed + place).unwrap();
        let part = weighted(part, seed + WEIGHT_KINDS * place);
        edges.extend(part.edges().map(|(u, v)| (weights.len() + u, weights.len() + v)));
        weights.extend(part.weights());
        total += optimum(&part.complement().unwrap());
    }
    Known::new(&weights, &edges, total, seed)
}

const AUCTION_SIZES: [usize; 6] = [130, 200, 400, 800, 1500, 3000];

#[test]
fn the_vertices_that_the_lp_fixes_keep_the_optimum() {
    let mut fixings = 0;
    for (seed, bids) in (0..12).zip(AUCTION_SIZES.into_iter().cycle()) {
        let unit = [1.0, 0.37][seed as usize / 6];
        let known = with_pentagons(auction(bids, 0.0, unit, seed), 2, 3.0 * unit);
        let study = Study::default().only(&["clique LP", "coloring"]);
        let (is_proved, account) = known.solve(study, "clique LP");
        assert!(is_proved, "seed {seed}");
        fixings += account.successors;
    }
    assert!(fixings >= 6, "the LP fixed vertices only {fixings} times");
}

#[test]
fn the_focus_finds_answers_and_lowers_no_bound() {
    let mut answers = 0;
    for (seed, bids) in (0..).zip(AUCTION_SIZES) {
        // With decoys the LP has many optima, and its own point is no answer.
        let known = auction(bids, 0.12, 1.0, seed);
        let study = Study::default().only(&["clique LP", "focus", "chains"]);
        let (_, account) = known.solve(study, "focus");
        assert_eq!(account.bounds, 0);
        answers += account.answers;
    }
    assert!(answers > 0);
}

#[cfg(feature = "clause-learning")]
#[test]
fn clause_learning_satisfies_a_formula_and_finds_the_cores_beside_it() {
    let (mut answers, mut bounds) = (0, 0);
    for (seed, variables) in (0..).zip([10, 40, 80, 120, 160, 200]) {
        let known = with_pentagons(formula(variables, seed), seed as usize % 3, 1.0);
        let study = Study::default().only(&["chains", "partition", "clause learning"]);
        let (is_proved, account) = known.solve(study, "clause learning");
        assert!(is_proved, "seed {seed}");
        answers += account.answers;
        bounds += account.bounds;
    }
    assert!(answers >= 3 && bounds >= 4, "{answers} answers and {bounds} bounds");
}

#[test]
fn the_transversal_search_meets_the_bound_of_the_partition() {
    for seed in 0..4 {
        let study = Study::default().only(&["partition", "transversal"]);
        let (is_proved, account) =
            constraints(25 + seed as usize, 15, seed).solve(study, "transversal");
        assert!(is_proved && account.answers > 0, "seed {seed}: {account:?}");
    }
}

#[test]
fn all_the_engines_together_prove_each_construction() {
    for seed in 0..WEIGHT_KINDS {
        let size = AUCTION_SIZES[seed as usize % 6];
        let mut graphs = vec![
            with_pentagons(auction(size, 0.0, 0.1, seed), 3, 1.0),
            constraints(14 + seed as usize, 10, seed),
            union(size as u64 / 26, seed),
        ];
        #[cfg(feature = "clause-learning")]
        graphs.push(with_pentagons(formula(size / 20, seed), 1, 1.0));
        for known in graphs {
            for (method, threads) in [(Method::Auto, 1), (Method::Exact, 2)] {
                let settings = with(method).problem(Problem::IndependentSet).threads(threads);
                let found = solve(&known.graph, &settings.max_iterations(100_000_000)).unwrap();
                assert_eq!(found.status(), Status::Optimal, "seed {seed}");
                assert!(same(found.weight(), known.optimum), "seed {seed}");
            }
        }
    }
}
