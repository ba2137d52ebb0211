//! A model in which some variables are given.

use super::Model;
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
    included: Vec<usize>,
}

impl Conditioned {
    /// With `drops_lone`, a model whose variables are mostly in no term is without those. A file
    /// that names one huge id has millions. The first stays, since it tells the sides of a cut apart.
    pub fn new(whole: &Arc<Model>, restriction: &Restriction, drops_lone: bool) -> Self {
        let drops_lone = drops_lone && 4 * whole.totals().count < whole.len();
        let is_kept = |i: usize| !drops_lone || i == 0 || !whole.is_lone(i);
        let open: Vec<usize> =
            (0..whole.len()).filter(|&i| is_kept(i) && restriction.is_open(i)).collect();
        let included = restriction.include.clone();
        if open.len() == whole.len() {
            return Self { model: whole.clone(), constant: 0.0, open, included };
        }
        let given = whole.marks(&included);
        let (places, mut model) = (positions(whole.len(), &open), Model::default());
        for &i in &open {
            let row = whole.row(i).iter().map(|&(j, q)| (places[j as usize], q));
            model.push_row(whole.field(i, &given), row.filter(|entry| entry.0 != ABSENT));
        }
        Self { model: model.into(), constant: whole.value(&given), open, included }
    }

    /// The open variables that are among `chosen`.
    pub fn project(&self, chosen: &[usize]) -> Vec<usize> {
        chosen.iter().filter_map(|i| self.open.binary_search(i).ok()).collect()
    }

    /// All the variables that are set when the open ones at `chosen` are.
    pub fn lift(&self, chosen: &[usize]) -> Vec<usize> {
        let mut set = [pick(&self.open, chosen), self.included.clone()].concat();
        set.sort();
        set
    }
}
