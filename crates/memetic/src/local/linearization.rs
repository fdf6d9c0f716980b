//! A problem linearised in scaled coordinates.

use ga_core::{Evaluation, Sensitivities, Space, Subject};
use serde::{Deserialize, Serialize};

use super::coordinates::Coordinates;
use crate::numerics::{Interval, add_scaled, norm, scale};
use crate::problem::value_of;

/// Names a row from one linearisation to the next. A constraint that is the largest of several smooth pieces has a
/// row for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct RowId {
    pub subject: Subject,
    pub piece: usize,
}

/// One smooth piece of a constraint.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Constraint {
    pub id: RowId,
    pub value: f64,
    /// The length of its gradient, by which its normal has been divided.
    pub gradient_norm: f64,
    tolerance: f64,
}

impl Constraint {
    pub fn is_equality(&self) -> bool {
        matches!(self.id.subject, Subject::Equality(_))
    }

    /// Its value in `evaluation`. That has one value for each constraint, which is credited to the first piece.
    pub fn value_in(&self, evaluation: &Evaluation) -> Option<f64> {
        (self.id.piece == 0).then(|| value_of(evaluation, self.id.subject))
    }

    /// How long a step it takes to meet the constraint.
    pub fn distance(&self) -> f64 {
        self.distance_from(self.value)
    }

    fn distance_from(&self, value: f64) -> f64 {
        let size = if self.is_equality() { value.abs() } else { value };
        (size - self.tolerance).max(0.0) / self.gradient_norm
    }

    /// The range of `normal · step` that keeps `margin` inside the limits.
    pub fn range(&self, margin: f64) -> Interval {
        self.range_from(self.value, margin)
    }

    /// The same, had the constraint started from `value`.
    pub fn range_from(&self, value: f64, margin: f64) -> Interval {
        let Self { tolerance, gradient_norm, .. } = *self;
        if !self.is_equality() {
            return Interval { lower: f64::NEG_INFINITY, upper: (tolerance - value) / gradient_norm - margin };
        }
        let to_zero = -value / gradient_norm;
        // The margin never takes more than half of the tolerance.
        let half_width = tolerance / gradient_norm - margin.min(0.5 * tolerance / gradient_norm);
        Interval { lower: to_zero - half_width, upper: to_zero + half_width }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Linearization {
    /// The objective's gradient.
    pub gradient: Vec<f64>,
    /// The constraints, sorted by id. Those that no variable moves are left out.
    pub constraints: Vec<Constraint>,
    /// The constraints' unit normals, one after another.
    pub normals: Vec<f64>,
}

impl Linearization {
    /// `None` unless there is a finite gradient of the objective.
    pub fn new(space: &Space, coordinates: &Coordinates, genes: &[f64], sensitivities: &Sensitivities) -> Option<Self> {
        let axes = &coordinates.axes;
        let derivatives: Vec<f64> = axes.iter().map(|axis| axis.derivative(genes[axis.variable])).collect();
        let variables: Vec<usize> = axes.iter().map(|axis| axis.variable).collect();
        let mut rows: Vec<_> = sensitivities.rows().collect();
        rows.sort_by_key(|row| row.subject);

        let mut linear = Self { normals: Vec::with_capacity(rows.len() * axes.len()), ..Self::default() };
        for pieces in rows.chunk_by(|a, b| a.subject == b.subject) {
            for (piece, row) in pieces.iter().enumerate() {
                let slopes = variables.iter().zip(&derivatives).map(|(&index, by_step)| row.slope(index) * by_step);
                if row.subject == Subject::Objective {
                    linear.gradient = slopes.collect();
                } else {
                    linear.add_constraint(space, RowId { subject: row.subject, piece }, row.value, slopes);
                }
            }
        }
        let is_usable = linear.gradient.len() == axes.len() && norm(&linear.gradient).is_finite();
        is_usable.then_some(linear)
    }

    fn add_constraint(&mut self, space: &Space, id: RowId, value: f64, slopes: impl Iterator<Item = f64>) {
        let start = self.normals.len();
        self.normals.extend(slopes);
        let gradient_norm = norm(&self.normals[start..]);
        if !(gradient_norm.is_normal() && value.is_finite()) {
            self.normals.truncate(start);
            return;
        }
        scale(&mut self.normals[start..], 1.0 / gradient_norm);
        self.constraints.push(Constraint { id, value, gradient_norm, tolerance: space.tolerance(id.subject) });
    }

    /// Takes the values at a point so near that the slopes are the same.
    pub fn move_to(&mut self, evaluation: &Evaluation) {
        for constraint in &mut self.constraints {
            constraint.value = constraint.value_in(evaluation).unwrap_or(constraint.value);
        }
    }

    #[inline]
    pub fn normal(&self, row: usize) -> &[f64] {
        &self.normals[row * self.gradient.len()..][..self.gradient.len()]
    }

    pub fn row_of(&self, id: RowId) -> Option<usize> {
        self.constraints.binary_search_by_key(&id, |constraint| constraint.id).ok()
    }

    /// The sum of the squared distances from `evaluation` to the constraints.
    pub fn squared_distance(&self, evaluation: &Evaluation) -> f64 {
        let distance = |constraint: &Constraint| Some(constraint.distance_from(constraint.value_in(evaluation)?));
        self.constraints.iter().filter_map(distance).map(|distance| distance.powi(2)).sum()
    }

    /// How the Lagrangian's gradient changes from here to `next`, with the `multipliers` of these unit normals.
    pub fn lagrangian_gradient_change(&self, next: &Self, multipliers: &[f64]) -> Vec<f64> {
        let mut change = next.gradient.clone();
        add_scaled(&mut change, -1.0, &self.gradient);
        for (row, (constraint, &multiplier)) in self.constraints.iter().zip(multipliers).enumerate() {
            if multiplier != 0.0
                && let Some(next_row) = next.row_of(constraint.id)
            {
                let rescaled = multiplier * next.constraints[next_row].gradient_norm / constraint.gradient_norm;
                add_scaled(&mut change, rescaled, next.normal(next_row));
                add_scaled(&mut change, -multiplier, self.normal(row));
            }
        }
        change
    }

    /// From a gradient, and each inequality's value and gradient, in coordinates that are the variables themselves.
    #[cfg(test)]
    pub fn of_inequalities(gradient: &[f64], inequalities: &[(f64, &[f64])]) -> Self {
        let mut linear = Self { gradient: gradient.to_vec(), ..Self::default() };
        for (index, &(value, slopes)) in inequalities.iter().enumerate() {
            let id = RowId { subject: Subject::Inequality(index), piece: 0 };
            linear.add_constraint(&Space::new([]), id, value, slopes.iter().copied());
        }
        linear
    }
}
