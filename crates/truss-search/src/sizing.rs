//! The search of a structure whose only variables are its sizes: the portfolio of `memetic`, with descents that use
//! products and couplings.

use ga_core::{Context, Sensitivities};
use memetic::portfolio::{self, Portfolio};

use crate::matrix_free::MatrixFree;
use crate::stopping;

pub(crate) type Sizing = Portfolio<MatrixFree>;

/// In place of the portfolio's own method, which knows only of rows.
pub(crate) fn observe_sensitivities(portfolio: &mut Sizing, context: &mut Context<'_>, sensitivities: &Sensitivities) {
    stopping::count_sensitivities(&mut portfolio.effort, context.space, sensitivities);
    let has_products = sensitivities.products().is_some();
    if has_products {
        // Among so many choices chance evens out, and all starts end alike, as they do over real variables.
        portfolio.rule = Some(portfolio::tuning::OVER_REALS);
    }
    let has_more_than_rows = has_products || !sensitivities.couplings().is_empty();
    if has_more_than_rows && portfolio.stop_annealing(context) {
        return;
    }
    portfolio.use_sensitivities(context, sensitivities);
    stopping::count_couplings(&mut portfolio.effort, sensitivities.couplings());
}
