//! The tuning values of stopping. Work is in the unit of `Effort`.

use memetic::portfolio::{self, Rule};

/// The work of a round of products, for each demand.
pub const WORK_PER_DEMAND: usize = 200;
/// The work of solving a model with couplings, for each coupling.
pub const WORK_PER_COUPLING: f64 = 2e5;
/// The further work of each look at a coupling.
pub const WORK_PER_LOOK: f64 = 60.0;
/// The work of preparing a point, which a problem with links does anew for each.
pub const WORK_PER_VARIANT: f64 = 2e3;
/// The further work of preparing a point, for each constraint.
pub const WORK_PER_CONSTRAINT: f64 = 30.0;
/// The work of each term in a table, since a problem with links keeps no table from one point to the next.
pub const WORK_PER_TERM: usize = 6;
/// The work of a dense step, for the cube of its variables. With links nearly every analysis is followed by a step,
/// and that has many limits active.
pub const DENSE_STEP_WITH_LINKS: f64 = 0.3;
/// The rule for positions and real sizes, which have a few optima.
pub const OVER_POSITIONS: Rule =
    Rule { least_agreeing: 4, ample_agreeing: 6, starts: 10, patience: 15_000.0, ..portfolio::tuning::OVER_REALS };
/// The rule for layouts, caps, or discrete sizes beside positions. One start among those takes as many evaluations
/// as a whole run without links.
pub const OVER_LINKED_CHOICES: Rule = Rule {
    least_agreeing: 4,
    ample_agreeing: 8,
    starts: 12,
    ample_work: 4e8,
    work: 2e7,
    patience: 99_000.0,
    most_work: 7e8,
    most_evaluations: 99_000.0,
    ..portfolio::tuning::OVER_CHOICES
};
