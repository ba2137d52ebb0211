//! A model in which some variables are given.

use super::{Model, ones};
use crate::graph::pick;
use crate::graph::sparse::{ABSENT, positions};
use crate::search::Restriction;
use std::sync::Arc;

pub(crate) struct Conditioned {
    /// On the open variables.
    pub model: Arc<Model>,
    /// What the included ones add by themselves.
    pub constant: f64,
    open: Vec<usize>,
    given: Vec<bool>,
}

impl Conditioned {
    pub fn new(whole: &Arc<Model>, restriction: &Restriction) -> Self {
        let open: Vec<usize> = (0..whole.len()).filter(|&i| restriction.is_open(i)).collect();
        let given = whole.marks(&restriction.include);
        if restriction.is_empty() {
            return Self { model: whole.clone(), constant: 0.0, open, given };
        }
        let (places, mut model) = (positions(whole.len(), &open), Model::default());
        for &i in &open {
            let row = whole.row(i).iter().map(|&(j, q)| (places[j as usize], q));
            model.push_row(whole.field(i, &given), row.filter(|entry| entry.0 != ABSENT));
        }
        Self { model: model.into(), constant: whole.value(&given), open, given }
    }

    /// The open variables that are among `chosen`.
    pub fn project(&self, chosen: &[usize]) -> Vec<usize> {
        chosen.iter().filter_map(|i| self.open.binary_search(i).ok()).collect()
    }

    /// All the variables that are set when the open ones at `chosen` are.
    pub fn lift(&self, chosen: &[usize]) -> Vec<usize> {
        let mut x = self.given.clone();
        pick(&self.open, chosen).into_iter().for_each(|i| x[i] = true);
        ones(&x).collect()
    }
}
