//! Which files beside a drawing hold its other tables.

use std::path::{Path, PathBuf};

use crate::choices::Choices;
use crate::diagnostic::Error;
use crate::tables::{Kind, has_extension, names_a_load, names_table, stem, table_files};

/// For `roof.dxf`, each kind's `roof-loads.csv`, or else its `loads.csv`; and any file that a mapping names.
pub(super) fn tables_beside(path: &Path, choices: &Choices) -> Result<Vec<PathBuf>, Error> {
    let files = files_beside(path)?;
    let drawing = stem(path);
    let own_kind = |file: &Path| Kind::called(stem(file).strip_prefix(&drawing)?).map(|kind| kind.name);
    let own_kinds: Vec<&str> = files.iter().filter_map(|file| own_kind(file)).collect();
    let belongs = |file: &PathBuf| {
        let shared_kind = Kind::called(&stem(file)).map(|kind| kind.name).filter(|kind| !own_kinds.contains(kind));
        let is_mapped = choices.tables.iter().any(|mapping| stem(Path::new(&mapping.from)) == stem(file));
        is_mapped || own_kind(file).or(shared_kind).is_some_and(|kind| !["nodes", "members"].contains(&kind))
    };
    Ok(files.iter().filter(|file| belongs(file)).cloned().collect())
}

/// The other files that may hold the drawing's loads, such as `roof-wind.csv` or `snow loads.csv`, so that the import
/// reads or refuses them.
pub(super) fn doubtful_tables(path: &Path, beside: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let drawings = drawings_beside(path);
    let is_doubtful = |file: &PathBuf| {
        let name = stem(file);
        let kind = names_table(&name);
        let is_of_loads = kind.map_or_else(|| names_a_load(&name), |kind| kind.ends_with("loads"));
        match drawings.iter().filter(|drawing| name.starts_with(*drawing)).max_by_key(|drawing| drawing.len()) {
            _ if beside.contains(file) || Kind::called(&name).is_some() => false,
            Some(owner) => *owner == stem(path) && (is_of_loads || (kind.is_none() && has_extension(file, &["csv"]))),
            None => is_of_loads,
        }
    };
    Ok(files_beside(path)?.into_iter().filter(is_doubtful).collect())
}

pub(super) fn lacking_tables(beside: &[PathBuf], choices: &Choices) -> Vec<&'static str> {
    let named = beside.iter().filter_map(|file| names_table(&stem(file)));
    let present: Vec<&str> =
        named.chain(choices.tables.iter().filter_map(|mapping| names_table(&mapping.to))).collect();
    // A table of point loads may hold those at the nodes.
    let is_present = |kind: &str| present.contains(&kind) || (kind == "loads" && present.contains(&"point_loads"));
    ["supports", "loads"].into_iter().filter(|kind| !is_present(kind)).collect()
}

/// The files that may be tables, with their folder spelt as the drawing's is.
fn files_beside(path: &Path) -> Result<Vec<PathBuf>, Error> {
    Ok(table_files(folder_of(path))?.iter().filter_map(|file| Some(path.with_file_name(file.file_name()?))).collect())
}

/// The names of the drawings in a drawing's folder, its own among them.
pub(super) fn drawings_beside(path: &Path) -> Vec<String> {
    let entries = folder_of(path).read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    entries.filter(|file| has_extension(file, &["dxf"])).map(|file| stem(&file)).collect()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
