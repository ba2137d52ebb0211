//! A connected part of a reduced quadratic model, with its own best assignment and bound.

use super::engines::{self, Exhaustive};
use crate::quadratic::{Model, Piece, ones};
use crate::search::{Engine, Incumbent, Scope, Shortlist, Stage, Status, Work};
use crate::strategy::schedule::Schedule;
use std::sync::Arc;

pub(super) struct Component {
    /// The whole model's number for each variable.
    ids: Vec<usize>,
    pub piece: Arc<Piece>,
    /// Made at the first turn.
    schedule: Option<Schedule<'static>>,
    pub best: Vec<usize>,
    pub value: f64,
    pub stage: Stage,
    pub bound: f64,
    pub is_settled: bool,
    /// The work that it has done, and that it has been given.
    work: Work,
    granted: Work,
}

/// What a component gets for a turn.
pub(super) struct Allowance {
    pub budget: Work,
    pub ahead: Work,
    pub threads: usize,
    /// A gain of this much reaches the caller's target.
    pub lacking: f64,
}

impl Component {
    /// It begins from its part of `start`, or from 0 if that is better.
    pub fn new(
        ids: Vec<usize>,
        model: Arc<Model>,
        start: &[bool],
        is_exact: bool,
        runners_up: usize,
    ) -> Self {
        let x: Vec<bool> = ids.iter().map(|&i| start[i]).collect();
        let value = model.value(&x).max(0.0);
        let bound = model.positive_total();
        let bound = if is_exact { bound.min(model.cut_bound()) } else { bound };
        Self {
            ids,
            piece: Arc::new(Piece { model, runners_up: Shortlist::new(runners_up) }),
            schedule: None,
            best: ones(&x).filter(|_| value > 0.0).collect(),
            value,
            stage: Stage::Start,
            bound,
            is_settled: bound <= value,
            work: 0,
            granted: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// Sets `chosen` in an assignment of the whole model.
    pub fn mark(&self, chosen: &[usize], x: &mut [bool]) {
        chosen.iter().for_each(|&i| x[self.ids[i]] = true);
    }

    pub fn enumerate(&mut self, budget: Work, outer: &Scope) {
        if !self.is_settled && !outer.control().is_halted() {
            let mut engine = Exhaustive::new(&self.piece);
            let allowance = Allowance { budget, ahead: budget, threads: 1, lacking: f64::INFINITY };
            self.search(&mut engine, allowance, outer);
            self.granted = self.work;
        }
    }

    pub fn advance(&mut self, allowance: Allowance, outer: &Scope) {
        self.granted += allowance.budget;
        if self.granted > self.work && !outer.is_over() {
            let mut schedule =
                self.schedule.take().unwrap_or_else(|| engines::schedule(&self.piece));
            let budget = self.granted - self.work;
            self.search(&mut schedule, Allowance { budget, ..allowance }, outer);
            self.schedule = Some(schedule).filter(|_| !self.is_settled);
        }
    }

    fn search(&mut self, engine: &mut dyn Engine, allowance: Allowance, outer: &Scope) {
        let Allowance { budget, ahead, threads, lacking } = allowance;
        let (control, goal) = (outer.control(), self.value + lacking);
        let incumbent = Incumbent::new(control, outer.grain(), |_, best, _| {
            if best.weight >= goal {
                control.halt(Status::TargetReached);
            }
        });
        let scope = Scope::new(&incumbent).planned(self.work + ahead, threads);
        scope.offer(&self.best, self.value, self.stage, 0);
        scope.tighten(self.bound);
        scope.charge(self.work);
        engine.advance(budget, &scope);
        outer.charge(scope.work() - self.work);
        let best = incumbent.best();
        (self.best, self.value, self.stage) = (best.vertices, best.weight, best.stage);
        (self.bound, self.work, self.is_settled) =
            (scope.bound(), scope.work(), scope.is_settled());
    }
}
