//! The Python peers, in an environment of their own under `target/`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::{Value, json};
use truss_sizing::Analysis;

const REQUIREMENTS: &str = include_str!("requirements.txt");

#[derive(Deserialize)]
pub struct Answer {
    pub seconds: f64,
    pub setting: String,
    pub values: Vec<f64>,
}

fn interpreter() -> Result<PathBuf> {
    let folder = Path::new("target/bench-python");
    let python = folder.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
    let installed = folder.join("installed.txt");
    if std::fs::read_to_string(&installed).ok().as_deref() != Some(REQUIREMENTS) {
        eprintln!("Installing the Python peers in {}", folder.display());
        let venv = Command::new("python3").args(["-m", "venv"]).arg(folder).status().context("python3 is needed")?;
        ensure!(venv.success(), "python3 -m venv failed");
        let pip =
            Command::new(&python).args(["-m", "pip", "install", "--quiet"]).args(REQUIREMENTS.lines()).status()?;
        ensure!(pip.success(), "pip failed");
        std::fs::write(installed, REQUIREMENTS)?;
    }
    Ok(python)
}

/// Runs a function of `peers.py` on one thread, with OpenBLAS free to choose its best kernels.
pub fn call(function: &str, job: &Value) -> Result<Answer> {
    let mut command = Command::new(interpreter()?);
    command
        .args(["-c", include_str!("peers.py"), function])
        .envs([("OMP_NUM_THREADS", "1"), ("OPENBLAS_NUM_THREADS", "1")]);
    command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    child.stdin.take().context("no pipe")?.write_all(job.to_string().as_bytes())?;
    let output = child.wait_with_output()?;
    let text = String::from_utf8_lossy(&output.stdout);
    let answer = text.lines().rev().find_map(|line| serde_json::from_str(line).ok());
    answer.with_context(|| {
        format!(
            "{function} failed (OpenSees needs the system's BLAS and LAPACK):\n{}",
            String::from_utf8_lossy(&output.stderr)
        )
    })
}

/// A truss of one material, with each design as its groups' areas.
pub fn truss_job(layout: &Analysis, modulus: f64, designs: &[Vec<f64>]) -> Value {
    json!({
        "nodes": layout.nodes.iter().map(|node| &node.at).collect::<Vec<_>>(),
        "fixes": layout.nodes.iter().map(|node| &node.fix).collect::<Vec<_>>(),
        "members": layout.members.iter().map(|member| [member.ends[0], member.ends[1], member.group]).collect::<Vec<_>>(),
        "cases": layout.cases.iter().map(|case| &case.loads).collect::<Vec<_>>(),
        "modulus": modulus,
        "designs": designs,
        "seconds": crate::measure::SECONDS,
    })
}
