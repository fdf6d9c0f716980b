//! The bundled models and template tables.

use std::path::Path;

use truss_sizing::suggestion;
use trussopt::Model;
use trussopt_data::{EXAMPLES, TEMPLATES, TRUSSES};
use trussopt_output::Table;

use crate::failure::Failure;
use crate::output::save;

/// Each one's name and text.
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

pub fn write_tables(folder: &Path) -> Result<(), Failure> {
    let files: Vec<_> = TEMPLATES.iter().map(|(name, text)| (folder.join(format!("{name}.csv")), text)).collect();
    if let Some((path, _)) = files.iter().find(|(path, _)| path.exists()) {
        return Err(Failure::input(format!("{} already exists; choose another folder", path.display())));
    }
    std::fs::create_dir_all(folder).map_err(|error| Failure::other(format!("{}: {error}", folder.display())))?;
    for (path, text) in files {
        // Without the mark, spreadsheets on Windows misread UTF-8.
        let byte_order_mark = if text.is_ascii() { "" } else { "\u{feff}" };
        save(&path, &format!("{byte_order_mark}{text}"))?;
    }
    Ok(())
}
