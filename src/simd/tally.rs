//! Counting how many of some bit rows have each column, in binary, a plane for each digit.

use super::{LANE_WORDS, vectorized};

const PLANES: usize = 8;

/// The most rows that the planes can count.
pub(crate) const MOST_TALLIED: usize = (1 << PLANES) - 2;

type Lanes = [u64; LANE_WORDS];

/// Makes `planes` the digits, lowest first, for some `rows` of a matrix with `stride` words in
/// each. A pair of rows costs a few bit operations for every 256 columns.
pub(crate) fn tally(planes: &mut Vec<u64>, stride: usize, words: &[u64], rows: &[usize]) {
    let digits = (usize::BITS - rows.len().leading_zeros()) as usize;
    planes.resize(digits * stride, 0);
    vectorized(
        #[inline(always)]
        || {
            for offset in (0..stride).step_by(LANE_WORDS) {
                let row = |&at: &usize| words[at * stride + offset..].first_chunk().copied();
                let mut counts = [Lanes::default(); PLANES];
                for pair in rows.chunks(2) {
                    let (a, b): (Lanes, Lanes) = (
                        row(&pair[0]).unwrap_or_default(),
                        pair.get(1).and_then(row).unwrap_or_default(),
                    );
                    let (mut carry, lowest) = (Lanes::default(), counts[0]);
                    for lane in 0..LANE_WORDS {
                        carry[lane] = a[lane] & b[lane] | (a[lane] ^ b[lane]) & lowest[lane];
                        counts[0][lane] ^= a[lane] ^ b[lane];
                    }
                    for digit in &mut counts[1..] {
                        for lane in 0..LANE_WORDS {
                            (digit[lane], carry[lane]) =
                                (digit[lane] ^ carry[lane], digit[lane] & carry[lane]);
                        }
                    }
                }
                for (plane, digit) in planes.chunks_exact_mut(stride).zip(counts) {
                    plane[offset..][..LANE_WORDS].copy_from_slice(&digit);
                }
            }
        },
    )
}
