//! `cargo xtask bench`: us and the peers on the same work, in alternating rounds.
//!
//! Each part prints a table and saves it in `results/bench/`, from where `cargo xtask docs` takes it.

mod analysis;
mod child;
mod collapse;
mod fully_stressed;
mod measure;
mod modes;
mod nature;
mod overhead;
mod python;
mod scaling;
mod search;
mod shape;
mod sizing;
mod suites;

use std::path::Path;

use anyhow::{Context, Result, bail};
use trussopt_output::{Table, write_atomically};

struct Part {
    name: &'static str,
    measure: fn(xtask: &Path) -> Result<Table>,
}

const PARTS: [Part; 14] = [
    Part { name: "analysis", measure: |_| analysis::small_trusses() },
    Part { name: "solvers", measure: |_| analysis::both_solvers() },
    Part { name: "search", measure: |_| search::step_cost() },
    Part { name: "shape", measure: |_| shape::cost_of_one_variable() },
    Part { name: "python", measure: |_| overhead::of_python_function() },
    Part { name: "target", measure: |_| search::time_to_target() },
    Part { name: "study", measure: search::whole_study },
    Part { name: "sizing", measure: |_| sizing::by_threads() },
    Part { name: "growth", measure: |_| sizing::growth() },
    Part { name: "modes", measure: |_| modes::beside_scipy() },
    Part { name: "scaling", measure: |_| scaling::beside_opensees() },
    Part { name: "collapse", measure: |_| collapse::of_sized_roofs() },
    Part { name: "suites", measure: |_| suites::solved() },
    Part { name: "nature", measure: |_| nature::beside_peers() },
];

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (first, wanted) = arguments.split_first().context("run this with `cargo xtask bench`")?;
    if first == child::FLAG {
        return child::main(wanted);
    }
    if let Some(unknown) = wanted.iter().find(|name| PARTS.iter().all(|part| part.name != *name)) {
        bail!("there is no part {unknown:?}; the parts are {}", PARTS.map(|part| part.name).join(", "));
    }
    let folder = Path::new("results/bench");
    std::fs::create_dir_all(folder)?;
    let is_wanted = |part: &Part| wanted.is_empty() || wanted.iter().any(|name| name == part.name);
    for Part { name, measure } in PARTS.into_iter().filter(is_wanted) {
        eprintln!("Measuring {name}");
        let table = measure(Path::new(first))?;
        println!("{table}\n");
        write_atomically(&folder.join(format!("{name}.md")), table.to_markdown().as_bytes())?;
    }
    Ok(())
}
