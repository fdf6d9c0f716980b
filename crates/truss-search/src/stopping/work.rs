use ga_core::{Coupling, Sensitivities, Space};
use memetic::local;
use memetic::portfolio::{Effort, analysis_work};

use super::tuning;

/// Counts an analysis of a structure without links, and the step that follows it.
pub(crate) fn count_sensitivities(effort: &mut Effort, space: &Space, sensitivities: &Sensitivities) {
    let (rows, demands) = match sensitivities.products() {
        Some(products) => (&products.rows, products.demands.len()),
        None => (sensitivities, 0),
    };
    let slopes: usize = rows.rows().map(|row| row.slopes.len()).sum();
    effort.count_sensitivities(space, slopes + tuning::WORK_PER_DEMAND * demands);
}

/// Counts an analysis of a structure with links, whose sensitivities a search has used for so many variables.
pub(crate) fn count_relaxation(effort: &mut Effort, space: &Space, sensitivities: &Sensitivities, variables: usize) {
    let slopes: usize = sensitivities
        .rows()
        .map(|row| row.slopes.len() + row.table.map_or(0, |(_, terms)| tuning::WORK_PER_TERM * terms.len()))
        .sum();
    let of_step = slopes as f64 + tuning::DENSE_STEP_WITH_LINKS * variables.min(local::tuning::SQP_UP_TO).pow(3) as f64;
    effort.work += tuning::WORK_PER_VARIANT
        + tuning::WORK_PER_CONSTRAINT * space.inequalities() as f64
        + analysis_work(space)
        + of_step;
}

/// Counts the solving of a model with these couplings, once it is done.
pub(crate) fn count_couplings(effort: &mut Effort, couplings: &[Coupling]) {
    for coupling in couplings {
        effort.work += tuning::WORK_PER_COUPLING + tuning::WORK_PER_LOOK * coupling.looks() as f64;
    }
}
