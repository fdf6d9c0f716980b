//! Finds gaps `z ≥ 0` that leave forces `w = w₀ + S z ≥ 0`, with no tie having both.
//!
//! It is Goldfarb and Idnani's dual active-set method. The most compressed tie opens its gap until its force is gone,
//! while those already slack stay without force, and any whose gap closes is taut again. The taut members are
//! therefore a stable truss at every step: of two crossed rods that are both shortened, one stays just taut. Either may
//! be that one, and simplex steps choose it as the slightest further load would.

use crate::slices::{accumulate, largest_magnitude};

/// If the rest of the truss resists a tie's gap with less than this share of the tie's own stiffness, it is a
/// mechanism.
const NO_RESISTANCE: f64 = 1e-9;
/// A gap that closes more slowly than this against the one being opened does so by rounding.
const NOT_CLOSING: f64 = 1e-7;
/// Smaller entries of the scaled matrix are rounding, and skipping them keeps separate panels apart.
const NEGLIGIBLE: f64 = 1e-14;
/// Ties this nearly as compressed as the worst are taken in order, so that rounding does not choose among mirror
/// images.
const EQUALLY_COMPRESSED: f64 = 1e-6;
/// Far more than are needed, unless rounding makes the method cycle.
const RELEASES_PER_TIE: usize = 20;

pub(super) trait Influence {
    /// A column of `S`: the force in each tie for a unit gap in one. Its diagonal is from 0 to 1.
    fn of_gap_in(&mut self, tie: usize) -> &[f64];
}

/// Gaps that can open at these rates without resistance and without end. The last is that of a tie that was taut.
pub(super) type Opening = Vec<(usize, f64)>;

#[derive(Debug, PartialEq)]
pub(super) enum Failure {
    /// The loads drive these gaps open.
    Mechanism(Opening),
    Cycling,
}

#[derive(Clone, Debug)]
pub(super) struct State {
    forces: Vec<f64>,
    pub slack: Vec<usize>,
    /// The gap of each slack tie.
    gaps: Vec<f64>,
    /// A column of the Cholesky factor of `S` for each slack tie, with a row for every tie.
    factor: Vec<Vec<f64>>,
}

impl State {
    /// `forces` are those with every tie taut, and less compression than `noise` counts as none.
    pub fn settled(influence: &mut impl Influence, forces: Vec<f64>, noise: &[f64]) -> Result<Self, Failure> {
        let mut state = Self { forces, slack: Vec::new(), gaps: Vec::new(), factor: Vec::new() };
        for _ in 0..=RELEASES_PER_TIE * noise.len() {
            let forces = &state.forces;
            let mut compressed = (0..forces.len()).filter(|&tie| forces[tie] < -noise[tie]);
            let worst = compressed.clone().map(|tie| forces[tie]).fold(0.0, f64::min);
            match compressed.find(|&tie| forces[tie] <= (1.0 - EQUALLY_COMPRESSED) * worst) {
                Some(tie) => state.release(tie, influence.of_gap_in(tie)).map_err(Failure::Mechanism)?,
                None => return Ok(state),
            }
        }
        Err(Failure::Cycling)
    }

    pub fn open_gaps(&self) -> Vec<(usize, f64)> {
        self.slack.iter().copied().zip(self.gaps.iter().copied()).collect()
    }

    /// The ties that are taut but have no force.
    pub fn idle_ties(&self, noise: &[f64]) -> Vec<usize> {
        let mut is_idle: Vec<bool> = self.forces.iter().zip(noise).map(|(force, noise)| force <= noise).collect();
        self.slack.iter().for_each(|&tie| is_idle[tie] = false);
        (0..is_idle.len()).filter(|&tie| is_idle[tie]).collect()
    }

    /// Takes up all play in the way that a slight further load would. `nudge` has the forces that it causes in the taut
    /// truss. Returns the motions that it could drive without end, and which are left alone.
    pub fn lean(
        &mut self,
        influence: &mut impl Influence,
        nudge: &[f64],
        noise: &[f64],
    ) -> Result<Vec<Opening>, Failure> {
        let least_work = NOT_CLOSING * largest_magnitude(nudge);
        for _ in 0..=RELEASES_PER_TIE * noise.len() {
            let mut endless = Vec::new();
            let mut has_moved = false;
            for tie in self.idle_ties(noise) {
                let column = influence.of_gap_in(tie);
                let resistance = column[tie] - self.factor.iter().map(|slack| slack[tie].powi(2)).sum::<f64>();
                if resistance > NO_RESISTANCE {
                    continue;
                }
                let of_slack = self.slack.iter().zip(self.gap_rates(tie)).map(|(&other, rate)| rate * nudge[other]);
                if -nudge[tie] - of_slack.sum::<f64>() > least_work {
                    self.forces[tie] = 0.0;
                    match self.release(tie, column) {
                        Ok(()) => has_moved = true,
                        Err(opening) => endless.push(opening),
                    }
                }
            }
            if !has_moved {
                return Ok(endless);
            }
        }
        Err(Failure::Cycling)
    }

    fn release(&mut self, tie: usize, influence: &[f64]) -> Result<(), Opening> {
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
                return Err(self.slack.iter().copied().zip(gap_rates).chain([(tie, 1.0)]).collect());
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

    /// How the slack ties' gaps change as one tie's gap opens, by back substitution.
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
        assert_eq!(State::settled(&mut influence, vec![-1.0, -0.9], &[0.0; 2]).unwrap().slack, [1]);
    }

    #[test]
    fn of_two_crossed_rods_the_one_that_a_nudge_pulls_stays_taut() {
        let (mut crossed, noise) = ([[0.25, 0.25], [0.25, 0.25]], [1e-12; 2]);
        let mut state = State::settled(&mut crossed, vec![-1.0, -1.0 - 1e-15], &noise).unwrap();
        for (nudge, slack) in [([1.0, -1.0], 1), ([-1.0, 1.0], 0), ([-1.0, 1.0], 0)] {
            assert_eq!(state.lean(&mut crossed, &nudge, &noise), Ok(Vec::new()));
            assert_eq!(state.slack, [slack]);
        }
    }

    #[test]
    fn gaps_that_open_together_without_resistance_are_a_mechanism() {
        let mut side_by_side = [[0.25, -0.25], [-0.25, 0.25]];
        let failure = State::settled(&mut side_by_side, vec![-1.0; 2], &[0.0; 2]).unwrap_err();
        assert_eq!(failure, Failure::Mechanism(vec![(0, 1.0), (1, 1.0)]));
    }
}
