//! The normal distribution of CMA-ES, and its update after Hansen's tutorial (2016), with negative weights. The step
//! size of a large population is damped half as much as there.
//!
//! A Cholesky factor stands in for the symmetric root of the covariance (Krause et al., 2016), which saves the
//! eigenvalues.

use ga_core::Random;
use serde::{Deserialize, Serialize};

use super::tuning;
use crate::numerics::{add_scaled, cholesky, diagonal_matrix, dot, norm, scale};

/// The learning rates and the weights that suit a size and a population.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Rates {
    /// The weight of each rank. The positive ones sum to 1.
    weights: Vec<f64>,
    /// `μ_eff`.
    effective_parents: f64,
    step_path: f64,
    step_damping: f64,
    shape_path: f64,
    rank_one: f64,
    rank_many: f64,
}

impl Rates {
    fn new(size: usize, population: usize) -> Self {
        let n = size as f64;
        let middle = libm::log(0.5 * (population as f64 + 1.0));
        let mut weights: Vec<f64> = (1..=population).map(|rank| middle - libm::log(rank as f64)).collect();
        let (better, worse) = weights.split_at_mut(population / 2);
        let effective = |weights: &[f64]| weights.iter().sum::<f64>().powi(2) / dot(weights, weights);
        let parents = effective(better);

        let rank_one = 2.0 / ((n + 1.3) * (n + 1.3) + parents);
        let rank_many =
            (2.0 * (parents - 1.75 + 1.0 / parents) / ((n + 2.0) * (n + 2.0) + parents)).min(1.0 - rank_one);
        // The last keeps the covariance positive definite.
        let negative_total = (1.0 + rank_one / rank_many)
            .min(1.0 + 2.0 * effective(worse) / (parents + 2.0))
            .min((1.0 - rank_one - rank_many) / (n * rank_many));
        scale(better, 1.0 / better.iter().sum::<f64>());
        scale(worse, -negative_total / worse.iter().sum::<f64>());

        let step_path = (parents + 2.0) / (n + parents + 3.0);
        Self {
            weights,
            effective_parents: parents,
            step_path,
            step_damping: 1.0 + step_path + (((parents - 1.0) / (n + 1.0)).sqrt() - 1.0).max(0.0),
            shape_path: (4.0 + parents / n) / (n + 4.0 + 2.0 * parents / n),
            rank_one,
            rank_many,
        }
    }
}

/// One draw, before it is scaled by the step size and added to the mean.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Draw {
    /// From the standard normal distribution.
    standard: Vec<f64>,
    /// The same, shaped by the covariance.
    shaped: Vec<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Distribution {
    rates: Rates,
    mean: Vec<f64>,
    step_size: f64,
    /// Widens single coordinates, outside of what is learnt.
    stretch: Vec<f64>,
    /// The covariance, row after row. Only the lower triangle is kept up.
    covariance: Vec<f64>,
    factor: Vec<f64>,
    /// The share of the covariance that has been replaced since it was factorised.
    replaced: f64,
    step_path: Vec<f64>,
    shape_path: Vec<f64>,
}

impl Distribution {
    pub fn new(mean: Vec<f64>, step_size: f64, population: usize) -> Self {
        let size = mean.len();
        let identity = diagonal_matrix(&vec![1.0; size]);
        Self {
            rates: Rates::new(size, population),
            mean,
            step_size,
            stretch: vec![1.0; size],
            covariance: identity.clone(),
            factor: identity,
            replaced: 0.0,
            step_path: vec![0.0; size],
            shape_path: vec![0.0; size],
        }
    }

    pub fn population(&self) -> usize {
        self.rates.weights.len()
    }

    pub fn set_population(&mut self, population: usize) {
        self.rates = Rates::new(self.mean.len(), population);
    }

    /// The weights of the better half, by rank.
    pub fn parent_weights(&self) -> &[f64] {
        &self.rates.weights[..self.population() / 2]
    }

    pub fn effective_parents(&self) -> f64 {
        self.rates.effective_parents
    }

    pub fn deviation(&self, coordinate: usize) -> f64 {
        let variance = self.covariance[coordinate * self.mean.len() + coordinate];
        self.step_size * self.stretch[coordinate] * variance.sqrt()
    }

    pub fn keep_deviation_within(&mut self, coordinate: usize, least: f64, most: f64) {
        let deviation = self.deviation(coordinate);
        self.stretch[coordinate] *= deviation.max(least).min(most) / deviation;
    }

    /// As many draws as there are variables are at right angles to each other, which covers the directions better than
    /// chance does (Wang et al., 2019).
    pub fn draw_population(&self, random: &mut Random) -> Vec<Draw> {
        let size = self.mean.len();
        let mut draws: Vec<Draw> = Vec::with_capacity(self.population());
        for index in 0..self.population() {
            let mut standard: Vec<f64> = (0..size).map(|_| random.normal()).collect();
            let length = norm(&standard);
            for other in &draws[index - index % size..] {
                let along = dot(&standard, &other.standard) / dot(&other.standard, &other.standard);
                add_scaled(&mut standard, -along, &other.standard);
            }
            let length_left = norm(&standard);
            scale(&mut standard, length / length_left);
            let shaped = (0..size).map(|row| dot(&self.factor[row * size..][..=row], &standard)).collect();
            draws.push(Draw { standard, shaped });
        }
        draws
    }

    pub fn coordinate(&self, draw: &Draw, coordinate: usize) -> f64 {
        self.mean[coordinate] + self.step_size * self.stretch[coordinate] * draw.shaped[coordinate]
    }

    /// Learns from a population, best first. `None` if the covariance has degenerated.
    pub fn update(&mut self, ranked: &[&Draw]) -> Option<()> {
        let size = self.mean.len();
        let (mut standard, mut shaped) = (vec![0.0; size], vec![0.0; size]);
        for (draw, &weight) in ranked.iter().zip(self.parent_weights()) {
            add_scaled(&mut standard, weight, &draw.standard);
            add_scaled(&mut shaped, weight, &draw.shaped);
        }
        for ((mean, stretch), shift) in self.mean.iter_mut().zip(&self.stretch).zip(&shaped) {
            *mean += self.step_size * stretch * shift;
        }

        let Rates { effective_parents, step_path, step_damping, shape_path, .. } = self.rates;
        let extend = |path: &mut [f64], rate: f64, step: &[f64]| {
            scale(path, 1.0 - rate);
            add_scaled(path, (rate * (2.0 - rate) * effective_parents).sqrt(), step);
        };
        extend(&mut self.step_path, step_path, &standard);
        let n = size as f64;
        let relative_length = norm(&self.step_path) / (n.sqrt() * (1.0 - 0.25 / n + 1.0 / (21.0 * n * n)));
        // While the step size is far too small, it grows faster than the covariance should.
        let is_steady = relative_length < 1.4 + 2.0 / (n + 1.0);
        extend(&mut self.shape_path, shape_path, if is_steady { &shaped } else { &[] });
        self.step_size *= libm::exp((step_path / step_damping * (relative_length - 1.0)).min(1.0));
        self.update_covariance(ranked)
    }

    fn update_covariance(&mut self, ranked: &[&Draw]) -> Option<()> {
        let size = self.mean.len();
        let Rates { rank_one, rank_many, ref weights, .. } = self.rates;
        let kept = 1.0 - rank_one - rank_many * weights.iter().sum::<f64>();
        let rate = |(draw, &weight): (&&Draw, &f64)| {
            let shortening = if weight < 0.0 { size as f64 / dot(&draw.standard, &draw.standard) } else { 1.0 };
            rank_many * weight * shortening
        };
        let rates: Vec<f64> = ranked.iter().zip(weights).map(rate).collect();
        for (index, row) in self.covariance.chunks_mut(size).enumerate() {
            let row = &mut row[..=index];
            scale(row, kept);
            add_scaled(row, rank_one * self.shape_path[index], &self.shape_path);
            for (draw, rate) in ranked.iter().zip(&rates) {
                add_scaled(row, rate * draw.shaped[index], &draw.shaped);
            }
        }
        self.replaced += rank_one + rank_many;
        if self.replaced * size as f64 > tuning::STALE {
            self.factor = cholesky(&self.covariance, size)?;
            self.replaced = 0.0;
        }
        self.step_size.is_normal().then_some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_learns_the_shape_of_a_slanted_valley() {
        let height = |x: [f64; 2]| 1e6 * (x[0] - x[1]).powi(2) + (x[0] + x[1]).powi(2);
        let (mut distribution, mut random) = (Distribution::new(vec![1.0, 2.0], 1.0, 8), Random::new(1));
        for _ in 0..120 {
            let draws = distribution.draw_population(&mut random);
            let of = |draw: &Draw| height([0, 1].map(|coordinate| distribution.coordinate(draw, coordinate)));
            let mut ranked: Vec<&Draw> = draws.iter().collect();
            ranked.sort_by(|a, b| of(a).total_cmp(&of(b)));
            distribution.update(&ranked).unwrap();
        }
        // The inverse of the Hessian has a correlation of 1 − 2e-6.
        let [first, _, mixed, second] = distribution.covariance[..] else { unreachable!() };
        assert!((1e-7..4e-5).contains(&(1.0 - mixed / (first * second).sqrt())));
        assert!(norm(&distribution.mean) < 1e-8);
    }
}
