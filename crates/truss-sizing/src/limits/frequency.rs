//! Lower and upper limits on natural frequencies.

use std::f64::consts::TAU;

use ga_core::Basis;
use steel_checks::Check;
use truss_fem::{Modes, Response, Solution};
use truss_io::Part;

use super::blends::blends;
use super::limit::{Limit, Rows, Trial};
use super::rounding::forgiving_rounding;
use crate::results::{Analysis, LimitResult};
use crate::validation::{Draft, Validator};

const HIGHEST_MODE: usize = 100;
/// Modes beyond the highest limited one show what may soon take its place.
const EXTRA_MODES: usize = 2;

#[derive(Clone, Debug)]
struct Frequencies {
    bounds: Vec<Bound>,
    highest_mode: usize,
    /// Those of the design last solved, unless they could not be found.
    modes: Option<Modes>,
}

#[derive(Clone, Copy, Debug)]
struct Bound {
    /// Counted from 1.
    mode: usize,
    frequency: f64,
    is_upper: bool,
}

pub(super) fn read(validator: &mut Validator<'_>, draft: &Draft) -> Option<Box<dyn Limit>> {
    let limits = &validator.description.frequency_limits;
    let modes = draft.degrees_of_freedom.map_or(HIGHEST_MODE, |count| count.min(HIGHEST_MODE));
    let mut bounds = Vec::new();
    for (index, limit) in limits.iter().enumerate() {
        let place = validator.place(Part::FrequencyLimits, index);
        validator.require_all_positive(place, "a frequency limit", &[("min", limit.min), ("max", limit.max)]);
        match (limit.min, limit.max) {
            (None, None) => validator.log.fault(place, "a frequency limit needs a min, a max or both"),
            (Some(min), Some(max)) if min >= max => {
                validator.log.fault(place, "a frequency limit needs a max above its min")
            }
            _ => {}
        }
        bounds.extend(limit.min.map(|frequency| Bound { mode: limit.mode, frequency, is_upper: false }));
        bounds.extend(limit.max.map(|frequency| Bound { mode: limit.mode, frequency, is_upper: true }));
        if !(1..=modes).contains(&limit.mode) {
            let message = format!("a frequency limit names mode {}, but the modes run from 1 to {modes}", limit.mode);
            validator.log.fault(place, message);
        }
    }
    let highest_mode = limits.iter().map(|limit| limit.mode).max()?;
    Some(Box::new(Frequencies { bounds, highest_mode, modes: None }))
}

impl Frequencies {
    /// NaN if it is not known.
    fn frequency(&self, bound: &Bound) -> f64 {
        self.modes.as_ref().and_then(|modes| modes.frequencies().nth(bound.mode - 1)).unwrap_or(f64::NAN)
    }

    fn utilization(&self, bound: &Bound) -> f64 {
        let frequency = self.frequency(bound);
        forgiving_rounding(if bound.is_upper { frequency / bound.frequency } else { bound.frequency / frequency })
    }
}

impl Limit for Frequencies {
    fn boxed_clone(&self) -> Box<dyn Limit> {
        Box::new(self.clone())
    }

    fn constraints(&self) -> usize {
        self.bounds.len()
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
        for (constraint, bound) in out.iter_mut().zip(&self.bounds) {
            *constraint = self.utilization(bound) - 1.0;
        }
    }

    fn add_rows(
        &mut self,
        trial: &Trial<'_>,
        _: &mut Solution<'_>,
        rows: &mut Rows<'_>,
    ) -> Result<(), truss_fem::Error> {
        let modes = self.modes.as_ref().ok_or(truss_fem::Error::IllConditioned)?;
        let eigenvalues = modes.eigenvalues();
        for (constraint, bound) in self.bounds.iter().enumerate() {
            let mode = bound.mode - 1;
            let gradient = |a, b| trial.variables.modal_gradient(modes, a, b);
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

    fn report(&mut self, _: &Trial<'_>, _: &Response<'_>, analysis: &mut Analysis) {
        if let Some(modes) = &self.modes {
            analysis.frequencies = modes.frequencies().take(self.highest_mode).collect();
        }
        for bound in &self.bounds {
            analysis.limits.push(LimitResult {
                check: Check::Frequency,
                place: format!("mode {}", bound.mode),
                case: None,
                value: self.frequency(bound),
                limit: bound.frequency,
                utilization: self.utilization(bound),
                unit: "Hz".into(),
                limit_prefix: if bound.is_upper { "≤ " } else { "≥ " },
            });
        }
    }
}
