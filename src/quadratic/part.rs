//! A connected model that is searched as a whole.

use super::Model;
use crate::search::{Scope, Shortlist, Stage};
use std::sync::Arc;

pub(crate) struct ModelPart {
    pub model: Arc<Model>,
    /// The best assignments that its searches have met, for a caller who wants several.
    pub runners_up: Shortlist,
    /// By how much the strongest coupling of a variable is above its mean one, as a share of their
    /// sum. It is the mean over a sample of the variables.
    pub contrast: f64,
}

impl ModelPart {
    pub fn new(model: Arc<Model>, runners_up: usize) -> Self {
        let sample = (0..model.len()).step_by(1 + model.len() / 100);
        let contrast_of = |i: usize| {
            let sizes = model.row(i).iter().map(|coupling| coupling.1.abs());
            let strongest = sizes.clone().fold(0.0, f64::max) / sizes.sum::<f64>();
            (strongest - 1.0 / model.row(i).len() as f64).max(0.0)
        };
        let contrast = sample.clone().map(contrast_of).sum::<f64>() / sample.count() as f64;
        Self { model, runners_up: Shortlist::new(runners_up), contrast }
    }

    pub fn keeps_runners_up(&self) -> bool {
        self.runners_up.cutoff() < f64::INFINITY
    }

    pub fn offer(
        &self,
        value: f64,
        chosen: impl Fn() -> Vec<usize>,
        stage: Stage,
        rank: usize,
        scope: &Scope,
    ) {
        self.runners_up.offer(value, &chosen);
        if value >= scope.best() {
            scope.offer(&chosen(), value, stage, rank);
        }
    }
}
