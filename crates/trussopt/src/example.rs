use std::path::Path;

use experiments::Table;
use truss_sizing::{Model, suggestion};
use trussopt_data::{EXAMPLES, TEMPLATES, TRUSSES};

use crate::Failure;
use crate::output::save;

fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    EXAMPLES.iter().chain(TRUSSES).copied()
}

pub fn text(name: &str) -> Result<&'static str, Failure> {
    let found = all().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, text)| text);
    found.ok_or_else(|| {
        Failure::Input(format!("there is no example {name:?}{}", suggestion(name, all().map(|(known, _)| known))))
    })
}

pub fn list() -> Result<Table, Failure> {
    let mut table = Table::new(["name", "what it is"]).with_text_columns(2);
    for (name, text) in all() {
        let model = Model::parse(text)?;
        let description = model.description().unwrap_or_default();
        table.push([name, description.split(". ").next().unwrap_or(description).trim_end_matches('.')]);
    }
    Ok(table)
}

pub fn write_tables(folder: &Path) -> Result<(), Failure> {
    let files = TEMPLATES.iter().map(|(name, text)| (folder.join(format!("{name}.csv")), text));
    if let Some((path, _)) = files.clone().find(|(path, _)| path.exists()) {
        return Err(Failure::Input(format!("{} already exists; choose another folder", path.display())));
    }
    std::fs::create_dir_all(folder).map_err(|error| Failure::Other(format!("{}: {error}", folder.display())))?;
    // Without the mark, spreadsheets on Windows misread UTF-8.
    files
        .into_iter()
        .try_for_each(|(path, text)| save(&path, &format!("{}{text}", if text.is_ascii() { "" } else { "\u{feff}" })))
}
