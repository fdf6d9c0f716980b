//! The sheets of an xlsx, xls or ods workbook.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};

use calamine::{Data, Dimensions, Ods, Range, Reader, SheetType, Xls, XlsOptions, Xlsx};

use super::packed::{self, LARGEST_UNPACKED, WorkbookFormat, damaged};
use super::record::{Cell, CellKind, MOST_CELLS, MOST_COLUMNS, Record, too_many_cells};
use super::sheet::{Body, Sheet};
use crate::diagnostic::{Error, Place};

/// A program that writes formulas leaves their values to the next spreadsheet that opens the file.
const UNCALCULATED: &str = "a formula that has no value yet; type its value, or open the workbook, calculate it \
                            (in LibreOffice with Ctrl+Shift+F9) and save it";

/// A sheet's name, and its rows.
type Named = (String, Vec<Record>);

/// Each sheet that is not empty, by name.
pub(crate) fn read(path: &Path, bytes: &[u8]) -> Result<Vec<(String, Sheet)>, Error> {
    // The parsers index freely into what a damaged file tells them.
    let sheets = catch_unwind(|| read_sheets(bytes)).unwrap_or_else(|_| Err(damaged("its parts do not fit together")));
    let sheets = sheets.map_err(|cause| Place::file(path).error(cause))?;
    let sheet = |(name, records): Named| {
        let path = PathBuf::from(format!("{}[{name}]", path.display()));
        (name, Sheet { path, body: Body::Records(records) })
    };
    Ok(sheets.into_iter().filter(|(_, records)| !records.is_empty()).map(sheet).collect())
}

/// Whether a workbook is an export, whose settings begin with their version.
pub(crate) fn is_exported(path: &Path, bytes: &[u8]) -> bool {
    let has_version = |sheet: &Sheet| sheet.records(None).any(|row| row.text(0) == "version");
    read(path, bytes).is_ok_and(|sheets| sheets.iter().any(|(name, sheet)| name == "settings" && has_version(sheet)))
}

fn read_sheets(bytes: &[u8]) -> Result<Vec<Named>, String> {
    let file = Cursor::new(bytes);
    match packed::inspect(bytes)? {
        WorkbookFormat::Xlsx { is_calculated } => read_streamed(Xlsx::new(file).map_err(damaged)?, is_calculated),
        WorkbookFormat::Ods { is_calculated, merged } => {
            // A formula can give empty text only if it has some.
            let is_uncalculated = |value: &Data, formula: &str| {
                (!is_calculated && is_empty_or_zero(value)) || (*value == Data::Empty && !formula.contains("\"\""))
            };
            read_whole(Ods::new(file).map_err(damaged)?, merged, is_uncalculated)
        }
        WorkbookFormat::Xls => {
            let mut options = XlsOptions::default();
            options.max_cells = MOST_CELLS;
            let mut workbook = Xls::new_with_options(file, options).map_err(damaged)?;
            let names = workbook.sheet_names();
            let merged =
                names.iter().map(|name| workbook.merge_cells_by_sheet_name(name).unwrap_or_default()).collect();
            // xlwt stores empty text for every formula, so that is a result only if some other formula has more.
            let is_empty = |value: &Data| value.to_string().is_empty();
            let sheets = workbook.worksheets();
            let mut all_formulas = sheets.iter().flat_map(|(name, range)| formulas(&mut workbook, name, range));
            let is_calculated = all_formulas.any(|(_, value, _)| !is_empty(value));
            read_whole(workbook, merged, |value, _| !is_calculated && is_empty(value))
        }
    }
}

fn is_empty_or_zero(value: &Data) -> bool {
    matches!(value.to_string().as_str(), "" | "0")
}

fn uncalculated() -> Cell {
    Cell { text: UNCALCULATED.into(), kind: CellKind::Error }
}

/// Reads an xlsx workbook cell by cell, so that two cells in far corners do not allocate all between them.
fn read_streamed(mut workbook: Xlsx<Cursor<&[u8]>>, is_calculated: bool) -> Result<Vec<Named>, String> {
    let mut gathered = SheetBuilder::default();
    let mut sheets = Vec::new();
    let listed = workbook.sheets_metadata().to_vec();
    for name in listed.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).map(|sheet| sheet.name) {
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(found) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let cell = match Data::from(found.value) {
                Data::Empty if found.formula.is_some() => uncalculated(),
                value if found.formula.is_some() && !is_calculated && is_empty_or_zero(&value) => uncalculated(),
                value => cell(&value),
            };
            gathered.add(found.pos.0 as usize, found.pos.1 as usize, cell)?;
        }
        drop(cells);
        gathered.fill_merged(&workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?)?;
        sheets.push((name, gathered.take_records()));
    }
    Ok(sheets)
}

/// The row and the column, the stored value and the text of each formula of a sheet, whose cells are `values`.
fn formulas<'a, 'v>(
    workbook: &mut impl Reader<Cursor<&'a [u8]>>,
    sheet: &str,
    values: &'v Range<Data>,
) -> Vec<((u32, u32), &'v Data, String)> {
    let formulas = workbook.worksheet_formula(sheet).unwrap_or_default();
    let (first_row, first_column) = formulas.start().unwrap_or_default();
    let found = formulas.used_cells().map(|(row, column, formula)| {
        let position = (first_row + row as u32, first_column + column as u32);
        (position, values.get_value(position).unwrap_or(&Data::Empty), formula.clone())
    });
    found.collect()
}

/// `merged` has the merged ranges of each sheet, in the workbook's order. `is_uncalculated` tells from a formula's
/// stored value and its text that it was never calculated.
fn read_whole<'a, R: Reader<Cursor<&'a [u8]>>>(
    mut workbook: R,
    merged: Vec<Vec<Dimensions>>,
    is_uncalculated: impl Fn(&Data, &str) -> bool,
) -> Result<Vec<Named>, String> {
    let mut gathered = SheetBuilder::default();
    let mut sheets = Vec::new();
    let order = workbook.sheet_names();
    for (name, range) in workbook.worksheets() {
        let (first_row, first_column) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            gathered.add(first_row as usize + row, first_column as usize + column, cell(value))?;
        }
        for ((row, column), value, formula) in formulas(&mut workbook, &name, &range) {
            if is_uncalculated(value, &formula) {
                gathered.add(row as usize, column as usize, uncalculated())?;
            }
        }
        if let Some(ranges) = order.iter().position(|other| *other == name).and_then(|index| merged.get(index)) {
            gathered.fill_merged(ranges)?;
        }
        sheets.push((name, gathered.take_records()));
    }
    Ok(sheets)
}

fn cell(value: &Data) -> Cell {
    match value {
        Data::Float(number) if number.is_finite() => Cell::number(*number),
        Data::Int(number) => Cell::number(*number as f64),
        Data::String(text) => Cell::typed(text),
        Data::Error(error) => Cell { text: error.to_string(), kind: CellKind::Error },
        // A spreadsheet makes a date of 1.5 or 3-4, and its serial number is then no guide to what was typed.
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => {
            Cell { text: "a date or a time".into(), kind: CellKind::Error }
        }
        other => Cell::typed(&other.to_string()),
    }
}

/// The rows of the sheet being read, and the size of all sheets so far.
#[derive(Default)]
struct SheetBuilder {
    rows: BTreeMap<usize, Vec<Cell>>,
    cells: usize,
    text: u64,
}

impl SheetBuilder {
    fn add(&mut self, row: usize, column: usize, cell: Cell) -> Result<(), String> {
        if cell.is_empty() {
            return Ok(());
        }
        if column >= MOST_COLUMNS {
            return Err(format!("has more columns than the limit of {MOST_COLUMNS}"));
        }
        let cells = self.rows.entry(row).or_default();
        self.cells += (column + 1).saturating_sub(cells.len());
        self.text += cell.text.len() as u64;
        if self.cells > MOST_CELLS {
            return Err(too_many_cells());
        }
        if self.text > LARGEST_UNPACKED {
            return Err(packed::too_large());
        }
        cells.resize(cells.len().max(column + 1), Cell::default());
        cells[column] = cell;
        Ok(())
    }

    /// A merged cell stands for every row that it covers. Across columns only a number does, since text is a title.
    fn fill_merged(&mut self, ranges: &[Dimensions]) -> Result<(), String> {
        for &Dimensions { start, end } in ranges {
            let [top, left, bottom, right] = [start.0, start.1, end.0, end.1].map(|index| index as usize);
            let corner = self.rows.get(&top).and_then(|row| row.get(left));
            let Some(cell) = corner.filter(|cell| !cell.is_empty()).cloned() else { continue };
            let right = if matches!(cell.kind, CellKind::Number(_)) { right } else { left };
            // A row that is blank but for the merged cell is none.
            let rows: Vec<usize> = self.rows.range(top..=bottom.max(top)).map(|(&row, _)| row).collect();
            for row in rows {
                for column in left..=right {
                    self.cells += 1;
                    self.add(row, column, cell.clone())?;
                }
            }
        }
        Ok(())
    }

    fn take_records(&mut self) -> Vec<Record> {
        std::mem::take(&mut self.rows).into_iter().filter_map(|(row, cells)| Record::new(row + 1, cells)).collect()
    }
}
