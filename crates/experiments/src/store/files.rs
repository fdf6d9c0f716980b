//! The names in a study's folder.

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
