//! The entry points of QUBO, maximum cut and the edge-weight clique.

use super::{Ranking, Solution, conclude};
use crate::error::require;
use crate::quadratic::enumeration::{Enumeration, SMALL};
use crate::quadratic::{EdgeClique, MaxCut, Model, Qubo, nearby, ones, oscillation, pts};
use crate::search::{
    Control, Entry, Method, Objective, PtsSettings, Scope, Settings, Shortlist, Stage, Work, goal,
    observed,
};
use crate::{Result, memory, strategy};
use std::sync::Arc;

impl Qubo {
    /// Finds a good x, and returns the variables that are 1.
    ///
    /// [`Method::BqpPts`], or parameters of its own, choose the paper's search. Otherwise the model
    /// is reduced and split; small parts are solved exactly, and the others by annealing and tabu
    /// search. The settings' problem plays no part.
    pub fn solve(&self, settings: &Settings) -> Result<Solution> {
        Ok(self.solve_top(1, settings)?.solution)
    }

    /// The `count` best distinct assignments that the search finds. With up to 25 variables they
    /// are the best there are.
    ///
    /// ```
    /// let qubo = qualex::Qubo::from_entries(2, [(0, 0, 2.0), (1, 1, 3.0), (0, 1, -2.0)])?;
    /// let ranking = qubo.solve_top(3, &Default::default())?;
    /// assert_eq!((ranking.weights(), ranking.truncated()), (&[3.0, 2.0, 1.0][..], false));
    /// # Ok::<(), qualex::Error>(())
    /// ```
    pub fn solve_top(&self, count: usize, settings: &Settings) -> Result<Ranking> {
        let value = &|chosen: &[usize]| self.value(chosen);
        Task { model: &self.model, objective: self.objective, value, is_cut: false }
            .solve(count, settings)
    }
}

impl MaxCut {
    /// Finds a heavy cut, by the methods of [`Qubo::solve`].
    pub fn solve(&self, settings: &Settings) -> Result<Solution> {
        Ok(self.solve_top(1, settings)?.solution)
    }

    /// The `count` heaviest distinct cuts that the search finds, as [`Qubo::solve_top`].
    pub fn solve_top(&self, count: usize, settings: &Settings) -> Result<Ranking> {
        let value = &|side: &[usize]| self.value(side);
        Task { model: &self.model, objective: Objective::default(), value, is_cut: true }
            .solve(count, settings)
    }
}

impl EdgeClique {
    /// Searches by tabu search with strategic oscillation, or with up to 25 vertices exactly, unless
    /// the span cycles are set. The settings' method and problem play no part.
    pub fn solve(&self, settings: &Settings) -> Result<Solution> {
        let (model, value) = (&self.model, &|vertices: &[usize]| self.value(vertices));
        let task = Task { model, objective: Objective::default(), value, is_cut: false };
        let search = |scope: &Scope| {
            match self.max_size() {
                0 | 1 => scope.close(),
                size if model.len() <= SMALL && settings.oscillation.span_cycles.is_none() => {
                    task.enumerate(size, &Shortlist::new(0), scope);
                }
                size => oscillation::search(model, size, scope),
            }
            Ok((Vec::new(), false))
        };
        Ok(task.run(1, settings, true, search)?.solution)
    }
}

/// A model, and how the caller sees its assignments.
struct Task<'a> {
    model: &'a Arc<Model>,
    objective: Objective,
    value: &'a dyn Fn(&[usize]) -> Result<f64>,
    /// An assignment and its mirror image are then one answer.
    is_cut: bool,
}

/// Good assignments beside the best, and whether no better ones exist.
type RunnersUp = (Vec<Vec<usize>>, bool);

impl Task<'_> {
    fn solve(&self, count: usize, settings: &Settings) -> Result<Ranking> {
        let n = self.model.len();
        let is_paper = settings.method == Method::BqpPts || settings.pts != PtsSettings::default();
        let kept = if count > 1 { count } else { 0 };
        let listed = (kept as f64).min(2f64.powi(n.min(64) as i32));
        let bytes = listed * (200 + 24 * n + 64 * n.min(kept)) as f64;
        memory::check(bytes, settings.memory_limit, || format!("a list of {count} answers"))?;
        self.run(count, settings, is_paper || settings.sweeps.is_none(), |scope| {
            let shortlist = Shortlist::new(kept);
            let is_complete = if is_paper {
                pts::search(self.model, scope, |chosen, value, thread| {
                    shortlist.offer(value, || chosen.to_vec());
                    scope.offer(chosen, value, Stage::LocalSearch, thread);
                });
                false
            } else if kept > 0 && n <= SMALL {
                self.enumerate(n, &shortlist, scope)
            } else {
                let goal = goal(settings, scope.grain(), self.objective);
                return Ok((strategy::quadratic::solve(self.model, goal, kept, scope)?, false));
            };
            Ok((shortlist.take().into_iter().map(|entry| entry.vertices).collect(), is_complete))
        })
    }

    /// Finds the best assignments of a small model, and says whether it got to the end.
    fn enumerate(&self, max_size: usize, shortlist: &Shortlist, scope: &Scope) -> bool {
        let needed = || scope.needed().min(scope.grain().above(shortlist.cutoff()));
        let accept = |chosen: Vec<usize>, value| {
            scope.offer(&chosen, value, Stage::BranchAndBound, 0);
            if !self.is_cut || chosen.first() != Some(&0) {
                shortlist.offer(value, || chosen);
            }
        };
        let is_complete =
            Enumeration::new(self.model, max_size).advance(Work::MAX, scope, needed, accept);
        is_complete.then(|| scope.close()).is_some()
    }

    /// Runs `search` under the settings' limits, and evaluates its answers again.
    fn run(
        &self,
        count: usize,
        settings: &Settings,
        is_endless: bool,
        search: impl FnOnce(&Scope) -> Result<RunnersUp>,
    ) -> Result<Ranking> {
        settings.validate()?;
        require(count > 0, "the number of answers must be at least 1")?;
        let (model, control) = (self.model, Control::new(settings, is_endless));
        let incumbent = observed(&control, model.grain(), self.objective);
        let scope = Scope::new(&incumbent);
        if let Some(start) = &settings.start {
            (self.value)(start)?;
            scope.offer(start, model.value(&model.marks(start)), Stage::Start, 0);
        }
        scope.tighten(model.positive_total());
        let (mut seeds, is_complete) =
            if count > 1 || !scope.is_settled() { search(&scope)? } else { (Vec::new(), false) };
        let canonical = |x: &mut [bool]| {
            if self.is_cut && x.first() == Some(&true) {
                x.iter_mut().for_each(|side| *side = !*side);
            }
        };
        seeds.insert(0, incumbent.best().vertices);
        let solutions: Vec<Vec<usize>> = if count == 1 {
            let mut x = model.marks(&seeds[0]);
            canonical(&mut x);
            vec![ones(&x).collect()]
        } else {
            let list = nearby::fill(model, seeds, count, canonical, || !settings.is_cancelled());
            scope.offer(&list[0].vertices, list[0].weight, Stage::LocalSearch, 0);
            list.into_iter().map(|Entry { vertices, .. }| vertices).collect()
        };
        let weigh = |chosen: Vec<usize>| Ok(((self.value)(&chosen)?, chosen));
        let mut list = solutions.into_iter().map(weigh).collect::<Result<Vec<_>>>()?;
        // The caller's sum may round otherwise than the model's.
        list.sort_by(|a, b| {
            self.objective.weight_of(b.0).total_cmp(&self.objective.weight_of(a.0))
        });
        let (weights, solutions): (Vec<_>, Vec<_>) = list.into_iter().unzip();
        let mut solution = conclude(&incumbent, self.objective, solutions[0].clone(), weights[0]);
        // From above, the sum of the positive terms is too weak to be worth telling.
        solution.upper_bound.take_if(|_| !incumbent.is_proved() && !self.objective.minimizes);
        let is_complete = is_complete && !settings.is_cancelled();
        let truncated = !(is_complete || count == 1 && incumbent.is_proved());
        Ok(Ranking { solution, solutions, weights, truncated })
    }
}
