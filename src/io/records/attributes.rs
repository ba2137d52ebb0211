//! What a file says of an edge beside its ends. It is parsed only if it is needed.

use super::EdgeWeights;
use crate::io::text::Text;
use crate::io::text::number::{infinity, is_missing, is_number};
use crate::io::text::selection::Test;
use crate::io::text::warning::Oddity;
use crate::remedy::{Choice, Remedy};
use crate::{Result, memory};

/// The names of an edge's weight, the first preferred. Newman's files and D3 use the second.
pub(super) const WEIGHT_NAMES: [&str; 2] = ["weight", "value"];

/// These tell edges apart, and are never their weights.
const IDENTIFIERS: [&str; 7] = ["id", "key", "edge id", "networkx_key", "suid", "name", "label"];

pub(in crate::io) const UNNAMED_WEIGHTS: Oddity = Oddity(
    "edges whose numbers are not called weight, and were ignored",
    &[Remedy(Choice::EdgeWeights, "NAME", "takes one")],
);

#[derive(Clone, Copy)]
pub(in crate::io) enum Value<'a> {
    None,
    Number(f64),
    /// A field of the current row.
    Column(usize),
    /// The current row of a table: the column of its weight, and that of each test.
    Row {
        weight: Option<usize>,
        tested: &'a [Option<usize>],
    },
    Attributes(&'a Attributes),
}

/// Names in lower case, each with its text.
#[derive(Default)]
pub(in crate::io) struct Attributes(Vec<(String, String)>);

impl Attributes {
    pub fn push(&mut self, name: &str, value: &str, text: &Text) -> Result<()> {
        let attribute = (name.to_lowercase(), value.trim().to_owned());
        // A third of the limit leaves room for the text of each.
        memory::push(&mut self.0, attribute, text.options.memory_limit / 3)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(own, _)| own == name)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    pub(super) fn has_weight(&self) -> bool {
        WEIGHT_NAMES.iter().any(|name| self.has(name))
    }

    /// The attribute of this name, or without one the weight.
    fn get(&self, name: Option<&str>, text: &Text) -> Result<Option<&str>> {
        let usual = || WEIGHT_NAMES.into_iter().find(|name| self.has(name)).map(str::to_owned);
        let Some(name) = name.map(str::to_lowercase).or_else(usual) else { return Ok(None) };
        let mut values = self.iter().filter(|&(own, _)| own == name).map(|(_, value)| value);
        let first = values.next();
        if values.any(|other| Some(other) != first) {
            return Err(text.error(format!("an edge has several values for {name:?}")));
        }
        Ok(first)
    }
}

impl Value<'_> {
    /// The field in this column of the current row, if it has one that is no comment.
    #[inline]
    pub fn at(column: usize, text: &Text) -> Self {
        match text.field(column) {
            [] | [b'#'] | [b'#', b' ' | b'a'..=b'z', ..] => Self::None,
            _ => Self::Column(column),
        }
    }

    /// The weight of the edge, if it has one.
    #[inline]
    pub(super) fn weight(self, wanted: &EdgeWeights, text: &mut Text) -> Result<Option<f64>> {
        match (self, wanted) {
            (_, EdgeWeights::Unit) => Ok(Some(1.0)),
            (Self::Row { weight: Some(column), .. }, _)
            | (Self::Column(column), EdgeWeights::Usual) => text.number(column).map(Some),
            (Self::Number(number), EdgeWeights::Usual) => Ok(Some(number)),
            (Self::Attributes(attributes), EdgeWeights::Named(name)) => {
                let missing = || text.error(format!("an edge has no attribute {name:?}"));
                let found = attributes.get(Some(name), text)?.ok_or_else(missing)?;
                text.parse_number(found.as_bytes()).map(Some)
            }
            (_, EdgeWeights::Named(name)) => Err(text
                .error(format!("an edge has no attribute {name:?}, since this format names none"))),
            (Self::Attributes(attributes), EdgeWeights::Usual) => {
                if let Some(found) = attributes.get(None, text)? {
                    return text.parse_number(found.as_bytes()).map(Some);
                }
                let may_be_weight = |(name, value): (&str, &str)| {
                    !IDENTIFIERS.contains(&name) && is_number(value.as_bytes())
                };
                text.warn_if(attributes.iter().any(may_be_weight), UNNAMED_WEIGHTS);
                Ok(None)
            }
            (Self::None | Self::Row { weight: None, .. }, EdgeWeights::Usual) => Ok(None),
        }
    }

    /// An edge that has no value for a test fails it.
    pub(super) fn passes(self, tests: &[Test], text: &mut Text) -> Result<bool> {
        for (place, test) in tests.iter().enumerate() {
            let value = match self {
                Self::Row { weight, tested } => match tested[place].or(weight) {
                    Some(column) => text.score(column)?,
                    None => return Err(text.error(test.untestable())),
                },
                Self::Column(column) if test.is_of_weight() => text.score(column)?,
                Self::Number(number) if test.is_of_weight() => number,
                Self::Attributes(attributes) => {
                    let name = Some(test.column()).filter(|_| !test.is_of_weight());
                    match attributes.get(name, text)?.filter(|v| !is_missing(v.as_bytes())) {
                        Some(found) => infinity(found.as_bytes())
                            .map_or_else(|| text.parse_number(found.as_bytes()), Ok)?,
                        None => f64::NAN,
                    }
                }
                _ => return Err(text.error(test.untestable())),
            };
            text.warn_if(value.is_nan(), "rows that fail a test because they have no value for it");
            if value.is_nan() || !test.passes(value) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
