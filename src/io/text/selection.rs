//! The columns and rows of a table that the caller asks for.

use super::number::digits;
use super::table::Row;
use crate::{Error, Result};

#[derive(Clone, Debug, Default)]
pub(in crate::io) struct Selection {
    /// Each is a column, or several with `+` between them.
    pub ends: Option<[String; 2]>,
    pub tests: Vec<Test>,
}

/// Where a table has what was asked for.
#[derive(Default)]
pub(in crate::io) struct Places {
    pub ends: Option<[Vec<usize>; 2]>,
    /// `None` for a test of the edge's weight, wherever that is.
    pub tested: Vec<Option<usize>>,
    pub weight: Option<usize>,
}

/// `COLUMN>NUMBER`, `abs(COLUMN)<=NUMBER`, or the like.
#[derive(Clone, Debug)]
pub(in crate::io) struct Test {
    column: String,
    is_of_size: bool,
    is_above: bool,
    or_equal: bool,
    threshold: f64,
}

impl Test {
    pub fn parse(condition: &str) -> Result<Self> {
        let parse = || {
            let (column, rest) = condition.split_at(condition.rfind(['<', '>'])?);
            let (is_above, or_equal) = (rest.starts_with('>'), rest[1..].starts_with('='));
            let threshold: f64 = rest[1 + usize::from(or_equal)..].trim().parse().ok()?;
            let inner = column.trim().strip_prefix("abs(").and_then(|rest| rest.strip_suffix(')'));
            let (column, is_of_size) = (inner.unwrap_or(column).trim().to_owned(), inner.is_some());
            let is_valid = !column.is_empty() && !threshold.is_nan();
            is_valid.then_some(Self { column, is_of_size, is_above, or_equal, threshold })
        };
        let rule =
            || format!("{condition:?} is not a condition like COLUMN>NUMBER, with >, >=, < or <=");
        parse().ok_or_else(|| Error::InvalidArgument(rule()))
    }

    pub fn column(&self) -> &str {
        &self.column
    }

    /// Whether it means the entry of a matrix or the weight of an edge, where no heading says else.
    pub fn is_of_weight(&self) -> bool {
        ["value", "weight"].iter().any(|name| self.column.eq_ignore_ascii_case(name))
    }

    pub fn passes(&self, value: f64) -> bool {
        let value = if self.is_of_size { value.abs() } else { value };
        if value == self.threshold {
            self.or_equal
        } else {
            (value > self.threshold) == self.is_above
        }
    }

    pub fn round_to_single(&mut self) {
        self.threshold = f64::from(self.threshold as f32);
    }

    pub fn untestable(&self) -> String {
        format!(
            "an edge has no {:?} to test: a test is for tables, matrices and edges with weights",
            self.column
        )
    }
}

impl Selection {
    pub fn is_empty(&self) -> bool {
        self.ends.is_none() && self.tests.is_empty()
    }

    /// The places of its columns, and of that of the `weight`, under these headings; or the first
    /// column that is missing.
    pub fn places<'a>(
        &'a self,
        weight: Option<&'a str>,
        headings: &Row,
    ) -> std::result::Result<Places, &'a str> {
        let find = |column| place(column, headings).ok_or(column);
        // A heading may have a plus of its own.
        let end = |name: &'a String| match place(name, headings) {
            Some(whole) => Ok(vec![whole]),
            None => name.split('+').map(str::trim).map(find).collect(),
        };
        let tested = |test: &'a Test| match place(&test.column, headings) {
            None if !test.is_of_weight() => Err(test.column()),
            found => Ok(found),
        };
        Ok(Places {
            ends: self.ends.as_ref().map(|[a, b]| Ok::<_, &str>([end(a)?, end(b)?])).transpose()?,
            tested: self.tests.iter().map(tested).collect::<std::result::Result<_, _>>()?,
            weight: weight.map(find).transpose()?,
        })
    }
}

impl Places {
    pub fn all(&self) -> impl Iterator<Item = usize> + '_ {
        let ends = self.ends.iter().flatten().flatten();
        ends.chain(self.tested.iter().flatten()).chain(&self.weight).copied()
    }
}

/// A column by its number from 1, or by its heading. Digits are a heading if they are in quotes, or
/// too many for a number.
pub(in crate::io) fn place(column: &str, headings: &[Vec<u8>]) -> Option<usize> {
    let exactly = |name: &str| headings.iter().position(|heading| heading == name.as_bytes());
    if let Some(number) = digits(column.as_bytes()) {
        let place = usize::try_from(number).ok()?.checked_sub(1);
        return place.filter(|&at| at < headings.len()).or_else(|| exactly(column)).or(place);
    }
    let quoted = || exactly(column.strip_prefix('"')?.strip_suffix('"')?);
    let bare = |name: &str| name.trim_start_matches(['#', '%']).trim().to_lowercase();
    let is_alike = |heading: &Vec<u8>| bare(&String::from_utf8_lossy(heading)) == bare(column);
    exactly(column).or_else(quoted).or_else(|| headings.iter().position(is_alike))
}
