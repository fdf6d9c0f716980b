//! Judges each point that is tried along a step, and chooses the next.

use std::borrow::Cow;

use ga_core::{Context, Sample, Space};

use super::line_search::Purpose;
use super::projection::Projection;
use super::refinement::{Derivatives, Halt};
use super::search::Sqp;
use super::tuning;
use super::wall::{WallSearch, WallStep};
use crate::local::next_step::NextStep;
use crate::numerics::{Interval, add_scaled, dot, max_norm, norm};
use crate::problem::excess_of;

/// A shorter step is lost in rounding, unless the margin is finer still.
const SHORTEST_STEP: f64 = 1e-13;

/// A component below this share of the largest is rounding, and holds no extension back.
const STEP_ROUNDING: f64 = 1e-9;

impl Sqp {
    pub(super) fn observe_along_step(&mut self, context: &Context<'_>, samples: &[Sample]) -> NextStep {
        let mut samples = Cow::Borrowed(samples);
        if !self.pass_fail.is_empty() {
            samples.to_mut().iter_mut().for_each(|sample| self.fail_if_beyond_wall(context.space, sample));
        }
        let Some(wall_search) = &mut self.wall_search else { return self.observe_trial(context, &samples[0]) };
        match wall_search.observe(&mut self.coordinates, &self.centre, &self.linear.gradient, &samples) {
            WallStep::Evaluate(points) => return NextStep::Evaluate(points),
            WallStep::Bounded => {}
            // A slanted wall would only be met, and missed, again.
            WallStep::NotFound => self.wall_searches_left = 0,
        }
        self.wall_search = None;
        self.choose_step(context)
    }

    /// A point that fails a test which the centre passes is as good as one that could not be evaluated.
    fn fail_if_beyond_wall(&self, space: &Space, sample: &mut Sample) {
        let fails = |sample: &Sample, subject| excess_of(space, sample.evaluation(), subject) > 0.0;
        if self.pass_fail.iter().any(|&subject| fails(sample, subject) && !fails(&self.centre, subject)) {
            let mut evaluation = sample.evaluation().clone();
            evaluation.objective = f64::INFINITY;
            *sample = Sample::new(space, sample.genes().to_vec(), &evaluation);
        }
    }

    fn observe_trial(&mut self, context: &Context<'_>, trial: &Sample) -> NextStep {
        if self.closing_steps_left.is_some_and(|steps_left| steps_left == 0 || trial.is_feasible()) {
            return NextStep::Finish;
        }
        let rise = self.merit(context.space, trial) - self.line_search.merit;
        if self.line_search.accepts(trial, rise) {
            if self.line_search.extend(trial, rise, self.longest_share()) {
                return self.trial();
            }
            self.centre = trial.clone();
            return NextStep::Differentiate;
        }

        if self.project(trial) {
            return self.trial();
        }
        if let Some(centre) = self.line_search.fall_back() {
            self.centre = centre;
            return NextStep::Differentiate;
        }

        self.line_search.failures += 1;
        if self.line_search.failures == 1
            && self.line_search.corrected_step.is_none()
            && let Some(corrected) = self.second_order_correction(trial)
        {
            self.line_search.corrected_step = Some(corrected);
            return self.trial();
        }

        let excess = self.line_search.excess(&self.centre, &self.linear.gradient, trial);
        if self.line_search.has_met_jump(rise, excess) && self.wall_searches_left > 0 {
            self.wall_searches_left -= 1;
            let (search, points) = WallSearch::begin(excess, &self.coordinates, &self.centre, trial);
            self.wall_search = Some(search);
            return NextStep::Evaluate(points);
        }
        if self.has_stalled() {
            return self.refine(context, Halt::Stalled).unwrap_or_else(|| self.reset_hessian(context));
        }
        self.line_search.backtrack(rise, excess);
        self.trial()
    }

    /// How far the step may be extended. 0 if it is not to be.
    fn longest_share(&self) -> f64 {
        let (search, linear) = (&self.line_search, &self.linear);
        let Purpose::Optimality { multipliers } = &search.purpose else { return 0.0 };
        if self.refinement.derivatives == Derivatives::Structural || search.is_tiny {
            return 0.0;
        }
        let along = |row: usize| dot(linear.normal(row), &search.step);
        let (active, inactive): (Vec<usize>, Vec<usize>) =
            (0..multipliers.len()).partition(|&row| multipliers[row] != 0.0);
        // A step that mends a violation, or comes up to a limit, would overshoot.
        let approach: f64 = active.iter().map(|&row| (multipliers[row] * along(row)).abs()).sum();
        if approach.max(search.merit - self.centre.objective()) > tuning::LARGEST_APPROACH * -search.slope {
            return 1.0;
        }
        let to_bounds = search.step.iter().copied().zip(self.step_ranges());
        let to_limits = inactive.iter().map(|&row| (along(row), linear.constraints[row].range(self.margin)));
        let rounding = STEP_ROUNDING * max_norm(&search.step);
        let moving = to_bounds.chain(to_limits).filter(|(along, _)| along.abs() > rounding);
        let room =
            |(along, range): (f64, Interval)| if along > 0.0 { range.upper / along } else { range.lower / along };
        moving.map(room).fold(f64::INFINITY, f64::min).max(1.0)
    }

    pub(super) fn has_more_to_gain(&self) -> bool {
        -self.line_search.slope > tuning::WORTH_A_RESET * self.line_search.merit.abs()
    }

    fn has_stalled(&self) -> bool {
        let search = &self.line_search;
        let is_lost_in_noise = self.refinement.has_begun()
            && search.seeks_optimality()
            && -search.share * search.slope < 0.25 * self.merit_noise();
        search.has_failed(SHORTEST_STEP.min(self.margin)) || is_lost_in_noise
    }

    fn merit(&self, space: &Space, sample: &Sample) -> f64 {
        if !sample.is_finite() {
            return f64::INFINITY;
        }
        match self.line_search.purpose {
            Purpose::Optimality { .. } => self.penalty.merit(space, sample.evaluation()),
            Purpose::Feasibility => self.linear.squared_distance(sample.evaluation()),
        }
    }

    /// Solves again with the constraints as they turned out at `trial`. This lets full steps follow a curved limit,
    /// where the merit would otherwise reject them (the Maratos effect).
    fn second_order_correction(&self, trial: &Sample) -> Option<Vec<f64>> {
        if !self.line_search.seeks_optimality() || !trial.is_finite() || trial.is_feasible() {
            return None;
        }
        let step = &self.line_search.step;
        let ranges = self.linear.constraints.iter().enumerate().map(|(row, constraint)| {
            let Some(found) = constraint.value_in(trial.evaluation()) else { return constraint.range(self.margin) };
            let linear_change = constraint.gradient_norm * dot(self.linear.normal(row), step);
            constraint.range_from(found - linear_change, self.margin)
        });
        let corrected = self.solve_subproblem(ranges).ok()?.step;
        let squared_correction: f64 = corrected.iter().zip(step).map(|(a, b)| (a - b) * (a - b)).sum();
        (squared_correction < tuning::LARGEST_CORRECTION * dot(step, step)).then_some(corrected)
    }

    /// After a failed line search, tries again from the first guess if a poor Hessian may have been the cause.
    pub(super) fn reset_hessian(&mut self, context: &Context<'_>) -> NextStep {
        self.resets += 1;
        self.hessian = None;
        let search = &self.line_search;
        let had_been_updated = self.iterations > 1 || self.refinement.has_begun();
        let has_more_to_gain = !self.centre.is_feasible() || self.has_more_to_gain();
        if search.seeks_optimality() && had_been_updated && has_more_to_gain && self.resets <= tuning::MOST_RESETS {
            self.choose_step(context)
        } else {
            NextStep::Finish
        }
    }

    /// Moves a rejected trial back onto the active limits, if that is all that it lacks. Says whether it has.
    fn project(&mut self, trial: &Sample) -> bool {
        let mut projection = self.line_search.projection.take().unwrap_or_default();
        let Some(corrected) = self.projected_step(&mut projection, trial) else { return false };
        self.line_search.corrected_step = Some(corrected);
        self.line_search.projection = Some(projection);
        true
    }

    fn projected_step(&self, projection: &mut Projection, trial: &Sample) -> Option<Vec<f64>> {
        let (search, linear) = (&self.line_search, &self.linear);
        let Purpose::Optimality { multipliers } = &search.purpose else { return None };
        if self.refinement.derivatives == Derivatives::Structural || !trial.is_finite() {
            return None;
        }
        // In steps along each normal, and 0 for a limit that is not active.
        let mut errors = vec![0.0; multipliers.len()];
        for (row, constraint) in linear.constraints.iter().enumerate().filter(|(row, _)| multipliers[*row] != 0.0) {
            let change = (constraint.value_in(trial.evaluation())? - constraint.value) / constraint.gradient_norm;
            errors[row] = change - search.share * dot(linear.normal(row), &search.step);
        }
        // The multipliers say what the objective and the penalty would be without those errors.
        let objective_change = trial.objective() - self.centre.objective() + dot(multipliers, &errors);
        let penalty_change = search.share * (self.centre.objective() - search.merit);
        let sufficient = tuning::WORTH_PROJECTING * search.share * search.slope;
        let is_promising = objective_change + penalty_change < search.rise_to_beat().min(sufficient);
        let length = norm(&errors);
        if !(is_promising && length > 0.0 && length < search.share * norm(&search.step)) {
            return None;
        }

        let aim = projection.aim(errors)?;
        let limits = linear.constraints.iter().zip(multipliers).zip(aim);
        let of_limits = limits.map(|((constraint, &multiplier), aim)| match constraint.value_in(trial.evaluation()) {
            Some(value) if multiplier == 0.0 => constraint.range_from(value, self.margin).widened_to(0.0),
            _ => Interval { lower: aim, upper: aim },
        });
        let mut corrected = search.trial_step().to_vec();
        add_scaled(&mut corrected, 1.0 / search.share, &self.shortest_step(of_limits, trial.genes())?);
        Some(corrected)
    }
}
