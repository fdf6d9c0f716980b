use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use experiments::write_atomically;

use crate::experiment::Settings;
use crate::output::show;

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

/// The folder gets its own copy of this program and of a study file, so that nothing edited or rebuilt later can
/// reach a task that is still queued.
pub fn write(arguments: &Arguments) -> Result<()> {
    let Arguments { settings, shards, threads, out } = arguments;
    let studies = settings.studies()?;
    ensure!(
        out.read_dir().map_or(true, |mut entries| entries.next().is_none()),
        "{} is not empty; choose a new folder",
        out.display()
    );
    std::fs::create_dir_all(out.join("logs")).with_context(|| out.display().to_string())?;
    std::fs::copy(std::env::current_exe()?, out.join("xtask"))?;
    let mut study = settings.study.clone();
    if let Some(name) = Path::new(&settings.study)
        .file_name()
        .filter(|_| study != "all" && crate::studies::Plan::built_in(&study).is_none())
    {
        study = format!("study/{}", name.to_string_lossy());
        std::fs::create_dir(out.join("study"))?;
        std::fs::copy(&settings.study, out.join(&study))?;
    }
    let words: Vec<_> = [study].into_iter().chain(settings.flags()).map(|word| quoted(&word)).collect();
    let parts =
        studies.iter().map(|(name, _)| if settings.study == "all" { format!("/{name}") } else { String::new() });
    let merges: Vec<_> = parts.map(|part| format!("./xtask merge shards/*{part} --out results{part}")).collect();
    let scripts = [
        ("array.sbatch", include_str!("../slurm/array.sbatch")),
        ("merge.sbatch", include_str!("../slurm/merge.sbatch")),
        ("submit.sh", include_str!("../slurm/submit.sh")),
    ];
    for (name, template) in scripts {
        let script = template.replace("@SHARDS@", &shards.to_string()).replace("@THREADS@", &threads.to_string());
        write_atomically(
            &out.join(name),
            script.replace("@MERGES@", &merges.join("\n")).replace("@STUDY@", &words.join(" ")).as_bytes(),
        )?;
    }
    show(format_args!("Submit it with: sh {} [sbatch options]", quoted(&out.join("submit.sh").to_string_lossy())));
    Ok(())
}
