//! The least mass for each number of different sizes.

use rayon::prelude::*;
use truss_sizing::description::DistinctSizes;
use truss_sizing::{Design, Model};

use super::meter::Meter;
use super::outcome::Outcome;
use super::schedule::{Halt, Schedule};
use super::search::{CappedMass, StopReason};
use super::state::Settings;
use crate::error::Error;

/// Each cap takes a search of its own, so the curve has no more than these.
const MOST_CAPS: usize = 24;
/// Two searches that end within this share of each other have found one design.
const SAME_MASS: f64 = 1e-5;

/// The model with this cap on the number of different sizes among all its open groups, or with none, in place of any
/// such cap that it has.
///
/// # Errors
/// If the model cannot have that cap.
pub fn with_cap(model: &Model, count: Option<usize>) -> Result<Model, Error> {
    let mut description = model.to_description();
    description.max_distinct_sizes.retain(|cap| cap.groups.is_some());
    Ok(Model::new(description.with_max_distinct_sizes(count.map(DistinctSizes::new)))?)
}

/// The searches that make the curve, one for each cap.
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
        let mut runs = settings.start_runs(model, runs)?;
        let schedule = Schedule { model, settings, halt, meter: Meter::new(&runs, None) };
        let stop_reason = schedule.run(&mut runs, |_| ())?;
        Ok(Outcome::of(model, settings, &runs, stop_reason).ok())
    }
}

/// Makes a design of the curve the result, if it is feasible and lighter. The result's own starts have then not
/// confirmed it.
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
