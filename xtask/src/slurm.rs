use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::experiment::Settings;
use crate::output::{save, show};
use crate::studies::Plan;

/// Each script's name and template.
const SCRIPTS: [(&str, &str); 3] = [
    ("array.sbatch", include_str!("../slurm/array.sbatch")),
    ("merge.sbatch", include_str!("../slurm/merge.sbatch")),
    ("submit.sh", include_str!("../slurm/submit.sh")),
];

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    settings: Settings,
    /// Tasks in the array
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    shards: u16,
    /// Processors for each task
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: u16,
    /// A new folder, on a file system that the nodes share, for the scripts, shards and results
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

fn quoted(word: &str) -> String {
    format!("'{}'", word.replace('\'', r"'\''"))
}

/// The study as the scripts name it: a built-in one by its name, and a file by the copy made here.
fn stage_study(settings: &Settings, out: &Path) -> Result<String> {
    let is_built_in = settings.is_all() || Plan::built_in(&settings.study).is_some();
    match Path::new(&settings.study).file_name() {
        Some(name) if !is_built_in => {
            let copy = format!("study/{}", name.to_string_lossy());
            std::fs::create_dir(out.join("study"))?;
            std::fs::copy(&settings.study, out.join(&copy))?;
            Ok(copy)
        }
        _ => Ok(settings.study.clone()),
    }
}

fn merge_command(settings: &Settings, study: &str) -> String {
    let subfolder = if settings.is_all() { format!("/{study}") } else { String::new() };
    format!("./xtask merge shards/*{subfolder} --out results{subfolder}")
}

/// The folder gets its own copy of this program and of a study file, so that nothing edited or rebuilt later can
/// reach a task that is still queued.
pub fn write(arguments: &Arguments) -> Result<()> {
    let Arguments { settings, shards, threads, out } = arguments;
    let studies = settings.studies()?;
    let has_entries = out.read_dir().is_ok_and(|mut entries| entries.next().is_some());
    ensure!(!has_entries, "{} is not empty; choose a new folder", out.display());
    std::fs::create_dir_all(out.join("logs")).with_context(|| out.display().to_string())?;
    std::fs::copy(std::env::current_exe()?, out.join("xtask"))?;
    let mut words = vec![quoted(&stage_study(settings, out)?)];
    words.extend(settings.flags().iter().map(|flag| quoted(flag)));
    let merges: Vec<_> = studies.iter().map(|study| merge_command(settings, &study.name)).collect();
    for (name, template) in SCRIPTS {
        let script = template
            .replace("@SHARDS@", &shards.to_string())
            .replace("@THREADS@", &threads.to_string())
            .replace("@MERGES@", &merges.join("\n"))
            .replace("@STUDY@", &words.join(" "));
        save(&out.join(name), &script)?;
    }
    show(format_args!("Submit it with: sh {} [sbatch options]", quoted(&out.join("submit.sh").to_string_lossy())));
    Ok(())
}
