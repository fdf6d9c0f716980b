//! Large structures. Each job runs in a process of its own, so that its peak memory can be read.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use benchmarks::Benchmark;
use benchmarks::generate::{Sizes, roof};
use experiments::{Table, figure};
use ga_core::{Optimizer, Problem, Sensitivities, Stop};
use memetic::Memetic;
use truss_fem::Analyzer;
use truss_sizing::{Check, Format, Model};

use crate::measure::{ROUNDS, agree, rounds, seconds_each, timed};
use crate::python;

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
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok());
    figures.extend([seconds, peak.map_or(f64::NAN, |kilobytes| kilobytes / 1024.0)]);
    println!("{}", figures.iter().map(f64::to_string).collect::<Vec<_>>().join(" "));
    Ok(())
}

fn in_child<const N: usize>(job: &str, model: &Path) -> Result<[f64; N]> {
    let output = Command::new(std::env::current_exe()?).args([CHILD, job]).arg(model).output()?;
    let figures: Vec<f64> =
        String::from_utf8_lossy(&output.stdout).split_whitespace().filter_map(|figure| figure.parse().ok()).collect();
    figures.try_into().ok().with_context(|| String::from_utf8_lossy(&output.stderr).into_owned())
}

/// Gives each group the least size, no less than its `floor`, that carries its present forces.
fn resize(model: &Model, x: &mut [f64], floor: &[f64]) -> Result<()> {
    let (mut problem, mut rows) = (model.problem()?, Sensitivities::default());
    let space = problem.space();
    if space.variables()[0].choices().is_none() {
        let groups = model.design(x)?.analyze()?.groups;
        for (((x, group), floor), variable) in x.iter_mut().zip(groups).zip(floor).zip(space.variables()) {
            let buckles = group.governing.is_some_and(|governing| governing.check == Check::EulerBuckling);
            *x = variable
                .decode((group.area * if buckles { group.utilization.sqrt() } else { group.utilization }).max(*floor));
        }
        return Ok(());
    }
    problem.sensitivities(x, &mut rows);
    let mut checks = vec![Vec::new(); x.len()];
    rows.rows().for_each(|row| {
        checks[row.table.map_or(0, |table| table.0)].extend(row.table.map(|table| (row.value, table.1)))
    });
    for (((x, checks), floor), variable) in x.iter_mut().zip(checks).zip(floor).zip(space.variables()) {
        let passes = |&choice: &u64| {
            variable.decode(choice as f64) >= *floor
                && checks.iter().all(|(value, terms)| value + terms[choice as usize] <= 0.0)
        };
        *x =
            variable.decode((0..variable.choices().unwrap_or(0)).find(passes).map_or(f64::MAX, |choice| choice as f64));
    }
    Ok(())
}

/// The mass of a fully stressed design, scaled up until it meets every limit.
fn fully_stressed(model: &Model) -> Result<f64> {
    let space = model.problem()?.space();
    let discrete = space.variables()[0].choices().is_some();
    let mut x: Vec<f64> =
        space.variables().iter().map(|variable| variable.decode(0.3 * variable.gene_bounds().1)).collect();
    let none = vec![0.0; x.len()];
    (0..if discrete { 15 } else { 100 }).try_for_each(|_| resize(model, &mut x, &none))?;
    let (stressed, mut factor) = (x.clone(), 1.0);
    for _ in 0..100 {
        let analysis = model.design(&x)?.analyze()?;
        if analysis.feasible {
            return Ok(analysis.mass);
        }
        // Rounding up to a section adds area of its own, so a catalogue is scaled in half steps.
        let excess = analysis.limits.iter().map(|limit| limit.utilization - 1.0).fold(0.0, f64::max);
        factor *= 1.0 + 1e-6 + if discrete { 0.5 * excess } else { excess };
        let floor: Vec<f64> = stressed.iter().zip(&x).map(|(stressed, x)| (stressed * factor).max(*x)).collect();
        resize(model, &mut x, &floor)?;
    }
    bail!("the fully stressed design did not become feasible")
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
        let ([mass, evaluations, seconds, memory], model) = (in_child("optimize", file.path())?, Model::parse(&text)?);
        let figures = [
            (model.truss().members() as f64, 9),
            (model.open_groups().len() as f64, 9),
            (mass, 6),
            (fully_stressed(&model)?, 6),
            (evaluations, 9),
            (seconds, 3),
            (memory, 3),
        ];
        table.push([name.into()].into_iter().chain(figures.map(|(value, digits)| figure(value, digits))));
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
    let (file, json) = (tempfile::NamedTempFile::new()?, tempfile::NamedTempFile::new()?);
    for bays in [12, 36, 64, 112] {
        let text = roof(bays, Sizes::Continuous);
        std::fs::write(&file, &text)?;
        let model = Model::parse(&text)?;
        std::fs::write(&json, serde_json::from_str::<serde_json::Value>(&model.to_text(Format::Json)?)?.to_string())?;
        let design = model.design(&vec![AREA; model.open_groups().len()])?;
        let (layout, areas, mut analyzer) =
            (design.analyze()?, design.member_areas(), Analyzer::new(model.truss(), model.loading())?);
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
