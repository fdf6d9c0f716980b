//! The libraries' errors as Python's.

use std::fmt::Display;

use pyo3::PyErr;

pyo3::import_exception!(trussopt._errors, InputError);

pub fn bad_input(fault: impl Display) -> PyErr {
    InputError::new_err(fault.to_string())
}
