//! The numbers of vertices and edges that some lists begin with, and where their ids begin.

use crate::Error;
use crate::io::text::Text;
use crate::io::text::number::digits;
use crate::io::text::table::Row;
use crate::remedy::{Choice, Remedy};

/// The error for first rows that could be counts or an edge.
pub(in crate::io) fn doubt(text: &Text) -> Error {
    text.file_error("it may begin with the numbers of vertices and edges").settled_by(&[
        Remedy(Choice::Header, "yes", "reads them so"),
        Remedy(Choice::Header, "no", "reads them as vertices"),
    ])
}

/// `N M` on one row or two, `N` alone, `N M` with METIS's flags, or the `N N M` of a matrix.
#[derive(Clone, Copy)]
pub(in crate::io) struct Counts {
    pub rows: usize,
    pub vertices: u64,
    pub edges: Option<u64>,
}

/// What the pairs of ids in a list have shown.
#[derive(Default)]
pub(in crate::io) struct Ids {
    pub rows: u64,
    rising: u64,
    has_zero: bool,
    largest: u64,
}

impl Counts {
    /// What the first rows would say if they were counts.
    pub fn of(rows: &[Row]) -> Option<Self> {
        let numbers =
            |at: usize| rows.get(at)?.iter().map(|field| digits(field)).collect::<Option<Vec<_>>>();
        let (rows, vertices, edges) = match (&numbers(0)?[..], numbers(1).as_deref()) {
            (&[vertices], Some(&[edges])) => (2, vertices, Some(edges)),
            (&[vertices], _) => (1, vertices, None),
            (&[vertices, columns, edges], _) if vertices == columns && edges > 1 => {
                (1, vertices, Some(edges))
            }
            (&[vertices, edges] | &[vertices, edges, 0 | 1 | 10 | 11], _) => {
                (1, vertices, Some(edges))
            }
            _ => return None,
        };
        Some(Self { rows, vertices, edges })
    }

    /// Whether the first `rows`, which begin with them, are alike below them and fit them so far.
    pub fn may_describe(&self, rows: &[Row]) -> bool {
        let mut ends = rows[self.rows..].iter().flat_map(|row| row.iter().take(2));
        ends.all(|end| digits(end).is_some_and(|id| id <= self.vertices))
            && self.edges.is_none_or(|edges| edges + self.rows as u64 >= rows.len() as u64)
            && rows[self.rows..].windows(2).all(|pair| pair[0].len() == pair[1].len())
    }

    /// Whether they describe a list, which may have each edge in both directions. A number of
    /// edges that is a little off still does, if it is too large to be a vertex.
    pub fn describe(&self, ids: &Ids) -> bool {
        let (rows, is_tight) = (ids.rows, self.vertices <= ids.largest.saturating_add(1));
        rows > 0
            && ids.largest <= self.vertices
            && self.edges.is_none_or(|edges| {
                edges == rows
                    || is_tight && edges == rows / 2 && 2 * ids.rising == rows
                    || is_tight && edges > self.vertices && edges.abs_diff(rows) <= rows / 10
            })
    }
}

impl Ids {
    #[inline]
    pub fn see(&mut self, u: u64, v: u64) {
        (self.rows, self.rising) = (self.rows + 1, self.rising + u64::from(u < v));
        (self.has_zero, self.largest) =
            (self.has_zero || u.min(v) == 0, self.largest.max(u.max(v)));
    }

    /// The first id of `count` vertices: 0 or 1 as the ids show, or else the `usual` one. `None` if
    /// they fit neither.
    #[inline]
    pub fn first(&self, count: u64, usual: u64) -> Option<u64> {
        let first = match (self.has_zero, self.largest == count) {
            _ if self.rows == 0 => return Some(usual),
            (true, _) => 0,
            (false, true) => 1,
            (false, false) => usual,
        };
        (self.largest < first + count).then_some(first)
    }
}
