//! Sections that their code covers in tension only, such as round tubes of class 4, or angles on one bolt.

use steel_checks::{Check, Side};
use truss_io::{Error, Log, Place};

use crate::limits::trial::Trial;
use crate::results::Analysis;

/// The share of its strength in tension that such a section is allowed in compression. Any real force then fails it,
/// and the rounding noise in an unloaded member does not.
pub(super) const UNCOVERED_SHARE: f64 = 1e-6;

/// A warning if such a section is in compression.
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
            "member {:?} is in compression in {:?}, but group {:?} has the section {:?}, which {objection}",
            governing.member.to_string(),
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
