use serde::{Deserialize, Serialize};

use super::{FeasibilityRules, Fitness, Handler};
use crate::{Random, Sample, Space};

/// The members of a genetic algorithm, ranked from the best (0) to the worst.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Population {
    pub(super) members: Vec<Sample>,
    /// Each member's fitness and index, best first.
    ranking: Vec<u128>,
    constraints: usize,
    pub(super) generation: u64,
}

#[inline]
pub(super) fn fitness_of(handler: &impl Handler, sample: &Sample) -> Fitness {
    if sample.is_finite() { handler.fitness(sample) } else { Fitness::LAST }
}

#[inline]
pub(super) fn prefers(handler: &impl Handler, a: &Sample, b: &Sample, random: &mut Random) -> bool {
    if handler.is_pairwise() && a.is_finite() && b.is_finite() {
        handler.prefers(a, b, random)
    } else {
        fitness_of(handler, a) < fitness_of(handler, b)
    }
}

impl Population {
    /// A first generation, ranked by the feasibility rules.
    pub fn new(space: &Space, members: Vec<Sample>) -> Self {
        let ranking = (0..members.len() as u128).collect();
        let constraints = space.inequalities() + space.equalities();
        let mut population = Self { members, ranking, constraints, generation: 1 };
        population.rank(&FeasibilityRules, &mut Random::new(0));
        population
    }

    /// Sets the generation, for instance to test a handler's schedule.
    #[must_use]
    pub fn at_generation(mut self, generation: u64) -> Self {
        self.generation = generation;
        self
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.ranking.len()
    }

    /// Whether there are no members.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.ranking.is_empty()
    }

    /// The number of inequalities and equalities together.
    #[inline]
    pub fn constraints(&self) -> usize {
        self.constraints
    }

    /// The evaluations so far in multiples of the population, counted from 1: the time of a penalty schedule.
    #[inline]
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// The members whose values are all finite, in no particular order. Take means over these.
    #[inline]
    pub fn finite(&self) -> impl Iterator<Item = &Sample> + Clone {
        self.members.iter().filter(|member| member.is_finite())
    }

    /// The best member, unless none is finite.
    pub fn best(&self) -> Option<&Sample> {
        self.get(0).map(|(member, _)| member).filter(|member| member.is_finite())
    }

    /// The member at `rank`, and its fitness.
    #[inline]
    pub fn get(&self, rank: usize) -> Option<(&Sample, Fitness)> {
        (rank < self.len()).then(|| self.at(rank))
    }

    #[inline]
    pub(super) fn at(&self, rank: usize) -> (&Sample, Fitness) {
        let (fitness, index) = Fitness::unpack(self.ranking[rank]);
        (&self.members[index], fitness)
    }

    /// Computes every fitness again and sorts.
    pub(super) fn rank(&mut self, handler: &impl Handler, random: &mut Random) {
        for packed in &mut self.ranking {
            let index = Fitness::unpack(*packed).1;
            *packed = fitness_of(handler, &self.members[index]).pack(index);
        }
        if handler.is_pairwise() {
            let _ = (0..self.len()).find(|_| !self.sweep(handler, random));
        } else {
            self.ranking.sort_unstable();
        }
    }

    /// One pass of bubble sort from the worst to the best. Returns whether anything moved.
    fn sweep(&mut self, handler: &impl Handler, random: &mut Random) -> bool {
        let mut moved = false;
        for rank in (1..self.len()).rev() {
            if prefers(handler, self.at(rank).0, self.at(rank - 1).0, random) {
                self.ranking.swap(rank, rank - 1);
                moved = true;
            }
        }
        moved
    }

    /// Swaps `child` with the member at `rank`, and leaves the ranking stale.
    pub(super) fn swap(&mut self, rank: usize, child: &mut Sample) {
        std::mem::swap(&mut self.members[Fitness::unpack(self.ranking[rank]).1], child);
    }

    /// Swaps `child` with the worst member if it is better or `forced`. Returns whether it entered.
    #[inline]
    pub(super) fn offer(
        &mut self,
        child: &mut Sample,
        forced: bool,
        handler: &impl Handler,
        random: &mut Random,
    ) -> bool {
        let last = self.len() - 1;
        let (worst, index) = Fitness::unpack(self.ranking[last]);
        let fitness = fitness_of(handler, child);
        let better =
            if handler.is_pairwise() { prefers(handler, child, &self.members[index], random) } else { fitness < worst };
        if !better && !forced {
            return false;
        }
        std::mem::swap(&mut self.members[index], child);
        let packed = fitness.pack(index);
        if handler.is_pairwise() {
            self.ranking[last] = packed;
            self.sweep(handler, random);
        } else {
            let rank = self.ranking[..last].partition_point(|&other| other < packed);
            self.ranking.copy_within(rank..last, rank + 1);
            self.ranking[rank] = packed;
        }
        true
    }
}
