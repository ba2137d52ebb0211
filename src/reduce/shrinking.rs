//! A conflict graph that rules can shrink, with the record of how to get back.

use crate::graph::SparseGraph;
use crate::search::Work;
use crate::sum::Sum;
use std::collections::{HashMap, VecDeque};
use std::ops::Range;
use std::sync::Arc;

/// How to turn an answer for the graph after a change into one for the graph before it.
#[derive(Clone)]
enum Step {
    /// The vertex is chosen unless one of the listed ones is.
    Unless(u32, Range<usize>),
    /// If the vertex is chosen, so are the listed ones.
    Implies(u32, Range<usize>),
}

#[derive(Clone, Default)]
pub(super) struct Record {
    steps: Vec<Step>,
    lists: Vec<u32>,
    /// The weight that lifting adds.
    pub offset: Sum,
}

impl Record {
    pub fn unless(&mut self, v: usize, rivals: impl IntoIterator<Item = usize>) {
        let list = self.list(rivals);
        self.steps.push(Step::Unless(v as u32, list));
    }

    pub fn implies(&mut self, v: usize, others: impl IntoIterator<Item = usize>) {
        let list = self.list(others);
        self.steps.push(Step::Implies(v as u32, list));
    }

    pub fn lift(&self, chosen: &mut [bool]) {
        let listed = |list: &Range<usize>| self.lists[list.clone()].iter().map(|&u| u as usize);
        for step in self.steps.iter().rev() {
            match step {
                Step::Unless(v, rivals) => chosen[*v as usize] = !listed(rivals).any(|u| chosen[u]),
                Step::Implies(v, others) if chosen[*v as usize] => {
                    listed(others).for_each(|u| chosen[u] = true);
                }
                Step::Implies(..) => {}
            }
        }
    }

    /// The other way, roughly: marks each vertex that stands for marked ones.
    pub fn project(&self, chosen: &mut [bool]) {
        for step in &self.steps {
            if let Step::Implies(v, others) = step {
                chosen[*v as usize] |=
                    self.lists[others.clone()].iter().all(|&u| chosen[u as usize]);
            }
        }
    }

    /// Goes on with the steps of `other`, whose vertex `v` is `id(v)` here.
    pub fn append(&mut self, other: Self, id: impl Fn(u32) -> u32) {
        let before = self.lists.len();
        let moved = |list: Range<usize>| before + list.start..before + list.end;
        self.steps.extend(other.steps.into_iter().map(|step| match step {
            Step::Unless(v, list) => Step::Unless(id(v), moved(list)),
            Step::Implies(v, list) => Step::Implies(id(v), moved(list)),
        }));
        self.lists.extend(other.lists.into_iter().map(id));
        self.offset += other.offset.value();
    }

    fn list(&mut self, vertices: impl IntoIterator<Item = usize>) -> Range<usize> {
        let start = self.lists.len();
        self.lists.extend(vertices.into_iter().map(|v| v as u32));
        start..self.lists.len()
    }
}

/// A vertex with more neighbours than this is a hub, whose weight can change once for each of them.
/// Its neighbours then wait for the next pass, and its rounding errors are kept from adding up.
const HUB: usize = 64;

/// A sorted list in the arena. It may still hold removed vertices, and has room to grow.
#[derive(Clone, Copy)]
struct List {
    start: usize,
    length: u32,
    room: u32,
    degree: u32,
}

/// Vertices are removed, or made with a number higher than any before. No edge changes otherwise,
/// so appending keeps each list sorted.
#[derive(Clone)]
pub(super) struct Shrinking {
    lists: Vec<List>,
    arena: Vec<u32>,
    /// 0 for a vertex that is removed.
    pub weights: Vec<f64>,
    /// What the weight of each hub has lost by rounding.
    roundings: HashMap<usize, Sum>,
    pub record: Record,
    /// For the cheap rules and the dear ones, the vertices whose surroundings have changed.
    queues: [VecDeque<u32>; 2],
    /// A bit for each queue that the vertex is in.
    queued: Vec<u8>,
    pub removed: usize,
    /// The first so many vertices have neighbours in other blocks of a graph. No rule may change
    /// them, or rely on knowing all their neighbours.
    pub frozen: usize,
    pub work: Work,
}

impl Shrinking {
    pub fn new(SparseGraph { rows, weights }: SparseGraph) -> Self {
        let (starts, arena) = Arc::unwrap_or_clone(rows).into_parts();
        let list = |&[start, end]: &[usize; 2]| {
            let length = (end - start) as u32;
            List { start, length, room: length, degree: length }
        };
        let (lists, queued) = (starts.array_windows().map(list).collect(), vec![0; weights.len()]);
        let (roundings, record, queues) = Default::default();
        Self {
            lists,
            arena,
            weights,
            roundings,
            record,
            queues,
            queued,
            removed: 0,
            frozen: 0,
            work: 0,
        }
    }

    /// The vertices that there have been.
    pub fn len(&self) -> usize {
        self.weights.len()
    }

    /// What it holds, beside a fixed amount for each vertex of the input.
    pub fn bytes(&self) -> usize {
        4 * (self.arena.len() + self.record.lists.len()) + 64 * self.len()
    }

    #[inline]
    pub fn is_alive(&self, v: usize) -> bool {
        self.weights[v] > 0.0
    }

    /// Whether a rule may change the vertex and all its neighbours. Frozen ones come first in a list.
    #[inline]
    pub fn is_inside(&self, v: usize) -> bool {
        v >= self.frozen && self.entries(v).first().is_none_or(|&u| u as usize >= self.frozen)
    }

    #[inline]
    pub fn degree(&self, v: usize) -> usize {
        self.lists[v].degree as usize
    }

    #[inline]
    pub fn neighbors(&self, v: usize) -> impl Iterator<Item = usize> + '_ {
        self.entries(v).iter().map(|&u| u as usize).filter(|&u| self.is_alive(u))
    }

    #[inline]
    pub fn adjacent(&self, u: usize, v: usize) -> bool {
        self.entries(u).binary_search(&(v as u32)).is_ok()
    }

    /// Puts the vertex in the answer, and removes it with its neighbours.
    pub fn take(&mut self, v: usize) {
        self.record.offset += self.weights[v];
        self.record.unless(v, []);
        self.remove_around(v);
    }

    /// Removes the vertex and its neighbours.
    pub fn remove_around(&mut self, v: usize) {
        let around: Vec<usize> = self.neighbors(v).collect();
        [v].into_iter().chain(around).for_each(|u| self.remove(u));
    }

    pub fn remove(&mut self, v: usize) {
        (self.weights[v], self.removed) = (0.0, self.removed + 1);
        self.for_neighbors(v, |graph, u| {
            let list = &mut graph.lists[u];
            list.degree -= 1;
            if list.length > 2 * list.degree + 2 {
                graph.purge(u);
            }
            graph.touch(u);
        });
    }

    /// Changes a weight, and removes the vertex if nothing is left of it.
    pub fn add_weight(&mut self, v: usize, change: f64) {
        let is_hub = self.degree(v) > HUB;
        let weight = if is_hub {
            let sum = self.roundings.entry(v).or_default();
            *sum += self.weights[v];
            *sum += change;
            sum.take_value()
        } else {
            self.weights[v] + change
        };
        if weight <= 0.0 {
            return self.remove(v);
        }
        self.weights[v] = weight;
        self.touch(v);
        if !is_hub {
            self.for_neighbors(v, Self::touch);
        }
    }

    /// Makes a vertex. Its neighbours must be in order.
    pub fn add(&mut self, weight: f64, neighbors: impl Iterator<Item = usize>) -> usize {
        let (v, start) = (self.len(), self.arena.len());
        self.arena.extend(neighbors.map(|u| u as u32));
        let length = (self.arena.len() - start) as u32;
        self.lists.push(List { start, length, room: length, degree: length });
        self.weights.push(weight);
        self.queued.push(0);
        self.touch(v);
        self.for_neighbors(v, |graph, u| graph.append(u, v));
        v
    }

    pub fn edge_count(&self) -> usize {
        (0..self.len()).filter(|&v| self.is_alive(v)).map(|v| self.degree(v)).sum::<usize>() / 2
    }

    pub fn touch_all(&mut self) {
        for v in 0..self.len() {
            if self.is_alive(v) {
                self.touch(v);
            }
        }
    }

    /// Queues the vertex for every rule.
    pub fn touch(&mut self, v: usize) {
        let before = std::mem::replace(&mut self.queued[v], 0b11);
        for (tier, queue) in self.queues.iter_mut().enumerate() {
            if before >> tier & 1 == 0 {
                queue.push_back(v as u32);
            }
        }
    }

    /// The length of the queue that is being worked on.
    pub fn waiting(&self) -> usize {
        self.queues[usize::from(self.queues[0].is_empty())].len()
    }

    pub fn forget_queue(&mut self) {
        for _ in 0..self.waiting() {
            self.next();
        }
    }

    /// The next vertex to look at, and the tier of the rules to try.
    pub fn next(&mut self) -> Option<(usize, usize)> {
        let tier = usize::from(self.queues[0].is_empty());
        let v = self.queues[tier].pop_front()? as usize;
        self.queued[v] &= !(1 << tier);
        Some((v, tier))
    }

    /// The neighbours, and perhaps some that were removed and weigh 0.
    #[inline]
    pub fn entries(&self, v: usize) -> &[u32] {
        &self.arena[self.lists[v].start..][..self.lists[v].length as usize]
    }

    /// `visit` must leave the list of `v` itself alone.
    fn for_neighbors(&mut self, v: usize, mut visit: impl FnMut(&mut Self, usize)) {
        let List { start, length, .. } = self.lists[v];
        self.work += 10 + 6 * Work::from(length);
        for at in start..start + length as usize {
            let u = self.arena[at] as usize;
            if self.is_alive(u) {
                visit(self, u);
            }
        }
    }

    /// Leaves only the neighbours in the entries.
    pub fn purge(&mut self, v: usize) {
        if self.lists[v].length == self.lists[v].degree {
            return;
        }
        let (List { start, length, .. }, mut kept) = (self.lists[v], 0);
        for at in start..start + length as usize {
            let u = self.arena[at];
            self.arena[start + kept] = u;
            kept += usize::from(self.is_alive(u as usize));
        }
        self.lists[v].length = kept as u32;
    }

    fn append(&mut self, v: usize, neighbor: usize) {
        if self.lists[v].length == self.lists[v].room {
            self.purge(v);
        }
        let list = &mut self.lists[v];
        if list.length == list.room {
            let (old, start) = (list.start..list.start + list.length as usize, self.arena.len());
            (list.start, list.room) = (start, list.length + list.length / 2 + 4);
            self.arena.extend_from_within(old);
            self.arena.resize(start + list.room as usize, 0);
        }
        self.arena[list.start + list.length as usize] = neighbor as u32;
        (list.length, list.degree) = (list.length + 1, list.degree + 1);
    }
}
