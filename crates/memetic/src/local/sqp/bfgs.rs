//! The Hessian of the Lagrangian, estimated by the BFGS update with Powell's damping.

use serde::{Deserialize, Serialize};

use super::tuning;
use crate::local::coordinates::Coordinates;
use crate::numerics::{Curvature, add_scaled, diagonal_matrix, dot, norm, normal_or_one, scale};

/// A symmetric positive definite matrix `H`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Hessian {
    /// `H`, row after row.
    entries: Vec<f64>,
    /// `J` with `J Jᵀ = H⁻¹`, column after column. Updating it takes the square of the size, and not the cube.
    inverse_factor: Option<Vec<f64>>,
}

impl Hessian {
    /// On a logarithmic axis a linear objective has its slope for its curvature.
    pub fn first_guess(coordinates: &Coordinates, gradient: &[f64]) -> Self {
        let length = normal_or_one(norm(gradient));
        let curvatures = coordinates.axes.iter().zip(gradient).map(|(axis, slope)| {
            if axis.is_logarithmic() {
                slope.abs() + tuning::LEAST_LOGARITHMIC_CURVATURE * length
            } else {
                tuning::FIRST_LINEAR_CURVATURE * length
            }
        });
        Self::diagonal(&curvatures.collect::<Vec<_>>())
    }

    fn diagonal(curvatures: &[f64]) -> Self {
        let inverse_factor = || diagonal_matrix(&curvatures.iter().map(|value| 1.0 / value.sqrt()).collect::<Vec<_>>());
        Self {
            entries: diagonal_matrix(curvatures),
            inverse_factor: (curvatures.len() > tuning::REFACTORISED_UP_TO).then(inverse_factor),
        }
    }

    pub fn curvature(&self) -> Curvature<'_> {
        self.inverse_factor.as_deref().map_or(Curvature::Matrix(&self.entries), Curvature::InverseFactor)
    }

    /// For coordinates whose unit steps have grown by these factors.
    pub fn rescale(&mut self, factors: &[f64]) {
        for (row, of_row) in self.entries.chunks_mut(factors.len()).zip(factors) {
            row.iter_mut().zip(factors).for_each(|(entry, of_column)| *entry *= of_row * of_column);
        }
        for column in self.inverse_factor.iter_mut().flat_map(|factor| factor.chunks_mut(factors.len())) {
            column.iter_mut().zip(factors).for_each(|(entry, of_row)| *entry /= of_row);
        }
    }

    fn times(&self, vector: &[f64]) -> Vec<f64> {
        self.entries.chunks(vector.len()).map(|row| dot(row, vector)).collect()
    }

    /// Learns from the `change` of the gradient over `step`. Only if it `may_shrink` does it scale the whole.
    pub fn update(&mut self, step: &[f64], mut change: Vec<f64>, may_shrink: bool) {
        let mut predicted_change = self.times(step);
        let mut predicted_curvature = dot(step, &predicted_change);
        let found_curvature = dot(step, &change);

        // Oren and Luenberger's self-scaling. Far from the optimum the curvature falls by orders, which rank-two
        // updates alone are slow to follow.
        if may_shrink && found_curvature > 0.0 && found_curvature < predicted_curvature {
            let factor = (found_curvature / predicted_curvature).max(tuning::LEAST_SELF_SCALING);
            scale(&mut self.entries, factor);
            if let Some(inverse_factor) = &mut self.inverse_factor {
                scale(inverse_factor, 1.0 / factor.sqrt());
            }
            scale(&mut predicted_change, factor);
            predicted_curvature *= factor;
        }

        if found_curvature < tuning::LEAST_CURVATURE_KEPT * predicted_curvature {
            let weight =
                (1.0 - tuning::LEAST_CURVATURE_KEPT) * predicted_curvature / (predicted_curvature - found_curvature);
            scale(&mut change, weight);
            add_scaled(&mut change, 1.0 - weight, &predicted_change);
        }

        let damped_curvature = dot(step, &change);
        if damped_curvature.is_normal() && predicted_curvature.is_normal() {
            for (index, row) in self.entries.chunks_mut(step.len()).enumerate() {
                add_scaled(row, change[index] / damped_curvature, &change);
                add_scaled(row, -predicted_change[index] / predicted_curvature, &predicted_change);
            }
            // The same update in product form.
            let mean_curvature = damped_curvature.sqrt() * predicted_curvature.sqrt();
            for column in self.inverse_factor.iter_mut().flat_map(|factor| factor.chunks_mut(step.len())) {
                let along = dot(column, &predicted_change) / mean_curvature - dot(column, &change) / damped_curvature;
                add_scaled(column, along, step);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn identity() -> Hessian {
        Hessian::diagonal(&[1.0, 1.0])
    }

    #[track_caller]
    fn assert_close(found: &[f64], expected: &[f64]) {
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}, not {expected:?}");
    }

    #[test]
    fn conjugate_steps_recover_the_hessian_of_a_quadratic() {
        let exact = Hessian { entries: vec![4.0, 1.0, 1.0, 3.0], inverse_factor: None };
        let mut estimate = identity();
        for step in [[1.0, 0.0], [-1.0, 4.0]] {
            estimate.update(&step, exact.times(&step), true);
            assert_close(&estimate.times(&step), &exact.times(&step));
        }
        assert_close(&estimate.entries, &exact.entries);
    }

    #[test]
    fn negative_curvature_leaves_a_fifth_of_the_old_and_the_matrix_definite() {
        let mut estimate = identity();
        estimate.update(&[1.0, 0.0], vec![-3.0, 2.0], true);
        let [a, b, c, d] = estimate.entries[..] else { unreachable!() };
        assert_close(&[a, b], &[0.2, c]);
        assert!(a * d - b * c > 0.0);
    }

    #[test]
    fn a_fall_in_curvature_shrinks_the_other_directions_by_at_most_half() {
        for (found, other) in [(0.8, 0.8), (0.25, 0.5)] {
            let mut estimate = identity();
            estimate.update(&[1.0, 0.0], vec![found, 0.0], true);
            assert_close(&estimate.entries, &[found, 0.0, 0.0, other]);
        }
    }

    #[test]
    fn the_inverse_factor_follows_updates_and_rescaling() {
        let size = tuning::REFACTORISED_UP_TO + 1;
        let mut random = ga_core::Random::new(1);
        let mut draw = || (0..size).map(|_| random.between(0.5, 2.0)).collect::<Vec<_>>();
        let mut estimate = Hessian::diagonal(&draw());
        for _ in 0..5 {
            estimate.update(&draw(), draw(), true);
            estimate.rescale(&draw());
        }
        let vector = draw();
        let (product, mut restored) = (estimate.times(&vector), vec![0.0; size]);
        for column in estimate.inverse_factor.unwrap().chunks(size) {
            add_scaled(&mut restored, dot(column, &product), column);
        }
        assert!(restored.iter().zip(&vector).all(|(a, b)| (a - b).abs() < 1e-9));
    }

    #[test]
    fn a_step_of_no_length_teaches_nothing() {
        let mut estimate = identity();
        estimate.update(&[0.0, 0.0], vec![1.0, 1.0], true);
        assert_eq!(estimate.entries, identity().entries);
    }
}
