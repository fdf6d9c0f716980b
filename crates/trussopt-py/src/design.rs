//! A design with its results.

use std::path::PathBuf;

use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use truss_sizing::output::Tables;
use trussopt::{Analysis, Coloring, Drawing, Id, MemberResult, NodeResult, Outcome, Report, Search};
use trussopt_output::{Audience, Cell};

use crate::error::{bad_input, of_library, of_model};
use crate::model::Model;

/// A table's name, and the heading and cells of each column.
type Table = (String, Vec<(String, Vec<Py<PyAny>>)>);

#[pyclass(module = "trussopt._native", frozen)]
pub struct Design {
    design: trussopt::Design,
    analysis: Analysis,
    /// How it was found, unless it was given.
    search: Option<Search>,
}

impl Design {
    pub fn found(Outcome { design, analysis, search }: Outcome) -> Self {
        Self { design, analysis, search: Some(search) }
    }

    fn report(&self) -> Report<'_> {
        Report { model: self.design.model(), analysis: &self.analysis, search: self.search.as_ref() }
    }

    /// One value of each member, case after case.
    fn of_members<'py>(&self, py: Python<'py>, value: fn(&MemberResult) -> f64) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_iter(py, self.analysis.cases.iter().flat_map(|case| &case.members).map(value))
    }

    fn of_nodes<'py>(&self, py: Python<'py>, vector: fn(&NodeResult) -> &[f64]) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_iter(py, self.analysis.cases.iter().flat_map(|case| &case.nodes).flat_map(vector).copied())
    }
}

#[pymethods]
impl Design {
    /// Analyses the design of a model that has these sizes.
    #[new]
    fn new(py: Python<'_>, model: &Model, sizes: Vec<String>) -> PyResult<Self> {
        let design = model.0.design_from_text(&sizes).map_err(of_model)?;
        let analysis = py.detach(|| design.analyze()).map_err(of_model)?;
        Ok(Self { design, analysis, search: None })
    }

    fn name(&self) -> &str {
        &self.analysis.name
    }

    fn mass(&self) -> f64 {
        self.analysis.mass
    }

    fn mass_unit(&self) -> &str {
        &self.analysis.units.mass
    }

    fn feasible(&self) -> bool {
        self.analysis.feasible
    }

    fn verdict(&self) -> String {
        self.analysis.verdict()
    }

    fn max_utilization(&self) -> f64 {
        self.analysis.max_utilization
    }

    /// The warnings beyond the model's own, which come first.
    fn new_warnings(&self) -> Vec<&String> {
        self.analysis.warnings.iter().skip(self.design.model().warnings().len()).collect()
    }

    fn cases(&self) -> Vec<&str> {
        self.analysis.cases.iter().map(|case| case.name.as_str()).collect()
    }

    fn nodes(&self, py: Python<'_>) -> PyResult<Vec<Py<PyAny>>> {
        self.analysis.nodes.iter().map(|node| label(py, &node.id)).collect()
    }

    fn members(&self, py: Python<'_>) -> PyResult<Vec<Py<PyAny>>> {
        self.analysis.members.iter().map(|member| label(py, &member.id)).collect()
    }

    fn coordinates(&self) -> Vec<&[f64]> {
        self.analysis.nodes.iter().map(|node| node.at.as_slice()).collect()
    }

    fn forces<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        self.of_members(py, |member| member.force)
    }

    fn stresses<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        self.of_members(py, |member| member.stress)
    }

    fn moments<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        self.of_members(py, |member| member.moment.unwrap_or(f64::NAN))
    }

    fn shears<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        self.of_members(py, |member| member.shear.unwrap_or(f64::NAN))
    }

    fn utilizations<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        self.of_members(py, |member| member.checked_utilization().unwrap_or(f64::NAN))
    }

    fn displacements<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        self.of_nodes(py, |node| &node.displacement)
    }

    fn reactions<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        self.of_nodes(py, |node| &node.reaction)
    }

    fn tables(&self, py: Python<'_>) -> PyResult<Vec<Table>> {
        let mut tables = Vec::new();
        for table in Tables::new(self.design.model(), &self.analysis).exported() {
            let columns = table.columns_for(Audience::Programs).map(|column| {
                Ok((column.heading.clone(), column.cells.iter().map(|value| cell(py, value)).collect::<PyResult<_>>()?))
            });
            tables.push((table.name.clone(), columns.collect::<PyResult<_>>()?));
        }
        Ok(tables)
    }

    fn sized_model(&self, py: Python<'_>) -> PyResult<Model> {
        py.detach(|| trussopt::Model::new(self.design.to_description())).map(Model).map_err(of_model)
    }

    fn write(&self, path: PathBuf) -> PyResult<()> {
        let text = self.design.to_text(trussopt::Format::of(&path)).map_err(of_model)?;
        trussopt::FileKind::Model.write(&path, text).map_err(of_library)
    }

    fn write_report(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.report().write_html(&path)).map_err(of_library)
    }

    fn to_json(&self) -> String {
        self.report().to_json()
    }

    fn to_text(&self) -> String {
        self.report().to_text()
    }

    fn to_svg(&self, case: Option<&str>) -> PyResult<String> {
        let drawing = Drawing::new(&self.analysis);
        let Some(name) = case else { return Ok(drawing.to_svg()) };
        let cases = self.cases();
        let index = cases.iter().position(|case| *case == name);
        let index = index.ok_or_else(|| bad_input(format!("there is no case {name:?}; the cases are {cases:?}")))?;
        Ok(drawing.with_case(index).with_coloring(Coloring::Force).to_svg())
    }
}

fn label(py: Python<'_>, id: &Id) -> PyResult<Py<PyAny>> {
    match id {
        Id::Number(number) => number.into_py_any(py),
        Id::Text(text) => text.into_py_any(py),
    }
}

fn cell(py: Python<'_>, value: &Cell) -> PyResult<Py<PyAny>> {
    match value {
        Cell::Empty => Ok(py.None()),
        Cell::Number(number) => number.into_py_any(py),
        Cell::Text(text) | Cell::Literal(text) => text.into_py_any(py),
    }
}
