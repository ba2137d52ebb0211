//! Proofs of optimality in the format of VeriPB, a checker that shares nothing with this library.
//!
//! The fast searches find the optimum, and know nothing of this module. The proof then settles some
//! vertices by exchange arguments, and bounds each component of the rest: by the multipliers of the
//! clique LP if they suffice, and otherwise by a colouring search of its own.

mod exchanges;
mod log;
mod model;
mod search;

use crate::error::require;
use crate::graph::{DenseGraph, Graph, SparseGraph, pick, sum_at};
use crate::io::Output;
use crate::reduce::components;
use crate::search::{Control, Grain, Incumbent, Scope};
use crate::strategy::Instance;
use crate::{Error, Method, Problem, Relaxation, Result, Settings, Solution, Status};
use log::{Class, Log};
use model::Model;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// A component of up to this many vertices is searched sooner than its linear program is solved.
const SMALL: usize = 40;
/// With less than this share of all pairs in conflict, a search has little hope, so the linear program
/// runs to its end. Otherwise it gets a few times as long as the fast search took.
const FEW_CONFLICTS: f64 = 0.02;
const LP_TIME: (Duration, u32) = (Duration::from_millis(100), 3);
/// The multipliers are rounded to multiples of one over this.
const LP_SCALE: i128 = 1 << 30;

/// The two files of a proof, and what they prove.
#[derive(Clone, Debug, PartialEq)]
pub struct ProofFiles {
    model: PathBuf,
    proof: PathBuf,
    bound: f64,
}

impl ProofFiles {
    /// The problem in the OPB format, in which `x1` is the first vertex.
    pub fn model(&self) -> &Path {
        &self.model
    }

    /// The proof, in version 3 of VeriPB's format.
    pub fn proof(&self) -> &Path {
        &self.proof
    }

    /// No answer is heavier than this, or for a vertex cover lighter.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    fn at(stem: &Path) -> Result<Self> {
        let packing =
            stem.extension().filter(|it| ["gz", "xz", "bz2"].iter().any(|known| it == known));
        let bare = if packing.is_some() { stem.with_extension("") } else { stem.to_owned() };
        let (model, proof) = (bare.with_added_extension("opb"), bare.with_added_extension("pbp"));
        let proof = packing.into_iter().fold(proof, |path, it| path.with_added_extension(it));
        let is_name = model != bare && !stem.to_string_lossy().ends_with(std::path::is_separator);
        require(is_name, "the stem of a proof must end in the name of a file")?;
        let folder = model.parent().filter(|folder| !folder.as_os_str().is_empty());
        if folder.is_some_and(|folder| !folder.is_dir()) {
            let source = io::Error::new(io::ErrorKind::NotFound, "there is no such folder");
            return Err(Error::Io { file: model.display().to_string(), source });
        }
        Ok(Self { model, proof, bound: 0.0 })
    }
}

/// Solves the problem exactly, and writes `STEM.opb` and `STEM.pbp`, which `veripb STEM.opb STEM.pbp`
/// checks. A stem that ends in `.gz`, `.xz` or `.bz2` gives a proof that is packed so.
///
/// They prove the optimum, or with a target that is not reached, that it is out of reach. The limits
/// cover the search and the proof together. The method `Auto` means `Exact` here.
///
/// # Errors
///
/// Before the search, as [`solve`](crate::solve) does, and if the weights are not integers, the method
/// is not exact, the folder is missing, or the model would be larger than the memory limit.
///
/// After the search the answer is returned whatever happens, with the files or the reason why none was
/// written. That is [`Error::NoProof`] after a limit.
///
/// ```
/// let folder = tempfile::tempdir().unwrap();
/// let graph = qualex::generate::hamming(6, 4)?;
/// let (solution, files) = qualex::solve_with_proof(&graph, &Default::default(), folder.path().join("best"))?;
/// assert_eq!((solution.weight(), files?.bound()), (4.0, 4.0));
/// # Ok::<(), qualex::Error>(())
/// ```
pub fn solve_with_proof(
    graph: &Graph,
    settings: &Settings,
    stem: impl AsRef<Path>,
) -> Result<(Solution, Result<ProofFiles>)> {
    let method = if settings.method == Method::Auto { Method::Exact } else { settings.method };
    let is_exact = matches!(method, Method::Exact | Method::RussianDoll);
    require(is_exact, "a proof needs the method exact or russian-doll")?;
    let files = ProofFiles::at(stem.as_ref())?;
    model::check(graph, settings)?;

    let control = Control::new(settings, false);
    let solution = crate::solve(graph, &settings.clone().method(method))?;
    control.book(solution.iterations());
    let incumbent = Incumbent::silent(&control, Grain::Step(1.0));
    let written = write(graph, &solution, files, &Scope::new(&incumbent));
    Ok((solution, written))
}

fn write(
    graph: &Graph,
    solution: &Solution,
    files: ProofFiles,
    scope: &Scope,
) -> Result<ProofFiles> {
    let settings = scope.settings();
    let (sign, weight) = (if solution.minimizes() { -1.0 } else { 1.0 }, solution.weight());
    let missed = settings.target.filter(|target| sign * weight < sign * target);
    let bound = match (solution.status(), missed) {
        (Status::Optimal | Status::Finished, Some(target)) => {
            // No total is larger than this, so a larger target says no more.
            let most = graph.weights().iter().map(|weight| weight.abs()).sum::<f64>();
            sign * ((sign * target).ceil() - 1.0).min(most) + 0.0
        }
        (Status::Optimal, None) => weight,
        (status, _) => return Err(no_proof(status)),
    };
    let (model, instance) = (Model::new(graph, settings)?, Instance::for_listing(graph, settings)?);
    let prover = Prover { instance: &instance, solution, bound, scope };
    let mut has_model = false;
    // The model is put in place only when the proof is whole, and just before it.
    let written = Output::from(&files.proof).write(|out| {
        prover.prove(&mut Log::new(&model, out))?;
        out.flush()?;
        Output::from(&files.model)
            .write(|out| model.write(out, scope))
            .map_err(io::Error::other)?;
        has_model = true;
        Ok(())
    });
    if written.is_err() && has_model {
        let _ = std::fs::remove_file(&files.model);
    }
    written.map(|()| ProofFiles { bound, ..files }).map_err(innermost)
}

/// Our own errors pass through a writer inside those of the system.
fn innermost(error: Error) -> Error {
    let Error::Io { file, source } = error else { return error };
    source.downcast().map_or_else(|source| Error::Io { file, source }, innermost)
}

fn no_proof(status: Status) -> Error {
    Error::NoProof(format!("the search ended with the status {status}"))
}

/// Fails once a limit has been reached.
fn check_limits(scope: &Scope) -> io::Result<()> {
    if scope.is_over() { Err(stopped(scope)) } else { Ok(()) }
}

fn stopped(scope: &Scope) -> io::Error {
    let status = scope.control().status();
    io::Error::other(Error::NoProof(format!("its writing ended with the status {status}")))
}

struct Prover<'a> {
    instance: &'a Instance<'a>,
    solution: &'a Solution,
    /// On the caller's weight.
    bound: f64,
    scope: &'a Scope<'a>,
}

impl Prover<'_> {
    fn prove(&self, log: &mut Log) -> io::Result<()> {
        let Self { instance, solution, scope, .. } = *self;
        let (ids, weights) = (&instance.vertices, instance.graph.weights());
        log.begin(solution.vertices())?;
        let conflicts = SparseGraph { rows: instance.conflicts(), weights: pick(weights, ids) };
        let mut chosen = vec![false; weights.len()];
        instance.clique(solution.vertices()).into_iter().for_each(|v| chosen[v] = true);
        let mut chosen = pick(&chosen, ids);
        let (taken, rest, graph) = exchanges::settle(conflicts, ids, &mut chosen, log, scope)?;

        let mut parts = components::split(&graph, scope).ok_or_else(|| stopped(scope))?;
        let mut room = instance.objective().weight_of(self.bound) - sum_at(weights, &taken);
        let (mut bounds, count) = (Vec::new(), parts.len());
        for (place, (members, part)) in parts.drain(..).enumerate() {
            let members = pick(&rest, &members);
            let own = pick(ids, &members);
            // The largest comes last, and may have all the room that a target leaves.
            let most = match solution.status() {
                _ if place + 1 == count => room,
                Status::Optimal => {
                    members.iter().filter(|&&v| chosen[v]).map(|&v| weights[ids[v]]).sum()
                }
                _ => self.optimum(&part).map_err(io::Error::other)?,
            };
            room -= most;
            if most < part.weights.iter().sum() {
                bounds.push(self.bound_component(&own, &part, most as i64, log)?);
            }
        }
        log.conclude(&bounds, self.bound, solution.weight())
    }

    /// Settings for one component, with what is left of the time and of the iterations.
    fn settings(&self, longest: Duration) -> Settings {
        let own = self.scope.settings();
        let left = self.scope.control().deadline.time_left().unwrap_or(longest);
        let max_iterations = own.max_iterations.map(|_| self.scope.control().iterations_left());
        let settings =
            Settings { cancel: own.cancel.clone(), max_iterations, ..Settings::default() };
        let settings = settings.problem(Problem::IndependentSet).memory_limit(own.memory_limit);
        settings.threads(own.threads).time_limit(left.min(longest))
    }

    fn optimum(&self, part: &SparseGraph) -> Result<f64> {
        let found =
            crate::solve(&part.into(), &self.settings(Duration::MAX).method(Method::Exact))?;
        self.scope.control().book(found.iterations());
        if found.status() == Status::Optimal {
            Ok(found.weight())
        } else {
            Err(no_proof(found.status()))
        }
    }

    /// Derives that the chosen vertices among `ids` weigh no more than `most`.
    fn bound_component(
        &self,
        ids: &[usize],
        part: &SparseGraph,
        most: i64,
        log: &mut Log,
    ) -> io::Result<u64> {
        let claim = log.suppose_heavier(ids, most)?;
        if let Some(classes) = self.multipliers(ids, part, most) {
            log.refute(&claim, LP_SCALE, &classes, &[])?;
        } else {
            let limit = self.scope.settings().memory_limit;
            let graph: DenseGraph = self
                .instance
                .graph
                .dense(ids, self.instance.is_complemented(), limit)
                .map_err(io::Error::other)?;
            search::refute(&graph, ids, most, &claim, log, self.scope)?;
        }
        log.discharge(&claim)
    }

    /// The rows and multipliers of the clique LP, if they show that nothing weighs more than `most`.
    fn multipliers(&self, ids: &[usize], part: &SparseGraph, most: i64) -> Option<Vec<Class>> {
        let n = Some(part.len()).filter(|&n| n > SMALL)?;
        let longest = match (part.rows.entry_count() as f64) < FEW_CONFLICTS * (n as f64).powi(2) {
            true => Duration::MAX,
            false => LP_TIME.0 + LP_TIME.1 * self.solution.elapsed(),
        };
        let settings = self.settings(longest).relaxation(Relaxation::CliqueLp);
        let settings = settings.target(most as f64 + 0.99).tolerance(0.05 / (most + 1) as f64);
        let found = crate::bound(&part.into(), &settings).ok()?;
        self.scope.control().book(found.iterations());
        let mut left: Vec<i128> = part.weights.iter().map(|&it| it as i128 * LP_SCALE).collect();
        let (mut total, mut classes) = (0, Vec::new());
        for (members, multiplier) in found.cliques()?.into_iter().zip(found.multipliers()?) {
            let charge = (multiplier * LP_SCALE as f64).round() as i128;
            members.iter().for_each(|&v| left[v] -= charge);
            total += charge;
            classes.extend((charge > 0).then(|| Class { members: pick(ids, members), charge }));
        }
        total += left.into_iter().map(|weight| weight.max(0)).sum::<i128>();
        (total < i128::from(most + 1) * LP_SCALE).then_some(classes)
    }
}
