//! One step of the real variables: a quadratic programme with a diagonal Hessian, by the method of multipliers.
//!
//! It is not solved to the end, since the multipliers go on improving from round to round.

use memetic::numerics::{Interval, add_scaled, confine, dot};

use super::model::Model;
use super::tuning;

const MOST_NEWTON_STEPS: usize = 12;
/// Newton's method ends at a step below this share of the range searched.
const NEWTON_TOLERANCE: f64 = 1e-9;

/// Minimise `gᵀ d + ½ Σ curvatureᵢ dᵢ²` subject to the linearised limits, with `d` within its ranges.
pub(super) struct Subproblem<'a> {
    pub curvatures: &'a [f64],
    pub ranges: &'a [Interval],
    /// How far inside each limit to aim.
    pub margin: f64,
    pub stiffness: f64,
}

/// The augmented Lagrangian at one step.
struct Position {
    step: Vec<f64>,
    penalties: Vec<f64>,
    /// Each limit's multiplier plus its penalty times its value. Its positive part is the limit's weight.
    forces: Vec<f64>,
}

/// The slope and the curvature of a function of one number.
#[derive(Clone, Copy)]
struct Derivatives {
    slope: f64,
    curvature: f64,
}

impl Position {
    /// Adds what a limit does at the distance `at` in a direction that changes it at this `rate`.
    #[inline]
    fn add_limit(&self, limit: usize, rate: f64, at: f64, sum: &mut Derivatives) {
        let stiffness = self.penalties[limit] * rate;
        let force = self.forces[limit] + stiffness * at;
        if force > 0.0 {
            sum.slope += force * rate;
            sum.curvature += stiffness * rate;
        }
    }
}

impl Subproblem<'_> {
    /// Improves the model's multipliers, and gives the step.
    pub fn solve(&self, model: &mut Model<'_>) -> Option<Vec<f64>> {
        let penalties = model.penalties(|limit| {
            self.stiffness * if limit.owner.is_some() { 1.0 } else { tuning::SOFTNESS_WITHOUT_OWNER }
        });
        let limits = model.limits.iter().zip(&penalties);
        let forces = limits.map(|(limit, penalty)| limit.multiplier + penalty * (limit.value + self.margin)).collect();
        let mut position = Position { step: vec![0.0; model.x.len()], penalties, forces };
        for _ in 0..tuning::UPDATES {
            for _ in 0..tuning::DESCENTS {
                let direction = self.direction(model, &position)?;
                self.descend(model, &direction, &mut position)?;
            }
            let largest = model.largest_multiplier();
            for (limit, force) in model.limits.iter_mut().zip(&mut position.forces) {
                let multiplier = confine(*force, 0.0, largest);
                *force += multiplier - limit.multiplier;
                limit.multiplier = multiplier;
            }
        }
        Some(position.step)
    }

    /// The best move of each variable by itself.
    fn direction(&self, model: &Model<'_>, position: &Position) -> Option<Vec<f64>> {
        let weights: Vec<f64> = position.forces.iter().map(|force| force.max(0.0)).collect();
        let prices = model.prices(&weights)?;
        let best_move = |(variable, &step): (usize, &f64)| {
            let slope = model.gradient[variable] + self.curvatures[variable] * step + prices[variable];
            let curvature =
                self.curvatures[variable] + tuning::CROSS_CURVATURE * self.stiffness * model.costs[variable];
            let Interval { lower, upper } = self.ranges[variable];
            minimum(Interval { lower: lower - step, upper: upper - step }, 0.0, |at| {
                let mut sum = Derivatives { slope: slope + curvature * at, curvature };
                for &limit in &model.owned[variable] {
                    position.add_limit(limit, model.limits[limit].own_slope, at, &mut sum);
                }
                sum
            })
        };
        Some(position.step.iter().enumerate().map(best_move).collect())
    }

    /// Goes to the lowest point along a direction. Together the moves may overshoot, and this keeps them from it.
    fn descend(&self, model: &Model<'_>, direction: &[f64], position: &mut Position) -> Option<()> {
        let mut rates = model.changes(direction)?;
        for (rate, limit) in rates.iter_mut().zip(&model.limits) {
            *rate += limit.owner.map_or(0.0, |owner| limit.own_slope * direction[owner]);
        }
        let bent: Vec<f64> = direction.iter().zip(self.curvatures).map(|(part, curvature)| part * curvature).collect();
        let slope = dot(&model.gradient, direction) + dot(&bent, &position.step);
        let curvature = dot(&bent, direction);
        let length = minimum(Interval { lower: 0.0, upper: 1.0 }, 1.0, |at| {
            let mut sum = Derivatives { slope: slope + curvature * at, curvature };
            for (limit, &rate) in rates.iter().enumerate() {
                position.add_limit(limit, rate, at, &mut sum);
            }
            sum
        });
        add_scaled(&mut position.step, length, direction);
        for ((force, penalty), rate) in position.forces.iter_mut().zip(&position.penalties).zip(rates) {
            *force += length * penalty * rate;
        }
        Some(())
    }
}

/// The minimum of a convex function made of parabolas, by Newton's method within a bracket.
fn minimum(range: Interval, start: f64, derivatives: impl Fn(f64) -> Derivatives) -> f64 {
    let mut bracket = Interval::UNBOUNDED;
    let mut at = start;
    for _ in 0..MOST_NEWTON_STEPS {
        let Derivatives { slope, curvature } = derivatives(at);
        if slope > 0.0 {
            bracket.upper = at;
        } else {
            bracket.lower = at;
        }
        let next = confine(at - slope / curvature, range.lower, range.upper);
        if (next - at).abs() <= NEWTON_TOLERANCE * range.width() {
            return next;
        }
        let is_inside = bracket.lower < next && next < bracket.upper;
        at = if is_inside { next } else { 0.5 * (bracket.lower.max(range.lower) + bracket.upper.min(range.upper)) };
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_minimum_is_found_between_two_kinks_and_at_a_bound() {
        // The slope is x − 1, and 100 times as steep outside ±2.
        let derivatives = |at: f64| {
            let beyond = at - at.clamp(-2.0, 2.0);
            Derivatives { slope: at - 1.0 + 99.0 * beyond, curvature: if beyond == 0.0 { 1.0 } else { 100.0 } }
        };
        assert!((minimum(Interval { lower: -9.0, upper: 9.0 }, -8.0, derivatives) - 1.0).abs() < 1e-12);
        assert_eq!(minimum(Interval { lower: 3.0, upper: 9.0 }, 8.0, derivatives), 3.0);
    }
}
