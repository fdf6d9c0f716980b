use ga_core::genetic::{Fitness, Handler, Population};
use ga_core::{Error, Random, Sample};
use serde::{Deserialize, Serialize};

/// Each weight is a whole number from 1 to this.
const LARGEST_WEIGHT: usize = 999;
const MUTATION_RATE: f64 = 0.1;
const MOST_PAIRS: usize = 10_000;

/// Coello's co-evolutionary penalty (3.9), in which a second population evolves the weights.
///
/// ```text
/// F = f + k₁ Σ vⱼ + k₂ (the number of violated constraints)
/// ```
///
/// Each pair of weights in turn rules the search for a few generations, and is then scored by the population that it
/// leaves: first by the number of feasible members, then by their mean objective or, if there are none, by the mean
/// violation. When all have had a turn, the best pair stays and the rest are bred by tournaments of two, uniform
/// crossover and random mutation.
///
/// By default there are 10 pairs, with 2 generations each. Far more would not all get a turn in a usual budget.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct CoevolutionaryPenalty {
    size: usize,
    turn_length: u64,
    pairs: Vec<Weights>,
    /// The scores of the pairs that have had their turn. The next one rules.
    scores: Vec<Score>,
    turn_began: u64,
    random: Random,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Weights {
    per_amount: f64,
    per_constraint: f64,
}

/// Lower is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Score {
    infeasible: usize,
    mean: Fitness,
}

impl Score {
    fn of(population: &Population) -> Self {
        let feasible = population.finite().filter(|member| member.is_feasible());
        let count = feasible.clone().count();
        let mean = if count > 0 {
            feasible.map(|member| member.objective() / count as f64).sum()
        } else {
            population.finite().map(|member| member.total_violation() / population.len() as f64).sum()
        };
        Self { infeasible: population.len() - count, mean: Fitness::new(mean) }
    }
}

impl CoevolutionaryPenalty {
    /// There are `pairs` pairs of weights, each of which rules for `generations` at a time.
    pub fn new(pairs: usize, generations: u64) -> Self {
        let random = Random::new(0);
        Self { size: pairs, turn_length: generations, pairs: Vec::new(), scores: Vec::new(), turn_began: 0, random }
    }

    fn draw_weight(&mut self) -> f64 {
        (1 + self.random.below(LARGEST_WEIGHT)) as f64
    }

    fn inherit(&mut self, mother: f64, father: f64) -> f64 {
        let inherited = if self.random.chance(0.5) { mother } else { father };
        if self.random.chance(MUTATION_RATE) { self.draw_weight() } else { inherited }
    }

    fn breed(&mut self) {
        let mut ranked: Vec<_> = self.scores.drain(..).zip(self.pairs.drain(..)).collect();
        ranked.sort_by_key(|(score, _)| *score);
        self.pairs.push(ranked[0].1);
        while self.pairs.len() < ranked.len() {
            let mut tournament = || ranked[self.random.below(ranked.len()).min(self.random.below(ranked.len()))].1;
            let (mother, father) = (tournament(), tournament());
            let per_amount = self.inherit(mother.per_amount, father.per_amount);
            let per_constraint = self.inherit(mother.per_constraint, father.per_constraint);
            self.pairs.push(Weights { per_amount, per_constraint });
        }
    }
}

impl Default for CoevolutionaryPenalty {
    fn default() -> Self {
        Self::new(10, 2)
    }
}

impl Handler for CoevolutionaryPenalty {
    fn validate(&self) -> Result<(), Error> {
        let allowed = (2..=MOST_PAIRS).contains(&self.size);
        Error::require(allowed, "the number of pairs of weights", self.size as f64, "from 2 to 10,000")?;
        Error::require(self.turn_length >= 1, "the generations of each pair", self.turn_length as f64, "at least 1")
    }

    fn start(&mut self, population: &Population) {
        *self = Self::new(self.size, self.turn_length);
        // A handler is not lent the run's generator, but the first population has come from it.
        let genes = population.finite().flat_map(Sample::genes);
        self.random = Random::new(genes.fold(0, |seed, gene| gene.to_bits().wrapping_add(seed)));
        self.turn_began = population.generation;
        for _ in 0..self.size.min(MOST_PAIRS) {
            let weights = Weights { per_amount: self.draw_weight(), per_constraint: self.draw_weight() };
            self.pairs.push(weights);
        }
    }

    fn update(&mut self, population: &Population) {
        if population.generation.saturating_sub(self.turn_began) < self.turn_length {
            return;
        }
        self.turn_began = population.generation;
        self.scores.push(Score::of(population));
        if self.scores.len() == self.pairs.len() {
            self.breed();
        }
    }

    fn needs_each_generation(&self) -> bool {
        true
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        let penalty = self.pairs.get(self.scores.len()).map_or(0.0, |weights| {
            weights.per_amount * sample.total_violation() + weights.per_constraint * sample.violations().len() as f64
        });
        Fitness::new(sample.objective() + penalty)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::population;

    #[test]
    fn more_feasible_members_score_better_and_then_a_lower_mean() {
        let scores = [
            [(9.0, [0.0]), (9.0, [0.0])],
            [(1.0, [0.0]), (8.0, [5.0])],
            [(2.0, [0.0]), (0.0, [1.0])],
            [(9.0, [1.0]), (9.0, [2.0])],
            [(0.0, [1.0]), (0.0, [3.0])],
        ]
        .map(|members| Score::of(&population(&members)));
        assert!(scores.is_sorted_by(|a, b| a < b));
    }

    #[test]
    fn the_weights_evolve_toward_those_that_score_well() {
        let mut handler = CoevolutionaryPenalty::new(10, 1);
        handler.start(&population(&[(0.0, [0.0])]));
        for generation in 2..=401 {
            // The heavier the first weight, the better the population that it leaves.
            let objective = -handler.pairs[handler.scores.len()].per_amount;
            let mut members = population(&[(objective, [0.0])]);
            members.generation = generation;
            handler.update(&members);
        }
        assert!(handler.pairs.iter().filter(|weights| weights.per_amount > 950.0).count() >= 7, "{:?}", handler.pairs);
    }
}
