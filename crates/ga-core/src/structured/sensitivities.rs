use std::fmt::Debug;
use std::sync::{Arc, OnceLock};

use super::coupling::Coupling;
use super::demand::Demand;
use super::row::{Basis, Entry, Row, RowBuilder};
use crate::error::Error;
use crate::space::{Evaluation, Space, Subject, confine};

/// A separable model of a problem near one point `x₀`: a row for the objective and for each constraint that matters.
///
/// ```text
/// row(x) = value + Σᵢ slopeᵢ · φ(xᵢ) + table[choice of one variable]
/// φ(x)   = x − x₀   or   x₀ (1 − x₀/x), by the row's basis
/// ```
///
/// Constraints far from active may be left out. An inequality that is the largest of several smooth pieces may
/// have a row for each; list them in the same order at every point.
///
/// ```
/// use ga_core::{Sensitivities, Subject};
/// // f = x² + y and g = 1 − x y, at (2, 3)
/// let mut out = Sensitivities::default();
/// out.add(Subject::Objective, 7.0).slopes(0, [4.0, 1.0]);
/// out.add(Subject::Inequality(0), -5.0).slopes(0, [-3.0, -2.0]);
/// assert_eq!(out.rows().map(|row| row.slope(1)).collect::<Vec<_>>(), [1.0, -2.0]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Sensitivities {
    entries: Vec<Entry>,
    /// The slopes and table terms of all rows, in one list so that its memory can be reused.
    numbers: Vec<f64>,
    /// The bend of each variable, up to the last that has been set.
    bends: Vec<f64>,
    couplings: Vec<Coupling>,
    is_marked_structural: bool,
    analysis: Option<(Vec<f64>, Evaluation)>,
    /// Products stand for the rows, which are then worked out only if they are read.
    products: Option<Arc<Products>>,
}

impl Sensitivities {
    /// Adds a row with this value at `x₀` and, so far, no slopes.
    pub fn add(&mut self, subject: Subject, value: f64) -> RowBuilder<'_> {
        if let Some(products) = self.products.take() {
            self.clone_from(products.written_out());
            self.mark_structural();
        }
        RowBuilder { entry: self.entries.push_mut(Entry::new(subject, value)), numbers: &mut self.numbers }
    }

    /// The rows, in the order added.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        let Self { entries, numbers, .. } = self.products().map_or(self, Products::written_out);
        entries.iter().map(|entry| entry.row(numbers))
    }

    /// Gives products in place of rows.
    pub fn set_products(&mut self, products: Products) {
        self.products = Some(Arc::new(products));
    }

    /// The products, if the problem gave any. Reading the [rows](Self::rows) then has them written out, which is slow.
    pub fn products(&self) -> Option<&Products> {
        self.products.as_deref()
    }

    /// Refines the reciprocal basis for a move of this variable alone: `φ = Δ / (1 + bend · Δ/x₀)`. A bend of 1 is
    /// the reciprocal, and one of 0 is linear.
    pub fn set_bend(&mut self, variable: usize, bend: f64) {
        if self.bends.len() <= variable {
            self.bends.resize(variable + 1, 1.0);
        }
        self.bends[variable] = confine(bend, 0.0, 1.0);
    }

    /// A variable's [bend](Self::set_bend), which is 1 unless it has been set.
    pub fn bend(&self, variable: usize) -> f64 {
        self.bends.get(variable).copied().unwrap_or(1.0)
    }

    /// Declares the sensitivities [structural](Self::is_structural), even if no row is reciprocal.
    pub fn mark_structural(&mut self) {
        self.is_marked_structural = true;
    }

    /// Whether they are those of a structure by its sizes, which a separable model describes well.
    pub fn is_structural(&self) -> bool {
        self.is_marked_structural || self.entries.iter().any(|entry| entry.basis == Basis::Reciprocal)
    }

    /// Adds limits that no row describes.
    pub fn add_coupling(&mut self, coupling: Coupling) {
        self.couplings.push(coupling);
    }

    /// The couplings, in the order added.
    pub fn couplings(&self) -> &[Coupling] {
        &self.couplings
    }

    /// Sets the [analysis](Self::analysis), as a problem with links must.
    pub fn set_analysis(&mut self, point: Vec<f64>, evaluation: Evaluation) {
        self.analysis = Some((point, evaluation));
    }

    /// The point that a problem with links has analysed, and its values there. Switches of parts that nothing connects
    /// to any more are off in it. `None` if the point could not be analysed.
    pub fn analysis(&self) -> Option<(&[f64], &Evaluation)> {
        self.analysis.as_ref().map(|(point, evaluation)| (&point[..], evaluation))
    }

    /// Replaces the slopes from the variable `first` on, in each row for whose subject `slopes` gives new ones.
    pub fn replace_last_slopes<'a>(&mut self, first: usize, slopes: impl Fn(Subject) -> Option<&'a [f64]>) {
        let replaced = self.rows().enumerate().filter_map(|(index, row)| {
            let kept = (0..first).map(|variable| row.slope(variable));
            Some((index, kept.chain(slopes(row.subject)?.iter().copied()).collect::<Vec<_>>()))
        });
        for (index, slopes) in replaced.collect::<Vec<_>>() {
            RowBuilder { entry: &mut self.entries[index], numbers: &mut self.numbers }.slopes(0, slopes);
        }
    }

    /// Removes every row and keeps the memory.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.numbers.clear();
        self.bends.clear();
        self.couplings.clear();
        self.is_marked_structural = false;
        self.analysis = None;
        self.products = None;
    }

    pub(crate) fn validate(&self, space: &Space) -> Result<(), Error> {
        if let Some(products) = &self.products {
            return products.validate(space);
        }
        for row in self.rows() {
            row.validate(space)?;
        }
        if let Some((point, evaluation)) = &self.analysis {
            Error::require_length("values", space.variables().len(), point.len())?;
            evaluation.validate(space)?;
        }
        for coupling in &self.couplings {
            let count = coupling.variables().len();
            Error::require_at_most("variables in a coupling at most", Coupling::MOST_VARIABLES, count)?;
            for &variable in coupling.variables() {
                Error::require_index("variables", space.variables().len(), variable)?;
            }
        }
        Ok(())
    }
}

/// Products with the derivatives of the utilisations by the variables, at fixed capacities. Each is `None` if it fails.
pub trait Influence: Debug + Send + Sync {
    /// The change of each utilisation for these changes of the variables.
    fn changes(&self, shifts: &[f64]) -> Option<Vec<f64>>;

    /// The gradient of the utilisations' sum with these weights.
    fn weighted_slopes(&self, weights: &[f64]) -> Option<Vec<f64>>;

    /// A demand's capacity over its present one, for the values at these positions in its variable's list.
    fn capacity_ratios(&self, demand: usize, positions: &[usize]) -> Vec<f64>;

    /// Writes out as many rows as it can afford, for a solver that cannot use products.
    fn write_rows(&self, out: &mut Sensitivities);
}

/// The sensitivities of a structure by its sizes, which are all positive, where they are too many to write out as rows.
#[derive(Debug)]
pub struct Products {
    /// The objective, and the limits that are not demands.
    pub rows: Sensitivities,
    /// The demands that may become active.
    pub demands: Vec<Demand>,
    /// How the variables change those demands.
    pub influence: Box<dyn Influence>,
    written_out: OnceLock<Sensitivities>,
}

impl Products {
    /// Takes the fields of the same names.
    pub fn new(rows: Sensitivities, demands: Vec<Demand>, influence: Box<dyn Influence>) -> Self {
        Self { rows, demands, influence, written_out: OnceLock::new() }
    }

    fn written_out(&self) -> &Sensitivities {
        self.written_out.get_or_init(|| {
            let mut all = Sensitivities::default();
            self.influence.write_rows(&mut all);
            all
        })
    }

    fn validate(&self, space: &Space) -> Result<(), Error> {
        for demand in &self.demands {
            Error::require_index("inequalities", space.inequalities(), demand.constraint)?;
            if let Some(capacity) = demand.capacity {
                Error::require_index("variables", space.variables().len(), capacity.variable)?;
            }
        }
        self.rows.validate(space)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::space::Variable;

    #[test]
    fn a_row_must_fit_its_space() {
        let space = Space::new([Variable::real(0.0, 1.0), Variable::integer(1, 3)]).with_inequalities(1);
        let validate = |subject, first, variable| {
            let mut rows = Sensitivities::default();
            rows.add(subject, 0.0).slopes(first, [1.0]).table(variable, [0.0; 3]);
            rows.validate(&space)
        };
        let wrong = |what, expected, found| Err(Error::Length { what, expected, found });
        assert_eq!(validate(Subject::Inequality(0), 1, 1), Ok(()));
        assert_eq!(validate(Subject::Inequality(1), 1, 1), wrong("inequalities", 1, 2));
        assert_eq!(validate(Subject::Equality(usize::MAX), 1, 1), wrong("equalities", 0, usize::MAX));
        assert_eq!(validate(Subject::Objective, 2, 1), wrong("slopes at most", 2, 3));
        assert_eq!(validate(Subject::Objective, 1, 2), wrong("variables", 2, 3));
        assert_eq!(validate(Subject::Objective, 1, 0), wrong("terms in a table", 0, 3));
    }
}
