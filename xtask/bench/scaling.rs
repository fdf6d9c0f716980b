//! Reading and analysing large roofs, beside OpenSees.

use anyhow::{Context, Result};
use benchmarks::generate::{Sizes, roof};
use experiments::Table;
use truss_fem::Analyzer;
use truss_sizing::{Format, Model};

use crate::child::{self, AREA, Threads};
use crate::measure::{ROUNDS, agree, rounds, seconds_each};
use crate::python;

pub fn beside_opensees() -> Result<Table> {
    let mut table = Table::new([
        "members",
        "from RON, s",
        "on one thread, s",
        "from JSON, s",
        "peak MB",
        "analyse again, s",
        "OpenSees, s",
        "its best solver",
        "OpenSees / RON",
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
        let [ours, one_thread, from_json, memory, again, theirs] = rounds(ROUNDS, || {
            let again = seconds_each(1, || Ok(analyzer.solve(&areas).map(drop)?))?;
            let ours = child::analyze(file.path(), Threads::All)?;
            let theirs = opensees(&best)?.seconds;
            let one_thread = child::analyze(file.path(), Threads::One)?.seconds;
            let from_json = child::analyze(json.path(), Threads::All)?.seconds;
            Ok([ours.seconds, one_thread, from_json, ours.peak_megabytes.unwrap_or(f64::NAN), again, theirs])
        })?;
        table.push([
            layout.members.len().to_string(),
            ours.median(1.0),
            one_thread.median(1.0),
            from_json.median(1.0),
            memory.median(1.0),
            again.median(1.0),
            theirs.median(1.0),
            best.replace(" Plain", ""),
            theirs.over(&ours),
        ]);
    }
    Ok(table)
}
