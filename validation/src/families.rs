//! An endless list of generated graphs that covers families, sizes, densities and weights evenly.

use crate::generators::{self, WEIGHTS};
use crate::instances::renumbered;
use anyhow::Result;
use qualex::{Graph, Problem, generate};
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};
use std::fmt;

const FAMILIES: [&str; 5] = ["random", "regular", "geometric", "planted", "packing"];
const LEAST_VERTICES: f64 = 200.0;

/// A graph with fewer neighbours to a vertex than this falls apart.
const LEAST_DEGREE: f64 = 3.0;

/// One graph of the list.
pub struct Case {
    number: usize,
    vertices: usize,
    /// The mean degree of the graph as it is stored, with at most half of all pairs.
    degree: f64,
    pub problem: Problem,
}

impl Case {
    pub fn new(number: usize, most_vertices: usize, most_edges: usize) -> Self {
        // Multiples of these two irrational numbers fill the unit square evenly.
        let [size, density] =
            [0.754_877_67, 0.569_840_29].map(|step| (0.5 + step * number as f64).fract());
        let n = LEAST_VERTICES * (most_vertices as f64 / LEAST_VERTICES).powf(size * size);
        // Few conflicts get two thirds of the list, since most engines are made for them.
        let (problem, density) = match 1.5 * density {
            low if low < 1.0 => (Problem::IndependentSet, low),
            high => (Problem::Clique, 2.0 * (high - 1.0)),
        };
        let most = (n / 2.0).min(2.0 * most_edges as f64 / n).max(LEAST_DEGREE);
        let degree = LEAST_DEGREE * (most / LEAST_DEGREE).powf(density.sqrt());
        Self { number, vertices: n as usize, degree, problem }
    }

    fn family(&self) -> &'static str {
        FAMILIES[self.number % FAMILIES.len()]
    }

    fn weights(&self) -> &'static str {
        WEIGHTS[self.number % WEIGHTS.len()]
    }

    pub fn graph(&self) -> Result<Graph> {
        let (n, seed) = (self.vertices, self.number as u64);
        let rng = &mut Random::seed_from_u64(seed);
        let graph = match self.family() {
            "random" => generate::gnp(n, self.degree / n as f64, seed)?,
            "regular" => generators::regular(n, self.degree as usize, rng)?,
            "geometric" => generate::disk(n, self.degree, seed)?,
            "planted" => self.planted()?,
            _ => self.packing(rng)?,
        };
        renumbered(generators::weighted(graph, self.weights(), rng)?, Some(seed))
    }

    /// A random graph with an answer that is a little larger than chance would give it.
    fn planted(&self) -> Result<Graph> {
        let (n, p, seed) = (self.vertices, self.degree / self.vertices as f64, self.number as u64);
        if self.problem == Problem::Clique {
            let size = 3.0 * (n as f64).ln() / -p.ln() + 2.0;
            return Ok(generate::planted_clique(n, p, size as usize, seed)?.0);
        }
        let size = (2.0 * self.degree.ln() / p).min(n as f64 / 2.0) as usize;
        let graph = generate::gnp(n, p, seed)?;
        Ok(Graph::from_edges(n, graph.edges().filter(|&(u, v)| u.max(v) >= size))?)
    }

    fn packing(&self, rng: &mut Random) -> Result<Graph> {
        let wanted = rng.random_range(2..=6).min(self.degree as usize);
        let items = (self.vertices * wanted * wanted) as f64 / self.degree;
        generators::auction(self.vertices, items as usize, wanted, rng)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { number, vertices, degree, problem } = self;
        let (family, weights) = (self.family(), self.weights());
        write!(out, "{number}: {problem}, {family}, {weights}, n {vertices}, degree {degree:.0}")
    }
}
