use std::process::{Command, ExitCode};

use anyhow::Result;

#[derive(clap::Args)]
pub struct Arguments {
    /// The parts to run: analysis, solvers, search, shape, python, target, study, sizing, growth, modes, scaling,
    /// suites, nature [default: all]
    parts: Vec<String>,
}

/// The benchmarks are a program of their own, so that only they build the peers.
pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["run", "--release", "--package", "xtask", "--features", "peers", "--bin", "bench", "--"]);
    let status = cargo.arg(std::env::current_exe()?).args(&arguments.parts).status()?;
    Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
