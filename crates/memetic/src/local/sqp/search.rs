use ga_core::{Context, Sample, Sensitivities, Subject};
use serde::{Deserialize, Serialize};

use super::bfgs::Hessian;
use super::line_search::{LineSearch, Purpose};
use super::penalty::ExactPenalty;
use super::refinement::{Derivatives, Halt, Refinement};
use super::restoration::restore;
use super::tuning;
use super::wall::WallSearch;
use crate::local::coordinates::Coordinates;
use crate::local::linearization::Linearization;
use crate::local::next_step::NextStep;
use crate::numerics::{
    Curvature, Failure, Interval, Minimum, QuadraticProgramme, USUAL_TOLERANCE, dot, max_norm, norm,
};

/// A search over the real variables by sequential quadratic programming. It first wants the sensitivities at its
/// centre, and each method that observes an answer says what it wants next.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Sqp {
    pub(super) coordinates: Coordinates,
    /// The point from which the next step is taken.
    pub centre: Sample,
    /// The problem, linearised at the centre.
    pub(super) linear: Linearization,
    /// `None` when it is to be started afresh.
    pub(super) hessian: Option<Hessian>,
    pub(super) penalty: ExactPenalty,
    pub(super) line_search: LineSearch,
    /// While a wall is being located, that search gets the results in place of the line search.
    pub(super) wall_search: Option<WallSearch>,
    pub(super) wall_searches_left: u32,
    pub(super) margin: f64,
    pub(super) iterations: usize,
    /// Iterations in a row that left the start hopeless.
    pub(super) hopeless_iterations: u32,
    pub(super) resets: u32,
    /// An objective that another start has reached, and that this one need not refine again.
    known_optimum: Option<f64>,
    /// The steps left in which to become feasible, once the known optimum has been retraced.
    pub(super) closing_steps_left: Option<u32>,
    pub(super) refinement: Refinement,
    /// Constraints that have no slope, and are met as walls.
    pub(crate) pass_fail: Vec<Subject>,
}

impl Sqp {
    /// A search from `centre`. It ends early if it is only finding a `known_optimum` of the objective again.
    pub fn new(mut coordinates: Coordinates, centre: Sample, known_optimum: Option<f64>) -> Self {
        coordinates.follow(centre.genes());
        let (wall_searches_left, margin) = (tuning::MOST_WALL_SEARCHES, tuning::FIRST_MARGIN);
        Self { coordinates, centre, wall_searches_left, margin, known_optimum, ..Self::default() }
    }

    /// Says where the derivatives come from, which is a structure by default. If the search `refines`, it seeks the
    /// last digits of a best point.
    pub(crate) fn with_derivatives(mut self, derivatives: Derivatives, refines: bool) -> Self {
        (self.refinement.derivatives, self.refinement.is_wanted) = (derivatives, refines);
        self
    }

    /// Keeps it from locating jumps of the objective, so that it asks for one point at a time.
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

    /// The objective's slope by a variable's value, at the centre.
    pub fn objective_slope(&self, variable: usize) -> f64 {
        let mut slopes = self.coordinates.axes.iter().zip(&self.linear.gradient);
        let own = slopes.find(|(axis, _)| axis.variable == variable);
        own.map_or(0.0, |(axis, slope)| slope / axis.derivative(self.centre.genes()[variable]))
    }

    /// Takes the sensitivities at the centre.
    pub fn observe_sensitivities(&mut self, context: &Context<'_>, sensitivities: &Sensitivities) -> NextStep {
        let next = self.begin_iteration(context, sensitivities);
        self.ending_feasible(context, next)
    }

    /// Takes the points that it asked for, evaluated.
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
        if self.iterations > tuning::BASE_ITERATIONS + tuning::ITERATIONS_PER_VARIABLE * self.coordinates.len() {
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

    pub(super) fn choose_step(&mut self, context: &Context<'_>) -> NextStep {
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

    pub(super) fn solve_subproblem(
        &self,
        constraint_ranges: impl Iterator<Item = Interval>,
    ) -> Result<Minimum, Failure> {
        let hessian = self.hessian.as_ref().ok_or(Failure::NotConvex)?.curvature();
        let ranges: Vec<Interval> = constraint_ranges.chain(self.step_ranges()).collect();
        let Linearization { gradient, normals, .. } = &self.linear;
        QuadraticProgramme { hessian, gradient, normals, ranges: &ranges, tolerance: self.tolerance() }.solve()
    }

    /// The shortest step from `genes` that takes each limit into its range.
    pub(super) fn shortest_step(
        &self,
        constraint_ranges: impl Iterator<Item = Interval>,
        genes: &[f64],
    ) -> Option<Vec<f64>> {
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

    pub(super) fn step_ranges(&self) -> impl Iterator<Item = Interval> {
        self.coordinates.step_ranges(self.centre.genes()).map(|range| range.limited_to(tuning::LONGEST_STEP))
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
            self.margin *= tuning::MARGIN_GROWTH;
            if self.centre.is_feasible() || self.margin > tuning::LAST_MARGIN {
                let halt = if self.centre.is_feasible() { Halt::Converged } else { Halt::Stalled };
                // A stalled search that is not refined has nothing to try again.
                self.resets = tuning::MOST_RESETS;
                return self.refine(context, halt).unwrap_or(NextStep::Finish);
            }
        }

        if self.is_retracing(gain, objective_change) {
            self.closing_steps_left = Some(tuning::MOST_RETRACED_STEPS);
            self.margin = tuning::RETRACED_MARGIN;
            return if self.centre.is_feasible() { NextStep::Finish } else { self.choose_step(context) };
        }

        if self.lag(context.best) > tuning::HOPELESS_LAG * gain && length < tuning::HOPELESS_STEP {
            self.hopeless_iterations += 1;
        } else {
            self.hopeless_iterations = 0;
        }
        if self.hopeless_iterations >= tuning::HOPELESS_ITERATIONS { NextStep::Finish } else { self.trial() }
    }

    fn is_negligible(&self, gain: f64, step_length: f64) -> bool {
        let negligible_step = tuning::NEGLIGIBLE_MARGINS * self.margin;
        let least_gain = if self.refinement.has_begun() {
            self.merit_noise()
        } else {
            tuning::CONVERGED * self.centre.objective().abs()
        };
        let negligible_gain = least_gain + negligible_step * norm(&self.linear.gradient);
        let short_step = tuning::CONVERGED_STEP.max(self.refinement.least_difference());
        (gain <= negligible_gain && step_length < short_step) || step_length <= negligible_step
    }

    /// The last digits cost most of a descent where limits are not smooth, and a second start adds nothing to them.
    fn is_retracing(&self, gain: f64, objective_change: f64) -> bool {
        self.known_optimum.is_some_and(|known| {
            let lead = known - (self.centre.objective() + objective_change);
            gain < tuning::RETRACING_GAIN * known.abs() && lead < tuning::RETRACING_LEAD * known.abs()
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
        let Some(found) = restore(&self.linear, &step_ranges, self.margin) else {
            self.line_search = LineSearch::default();
            return self.refine(context, Halt::Stalled).unwrap_or(NextStep::Finish);
        };
        let merit = self.linear.squared_distance(self.centre.evaluation());
        self.line_search = LineSearch::new(Purpose::Feasibility, found.step, merit, found.predicted_change);
        self.trial()
    }

    pub(super) fn trial(&self) -> NextStep {
        let search = &self.line_search;
        NextStep::Evaluate(vec![self.coordinates.moved(self.centre.genes(), search.share, search.trial_step())])
    }
}
