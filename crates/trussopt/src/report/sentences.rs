//! The sentences that both the terminal and the page show.

use ga_core::Agreement;
use truss_sizing::Analysis;
use trussopt_output::{figure, percent};

use crate::run::{Search, StopReason};

pub(super) fn verdict(analysis: &Analysis, search: Option<&Search>) -> String {
    let worst = percent(analysis.max_utilization);
    if analysis.max_utilization > 1.0 && search.is_some_and(|search| search.runs > 0) {
        format!("NOT FEASIBLE: no design was found that meets every limit. This is the nearest, at {worst}.")
    } else {
        format!("{} The highest utilisation is {worst}.", analysis.verdict())
    }
}

/// The lists that stand with the verdict and have any sentences, each with its heading.
pub(super) fn reservations(analysis: &Analysis) -> impl Iterator<Item = (&'static str, &[String])> {
    let lists = [
        ("It cannot pass until this is settled:", &analysis.withheld[..]),
        ("The model does not say, so the safe side is taken:", &analysis.unstated),
        ("Not checked:", &analysis.not_checked),
    ];
    lists.into_iter().filter(|(_, sentences)| !sentences.is_empty())
}

/// Names the groups that are removed, if any.
pub(super) fn removed(analysis: &Analysis) -> Option<String> {
    let names: Vec<_> =
        analysis.groups.iter().filter(|group| group.removed).map(|group| format!("{:?}", group.name)).collect();
    (!names.is_empty()).then(|| format!("Removed: {}.", names.join(", ")))
}

fn needing_own_design(analysis: &Analysis) -> usize {
    analysis.joints.iter().filter(|joint| joint.utilization.is_none()).count()
}

pub(super) fn joints(analysis: &Analysis) -> String {
    let passing = analysis.joints.iter().filter(|joint| joint.passes()).count();
    let own = needing_own_design(analysis);
    let failing = analysis.joints.len() - passing - own;
    format!("Welded joints: {passing} passed, {failing} failed, {own} left to their own design.")
}

/// What the analyses of the whole truss's stability found. `None` without loads.
pub(super) fn stability(analysis: &Analysis) -> Option<String> {
    let displaced = || analysis.cases.iter().map(|case| &case.large_displacements);
    let utilization = displaced().map(|result| result.utilization).reduce(f64::max)?;
    let factors = analysis.cases.iter().filter_map(|case| Some((case.buckling_factor?, &case.name)));
    let mut sentences = Vec::new();
    if let Some((factor, case)) = factors.min_by(|(a, _), (b, _)| a.total_cmp(b)) {
        let is_plane = analysis.nodes.first().is_some_and(|node| node.at.len() == 2);
        let in_plane = if is_plane { " in the truss's plane" } else { "" };
        sentences.push(format!("The lowest global buckling factor{in_plane} is {}, in {case:?}.", figure(factor, 4)));
    }
    sentences.push(if displaced().any(|result| result.load_factor < 1.0) {
        "With large displacements, the truss does not carry its full load.".into()
    } else {
        format!("With large displacements, the highest utilisation is {}.", percent(utilization))
    });
    if analysis.feasible && (1.0005..=1.1).contains(&utilization) {
        sentences.push("So small a growth may be left out, and the linear analysis decides.".into());
    }
    if let Some(offset) = displaced().filter_map(|result| result.imperfection).reduce(f64::max) {
        let offset = format!("{} {}", figure(offset, 3), analysis.units.length);
        sentences.push(format!("That is with imperfections in the shapes of the buckling modes, of up to {offset}."));
    }
    Some(sentences.join(" "))
}

pub(super) fn how_it_stopped(search: &Search) -> String {
    let Search { solver, seed, evaluations, runs, .. } = search;
    let in_runs = match runs {
        0 => return "Every group has a fixed size, so there was nothing to search.".into(),
        1 => String::new(),
        _ => format!(" in {runs} runs"),
    };
    let reason = match search.stop_reason {
        StopReason::Converged if search.agreement.is_some() => "it had converged",
        StopReason::Converged => "further restarts had stopped paying",
        StopReason::Unconfirmed => "it gave up without confirming its result",
        StopReason::Budget => "the budget was spent",
        StopReason::Time => "the time limit had passed",
        StopReason::Interrupted => "it was interrupted",
    };
    let mut text =
        format!("Solver {solver} with seed {seed} stopped after {evaluations} evaluations{in_runs}: {reason}.");
    if let Some(agreement) = search.agreement {
        text += &format!("\n{}", how_starts_agree(agreement));
    }
    if search.stop_reason == StopReason::Unconfirmed {
        text += " For a longer search, raise --evaluations (1000000 allows ten times the usual effort) or --runs.";
    }
    if search.started_from_sized_model {
        text += " It started from an earlier sized model.";
    }
    if search.searched_with_large_displacements {
        text += " Its first design failed with large displacements, so it searched again with those as a limit.";
    }
    if search.resumed_from_best_design {
        text +=
            " It went on from the best design in another release's checkpoint, so the seed alone does not repeat it.";
    }
    text
}

fn how_starts_agree(agreement: Agreement) -> String {
    let Agreement { starts, agreeing, spread, .. } = agreement;
    match spread {
        _ if agreement.is_reached() => {
            format!("{agreeing} of {starts} independent starts ended within 0.1% of this mass.")
        }
        Some(spread) if agreeing < starts => format!(
            "Its {starts} independent starts did not agree: the best few are up to {:.2}% heavier than this, so a \
             lighter design may exist.",
            100.0 * spread
        ),
        _ => format!("Too few independent starts ended feasible to confirm the result: {agreeing} of {starts}."),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn starts_that_disagree_are_told_apart_from_too_few() {
        let said = |gaps: &[Option<f64>]| how_starts_agree(Agreement::of_gaps(gaps.iter().copied()));
        assert!(said(&[Some(0.0), Some(0.0), Some(0.2), Some(0.0)]).starts_with("3 of 4 independent starts ended"));
        assert!(said(&[Some(0.0), Some(0.3), Some(0.0123), Some(0.005)]).contains("up to 1.23% heavier"));
        assert!(said(&[Some(0.0), Some(0.0)]).ends_with("to confirm the result: 2 of 2."));
        assert!(said(&[None, None, None]).ends_with("to confirm the result: 0 of 3."));
    }
}
