use std::ops::Range;
use std::sync::Arc;

use crate::structured::Products;
use crate::variable::confine;
use crate::{Coupling, Error, Evaluation, Space};

/// Which function a [`Row`] describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Subject {
    /// The objective.
    Objective,
    /// The inequality at this index.
    Inequality(usize),
    /// The equality at this index.
    Equality(usize),
}

/// How a row's slopes are best extended away from the point `x₀` at which they hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Linear in `x`.
    #[default]
    Linear,
    /// Linear in `1/x` for variables that are always positive, as a structure's responses nearly are in its areas.
    Reciprocal,
}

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
    /// By variable, as far as any has been set.
    bends: Vec<f64>,
    ties: Vec<Coupling>,
    is_marked_structural: bool,
    analysis: Option<(Vec<f64>, Evaluation)>,
    /// It stands for the rows, which are then worked out only if they are read.
    implicit: Option<Arc<Products>>,
}

/// A [`Row`] as stored. Its ranges lie in the shared list of numbers.
#[derive(Clone, Debug)]
struct Entry {
    subject: Subject,
    value: f64,
    basis: Basis,
    first: usize,
    slopes: Range<usize>,
    table: Option<TableEntry>,
}

#[derive(Clone, Debug)]
struct TableEntry {
    variable: usize,
    terms: Range<usize>,
}

/// One function in [`Sensitivities`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Row<'a> {
    /// The function described.
    pub subject: Subject,
    /// Its value at `x₀`.
    pub value: f64,
    /// How the slopes extend.
    pub basis: Basis,
    /// The variable of the first slope.
    pub first: usize,
    /// Derivatives by the values of consecutive variables. All others are 0.
    pub slopes: &'a [f64],
    /// A discrete variable, and a term to add for each of its values.
    pub table: Option<(usize, &'a [f64])>,
}

impl Row<'_> {
    /// The derivative by one variable.
    #[inline]
    pub fn slope(&self, variable: usize) -> f64 {
        // A variable before the first wraps round to past the end.
        self.slopes.get(variable.wrapping_sub(self.first)).copied().unwrap_or(0.0)
    }

    fn validate(&self, space: &Space) -> Result<(), Error> {
        let variables = space.variables();
        match self.subject {
            Subject::Objective => {}
            Subject::Inequality(index) => require_index("inequalities", space.inequalities(), index)?,
            Subject::Equality(index) => require_index("equalities", space.equalities(), index)?,
        }
        require_at_most("slopes at most", variables.len(), self.first.saturating_add(self.slopes.len()))?;
        if let Some((variable, terms)) = self.table {
            require_index("variables", variables.len(), variable)?;
            let choices = variables[variable].choices().unwrap_or(0);
            Error::require_length("terms in a table", choices as usize, terms.len())?;
        }
        Ok(())
    }
}

/// Fills in the row just added to [`Sensitivities`].
#[derive(Debug)]
pub struct RowBuilder<'a> {
    entry: &'a mut Entry,
    numbers: &'a mut Vec<f64>,
}

impl RowBuilder<'_> {
    /// Sets the basis. The default is linear.
    pub fn basis(&mut self, basis: Basis) -> &mut Self {
        self.entry.basis = basis;
        self
    }

    /// Sets the derivatives by the variables from `first` on.
    pub fn slopes(&mut self, first: usize, slopes: impl IntoIterator<Item = f64>) -> &mut Self {
        self.entry.first = first;
        self.entry.slopes = self.store(slopes);
        self
    }

    /// Sets an exact term for each value of a discrete variable, in ascending order and 0 at its present value.
    pub fn table(&mut self, variable: usize, terms: impl IntoIterator<Item = f64>) -> &mut Self {
        let terms = self.store(terms);
        self.entry.table = Some(TableEntry { variable, terms });
        self
    }

    fn store(&mut self, values: impl IntoIterator<Item = f64>) -> Range<usize> {
        let start = self.numbers.len();
        self.numbers.extend(values);
        start..self.numbers.len()
    }
}

impl Sensitivities {
    /// Adds a row with this value at `x₀` and, so far, no slopes.
    pub fn add(&mut self, subject: Subject, value: f64) -> RowBuilder<'_> {
        if let Some(implicit) = self.implicit.take() {
            self.clone_from(implicit.written_out());
            self.mark_structural();
        }
        let entry = Entry { subject, value, basis: Basis::Linear, first: 0, slopes: 0..0, table: None };
        RowBuilder { entry: self.entries.push_mut(entry), numbers: &mut self.numbers }
    }

    /// The rows, in the order added.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        let Self { entries, numbers, .. } = self.products().map_or(self, Products::written_out);
        entries.iter().map(|entry| Row {
            subject: entry.subject,
            value: entry.value,
            basis: entry.basis,
            first: entry.first,
            slopes: &numbers[entry.slopes.clone()],
            table: entry.table.as_ref().map(|table| (table.variable, &numbers[table.terms.clone()])),
        })
    }

    /// Gives these in place of rows.
    #[doc(hidden)]
    pub fn set_products(&mut self, implicit: Products) {
        self.implicit = Some(Arc::new(implicit));
    }

    /// A solver that finds these had better not read the rows.
    #[doc(hidden)]
    pub fn products(&self) -> Option<&Products> {
        self.implicit.as_deref()
    }

    /// Refines the reciprocal basis for a move of this variable alone: `φ = Δ / (1 + bend · Δ/x₀)`. A bend of 1 is
    /// the reciprocal, and one of 0 is linear.
    #[doc(hidden)]
    pub fn set_bend(&mut self, variable: usize, bend: f64) {
        if self.bends.len() <= variable {
            self.bends.resize(variable + 1, 1.0);
        }
        self.bends[variable] = confine(bend, 0.0, 1.0);
    }

    /// 1 unless it has been set.
    #[doc(hidden)]
    pub fn bend(&self, variable: usize) -> f64 {
        self.bends.get(variable).copied().unwrap_or(1.0)
    }

    /// Declares these [structural](Self::is_structural), even if no row is reciprocal.
    #[doc(hidden)]
    pub fn mark_structural(&mut self) {
        self.is_marked_structural = true;
    }

    /// Whether they are those of a structure by its sizes, which a separable model describes well.
    #[doc(hidden)]
    pub fn is_structural(&self) -> bool {
        self.is_marked_structural || self.entries.iter().any(|entry| entry.basis == Basis::Reciprocal)
    }

    /// Adds limits that no row describes.
    #[doc(hidden)]
    pub fn add_coupling(&mut self, tie: Coupling) {
        self.ties.push(tie);
    }

    /// The ties, in the order added.
    #[doc(hidden)]
    pub fn couplings(&self) -> &[Coupling] {
        &self.ties
    }

    /// See [`analysis`](Self::analysis).
    #[doc(hidden)]
    pub fn set_analysis(&mut self, point: Vec<f64>, evaluation: Evaluation) {
        self.analysis = Some((point, evaluation));
    }

    /// The point as a problem with links took it, with those switches off that others leave no use for, and its values
    /// there. `None` if it could not be analysed.
    #[doc(hidden)]
    pub fn analysis(&self) -> Option<(&[f64], &Evaluation)> {
        self.analysis.as_ref().map(|(point, evaluation)| (&point[..], evaluation))
    }

    /// Gives each row for which `slopes` has any these in place of its own, from the variable `first` on.
    #[doc(hidden)]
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
        self.ties.clear();
        self.is_marked_structural = false;
        self.analysis = None;
        self.implicit = None;
    }

    pub(crate) fn validate(&self, space: &Space) -> Result<(), Error> {
        if let Some(implicit) = &self.implicit {
            return implicit.validate(space);
        }
        for row in self.rows() {
            row.validate(space)?;
        }
        if let Some((point, evaluation)) = &self.analysis {
            Error::require_length("values", space.variables().len(), point.len())?;
            Error::require_length("inequalities", space.inequalities(), evaluation.inequalities.len())?;
            Error::require_length("equalities", space.equalities(), evaluation.equalities.len())?;
        }
        for tie in &self.ties {
            require_at_most("variables in a tie at most", Coupling::MOST_VARIABLES, tie.variables().len())?;
            for &variable in tie.variables() {
                require_index("variables", space.variables().len(), variable)?;
            }
        }
        Ok(())
    }
}

fn require_at_most(what: &'static str, limit: usize, found: usize) -> Result<(), Error> {
    if found <= limit { Ok(()) } else { Err(Error::Length { what, expected: limit, found }) }
}

pub(crate) fn require_index(what: &'static str, count: usize, index: usize) -> Result<(), Error> {
    require_at_most(what, count, index.saturating_add(1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Variable;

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
