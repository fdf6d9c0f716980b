//! A model and its results, for spreadsheets and CAD programs.

use truss_io::export::{mark_literals, model_tables};
use truss_io::{DrawnMember, Error, Place, is_export, rounded, to_dxf};
use trussopt_output::{Table, to_workbook};

use super::tables::Tables;
use crate::model::Model;
use crate::results::Analysis;
use crate::structure::{Group, Sizing};

/// Writes a model as tables that [`Import`](crate::Import) reads back to the same model, or as a drawing. If every
/// group has a fixed size, tables of results come with it.
#[derive(Clone, Debug)]
pub struct Export {
    model: Model,
    analysis: Option<Analysis>,
}

impl Export {
    /// Analyses the model if every size is fixed.
    ///
    /// # Errors
    /// If that analysis fails, or memory is short.
    pub fn new(model: &Model) -> Result<Self, Error> {
        let mut analysis = None;
        if model.0.variables().count() == 0 {
            model.0.require_memory_for_tables()?;
            analysis = Some(model.design(&[])?.analyze()?);
        }
        Ok(Self { model: model.clone(), analysis })
    }

    /// Whether a file is a workbook or a drawing that an export wrote, and not somebody's own.
    pub fn is_in_file(path: impl AsRef<std::path::Path>) -> bool {
        is_export(path.as_ref())
    }

    /// The results that are exported, if any.
    pub fn analysis(&self) -> Option<&Analysis> {
        self.analysis.as_ref()
    }

    /// An xlsx file with a sheet for each table, and the results first.
    ///
    /// # Errors
    /// If a table has more rows than a sheet can, or memory is short.
    pub fn to_workbook(&self) -> Result<Vec<u8>, Error> {
        if self.analysis.is_some() {
            self.model.0.require_memory_for_workbook()?;
        }
        to_workbook(&self.tables()).map_err(|cause| Place::default().error(cause.to_string()))
    }

    /// Each table's file name, and its CSV. The nodes come last, so that a folder whose writing is cut short is refused
    /// by an import, and not read as another model.
    pub fn to_csv(&self) -> Vec<(String, String)> {
        let mut tables = self.tables();
        tables.sort_by_key(|table| table.name == "nodes");
        tables.iter().map(|table| (format!("{}.csv", table.name.replace(' ', "_")), table.to_csv())).collect()
    }

    /// A DXF drawing with a layer for each section, or for each group that has no size yet.
    pub fn to_dxf(&self) -> String {
        let (description, structure) = (&self.model.0.description, self.model.0.structure());
        let size = |group: &Group| match &group.sizing {
            Sizing::Fixed(only) => match &only[0].section {
                Some(section) => (section.name().to_owned(), section.finish()),
                None => (format!("{} {}", rounded(only[0].area), structure.units.area), None),
            },
            Sizing::Range { .. } | Sizing::List(_) => (group.name.clone(), None),
        };
        let sizes: Vec<_> = structure.groups.iter().map(size).collect();
        let point =
            |node: usize| std::array::from_fn(|axis| description.nodes[node].at.get(axis).copied().unwrap_or(0.0));
        let members = description.members.iter().zip(&structure.members).map(|(entry, member)| DrawnMember {
            label: entry.id.to_string(),
            ends: member.ends.map(point),
            size: sizes[member.group].0.clone(),
            finish: sizes[member.group].1,
        });
        to_dxf(&members.collect::<Vec<_>>(), &structure.units.length)
    }

    fn tables(&self) -> Vec<Table> {
        let results = self.analysis.as_ref().map(|analysis| Tables::new(&self.model, analysis).exported());
        let mut tables = results.unwrap_or_default();
        // A name is then spelt in the results as it is in the model's tables.
        for column in tables.iter_mut().flat_map(|table| &mut table.columns) {
            mark_literals(&mut column.cells);
        }
        tables.extend(model_tables(&self.model.0.description, self.model.units()));
        tables
    }
}
