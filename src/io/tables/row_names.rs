//! Matching the names of a matrix's rows to those of its columns.

use crate::Result;
use crate::io::Labels;
use crate::io::labels::{look_up, spelled_id};
use crate::io::text::Text;
use crate::io::text::number::digits;
use crate::io::text::table::Row;
use std::collections::{HashMap, HashSet};

/// Whether `heading` is `name`, or what a program makes of it. R turns `HLA-A` into `HLA.A`, and
/// `101` into `X101`.
pub(super) fn is_altered(heading: &[u8], name: &[u8]) -> bool {
    let letters = |text: &[u8]| -> Vec<u8> {
        text.iter()
            .filter(|byte| byte.is_ascii_alphanumeric())
            .map(u8::to_ascii_lowercase)
            .collect()
    };
    let (heading, name) = (letters(heading), letters(name));
    heading == name || heading.strip_prefix(b"x") == Some(&name)
}

/// The vertex of each row, and in the end the labels of all.
pub(super) struct RowNames {
    headings: Vec<String>,
    index: HashMap<String, usize>,
    /// Whether the headings only count the columns, as `0`, `V1` or `X1` do.
    do_headings_count: bool,
    /// Whether the names of the rows only count them.
    do_rows_count: bool,
    /// The vertices that have had a row, with its name.
    rows: HashMap<usize, String>,
    /// Whether some row has a better name than its column.
    is_renamed: bool,
}

impl RowNames {
    pub fn new(headings: Option<&Row>, text: &mut Text) -> Result<Self> {
        let headings = headings.map_or(&[][..], Vec::as_slice);
        let counts = |prefix: &[u8], first: u64| {
            let number = |heading: &Vec<u8>| digits(heading.strip_prefix(prefix)?);
            headings.iter().zip(first..).all(|(heading, count)| number(heading) == Some(count))
        };
        let do_headings_count =
            counts(b"", 0) || [&b""[..], b"V", b"X"].iter().any(|it| counts(it, 1));
        let headings = headings.iter().map(|name| text.decode(name)).collect::<Result<Vec<_>>>()?;
        let index = Labels::from_names(headings.clone()).index();
        if index.len() < headings.len() {
            return Err(text.file_error("two columns have the same name"));
        }
        let rows = HashMap::new();
        Ok(Self {
            headings,
            index,
            do_headings_count,
            do_rows_count: false,
            rows,
            is_renamed: false,
        })
    }

    /// The vertex of the row at `place`. Only the rows of a square may come in any order.
    pub fn vertex(
        &mut self,
        place: usize,
        name: &[u8],
        is_square: bool,
        text: &mut Text,
    ) -> Result<usize> {
        let counts = spelled_id(name).is_some_and(|id| [place, place + 1].contains(&(id as usize)));
        let name = text.decode(name)?;
        let column = look_up(&self.index, &name);
        let heading = self.headings.get(place).map(String::as_bytes);
        let is_own = heading.is_none_or(|heading| is_altered(heading, name.as_bytes()));
        self.do_rows_count =
            counts && (self.do_rows_count || self.rows.is_empty() && column.is_none());
        let vertex = match column {
            _ if self.do_rows_count && heading.is_some() => Some(place),
            Some(column) => Some(column).filter(|_| is_square || column == place),
            None => {
                self.is_renamed = true;
                // Ids on both sides must be the same ones.
                let are_ids =
                    heading.and_then(digits).is_some() && digits(name.as_bytes()).is_some();
                (is_own || self.do_headings_count && !are_ids).then_some(place)
            }
        };
        let Some(vertex) = vertex.filter(|vertex| !self.rows.contains_key(vertex)) else {
            return Err(text.error(format!(
                "the row {name:?} has no column of its own: a matrix needs the same names on both sides"
            )));
        };
        self.rows.insert(vertex, name);
        Ok(vertex)
    }

    /// Whether the rows so far have had the names of their columns.
    pub fn do_match(&self) -> bool {
        let is_named = |(&vertex, name): (&usize, &String)| {
            self.headings.get(vertex).is_some_and(|it| is_altered(it.as_bytes(), name.as_bytes()))
                || look_up(&self.index, name).is_some()
        };
        !self.rows.is_empty() && self.rows.iter().all(is_named)
    }

    /// The labels of `order` vertices, which count from 1 unless each has a name of its own.
    pub fn into_labels(mut self, order: usize, text: &mut Text) -> Labels {
        let name = |vertex: usize| {
            let (row, heading) = (self.rows.remove(&vertex), self.headings.get(vertex).cloned());
            if self.is_renamed { row.or(heading) } else { heading.or(row) }
        };
        let names: Option<Vec<String>> = (0..order).map(name).collect();
        let repeats =
            names.as_ref().map_or(0, |it| order - it.iter().collect::<HashSet<_>>().len());
        text.warn_of("names of rows that come again, so the vertices count from 1", repeats);
        let names = names.filter(|_| repeats == 0 && order > 0);
        names.map_or(Labels::counting(1, order), Labels::from_names)
    }
}
