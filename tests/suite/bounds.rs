//! The relaxations against known values, and their certificates.

use crate::common::*;
use qualex::io::{Input, Output, Reader, write_certificate};
use qualex::spectral::Precision;
use qualex::{
    Certificate, Error, Graph, Method, Problem, Relaxation, Settings, Status, bound, generate,
    solve,
};

fn settings(relaxation: Relaxation) -> Settings {
    Settings::default().relaxation(relaxation).tolerance(1e-5).max_iterations(20_000)
}

/// The value, once its certificate has been written, read and checked.
#[track_caller]
fn checked(graph: &Graph, problem: Problem, settings: &Settings) -> f64 {
    let found = bound(graph, &settings.clone().problem(problem)).unwrap();
    let certificate = reread(&text_of(found.certificate())).unwrap();
    assert_eq!(&certificate, found.certificate());
    let (proved, size) = (
        certificate.check(graph, problem).unwrap(),
        graph.weights().iter().map(|w| w.abs()).sum::<f64>(),
    );
    let sign = if problem == Problem::VertexCover { -1.0 } else { 1.0 };
    assert!(sign * (proved - found.value()) <= 1e-10 * size, "{proved} {}", found.value());
    proved
}

fn text_of(certificate: &Certificate) -> String {
    let mut bytes = Vec::new();
    write_certificate(Output::stream("out", &mut bytes), certificate).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn reread(text: &str) -> qualex::Result<Certificate> {
    Reader::default().certificate(Input::stream("in", text.as_bytes()))
}

#[track_caller]
fn assert_near(found: f64, known: f64) {
    assert!((known * (1.0 - 1e-9)..known * 1.0002).contains(&found), "{found} for {known}");
}

fn circulant(n: usize, steps: &[usize]) -> Graph {
    Graph::from_edges(n, (0..n).flat_map(|v| steps.iter().map(move |step| (v, (v + step) % n))))
        .unwrap()
}

fn paley(q: usize) -> Graph {
    circulant(q, &(1..q).map(|x| x * x % q).collect::<Vec<_>>())
}

#[test]
fn lovasz_s_number_has_its_known_values() {
    let kneser = |n, k| generate::johnson(n, k, 2 * k).unwrap();
    let cases = [
        (circulant(5, &[1]), 5f64.sqrt()),
        (kneser(5, 2), 4.0),
        (kneser(8, 3), 21.0),
        (paley(13), 13f64.sqrt()),
        (paley(109), 109f64.sqrt()),
    ];
    for (graph, known) in cases {
        for precision in [Precision::Single, Precision::Double] {
            let settings = settings(Relaxation::Lovasz).tolerance(1e-4).precision(precision);
            assert_near(checked(&graph, Problem::IndependentSet, &settings), known);
            assert_eq!(bound(&graph, &settings).unwrap().status(), Status::Optimal);
        }
    }
}

#[test]
fn schrijver_s_number_can_be_less() {
    let graph = generate::hamming(6, 4).unwrap();
    assert_near(checked(&graph, Problem::Clique, &settings(Relaxation::Lovasz)), 16.0 / 3.0);
    assert_near(checked(&graph, Problem::Clique, &settings(Relaxation::Schrijver)), 4.0);
}

#[test]
fn a_vertex_transitive_graph_and_its_complement_multiply_to_the_order() {
    for graph in
        [circulant(17, &[1, 3]), circulant(24, &[2, 3, 7]), generate::hamming(5, 3).unwrap()]
    {
        let [a, b] = [Problem::Clique, Problem::IndependentSet]
            .map(|problem| checked(&graph, problem, &settings(Relaxation::Lovasz)));
        assert_near(a * b, graph.vertex_count() as f64);
    }
}

#[test]
fn on_a_perfect_graph_every_relaxation_is_tight() {
    for seed in 0..6 {
        let edges: Vec<_> = generate::gnp(16, 0.5, seed)
            .unwrap()
            .edges()
            .filter(|(u, v)| (u + v) % 2 == 1)
            .collect();
        let intervals = Graph::from_fn(16, |u, v| v - u <= (u * u + seed as usize) % 5).unwrap();
        for graph in [Graph::from_edges(16, edges).unwrap(), intervals] {
            let graph = weighted(graph, 1 + seed % 2);
            for &relaxation in Relaxation::ALL {
                assert_near(
                    checked(&graph, Problem::Clique, &settings(relaxation)),
                    optimum(&graph),
                );
            }
        }
    }
}

#[test]
fn the_bounds_are_in_order_and_hold_at_every_limit() {
    for seed in 0..48 {
        let graph = small_graph(seed, 14);
        let value = |relaxation| checked(&graph, Problem::Clique, &settings(relaxation));
        let coloring =
            checked(&graph, Problem::Clique, &settings(Relaxation::Lovasz).max_iterations(0));
        let chain = [
            optimum(&graph),
            value(Relaxation::Schrijver),
            value(Relaxation::Lovasz),
            value(Relaxation::CliqueLp),
            coloring,
        ];
        assert!(chain.is_sorted_by(|a, b| *a <= b * 1.001), "seed {seed}: {chain:?}");
        let cover = solve(&graph, &with(Method::RussianDoll).problem(Problem::VertexCover))
            .unwrap()
            .weight();
        for (&relaxation, limit) in
            Relaxation::ALL.iter().flat_map(|each| [0, 1, 7, 99].map(|limit| (each, limit)))
        {
            let settings = settings(relaxation).max_iterations(limit);
            assert!(checked(&graph, Problem::Clique, &settings) >= optimum(&graph));
            assert!(checked(&graph, Problem::VertexCover, &settings) <= cover);
        }
    }
}

#[test]
fn a_graph_without_vertices_or_with_extreme_weights_has_a_bound() {
    let cases = [
        vec![],
        vec![-1.0],
        vec![3.0],
        vec![1e-300, 5e-324, 1e-310],
        vec![1e300, 1.0, 1e200, 1e-200],
    ];
    for weights in cases {
        let graph = Graph::from_fn(weights.len(), |u, v| u + 1 == v)
            .unwrap()
            .with_weights(weights)
            .unwrap();
        for &relaxation in Relaxation::ALL {
            let found = checked(&graph, Problem::Clique, &settings(relaxation).max_iterations(500));
            assert!(
                (optimum(&graph)..=optimum(&graph) * 1.01 + 1e-307).contains(&found),
                "{found} {relaxation}"
            );
        }
    }
}

#[test]
fn a_certificate_that_was_altered_or_is_for_another_graph_is_refused() {
    let (graph, other) = (circulant(7, &[1]), circulant(7, &[2]));
    for relaxation in [Relaxation::Lovasz, Relaxation::CliqueLp] {
        let text = text_of(bound(&graph, &settings(relaxation)).unwrap().certificate());
        let without = |key: &str, text: &str| {
            text.lines()
                .filter(|line| !line.starts_with(key))
                .map(|line| format!("{line}\n"))
                .collect::<String>()
        };
        let check = |text: &str, graph: &Graph| reread(text)?.check(graph, Problem::Clique);
        assert_mentions(check(&text, &other).unwrap_err(), "other edges");
        assert_mentions(check(&text, &circulant(8, &[1])).unwrap_err(), "7 vertices");
        assert_mentions(
            check(&text.replace("% bound 2.", "% bound 1."), &graph).unwrap_err(),
            "proves only",
        );
        let last = text.trim_end().rfind('\n').unwrap();
        let altered = format!(
            "{}\n0.001{}\n",
            &text[..last],
            if relaxation == Relaxation::Lovasz { "" } else { " 1 3" }
        );
        assert_mentions(check(&altered, &graph).unwrap_err(), "altered");
        assert_mentions(check(&text[..last], &graph).unwrap_err(), "cut short");
        // Without the digests, the mathematics refuses them.
        assert!(check(&without("% ", &text), &graph).is_ok());
        assert!(matches!(
            check(&without("% content", &altered), &graph),
            Err(Error::Certificate(_))
        ));
        assert!(matches!(check(&without("% graph", &text), &other), Err(Error::Certificate(_))));
    }
    let pair = Graph::from_edges(2, [(0, 1)]).unwrap();
    let by_entries =
        "%%MatrixMarket matrix coordinate real general\n2 2 4\n1 1 1\n1 2 1\n2 1 1\n2 2 1\n";
    assert_near(reread(by_entries).unwrap().check(&pair, Problem::Clique).unwrap(), 2.0);
    assert_mentions(reread(&by_entries.replace("1 2 1", "1 2 0")).unwrap_err(), "not symmetric");
    let negative = reread("%%qualex cliques\n2 1\n-1 1\n").unwrap();
    assert_mentions(negative.check(&pair, Problem::Clique).unwrap_err(), "negative");
}

#[test]
fn a_large_graph_is_refused_by_the_dense_relaxations_and_gets_the_linear_program() {
    let graph = generate::power_law(20_000, 60_000, 1).unwrap();
    assert_mentions(bound(&graph, &settings(Relaxation::Lovasz)).unwrap_err(), "GiB of memory");
    let limited = settings(Relaxation::Auto).max_iterations(300);
    assert_eq!(bound(&graph, &limited).unwrap().relaxation(), Relaxation::CliqueLp);
    let optimum = solve(&graph, &Settings::default()).unwrap().weight();
    assert!((optimum..2.0 * optimum).contains(&bound(&graph, &limited).unwrap().value()));
}

#[test]
fn the_default_method_reports_the_dense_bound_as_it_falls() {
    let (graph, seen) = (
        generate::gnp(250, 0.9, 1).unwrap(),
        std::sync::Arc::new(std::sync::Mutex::new(Vec::new())),
    );
    let (log, cancel) = (seen.clone(), qualex::CancelHandle::new());
    let settings = Settings::default().max_iterations(50_000_000).cancel_handle(cancel.clone());
    let settings = settings.bound_observer(move |progress| {
        log.lock().unwrap().push(progress.bound.unwrap());
        // The colouring bound is near 80, and the search tree does not get it under 70.
        if progress.bound <= Some(60.0) {
            cancel.cancel();
        }
    });
    assert_eq!(solve(&graph, &settings).unwrap().status(), Status::Interrupted);
    assert!(seen.lock().unwrap().is_sorted_by(|a, b| a > b));
}

#[test]
fn the_semidefinite_bounds_of_components_add_up() {
    // Three five-cycles of very different weights, interleaved, and a vertex by itself.
    let cycles = Graph::from_edges(16, (0..15).map(|v| (v, (v + 3) % 15))).unwrap();
    let graph = cycles.with_weights((0..16).map(|v| [1.0, 1e-9, 40.0][v % 3])).unwrap();
    let expected = 41.0 * 5f64.sqrt() + 1.0;
    for threads in [1, 2] {
        let settings = Settings::default().problem(Problem::IndependentSet).threads(threads);
        let found = qualex::bound(&graph, &settings.relaxation(Relaxation::Lovasz)).unwrap();
        let proved = found.certificate().check(&graph, Problem::IndependentSet).unwrap();
        let x = nalgebra::DMatrix::from_vec(16, 16, found.primal().unwrap());
        let z = nalgebra::DVector::from_iterator(16, graph.weights().iter().map(|w| w.sqrt()));
        for value in [found.value(), proved, z.dot(&(&x * &z))] {
            assert!((value / expected - 1.0).abs() < 2e-4, "{value}");
        }
        assert!((x.trace() - 1.0).abs() < 1e-9 && x.symmetric_eigenvalues().min() > -1e-9);
        assert_eq!(found.status(), Status::Optimal);
    }
}

/// The rows change as the program goes, and the best bound may be one of earlier rows.
#[test]
fn the_point_of_the_lp_fits_the_rows_that_come_with_it_at_every_limit() {
    let graph = generate::gnp(150, 0.3, 1).unwrap().with_modular_weights(200).unwrap();
    for limit in (0..600).step_by(17) {
        let found = bound(&graph, &settings(Relaxation::CliqueLp).max_iterations(limit)).unwrap();
        let point = found.point().unwrap();
        for row in found.cliques().unwrap() {
            assert!(row.iter().map(|&v| point[v]).sum::<f64>() <= 1.0 + 1e-6, "limit {limit}");
        }
    }
}
