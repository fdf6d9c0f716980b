//! The separable model of a problem around one design: a multiple-choice knapsack with several constraints.

use ga_core::{Basis, Row, Sensitivities, Space, Subject, Variable};

use super::window::genes_within;
use crate::numerics::{Interval, PerBasis, add_scaled, max_norm, scale};
use crate::problem::is_always_positive;

/// One value that a variable may take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub gene: f64,
    /// What it adds to the objective.
    pub cost: f64,
    /// Its distance from the centre.
    shift: PerBasis<f64>,
}

/// What each choice of a column adds to one row, beyond what its slope does.
#[derive(Debug)]
pub(super) struct Table {
    pub row: usize,
    pub terms: Vec<f64>,
}

#[derive(Debug)]
pub(super) struct Column {
    /// The centre's own value comes first.
    pub choices: Vec<Choice>,
    /// Its slope in each coupled row.
    pub slopes: Vec<f64>,
    pub tables: Vec<Table>,
}

impl Column {
    fn new(variable: &Variable, index: usize, gene: f64, move_limit: f64, objective: &Row<'_>, bend: f64) -> Self {
        let from = variable.decode(gene);
        let always_positive = is_always_positive(variable);
        let choices = genes_within(variable, gene, move_limit).into_iter().map(|gene| {
            let mut shift = PerBasis::shift(from, variable.decode(gene), always_positive);
            if always_positive && bend < 1.0 {
                shift.reciprocal = shift.linear / (1.0 + bend * shift.linear / from);
            }
            Choice { gene, cost: whole_term(objective, index, gene, shift), shift }
        });
        Self { choices: choices.collect(), slopes: Vec::new(), tables: Vec::new() }
    }

    #[inline]
    pub fn shift_between(&self, from: usize, to: usize) -> PerBasis<f64> {
        PerBasis::from_fn(|basis| self.choices[to].shift[basis] - self.choices[from].shift[basis])
    }

    #[inline]
    pub fn cost_between(&self, from: usize, to: usize) -> f64 {
        self.choices[to].cost - self.choices[from].cost
    }

    fn shift_range(&self, basis: Basis) -> Interval {
        self.choices.iter().fold(Interval::ZERO, |range, choice| range.widened_to(choice.shift[basis]))
    }
}

/// Take one choice of each column, at least cost, with every row at most 0. Rows are scaled to like sizes.
#[derive(Debug)]
pub(super) struct Model {
    pub columns: Vec<Column>,
    /// The rows' values at the centre, in the order of [`RowKind`].
    pub values: Vec<f64>,
    pub linear_rows: usize,
}

/// A *coupled* row has slopes in several variables, and is linear or reciprocal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum RowKind {
    Linear,
    Reciprocal,
    /// It is held in tables alone.
    Uncoupled,
}

impl RowKind {
    fn of(row: &Row<'_>) -> Self {
        match row.basis {
            _ if row.slopes.len() <= 1 => Self::Uncoupled,
            Basis::Reciprocal => Self::Reciprocal,
            Basis::Linear => Self::Linear,
        }
    }
}

impl Model {
    /// `None` unless there is a finite model of the objective.
    pub fn new(space: &Space, genes: &[f64], move_limit: f64, sensitivities: &Sensitivities) -> Option<Self> {
        let objective = sensitivities.rows().find(|row| row.subject == Subject::Objective)?;
        let mut columns = Vec::with_capacity(genes.len());
        for (index, (variable, &gene)) in space.variables().iter().zip(genes).enumerate() {
            columns.push(Column::new(variable, index, gene, move_limit, &objective, sensitivities.bend(index)));
        }
        if !columns.iter().flat_map(|column| &column.choices).all(|choice| choice.cost.is_finite()) {
            return None;
        }
        let shift_ranges: PerBasis<Vec<Interval>> =
            PerBasis::from_fn(|basis| columns.iter().map(|column| column.shift_range(basis)).collect());

        let mut model = Self { columns, values: Vec::new(), linear_rows: 0 };
        let mut rows: Vec<_> = sensitivities.rows().collect();
        rows.sort_by_key(RowKind::of);
        for row in &rows {
            let signs: &[f64] = match row.subject {
                Subject::Objective => &[],
                Subject::Inequality(_) => &[1.0],
                Subject::Equality(_) => &[1.0, -1.0],
            };
            for &sign in signs {
                model.add(row, sign, space.tolerance(row.subject), &shift_ranges[row.basis]);
            }
        }
        Some(model)
    }

    /// Adds `sign · row ≤ tolerance`, unless no solution can break it or none can change it.
    fn add(&mut self, row: &Row<'_>, sign: f64, tolerance: f64, shift_ranges: &[Interval]) {
        let mut largest_rise = 0.0;
        let mut squared_spread = 0.0;
        for (slope, shifts) in row.slopes.iter().zip(&shift_ranges[row.first..]) {
            largest_rise += (sign * slope * shifts.lower).max(sign * slope * shifts.upper);
            squared_spread += (slope * (shifts.upper - shifts.lower)).powi(2);
        }
        let tables: Vec<_> = tabled_variables(row).map(|index| (index, self.table_terms(row, sign, index))).collect();
        for (_, terms) in &tables {
            largest_rise += terms.iter().fold(0.0_f64, |most, &term| most.max(term));
            // A choice that fails by far must not dwarf the terms near the limit.
            squared_spread += max_norm(terms).min(1.0 + row.value.abs()).powi(2);
        }

        let value = sign * row.value - tolerance;
        let worst_value = value + largest_rise;
        let factor = 1.0 / squared_spread.sqrt();
        if !(worst_value > 0.0 && worst_value.is_finite() && factor.is_normal()) {
            return;
        }

        for (variable, mut terms) in tables {
            scale(&mut terms, factor);
            self.columns[variable].tables.push(Table { row: self.values.len(), terms });
        }
        let kind = RowKind::of(row);
        if kind != RowKind::Uncoupled {
            for (variable, column) in self.columns.iter_mut().enumerate() {
                column.slopes.push(sign * factor * row.slope(variable));
            }
        }
        if kind == RowKind::Linear {
            self.linear_rows += 1;
        }
        self.values.push(value * factor);
    }

    /// The table of an uncoupled row takes in its slope too.
    fn table_terms(&self, row: &Row<'_>, sign: f64, variable: usize) -> Vec<f64> {
        let choices = self.columns[variable].choices.iter();
        if RowKind::of(row) == RowKind::Uncoupled {
            choices.map(|choice| sign * whole_term(row, variable, choice.gene, choice.shift)).collect()
        } else {
            choices.map(|choice| sign * table_term(row, variable, choice.gene)).collect()
        }
    }

    /// Changes the rows' `values` for a column's move from one choice to another.
    pub fn apply_move(&self, column: &Column, from: usize, to: usize, values: &mut [f64]) {
        let shift = column.shift_between(from, to);
        let (linear_slopes, reciprocal_slopes) = column.slopes.split_at(self.linear_rows);
        add_scaled(values, shift.linear, linear_slopes);
        add_scaled(&mut values[self.linear_rows..], shift.reciprocal, reciprocal_slopes);
        for Table { row, terms } in &column.tables {
            values[*row] += terms[to] - terms[from];
        }
    }

    pub fn genes(&self, solution: &[usize]) -> Vec<f64> {
        self.columns.iter().zip(solution).map(|(column, &choice)| column.choices[choice].gene).collect()
    }
}

/// The variables for which `row` needs a table: that of its own table, and that of a lone slope.
pub(crate) fn tabled_variables(row: &Row<'_>) -> impl Iterator<Item = usize> {
    let of_table = row.table.map(|(variable, _)| variable);
    let of_slope = (row.slopes.len() == 1 && of_table != Some(row.first)).then_some(row.first);
    of_table.into_iter().chain(of_slope)
}

/// What moving `variable` to `gene`, which is `shift` from the centre, adds to `row`.
fn whole_term(row: &Row<'_>, variable: usize, gene: f64, shift: PerBasis<f64>) -> f64 {
    row.slope(variable) * shift[row.basis] + table_term(row, variable, gene)
}

/// What a row's table adds if `variable` takes `gene`. It is 0 if the row has no table for that variable.
pub fn table_term(row: &Row<'_>, variable: usize, gene: f64) -> f64 {
    match row.table {
        Some((owner, terms)) if owner == variable => terms[gene as usize],
        _ => 0.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::local::discrete::testing::{Bars, every_solution, row_values};

    #[test]
    fn the_model_of_a_separable_problem_is_exact() {
        let bars = Bars::random(3, 1);
        let model = bars.model();
        let centre = bars.evaluate(&model.genes(&[0; 3]));
        assert_eq!((model.values.len(), model.linear_rows), (3, 1));
        for solution in every_solution(&model) {
            let exact = bars.evaluate(&model.genes(&solution));
            let cost: f64 = model.columns.iter().zip(&solution).map(|(column, &at)| column.choices[at].cost).sum();
            assert!((centre.objective + cost - exact.objective).abs() < 1e-12);
            // The model sorts the rows by kind, which reverses these, and scales each by a factor of its own.
            for (row, value) in row_values(&model, &solution).into_iter().enumerate() {
                let factor = model.values[row] / centre.inequalities[2 - row];
                assert!(factor > 0.0 && (value - factor * exact.inequalities[2 - row]).abs() < 1e-9);
            }
        }
    }

    #[test]
    fn an_equality_makes_two_rows_and_a_limit_out_of_reach_none() {
        let space = Space::new(vec![Variable::integer(0, 4); 2]).with_inequalities(1).with_equalities(1);
        let mut sensitivities = Sensitivities::default();
        sensitivities.add(Subject::Objective, 0.0).slopes(0, [1.0, 1.0]);
        sensitivities.add(Subject::Inequality(0), -4.5).slopes(0, [1.0, 1.0]);
        sensitivities.add(Subject::Equality(0), 1.0).slopes(0, [1.0, -1.0]);
        let model = Model::new(&space, &[2.0, 2.0], 1.0, &sensitivities).unwrap();
        assert_eq!(model.values.len(), 2);
        for solution in every_solution(&model) {
            let genes = model.genes(&solution);
            let is_met = row_values(&model, &solution).iter().all(|&value| value <= 0.0);
            assert_eq!(is_met, genes[1] == genes[0] + 1.0);
        }
    }

    #[test]
    fn there_is_no_model_without_a_finite_objective() {
        let space = Space::new([Variable::integer(0, 4)]);
        let mut sensitivities = Sensitivities::default();
        assert!(Model::new(&space, &[2.0], 1.0, &sensitivities).is_none());
        sensitivities.add(Subject::Objective, 0.0).slopes(0, [f64::NAN]);
        assert!(Model::new(&space, &[2.0], 1.0, &sensitivities).is_none());
    }
}
