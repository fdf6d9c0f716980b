use ga_core::{
    Agreement, Algorithm, Batch, Context, Error, Optimizer, Outcome, Problem, Sample, Sensitivities, Space, Step,
};
use memetic::portfolio::Consensus;
use memetic::stored::Stored;
use memetic::{Memetic, Settings};
use serde::{Deserialize, Serialize};

use crate::linked::LinkedSearch;
use crate::sizing::{self, Sizing};

/// The private state is shaped by the source of this crate and by that of `memetic`.
const STAMP: u32 = include!(concat!(env!("OUT_DIR"), "/stamp.rs")) ^ memetic::stored::STAMP;

/// Minimises `problem` with the default settings, in at most `budget` evaluations.
///
/// # Errors
/// If a variable has no values, the budget is 0, or the problem changes the lengths of its constraints.
pub fn minimize(problem: &mut (impl Problem + ?Sized), budget: u64, seed: u64) -> Result<Outcome, Error> {
    Optimizer::new(problem, TrussSearch::default(), budget, seed)?.run(problem)
}

/// The search for structures, to be run by an [`Optimizer`]. It is saved and resumed as [`Memetic`] is.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct TrussSearch(Stored<Search, STAMP>);

/// A run keeps to one of these from its first step to its last.
#[derive(Clone, Debug, Serialize, Deserialize)]
enum Search {
    Sizing(Box<Sizing>),
    Linked(Box<LinkedSearch>),
}

impl TrussSearch {
    /// A search with these settings.
    pub fn new(settings: Settings) -> Self {
        Self(Stored::new(settings))
    }

    /// Whether the problem can tell this search of its structure, and the settings let it listen.
    pub fn suits(space: &Space, settings: Settings) -> bool {
        settings.local_search && settings.uses_sensitivities(space)
    }

    /// A search that takes the place of a solver which has not begun, or whose state was outdated.
    pub fn in_place_of(solver: &Memetic) -> Self {
        Self(Stored { settings: solver.settings(), state: None, state_was_outdated: solver.state_was_outdated() })
    }

    /// As [`Memetic::state_was_outdated`].
    pub fn state_was_outdated(&self) -> bool {
        self.0.state_was_outdated
    }

    fn search(&mut self, space: &Space) -> &mut Search {
        let settings = self.0.settings;
        self.0.state.get_or_insert_with(|| match space.links() {
            Some(links) if Self::suits(space, settings) => {
                Search::Linked(Box::new(LinkedSearch::new(links.clone(), settings.whole_budget)))
            }
            _ => Search::Sizing(Box::new(Sizing::new(settings))),
        })
    }
}

impl Search {
    fn algorithm(&mut self) -> &mut dyn Algorithm {
        match self {
            Self::Sizing(search) => &mut **search,
            Self::Linked(search) => &mut **search,
        }
    }
}

impl Algorithm for TrussSearch {
    fn start(&mut self, _: &mut Context<'_>) -> Result<(), Error> {
        *self = Self::new(self.0.settings);
        self.0.settings.validate()
    }

    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        self.search(context.space).algorithm().propose(context, batch)
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        self.search(context.space).algorithm().observe(context, samples);
    }

    fn observe_given(&mut self, context: &mut Context<'_>, samples: &[Sample]) {
        self.search(context.space).algorithm().observe_given(context, samples);
    }

    fn observe_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) {
        match self.search(context.space) {
            Search::Sizing(search) => sizing::observe_sensitivities(search, context, sensitivities),
            Search::Linked(search) => search.observe_sensitivities(context, sensitivities),
        }
    }

    fn agreement(&self, space: &Space, best: &Sample) -> Option<Agreement> {
        match &self.0.state {
            Some(Search::Sizing(search)) => search.agreement(space, best),
            Some(Search::Linked(search)) => search.agreement(space, best),
            None => Consensus::default().report(space, best),
        }
    }
}
