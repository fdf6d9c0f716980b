//! Local search for thousands of variables: linearised limits, a diagonal Hessian and a move limit for each variable.
//!
//! There is no line search. Every step that can be evaluated is taken, and the move limits shrink until it ends.

use ga_core::{Sample, Sensitivities, Space};
use serde::{Deserialize, Serialize};

use super::coordinates::Coordinates;
use super::dual::DiagonalProgramme;
use super::linearization::{Constraint, Linearization, RowId};
use crate::interval::Interval;
use crate::next_step::NextStep;
use crate::vector::{confine, max_norm, norm, normal_or_one, scale};

/// The widest move limit, in scaled coordinates, at the start and at the end.
const FIRST_LIMIT: f64 = 0.5;
const LAST_LIMIT: f64 = 1e-3;
/// It shrinks by this in each iteration, which brings the search to an end in about 110.
const COOLING: f64 = 0.945;
/// That leaves about 30 in which to become feasible.
const MOST_ITERATIONS: usize = 140;
/// A step shorter than this skips the rest of the cooling.
const CONVERGED_STEP: f64 = 0.1 * LAST_LIMIT;

/// A variable that turns back is oscillating, and its move limit shrinks. That of any other grows.
const SHRINK: f64 = 0.6;
const GROWTH: f64 = 1.3;
/// No move limit falls below this share of the widest, so that no variable is frozen.
const NARROWEST_SHARE: f64 = 0.1;
/// All shrink by this after a failed evaluation.
const RETREAT: f64 = 0.5;

/// The margin, in squares of the widest move limit, since a linearisation's error grows with the square of the step.
const MARGIN: f64 = 0.3;
/// At the end the margin grows by this many times the distance to the furthest limit, until a point is feasible.
const EXTRA_MARGIN_PER_DISTANCE: f64 = 1.5;
/// The move limits are then so many extra margins, which leaves room to get there.
const LIMIT_PER_EXTRA_MARGIN: f64 = 4.0;

/// This share of a typical slope is added to each, so that a variable without one has a finite compliance.
const SLOPE_FLOOR: f64 = 0.03;
/// In lengths of the objective's gradient.
const LARGEST_MULTIPLIER: f64 = 5.0;

/// One variable's move limit after a step.
pub(crate) fn adapted_move_limit(limit: f64, has_turned_back: bool, widest: f64) -> f64 {
    confine(limit * if has_turned_back { SHRINK } else { GROWTH }, NARROWEST_SHARE * widest, widest)
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Separable {
    coordinates: Coordinates,
    centre: Sample,
    widest_limit: f64,
    move_limits: Vec<f64>,
    last_step: Vec<f64>,
    /// The last step's multipliers, from which the next starts.
    multipliers: Vec<(RowId, f64)>,
    extra_margin: f64,
    iterations: usize,
}

impl Separable {
    pub fn new(mut coordinates: Coordinates, centre: Sample) -> Self {
        coordinates.follow(centre.genes());
        Self {
            centre,
            widest_limit: FIRST_LIMIT,
            move_limits: vec![FIRST_LIMIT; coordinates.len()],
            last_step: vec![0.0; coordinates.len()],
            multipliers: Vec::new(),
            extra_margin: 0.0,
            iterations: 0,
            coordinates,
        }
    }

    pub fn centre(&self) -> &Sample {
        &self.centre
    }

    pub fn coordinates(&self) -> &Coordinates {
        &self.coordinates
    }

    pub fn observe_sensitivities(&mut self, space: &Space, sensitivities: &Sensitivities) -> NextStep {
        let Some(linear) = Linearization::new(space, &self.coordinates, self.centre.genes(), sensitivities) else {
            return NextStep::Finish;
        };
        if self.has_cooled() {
            self.aim_further_inside(&linear);
        }
        let step = self.solve_subproblem(&linear);
        self.adapt_move_limits(&step);
        let trial = self.coordinates.moved(self.centre.genes(), 1.0, &step);
        self.last_step = step;
        NextStep::Evaluate(vec![trial])
    }

    pub fn observe(&mut self, trial: &Sample) -> NextStep {
        self.iterations += 1;
        if trial.is_finite() {
            self.centre = trial.clone();
            self.coordinates.follow(trial.genes());
        } else {
            self.widest_limit *= RETREAT;
            scale(&mut self.move_limits, RETREAT);
        }
        let has_converged = self.has_cooled() && trial.is_feasible();
        if has_converged || self.iterations >= MOST_ITERATIONS { NextStep::Finish } else { NextStep::Differentiate }
    }

    fn has_cooled(&self) -> bool {
        self.widest_limit <= LAST_LIMIT
    }

    fn aim_further_inside(&mut self, linear: &Linearization) {
        let furthest = linear.constraints.iter().map(Constraint::distance).fold(0.0, f64::max);
        self.extra_margin += EXTRA_MARGIN_PER_DISTANCE * furthest;
        self.move_limits.fill(LAST_LIMIT.max(LIMIT_PER_EXTRA_MARGIN * self.extra_margin).min(FIRST_LIMIT));
    }

    fn adapt_move_limits(&mut self, step: &[f64]) {
        self.widest_limit = (self.widest_limit * COOLING).max(LAST_LIMIT);
        for ((limit, new), old) in self.move_limits.iter_mut().zip(step).zip(&self.last_step) {
            *limit = adapted_move_limit(*limit, new * old < 0.0, self.widest_limit);
        }
        if max_norm(step) < CONVERGED_STEP {
            self.widest_limit = LAST_LIMIT;
        }
    }

    fn solve_subproblem(&mut self, linear: &Linearization) -> Vec<f64> {
        let gradient_norm = normal_or_one(norm(&linear.gradient));
        let to_bounds = self.coordinates.step_ranges(self.centre.genes());
        let step_ranges: Vec<Interval> =
            to_bounds.zip(&self.move_limits).map(|(range, &limit)| range.limited_to(limit)).collect();
        let programme = DiagonalProgramme {
            linear,
            compliances: &self.compliances(&linear.gradient, gradient_norm),
            step_ranges: &step_ranges,
            margin: MARGIN * self.widest_limit * self.widest_limit + self.extra_margin,
            largest_multiplier: LARGEST_MULTIPLIER * gradient_norm,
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
        let floor = SLOPE_FLOOR * gradient_norm / (gradient.len() as f64).sqrt();
        gradient
            .iter()
            .zip(&self.move_limits)
            .map(|(slope, limit)| 2.0 * limit.sqrt() / (slope.abs() + floor))
            .collect()
    }
}
