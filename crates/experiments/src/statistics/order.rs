//! Order statistics, in which a run that is not feasible ranks last.

use crate::record::Run;

/// Each run's objective after `evaluations`, sorted, with infinity for one that is not yet feasible.
pub(crate) fn sorted_objectives(runs: &[Run], evaluations: u64) -> Vec<f64> {
    let objective = |run: &Run| run.best_after(evaluations).map_or(f64::INFINITY, |(_, objective)| objective);
    let mut values: Vec<f64> = runs.iter().map(objective).collect();
    values.sort_by(f64::total_cmp);
    values
}

/// As [`sorted_objectives`], for only the feasible runs.
pub(crate) fn feasible_objectives(runs: &[Run], evaluations: u64) -> Vec<f64> {
    let mut values = sorted_objectives(runs, evaluations);
    values.retain(|value| value.is_finite());
    values
}

/// Interpolates between the `sorted` values, which may end in infinities. `None` if it falls among those.
pub(crate) fn quantile(sorted: &[f64], share: f64) -> Option<f64> {
    let last = sorted.len().checked_sub(1)?;
    let position = share * last as f64;
    let below = sorted[position.floor() as usize];
    let above = sorted[position.ceil() as usize];
    let value = if below == above { below } else { below + position.fract() * (above - below) };
    value.is_finite().then_some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_interpolate_and_give_up_among_failures() {
        assert_eq!(quantile(&[1.0, 2.0, 4.0, 8.0], 0.5), Some(3.0));
        assert_eq!(quantile(&[1.0, 2.0, f64::INFINITY], 0.5), Some(2.0));
        assert_eq!(quantile(&[1.0, f64::INFINITY], 0.5), None);
        assert_eq!(quantile(&[], 0.5), None);
    }
}
