//! Variable scaling: coordinates for the real variables in which a step of 1 is a large one, whatever their units.

use ga_core::{Random, Space};
use serde::{Deserialize, Serialize};

use super::finite_differences::Perturbation;
use super::tuning;
use crate::numerics::{Interval, confine};
use crate::problem::{LOOSE, is_discrete, is_wider_than, size_of};

/// The rounding error of a step, relative to its length.
const STEP_ROUNDING: f64 = 1e-14;

/// The shortest difference, relative to the value, that rounding leaves intact enough.
const SHORTEST_DIFFERENCE: f64 = 16.0 * f64::EPSILON;

/// Which variables are searched on a logarithmic scale. No choice suits every problem, so starts vary it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scaling {
    /// No variable.
    Linear,
    /// Variables that are positive and span a wide ratio.
    LogPositive,
    /// Also those whose lower bound is 0, whose optimum may be orders below their upper bound.
    LogNonNegative,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
enum Scale {
    /// The coordinate is `x / range`.
    Linear,
    /// The coordinate is `ln(x − origin)`.
    Logarithmic { origin: f64 },
    /// The coordinate is `x / range`, with a range that follows the size of `x`.
    Floating,
}

impl Scale {
    fn new(scaling: Scaling, lower: f64, upper: f64, is_loose: bool) -> Self {
        let is_open_ended = is_loose && upper > tuning::LOGARITHMIC_UP_TO * lower;
        if scaling != Scaling::Linear && lower > 0.0 && upper >= tuning::LOGARITHMIC_FROM * lower && !is_open_ended {
            Self::Logarithmic { origin: 0.0 }
        } else if is_loose {
            Self::Floating
        } else if scaling == Scaling::LogNonNegative && lower == 0.0 {
            Self::Logarithmic { origin: -tuning::LOGARITHMIC_DOWN_TO * upper }
        } else {
            Self::Linear
        }
    }
}

/// One real variable and its coordinate.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Axis {
    pub variable: usize,
    /// The bounds, which a search may narrow to a wall that it finds.
    pub lower: f64,
    pub upper: f64,
    /// The distance between the problem's own bounds, unless the scale floats.
    range: f64,
    scale: Scale,
}

impl Axis {
    pub fn is_logarithmic(&self) -> bool {
        matches!(self.scale, Scale::Logarithmic { .. })
    }

    /// The derivative of the value by the coordinate.
    pub fn derivative(&self, x: f64) -> f64 {
        match self.scale {
            Scale::Linear | Scale::Floating => self.range,
            Scale::Logarithmic { origin } => x - origin,
        }
    }

    fn step_between(&self, from: f64, to: f64) -> f64 {
        match self.scale {
            Scale::Linear | Scale::Floating => (to - from) / self.range,
            Scale::Logarithmic { origin } => libm::log((to - origin) / (from - origin)),
        }
    }

    /// The steps from `x` that stay within the bounds.
    fn step_range(&self, x: f64) -> Interval {
        Interval { lower: self.step_between(x, self.lower), upper: self.step_between(x, self.upper) }.widened_to(0.0)
    }

    fn moved(&self, x: f64, step: f64) -> f64 {
        let linear_step = if self.is_logarithmic() { libm::expm1(step) } else { step };
        let moved = confine(x + self.derivative(x) * linear_step, f64::MIN, f64::MAX);
        // A step meant to reach a bound must not stop a rounding error short of it.
        let rounding = STEP_ROUNDING * (moved - x).abs();
        if moved <= self.lower + rounding {
            self.lower
        } else if moved >= self.upper - rounding {
            self.upper
        } else {
            moved
        }
    }

    fn difference(&self, x: f64) -> f64 {
        let least_size = if self.is_logarithmic() { self.derivative(x) } else { tuning::LEAST_SIZE * self.range };
        let wanted = tuning::DIFFERENCE * x.abs().max(least_size);
        wanted.min(tuning::LONGEST_DIFFERENCE * self.range).max(SHORTEST_DIFFERENCE * x.abs())
    }

    /// A forward difference, or a backward one where that would leave the bounds.
    fn perturbed(&self, x: f64) -> f64 {
        let difference = self.difference(x);
        let perturbed = if x + difference <= self.upper.min(f64::MAX) { x + difference } else { x - difference };
        confine(perturbed, self.lower, self.upper)
    }

    /// A value on each side, at least `least_step` away, or two on one side where the other is too near a bound.
    fn perturbed_twice(&self, x: f64, multiple: f64, least_step: f64) -> [f64; 2] {
        let wanted =
            (multiple * self.difference(x)).max(least_step * self.derivative(x)).max(SHORTEST_DIFFERENCE * x.abs());
        let difference = wanted.min(0.25 * (self.upper - self.lower));
        let sides = if x - difference < self.lower {
            [1.0, 2.0]
        } else if x + difference > self.upper {
            [-1.0, -2.0]
        } else {
            [-1.0, 1.0]
        };
        sides.map(|side| confine(x + side * difference, self.lower, self.upper))
    }
}

/// An axis for each real variable that is free to move.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Coordinates {
    pub(crate) axes: Vec<Axis>,
}

impl Coordinates {
    /// The coordinates of a space's real variables.
    pub fn new(space: &Space, scaling: Scaling) -> Self {
        Self::floating_from(LOOSE, space, scaling)
    }

    /// A variable's scale floats if its range is more than `ratio` times its size.
    pub(crate) fn floating_from(ratio: f64, space: &Space, scaling: Scaling) -> Self {
        let mut axes = Vec::new();
        for (index, variable) in space.variables().iter().enumerate() {
            let (lower, upper) = variable.bounds();
            let range = upper - lower;
            if !is_discrete(variable) && range > 0.0 {
                let scale = Scale::new(scaling, lower, upper, is_wider_than(ratio, variable));
                axes.push(Axis { variable: index, lower, upper, range, scale });
            }
        }
        Self { axes }
    }

    pub(crate) fn len(&self) -> usize {
        self.axes.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.axes.is_empty()
    }

    /// Fits the floating scales to `genes`. If any was far off, returns the factor by which each range has grown.
    pub(crate) fn follow(&mut self, genes: &[f64]) -> Option<Vec<f64>> {
        let fitting = |axis: &Axis| match axis.scale {
            Scale::Floating => tuning::RANGE_PER_SIZE * size_of(genes[axis.variable]),
            _ => axis.range,
        };
        let is_fit = |axis: &Axis| (1.0 / tuning::OUTGROWN..tuning::OUTGROWN).contains(&(fitting(axis) / axis.range));
        if self.axes.iter().all(is_fit) {
            return None;
        }
        let refit = |axis: &mut Axis| {
            let factor = fitting(axis) / axis.range;
            axis.range = fitting(axis);
            factor
        };
        Some(self.axes.iter_mut().map(refit).collect())
    }

    /// The shortest step that rounding leaves intact on every axis.
    pub(crate) fn resolution(&self, genes: &[f64]) -> f64 {
        let size = |axis: &Axis| genes[axis.variable].abs() / axis.derivative(genes[axis.variable]);
        f64::EPSILON * self.axes.iter().map(size).fold(tuning::LEAST_SIZE, f64::max).min(1.0)
    }

    /// Draws the real genes uniformly in these coordinates, but for those that float.
    pub(crate) fn scatter(&self, genes: &mut [f64], random: &mut Random) {
        for axis in self.axes.iter().filter(|axis| !matches!(axis.scale, Scale::Floating)) {
            let whole_way = axis.step_range(axis.lower).upper;
            genes[axis.variable] = axis.moved(axis.lower, whole_way * random.uniform());
        }
    }

    /// For each axis, the steps from `genes` that stay within the bounds.
    pub(crate) fn step_ranges(&self, genes: &[f64]) -> impl Iterator<Item = Interval> {
        self.axes.iter().map(|axis| axis.step_range(genes[axis.variable]))
    }

    /// `genes` after `share` of `step`, kept within the bounds.
    pub(crate) fn moved(&self, genes: &[f64], share: f64, step: &[f64]) -> Vec<f64> {
        let mut genes = genes.to_vec();
        for (axis, step) in self.axes.iter().zip(step) {
            genes[axis.variable] = axis.moved(genes[axis.variable], share * step);
        }
        genes
    }

    /// One perturbation for each axis, for finite differences.
    pub(crate) fn perturbations(&self, genes: &[f64]) -> Vec<Perturbation> {
        let along = |axis: &Axis| Perturbation { variable: axis.variable, gene: axis.perturbed(genes[axis.variable]) };
        self.axes.iter().map(along).collect()
    }

    /// Two perturbations for each axis, for central differences that span `multiple` forward ones, or `least_step` if more.
    pub(crate) fn central_perturbations(&self, genes: &[f64], multiple: f64, least_step: f64) -> Vec<Perturbation> {
        let along = |axis: &Axis| {
            let sides = axis.perturbed_twice(genes[axis.variable], multiple, least_step);
            sides.map(|gene| Perturbation { variable: axis.variable, gene })
        };
        self.axes.iter().flat_map(along).collect()
    }
}

#[cfg(test)]
mod tests {
    use ga_core::Variable;

    use super::*;

    const SCALINGS: [Scaling; 3] = [Scaling::Linear, Scaling::LogPositive, Scaling::LogNonNegative];
    const BOUNDS: [(f64, f64); 4] = [(-3.0, 7.0), (0.1, 1000.0), (0.0, 50.0), (1e9, 1e9 + 1.0)];

    fn coordinates(scaling: Scaling) -> Coordinates {
        Coordinates::new(&Space::new(BOUNDS.map(|(lower, upper)| Variable::real(lower, upper))), scaling)
    }

    #[test]
    fn only_free_real_variables_get_an_axis() {
        let space = Space::new([Variable::integer(0, 5), Variable::real(2.0, 2.0), Variable::real(0.0, 1.0)]);
        assert!(matches!(Coordinates::new(&space, Scaling::Linear).axes[..], [Axis { variable: 2, .. }]));
    }

    #[test]
    fn halfway_is_the_arithmetic_or_the_geometric_mean() {
        for (scaling, mean) in [(Scaling::Linear, 500.05), (Scaling::LogPositive, 10.0)] {
            let axis = coordinates(scaling).axes[1];
            assert!((axis.moved(0.1, 0.5 * axis.step_range(0.1).upper) - mean).abs() < 1e-10);
        }
    }

    #[test]
    fn a_step_across_the_range_ends_exactly_on_the_bound() {
        for axis in SCALINGS.into_iter().flat_map(|scaling| coordinates(scaling).axes) {
            assert_eq!(axis.moved(axis.lower, axis.step_range(axis.lower).upper), axis.upper);
            assert_eq!(axis.moved(axis.upper, axis.step_range(axis.upper).lower), axis.lower);
        }
    }

    #[test]
    fn the_derivative_matches_a_central_difference() {
        for axis in &coordinates(Scaling::LogNonNegative).axes[..3] {
            let quotient = (axis.moved(2.0, 1e-5) - axis.moved(2.0, -1e-5)) / 2e-5;
            assert!((quotient / axis.derivative(2.0) - 1.0).abs() < 1e-8);
        }
    }

    #[test]
    fn a_perturbation_moves_a_little_and_stays_within_the_bounds() {
        for axis in SCALINGS.into_iter().flat_map(|scaling| coordinates(scaling).axes) {
            for x in [axis.lower, axis.lower.midpoint(axis.upper), axis.upper] {
                let perturbed = axis.perturbed(x);
                assert!(perturbed != x && (perturbed - x).abs() < 1e-4 * axis.range);
                assert!((axis.lower..=axis.upper).contains(&perturbed));
            }
        }
    }
}
