//! Graphs of up to 12 vertices in a few machine words, for a billion of them.

use anyhow::{Result, ensure};
use qualex::Graph;

pub const MAX_VERTICES: usize = 12;

pub struct SmallGraph {
    n: usize,
    rows: [usize; MAX_VERTICES],
}

/// A weight for each vertex, with the total of every set.
pub struct Weighting {
    pub weights: Vec<u8>,
    totals: Vec<u8>,
}

impl Weighting {
    /// Every vector of `n` weights from 1 to `heaviest`.
    pub fn all(n: usize, heaviest: u8) -> Vec<Self> {
        let base = usize::from(heaviest);
        let with_code = |code: usize| {
            let weights: Vec<u8> =
                (0..n).map(|v| 1 + (code / base.pow(v as u32) % base) as u8).collect();
            Self {
                totals: (0..1 << n).map(|set| members(set).map(|v| weights[v]).sum()).collect(),
                weights,
            }
        };
        (0..base.pow(n as u32)).map(with_code).collect()
    }
}

fn members(mut set: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let v = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(v)
    })
}

impl SmallGraph {
    pub fn from_graph6(line: &[u8], n: usize) -> Result<Self> {
        ensure!(
            line.len() == 1 + (n * (n - 1) / 2).div_ceil(6),
            "geng printed something other than graph6"
        );
        let bits = line[1..]
            .iter()
            .fold(0u128, |bits, byte| bits << 6 | u128::from(byte.wrapping_sub(63)));
        let (mut bits, mut rows) = (
            bits.reverse_bits().unbounded_shr(128 - 6 * (line.len() as u32 - 1)),
            [0; MAX_VERTICES],
        );
        for v in 1..n {
            let earlier = bits as usize & ((1 << v) - 1);
            (rows[v], bits) = (earlier, bits >> v);
            rows[..v].iter_mut().enumerate().for_each(|(u, row)| *row |= (earlier >> u & 1) << v);
        }
        Ok(Self { n, rows })
    }

    /// The weight of the first clique that QUALEX-MS meets: Algorithm 1 on the whole graph.
    pub fn first_greedy(&self, weighting: &Weighting) -> u8 {
        let (mut candidates, mut weight) = ((1 << self.n) - 1, 0);
        // Of equal ones, the lowest vertex has the greatest key.
        let key = |v: usize, candidates: usize| {
            usize::from(weighting.totals[(self.rows[v] | 1 << v) & candidates]) << 4 | (15 - v)
        };
        while let Some(best) = members(candidates).map(|v| key(v, candidates)).max() {
            let v = 15 - (best & 15);
            (candidates, weight) = (candidates & self.rows[v], weight + weighting.weights[v]);
        }
        weight
    }

    /// The optimum, given the weight of some clique.
    pub fn optimum(&self, weighting: &Weighting, known: u8) -> u8 {
        self.extend((1 << self.n) - 1, 0, known, weighting)
    }

    fn extend(&self, mut candidates: usize, weight: u8, mut best: u8, weighting: &Weighting) -> u8 {
        best = best.max(weight);
        while weight + weighting.totals[candidates] > best {
            let v = candidates.trailing_zeros() as usize;
            candidates &= candidates - 1;
            let (rest, weight) = (candidates & self.rows[v], weight + weighting.weights[v]);
            if weight + weighting.totals[rest] > best {
                best = self.extend(rest, weight, best, weighting);
            }
        }
        best
    }

    pub fn to_graph(&self, weighting: &Weighting) -> Result<Graph> {
        let graph = Graph::from_fn(self.n, |u, v| self.rows[u] >> v & 1 == 1)?;
        Ok(graph.with_weights(weighting.weights.iter().map(|&weight| f64::from(weight)))?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use qualex::io::{Format, Output, write_graph};

    #[test]
    fn the_shortcuts_agree_with_the_library() {
        let weightings = Weighting::all(11, 2);
        for (seed, weighting) in (0..).zip(weightings.iter().step_by(5)) {
            let (source, mut line) = (qualex::generate::gnp(11, 0.5, seed).unwrap(), Vec::new());
            write_graph(Output::stream("line", &mut line), &source.clone().into(), Format::Graph6)
                .unwrap();
            let small = SmallGraph::from_graph6(line.trim_ascii(), 11).unwrap();
            let graph = small.to_graph(weighting).unwrap();
            assert!(graph.edges().eq(source.edges()));
            let greedy = qualex::greedy::new_best_in(&graph, graph.weights()).unwrap();
            assert_eq!(
                f64::from(small.first_greedy(weighting)),
                graph.verify(Default::default(), &greedy).unwrap()
            );
            assert_eq!(
                f64::from(small.optimum(weighting, 0)),
                qualex::solve(&graph, &Default::default()).unwrap().weight()
            );
        }
    }
}
