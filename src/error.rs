//! The one error type of the library.

use crate::remedy::{self, Remedy};

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call gave no answer. Reaching a limit is not an error: see [`Status`](crate::Status).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be opened, read or written.
    #[error("{file}: {source}")]
    #[non_exhaustive]
    Io {
        /// The name of the file.
        file: String,
        /// What the system reported.
        source: std::io::Error,
    },
    /// A file is malformed, ambiguous, or past a limit.
    #[error("{file}: {}{message}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
    #[non_exhaustive]
    Parse {
        /// The name of the file.
        file: String,
        /// The line at fault, from 1, if it is a single line.
        line: Option<u64>,
        /// The cause, and after it any remedies as flags of the command line.
        message: String,
        /// The options of reading that would settle the matter.
        remedies: Vec<Remedy>,
    },
    /// A vertex or variable is not in `0..count`.
    #[error("vertex {vertex} is out of range: there are {count}, numbered from 0")]
    #[non_exhaustive]
    VertexOutOfRange {
        /// The vertex that was given.
        vertex: usize,
        /// How many there are.
        count: usize,
    },
    /// A weight is NaN or infinite, or the weights add up to infinity.
    #[error("weights and their sum must be finite numbers, but one is {weight}")]
    #[non_exhaustive]
    NonFiniteWeight {
        /// The weight or sum at fault.
        weight: f64,
    },
    /// A vector has the wrong number of entries.
    #[error("expected {expected} values, found {found}")]
    #[non_exhaustive]
    LengthMismatch {
        /// The number needed.
        expected: usize,
        /// The number given.
        found: usize,
    },
    /// A set of vertices does not solve the problem it was given for.
    #[error("vertices {first} and {second} {reason}")]
    #[non_exhaustive]
    Infeasible {
        /// One vertex of a pair that breaks the rule.
        first: usize,
        /// The other.
        second: usize,
        /// The rule that they break.
        reason: &'static str,
    },
    /// The included and excluded vertices leave no answer, or the start does not keep to them.
    #[error("{} {reason}", match second {
        Some(second) => format!("vertices {first} and {second}"),
        None => format!("vertex {first}"),
    })]
    #[non_exhaustive]
    Restriction {
        /// The vertex at fault, or one of a pair.
        first: usize,
        /// The other.
        second: Option<usize>,
        /// What is wrong with them.
        reason: &'static str,
    },
    /// The work needs more memory than the limit allows or the system grants.
    #[error("{what} needs {} of memory, {}", size(*needed), match limit {
        Some(limit) => format!("more than the memory limit of {}", size(*limit)),
        None => "more than the system grants".to_owned(),
    })]
    #[non_exhaustive]
    TooLarge {
        /// What the memory is for.
        what: String,
        /// The bytes needed.
        needed: u64,
        /// The limit in bytes, or `None` if it was the system that refused.
        limit: Option<u64>,
    },
    /// A setting or argument is outside its range.
    #[error("{0}")]
    InvalidArgument(String),
    /// A certificate does not prove its bound for this graph.
    #[error("the certificate is refused: {0}")]
    Certificate(String),
    /// A search has an answer, but no proof was written: a limit came first, or the target was reached.
    #[error("there is no proof: {0}")]
    NoProof(String),
    /// The eigendecomposition did not converge, or failed its residual check.
    #[error("the eigendecomposition failed: {0}")]
    Decomposition(String),
    /// A step that has no partial result was ended by the time limit or the cancel handle.
    #[error("it was stopped before it had a result")]
    Cancelled,
}

impl Error {
    /// The message, with each option that it suggests as `spell` writes it. A program that has other
    /// names for them than the command line shows this.
    ///
    /// ```
    /// use qualex::io::{Input, Reader};
    ///
    /// let error = Reader::default().graph(Input::stream("in", &b"p edge 1 0\nn 1 1,234\n"[..]));
    /// let spell = |remedy: &qualex::io::Remedy| format!("{}={}", remedy.choice().name(), remedy.value());
    /// assert!(error.unwrap_err().worded(spell).contains("decimal=comma"));
    /// ```
    pub fn worded(&self, spell: impl Fn(&Remedy) -> String) -> String {
        let Self::Parse { remedies, .. } = self else { return self.to_string() };
        let (whole, flags) = (self.to_string(), remedy::advice(remedies, &Remedy::as_flag));
        whole.strip_suffix(&flags).unwrap_or(&whole).to_owned() + &remedy::advice(remedies, &spell)
    }

    /// Adds to an error in a file the options that would settle it.
    pub(crate) fn settled_by(mut self, options: &[Remedy]) -> Self {
        if let Self::Parse { message, remedies, .. } = &mut self {
            message.push_str(&remedy::advice(options, &Remedy::as_flag));
            *remedies = options.to_vec();
        }
        self
    }
}

fn size(bytes: u64) -> String {
    let units = [("GiB", 1 << 30), ("MiB", 1 << 20), ("KiB", 1 << 10)];
    match units.into_iter().find(|&(_, unit)| bytes >= unit) {
        Some((name, unit)) => format!("{:.1} {name}", bytes as f64 / unit as f64),
        None => format!("{bytes} bytes"),
    }
}

pub(crate) fn require(holds: bool, rule: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::InvalidArgument(rule.to_owned())) }
}

pub(crate) fn check_vertex(vertex: usize, count: usize) -> Result<()> {
    if vertex < count { Ok(()) } else { Err(Error::VertexOutOfRange { vertex, count }) }
}

pub(crate) fn check_finite(weight: f64) -> Result<()> {
    if weight.is_finite() { Ok(()) } else { Err(Error::NonFiniteWeight { weight }) }
}

/// Checks that there are `expected` values, and that no sum of them can overflow.
pub(crate) fn check_values(values: &[f64], expected: usize) -> Result<()> {
    if values.len() != expected {
        return Err(Error::LengthMismatch { expected, found: values.len() });
    }
    check_finite(values.iter().map(|value| value.abs()).sum())
}
