//! Branch and reduce on conflict lists: after each branch the rules apply again, and the graph is
//! split into components, which are solved one after another.

use crate::graph::{SparseGraph, pick};
use crate::greedy::sparse::cover_bound;
use crate::reduce::{Kernel, Lifting, components};
use crate::search::{Grain, Meter, Scope, Stage};

type Weighed = (f64, Vec<usize>);

/// A connected graph, which is searched with its pivot removed and with it taken.
struct Fork {
    graph: SparseGraph,
    /// Its numbers in the kernel that it is a component of.
    ids: Vec<usize>,
    bound: f64,
    branches_begun: u8,
    best: Option<Weighed>,
}

/// The kernel of one branch, as the sum of its components.
struct Sum {
    lifting: Lifting,
    /// With the reductions' offset, and the optima of the components that are done.
    solved: Weighed,
    /// The last is the one being searched.
    open: Vec<Fork>,
    /// The least weight of the branch that is of any use.
    needed: f64,
}

pub(crate) struct BranchReduce {
    root: Fork,
    stack: Vec<Sum>,
    memory: f64,
}

pub(crate) enum Outcome {
    Paused,
    Complete,
    OutOfMemory,
}

impl Fork {
    fn new(ids: Vec<usize>, graph: SparseGraph, bound: f64) -> Self {
        Self { graph, ids, bound, branches_begun: 0, best: None }
    }

    /// The vertex of greatest degree, and of those the heaviest.
    fn pivot(&self) -> usize {
        let key = |&v: &usize| (self.graph.rows.row(v).len(), self.graph.weights[v].to_bits());
        (0..self.graph.len()).max_by_key(key).unwrap_or(0)
    }

    fn needed(&self, floor: f64, grain: Grain) -> f64 {
        self.best.as_ref().map_or(floor, |best| floor.max(grain.above(best.0)))
    }
}

impl Sum {
    /// The least weight of the current component that is of any use.
    fn floor(&self) -> f64 {
        let others = self.open.iter().rev().skip(1).map(|fork| fork.bound);
        self.needed - self.solved.0 - others.sum::<f64>()
    }
}

impl BranchReduce {
    pub fn new(graph: SparseGraph, memory: f64) -> Self {
        Self { root: Fork::new(Vec::new(), graph, f64::INFINITY), stack: Vec::new(), memory }
    }

    /// Searches for what the scope needs until the meter stops. An iteration is a branch.
    pub fn work(&mut self, scope: &Scope, meter: &mut Meter) -> Outcome {
        let grain = scope.grain();
        // Other engines may have raised what is needed.
        let mut needed = self.root.needed(scope.needed(), grain);
        for sum in &mut self.stack {
            sum.needed = needed;
            needed = sum.open.last().map_or(needed, |fork| fork.needed(sum.floor(), grain));
        }
        loop {
            if self.stack.last().is_some_and(|sum| sum.open.is_empty()) {
                self.finish_branch(scope);
                meter.recheck();
                continue;
            }
            let floor = self.stack.last().map_or(scope.needed(), Sum::floor);
            let held: usize = self.stack.iter().map(|sum| sum.lifting.bytes()).sum();
            let fork = self.current();
            let needed = fork.needed(floor, grain);
            if fork.branches_begun == 2 || fork.bound < needed {
                let Some(sum) = self.stack.last_mut() else { return Outcome::Complete };
                match sum.open.pop().and_then(|fork| Some((fork.best?, fork.ids))) {
                    Some(((weight, set), ids)) => {
                        sum.solved.0 += weight;
                        sum.solved.1.extend(pick(&ids, &set));
                    }
                    None => drop(self.stack.pop()),
                }
            } else if !meter.tick(0) {
                return Outcome::Paused;
            } else {
                let before = scope.budget.spent();
                let Some(sum) = branch(fork, needed, scope) else { return Outcome::Paused };
                fork.branches_begun += 1;
                meter.note(scope.budget.spent() - before);
                self.stack.push(sum);
                if held as f64 > self.memory {
                    return Outcome::OutOfMemory;
                }
            }
        }
    }

    fn current(&mut self) -> &mut Fork {
        self.stack.last_mut().and_then(|sum| sum.open.last_mut()).unwrap_or(&mut self.root)
    }

    /// Passes the answer of a branch whose components are all solved to the fork above it.
    fn finish_branch(&mut self, scope: &Scope) {
        let Some(Sum { lifting, solved: (weight, set), needed, .. }) = self.stack.pop() else {
            return;
        };
        if weight >= needed {
            let set = lifting.lift(&set);
            if self.stack.is_empty() {
                scope.offer(&set, weight, Stage::BranchAndBound, 0);
            }
            self.current().best = Some((weight, set));
        }
    }
}

/// The next branch of `fork`, reduced and split. `None` if the search ends first.
fn branch(fork: &Fork, needed: f64, scope: &Scope) -> Option<Sum> {
    let is_taken = fork.branches_begun == 0;
    let Kernel { graph, lifting } =
        Kernel::of_branch(fork.graph.clone(), fork.pivot(), is_taken, scope)?;
    let fork = |(ids, graph)| {
        let bound = cover_bound(&graph, scope);
        Fork::new(ids, graph, bound)
    };
    // The small ones come first, since their optima tighten the bound on the large ones.
    let open = components::split(&graph, scope)?.into_iter().rev().map(fork).collect();
    scope.budget.charge(2000);
    Some(Sum { solved: (lifting.offset(), Vec::new()), lifting, open, needed })
}
