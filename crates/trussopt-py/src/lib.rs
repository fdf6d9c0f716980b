//! `trussopt._native`, the private module under the Python package. `python/trussopt/_native.pyi` lists what it offers.
#![cfg(feature = "python")]

mod error;
mod search;

use pyo3::prelude::*;

#[pymodule(name = "_native")]
fn native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<search::Search>()
}
