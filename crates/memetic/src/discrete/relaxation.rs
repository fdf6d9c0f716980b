//! The linear relaxation of a small model, by the dual simplex method on a dense tableau.

use super::enumerate::Candidate;
use crate::vector::{add_scaled, argmin};

const TOLERANCE: f64 = 1e-9;

/// The multiplier of each row, or `None` if no blend of the options meets the rows.
pub(super) fn multipliers(columns: &[Vec<Candidate<'_>>], values: &[f64]) -> Option<Vec<f64>> {
    // Each line gives a basic variable, and the last the cost, in the non-basic ones and a constant. The rows'
    // slacks and each column's cheapest option start basic, so no reduced cost is negative.
    let (rows, lines) = (values.len(), values.len() + columns.len());
    let width = columns.iter().map(|options| options.len() - 1).sum::<usize>() + 1;
    let mut tableau = vec![0.0; (lines + 1) * width];
    values.iter().enumerate().for_each(|(row, value)| tableau[row * width + width - 1] = -value);
    let mut next = 0;
    for (column, options) in columns.iter().enumerate() {
        let cheapest = &options[argmin(options.iter().map(|option| option.cost))];
        cheapest.terms.iter().enumerate().for_each(|(row, term)| tableau[row * width + width - 1] -= term);
        tableau[(rows + column) * width + width - 1] = 1.0;
        for option in options.iter().filter(|option| option.index != cheapest.index) {
            (0..rows).for_each(|row| tableau[row * width + next] = cheapest.terms[row] - option.terms[row]);
            tableau[(rows + column) * width + next] = -1.0;
            tableau[lines * width + next] = option.cost - cheapest.cost;
            next += 1;
        }
    }
    // Which row's slack each variable is, if any.
    let mut basic: Vec<Option<usize>> = (0..lines).map(|line| (line < rows).then_some(line)).collect();
    let mut non_basic = vec![None; width - 1];
    for _ in 0..8 * lines {
        let leaving = argmin(tableau.chunks(width).take(lines).map(|line| line[width - 1]));
        let mut pivot = tableau[leaving * width..][..width].to_vec();
        if pivot[width - 1] > -TOLERANCE {
            break;
        }
        let ratios = pivot[..width - 1].iter().zip(&tableau[lines * width..]);
        let entering = argmin(ratios.map(|(&rate, &cost)| if rate > TOLERANCE { cost / rate } else { f64::INFINITY }));
        let rate = Some(pivot[entering]).filter(|&rate| rate > TOLERANCE)?;
        pivot.iter_mut().for_each(|entry| *entry /= -rate);
        pivot[entering] = 1.0 / rate;
        for line in tableau.chunks_mut(width) {
            let factor = std::mem::take(&mut line[entering]);
            if factor != 0.0 {
                add_scaled(line, factor, &pivot);
            }
        }
        tableau[leaving * width..][..width].copy_from_slice(&pivot);
        std::mem::swap(&mut basic[leaving], &mut non_basic[entering]);
    }
    let mut multipliers = vec![0.0; rows];
    for (row, cost) in non_basic.iter().zip(&tableau[lines * width..]).filter_map(|(row, cost)| Some(((*row)?, cost))) {
        multipliers[row] = cost.max(0.0);
    }
    Some(multipliers)
}
