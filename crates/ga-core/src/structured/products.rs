//! Sensitivities that are too many to write out.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::OnceLock;

use super::sensitivities::require_index;
use crate::{Error, Sensitivities, Space};

/// One side of an inequality that is a demand over a capacity, less 1. The demand depends on every variable, and the
/// capacity on at most one.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    /// Among the inequalities.
    pub constraint: usize,
    /// Tells the two sides of one inequality apart.
    pub is_negative: bool,
    /// The demand over the capacity.
    pub utilization: f64,
    /// `None` if it is fixed.
    pub capacity: Option<Capacity>,
}

/// How a capacity depends on its variable.
#[derive(Clone, Copy, Debug)]
pub struct Capacity {
    /// The variable.
    pub variable: usize,
    /// The power of a real variable that it grows with. A discrete one has [ratios](Influence::capacity_ratios).
    pub exponent: f64,
}

/// Products with the derivatives of the utilisations by the variables, at fixed capacities. Each is `None` if it fails.
pub trait Influence: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The change of each utilisation for these changes of the variables.
    fn changes(&self, shifts: &[f64]) -> Option<Vec<f64>>;

    /// The gradient of the utilisations' sum with these weights.
    fn weighted_slopes(&self, weights: &[f64]) -> Option<Vec<f64>>;

    /// A demand's capacity over its present one, for the values at these positions in its variable's list.
    fn capacity_ratios(&self, demand: usize, positions: &[usize]) -> Vec<f64>;

    /// Writes out as many rows as it can afford, for a solver that cannot use products.
    fn write_rows(&self, out: &mut Sensitivities);
}

/// The sensitivities of a structure by its sizes, which are all positive.
#[derive(Debug)]
pub struct Products {
    /// The objective, and the limits that are no demands.
    pub rows: Sensitivities,
    /// Those that may become active.
    pub demands: Vec<Demand>,
    /// Of those demands.
    pub influence: Box<dyn Influence>,
    written_out: OnceLock<Sensitivities>,
}

impl Products {
    /// See the fields.
    pub fn new(rows: Sensitivities, demands: Vec<Demand>, influence: Box<dyn Influence>) -> Self {
        Self { rows, demands, influence, written_out: OnceLock::new() }
    }

    pub(crate) fn written_out(&self) -> &Sensitivities {
        self.written_out.get_or_init(|| {
            let mut all = Sensitivities::default();
            self.influence.write_rows(&mut all);
            all
        })
    }

    pub(crate) fn validate(&self, space: &Space) -> Result<(), Error> {
        for demand in &self.demands {
            require_index("inequalities", space.inequalities(), demand.constraint)?;
            if let Some(capacity) = demand.capacity {
                require_index("variables", space.variables().len(), capacity.variable)?;
            }
        }
        self.rows.validate(space)
    }
}
