//! The sentences that both the terminal and the page show.

use truss_sizing::Analysis;

use crate::search::{Search, StopReason};

pub(super) const NOT_CHECKED: &str = Analysis::NOT_CHECKED;

/// Never rounded down to 100% from above.
pub(super) fn percent(utilization: f64) -> String {
    let percent = 100.0 * utilization;
    format!("{:.1}%", if utilization > 1.0 { percent.max(100.1) } else { percent })
}

pub(super) fn verdict(analysis: &Analysis, search: Option<&Search>) -> String {
    let worst = percent(analysis.max_utilization);
    let is_unchecked = !analysis.cases.is_empty() && analysis.groups.iter().all(|group| group.governing.is_none());
    if analysis.feasible && is_unchecked {
        format!("Every limit holds, but no member's strength is checked. The highest utilisation is {worst}.")
    } else if analysis.feasible {
        format!("Every limit holds. The highest utilisation is {worst}.")
    } else if search.is_none_or(|search| search.runs == 0) {
        format!("NOT FEASIBLE: a limit is exceeded. The highest utilisation is {worst}.")
    } else {
        format!("NOT FEASIBLE: no design was found that meets every limit. This is the nearest, at {worst}.")
    }
}

pub(super) fn how_it_stopped(search: &Search) -> String {
    let Search { solver, seed, evaluations, runs, .. } = search;
    let in_runs = match runs {
        0 => return "Every group has a fixed size, so there was nothing to search.".into(),
        1 => String::new(),
        _ => format!(" in {runs} runs"),
    };
    let reason = match search.stop_reason {
        StopReason::Converged => "further restarts had stopped paying",
        StopReason::Budget => "the budget was spent",
        StopReason::Time => "the time limit had passed",
        StopReason::Interrupted => "it was interrupted",
    };
    let mut text =
        format!("Solver {solver} with seed {seed} stopped after {evaluations} evaluations{in_runs}: {reason}.");
    if search.resumed_from_best_design {
        text +=
            " It went on from the best design in another release's checkpoint, so the seed alone does not repeat it.";
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failing_utilization_is_never_shown_as_100_percent() {
        assert_eq!([0.99999, 1.0, 1.00001, 1.5].map(percent), ["100.0%", "100.0%", "100.1%", "150.0%"]);
    }
}
