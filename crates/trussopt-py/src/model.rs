//! A checked model.

use std::path::PathBuf;

use pyo3::prelude::*;
use trussopt::{FileKind, Format, forms};

use crate::error::{bad_input, of_library, of_model, with_faults};

/// [`forms::Settings`] as a dictionary.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct FormSettings {
    form: String,
    span: f64,
    loads: Vec<(String, f64)>,
    depth: Option<[f64; 2]>,
    bays: Option<usize>,
    pitch: Option<f64>,
    width: Option<f64>,
}

#[pyclass(module = "trussopt._native", frozen)]
pub struct Model(pub trussopt::Model);

#[pymethods]
impl Model {
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        py.detach(|| trussopt::Model::read(path)).map(Self).map_err(of_model)
    }

    /// `places` says what each line of the text stands for, and names a fault's place instead of its line.
    #[staticmethod]
    fn parse(py: Python<'_>, text: &str, places: Vec<String>) -> PyResult<Self> {
        py.detach(|| trussopt::Model::parse(text)).map(Self).map_err(|error| {
            let faults = error.faults().iter().map(|fault| {
                let place = fault.line.and_then(|line| places.get(line.checked_sub(1)?)).filter(|own| !own.is_empty());
                // The parser of JSON ends some messages with a position in the text.
                let cause = fault.message.rsplit_once(" at line ").map_or(&*fault.message, |(cause, _)| cause);
                place.map_or_else(|| cause.into(), |place| format!("{place}: {cause}"))
            });
            with_faults(faults.collect())
        })
    }

    #[staticmethod]
    fn new(py: Python<'_>, settings: FormSettings) -> PyResult<Self> {
        let FormSettings { form, span, loads, depth, bays, pitch, width } = settings;
        let settings =
            forms::Settings { form: form.parse().map_err(bad_input)?, span, loads, depth, bays, pitch, width };
        let description = forms::describe(&settings).map_err(bad_input)?;
        py.detach(|| trussopt::Model::new(description)).map(Self).map_err(of_model)
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    fn mass_unit(&self) -> &str {
        &self.0.units().mass
    }

    fn warnings(&self) -> Vec<String> {
        let has_file = |fault: &trussopt::Fault| fault.file.is_some();
        self.0.warnings().iter().map(|own| if has_file(own) { own.to_string() } else { own.message.clone() }).collect()
    }

    fn assumptions(&self) -> Vec<String> {
        self.0.assumptions()
    }

    fn open_groups(&self) -> Vec<&str> {
        self.0.open_groups().collect()
    }

    fn to_json(&self) -> PyResult<String> {
        self.0.to_text(Format::Json).map_err(of_model)
    }

    fn write(&self, path: PathBuf) -> PyResult<()> {
        FileKind::Model.write(&path, self.0.to_text(Format::of(&path)).map_err(of_model)?).map_err(of_library)
    }
}
