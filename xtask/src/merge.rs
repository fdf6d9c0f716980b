use std::path::PathBuf;

use anyhow::Result;
use experiments::Merge;

use crate::output::tell;
use crate::report;

/// The most runs that a warning names.
const MOST_NAMED: usize = 20;

#[derive(clap::Args)]
pub struct Arguments {
    /// The shards' folders
    #[arg(required = true)]
    folders: Vec<PathBuf>,
    /// The folder of the whole study
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Merge although some runs are missing
    #[arg(long)]
    allow_missing: bool,
    /// Merge shards that were run by different builds
    #[arg(long)]
    allow_mixed_builds: bool,
}

pub fn run(arguments: Arguments) -> Result<()> {
    let Arguments { folders, out, allow_missing, allow_mixed_builds } = arguments;
    let merged = Merge { folders, allow_missing, allow_mixed_builds }.write(&out)?;
    warn_of(&merged.duplicated, "duplicated, and kept once");
    warn_of(&merged.results.missing(), "missing");
    report::publish(&merged.results, &out, None)
}

fn warn_of(runs: &[String], what: &str) {
    if !runs.is_empty() {
        let named = runs[..runs.len().min(MOST_NAMED)].join(", ");
        tell(format_args!("warning: {} runs are {what}: {named}", runs.len()));
    }
}
