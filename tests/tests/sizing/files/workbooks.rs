//! Workbooks, sound and unsound.

use std::io::{Cursor, Write};

use black_box_tests::path;
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};
use truss_sizing::description::LateralRestraints;
use truss_sizing::{Error, Import, Model};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::files::folder::{Folder, analysis, assert_is_triangle, assert_refused};

pub fn import(bytes: &[u8]) -> Result<Model, Error> {
    Import::new(Folder::empty().write("truss.xlsx", bytes)).with_held(LateralRestraints::All).read()
}

/// The parts of an xlsx or ods file, by name.
pub fn unpack(bytes: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).unwrap();
    let names: Vec<String> = archive.file_names().map(|name| name.unwrap().into()).collect();
    let part = |name: String| {
        let text = std::io::read_to_string(archive.by_name(&name).unwrap()).ok()?;
        Some((name, text.into_bytes()))
    };
    names.into_iter().filter_map(part).collect()
}

pub fn pack(parts: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        archive.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn edited(bytes: &[u8], from: &str, to: &str) -> Vec<u8> {
    let edit =
        |(name, part): (String, Vec<u8>)| (name, String::from_utf8(part).unwrap().replacen(from, to, 1).into_bytes());
    pack(&unpack(bytes).into_iter().map(edit).collect::<Vec<_>>())
}

pub fn saved_by_libreoffice(extension: &str) -> Vec<u8> {
    std::fs::read(path("reference").join(format!("triangle.{extension}"))).unwrap()
}

/// Each table stands away from the corner of its sheet. `finish` gets the sheet of loads, whose force is in C4.
pub fn triangle(finish: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let tables = [
        ("Read me", "A triangle"),
        ("Nodes", "id,x (m),y (m),,Number of nodes\n1,0,0,,3\n2,8,0\n3,4,3"),
        ("Members", "from,to,section\n1,3,CHS 88.9x3.2\n3,2,CHS 88.9x3.2\n1,2,CHS 33.7x3.2"),
        ("Supports", "node,fix\n1,pinned\n2,roller"),
        ("Loads", "node,fy (kN)\n3,-60"),
    ];
    let mut workbook = Workbook::new();
    for (name, text) in tables {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        for (line, row) in text.lines().zip(2..) {
            for (cell, column) in line.split(',').zip(1..) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, cell).unwrap(),
                };
            }
        }
    }
    finish(workbook.worksheet_from_name("Loads").unwrap());
    workbook.save_to_buffer().unwrap()
}

#[test]
fn each_kind_of_workbook_is_read_by_what_it_holds() {
    for bytes in [triangle(|_| ()), saved_by_libreoffice("xls"), saved_by_libreoffice("ods")] {
        assert_is_triangle(&analysis(import(&bytes)));
    }
}

#[test]
fn a_formula_gives_its_value_or_stops_the_import() {
    let with_result =
        |result: &str| triangle(|sheet| drop(sheet.write(3, 2, Formula::new("=-2*30").set_result(result))));
    assert_is_triangle(&analysis(import(&with_result("-60"))));
    assert_refused(import(&with_result("#REF!")), "truss.xlsx[Loads]:4: in column \"fy (kN)\", the cell holds #REF!");
    assert_refused(import(&edited(&with_result("-60"), "<v>-60</v>", "<v></v>")), "a formula that has no value yet");
}

/// The stored workbooks have one too, over both rafters' sections.
#[test]
fn a_merged_cell_stands_for_each_of_its_rows() {
    let halves = triangle(|sheet| {
        sheet.merge_range(3, 2, 4, 2, "", &Format::new()).unwrap().write(3, 2, -30).unwrap().write(4, 1, 3).unwrap();
    });
    assert_is_triangle(&analysis(import(&halves)));
}

#[test]
fn a_workbook_past_a_limit_is_refused_before_it_is_spelt_out() {
    let wide = triangle(|sheet| drop(sheet.write(1_000_000, 16_000, 1)));
    assert_refused(import(&wide), "more columns than the limit");

    let mut parts = unpack(&triangle(|_| ()));
    parts.push(("padding".into(), vec![b' '; 257 << 20]));
    assert_refused(import(&pack(&parts)), "unpacks to more than the limit of 256 MiB");

    let flood = r#"<table:table-row table:number-rows-repeated="90000"><table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="900"/></table:table-row></table:table>"#;
    assert_refused(import(&edited(&saved_by_libreoffice("ods"), "</table:table>", flood)), "more cells than the limit");
}

#[test]
fn what_is_no_workbook_is_named() {
    assert_refused(import(b"id,x,y"), "is not a folder of tables");
    assert_refused(import(&triangle(|_| ())[..900]), "is not a sound xlsx, xls or ods workbook");
}
