//! The random thresholds of a sweep of the annealing.

/// Draws a threshold for each of 64 gains, and returns a bit for each gain that reaches its own.
///
/// A gain g does so with the chance e^(g/T) / 2, to within a few percent: the logarithm is read off
/// the bits of a float.
#[inline(always)]
pub(crate) fn metropolis(
    gains: &[i32; 64],
    temperature: f32,
    salt: u32,
    thresholds: &mut [i32; 64],
) -> u64 {
    /// The bits of 2³⁰, the median of the draws.
    const MEDIAN: i32 = 157 << 23;
    /// Added to a float below 2²² in size, this leaves the nearest integer in its low bits.
    const ROUNDER: f32 = 12_582_912.0;
    // The thresholds are found in units of 2ˢʰⁱᶠᵗ, since a conversion would not be vectorised.
    let shift = ((temperature.to_bits() >> 23).saturating_sub(127 + 16)).min(9);
    let unit = temperature.min(3e7) * std::f32::consts::LN_2 / (1u64 << (23 + shift)) as f32;
    for (lane, threshold) in thresholds.iter_mut().enumerate() {
        let mut draw = salt.wrapping_add((lane as u32).wrapping_mul(0x9e37_79b9));
        draw = (draw ^ draw >> 15).wrapping_mul(0x2c1b_3c6d);
        let logarithm = ((draw >> 1 | 1) as i32 as f32).to_bits() as i32 - MEDIAN;
        let rounded =
            (logarithm as f32 * unit + ROUNDER).to_bits() as i32 - ROUNDER.to_bits() as i32;
        *threshold = rounded << shift;
    }
    let mut halves = [0u32; 2];
    for (half, passed) in halves.iter_mut().enumerate() {
        for lane in 0..32 {
            *passed |= u32::from(gains[32 * half + lane] >= thresholds[32 * half + lane]) << lane;
        }
    }
    u64::from(halves[1]) << 32 | u64::from(halves[0])
}

#[test]
fn a_gain_passes_as_often_as_it_should() {
    use rand::Rng;
    let mut rng = crate::parallel::random(1, 0);
    for temperature in [40.0, 3e4, 2e7] {
        for loss in [0.0, 1.0, 3.0] {
            let (gains, mut thresholds) = ([(-loss * temperature) as i32; 64], [0; 64]);
            let mut count = 0;
            for _ in 0..2000 {
                let salt = rng.next_u32();
                let passed =
                    super::vectorized(|| metropolis(&gains, temperature, salt, &mut thresholds));
                assert!(
                    (0..64)
                        .all(|lane| (passed >> lane & 1 == 1) == (gains[lane] >= thresholds[lane]))
                );
                count += passed.count_ones();
            }
            let ratio = count as f32 / (64_000.0 * f32::exp(-loss));
            assert!((0.9..1.12).contains(&ratio), "{temperature} {loss}: {ratio}");
        }
    }
}
