//! Lanczos steps from one random start after another, and a search among the vertices that stand
//! out in each band of the spectrum. It finds cliques that are too well hidden for any one point.

use super::lanczos::{STEPS, has_room};
use crate::costs;
use crate::graph::pick;
use crate::local::{Landscape, MixedTabu};
use crate::parallel::Tickets;
use crate::search::{Engine, Grain, Incumbent, Outlook, Scope, Work};
use crate::spectral::bands;
use crate::spectral::sweep::Sweep;
use crate::strategy::part::{Kind, Part};
use crate::strategy::points::{Points, polish};
use std::sync::Arc;

/// The search of a band has so many vertices, by turns. Fewer are searched better, and more hold
/// more of the clique.
const LEADERS: [usize; 2] = [150, 300];

/// The search of a band gets the work of this many products, so that all of them together take
/// about half as long as a start.
const PRODUCTS_PER_BAND: Work = 2;

pub(in crate::strategy) struct Bands {
    points: Points,
    /// The unweighted sweep, from the first turn until it fails.
    sweep: Option<Sweep>,
    has_begun: bool,
    starts: u64,
    bands: bands::Bands,
    /// The next band to search, unless a start is under way.
    next_band: Option<usize>,
}

impl Bands {
    pub fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
        let fits = has_room(&part) && bands::Bands::bytes_for(part.len()) <= part.memory();
        (fits && part.offers(Kind::Matrix, scope)).then_some(())?;
        Some(Box::new(Self {
            points: Points::new(part, Kind::Matrix),
            sweep: None,
            has_begun: false,
            starts: 0,
            bands: bands::Bands::default(),
            next_band: None,
        }))
    }

    /// Goes on with the current start, and adds its vectors to the bands once it has them.
    fn gather(&mut self, mut sweep: Sweep, budget: Work, scope: &Scope) -> Option<Sweep> {
        sweep.decompose(budget, scope).ok()?;
        if let Some(pairs) = sweep.decomposition() {
            self.bands.add(pairs);
            scope.budget.charge(costs::lanczos_step(self.points.part.len(), 8 * STEPS[1]));
            sweep.go_on(STEPS[1], true);
            self.starts += 1;
            self.next_band = Some(0);
        }
        Some(sweep)
    }

    /// Searches the bands from `first` on, until the turn has spent `budget`.
    fn search(&mut self, first: usize, budget: Work, scope: &Scope) {
        let graph = self.points.part.matrix(scope).clone();
        let work = PRODUCTS_PER_BAND * costs::matrix_product(graph.len());
        let count = LEADERS[self.starts as usize % 2].min(graph.len() / 4);
        let seed = scope.settings().seed ^ self.starts;
        let bands = &self.bands;
        let tickets = Tickets::new(bands.len() - first);
        scope.control().team.each(self.points.polishers(scope), |_, polisher| {
            while scope.budget.spent() < budget
                && !scope.is_over()
                && let Some(ticket) = tickets.take()
            {
                let ids = bands.leaders(first + ticket, count);
                let mut leaders = graph.induced(&ids);
                leaders.weights.fill(1.0);
                let incumbent = Incumbent::silent(scope.control(), Grain::Step(1.0));
                let inner = Scope::new(&incumbent);
                MixedTabu::new(Arc::new(Landscape::new(&leaders)), seed, 0)
                    .run(&inner, &mut inner.meter(work));
                scope
                    .budget
                    .charge(inner.budget.total() + costs::matrix_pick(count, 3 * graph.len()));
                polish(polisher, &pick(&ids, &incumbent.best().vertices), scope);
            }
        });
        self.next_band = Some(first + tickets.taken()).filter(|&next| next < bands.len());
    }
}

impl Engine for Bands {
    fn outlook(&self, _: &Scope) -> Outlook {
        if self.has_begun && self.sweep.is_none() { Outlook::Idle } else { Outlook::Open }
    }

    fn least_turn(&self) -> Work {
        self.points.part.setup(Kind::Matrix, 1)
    }

    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        if !std::mem::replace(&mut self.has_begun, true) {
            self.sweep = self.points.next(STEPS[1], scope).map(|variant| variant.sweep);
        }
        while scope.budget.spent() < budget && !scope.is_over() {
            if let Some(first) = self.next_band {
                self.search(first, budget, scope);
                continue;
            }
            let Some(sweep) = self.sweep.take() else { return };
            self.sweep = self.gather(sweep, budget.saturating_sub(scope.budget.spent()), scope);
        }
    }
}
