//! The factor on each strength case at which the whole truss buckles.

use ga_core::Basis;
use steel_checks::Check;
use truss_fem::{Error, Response, Solution};

use crate::limits::blends::blends;
use crate::limits::limit::{Evaluate, Limit, Linearize, Report, Rows};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::results::{Analysis, LimitResult};
use crate::structure::Structure;
use crate::variant::Variant;

/// The modes that get rows. A symmetric dome has its modes in pairs, and each group may have its own.
const MODES: usize = 8;
/// A case whose utilisation is below this gets no rows.
const FAR_FROM_BUCKLING: f64 = 0.2;

#[derive(Clone, Debug)]
struct GlobalBuckling {
    least_factor: f64,
    cases: Vec<usize>,
    /// The factor of each case in the design last solved: infinite if it does not buckle, and NaN if that is not known.
    factors: Vec<f64>,
}

pub(super) fn limit(variant: &Variant) -> Option<Box<dyn Limit>> {
    let least_factor = variant.requirements.least_buckling_factor?;
    let cases: Vec<usize> = variant.structure.strength_cases().collect();
    Some(Box::new(GlobalBuckling { least_factor, factors: vec![f64::NAN; cases.len()], cases }))
}

/// Gives each strength case its factor and mode, whether or not they have a limit. Returns a warning if one is not
/// found.
pub(crate) fn report_buckling(
    structure: &Structure,
    solution: &mut Solution<'_>,
    analysis: &mut Analysis,
) -> Option<String> {
    let mut warning = None;
    solution.buckling_of_each(&Vec::from_iter(structure.strength_cases()), |case, found| {
        let result = &mut analysis.cases[case];
        match found {
            Ok(buckling) => {
                result.buckling_factor = buckling.factors().first().copied();
                result.buckling_mode = buckling.shape(0).unwrap_or_default().to_vec();
            }
            Err(_) => warning = Some(format!("the global buckling factor in {:?} could not be found", result.name)),
        }
    });
    warning
}

impl GlobalBuckling {
    fn utilization(&self, factor: f64) -> f64 {
        forgiving_rounding(self.least_factor / factor)
    }
}

impl Evaluate for GlobalBuckling {
    fn constraints(&self) -> usize {
        self.cases.len()
    }

    fn needs_further_analysis(&self) -> bool {
        true
    }

    fn analyze_further(&mut self, _: &Trial<'_>, solution: &mut Solution<'_>) -> Result<(), Error> {
        let mut outcome = Ok(());
        self.factors.clear();
        solution.buckling_of_each(&self.cases, |_, found| match found {
            Ok(buckling) => self.factors.push(buckling.factors().first().copied().unwrap_or(f64::INFINITY)),
            Err(error) => {
                self.factors.push(f64::NAN);
                outcome = Err(error);
            }
        });
        outcome
    }

    fn evaluate(&mut self, _: &Trial<'_>, _: &Response<'_>, out: &mut [f64]) {
        for (constraint, &factor) in out.iter_mut().zip(&self.factors) {
            *constraint = self.utilization(factor) - 1.0;
        }
    }
}

impl Linearize for GlobalBuckling {
    fn add_rows(&mut self, trial: &Trial<'_>, solution: &mut Solution<'_>, rows: &mut Rows<'_>) -> Result<(), Error> {
        for (constraint, (&case, &lowest)) in self.cases.iter().zip(&self.factors).enumerate() {
            if self.utilization(lowest) < FAR_FROM_BUCKLING {
                continue;
            }
            let buckling = solution.buckling(case, MODES)?;
            let (factors, grouping) = (buckling.factors(), trial.grouping()?);
            let gradient = |a, b| trial.variables.buckling_gradient(solution, &buckling, &grouping, [a, b]);
            for (factor, mut gradient) in blends(factors, 0, 1..factors.len(), gradient)? {
                let utilization = self.least_factor / factor;
                trial.variables.scale_gradient(&mut gradient, -utilization / factor, trial.structure);
                rows.add(constraint, utilization).basis(Basis::Reciprocal).slopes(0, gradient);
            }
        }
        Ok(())
    }
}

impl Report for GlobalBuckling {
    /// A line for each case that buckles at all.
    fn report(&mut self, _: &Trial<'_>, _: &Response<'_>, analysis: &mut Analysis) {
        for (&case, &factor) in self.cases.iter().zip(&self.factors).filter(|(_, factor)| !factor.is_infinite()) {
            let line = LimitResult::at_least(Check::GlobalBuckling, "lowest mode", factor, self.least_factor);
            analysis.limits.push(
                LimitResult { utilization: self.utilization(factor), ..line }.in_case(&analysis.cases[case].name),
            );
        }
    }
}
