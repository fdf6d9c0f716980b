//! The files in a study's folder.

use std::path::Path;

use crate::error::Error;

pub(crate) const MANIFEST: &str = "study.json";
pub(crate) const RUN_LOG: &str = "runs.log";
pub(crate) const LOCK: &str = ".study.lock";

pub(crate) const RUNS_CSV: &str = "runs.csv";
pub(crate) const SUMMARY_CSV: &str = "summary.csv";
pub(crate) const READINGS_CSV: &str = "readings.csv";
pub(crate) const COMPARISONS_CSV: &str = "comparisons.csv";
pub(crate) const SUMMARY_MARKDOWN: &str = "summary.md";
pub(crate) const SUMMARY_LATEX: &str = "summary.tex";
pub(crate) const PAGE: &str = "report.html";
pub(crate) const CHARTS: &str = "charts";

/// All that a report writes. It is set aside with the runs from which it was derived.
pub(crate) const REPORT: [&str; 8] =
    [RUNS_CSV, SUMMARY_CSV, READINGS_CSV, COMPARISONS_CSV, SUMMARY_MARKDOWN, SUMMARY_LATEX, PAGE, CHARTS];

/// Replaces a file in one step.
pub(crate) fn write(path: &Path, text: &str) -> Result<(), Error> {
    trussopt_output::write_atomically(path, text.as_bytes()).map_err(Error::io(path))
}

/// Whether a name is that of the `.NAME.XXXXXX` which a process leaves if it is killed in [`write()`].
pub(super) fn is_unfinished(name: &str) -> bool {
    let Some((target, suffix)) = name.strip_prefix('.').and_then(|rest| rest.rsplit_once('.')) else { return false };
    suffix.len() == 6 && (target == MANIFEST || REPORT.contains(&target))
}
