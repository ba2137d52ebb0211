//! The engines of a connected quadratic model.

use crate::quadratic::annealing::{self, Annealer, Turn};
use crate::quadratic::enumeration::{Enumeration, LARGEST};
use crate::quadratic::tabu::Tabu;
use crate::quadratic::{Couplings, Piece};
use crate::search::{Engine, Scope, Stage, Work};
use crate::simd::Fields;
use crate::strategy::schedule::Schedule;
use std::sync::Arc;

/// The tabu search claims as much as the annealing when this share of all pairs is coupled.
const EVEN_DENSITY: f64 = 1.0 / 30.0;

pub(super) fn schedule(piece: &Arc<Piece>) -> Schedule<'static> {
    let n = piece.model.len();
    let density = piece.model.coupling_count() as f64 / (n as f64).powi(2);
    let claim = Some((density / EVEN_DENSITY).min(2.0)).filter(|&claim| claim > 0.1).unwrap_or(0.0);
    let mut engines: Vec<Box<dyn Engine>> = vec![
        Box::new(Tabus { piece: piece.clone(), claim, couplings: None, searches: Vec::new() }),
        Box::new(Annealers {
            piece: piece.clone(),
            share: 1.0 / (1.0 + claim),
            fields: None,
            searches: Vec::new(),
        }),
    ];
    if n <= LARGEST {
        engines.push(Box::new(Exhaustive::new(piece)));
    }
    Schedule::new(engines)
}

struct Tabus {
    piece: Arc<Piece>,
    claim: f64,
    couplings: Option<Arc<Couplings>>,
    searches: Vec<Tabu>,
}

impl Engine for Tabus {
    fn claim(&mut self, _: Work, _: &Scope) -> f64 {
        self.claim
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let (piece, settings) = (&self.piece, scope.settings());
        let couplings = self.couplings.get_or_insert_with(|| {
            Couplings::for_single_flips(piece.model.clone(), settings.memory_limit)
        });
        let new =
            |thread| Tabu::new(couplings.clone(), &scope.best_vertices(), settings.seed, thread);
        scope.share(budget, &mut self.searches, new, |tabu, meter| {
            tabu.advance(piece, scope, meter)
        });
    }
}

struct Annealers {
    piece: Arc<Piece>,
    /// Of all the work on the piece, as the claims have it.
    share: f64,
    fields: Option<Fields>,
    searches: Vec<Annealer>,
}

impl Engine for Annealers {
    fn advance(&mut self, budget: Work, scope: &Scope) {
        let model = &self.piece.model;
        self.fields = self.fields.take().or_else(|| annealing::fields(model, scope));
        let Some(fields) = &self.fields else { return };
        let turn = Turn::new(&self.piece, fields, self.share, scope);
        let new = |thread| Annealer::new(model.len(), scope.settings().seed, thread);
        // A turn is worth its setting up.
        let budget = budget.max(8 * model.pass_cost() * scope.threads() as Work);
        let workers = scope.settings().memory_limit as f64 / (64 * model.len()) as f64;
        scope.within_memory(workers).share(budget, &mut self.searches, new, |annealer, meter| {
            annealer.advance(&turn, meter)
        });
    }
}

pub(super) struct Exhaustive {
    piece: Arc<Piece>,
    enumeration: Enumeration,
}

impl Exhaustive {
    pub fn new(piece: &Arc<Piece>) -> Self {
        Self { piece: piece.clone(), enumeration: Enumeration::new(&piece.model, usize::MAX) }
    }
}

impl Engine for Exhaustive {
    /// It grows as the local searches run out of things to find.
    fn claim(&mut self, round: Work, _: &Scope) -> f64 {
        (round as f64 / 4e6).min(8.0)
    }

    fn advance(&mut self, budget: Work, scope: &Scope) {
        let piece = &self.piece;
        let needed = || scope.needed().min(scope.grain().above(piece.runners_up.cutoff()));
        let accept = |chosen: Vec<usize>, value| {
            piece.offer(value, || chosen.clone(), Stage::BranchAndBound, 0, scope);
        };
        if self.enumeration.advance(budget, scope, needed, accept) {
            scope.close();
        }
    }
}
