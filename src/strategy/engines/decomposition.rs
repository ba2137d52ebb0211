//! QUALEX-MS from a full eigendecomposition of the bit matrix.

use crate::costs;
use crate::search::{Engine, Outlook, Scope, Work};
use crate::strategy::part::{Kind, Part};
use crate::strategy::points::{Points, Variant};
use std::sync::Arc;

pub(in crate::strategy) struct Decomposition {
    points: Points,
    /// The variant whose points are being rounded.
    current: Option<Variant>,
}

impl Decomposition {
    pub fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
        part.offers(Kind::Matrix, scope).then_some(())?;
        Some(Box::new(Self { points: Points::new(part, Kind::Matrix), current: None }))
    }
}

impl Engine for Decomposition {
    fn outlook(&self, _: &Scope) -> Outlook {
        if self.current.is_some() || self.points.has_more() { Outlook::Open } else { Outlook::Idle }
    }

    fn pass_cost(&self) -> Work {
        costs::decomposition(self.points.part.len())
    }

    fn least_turn(&self) -> Work {
        if self.current.is_some() { 0 } else { self.pass_cost() }
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let next = || self.points.next(None, scope);
        let Some(mut variant) = self.current.take().or_else(next) else { return };
        let outcome = variant.sweep.decompose(budget, variant.power == 1.0, scope);
        let outcome = outcome.and_then(|()| self.points.round(&mut variant, budget, scope));
        self.current = (outcome.is_ok() && !variant.sweep.is_done()).then_some(variant);
    }
}
