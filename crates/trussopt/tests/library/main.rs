//! The library, as another program uses it.

mod checkpoints;
mod optimizing;
mod second_search;
mod starting;

use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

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

fn benchmark(name: &str) -> Model {
    Model::parse(trussopt_data::TRUSSES.iter().find(|(known, _)| *known == name).unwrap().1).unwrap()
}

/// An interrupt that stops a search after about this many batches.
fn after(batches: u64) -> impl Fn() -> bool {
    let calls = AtomicU64::new(0);
    move || calls.fetch_add(1, Ordering::Relaxed) >= batches
}
