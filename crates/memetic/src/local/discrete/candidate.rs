//! A small model written out in full, which is the form that enumeration and the relaxation work on.

use super::model::Model;

/// One choice of a column.
#[derive(Clone, Copy, Debug)]
pub struct Candidate<'a> {
    /// Its place among its column's choices.
    pub choice: usize,
    /// What it adds to the objective.
    pub cost: f64,
    /// What it adds to each row.
    pub terms: &'a [f64],
}

/// Owns the terms that candidates borrow.
pub(super) struct DenseModel<'a> {
    model: &'a Model,
    /// For each column, the terms of one choice after another.
    terms: Vec<Vec<f64>>,
}

impl<'a> DenseModel<'a> {
    pub fn new(model: &'a Model) -> Self {
        let rows = model.values.len();
        let terms = model.columns.iter().map(|column| {
            let mut terms = vec![0.0; column.choices.len() * rows];
            for choice in 0..column.choices.len() {
                model.apply_move(column, 0, choice, &mut terms[choice * rows..][..rows]);
            }
            terms
        });
        Self { model, terms: terms.collect() }
    }

    /// Each column's candidates, in the order of its choices.
    pub fn columns(&self) -> Vec<Vec<Candidate<'_>>> {
        let rows = self.model.values.len();
        let columns = self.model.columns.iter().zip(&self.terms).map(|(column, terms)| {
            let candidate = |choice: usize| Candidate {
                choice,
                cost: column.choices[choice].cost,
                terms: &terms[choice * rows..][..rows],
            };
            (0..column.choices.len()).map(candidate).collect()
        });
        columns.collect()
    }
}
