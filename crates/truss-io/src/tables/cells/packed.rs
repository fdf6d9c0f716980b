//! Tells the kinds of workbook apart, and refuses one that would unpack to too much before it is parsed.

use std::io::{self, BufReader, Cursor, Read};

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::record::{MOST_CELLS, too_many_cells};

pub(crate) const LARGEST_UNPACKED: u64 = 256 << 20;
const MOST_PARTS: usize = 10_000;

/// A workbook's format, with what `calamine` does not report. `is_calculated` is false if its formulas have no values
/// yet, and `merged` has the merged ranges of each sheet.
pub(crate) enum WorkbookFormat {
    Xlsx { is_calculated: bool },
    Ods { is_calculated: bool, merged: Vec<Vec<Dimensions>> },
    Xls,
}

pub(crate) fn too_large() -> String {
    format!("unpacks to more than the limit of {} MiB", LARGEST_UNPACKED >> 20)
}

pub(crate) fn inspect(bytes: &[u8]) -> Result<WorkbookFormat, String> {
    if !bytes.starts_with(b"PK") {
        return Ok(WorkbookFormat::Xls);
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.len() > MOST_PARTS {
        return Err(format!("has more parts than the limit of {MOST_PARTS}"));
    }
    if archive.decompressed_size().is_some_and(|stated| stated > LARGEST_UNPACKED.into()) {
        return Err(too_large());
    }
    // The stated sizes may be untrue.
    let mut left = LARGEST_UNPACKED;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
    }
    if let Ok(content) = archive.by_name("content.xml") {
        return scan_ods(content);
    }
    let is_calculated = !archive.by_name("xl/workbook.xml").is_ok_and(asks_for_calculation);
    Ok(WorkbookFormat::Xlsx { is_calculated })
}

/// XlsxWriter and its like store 0 for every formula, and ask the next spreadsheet to calculate them all.
fn asks_for_calculation(workbook: impl Read) -> bool {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(workbook));
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(element) | Event::Empty(element)) if element.local_name().as_ref() == "calcPr" => {
                let flag = element.try_get_attribute("fullCalcOnLoad").ok().flatten();
                return flag.is_some_and(|flag| matches!(flag.value.trim(), "1" | "true"));
            }
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}

/// An ods file can repeat a row or a cell any number of times in a few bytes, and its parser spells them all out.
fn scan_ods(content: impl Read) -> Result<WorkbookFormat, String> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut buffer = Vec::new();
    let mut extent = Extent::default();
    // A spreadsheet writes a paragraph that shows the result of each formula, even an empty one.
    let mut awaits_result = false;
    let mut is_calculated = true;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => break,
            Event::Start(element) | Event::Empty(element) => {
                if element.name().0 == "text:p" {
                    awaits_result = false;
                } else if element.name().0 == "table:table-cell" {
                    is_calculated &= !awaits_result;
                    awaits_result = element.contains("table:formula");
                }
                extent.open(&element);
            }
            Event::Text(text) => extent.add_text(text.len() as u64),
            _ => {}
        }
        if extent.cells() > MOST_CELLS as u64 {
            return Err(too_many_cells());
        }
        if extent.text > LARGEST_UNPACKED {
            return Err(too_large());
        }
    }
    Ok(WorkbookFormat::Ods { is_calculated: is_calculated && !awaits_result, merged: extent.merged })
}

/// How far the cells with values reach in an ods file, once its repeated rows and columns are spelt out.
#[derive(Default)]
struct Extent {
    cells_of_earlier_sheets: u64,
    rows: u64,
    columns: u64,
    row: u64,
    column: u64,
    row_repeats: u64,
    /// How often the present cell stands, by its row's repeats and its own.
    copies: u64,
    text: u64,
    merged: Vec<Vec<Dimensions>>,
}

impl Extent {
    fn cells(&self) -> u64 {
        self.cells_of_earlier_sheets.saturating_add(self.rows.saturating_mul(self.columns))
    }

    fn add_text(&mut self, length: u64) {
        self.text = self.text.saturating_add(length.saturating_mul(self.copies));
    }

    fn open(&mut self, element: &BytesStart<'_>) {
        let attribute = |name: &str| element.try_get_attribute(name).ok().flatten();
        let count = |name| attribute(name).and_then(|found| found.value.trim().parse::<u64>().ok()).unwrap_or(1);
        match element.name().0 {
            "table:table" => {
                let mut merged = std::mem::take(&mut self.merged);
                merged.push(Vec::new());
                *self = Self { cells_of_earlier_sheets: self.cells(), text: self.text, merged, ..Self::default() };
            }
            "table:table-row" => {
                self.row_repeats = count("table:number-rows-repeated");
                self.row = self.row.saturating_add(self.row_repeats);
                self.column = 0;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let repeats = count("table:number-columns-repeated");
                let spans = ["table:number-rows-spanned", "table:number-columns-spanned"].map(count);
                let is_merged = spans != [1, 1];
                if is_merged && let Some(ranges) = self.merged.last_mut() {
                    let narrow = |index: u64| u32::try_from(index).unwrap_or(u32::MAX);
                    let start = [self.row.saturating_sub(self.row_repeats), self.column];
                    let end = [0, 1].map(|axis| narrow(start[axis].saturating_add(spans[axis].saturating_sub(1))));
                    ranges.push(Dimensions::new(start.map(narrow).into(), end.into()));
                }
                self.column = self.column.saturating_add(repeats);
                self.copies = 0;
                if element.contains("office:") || element.contains("table:formula") {
                    self.rows = self.row;
                    self.columns = self.columns.max(self.column);
                    self.copies = repeats.saturating_mul(self.row_repeats);
                    self.add_text(attribute("office:string-value").map_or(0, |text| text.value.len() as u64));
                    self.add_text(attribute("table:formula").map_or(0, |text| text.value.len() as u64));
                }
            }
            "text:s" => self.add_text(count("text:c")),
            _ => {}
        }
    }
}

pub(crate) fn damaged(cause: impl std::fmt::Display) -> String {
    format!("is not a sound xlsx, xls or ods workbook, or it has a password: {cause}")
}
