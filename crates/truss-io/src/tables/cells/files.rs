//! The files that hold tables.

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::number::is_numeric;
use super::sheet::{Body, Sheet};
use super::workbook;
use crate::diagnostic::{Error, Log, Message, Place};
use crate::text;

pub(crate) const TEXT_EXTENSIONS: [&str; 3] = ["csv", "tsv", "txt"];
pub(crate) const WORKBOOK_EXTENSIONS: [&str; 4] = ["xlsx", "xlsm", "xls", "ods"];

/// Whether a file's name ends in one of these extensions, in any letter case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|known| found.eq_ignore_ascii_case(known)))
}

pub(crate) fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// The files of a folder that may be tables, in order, without hidden ones and the lock files of office programs.
pub(crate) fn table_files(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let listing = folder.read_dir().map_err(|error| Place::file(folder).error(format!("cannot be read: {error}")))?;
    let mut files: Vec<_> = listing.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| {
        let is_table = has_extension(file, &TEXT_EXTENSIONS) || has_extension(file, &WORKBOOK_EXTENSIONS);
        is_table && !stem(file).starts_with(['.', '~']) && file.is_file()
    });
    files.sort();
    Ok(files)
}

/// A file of text, or the first sheet of a workbook. Unless `may_lose_sheets`, its other sheets must have no numbers.
pub(crate) fn read_sheet(
    path: &Path,
    code_page: Option<&'static Encoding>,
    may_lose_sheets: bool,
    log: &mut Log,
) -> Result<Sheet, Error> {
    let place = Place::file(path);
    let bytes = text::read_bytes(path)?;
    if text::is_workbook(&bytes) && has_extension(path, &WORKBOOK_EXTENSIONS) {
        let mut sheets = workbook::read(path, &bytes)?;
        let has_numbers = |sheet: &Sheet| sheet.records(None).any(|row| row.cells.iter().any(is_numeric));
        if let Some((name, _)) = sheets.iter().skip(1).find(|(_, sheet)| !may_lose_sheets && has_numbers(sheet)) {
            let hint = "put its rows on the first sheet, give it a file of its own, or delete it";
            let cause = format!("is read as one table, but also has the sheet {name:?}");
            return Err(place.error(Message::hinted(cause, hint)));
        }
        if sheets.len() > 1 {
            log.warn(place, format!("only its first sheet, {:?}, is read", sheets[0].0));
        }
        sheets.truncate(1);
        return sheets.pop().map(|(_, sheet)| sheet).ok_or_else(|| place.error("is empty, but a table was expected"));
    }
    let decoded = text::decode(&bytes, code_page).map_err(|cause| place.error(cause))?;
    decoded.warn_of_guess(place, log);
    Ok(Sheet { path: path.into(), body: Body::Text(decoded.text) })
}
