//! Keeps the worst of a beam's checks.

use crate::check::Check;
use crate::working::{Step, Working};

/// The worst check so far, and the working of the check in hand.
pub(crate) struct Governing {
    pub working: Working,
    pub check: Check,
    pub value: f64,
    pub steps: Vec<Step>,
}

impl Governing {
    #[inline]
    pub fn new(working: Working, check: Check) -> Self {
        Self { working, check, value: 0.0, steps: Vec::new() }
    }

    /// Starts the working of another check.
    #[inline]
    pub fn start(&mut self) -> &mut Working {
        self.working.clear();
        &mut self.working
    }

    /// Of checks that are used as much, the last governs. One that has no finite value is not covered, and must fail.
    #[inline]
    pub fn offer(&mut self, check: Check, value: f64) {
        if value < self.value {
            return;
        }
        (self.check, self.value) = if value.is_finite() { (check, value) } else { (Check::NotCovered, f64::INFINITY) };
        if let Some(steps) = self.working.steps() {
            self.steps = steps.to_vec();
        }
    }
}
