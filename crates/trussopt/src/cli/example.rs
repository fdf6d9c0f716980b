//! The bundled models and template tables.

use std::path::Path;

use truss_sizing::output::tables_from_csv;
use truss_sizing::{Model, suggestion};
use trussopt_data::{EXAMPLES, TEMPLATES, TRUSSES};
use trussopt_output::{Table, to_workbook};

use super::failure::Failure;
use super::output::{names_a_file, save, save_tables};
use crate::file_kind::FileKind;

/// Each model's name and text.
fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    EXAMPLES.iter().chain(TRUSSES).copied()
}

pub fn text(name: &str) -> Result<&'static str, Failure> {
    match all().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        Some((_, text)) => Ok(text),
        None => {
            let hint = suggestion(name, all().map(|(known, _)| known));
            Err(Failure::input(format!("there is no example {name:?}{hint}")))
        }
    }
}

pub fn list() -> Result<Table, Failure> {
    let mut table = Table::new(["name", "what it is"]).with_text_columns(2);
    for (name, text) in all() {
        let model = Model::parse(text)?;
        let first_sentence = model.description().and_then(|text| text.split(". ").next()).unwrap_or_default();
        table.push([name, first_sentence.trim_end_matches('.')]);
    }
    Ok(table)
}

pub fn write_tables(target: &Path) -> Result<(), Failure> {
    let tables = tables_from_csv(TEMPLATES);
    if !FileKind::Workbook.is_named_by(target) {
        if names_a_file(target) {
            return Err(Failure::input(format!("{} is neither a folder nor an .xlsx workbook", target.display())));
        }
        let files: Vec<_> = tables.iter().map(|table| (format!("{}.csv", table.name), table.to_csv())).collect();
        return save_tables(target, &files);
    }
    if target.exists() {
        return Err(Failure::input(format!("{} already exists; choose another name", target.display())));
    }
    save(target, to_workbook(&tables).map_err(|error| Failure::other(error.to_string()))?)
}
