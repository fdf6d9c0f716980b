//! The libraries' errors as Python's.

use std::fmt::Display;
use std::io;
use std::path::Path;

use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

pyo3::import_exception!(trussopt._errors, InputError);

pub fn bad_input(fault: impl Display) -> PyErr {
    InputError::new_err(fault.to_string())
}

pub fn of_model(error: truss_sizing::Error) -> PyErr {
    if !error.is_bad_input() {
        return PyRuntimeError::new_err(error.to_string());
    }
    with_faults(error.faults().iter().map(ToString::to_string).collect())
}

pub fn with_faults(faults: Vec<String>) -> PyErr {
    Python::attach(|py| match PyTuple::new(py, faults) {
        Ok(arguments) => InputError::new_err(arguments.unbind()),
        Err(error) => error,
    })
}

pub fn of_library(error: trussopt::Error) -> PyErr {
    match error {
        trussopt::Error::Model(error) => of_model(error),
        trussopt::Error::Write { path, cause, .. } => of_writing(&path, &cause),
        trussopt::Error::Threads(_) => PyOSError::new_err(error.to_string()),
        _ => bad_input(error),
    }
}

pub fn of_writing(path: &Path, cause: &io::Error) -> PyErr {
    io::Error::new(cause.kind(), format!("{}: {cause}", path.display())).into()
}
