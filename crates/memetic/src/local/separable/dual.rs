//! A quadratic programme with a diagonal Hessian, by coordinate ascent on its dual: Hildreth's method, over-relaxed.
//! It needs nothing but passes over the normals, so it suits thousands of variables.

use super::tuning;
use crate::local::linearization::Linearization;
use crate::numerics::{Interval, confine, dot};

/// Minimise `gᵀ d + ½ Σ dᵢ² / complianceᵢ` subject to the linearised constraints, with `d` within its ranges.
pub(super) struct DiagonalProgramme<'a> {
    pub linear: &'a Linearization,
    /// The inverse of the Hessian's diagonal.
    pub compliances: &'a [f64],
    pub step_ranges: &'a [Interval],
    /// How far inside each constraint to aim.
    pub margin: f64,
    /// This makes a constraint that is out of reach a mere penalty.
    pub largest_multiplier: f64,
}

impl DiagonalProgramme<'_> {
    /// Improves the `multipliers`, one for each constraint, and returns their step.
    pub fn solve(&self, multipliers: &mut [f64]) -> Vec<f64> {
        let mut primal = Primal::new(self);
        for (row, &multiplier) in multipliers.iter().enumerate() {
            if multiplier != 0.0 {
                primal.push(self.linear.normal(row), multiplier);
            }
        }
        let row_compliances: Vec<f64> = (0..multipliers.len()).map(|row| self.row_compliance(row)).collect();

        for sweep in 0..tuning::MOST_SWEEPS {
            let is_full = sweep % tuning::FULL_SWEEP_EVERY == 0;
            let mut largest_move = 0.0_f64;
            for (row, multiplier) in multipliers.iter_mut().enumerate() {
                let old = *multiplier;
                if old == 0.0 && !is_full {
                    continue;
                }
                *multiplier = self.next_multiplier(row, old, row_compliances[row], &primal.step);
                if *multiplier != old {
                    let change = *multiplier - old;
                    primal.push(self.linear.normal(row), change);
                    largest_move = largest_move.max(change.abs() * row_compliances[row]);
                }
            }
            if is_full && largest_move < tuning::DUAL_TOLERANCE * self.margin {
                break;
            }
        }
        primal.step
    }

    /// How far a row moves for a unit of its multiplier, if no variable is at the end of its range.
    fn row_compliance(&self, row: usize) -> f64 {
        let slopes = self.linear.normal(row);
        slopes.iter().zip(self.compliances).map(|(slope, compliance)| slope * slope * compliance).sum()
    }

    /// Positive where the top of the row's range holds the step back, and negative for the bottom.
    fn next_multiplier(&self, row: usize, old: f64, row_compliance: f64, step: &[f64]) -> f64 {
        let range = self.linear.constraints[row].range(self.margin);
        let value = dot(self.linear.normal(row), step);
        let to_meet = |bound: f64| old + tuning::OVER_RELAXATION * (value - bound) / row_compliance;
        let multiplier = to_meet(range.upper).max(0.0) + to_meet(range.lower).min(0.0);
        confine(multiplier, -self.largest_multiplier, self.largest_multiplier)
    }
}

/// The step that minimises the Lagrangian at the present multipliers.
struct Primal<'a> {
    compliances: &'a [f64],
    /// The ends of the ranges, apart so that `push` vectorises.
    lower: Vec<f64>,
    upper: Vec<f64>,
    /// Before it is confined to the ranges.
    free_step: Vec<f64>,
    step: Vec<f64>,
}

impl<'a> Primal<'a> {
    /// The step with all multipliers 0.
    fn new(programme: &DiagonalProgramme<'a>) -> Self {
        let DiagonalProgramme { linear, compliances, step_ranges, .. } = *programme;
        let free_step: Vec<f64> =
            linear.gradient.iter().zip(compliances).map(|(slope, compliance)| -slope * compliance).collect();
        Self {
            compliances,
            lower: step_ranges.iter().map(|range| range.lower).collect(),
            upper: step_ranges.iter().map(|range| range.upper).collect(),
            step: free_step.iter().zip(step_ranges).map(|(&free, to)| confine(free, to.lower, to.upper)).collect(),
            free_step,
        }
    }

    /// Follows a change of `force` in the multiplier of `normal`.
    fn push(&mut self, normal: &[f64], force: f64) {
        let steps = self.step.iter_mut().zip(&mut self.free_step);
        let slopes = normal.iter().zip(self.compliances);
        let ranges = self.lower.iter().zip(&self.upper);
        for (((step, free), (slope, compliance)), (&lower, &upper)) in steps.zip(slopes).zip(ranges) {
            *free -= force * slope * compliance;
            *step = confine(*free, lower, upper);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::{Curvature, QuadraticProgramme, USUAL_TOLERANCE};

    #[test]
    fn it_agrees_with_the_active_set_method() {
        let mut random = ga_core::Random::new(5);
        for _ in 0..20 {
            let mut draw = |count, lower, upper| (0..count).map(|_| random.between(lower, upper)).collect::<Vec<_>>();
            let slopes = draw(3 * 12, -1.0, 1.0);
            let inequalities: Vec<_> = slopes.chunks(12).map(|slopes| (0.1, slopes)).collect();
            let linear = Linearization::of_inequalities(&draw(12, -1.0, 1.0), &inequalities);
            let compliances = &draw(12, 0.5, 2.0);
            let step_ranges = &[Interval::UNBOUNDED.limited_to(1.0); 12];
            let margin = 1e-9;

            let programme =
                DiagonalProgramme { linear: &linear, compliances, step_ranges, margin, largest_multiplier: 1e3 };
            let step = programme.solve(&mut [0.0, 2.0, 0.0]);

            let curvatures: Vec<f64> = compliances.iter().map(|compliance| 1.0 / compliance).collect();
            let rows = linear.constraints.iter().map(|constraint| constraint.range(margin));
            let ranges = &rows.chain(*step_ranges).collect::<Vec<_>>();
            let Linearization { gradient, normals, .. } = &linear;
            let hessian = Curvature::Diagonal(&curvatures);
            let dense = QuadraticProgramme { hessian, gradient, normals, ranges, tolerance: USUAL_TOLERANCE };
            assert!(step.iter().zip(dense.solve().unwrap().step).all(|(a, b)| (a - b).abs() < 1e-6));
        }
    }
}
