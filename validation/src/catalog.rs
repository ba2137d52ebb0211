//! The table of best known values, and the files of a folder that it has a row for.

use crate::instances::parse_tsv;
use anyhow::{Context, Result, ensure};
use qualex::io::Reader;
use serde::Deserialize;
use std::path::{Path, PathBuf};

/// Some published values were rounded to single precision, or added up in it.
const ROUNDING: f64 = 1e-6;

#[derive(Deserialize)]
pub struct Entry {
    pub set: String,
    pub instance: String,
    pub problem: String,
    pub weights: String,
    pub best: f64,
    pub proved: String,
    pub vertices: Option<usize>,
    pub edges: Option<usize>,
}

impl Entry {
    /// How far from `best` an answer may be and still count as equal.
    pub fn slack(&self) -> f64 {
        if self.best.fract() == 0.0 { 0.0 } else { ROUNDING * self.best }
    }
}

pub struct Instance {
    pub entry: Entry,
    pub path: PathBuf,
    /// Its number, from 1, in a file of several, as OR-Library publishes them.
    place: Option<usize>,
}

impl Instance {
    pub fn reader(&self) -> Reader {
        self.place.into_iter().fold(Reader::default(), Reader::instance)
    }
}

/// The instances of the table that are in `folder`, in the table's order.
pub fn find(folder: &Path, weighted: bool) -> Result<Vec<Instance>> {
    let listing = folder.read_dir().with_context(|| folder.display().to_string())?;
    let mut paths = listing.map(|file| Ok(file?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    let mut found = Vec::new();
    for entry in parse_tsv::<Entry>(include_str!("../data/best_known.tsv"))? {
        let has_both = ["dimacs", "bhoslib"].contains(&entry.set.as_str());
        if has_both && weighted == (entry.weights == "file") {
            continue;
        }
        let named = |stem: &str| paths.iter().find(|path| has_stem(path, stem)).cloned();
        let in_collection = || {
            let (stem, place) = entry.instance.split_once('_').filter(|_| entry.set == "qubo")?;
            Some((named(stem)?, Some(place.parse().ok()?)))
        };
        if let Some((path, place)) =
            named(&entry.instance).map(|path| (path, None)).or_else(in_collection)
        {
            let mut entry = entry;
            // BHOSLIB publishes each graph twice; the .clq file is the complement.
            if entry.set == "bhoslib" && path.to_string_lossy().contains(".clq") {
                entry.problem = "clique".to_owned();
            }
            found.push(Instance { entry, path, place });
        }
    }
    ensure!(
        !found.is_empty(),
        "{} has no instance that data/best_known.tsv names",
        folder.display()
    );
    Ok(found)
}

/// A name such as `C125.9` has a point of its own, so an extension must begin with a letter.
fn has_stem(path: &Path, stem: &str) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let rest = name.strip_prefix(stem).and_then(|rest| rest.strip_prefix('.'));
    name == stem || rest.is_some_and(|extension| extension.starts_with(char::is_alphabetic))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_are_found_under_their_published_names() {
        let folder = tempfile::tempdir().unwrap();
        let files = ["C125.9.clq.b", "frb30-15-1.clq", "C125.txt", "bqp50.txt"];
        for name in files {
            std::fs::write(folder.path().join(name), "2\n1 1\n1 1 5\n2 1\n1 2 7\n").unwrap();
        }
        let found = find(folder.path(), true).unwrap();
        let summary = |at: usize| (found[at].entry.best, found[at].entry.problem.as_str());
        assert_eq!(
            (found.len(), summary(0), summary(1)),
            (12, (2529.0, "clique"), (2990.0, "clique"))
        );
        let second = found[3].reader().qubo(&found[3].path).unwrap();
        assert_eq!(second.entries().collect::<Vec<_>>(), [(0, 1, 7.0)]);
        assert!(found[4].reader().qubo(&found[4].path).is_err());
    }
}
