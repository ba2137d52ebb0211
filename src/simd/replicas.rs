//! Sixteen assignments of one quadratic model, a bit of each in every word, updated together.
//!
//! A byte of a word picks eight factors from a table, so a coupling costs two short vector loops
//! and no branch, and the state of a million variables stays in the cache.

use super::vectorized;

pub(crate) const REPLICAS: usize = 16;

type Lanes = [[f32; 8]; 2];

#[repr(align(32))]
struct Table([[f32; 8]; 256]);

/// The bits of each byte, as numbers.
static BITS: Table = {
    let (mut table, mut entry) = ([[0.0; 8]; 256], 0);
    while entry < 8 * 256 {
        table[entry / 8][entry % 8] = ((entry / 8) >> (entry % 8) & 1) as f32;
        entry += 1;
    }
    Table(table)
};

/// For each variable, in the order of a sweep, what it adds when it is set.
#[derive(Default)]
pub(crate) struct Fields {
    rows: Vec<Row>,
    pairs: Vec<(u32, f32)>,
}

struct Row {
    variable: u32,
    alone: f32,
    pairs: std::ops::Range<usize>,
}

impl Fields {
    /// `variable` adds `alone`, and with each of some others a further term.
    pub fn push(&mut self, variable: u32, alone: f32, pairs: impl Iterator<Item = (u32, f32)>) {
        let start = self.pairs.len();
        self.pairs.extend(pairs);
        self.rows.push(Row { variable, alone, pairs: start..self.pairs.len() });
    }

    #[inline(always)]
    fn at(&self, row: &Row, alone: f32, state: &[u16]) -> Lanes {
        let mut sums = [[alone; 8]; 2];
        for &(j, term) in &self.pairs[row.pairs.clone()] {
            for (sums, byte) in sums.iter_mut().zip(state[j as usize].to_le_bytes()) {
                sums.iter_mut().zip(&BITS.0[byte as usize]).for_each(|(sum, x)| *sum += term * x);
            }
        }
        sums
    }

    /// Visits each variable, and flips it in each replica where that loses less than `temperature`
    /// times the replica's number from `noise`. Returns how often a flip gained.
    pub fn sweep<'a>(
        &self,
        state: &mut [u16],
        temperature: f32,
        mut noise: impl FnMut() -> &'a [f32; REPLICAS],
    ) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if let Some(simd) = pulp::x86::V3::try_new() {
            return simd.vectorize(
                #[inline(always)]
                || {
                    self.sweep_by(
                        state,
                        temperature,
                        &mut noise,
                        #[inline(always)]
                        |values| simd.avx._mm256_movemask_ps(pulp::cast(values)) as u8,
                    )
                },
            );
        }
        self.sweep_by(state, temperature, noise, sign_bits)
    }

    #[inline(always)]
    pub(super) fn sweep_by<'a>(
        &self,
        state: &mut [u16],
        temperature: f32,
        mut noise: impl FnMut() -> &'a [f32; REPLICAS],
        sign_bits: impl Fn([f32; 8]) -> u8,
    ) -> u64 {
        let mut gains = 0;
        for row in &self.rows {
            let (i, alone) = (row.variable as usize, row.alone);
            let (fields, noise) = (self.at(row, alone, state), noise().as_chunks::<8>().0);
            // A tie among real terms may come out a little off.
            let (mut bytes, rounding) = (state[i].to_le_bytes(), 2e-6 * alone.abs());
            for half in 0..2 {
                let (mut losses, mut margins) = ([0.0; 8], [0.0; 8]);
                for lane in 0..8 {
                    let set = fields[half][lane] * BITS.0[bytes[half] as usize][lane];
                    let loss = (set + set) - fields[half][lane];
                    losses[lane] = loss + rounding;
                    margins[lane] = loss - temperature * noise[half][lane];
                }
                gains += u64::from(sign_bits(losses).count_ones());
                bytes[half] ^= sign_bits(margins);
            }
            state[i] = u16::from_le_bytes(bytes);
        }
        gains
    }

    /// The value of each replica, good enough to rank them.
    pub fn values(&self, state: &[u16]) -> [f64; REPLICAS] {
        vectorized(
            #[inline(always)]
            || {
                let mut totals = [[0.0; 8]; 2];
                for row in &self.rows {
                    let (i, alone) = (row.variable as usize, row.alone);
                    let (fields, bytes) =
                        (self.at(row, 2.0 * alone, state), state[i].to_le_bytes());
                    for half in 0..2 {
                        for lane in 0..8 {
                            let x = BITS.0[bytes[half] as usize][lane];
                            totals[half][lane] += f64::from(0.5 * x * fields[half][lane]);
                        }
                    }
                }
                std::array::from_fn(|replica| totals[replica / 8][replica % 8])
            },
        )
    }
}

pub(super) fn sign_bits(values: [f32; 8]) -> u8 {
    (0..8).fold(0, |bits, lane| bits | u8::from(values[lane].is_sign_negative()) << lane)
}
