use ga_core::{Random, Space};
use serde::{Deserialize, Serialize};

use crate::finite_differences::Perturbation;
use crate::vector::confine;

/// The relative step of a forward difference: a little above the square root of the precision.
const DIFFERENCE: f64 = 6e-8;

/// Which variables are searched on a logarithmic scale. No choice suits every problem, so starts vary it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scaling {
    Linear,
    /// Those that are positive and span a factor of 4 or more.
    Positive,
    /// Also those whose lower bound is 0, whose optimum may be orders below their upper bound.
    NonNegative,
}

/// One real variable, and the coordinate in which a step of 1 is a large one.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Axis {
    pub variable: usize,
    pub lower: f64,
    pub upper: f64,
    range: f64,
    /// The coordinate is `ln(x − origin)`, or without an origin `x / range`.
    origin: Option<f64>,
}

impl Axis {
    pub fn is_logarithmic(&self) -> bool {
        self.origin.is_some()
    }

    /// The derivative of the value by the coordinate.
    pub fn stretch(&self, x: f64) -> f64 {
        self.origin.map_or(self.range, |origin| x - origin)
    }

    /// The steps from `x` to the bounds.
    pub fn room(&self, x: f64) -> (f64, f64) {
        let to = |bound: f64| {
            self.origin.map_or((bound - x) / self.range, |origin| libm::log((bound - origin) / (x - origin)))
        };
        (to(self.lower).min(0.0), to(self.upper).max(0.0))
    }

    pub fn moved(&self, x: f64, step: f64) -> f64 {
        let moved = x + self.stretch(x) * if self.is_logarithmic() { libm::expm1(step) } else { step };
        // A step meant to reach a bound must not stop a rounding error short of it.
        let rounding = 1e-14 * (moved - x).abs();
        if moved <= self.lower + rounding {
            self.lower
        } else if moved >= self.upper - rounding {
            self.upper
        } else {
            moved
        }
    }
}

/// The real variables that are free to move.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Chart {
    pub axes: Vec<Axis>,
}

impl Chart {
    pub fn new(space: &Space, scaling: Scaling) -> Self {
        let real = space.variables().iter().enumerate().filter(|(_, variable)| variable.choices().is_none());
        let axes = real.map(|(variable, kind)| {
            let (lower, upper) = kind.bounds();
            let origin = match scaling {
                Scaling::Positive | Scaling::NonNegative if lower > 0.0 && upper >= 4.0 * lower => Some(0.0),
                Scaling::NonNegative if lower == 0.0 => Some(-1e-4 * upper),
                _ => None,
            };
            Axis { variable, lower, upper, range: upper - lower, origin }
        });
        Self { axes: axes.filter(|axis| axis.range > 0.0).collect() }
    }

    pub fn len(&self) -> usize {
        self.axes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.axes.is_empty()
    }

    /// Draws the real genes uniformly in these coordinates.
    pub fn scatter(&self, genes: &mut [f64], random: &mut Random) {
        for axis in &self.axes {
            genes[axis.variable] = axis.moved(axis.lower, axis.room(axis.lower).1 * random.uniform());
        }
    }

    pub fn moved(&self, genes: &[f64], share: f64, step: &[f64]) -> Vec<f64> {
        let mut genes = genes.to_vec();
        for (axis, step) in self.axes.iter().zip(step) {
            genes[axis.variable] = axis.moved(genes[axis.variable], share * step);
        }
        genes
    }

    /// A forward difference for each variable, or a backward one where that would leave the bounds.
    pub fn steps(&self, genes: &[f64]) -> Vec<Perturbation> {
        let step = |axis: &Axis| {
            let x = genes[axis.variable];
            let floor = if axis.is_logarithmic() { axis.stretch(x) } else { 0.01 * axis.range };
            let step = (DIFFERENCE * x.abs().max(floor)).min(1e-5 * axis.range).max(16.0 * f64::EPSILON * x.abs());
            Perturbation {
                variable: axis.variable,
                gene: confine(if x + step <= axis.upper { x + step } else { x - step }, axis.lower, axis.upper),
            }
        };
        self.axes.iter().map(step).collect()
    }
}
