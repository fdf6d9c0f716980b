//! Model files, spreadsheets and member checks.

mod actions;
mod bad_input;
mod bending;
mod codes;
mod files;
mod geometry;
mod girders;
mod joint_rules;
mod joint_search;
mod joints;
mod large;
mod lateral;
mod models;
mod outcomes;
mod removal;
mod sections;
mod shape;
mod stability;
mod trusses;
mod verdict;

use truss_sizing::Model;
use truss_sizing::description::Description;
use trussopt_data::EXAMPLES;

fn example(name: &str) -> &'static str {
    EXAMPLES.iter().find(|(known, _)| *known == name).unwrap().1
}

fn described(name: &str) -> Description {
    Model::parse(example(name)).unwrap().to_description()
}

fn king_post(edits: &[(&str, &str)]) -> String {
    edited(example("king-post"), edits)
}

/// With each first text replaced by the second.
fn edited(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.to_owned(), |text, (from, to)| {
        assert!(text.contains(from), "{from}");
        text.replacen(from, to, 1)
    })
}

/// Each encoding that the readers take, applied to `text`.
fn encodings(text: &str) -> [Vec<u8>; 5] {
    let units = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let marked = format!("\u{feff}{text}");
    [
        text.into(),
        units(&marked, u16::to_le_bytes),
        units(&marked, u16::to_be_bytes),
        marked.into(),
        text.chars().map(|letter| u8::try_from(letter).unwrap()).collect(),
    ]
}
