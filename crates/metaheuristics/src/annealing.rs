use ga_core::genetic::{Fitness, Handler, fitness_of, prefers};
use ga_core::{Algorithm, Batch, Context, Error, Random, Sample, Step, Variable};
use serde::{Deserialize, Serialize};

use crate::members::Members;

/// The sweeps over all variables between adjustments of the steps: Corana's `N_S`.
const SWEEPS: usize = 20;

/// Simulated annealing (Silva 2011, figure 3.4), with the moves of Corana and others (1987).
///
/// One point moves, one variable at a time. A move that worsens the fitness by `Δ` is accepted with probability
///
/// ```text
/// exp(−Δ / T)        T = T₀ cˢ, where s is the share of the budget spent
/// ```
///
/// The walk starts at the best of 20 random points, and `T₀` is the standard deviation of their objectives. After
/// every 20 sweeps each variable's step is scaled so that about half of its moves are accepted, and the handler adapts
/// to the 20 points at which those sweeps ended.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct SimulatedAnnealing<H> {
    /// The points at which the last sweeps ended.
    trail: Members<H>,
    /// `c`, the last temperature over the first. Default: 10⁻⁶.
    pub cooling: f64,
    first_temperature: f64,
    current: Sample,
    /// Each variable's longest step, as a share of its range.
    steps: Vec<f64>,
    /// Each variable's accepted moves since the steps were last adjusted.
    accepted: Vec<usize>,
    sweep: usize,
    variable: usize,
}

impl<H: Handler> SimulatedAnnealing<H> {
    /// Annealing under this handler.
    pub fn new(handler: H) -> Self {
        Self {
            trail: Members::new(handler, SWEEPS),
            cooling: 1e-6,
            first_temperature: 1.0,
            current: Sample::default(),
            steps: Vec::new(),
            accepted: Vec::new(),
            sweep: 0,
            variable: 0,
        }
    }

    fn begin_walk(&mut self) {
        let objectives = self.trail.population.finite().map(Sample::objective);
        let count = objectives.clone().count() as f64;
        let mean = objectives.clone().sum::<f64>() / count;
        let variance = objectives.map(|objective| (objective - mean) * (objective - mean)).sum::<f64>() / count;
        self.first_temperature = if variance.is_normal() { variance.sqrt() } else { 1.0 };
        self.current = self.trail.ranked(0).clone();
        self.steps = vec![1.0; self.current.genes().len()];
        self.accepted = vec![0; self.steps.len()];
        self.sweep = 0;
        self.variable = 0;
    }

    fn accepts(&self, candidate: &Sample, context: &mut Context<'_>) -> bool {
        let handler = &self.trail.handler;
        if handler.is_pairwise() && prefers(handler, candidate, &self.current, context.random) {
            return true;
        }
        let temperature = self.first_temperature * libm::pow(self.cooling, context.progress());
        context.random.chance(acceptance(
            fitness_of(handler, &self.current),
            fitness_of(handler, candidate),
            temperature,
        ))
    }

    fn end_sweep(&mut self, context: &mut Context<'_>) {
        self.trail.replace(self.sweep, &self.current);
        self.sweep = (self.sweep + 1) % SWEEPS;
        if self.sweep == 0 {
            for (step, accepted) in self.steps.iter_mut().zip(&mut self.accepted) {
                *step = adjusted_step(*step, *accepted as f64 / SWEEPS as f64);
                *accepted = 0;
            }
            self.trail.end_generation(context);
        }
    }
}

impl<H: Handler> Algorithm for SimulatedAnnealing<H> {
    fn start(&mut self, _: &mut Context<'_>) -> Result<(), Error> {
        let allowed = self.cooling > 0.0 && self.cooling <= 1.0;
        Error::require(allowed, "the cooling", self.cooling, "above 0 and at most 1")?;
        self.trail.start()
    }

    fn observe_given(&mut self, _: &mut Context<'_>, samples: &[Sample]) {
        self.trail.give(samples);
    }

    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        if self.trail.is_empty() {
            return self.trail.propose_first(context, batch);
        }
        let gene = &mut batch.push(self.current.genes())[self.variable];
        *gene = neighbour(&context.space.variables()[self.variable], *gene, self.steps[self.variable], context.random);
        Step::Evaluate
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        if self.trail.is_empty() {
            self.trail.observe_first(context, samples);
            self.begin_walk();
            return;
        }
        if self.accepts(&samples[0], context) {
            std::mem::swap(&mut self.current, &mut samples[0]);
            self.accepted[self.variable] += 1;
        }
        self.variable = (self.variable + 1) % self.steps.len();
        if self.variable == 0 {
            self.end_sweep(context);
        }
    }
}

/// A gene within `step` of the range from `gene`. A discrete variable always gets another value, if it has one.
fn neighbour(variable: &Variable, gene: f64, step: f64, random: &mut Random) -> f64 {
    let (lower, upper) = variable.range_around(gene);
    let reach = if variable.is_ordered() { step * (upper - lower) } else { upper - lower };
    if variable.choices().is_none() {
        return random.between((gene - reach).max(lower), (gene + reach).min(upper));
    }
    // Value number `index` has the genes from `index` to `index + 1`, and the draw leaves those out.
    let index = gene.floor().min(upper - 1.0);
    let other = random.between((index - reach.ceil()).max(lower), (index + reach.ceil()).min(upper - 1.0));
    if other < index { other } else { other + 1.0 }
}

/// Metropolis's rule. No temperature bridges two tiers, such as the feasible and the infeasible under Deb's rules.
fn acceptance(current: Fitness, candidate: Fitness, temperature: f64) -> f64 {
    if candidate <= current {
        1.0
    } else if candidate.tier() == current.tier() {
        libm::exp((current.value() - candidate.value()) / temperature)
    } else {
        0.0
    }
}

/// Corana's rule, with `c` = 2: up to three times as long, or a third as long.
fn adjusted_step(step: f64, share_accepted: f64) -> f64 {
    let lengthening = 1.0 + 2.0 * (share_accepted - 0.6).max(0.0) / 0.4;
    let shortening = 1.0 + 2.0 * (0.4 - share_accepted).max(0.0) / 0.4;
    (step * lengthening / shortening).clamp(f64::MIN_POSITIVE, 1.0)
}
