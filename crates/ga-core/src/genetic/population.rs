use serde::{Deserialize, Serialize};

use super::fitness::{Fitness, RankEntry};
use crate::space::Sample;

/// The points that a search keeps, ranked from the best (0) to the worst.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Population {
    pub(super) members: Vec<Sample>,
    /// Each member's fitness and place, best first.
    pub(super) ranking: Vec<RankEntry>,
    pub(super) constraints: usize,
    pub(super) generation: u64,
    /// The share of the budget spent. It is set before each update of the handler, so it need not be stored.
    #[serde(skip)]
    pub(super) progress: f64,
}

impl Population {
    /// Sets the generation, for instance to test a handler's schedule.
    #[must_use]
    pub fn at_generation(mut self, generation: u64) -> Self {
        self.generation = generation;
        self
    }

    /// Sets the share of the budget spent, likewise.
    #[must_use]
    pub fn at_progress(mut self, progress: f64) -> Self {
        self.progress = progress;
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

    /// The share of the budget spent, from 0 to 1. It holds while a handler is started or updated.
    #[inline]
    pub fn progress(&self) -> f64 {
        self.progress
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
        (self.member(rank), self.fitness(rank))
    }

    #[inline]
    pub(super) fn member(&self, rank: usize) -> &Sample {
        &self.members[self.ranking[rank].member()]
    }

    #[inline]
    pub(super) fn fitness(&self, rank: usize) -> Fitness {
        self.ranking[rank].fitness()
    }

    /// The members, in places that ranking does not change.
    #[inline]
    pub fn members(&self) -> &[Sample] {
        &self.members
    }

    /// The members, to be changed. That leaves the ranking stale until the next [`rank`](Self::rank).
    #[inline]
    pub fn members_mut(&mut self) -> &mut [Sample] {
        &mut self.members
    }

    /// The place of the member at `rank`.
    #[inline]
    pub fn place_of(&self, rank: usize) -> usize {
        self.ranking[rank].member()
    }
}
