//! The default strategy for a quadratic model: reduce it, and search its components apart.

mod component;
mod engines;

use super::schedule::Schedule;
use crate::quadratic::enumeration::SMALL;
use crate::quadratic::{Lifting, Model, Reduction, ones};
use crate::search::{Engine, Grain, Scope, Stage, Work};
use crate::{memory, parallel};
use component::{Allowance, Component};
use std::sync::Arc;

/// A reduction adds and subtracts several totals, so integers need this much room to stay exact.
const EXACT_TOTAL: f64 = (1u64 << 49) as f64;

const DESCENT_PASSES: usize = 5;

/// The work of reducing and splitting a model, in passes over it.
const REDUCING: Work = 40;

/// The bytes that it takes for each variable and each coupling.
const VARIABLE_BYTES: usize = 128;
const COUPLING_BYTES: usize = 40;

/// Searches until the scope is over or has `goal`. Returns up to `runners_up` other assignments
/// that it met on the way.
pub(crate) fn solve(
    model: &Arc<Model>,
    goal: f64,
    runners_up: usize,
    scope: &Scope,
) -> Vec<Vec<usize>> {
    let Some(mut whole) = Whole::new(model, goal, runners_up, scope) else { return Vec::new() };
    whole.prove_small_components(scope);
    let sweeps = scope.settings().sweeps;
    let budget = sweeps.map_or(Work::MAX, |sweeps| sweeps.saturating_mul(model.pass_cost()));
    let plan = (scope.work() + scope.work_ahead()).min(scope.work().saturating_add(budget));
    let planned = scope.planned(plan, scope.threads());
    Schedule::new([Box::new(&mut whole) as _]).advance(budget, &planned);
    whole.runners_up(runners_up, scope)
}

/// Flips whatever gains, until nothing does or the passes are used up.
fn descend(model: &Model, scope: &Scope) -> Vec<bool> {
    let (mut x, mut is_stale) = (model.marks(&scope.best_vertices()), vec![true; model.len()]);
    for step in (0..DESCENT_PASSES * x.len()).take_while(|&step| scope.is_in_time(step + 1)) {
        let i = step % x.len();
        if std::mem::take(&mut is_stale[i]) && model.gain(i, &x) > 0.0 {
            x[i] = !x[i];
            model.row(i).iter().for_each(|&(j, _)| is_stale[j as usize] = true);
        }
    }
    scope.offer(&ones(&x).collect::<Vec<_>>(), model.value(&x), Stage::Greedy, 0);
    x
}

struct Whole<'a> {
    model: &'a Model,
    lifting: Lifting,
    /// Smallest first.
    components: Vec<Component>,
    /// Whether all sums are exact, so that those of the components hold for the whole.
    is_exact: bool,
    goal: f64,
    /// The sum of the components when they were last offered.
    published: f64,
}

impl<'a> Whole<'a> {
    fn new(model: &'a Arc<Model>, goal: f64, runners_up: usize, scope: &Scope) -> Option<Self> {
        let start = descend(model, scope);
        let in_time = || (!scope.control().is_halted()).then_some(());
        in_time()?;
        let is_integer = matches!(scope.grain(), Grain::Step(_));
        let is_exact = is_integer && model.terms().map(f64::abs).sum::<f64>() < EXACT_TOTAL;
        let (cost, n) = (REDUCING * model.pass_cost() * scope.threads() as Work, model.len());
        let bytes = (VARIABLE_BYTES * n + COUPLING_BYTES * model.coupling_count()) as f64;
        let fits = || memory::check(bytes, scope.settings().memory_limit, String::new).is_ok();
        let (lifting, parts) = if n <= SMALL || 4 * cost < scope.work_ahead() && fits() {
            let mut reduction = Reduction::new(model);
            if is_exact || !is_integer {
                reduction.shrink(scope)?;
            }
            let parts = reduction.split(scope)?.into_iter().map(|(ids, own)| (ids, own.into()));
            scope.charge(cost);
            (reduction.lifting, parts.collect())
        } else {
            (Lifting::default(), vec![((0..n).collect(), model.clone())])
        };
        in_time()?;
        let component = |(ids, model)| Component::new(ids, model, &start, is_exact, runners_up);
        let mut components: Vec<_> = parts.into_iter().map(component).collect();
        in_time()?;
        components.sort_by_key(Component::len);
        scope.charge(10 * model.pass_cost() * scope.threads() as Work);
        let published = f64::NEG_INFINITY;
        let mut this = Self { model, lifting, components, is_exact, goal, published };
        this.publish(Stage::Preprocessing, scope);
        Some(this)
    }

    fn total(&self, part: impl Fn(&Component) -> f64) -> f64 {
        self.components.iter().fold(self.lifting.constant, |sum, component| sum + part(component))
    }

    /// The best of each component, except that one may have another assignment.
    fn lift(&self, exception: Option<(usize, &[usize])>) -> Vec<bool> {
        let mut x = vec![false; self.model.len()];
        for (place, component) in self.components.iter().enumerate() {
            let other = exception.filter(|exception| exception.0 == place);
            component.mark(other.map_or(&component.best, |other| other.1), &mut x);
        }
        self.lifting.complete(&mut x);
        x
    }

    fn publish(&mut self, stage: Stage, scope: &Scope) {
        let total = self.total(|component| component.value);
        let is_settled = self.components.iter().all(|component| component.is_settled);
        if std::mem::replace(&mut self.published, total) < total || is_settled {
            let x = self.lift(None);
            let value = if self.is_exact { total } else { self.model.value(&x) };
            scope.offer(&ones(&x).collect::<Vec<_>>(), value, stage, 0);
            scope.charge(self.model.pass_cost());
        }
        if is_settled {
            scope.close();
        } else if self.is_exact {
            scope.tighten(self.total(|component| component.bound));
        }
    }

    /// These take no iterations, so that a small model is proved under any limit but the time.
    fn prove_small_components(&mut self, scope: &Scope) {
        let count = self.components.partition_point(|component| component.len() <= SMALL);
        // Too many would leave the others without any search.
        let budget = scope.work_ahead() / 2 / count.max(1) as Work;
        let threads = if count > 16 { scope.threads() } else { 1 };
        parallel::each_item(threads, &mut self.components[..count], |component| {
            component.enumerate(budget, scope);
        });
        self.publish(Stage::BranchAndBound, scope);
    }

    /// The assignments that lose least by a change in one component.
    fn runners_up(&self, count: usize, scope: &Scope) -> Vec<Vec<usize>> {
        let mut changes = Vec::new();
        for (place, component) in self.components.iter().enumerate() {
            let entries = component.piece.runners_up.take().into_iter();
            changes.extend(entries.map(|other| (component.value - other.weight, place, other)));
        }
        changes.retain(|(_, place, other)| other.vertices != self.components[*place].best);
        changes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let wanted = changes.iter().take(count).take_while(|_| !scope.settings().is_cancelled());
        let lifted = wanted.map(|(_, place, other)| self.lift(Some((*place, &other.vertices))));
        lifted.map(|x| ones(&x).collect()).collect()
    }
}

impl Engine for &mut Whole<'_> {
    fn advance(&mut self, budget: Work, scope: &Scope) {
        // A search may stop at the goal only if its own sum says so exactly.
        let lacking = self.goal - self.total(|component| component.value);
        let lacking = if self.is_exact { lacking } else { f64::INFINITY };
        let mut open: Vec<_> = self.components.iter_mut().filter(|open| !open.is_settled).collect();
        let (size, ahead) = (open.iter().map(|open| open.len()).sum::<usize>(), scope.work_ahead());
        let turn = |component: &mut Component, threads| {
            let share = |work: Work| (work as f64 * component.len() as f64 / size as f64).ceil();
            let (budget, ahead) = (share(budget) as Work, share(ahead) as Work);
            component.advance(Allowance { budget, ahead, threads, lacking }, scope);
        };
        // Side by side, components would race for the iterations.
        let threads = if scope.settings().is_counted() { 1 } else { scope.threads_for(budget) };
        let small = |open: &&mut Component| threads > 1 && open.len() * threads * 2 < size;
        let count = open.partition_point(small);
        let (small, large) = open.split_at_mut(count);
        parallel::each_item(threads, small, |component| turn(component, 1));
        large.iter_mut().for_each(|component| turn(component, scope.threads()));
        let stage = open.last().map_or(Stage::LocalSearch, |largest| largest.stage);
        scope.charge(20 * self.components.len() as Work);
        self.publish(if stage == Stage::Start { Stage::LocalSearch } else { stage }, scope);
    }
}
