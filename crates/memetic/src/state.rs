//! The private state of a run, and whose turn it is.

use ga_core::{Batch, Context, Sample, Sensitivities, Space, Step};
use serde::{Deserialize, Serialize};

use crate::descent::{Descent, Plan};
use crate::discrete::SeenDesigns;
use crate::evolution::Evolution;
use crate::ledger::{Ledger, Search, Terms};
use crate::settings::Settings;
use crate::smooth::{Coordinates, Scaling};

/// The first move limit of a search over discrete variables, from a random start and from a good one.
const REACH: (f64, f64) = (1.5, 0.3);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct State {
    ledger: Ledger,
    seen: SeenDesigns,
    descent: Option<Descent>,
    evolution: Option<Evolution>,
    evolutions: u32,
    /// The search that has the turn, and the evaluations spent when it began.
    turn: Option<(Search, u64)>,
    /// Whether any search has had a turn.
    has_begun: bool,
}

impl State {
    fn terms(&self, settings: Settings, space: &Space) -> Terms {
        Terms {
            variables: free_variables(space).count(),
            constraints: space.inequalities() + space.equalities(),
            structured: space.has_sensitivities() && settings.use_sensitivities,
            discrete: free_variables(space).all(|index| space.variables()[index].choices().is_some()),
            local: settings.local_search,
            global: settings.global_search,
        }
    }

    fn plan(&self, settings: Settings, context: &mut Context<'_>, reach: f64) -> Plan {
        let (space, structured) = (context.space, self.terms(settings, context.space).structured);
        let scaling = match context.random.uniform() {
            _ if structured || self.ledger.restarts == 0 => Scaling::LogPositive,
            ..0.4 => Scaling::LogPositive,
            ..0.75 => Scaling::Linear,
            _ => Scaling::LogNonNegative,
        };
        let discrete = space.variables().iter().any(|variable| variable.choices().is_some_and(|count| count > 1));
        Plan {
            coordinates: Coordinates::new(space, scaling),
            discrete_move_limit: discrete.then_some(reach),
            uses_sensitivities: structured,
        }
    }

    fn restart(&self, settings: Settings, context: &mut Context<'_>) -> Descent {
        let plan = self.plan(settings, context, REACH.0);
        let variables = context.space.variables();
        // Thousands of unrelated random values make a start that no smooth model describes.
        let level = (variables.len() > 60).then(|| context.random.between(0.3, 0.6));
        let mut genes: Vec<f64> = variables.iter().map(|variable| variable.random_gene(context.random)).collect();
        if let Some(level) = level {
            for (gene, (lower, upper)) in genes.iter_mut().zip(variables.iter().map(ga_core::Variable::gene_bounds)) {
                *gene = lower + 0.5 * level * (upper - lower) + 0.02 * (*gene - lower);
            }
        } else if context.random.chance(0.5) {
            plan.coordinates.scatter(&mut genes, context.random);
        }
        Descent::new(plan, genes)
    }

    fn hop(&self, settings: Settings, context: &mut Context<'_>, best: &Sample) -> Descent {
        let mut plan = self.plan(settings, context, REACH.1);
        let (mut genes, random) = (best.genes().to_vec(), &mut *context.random);
        let mut free: Vec<usize> = free_variables(context.space).collect();
        // Among mixed variables, half the hops try neighbouring discrete values and fit the real ones to them.
        if plan.discrete_move_limit.is_some() && !plan.coordinates.is_empty() && random.chance(0.5) {
            plan.discrete_move_limit = None;
            free.retain(|&index| context.space.variables()[index].choices().is_some());
        }
        for _ in 0..=random.below(3) {
            let index = free[random.below(free.len())];
            let variable = &context.space.variables()[index];
            let (lower, upper) = variable.gene_bounds();
            let step = if variable.choices().is_some() {
                1.0_f64.copysign(random.normal())
            } else {
                0.15 * (upper - lower) * random.normal()
            };
            let near = (lower..=upper).contains(&(genes[index] + step)) && random.chance(0.5);
            genes[index] = if near { genes[index] + step } else { variable.random_gene(random) };
        }
        Descent::new(plan, genes)
    }

    fn new_evolution(&self, context: &Context<'_>) -> Evolution {
        Evolution::new(free_variables(context.space).count(), self.evolutions, context.budget - context.evaluations)
    }

    /// A best point before the first turn means that the run's earlier state was outdated, so it goes on from there.
    /// The point may be a poor one, and therefore gets the move limit of a random start.
    fn take_over(&mut self, settings: Settings, context: &mut Context<'_>, best: &Sample) {
        let genes = best.genes().to_vec();
        if settings.local_search {
            self.descent = Some(Descent::new(self.plan(settings, context, REACH.0), genes));
        } else {
            self.evolution = Some(self.new_evolution(context).seeded_with(genes));
        }
    }

    fn end_turn(&mut self, settings: Settings, context: &mut Context<'_>) {
        let Some((search, began)) = self.turn else { return };
        let terms = self.terms(settings, context.space);
        let ended = self.evolution.as_ref().and_then(Evolution::result).map(<[f64]>::to_vec);
        if let Some(genes) = ended {
            (self.evolution, self.evolutions) = (None, self.evolutions + 1);
            if terms.local {
                self.descent = Some(Descent::new(self.plan(settings, context, REACH.1), genes));
                return;
            }
            self.ledger.settle(search, None, context.best);
        }
        if let Some(descent) = self.descent.take() {
            self.ledger.settle(search, descent.best(), context.best);
        }
        self.ledger.charge(search, context.evaluations - began, terms);
        self.turn = None;
    }

    pub fn propose(&mut self, settings: Settings, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        if self.turn.is_none() {
            let terms = self.terms(settings, context.space);
            if context.best.is_some()
                && !settings.whole_budget
                && (terms.variables == 0 || self.ledger.is_exhausted(terms))
            {
                return Step::Finish;
            }
            let search = self.ledger.next(terms);
            self.turn = Some((search, context.evaluations));
            let is_first_turn = !self.has_begun;
            self.has_begun = true;
            match (search, context.best.filter(|best| best.is_finite() && terms.variables > 0)) {
                (_, Some(best)) if is_first_turn => self.take_over(settings, context, best),
                (Search::Hop, Some(best)) => self.descent = Some(self.hop(settings, context, best)),
                (Search::Hop | Search::Restart, _) => self.descent = Some(self.restart(settings, context)),
                (Search::Evolution, _) => {
                    self.evolution = self.evolution.take().or_else(|| Some(self.new_evolution(context)))
                }
            }
        }
        match (&self.descent, &mut self.evolution) {
            (Some(descent), _) => return descent.propose(batch),
            (None, Some(evolution)) => evolution.propose(context, batch),
            (None, None) => {}
        }
        Step::Evaluate
    }

    pub fn observe(&mut self, settings: Settings, context: &mut Context<'_>, samples: &mut [Sample]) {
        match (&mut self.descent, &mut self.evolution) {
            (Some(descent), _) => descent.observe(context, &mut self.seen, samples),
            (None, Some(evolution)) => evolution.observe(context, samples),
            (None, None) => {}
        }
        if self.descent.as_ref().is_none_or(Descent::is_finished) {
            self.end_turn(settings, context);
        }
    }

    pub fn observe_sensitivities(
        &mut self,
        settings: Settings,
        context: &mut Context<'_>,
        sensitivities: &Sensitivities,
    ) {
        if let Some(descent) = &mut self.descent {
            descent.observe_sensitivities(context, &mut self.seen, sensitivities);
            if descent.is_finished() {
                self.end_turn(settings, context);
            }
        }
    }
}

fn free_variables(space: &Space) -> impl Iterator<Item = usize> {
    space
        .variables()
        .iter()
        .enumerate()
        .filter(|(_, variable)| variable.bounds().0 < variable.bounds().1)
        .map(|(index, _)| index)
}
