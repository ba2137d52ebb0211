//! Problems that are searched apart and add up, whether they are graphs or quadratic models.

use super::schedule::Schedule;
use crate::search::{Engine, Incumbent, Scope, Stage, Status, Work};
use crate::sum::Sum;

/// A component begins again when it can have this many times the memory that it had.
const WORTH_A_RESTART: f64 = 4.0;

/// A connected graph or model.
pub(super) trait Connected: Send {
    /// The bytes with which no engine that suits it is left out.
    fn ample_memory(&self) -> f64;

    /// Its engines, which may take `memory` among them.
    fn schedule(&self, memory: f64, scope: &Scope) -> Schedule<'static>;
}

pub(super) struct Components<P> {
    /// Smallest first.
    pub open: Vec<Component<P>>,
    pub settled: Vec<Component<P>>,
    /// What the settled ones weigh and can weigh at most, with a constant of the caller's.
    settled_weight: Sum,
    settled_bound: Sum,
    /// What found the latest improvement.
    pub stage: Stage,
}

pub(super) struct Component<P> {
    /// The whole's number for each vertex.
    pub ids: Vec<usize>,
    pub problem: P,
    pub best: Vec<usize>,
    pub weight: f64,
    stage: Stage,
    /// Whether it has improved since the components were last added up.
    has_news: bool,
    bound: f64,
    is_settled: bool,
    /// Made at the first turn, with the memory that it was given then.
    schedule: Option<(Schedule<'static>, f64)>,
    /// The work that it has done, and that it has been given.
    work: Work,
    granted: Work,
}

/// What the whole asks of its components in one turn.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub memory: f64,
    /// The whole is worth finding only if they fall short of their bounds by no more than this.
    pub slack: f64,
    /// A gain of this much reaches the caller's target.
    pub lacking: f64,
}

impl<P: Connected> Components<P> {
    pub fn new(mut open: Vec<Component<P>>, constant: f64) -> Self {
        open.sort_by_key(|component| component.ids.len());
        let (mut sum, stage) = (Sum::default(), Stage::Preprocessing);
        sum += constant;
        let mut this =
            Self { open, settled: Vec::new(), settled_weight: sum, settled_bound: sum, stage };
        this.add_up();
        this
    }

    pub fn all(&self) -> impl Iterator<Item = &Component<P>> {
        self.settled.iter().chain(&self.open)
    }

    /// The best answers of all, in the whole's numbers.
    pub fn chosen(&self) -> Vec<usize> {
        self.all().flat_map(|component| component.best.iter().map(|&v| component.ids[v])).collect()
    }

    pub fn weight(&self) -> f64 {
        self.settled_weight.with(self.open.iter().map(|component| component.weight))
    }

    pub fn bound(&self) -> f64 {
        self.settled_bound.with(self.open.iter().map(|component| component.bound))
    }

    /// Shares `budget`, the plan and the memory among the open components by their sizes.
    pub fn advance(&mut self, budget: Work, demand: Demand, scope: &Scope) {
        let size = self.open.iter().map(|component| component.ids.len()).sum::<usize>() as f64;
        // Half of the memory goes to the smallest first, so that some can end and make room.
        let mut spare = demand.memory / 2.0;
        let mut turns = Vec::with_capacity(self.open.len());
        for component in &mut self.open {
            let share = component.ids.len() as f64 / size;
            let extra = component.problem.ample_memory().min(spare);
            spare -= extra;
            component.granted += (share * budget as f64).ceil() as Work;
            turns.push((component, share, share * demand.memory / 2.0 + extra));
        }
        // Side by side, components would race for the iterations.
        let threads =
            if scope.settings().is_counted() { 1 } else { scope.budget.threads_for(budget) };
        // Small ones get a thread each, and large ones all the threads in turn.
        let count =
            turns.partition_point(|turn| threads > 1 && turn.1 * threads as f64 * 2.0 < 1.0);
        let ((small, large), left) = (turns.split_at_mut(count), scope.budget.left());
        let plan = if left > 0 { left } else { scope.budget.ahead() };
        let take = |(component, share, memory): &mut (&mut Component<P>, f64, f64), threads| {
            let ahead = (*share * plan as f64) as Work;
            component.take_turn(Demand { memory: *memory, ..demand }, ahead, threads, scope);
        };
        scope.control().team.each_item(threads, small, |turn| take(turn, 1));
        large.iter_mut().for_each(|turn| take(turn, scope.budget.threads()));
        scope.budget.charge(100 * self.open.len() as Work);
        self.add_up();
    }

    /// Takes in what the components have found.
    pub fn add_up(&mut self) {
        for component in &mut self.open {
            if std::mem::take(&mut component.has_news) {
                self.stage = component.stage;
            }
        }
        for done in self.open.extract_if(.., |component| component.is_settled) {
            self.settled_weight += done.weight;
            self.settled_bound += done.bound;
            self.settled.push(Component { schedule: None, ..done });
        }
    }
}

impl<P: Connected> Component<P> {
    pub fn new(ids: Vec<usize>, problem: P, (best, weight): (Vec<usize>, f64), bound: f64) -> Self {
        let (stage, is_settled) = (Stage::Greedy, bound <= weight);
        let (schedule, work, granted) = (None, 0, 0);
        Self {
            ids,
            problem,
            best,
            weight,
            stage,
            has_news: true,
            bound,
            is_settled,
            schedule,
            work,
            granted,
        }
    }

    fn take_turn(&mut self, demand: Demand, ahead: Work, threads: usize, outer: &Scope) {
        if self.granted <= self.work || outer.is_over() {
            return;
        }
        let ample = self.problem.ample_memory();
        let is_starved = |&(_, memory): &(_, f64)| {
            memory < ample && demand.memory >= ample.min(WORTH_A_RESTART * memory)
        };
        let (mut schedule, budget) =
            (self.schedule.take().filter(|held| !is_starved(held)), self.granted - self.work);
        self.search(demand, ahead, threads, outer, |problem, scope| {
            let start = || (problem.schedule(demand.memory, scope), demand.memory);
            schedule.get_or_insert_with(start).0.advance(budget, scope);
        });
        self.schedule = schedule.filter(|_| !self.is_settled);
    }

    /// Runs `search` in a scope of the component's own, which has what is known of it so far.
    pub fn search(
        &mut self,
        demand: Demand,
        ahead: Work,
        threads: usize,
        outer: &Scope,
        search: impl FnOnce(&P, &Scope),
    ) {
        let (control, goal) = (outer.control(), self.weight + demand.lacking);
        let incumbent = Incumbent::new(control, outer.grain(), |_, best, _| {
            if best.weight >= goal {
                control.halt(Status::TargetReached);
            }
        });
        let scope = Scope::new(&incumbent).with_floor(self.bound - demand.slack);
        let budget = scope.budget.slowed(outer.budget.slowdown());
        let scope = scope.with(budget.with_plan(self.work + ahead).with_threads(threads));
        scope.offer(&self.best, self.weight, self.stage, 0);
        scope.tighten(self.bound);
        scope.budget.charge(self.work);
        if !scope.is_settled() {
            search(&self.problem, &scope);
        }
        outer.budget.charge(scope.budget.total() - self.work);
        let best = incumbent.best();
        self.has_news |= best.weight > self.weight;
        (self.best, self.weight, self.stage) = (best.vertices, best.weight, best.stage);
        (self.bound, self.is_settled) = (incumbent.bound(), scope.is_settled());
        self.work = scope.budget.total();
    }
}
