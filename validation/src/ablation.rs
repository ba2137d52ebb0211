//! What the default method loses without each of its engines.

use crate::subjects::{self, Subject};
use crate::table::Table;
use anyhow::Result;
use clap::Args;
use qualex::study::{Study, engine_names};
use qualex::{Settings, Solution, Status};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

/// An engine earns its place if some family loses this share of its answer without it, or takes this
/// many times as long to a proof.
const LEAST_LOSS: f64 = 0.001;
const LEAST_SLOWDOWN: f64 = 1.5;

/// An engine that earns neither may still be what keeps a bound from being this many times as high.
const LEAST_BOUND_RATIO: f64 = 1.1;

/// Other engines build on these, so they can be missed even where they gain nothing themselves.
const PROVIDERS: [&str; 2] = ["partition", "clique LP"];

/// Times shorter than this differ mostly by noise.
const SHORTEST: f64 = 0.002;

#[derive(Args)]
pub struct Arguments {
    /// Folders of instances, beside the generated families
    folders: Vec<PathBuf>,
    /// Leave out only these engines, one at a time
    #[arg(long, value_delimiter = ',')]
    engines: Vec<String>,
    /// Use only the families whose names have one of these words
    #[arg(long, value_delimiter = ',')]
    families: Vec<String>,
    /// The generated problems of each family
    #[arg(long, default_value_t = 3)]
    graphs: u64,
    #[arg(long, default_value_t = 1.0)]
    seconds: f64,
    /// The worst family is often just unlucky, so it is measured again with this many new seeds
    #[arg(long, default_value_t = 2)]
    reruns: u64,
}

/// What is lost without an engine, added up over some runs.
#[derive(Clone, Copy, Default)]
struct Losses {
    runs: f64,
    answer: f64,
    /// The logarithm of the ratio of the bounds.
    log_bound: f64,
    /// The runs in which either side has a proof, and the logarithm of their slowdown.
    proofs: f64,
    log_slowdown: f64,
}

/// The losses of each engine on each family.
type Ledger = BTreeMap<&'static str, BTreeMap<String, Losses>>;

pub fn run(study: &Arguments) -> Result<Table> {
    let mut subjects = subjects::graphs(study.graphs)?;
    subjects.extend(subjects::models(study.graphs)?);
    for folder in &study.folders {
        subjects.extend(subjects::of_folder(folder)?);
    }
    let is_chosen = |subject: &Subject| study.families.iter().any(|it| subject.family.contains(it));
    subjects.retain(|subject| study.families.is_empty() || is_chosen(subject));
    let mut engines = engine_names().concat();
    engines.retain(|name| study.engines.is_empty() || study.engines.iter().any(|it| it == name));

    let first = study.measure(subjects.iter(), &engines, 0)?;
    let mut table = Table::new(&["without", "the answer loses", "a proof takes", "the bound is"]);
    let mut idle = Vec::new();
    for engine in engines {
        let worst = |measure: fn(&Losses) -> f64, least: f64| -> Result<Option<(f64, &str)>> {
            let Some(families) = first.get(engine) else { return Ok(None) };
            let mut suspects: Vec<_> =
                families.iter().filter(|it| measure(it.1) >= least).collect();
            suspects.sort_by(|a, b| measure(b.1).total_cmp(&measure(a.1)));
            for (family, _) in suspects {
                let again = measure(&study.rerun(&subjects, family, engine)?);
                if again >= least {
                    return Ok(Some((again, family)));
                }
            }
            Ok(None)
        };
        let answer = worst(Losses::mean_answer, LEAST_LOSS)?;
        let proof = worst(Losses::slowdown, LEAST_SLOWDOWN)?;
        let is_idle = answer.or(proof).is_none();
        let bound = if is_idle { worst(Losses::bound_ratio, LEAST_BOUND_RATIO)? } else { None };
        let times = |(ratio, family): (f64, &str)| format!("{ratio:.1} ×, {family}");
        table.row(&[
            &engine,
            &answer
                .map_or(String::new(), |(loss, family)| format!("{:.2}%, {family}", 100.0 * loss)),
            &proof.map_or(String::new(), times),
            &bound.map_or(String::new(), times),
        ]);
        idle.extend((is_idle && bound.is_none()).then_some(engine));
    }
    table.finish(format!("These engines earn nothing: {idle:?}."))
}

impl Arguments {
    fn measure<'a>(
        &self,
        subjects: impl Iterator<Item = &'a Subject>,
        engines: &[&'static str],
        seed: u64,
    ) -> Result<Ledger> {
        let mut ledger = Ledger::new();
        let limit = Duration::try_from_secs_f64(self.seconds)?;
        for subject in subjects {
            let settings = Settings::default().time_limit(subject.time(limit)).seed(seed);
            let (watched, study) = Study::default().watch(settings.clone());
            let whole = (subject.solve)(&watched)?;
            let accounts = study.accounts();
            for &engine in engines {
                let may_be_missed = accounts.get(engine).is_some_and(|account| {
                    account.answers + account.bounds + account.successors > 0
                        || PROVIDERS.contains(&engine)
                });
                let study = Study::default().without(&[engine]);
                let without =
                    may_be_missed.then(|| (subject.solve)(&study.watch(settings.clone()).0));
                let losses = ledger.entry(engine).or_default().entry(subject.family.clone());
                losses.or_default().add(&whole, without.transpose()?.as_ref().unwrap_or(&whole));
            }
        }
        Ok(ledger)
    }

    fn rerun(&self, subjects: &[Subject], family: &str, engine: &'static str) -> Result<Losses> {
        let mut all = Losses::default();
        for seed in 1..=self.reruns {
            let members = subjects.iter().filter(|subject| subject.family == family);
            let losses = self.measure(members, &[engine], seed)?[engine][family];
            all.runs += losses.runs;
            all.answer += losses.answer;
            all.log_bound += losses.log_bound;
            all.proofs += losses.proofs;
            all.log_slowdown += losses.log_slowdown;
        }
        Ok(all)
    }
}

impl Losses {
    /// A run without a proof counts with the time that it had, so a slowdown may be understated.
    fn add(&mut self, whole: &Solution, without: &Solution) {
        self.runs += 1.0;
        self.answer += 1.0 - without.weight() / whole.weight();
        let bounds = without.upper_bound().zip(whole.upper_bound());
        self.log_bound += bounds.map_or(0.0, |(without, whole)| (without / whole).ln());
        if [whole, without].iter().any(|run| run.status() == Status::Optimal) {
            let seconds = |run: &Solution| run.elapsed().as_secs_f64().max(SHORTEST);
            self.proofs += 1.0;
            self.log_slowdown += (seconds(without) / seconds(whole)).ln();
        }
    }

    fn mean_answer(&self) -> f64 {
        self.answer / self.runs
    }

    fn bound_ratio(&self) -> f64 {
        (self.log_bound / self.runs).exp()
    }

    /// The geometric mean.
    fn slowdown(&self) -> f64 {
        (self.log_slowdown / self.proofs.max(1.0)).exp()
    }
}
