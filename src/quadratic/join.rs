//! Improving one assignment by the parts of another.
//!
//! Where two assignments differ, the variables fall into connected clusters. No coupling links two
//! of them, so each can be taken over or left by its own gain, and the result is at least as good
//! as both.

use super::Model;
use crate::costs;
use crate::search::Meter;

pub(super) struct Join<'a> {
    model: &'a Model,
    /// Whether flipping every variable leaves the value as it is, as in a cut. The clusters where
    /// the two agree are then those where one differs from the other's mirror image.
    is_mirrored: bool,
}

impl<'a> Join<'a> {
    pub fn new(model: &'a Model) -> Self {
        let is_balanced = |i: usize| {
            let row = model.row(i).iter().map(|coupling| coupling.1);
            (model.diagonal[i] + row.clone().sum::<f64>()).abs()
                <= 1e-9 * row.map(f64::abs).sum::<f64>()
        };
        Self { model, is_mirrored: (0..model.len()).all(is_balanced) }
    }

    pub fn improve(&self, x: &mut [bool], other: &[bool], meter: &mut Meter) {
        for differs in [true, false].into_iter().take(1 + usize::from(self.is_mirrored)) {
            let open = x.iter().zip(other).map(|(a, b)| (a != b) == differs).collect();
            meter.spend(costs::model_pass(x.len(), 0));
            self.flip_gaining_clusters(x, open, meter);
        }
    }

    fn flip_gaining_clusters(&self, x: &mut [bool], mut open: Vec<bool>, meter: &mut Meter) {
        let mut cluster = Vec::new();
        for root in 0..x.len() {
            if !std::mem::take(&mut open[root]) {
                continue;
            }
            let (mut flipped, mut gain, mut is_halted) = (0, 0.0, false);
            cluster.clear();
            cluster.push(root);
            while let Some(&i) = cluster.get(flipped).filter(|_| !is_halted) {
                gain += self.model.gain(i, x);
                x[i] = !x[i];
                flipped += 1;
                let row = self.model.row(i).iter().map(|coupling| coupling.0 as usize);
                cluster.extend(row.filter(|&j| std::mem::take(&mut open[j])));
                is_halted = !meter.allows(5 * self.model.row_cost(i));
            }
            if gain < 0.0 {
                cluster[..flipped].iter().for_each(|&i| x[i] = !x[i]);
            }
            if is_halted {
                return;
            }
        }
    }
}
