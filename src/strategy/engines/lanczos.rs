//! QUALEX-MS from Lanczos steps, on a graph of any size and form.
//!
//! It rounds the points of a few steps, and of twice as many. Then, on a bit matrix, it takes new
//! starts for as long as it is let, and searches among the vertices that stand out in their bands.

use super::decomposition::{Variant, Variants, polish};
use crate::graph::pick;
use crate::local::{Landscape, MixedTabu};
use crate::parallel::Tickets;
use crate::search::{Engine, Grain, Incumbent, MILLISECOND, Scope, Work};
use crate::spectral::bands::Bands;
use crate::strategy::part::{Kind, Part, fading};
use crate::{Result, costs};
use std::sync::Arc;

/// The steps from b̂ after which the points are rounded. A new start takes the last number.
const STEPS: [usize; 2] = [40, 80];

/// Its claim on the first points of a dense graph, on the rest of them, and on the new starts in a
/// graph so large that a local search has no hope of a hidden clique.
const FIRST_CLAIM: f64 = 24.0;
const LATER_CLAIM: f64 = 2.0;
const LASTING_CLAIM: f64 = 1.3;

/// The order at which a local search finds a hidden clique about as often as not.
const LARGE: f64 = 2500.0;

/// The density below which the search of neighbourhoods takes over.
const FEW_EDGES: f64 = 0.12;

/// Small graphs are proved before it is worth starting.
const WAIT: Work = MILLISECOND;

/// A band's search has so many vertices, by turns, and this share of the work of a start. Fewer are
/// searched better, and more hold more of the clique.
const LEADERS: [usize; 2] = [150, 300];
const BAND_SHARE: f64 = 0.025;

pub(super) fn start(part: Arc<Part>, scope: &Scope) -> Option<Box<dyn Engine>> {
    let (n, kind) = (part.len(), part.quickest(scope));
    let bytes = (8 * STEPS[1] * n) as f64 + Bands::bytes_for(n);
    (n > STEPS[1] && bytes <= part.memory()).then_some(())?;
    // A clique hides in a dense graph that looks random. With few conflicts or few edges, or with
    // conflicts that come in cliques, other engines do better.
    let is_dense =
        (1.0 - part.suits_lists()) * (1.0 - fading((1.0 - part.conflict_density()) / FEW_EDGES));
    let prior = (is_dense.powi(2) * (1.0 - part.clustering).powi(8) + 0.001)
        * part.affords(kind, 10.0, scope);
    let (variants, bands) = (Variants::new(part, kind, scope)?, Bands::default());
    Some(Box::new(Krylov {
        variants,
        kind,
        prior,
        current: None,
        unweighted: None,
        bands,
        depth: 0,
        starts: 0,
        band: None,
    }))
}

struct Krylov {
    variants: Variants,
    kind: Kind,
    prior: f64,
    /// The sweep whose points are being rounded, and its place in `STEPS`.
    current: Option<Variant>,
    depth: usize,
    /// The first sweep, which goes on from new starts when all have been rounded.
    unweighted: Option<Variant>,
    starts: u64,
    bands: Bands,
    /// The next band to search, unless a start is under way.
    band: Option<usize>,
}

impl Krylov {
    fn is_rounding(&self) -> bool {
        self.current.is_some() || self.variants.has_more()
    }

    fn round_points(&mut self, budget: Work, scope: &Scope) -> Result<()> {
        if self.current.is_none() {
            self.depth = 0;
        }
        let next = || self.variants.next(Some(STEPS[0]), scope);
        let Some(mut variant) = self.current.take().or_else(next) else { return Ok(()) };
        variant.sweep.decompose(budget, false, scope)?;
        self.variants.round(&mut variant, budget, scope)?;
        if variant.sweep.is_done() {
            self.depth = (self.depth + 1) % STEPS.len();
            if self.depth == 0 {
                if self.unweighted.is_none() && self.kind == Kind::Matrix {
                    self.unweighted = Some(variant);
                }
                return Ok(());
            }
            variant.sweep.go_on(STEPS[self.depth], false);
        }
        self.current = Some(variant);
        Ok(())
    }

    fn gather_bands(&mut self, budget: Work, scope: &Scope) -> Result<()> {
        let Some(mut variant) = self.unweighted.take() else { return Ok(()) };
        variant.sweep.decompose(budget, false, scope)?;
        if let Some(pairs) = variant.sweep.decomposition() {
            self.bands.add(pairs);
            scope.budget.charge(costs::lanczos_step(self.variants.part.len(), 8 * STEPS[1]));
            variant.sweep.go_on(STEPS[1], true);
            (self.starts, self.band) = (self.starts + 1, Some(0));
        }
        self.unweighted = Some(variant);
        Ok(())
    }

    fn search_bands(&mut self, first: usize, budget: Work, scope: &Scope) {
        let (graph, bands) = (self.variants.part.matrix(scope).clone(), &self.bands);
        let work = BAND_SHARE * (STEPS[1] as Work * costs::matrix_product(graph.len())) as f64;
        let (tickets, seed) =
            (Tickets::new(bands.len() - first), scope.settings().seed ^ self.starts);
        let (control, count) = (scope.control(), LEADERS[self.starts as usize % 2]);
        control.team.each(self.variants.workers(scope), |_, polisher| {
            while scope.budget.spent() < budget
                && !scope.is_over()
                && let Some(ticket) = tickets.take()
            {
                let ids = bands.leaders(first + ticket, count.min(graph.len() / 4));
                let mut leaders = graph.induced(&ids);
                leaders.weights.fill(1.0);
                let incumbent = Incumbent::silent(control, Grain::Step(1.0));
                let inner = Scope::new(&incumbent);
                MixedTabu::new(Arc::new(Landscape::new(&leaders)), seed, 0)
                    .run(&inner, &mut inner.meter(work as Work));
                scope
                    .budget
                    .charge(inner.budget.total() + (graph.len() * (10 + ids.len() / 10)) as Work);
                polish(polisher, &pick(&ids, &incumbent.best().vertices), scope);
            }
        });
        self.band = Some(first + tickets.taken()).filter(|&next| next < bands.len());
    }
}

impl Engine for Krylov {
    fn claim(&mut self, _: Work, scope: &Scope) -> f64 {
        let size = 1.0 - fading(self.variants.part.len() as f64 / LARGE);
        self.prior
            * match &self.unweighted {
                _ if scope.budget.total() < WAIT => 0.0,
                None if self.is_rounding() && self.depth == 0 => FIRST_CLAIM,
                None if self.is_rounding() => LATER_CLAIM + FIRST_CLAIM * size,
                _ if self.is_rounding() => LATER_CLAIM,
                Some(_) => LASTING_CLAIM * size,
                None => 0.0,
            }
    }

    fn least_turn(&self) -> Work {
        self.variants.part.setup(self.kind, 1)
    }

    fn is_parallel(&self) -> bool {
        true
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        while scope.budget.spent() < budget && !scope.is_over() {
            let left = budget - scope.budget.spent();
            // A sweep that fails is dropped, and the others go on.
            let _ = match self.band {
                _ if self.is_rounding() => self.round_points(left, scope),
                _ if self.unweighted.is_none() => return,
                None => self.gather_bands(left, scope),
                Some(first) => {
                    self.search_bands(first, budget, scope);
                    Ok(())
                }
            };
        }
    }
}
