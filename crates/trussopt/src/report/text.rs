//! The summary for a terminal.

use truss_sizing::output::Tables;
use truss_sizing::{Analysis, Model, printable};
use trussopt_output::figure;

use super::sentences::{self, how_it_stopped, stability, verdict};
use super::{joints, size_curve};
use crate::run::Search;

// Longer lists are left to the page and to JSON.
const MOST_MEMBERS_LISTED: usize = 100;
const MOST_JOINTS_LISTED: usize = 60;
const MOST_ASSUMPTIONS_LISTED: usize = 40;

pub(super) fn summary(model: &Model, analysis: &Analysis, search: Option<&Search>) -> String {
    let tables = Tables::new(model, analysis);
    let name = analysis.name.replace(char::is_control, " ");
    let mut headline =
        vec![format!("{name}: {} {}", figure(analysis.mass, 7), analysis.units.mass), verdict(analysis, search)];
    for (heading, sentences) in sentences::reservations(analysis) {
        headline.push(heading.into());
        headline.extend(bullets(sentences));
    }
    let mut paragraphs = vec![headline.join("\n"), tables.groups().to_string()];
    paragraphs.extend(sentences::removed(analysis));
    if !analysis.shape.is_empty() {
        paragraphs.push(tables.shape().to_string());
    }
    if let Some(search) = search.filter(|search| !search.size_curve.is_empty()) {
        paragraphs.push(size_curve::table_with_bars(&search.size_curve, &analysis.units.mass).to_string());
    }
    if !analysis.limits.is_empty() {
        paragraphs.push(tables.limits().to_string());
    }
    if !analysis.joints.is_empty() {
        paragraphs.push(format!("{}\n{}", sentences::joints(analysis), tables.joint_schedule(MOST_JOINTS_LISTED)));
        let notes: Vec<_> = bullets(&joints::notes(analysis)).take(MOST_JOINTS_LISTED).collect();
        paragraphs.extend((!notes.is_empty()).then(|| notes.join("\n")));
    }
    paragraphs.extend(stability(analysis));
    if search.is_none() && !analysis.cases.is_empty() && analysis.members.len() <= MOST_MEMBERS_LISTED {
        paragraphs.push(tables.schedule(MOST_MEMBERS_LISTED).to_string());
        paragraphs.push(tables.reactions().to_string());
    }
    paragraphs.push(assumptions(&analysis.assumptions));
    paragraphs.extend(search.map(how_it_stopped));
    paragraphs.join("\n\n")
}

fn assumptions(sentences: &[String]) -> String {
    let mut lines = vec!["Assumed:".to_owned()];
    lines.extend(bullets(sentences).take(MOST_ASSUMPTIONS_LISTED));
    let left_out = sentences.len().saturating_sub(MOST_ASSUMPTIONS_LISTED);
    if left_out > 0 {
        lines.push(format!("- And {left_out} more, which --json and --report give."));
    }
    lines.join("\n")
}

fn bullets(sentences: &[String]) -> impl Iterator<Item = String> {
    sentences.iter().map(|sentence| format!("- {}", printable(sentence)))
}
