use serde::{Deserialize, Serialize};

use super::fitness::{Fitness, RankEntry};
use crate::space::Sample;

/// The points that a search keeps, ranked from the best (0) to the worst.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Population {
    /// The members, in places that ranking does not change. After a change, the ranking is stale until the next
    /// [`rank`](Self::rank).
    pub members: Vec<Sample>,
    /// Each member's fitness and place, best first.
    pub(super) ranking: Vec<RankEntry>,
    /// The number of inequalities and equalities together.
    pub constraints: usize,
    /// The evaluations so far in multiples of the population, counted from 1: the time of a penalty schedule.
    pub generation: u64,
    /// The share of the budget spent, from 0 to 1. It is set before a handler is started or updated, and not stored.
    #[serde(skip)]
    pub progress: f64,
}

impl Population {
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

    /// The members whose values are all finite, in no particular order. Take means over these.
    #[inline]
    pub fn finite(&self) -> impl Iterator<Item = &Sample> + Clone {
        self.members.iter().filter(|member| member.is_finite())
    }

    /// The best member, unless none is finite.
    pub fn best(&self) -> Option<&Sample> {
        self.ranking.first().map(|first| &self.members[first.member()]).filter(|member| member.is_finite())
    }

    /// The member at `rank`, which must be below [`len`](Self::len).
    #[inline]
    pub fn member(&self, rank: usize) -> &Sample {
        &self.members[self.ranking[rank].member()]
    }

    /// The fitness of the member at `rank`.
    #[inline]
    pub fn fitness(&self, rank: usize) -> Fitness {
        self.ranking[rank].fitness()
    }

    /// The place of the member at `rank`.
    #[inline]
    pub fn place_of(&self, rank: usize) -> usize {
        self.ranking[rank].member()
    }
}
