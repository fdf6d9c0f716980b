//! A good solution of a model of any size, or failing that one of little violation: coordinate descent on an
//! augmented Lagrangian whose penalty grows until the rows hold.

use ga_core::Random;

use super::model::{Column, Model};
use crate::vector::{argmin, dot};

const ROUNDS: i32 = 60;
const MENDING_ROUNDS: usize = 12;
/// In typical costs of one column, for each unit of a scaled row.
const PENALTIES: (f64, f64) = (0.3, 300.0);

struct State<'a> {
    model: &'a Model,
    choice: Vec<usize>,
    /// Each row's value, plus its multiplier over the penalty.
    shifted: Vec<f64>,
    /// The positive part of `shifted`.
    pressure: Vec<f64>,
    spare: Vec<f64>,
    order: Vec<usize>,
}

/// Without `explore`, it only mends the centre and takes what gains that leaves.
pub(super) fn solve(model: &Model, explore: bool, random: &mut Random) -> Vec<usize> {
    let count = model.columns.len();
    let costs = model
        .columns
        .iter()
        .map(|column| column.options.iter().fold(0.0_f64, |most, option| most.max(option.cost.abs())));
    let unit = Some(costs.sum::<f64>() / count as f64).filter(|unit| unit.is_normal()).unwrap_or(1.0);
    let mut state = State {
        model,
        choice: vec![0; count],
        shifted: model.values.clone(),
        pressure: Vec::new(),
        spare: Vec::new(),
        order: (0..count).collect(),
    };
    let mut shifts = vec![0.0; model.values.len()];
    let (rounds, growth) = (if count > 40 { ROUNDS } else { ROUNDS / 6 }, PENALTIES.1 / PENALTIES.0);
    let growth = libm::pow(growth, 1.0 / f64::from(rounds));
    let mut penalty = unit * PENALTIES.0;
    for _ in (0..rounds).filter(|_| explore) {
        state.sweep(penalty, random);
        for (shifted, shift) in state.shifted.iter_mut().zip(&mut shifts) {
            let value = *shifted - *shift;
            *shift = (*shift + 0.5 * value).max(0.0) / growth;
            *shifted = value + *shift;
        }
        penalty *= growth;
    }
    state.shifted.iter_mut().zip(&shifts).for_each(|(shifted, shift)| *shifted -= shift);
    for _ in 0..MENDING_ROUNDS {
        if !state.sweep(unit * 1e12, random) {
            break;
        }
    }
    state.choice
}

fn squared(value: f64) -> f64 {
    if value > 0.0 { value * value } else { 0.0 }
}

impl State<'_> {
    /// Gives each column in turn its best option. Returns whether any changed.
    fn sweep(&mut self, penalty: f64, random: &mut Random) -> bool {
        (1..self.order.len()).for_each(|last| self.order.swap(last, random.below(last + 1)));
        self.pressure = self.shifted.iter().map(|value| value.max(0.0)).collect();
        let (model, mut changed) = (self.model, false);
        for position in 0..self.order.len() {
            let index = self.order[position];
            let (column, from) = (&model.columns[index], self.choice[index]);
            let mut estimates = self.estimates(column, from, penalty);
            // An estimate overlooks rows that the move would start to break, so the best few are tried exactly.
            for _ in 0..3 {
                let to = argmin(estimates.iter().copied());
                if std::mem::replace(&mut estimates[to], f64::INFINITY) >= 0.0 {
                    break;
                }
                self.spare.clone_from(&self.shifted);
                model.apply(column, from, to, &mut self.spare);
                let rise: f64 =
                    self.spare.iter().zip(&self.shifted).map(|(&new, &old)| squared(new) - squared(old)).sum();
                if column.options[to].cost - column.options[from].cost + 0.5 * penalty * rise < 0.0 {
                    std::mem::swap(&mut self.shifted, &mut self.spare);
                    self.pressure
                        .iter_mut()
                        .zip(&self.shifted)
                        .for_each(|(pressure, value)| *pressure = value.max(0.0));
                    (self.choice[index], changed) = (to, true);
                    break;
                }
            }
        }
        changed
    }

    /// The change for each option: exact in the column's own rows, and to second order in the others.
    fn estimates(&self, column: &Column, from: usize, penalty: f64) -> Vec<f64> {
        let split = self.model.linear_rows;
        let parts = [(&column.slopes[..split], &self.pressure[..]), (&column.slopes[split..], &self.pressure[split..])];
        let mut price = parts.map(|(slopes, pressure)| dot(slopes, pressure));
        let mut curvature = parts.map(|(slopes, pressure)| {
            slopes
                .iter()
                .zip(pressure)
                .filter(|(_, pressure)| **pressure > 0.0)
                .map(|(slope, _)| slope * slope)
                .sum::<f64>()
        });
        let slope_in = |row: usize| (column.slopes.get(row).copied().unwrap_or(0.0), usize::from(row >= split));
        for &(row, _) in column.terms.iter().filter(|(row, _)| self.pressure[*row] > 0.0) {
            let (slope, basis) = slope_in(row);
            price[basis] -= slope * self.pressure[row];
            curvature[basis] -= slope * slope;
        }
        let estimate = |to: usize| {
            let shift = [0, 1].map(|basis| column.options[to].shift[basis] - column.options[from].shift[basis]);
            let others: f64 =
                (0..2).map(|basis| (2.0 * price[basis] + curvature[basis] * shift[basis]) * shift[basis]).sum();
            let own = column.terms.iter().map(|(row, terms)| {
                let (slope, basis) = slope_in(*row);
                squared(self.shifted[*row] + slope * shift[basis] + terms[to] - terms[from])
                    - squared(self.shifted[*row])
            });
            column.options[to].cost - column.options[from].cost + 0.5 * penalty * (others + own.sum::<f64>())
        };
        (0..column.options.len()).map(estimate).collect()
    }
}
