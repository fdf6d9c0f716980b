//! Tables as an xlsx workbook.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatBorder, Workbook, Worksheet, XlsxError};

use super::{OutputTable, Value, marked_as_literal};
use crate::fault::Error;
use crate::log::Place;

const HEADER_ROW: u32 = 1;
/// In characters.
const NARROWEST: usize = 9;
const WIDEST: usize = 60;
const ROWS_MEASURED: usize = 200;

/// A sheet for each table, with its line of help above its header.
///
/// # Errors
/// If a table is larger than a sheet can be.
pub fn to_workbook(tables: &[OutputTable]) -> Result<Vec<u8>, Error> {
    let mut workbook = Workbook::new();
    for table in tables {
        fill(workbook.add_worksheet(), table).map_err(|cause| {
            Place::default()
                .error(format!("the table {:?} does not fit in a workbook, so export CSV: {cause}", table.name))
        })?;
    }
    save(workbook).map_err(|cause| Place::default().error(format!("the workbook cannot be written: {cause}")))
}

/// With a fixed date, so that the same tables give the same bytes.
fn save(mut workbook: Workbook) -> Result<Vec<u8>, XlsxError> {
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    workbook.save_to_buffer()
}

fn fill(sheet: &mut Worksheet, table: &OutputTable) -> Result<(), XlsxError> {
    sheet.set_name(&table.name)?;
    sheet.write_string_with_format(0, 0, &table.help, &Format::new().set_italic().set_font_color("#5B6672"))?;
    let bold = Format::new().set_bold().set_border_bottom(FormatBorder::Thin);
    for (heading, column) in table.header.iter().zip(0..) {
        sheet.write_string_with_format(HEADER_ROW, column, heading, &bold)?;
        let texts = table.rows.iter().take(ROWS_MEASURED).filter_map(|row| match row.get(usize::from(column)) {
            Some(Value::Text(text) | Value::Literal(text)) => Some(text),
            _ => None,
        });
        let widest = texts.chain([heading]).map(|text| text.chars().count()).max().unwrap_or_default();
        sheet.set_column_width(column, (widest.clamp(NARROWEST, WIDEST) + 2) as f64)?;
    }
    for (values, row) in table.rows.iter().zip(HEADER_ROW + 1..) {
        for (value, column) in values.iter().zip(0..) {
            // A cell that is written as a string is never a formula.
            match value {
                Value::Empty => continue,
                Value::Number(number) => sheet.write_number(row, column, *number)?,
                Value::Text(text) => sheet.write_string(row, column, text)?,
                Value::Literal(text) => sheet.write_string(row, column, marked_as_literal(text))?,
            };
        }
    }
    sheet.set_freeze_panes(HEADER_ROW + 1, 0)?;
    Ok(())
}
