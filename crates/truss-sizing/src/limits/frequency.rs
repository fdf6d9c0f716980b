//! Lower limits on natural frequencies.

use std::f64::consts::TAU;

use ga_core::Basis;
use steel_checks::Check;
use truss_fem::{Modes, Response, Solution};
use truss_io::FrequencyLimit;
use truss_io::internal::Part;

use super::limit::{Limit, Rows, Trial};
use super::rounding::forgiving_rounding;
use crate::results::{Analysis, LimitResult};
use crate::validation::{Draft, Validator};

const HIGHEST_MODE: usize = 100;
/// Modes beyond the highest limited one show what may soon take its place.
const EXTRA_MODES: usize = 2;
/// A mode whose eigenvalue is within this factor of a limited one may pass it in one step.
const CLOSE_EIGENVALUES: f64 = 1.5;

#[derive(Clone, Debug)]
struct Frequencies {
    limits: Vec<FrequencyLimit>,
    highest_mode: usize,
    /// Those of the design last solved, unless they could not be found.
    modes: Option<Modes>,
}

pub(super) fn read(validator: &mut Validator<'_>, draft: &Draft) -> Option<Box<dyn Limit>> {
    let limits = &validator.description.frequency_limits;
    let modes = draft.degrees_of_freedom.map_or(HIGHEST_MODE, |count| count.min(HIGHEST_MODE));
    for (index, limit) in limits.iter().enumerate() {
        let place = validator.place(Part::FrequencyLimits, index);
        validator.require_positive(place, "a frequency limit", "min", limit.min);
        if !(1..=modes).contains(&limit.mode) {
            let message = format!("a frequency limit names mode {}, but the modes run from 1 to {modes}", limit.mode);
            validator.log.fault(place, message);
        }
    }
    let highest_mode = limits.iter().map(|limit| limit.mode).max()?;
    Some(Box::new(Frequencies { limits: limits.clone(), highest_mode, modes: None }))
}

impl Frequencies {
    /// NaN if it is not known.
    fn frequency(&self, limit: &FrequencyLimit) -> f64 {
        self.modes.as_ref().and_then(|modes| modes.frequencies().nth(limit.mode - 1)).unwrap_or(f64::NAN)
    }

    fn utilization(&self, limit: &FrequencyLimit) -> f64 {
        forgiving_rounding(limit.min / self.frequency(limit))
    }
}

impl Limit for Frequencies {
    fn boxed_clone(&self) -> Box<dyn Limit> {
        Box::new(self.clone())
    }

    fn constraints(&self) -> usize {
        self.limits.len()
    }

    fn needs_further_analysis(&self) -> bool {
        true
    }

    fn analyze_further(&mut self, solution: &mut Solution<'_>) -> Result<(), truss_fem::Error> {
        self.modes = None;
        self.modes = Some(solution.modes(self.highest_mode + EXTRA_MODES)?);
        Ok(())
    }

    fn evaluate(&mut self, _: &Trial<'_>, _: &Response<'_>, out: &mut [f64]) {
        for (constraint, limit) in out.iter_mut().zip(&self.limits) {
            *constraint = self.utilization(limit) - 1.0;
        }
    }

    /// Every blend of the limited mode and those above it must meet the limit. Rows for the modes just above it, and
    /// for their even blends with it, therefore hold the limit where the eigenvalue is repeated and has no derivative.
    fn add_rows(&self, trial: &Trial<'_>, rows: &mut Rows<'_>) -> Result<(), truss_fem::Error> {
        let modes = self.modes.as_ref().ok_or(truss_fem::Error::IllConditioned)?;
        let eigenvalues = modes.eigenvalues();
        for (constraint, limit) in self.limits.iter().enumerate() {
            let mut add_row = |eigenvalue: f64, mut gradient: Vec<f64>| {
                let utilization = limit.min * TAU / eigenvalue.sqrt();
                trial.variables.scale_gradient(&mut gradient, -0.5 * utilization / eigenvalue, trial.structure);
                rows.add(constraint, utilization).basis(Basis::Reciprocal).slopes(0, gradient);
            };
            let mode = limit.mode - 1;
            let own = trial.variables.modal_gradient(modes, mode, mode)?;
            add_row(eigenvalues[mode], own.clone());

            let is_close = |&other: &usize| eigenvalues[other] < CLOSE_EIGENVALUES * eigenvalues[mode];
            for other in (mode + 1..eigenvalues.len()).take_while(is_close) {
                let theirs = trial.variables.modal_gradient(modes, other, other)?;
                let coupling = trial.variables.modal_gradient(modes, mode, other)?;
                add_row(eigenvalues[other], theirs.clone());
                for sign in [1.0, -1.0] {
                    let blend = (0..own.len()).map(|index| 0.5 * (own[index] + theirs[index]) + sign * coupling[index]);
                    add_row(0.5 * (eigenvalues[mode] + eigenvalues[other]), blend.collect());
                }
            }
        }
        Ok(())
    }

    fn report(&mut self, _: &Trial<'_>, _: &Response<'_>, analysis: &mut Analysis) {
        if let Some(modes) = &self.modes {
            analysis.frequencies = modes.frequencies().take(self.highest_mode).collect();
        }
        for limit in &self.limits {
            analysis.limits.push(LimitResult {
                check: Check::Frequency,
                place: format!("mode {}", limit.mode),
                case: None,
                value: self.frequency(limit),
                limit: limit.min,
                utilization: self.utilization(limit),
                unit: "Hz".into(),
                limit_prefix: "≥ ",
            });
        }
    }
}
