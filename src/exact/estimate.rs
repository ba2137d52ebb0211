//! Samples of a branch and bound: how much work is left, and which strength does it soonest.

use super::Tree;
use super::coloring::{Branch, Coloring, Strength};
use super::tasks::Task;
use crate::graph::bits;
use crate::parallel::Random;
use crate::search::{Meter, Scope, Work};
use crate::simd;
use rand::RngExt;

/// A node of the tree: its candidates, and the weight that is needed of them.
type Node = (Vec<u64>, f64);

/// Expands nodes apart from the search.
struct Probe<'a> {
    coloring: Coloring<Vec<u64>>,
    branches: Vec<Branch>,
    spent: Work,
    meter: Meter<'a>,
}

impl<'a> Probe<'a> {
    fn new(tree: &Tree, scope: &Scope<'a>) -> Self {
        let coloring = Coloring::new(tree.graph.clone(), tree.strength);
        Self { coloring, branches: Vec::new(), spent: 0, meter: scope.pass_meter() }
    }

    fn root(&self, task: &Task, scope: &Scope) -> Node {
        (
            task.candidates[..self.coloring.weights.len().div_ceil(64)].to_vec(),
            scope.needed() - task.weight,
        )
    }

    /// Returns the work of the node, unless the search has ended.
    fn expand(&mut self, (candidates, needed): &Node) -> Option<Work> {
        self.branches.clear();
        let cost = simd::vectorized(
            #[inline(always)]
            || self.coloring.branches(candidates, *needed, &mut self.branches),
        );
        self.spent += cost;
        self.meter.allows(cost).then_some(cost)
    }

    /// The child of the node just expanded for its branch at `place`.
    fn child(&self, (candidates, needed): &Node, place: usize) -> Node {
        let (mut rest, vertex) = (candidates.clone(), self.branches[place].vertex);
        self.branches[place..].iter().for_each(|branch| bits::remove(&mut rest, branch.vertex));
        let mut child = rest.clone();
        self.coloring.narrow(&rest, vertex, &mut child);
        (child, needed - self.coloring.weights[vertex])
    }

    /// The work of the whole subtree of `node`, or a little more than `most`.
    fn exhaust(&mut self, node: &Node, strength: Strength, most: Work) -> Work {
        let (mut stack, before) = (vec![node.clone()], self.spent);
        let own = std::mem::replace(&mut self.coloring.strength, strength);
        while let Some(node) = stack.pop() {
            if self.expand(&node).is_none() || self.spent - before > most {
                break;
            }
            stack.extend((0..self.branches.len()).map(|place| self.child(&node, place)));
        }
        self.coloring.strength = own;
        self.spent - before
    }
}

impl Tree {
    /// Calls `sample` on a random open task, with the number of those, until `budget` is spent.
    fn sample(
        &self,
        budget: Work,
        scope: &Scope,
        rng: &mut Random,
        mut sample: impl FnMut(&mut Probe, Node, f64, &mut Random),
    ) {
        let mut probe = Probe::new(self, scope);
        self.tasks.inspect(|open| {
            let open: Vec<_> = open.iter().filter(|task| task.bound >= scope.needed()).collect();
            while !open.is_empty() && probe.spent <= budget && !scope.is_over() {
                let root = probe.root(open[rng.random_range(0..open.len())], scope);
                sample(&mut probe, root, open.len() as f64, rng);
            }
        });
        scope.budget.charge(self.graph.pass_cost());
    }

    /// Knuth's estimate of the work that is left, from random dives that take about `budget`.
    ///
    /// It tends to be low, but tells a search of seconds from one of years.
    pub fn estimate(&self, budget: Work, scope: &Scope, rng: &mut Random) -> f64 {
        const ENDLESS: f64 = 1e30;
        let (mut dives, mut total) = (0.0, 0.0);
        self.sample(budget, scope, rng, |probe, mut node, mut width, rng| {
            dives += 1.0;
            while let Some(work) = probe.expand(&node) {
                total += width * work as f64;
                if probe.branches.is_empty() || width > ENDLESS {
                    break;
                }
                width *= probe.branches.len() as f64;
                node = probe.child(&node, rng.random_range(0..probe.branches.len()));
            }
        });
        total / f64::max(dives, 1.0)
    }

    /// The work that each strength takes on the same subtrees, which are as large as `budget` allows.
    pub fn race(
        &self,
        budget: Work,
        scope: &Scope,
        rng: &mut Random,
    ) -> [f64; Strength::ALL.len()] {
        let (mut works, most) = ([0.0; _], budget / 8);
        self.sample(budget, scope, rng, |probe, mut node, _, rng| {
            // The subtrees along a dive, from the smallest up to the last that fits.
            let mut path = Vec::new();
            while probe.spent <= 2 * budget && probe.expand(&node).is_some() {
                let Some(last) = probe.branches.len().checked_sub(1) else { break };
                let child = probe.child(&node, rng.random_range(last / 2..=last));
                path.push(std::mem::replace(&mut node, child));
            }
            let fitting =
                path.iter().rev().map(|node| (node, probe.exhaust(node, self.strength, most)));
            let Some((node, own)) = fitting.take_while(|&(_, work)| work <= most).last() else {
                return;
            };
            for (total, strength) in works.iter_mut().zip(Strength::ALL) {
                *total += if strength == self.strength {
                    own
                } else {
                    probe.exhaust(node, strength, 3 * own)
                } as f64;
            }
        });
        works
    }
}
