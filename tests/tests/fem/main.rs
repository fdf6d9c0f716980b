//! Validation of the analysis. Nothing here uses an optimiser.

mod beam_derivatives;
mod beams;
mod closed_form;
mod derivatives;
mod frames;
mod imposed;
mod large;
mod large_displacements;
mod opensees;
mod properties;
mod shape;
mod slack;
mod stability;

use serde_json::Value;
use truss_fem::{Analyzer, Axis, LoadCase, Loading, Material, Truss, TrussBuilder};
use truss_sizing::Model;

/// Members of one material between these nodes, of which the first few are pinned.
fn plane(nodes: &[[f64; 2]], pinned: usize, members: &[[usize; 2]], material: Material) -> TrussBuilder {
    let mut builder = Truss::builder();
    for at in nodes {
        builder.node(at);
    }
    (0..pinned).for_each(|node| builder.support(node, &[Axis::X, Axis::Y]));
    for &[from, to] in members {
        builder.member(from, to, material);
    }
    builder
}

/// For one load case.
fn analyzer(builder: &TrussBuilder, case: LoadCase) -> Analyzer {
    Analyzer::new(&builder.build().unwrap(), &Loading::new([case])).unwrap()
}

/// The seeded random trusses of one file, each with its reference results.
fn random_trusses(name: &str) -> Vec<(Model, Value)> {
    let entries = black_box_tests::reference(&format!("opensees/{name}.json")).as_array().unwrap().clone();
    assert!(entries.len() >= 7);
    entries.into_iter().map(|entry| (Model::parse(&entry["model"].to_string()).unwrap(), entry)).collect()
}
