//! The lowest natural modes, beside SciPy's shift-invert Lanczos method.

use anyhow::{Context, Result, ensure};
use benchmarks::Benchmark;
use benchmarks::generate::{Sizes, roof};
use experiments::Table;
use serde_json::{Value, json};
use truss_fem::Analyzer;
use truss_fem::nalgebra_sparse::CscMatrix;
use truss_sizing::Model;

use crate::child::AREA;
use crate::measure::{ROUNDS, SECONDS, rounds, seconds_each};
use crate::python;

/// As many as SciPy gives by default.
const MODES: usize = 6;
const AGREEMENT: f64 = 1e-8;

fn compressed(matrix: &CscMatrix<f64>) -> Value {
    let (offsets, rows, values) = matrix.csc_data();
    json!([values, rows, offsets])
}

pub fn beside_scipy() -> Result<Table> {
    let mut table = Table::new(["truss", "members", "ours, ms", "eigsh, ms", "eigsh / ours", "largest difference"]);
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let dome = Benchmark::named("dome1410")?.model()?.context("not a truss")?;
    for (name, model) in [("dome1410", dome), ("Roof of 36 by 36 bays", Model::parse(&roof(36, Sizes::Continuous))?)] {
        let truss = model.truss();
        let areas = model.design(&vec![AREA; model.open_groups().len()])?.member_areas();
        let job = json!({
            "stiffness": compressed(&truss.stiffness_matrix(&areas)?),
            "mass": compressed(&truss.mass_matrix(&areas)?),
            "modes": MODES,
            "tolerance": AGREEMENT,
            "seconds": SECONDS,
        });
        let mut analyzer = Analyzer::new(truss, model.loading())?;
        let eigenvalues = analyzer.solve(&areas)?.modes(MODES)?.eigenvalues().to_vec();
        let mut difference = 0.0_f64;
        let [ours, theirs] = rounds(ROUNDS, || {
            let ours =
                one_thread.install(|| seconds_each(1, || Ok(analyzer.solve(&areas)?.modes(MODES).map(drop)?)))?;
            let answer = python::call("scipy_modes", &job)?;
            let differences = eigenvalues.iter().zip(&answer.values).map(|(ours, theirs)| (ours / theirs - 1.0).abs());
            difference = differences.fold(difference, f64::max);
            Ok([ours, answer.seconds])
        })?;
        ensure!(
            eigenvalues.len() == MODES && difference <= AGREEMENT,
            "SciPy's modes differ from ours by {difference}"
        );
        let [members, difference] = [truss.members().to_string(), format!("{difference:.0e}")];
        table.push([name.into(), members, ours.median(1e3), theirs.median(1e3), theirs.over(&ours), difference]);
    }
    Ok(table)
}
