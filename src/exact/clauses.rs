//! A bound beyond colouring: the colour classes as clauses, of which a clique cannot meet all.
//!
//! A clique weighs at most the weights of the clauses that it meets. If choosing a vertex forces,
//! one after another, the last members of some clauses until one has none left, then no clique meets
//! both that vertex and all of this *core*. So the vertex can be charged the core's least weight
//! without raising the bound.
//!
//! A clause that has given all its weight stays, with one more member that *excuses* it, and of the
//! excuses of one core only one may be used. That is Fu and Malik's step for MaxSAT.

use super::words::Words;
use crate::graph::bits;
use crate::search::{MILLISECOND, Work};

/// A node cannot be interrupted, so its search for cores ends after this much work.
const MOST_WORK: Work = 3 * MILLISECOND;

/// A vertex, or from `EXCUSE` on an excuse.
type Literal = u32;
const EXCUSE: Literal = 1 << 30;
const MAX_EXCUSES: usize = 256;

/// The cause of what the vertex under test rules out, and the end of a list.
const NONE: u32 = u32::MAX;

/// One member of one clause, in a list of each.
#[derive(Clone, Copy)]
struct Entry {
    literal: Literal,
    clause: u32,
    next_of_vertex: u32,
    next_of_clause: u32,
}

#[derive(Clone, Copy)]
struct Clause {
    first: u32,
    weight: f64,
    /// The latest search for a core that has been through it, and whether it is in the core.
    visit: u32,
    is_in_core: bool,
}

#[derive(Clone, Copy)]
struct Excuse {
    clause: u32,
    /// The excuses of its core.
    rivals: (u16, u16),
    killer: u32,
}

/// What an assumption has left.
#[derive(Clone)]
struct State<W> {
    vertices: W,
    excuses: [u64; MAX_EXCUSES / 64],
    sizes: Vec<u32>,
}

pub(super) struct Clauses<W> {
    entries: Vec<Entry>,
    clauses: Vec<Clause>,
    excuses: Vec<Excuse>,
    /// For each vertex of a clause: its first entry, and the clause whose last member ruled it out.
    firsts: Vec<u32>,
    killers: Vec<u32>,
    whole: State<W>,
    now: State<W>,
    saved: State<W>,
    units: Vec<u32>,
    core: Vec<u32>,
    visit: u32,
    pub work: Work,
}

impl<W: Words> State<W> {
    #[inline(always)]
    fn copy(&mut self, other: &Self) {
        self.vertices.clone_from(&other.vertices);
        self.excuses = other.excuses;
        self.sizes.clone_from(&other.sizes);
    }

    #[inline(always)]
    fn has(&self, literal: Literal) -> bool {
        match literal.checked_sub(EXCUSE) {
            Some(excuse) => bits::contains(&self.excuses, excuse as usize),
            None => bits::contains(self.vertices.as_ref(), literal as usize),
        }
    }
}

impl<W: Words> Clauses<W> {
    pub fn new(n: usize, empty: W) -> Self {
        let state = State { vertices: empty, excuses: [u64::MAX; _], sizes: Vec::new() };
        Self {
            entries: Vec::new(),
            clauses: Vec::new(),
            excuses: Vec::new(),
            firsts: vec![NONE; n],
            killers: vec![NONE; n],
            whole: state.clone(),
            now: state.clone(),
            saved: state,
            units: Vec::new(),
            core: Vec::new(),
            visit: 0,
            work: 0,
        }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.whole.vertices.as_mut().fill(0);
        self.whole.sizes.clear();
        self.entries.clear();
        self.clauses.clear();
        self.excuses.clear();
        self.visit = 0;
    }

    #[inline(always)]
    pub fn add(&mut self, members: &[u32], weight: f64) {
        let clause = self.clauses.len() as u32;
        self.clauses.push(Clause { first: NONE, weight, visit: 0, is_in_core: false });
        self.whole.sizes.push(0);
        for &v in members {
            let is_known = bits::contains(self.whole.vertices.as_ref(), v as usize);
            let next = std::hint::select_unpredictable(is_known, self.firsts[v as usize], NONE);
            bits::insert(self.whole.vertices.as_mut(), v as usize);
            self.firsts[v as usize] = self.entries.len() as u32;
            self.enter(v, clause, next);
        }
        self.work += 5 + 3 * members.len() as Work;
    }

    #[inline(always)]
    fn enter(&mut self, literal: Literal, clause: u32, next_of_vertex: u32) {
        let first = &mut self.clauses[clause as usize].first;
        let next_of_clause = std::mem::replace(first, self.entries.len() as u32);
        self.entries.push(Entry { literal, clause, next_of_vertex, next_of_clause });
        self.whole.sizes[clause as usize] += 1;
    }

    /// Whether this node has spent all that it may on cores.
    #[inline(always)]
    pub fn is_exhausted(&self) -> bool {
        self.work >= MOST_WORK
    }

    /// Whether no clique has `v` and meets all clauses. If so, the clauses that show it join the
    /// core. `looks_ahead` also tries both members of each clause that is down to two.
    #[inline(always)]
    pub fn refutes(&mut self, v: usize, conflicts: &[W], looks_ahead: bool) -> bool {
        self.now.copy(&self.whole);
        self.work += 15 + self.clauses.len() as Work / 2;
        self.units.clear();
        self.units.extend(
            (0..).zip(&self.whole.sizes).filter(|&(_, &size)| size == 1).map(|(clause, _)| clause),
        );
        if let Some(empty) = self.propagate(v as Literal, conflicts) {
            self.explain(empty);
            return true;
        }
        looks_ahead && self.look_ahead(conflicts)
    }

    #[inline(always)]
    fn look_ahead(&mut self, conflicts: &[W]) -> bool {
        self.saved.copy(&self.now);
        let known = self.core.len();
        for clause in (0..self.clauses.len() as u32).rev() {
            if self.is_exhausted() {
                break;
            }
            if self.saved.sizes[clause as usize] != 2 {
                continue;
            }
            let mut pair = [0; 2];
            self.members(clause)
                .filter(|&literal| self.saved.has(literal))
                .zip(&mut pair)
                .for_each(|(literal, slot)| *slot = literal);
            let both_fail = pair.into_iter().all(
                #[inline(always)]
                |literal| {
                    self.work += 15;
                    self.units.clear();
                    let empty = self.propagate(literal, conflicts);
                    empty.inspect(|&empty| self.explain(empty));
                    self.now.copy(&self.saved);
                    empty.is_some()
                },
            );
            if both_fail {
                self.explain(clause);
                return true;
            }
            self.core
                .drain(known..)
                .for_each(|dropped| self.clauses[dropped as usize].is_in_core = false);
        }
        false
    }

    /// Chooses `literal`, and then the last member of each clause, until one is empty.
    #[inline(always)]
    fn propagate(&mut self, mut literal: Literal, conflicts: &[W]) -> Option<u32> {
        let (mut done, mut cause) = (0, NONE);
        loop {
            if let Some(empty) = self.choose(literal, cause, conflicts) {
                return Some(empty);
            }
            cause = *self.units.get(done)?;
            done += 1;
            literal = self.members(cause).find(|&literal| self.now.has(literal))?;
        }
    }

    #[inline(always)]
    fn choose(&mut self, literal: Literal, cause: u32, conflicts: &[W]) -> Option<u32> {
        let Self { now, units, entries, .. } = self;
        let mut shrink = |clause: u32| {
            let size = &mut now.sizes[clause as usize];
            *size -= 1;
            if *size == 1 {
                units.push(clause);
            }
            *size == 0
        };
        self.work += 25;
        if let Some(own) = literal.checked_sub(EXCUSE).map(|excuse| excuse as usize) {
            let (first, end) = self.excuses[own].rivals;
            for rival in (usize::from(first)..usize::from(end)).filter(|&rival| rival != own) {
                if bits::contains(&now.excuses, rival) {
                    bits::remove(&mut now.excuses, rival);
                    self.excuses[rival].killer = cause;
                    if shrink(self.excuses[rival].clause) {
                        return Some(self.excuses[rival].clause);
                    }
                }
            }
            return None;
        }
        for (index, (word, apart)) in
            now.vertices.as_mut().iter_mut().zip(conflicts[literal as usize].as_ref()).enumerate()
        {
            let mut doomed = *word & apart;
            *word ^= doomed;
            self.work += 1 + 3 * Work::from(doomed.count_ones());
            while doomed != 0 {
                let v = 64 * index + doomed.trailing_zeros() as usize;
                doomed &= doomed - 1;
                self.killers[v] = cause;
                let mut at = self.firsts[v];
                while let Some(entry) = entries.get(at as usize) {
                    // With real weights, a vertex can be spread over hundreds of clauses.
                    self.work += 2;
                    if shrink(entry.clause) {
                        // The rest of this word is out too, and must have a cause if it is asked.
                        bits::ones(&[doomed])
                            .for_each(|bit| self.killers[64 * index + bit] = cause);
                        return Some(entry.clause);
                    }
                    at = entry.next_of_vertex;
                }
            }
        }
        None
    }

    #[inline(always)]
    fn members(&self, clause: u32) -> impl Iterator<Item = Literal> + '_ {
        let entry = |at: u32| self.entries.get(at as usize);
        std::iter::successors(entry(self.clauses[clause as usize].first), move |last| {
            entry(last.next_of_clause)
        })
        .map(|entry| entry.literal)
    }

    /// Adds to the core a clause, those that ruled out its members, and so on back.
    fn explain(&mut self, clause: u32) {
        self.visit += 1;
        self.units.clear();
        self.units.push(clause);
        while let Some(clause) = self.units.pop() {
            let Some(held) =
                self.clauses.get_mut(clause as usize).filter(|held| held.visit != self.visit)
            else {
                continue;
            };
            held.visit = self.visit;
            if !std::mem::replace(&mut held.is_in_core, true) {
                self.core.push(clause);
            }
            let mut at = held.first;
            while let Some(&Entry { literal, next_of_clause, .. }) = self.entries.get(at as usize) {
                if !self.now.has(literal) {
                    self.units.push(match literal.checked_sub(EXCUSE) {
                        Some(excuse) => self.excuses[excuse as usize].killer,
                        None => self.killers[literal as usize],
                    });
                }
                (at, self.work) = (next_of_clause, self.work + 6);
            }
        }
    }

    /// Spends the core on the `refuted` vertices, and returns what each is charged: at most `most`.
    #[inline(always)]
    pub fn spend_core(&mut self, refuted: &[u32], most: f64) -> f64 {
        let charge = self
            .core
            .iter()
            .fold(most, |least, &clause| self.clauses[clause as usize].weight.min(least));
        let first = self.excuses.len();
        if first + self.core.len() < MAX_EXCUSES {
            self.core.push(self.clauses.len() as u32);
            self.add(refuted, charge);
        }
        let has_room = first + self.core.len() <= MAX_EXCUSES;
        while let Some(clause) = self.core.pop() {
            let held = &mut self.clauses[clause as usize];
            held.is_in_core = false;
            if held.weight > charge {
                held.weight -= charge;
            } else if has_room {
                self.enter(EXCUSE + self.excuses.len() as Literal, clause, NONE);
                self.excuses.push(Excuse { clause, rivals: (0, 0), killer: NONE });
            } else {
                // It can no longer come down to two members.
                self.whole.sizes[clause as usize] += 3;
            }
        }
        let rivals = (first as u16, self.excuses.len() as u16);
        self.excuses[first..].iter_mut().for_each(|excuse| excuse.rivals = rivals);
        charge
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_vertex_that_is_ruled_out_costs_work_for_each_of_its_clauses() {
        let mut clauses = Clauses::new(4, vec![0u64]);
        (0..1000).for_each(|_| clauses.add(&[0, 1, 2], 1.0));
        let (before, conflicts) = (clauses.work, [0b1000, 0b1000, 0, 0b11].map(|row| vec![row]));
        assert!(!clauses.refutes(3, &conflicts, false));
        assert!(clauses.work - before >= 2 * 2 * 1000 + 25 * 1000);
    }
}
