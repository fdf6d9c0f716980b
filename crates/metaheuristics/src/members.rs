//! What every search keeps: some evaluated points, and the handler that ranks them.

use ga_core::genetic::{Handler, Population, prefers};
use ga_core::{Batch, Context, Error, Random, Sample, Step};
use serde::{Deserialize, Serialize};

const MOST_POINTS: usize = 1_000_000;

/// Checks a number of points that a search keeps or proposes at once.
pub(crate) fn require_count(name: &'static str, count: usize) -> Result<(), Error> {
    Error::require((1..=MOST_POINTS).contains(&count), name, count as f64, "from 1 to a million")
}

/// Each member has a fixed *place*, by which a search finds its own data on it, and a *rank*, 0 being the best.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Members<H> {
    pub handler: H,
    pub size: usize,
    pub population: Population,
    /// The caller's points, until the first population is complete.
    given: Vec<Sample>,
}

impl<H: Handler> Members<H> {
    pub fn new(handler: H, size: usize) -> Self {
        Self { handler, size, population: Population::default(), given: Vec::new() }
    }

    /// Checks the settings, and forgets any earlier run.
    pub fn start(&mut self) -> Result<(), Error> {
        self.population = Population::default();
        self.given.clear();
        let allowed = (2..=MOST_POINTS).contains(&self.size);
        Error::require(allowed, "the population", self.size as f64, "from 2 to a million")?;
        self.handler.validate()
    }

    /// Keeps the best of the caller's points. Half of the first population stays random, for variety.
    pub fn give(&mut self, samples: &[Sample]) {
        self.given.extend_from_slice(samples);
        self.given.sort_by(Sample::rank);
        self.given.truncate(self.size / 2);
    }

    /// Whether the first population is yet to be evaluated.
    pub fn is_empty(&self) -> bool {
        self.population.is_empty()
    }

    pub fn propose_first(&self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        batch.push_first_population(self.size, self.given.len(), context);
        Step::Evaluate
    }

    pub fn observe_first(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        let members = self.given.drain(..).chain(samples.iter_mut().map(std::mem::take));
        self.population = Population::first(members.collect(), &mut self.handler, context);
    }

    /// Ranks the members, lets the handler adapt to them, and ranks them again.
    pub fn end_generation(&mut self, context: &mut Context<'_>) {
        self.population.rank(&self.handler, context.random);
        let generation = self.population.generation + 1;
        self.population.update(&mut self.handler, generation, context);
    }

    /// The same, but the handler sees only the best `count`. Where the rest are random points, their large violations
    /// would keep an adaptive penalty too mild for the search ever to become feasible.
    pub fn end_generation_among_best(&mut self, count: usize, context: &mut Context<'_>) {
        self.population.rank(&self.handler, context.random);
        let generation = self.population.generation + 1;
        let best = (0..count.min(self.size)).map(|rank| self.ranked(rank).clone());
        let mut best = Population::new(context.space, best.collect());
        best.rank(&self.handler, context.random);
        best.update(&mut self.handler, generation, context);
        self.population.generation = generation;
        self.population.rank(&self.handler, context.random);
    }

    pub fn at(&self, place: usize) -> &Sample {
        &self.population.members[place]
    }

    pub fn place_of(&self, rank: usize) -> usize {
        self.population.place_of(rank)
    }

    pub fn ranked(&self, rank: usize) -> &Sample {
        self.population.member(rank)
    }

    /// Ranks stay as they are until the generation ends.
    pub fn replace(&mut self, place: usize, sample: &Sample) {
        self.population.members[place].copy_from(sample);
    }

    /// Replaces a member with the best of `challengers`, if that is better. Returns whether it was.
    pub fn challenge(&mut self, place: usize, challengers: &[Sample], random: &mut Random) -> bool {
        let mut is_replaced = false;
        for challenger in challengers {
            if prefers(&self.handler, challenger, self.at(place), random) {
                self.replace(place, challenger);
                is_replaced = true;
            }
        }
        is_replaced
    }
}
