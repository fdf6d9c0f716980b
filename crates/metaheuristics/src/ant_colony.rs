use ga_core::genetic::Handler;
use ga_core::{Algorithm, Batch, Context, Error, Random, Sample, Step, Variable};
use serde::{Deserialize, Serialize};

use crate::members::{Members, require_count};

/// A variable with more values than this is searched like a real one, since ants would rarely try each.
const MOST_ROUTES: u64 = 100;
/// `q`: the smaller, the more often the best of the archive is the guide.
const LOCALITY: f64 = 0.1;
/// `ξ`: the larger, the more slowly the colony gathers.
const SPREAD: f64 = 0.85;

/// Ant colony optimisation (Silva 2011, figure 3.5).
///
/// For a discrete variable, an ant picks a value with a chance in proportion to its pheromone `τ`, as in the MAX–MIN
/// ant system of Stützle and Hoos (2000). Each `τ` starts at 1, and after each colony
///
/// ```text
/// τ ← max((1 − ρ) τ + ρ δ, 1 / (n m))        δ is 1 on the best route and 0 elsewhere; n variables, m values
/// ```
///
/// For a real variable, or one of more than 100 values, the pheromone is an archive of the best `k` points, as in
/// Socha and Dorigo (2008). An ant picks a guide of rank `l`, counted from 0, and draws normally around it:
///
/// ```text
/// chance ∝ exp(−l² / 2q²k²)        σ = ξ Σₑ |xₑ − xₗ| / (k − 1)        q = 0.1 and ξ = 0.85
/// ```
///
/// The handler adapts to the archive, whose first point is the best route.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct AntColony<H> {
    archive: Members<H>,
    /// The number of ants in each colony. Default: 10.
    pub ants: usize,
    /// `ρ`, above 0 and at most 1. Default: 0.02.
    pub evaporation: f64,
    /// The weight of each rank in the archive, when an ant picks its guide.
    guide_weights: Vec<f64>,
    /// The pheromone on each value of each variable. A variable that is drawn from the archive has none.
    pheromones: Vec<Vec<f64>>,
}

impl<H: Handler> AntColony<H> {
    /// A colony under this handler.
    pub fn new(handler: H) -> Self {
        let archive = Members::new(handler, 50);
        Self { archive, ants: 10, evaporation: 0.02, guide_weights: Vec::new(), pheromones: Vec::new() }
    }

    /// Sets `k`, the size of the archive. Default: 50.
    pub fn with_population(mut self, size: usize) -> Self {
        self.archive.size = size;
        self
    }

    /// `σ` for one variable, around a guide's `gene`.
    fn deviation(&self, variable: usize, gene: f64) -> f64 {
        let distances = (0..self.archive.size).map(|place| (self.archive.at(place).genes()[variable] - gene).abs());
        SPREAD * distances.sum::<f64>() / (self.archive.size - 1) as f64
    }

    fn evaporate_and_deposit(&mut self) {
        let best_route = self.archive.ranked(0).genes();
        for (pheromones, &gene) in self.pheromones.iter_mut().zip(best_route) {
            let values = pheromones.len();
            for (value, pheromone) in pheromones.iter_mut().enumerate() {
                let deposit = if value == (gene as usize).min(values - 1) { self.evaporation } else { 0.0 };
                let floor = 1.0 / (best_route.len() * values) as f64;
                *pheromone = ((1.0 - self.evaporation) * *pheromone + deposit).max(floor);
            }
        }
    }
}

impl<H: Handler> Algorithm for AntColony<H> {
    fn start(&mut self, context: &mut Context<'_>) -> Result<(), Error> {
        require_count("the number of ants", self.ants)?;
        let allowed = self.evaporation > 0.0 && self.evaporation <= 1.0;
        Error::require(allowed, "the evaporation", self.evaporation, "above 0 and at most 1")?;
        self.archive.start()?;
        let width = LOCALITY * self.archive.size as f64;
        let weight = |rank: usize| libm::exp(-0.5 * (rank as f64 / width) * (rank as f64 / width));
        self.guide_weights = (0..self.archive.size).map(weight).collect();
        let routes = |variable: &Variable| variable.choices().filter(|&count| count <= MOST_ROUTES).unwrap_or(0);
        self.pheromones = context.space.variables().iter().map(|each| vec![1.0; routes(each) as usize]).collect();
        Ok(())
    }

    fn observe_given(&mut self, _: &mut Context<'_>, samples: &[Sample]) {
        self.archive.give(samples);
    }

    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        if self.archive.is_empty() {
            return self.archive.propose_first(context, batch);
        }
        for _ in 0..self.ants {
            let guide = self.archive.ranked(spin_roulette(&self.guide_weights, context.random));
            for (variable, gene) in batch.push(guide.genes()).iter_mut().enumerate() {
                if self.pheromones[variable].is_empty() {
                    *gene += self.deviation(variable, *gene) * context.random.normal();
                } else {
                    *gene = spin_roulette(&self.pheromones[variable], context.random) as f64;
                }
            }
        }
        Step::Evaluate
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        if self.archive.is_empty() {
            self.archive.observe_first(context, samples);
        } else {
            for route in samples {
                self.archive.population.offer(route, false, &self.archive.handler, context.random);
            }
            self.archive.end_generation(context);
        }
        self.evaporate_and_deposit();
    }
}

/// An index, with a chance in proportion to its weight.
fn spin_roulette(weights: &[f64], random: &mut Random) -> usize {
    random.weighted(weights.iter().copied()).unwrap_or(weights.len() - 1)
}
