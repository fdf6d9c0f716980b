//! A good solution of a model of any size, or failing that one of little violation: coordinate descent on an
//! augmented Lagrangian whose penalty grows until the rows hold.

use ga_core::{Basis, Random};

use super::model::{Column, Model, Table};
use super::tuning;
use crate::numerics::{PerBasis, add_scaled, argmin, dot, normal_or_one};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aim {
    /// Search all of the model.
    Explore,
    /// Only make the centre feasible, and take what gains that leaves.
    Repair,
}

pub(super) fn solve(model: &Model, aim: Aim, random: &mut Random) -> Vec<usize> {
    let typical_cost = typical_cost(model);
    let mut descent = CoordinateDescent::at_centre(model);
    if aim == Aim::Explore {
        descent.explore(typical_cost, random);
    }
    for _ in 0..tuning::MOST_REPAIR_SWEEPS {
        let has_moved = descent.sweep(typical_cost * tuning::REPAIR_PENALTY, random);
        if !has_moved {
            break;
        }
    }
    descent.solution
}

/// The mean over the columns of their largest change of cost.
fn typical_cost(model: &Model) -> f64 {
    let largest = |column: &Column| column.choices.iter().fold(0.0_f64, |most, choice| most.max(choice.cost.abs()));
    normal_or_one(model.columns.iter().map(largest).sum::<f64>() / model.columns.len() as f64)
}

fn squared_violation(value: f64) -> f64 {
    if value > 0.0 { value * value } else { 0.0 }
}

/// Minimises the cost plus `½ penalty · Σ max(0, shifted)²`, one column at a time.
struct CoordinateDescent<'a> {
    model: &'a Model,
    solution: Vec<usize>,
    /// Each row's value, plus its multiplier over the penalty.
    shifted: Vec<f64>,
    /// The positive part of `shifted`.
    violations: Vec<f64>,
    /// What `shifted` would be after the move being tried.
    trial: Vec<f64>,
    /// The order of the columns in a sweep.
    order: Vec<usize>,
}

impl<'a> CoordinateDescent<'a> {
    fn at_centre(model: &'a Model) -> Self {
        Self {
            model,
            solution: vec![0; model.columns.len()],
            shifted: model.values.clone(),
            violations: vec![0.0; model.values.len()],
            trial: Vec::new(),
            order: (0..model.columns.len()).collect(),
        }
    }

    /// The method of multipliers, with one sweep for each update. It leaves the rows without multipliers again.
    fn explore(&mut self, typical_cost: f64, random: &mut Random) {
        let is_large = self.model.columns.len() > tuning::ENUMERATED_UP_TO;
        let rounds = if is_large { tuning::ROUNDS_IF_LARGE } else { tuning::ROUNDS_IF_SMALL };
        let growth = libm::pow(tuning::LAST_PENALTY / tuning::FIRST_PENALTY, 1.0 / f64::from(rounds));
        let mut penalty = typical_cost * tuning::FIRST_PENALTY;
        // Each row's multiplier over the penalty.
        let mut shifts = vec![0.0; self.shifted.len()];
        for _ in 0..rounds {
            self.sweep(penalty, random);
            for (shifted, shift) in self.shifted.iter_mut().zip(&mut shifts) {
                let value = *shifted - *shift;
                *shift = (*shift + tuning::MULTIPLIER_STEP * value).max(0.0) / growth;
                *shifted = value + *shift;
            }
            penalty *= growth;
        }
        add_scaled(&mut self.shifted, -1.0, &shifts);
    }

    /// Gives each column its best choice, in random order. Returns whether any moved.
    fn sweep(&mut self, penalty: f64, random: &mut Random) -> bool {
        // Fisher and Yates's shuffle.
        for last in 1..self.order.len() {
            self.order.swap(last, random.below(last + 1));
        }
        self.update_violations();
        let mut has_moved = false;
        for position in 0..self.order.len() {
            has_moved |= self.improve_column(self.order[position], penalty);
        }
        has_moved
    }

    fn update_violations(&mut self) {
        for (violation, value) in self.violations.iter_mut().zip(&self.shifted) {
            *violation = value.max(0.0);
        }
    }

    /// Returns whether the column moved.
    fn improve_column(&mut self, index: usize, penalty: f64) -> bool {
        let column = &self.model.columns[index];
        let from = self.solution[index];
        let mut estimates = self.estimated_changes(column, from, penalty);
        for _ in 0..tuning::EXACT_TRIES {
            let to = argmin(estimates.iter().copied());
            if estimates[to] >= 0.0 {
                break;
            }
            self.trial.clone_from(&self.shifted);
            self.model.apply_move(column, from, to, &mut self.trial);
            let rows = self.trial.iter().zip(&self.shifted);
            let rise: f64 = rows.map(|(&new, &old)| squared_violation(new) - squared_violation(old)).sum();
            if column.cost_between(from, to) + 0.5 * penalty * rise < 0.0 {
                std::mem::swap(&mut self.shifted, &mut self.trial);
                self.update_violations();
                self.solution[index] = to;
                return true;
            }
            estimates[to] = f64::INFINITY;
        }
        false
    }

    /// For a move to each choice: exact in the rows where the column has a table, and to second order in the others.
    ///
    /// The second order counts overshooting a violated row as a loss, so a violation much smaller than any move may
    /// be left unrepaired.
    fn estimated_changes(&self, column: &Column, from: usize, penalty: f64) -> Vec<f64> {
        let untabled = self.untabled_rows(column);
        let estimate = |to: usize| {
            let shift = column.shift_between(from, to);
            let in_untabled = untabled.linear.rise(shift.linear) + untabled.reciprocal.rise(shift.reciprocal);
            let in_tabled = column.tables.iter().map(|Table { row, terms }| {
                let (slope, basis) = self.slope_in(column, *row);
                let old = self.shifted[*row];
                let new = old + slope * shift[basis] + terms[to] - terms[from];
                squared_violation(new) - squared_violation(old)
            });
            column.cost_between(from, to) + 0.5 * penalty * (in_untabled + in_tabled.sum::<f64>())
        };
        (0..column.choices.len()).map(estimate).collect()
    }

    /// How the column's shift changes the violated rows in which it has no table.
    fn untabled_rows(&self, column: &Column) -> PerBasis<Parabola> {
        let (linear_slopes, reciprocal_slopes) = column.slopes.split_at(self.model.linear_rows);
        let mut parabolas = PerBasis {
            linear: Parabola::new(linear_slopes, &self.violations),
            reciprocal: Parabola::new(reciprocal_slopes, &self.violations[self.model.linear_rows..]),
        };
        for table in &column.tables {
            let violation = self.violations[table.row];
            if violation > 0.0 {
                let (slope, basis) = self.slope_in(column, table.row);
                parabolas[basis].price -= slope * violation;
                parabolas[basis].curvature -= slope * slope;
            }
        }
        parabolas
    }

    /// An uncoupled row has no slope.
    fn slope_in(&self, column: &Column, row: usize) -> (f64, Basis) {
        let basis = if row < self.model.linear_rows { Basis::Linear } else { Basis::Reciprocal };
        (column.slopes.get(row).copied().unwrap_or(0.0), basis)
    }
}

/// The rise of `Σ (violation + slope · shift)²` over the rows now violated.
struct Parabola {
    price: f64,
    curvature: f64,
}

impl Parabola {
    fn new(slopes: &[f64], violations: &[f64]) -> Self {
        let violated = slopes.iter().zip(violations).filter(|(_, violation)| **violation > 0.0);
        Self { price: dot(slopes, violations), curvature: violated.map(|(slope, _)| slope * slope).sum() }
    }

    fn rise(&self, shift: f64) -> f64 {
        (2.0 * self.price + self.curvature * shift) * shift
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::local::discrete::testing::{Bars, row_values};

    #[test]
    fn exploring_ends_near_the_optimum_of_brute_force_with_little_violation() {
        for seed in 0..20 {
            let bars = Bars::random(6, seed).with_ample_funds();
            let model = bars.model();
            let solution = solve(&model, Aim::Explore, &mut Random::new(seed));
            let weight = bars.evaluate(&model.genes(&solution)).objective;
            assert!((weight / bars.weights(&model)[0] - 1.0).abs() < 0.1);
            assert!(row_values(&model, &solution).iter().all(|&value| value < 0.03));
        }
    }

    #[test]
    fn repairing_many_bars_ends_feasible_where_no_single_move_gains() {
        let bars = Bars::random(50, 1).with_ample_funds();
        let model = bars.model();
        assert_eq!(bars.weight(&model, &[0; 50]), None);
        let solution = solve(&model, Aim::Repair, &mut Random::new(1));
        let weight = bars.weight(&model, &solution).unwrap();
        for (index, column) in model.columns.iter().enumerate() {
            for choice in 0..column.choices.len() {
                let mut moved = solution.clone();
                moved[index] = choice;
                assert!(bars.weight(&model, &moved).is_none_or(|other| other >= weight));
            }
        }
    }
}
