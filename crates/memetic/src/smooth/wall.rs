//! Finds the value of one variable at which the objective jumps up or stops being finite, and makes it a bound.
//! Tariffs and switches make such walls, and the optimum often lies against one.

use ga_core::Sample;
use serde::{Deserialize, Serialize};

use super::Chart;

/// In the chart's coordinates.
const RESOLUTION: f64 = 1e-10;

pub(super) enum Finding {
    Points(Vec<Vec<f64>>),
    /// The chart has its new bound.
    Fenced,
    /// No one variable is to blame.
    None,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct WallSearch {
    jump: f64,
    /// The axis to blame, with a value on this side of the wall and one beyond.
    bracket: Option<(usize, f64, f64)>,
}

impl WallSearch {
    /// Starts by moving each variable alone to where it is in `beyond`.
    pub fn new(chart: &Chart, centre: &Sample, beyond: &Sample, jump: f64) -> (Self, Vec<Vec<f64>>) {
        let points = chart.axes.iter().map(|axis| with(centre, axis.variable, beyond.genes()[axis.variable]));
        (Self { jump, bracket: None }, points.collect())
    }

    pub fn observe(&mut self, chart: &mut Chart, centre: &Sample, gradient: &[f64], samples: &[Sample]) -> Finding {
        let value = |axis: usize, sample: &Sample| sample.genes()[chart.axes[axis].variable];
        let stretch = |axis: usize| chart.axes[axis].stretch(value(axis, centre));
        let crossed = |axis: usize, sample: &Sample| {
            let predicted =
                centre.objective() + gradient[axis] * (value(axis, sample) - value(axis, centre)) / stretch(axis);
            !sample.is_finite() || sample.objective() - predicted > 0.5 * self.jump
        };
        let (axis, near, far) = match self.bracket {
            Some((axis, near, _)) if crossed(axis, &samples[0]) => (axis, near, value(axis, &samples[0])),
            Some((axis, _, far)) => (axis, value(axis, &samples[0]), far),
            None => match (0..samples.len()).find(|&axis| crossed(axis, &samples[axis])) {
                Some(axis) => (axis, value(axis, centre), value(axis, &samples[axis])),
                None => return Finding::None,
            },
        };
        let middle = near + 0.5 * (far - near);
        if (far - near).abs() > RESOLUTION * stretch(axis) && middle != near && middle != far {
            self.bracket = Some((axis, near, far));
            return Finding::Points(vec![with(centre, chart.axes[axis].variable, middle)]);
        }
        let axis = &mut chart.axes[axis];
        *if far > near { &mut axis.upper } else { &mut axis.lower } = near;
        Finding::Fenced
    }
}

fn with(centre: &Sample, variable: usize, gene: f64) -> Vec<f64> {
    let mut genes = centre.genes().to_vec();
    genes[variable] = gene;
    genes
}
