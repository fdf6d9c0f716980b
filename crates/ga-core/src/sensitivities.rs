use std::ops::Range;

use crate::{Error, Space};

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
    numbers: Vec<f64>,
}

#[derive(Clone, Debug)]
struct Entry {
    subject: Subject,
    value: f64,
    basis: Basis,
    first: usize,
    slopes: Range<usize>,
    table: Option<(usize, Range<usize>)>,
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
        self.slopes.get(variable.wrapping_sub(self.first)).copied().unwrap_or(0.0)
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
        self.entry.table = Some((variable, self.store(terms)));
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
        let entry = Entry { subject, value, basis: Basis::Linear, first: 0, slopes: 0..0, table: None };
        RowBuilder { entry: self.entries.push_mut(entry), numbers: &mut self.numbers }
    }

    /// The rows, in the order added.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        self.entries.iter().map(|entry| Row {
            subject: entry.subject,
            value: entry.value,
            basis: entry.basis,
            first: entry.first,
            slopes: &self.numbers[entry.slopes.clone()],
            table: entry.table.clone().map(|(variable, terms)| (variable, &self.numbers[terms])),
        })
    }

    /// Removes every row and keeps the memory.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.numbers.clear();
    }

    pub(crate) fn validate(&self, space: &Space) -> Result<(), Error> {
        let at_most = |what, limit: usize, found: usize| Error::require_length(what, limit, found.max(limit));
        let variables = space.variables();
        for row in self.rows() {
            match row.subject {
                Subject::Objective => {}
                Subject::Inequality(index) => at_most("inequalities", space.inequalities(), index.saturating_add(1))?,
                Subject::Equality(index) => at_most("equalities", space.equalities(), index.saturating_add(1))?,
            }
            at_most("slopes at most", variables.len(), row.first.saturating_add(row.slopes.len()))?;
            if let Some((variable, terms)) = row.table {
                at_most("variables", variables.len(), variable.saturating_add(1))?;
                let choices = variables[variable].choices().unwrap_or(0);
                Error::require_length("terms in a table", choices as usize, terms.len())?;
            }
        }
        Ok(())
    }
}
