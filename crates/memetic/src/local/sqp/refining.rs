//! What follows when a search has come as far as its derivatives and its margin allow: it measures the noise, takes
//! central differences to suit, and closes in on its limits.

use ga_core::{Context, Sample, Subject};

use super::noise::NoiseProbe;
use super::refinement::{Derivatives, Halt, Refinement};
use super::search::Sqp;
use super::tuning;
use crate::local::finite_differences::FiniteDifferences;
use crate::local::linearization::{Constraint, RowId};
use crate::local::next_step::NextStep;
use crate::problem::{constraints_of, excess_of};

impl Sqp {
    pub(crate) fn finite_differences(&self) -> FiniteDifferences {
        let genes = self.centre.genes();
        let perturbations = if self.refinement.has_begun() {
            let multiple =
                tuning::CENTRAL_DIFFERENCES[(self.refinement.rounds as usize - 1) % tuning::CENTRAL_DIFFERENCES.len()];
            self.coordinates.central_perturbations(genes, multiple, self.refinement.least_difference())
        } else {
            self.coordinates.perturbations(genes)
        };
        FiniteDifferences::new(&self.centre, perturbations).of_smooth(&self.pass_fail)
    }

    /// Whether its line searches have failed for more than the last digits, or it has crawled.
    pub(crate) fn is_rough(&self) -> bool {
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
        if derivatives == Derivatives::Structural || rounds >= tuning::MOST_ROUNDS || self.refinement.is_ending {
            return None;
        }
        let has_failed = halt == Halt::Stalled && self.line_search.seeks_optimality() && self.has_more_to_gain();
        self.refinement.is_rough |= has_failed || halt == Halt::Slow;
        let is_leading = self.is_leading(context);
        if halt == Halt::Slow {
            self.refinement.extensions += 1;
            self.iterations = 0;
            return (is_leading && self.refinement.extensions <= tuning::MOST_RENEWALS)
                .then(|| self.choose_step(context));
        }
        if derivatives == Derivatives::Offered {
            return (is_leading && rounds == 0).then(|| self.begin_round(context));
        }
        if rounds == 0 {
            let is_doubtful =
                halt == Halt::Stalled || self.iterations < tuning::TRUSTED_ITERATIONS || self.has_flat_objective();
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
            self.margin = (tuning::CLOSING_MARGIN_GROWTH * self.margin).max(tuning::MARGIN_PER_MISS * furthest);
        }
        self.refinement.closing_steps += 1;
        let ranges = self.linear.constraints.iter().map(|constraint| constraint.range(self.margin));
        let may_go_on = !self.centre.is_feasible() && self.refinement.closing_steps <= tuning::MOST_CLOSING_STEPS;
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
        let is_near_limits =
            self.linear.constraints.iter().all(|constraint| constraint.distance() < tuning::NEAR_LIMIT);
        self.refinement.is_wanted
            && is_near_limits
            && best.is_none_or(|best| merit <= best + tuning::LEADING * best.abs())
    }

    fn has_gained_in_round(&self, context: &Context<'_>) -> bool {
        let merit = |sample: &Sample| self.penalty.merit(context.space, sample.evaluation());
        let least_gain = tuning::NOTABLE_NOISES * self.merit_noise();
        self.refinement.last_start.as_ref().is_none_or(|start| merit(start) - merit(&self.centre) > least_gain)
    }

    fn begin_probe(&mut self, context: &Context<'_>, halt: Halt) -> NextStep {
        let matters = |&subject: &Subject| match self.linear.row_of(RowId { subject, piece: 0 }) {
            Some(row) => {
                let slack = -excess_of(context.space, self.centre.evaluation(), subject);
                slack < tuning::NEAR_LIMIT * self.linear.constraints[row].gradient_norm
            }
            // Its values may have been too coarse to show a slope.
            None => !self.pass_fail.contains(&subject),
        };
        let subjects = [Subject::Objective].into_iter().chain(constraints_of(context.space).filter(matters));
        self.next_line(NoiseProbe::new(subjects.collect()), halt)
    }

    fn next_line(&mut self, probe: NoiseProbe, halt: Halt) -> NextStep {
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
        let Some(noise) = probe.observe(&self.centre, samples) else { return self.next_line(probe, halt) };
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
