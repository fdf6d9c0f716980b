//! Stamps the build with a hash of the source that shapes a saved optimiser, so that no other build misreads one.

use std::path::Path;
use std::{env, fs, io};

use xxhash_rust::xxh3::Xxh3;

/// The crates that define a solver's state, or the evaluations that it holds.
const CRATES: [&str; 9] = [
    "constraints",
    "ga-core",
    "memetic",
    "metaheuristics",
    "steel-checks",
    "truss-fem",
    "truss-search",
    "truss-sizing",
    "trussopt-solvers",
];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let mut hash = Xxh3::new();
    // A crate from a registry has no others beside it, and its version alone fixes their source.
    hash.update(env!("CARGO_PKG_VERSION").as_bytes());
    for folder in CRATES.iter().map(|name| Path::new("..").join(name).join("src")).filter(|folder| folder.is_dir()) {
        println!("cargo::rerun-if-changed={}", folder.display());
        add_source(&folder, &mut hash)?;
    }
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    fs::write(Path::new(&out).join("stamp.rs"), format!("{}_u32", hash.digest() as u32))
}

/// Neither the paths nor the line endings count, so the program and the wheel of one source have the same stamp.
fn add_source(path: &Path, hash: &mut Xxh3) -> io::Result<()> {
    if path.is_dir() {
        let mut entries = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        entries.sort();
        entries.iter().try_for_each(|entry| add_source(entry, hash))?;
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        hash.update(fs::read_to_string(path)?.replace("\r\n", "\n").as_bytes());
    }
    Ok(())
}
