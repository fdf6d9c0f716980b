//! The linear relaxation of a small model, by the dual simplex method on a dense tableau.

use super::candidate::Candidate;
use crate::numerics::{add_scaled, argmin};

/// Rows are scaled to sizes near 1, so an absolute tolerance serves.
const TOLERANCE: f64 = 1e-9;
/// This ends any cycling. The multipliers reached by then still give a valid bound, only a weaker one.
const PIVOTS_PER_LINE: usize = 8;

/// Solves the linear relaxation of a model with these columns, and these values of its rows at the centre. Returns the
/// multiplier of each row, or `None` if no blend of the candidates meets the rows. No column may be empty.
pub fn multipliers(columns: &[Vec<Candidate<'_>>], values: &[f64]) -> Option<Vec<f64>> {
    let mut tableau = Tableau::new(columns, values);
    for _ in 0..PIVOTS_PER_LINE * tableau.basic.len() {
        let Some(leaving) = tableau.most_negative_line() else { break };
        let entering = tableau.ratio_test(leaving)?;
        tableau.pivot(leaving, entering);
    }
    let mut multipliers = vec![0.0; values.len()];
    for (unknown, cost) in tableau.non_basic.iter().zip(tableau.reduced_costs()) {
        if let Unknown::Slack(row) = *unknown {
            multipliers[row] = cost.max(0.0);
        }
    }
    Some(multipliers)
}

/// A variable of the linear programme. None may be negative.
#[derive(Clone, Copy)]
enum Unknown {
    /// The slack of this row.
    Slack(usize),
    /// The share of one candidate in its column's blend.
    Share,
}

/// A line for each basic unknown, and a last one for the cost. Each has a coefficient for every non-basic unknown,
/// and then a constant.
struct Tableau {
    entries: Vec<f64>,
    width: usize,
    basic: Vec<Unknown>,
    non_basic: Vec<Unknown>,
}

impl Tableau {
    /// The rows' slacks and each column's cheapest candidate start basic, so no reduced cost is negative.
    fn new(columns: &[Vec<Candidate<'_>>], values: &[f64]) -> Self {
        let rows = values.len();
        let mut basic: Vec<Unknown> = (0..rows).map(Unknown::Slack).collect();
        basic.resize(rows + columns.len(), Unknown::Share);
        let non_basic = vec![Unknown::Share; columns.iter().map(|candidates| candidates.len() - 1).sum()];
        let cost_line = basic.len();
        let constant = non_basic.len();
        let width = constant + 1;

        let mut entries = vec![0.0; (cost_line + 1) * width];
        let at = |line: usize, place: usize| line * width + place;
        for (row, value) in values.iter().enumerate() {
            entries[at(row, constant)] = -value;
        }
        let mut place = 0;
        for (column, candidates) in columns.iter().enumerate() {
            let cheapest = &candidates[argmin(candidates.iter().map(|candidate| candidate.cost))];
            for (row, term) in cheapest.terms.iter().enumerate() {
                entries[at(row, constant)] -= term;
            }
            entries[at(rows + column, constant)] = 1.0;
            for other in candidates.iter().filter(|candidate| candidate.choice != cheapest.choice) {
                for row in 0..rows {
                    entries[at(row, place)] = cheapest.terms[row] - other.terms[row];
                }
                entries[at(rows + column, place)] = -1.0;
                entries[at(cost_line, place)] = other.cost - cheapest.cost;
                place += 1;
            }
        }
        Self { entries, width, basic, non_basic }
    }

    fn line(&self, line: usize) -> &[f64] {
        &self.entries[line * self.width..][..self.width]
    }

    fn coefficients(&self, line: usize) -> &[f64] {
        &self.line(line)[..self.non_basic.len()]
    }

    fn constant(&self, line: usize) -> f64 {
        self.line(line)[self.non_basic.len()]
    }

    fn reduced_costs(&self) -> &[f64] {
        self.coefficients(self.basic.len())
    }

    /// `None` at the optimum.
    fn most_negative_line(&self) -> Option<usize> {
        let line = argmin((0..self.basic.len()).map(|line| self.constant(line)));
        if self.constant(line) > -TOLERANCE { None } else { Some(line) }
    }

    /// The non-basic unknown that raises `line` at least cost, or `None` if none raises it.
    fn ratio_test(&self, line: usize) -> Option<usize> {
        let rates = self.coefficients(line);
        let ratio = |(&rate, &cost): (&f64, &f64)| if rate > TOLERANCE { cost / rate } else { f64::INFINITY };
        let entering = argmin(rates.iter().zip(self.reduced_costs()).map(ratio));
        (*rates.get(entering)? > TOLERANCE).then_some(entering)
    }

    fn pivot(&mut self, leaving: usize, entering: usize) {
        // The leaving line, solved for the entering unknown.
        let rate = self.line(leaving)[entering];
        let mut solved: Vec<f64> = self.line(leaving).iter().map(|entry| entry / -rate).collect();
        solved[entering] = 1.0 / rate;
        for line in self.entries.chunks_mut(self.width) {
            let factor = line[entering];
            line[entering] = 0.0;
            if factor != 0.0 {
                add_scaled(line, factor, &solved);
            }
        }
        self.entries[leaving * self.width..][..self.width].copy_from_slice(&solved);
        std::mem::swap(&mut self.basic[leaving], &mut self.non_basic[entering]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::local::discrete::candidate::DenseModel;
    use crate::local::discrete::testing::Bars;
    use crate::numerics::dot;

    #[test]
    fn a_knapsack_is_priced_by_the_item_that_fits_in_part() {
        // Items of size 2, worth 10, 6 and 2.
        let item = |worth: f64| {
            vec![
                Candidate { choice: 0, cost: 0.0, terms: &[0.0] },
                Candidate { choice: 1, cost: -worth, terms: &[2.0] },
            ]
        };
        let items = [item(10.0), item(6.0), item(2.0)];
        let price_at = |capacity: f64| multipliers(&items, &[-capacity]);
        assert_eq!(price_at(3.0), Some(vec![3.0]));
        assert_eq!(price_at(7.0), Some(vec![0.0]));
        assert_eq!(price_at(-1.0), None);
    }

    #[test]
    fn no_other_multipliers_give_a_higher_lagrangian_bound() {
        let mut random = ga_core::Random::new(1);
        for seed in 0..20 {
            let model = Bars::random(6, seed).model();
            let dense = DenseModel::new(&model);
            let columns = dense.columns();
            let bound = |prices: &[f64]| {
                let priced = |candidate: &Candidate<'_>| candidate.cost + dot(prices, candidate.terms);
                let least = columns.iter().map(|column| column.iter().map(priced).fold(f64::INFINITY, f64::min));
                dot(prices, &model.values) + least.sum::<f64>()
            };
            let found = multipliers(&columns, &model.values).unwrap();
            for _ in 0..100 {
                let nearby: Vec<f64> = found.iter().map(|price| (price + random.normal()).max(0.0)).collect();
                assert!(bound(&nearby) <= bound(&found) + 1e-9);
            }
        }
    }
}
