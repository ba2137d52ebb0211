//! Branch and bound on a model of a few dozen variables.

use crate::quadratic::ModelPart;
use crate::quadratic::enumeration::{self, LARGEST};
use crate::search::{Engine, Scope, Work};
use std::sync::Arc;

pub(in crate::strategy) struct Enumeration {
    part: Arc<ModelPart>,
    search: enumeration::Enumeration,
}

impl Enumeration {
    pub fn start(part: Arc<ModelPart>, _: &Scope) -> Option<Box<dyn Engine>> {
        (part.model.len() <= LARGEST).then(|| Box::new(Self::new(part)) as _)
    }

    pub fn new(part: Arc<ModelPart>) -> Self {
        Self { search: enumeration::Enumeration::new(&part.model, usize::MAX), part }
    }
}

impl Engine for Enumeration {
    fn advance(&mut self, budget: Work, scope: &Scope) {
        self.search.search(budget, &self.part.runners_up, |_| true, scope);
    }
}
