use ga_core::{
    Agreement, Algorithm, Batch, Context, Error, Optimizer, Outcome, Problem, Sample, Sensitivities, Space, Step,
};
use serde::{Deserialize, Serialize};

use crate::local::RowsOnly;
use crate::portfolio::{Consensus, Portfolio};
use crate::settings::Settings;
use crate::stored::{STAMP, Stored};

/// Minimises `problem` with the default settings, in at most `budget` evaluations.
///
/// # Errors
/// If a variable has no values, the budget is 0, or the problem changes the lengths of its constraints.
pub fn minimize(problem: &mut (impl Problem + ?Sized), budget: u64, seed: u64) -> Result<Outcome, Error> {
    Optimizer::new(problem, Memetic::default(), budget, seed)?.run(problem)
}

/// The memetic solver, to be run by an [`Optimizer`]. Its defaults are meant for every problem.
///
/// It serialises in self-describing and in positional formats, and within one build a restored run continues bit
/// for bit. What an earlier release wrote always opens: see [`state_was_outdated`](Self::state_was_outdated).
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(transparent)]
#[must_use]
pub struct Memetic(Stored<Portfolio<RowsOnly>, STAMP>);

impl Memetic {
    /// A solver with these settings.
    pub fn new(settings: Settings) -> Self {
        Self(Stored::new(settings))
    }

    /// Whether this run was ever restored from a private state that could not be used, as one written by another
    /// build is.
    ///
    /// Such a run keeps its settings, counts, history and best point, and searches on from that point. It may
    /// therefore end otherwise than an unbroken run. The answer survives being serialised again.
    pub fn state_was_outdated(&self) -> bool {
        self.0.state_was_outdated
    }

    /// Its settings.
    pub fn settings(&self) -> Settings {
        self.0.settings
    }

    fn portfolio(&mut self) -> &mut Portfolio<RowsOnly> {
        self.0.state.get_or_insert_with(|| Portfolio::new(self.0.settings))
    }
}

impl Algorithm for Memetic {
    fn start(&mut self, _: &mut Context<'_>) -> Result<(), Error> {
        self.0 = Stored::new(self.0.settings);
        self.0.settings.validate()
    }

    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        self.portfolio().propose(context, batch)
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        self.portfolio().observe(context, samples);
    }

    fn observe_given(&mut self, context: &mut Context<'_>, samples: &[Sample]) {
        self.portfolio().observe_given(context, samples);
    }

    fn observe_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) {
        self.portfolio().observe_sensitivities(context, sensitivities);
    }

    fn agreement(&self, space: &Space, best: &Sample) -> Option<Agreement> {
        match &self.0.state {
            Some(portfolio) => portfolio.agreement(space, best),
            None => Consensus::default().report(space, best),
        }
    }
}
