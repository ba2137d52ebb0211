//! A connected model that is searched as a whole.

use super::Model;
use crate::search::{Scope, Shortlist, Stage};
use std::sync::Arc;

pub(crate) struct ModelPart {
    pub model: Arc<Model>,
    /// The best assignments that its searches have met, for a caller who wants several.
    pub runners_up: Shortlist,
}

impl ModelPart {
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
