//! The program of release 1.0.0, built from this repository's history under `target/`.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::measure::timed;

const COMMIT: &str = "4408110";
const FOLDER: &str = "target/release-1.0.0";

pub struct FirstRelease(PathBuf);

impl FirstRelease {
    pub fn build() -> Result<Self> {
        let folder = Path::new(FOLDER);
        if !folder.join("Cargo.toml").exists() {
            std::fs::create_dir_all(folder)?;
            let archive = format!("{FOLDER}/source.tar");
            succeed(Command::new("git").args(["archive", "--output", &archive, COMMIT]))?;
            succeed(Command::new("tar").args(["-xf", &archive, "-C", FOLDER]))?;
        }
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.current_dir(folder).args(["build", "--release", "--locked", "--package", "trussopt"]);
        succeed(cargo.args(["--target-dir", "target"]))?;
        Ok(Self(folder.join("target/release/trussopt")))
    }

    /// The mass that it finds with its default settings, and its seconds.
    pub fn optimize(&self, model: &Path) -> Result<(f64, f64)> {
        let (output, seconds) =
            timed(|| Ok(Command::new(&self.0).arg("optimize").arg(model).arg("--json").output()?))?;
        ensure!(output.status.success(), "release 1.0.0 found no feasible design");
        let result: serde_json::Value = serde_json::from_slice(&output.stdout)?;
        Ok((result["mass"].as_f64().context("release 1.0.0 gave no mass")?, seconds))
    }
}

fn succeed(command: &mut Command) -> Result<()> {
    ensure!(command.status().with_context(|| format!("{command:?}"))?.success(), "{command:?} failed");
    Ok(())
}
