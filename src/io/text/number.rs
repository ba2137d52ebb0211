//! Fields as numbers, and numbers as text.

use super::Text;
use super::fields::Delimiter;
use crate::remedy::{Choice, Remedy};
use crate::{Error, Result};
use std::fmt;

/// From here on, `f64` no longer holds every integer.
const EXACT_INTEGERS: f64 = (1u64 << 53) as f64;

/// A field of nothing but digits.
#[inline]
pub(in crate::io) fn digits(field: &[u8]) -> Option<u64> {
    if !(1..=19).contains(&field.len()) {
        return None;
    }
    field.iter().try_fold(0, |value, byte| {
        byte.is_ascii_digit().then(|| 10 * value + u64::from(byte - b'0'))
    })
}

/// Whether `field` is a number in some notation, finite or not.
pub(in crate::io) fn is_number(field: &[u8]) -> bool {
    digits(field).is_some() || tidy(field).replace([',', '.'], "").parse::<f64>().is_ok()
}

/// Whether `field` is empty, or one of the usual marks of a missing value.
pub(in crate::io) fn is_missing(field: &[u8]) -> bool {
    let marks = ["", "na", "nan", "-nan", "n/a", "#n/a", "null", "none"];
    marks.iter().any(|mark| field.eq_ignore_ascii_case(mark.as_bytes()))
}

/// The value of `inf` or `-Infinity`, in any case.
pub(in crate::io) fn infinity(field: &[u8]) -> Option<f64> {
    let word =
        field.last().filter(|last| last.is_ascii_alphabetic()).and(str::from_utf8(field).ok());
    word?.parse().ok().filter(|value: &f64| value.is_infinite())
}

/// The field with an ASCII minus, and without the spaces and apostrophes that group digits. NumPy 2
/// writes a number inside the name of its type, as in `np.float64(2.5)`.
fn tidy(field: &[u8]) -> String {
    let field = match field {
        [b'n' | b'N', b'p' | b'P', b'.', rest @ .., b')'] => {
            memchr::memchr(b'(', rest).map_or(field, |open| &rest[open + 1..])
        }
        _ => field,
    };
    String::from_utf8_lossy(field).replace('−', "-").replace(['\u{a0}', '\u{202f}', '\''], "")
}

/// Whether `mark` may group thousands in `number`, as in `12,345` or `1.234.567,8`.
fn may_group(number: &str, mark: char, other: char) -> bool {
    let whole = number.trim_start_matches(['-', '+']).split(other).next().unwrap_or_default();
    let Some((first, rest)) = whole.split_once(mark) else { return false };
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest.split(mark).all(|group| group.len() == 3 && digits(group.as_bytes()).is_some())
}

impl Text<'_> {
    pub(in crate::io) fn is_number(&self, column: usize) -> bool {
        is_number(self.field(column))
    }

    /// A field as a whole number that is not negative. `what` names it in an error.
    #[inline]
    pub(in crate::io) fn count(&self, column: usize, what: &str) -> Result<usize> {
        let field = self.field(column);
        // A table that passed through floating point writes 3 as 3.0 or 3.000e+00.
        let written_as_real = || {
            let value =
                tidy(field).parse::<f64>().ok().filter(|_| !may_group(&tidy(field), '.', ','))?;
            (value.fract() == 0.0 && value >= 0.0).then_some(value as u64)
        };
        let value =
            digits(field).or_else(written_as_real).ok_or_else(|| self.unexpected(field, what))?;
        Ok(value.try_into().unwrap_or(usize::MAX))
    }

    /// A field as one of `count` vertices that the file numbers from `first`; the result is from 0.
    #[inline]
    pub(in crate::io) fn vertex(&self, column: usize, first: usize, count: usize) -> Result<usize> {
        self.in_range(self.count(column, "a vertex id")?, first, count)
    }

    #[inline]
    pub(in crate::io) fn in_range(&self, id: usize, first: usize, count: usize) -> Result<usize> {
        id.checked_sub(first).filter(|&v| v < count).ok_or_else(|| {
            self.error(format!("id {id} is out of range: the header declares {count}, and this format numbers them from {first}"))
        })
    }

    /// A field as a finite number.
    #[inline]
    pub(in crate::io) fn number(&mut self, column: usize) -> Result<f64> {
        let field = self.field(column);
        let (sign, unsigned) = field.strip_prefix(b"-").map_or((1.0, field), |rest| (-1.0, rest));
        if let Some(value) = digits(unsigned).filter(|&value| value < 1 << 53) {
            return Ok(sign * value as f64);
        }
        // Without a comma here or before, the usual notation is the only one that it can be in.
        let is_plain = self.is_number_cell(column)
            || !self.has_decimal_commas && self.options.decimal_comma != Some(true);
        let plain = str::from_utf8(field).ok().filter(|_| is_plain).map(str::parse::<f64>);
        if let Some(Ok(value)) = plain
            && value.abs() < EXACT_INTEGERS
        {
            return Ok(value);
        }
        let field = field.to_vec();
        self.parse_number(&field)
    }

    /// A field as a number that is only compared, and so may be infinite. A missing one is NaN.
    #[inline]
    pub(in crate::io) fn score(&mut self, column: usize) -> Result<f64> {
        match self.field(column) {
            [b'0'..=b'9', ..] => self.number(column),
            field if is_missing(field) => Ok(f64::NAN),
            field => infinity(field).map_or_else(|| self.number(column), Ok),
        }
    }

    pub(in crate::io) fn parse_number(&mut self, field: &[u8]) -> Result<f64> {
        let mut number = tidy(field);
        let decimal_comma = self.has_decimal_comma(&number)?;
        let (grouping, decimal) = if decimal_comma { ('.', ',') } else { (',', '.') };
        if may_group(&number, grouping, decimal) {
            number = number.replace(grouping, "");
        }
        let value =
            number.replace(decimal, ".").parse::<f64>().ok().filter(|value| value.is_finite());
        let value = value.ok_or_else(|| self.unexpected(field, "a finite number"))?;
        let unsigned = number.trim_start_matches(['-', '+', '0']);
        if value.abs() >= EXACT_INTEGERS
            && unsigned.bytes().all(|byte| byte.is_ascii_digit())
            && format!("{:.0}", value.abs()) != unsigned
        {
            self.warn("integers rounded because a 64-bit float cannot hold them");
        }
        Ok(value)
    }

    /// Decides by the options, by the number itself, or by what the file has shown so far.
    fn has_decimal_comma(&mut self, number: &str) -> Result<bool> {
        if let Some(decided) = self.options.decimal_comma {
            return Ok(decided);
        }
        let by_semicolons = self.delimiter == Delimiter::Byte(b';') || self.line().contains(&b';');
        let decimal_comma = match (number.rfind(','), number.rfind('.')) {
            (Some(comma), Some(point)) => Some(comma > point),
            (Some(_), None) if number.matches(',').count() > 1 => Some(false),
            (Some(_), None) if by_semicolons || self.has_decimal_commas => Some(true),
            (Some(_), None) => (!may_group(number, ',', '.')).then_some(true),
            (None, _) => {
                (!(self.has_decimal_commas && may_group(number, '.', ','))).then_some(false)
            }
        };
        self.has_decimal_commas |= decimal_comma == Some(true);
        decimal_comma.ok_or_else(|| {
            self.error(format!("{number:?} has a decimal mark or a thousands mark")).settled_by(&[
                Remedy(Choice::Decimal, "comma", "takes the comma for the decimal mark"),
                Remedy(Choice::Decimal, "point", "takes the point"),
            ])
        })
    }

    #[cold]
    pub(in crate::io) fn unexpected(&self, found: &[u8], expected: &str) -> Error {
        if found.is_empty() {
            return self.error(format!("expected {expected}, but the line ends"));
        }
        let found = String::from_utf8_lossy(&found[..found.len().min(40)]);
        self.error(format!("expected {expected}, found {found:?}"))
    }
}

/// The shortest text that reads back as the same number.
pub(in crate::io) struct Shortest(pub f64);

impl fmt::Display for Shortest {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-5..EXACT_INTEGERS).contains(&self.0.abs()) {
            write!(formatter, "{}", self.0)
        } else {
            write!(formatter, "{:e}", self.0)
        }
    }
}
