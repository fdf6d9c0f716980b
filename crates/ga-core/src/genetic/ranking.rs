//! How a handler ranks a population.

use super::fitness::{Fitness, RankEntry};
use super::handler::{FeasibilityRules, Handler};
use super::population::Population;
use crate::driver::Context;
use crate::random::Random;
use crate::space::{Sample, Space};

/// [`Handler::fitness`] for any sample, finite or not.
#[inline]
pub fn fitness_of(handler: &impl Handler, sample: &Sample) -> Fitness {
    if sample.is_finite() { handler.fitness(sample) } else { Fitness::LAST }
}

/// Whether `a` goes ahead of `b`, for any handler and any samples.
#[inline]
pub fn prefers(handler: &impl Handler, a: &Sample, b: &Sample, random: &mut Random) -> bool {
    if handler.is_pairwise() && a.is_finite() && b.is_finite() {
        handler.prefers(a, b, random)
    } else {
        fitness_of(handler, a) < fitness_of(handler, b)
    }
}

impl Population {
    /// A first generation, ranked by the feasibility rules.
    pub fn new(space: &Space, members: Vec<Sample>) -> Self {
        let ranking = (0..members.len()).map(|member| RankEntry::new(Fitness::LAST, member)).collect();
        let constraints = space.inequalities() + space.equalities();
        let mut population = Self { members, ranking, constraints, generation: 1, progress: 0.0 };
        // These rules draw no random numbers.
        population.rank(&FeasibilityRules, &mut Random::new(0));
        population
    }

    /// The first population of a run, which starts the handler and is ranked by it.
    pub fn first(members: Vec<Sample>, handler: &mut impl Handler, context: &mut Context<'_>) -> Self {
        let mut population = Self { progress: context.progress(), ..Self::new(context.space, members) };
        handler.start(&population);
        population.rank(handler, context.random);
        population
    }

    /// Shows itself to the handler, and is ranked by the new fitness.
    pub fn update(&mut self, handler: &mut impl Handler, generation: u64, context: &mut Context<'_>) {
        self.generation = generation;
        self.progress = context.progress();
        handler.update(self);
        self.rank(handler, context.random);
    }

    /// Computes every fitness again and sorts.
    pub fn rank(&mut self, handler: &impl Handler, random: &mut Random) {
        for entry in &mut self.ranking {
            let member = entry.member();
            *entry = RankEntry::new(fitness_of(handler, &self.members[member]), member);
        }
        if handler.is_pairwise() {
            // A random comparison may never settle, so the bubble sort makes at most as many passes as there are members.
            for _ in 0..self.len() {
                if !self.sweep(handler, random) {
                    break;
                }
            }
        } else {
            self.ranking.sort_unstable();
        }
    }

    /// One pass of bubble sort from the worst to the best. Returns whether anything moved.
    fn sweep(&mut self, handler: &impl Handler, random: &mut Random) -> bool {
        let mut moved = false;
        for rank in (1..self.len()).rev() {
            if prefers(handler, self.member(rank), self.member(rank - 1), random) {
                self.ranking.swap(rank, rank - 1);
                moved = true;
            }
        }
        moved
    }

    /// Swaps `child` with the worst member if it is better or `forced`. Returns whether it entered.
    #[inline]
    pub fn offer(&mut self, child: &mut Sample, forced: bool, handler: &impl Handler, random: &mut Random) -> bool {
        let last = self.len() - 1;
        let worst = self.ranking[last];
        let fitness = fitness_of(handler, child);
        let better = if handler.is_pairwise() {
            prefers(handler, child, &self.members[worst.member()], random)
        } else {
            fitness < worst.fitness()
        };
        if !better && !forced {
            return false;
        }
        std::mem::swap(&mut self.members[worst.member()], child);
        let entry = RankEntry::new(fitness, worst.member());
        if handler.is_pairwise() {
            self.ranking[last] = entry;
            self.sweep(handler, random);
        } else {
            let rank = self.ranking[..last].partition_point(|&other| other < entry);
            self.ranking.copy_within(rank..last, rank + 1);
            self.ranking[rank] = entry;
        }
        true
    }
}
