//! Finds gaps `z ≥ 0` that leave forces `w = w₀ + S z ≥ 0`, with no tie having both.
//!
//! It is Goldfarb and Idnani's dual active-set method. The most compressed tie opens its gap until its force is gone,
//! while those already slack stay without force, and any whose gap closes is taut again. The taut members are
//! therefore a stable truss at every step: of two crossed rods that are both shortened, one stays just taut.

use crate::vector::accumulate;

/// If the rest of the truss resists a tie's gap with less than this share of the tie's own stiffness, it is a mechanism.
const NO_RESISTANCE: f64 = 1e-9;
/// A gap that closes more slowly than this against the one being opened does so by rounding.
const NOT_CLOSING: f64 = 1e-7;
/// Smaller entries of the scaled matrix are rounding, and skipping them keeps separate panels apart.
const NEGLIGIBLE: f64 = 1e-14;
/// Ties this nearly as compressed as the worst are taken in order, so that rounding does not choose among mirror images.
const EQUALLY_COMPRESSED: f64 = 1e-6;
/// Far more than are needed, unless rounding makes the method cycle.
const RELEASES_PER_TIE: usize = 20;

pub(super) trait Influence {
    /// A column of `S`: the force in each tie for a unit gap in one. Its diagonal is from 0 to 1.
    fn of_gap_in(&mut self, tie: usize) -> &[f64];
}

#[derive(Debug, PartialEq)]
pub(super) enum Failure {
    /// These gaps can open at these rates without resistance, and the loads open them.
    Mechanism {
        last: usize,
        opening: Vec<(usize, f64)>,
    },
    Cycling,
}

/// The ties that go slack. `forces` are those with every tie taut, and less compression than `noise` counts as none.
pub(super) fn slack_ties(
    influence: &mut impl Influence,
    forces: Vec<f64>,
    noise: &[f64],
) -> Result<Vec<usize>, Failure> {
    let mut state = State { forces, slack: Vec::new(), gaps: Vec::new(), factor: Vec::new() };
    for _ in 0..=RELEASES_PER_TIE * noise.len() {
        let forces = &state.forces;
        let mut compressed = (0..forces.len()).filter(|&tie| forces[tie] < -noise[tie]);
        let worst = compressed.clone().map(|tie| forces[tie]).fold(0.0, f64::min);
        match compressed.find(|&tie| forces[tie] <= (1.0 - EQUALLY_COMPRESSED) * worst) {
            Some(tie) => state.release(tie, influence.of_gap_in(tie))?,
            None => return Ok(state.slack),
        }
    }
    Err(Failure::Cycling)
}

struct State {
    forces: Vec<f64>,
    slack: Vec<usize>,
    /// One for each slack tie.
    gaps: Vec<f64>,
    /// A column of the Cholesky factor of `S` for each slack tie, with a row for every tie.
    factor: Vec<Vec<f64>>,
}

impl State {
    fn release(&mut self, tie: usize, influence: &[f64]) -> Result<(), Failure> {
        let mut gap = 0.0;
        loop {
            let force_rates = self.force_rates(tie, influence);
            let gap_rates = self.gap_rates(tie);
            let resistance = force_rates[tie];
            let to_no_force = (resistance > NO_RESISTANCE).then(|| -self.forces[tie] / resistance);
            let closing = (0..self.slack.len()).filter(|&index| gap_rates[index] < -NOT_CLOSING);
            let first_closed = closing
                .map(|index| (index, self.gaps[index].max(0.0) / -gap_rates[index]))
                .filter(|&(_, step)| to_no_force.is_none_or(|whole| step < whole))
                .min_by(|(_, a), (_, b)| a.total_cmp(b));
            let Some(step) = first_closed.map(|(_, step)| step).or(to_no_force) else {
                let opening = self.slack.iter().copied().zip(gap_rates).chain([(tie, 1.0)]).collect();
                return Err(Failure::Mechanism { last: tie, opening });
            };

            gap += step;
            accumulate(&mut self.gaps, step, &gap_rates);
            if to_no_force.is_some() {
                accumulate(&mut self.forces, step, &force_rates);
            }
            if let Some((index, _)) = first_closed {
                self.tighten(index);
                continue;
            }
            self.forces[tie] = 0.0;
            self.slack.push(tie);
            self.gaps.push(gap);
            let pivot = resistance.sqrt();
            self.factor.push(force_rates.into_iter().map(|rate| rate / pivot).collect());
            return Ok(());
        }
    }

    /// How each force changes as one tie's gap opens and the slack ties stay without force.
    fn force_rates(&self, tie: usize, influence: &[f64]) -> Vec<f64> {
        let mut rates = influence.to_vec();
        for column in self.factor.iter().filter(|column| column[tie].abs() > NEGLIGIBLE) {
            accumulate(&mut rates, -column[tie], column);
        }
        for &slack in &self.slack {
            rates[slack] = 0.0;
        }
        rates
    }

    /// How their gaps change meanwhile, by back substitution.
    fn gap_rates(&self, tie: usize) -> Vec<f64> {
        let mut rates = vec![0.0; self.slack.len()];
        let mut moving = vec![(tie, 1.0)];
        for (index, column) in self.factor.iter().enumerate().rev() {
            let force: f64 = moving.iter().map(|&(other, rate)| column[other] * rate).sum();
            if force.abs() > NEGLIGIBLE {
                rates[index] = -force / column[self.slack[index]];
                moving.push((self.slack[index], rates[index]));
            }
        }
        rates
    }

    /// Makes a slack tie taut, and the factor triangular again by plane rotations.
    fn tighten(&mut self, index: usize) {
        self.slack.remove(index);
        self.gaps.remove(index);
        for (position, &tie) in self.slack.iter().enumerate().skip(index) {
            let (earlier, later) = self.factor.split_at_mut(position + 1);
            let (left, right) = (&mut earlier[position], &mut later[0]);
            let length = left[tie].hypot(right[tie]);
            let (cosine, sine) = (left[tie] / length, right[tie] / length);
            for (left, right) in left.iter_mut().zip(right) {
                (*left, *right) = (cosine * *left + sine * *right, cosine * *right - sine * *left);
            }
        }
        self.factor.pop();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl<const N: usize> Influence for [[f64; N]; N] {
        fn of_gap_in(&mut self, tie: usize) -> &[f64] {
            &self[tie]
        }
    }

    #[test]
    fn a_tie_whose_gap_closes_is_taut_again() {
        // A gap of 9 in the second tie alone relieves the first, which was the more compressed.
        let mut influence = [[0.9, 0.2], [0.2, 0.1]];
        assert_eq!(slack_ties(&mut influence, vec![-1.0, -0.9], &[0.0; 2]), Ok(vec![1]));
    }

    #[test]
    fn of_two_crossed_rods_one_stays_taut() {
        let mut crossed = [[0.25, 0.25], [0.25, 0.25]];
        assert_eq!(slack_ties(&mut crossed, vec![-1.0, -1.0 - 1e-15], &[1e-12; 2]), Ok(vec![0]));
    }

    #[test]
    fn gaps_that_open_together_without_resistance_are_a_mechanism() {
        let mut side_by_side = [[0.25, -0.25], [-0.25, 0.25]];
        let opening = vec![(0, 1.0), (1, 1.0)];
        assert_eq!(
            slack_ties(&mut side_by_side, vec![-1.0; 2], &[0.0; 2]),
            Err(Failure::Mechanism { last: 1, opening })
        );
    }
}
