use truss_io::listed;

use super::not_checked;
use crate::design::definition::Design;
use crate::model::ModelParts;
use crate::results::Analysis;

const STATE_RESTRAINTS: &str = r#"lateral_restraints: "loaded", "all" or a list of nodes"#;

/// Completes the analysis of a design that is drawn as it is built.
pub(crate) fn settle(design: &Design, analysis: &mut Analysis) {
    let model = &*design.model.0;
    if model.structure().has_design_code() {
        let doubts = model.doubts.iter().cloned().chain(loose_nodes(model)).chain(slack_frequencies(model, analysis));
        analysis.withheld = doubts.map(sentence).collect();
        analysis.unstated = unstated(model, analysis);
    }
    analysis.feasible &= analysis.withheld.is_empty();
    let gaps = not_checked::all(design, analysis);
    analysis.counts = gaps.iter().filter_map(|gap| gap.count.clone()).collect();
    analysis.not_checked = gaps.into_iter().map(|gap| gap.sentence).collect();
}

fn sentence(mut warning: String) -> String {
    warning.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
    warning + "."
}

fn loose_nodes(model: &ModelParts) -> Option<String> {
    let names = listed(model.structure().lateral.loose.iter().map(|&node| &model.description.nodes[node].id));
    (!names.is_empty()).then(|| {
        format!("nothing is known to hold {names} out of the truss's plane; say what does, with {STATE_RESTRAINTS}")
    })
}

fn slack_frequencies(model: &ModelParts, analysis: &Analysis) -> Option<String> {
    model.description.frequency_limits.iter().find(|limit| limit.min.is_some())?;
    let slackening =
        analysis.cases.iter().filter(|case| case.service && case.members.iter().any(|member| member.slack));
    let names = listed(slackening.map(|case| &case.name));
    (!names.is_empty()).then(|| {
        format!(
            "members go slack in service, in {names}, so the frequencies may be below their limits; keep them taut with \
             misfits, or make a case that is not for service purpose: \"strength\""
        )
    })
}

fn unstated(model: &ModelParts, analysis: &Analysis) -> Vec<String> {
    let (description, structure) = (&model.description, model.structure());
    let mut sentences = Vec::new();
    if description.lateral_restraints.is_none() && structure.lateral.has_free_nodes {
        sentences.push(format!(
            "The truss is held out of its plane only at its supports. If purlins, a deck or bracing hold it too, add \
             {STATE_RESTRAINTS}."
        ));
    }
    if description.joints.is_none() && analysis.joints.iter().any(|joint| joint.mode.is_some()) {
        sentences.push(
            r#"The joints are checked as welded. If they are made or designed otherwise, add joints: "unchecked"."#
                .into(),
        );
    }
    sentences
}

impl Analysis {
    /// One sentence that says whether the design passes, and counts what in it has had no check.
    pub fn verdict(&self) -> String {
        if self.max_utilization > 1.0 {
            return "NOT FEASIBLE: a limit is exceeded.".into();
        }
        if !self.feasible {
            return "NOT PASSED: the checks that were made hold, but they leave out something that may decide safety."
                .into();
        }
        match &self.counts[..] {
            [] => "Every limit holds.".into(),
            [only] => format!("Every limit holds, but {only}."),
            [earlier @ .., last] => format!("Every limit holds, but {}, and {last}.", earlier.join(", ")),
        }
    }
}
