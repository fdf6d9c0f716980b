use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

type Excess = dyn Fn(&[Option<usize>]) -> f64 + Send + Sync;

/// Limits that join a few discrete variables in a way that no sum of terms describes, as a welded joint joins
/// the widths and the walls of its tubes. All else is taken to stay as it is at the point of the sensitivities.
#[derive(Clone)]
pub struct Coupling {
    variables: Vec<usize>,
    excess: Arc<Excess>,
    looks: Arc<AtomicU64>,
}

impl Coupling {
    /// The most variables in one coupling.
    pub const MOST_VARIABLES: usize = 8;
    /// An excess above this need only be given as some number above it.
    pub const EXACT_UP_TO: f64 = 0.03;

    /// `excess` gets the position of each variable's value among its values, and gives the greatest of the limits,
    /// which hold up to 0. Where some are `None`, it may be above 0 only if no values of those would do.
    pub fn new(variables: Vec<usize>, excess: impl Fn(&[Option<usize>]) -> f64 + Send + Sync + 'static) -> Self {
        Self { variables, excess: Arc::new(excess), looks: Arc::default() }
    }

    /// The variables that it couples.
    pub fn variables(&self) -> &[usize] {
        &self.variables
    }

    /// The greatest of its limits at these positions, as described for [`new`](Self::new).
    pub fn excess(&self, positions: &[Option<usize>]) -> f64 {
        self.looks.fetch_add(1, Ordering::Relaxed);
        (self.excess)(positions)
    }

    /// How often its excess has been asked for, which measures a search's work.
    pub fn looks(&self) -> u64 {
        self.looks.load(Ordering::Relaxed)
    }
}

impl fmt::Debug for Coupling {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Coupling").field(&self.variables).finish()
    }
}
