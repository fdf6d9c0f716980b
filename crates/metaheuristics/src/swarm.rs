use ga_core::genetic::Handler;
use ga_core::{Algorithm, Batch, Context, Error, Sample, Step};
use serde::{Deserialize, Serialize};

use crate::members::Members;

/// Particle swarm optimisation (Silva 2011, figure 3.6), with the constriction of Clerc and Kennedy (2002).
///
/// Each particle remembers its best position `p`, and is led by the best one `g` in its neighbourhood:
///
/// ```text
/// v ← w v + c r₁ (p − x) + c r₂ (g − x)        x ← x + v        r₁ and r₂ are uniform in [0, 1], for each variable
/// ```
///
/// A speed is at most half of its variable's range, and a particle stops at a bound. The handler adapts to the best
/// positions. Discrete variables fly like real ones, and are rounded down for evaluation.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct ParticleSwarm<H> {
    /// Each particle's best position.
    memories: Members<H>,
    /// `w`. Default: 0.7298.
    pub inertia: f64,
    /// `c`. Default: 1.49618, which is 2.05 `w`.
    pub attraction: f64,
    /// How many particles on either side in a ring are a particle's neighbours. Default: 2. With half of the swarm or
    /// more, all follow the swarm's best.
    pub neighbours: usize,
    particles: Vec<Particle>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Particle {
    position: Vec<f64>,
    velocity: Vec<f64>,
}

impl<H: Handler> ParticleSwarm<H> {
    /// A swarm under this handler.
    pub fn new(handler: H) -> Self {
        let memories = Members::new(handler, 40);
        Self { memories, inertia: 0.7298, attraction: 1.49618, neighbours: 2, particles: Vec::new() }
    }

    /// Sets the number of particles. Default: 40.
    pub fn with_population(mut self, size: usize) -> Self {
        self.memories.size = size;
        self
    }

    /// Each particle sets off half of the way to a random point.
    fn launch(&mut self, context: &mut Context<'_>) {
        self.particles.clear();
        for place in 0..self.memories.size {
            let position = self.memories.at(place).genes().to_vec();
            let velocity = context.space.variables().iter().zip(&position).map(|(variable, &gene)| {
                let (lower, upper) = variable.range_around(gene);
                (context.random.between(lower, upper) - gene) / 2.0
            });
            self.particles.push(Particle { velocity: velocity.collect(), position });
        }
    }

    /// For each particle, the place of the best in its neighbourhood.
    fn leaders(&self) -> Vec<usize> {
        let size = self.memories.size;
        if self.neighbours >= size / 2 {
            return vec![self.memories.place_of(0); size];
        }
        // From the worst to the best, each claims its neighbourhood.
        let mut leaders = vec![0; size];
        for leader in (0..size).rev().map(|rank| self.memories.place_of(rank)) {
            for follower in size + leader - self.neighbours..=size + leader + self.neighbours {
                leaders[follower % size] = leader;
            }
        }
        leaders
    }

    fn fly(&mut self, place: usize, leader: usize, context: &mut Context<'_>) {
        let own_best = self.memories.at(place).genes();
        let leading_best = self.memories.at(leader).genes();
        let Particle { position, velocity } = &mut self.particles[place];
        for (index, variable) in context.space.variables().iter().enumerate() {
            let x = position[index];
            let own_pull = context.random.uniform() * (own_best[index] - x);
            let social_pull = context.random.uniform() * (leading_best[index] - x);
            let speed = self.inertia * velocity[index] + self.attraction * (own_pull + social_pull);
            let (lower, upper) = variable.range_around(x);
            // Unlike `clamp`, these turn a NaN from an overflow into a number.
            let speed = speed.min((upper - lower) / 2.0).max((lower - upper) / 2.0);
            position[index] = (x + speed).min(upper).max(lower);
            velocity[index] = if position[index] == x + speed { speed } else { 0.0 };
        }
    }
}

impl<H: Handler> Algorithm for ParticleSwarm<H> {
    fn start(&mut self, _: &mut Context<'_>) -> Result<(), Error> {
        Error::require(self.inertia >= 0.0, "the inertia", self.inertia, "0 or more")?;
        Error::require(self.attraction > 0.0, "the attraction", self.attraction, "above 0")?;
        Error::require(self.neighbours >= 1, "the number of neighbours", self.neighbours as f64, "at least 1")?;
        self.memories.start()
    }

    fn observe_given(&mut self, _: &mut Context<'_>, samples: &[Sample]) {
        self.memories.give(samples);
    }

    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        if self.memories.is_empty() {
            return self.memories.propose_first(context, batch);
        }
        for (place, leader) in self.leaders().into_iter().enumerate() {
            self.fly(place, leader, context);
            batch.push(&self.particles[place].position);
        }
        Step::Evaluate
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        if self.memories.is_empty() {
            self.memories.observe_first(context, samples);
            self.launch(context);
            return;
        }
        for (place, visited) in samples.chunks(1).enumerate() {
            self.memories.challenge(place, visited, context.random);
        }
        self.memories.end_generation(context);
    }
}
