use ga_core::{Context, Sample, Sensitivities};
use serde::{Deserialize, Serialize};

use super::discrete::ModelSearch;
use super::next_step::NextStep;

/// A local method for sensitivities that hold more than rows, which a search for such problems adds to a
/// [`Descent`](super::Descent).
pub trait Extension: Sized {
    /// The method that goes on from `centre` in place of the descent's own, if these sensitivities call for one.
    /// `is_discrete` says whether the descent is still at its discrete variables.
    fn take_over(centre: &Sample, is_discrete: bool, sensitivities: &Sensitivities) -> Option<Self>;

    /// The designs for `search` to evaluate next, or `None` to leave that to its own model of the rows.
    fn solve_discrete_model(
        search: &ModelSearch,
        context: &mut Context<'_>,
        sensitivities: &Sensitivities,
        is_new: &dyn Fn(&[f64]) -> bool,
    ) -> Option<Vec<Vec<f64>>>;

    /// The point at which it wants the sensitivities.
    fn centre(&self) -> &Sample;

    /// Whether it works on the discrete variables, and so leaves the real ones to a later method.
    fn moves_discrete_variables(&self) -> bool;

    /// Takes the one point that it asked for, evaluated.
    fn observe(&mut self, sample: &Sample) -> NextStep;

    /// Takes the sensitivities at its centre.
    fn observe_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) -> NextStep;
}

/// No extension: the descent reads only the rows of the sensitivities.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum RowsOnly {}

impl Extension for RowsOnly {
    fn take_over(_: &Sample, _: bool, _: &Sensitivities) -> Option<Self> {
        None
    }

    fn solve_discrete_model(
        _: &ModelSearch,
        _: &mut Context<'_>,
        _: &Sensitivities,
        _: &dyn Fn(&[f64]) -> bool,
    ) -> Option<Vec<Vec<f64>>> {
        None
    }

    fn centre(&self) -> &Sample {
        match *self {}
    }

    fn moves_discrete_variables(&self) -> bool {
        match *self {}
    }

    fn observe(&mut self, _: &Sample) -> NextStep {
        match *self {}
    }

    fn observe_sensitivities(&mut self, _: &mut Context<'_>, _: &Sensitivities) -> NextStep {
        match *self {}
    }
}
