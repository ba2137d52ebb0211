//! Brent's minimiser and root finder, from `argmin`, on plain closures.

use argmin::core::{CostFunction, Error, IterState, Problem, Solver, State};
use argmin::solver::brent::{BrentOpt, BrentRoot};

/// `argmin` sets no cap of its own.
const MAX_STEPS: usize = 200;

type Scalar = IterState<f64, (), (), (), (), f64>;

struct Function<F>(F);

impl<F: Fn(f64) -> f64> CostFunction for Function<F> {
    type Param = f64;
    type Output = f64;

    fn cost(&self, at: &f64) -> Result<f64, Error> {
        // A NaN would pass the root finder's sign test.
        let value = self.0(*at);
        if value.is_nan() { Err(Error::msg("not a number")) } else { Ok(value) }
    }
}

/// The minimum of `function` on (0, 1), to a tolerance relative to its distance from 0.
pub(super) fn minimum(function: impl Fn(f64) -> f64) -> Option<f64> {
    run(BrentOpt::new(0.0, 1.0).set_tolerance(1e-7, 1e-30), function)
}

/// A root of `function` between two positive numbers, to a tolerance relative to the lower.
pub(super) fn root(function: impl Fn(f64) -> f64, low: f64, high: f64) -> Option<f64> {
    run(BrentRoot::new(low, high, 1e-12 * low), function)
}

/// Steps the solver directly: `Executor` keeps the best cost met, and adds a cost to each step.
fn run<F: Fn(f64) -> f64>(
    mut solver: impl Solver<Function<F>, Scalar>,
    function: F,
) -> Option<f64> {
    let mut problem = Problem::new(Function(function));
    let mut state = solver.init(&mut problem, Scalar::new()).ok()?.0;
    for _ in 0..MAX_STEPS {
        state = solver.next_iter(&mut problem, state).ok()?.0;
        if state.terminated() {
            break;
        }
    }
    state.take_param()
}
