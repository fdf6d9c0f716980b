//! What follows when a search has come as far as its derivatives and its margin allow: it measures the noise, takes
//! central differences to suit, and closes in on its limits.

use ga_core::{Context, Sample, Subject};
use serde::{Deserialize, Serialize};

use super::Sqp;
use super::noise::{NOISY, Noise, NoiseProbe};
use crate::evaluation::{constraints_of, excess_of};
use crate::finite_differences::FiniteDifferences;
use crate::next_step::NextStep;
use crate::smooth::linearization::{Constraint, RowId};

/// The central differences of successive rounds, in forward ones. The first suits a smooth function, and the others
/// one whose curvature is rough.
const CENTRAL_DIFFERENCES: [f64; 3] = [10.0, 0.5, 0.025];
/// Under noise, one spans so many cube roots of the noise's share, but no more than the longest.
const DIFFERENCE_PER_ROOT: f64 = 0.2;
const LONGEST_DIFFERENCE: f64 = 0.1;
/// A search within this share of the run's best objective may yet beat it.
const LEADING: f64 = 1e-7;
/// Noise shrinks with the values, so it is measured again after each round that gained so many times the noise.
const NOTABLE_NOISES: f64 = 3.0;
const MOST_ROUNDS: u32 = 12;
/// A leading search that is slow but steady gets its iterations so many more times.
const MOST_EXTENSIONS: u32 = 5;
/// A limit that is missed again gets a margin so many times as wide, and at least this share of the miss.
const MARGIN_GROWTH: f64 = 3.0;
const MARGIN_PER_MISS: f64 = 0.25;
const MOST_CLOSING_STEPS: u32 = 20;
/// A limit further away than this, in scaled coordinates, may be as noisy as it likes.
const NEAR_LIMIT: f64 = 0.01;
/// A search that converged in fewer iterations may have seen only the flats of rounded values.
const TRUSTED_ITERATIONS: usize = 4;

/// Where a search gets its derivatives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Derivatives {
    /// From a structure, whose limits have kinks, and whose last digits nobody can build. It is never refined.
    #[default]
    Structural,
    /// From any other problem.
    Offered,
    /// From finite differences.
    Differences,
}

/// Why a round has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Halt {
    Converged,
    /// A step did not deliver what the derivatives promised, or they promised nothing.
    Stalled,
    /// It has used its iterations.
    Slow,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Refinement {
    pub derivatives: Derivatives,
    /// Whether the last digits of a leading search are wanted.
    pub is_wanted: bool,
    /// The rounds after the first.
    rounds: u32,
    /// The centre when the last of them began.
    last_start: Option<Sample>,
    noise: Vec<Noise>,
    /// While there is one, it gets the results.
    pub probe: Option<(NoiseProbe, Halt)>,
    /// Whether it has found no noise while it was not leading.
    has_declined: bool,
    /// How often it has been given its iterations anew.
    extensions: u32,
    /// Above 0 while it only seeks to end feasible.
    pub closing_steps: u32,
    /// Whether that is all that is left to do.
    is_ending: bool,
    is_rough: bool,
}

impl Refinement {
    pub fn has_begun(&self) -> bool {
        self.rounds > 0
    }

    fn noise_share(&self) -> f64 {
        self.noise.iter().map(|noise| noise.share).fold(0.0, f64::max)
    }

    fn is_noisy(&self) -> bool {
        self.noise_share() > NOISY
    }

    /// The shortest central difference that the noise allows, in scaled coordinates.
    pub fn least_difference(&self) -> f64 {
        (DIFFERENCE_PER_ROOT * libm::cbrt(self.noise_share())).min(LONGEST_DIFFERENCE)
    }
}

impl Sqp {
    pub fn finite_differences(&self) -> FiniteDifferences {
        let genes = self.centre.genes();
        let perturbations = if self.refinement.has_begun() {
            let multiple = CENTRAL_DIFFERENCES[(self.refinement.rounds as usize - 1) % CENTRAL_DIFFERENCES.len()];
            self.coordinates.central_perturbations(genes, multiple, self.refinement.least_difference())
        } else {
            self.coordinates.perturbations(genes)
        };
        FiniteDifferences::new(&self.centre, perturbations).of_smooth(&self.pass_fail)
    }

    /// Whether its line searches have failed for more than the last digits, or it has crawled.
    pub fn is_rough(&self) -> bool {
        self.refinement.is_rough
    }

    /// The least change of the merit that is not noise or rounding.
    pub(super) fn merit_noise(&self) -> f64 {
        let noises = self.refinement.noise.iter().map(|noise| self.penalty.weight(noise.subject) * noise.level);
        noises.sum::<f64>().max(0.5 * f64::EPSILON * self.centre.objective().abs())
    }

    /// Begins another round if that may pay.
    pub(super) fn refine(&mut self, context: &Context<'_>, halt: Halt) -> Option<NextStep> {
        let Refinement { derivatives, rounds, has_declined, .. } = self.refinement;
        if derivatives == Derivatives::Structural || rounds >= MOST_ROUNDS || self.refinement.is_ending {
            return None;
        }
        let has_failed = halt == Halt::Stalled && self.line_search.seeks_optimality() && self.has_more_to_gain();
        self.refinement.is_rough |= has_failed || halt == Halt::Slow;
        let is_leading = self.is_leading(context);
        if halt == Halt::Slow {
            self.refinement.extensions += 1;
            self.iterations = 0;
            return (is_leading && self.refinement.extensions <= MOST_EXTENSIONS).then(|| self.choose_step(context));
        }
        if derivatives == Derivatives::Offered {
            return (is_leading && rounds == 0).then(|| self.begin_round(context));
        }
        if rounds == 0 {
            let is_doubtful =
                halt == Halt::Stalled || self.iterations < TRUSTED_ITERATIONS || self.has_flat_objective();
            return (is_leading || (is_doubtful && !has_declined)).then(|| self.begin_probe(context, halt));
        }
        let has_gained = self.has_gained_in_round(context);
        if self.refinement.is_noisy() {
            return has_gained.then(|| self.begin_probe(context, halt));
        }
        (is_leading && halt == Halt::Stalled && (has_gained || rounds == 1)).then(|| self.begin_round(context))
    }

    fn has_flat_objective(&self) -> bool {
        self.linear.gradient.contains(&0.0)
    }

    /// A refined search may stop a rounding error outside its limits, which would waste all that it has gained.
    pub(super) fn ending_feasible(&mut self, context: &Context<'_>, next: NextStep) -> NextStep {
        let Refinement { rounds, extensions, is_ending, .. } = self.refinement;
        if !matches!(next, NextStep::Finish) || rounds + extensions == 0 || is_ending {
            return next;
        }
        self.refinement.is_ending = true;
        self.close_in(context)
    }

    /// Takes the shortest step to within the limits, by a margin that grows until the arithmetic agrees.
    pub(super) fn close_in(&mut self, context: &Context<'_>) -> NextStep {
        let furthest = self.linear.constraints.iter().map(Constraint::distance).fold(0.0, f64::max);
        if self.refinement.closing_steps > 0 {
            self.margin = (MARGIN_GROWTH * self.margin).max(MARGIN_PER_MISS * furthest);
        }
        self.refinement.closing_steps += 1;
        let ranges = self.linear.constraints.iter().map(|constraint| constraint.range(self.margin));
        let may_go_on = !self.centre.is_feasible() && self.refinement.closing_steps <= MOST_CLOSING_STEPS;
        if may_go_on && let Some(step) = self.shortest_step(ranges, self.centre.genes()) {
            return NextStep::Evaluate(vec![self.coordinates.moved(self.centre.genes(), 1.0, &step)]);
        }
        self.refinement.closing_steps = 0;
        let halt = if self.centre.is_feasible() { Halt::Converged } else { Halt::Stalled };
        self.refine(context, halt).unwrap_or(NextStep::Finish)
    }

    pub(super) fn observe_closing(&mut self, context: &Context<'_>, trial: &Sample) -> NextStep {
        if !trial.is_finite() {
            return NextStep::Finish;
        }
        self.centre = trial.clone();
        self.linear.move_to(trial.evaluation());
        self.close_in(context)
    }

    fn is_leading(&self, context: &Context<'_>) -> bool {
        let best = context.best.filter(|best| best.is_feasible()).map(Sample::objective);
        let merit = self.penalty.merit(context.space, self.centre.evaluation());
        let is_near_limits = self.linear.constraints.iter().all(|constraint| constraint.distance() < NEAR_LIMIT);
        self.refinement.is_wanted && is_near_limits && best.is_none_or(|best| merit <= best + LEADING * best.abs())
    }

    fn has_gained_in_round(&self, context: &Context<'_>) -> bool {
        let merit = |sample: &Sample| self.penalty.merit(context.space, sample.evaluation());
        let gain = |start: &Sample| merit(start) - merit(&self.centre);
        self.refinement.last_start.as_ref().is_none_or(|start| gain(start) > NOTABLE_NOISES * self.merit_noise())
    }

    fn begin_probe(&mut self, context: &Context<'_>, halt: Halt) -> NextStep {
        let matters = |&subject: &Subject| match self.linear.row_of(RowId { subject, piece: 0 }) {
            Some(row) => {
                let slack = -excess_of(context.space, self.centre.evaluation(), subject);
                slack < NEAR_LIMIT * self.linear.constraints[row].gradient_norm
            }
            // Its values may have been too coarse to show a slope.
            None => !self.pass_fail.contains(&subject),
        };
        let probe = NoiseProbe::new(
            [Subject::Objective].into_iter().chain(constraints_of(context.space).filter(matters)).collect(),
        );
        let points = probe.points(&self.coordinates, &self.centre);
        self.refinement.probe = Some((probe, halt));
        NextStep::Evaluate(points)
    }

    pub(super) fn observe_probe(
        &mut self,
        context: &Context<'_>,
        (mut probe, halt): (NoiseProbe, Halt),
        samples: &[Sample],
    ) -> NextStep {
        let Some(noise) = probe.observe(&self.centre, samples) else {
            let points = probe.points(&self.coordinates, &self.centre);
            self.refinement.probe = Some((probe, halt));
            return NextStep::Evaluate(points);
        };
        self.refinement.noise = noise;
        let is_noisy = self.refinement.is_noisy();
        if is_noisy && !self.refinement.has_begun() {
            // What forward differences have taught it is noise.
            self.hessian = None;
            self.penalty = Default::default();
        }
        if is_noisy || self.refinement.has_begun() || self.is_leading(context) {
            return self.begin_round(context);
        }
        self.refinement.has_declined = true;
        if halt == Halt::Stalled { self.reset_hessian(context) } else { NextStep::Finish }
    }

    fn begin_round(&mut self, context: &Context<'_>) -> NextStep {
        self.refinement.rounds += 1;
        self.refinement.last_start = Some(self.centre.clone());
        self.margin = 0.25 * self.coordinates.resolution(self.centre.genes());
        (self.iterations, self.resets, self.hopeless_iterations) = (0, 0, 0);
        if self.refinement.derivatives == Derivatives::Offered {
            return self.choose_step(context);
        }
        // The next derivatives are at the same point, so there is no step to learn from.
        self.line_search = Default::default();
        NextStep::Differentiate
    }
}
