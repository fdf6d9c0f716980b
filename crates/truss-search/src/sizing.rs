//! The search of a structure whose only variables are its sizes: the portfolio of `memetic`, with descents that use
//! products and couplings.

use ga_core::{Agreement, Algorithm, Batch, Context, Sample, Sensitivities, Space, Step};
use memetic::portfolio::{self, Portfolio};
use serde::{Deserialize, Serialize};

use crate::extension::Structural;
use crate::stopping;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Sizing(pub Portfolio<Structural>);

impl Algorithm for Sizing {
    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        self.0.propose(context, batch)
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        self.0.observe(context, samples);
    }

    fn observe_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) {
        let portfolio = &mut self.0;
        stopping::count_sensitivities(&mut portfolio.effort, context.space, sensitivities);
        let has_products = sensitivities.products().is_some();
        if has_products {
            // Among so many choices chance evens out, and all starts end alike, as they do over real variables.
            portfolio.rule = Some(portfolio::Tuning::OVER_REALS);
        }
        let has_more_than_rows = has_products || !sensitivities.couplings().is_empty();
        if has_more_than_rows && portfolio.stop_annealing(context) {
            return;
        }
        portfolio.use_sensitivities(context, sensitivities);
        stopping::count_couplings(&mut portfolio.effort, sensitivities.couplings());
    }

    fn observe_given(&mut self, context: &mut Context<'_>, samples: &[Sample]) {
        self.0.observe_given(context, samples);
    }

    fn agreement(&self, space: &Space, best: &Sample) -> Option<Agreement> {
        self.0.agreement(space, best)
    }
}
