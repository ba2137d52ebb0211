//! A partition into cliques of conflicts. It gives a bound, and other engines search by its classes.

use crate::graph::SparseRows;
use crate::local::Partitioner;
use crate::parallel::random;
use crate::search::{Engine, MILLISECOND, Outlook, Scope, Work};
use crate::strategy::part::{Kind, Part};
use crate::sum::Sum;
use std::sync::Arc;

pub(in crate::strategy) struct Partition {
    part: Arc<Part>,
    search: Option<Partitioner>,
    /// The work since the classes last became fewer.
    in_vain: Work,
}

impl Partition {
    pub fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
        let fits = Partitioner::bytes_for(part.len()) <= part.memory();
        (fits && part.offers(Kind::Conflicts, scope)).then_some(())?;
        Some(Box::new(Self { part, search: None, in_vain: 0 }))
    }
}

impl Engine for Partition {
    fn outlook(&self, scope: &Scope) -> Outlook {
        // A class that can be dissolved at all goes within about what the first partition took.
        let usual = 5 * MILLISECOND + 50 * self.pass_cost();
        match self.part.missed_classes(scope) {
            None => Outlook::Open,
            Some(0.0) => Outlook::Idle,
            Some(_) if self.in_vain < usual => Outlook::Open,
            Some(_) if self.in_vain < 3 * usual => Outlook::Doubtful,
            Some(_) => Outlook::Hopeless,
        }
    }

    fn pass_cost(&self) -> Work {
        self.part.pass_cost(Kind::Conflicts)
    }

    fn least_turn(&self) -> Work {
        self.part.setup(Kind::Conflicts, 10)
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let graph = self.part.conflicts(scope);
        let rng = random(scope.settings().seed, usize::MAX);
        let search = self.search.get_or_insert_with(|| Partitioner::new(graph.rows.clone(), rng));
        self.in_vain += budget;
        if let Some(classes) = search.advance(scope.best_vertices().len(), &mut scope.meter(budget))
        {
            scope.tighten(partition_bound(&classes, &graph.weights));
            self.part.set_partition(classes);
            self.in_vain = 0;
        }
    }
}

/// An answer has at most the heaviest vertex of each class.
pub(super) fn partition_bound(classes: &SparseRows, weights: &[f64]) -> f64 {
    let heaviest = |class| classes.neighbors(class).map(|v| weights[v]).fold(0.0, f64::max);
    Sum::of((0..classes.len()).map(heaviest))
}
