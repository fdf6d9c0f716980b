//! Stamps the build with a hash of the source that shapes a saved optimiser, so that no other build misreads one.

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

fn main() -> std::io::Result<()> {
    source_stamp::write(&CRATES.map(|name| format!("../{name}/src")))
}
