//! Large structures. Each job runs in a process of its own, so that its peak memory can be read.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use benchmarks::Benchmark;
use benchmarks::generate::{Sizes, roof};
use experiments::{Table, figure};
use ga_core::{Optimizer, Stop};
use memetic::Memetic;
use truss_fem::Analyzer;
use truss_sizing::{Format, Model};

use crate::measure::{ROUNDS, agree, rounds, seconds_each, timed};
use crate::{fully_stressed, python};

pub const CHILD: &str = "--child";
const BUDGET: u64 = 100_000;
/// The area of every member in the scaling runs, in cm².
const AREA: f64 = 30.0;

/// Prints the job's figures, and last its peak memory in MB where the system tells it.
pub fn child(arguments: &[String]) -> Result<()> {
    let [job, path] = arguments else { bail!("a job and a model are needed") };
    let (mut figures, seconds) = timed(|| {
        let model = Model::read(path)?;
        if job == "analyze" {
            return Ok(vec![model.design(&vec![AREA; model.open_groups().len()])?.analyze()?.mass]);
        }
        let mut problem = model.problem()?;
        let outcome = Optimizer::new(&problem, Memetic::default(), BUDGET, 1)?.run_until(&mut problem, Stop::new())?;
        let analysis = model.design(&outcome.best.x)?.analyze()?;
        ensure!(analysis.feasible, "no feasible design was found");
        Ok(vec![analysis.mass, outcome.evaluations as f64])
    })?;
    figures.extend([seconds, peak_megabytes().unwrap_or(f64::NAN)]);
    println!("{}", figures.iter().map(f64::to_string).collect::<Vec<_>>().join(" "));
    Ok(())
}

fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kilobytes: f64 = peak.trim().strip_suffix(" kB")?.parse().ok()?;
    Some(kilobytes / 1024.0)
}

/// The figures that [`child`] prints.
fn in_child<const N: usize>(job: &str, model: &Path) -> Result<[f64; N]> {
    let output = Command::new(std::env::current_exe()?).args([CHILD, job]).arg(model).output()?;
    let figures: Vec<f64> =
        String::from_utf8_lossy(&output.stdout).split_whitespace().filter_map(|figure| figure.parse().ok()).collect();
    figures.try_into().ok().with_context(|| String::from_utf8_lossy(&output.stderr).into_owned())
}

pub fn sizing() -> Result<Table> {
    let mut table = Table::new([
        "model",
        "members",
        "groups",
        "mass, kg",
        "fully stressed, kg",
        "evaluations",
        "seconds",
        "peak MB",
    ]);
    let reference = Benchmark::named("roof1152")?.model()?.context("not a truss")?.to_text(Format::Ron)?;
    let file = tempfile::NamedTempFile::new()?;
    for (name, text) in [
        ("roof1152", reference),
        ("large roof, continuous", roof(38, Sizes::Continuous)),
        ("large roof, CHS to EN 1993", roof(38, Sizes::Catalog)),
    ] {
        std::fs::write(&file, &text)?;
        let [mass, evaluations, seconds, memory] = in_child("optimize", file.path())?;
        let model = Model::parse(&text)?;
        table.push([
            name.into(),
            model.truss().members().to_string(),
            model.open_groups().len().to_string(),
            figure(mass, 6),
            figure(fully_stressed::mass(&model)?, 6),
            figure(evaluations, 9),
            figure(seconds, 3),
            figure(memory, 3),
        ]);
    }
    Ok(table)
}

pub fn scaling() -> Result<Table> {
    let mut table = Table::new([
        "members",
        "from RON, s",
        "from JSON, s",
        "peak MB",
        "analyse again, s",
        "OpenSees, s",
        "its best solver",
        "OpenSees / RON",
        "OpenSees / JSON",
    ]);
    let file = tempfile::NamedTempFile::new()?;
    let json = tempfile::NamedTempFile::new()?;
    for bays in [12, 36, 64, 112] {
        let text = roof(bays, Sizes::Continuous);
        std::fs::write(&file, &text)?;
        let model = Model::parse(&text)?;
        std::fs::write(&json, serde_json::from_str::<serde_json::Value>(&model.to_text(Format::Json)?)?.to_string())?;
        let design = model.design(&vec![AREA; model.open_groups().len()])?;
        let layout = design.analyze()?;
        let areas = design.member_areas();
        let mut analyzer = Analyzer::new(model.truss(), model.loading())?;
        // OpenSees gets kN and m throughout.
        let stresses: Vec<f64> =
            layout.cases.iter().flat_map(|case| &case.members).map(|member| member.stress * 1e3).collect();
        let mut job = python::truss_job(&layout, 210e6, &[vec![AREA * 1e-4; layout.groups.len()]]);
        let mut opensees = |setting: &str| {
            job["setting"] = setting.into();
            let answer = python::call("opensees_once", &job)?;
            agree("OpenSees", &stresses, &answer.values, 1e-8).map(|()| answer)
        };
        let tried = ["SparseSYM Plain", "UmfPack Plain", "Mumps Plain"]
            .map(|setting| opensees(setting).inspect_err(|error| eprintln!("{setting} is left out: {error:.200}")));
        let best = tried
            .into_iter()
            .flatten()
            .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
            .context("no solver of OpenSees worked")?
            .setting;
        let [ours, from_json, memory, again, theirs] = rounds(2 * ROUNDS + 1, || {
            let again = seconds_each(1, || Ok(analyzer.solve(&areas).map(drop)?))?;
            let [_, seconds, memory] = in_child("analyze", file.path())?;
            let theirs = opensees(&best)?.seconds;
            let [_, from_json, _] = in_child("analyze", json.path())?;
            Ok([seconds, from_json, memory, again, theirs])
        })?;
        table.push([
            layout.members.len().to_string(),
            ours.median(1.0),
            from_json.median(1.0),
            memory.median(1.0),
            again.median(1.0),
            theirs.median(1.0),
            best.replace(" Plain", ""),
            theirs.over(&ours),
            theirs.over(&from_json),
        ]);
    }
    Ok(table)
}
