//! The library, as another program uses it.

mod checkpoints;
mod optimizing;
mod second_search;
mod starting;

use std::path::PathBuf;

use trussopt::{LateralRestraints, Model};

fn sample(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../tests/formats").join(name)
}

fn stored(name: &str) -> Model {
    Model::read(sample(name)).unwrap()
}

/// A stored model with its restraints stated, and without the checks of joints.
fn braced(name: &str) -> Model {
    Model::new(stored(name).to_description().with_held(LateralRestraints::All).with_joints("unchecked")).unwrap()
}

/// Its groups choose from the bundled `CHS` list.
fn roof() -> Model {
    braced("model-1-roof.ron")
}

/// It has every kind of size and of limit.
fn king_post() -> Model {
    braced("model-1.ron")
}
