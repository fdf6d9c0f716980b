//! The Python peers and our own package, in an environment of their own under `target/`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use truss_sizing::Analysis;

const REQUIREMENTS: &str = include_str!("requirements.txt");
/// `call.py` begins the line of its answer so, since some peers print too.
const ANSWER_MARK: &str = "answer: ";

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

/// Builds this checkout's Python package for release, and installs it beside the peers.
pub fn install_package() -> Result<()> {
    eprintln!("Building the Python package");
    let mut pip = Command::new(interpreter()?);
    pip.args(["-m", "pip", "install", "--quiet", "--force-reinstall", "--no-deps", "."]);
    ensure!(pip.status()?.success(), "the Python package could not be installed");
    Ok(())
}

/// Runs a function of `peers.py`.
pub fn call(function: &str, job: &Value) -> Result<Answer> {
    call_in("peers", function, job).context("a peer failed; OpenSees needs the system's BLAS and LAPACK")
}

/// Runs `function(job)` of `xtask/bench/{script}.py` on one thread, with OpenBLAS free to choose its best kernels.
pub fn call_in<T: DeserializeOwned>(script: &str, function: &str, job: &Value) -> Result<T> {
    let mut command = Command::new(interpreter()?);
    command.args(["xtask/bench/call.py", script, function]);
    command.envs([("OMP_NUM_THREADS", "1"), ("OPENBLAS_NUM_THREADS", "1")]);
    command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    child.stdin.take().context("no pipe")?.write_all(job.to_string().as_bytes())?;
    let output = child.wait_with_output()?;
    let text = String::from_utf8_lossy(&output.stdout);
    let answer = text.lines().rev().find_map(|line| line.strip_prefix(ANSWER_MARK));
    let answer = answer.with_context(|| format!("{function} failed:\n{}", String::from_utf8_lossy(&output.stderr)))?;
    serde_json::from_str(answer).with_context(|| format!("{function} gave {answer}"))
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
