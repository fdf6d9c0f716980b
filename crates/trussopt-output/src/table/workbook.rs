//! Tables as an xlsx workbook.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatBorder, Workbook, Worksheet, XlsxError};

use super::cell::{Cell, marked_as_literal};
use super::columns::{Audience, Table};

const HEADER_ROW: u32 = 1;
/// The limits of a column's width, in characters.
const NARROWEST: usize = 9;
const WIDEST: usize = 60;
/// A column is fitted to the text in so many of its first rows.
const ROWS_MEASURED: usize = 200;

/// Why a workbook could not be made, as a sentence.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct WorkbookError(String);

/// An xlsx file with a sheet for each table, whose line of help stands above its headings.
///
/// # Errors
/// If a table is larger than a sheet can be.
pub fn to_workbook(tables: &[Table]) -> Result<Vec<u8>, WorkbookError> {
    let mut workbook = Workbook::new();
    for table in tables {
        fill(workbook.add_worksheet(), table).map_err(|cause| {
            WorkbookError(format!("the table {:?} does not fit in a workbook, so export CSV: {cause}", table.name))
        })?;
    }
    save(workbook).map_err(|cause| WorkbookError(format!("the workbook cannot be written: {cause}")))
}

/// The date is fixed, so that the same tables give the same bytes.
fn save(mut workbook: Workbook) -> Result<Vec<u8>, XlsxError> {
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    workbook.save_to_buffer()
}

fn fill(sheet: &mut Worksheet, table: &Table) -> Result<(), XlsxError> {
    sheet.set_name(&table.name)?;
    sheet.write_string_with_format(0, 0, &table.help, &Format::new().set_italic().set_font_color("#5B6672"))?;
    let bold = Format::new().set_bold().set_border_bottom(FormatBorder::Thin);
    for (column, index) in table.columns_for(Audience::Programs).zip(0..) {
        sheet.write_string_with_format(HEADER_ROW, index, &column.heading, &bold)?;
        let texts = column.cells.iter().take(ROWS_MEASURED).filter_map(|cell| match cell {
            Cell::Text(text) | Cell::Literal(text) => Some(text),
            _ => None,
        });
        let widest = texts.chain([&column.heading]).map(|text| text.chars().count()).max().unwrap_or_default();
        sheet.set_column_width(index, (widest.clamp(NARROWEST, WIDEST) + 2) as f64)?;
        for (cell, row) in column.cells.iter().zip(HEADER_ROW + 1..) {
            // A cell that is written as a string is never a formula.
            match cell {
                Cell::Empty => continue,
                Cell::Number(number) => sheet.write_number(row, index, *number)?,
                Cell::Text(text) => sheet.write_string(row, index, text)?,
                Cell::Literal(text) => sheet.write_string(row, index, marked_as_literal(text))?,
            };
        }
    }
    sheet.set_freeze_panes(HEADER_ROW + 1, 0)?;
    Ok(())
}
