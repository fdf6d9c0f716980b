//! Sections that their code covers in tension only, such as round tubes of class 4, or angles on one bolt.

use steel_checks::{Check, Side};
use truss_io::{Error, Log, Place};

use crate::limits::trial::Trial;
use crate::results::{Analysis, Governing};

/// The share of its strength in tension that such a section is allowed in compression. Any real force then fails it,
/// and the rounding noise in an unloaded member does not.
pub(super) const UNCOVERED_SHARE: f64 = 1e-6;

/// A warning if such a section is in compression, or has fibres that bending compresses.
///
/// # Errors
/// If its group has no other to take. No sizing can then help, and the utilisation would mean nothing.
pub(crate) fn compression_not_covered(trial: &Trial<'_>, analysis: &Analysis) -> Result<Option<String>, Error> {
    let mut log = Log::default();
    let mut warning = None;
    for ((group, &size), result) in trial.structure.groups.iter().zip(&trial.candidate.sizes).zip(&analysis.groups) {
        let Some(governing) = result.governing.as_ref().filter(|governing| governing.check == Check::NotCovered) else {
            continue;
        };
        let in_compression =
            |section| group.checks.allowable_stress(section, group.longest_lengths(), Side::Compression);
        let Err(objection) = in_compression(group.cross_section(size)) else { continue };
        if result.utilization <= 1.0 {
            continue;
        }
        let message = format!(
            "member {:?} {} in {:?}, but group {:?} has the section {:?}, which {objection}",
            governing.member.to_string(),
            if is_pushed(analysis, governing) { "is in compression" } else { "bends" },
            governing.case.as_deref().unwrap_or_default(),
            group.name,
            result.section.as_deref().unwrap_or_default(),
        );
        if group.choices().iter().any(|choice| group.checks.covers(choice.cross_section()).is_ok()) {
            warning.get_or_insert(message);
        } else {
            log.fault(Place::default(), message);
        }
    }
    log.verdict()?;
    Ok(warning)
}

fn is_pushed(analysis: &Analysis, governing: &Governing) -> bool {
    let member = analysis.members.iter().position(|member| member.id == governing.member);
    let case = analysis.cases.iter().find(|case| Some(&case.name) == governing.case.as_ref());
    member.zip(case).is_some_and(|(member, case)| case.members[member].force < 0.0)
}
