//! Which solvers a page colours and shows, so that it stays readable with many.

use ga_core::genetic::Fitness;
use trussopt_output::charts::{Series, Shade};

use crate::manifest::ProblemEntry;
use crate::record::AT_END;
use crate::results::Results;
use crate::statistics::{quantile, sorted_objectives};

/// With more solvers than the palette has colours, only this many of the best are coloured.
pub(super) const HIGHLIGHTED: usize = 5;
/// With more solvers than this, a problem's section shows only so many, and folds its whole table away.
pub(super) const MOST_SHOWN: usize = 10;

/// Each solver with the colour that it has in every chart.
pub(super) fn series(results: &Results) -> Vec<Series<'_>> {
    let mut colored: Vec<&str> = results.solvers().collect();
    if colored.len() > Shade::COLORS {
        colored = results.ranking().iter().take(HIGHLIGHTED).map(|&(solver, _)| solver).collect();
    }
    let shade = |name| colored.iter().position(|&other| other == name).map_or(Shade::Grey, Shade::Palette);
    results.solvers().map(|name| Series { name, shade: shade(name) }).collect()
}

/// The solvers that have runs on `problem`, by their medians with infeasible runs last, then by their worst and their best runs.
fn by_median<'a>(results: &'a Results, problem: &ProblemEntry) -> Vec<&'a str> {
    let mut solvers: Vec<_> = results.solvers().collect();
    solvers.retain(|solver| !results.runs_of(&problem.name, solver).is_empty());
    solvers.sort_by_cached_key(|solver| {
        let objectives = sorted_objectives(results.runs_of(&problem.name, solver), AT_END);
        [0.5, 1.0, 0.0].map(|share| quantile(&objectives, share).map_or(Fitness::LAST, Fitness::new))
    });
    solvers
}

/// All solvers if they are few, and otherwise the coloured ones and the best of the rest.
pub(super) fn shown_on<'a>(results: &Results, problem: &ProblemEntry, all: &[Series<'a>]) -> Vec<Series<'a>> {
    let mut shown = all.to_vec();
    if shown.len() > MOST_SHOWN {
        let order = by_median(results, problem);
        let place = |series: &Series<'_>| order.iter().position(|&name| name == series.name).unwrap_or(usize::MAX);
        shown.sort_by_key(|series| (matches!(series.shade, Shade::Grey), place(series)));
        shown.truncate(MOST_SHOWN);
        shown.sort_by_key(place);
    }
    shown
}
