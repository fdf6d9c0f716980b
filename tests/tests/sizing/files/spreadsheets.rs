use truss_sizing::{Error, Format, Import, Model};
use trussopt_data::TEMPLATES;

use crate::encodings;
use crate::files::folder::{Folder, assert_said_once, beside_catalog};

/// Imports the templates after `save` has turned each one's name and text into a file's bytes.
pub fn import(mut save: impl FnMut(&str, &str) -> Vec<u8>) -> Result<Model, Error> {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("truss");
    std::fs::create_dir(&folder).unwrap();
    for (name, text) in TEMPLATES {
        std::fs::write(folder.join(format!("{name}.csv")), save(name, text)).unwrap();
    }
    Import::new(folder).read()
}

fn edited(table: &str, from: &str, to: &str) -> Result<Model, Error> {
    import(|name, text| if name == table { text.replace(from, to) } else { text.into() }.into())
}

fn decimal_commas(text: &str, separator: &str) -> String {
    let cell = |cell: &str| if cell.parse::<f64>().is_ok() { cell.replace('.', ",") } else { cell.into() };
    each_row(text, |cells| cells.into_iter().map(cell).collect::<Vec<_>>().join(separator))
}

fn each_row(text: &str, row: impl Fn(Vec<&str>) -> String) -> String {
    text.lines().map(|line| row(line.split(',').collect()) + "\n").collect()
}

#[test]
fn tables_read_the_same_however_they_are_saved() {
    let layouts: [fn(&str) -> String; 9] = [
        |text| text.replace('\n', "\r\n"),
        |text| text.replace(',', "\t"),
        |text| decimal_commas(text, ";"),
        |text| decimal_commas(text, "\t"),
        |text| text.split_once('\n').map(|(header, rows)| format!("{}\n{rows}", header.to_uppercase())).unwrap(),
        |text| each_row(text, |cells| cells.into_iter().rev().collect::<Vec<_>>().join(",")),
        |text| each_row(text, |cells| format!("\"{}\"", cells.join("\",\""))),
        |text| text.replace('\n', "\n\n,,\n").replace(',', " , "),
        |text| format!("Roof truss, revision B\n\n{}", text.trim_end()),
    ];
    let clean = import(|_, text| text.into()).unwrap().to_text(Format::Ron).unwrap();
    for (index, layout) in layouts.into_iter().enumerate() {
        for encoding in 0..encodings("").len() {
            let model = import(|_, text| encodings(&layout(text))[encoding].clone());
            assert_eq!(model.and_then(|model| model.to_text(Format::Ron)).as_ref(), Ok(&clean), "layout {index}");
        }
    }
}

#[test]
fn a_slip_in_a_name_never_splits_a_combination_unnoticed() {
    let text = |model: Result<Model, Error>| model.unwrap().to_text(Format::Ron).unwrap();
    let clean = text(import(|_, text| text.into()));
    for slip in ["uls", "ULS.", "U LS"] {
        assert_eq!(text(edited("combinations", "ULS,strength,snow", &format!("{slip},strength,snow"))), clean);
    }
    assert_eq!(text(edited("loads", "dead,G", "Dead,G")), clean);
    let warned = |table, from, to, words| {
        edited(table, from, to).unwrap().warnings().iter().any(|fault| fault.message.contains(words))
    };
    assert!(warned("combinations", "ULS,strength,snow", "USL,strength,snow", "\"USL\" leaves out the self-weight"));
    assert!(warned("limits", "y,36", "", "has no rows"));
}

#[test]
fn a_table_that_is_not_read_is_named() {
    let folder = Folder::with(&[("prices", "item,price\npaint,12")]);
    assert_said_once(&folder.analysis().warnings, r#"are not read: "prices""#);
}

#[test]
fn utf16_without_a_mark_is_refused_by_name() {
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let error = import(|_, text| text.encode_utf16().flat_map(order).collect()).unwrap_err();
        assert!(error.to_string().contains("UTF-16 without a byte-order mark; save it as UTF-8"), "{error}");
    }
}

#[test]
fn a_fault_names_its_entry_whether_from_tables_or_from_a_program() {
    let path = |error: &Error| error.faults()[0].path.clone().unwrap();
    assert_eq!(path(&edited("nodes", "4.5", "4.5m?").unwrap_err()), "nodes[5]");
    let from_table = edited("loads", "snow,F", "snow,Z").unwrap_err();
    assert!(path(&from_table).starts_with("load_cases[1].loads[1]"), "{from_table:?}");

    let mut truss = import(|_, text| text.into()).unwrap().to_description();
    truss.load_cases[1].loads[1].node = "Z".into();
    let from_program = Model::new(truss).unwrap_err();
    assert!(from_program.to_string().starts_with(&format!("{}: ", path(&from_table))), "{from_program}");
}

#[test]
fn faults_name_their_table_line_and_cause() {
    let faults = [
        ("nodes", "4.5", "4.5m?", "nodes.csv:7: ", "is not a number"),
        ("nodes", "2.25,1.125", "2,25,1,125", "nodes.csv:6: ", "a decimal comma needs quotes"),
        ("materials", "7850,355", "7.850,\"355,0\"", "materials.csv:2: ", "could mean 7.85 or 7850"),
        ("members", "5,A,B,tie", "5,A,B,tei", "members.csv:6: ", "did you mean \"tie\"?"),
        ("groups", "max_slenderness", "max_slendernes", "groups.csv:1: ", "did you mean"),
        ("loads", "dead,F", "dead,Z", "loads.csv:3: ", "node \"Z\", which is not defined"),
        ("loads", "fy (kN)", "Q (kN)", "loads.csv:1: ", "holds numbers, but is not understood"),
        ("combinations", "snow,1.5", "dead,1.5", "combinations.csv:2: ", "lists case \"dead\" twice"),
        ("supports", "node,fix", "PK\x03\x04", "supports.csv: ", "is a workbook"),
    ];
    for (table, from, to, place, cause) in faults {
        let message = edited(table, from, to).unwrap_err().to_string();
        assert!(message.contains(place) && message.contains(cause), "{message}");
    }
}

#[test]
fn a_catalogue_file_is_found_beside_the_model_and_goes_along_with_it() {
    let table = "Name;Area (mm2);Inertia (cm4);Class;Curve\nL 80x8;1230;29,9;3;b\nL 100x10;1920;73,0;3;b\n";
    let design = beside_catalog(table, "S355").unwrap().design_from_text(&["L 100x10", "6", "2"]).unwrap();
    let alone = Model::parse(&design.to_text(Format::Ron).unwrap()).unwrap().design(&[]).unwrap().analyze().unwrap();
    assert_eq!(alone.groups, design.analyze().unwrap().groups);
    // Without its weight, buckling alone governs the rafter, and that check shows the radius.
    let weightless = design.to_text(Format::Ron).unwrap().replace("self_weight: true", "self_weight: false");
    let alone = Model::parse(&weightless).unwrap().design(&[]).unwrap().analyze().unwrap();
    let radius =
        alone.groups[0].governing.as_ref().unwrap().working.iter().find(|step| step.formula.starts_with("radius"));
    black_box_tests::assert_close(&[alone.groups[0].area, 1e3 * radius.unwrap().value], &[19.2, 19.499], 1e-4);
}
