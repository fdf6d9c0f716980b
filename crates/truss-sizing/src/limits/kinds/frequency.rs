//! Lower and upper limits on natural frequencies.

use std::f64::consts::TAU;

use ga_core::Basis;
use steel_checks::Check;
use truss_fem::{Error, Modes, Response, Solution};

use crate::limits::blends::blends;
use crate::limits::limit::{Evaluate, Limit, Linearize, Report, Rows};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::results::{Analysis, LimitResult};
use crate::variant::{FrequencyBound, Variant};

/// Modes beyond the highest limited one show what may soon take its place.
const EXTRA_MODES: usize = 2;

#[derive(Clone, Debug)]
struct Frequencies {
    bounds: Vec<FrequencyBound>,
    highest_mode: usize,
    /// The modes of the design last solved, unless they could not be found.
    modes: Option<Modes>,
}

pub(super) fn limit(variant: &Variant) -> Option<Box<dyn Limit>> {
    let bounds = variant.requirements.frequencies.clone();
    let highest_mode = bounds.iter().map(|bound| bound.mode).max()?;
    Some(Box::new(Frequencies { bounds, highest_mode, modes: None }))
}

impl Frequencies {
    /// NaN if it is not known.
    fn frequency(&self, bound: &FrequencyBound) -> f64 {
        self.modes.as_ref().and_then(|modes| modes.frequencies().nth(bound.mode - 1)).unwrap_or(f64::NAN)
    }

    fn utilization(&self, bound: &FrequencyBound) -> f64 {
        let frequency = self.frequency(bound);
        forgiving_rounding(if bound.is_upper { frequency / bound.frequency } else { bound.frequency / frequency })
    }
}

impl Evaluate for Frequencies {
    fn constraints(&self) -> usize {
        self.bounds.len()
    }

    fn needs_further_analysis(&self) -> bool {
        true
    }

    fn analyze_further(&mut self, _: &Trial<'_>, solution: &mut Solution<'_>) -> Result<(), Error> {
        self.modes = None;
        self.modes = Some(solution.modes(self.highest_mode + EXTRA_MODES)?);
        Ok(())
    }

    fn evaluate(&mut self, _: &Trial<'_>, _: &Response<'_>, out: &mut [f64]) {
        for (constraint, bound) in out.iter_mut().zip(&self.bounds) {
            *constraint = self.utilization(bound) - 1.0;
        }
    }
}

impl Linearize for Frequencies {
    fn add_rows(&mut self, trial: &Trial<'_>, _: &mut Solution<'_>, rows: &mut Rows<'_>) -> Result<(), Error> {
        let modes = self.modes.as_ref().ok_or(Error::IllConditioned)?;
        let (eigenvalues, grouping) = (modes.eigenvalues(), trial.grouping()?);
        for (constraint, bound) in self.bounds.iter().enumerate() {
            let mode = bound.mode - 1;
            let gradient = |a, b| trial.variables.modal_gradient(modes, &grouping, [a, b]);
            let blends = if bound.is_upper {
                blends(eigenvalues, mode, (0..mode).rev(), gradient)?
            } else {
                blends(eigenvalues, mode, mode + 1..eigenvalues.len(), gradient)?
            };
            for (eigenvalue, mut gradient) in blends {
                let ratio = bound.frequency * TAU / eigenvalue.sqrt();
                let (utilization, power) = if bound.is_upper { (1.0 / ratio, 0.5) } else { (ratio, -0.5) };
                trial.variables.scale_gradient(&mut gradient, power * utilization / eigenvalue, trial.structure);
                rows.add(constraint, utilization).basis(Basis::Reciprocal).slopes(0, gradient);
            }
        }
        Ok(())
    }
}

impl Report for Frequencies {
    fn report(&mut self, _: &Trial<'_>, _: &Response<'_>, analysis: &mut Analysis) {
        if let Some(modes) = &self.modes {
            analysis.frequencies = modes.frequencies().take(self.highest_mode).collect();
        }
        for bound in &self.bounds {
            let bounded = if bound.is_upper { LimitResult::at_most } else { LimitResult::at_least };
            let line =
                bounded(Check::Frequency, format!("mode {}", bound.mode), self.frequency(bound), bound.frequency);
            analysis.limits.push(LimitResult { utilization: self.utilization(bound), ..line.in_unit("Hz") });
        }
    }
}
