//! What a reader or writer dropped or doubted.

use super::LOOPS;
use crate::Problem;
use crate::remedy::{self, Remedy};
use std::fmt;

/// One kind of oddity in a file, with how often it occurred.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    file: String,
    pub(in crate::io) oddity: Oddity,
    pub(in crate::io) count: usize,
    line: Option<u64>,
}

/// What a warning says, and the options that would settle it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::io) struct Oddity(pub &'static str, pub &'static [Remedy]);

impl From<&'static str> for Oddity {
    fn from(message: &'static str) -> Self {
        Self(message, &[])
    }
}

impl Warning {
    pub(in crate::io) fn new(file: &str, oddity: Oddity, count: usize, line: Option<u64>) -> Self {
        Self { file: file.to_owned(), oddity, count, line }
    }

    /// How many lines, vertices or edges it concerns.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether it matters to `problem`. Loops are ignored only by cliques and independent sets.
    pub fn applies_to(&self, problem: Problem) -> bool {
        self.oddity.0 != LOOPS || problem != Problem::VertexCover
    }

    /// The first line that it concerns, from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The options of reading that would settle the matter. There are none if it only says what was
    /// dropped.
    pub fn remedies(&self) -> &[Remedy] {
        self.oddity.1
    }

    /// The message, with each of those options as `spell` writes it.
    pub fn worded(&self, spell: impl Fn(&Remedy) -> String) -> String {
        let Oddity(message, remedies) = self.oddity;
        let advice = remedy::advice(remedies, &spell);
        let place = self.line.map(|line| format!(", first on line {line}")).unwrap_or_default();
        format!("{}: {message}{advice}: {}{place}", self.file, self.count)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(Remedy::as_flag))
    }
}
