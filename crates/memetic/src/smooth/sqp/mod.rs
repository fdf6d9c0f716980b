//! Sequential quadratic programming with a damped BFGS Hessian and an exact penalty line search.
//!
//! An iteration linearises the problem at the centre, solves a quadratic programme for a step, and searches along
//! that for a new centre.

mod bfgs;
mod line_search;
mod penalty;
mod restoration;
mod wall;

use ga_core::{Context, Sample, Sensitivities, Space};
use serde::{Deserialize, Serialize};

use super::coordinates::Coordinates;
use super::linearization::Linearization;
use super::quadratic::{Failure, Minimum, QuadraticProgramme};
use crate::interval::Interval;
use crate::next_step::NextStep;
use crate::vector::{dot, max_norm, norm};
use bfgs::Hessian;
use line_search::{LineSearch, Purpose};
use penalty::ExactPenalty;
use wall::{WallSearch, WallStep};

/// BFGS needs a few iterations for each variable. A search that takes many more is crawling.
const BASE_ITERATIONS: usize = 60;
const ITERATIONS_PER_VARIABLE: usize = 8;
/// Along any axis, in scaled coordinates. No linearisation is trusted further.
const LONGEST_STEP: f64 = 2.0;

/// A predicted gain below this share of the objective ends the search.
const CONVERGED: f64 = 1e-11;
/// But not with a longer step than this, which means a plateau that is worth crossing.
const CONVERGED_STEP: f64 = 1e-3;

/// Steps aim this far inside each limit, in scaled coordinates, so that the search ends feasible.
const FIRST_MARGIN: f64 = 1e-11;
/// The margin grows by this whenever the search converges on an infeasible point, up to the last.
const MARGIN_GROWTH: f64 = 8.0;
const LAST_MARGIN: f64 = 1e-6;
/// A step of up to so many margins only adjusts to the margin.
const NEGLIGIBLE_MARGINS: f64 = 10.0;

/// A start is hopeless when its lag behind the best point is this many times the gain that it still predicts.
const HOPELESS_LAG: f64 = 300.0;
/// The prediction is believed only for a step shorter than this, and only when so many iterations in a row agree.
const HOPELESS_STEP: f64 = 0.05;
const HOPELESS_ITERATIONS: u32 = 2;

/// A start retraces a known optimum once it predicts a gain below this share of the objective,
const RETRACING_GAIN: f64 = 1e-5;
/// and an end that is no further than this share below that optimum.
const RETRACING_LEAD: f64 = 1e-6;
/// It then only has to end feasible. It aims this far inside the limits, for so many steps at most.
const CLOSING_MARGIN: f64 = 3e-5;
const MOST_CLOSING_STEPS: u32 = 6;

/// A second-order correction is small by nature. One beyond this share of the squared step is not tried.
const LARGEST_CORRECTION: f64 = 0.5;
/// A failed line search starts the Hessian afresh, so many times at most.
const MOST_RESETS: u32 = 2;
/// At a feasible point it does so only if the step promised more than this share of the merit.
const WORTH_A_RESET: f64 = 1e-8;
/// Each costs some tens of evaluations.
const MOST_WALL_SEARCHES: u32 = 4;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Sqp {
    coordinates: Coordinates,
    centre: Sample,
    /// At the centre.
    linear: Linearization,
    /// `None` when it is to be started afresh.
    hessian: Option<Hessian>,
    penalty: ExactPenalty,
    line_search: LineSearch,
    /// While there is one, it gets the results in place of the line search.
    wall_search: Option<WallSearch>,
    wall_searches_left: u32,
    margin: f64,
    iterations: usize,
    /// Iterations in a row that left the start hopeless.
    hopeless_iterations: u32,
    resets: u32,
    /// An objective that another start has reached, and that this one need not refine again.
    known_optimum: Option<f64>,
    /// Once it has been retraced.
    closing_steps_left: Option<u32>,
}

impl Sqp {
    pub fn new(coordinates: Coordinates, centre: Sample, known_optimum: Option<f64>) -> Self {
        Self {
            coordinates,
            centre,
            linear: Linearization::default(),
            hessian: None,
            penalty: ExactPenalty::default(),
            line_search: LineSearch::default(),
            wall_search: None,
            wall_searches_left: MOST_WALL_SEARCHES,
            margin: FIRST_MARGIN,
            iterations: 0,
            hopeless_iterations: 0,
            resets: 0,
            known_optimum,
            closing_steps_left: None,
        }
    }

    /// It then asks for one point at a time.
    pub fn without_walls(self) -> Self {
        Self { wall_searches_left: 0, ..self }
    }

    /// A search from another centre within other bounds, one for each variable, that knows this one's curvature.
    pub fn within(&self, bounds: &[Interval], centre: Sample) -> Self {
        let mut coordinates = self.coordinates.clone();
        for axis in &mut coordinates.axes {
            (axis.lower, axis.upper) = (bounds[axis.variable].lower, bounds[axis.variable].upper);
        }
        Self { hessian: self.hessian.clone(), ..Self::new(coordinates, centre, None).without_walls() }
    }

    /// The objective that the step being tried should reach, and what it should gain. `None` if it seeks feasibility.
    pub fn forecast(&self) -> Option<(f64, f64)> {
        let LineSearch { merit, slope, .. } = self.line_search;
        let (reached, now) = (merit + slope, self.centre.objective());
        self.line_search.seeks_optimality().then_some((reached, (reached - now).abs() + merit - now))
    }

    /// By a variable's value, at the centre.
    pub fn objective_slope(&self, variable: usize) -> f64 {
        let mut slopes = self.coordinates.axes.iter().zip(&self.linear.gradient);
        let own = slopes.find(|(axis, _)| axis.variable == variable);
        own.map_or(0.0, |(axis, slope)| slope / axis.derivative(self.centre.genes()[variable]))
    }

    pub fn centre(&self) -> &Sample {
        &self.centre
    }

    pub fn coordinates(&self) -> &Coordinates {
        &self.coordinates
    }

    /// Begins an iteration.
    pub fn observe_sensitivities(&mut self, context: &Context<'_>, sensitivities: &Sensitivities) -> NextStep {
        let Some(linear) = Linearization::new(context.space, &self.coordinates, self.centre.genes(), sensitivities)
        else {
            return NextStep::Finish;
        };
        self.update_hessian(&linear);
        self.linear = linear;
        self.iterations += 1;
        if self.iterations > BASE_ITERATIONS + ITERATIONS_PER_VARIABLE * self.coordinates.len() {
            return NextStep::Finish;
        }
        self.choose_step(context)
    }

    /// Learns from the step just taken, unless it had no multipliers or was mostly rounding.
    fn update_hessian(&mut self, next: &Linearization) {
        let search = &self.line_search;
        if let (Some(hessian), Purpose::Optimality { multipliers }) = (&mut self.hessian, &search.purpose)
            && !search.is_tiny
        {
            let step: Vec<f64> = search.trial_step().iter().map(|component| component * search.share).collect();
            hessian.update(&step, self.linear.lagrangian_gradient_change(next, multipliers));
        }
    }

    fn choose_step(&mut self, context: &Context<'_>) -> NextStep {
        let is_first_guess = self.hessian.is_none();
        if is_first_guess {
            self.hessian = Some(Hessian::first_guess(&self.coordinates, &self.linear.gradient));
        }
        match self.solve_subproblem(self.linear.constraints.iter().map(|constraint| constraint.range(self.margin))) {
            Ok(minimum) => self.begin_line_search(context, minimum),
            Err(Failure::NotConvex) if !is_first_guess => {
                self.hessian = None;
                self.choose_step(context)
            }
            Err(_) => self.begin_restoration(),
        }
    }

    fn solve_subproblem(&self, constraint_ranges: impl Iterator<Item = Interval>) -> Result<Minimum, Failure> {
        let hessian = self.hessian.as_ref().ok_or(Failure::NotConvex)?.entries();
        let ranges: Vec<Interval> = constraint_ranges.chain(self.step_ranges()).collect();
        let Linearization { gradient, normals, .. } = &self.linear;
        QuadraticProgramme { hessian, gradient, normals, ranges: &ranges }.solve()
    }

    fn step_ranges(&self) -> impl Iterator<Item = Interval> {
        self.coordinates.step_ranges(self.centre.genes()).map(|range| range.limited_to(LONGEST_STEP))
    }

    /// Tries the subproblem's step, unless it shows that the search has converged or is hopeless.
    fn begin_line_search(&mut self, context: &Context<'_>, Minimum { step, multipliers }: Minimum) -> NextStep {
        self.penalty.update(&self.linear.constraints, &multipliers);
        let merit = self.penalty.merit(context.space, self.centre.evaluation());
        // The step meets the linearised limits, so it is predicted to remove the whole penalty.
        let penalty = merit - self.centre.objective();
        let objective_change = dot(&self.linear.gradient, &step);
        let gain = objective_change.abs() + penalty;
        let length = max_norm(&step);
        self.line_search =
            LineSearch::new(Purpose::Optimality { multipliers }, step, merit, objective_change - penalty);

        if let Some(steps_left) = &mut self.closing_steps_left {
            *steps_left -= 1;
            self.line_search.is_tiny = true;
            return self.trial();
        }

        if self.is_negligible(gain, length) {
            self.line_search.is_tiny = true;
            self.margin *= MARGIN_GROWTH;
            if self.centre.is_feasible() || self.margin > LAST_MARGIN {
                return NextStep::Finish;
            }
        }

        if self.is_retracing(gain, objective_change) {
            self.closing_steps_left = Some(MOST_CLOSING_STEPS);
            self.margin = CLOSING_MARGIN;
            return if self.centre.is_feasible() { NextStep::Finish } else { self.choose_step(context) };
        }

        if self.lag(context.best) > HOPELESS_LAG * gain && length < HOPELESS_STEP {
            self.hopeless_iterations += 1;
        } else {
            self.hopeless_iterations = 0;
        }
        if self.hopeless_iterations >= HOPELESS_ITERATIONS { NextStep::Finish } else { self.trial() }
    }

    fn is_negligible(&self, gain: f64, step_length: f64) -> bool {
        let negligible_step = NEGLIGIBLE_MARGINS * self.margin;
        let negligible_gain = CONVERGED * self.centre.objective().abs() + negligible_step * norm(&self.linear.gradient);
        (gain <= negligible_gain && step_length < CONVERGED_STEP) || step_length <= negligible_step
    }

    /// The last digits cost most of a descent where limits are not smooth, and a second start adds nothing to them.
    fn is_retracing(&self, gain: f64, objective_change: f64) -> bool {
        self.known_optimum.is_some_and(|known| {
            let lead = known - (self.centre.objective() + objective_change);
            gain < RETRACING_GAIN * known.abs() && lead < RETRACING_LEAD * known.abs()
        })
    }

    /// How far the centre is behind the run's best point, if that is feasible.
    fn lag(&self, best: Option<&Sample>) -> f64 {
        match best {
            Some(best) if best.is_feasible() => self.centre.objective() - best.objective(),
            _ => 0.0,
        }
    }

    fn begin_restoration(&mut self) -> NextStep {
        let step_ranges: Vec<Interval> = self.step_ranges().collect();
        let Some(found) = restoration::restore(&self.linear, &step_ranges, self.margin) else {
            return NextStep::Finish;
        };
        let merit = self.linear.squared_distance(self.centre.evaluation());
        self.line_search = LineSearch::new(Purpose::Feasibility, found.step, merit, found.predicted_change);
        self.trial()
    }

    fn trial(&self) -> NextStep {
        let search = &self.line_search;
        NextStep::Evaluate(vec![self.coordinates.moved(self.centre.genes(), search.share, search.trial_step())])
    }

    pub fn observe(&mut self, context: &Context<'_>, samples: &[Sample]) -> NextStep {
        let Some(wall_search) = &mut self.wall_search else { return self.observe_trial(context, &samples[0]) };
        match wall_search.observe(&mut self.coordinates, &self.centre, &self.linear.gradient, samples) {
            WallStep::Evaluate(points) => return NextStep::Evaluate(points),
            WallStep::Bounded => {}
            // A slanted wall would only be met, and missed, again.
            WallStep::NotFound => self.wall_searches_left = 0,
        }
        self.wall_search = None;
        self.choose_step(context)
    }

    fn observe_trial(&mut self, context: &Context<'_>, trial: &Sample) -> NextStep {
        if self.closing_steps_left.is_some_and(|steps_left| steps_left == 0 || trial.is_feasible()) {
            return NextStep::Finish;
        }
        let rise = self.merit(context.space, trial) - self.line_search.merit;
        if self.line_search.accepts(trial, rise) {
            self.centre = trial.clone();
            return NextStep::Differentiate;
        }

        self.line_search.failures += 1;
        if self.line_search.failures == 1
            && let Some(corrected) = self.second_order_correction(trial)
        {
            self.line_search.corrected_step = Some(corrected);
            return self.trial();
        }

        let excess = self.line_search.excess(&self.centre, &self.linear.gradient, trial);
        if self.line_search.has_met_jump(rise, excess) && self.wall_searches_left > 0 {
            self.wall_searches_left -= 1;
            self.wall_search = Some(WallSearch::new(excess));
            return NextStep::Evaluate(WallSearch::first_points(&self.coordinates, &self.centre, trial));
        }
        if self.line_search.has_failed() {
            return self.reset_hessian(context);
        }
        self.line_search.backtrack(rise, excess);
        self.trial()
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
        (squared_correction < LARGEST_CORRECTION * dot(step, step)).then_some(corrected)
    }

    /// After a failed line search, tries again from the first guess if a poor Hessian may have been the cause.
    fn reset_hessian(&mut self, context: &Context<'_>) -> NextStep {
        self.resets += 1;
        self.hessian = None;
        let search = &self.line_search;
        let had_been_updated = self.iterations > 1;
        let has_more_to_gain = !self.centre.is_feasible() || -search.slope > WORTH_A_RESET * search.merit.abs();
        if search.seeks_optimality() && had_been_updated && has_more_to_gain && self.resets <= MOST_RESETS {
            self.choose_step(context)
        } else {
            NextStep::Finish
        }
    }
}
