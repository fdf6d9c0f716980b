use ga_core::{Batch, Context, Sample, Space, Subject};
use serde::{Deserialize, Serialize};

use super::tuning;
use crate::numerics::{
    Curvature, Interval, QuadraticProgramme, USUAL_TOLERANCE, add_scaled, cholesky, confine, dot, norm, normal_or_one,
    scale,
};
use crate::problem::{constraints_of, free_variables, is_discrete, value_of, working_range};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Trend {
    /// The real variables, each with its side of the box.
    sides: Vec<(usize, Interval)>,
    /// The other variables keep these genes.
    held: Vec<f64>,
    round: u32,
    points_left: usize,
    /// The normal equations: the products of the terms with each other, and then with each function.
    products: Vec<f64>,
    moments: Vec<Vec<f64>>,
}

impl Trend {
    /// Over the whole working range around `genes`.
    pub fn new(space: &Space, genes: &[f64]) -> Self {
        let reals = free_variables(space).filter(|&index| !is_discrete(&space.variables()[index]));
        let sides = reals.map(|index| (index, working_range(&space.variables()[index], genes[index]))).collect();
        Self::within(space, sides, genes.to_vec(), 0)
    }

    fn within(space: &Space, sides: Vec<(usize, Interval)>, held: Vec<f64>, round: u32) -> Self {
        let terms = 1 + 2 * sides.len();
        Self {
            sides,
            held,
            round,
            points_left: tuning::POINTS_PER_TERM * terms,
            products: vec![0.0; terms * terms],
            moments: vec![vec![0.0; terms]; 1 + space.inequalities() + space.equalities()],
        }
    }

    pub fn propose(&self, context: &mut Context<'_>, batch: &mut Batch) {
        for _ in 0..self.points_left.min(tuning::BATCH) {
            let genes = batch.push(&self.held);
            for &(index, side) in &self.sides {
                genes[index] = side.at(context.random.uniform());
            }
        }
    }

    pub fn observe(&mut self, space: &Space, samples: &[Sample]) {
        self.points_left = self.points_left.saturating_sub(samples.len());
        for sample in samples.iter().filter(|sample| sample.is_finite()) {
            // From −1 to 1 across the box.
            let place =
                |&(index, side): &(usize, Interval)| 2.0 * (sample.genes()[index] - side.lower) / side.width() - 1.0;
            let places = self.sides.iter().map(place);
            let terms: Vec<f64> = [1.0].into_iter().chain(places.clone()).chain(places.map(|x| x * x)).collect();
            for (index, row) in self.products.chunks_mut(terms.len()).enumerate() {
                add_scaled(&mut row[..=index], terms[index], &terms);
            }
            for (moments, subject) in self.moments.iter_mut().zip(subjects(space)) {
                add_scaled(moments, value_of(sample.evaluation(), subject), &terms);
            }
        }
    }

    pub fn is_fitted(&self) -> bool {
        self.points_left == 0
    }

    /// The genes at the trend's optimum, and the search that follows in a smaller box around them, if one does.
    pub fn conclude(self, space: &Space) -> (Vec<f64>, Option<Self>) {
        let step = self.least_point(space).unwrap_or_else(|| vec![0.0; self.sides.len()]);
        let mut genes = self.held;
        let mut sides = self.sides;
        for ((index, side), step) in sides.iter_mut().zip(step) {
            genes[*index] = side.at(0.5 * (1.0 + step));
            let (lower, upper) = space.variables()[*index].gene_bounds();
            let half = 0.5 * tuning::SHRINKING * side.width();
            let middle = confine(genes[*index], lower + half, upper - half);
            *side = Interval { lower: middle - half, upper: middle + half };
        }
        let next = (self.round + 1 < tuning::ROUNDS).then(|| Self::within(space, sides, genes.clone(), self.round + 1));
        (genes, next)
    }

    /// `None` if too few points could be evaluated, or the fitted limits exclude the box.
    fn least_point(&self, space: &Space) -> Option<Vec<f64>> {
        let size = self.sides.len();
        let lower = cholesky(&self.products, 1 + 2 * size)?;
        let mut fits = self.moments.iter().map(|moments| solve(&lower, moments));
        let objective = fits.next()?;
        let (gradient, bends) = objective[1..].split_at(size);
        let mean_bend = bends.iter().sum::<f64>() / size as f64;
        let least = normal_or_one(tuning::LEAST_OF_MEAN * mean_bend.abs() + tuning::LEAST_OF_GRADIENT * norm(gradient));
        let curvatures: Vec<f64> =
            bends.iter().map(|bend| 2.0 * (bend + tuning::POOLING * (mean_bend - bend)).max(least)).collect();

        let (mut normals, mut ranges) = (Vec::new(), Vec::new());
        for (mut fit, subject) in fits.zip(constraints_of(space)) {
            let length = norm(&fit[1..=size]);
            if length.is_normal() {
                scale(&mut fit, 1.0 / length);
                normals.extend_from_slice(&fit[1..=size]);
                let lower = if matches!(subject, Subject::Equality(_)) { -fit[0] } else { f64::NEG_INFINITY };
                ranges.push(Interval { lower, upper: -fit[0] });
            }
        }
        ranges.extend(vec![Interval::UNBOUNDED.limited_to(1.0); size]);
        let hessian = Curvature::Diagonal(&curvatures);
        let programme =
            QuadraticProgramme { hessian, gradient, normals: &normals, ranges: &ranges, tolerance: USUAL_TOLERANCE };
        programme.solve().ok().map(|minimum| minimum.step)
    }
}

fn subjects(space: &Space) -> impl Iterator<Item = Subject> {
    [Subject::Objective].into_iter().chain(constraints_of(space))
}

/// `x` with `L Lᵀ x = right`.
fn solve(lower: &[f64], right: &[f64]) -> Vec<f64> {
    let size = right.len();
    let mut x = right.to_vec();
    for row in 0..size {
        x[row] = (x[row] - dot(&lower[row * size..][..row], &x)) / lower[row * size + row];
    }
    for row in (0..size).rev() {
        x[row] /= lower[row * size + row];
        let solved = x[row];
        add_scaled(&mut x[..row], -solved, &lower[row * size..]);
    }
    x
}

#[cfg(test)]
mod tests {
    use ga_core::{Evaluation, Random, Variable};

    use super::*;

    #[test]
    fn it_sees_through_ripples_to_the_least_point_on_a_limit() {
        // The nearest point to (1, 1) with x + y ≤ −2 is (−1, −1).
        let space = Space::new(vec![Variable::real(-5.0, 5.0); 2]).with_inequalities(1);
        let (mut trend, mut random) = (Trend::new(&space, &[0.0, 0.0]), Random::new(1));
        while !trend.is_fitted() {
            let x = vec![random.between(-5.0, 5.0), random.between(-5.0, 5.0)];
            let objective = x.iter().map(|x| (x - 1.0).powi(2) + (40.0 * x).sin()).sum();
            let evaluation = Evaluation::new(objective, [x[0] + x[1] + 2.0], []);
            trend.observe(&space, &[Sample::new(&space, x, &evaluation)]);
        }
        let (genes, _) = trend.conclude(&space);
        assert!((genes[0] + genes[1] + 2.0).abs() < 1e-9 && (genes[0] + 1.0).abs() < 0.1, "{genes:?}");
    }
}
