//! Solves a small model: whole if that is quick, and otherwise a few closely coupled columns at a time.
//!
//! Enumeration is slow where a model falls into loosely coupled parts, since it tries every combination of them.

use ga_core::Random;

use super::enumerate::{Candidate, WANTED, cheapest};
use super::model::Model;
use super::pricing;
use crate::vector::{add_scaled, dot};

/// The model is inexact, so designs that it finds only just infeasible are worth evaluating.
const LENIENCY: f64 = 1e-4;
/// The work allowed for the whole model, and for one part.
const WORK: (usize, usize) = (300_000, 12_000);
const PART: usize = 4;

/// The cheapest new choices found or, if the model seems to have none, one of little violation.
pub(super) fn solve(model: &Model, is_new: &dyn Fn(&[usize]) -> bool, random: &mut Random) -> Vec<Vec<usize>> {
    let values: Vec<f64> = model.values.iter().map(|value| value - LENIENCY).collect();
    let terms = model.columns.iter().map(|column| {
        let of_option = |index| {
            let mut terms = vec![0.0; values.len()];
            model.apply(column, 0, index, &mut terms);
            terms
        };
        (0..column.options.len()).map(of_option).collect::<Vec<_>>()
    });
    let terms: Vec<_> = terms.collect();
    let candidates = model.columns.iter().zip(&terms).map(|(column, terms)| {
        column
            .options
            .iter()
            .zip(terms)
            .enumerate()
            .map(|(index, (option, terms))| Candidate { index, cost: option.cost, terms })
            .collect()
    });
    let columns: Vec<Vec<Candidate<'_>>> = candidates.collect();
    let whole = cheapest(columns.clone(), &values, WORK.0, is_new);
    let mut found = whole.choices;
    let start = found.first().cloned().unwrap_or_else(|| pricing::solve(model, true, random));
    if whole.cut_short && columns.len() > PART {
        improve_by_parts(&columns, &values, &start, is_new, &mut found, random);
    }
    if found.is_empty() { vec![start] } else { found }
}

fn improve_by_parts(
    columns: &[Vec<Candidate<'_>>],
    values: &[f64],
    start: &[usize],
    is_new: &dyn Fn(&[usize]) -> bool,
    found: &mut Vec<Vec<usize>>,
    random: &mut Random,
) {
    let cost = |choice: &[usize]| columns.iter().zip(choice).map(|(options, &index)| options[index].cost).sum::<f64>();
    let influence = |options: &Vec<Candidate<'_>>| {
        (0..values.len())
            .map(|row| options.iter().fold(0.0, |most, option| option.terms[row].abs().max(most)).min(1.0))
            .collect()
    };
    let influences: Vec<Vec<f64>> = columns.iter().map(influence).collect();
    let first = random.below(columns.len());
    for seed in (first..first + columns.len()).map(|seed| seed % columns.len()) {
        let coupling =
            |other: usize| if other == seed { f64::INFINITY } else { dot(&influences[seed], &influences[other]) };
        let mut ranked: Vec<_> =
            (0..columns.len()).map(|other| (coupling(other) * random.between(0.2, 1.0), other)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (part, fixed) = ranked.split_at(PART);
        let (base, mut values) = (found.first().map_or(start, Vec::as_slice).to_vec(), values.to_vec());
        fixed.iter().for_each(|&(_, column)| add_scaled(&mut values, 1.0, columns[column][base[column]].terms));
        let whole = |choice: &[usize]| {
            let mut whole = base.clone();
            part.iter().zip(choice).for_each(|(&(_, column), &index)| whole[column] = index);
            whole
        };
        let listing =
            cheapest(part.iter().map(|&(_, column)| columns[column].clone()).collect(), &values, WORK.1, &|choice| {
                is_new(&whole(choice))
            });
        for choice in listing.choices.iter().map(|choice| whole(choice)) {
            if !found.contains(&choice) {
                found.insert(found.partition_point(|other| cost(other) <= cost(&choice)), choice);
                found.truncate(WANTED);
            }
        }
    }
}
