//! The tuning values of differential evolution.

// The population.

/// The members of the first evolution, before those for the variables.
pub const BASE_SIZE: u64 = 10;
/// The members that each variable adds.
pub const SIZE_PER_VARIABLE: u64 = 6;
/// An evolution that failed may have been too small, so each later one is larger by half the first, this many
/// times.
pub const MOST_GROWTHS: u32 = 4;
/// No population is larger.
pub const LARGEST_SIZE: u64 = 1000;
/// The fewest members from which a mutation can be made.
pub const FINAL_SIZE: usize = 4;
/// An evolution's evaluations, in multiples of its first population.
pub const GENERATIONS: u64 = 170;
/// A short budget shrinks the population to last about this many generations.
pub const FEWEST_GENERATIONS: u64 = 40;
/// A short budget leaves at least this many members.
pub const SMALLEST_SIZE: u64 = 8;
/// The share of the population from which a leader is drawn: `p` of current-to-pbest.
pub const LEADERS: f64 = 0.15;
/// The archive's size, in populations.
pub const ARCHIVE: f64 = 2.0;
/// A population has collapsed when its best and worst differ by less than this, relative to their size.
pub const COLLAPSED: f64 = 1e-7;
/// Before this many generations, equal scores more likely mean a plateau.
pub const GENERATIONS_BEFORE_COLLAPSE: usize = 20;

// The success history.

/// The generations remembered.
pub const MEMORY: usize = 6;
/// The spread of a draw about a remembered value.
pub const SPREAD: f64 = 0.1;

// The ε constrained method.

/// The share of the run after which no violation is tolerated.
pub const TOLERANT_UNTIL: f64 = 0.5;
/// The first ε tolerates one in this many of the first population.
pub const TOLERATED_ONE_IN: usize = 5;
