//! The sets of vertices of the colouring search.

/// A set of vertices: an array that can live in registers, or a vector of any length.
pub(super) trait Words: Clone + AsRef<[u64]> + AsMut<[u64]> {
    /// The first words of `row`, enough for `n` vertices.
    fn from_row(row: &[u64], n: usize) -> Self;
}

impl<const N: usize> Words for [u64; N] {
    fn from_row(row: &[u64], _: usize) -> Self {
        std::array::from_fn(|index| row.get(index).copied().unwrap_or(0))
    }
}

impl Words for Vec<u64> {
    fn from_row(row: &[u64], n: usize) -> Self {
        row[..n.div_ceil(64)].to_vec()
    }
}
