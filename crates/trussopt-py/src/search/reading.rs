//! Whatever a user's function returns, as a flat list of values.

use numpy::{PyArrayDyn, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFloat, PyList, PyTuple};

/// This limit on nesting ends the descent into a list that holds itself.
const MOST_LEVELS: usize = 8;

#[derive(Clone, Copy)]
pub enum Reading {
    Number(f64),
    /// True is a pass.
    Verdict(bool),
}

impl Reading {
    pub fn number(self) -> f64 {
        match self {
            Self::Number(value) => value,
            Self::Verdict(passed) => f64::from(passed),
        }
    }
}

/// Replaces `readings` with the values in a number, a bool, or any array or list of them.
///
/// The error continues a sentence about the function.
pub fn read(output: &Bound<'_, PyAny>, readings: &mut Vec<Reading>) -> Result<(), String> {
    readings.clear();
    append(output, readings, MOST_LEVELS).map_err(|culprit| {
        let kind = culprit.get_type().name().map(|name| name.to_string()).unwrap_or_default();
        format!("gave a value of type {kind} where a real number is needed")
    })
}

/// The error is the part that is no number.
fn append<'py>(
    output: &Bound<'py, PyAny>,
    readings: &mut Vec<Reading>,
    levels: usize,
) -> Result<(), Bound<'py, PyAny>> {
    if let Ok(number) = output.cast::<PyFloat>() {
        readings.push(Reading::Number(number.value()));
    } else if let Ok(verdict) = output.cast::<PyBool>() {
        readings.push(Reading::Verdict(verdict.is_true()));
    } else if levels == 0 {
        return Err(output.clone());
    } else if let Ok(list) = output.cast::<PyList>() {
        list.iter().try_for_each(|item| append(&item, readings, levels - 1))?;
    } else if let Ok(tuple) = output.cast::<PyTuple>() {
        tuple.iter().try_for_each(|item| append(&item, readings, levels - 1))?;
    } else if let Ok(array) = output.cast::<PyArrayDyn<f64>>()
        && array.is_c_contiguous()
        && let Ok(values) = array.to_vec()
    {
        readings.extend(values.into_iter().map(Reading::Number));
    } else if let Ok(plain) = output.call_method0(intern!(output.py(), "tolist")) {
        // Arrays of other types and layouts, and those of other libraries. Their bools stay bools.
        append(&plain, readings, levels - 1)?;
    } else {
        readings.push(Reading::Number(output.extract().map_err(|_| output.clone())?));
    }
    Ok(())
}
