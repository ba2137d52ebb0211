//! Loops over bit rows.

use super::{LANE_WORDS, vectorized};

/// Each byte, spread over eight lanes of all ones or all zeros.
#[repr(align(32))]
struct ByteMasks([[u32; 8]; 256]);

static BYTE_MASKS: ByteMasks = {
    let mut masks = [[0; 8]; 256];
    let mut entry = 0;
    while entry < 256 * 8 {
        let (byte, bit) = (entry / 8, entry % 8);
        masks[byte][bit] = if byte >> bit & 1 == 1 { u32::MAX } else { 0 };
        entry += 1;
    }
    ByteMasks(masks)
};

/// For each `(start, value)`, adds `value` to `sums[j]` wherever bit `j` is set in the row that
/// begins at `words[start]`. Blocks of 64 sums in which `live` has no bit are skipped.
pub(crate) fn add_rows(sums: &mut [f32], live: &[u64], words: &[u64], rows: &[(usize, f32)]) {
    vectorized(
        #[inline(always)]
        || {
            let blocks = sums.as_chunks_mut::<8>().0.as_chunks_mut::<8>().0;
            for (column, (block, &live)) in blocks.iter_mut().zip(live).enumerate() {
                if live == 0 {
                    continue;
                }
                // The 64 sums stay in registers while the rows stream past.
                let mut held = *block;
                let words = &words[column..];
                for &(start, value) in rows {
                    for (lanes, byte) in held.iter_mut().zip(words[start].to_le_bytes()) {
                        for (lane, mask) in lanes.iter_mut().zip(BYTE_MASKS.0[usize::from(byte)]) {
                            *lane += f32::from_bits(mask & value.to_bits());
                        }
                    }
                }
                *block = held;
            }
        },
    )
}

/// The number of bits set in both rows.
#[inline(always)]
pub(crate) fn common_count(a: &[u64], b: &[u64]) -> usize {
    a.iter().zip(b).map(|(a, b)| (a & b).count_ones() as usize).sum()
}

/// The position of the one bit that the rows share. No branch depends on where it is.
#[inline(always)]
pub(crate) fn only_common(a: &[u64], b: &[u64]) -> usize {
    let (mut bits, mut place) = ([0; LANE_WORDS], [0; LANE_WORDS]);
    let mut offsets: [u64; LANE_WORDS] = std::array::from_fn(|lane| 64 * lane as u64);
    for (a, b) in a.as_chunks::<LANE_WORDS>().0.iter().zip(b.as_chunks::<LANE_WORDS>().0) {
        for lane in 0..LANE_WORDS {
            let common = a[lane] & b[lane];
            bits[lane] |= common;
            place[lane] |= if common == 0 { 0 } else { offsets[lane] };
            offsets[lane] += 64 * LANE_WORDS as u64;
        }
    }
    let merge = |lanes: [u64; LANE_WORDS]| lanes.into_iter().fold(0, |all, lane| all | lane);
    merge(place) as usize + merge(bits).trailing_zeros() as usize
}

/// Lists the set bits in `buffer`, which needs four entries to spare.
#[inline(always)]
pub(crate) fn list_ones(words: impl Iterator<Item = u64>, buffer: &mut [u32]) -> &[u32] {
    let mut count = 0;
    for (index, mut word) in words.enumerate() {
        let mut next = count;
        count += word.count_ones() as usize;
        // Writing four at a time, needed or not, spares a mispredicted branch for most words.
        loop {
            for slot in &mut buffer[next..next + 4] {
                *slot = 64 * index as u32 + word.trailing_zeros();
                word &= word.wrapping_sub(1);
            }
            next += 4;
            if word == 0 {
                break;
            }
        }
    }
    &buffer[..count]
}

/// Transposes a 64 × 64 block of bits, by exchanging ever smaller off-diagonal quarters.
pub(crate) fn transpose(block: &mut [u64; 64]) {
    #[inline(always)]
    fn exchange<const WIDTH: usize>(block: &mut [u64; 64]) {
        let low_halves = u64::MAX / ((1 << WIDTH) + 1);
        for rows in block.chunks_exact_mut(2 * WIDTH) {
            let (upper, lower) = rows.split_at_mut(WIDTH);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let differing = ((*upper >> WIDTH) ^ *lower) & low_halves;
                *upper ^= differing << WIDTH;
                *lower ^= differing;
            }
        }
    }
    vectorized(
        #[inline(always)]
        || {
            exchange::<32>(block);
            exchange::<16>(block);
            exchange::<8>(block);
            exchange::<4>(block);
            exchange::<2>(block);
            exchange::<1>(block);
        },
    )
}
