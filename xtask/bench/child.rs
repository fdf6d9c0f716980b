//! Jobs that run in a process of their own, so that their peak memory can be read.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use truss_sizing::Model;
use trussopt::Options;

use crate::measure::timed;

pub const FLAG: &str = "--child";
/// The area of every member where a model is only analysed, in cm².
pub const AREA: f64 = 30.0;

#[derive(Clone, Copy)]
pub enum Threads {
    One = 1,
    /// To rayon, 0 means one thread for each processor.
    All = 0,
}

#[derive(Serialize, Deserialize)]
pub struct Figures {
    pub mass: f64,
    pub evaluations: u64,
    /// The time from reading the file to the results.
    pub seconds: f64,
    /// The most memory used, if the system tells it.
    pub peak_megabytes: Option<f64>,
}

/// Does a job, and prints its figures.
pub fn main(arguments: &[String]) -> Result<()> {
    let [job, path] = arguments else { bail!("a job and a model are needed") };
    let ((mass, evaluations), seconds) = timed(|| {
        let model = Model::read(path)?;
        if job == "analyze" {
            return Ok((model.design(&vec![AREA; model.open_groups().len()])?.analyze()?.mass, 1));
        }
        let outcome = trussopt::optimize(&model, Options::new())?;
        ensure!(outcome.analysis.feasible, "no feasible design was found");
        Ok((outcome.analysis.mass, outcome.search.evaluations))
    })?;
    println!("{}", serde_json::to_string(&Figures { mass, evaluations, seconds, peak_megabytes: peak_megabytes() })?);
    Ok(())
}

fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kilobytes: f64 = peak.trim().strip_suffix(" kB")?.parse().ok()?;
    Some(kilobytes / 1024.0)
}

pub fn analyze(model: &Path, threads: Threads) -> Result<Figures> {
    run("analyze", model, threads)
}

/// Optimises a model with the default settings.
pub fn optimize(model: &Path, threads: Threads) -> Result<Figures> {
    run("optimize", model, threads)
}

fn run(job: &str, model: &Path, threads: Threads) -> Result<Figures> {
    let mut command = Command::new(std::env::current_exe()?);
    let output = command.args([FLAG, job]).arg(model).env("RAYON_NUM_THREADS", (threads as u8).to_string()).output()?;
    serde_json::from_slice(&output.stdout).with_context(|| String::from_utf8_lossy(&output.stderr).into_owned())
}
