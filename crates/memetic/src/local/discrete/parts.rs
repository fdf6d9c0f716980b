//! Solves a small model: whole if that is quick, and otherwise a few closely related columns at a time, as a large
//! neighbourhood search does.
//!
//! Enumeration is slow where a model falls into loosely related parts, since it tries every combination of them.

use ga_core::Random;

use super::candidate::{Candidate, DenseModel};
use super::enumerate::{IsNew, cheapest};
use super::model::Model;
use super::pricing::{self, Aim};
use super::tuning;
use crate::numerics::{add_scaled, dot};

/// The cheapest new solutions found or, if the model seems to have none, one of little violation.
pub(super) fn solve(model: &Model, is_new: IsNew<'_>, random: &mut Random) -> Vec<Vec<usize>> {
    let values: Vec<f64> = model.values.iter().map(|value| value - tuning::LENIENCY).collect();
    let dense = DenseModel::new(model);
    let columns = dense.columns();
    let whole = cheapest(columns.clone(), &values, tuning::WORK_FOR_WHOLE, is_new);
    let mut found = whole.solutions;
    let start = match found.first() {
        Some(best) => best.clone(),
        None => pricing::solve(model, Aim::Explore, random),
    };
    if whole.cut_short && columns.len() > tuning::COLUMNS_IN_A_PART {
        Parts::new(&columns, &values, is_new).improve(&start, &mut found, random);
    }
    if found.is_empty() { vec![start] } else { found }
}

struct Parts<'a> {
    columns: &'a [Vec<Candidate<'a>>],
    values: &'a [f64],
    is_new: IsNew<'a>,
    /// How far each column can move each row, up to 1.
    influences: Vec<Vec<f64>>,
}

impl<'a> Parts<'a> {
    fn new(columns: &'a [Vec<Candidate<'a>>], values: &'a [f64], is_new: IsNew<'a>) -> Self {
        let influences = columns.iter().map(|candidates| {
            let on_row = |row: usize| candidates.iter().fold(0.0, |most, each| each.terms[row].abs().max(most));
            (0..values.len()).map(|row| on_row(row).min(1.0)).collect()
        });
        Self { columns, values, is_new, influences: influences.collect() }
    }

    /// Solves the part around each column in turn. The rest stay as in the best of `found`, or else as in `start`.
    fn improve(&self, start: &[usize], found: &mut Vec<Vec<usize>>, random: &mut Random) {
        let count = self.columns.len();
        let first = random.below(count);
        for offset in 0..count {
            let ranked = self.by_affinity((first + offset) % count, random);
            let (part, fixed) = ranked.split_at(tuning::COLUMNS_IN_A_PART);
            let base = found.first().map_or(start, Vec::as_slice);
            for solution in self.solve_part(part, fixed, base) {
                if !found.contains(&solution) {
                    let place = found.partition_point(|other| self.cost(other) <= self.cost(&solution));
                    found.insert(place, solution);
                    found.truncate(tuning::WANTED);
                }
            }
        }
    }

    /// All columns: `centre` first, and then those that most move the same rows.
    fn by_affinity(&self, centre: usize, random: &mut Random) -> Vec<usize> {
        let affinities = self.influences.iter().enumerate().map(|(column, influence)| {
            let affinity = if column == centre { f64::INFINITY } else { dot(&self.influences[centre], influence) };
            affinity * random.between(tuning::LEAST_JITTER, 1.0)
        });
        let affinities: Vec<f64> = affinities.collect();
        let mut ranked: Vec<usize> = (0..affinities.len()).collect();
        ranked.sort_by(|&a, &b| affinities[b].total_cmp(&affinities[a]));
        ranked
    }

    /// The cheapest new solutions that differ from `base` only in `part`.
    fn solve_part(&self, part: &[usize], fixed: &[usize], base: &[usize]) -> Vec<Vec<usize>> {
        let mut values = self.values.to_vec();
        for &column in fixed {
            add_scaled(&mut values, 1.0, self.columns[column][base[column]].terms);
        }
        let completed = |of_part: &[usize]| {
            let mut solution = base.to_vec();
            for (&column, &choice) in part.iter().zip(of_part) {
                solution[column] = choice;
            }
            solution
        };
        let columns = part.iter().map(|&column| self.columns[column].clone()).collect();
        let listing = cheapest(columns, &values, tuning::WORK_FOR_PART, &|of_part| (self.is_new)(&completed(of_part)));
        listing.solutions.iter().map(|of_part| completed(of_part)).collect()
    }

    fn cost(&self, solution: &[usize]) -> f64 {
        self.columns.iter().zip(solution).map(|(candidates, &choice)| candidates[choice].cost).sum()
    }
}
