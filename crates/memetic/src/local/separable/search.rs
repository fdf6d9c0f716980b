use ga_core::{Sample, Sensitivities, Space};
use serde::{Deserialize, Serialize};

use super::dual::DiagonalProgramme;
use super::move_limits::MoveLimits;
use super::tuning;
use crate::local::coordinates::Coordinates;
use crate::local::linearization::{Constraint, Linearization, RowId};
use crate::local::next_step::NextStep;
use crate::numerics::{Interval, max_norm, norm, normal_or_one, scale};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Separable {
    pub coordinates: Coordinates,
    pub centre: Sample,
    widest_limit: f64,
    move_limits: MoveLimits,
    /// The last step's multipliers, from which the next starts.
    multipliers: Vec<(RowId, f64)>,
    iterations: usize,
}

impl Separable {
    pub fn new(mut coordinates: Coordinates, centre: Sample) -> Self {
        coordinates.follow(centre.genes());
        Self {
            centre,
            widest_limit: tuning::FIRST_LIMIT,
            move_limits: MoveLimits::new(coordinates.len(), tuning::FIRST_LIMIT),
            multipliers: Vec::new(),
            iterations: 0,
            coordinates,
        }
    }

    pub fn observe_sensitivities(&mut self, space: &Space, sensitivities: &Sensitivities) -> NextStep {
        let Some(linear) = Linearization::new(space, &self.coordinates, self.centre.genes(), sensitivities) else {
            return NextStep::Finish;
        };
        if self.has_cooled() {
            let furthest = linear.constraints.iter().map(Constraint::distance).fold(0.0, f64::max);
            self.move_limits.aim_further_inside(tuning::EXTRA_MARGIN_PER_DISTANCE * furthest, tuning::LAST_LIMIT);
        }
        let step = self.solve_subproblem(&linear);
        let trial = self.coordinates.moved(self.centre.genes(), 1.0, &step);
        let cooled = (self.widest_limit * tuning::COOLING).max(tuning::LAST_LIMIT);
        self.widest_limit = if max_norm(&step) < tuning::CONVERGED_STEP { tuning::LAST_LIMIT } else { cooled };
        self.move_limits.adapt(step, cooled);
        NextStep::Evaluate(vec![trial])
    }

    pub fn observe(&mut self, trial: &Sample) -> NextStep {
        self.iterations += 1;
        if trial.is_finite() {
            self.centre = trial.clone();
            self.coordinates.follow(trial.genes());
        } else {
            self.widest_limit *= tuning::RETREAT;
            scale(&mut self.move_limits.limits, tuning::RETREAT);
        }
        let has_converged = self.has_cooled() && trial.is_feasible();
        if has_converged || self.iterations >= tuning::MOST_ITERATIONS {
            NextStep::Finish
        } else {
            NextStep::Differentiate
        }
    }

    fn has_cooled(&self) -> bool {
        self.widest_limit <= tuning::LAST_LIMIT
    }

    fn solve_subproblem(&mut self, linear: &Linearization) -> Vec<f64> {
        let gradient_norm = normal_or_one(norm(&linear.gradient));
        let to_bounds = self.coordinates.step_ranges(self.centre.genes());
        let step_ranges: Vec<Interval> =
            to_bounds.zip(&self.move_limits.limits).map(|(range, &limit)| range.limited_to(limit)).collect();
        let programme = DiagonalProgramme {
            linear,
            compliances: &self.compliances(&linear.gradient, gradient_norm),
            step_ranges: &step_ranges,
            margin: tuning::MARGIN * self.widest_limit * self.widest_limit + self.move_limits.extra_margin,
            largest_multiplier: tuning::LARGEST_MULTIPLIER * gradient_norm,
        };

        let mut multipliers = vec![0.0; linear.constraints.len()];
        for (id, multiplier) in self.multipliers.drain(..) {
            if let Some(row) = linear.row_of(id) {
                multipliers[row] = multiplier;
            }
        }
        let step = programme.solve(&mut multipliers);
        for (constraint, multiplier) in linear.constraints.iter().zip(multipliers) {
            // One at its cap was a penalty, and says nothing of the next step's.
            if multiplier != 0.0 && multiplier.abs() < programme.largest_multiplier {
                self.multipliers.push((constraint.id, multiplier));
            }
        }
        step
    }

    /// A variable that nothing holds back moves to its limit, and one that oscillates becomes stiffer.
    fn compliances(&self, gradient: &[f64], gradient_norm: f64) -> Vec<f64> {
        let floor = tuning::SLOPE_FLOOR * gradient_norm / (gradient.len() as f64).sqrt();
        let compliance = |(slope, limit): (&f64, &f64)| 2.0 * limit.sqrt() / (slope.abs() + floor);
        gradient.iter().zip(&self.move_limits.limits).map(compliance).collect()
    }
}
