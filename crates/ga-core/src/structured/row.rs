use std::ops::Range;

use crate::error::Error;
use crate::space::{Space, Subject};

/// How a row's slopes are best extended away from the point `x₀` at which they hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Basis {
    /// Linear in `x`.
    #[default]
    Linear,
    /// Linear in `1/x` for variables that are always positive, as a structure's responses nearly are in its areas.
    Reciprocal,
}

/// A [`Row`] as stored. Its ranges lie in the shared list of numbers.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    subject: Subject,
    value: f64,
    pub basis: Basis,
    first: usize,
    slopes: Range<usize>,
    table: Option<(usize, Range<usize>)>,
    is_shared: bool,
}

impl Entry {
    #[inline]
    pub fn new(subject: Subject, value: f64) -> Self {
        Self { subject, value, basis: Basis::Linear, first: 0, slopes: 0..0, table: None, is_shared: false }
    }

    #[inline]
    pub fn row<'a>(&self, numbers: &'a [f64]) -> Row<'a> {
        Row {
            subject: self.subject,
            value: self.value,
            basis: self.basis,
            first: self.first,
            slopes: &numbers[self.slopes.clone()],
            table: self.table.clone().map(|(variable, terms)| (variable, &numbers[terms])),
            is_shared: self.is_shared,
        }
    }
}

/// One function in [`Sensitivities`](super::Sensitivities).
#[derive(Clone, Copy, Debug)]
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
    /// Whether other variables can make up for that of its table, as they can in a deflection and not in a member's check.
    pub is_shared: bool,
}

impl Row<'_> {
    /// The derivative by one variable.
    #[inline]
    pub fn slope(&self, variable: usize) -> f64 {
        // A variable before the first wraps round to past the end.
        self.slopes.get(variable.wrapping_sub(self.first)).copied().unwrap_or(0.0)
    }

    pub(super) fn validate(&self, space: &Space) -> Result<(), Error> {
        let variables = space.variables();
        match self.subject {
            Subject::Objective => {}
            Subject::Inequality(index) => Error::require_index("inequalities", space.inequalities(), index)?,
            Subject::Equality(index) => Error::require_index("equalities", space.equalities(), index)?,
        }
        Error::require_at_most("slopes at most", variables.len(), self.first.saturating_add(self.slopes.len()))?;
        if let Some((variable, terms)) = self.table {
            Error::require_index("variables", variables.len(), variable)?;
            let choices = variables[variable].choices().unwrap_or(0);
            Error::require_length("terms in a table", choices as usize, terms.len())?;
        }
        Ok(())
    }
}

/// Fills in the row just added to [`Sensitivities`](super::Sensitivities).
#[derive(Debug)]
pub struct RowBuilder<'a> {
    pub(super) entry: &'a mut Entry,
    pub(super) numbers: &'a mut Vec<f64>,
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

    /// Says whether the row [is shared](Row::is_shared). By default it is not.
    pub fn shared(&mut self, is_shared: bool) -> &mut Self {
        self.entry.is_shared = is_shared;
        self
    }

    fn store(&mut self, values: impl IntoIterator<Item = f64>) -> Range<usize> {
        let start = self.numbers.len();
        self.numbers.extend(values);
        start..self.numbers.len()
    }
}
