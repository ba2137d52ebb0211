//! The entry points of QUBO and the edge-weight clique.

use super::{Solution, conclude};
use crate::Result;
use crate::quadratic::{EdgeClique, Model, Qubo, oscillation, pts};
use crate::search::{Control, Scope, Settings, Stage, observed};

impl Qubo {
    /// Searches by BQP-PTS. The settings' method and problem play no part.
    pub fn solve(&self, settings: &Settings) -> Result<Solution> {
        run(
            &self.model,
            settings,
            |chosen| self.value(chosen),
            |scope| {
                pts::search(&self.model, scope, |chosen, value, thread| {
                    scope.offer(chosen, value, Stage::LocalSearch, thread);
                });
                Ok(())
            },
        )
    }
}

impl EdgeClique {
    /// Searches by tabu search with strategic oscillation. The settings' method and problem play
    /// no part.
    pub fn solve(&self, settings: &Settings) -> Result<Solution> {
        run(
            &self.model,
            settings,
            |vertices| self.value(vertices),
            |scope| {
                match self.max_size() {
                    0 | 1 => scope.close(),
                    max_size => oscillation::search(&self.model, max_size, scope),
                }
                Ok(())
            },
        )
    }
}

/// Runs `search` under the settings' limits, and evaluates its answer again with `value`.
fn run(
    model: &Model,
    settings: &Settings,
    value: impl Fn(&[usize]) -> Result<f64>,
    search: impl FnOnce(&Scope) -> Result<()>,
) -> Result<Solution> {
    settings.validate()?;
    let control = Control::new(settings, true);
    let incumbent = observed(&control, model.grain(), |weight| weight);
    let scope = Scope::new(&incumbent);
    if let Some(start) = &settings.start {
        scope.offer(start, value(start)?, Stage::Start, 0);
    }
    scope.tighten(model.positive_total());
    if !scope.is_settled() {
        search(&scope)?;
    }
    let mut chosen = incumbent.best().vertices;
    chosen.sort_unstable();
    let weight = value(&chosen)?;
    Ok(Solution {
        upper_bound: incumbent.is_proved().then_some(weight),
        ..conclude(&incumbent, chosen, weight)
    })
}
