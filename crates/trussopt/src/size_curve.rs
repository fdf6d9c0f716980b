//! The least mass for each number of different sizes.

use rayon::prelude::*;
use serde::Serialize;
use truss_sizing::description::DistinctSizes;
use truss_sizing::{Design, Model};

use crate::error::Error;
use crate::meter::Meter;
use crate::optimize::{Outcome, outcome, start};
use crate::run::Settings;
use crate::schedule::{Halt, Schedule};
use crate::search::StopReason;

/// Each is a search of its own.
const MOST_CAPS: usize = 24;
/// Two searches that end within this share of each other have found one design.
const SAME_MASS: f64 = 1e-5;

/// What a cap on the number of different sizes costs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CappedMass {
    /// The most different sizes among the open groups.
    pub count: usize,
    /// That of the lightest feasible design found with no more, if there was any.
    pub mass: Option<f64>,
}

/// The model with this cap over all its open groups, or with none, in place of any that it has.
#[doc(hidden)]
pub fn with_cap(model: &Model, count: Option<usize>) -> Result<Model, Error> {
    let mut description = model.to_description();
    description.max_distinct_sizes.retain(|cap| cap.groups.is_some());
    Ok(Model::new(description.with_max_distinct_sizes(count.map(DistinctSizes::new)))?)
}

pub(crate) struct Sweep<'a> {
    pub settings: &'a Settings,
    pub runs: usize,
    pub halt: &'a Halt<'a>,
}

impl Sweep<'_> {
    /// `found` is the model's own result. A search that is halted is left out, since it would overstate the mass.
    pub fn add_curve(&self, model: &Model, found: &mut Outcome) -> Result<(), Error> {
        let is_capped = model.to_description().max_distinct_sizes.iter().any(|cap| cap.groups.is_none());
        let uncapped = if is_capped { self.search(model, None)? } else { Some(found.clone()) };
        let Some(uncapped) = uncapped.filter(has_ended) else { return Ok(()) };
        let most = uncapped.design.distinct_sizes();
        let of_count = |count| Ok(self.search(model, Some(count))?.map(|outcome| (count, outcome)));
        let counts = (1..most.min(MOST_CAPS + 1)).into_par_iter().with_max_len(1);
        let capped: Vec<_> = counts.map(of_count).collect::<Result<_, Error>>()?;
        let ended: Vec<_> =
            capped.into_iter().flatten().chain([(most, uncapped)]).filter(|(_, own)| has_ended(own)).collect();

        let feasible = ended.iter().map(|(_, own)| own).chain([&*found]).filter(|own| own.analysis.feasible);
        let designs: Vec<_> = feasible.map(|own| (own.design.distinct_sizes(), own.analysis.mass)).collect();
        let lightest =
            |count| designs.iter().filter(|&&(sizes, _)| sizes <= count).map(|&(_, mass)| mass).reduce(f64::min);
        found.search.size_curve = ended.iter().map(|&(count, _)| CappedMass { count, mass: lightest(count) }).collect();
        ended.iter().for_each(|(_, own)| adopt_if_lighter(found, own.design.under_caps_of(model)));
        Ok(())
    }

    /// `None` if it was halted before it began, or found no truss that can be analysed.
    fn search(&self, model: &Model, count: Option<usize>) -> Result<Option<Outcome>, Error> {
        let Self { settings, runs, halt, .. } = *self;
        if halt.reason().is_some() {
            return Ok(None);
        }
        let model = &with_cap(model, count)?;
        let mut runs = start(model, settings, runs)?;
        let schedule = Schedule { model, settings, halt, meter: Meter::new(&runs, None) };
        let stop_reason = schedule.run(&mut runs, |_| ())?;
        Ok(outcome(model, settings.clone(), &runs, stop_reason).ok())
    }
}

/// The result is the best feasible design that any search has found. Its own starts have then not confirmed it.
fn adopt_if_lighter(found: &mut Outcome, design: Design) {
    let to_beat = if found.analysis.feasible { (1.0 - SAME_MASS) * found.analysis.mass } else { f64::INFINITY };
    if let Some(analysis) = design.analyze().ok().filter(|analysis| analysis.feasible && analysis.mass < to_beat) {
        (found.design, found.analysis) = (design, analysis);
        (found.search.agreement, found.search.stop_reason) = (None, StopReason::Unconfirmed);
    }
}

fn has_ended(outcome: &Outcome) -> bool {
    !matches!(outcome.search.stop_reason, StopReason::Time | StopReason::Interrupted)
}
