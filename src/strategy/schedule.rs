//! Running engines in rounds, each of which is shared out as a policy says.

use crate::search::study::Account;
use crate::search::{Engine, MILLISECOND, Outlook, Scope, Successor, Turn, Work};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

/// The rounds grow by half from the first length to the last. Short ones let an easy graph end
/// early, and long ones spare the engines the cost of pausing.
const FIRST_ROUND: Work = 2 * MILLISECOND;
const LAST_ROUND: Work = 400 * MILLISECOND;

/// A plan has room for at least this many rounds, so that the shares can follow what happens.
const LEAST_ROUNDS: Work = 40;

/// Says how a schedule shares its work. It knows each engine by the number of its row.
pub(super) trait Policy: Send {
    /// The engine's share of the next round, relative to the others. A successor has no row.
    fn share(&self, row: Option<usize>, engine: &dyn Engine, recent: Recent, scope: &Scope) -> f64;

    /// Whether the engine goes on when a successor replaces the others.
    fn stays(&self, _row: usize, _engine: &dyn Engine, _scope: &Scope) -> bool {
        false
    }
}

/// What an engine has lately done.
#[derive(Clone, Copy)]
pub(super) struct Recent {
    /// From 0 to 1, how fast the engine has raised the answer, beside the fastest.
    pub pace: f64,
    /// Whether the engine has yet to have a turn.
    pub is_new: bool,
}

/// A schedule is an engine itself, so schedules nest.
pub(super) struct Schedule<'a> {
    policy: Box<dyn Policy>,
    slots: Vec<Slot<'a>>,
    round: Work,
    /// The first slot that has not had its turn in this round.
    next: usize,
    /// The work of all engines when this round began.
    begun: Work,
}

/// An engine in a schedule, with its accounts.
pub(super) struct Slot<'a> {
    /// The number and the name of its row, unless it only holds other engines.
    row: Option<(usize, &'static str)>,
    engine: Box<dyn Engine + 'a>,
    /// The work that it is owed. A step that takes longer than was planned leaves a debt.
    credit: f64,
    gains: Gains,
}

/// What an engine has done for the answer. The amount and its work both fade.
#[derive(Default)]
struct Gains {
    amount: f64,
    work: f64,
    /// The work of all engines at the latest gain.
    latest: Work,
}

/// The policy of a schedule with one engine, which gets all the work while it has any to do.
struct Alone;

impl Policy for Alone {
    fn share(&self, _: Option<usize>, engine: &dyn Engine, _: Recent, scope: &Scope) -> f64 {
        f64::from(engine.outlook(scope) != Outlook::Idle)
    }
}

impl<'a> Schedule<'a> {
    pub fn new(policy: impl Policy + 'static, slots: Vec<Slot<'a>>) -> Self {
        Self { policy: Box::new(policy), next: slots.len(), slots, round: FIRST_ROUND, begun: 0 }
    }

    /// Runs one engine in turns.
    pub fn of_one(engine: Box<dyn Engine + 'a>) -> Self {
        Self::new(Alone, vec![Slot::new(None, engine)])
    }

    /// Shares out a round, and says whether any engine has a part in it.
    fn begin_round(&mut self, scope: &Scope) -> bool {
        let now = scope.budget.total().max(1);
        let shares = self.shares(now, scope);
        let total: f64 = shares.iter().sum();
        // A search forgets in step with its age: what happened at half of it counts a quarter.
        let fading = (self.begun as f64 / now as f64).powi(2);
        for (slot, share) in self.slots.iter_mut().zip(shares) {
            slot.credit =
                if share > 0.0 { slot.credit + self.round as f64 * share / total } else { 0.0 };
            slot.gains.fade(fading);
        }
        let longest =
            (LAST_ROUND * scope.budget.threads() as Work).min(scope.budget.plan() / LEAST_ROUNDS);
        self.round = (self.round / 2 * 3).min(longest.max(FIRST_ROUND));
        self.begun = now;
        self.next = 0;
        total > 0.0
    }

    fn shares(&self, now: Work, scope: &Scope) -> Vec<f64> {
        let fastest =
            self.slots.iter().map(|slot| slot.gains.pace()).fold(f64::MIN_POSITIVE, f64::max);
        let share = |slot: &Slot| {
            let recent =
                Recent { pace: slot.gains.beside(fastest, now), is_new: slot.gains.work == 0.0 };
            self.policy.share(slot.row.map(|row| row.0), &*slot.engine, recent, scope)
        };
        self.slots.iter().map(share).collect()
    }

    /// Gives the rest of the round's turns at once. An engine that takes one thread gets no more
    /// than that can do, and those that take several fill up the time.
    fn run_side_by_side(&mut self, scope: &Scope) {
        let busy = AtomicUsize::new(0);
        let mut due: Vec<_> =
            self.slots[self.next..].iter_mut().filter(|slot| slot.is_due()).collect();
        due.sort_by_key(|slot| (slot.engine.is_parallel(), -slot.credit as i64));
        let per_thread = self.round as f64 / scope.budget.threads() as f64;
        scope.control().team.each(&mut due, |_, slot| {
            if slot.engine.is_parallel() {
                return slot.take_turn(Some(&busy), scope);
            }
            slot.credit = slot.credit.min(per_thread.max(slot.engine.least_turn() as f64));
            let _at_work = AtWork::begin(&busy);
            slot.take_turn(None, &scope.with(scope.budget.with_threads(1)));
        });
        self.next = self.slots.len();
    }

    /// Takes in the search of a smaller graph, if an engine has arrived at one.
    fn admit_successors(&mut self, scope: &Scope) {
        for place in 0..self.slots.len() {
            let Some(successor) = self.slots[place].engine.successor() else { continue };
            self.slots[place].record(Account { successors: 1, ..Account::default() }, scope);
            match successor {
                Successor::ReplacesOne(engine) => self.slots[place] = Slot::new(None, engine),
                Successor::ReplacesAll(engine) => {
                    self.slots.retain(|slot| {
                        slot.row.is_some_and(|row| self.policy.stays(row.0, &*slot.engine, scope))
                    });
                    self.slots.push(Slot::new(None, engine));
                    self.next = self.slots.len();
                    return;
                }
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
            if self.next == self.slots.len() && !self.begin_round(scope) {
                return;
            }
            // Engines that ran side by side would race for the iterations.
            if scope.budget.threads_for(self.round / 2) > 1 && !scope.settings().is_counted() {
                self.run_side_by_side(scope);
            } else {
                self.slots[self.next].take_turn(None, scope);
                self.next += 1;
            }
            self.admit_successors(scope);
        }
    }
}

impl<'a> Slot<'a> {
    pub fn new(row: Option<(usize, &'static str)>, engine: Box<dyn Engine + 'a>) -> Self {
        Self { row, engine, credit: 0.0, gains: Gains::default() }
    }

    fn is_due(&self) -> bool {
        self.credit >= self.engine.least_turn().max(1) as f64
    }

    fn take_turn(&mut self, busy: Option<&AtomicUsize>, scope: &Scope) {
        if !self.is_due() || scope.is_over() {
            return;
        }
        // The clock is read for a study alone, and decides nothing.
        let started = Instant::now();
        let turn = scope.budget.begin_turn(busy);
        self.engine.advance(self.credit as Work, &scope.with(scope.budget.during(&turn)));
        self.record(account_of(&turn, started, scope), scope);

        self.gains.add(turn.raised.load(), turn.work(), scope.budget.total());
        // What an engine leaves unused is lost, and what it did in place of waiting is free.
        self.credit =
            if busy.is_some() { 0.0 } else { (self.credit - turn.work() as f64).min(0.0) };
    }

    fn record(&self, account: Account, scope: &Scope) {
        if let Some((study, (_, name))) = scope.settings().study.as_ref().zip(self.row) {
            study.record(name, account);
        }
    }
}

fn account_of(turn: &Turn, started: Instant, scope: &Scope) -> Account {
    Account {
        work: (turn.work() as f64 * scope.budget.slowdown()) as Work,
        time: started.elapsed(),
        answers: u64::from(turn.raised.load() > 0.0),
        bounds: u64::from(turn.lowered.load() > 0.0),
        successors: 0,
    }
}

impl Gains {
    fn add(&mut self, amount: f64, work: Work, now: Work) {
        self.work += work as f64;
        if amount > 0.0 {
            self.amount += amount;
            self.latest = now;
        }
    }

    fn fade(&mut self, factor: f64) {
        self.amount *= factor;
        self.work *= factor;
    }

    fn pace(&self) -> f64 {
        self.amount / self.work.max(1.0)
    }

    /// Its pace as a share of the fastest. It counts for less the longer ago the latest gain was.
    fn beside(&self, fastest: f64, now: Work) -> f64 {
        self.pace() / fastest * self.latest as f64 / now as f64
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
    use std::sync::atomic::AtomicU64;

    struct Mock {
        gain: f64,
        least_step: Work,
        spent: Arc<AtomicU64>,
    }

    impl Engine for Mock {
        fn advance(&mut self, budget: Work, scope: &Scope) {
            scope.budget.charge(budget.max(self.least_step));
            self.spent.fetch_add(budget.max(self.least_step), Relaxed);
            scope.offer(&[], scope.best() + self.gain, Stage::LocalSearch, 0);
        }
    }

    /// Gives each row its share, and 5 more for gains.
    impl Policy for [f64; 2] {
        fn share(&self, row: Option<usize>, _: &dyn Engine, recent: Recent, _: &Scope) -> f64 {
            self[row.unwrap()] + 5.0 * recent.pace
        }
    }

    /// The work of an engine with this share, gain and least step, over that of a plain one.
    fn work_ratio(share: f64, gain: f64, least_step: Work) -> f64 {
        let spent = [(); 2].map(|()| Arc::new(AtomicU64::new(0)));
        let engines = [
            Mock { gain, least_step, spent: spent[0].clone() },
            Mock { gain: 0.0, least_step: 0, spent: spent[1].clone() },
        ];
        let slot = |(row, mock)| Slot::new(Some((row, "mock")), Box::new(mock));
        let mut schedule =
            Schedule::new([share, 1.0], engines.into_iter().enumerate().map(slot).collect());
        let graph = Graph::from_edges(1, []).unwrap();
        unlimited(&graph, |scope| schedule.advance(1000 * LAST_ROUND, scope));
        spent[0].load(Relaxed) as f64 / spent[1].load(Relaxed) as f64
    }

    #[test]
    fn work_follows_the_shares_and_the_gains_and_debts_are_repaid() {
        assert_eq!(work_ratio(0.0, 0.0, 0), 0.0);
        assert!((work_ratio(3.0, 0.0, 0) - 3.0).abs() < 0.05);
        assert!((work_ratio(1.0, 1.0, 0) - 6.0).abs() < 0.3);
        assert!((work_ratio(1.0, 0.0, 10 * LAST_ROUND) - 1.0).abs() < 0.05);
    }
}
