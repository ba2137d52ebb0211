//! Sharing work among engines, by their claims and by what they have lately achieved.

use crate::search::study::Account;
use crate::search::{Engine, MILLISECOND, Scope, Successor, Turn, Work};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

/// The rounds grow by half from the first length to the last, so that easy graphs end early. A
/// plan has room for at least so many.
const FIRST_ROUND: Work = 2 * MILLISECOND;
const LAST_ROUND: Work = 400 * MILLISECOND;
const LEAST_ROUNDS: Work = 40;

/// What is added to the claim of the engine that raises the answer fastest, and of the one that
/// lowers the bound fastest.
const FOR_ANSWERS: f64 = 5.0;
const FOR_BOUNDS: f64 = 1.5;

/// A bound that exceeds the answer by this share is far from a proof, and earns only half.
const WIDE_GAP: f64 = 0.3;

/// A bound that closes less of the gap than this in a turn is only creeping.
const CREEP: f64 = 0.02;

/// The claim of a smaller graph that has taken over, beside the engines that outlive that.
const HEIR_CLAIM: f64 = 8.0;

/// Runs engines in rounds. It is an engine itself, so schedules nest.
pub(super) struct Schedule<'a> {
    seats: Vec<Seat<'a>>,
    /// How much a better answer is worth beside a better bound.
    eagerness: f64,
    round: Work,
    /// The first seat that has not had its turn in this round.
    next: usize,
    /// The work of all engines when this round began.
    begun: Work,
}

struct Seat<'a> {
    /// Empty for an engine that only holds others.
    name: &'static str,
    engine: Box<dyn Engine + 'a>,
    /// In place of the engine's own.
    claim: Option<f64>,
    /// The work that it is owed. A step that takes longer than was planned leaves a debt.
    credit: f64,
    /// Its work, and what it has done for the answer and for the bound. All three fade.
    work: f64,
    gains: [f64; 2],
    /// The work of all engines at the latest gain of each kind.
    gained_at: [Work; 2],
}

impl<'a> Schedule<'a> {
    pub fn new(
        engines: impl IntoIterator<Item = (&'static str, Box<dyn Engine + 'a>)>,
        eagerness: f64,
    ) -> Self {
        let seats: Vec<_> =
            engines.into_iter().map(|(name, engine)| Seat::new(name, engine)).collect();
        Self { next: seats.len(), seats, eagerness, round: FIRST_ROUND, begun: 0 }
    }

    /// Shares out a round, unless no engine claims any of it.
    fn begin_round(&mut self, scope: &Scope) -> bool {
        let (now, round) = (scope.budget.total().max(1), self.round);
        // A search forgets in step with its age: what happened at half of it counts a quarter.
        let fading = (std::mem::replace(&mut self.begun, now) as f64 / now as f64).powi(2);
        let fastest = [0, 1].map(|kind| {
            self.seats.iter().map(|seat| seat.pace(kind)).fold(f64::MIN_POSITIVE, f64::max)
        });
        let for_bounds = FOR_BOUNDS
            * super::part::fading((scope.bound() / scope.best() - 1.0).max(0.0) / WIDE_GAP);
        let mut shares = Vec::with_capacity(self.seats.len());
        for seat in &mut self.seats {
            let claim = match seat.claim {
                _ if scope.is_over() => 0.0,
                given => given.unwrap_or_else(|| seat.ask(round, scope)),
            };
            let earned = |kind: usize| {
                seat.pace(kind) / fastest[kind] * seat.gained_at[kind] as f64 / now as f64
            };
            let reward = self.eagerness * FOR_ANSWERS * earned(0) + for_bounds * earned(1);
            shares.push(if claim > 0.0 { claim + reward } else { 0.0 });
            (seat.work, seat.gains) = (fading * seat.work, seat.gains.map(|gain| fading * gain));
        }
        let total: f64 = shares.iter().sum();
        for (seat, share) in self.seats.iter_mut().zip(shares) {
            seat.credit =
                if share > 0.0 { seat.credit + round as f64 * share / total } else { 0.0 };
        }
        let longest =
            (LAST_ROUND * scope.budget.threads() as Work).min(scope.budget.plan() / LEAST_ROUNDS);
        (self.round, self.next) = ((round / 2 * 3).min(longest.max(FIRST_ROUND)), 0);
        total > 0.0
    }

    /// Gives the rest of the round's turns at once. An engine that takes one thread gets no more
    /// than that can do, and those that take several fill up the time.
    fn run_side_by_side(&mut self, scope: &Scope) {
        let (threads, busy) = (scope.budget.threads(), AtomicUsize::new(0));
        let mut due: Vec<_> =
            self.seats[self.next..].iter_mut().filter(|seat| seat.is_due()).collect();
        due.sort_by_key(|seat| (seat.engine.is_parallel(), -seat.credit as i64));
        let lane = self.round as f64 / threads as f64;
        scope.control().team.each(&mut due, |_, seat| {
            if seat.engine.is_parallel() {
                return seat.take_turn(Some(&busy), scope);
            }
            seat.credit = seat.credit.min(lane.max(seat.engine.least_turn() as f64));
            let _at_work = AtWork::begin(&busy);
            seat.take_turn(None, &scope.with(scope.budget.with_threads(1)));
        });
        self.next = self.seats.len();
    }

    /// Seats the search of a smaller graph, if an engine has arrived at one.
    fn seat_successors(&mut self, scope: &Scope) {
        for place in 0..self.seats.len() {
            let successor = self.seats[place].engine.successor();
            if let Some(study) = scope.settings().study.as_ref().filter(|_| successor.is_some()) {
                study.record(
                    self.seats[place].name,
                    Account { successors: 1, ..Account::default() },
                );
            }
            match successor {
                Some(Successor::TakesOver(engine)) => {
                    self.seats.retain(|seat| seat.engine.outlives_handover());
                    self.seats.push(Seat { claim: Some(HEIR_CLAIM), ..Seat::new("", engine) });
                    self.next = self.seats.len();
                    return;
                }
                Some(Successor::Joins(engine, claim)) => {
                    self.seats[place] = Seat { claim: Some(claim), ..Seat::new("", engine) };
                }
                None => {}
            }
        }
    }
}

impl Engine for Schedule<'_> {
    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let end = scope.budget.spent().saturating_add(budget);
        while scope.budget.spent() < end && !scope.is_over() {
            if self.next == self.seats.len() && !self.begin_round(scope) {
                return;
            }
            // Engines that ran side by side would race for the iterations.
            if scope.budget.threads_for(self.round / 2) > 1 && !scope.settings().is_counted() {
                self.run_side_by_side(scope);
            } else {
                self.seats[self.next].take_turn(None, scope);
                self.next += 1;
            }
            self.seat_successors(scope);
        }
    }
}

impl<'a> Seat<'a> {
    fn new(name: &'static str, engine: Box<dyn Engine + 'a>) -> Self {
        Self {
            name,
            engine,
            claim: None,
            credit: 0.0,
            work: 0.0,
            gains: [0.0; 2],
            gained_at: [0; 2],
        }
    }

    fn pace(&self, kind: usize) -> f64 {
        self.gains[kind] / self.work.max(1.0)
    }

    fn is_due(&self) -> bool {
        self.credit >= self.engine.least_turn().max(1) as f64
    }

    fn take_turn(&mut self, busy: Option<&AtomicUsize>, scope: &Scope) {
        if !self.is_due() || scope.is_over() {
            return;
        }
        let (credit, gap, started) =
            (self.credit as Work, scope.bound() - scope.best(), Instant::now());
        let turn = scope.budget.begin_turn(busy);
        self.engine.advance(credit, &scope.with(scope.budget.during(&turn)));
        self.report(&turn, started, scope);
        let lowered = Some(turn.lowered.load()).filter(|&lowered| lowered > CREEP * gap);
        for (kind, gain) in [turn.raised.load(), lowered.unwrap_or(0.0)].into_iter().enumerate() {
            if gain > 0.0 {
                (self.gains[kind], self.gained_at[kind]) =
                    (self.gains[kind] + gain, scope.budget.total());
            }
        }
        self.work += turn.work() as f64;
        // What it leaves unused is lost, and what it did in place of waiting is free.
        self.credit =
            if busy.is_some() { 0.0 } else { (self.credit - turn.work() as f64).min(0.0) };
    }

    /// The engine's claim. Finding it may be work too.
    fn ask(&mut self, round: Work, scope: &Scope) -> f64 {
        let (turn, started) = (scope.budget.begin_turn(None), Instant::now());
        let claim = self.engine.claim(round, &scope.with(scope.budget.during(&turn)));
        self.report(&turn, started, scope);
        claim
    }

    /// The clock is read for a study alone, and decides nothing.
    fn report(&self, turn: &Turn, started: Instant, scope: &Scope) {
        let Some(study) = &scope.settings().study else { return };
        if !self.name.is_empty() && turn.work() > 0 {
            let account = Account {
                work: (turn.work() as f64 * scope.budget.slowdown()) as Work,
                time: started.elapsed(),
                answers: u64::from(turn.raised.load() > 0.0),
                bounds: u64::from(turn.lowered.load() > 0.0),
                successors: 0,
            };
            study.record(self.name, account);
        }
    }
}

/// Counts an engine as at work until it is dropped, so that not even a panic keeps the others going.
struct AtWork<'a>(&'a AtomicUsize);

impl<'a> AtWork<'a> {
    fn begin(count: &'a AtomicUsize) -> Self {
        count.fetch_add(1, Relaxed);
        Self(count)
    }
}

impl Drop for AtWork<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Graph;
    use crate::search::{Stage, unlimited};
    use std::sync::Arc;
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

    struct Mock {
        claim: f64,
        gain: f64,
        least_step: Work,
        spent: Arc<AtomicU64>,
    }

    impl Engine for Mock {
        fn claim(&mut self, _: Work, _: &Scope) -> f64 {
            self.claim
        }

        fn advance(&mut self, budget: Work, scope: &Scope) {
            scope.budget.charge(budget.max(self.least_step));
            self.spent.fetch_add(budget.max(self.least_step), Relaxed);
            scope.offer(&[], scope.best() + self.gain, Stage::LocalSearch, 0);
        }
    }

    /// The work of an engine with this claim, gain and least step, over that of an idle one.
    fn work_ratio(claim: f64, gain: f64, least_step: Work) -> f64 {
        let spent = [(); 2].map(|()| Arc::new(AtomicU64::new(0)));
        let engines = [
            Mock { claim, gain, least_step, spent: spent[0].clone() },
            Mock { claim: 1.0, gain: 0.0, least_step: 0, spent: spent[1].clone() },
        ];
        let mut schedule = Schedule::new(engines.map(|mock| ("", Box::new(mock) as _)), 1.0);
        let graph = Graph::from_edges(1, []).unwrap();
        unlimited(&graph, |scope| schedule.advance(1000 * LAST_ROUND, scope));
        spent[0].load(Relaxed) as f64 / spent[1].load(Relaxed) as f64
    }

    #[test]
    fn work_follows_the_claims_and_the_gains_and_debts_are_repaid() {
        assert_eq!(work_ratio(0.0, 0.0, 0), 0.0);
        assert!((work_ratio(3.0, 0.0, 0) - 3.0).abs() < 0.05);
        assert!((work_ratio(1.0, 1.0, 0) - (1.0 + FOR_ANSWERS)).abs() < 0.3);
        assert!((work_ratio(1.0, 0.0, 10 * LAST_ROUND) - 1.0).abs() < 0.05);
    }
}
