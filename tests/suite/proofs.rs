//! Proofs of optimality. The tests that need VeriPB are ignored unless they are asked for.

use crate::common::*;
use crate::program::Folder;
use qualex::{
    CancelHandle, Error, Graph, Problem, ProofFiles, Settings, Status, generate, solve_with_proof,
};
use rand::RngExt;
use std::fs;
use std::path::Path;

const PATH: &str = "p edge 3 2\nn 1 2\nn 2 3\nn 3 -1\ne 1 2\ne 2 3\n";

fn file_count(folder: &Path) -> usize {
    fs::read_dir(folder).unwrap().count()
}

/// The bounds on the objective that VeriPB confirms, if it does.
fn checked(model: &Path, proof: &Path) -> Option<[f64; 2]> {
    let output = std::process::Command::new("veripb").args([model, proof]).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let words: Vec<&str> = text.split_once("s VERIFIED BOUNDS ")?.1.split_whitespace().collect();
    Some([words[0], words[4]].map(|word| word.parse().unwrap()))
}

fn prove(graph: &Graph, settings: &Settings, folder: &Path) -> (f64, ProofFiles) {
    let (solution, files) = solve_with_proof(graph, settings, folder.join("proof")).unwrap();
    (solution.weight(), files.unwrap())
}

#[test]
fn the_model_is_the_graph() {
    let folder = Folder::with(&[]);
    let lines = |name| {
        folder
            .text(name)
            .lines()
            .filter(|line| !line.starts_with('*'))
            .collect::<Vec<_>>()
            .join("\n")
    };
    let answer = folder.json("solve - --proof a.b", PATH);
    assert_eq!(
        answer["proof"],
        serde_json::json!({"model": "a.b.opb", "proof": "a.b.pbp", "bound": 5})
    );
    assert_eq!(lines("a.b.opb"), "min: -2 x1 -3 x2 1 x3 ;\n1 ~x1 1 ~x3 >= 1 ;");
    folder.run("solve - --problem vertex-cover --exclude 2 --proof cover.gz", PATH, 0);
    assert_eq!(
        lines("cover.opb"),
        "min: 2 x1 3 x2 -1 x3 ;\n1 x1 1 x2 >= 1 ;\n1 x2 1 x3 >= 1 ;\n1 ~x2 >= 1 ;"
    );
    assert_eq!(fs::read(folder.0.path().join("cover.pbp.gz")).unwrap()[..2], [0x1f, 0x8b]);
}

#[test]
fn what_can_have_no_proof_is_refused_before_the_search() {
    let folder = tempfile::tempdir().unwrap();
    let refusal = |graph: &Graph, settings, stem| {
        solve_with_proof(graph, &settings, folder.path().join(stem)).unwrap_err()
    };
    let real = hard_graph().with_weights([0.5; 400]).unwrap();
    assert_mentions(refusal(&real, Settings::default(), "a"), "integer");
    assert_mentions(
        refusal(&Graph::from_edges(100_000, []).unwrap(), Settings::default(), "a"),
        "model",
    );
    assert_mentions(refusal(&hard_graph(), with(qualex::Method::Mnts), "a"), "exact");
    assert_mentions(refusal(&hard_graph(), Settings::default(), "missing/a"), "folder");
    assert_eq!(file_count(folder.path()), 0);
}

#[test]
fn a_limit_keeps_the_answer_and_leaves_no_file() {
    let (folder, graph) = (tempfile::tempdir().unwrap(), generate::gnp(100, 0.7, 1).unwrap());
    let unlimited = qualex::solve(&graph, &with(qualex::Method::Exact)).unwrap();
    let handle = CancelHandle::new();
    let cancel = handle.clone();
    let at_the_proof = move |progress: &qualex::Progress| {
        if progress.bound == Some(progress.weight) {
            cancel.cancel();
        }
    };
    for (settings, status) in [
        (Settings::default().max_iterations(3), Status::IterationLimit),
        (Settings::default().max_iterations(unlimited.iterations() + 50), Status::Optimal),
        (Settings::default().cancel_handle(handle).bound_observer(at_the_proof), Status::Optimal),
        (Settings::default().target(2.0), Status::TargetReached),
    ] {
        let (solution, files) =
            solve_with_proof(&graph, &settings, folder.path().join("a")).unwrap();
        assert!(matches!(files, Err(Error::NoProof(_))), "{files:?}");
        assert_eq!((solution.status(), file_count(folder.path())), (status, 0));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_keeps_the_answer_and_leaves_no_file() {
    for full in ["a.opb", "a.pbp"] {
        let folder = Folder::with(&[]);
        std::os::unix::fs::symlink("/dev/full", folder.0.path().join(full)).unwrap();
        let (answer, error) = folder.run("solve - --proof a", PATH, 1);
        assert!(answer.starts_with("weight    5") && error.contains(full), "{error}");
        assert_eq!(file_count(folder.0.path()), 1);
    }
}

#[test]
#[ignore = "needs veripb"]
fn veripb_accepts_the_proofs_of_every_problem_with_restrictions_and_targets() {
    let folder = tempfile::tempdir().unwrap();
    let mut proved = 0;
    for seed in 0..600 {
        let (mut rng, problem) = (rng(seed), Problem::ALL[seed as usize % 3]);
        let n = rng.random_range(0..if seed % 4 == 0 { 70 } else { 25 });
        let plain = match seed % 7 {
            0 => generate::disk(n, 6.0, seed),
            1 | 2 if problem != Problem::Clique => {
                generate::gnp(n, (3.0 / n as f64).min(1.0), seed)
            }
            _ => generate::gnp(n, rng.random_range(0.15..0.8), seed),
        };
        let loops = (0..n).step_by(11).map(|v| (v, v));
        let graph = Graph::from_edges(n, plain.unwrap().edges().chain(loops)).unwrap();
        let graph = weighted(graph, [0, 1, 4, 5, 0][seed as usize % 5] + WEIGHT_KINDS * seed);
        let mut settings = Settings::default().problem(problem);
        if n > 3 && seed % 8 < 3 {
            settings = settings.include([1]).exclude([2]);
        }
        let best = qualex::solve(&graph, &settings.clone().method(qualex::Method::RussianDoll))
            .unwrap()
            .weight();
        let (sign, beyond) =
            (if problem == Problem::VertexCover { -1.0 } else { 1.0 }, (seed % 11) as f64);
        if (1.0..4.0).contains(&beyond) {
            settings = settings.target(best + sign * (beyond - 0.5));
        }
        let (weight, files) = prove(&graph, &settings, folder.path());
        let slack = sign * (files.bound() - best);
        assert!(
            slack >= 0.0 && slack <= if beyond < 4.0 { (beyond - 1.0).max(0.0) } else { 0.0 },
            "seed {seed}"
        );
        let expected = [files.bound(), weight].map(|weight| -sign * weight);
        assert_eq!(checked(files.model(), files.proof()), Some(expected), "seed {seed}");
        proved += usize::from(weight == files.bound());
    }
    assert!(proved > 400);
}

#[test]
#[ignore = "needs veripb"]
fn veripb_accepts_the_multipliers_for_a_bipartite_graph_that_no_search_could_prove() {
    let (folder, random) = (tempfile::tempdir().unwrap(), generate::gnp(1000, 0.012, 1).unwrap());
    let graph = Graph::from_edges(1000, random.edges().filter(|(u, v)| (u + v) % 2 == 1)).unwrap();
    let settings = Settings::default().problem(Problem::IndependentSet);
    let (weight, files) = prove(&weighted(graph, 1), &settings, folder.path());
    assert_eq!(checked(files.model(), files.proof()), Some([-weight; 2]));
}

#[test]
#[ignore = "needs veripb"]
fn veripb_rejects_a_changed_weight_and_a_missing_branch() {
    let folder = tempfile::tempdir().unwrap();
    let graph = generate::gnp(40, 0.6, 1).unwrap().with_modular_weights(7).unwrap();
    let (_, files) = prove(&graph, &Settings::default(), folder.path());
    let [model, proof] =
        [files.model(), files.proof()].map(|path| fs::read_to_string(path).unwrap());
    let forged = folder.path().join("forged.opb");
    assert!(checked(files.model(), files.proof()).is_some());

    fs::write(&forged, model.replace("min: -2 x1 ", "min: -200 x1 ")).unwrap();
    assert_eq!(checked(&forged, files.proof()), None);

    // A line that says nothing keeps the numbers of the others as they are.
    let is_step = |line: &&str| line.starts_with("pol ") || line.starts_with("rup 1 ~y");
    let last = proof
        .lines()
        .filter(is_step)
        .position(|line| line.split(' ').count() == 8 && line.starts_with("rup"))
        .unwrap();
    let mut steps = 0;
    let blank = |line| {
        steps += usize::from(is_step(&line));
        if is_step(&line) && steps <= last + 1 { "rup >= 0 ;" } else { line }
    };
    let forged = folder.path().join("forged.pbp");
    fs::write(&forged, proof.lines().map(blank).collect::<Vec<_>>().join("\n") + "\n").unwrap();
    assert_eq!(checked(files.model(), &forged), None);
}

#[test]
#[ignore = "needs veripb"]
fn veripb_still_accepts_the_proof_of_the_third_release() {
    let [model, proof] =
        ["opb", "pbp"].map(|kind| Path::new("tests/released/0.3.0/best").with_extension(kind));
    assert_eq!(checked(&model, &proof), Some([-125.0; 2]));
}

/// The clique LP of an odd cycle never comes down to the optimum.
#[test]
fn the_iteration_limit_ends_the_linear_program_of_a_proof() {
    let n = 121;
    let cycle = Graph::from_edges(n, (0..n).map(|v| (v, (v + 1) % n))).unwrap();
    let cycle = cycle.with_weights((0..n).map(|v| (10_000 + v * v % 997) as f64)).unwrap();
    let settings = Settings::default().problem(Problem::IndependentSet).max_iterations(1000);
    let folder = tempfile::tempdir().unwrap();
    let (solution, files) = solve_with_proof(&cycle, &settings, folder.path().join("p")).unwrap();
    assert_eq!(solution.status(), Status::Optimal);
    assert_mentions(files.unwrap_err(), "iteration-limit");
}
