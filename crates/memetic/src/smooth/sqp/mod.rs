//! Sequential quadratic programming with a damped BFGS Hessian and an exact penalty line search.
//!
//! An iteration linearises the problem at the centre, solves a quadratic programme for a step, and searches along
//! that for a new centre.

mod bfgs;
mod line_search;
mod noise;
mod penalty;
mod projection;
mod refinement;
mod restoration;
mod trial;
mod wall;

use ga_core::{Context, Sample, Sensitivities, Subject};
use serde::{Deserialize, Serialize};

use super::coordinates::Coordinates;
use super::linearization::Linearization;
use super::quadratic::{Curvature, Failure, Minimum, QuadraticProgramme, USUAL_TOLERANCE};
use crate::interval::Interval;
use crate::next_step::NextStep;
use crate::vector::{dot, max_norm, norm};
use bfgs::Hessian;
use line_search::{LineSearch, Purpose};
use penalty::ExactPenalty;
pub(crate) use refinement::Derivatives;
use refinement::{Halt, Refinement};
use wall::WallSearch;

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

/// A failed line search starts the Hessian afresh, so many times at most.
const MOST_RESETS: u32 = 2;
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
    refinement: Refinement,
    /// Constraints that have no slope, and are met as walls.
    pass_fail: Vec<Subject>,
}

impl Sqp {
    pub fn new(mut coordinates: Coordinates, centre: Sample, known_optimum: Option<f64>) -> Self {
        coordinates.follow(centre.genes());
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
            refinement: Refinement::default(),
            pass_fail: Vec::new(),
        }
    }

    /// It takes its derivatives as structural otherwise. If it `refines`, it seeks the last digits of a best point.
    pub fn with_derivatives(mut self, derivatives: Derivatives, refines: bool) -> Self {
        (self.refinement.derivatives, self.refinement.is_wanted) = (derivatives, refines);
        self
    }

    pub fn with_pass_fail(self, pass_fail: Vec<Subject>) -> Self {
        Self { pass_fail, ..self }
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

    pub fn observe_sensitivities(&mut self, context: &Context<'_>, sensitivities: &Sensitivities) -> NextStep {
        let next = self.begin_iteration(context, sensitivities);
        self.ending_feasible(context, next)
    }

    pub fn observe(&mut self, context: &Context<'_>, samples: &[Sample]) -> NextStep {
        let next = if let Some(probe) = self.refinement.probe.take() {
            self.observe_probe(context, probe, samples)
        } else if self.refinement.closing_steps > 0 {
            self.observe_closing(context, &samples[0])
        } else {
            self.observe_along_step(context, samples)
        };
        self.ending_feasible(context, next)
    }

    fn begin_iteration(&mut self, context: &Context<'_>, sensitivities: &Sensitivities) -> NextStep {
        if sensitivities.is_structural() {
            self.refinement.derivatives = Derivatives::Structural;
        }
        let linearize = |search: &Self| {
            Linearization::new(context.space, &search.coordinates, search.centre.genes(), sensitivities)
        };
        let Some(mut linear) = linearize(self) else { return NextStep::Finish };
        self.update_hessian(&linear);
        if let Some(factors) = self.coordinates.follow(self.centre.genes()) {
            self.hessian.iter_mut().for_each(|hessian| hessian.rescale(&factors));
            let Some(rescaled) = linearize(self) else { return NextStep::Finish };
            linear = rescaled;
        }
        self.linear = linear;
        self.iterations += 1;
        if self.iterations > BASE_ITERATIONS + ITERATIONS_PER_VARIABLE * self.coordinates.len() {
            return self.refine(context, Halt::Slow).unwrap_or(NextStep::Finish);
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
            // A step that had to be cut shows that the curvature is too low somewhere, so none is taken off the rest.
            let may_shrink = search.share >= 1.0 || self.refinement.derivatives == Derivatives::Structural;
            hessian.update(&step, self.linear.lagrangian_gradient_change(next, multipliers), may_shrink);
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
            Err(_) => self.begin_restoration(context),
        }
    }

    fn solve_subproblem(&self, constraint_ranges: impl Iterator<Item = Interval>) -> Result<Minimum, Failure> {
        let hessian = self.hessian.as_ref().ok_or(Failure::NotConvex)?.curvature();
        let ranges: Vec<Interval> = constraint_ranges.chain(self.step_ranges()).collect();
        let Linearization { gradient, normals, .. } = &self.linear;
        QuadraticProgramme { hessian, gradient, normals, ranges: &ranges, tolerance: self.tolerance() }.solve()
    }

    /// The shortest step from `genes` that takes each limit into its range.
    fn shortest_step(&self, constraint_ranges: impl Iterator<Item = Interval>, genes: &[f64]) -> Option<Vec<f64>> {
        let size = self.coordinates.len();
        let programme = QuadraticProgramme {
            hessian: Curvature::Diagonal(&vec![1.0; size]),
            gradient: &vec![0.0; size],
            normals: &self.linear.normals,
            ranges: &constraint_ranges.chain(self.coordinates.step_ranges(genes)).collect::<Vec<_>>(),
            tolerance: self.tolerance(),
        };
        programme.solve().ok().map(|minimum| minimum.step)
    }

    /// By how much a step may miss a linearised limit.
    fn tolerance(&self) -> f64 {
        USUAL_TOLERANCE.min(0.1 * self.margin)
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
            if self.refinement.has_begun() {
                return self.close_in(context);
            }
            self.line_search.is_tiny = true;
            self.margin *= MARGIN_GROWTH;
            if self.centre.is_feasible() || self.margin > LAST_MARGIN {
                let halt = if self.centre.is_feasible() { Halt::Converged } else { Halt::Stalled };
                // A stalled search that is not refined has nothing to try again.
                self.resets = MOST_RESETS;
                return self.refine(context, halt).unwrap_or(NextStep::Finish);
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
        let least_gain =
            if self.refinement.has_begun() { self.merit_noise() } else { CONVERGED * self.centre.objective().abs() };
        let negligible_gain = least_gain + negligible_step * norm(&self.linear.gradient);
        let short_step = CONVERGED_STEP.max(self.refinement.least_difference());
        (gain <= negligible_gain && step_length < short_step) || step_length <= negligible_step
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

    fn begin_restoration(&mut self, context: &Context<'_>) -> NextStep {
        let step_ranges: Vec<Interval> = self.step_ranges().collect();
        let Some(found) = restoration::restore(&self.linear, &step_ranges, self.margin) else {
            self.line_search = LineSearch::default();
            return self.refine(context, Halt::Stalled).unwrap_or(NextStep::Finish);
        };
        let merit = self.linear.squared_distance(self.centre.evaluation());
        self.line_search = LineSearch::new(Purpose::Feasibility, found.step, merit, found.predicted_change);
        self.trial()
    }

    fn trial(&self) -> NextStep {
        let search = &self.line_search;
        NextStep::Evaluate(vec![self.coordinates.moved(self.centre.genes(), search.share, search.trial_step())])
    }
}
