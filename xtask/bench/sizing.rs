//! Sizing large roofs.

use anyhow::{Result, ensure};
use benchmarks::generate::{Sizes, roof};
use truss_fem::Analyzer;
use truss_sizing::Model;
use trussopt_output::{Table, figure};

use crate::child::{self, AREA, Threads};
use crate::fully_stressed;
use crate::measure::seconds_each;

const KINDS: [(&str, Sizes); 2] = [("continuous", Sizes::Continuous), ("CHS to EN 1993", Sizes::Catalog)];
/// A roof of so many bays has 11,552 members.
const COMPARED_BAYS: usize = 38;

pub fn by_threads() -> Result<Table> {
    let mut table = Table::new(["sizes", "mass, kg", "one thread, s", "all threads, s"]);
    let file = tempfile::NamedTempFile::new()?;
    for (name, sizes) in KINDS {
        std::fs::write(&file, roof(COMPARED_BAYS, sizes))?;
        let one = child::optimize(file.path(), Threads::One)?;
        let all = child::optimize(file.path(), Threads::All)?;
        ensure!((one.mass, one.evaluations) == (all.mass, all.evaluations), "the threads have changed the result");
        table.push([name.into(), figure(all.mass, 6), figure(one.seconds, 3), figure(all.seconds, 3)]);
    }
    Ok(table)
}

pub fn growth() -> Result<Table> {
    let mut table = Table::new([
        "sizes",
        "members",
        "groups",
        "mass, kg",
        "fully stressed, kg",
        "evaluations",
        "seconds",
        "in analyses",
        "peak MB",
        "in factors",
    ]);
    let file = tempfile::NamedTempFile::new()?;
    for (name, sizes) in KINDS {
        for bays in [12, COMPARED_BAYS, 64, 112] {
            std::fs::write(&file, roof(bays, sizes))?;
            let found = child::optimize(file.path(), Threads::All)?;
            let peak = found.peak_megabytes.unwrap_or(f64::NAN);
            let model = Model::read(file.path())?;
            let truss = model.truss();
            let (mut analyzer, areas) = (Analyzer::new(truss, model.loading())?, vec![AREA; truss.members()]);
            let mut analyze = || Ok(analyzer.solve(&areas).map(drop)?);
            // The first one touches fresh memory.
            analyze()?;
            let analysis = seconds_each(1, analyze)?;
            table.push([
                name.into(),
                truss.members().to_string(),
                model.open_groups().len().to_string(),
                figure(found.mass, 7),
                figure(fully_stressed::mass(&model)?, 7),
                found.evaluations.to_string(),
                figure(found.seconds, 3),
                figure(found.seconds / analysis, 2),
                figure(peak, 3),
                figure(peak * 1024.0 * 1024.0 / truss.factor_bytes() as f64, 2),
            ]);
        }
    }
    Ok(table)
}
