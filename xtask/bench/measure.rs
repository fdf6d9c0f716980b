use std::time::Instant;

use anyhow::{Result, ensure};
use trussopt_output::figure;

pub const ROUNDS: usize = 5;
/// The least time of one measurement.
pub const SECONDS: f64 = 0.15;

/// One figure from each round.
#[derive(Clone, Default)]
pub struct Rounds(Vec<f64>);

impl Rounds {
    fn sorted(&self) -> Vec<f64> {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        sorted
    }

    /// The median, times `scale`.
    pub fn median(&self, scale: f64) -> String {
        figure(self.sorted()[self.0.len() / 2] * scale, 3)
    }

    /// The median and the range of the rounds' own ratios.
    pub fn over(&self, other: &Self) -> String {
        let ratios = Self(self.0.iter().zip(&other.0).map(|(a, b)| a / b).collect()).sorted();
        let [low, median, high] = [0, ratios.len() / 2, ratios.len() - 1].map(|index| figure(ratios[index], 3));
        format!("{median} ({low}–{high})")
    }
}

/// Takes all of a round's measurements one after another, so that a drift in the machine's speed affects them alike.
pub fn rounds<const N: usize>(count: usize, mut round: impl FnMut() -> Result<[f64; N]>) -> Result<[Rounds; N]> {
    let all = (0..count).map(|_| round()).collect::<Result<Vec<_>>>()?;
    Ok(std::array::from_fn(|index| Rounds(all.iter().map(|round| round[index]).collect())))
}

/// Seconds for each of the `units` that one call of `work` does.
pub fn seconds_each(units: usize, mut work: impl FnMut() -> Result<()>) -> Result<f64> {
    let mut done = 0;
    let started = Instant::now();
    while started.elapsed().as_secs_f64() < SECONDS {
        work()?;
        done += units;
    }
    Ok(started.elapsed().as_secs_f64() / done as f64)
}

/// What `work` returns, and its seconds.
pub fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let started = Instant::now();
    let output = work()?;
    Ok((output, started.elapsed().as_secs_f64()))
}

/// Fails unless a peer's answers are ours, within `tolerance` of the largest.
pub fn agree(peer: &str, ours: &[f64], theirs: &[f64], tolerance: f64) -> Result<()> {
    let largest = ours.iter().fold(0.0_f64, |largest, value| largest.max(value.abs()));
    let close =
        ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() <= tolerance * largest);
    ensure!(close, "the answers of {peer} differ from ours");
    Ok(())
}
