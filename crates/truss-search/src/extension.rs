use ga_core::{Context, Sample, Sensitivities};
use memetic::local::discrete::ModelSearch;
use memetic::local::{Extension, NextStep};
use serde::{Deserialize, Serialize};

use crate::couplings;
use crate::matrix_free::MatrixFree;

/// What a descent does with a structure's products and couplings.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Structural(MatrixFree);

impl Extension for Structural {
    fn take_over(centre: &Sample, is_discrete: bool, sensitivities: &Sensitivities) -> Option<Self> {
        let begin = if is_discrete { MatrixFree::annealing } else { MatrixFree::stepping };
        sensitivities.products().map(|_| Self(begin(centre.clone())))
    }

    /// Where no design meets the couplings, the rows alone still lead to one that is near.
    fn solve_discrete_model(
        search: &ModelSearch,
        context: &mut Context<'_>,
        sensitivities: &Sensitivities,
        is_new: &dyn Fn(&[f64]) -> bool,
    ) -> Option<Vec<Vec<f64>>> {
        couplings::propose(context.space, search.centre(), search.move_limit, sensitivities, is_new, context.random)
    }

    fn centre(&self) -> &Sample {
        self.0.centre()
    }

    fn moves_discrete_variables(&self) -> bool {
        self.0.is_annealing()
    }

    fn observe(&mut self, sample: &Sample) -> NextStep {
        self.0.observe(sample)
    }

    fn observe_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) -> NextStep {
        self.0.observe_sensitivities(context, sensitivities.products())
    }
}
