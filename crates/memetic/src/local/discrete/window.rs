//! The values that one variable may move to within a move limit.

use ga_core::Variable;

use super::tuning;
use crate::numerics::{Interval, confine};
use crate::problem::{magnitude, snapped};

/// The genes on offer within a move limit, beginning with that of the present value.
pub fn genes_within(variable: &Variable, gene: f64, move_limit: f64) -> Vec<f64> {
    genes_on_offer(variable, gene, move_limit, tuning::NEAREST)
}

/// The genes on offer to a walk, in ascending order, and the place of the present value among them. It takes one
/// step at a time, so one neighbour on each side is enough.
pub fn genes_around(variable: &Variable, gene: f64, move_limit: f64) -> (Vec<f64>, usize) {
    let mut genes = genes_on_offer(variable, gene, move_limit, 1.0);
    let present = genes[0];
    genes.sort_by(f64::total_cmp);
    let place = genes.partition_point(|&gene| gene < present);
    (genes, place)
}

fn genes_on_offer(variable: &Variable, gene: f64, move_limit: f64, nearest: f64) -> Vec<f64> {
    let window = window(variable, variable.decode(gene), move_limit);
    match variable.choices() {
        // No slope leads from one category to another, so they are left to the hops and the sweeps.
        _ if !variable.is_ordered() => vec![snapped(variable, gene)],
        Some(count) => discrete_genes(variable, gene, count, window, nearest),
        None => real_genes(variable, gene, window),
    }
}

/// A positive variable moves by a ratio, and any other by a distance.
fn window(variable: &Variable, x: f64, move_limit: f64) -> Interval {
    let (least, greatest) = variable.bounds();
    if least > 0.0 {
        let ratio = 1.0 + move_limit;
        let furthest = move_limit * (greatest - least);
        Interval { lower: (x / ratio).max(x - furthest), upper: (x * ratio).min(x + furthest) }
    } else {
        let distance = move_limit * magnitude(variable, x);
        Interval { lower: x - distance, upper: x + distance }
    }
}

fn real_genes(variable: &Variable, gene: f64, window: Interval) -> Vec<f64> {
    let (least, greatest) = variable.bounds();
    let x = variable.decode(gene);
    let mut genes = vec![x];
    for share in tuning::GRID {
        for end in [window.lower, window.upper] {
            let value = confine(x + share * (end - x), least, greatest);
            if value != x {
                genes.push(value);
            }
        }
    }
    genes
}

fn discrete_genes(variable: &Variable, gene: f64, count: u64, window: Interval, nearest: f64) -> Vec<f64> {
    // Genes decode by floor, so the middle one is the safest from rounding.
    let gene_at = |position: f64| position + 0.5;
    let positions = Interval { lower: 0.0, upper: (count - 1) as f64 };
    let centre = gene.floor().min(positions.upper);
    let mut genes = vec![gene_at(centre)];
    for direction in [-1.0, 1.0] {
        let mut distance = 1.0;
        while positions.contains(centre + direction * distance) {
            let gene = gene_at(centre + direction * distance);
            if distance > nearest && !window.contains(variable.decode(gene)) {
                break;
            }
            genes.push(gene);
            let is_dense = count <= tuning::DENSE_COUNT && distance < tuning::DENSE_UP_TO;
            distance = if is_dense { distance + 1.0 } else { (distance * tuning::SPREADING).ceil() };
        }
    }
    genes
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(variable: &Variable, gene: f64, move_limit: f64) -> Vec<f64> {
        genes_within(variable, gene, move_limit).into_iter().map(|gene| variable.decode(gene)).collect()
    }

    #[test]
    fn a_positive_variable_moves_by_a_ratio_or_to_its_nearest_neighbours() {
        let variable = Variable::integer(1, 99);
        assert_eq!(values(&variable, 9.2, 0.5), [10.0, 9.0, 8.0, 7.0, 11.0, 12.0, 13.0, 14.0, 15.0]);
        assert_eq!(values(&variable, 9.2, 1e-3), [10.0, 9.0, 8.0, 11.0, 12.0]);
        assert_eq!(values(&variable, 99.0, 1e-3), [99.0, 98.0, 97.0]);
    }

    #[test]
    fn a_huge_range_is_covered_by_few_values() {
        let offered = values(&Variable::integer(0, 10_000_000), 0.0, 1.0);
        assert!(offered.len() < 50 && (1.5e6..=2.5e6).contains(offered.last().unwrap()));
    }

    #[test]
    fn within_loose_bounds_a_move_goes_by_the_value() {
        let variable = Variable::integer(0, 1_000_000_000_000);
        assert_eq!(values(&variable, 0.0, 1.0), [0.0, 1.0, 2.0, 4.0]);
        assert!((1600.0..=2000.0).contains(values(&variable, 1000.0, 1.0).last().unwrap()));
    }
}
