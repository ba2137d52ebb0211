//! What a relaxation gives: its bound, and its points on both sides.

use crate::certificate::{Certificate, Evidence};
use crate::search::{Relaxation, Status};
use std::time::Duration;

/// The outcome of [`bound`](crate::bound).
#[derive(Clone, Debug, PartialEq)]
pub struct Bound {
    pub(super) value: f64,
    pub(super) relaxation: Relaxation,
    pub(super) status: Status,
    pub(super) iterations: u64,
    pub(super) elapsed: Duration,
    pub(super) certificate: Certificate,
    pub(super) primal: Primal,
}

impl Bound {
    /// A value that the optimum does not exceed, or for a vertex cover is not below. It is not
    /// rounded to an integer.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The relaxation that was used; never [`Relaxation::Auto`].
    pub fn relaxation(&self) -> Relaxation {
        self.relaxation
    }

    /// [`Optimal`](Status::Optimal) if the value is proved to be within the tolerance of the
    /// relaxation's, and [`Finished`](Status::Finished) if that holds only for the cliques that
    /// there was room to list, or if the eigensolver could go no further. The value is a bound whatever the status.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The steps of the method.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// How long it ran.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// What proves the value.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The linear program's x: for each vertex, its share in the answer, from 0 to 1. `None` for
    /// the other relaxations.
    ///
    /// It adds up to at most 1 on each of the program's rows; for a vertex cover, 1 − x does. If the
    /// status is optimal, its weight is within the tolerance of the value.
    ///
    /// ```
    /// use qualex::{Graph, Problem, Relaxation, Settings};
    ///
    /// let five_cycle = Graph::from_edges(5, (0..5).map(|v| (v, (v + 1) % 5)))?;
    /// let settings = Settings::default().problem(Problem::IndependentSet);
    /// let found = qualex::bound(&five_cycle, &settings.relaxation(Relaxation::CliqueLp))?;
    /// assert!(found.point().unwrap().iter().all(|x| (x - 0.5).abs() < 0.01));
    /// assert_eq!(found.cliques().unwrap().len(), 5);
    /// assert!((found.multipliers().unwrap().iter().sum::<f64>() - 2.5).abs() < 0.01);
    /// # Ok::<(), qualex::Error>(())
    /// ```
    pub fn point(&self) -> Option<&[f64]> {
        let Primal::Point(x) = &self.primal else { return None };
        Some(x)
    }

    /// The rows of the linear program whose multipliers are above 0: sets of vertices that exclude
    /// each other. `None` for the other relaxations.
    pub fn cliques(&self) -> Option<Vec<&[usize]>> {
        Some(self.rows()?.iter().map(|row| &row.1[..]).collect())
    }

    /// λ, with an entry for each of the [`cliques`](Self::cliques). The bound on the heaviest
    /// answer is their sum, plus whatever they leave uncovered of each vertex's weight.
    pub fn multipliers(&self) -> Option<Vec<f64>> {
        Some(self.rows()?.iter().map(|row| row.0).collect())
    }

    /// A feasible X of Lovász's or Schrijver's relaxation, as n² numbers, row by row. `None` for
    /// the linear program.
    ///
    /// It is positive semidefinite, has trace 1, and is 0 at each pair that an answer cannot have.
    /// With z = √w, the relaxation's value lies between zᵀXz and the bound. Making an iterate
    /// feasible takes O(n³), so a run that the clock ends may have only the X of a clique. If no
    /// weight is above 0, it is 0.
    ///
    /// ```
    /// use qualex::{Graph, Relaxation, Settings};
    ///
    /// let five_cycle = Graph::from_edges(5, (0..5).map(|v| (v, (v + 1) % 5)))?;
    /// let found = qualex::bound(&five_cycle, &Settings::default().relaxation(Relaxation::Lovasz))?;
    /// assert!((found.primal().unwrap().iter().sum::<f64>() - 5f64.sqrt()).abs() < 1e-3);
    /// assert_eq!(found.matrix().unwrap()[..2], [1.0, 1.0]);
    /// # Ok::<(), qualex::Error>(())
    /// ```
    pub fn primal(&self) -> Option<Vec<f64>> {
        let Primal::Matrix(vertices, entries) = &self.primal else { return None };
        let n = self.certificate.vertex_count;
        let places = vertices.iter().flat_map(|&u| vertices.iter().map(move |&v| n * u + v));
        let mut matrix = vec![0.0; n * n];
        places.zip(entries).for_each(|(place, &entry)| matrix[place] = entry);
        Some(matrix)
    }

    /// The dual's M, as n² numbers, row by row: its largest eigenvalue bounds the heaviest answer.
    /// `None` for the linear program.
    pub fn matrix(&self) -> Option<Vec<f64>> {
        let Evidence::Matrix(lower) = &self.certificate.evidence else { return None };
        let n = self.certificate.vertex_count;
        let mut matrix = vec![0.0; n * n];
        for ((u, v), &entry) in (0..n).flat_map(|v| (v..n).map(move |u| (u, v))).zip(lower) {
            (matrix[n * u + v], matrix[n * v + u]) = (entry, entry);
        }
        Some(matrix)
    }

    fn rows(&self) -> Option<&[(f64, Vec<usize>)]> {
        let Evidence::Cliques(rows) = &self.certificate.evidence else { return None };
        Some(rows)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Primal {
    Point(Vec<f64>),
    /// The entries for each pair of these vertices. The others are 0.
    Matrix(Vec<usize>, Vec<f64>),
}
