//! Each loop against plain code, on the sizes around the lane and word widths.

use super::*;
use crate::graph::bits;
use crate::parallel::{Random, random};
use rand::RngExt;

fn sizes() -> impl Iterator<Item = usize> {
    (1..=70).chain([127, 128, 129, 255, 256, 257, 511, 512, 513, 4095, 4097])
}

fn random_set(n: usize, density: f64, rng: &mut Random) -> Vec<u64> {
    let mut set = vec![0; bits::words_for(n)];
    (0..n).filter(|_| rng.random_bool(density)).for_each(|v| bits::insert(&mut set, v));
    set
}

fn members(set: &[u64]) -> Vec<usize> {
    (0..64 * set.len()).filter(|&v| bits::contains(set, v)).collect()
}

#[test]
fn adding_rows_matches_a_plain_sum_and_is_the_same_on_every_cpu() {
    let mut rng = random(1, 0);
    for (n, count) in sizes().zip([0, 1, 2, 3, 63, 64, 65, 130].into_iter().cycle()) {
        let (stride, live) = (bits::words_for(n), bits::full(n));
        let words: Vec<u64> = (0..count).flat_map(|_| random_set(n, 0.5, &mut rng)).collect();
        let rows: Vec<_> =
            (0..count).map(|row| (row * stride, rng.random_range(-1.0..1.0))).collect();
        let mut sums = vec![1.0; n.next_multiple_of(64)];
        let mut portable = sums.clone();
        add_rows(&mut sums, &live, &words, &rows);
        masked_add::add_rows_portably(&mut portable, &live, &words, &rows);
        assert_eq!(sums, portable);
        for (v, sum) in sums.iter().enumerate() {
            let selected = rows.iter().filter(|row| bits::contains(&words[row.0..], v));
            assert!((sum - 1.0 - selected.map(|row| row.1).sum::<f32>()).abs() < 1e-4);
        }
    }
}

#[test]
fn the_bit_loops_match_a_look_at_each_bit() {
    let mut rng = random(2, 0);
    for n in sizes() {
        let (a, b) = (random_set(n, 0.6, &mut rng), random_set(n, 0.1, &mut rng));
        let common: Vec<usize> =
            members(&a).into_iter().filter(|&v| bits::contains(&b, v)).collect();
        assert_eq!(common_count(&a, &b), common.len());
        for (rank, &v) in common.iter().enumerate() {
            assert_eq!(nth_common(&a, &b, rank), v);
            let mut alone = vec![0; a.len()];
            bits::insert(&mut alone, v);
            assert_eq!(only_common(&a, &alone), v);
        }
        let (mut drained, mut visited) = (b.clone(), Vec::new());
        drain_ones(&mut drained, |v| visited.push(v));
        assert_eq!((visited, members(&drained)), (members(&b), vec![]));
    }
}

#[test]
fn transposing_exchanges_rows_and_columns() {
    let mut rng = random(3, 0);
    let before: [u64; 64] = std::array::from_fn(|_| rng.random());
    let mut after = before;
    transpose(&mut after);
    assert!((0..64).all(|i| (0..64).all(|j| after[i] >> j & 1 == before[j] >> i & 1)));
}

#[test]
fn the_counters_match_plain_counts() {
    let mut rng = random(4, 0);
    for n in sizes().filter(|&n| n < 600) {
        let (mut counters, mut held) = (Counters::new(bits::words_for(n)), Vec::new());
        for _ in 0..30 {
            let plus = random_set(n, 0.3, &mut rng);
            let removed = if rng.random() { held.pop() } else { None };
            held.insert(0, plus.clone());
            counters.update(&plus, &removed.unwrap_or(vec![0; plus.len()]), held.len());
            let mut twos = vec![0; plus.len()];
            counters.twos(&mut twos);
            for v in 0..n {
                let count = held.iter().filter(|row| bits::contains(row, v)).count();
                assert_eq!(bits::contains(&counters.zero, v), count == 0);
                assert_eq!(bits::contains(&counters.one, v), count == 1);
                assert_eq!(bits::contains(&twos, v), count == 2);
            }
        }
    }
}

#[test]
fn the_number_loops_match_plain_ones() {
    let mut rng = random(5, 0);
    for n in sizes() {
        let mut draw = || (0..n).map(|_| rng.random_range(-9..9) as f64).collect::<Vec<_>>();
        let (a, b) = (draw(), draw());

        let mut padded: Vec<f32> = a.iter().map(|&value| value as f32).collect();
        padded.resize(n.next_multiple_of(64), f32::NEG_INFINITY);
        assert_eq!(
            Some(first_largest(&padded)),
            (0..n).find(|&i| a.iter().all(|&other| other <= a[i]))
        );

        let plain: f64 = a.iter().zip(&b).map(|(a, b)| a / (3.25 - b).powi(2)).sum();
        assert!((inverse_square_sum(&a, &b, 3.0, 0.25) - plain).abs() < 1e-9);

        let mut sums = a.clone();
        add_scaled(&mut sums, 2.0, &b);
        assert!((0..n).all(|i| sums[i] == a[i] + 2.0 * b[i]));

        let mut list = vec![7];
        list_gains_from(&a, &b, 4.0, &mut list);
        assert_eq!(list, (0..n).filter(|&i| a[i] * b[i] >= 4.0).collect::<Vec<_>>());
    }
}

#[test]
fn the_best_gain_is_the_first_of_the_largest_that_are_allowed() {
    let mut rng = random(8, 0);
    for n in sizes() {
        let mut draw = |values: &[f64]| -> Vec<f64> {
            (0..n).map(|_| values[rng.random_range(0..values.len())]).collect()
        };
        let (signs, fields, free_at) =
            (draw(&[-1.0, 1.0]), draw(&[-2.0, 0.0, 3.0]), draw(&[1.0, 9.0]));
        for (clock, barred) in [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (9.0, -1.0)] {
            let from = rng.random_range(0..n);
            let order =
                (from..n).chain(0..from).filter(|&i| free_at[i] <= clock && signs[i] != barred);
            let expected = order.min_by_key(|&i| -(signs[i] * fields[i]) as i32);
            assert_eq!(best_gain(&signs, &fields, &free_at, clock, barred, from), expected);
        }
    }
}

#[test]
fn a_sweep_of_the_replicas_matches_each_alone_and_is_the_same_on_every_cpu() {
    let (mut rng, n) = (random(9, 0), 30);
    let mut terms = vec![vec![0.0; n]; n];
    for (i, j) in (0..n).flat_map(|j| (0..=j).map(move |i| (i, j))) {
        terms[i][j] = rng.random_range(-5..=5) as f32;
        terms[j][i] = terms[i][j];
    }
    let mut fields = Fields::default();
    for (i, row) in terms.iter().enumerate() {
        fields.push(i as u32, row[i], (0..n).filter(|&j| j != i).map(|j| (j as u32, row[j])));
    }
    let noise: [f32; REPLICAS] = std::array::from_fn(|replica| 0.5 + replica as f32);
    let start: Vec<u16> = (0..n).map(|_| rng.random()).collect();
    let (mut state, mut portable, mut gains) = (start.clone(), start.clone(), 0);
    let counted = fields.sweep(&mut state, 1.0, || &noise);
    assert_eq!(fields.sweep_by(&mut portable, 1.0, || &noise, replicas::sign_bits), counted);
    assert_eq!(state, portable);
    for (replica, &allowed) in noise.iter().enumerate() {
        let bits = |words: &[u16]| words.iter().map(|w| w >> replica & 1 == 1).collect::<Vec<_>>();
        let value = |x: &[bool]| {
            let pairs = (0..n).flat_map(|j| (0..=j).map(move |i| (i, j)));
            pairs.filter(|&(i, j)| x[i] && x[j]).map(|(i, j)| terms[i][j]).sum::<f32>()
        };
        let mut x = bits(&start);
        for i in 0..n {
            let before = value(&x);
            x[i] = !x[i];
            gains += u64::from(value(&x) > before);
            x[i] ^= before - value(&x) > allowed;
        }
        assert_eq!((fields.values(&state)[replica], bits(&state)), (value(&x).into(), x));
    }
    assert_eq!(counted, gains);
}

#[test]
fn a_tally_has_the_count_of_each_column() {
    let (mut rng, mut planes) = (random(10, 0), Vec::new());
    for (n, count) in sizes().zip([0, 1, 2, 3, 8, 65, MOST_TALLIED].into_iter().cycle()) {
        let stride = bits::words_for(n);
        let words: Vec<u64> = (0..count).flat_map(|_| random_set(n, 0.9, &mut rng)).collect();
        tally(&mut planes, stride, &words, &(0..count).collect::<Vec<_>>());
        for v in 0..n {
            let digits =
                planes.chunks(stride).rev().map(|plane| usize::from(bits::contains(plane, v)));
            let expected = words.chunks(stride).filter(|row| bits::contains(row, v)).count();
            assert_eq!(digits.fold(0, |count, digit| 2 * count + digit), expected);
        }
    }
}
