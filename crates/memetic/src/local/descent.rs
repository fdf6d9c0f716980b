//! One local search from one start: over the discrete variables first, and then over the real ones.

use ga_core::{Batch, Context, Sample, Sensitivities, Space, Step, Subject};
use serde::{Deserialize, Serialize};

use super::coordinates::Coordinates;
use super::discrete::{ModelSearch, SeenDesigns};
use super::extension::Extension;
use super::finite_differences::FiniteDifferences;
use super::next_step::{NextStep, ask_to_evaluate};
use super::separable::Separable;
use super::sqp::{Derivatives, Sqp};
use super::tuning;
use crate::problem::keep_best;

/// The settings of one descent.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    /// The real variables.
    pub coordinates: Coordinates,
    /// The first move limit of the search over discrete variables, unless they are to stay as they are.
    pub discrete_move_limit: Option<f64>,
    /// Whether to ask the problem for its sensitivities, rather than take finite differences.
    pub uses_sensitivities: bool,
    /// Whether to seek the last digits, should it lead the run.
    pub refines: bool,
    /// The constraints that only pass or fail.
    pub pass_fail: Vec<Subject>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Phase<E> {
    /// The starting point is being evaluated.
    Start,
    Discrete(ModelSearch),
    Sqp(Box<Sqp>),
    Separable(Box<Separable>),
    Extended(Box<E>),
}

impl<E: Extension> Phase<E> {
    fn over_reals(plan: &Plan, start: Sample, known_optimum: Option<f64>) -> Self {
        let coordinates = plan.coordinates.clone();
        if coordinates.len() > tuning::DENSE_UP_TO {
            return Self::Separable(Box::new(Separable::new(coordinates, start)));
        }
        let derivatives = if plan.uses_sensitivities { Derivatives::Offered } else { Derivatives::Differences };
        let mut search = Sqp::new(coordinates, start, known_optimum).with_derivatives(derivatives, plan.refines);
        search.pass_fail.clone_from(&plan.pass_fail);
        Self::Sqp(Box::new(search))
    }

    /// The point from which the next step is taken.
    fn centre(&self) -> Option<&Sample> {
        match self {
            Self::Start => None,
            Self::Discrete(search) => Some(&search.centre),
            Self::Sqp(search) => Some(&search.centre),
            Self::Separable(search) => Some(&search.centre),
            Self::Extended(search) => Some(search.centre()),
        }
    }

    /// The phase that takes its place if these sensitivities suit another better.
    fn suited_to(&self, sensitivities: &Sensitivities, plan: &Plan) -> Option<Self> {
        let (centre, is_discrete) = match self {
            Self::Start | Self::Extended(_) => return None,
            _ => (self.centre()?, self.is_before_reals()),
        };
        if let Some(method) = E::take_over(centre, is_discrete, sensitivities) {
            return Some(Self::Extended(Box::new(method)));
        }
        let is_large_structure = plan.coordinates.len() > tuning::SQP_UP_TO && sensitivities.is_structural();
        if matches!(self, Self::Sqp(_)) && is_large_structure {
            return Some(Self::Separable(Box::new(Separable::new(plan.coordinates.clone(), centre.clone()))));
        }
        None
    }

    fn is_before_reals(&self) -> bool {
        match self {
            Self::Start | Self::Discrete(_) => true,
            Self::Sqp(_) | Self::Separable(_) => false,
            Self::Extended(search) => search.moves_discrete_variables(),
        }
    }

    fn finite_differences(&self, space: &Space) -> Option<FiniteDifferences> {
        let centre = self.centre()?;
        let perturbations = match self {
            Self::Start | Self::Extended(_) => return None,
            Self::Discrete(search) => search.perturbations(space),
            Self::Sqp(search) => return Some(search.finite_differences()),
            Self::Separable(search) => search.coordinates.perturbations(centre.genes()),
        };
        Some(FiniteDifferences::new(centre, perturbations))
    }
}

/// One local search from one start, which chooses its methods by what the problem answers. `E` may add another.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Descent<E> {
    plan: Plan,
    phase: Phase<E>,
    /// What it wants next.
    pub next: NextStep,
    /// The finite differences that are under way in place of the problem's sensitivities.
    differences: Option<FiniteDifferences>,
    /// The best point that this descent has evaluated.
    pub best: Option<Sample>,
}

impl<E: Extension> Descent<E> {
    /// A descent that first wants the genes `start` evaluated.
    pub fn new(plan: Plan, start: Vec<f64>) -> Self {
        Self { plan, phase: Phase::Start, next: NextStep::Evaluate(vec![start]), differences: None, best: None }
    }

    pub(crate) fn is_finished(&self) -> bool {
        matches!(self.next, NextStep::Finish)
    }

    /// Whether it has met kinks, walls or noise, and so has not converged.
    pub(crate) fn is_rough(&self) -> bool {
        !self.plan.pass_fail.is_empty() || matches!(&self.phase, Phase::Sqp(search) if search.is_rough())
    }

    pub(crate) fn is_starting(&self) -> bool {
        matches!(self.phase, Phase::Start)
    }

    /// Where it wants its sensitivities.
    pub fn centre(&self) -> Option<&Sample> {
        self.phase.centre()
    }

    pub(crate) fn propose(&self, batch: &mut Batch) -> Step {
        if let NextStep::Evaluate(points) = &self.next {
            return ask_to_evaluate(points, batch);
        }
        let Some(centre) = self.phase.centre() else { return Step::Finish };
        if let Some(differences) = &self.differences {
            for perturbation in differences.next_batch() {
                batch.push(centre.genes())[perturbation.variable] = perturbation.gene;
            }
            return Step::Evaluate;
        }
        batch.push(centre.genes());
        Step::Differentiate
    }

    /// Takes the points that it asked for, evaluated. `seen` is shared by the descents of a run.
    pub fn observe(&mut self, context: &mut Context<'_>, seen: &mut SeenDesigns, samples: &[Sample]) {
        keep_best(&mut self.best, samples);
        if let (Some(differences), Some(centre)) = (&mut self.differences, self.phase.centre()) {
            if let Some(sensitivities) = differences.observe(context.space, centre, samples) {
                self.differences = None;
                self.observe_sensitivities(context, seen, &sensitivities);
            }
            return;
        }
        let next = match &mut self.phase {
            Phase::Start if !samples[0].is_finite() => {
                // No method can work from here, so the real variables get no search either.
                self.next = NextStep::Finish;
                return;
            }
            Phase::Start => self.begin_discrete(context.space, seen, &samples[0]),
            Phase::Discrete(search) => search.observe(context.space, samples),
            Phase::Sqp(search) => search.observe(context, samples),
            Phase::Separable(search) => search.observe(&samples[0]),
            Phase::Extended(search) => search.observe(&samples[0]),
        };
        self.advance(context, next);
    }

    /// Takes the sensitivities at its centre.
    pub fn observe_sensitivities(
        &mut self,
        context: &mut Context<'_>,
        seen: &mut SeenDesigns,
        sensitivities: &Sensitivities,
    ) {
        if let Some(phase) = self.phase.suited_to(sensitivities, &self.plan) {
            self.phase = phase;
        }
        let next = match &mut self.phase {
            Phase::Start => NextStep::Finish,
            Phase::Discrete(search) => Self::step_among_choices(search, context, seen, sensitivities),
            Phase::Sqp(search) => search.observe_sensitivities(context, sensitivities),
            Phase::Separable(search) => search.observe_sensitivities(context.space, sensitivities),
            Phase::Extended(search) => search.observe_sensitivities(context, sensitivities),
        };
        self.advance(context, next);
    }

    fn step_among_choices(
        search: &ModelSearch,
        context: &mut Context<'_>,
        seen: &mut SeenDesigns,
        sensitivities: &Sensitivities,
    ) -> NextStep {
        let space = context.space;
        let Some(designs) =
            E::solve_discrete_model(search, context, sensitivities, &|genes| !seen.contains(space, genes))
        else {
            return search.observe_sensitivities(context, seen, sensitivities);
        };
        for genes in &designs {
            seen.insert(space, genes);
        }
        if designs.is_empty() { NextStep::Finish } else { NextStep::Evaluate(designs) }
    }

    fn begin_discrete(&mut self, space: &Space, seen: &mut SeenDesigns, start: &Sample) -> NextStep {
        let Some(move_limit) = self.plan.discrete_move_limit else { return NextStep::Finish };
        seen.insert(space, start.genes());
        self.phase = Phase::Discrete(ModelSearch::new(start.clone(), move_limit));
        NextStep::Differentiate
    }

    /// Takes up what the phase wants next, or moves on to the real variables if it has finished before them.
    fn advance(&mut self, context: &Context<'_>, next: NextStep) {
        self.next = next;
        let before_reals = self.phase.is_before_reals() && !self.plan.coordinates.is_empty();
        if self.is_finished()
            && before_reals
            && let Some(best) = &self.best
        {
            // Finite differences leave one descent short of the last digits, so on a black box each refines them.
            let known = context.best.filter(|known| self.plan.uses_sensitivities && known.is_feasible());
            self.phase = Phase::over_reals(&self.plan, best.clone(), known.map(Sample::objective));
            self.next = NextStep::Differentiate;
        }
        if matches!(self.next, NextStep::Differentiate) && !self.plan.uses_sensitivities {
            self.differences = self.phase.finite_differences(context.space);
        }
    }
}
