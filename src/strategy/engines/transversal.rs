//! The search for one vertex of every class, where an answer has one of nearly all.

use crate::graph::BitMatrix;
use crate::local::{self, Layout};
use crate::parallel::random;
use crate::search::{Engine, Outlook, Scope, Work};
use crate::strategy::part::{Kind, Part};
use std::sync::Arc;

/// A search whose own best answer is behind by more than this share is the wrong one for the graph.
const BEHIND: f64 = 0.02;

pub(in crate::strategy) struct Transversal {
    part: Arc<Part>,
    /// The number of classes, and their layout.
    layout: Option<(usize, Arc<Layout>)>,
    searches: Vec<local::Transversal>,
}

impl Transversal {
    pub fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
        // The layout may have twice as many places as there are vertices.
        let fits = 6.0 * BitMatrix::bytes_for(part.len()) <= part.memory();
        (fits && part.offers(Kind::Matrix, scope)).then_some(())?;
        Some(Box::new(Self { part, layout: None, searches: Vec::new() }))
    }
}

impl Engine for Transversal {
    fn outlook(&self, scope: &Scope) -> Outlook {
        let Some(missed) = self.part.missed_classes(scope) else { return Outlook::Idle };
        let own_best = self.searches.iter().map(local::Transversal::best).reduce(f64::max);
        let is_behind = own_best.is_some_and(|own| own < (1.0 - BEHIND) * scope.best());
        // With no class to gain, only the weights are left, which the other searches see better.
        if is_behind || missed == 0.0 { Outlook::Doubtful } else { Outlook::Open }
    }

    fn least_turn(&self) -> Work {
        self.part.setup(Kind::Matrix, 4)
    }

    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let Some(classes) = self.part.partition() else { return };
        self.layout.take_if(|(count, _)| *count > classes.len());
        let (_, layout) = self.layout.get_or_insert_with(|| {
            self.searches.clear();
            scope.budget.charge(2 * self.part.pass_cost(Kind::Matrix));
            (classes.len(), Layout::new(self.part.matrix(scope), &classes).into())
        });
        let landscape = self.part.landscape(scope);
        let new = |thread| {
            let rng = random(scope.settings().seed ^ 0x5a, thread);
            local::Transversal::new(layout.clone(), landscape.clone(), rng)
        };
        scope.share(budget, &mut self.searches, new, |search, meter| search.run(scope, meter));
    }
}
