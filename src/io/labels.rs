//! The ids or names that a file gives to its vertices.

use super::text::encoding::composed;
use crate::{Error, Result};
use std::collections::HashMap;

/// What a file calls each vertex: all integers, or all text.
#[derive(Clone, Debug)]
pub struct Labels(pub(super) Kind);

#[derive(Clone, Debug)]
pub(super) enum Kind {
    /// The file declares how many vertices there are.
    Counting {
        first: u64,
        count: usize,
    },
    Ids(Vec<u64>),
    Names(Vec<String>),
}

impl Labels {
    /// The `count` ids from `first` on.
    pub fn counting(first: u32, count: usize) -> Self {
        Self(Kind::Counting { first: first.into(), count })
    }

    /// Integer ids if every name is one, written without sign or leading zero.
    pub(super) fn from_names(names: Vec<String>) -> Self {
        let ids: Option<Vec<u64>> = names.iter().map(|name| plain_id(name.as_bytes())).collect();
        Self(ids.map_or(Kind::Names(names), Kind::Ids))
    }

    /// The id of `vertex`, if the labels are integers.
    pub fn id(&self, vertex: usize) -> Option<u64> {
        match &self.0 {
            Kind::Counting { first, count } => (vertex < *count).then(|| first + vertex as u64),
            Kind::Ids(ids) => ids.get(vertex).copied(),
            Kind::Names(_) => None,
        }
    }

    /// The name or id of `vertex` as text, if there is such a vertex.
    pub fn name(&self, vertex: usize) -> Option<String> {
        match &self.0 {
            Kind::Names(names) => names.get(vertex).cloned(),
            _ => self.id(vertex).map(|id| id.to_string()),
        }
    }

    /// The vertices of `list`: one label, or else several with commas between them.
    ///
    /// # Errors
    ///
    /// If no vertex has one of the labels.
    ///
    /// ```
    /// assert_eq!(qualex::io::Labels::counting(1, 5).find("2, 5")?, [1, 4]);
    /// # Ok::<(), qualex::Error>(())
    /// ```
    pub fn find(&self, list: &str) -> Result<Vec<usize>> {
        let index = self.index();
        let find = |name: &str| {
            let vertex = look_up(&index, name).or_else(|| look_up(&index, name.trim()));
            vertex.ok_or_else(|| {
                Error::InvalidArgument(format!("there is no vertex {:?}", name.trim()))
            })
        };
        let several =
            |_| list.split(',').filter(|name| !name.trim().is_empty()).map(find).collect();
        find(list).map(|vertex| vec![vertex]).or_else(several)
    }

    /// The number of vertices that it names.
    #[expect(
        clippy::len_without_is_empty,
        reason = "no caller needs it, and it could not be withdrawn"
    )]
    pub fn len(&self) -> usize {
        match &self.0 {
            Kind::Counting { count, .. } => *count,
            Kind::Ids(ids) => ids.len(),
            Kind::Names(names) => names.len(),
        }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = String> {
        (0..self.len()).filter_map(|vertex| self.name(vertex))
    }

    /// The vertex of each name, for [`look_up`].
    pub(super) fn index(&self) -> HashMap<String, usize> {
        self.names().map(|name| composed(&name).into_owned()).zip(0..).collect()
    }

    /// The label as one field of a line. Names are quoted, and kept from being formulas.
    pub(super) fn field(&self, vertex: usize, for_spreadsheet: bool) -> String {
        let name = self.name(vertex).unwrap_or_default();
        let is_word = !name.is_empty()
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if self.id(vertex).is_some() || is_word && !for_spreadsheet {
            return name;
        }
        if for_spreadsheet { guarded(&name) } else { quoted(&name) }
    }
}

impl PartialEq for Labels {
    fn eq(&self, other: &Self) -> bool {
        self.names().eq(other.names())
    }
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// The name in quotes, and behind an apostrophe if a spreadsheet would compute it.
pub(super) fn guarded(name: &str) -> String {
    if is_formula(name.as_bytes()) { quoted(&format!("'{name}")) } else { quoted(name) }
}

/// Whether a spreadsheet would compute `name`, once any apostrophes are taken off it.
fn is_formula(name: &[u8]) -> bool {
    name.iter()
        .find(|&&byte| byte != b'\'' && byte != b' ')
        .is_some_and(|byte| b"=+-@\t".contains(byte))
}

/// Takes off the apostrophe that [`Labels::field`] puts before a formula.
pub(super) fn unguarded(field: &[u8]) -> &[u8] {
    field.strip_prefix(b"'").filter(|name| is_formula(name)).unwrap_or(field)
}

/// An id as it stands, or as a table that passed through floating point writes it: 3.0 or 3e+00.
pub(super) fn spelled_id(field: &[u8]) -> Option<u64> {
    plain_id(field).or_else(|| {
        let text = std::str::from_utf8(field).ok()?;
        let is_real = text.contains(['.', '+']) && text.starts_with(|c: char| c.is_ascii_digit());
        let has_three_decimals = text.split_once('.').is_some_and(|(_, rest)| rest.len() == 3);
        let value = text.parse::<f64>().ok().filter(|_| is_real && !has_three_decimals)?;
        (value.fract() == 0.0 && value < 9e15).then_some(value as u64)
    })
}

/// The vertex of `name` in an [`index`](Labels::index).
pub(super) fn look_up(index: &HashMap<String, usize>, name: &str) -> Option<usize> {
    index
        .get(&*composed(name))
        .or_else(|| index.get(&spelled_id(name.as_bytes())?.to_string()))
        .copied()
}

/// An integer that would be written back just as it stands.
#[inline]
pub(super) fn plain_id(field: &[u8]) -> Option<u64> {
    super::text::number::digits(field).filter(|_| field.len() == 1 || field[0] != b'0')
}
