use ga_core::genetic::{Handler, Selection, Selector};
use ga_core::{Algorithm, Batch, Context, Error, Random, Sample, Step};
use serde::{Deserialize, Serialize};

use crate::coding::Coding;
use crate::members::Members;

/// The generational genetic algorithm on strings of bits (Silva 2011, figure 3.2), with the settings of the earlier
/// adaptive-penalty results in that dissertation's tables.
///
/// A real variable is a whole number `i` of `b` bits, in Gray code or plain binary:
///
/// ```text
/// x = lower + i (upper − lower) / (2ᵇ − 1)
/// ```
///
/// A discrete variable has as few bits as tell its values apart. Parents are picked by linear ranking, and most pairs
/// exchange each bit with a chance of a half. Every bit of a child may then flip. The children replace all but the best
/// member, and the handler adapts to the new generation.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct BinaryGenetic<H> {
    members: Members<H>,
    /// How variables are written as bits.
    pub coding: Coding,
    /// The chance that a pair of parents is crossed. Default: 0.9.
    pub crossover_rate: f64,
    /// The chance that a bit flips. Default: 0.004.
    pub mutation_rate: f64,
}

impl<H: Handler> BinaryGenetic<H> {
    /// A genetic algorithm under this handler.
    pub fn new(handler: H) -> Self {
        let members = Members::new(handler, 100);
        Self { members, coding: Coding::default(), crossover_rate: 0.9, mutation_rate: 0.004 }
    }

    /// Sets the number of members. Default: 100.
    pub fn with_population(mut self, size: usize) -> Self {
        self.members.size = size;
        self
    }
}

impl<H: Handler> Algorithm for BinaryGenetic<H> {
    fn start(&mut self, _: &mut Context<'_>) -> Result<(), Error> {
        for (name, rate) in [("the crossover rate", self.crossover_rate), ("the mutation rate", self.mutation_rate)] {
            Error::require((0.0..=1.0).contains(&rate), name, rate, "from 0 to 1")?;
        }
        self.coding.validate()?;
        self.members.start()
    }

    fn observe_given(&mut self, _: &mut Context<'_>, samples: &[Sample]) {
        self.members.give(samples);
    }

    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        if self.members.is_empty() {
            return self.members.propose_first(context, batch);
        }
        let layout = self.coding.layout(context.space, self.members.ranked(0).genes());
        let pick_parent = |random: &mut Random| {
            let rank = Selection::default().select(&self.members.population, random);
            layout.encode(self.members.ranked(rank).genes())
        };
        let places = self.members.size - 1;
        while batch.len() < places {
            let mut first = pick_parent(context.random);
            let mut second = pick_parent(context.random);
            if context.random.chance(self.crossover_rate) {
                cross_uniformly(&mut first, &mut second, context.random);
            }
            for mut child in [first, second].into_iter().take(places - batch.len()) {
                layout.mutate(&mut child, self.mutation_rate, context.random);
                batch.push(&layout.decode(&child));
            }
        }
        Step::Evaluate
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        if self.members.is_empty() {
            self.members.observe_first(context, samples);
            return;
        }
        for (rank, child) in (1..).zip(&*samples) {
            self.members.replace(self.members.place_of(rank), child);
        }
        self.members.end_generation(context);
    }
}

fn cross_uniformly(first: &mut [u64], second: &mut [u64], random: &mut Random) {
    for (first, second) in first.iter_mut().zip(second) {
        // A uniform draw has 53 random bits, and no word has more.
        let mask = (random.uniform() * (1_u64 << f64::MANTISSA_DIGITS) as f64) as u64;
        let exchanged = (*first ^ *second) & mask;
        *first ^= exchanged;
        *second ^= exchanged;
    }
}
