use super::factors::{Curvature, Directions, Factors};
use crate::numerics::interval::Interval;
use crate::numerics::vector::{add_scaled, dot, max_norm};

/// A limit is violated beyond the rounding error of its value: as a rule so much, and so much of the step's size.
pub(crate) const USUAL_TOLERANCE: f64 = 1e-15;
const RELATIVE_TOLERANCE: f64 = 1e-13;
/// A solve enforces about one limit for each variable. Far more mean that rounding has made it cycle.
const BASE_ITERATIONS: usize = 50;
const ITERATIONS_PER_VARIABLE: usize = 10;

/// Minimise `½ dᵀ H d + gᵀ d` with each `normal · d`, and then each component of `d`, within its range.
pub(crate) struct QuadraticProgramme<'a> {
    pub hessian: Curvature<'a>,
    pub gradient: &'a [f64],
    /// The limits' normals, one after another.
    pub normals: &'a [f64],
    /// The range of each *limit*: the normals first, and then the components.
    pub ranges: &'a [Interval],
    /// By how much a limit may be missed.
    pub tolerance: f64,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    NotConvex,
    Infeasible,
}

#[derive(Debug)]
pub(crate) struct Minimum {
    pub step: Vec<f64>,
    /// The multiplier of each normal: positive at the top of its range, negative at the bottom.
    pub multipliers: Vec<f64>,
}

impl QuadraticProgramme<'_> {
    pub fn solve(&self) -> Result<Minimum, Failure> {
        let mut solver = Solver::at_unconstrained_minimum(self)?;
        for _ in 0..BASE_ITERATIONS + ITERATIONS_PER_VARIABLE * self.gradient.len() {
            match solver.most_violated() {
                Some(violated) => solver.enforce(violated)?,
                None => return solver.into_minimum(),
            }
        }
        Err(Failure::Infeasible)
    }

    fn normal_count(&self) -> usize {
        self.ranges.len() - self.gradient.len()
    }

    /// The product of a limit's normal with `vector`.
    #[inline]
    fn along(&self, limit: usize, vector: &[f64]) -> f64 {
        match limit.checked_sub(self.normal_count()) {
            Some(component) => vector[component],
            None => dot(&self.normals[limit * self.gradient.len()..], vector),
        }
    }
}

#[derive(Clone, Copy)]
struct Violated {
    limit: usize,
    /// 1 at the top of the range, −1 at the bottom.
    sign: f64,
    excess: f64,
}

#[derive(Clone, Copy)]
struct Active {
    limit: usize,
    sign: f64,
    multiplier: f64,
}

/// The active limit whose multiplier reaches 0 first.
#[derive(Clone, Copy)]
struct Blocking {
    /// Its place in the active set.
    position: usize,
    length: f64,
}

struct Solver<'a> {
    programme: &'a QuadraticProgramme<'a>,
    step: Vec<f64>,
    /// The active limits, in the order of the factors' columns.
    active: Vec<Active>,
    /// Whether each limit is active.
    is_active: Vec<bool>,
    /// The limits found violated at the last look.
    suspects: Vec<usize>,
    factors: Factors,
    directions: Directions,
}

impl<'a> Solver<'a> {
    fn at_unconstrained_minimum(programme: &'a QuadraticProgramme<'a>) -> Result<Self, Failure> {
        let size = programme.gradient.len();
        let factors = Factors::new(programme.hessian, size).ok_or(Failure::NotConvex)?;
        Ok(Self {
            programme,
            step: factors.newton_step(programme.gradient),
            active: Vec::with_capacity(size),
            is_active: vec![false; programme.ranges.len()],
            suspects: Vec::new(),
            factors,
            directions: Directions::new(size),
        })
    }

    /// Only the suspects are checked, until none of them is left.
    fn most_violated(&mut self) -> Option<Violated> {
        let tolerance = self.programme.tolerance + RELATIVE_TOLERANCE * max_norm(&self.step);
        self.most_violated_suspect(tolerance).or_else(|| {
            self.suspects.extend(0..self.programme.ranges.len());
            self.most_violated_suspect(tolerance)
        })
    }

    /// Also clears the suspects that are no longer violated.
    fn most_violated_suspect(&mut self, tolerance: f64) -> Option<Violated> {
        let mut worst: Option<Violated> = None;
        self.suspects.retain(|&limit| {
            if self.is_active[limit] {
                return false;
            }
            let value = self.programme.along(limit, &self.step);
            let range = self.programme.ranges[limit];
            let candidate = if value > range.upper {
                Violated { limit, sign: 1.0, excess: value - range.upper }
            } else {
                Violated { limit, sign: -1.0, excess: range.lower - value }
            };
            if candidate.excess > worst.map_or(tolerance, |worst| worst.excess) {
                worst = Some(candidate);
            }
            candidate.excess > tolerance
        });
        worst
    }

    /// Raises the limit's multiplier until the limit is met, and makes it active.
    fn enforce(&mut self, Violated { limit, sign, mut excess }: Violated) -> Result<(), Failure> {
        let mut multiplier = 0.0;
        loop {
            self.factors.find_directions(|vector| sign * self.programme.along(limit, vector), &mut self.directions);
            let rate = self.directions.approach_rate;
            let full_length = rate.map_or(f64::INFINITY, |rate| excess / rate);
            let blocking = self.first_to_block().filter(|blocking| blocking.length < full_length);
            let length = blocking.map_or(full_length, |blocking| blocking.length);
            if !length.is_finite() {
                return Err(Failure::Infeasible);
            }

            if let Some(rate) = rate {
                add_scaled(&mut self.step, -length, &self.directions.primal);
                excess -= length * rate;
            }
            for (active, fall) in self.active.iter_mut().zip(&self.directions.dual) {
                active.multiplier -= length * fall;
            }
            multiplier += length;

            let Some(Blocking { position, .. }) = blocking else { break };
            let dropped = self.active.remove(position);
            self.is_active[dropped.limit] = false;
            self.factors.remove(position);
        }
        self.factors.add(&mut self.directions);
        self.active.push(Active { limit, sign, multiplier });
        self.is_active[limit] = true;
        Ok(())
    }

    fn first_to_block(&self) -> Option<Blocking> {
        let falls = self.active.iter().zip(&self.directions.dual).enumerate();
        falls
            .filter(|(_, (_, fall))| **fall > 0.0)
            .map(|(position, (active, fall))| Blocking { position, length: active.multiplier / fall })
            .min_by(|a, b| a.length.total_cmp(&b.length))
    }

    fn into_minimum(self) -> Result<Minimum, Failure> {
        if !self.step.iter().all(|component| component.is_finite()) {
            return Err(Failure::NotConvex);
        }
        let mut multipliers = vec![0.0; self.programme.normal_count()];
        for active in &self.active {
            if let Some(multiplier) = multipliers.get_mut(active.limit) {
                *multiplier = active.sign * active.multiplier;
            }
        }
        Ok(Minimum { step: self.step, multipliers })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const IDENTITY: [f64; 4] = [1.0, 0.0, 0.0, 1.0];
    const FREE: Interval = Interval::UNBOUNDED;

    fn at_most(upper: f64) -> Interval {
        Interval { upper, ..FREE }
    }

    fn solve(hessian: &[f64], gradient: &[f64], normals: &[f64], ranges: &[Interval]) -> Result<Minimum, Failure> {
        let hessian = Curvature::Matrix(hessian);
        QuadraticProgramme { hessian, gradient, normals, ranges, tolerance: USUAL_TOLERANCE }.solve()
    }

    #[test]
    fn a_point_is_projected_onto_a_line_and_a_bound() {
        // The nearest point to (3, 3) with x + y ≤ 2 and y ≤ 0.5 is (1.5, 0.5), where the line pushes with 1.5.
        let found = solve(&IDENTITY, &[-3.0, -3.0], &[1.0, 1.0], &[at_most(2.0), FREE, at_most(0.5)]).unwrap();
        assert!(max_norm(&[found.step[0] - 1.5, found.step[1] - 0.5, found.multipliers[0] - 1.5]) < 1e-14);
    }

    #[test]
    fn of_two_parallel_limits_the_tighter_holds() {
        // The looser is the more violated at first, and must be dropped again.
        let ranges = [at_most(20.0), at_most(1.0), FREE, FREE];
        let found = solve(&IDENTITY, &[-5.0, 0.0], &[10.0, 0.0, 1.0, 0.0], &ranges).unwrap();
        assert!(max_norm(&[found.step[0] - 1.0, found.multipliers[0], found.multipliers[1] - 4.0]) < 1e-14);
    }

    #[test]
    fn contradictory_limits_and_saddles_are_reported() {
        let unit = Interval { lower: 0.0, upper: 1.0 };
        let contradiction = solve(&IDENTITY, &[0.0, 0.0], &[1.0, 1.0], &[at_most(-1.0), unit, unit]);
        assert_eq!(contradiction.unwrap_err(), Failure::Infeasible);
        assert_eq!(solve(&[1.0, 2.0, 2.0, 1.0], &[0.0, 0.0], &[], &[unit, unit]).unwrap_err(), Failure::NotConvex);
    }

    #[test]
    fn random_programmes_meet_the_optimality_conditions() {
        let mut random = ga_core::Random::new(3);
        for size in (1..12).cycle().take(200) {
            let mut draw = |count: usize| (0..count).map(|_| random.normal()).collect::<Vec<_>>();
            let (root, gradient, normals, inside) = (draw(size * size), draw(size), draw(3 * size * size), draw(size));
            let entry = |at: usize| {
                dot(&root[at / size * size..][..size], &root[at % size * size..])
                    + 0.1 * f64::from(at / size == at % size)
            };
            let hessian: Vec<_> = (0..size * size).map(entry).collect();
            let around = |value: f64| Interval { lower: value - 1.0, upper: value + 0.1 };
            let mut ranges: Vec<_> = normals.chunks(size).map(|normal| around(dot(normal, &inside))).collect();
            ranges.extend(vec![FREE.limited_to(1e3); size]);

            let found = solve(&hessian, &gradient, &normals, &ranges).unwrap();
            let mut residual: Vec<_> =
                hessian.chunks(size).zip(&gradient).map(|(row, g)| dot(row, &found.step) + g).collect();
            for ((normal, range), &multiplier) in normals.chunks(size).zip(&ranges).zip(&found.multipliers) {
                let value = dot(normal, &found.step);
                let bound = if multiplier > 0.0 { range.upper } else { range.lower };
                assert!(value > range.lower - 1e-9 && value < range.upper + 1e-9);
                assert!((multiplier * (value - bound)).abs() < 1e-8);
                add_scaled(&mut residual, multiplier, normal);
            }
            assert!(max_norm(&residual) < 1e-8);
        }
    }
}
