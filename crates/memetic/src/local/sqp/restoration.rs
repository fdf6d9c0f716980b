//! Feasibility restoration: a Levenberg-Marquardt step toward the limits, for when the linearised ones cannot all
//! be met.

use super::tuning;
use crate::local::linearization::{Constraint, Linearization};
use crate::numerics::{Curvature, Interval, QuadraticProgramme, USUAL_TOLERANCE, confine, dot};

pub(super) struct Restoration {
    pub step: Vec<f64>,
    /// The predicted change of the squared distance to the limits.
    pub predicted_change: f64,
}

/// Minimises the squares of slacks given to the most violated rows. No other row may get worse than it is.
///
/// `None` if that gains too little.
pub(super) fn restore(linear: &Linearization, step_ranges: &[Interval], margin: f64) -> Option<Restoration> {
    let size = step_ranges.len();
    let relaxed = rows_to_relax(&linear.constraints, size + tuning::SPARE_SLACKS);

    let mut normals = Vec::new();
    let mut ranges = Vec::new();
    for (row, constraint) in linear.constraints.iter().enumerate() {
        normals.extend_from_slice(linear.normal(row));
        normals.extend(relaxed.iter().map(|&owner| f64::from(owner == row)));
        let range = constraint.range(margin);
        ranges.push(if relaxed.contains(&row) { range } else { range.widened_to(0.0) });
    }
    ranges.extend_from_slice(step_ranges);
    ranges.extend(relaxed.iter().map(|_| Interval::UNBOUNDED));

    let distances = relaxed.iter().map(|&row| linear.constraints[row].distance());
    let squared_distance: f64 = distances.map(|distance| distance * distance).sum();
    let damping = confine(tuning::DAMPING * squared_distance.sqrt(), tuning::LEAST_DAMPING, tuning::MOST_DAMPING);
    let mut curvatures = vec![damping; size];
    curvatures.resize(size + relaxed.len(), 1.0);

    let programme = QuadraticProgramme {
        hessian: Curvature::Diagonal(&curvatures),
        gradient: &vec![0.0; curvatures.len()],
        normals: &normals,
        ranges: &ranges,
        tolerance: USUAL_TOLERANCE,
    };
    let mut step = programme.solve().ok()?.step;
    let slacks = step.split_off(size);
    let predicted_change = dot(&slacks, &slacks) - squared_distance;
    if predicted_change >= -tuning::LEAST_PROGRESS * squared_distance {
        return None;
    }
    Some(Restoration { step, predicted_change })
}

/// The violated rows and the equalities, furthest first.
fn rows_to_relax(constraints: &[Constraint], most: usize) -> Vec<usize> {
    let mut rows: Vec<usize> = (0..constraints.len()).collect();
    rows.retain(|&row| constraints[row].distance() > 0.0 || constraints[row].is_equality());
    rows.sort_by(|&a, &b| constraints[b].distance().total_cmp(&constraints[a].distance()));
    rows.truncate(most);
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One variable that must be at least `least` and at most `most`.
    fn between(least: f64, most: f64) -> Option<Restoration> {
        let linear = Linearization::of_inequalities(&[0.0], &[(least, &[-1.0]), (-most, &[1.0])]);
        restore(&linear, &[Interval::UNBOUNDED], 0.0)
    }

    #[test]
    fn contradictory_limits_are_met_halfway() {
        // The squared distance falls from 3² + 1² to 2² + 2².
        let found = between(3.0, -1.0).unwrap();
        assert!((found.step[0] - 1.0).abs() < 0.01 && (found.predicted_change + 2.0).abs() < 0.01);
        assert!(between(2.0, -2.0).is_none());
    }

    #[test]
    fn a_limit_that_is_met_stays_met() {
        assert!((between(3.0, 0.5).unwrap().step[0] - 0.5).abs() < 1e-12);
    }
}
