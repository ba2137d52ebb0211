//! Listing the heaviest maximal cliques.

use super::{Ranking, Solution, conclude, solve};
use crate::Result;
use crate::error::require;
use crate::exact::Goal;
use crate::graph::{Graph, sum_at};
use crate::search::{
    Control, Entry, Grain, Incumbent, Method, Scope, Settings, Shortlist, Stage, Status, goal,
    observed, walk,
};
use crate::strategy::{Instance, listing};
use std::ops::ControlFlow;

/// The share of the time limit that the search for the best answer may take.
const FIRST_SHARE: f64 = 0.8;

/// The swaps that are tried for each place in the list, and at most before an exact listing.
const SWAPS_PER_PLACE: usize = 3;
const SWAPS_BEFORE_LISTING: usize = 200;

/// A swap looks at every vertex, so a large graph gets fewer before its listing.
const SWAPPED_VERTICES: usize = 4_000_000;

/// Real weights tell covers apart to the usual tolerance if those weigh this share of the graph.
const LEAST_COVER: f64 = 0.05;

/// The `count` heaviest maximal cliques or independent sets, or lightest minimal vertex covers.
///
/// With a target it lists only those that reach it, so `usize::MAX` asks for all of those. Maximal
/// means that no vertex of positive weight can be added that is not excluded. Of several that tie
/// for the last places, any may be listed.
///
/// The settings' method finds the best answer, and swaps lead to others. Then `Auto`, `Exact` and
/// `RussianDoll` list the rest by branch and bound, unless more than 20,000 vertices have few
/// conflicts. [`Ranking::truncated`] says whether the list may be incomplete.
///
/// ```
/// let path = qualex::Graph::from_edges(4, [(0, 1), (1, 2), (2, 3)])?;
/// let path = path.with_weights([1.0, 2.0, 4.0, 3.0])?;
/// let ranking = qualex::solve_top(&path, 2, &Default::default())?;
/// assert_eq!(ranking.solutions(), [[2, 3], [1, 2]]);
/// assert_eq!((ranking.weights(), ranking.truncated()), (&[7.0, 6.0][..], false));
/// # Ok::<(), qualex::Error>(())
/// ```
pub fn solve_top(graph: &Graph, count: usize, settings: &Settings) -> Result<Ranking> {
    require(count > 0, "the number of answers must be at least 1")?;
    let untargeted = Settings { target: None, ..settings.clone() };
    let control = Control::new(&untargeted, settings.method.is_endless());
    let is_exact = matches!(settings.method, Method::Exact | Method::RussianDoll);
    // A proof that the target is out of reach may be far easier than one of the optimum.
    let target = settings.target.filter(|_| is_exact);
    let time_limit = control.time_limit().map(|limit| limit.mul_f64(FIRST_SHARE));
    let first = solve(graph, &Settings { target, time_limit, ..settings.clone() })?;
    control.book(first.iterations);

    let mut instance = Instance::for_listing(graph, settings)?;
    instance.grain = instance.grain.for_share(if instance.minimizes() { LEAST_COVER } else { 1.0 });
    let (objective, grain) = (instance.objective(), instance.grain);
    let incumbent = observed(&control, grain, objective);
    let best = instance.clique(&first.vertices);
    // The caller will want to write each answer out, as text or as objects.
    let bytes = 400 + 128 * best.len().max(first.vertices.len());
    let capacity =
        count.min(usize::try_from(settings.memory_limit).unwrap_or(usize::MAX) / bytes).max(1);
    let list = List {
        shortlist: Shortlist::new(capacity),
        graph,
        floor: settings.target.map_or(f64::NEG_INFINITY, |_| goal(settings, grain, objective)),
        to_beat: grain.above(sum_at(graph.weights(), &best)),
        incumbent: &incumbent,
    };
    let will_list = (is_exact || settings.method == Method::Auto)
        && listing::is_listable(&instance, settings.memory_limit);
    let before_listing =
        SWAPS_BEFORE_LISTING.min(1 + SWAPPED_VERTICES / (1 + graph.vertex_count()));
    let most = if will_list { before_listing } else { usize::MAX };
    list.fill_by_swaps(&instance, best, capacity.saturating_mul(SWAPS_PER_PLACE).min(most));

    let bound =
        if first.minimizes { first.lower_bound } else { first.upper_bound.unwrap_or(f64::MAX) };
    let bound = objective.weight_of(bound);
    let plain = Incumbent::new(&control, grain, |_, _, _| {});
    let is_complete =
        bound < list.needed() || will_list && listing::list(&instance, &list, &Scope::new(&plain))?;
    let entries = list.shortlist.take();
    let top_weight = entries.first().map(|entry| objective.value_of(entry.weight).abs());
    let is_sharp = !objective.minimizes
        || matches!(grain, Grain::Step(_))
        || top_weight >= Some(LEAST_COVER * instance.positive_weight());
    let is_proved =
        first.status == Status::Optimal || is_complete && is_sharp && top_weight.is_some();
    let truncated = !is_complete || entries.len() == capacity && capacity < count;
    let solution = match incumbent.best().vertices {
        better if better.is_empty() => first,
        better => {
            let vertices = instance.answer(&better);
            let weight = graph.verify(settings.problem, &vertices)?;
            incumbent.tighten(bound);
            conclude(&incumbent, objective, vertices, weight)
        }
    };
    let mut solution = finish(solution, is_proved, &control);
    if is_complete && entries.is_empty() && !is_proved {
        // Nothing reaches the target, whichever part showed it.
        let bound = objective.value_of(bound.min(grain.below(list.floor)));
        match objective.minimizes {
            true => solution.lower_bound = bound.min(solution.weight),
            false => solution.upper_bound = Some(bound.max(solution.weight)),
        }
        solution.status = Status::Finished;
    }
    let weigh = |entry: Entry| {
        let vertices = instance.answer(&entry.vertices);
        Ok((graph.verify(settings.problem, &vertices)?, vertices))
    };
    Ok(Ranking::new(solution, entries.into_iter().map(weigh).collect::<Result<_>>()?, truncated))
}

/// The best answer with the status and the work of the whole search.
fn finish(mut solution: Solution, is_proved: bool, control: &Control) -> Solution {
    if is_proved {
        (solution.lower_bound, solution.upper_bound) = (solution.weight, Some(solution.weight));
        solution.status = Status::Optimal;
    } else if control.status() != Status::Finished {
        solution.status = control.status();
    }
    Solution { iterations: control.iterations(), elapsed: control.started.elapsed(), ..solution }
}

struct List<'a> {
    shortlist: Shortlist,
    graph: &'a Graph,
    floor: f64,
    /// From this weight on, a clique is better than the first answer, and goes to the incumbent.
    to_beat: f64,
    incumbent: &'a Incumbent<'a>,
}

impl Goal for List<'_> {
    fn needed(&self) -> f64 {
        self.incumbent.grain.above(self.shortlist.cutoff()).max(self.floor)
    }

    fn accept(&self, clique: &[usize], _: f64) {
        self.keep(clique.to_vec(), Stage::BranchAndBound);
    }
}

impl List<'_> {
    /// Gives up early if the swaps keep falling short of the target.
    fn fill_by_swaps(&self, instance: &Instance, best: Vec<usize>, swaps: usize) {
        let (control, mut misses) = (self.incumbent.control, 0);
        walk(&instance.swaps(), vec![Entry { weight: 0.0, vertices: best }], swaps, |found| {
            self.keep(found.vertices.clone(), Stage::LocalSearch);
            misses += usize::from(found.weight < self.floor);
            let is_over = control.is_halted() || misses > SWAPS_BEFORE_LISTING.min(swaps / 8);
            if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
    }

    fn keep(&self, mut clique: Vec<usize>, stage: Stage) {
        // Summed in order, a clique that comes twice has the same weight.
        clique.sort_unstable();
        let weight = sum_at(self.graph.weights(), &clique);
        if weight >= self.to_beat {
            self.incumbent.offer(weight, stage, 0, || clique.clone());
        }
        if weight >= self.floor {
            self.shortlist.offer(weight, || clique);
        }
    }
}
