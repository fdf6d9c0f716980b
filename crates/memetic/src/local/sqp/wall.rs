//! Finds the value of one variable at which the objective jumps up or stops being finite, and makes it a bound.
//! Tariffs and switches make such walls, and the optimum often lies against one.

use ga_core::Sample;
use serde::{Deserialize, Serialize};

use super::tuning;
use crate::local::coordinates::Coordinates;

pub(super) enum WallStep {
    Evaluate(Vec<Vec<f64>>),
    /// The coordinates have their new bound.
    Bounded,
    /// No one variable is to blame.
    NotFound,
}

/// Two values of one variable with the wall between them.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Bracket {
    axis: usize,
    /// On the centre's side.
    near: f64,
    far: f64,
}

/// Moves each variable alone to find the one to blame, and then bisects.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct WallSearch {
    /// How far the objective jumps.
    height: f64,
    bracket: Option<Bracket>,
}

impl WallSearch {
    /// A search for a jump of this height, and its first points. Each has one variable where it is in `beyond`.
    pub fn begin(height: f64, coordinates: &Coordinates, centre: &Sample, beyond: &Sample) -> (Self, Vec<Vec<f64>>) {
        let points =
            coordinates.axes.iter().map(|axis| with_gene(centre, axis.variable, beyond.genes()[axis.variable]));
        (Self { height, bracket: None }, points.collect())
    }

    pub fn observe(
        &mut self,
        coordinates: &mut Coordinates,
        centre: &Sample,
        gradient: &[f64],
        samples: &[Sample],
    ) -> WallStep {
        let Some(bracket) = self.narrowed(coordinates, centre, gradient, samples) else { return WallStep::NotFound };
        let Bracket { near, far, .. } = bracket;
        let axis = &mut coordinates.axes[bracket.axis];
        let middle = near + 0.5 * (far - near);
        let is_wide = (far - near).abs() > tuning::WALL_RESOLUTION * axis.derivative(centre.genes()[axis.variable]);
        if is_wide && middle != near && middle != far {
            self.bracket = Some(bracket);
            return WallStep::Evaluate(vec![with_gene(centre, axis.variable, middle)]);
        }
        if far > near {
            axis.upper = near;
        } else {
            axis.lower = near;
        }
        WallStep::Bounded
    }

    /// The bracket that `samples` leave, or `None` if none of the first points is beyond the wall.
    fn narrowed(
        &self,
        coordinates: &Coordinates,
        centre: &Sample,
        gradient: &[f64],
        samples: &[Sample],
    ) -> Option<Bracket> {
        let value = |axis: usize, sample: &Sample| sample.genes()[coordinates.axes[axis].variable];
        let is_beyond = |axis: usize, sample: &Sample| {
            let from = value(axis, centre);
            let change = gradient[axis] * (value(axis, sample) - from) / coordinates.axes[axis].derivative(from);
            let predicted = centre.objective() + change;
            !sample.is_finite() || sample.objective() - predicted > 0.5 * self.height
        };
        let Some(mut bracket) = self.bracket else {
            let axis = (0..samples.len()).find(|&axis| is_beyond(axis, &samples[axis]))?;
            return Some(Bracket { axis, near: value(axis, centre), far: value(axis, &samples[axis]) });
        };
        let middle = value(bracket.axis, &samples[0]);
        if is_beyond(bracket.axis, &samples[0]) {
            bracket.far = middle;
        } else {
            bracket.near = middle;
        }
        Some(bracket)
    }
}

fn with_gene(centre: &Sample, variable: usize, gene: f64) -> Vec<f64> {
    let mut genes = centre.genes().to_vec();
    genes[variable] = gene;
    genes
}

#[cfg(test)]
mod tests {
    use ga_core::{Evaluation, Space, Variable};

    use super::*;
    use crate::local::coordinates::Scaling;

    /// The bounds after a search from (0.5, 0.5) toward (0.9, 0.1), on a slope with `surcharge` added.
    fn bounds_found(surcharge: impl Fn(&[f64]) -> f64) -> Option<[(f64, f64); 2]> {
        let space = Space::new(vec![Variable::real(0.0, 1.0); 2]);
        let sample =
            |x: Vec<f64>| Sample::new(&space, x.clone(), &Evaluation::new(x[1] - x[0] + surcharge(&x), [], []));
        let mut coordinates = Coordinates::new(&space, Scaling::Linear);
        let centre = sample(vec![0.5, 0.5]);
        let (mut search, mut points) = WallSearch::begin(3.0, &coordinates, &centre, &sample(vec![0.9, 0.1]));
        loop {
            let samples: Vec<_> = points.into_iter().map(sample).collect();
            match search.observe(&mut coordinates, &centre, &[-1.0, 1.0], &samples) {
                WallStep::Evaluate(next) => points = next,
                WallStep::Bounded => break,
                WallStep::NotFound => return None,
            }
        }
        Some([0, 1].map(|axis| (coordinates.axes[axis].lower, coordinates.axes[axis].upper)))
    }

    #[test]
    fn a_jump_becomes_a_bound_just_short_of_it() {
        let [(lower, upper), other] = bounds_found(|x| if x[0] > 0.77 { 3.0 } else { 0.0 }).unwrap();
        assert!((0.77 - 1e-9..=0.77).contains(&upper));
        assert_eq!((lower, other), (0.0, (0.0, 1.0)));
    }

    #[test]
    fn so_does_the_edge_of_a_region_that_fails() {
        let [_, (lower, _)] = bounds_found(|x| if x[1] < 0.31 { f64::NAN } else { 0.0 }).unwrap();
        assert!((0.31..0.31 + 1e-9).contains(&lower));
    }

    #[test]
    fn a_wall_that_takes_two_variables_to_reach_is_not_found() {
        assert_eq!(bounds_found(|x| if x[0] - x[1] > 0.6 { 3.0 } else { 0.0 }), None);
    }
}
