//! The cheapest new solutions of a small model, by enumeration in order of reduced cost.
//!
//! With the relaxation's multipliers, a solution's cost is a fixed bound plus its *gap*: the sum of its candidates'
//! reduced costs and of the priced slack of the rows. Each pass is a depth-first branch and bound that lists all
//! solutions within twice the gap of the pass before.

use super::candidate::Candidate;
use super::relaxation;
use super::tuning;
use crate::numerics::{add_scaled, dot};

/// Says whether a solution has yet to be evaluated.
pub(super) type IsNew<'a> = &'a dyn Fn(&[usize]) -> bool;

#[derive(Default)]
pub(super) struct Listing {
    /// The solutions found, cheapest first.
    pub solutions: Vec<Vec<usize>>,
    /// Whether the work ran out, so that cheaper ones may exist.
    pub cut_short: bool,
}

/// `values` are the rows' at the centre, and `work` limits the rows looked at, over all nodes.
pub(super) fn cheapest(
    mut columns: Vec<Vec<Candidate<'_>>>,
    values: &[f64],
    work: usize,
    is_new: IsNew<'_>,
) -> Listing {
    let largest_costs: Vec<f64> = columns.iter().map(|candidates| largest_cost(candidates)).collect();
    drop_infeasible_candidates(&mut columns, values);
    if columns.iter().any(Vec::is_empty) {
        return Listing::default();
    }
    let Some(multipliers) = relaxation::multipliers(&columns, values) else { return Listing::default() };
    for candidates in &mut columns {
        sort_by_reduced_cost(candidates, &multipliers);
    }
    // The columns that matter most come first, where they prune most.
    let mut order: Vec<usize> = (0..columns.len()).collect();
    order.sort_by(|&a, &b| largest_costs[b].total_cmp(&largest_costs[a]));

    let mut search = BranchAndBound {
        columns: &columns,
        order,
        priced: multipliers.into_iter().enumerate().filter(|&(_, multiplier)| multiplier > 0.0).collect(),
        is_new,
        rows: values.len(),
        work_left: work,
        gap_limit: 0.0,
        below: Vec::new(),
        sums: Vec::new(),
        solution: vec![0; columns.len()],
        found: Vec::new(),
    };
    let widest_gap = largest_costs.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let most_halvings = (tuning::BASE_HALVINGS + columns.len() / 2).min(tuning::MOST_HALVINGS);
    for halvings in (0..=most_halvings).rev() {
        search.pass(values, widest_gap / f64::from(1 << halvings));
        if search.found.len() == tuning::WANTED || search.work_left == 0 {
            break;
        }
    }
    let solutions = search.found.into_iter().map(|(_, solution)| solution).collect();
    Listing { solutions, cut_short: search.work_left == 0 }
}

fn largest_cost(candidates: &[Candidate<'_>]) -> f64 {
    candidates.iter().fold(0.0, |largest, candidate| candidate.cost.abs().max(largest))
}

/// Replaces each cost by the reduced cost, which is 0 for the first.
fn sort_by_reduced_cost(candidates: &mut [Candidate<'_>], multipliers: &[f64]) {
    for candidate in candidates.iter_mut() {
        candidate.cost += dot(multipliers, candidate.terms);
    }
    candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let least = candidates[0].cost;
    for candidate in candidates {
        candidate.cost -= least;
    }
}

/// Drops the candidates that break a row whatever the other columns do.
fn drop_infeasible_candidates(columns: &mut [Vec<Candidate<'_>>], values: &[f64]) {
    let bounds: Vec<_> = columns.iter().map(|candidates| TermBounds::of(candidates.iter(), values.len())).collect();
    let mut lowest_values = values.to_vec();
    for column in &bounds {
        add_scaled(&mut lowest_values, 1.0, &column.least);
    }
    for (candidates, column) in columns.iter_mut().zip(&bounds) {
        candidates.retain(|candidate| {
            let mut rows = lowest_values.iter().zip(candidate.terms).zip(&column.least);
            rows.all(|((lowest, term), least)| lowest + term - least <= 0.0)
        });
    }
}

/// The least and the most that can be added to each row.
#[derive(Clone)]
struct TermBounds {
    least: Vec<f64>,
    most: Vec<f64>,
}

impl TermBounds {
    /// The bounds on what any one of `candidates` adds.
    fn of<'a>(candidates: impl Iterator<Item = &'a Candidate<'a>>, rows: usize) -> Self {
        let mut least = vec![f64::INFINITY; rows];
        let mut most = vec![f64::NEG_INFINITY; rows];
        for candidate in candidates {
            // Unlike `min` and `max`, these selections are single instructions.
            for ((least, most), &term) in least.iter_mut().zip(&mut most).zip(candidate.terms) {
                *least = if term < *least { term } else { *least };
                *most = if term > *most { term } else { *most };
            }
        }
        Self { least, most }
    }

    fn plus(mut self, other: &Self) -> Self {
        add_scaled(&mut self.least, 1.0, &other.least);
        add_scaled(&mut self.most, 1.0, &other.most);
        self
    }
}

struct BranchAndBound<'a> {
    /// Each column's candidates by reduced cost, which has replaced their cost.
    columns: &'a [Vec<Candidate<'a>>],
    /// The column at each depth.
    order: Vec<usize>,
    /// The few rows that have a multiplier, each with it.
    priced: Vec<(usize, f64)>,
    is_new: IsNew<'a>,
    rows: usize,
    work_left: usize,
    gap_limit: f64,
    /// For each depth, what the deeper columns together can add.
    below: Vec<TermBounds>,
    /// The rows' values before the first depth, and then after each.
    sums: Vec<f64>,
    solution: Vec<usize>,
    /// The few best solutions so far, each after its gap, the least first.
    found: Vec<(f64, Vec<usize>)>,
}

impl BranchAndBound<'_> {
    fn pass(&mut self, values: &[f64], gap_limit: f64) {
        let depths = self.order.len();
        self.gap_limit = gap_limit;
        self.below = vec![TermBounds { least: vec![0.0; self.rows], most: vec![0.0; self.rows] }; depths];
        for depth in (1..depths).rev() {
            let within_gap = self.columns[self.order[depth]].iter().take_while(|each| each.cost <= gap_limit);
            self.below[depth - 1] = TermBounds::of(within_gap, self.rows).plus(&self.below[depth]);
        }
        self.sums = values.to_vec();
        self.sums.resize((depths + 1) * self.rows, 0.0);
        self.branch(0, 0.0);
    }

    /// Tries each candidate at `depth`, after those above it whose reduced costs sum to `cost_above`.
    fn branch(&mut self, depth: usize, cost_above: f64) {
        let column = self.order[depth];
        for candidate in &self.columns[column] {
            let cost = cost_above + candidate.cost;
            if cost > self.gap_limit || self.work_left == 0 {
                return;
            }
            self.work_left = self.work_left.saturating_sub(self.rows + tuning::WORK_PER_NODE);
            let gap = cost + self.priced_slack(depth, candidate);
            if gap > self.gap_limit || !self.place(depth, candidate) {
                continue;
            }
            self.solution[column] = candidate.choice;
            if depth + 1 < self.order.len() {
                self.branch(depth + 1, cost);
            } else {
                self.keep(gap);
            }
        }
    }

    /// The price of the slack that the deeper columns cannot take up.
    #[inline]
    fn priced_slack(&self, depth: usize, candidate: &Candidate<'_>) -> f64 {
        let (before, most) = (&self.sums[depth * self.rows..][..self.rows], &self.below[depth].most);
        let of_row = |&(row, price): &(usize, f64)| {
            let highest = before[row] + candidate.terms[row] + most[row];
            -price * if highest < 0.0 { highest } else { 0.0 }
        };
        self.priced.iter().map(of_row).sum()
    }

    /// Sets the sums after `depth`, and says whether the deeper columns can still mend every row.
    #[inline]
    fn place(&mut self, depth: usize, candidate: &Candidate<'_>) -> bool {
        let (before, after) = self.sums[depth * self.rows..].split_at_mut(self.rows);
        let rows = after.iter_mut().zip(&*before).zip(candidate.terms).zip(&self.below[depth].least);
        // No early exit, so that the loop vectorises.
        let mut is_broken = false;
        for (((sum, before), term), least) in rows {
            *sum = before + term;
            is_broken |= *sum + least > 0.0;
        }
        !is_broken
    }

    fn keep(&mut self, gap: f64) {
        if self.found.iter().any(|(_, other)| *other == self.solution) || !(self.is_new)(&self.solution) {
            return;
        }
        let place = self.found.partition_point(|(other, _)| *other <= gap);
        self.found.insert(place, (gap, self.solution.clone()));
        self.found.truncate(tuning::WANTED);
        if let Some((cutoff, _)) = self.found.get(tuning::WANTED - 1) {
            self.gap_limit = cutoff.next_down();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::local::discrete::candidate::DenseModel;
    use crate::local::discrete::testing::Bars;

    #[test]
    fn it_lists_the_feasible_designs_in_the_order_of_brute_force() {
        for seed in 0..20 {
            let bars = Bars::random(5, seed);
            let model = bars.model();
            let dense = DenseModel::new(&model);
            let mut listed: Vec<Vec<usize>> = Vec::new();
            for _ in 0..3 {
                let is_new = |solution: &[usize]| listed.iter().all(|other| other != solution);
                let listing = cheapest(dense.columns(), &model.values, usize::MAX, &is_new);
                assert!(!listing.cut_short);
                listed.extend(listing.solutions);
            }
            let weights: Vec<f64> = listed.iter().map(|solution| bars.weight(&model, solution).unwrap()).collect();
            assert_eq!(weights, bars.weights(&model)[..3 * tuning::WANTED]);
        }
    }

    #[test]
    fn running_out_of_work_is_told_from_having_no_solution() {
        let model = Bars::random(5, 1).model();
        let dense = DenseModel::new(&model);
        assert!(cheapest(dense.columns(), &model.values, 20, &|_| true).cut_short);
        let infeasible = cheapest(dense.columns(), &[9.0; 3], usize::MAX, &|_| true);
        assert!(infeasible.solutions.is_empty() && !infeasible.cut_short);
    }
}
