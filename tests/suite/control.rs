//! Limits, starts, observers and cancelling.

use crate::common::*;
use qualex::{CancelHandle, Error, Method, Problem, Settings, Stage, Status, generate, solve};
use std::sync::{Arc, Mutex};
use std::time::Duration;

#[test]
fn each_limit_is_a_status_with_an_answer() {
    let graph = hard_graph();
    let cancelled = CancelHandle::new();
    cancelled.cancel();
    for &method in Method::ALL {
        let cases = [
            (with(method).time_limit(Duration::ZERO), Status::TimeLimit),
            (with(method).target(300.0), Status::TargetReached),
            (with(method).cancel_handle(cancelled.clone()), Status::Interrupted),
            (with(method).max_iterations(0), Status::IterationLimit),
        ];
        for (settings, status) in cases {
            let solution = solve(&graph, &settings.threads(2)).unwrap();
            assert_eq!(solution.status(), status, "{method}");
            assert!(solution.weight() > 0.0 && solution.gap().unwrap() > 0.0);
        }
    }
}

#[test]
fn an_iteration_limit_is_used_exactly() {
    let graph = hard_graph();
    for &method in Method::ALL.iter().filter(|&&method| method != Method::Greedy) {
        for threads in [1, 3] {
            let solution =
                solve(&graph, &with(method).steps(400).threads(threads).max_iterations(101))
                    .unwrap();
            assert_eq!(
                (solution.iterations(), solution.status()),
                (101, Status::IterationLimit),
                "{method}"
            );
        }
    }
}

#[test]
fn the_observer_sees_each_new_best_and_can_cancel() {
    for problem in [Problem::Clique, Problem::VertexCover] {
        let (seen, handle) = (Arc::new(Mutex::new(Vec::new())), CancelHandle::new());
        let (log, cancel) = (seen.clone(), handle.clone());
        let settings =
            Settings::default().problem(problem).threads(2).cancel_handle(handle).observer(
                move |progress| {
                    log.lock().unwrap().push(progress.clone());
                    if progress.stage == Stage::LocalSearch {
                        cancel.cancel();
                    }
                },
            );
        let graph = if problem == Problem::Clique {
            hard_graph()
        } else {
            hard_graph().complement().unwrap()
        };
        let solution = solve(&graph, &settings).unwrap();
        let (seen, rising) = (seen.lock().unwrap(), problem == Problem::Clique);
        assert_eq!(
            (solution.status(), solution.weight()),
            (Status::Interrupted, seen.last().unwrap().weight)
        );
        assert!(seen.windows(2).all(|pair| (pair[0].weight < pair[1].weight) == rising
            && pair[0].elapsed <= pair[1].elapsed));
    }
}

#[test]
fn no_method_does_worse_than_its_start() {
    let graph = hard_graph();
    let good = solve(&graph, &with(Method::Mnts).max_iterations(50_000)).unwrap();
    for &method in Method::ALL {
        let solution =
            solve(&graph, &with(method).start(good.vertices().to_vec()).max_iterations(20))
                .unwrap();
        assert!(solution.weight() >= good.weight(), "{method}");
    }
}

#[test]
fn bad_settings_are_errors() {
    let graph = generate::hamming(3, 2).unwrap();
    let failure = |settings: Settings| solve(&graph, &settings).unwrap_err();
    assert!(matches!(failure(Settings::default().start([0, 1])), Error::Infeasible { .. }));
    assert!(matches!(failure(Settings::default().start([0, 0])), Error::Infeasible { .. }));
    assert!(matches!(failure(Settings::default().start([8])), Error::VertexOutOfRange { .. }));
    assert!(matches!(failure(Settings::default().threads(0)), Error::InvalidArgument(_)));
    assert!(matches!(failure(Settings::default().target(f64::NAN)), Error::InvalidArgument(_)));
    assert_eq!(
        solve(&graph, &Settings::default().time_limit(Duration::MAX)).unwrap().weight(),
        4.0
    );
}

#[test]
fn extreme_weights_cause_no_panic() {
    let choices = [5e-324, 1e-310, 1e-200, 1.0, 1e200, 1e305];
    for seed in 0..40usize {
        let weights =
            (0..14).map(|v| choices[if seed < 6 { seed } else { (v * v + seed * v + seed) % 6 }]);
        let graph = generate::gnp(14, 0.5, seed as u64).unwrap().with_weights(weights).unwrap();
        for &method in Method::ALL {
            let solution = solve(&graph, &with(method).max_iterations(300)).unwrap();
            assert!(
                solution.weight() > 0.0
                    && solution.upper_bound().unwrap() >= optimum(&graph) * 0.999,
                "{method} {seed}"
            );
        }
    }
}

#[cfg(feature = "serde")]
#[test]
fn settings_and_solutions_pass_through_serde() {
    let settings: Settings =
        serde_json::from_str(r#"{"method": "mnts", "max_iterations": 50, "mnts": {"depth": 5}}"#)
            .unwrap();
    let again: Settings = serde_json::from_str(&serde_json::to_string(&settings).unwrap()).unwrap();
    let solution = solve(&hard_graph(), &again).unwrap();
    assert_eq!(solution.iterations(), 50);
    assert_eq!(
        serde_json::from_str::<qualex::Solution>(&serde_json::to_string(&solution).unwrap())
            .unwrap(),
        solution
    );
}

#[test]
fn a_call_inside_a_rayon_pool_runs_none_of_the_callers_other_tasks() {
    use rayon::prelude::*;
    use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
    let (graph, open_calls) = (hard_graph(), AtomicU32::new(0));
    let call = |method| {
        assert_eq!(open_calls.fetch_add(1, SeqCst), 0);
        solve(&graph, &with(method).threads(2).max_iterations(50_000)).unwrap();
        open_calls.fetch_sub(1, SeqCst);
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let methods = [Method::Auto, Method::Mnts, Method::Greedy, Method::Exact].repeat(2);
    pool.install(|| methods.into_par_iter().with_max_len(1).for_each(call));
}

/// The set-up of these methods takes seconds here, so no run could have begun it.
#[test]
fn a_step_that_cannot_be_paused_is_not_begun_without_the_time_for_it() {
    let graph = qualex::generate::gnp(60_000, 1e-4, 1).unwrap();
    for method in [Method::QualexMs, Method::Mnts, Method::Els, Method::RussianDoll] {
        let found = solve(&graph, &with(method).time_limit(Duration::from_millis(500))).unwrap();
        assert_eq!((found.status(), found.iterations()), (Status::TimeLimit, 0), "{method}");
        assert!(found.weight() >= 2.0);
    }
}

/// Each maximal set reaches the target, so the probes of the listing all say yes without a search.
#[test]
fn a_listing_that_is_cancelled_probes_no_further() {
    let cancelled = CancelHandle::when(|| true);
    let settings = with(Method::Exact).problem(qualex::Problem::IndependentSet).target(1.0);
    let graph = qualex::generate::gnp(2000, 0.002, 1).unwrap();
    let list = qualex::solve_top(&graph, usize::MAX, &settings.cancel_handle(cancelled)).unwrap();
    assert!(list.truncated() && list.solutions().len() == 1);
}
