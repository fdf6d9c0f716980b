//! The penalties of Silva (2011), section 3.4.1, that stay the same throughout a run.

use std::collections::BTreeMap;

use ga_core::genetic::{Fitness, Handler, Population};
use ga_core::{Error, Sample};
use serde::{Deserialize, Serialize};

use crate::terms::{quadratic, require_positive, squared_violations};

/// `K` in (3.3).
const COUNT_CEILING: f64 = 1e9;

/// Every infeasible point is equally bad, and worse than every feasible one.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct DeathPenalty;

impl Handler for DeathPenalty {
    fn fitness(&self, sample: &Sample) -> Fitness {
        if sample.is_feasible() { Fitness::new(sample.objective()) } else { Fitness::demoted(0.0) }
    }
}

/// `F = f + k Σ vⱼ²` with a fixed `k`, by default 10⁶.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct StaticPenalty {
    coefficient: f64,
}

impl StaticPenalty {
    /// `coefficient` is `k`.
    pub fn new(coefficient: f64) -> Self {
        Self { coefficient }
    }
}

impl Default for StaticPenalty {
    fn default() -> Self {
        Self::new(1e6)
    }
}

impl Handler for StaticPenalty {
    fn validate(&self) -> Result<(), Error> {
        require_positive("the penalty coefficient", self.coefficient)
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        quadratic(sample, self.coefficient)
    }
}

/// Kuri Morales and Quezada's penalty (3.3), which counts the violated constraints and ignores their size.
///
/// ```text
/// F = f if feasible, else K − s K / m        s of the m constraints are met, and K = 10⁹
/// ```
///
/// `K` is meant to exceed every objective, so an infeasible point ranks behind the feasible ones even where it does not.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct CountPenalty {
    constraints: usize,
}

impl Handler for CountPenalty {
    fn update(&mut self, population: &Population) {
        self.constraints = population.constraints;
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        if sample.is_feasible() {
            return Fitness::new(sample.objective());
        }
        Fitness::demoted(COUNT_CEILING * sample.violations().len() as f64 / self.constraints.max(1) as f64)
    }
}

/// Homaifar, Qi and Lai's `F = f + Σ R vⱼ²` (3.4), where `R` depends on the level that `vⱼ` has reached.
///
/// By default `R` is 100, and 200, 500 and 1000 for a violation above 0.1, 1 and 10.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct LevelPenalty {
    levels: Vec<Level>,
    /// The levels of the constraints that have their own.
    own_levels: BTreeMap<usize, Vec<Level>>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Level {
    above: f64,
    coefficient: f64,
}

impl Level {
    fn list(pairs: impl IntoIterator<Item = (f64, f64)>) -> Vec<Self> {
        pairs.into_iter().map(|(above, coefficient)| Self { above, coefficient }).collect()
    }
}

impl LevelPenalty {
    /// Each level is the violation above which it applies, and its `R`. They ascend from a violation of 0.
    pub fn new(levels: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { levels: Level::list(levels), own_levels: BTreeMap::new() }
    }

    /// Gives one constraint levels of its own. The inequalities are counted first, from 0, and then the equalities.
    pub fn with_levels_of(mut self, constraint: usize, levels: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.own_levels.insert(constraint, Level::list(levels));
        self
    }
}

impl Default for LevelPenalty {
    fn default() -> Self {
        Self::new([(0.0, 100.0), (0.1, 200.0), (1.0, 500.0), (10.0, 1000.0)])
    }
}

impl Handler for LevelPenalty {
    fn validate(&self) -> Result<(), Error> {
        for levels in self.own_levels.values().chain([&self.levels]) {
            Error::require(!levels.is_empty(), "the number of levels", 0.0, "at least 1")?;
            Error::require(levels[0].above == 0.0, "the first level's violation", levels[0].above, "0")?;
            for pair in levels.windows(2) {
                Error::require(pair[1].above > pair[0].above, "a level's violation", pair[1].above, "above the last")?;
            }
            for level in levels {
                require_positive("a level's coefficient", level.coefficient)?;
            }
        }
        Ok(())
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        let terms = sample.violations().iter().filter_map(|violation| {
            let levels = self.own_levels.get(&violation.constraint).unwrap_or(&self.levels);
            let level = levels.iter().rfind(|level| violation.amount > level.above)?;
            Some(level.coefficient * violation.amount * violation.amount)
        });
        Fitness::new(sample.objective() + terms.sum::<f64>())
    }
}

/// Hoffmeister and Sprave's `F = f + √(Σ vⱼ²)` (3.5). It has no coefficient, so it suits only a problem whose
/// constraints are at least as steep as its objective.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct DistancePenalty;

impl Handler for DistancePenalty {
    fn fitness(&self, sample: &Sample) -> Fitness {
        Fitness::new(sample.objective() + squared_violations(sample).sqrt())
    }
}
