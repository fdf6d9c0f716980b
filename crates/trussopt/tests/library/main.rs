//! The library, as another program uses it.

mod checkpoints;
mod optimizing;
mod second_search;
mod starting;

use std::path::PathBuf;

use trussopt::Model;

fn sample(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../tests/formats").join(name)
}

/// Its groups choose from the bundled `CHS` list.
fn roof() -> Model {
    Model::read(sample("model-1-roof.ron")).unwrap()
}

/// It has every kind of size and of limit.
fn king_post() -> Model {
    Model::read(sample("model-1.ron")).unwrap()
}
