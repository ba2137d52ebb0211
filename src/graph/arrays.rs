//! Graphs from the arrays that numerical code has, with no list of pairs in between.

use super::builder::ALWAYS_DENSE;
use super::{Adjacency, BitMatrix, Graph, SparseRows, bits, check_vertex_count};
use crate::error::{check_vertex, require};
use crate::{DEFAULT_MEMORY_LIMIT, Error, Result, memory, simd};

/// An entry of an adjacency matrix: `bool`, or one of the usual types of number.
pub trait MatrixEntry: Copy {
    /// Whether it is not 0.
    fn is_edge(self) -> bool;

    /// Whether it is neither NaN nor infinite.
    fn is_valid(self) -> bool {
        true
    }
}

macro_rules! matrix_entries {
    ($($whole:ty),*; $($real:ty),*) => {
        $(impl MatrixEntry for $whole {
            #[inline(always)]
            fn is_edge(self) -> bool {
                self != Self::default()
            }
        })*
        $(impl MatrixEntry for $real {
            #[inline(always)]
            fn is_edge(self) -> bool {
                self != 0.0
            }

            #[inline(always)]
            fn is_valid(self) -> bool {
                self.is_finite()
            }
        })*
    };
}

matrix_entries!(bool, u8, u16, u32, u64, usize, i8, i16, i32, i64; f32, f64);

impl Graph {
    /// A graph with unit weights from the n² entries of its adjacency matrix, by rows or by columns.
    /// An entry that is not 0 is an edge, on whichever side it is. The diagonal is ignored.
    ///
    /// # Errors
    ///
    /// If there are not n² entries, or one off the diagonal is not finite.
    ///
    /// ```
    /// let path = qualex::Graph::from_matrix(3, &[0, 1, 0, 1, 0, 1, 0, 1, 0])?;
    /// assert_eq!(path.edges().collect::<Vec<_>>(), [(0, 1), (1, 2)]);
    /// # Ok::<(), qualex::Error>(())
    /// ```
    pub fn from_matrix<T: MatrixEntry>(vertex_count: usize, entries: &[T]) -> Result<Self> {
        let (n, expected) = (vertex_count, vertex_count.saturating_mul(vertex_count));
        if entries.len() != expected {
            return Err(Error::LengthMismatch { expected, found: entries.len() });
        }
        let (mut matrix, mut are_valid) = (empty_matrix(n)?, true);
        simd::vectorized(
            #[inline(always)]
            || {
                for (v, row) in entries.chunks_exact(n.max(1)).enumerate() {
                    let is_valid =
                        |entries: &[T]| entries.iter().fold(true, |all, it| all & it.is_valid());
                    are_valid &= is_valid(&row[..v]) & is_valid(&row[v + 1..]);
                    let (words, (full, rest)) = (matrix.row_mut(v), row.as_chunks::<64>());
                    words.iter_mut().zip(full).for_each(|(word, entries)| *word = packed(entries));
                    if !rest.is_empty() {
                        words[full.len()] = packed(rest);
                    }
                }
            },
        );
        require(are_valid, "the entries of the matrix must be finite")?;
        Ok(of_either_side(matrix))
    }

    /// A graph with unit weights from compressed rows: `v` is joined to each vertex in
    /// `columns[starts[v]..starts[v + 1]]`. One direction of an edge is enough, the rows need not be
    /// sorted, and the diagonal is ignored.
    ///
    /// # Errors
    ///
    /// If `starts` does not rise from 0 to the number of columns, or a column is out of range.
    ///
    /// ```
    /// let path = qualex::Graph::from_csr(&[0, 1, 2, 2], &[1, 2])?;
    /// assert_eq!(path.edges().collect::<Vec<_>>(), [(0, 1), (1, 2)]);
    /// # Ok::<(), qualex::Error>(())
    /// ```
    pub fn from_csr<I: Copy + TryInto<usize>>(starts: &[I], columns: &[I]) -> Result<Self> {
        let (n, index) = (starts.len().saturating_sub(1), |at: &I| (*at).try_into().ok());
        check_vertex_count(n, DEFAULT_MEMORY_LIMIT)?;
        let ends = [starts.first(), starts.last()].map(|end| end.and_then(index));
        require(
            ends == [Some(0), Some(columns.len())] && starts.iter().map(index).is_sorted(),
            "`starts` must begin at 0, never fall, and end at the number of columns",
        )?;
        let all = columns.iter().map(index);
        require(all.clone().all(|v| v.is_some()), "a column is out of range: it is negative")?;
        all.flatten().max().map_or(Ok(()), |last| check_vertex(last, n))?;
        let row = |v: usize| {
            let [first, end] = [v, v + 1].map(|at| index(&starts[at]).unwrap_or(0));
            columns[first..end].iter().filter_map(index).filter(move |&u| u != v)
        };
        if n <= ALWAYS_DENSE || BitMatrix::bytes_for(n) <= 4.0 * columns.len() as f64 {
            let mut matrix = empty_matrix(n)?;
            (0..n).for_each(|v| row(v).for_each(|u| bits::insert(matrix.row_mut(v), u)));
            return Ok(of_either_side(matrix));
        }
        let what = || format!("a graph of {} entries", columns.len());
        memory::check(12.0 * columns.len() as f64, DEFAULT_MEMORY_LIMIT, what)?;
        let mut rows =
            SparseRows::from_fn(n, |v, entries| entries.extend(row(v).map(|u| u as u32)));
        if !rows.is_symmetric() {
            let pairs = |v: usize| rows.row(v).iter().map(move |&u| (v as u32, u));
            rows = SparseRows::from_edges(n, (0..n).flat_map(pairs));
        }
        Ok(Self::from_adjacency(Adjacency::Sparse(rows.into()), vec![1.0; n]))
    }
}

fn empty_matrix(n: usize) -> Result<BitMatrix> {
    let what = || format!("a dense graph of {n} vertices");
    memory::check(BitMatrix::bytes_for(n), DEFAULT_MEMORY_LIMIT, what).map(|()| BitMatrix::new(n))
}

fn of_either_side(mut matrix: BitMatrix) -> Graph {
    let weights = vec![1.0; matrix.len()];
    matrix.mirror();
    Graph::from_adjacency(Adjacency::Dense(matrix), weights)
}

/// A bit for each of up to 64 entries.
#[inline(always)]
fn packed<T: MatrixEntry>(entries: &[T]) -> u64 {
    /// A product with this gathers the lowest bits of eight bytes in the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut flags = [0; 64];
    flags.iter_mut().zip(entries).for_each(|(flag, entry)| *flag = u8::from(entry.is_edge()));
    let eight = |at: usize| u64::from_le_bytes(flags.as_chunks().0[at]).wrapping_mul(GATHER) >> 56;
    (0..8).fold(0, |word, at| word | eight(at) << (8 * at))
}
