//! The depth-first search of one task, on a stack of its own.

use super::coloring::{Branch, Coloring};
use super::order::coloring_order;
use super::tasks::Task;
use super::words::Words;
use super::{Goal, Tree};
use crate::graph::{DenseGraph, bits, pick};
use crate::search::{Meter, Work};
use crate::simd;
use std::ops::Range;

impl Tree {
    /// Searches until nothing is left or the meter stops. Threads may call it side by side.
    pub fn work(&self, goal: &dyn Goal, meter: &mut Meter) {
        while let Some((task, _busy)) = self.tasks.take() {
            if task.bound < goal.needed() {
                continue;
            }
            if !meter.tick(self.graph.len() as Work) {
                return self.tasks.put(task);
            }
            run(self, task, goal, meter);
        }
    }
}

/// Searches `task`, and puts back as new tasks whatever the meter leaves no time for.
fn run(tree: &Tree, task: Task, goal: &dyn Goal, meter: &mut Meter) {
    let candidates: Vec<usize> = bits::ones(&task.candidates).collect();
    let graph = tree.graph.induced(&candidates);
    let order = if tree.keeps_order { (0..graph.len()).collect() } else { coloring_order(&graph) };
    let (graph, ids) = (graph.induced(&order), pick(&candidates, &order));
    let setup = 3 * graph.pass_cost();
    // Renumbering the candidates makes every set in the search as short as it can be.
    match ids.len().div_ceil(64) {
        0..=1 => Search::<[u64; 1]>::new(tree, task, graph, ids).run(goal, meter),
        2 => Search::<[u64; 2]>::new(tree, task, graph, ids).run(goal, meter),
        3 => Search::<[u64; 3]>::new(tree, task, graph, ids).run(goal, meter),
        4 => Search::<[u64; 4]>::new(tree, task, graph, ids).run(goal, meter),
        5..=6 => Search::<[u64; 6]>::new(tree, task, graph, ids).run(goal, meter),
        7..=8 => Search::<[u64; 8]>::new(tree, task, graph, ids).run(goal, meter),
        _ => Search::<Vec<u64>>::new(tree, task, graph, ids).run(goal, meter),
    }
    // Counted first, it could use up a small budget before any branch is taken.
    meter.spend(setup);
}

/// A node on the current path.
#[derive(Clone)]
struct Frame<W> {
    candidates: W,
    weight: f64,
    /// Its branches that are still to be taken, last first.
    branches: Range<usize>,
}

struct Search<'a, W> {
    tree: &'a Tree,
    task: Task,
    /// The tree's number for each vertex here.
    ids: Vec<usize>,
    coloring: Coloring<W>,
    /// Frames beyond the path are kept for their memory.
    frames: Vec<Frame<W>>,
    branches: Vec<Branch>,
    path: Vec<usize>,
}

impl<'a, W: Words> Search<'a, W> {
    fn new(tree: &'a Tree, task: Task, graph: DenseGraph, ids: Vec<usize>) -> Self {
        let coloring = Coloring::new(graph, tree.strength);
        let root = Frame { candidates: coloring.everything(), weight: task.weight, branches: 0..0 };
        Self {
            tree,
            task,
            ids,
            coloring,
            frames: vec![root],
            branches: Vec::new(),
            path: Vec::new(),
        }
    }

    fn run(mut self, goal: &dyn Goal, meter: &mut Meter) {
        simd::vectorized(
            #[inline(always)]
            || {
                loop {
                    self.expand(goal, meter);
                    let Some(vertex) = self.backtrack(goal.needed()) else { return };
                    if !meter.tick(0) {
                        while self.give_away(self.path.len() + 1) {}
                        return;
                    }
                    self.descend(vertex);
                    if self.tree.tasks.is_wanted() {
                        self.give_away(self.path.len());
                    }
                }
            },
        )
    }

    /// Finds the branches of the node just reached, or reports it if it is a leaf.
    #[inline(always)]
    fn expand(&mut self, goal: &dyn Goal, meter: &mut Meter) {
        let (frame, first) = (&mut self.frames[self.path.len()], self.branches.len());
        let (weight, needed) = (frame.weight, goal.needed());
        meter.spend(self.coloring.branches(&frame.candidates, needed - weight, &mut self.branches));
        frame.branches = first..self.branches.len();
        if weight >= needed && frame.branches.is_empty() {
            goal.accept(&pick(&self.tree.ids, &self.clique(self.path.len())), weight);
            meter.recheck();
        }
    }

    /// Goes up to the nearest node with a branch worth taking, and returns its vertex.
    #[inline(always)]
    fn backtrack(&mut self, needed: f64) -> Option<usize> {
        loop {
            let frame = &self.frames[self.path.len()];
            match self.branches[frame.branches.clone()].last() {
                Some(branch) if branch.bound >= needed - frame.weight => {
                    return Some(branch.vertex);
                }
                _ => self.path.pop()?,
            };
        }
    }

    #[inline(always)]
    fn descend(&mut self, vertex: usize) {
        self.path.push(vertex);
        let depth = self.path.len();
        if depth == self.frames.len() {
            self.frames.push(self.frames[0].clone());
        }
        let (above, below) = self.frames.split_at_mut(depth);
        let (parent, child) = (&mut above[depth - 1], &mut below[0]);
        parent.branches.end -= 1;
        self.branches.truncate(parent.branches.end);
        bits::remove(parent.candidates.as_mut(), vertex);
        self.coloring.narrow(&parent.candidates, vertex, &mut child.candidates);
        child.weight = parent.weight + self.coloring.weights[vertex];
    }

    /// Turns what is left of the highest unfinished node, of the first `depths`, into a task.
    #[cold]
    fn give_away(&mut self, depths: usize) -> bool {
        let Some(depth) = (0..depths).find(|&depth| !self.frames[depth].branches.is_empty()) else {
            return false;
        };
        let (prefix, frame) = (self.clique(depth), &mut self.frames[depth]);
        let mut candidates = vec![0; self.task.candidates.len()];
        bits::ones(frame.candidates.as_ref())
            .for_each(|v| bits::insert(&mut candidates, self.ids[v]));
        let bound = self.task.bound.min(frame.weight + self.branches[frame.branches.end - 1].bound);
        frame.branches.end = frame.branches.start;
        self.tree.tasks.put(Task { prefix, weight: frame.weight, candidates, bound });
        true
    }

    /// The clique at this depth of the path, in the tree's numbers.
    fn clique(&self, depth: usize) -> Vec<usize> {
        [&self.task.prefix[..], &pick(&self.ids, &self.path[..depth])].concat()
    }
}
