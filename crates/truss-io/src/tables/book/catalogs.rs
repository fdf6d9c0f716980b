//! The catalogues of an import, and the files that a model names.

use std::collections::HashSet;
use std::path::Path;

use super::opening::Opener;
use super::pages::Book;
use crate::description::{Catalog, Group, Section};
use crate::diagnostic::{Error, Log, Part};
use crate::tables::cells::{loose, read_sheet, stem};
use crate::tables::headers::Table;
use crate::tables::kinds::sections::{self, Context, KIND};
use crate::tables::rows::{Located, Reader};
use crate::units::{Quantity, Units};

/// Reads the catalogue file that a model names, into `units`. Faulty rows are logged and left out. `is_for_code` says
/// whether a design code will need to classify the sections. `steels` has the names of each material that they will
/// have.
///
/// # Errors
/// If the file is no table of sections.
pub fn read_sections(
    path: &Path,
    units: &Units,
    is_for_code: bool,
    steels: Vec<[String; 2]>,
    log: &mut Log,
) -> Result<Vec<Located<Section>>, Error> {
    let mut opener = Opener::new(Default::default());
    // A model has no way to map a column, and stored ones must go on opening.
    opener.is_lenient = true;
    opener.steels = steels;
    let mut table = opener.open(&read_sheet(path, None, true, log)?, &stem(path), &KIND, log)?;
    let rows = sections::read(&mut table, units, Context { is_for_code, declared: &[Quantity::Area] }, log);
    Ok(rows.into_iter().map(|Located { entry, line }| Located { entry: entry.section, line }).collect())
}

/// Reads the catalogues that the groups name into the model, which may be saved far from their files.
pub(crate) fn read(reader: &mut Reader, book: &mut Book, groups: &mut [Group], declared: &[Quantity]) -> Vec<Catalog> {
    let context =
        Context { is_for_code: !reader.is_export && groups.iter().any(|group| group.code.is_some()), declared };
    let mut catalogs = Vec::new();
    let mut seen = HashSet::new();
    let mut named: Vec<String> = groups.iter().filter_map(|group| group.catalog.clone()).collect();
    named.retain(|name| !reader.is_export && seen.insert(name.clone()));
    let mut read_named = |book: &mut Book, name: &str| {
        if let Some(table) = book.open_catalog(name, &KIND, &mut reader.log) {
            add(reader, table, name, context, &mut catalogs);
        }
    };
    named.iter().for_each(|name| read_named(book, name));
    // The tables of sections that no group names.
    book.names_of(&KIND).iter().for_each(|name| read_named(book, name));
    if !reader.is_export {
        point_to_catalogs(groups, &catalogs);
    }
    catalogs
}

/// A table is one catalogue, unless a column says to which each row belongs.
fn add(reader: &mut Reader, mut table: Table, name: &str, context: Context<'_>, catalogs: &mut Vec<Catalog>) {
    let mut rows = sections::read(&mut table, &reader.units, context, &mut reader.log);
    while let Some(catalog) = rows.first().map(|row| row.entry.catalog.clone()) {
        let own: Vec<_> = rows.extract_if(.., |row| row.entry.catalog == catalog).collect();
        let sections = reader.note(Part::Sections, &table, own).into_iter().map(|row| row.section);
        catalogs.push(Catalog::new(catalog.as_deref().unwrap_or(name), sections));
    }
}

/// A section that is named without a catalogue is the user's own, if just one catalogue has it.
fn point_to_catalogs(groups: &mut [Group], catalogs: &[Catalog]) {
    let names: Vec<HashSet<String>> =
        catalogs.iter().map(|catalog| catalog.sections.iter().map(|section| loose(&section.name)).collect()).collect();
    for group in groups.iter_mut().filter(|group| group.catalog.is_none()) {
        let Some(section) = group.section.as_deref().map(loose) else { continue };
        let mut having = catalogs.iter().zip(&names).filter(|(_, names)| names.contains(&section));
        if let Some((only, _)) = having.next()
            && having.next().is_none()
        {
            group.catalog = Some(only.name.clone());
        }
    }
}
