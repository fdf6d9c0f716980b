//! `trussopt._native`, the private module under the Python package. `python/trussopt/_native.pyi` lists what it offers.
#![cfg(feature = "python")]

mod benchmark;
mod design;
mod error;
mod model;
mod search;
mod sizing;

use std::ffi::OsString;

use pyo3::prelude::*;

#[pyfunction]
fn run_program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| trussopt::cli::run(arguments))
}

#[pymodule(name = "_native")]
fn native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<benchmark::Benchmark>()?;
    module.add_class::<design::Design>()?;
    module.add_class::<model::Model>()?;
    module.add_class::<search::Search>()?;
    module.add_function(wrap_pyfunction!(sizing::optimize, module)?)?;
    module.add_function(wrap_pyfunction!(run_program, module)?)
}
