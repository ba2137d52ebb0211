//! Problems with a quadratic objective over binary variables.

mod edge_clique;
mod flips;
mod oscillation;
mod penalty;
mod pts;
mod qubo;

pub use edge_clique::EdgeClique;
pub use oscillation::OscillationSettings;
pub(crate) use penalty::solve_clique;
pub use pts::PtsSettings;
pub use qubo::Qubo;

use crate::solve::{Control, Grain, Scope, Solution, Stage, conclude, observed};
use crate::{Result, Settings};

/// Runs `search` under the settings' limits, and evaluates its answer again with `value`.
fn run(
    model: &Qubo,
    settings: &Settings,
    value: impl Fn(&[usize]) -> Result<f64>,
    search: impl FnOnce(&Scope) -> Result<()>,
) -> Result<Solution> {
    settings.validate()?;
    let control = Control::new(settings, true);
    let terms = || model.entries().map(|(i, j, q)| if i == j { q } else { 2.0 * q });
    let incumbent = observed(&control, Grain::of(terms()), |weight| weight);
    let scope = Scope::new(&incumbent);
    if let Some(start) = &settings.start {
        scope.offer(start, value(start)?, Stage::Start, 0);
    }
    // No set can collect more than every positive term.
    scope.tighten(terms().fold(0.0, |sum, term| sum + term.max(0.0)));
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
