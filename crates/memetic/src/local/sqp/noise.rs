//! Measures the noise of a black box near one point, from the high differences of its values along a short line
//! (after Moré and Wild, 2011). Rounding counts as noise, and so does a roughness finer than the line.

use ga_core::{Sample, Subject};
use serde::{Deserialize, Serialize};

use super::tuning;
use crate::local::coordinates::Coordinates;
use crate::numerics::{dot, max_norm, norm};
use crate::problem::value_of;

/// The places on the line, in spacings. They are uneven, or a rounded straight line could seem exact.
const NODES: [f64; 7] = [0.0, 0.83, 2.11, 2.94, 4.27, 5.09, 6.0];
/// A difference of this order leaves nothing of a smooth function over so short a line.
const ORDER: usize = 4;
/// Noise up to this share of a value is the rounding of double precision.
const EXACT: f64 = 100.0 * f64::EPSILON;
const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;

/// The noise of one function.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Noise {
    pub subject: Subject,
    /// Its standard deviation.
    pub level: f64,
    /// The level, over the function's change in a step of 1.
    pub share: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct NoiseProbe {
    /// The functions still to be measured, each with its noise on the last line, if that showed any.
    unresolved: Vec<(Subject, Option<f64>)>,
    found: Vec<Noise>,
    /// The lines evaluated so far.
    lines: usize,
}

impl NoiseProbe {
    pub fn new(subjects: Vec<Subject>) -> Self {
        Self { unresolved: subjects.into_iter().map(|subject| (subject, None)).collect(), found: Vec::new(), lines: 0 }
    }

    /// The points of the next line, which leads away from any bound that is near.
    pub fn points(&self, coordinates: &Coordinates, centre: &Sample) -> Vec<Vec<f64>> {
        let spacing = tuning::SPACINGS[self.lines];
        let along = |(index, room): (usize, crate::numerics::Interval)| {
            let draw = 2.0 * ((index + 1) as f64 * GOLDEN_RATIO).fract() - 1.0;
            let wanted = spacing * 0.5_f64.copysign(draw) + spacing * 0.5 * draw;
            [wanted, -wanted].into_iter().find(|step| room.contains(NODES[NODES.len() - 1] * step)).unwrap_or(0.0)
        };
        let direction: Vec<f64> = coordinates.step_ranges(centre.genes()).enumerate().map(along).collect();
        NODES[1..].iter().map(|&node| coordinates.moved(centre.genes(), node, &direction)).collect()
    }

    /// Returns what it has found, unless it wants another line.
    pub fn observe(&mut self, centre: &Sample, samples: &[Sample]) -> Option<Vec<Noise>> {
        let spacing = tuning::SPACINGS[self.lines];
        self.lines += 1;
        let has_failed = !samples.iter().all(Sample::is_finite);
        let is_last = self.lines == tuning::SPACINGS.len() || has_failed;
        self.unresolved.retain_mut(|(subject, last_level)| {
            let subject = *subject;
            let at_centre = value_of(centre.evaluation(), subject);
            let changes = samples.iter().map(|sample| value_of(sample.evaluation(), subject) - at_centre);
            let changes: Vec<f64> = [0.0].into_iter().chain(changes).collect();
            let (level, signal) = (noise_level(&changes), max_norm(&changes));
            if has_failed || last_level.is_some_and(|last| level > tuning::ROUGH * last) {
                return false;
            }
            *last_level = (signal > 0.0).then_some(level);
            if signal > 0.0 && level <= EXACT * at_centre.abs() {
                self.found.push(Noise { subject, level, share: 0.0 });
                return false;
            }
            let bend = divided_difference(&[NODES[0], NODES[3], NODES[6]], &[0.0, changes[3], changes[6]]);
            let curvature = 2.0 * (bend.value.abs() - 3.0 * level * bend.noise_gain) / (spacing * spacing);
            let share = level / (signal / (NODES[6] * spacing)).max(curvature);
            // It takes two lines to tell noise from kinks.
            let is_clear = signal > tuning::RESOLVED * level
                && (self.lines > 1 || level / signal * NODES[6] * spacing <= tuning::NOISY);
            let is_resolved = is_clear || (is_last && signal > 0.0 && subject == Subject::Objective);
            if is_resolved && share > tuning::NOISY {
                self.found.push(Noise { subject, level, share });
            }
            !is_resolved
        });
        (is_last || self.unresolved.is_empty()).then(|| std::mem::take(&mut self.found))
    }
}

struct Difference {
    value: f64,
    /// Its deviation where each of its values has a deviation of 1.
    noise_gain: f64,
}

fn divided_difference(nodes: &[f64], values: &[f64]) -> Difference {
    let weight =
        |node: &f64| 1.0 / nodes.iter().filter(|other| *other != node).map(|other| node - other).product::<f64>();
    let weights: Vec<f64> = nodes.iter().map(weight).collect();
    Difference { value: dot(&weights, values), noise_gain: norm(&weights) }
}

fn noise_level(values: &[f64]) -> f64 {
    let windows = NODES.windows(ORDER + 1).zip(values.windows(ORDER + 1));
    let differences = windows.map(|(nodes, values)| divided_difference(nodes, values));
    let estimates: Vec<f64> = differences.map(|difference| difference.value / difference.noise_gain).collect();
    norm(&estimates) / (estimates.len() as f64).sqrt()
}

#[cfg(test)]
mod tests {
    use ga_core::{Evaluation, Random, Space, Variable};

    use super::*;
    use crate::local::coordinates::Scaling;

    fn level_found(mut spoil: impl FnMut(f64) -> f64) -> f64 {
        let space = Space::new(vec![Variable::real(0.0, 1.0); 3]);
        let mut sample = |x: Vec<f64>| {
            let value = spoil(100.0 + x[0].exp() + 3.0 * x[1] * x[2]);
            Sample::new(&space, x, &Evaluation::new(value, [], []))
        };
        let (coordinates, centre) = (Coordinates::new(&space, Scaling::Linear), sample(vec![0.3, 1.0, 0.6]));
        let mut probe = NoiseProbe::new(vec![Subject::Objective]);
        loop {
            let samples: Vec<_> = probe.points(&coordinates, &centre).into_iter().map(&mut sample).collect();
            if let Some(found) = probe.observe(&centre, &samples) {
                return found[0].level;
            }
        }
    }

    #[test]
    fn rounding_and_random_errors_are_measured_to_an_order_of_magnitude() {
        let mut random = Random::new(2);
        assert!(level_found(|value| value) < 1e-13);
        // Rounding to a step of 0.001 has a deviation of 0.00029.
        assert!((3e-5..3e-3).contains(&level_found(|value| (1000.0 * value).round() / 1000.0)));
        assert!((1e-7..1e-5).contains(&level_found(|value| value + 1e-6 * random.normal())));
    }
}
