//! Maps the unbounded coordinates of the distribution to genes. A step of 1 spans a variable's working range.

use ga_core::Space;
use serde::{Deserialize, Serialize};

use super::tuning;
use crate::numerics::Interval;
use crate::problem::{free_variables, is_discrete, working_range};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Axis {
    pub variable: usize,
    /// The genes at the coordinates 0 and 1.
    pub range: Interval,
    /// The variable's bounds, in coordinates.
    bounds: Interval,
    pub is_discrete: bool,
}

impl Axis {
    /// An axis for each free variable that has an order, scaled for a search around `genes`.
    pub fn all(space: &Space, genes: &[f64]) -> Vec<Self> {
        let axis = |index: usize| {
            let variable = &space.variables()[index];
            let range = working_range(variable, genes[index]);
            let (lower, upper) = variable.gene_bounds();
            let [lower, upper] = [lower, upper].map(|bound| (bound - range.lower) / range.width());
            let bounds = Interval { lower, upper }.limited_to(tuning::FURTHEST);
            Self { variable: index, range, bounds, is_discrete: is_discrete(variable) }
        };
        free_variables(space).filter(|&index| space.variables()[index].is_ordered()).map(axis).collect()
    }

    /// The distance between its bounds.
    pub fn span(&self) -> f64 {
        self.bounds.width()
    }

    pub fn coordinate(&self, gene: f64) -> f64 {
        (gene - self.range.lower) / self.range.width()
    }

    /// Beyond a bound lies the mirror image of what is within.
    pub fn gene(&self, coordinate: f64) -> f64 {
        let bend = if self.is_discrete { 0.0 } else { tuning::BEND };
        let Interval { lower, upper } = self.bounds;
        let mirrors = Interval { lower: lower - bend, upper: upper + bend };
        let beyond = (mirrors.lower - coordinate).max(coordinate - mirrors.upper);
        let mut within = coordinate;
        if beyond > 0.0 {
            let travelled = beyond % (2.0 * mirrors.width());
            let back = travelled.min(2.0 * mirrors.width() - travelled);
            within = if coordinate < mirrors.lower { mirrors.lower + back } else { mirrors.upper - back };
        }
        let slowed = |distance: f64| distance * distance / (4.0 * tuning::BEND);
        self.range.at(if self.is_discrete {
            within
        } else if within < lower + bend {
            lower + slowed(within - mirrors.lower)
        } else if within > upper - bend {
            upper - slowed(mirrors.upper - within)
        } else {
            within
        })
    }
}

#[cfg(test)]
mod tests {
    use ga_core::Variable;

    use super::*;

    #[test]
    fn every_coordinate_gives_a_gene_within_the_bounds_without_a_jump() {
        let space = Space::new([Variable::real(2.0, 4.0), Variable::real(0.0, f64::INFINITY), Variable::integer(1, 5)]);
        for axis in Axis::all(&space, &[3.0, 1.0, 0.5]) {
            let (lower, upper) = space.variables()[axis.variable].gene_bounds();
            let genes: Vec<f64> = (-4000..4000).map(|step| axis.gene(f64::from(step) / 1000.0)).collect();
            assert!(genes.iter().all(|gene| (lower..=upper).contains(gene)));
            assert!(genes.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.0011 * axis.range.width()));
            assert!(genes.iter().any(|gene| gene - lower < 1e-9));
            assert!((axis.coordinate(axis.gene(0.4)) - 0.4).abs() < 1e-15);
        }
    }
}
