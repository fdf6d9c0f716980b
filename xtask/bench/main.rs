//! `cargo xtask bench`: us and the peers on the same work, in alternating rounds.
//!
//! Each part prints a table and saves it in `results/bench/`, from where `cargo xtask docs` takes it.

mod analysis;
mod large;
mod measure;
mod python;
mod search;

use std::path::Path;

use anyhow::{Context, Result, bail};
use experiments::{Table, write_atomically};

type Part = fn(xtask: &Path) -> Result<Table>;

const PARTS: [(&str, Part); 7] = [
    ("analysis", |_| analysis::small_trusses()),
    ("solvers", |_| analysis::both_solvers()),
    ("search", |_| search::step_cost()),
    ("target", |_| search::time_to_target()),
    ("study", search::whole_study),
    ("sizing", |_| large::sizing()),
    ("scaling", |_| large::scaling()),
];

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (first, wanted) = arguments.split_first().context("run this with `cargo xtask bench`")?;
    if first == large::CHILD {
        return large::child(wanted);
    }
    if let Some(unknown) = wanted.iter().find(|name| PARTS.iter().all(|part| part.0 != *name)) {
        bail!("there is no part {unknown:?}; the parts are {}", PARTS.map(|part| part.0).join(", "));
    }
    let folder = Path::new("results/bench");
    std::fs::create_dir_all(folder)?;
    for (name, part) in PARTS.into_iter().filter(|part| wanted.is_empty() || wanted.iter().any(|name| name == part.0)) {
        eprintln!("Measuring {name}");
        let table = part(Path::new(first))?;
        println!("{table}\n");
        write_atomically(&folder.join(format!("{name}.md")), table.to_markdown().as_bytes())?;
    }
    Ok(())
}
