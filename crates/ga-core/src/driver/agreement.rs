use serde::Serialize;

/// A start agrees with the best point if its objective is within this share of it.
const TOLERANCE: f64 = 1e-3;
/// So many starts must agree.
const QUORUM: usize = 3;

/// How far the independent starts of a search agree on its best point.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Agreement {
    /// The starts that have ended.
    pub starts: usize,
    /// The starts that ended feasible and within 0.1% of the best objective.
    pub agreeing: usize,
    /// How far the third best start is from the best objective, as a share of it. It is the second if only two are
    /// feasible, and `None` with fewer.
    pub spread: Option<f64>,
}

impl Agreement {
    /// The agreement that follows from each start's relative distance to the best objective, if it ended feasible.
    pub fn of_gaps(gaps: impl ExactSizeIterator<Item = Option<f64>>) -> Self {
        let starts = gaps.len();
        let mut gaps: Vec<f64> = gaps.flatten().collect();
        let agreeing = gaps.iter().filter(|&&gap| gap <= TOLERANCE).count();
        let last = gaps.len().min(QUORUM).saturating_sub(1);
        let spread = (last > 0).then(|| *gaps.select_nth_unstable_by(last, f64::total_cmp).1);
        Self { starts, agreeing, spread }
    }

    /// Whether at least three starts agree. That is evidence of the optimum, but no proof.
    pub fn is_reached(&self) -> bool {
        self.agreeing >= QUORUM
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_feasible_starts_must_be_within_a_thousandth() {
        let of = |gaps: &[Option<f64>]| Agreement::of_gaps(gaps.iter().copied());
        let apart = of(&[Some(0.5), Some(0.0), None, Some(0.02), Some(0.0009)]);
        assert_eq!(apart, Agreement { starts: 5, agreeing: 2, spread: Some(0.02) });
        assert!(!apart.is_reached());
        assert!(of(&[Some(0.0), Some(0.001), Some(0.0)]).is_reached());
        assert_eq!(of(&[Some(0.3), Some(0.0)]).spread, Some(0.3));
        assert_eq!(of(&[None, Some(0.0)]), Agreement { starts: 2, agreeing: 1, spread: None });
    }
}
