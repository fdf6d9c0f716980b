//! DXF drawings.

use truss_sizing::description::LateralRestraints;
use truss_sizing::{Import, Model};

use crate::files::folder::{Folder, analysis, assert_is_triangle, assert_refused, assert_said_once};

const SUPPORTS: &str = "x,y,fix\n0,0,xy\n8000,0,y";
const LOADS: &str = "x,y,fy (kN)\n4000,3000,-60";
const RAFTER: &str = "CHS 88.9x3.2";
const TIE: &str = "CHS_33_7X3_2";
const MILLIMETRES: i32 = 4;

/// From pairs that are parted by bars.
pub fn dxf(units: i32, entities: &[String]) -> String {
    let start = format!("0|SECTION|2|HEADER|9|$INSUNITS|70|{units}|0|ENDSEC|0|SECTION|2|ENTITIES");
    format!("{start}|{}|0|ENDSEC|0|EOF|", entities.join("|")).replace('|', "\r\n")
}

pub fn line(layer: &str, [x1, y1, x2, y2]: [f64; 4]) -> String {
    format!("0|LINE|8|{layer}|10|{x1}|20|{y1}|11|{x2}|21|{y2}")
}

fn rafters() -> String {
    format!("0|LWPOLYLINE|8|{RAFTER}|90|3|70|0|10|0|20|0|10|4000|20|3000|10|8000|20|0")
}

fn tie() -> String {
    line(TIE, [0.0, 0.0, 8000.0, 0.0])
}

/// With a little of everything that the reader knows.
pub fn untidy() -> String {
    let dimension = line("dimensions", [0.0, -900.0, 8000.0, -900.0]) + "|67|1";
    let mirrored = format!("0|POLYLINE|8|{RAFTER}|66|1|230|-1|0|VERTEX|10|0|20|0|0|VERTEX|10|-4000|20|3000|0|SEQEND");
    dxf(MILLIMETRES, &[rafters(), line(TIE, [1.5, 0.0, 8000.0, -0.8]), mirrored, dimension, "0|TEXT|8|0|1|roof".into()])
}

pub fn beside_tables(drawing: impl AsRef<[u8]>) -> (Folder, Import) {
    let folder = Folder::empty();
    folder.write("supports.csv", SUPPORTS);
    folder.write("roof-loads.csv", LOADS);
    let import = Import::new(folder.write("roof.dxf", drawing)).with_held(LateralRestraints::All);
    (folder, import)
}

fn counts(model: &Model) -> [usize; 3] {
    let description = model.to_description();
    [description.nodes.len(), description.members.len(), description.groups.len()]
}

#[test]
fn loose_lines_become_a_truss_and_each_mend_is_told() {
    let (_folder, import) = beside_tables(untidy());
    let results = analysis(import.read());
    assert_is_triangle(&results);
    for words in
        ["header says mm", "merged into a node, by up to 1.50e0 mm: 2", "drawn twice, and kept once: 1", "not: 1 TEXT"]
    {
        assert_said_once(&results.assumptions, words);
    }
    assert_refused(import.with_tolerance(0.1).read(), "several nodes are at or near these coordinates");
}

#[test]
fn a_line_is_split_at_a_node_on_it_and_crossings_are_joined_only_if_asked() {
    let post = line("web", [4000.0, 0.0, 4000.0, 3000.0]);
    let braces = [line("web", [2000.0, 1500.0, 8000.0, 0.0]), line("web", [6000.0, 1500.0, 0.0, 0.0])];
    let (_folder, import) = beside_tables(dxf(MILLIMETRES, &[&[rafters(), tie(), post][..], &braces].concat()));
    let apart = import.read().unwrap();
    assert_eq!(counts(&apart), [6, 9, 3]);
    assert_said_once(&apart.assumptions(), "split at a node that lies on it: 3");
    assert_said_once(&apart.assumptions(), "cross, and are not joined");
    assert_eq!(counts(&import.clone().with_joined_crossings(true).read().unwrap()), [7, 12, 3]);
    assert_is_triangle(&analysis(import.with_layer(RAFTER).with_layer(TIE.to_lowercase()).read()));
}

#[test]
fn hidden_layers_are_left_out_unless_they_are_asked_for() {
    let layers = "0|SECTION|2|TABLES|0|LAYER|2|old|70|1|0|LAYER|2|grid|62|-7|0|ENDSEC|".replace('|', "\r\n");
    let hidden = [line("old", [0.0, 0.0, 0.0, 900.0]), line("grid", [0.0, 900.0, 4000.0, 3000.0])];
    let (_folder, import) = beside_tables(layers + &dxf(MILLIMETRES, &[&[rafters(), tie()][..], &hidden].concat()));
    let results = analysis(import.read());
    assert_is_triangle(&results);
    assert_said_once(&results.assumptions, r#"frozen or off were not read: "grid" and "old""#);
    let all = [RAFTER, TIE, "old", "grid"].into_iter().fold(import, Import::with_layer);
    assert_eq!(counts(&all.read().unwrap()), [4, 5, 4]);
}

#[test]
fn the_header_is_believed_only_where_the_size_bears_it_out() {
    for units in [0, 1, 6] {
        let (_folder, import) = beside_tables(dxf(units, &[rafters(), tie()]));
        assert_refused(import.read(), "8000 across; import it with --length");
        assert_is_triangle(&analysis(import.with_length("mm").read()));
    }
}

#[test]
fn blank_tables_list_the_nodes_and_are_read_once_filled_in() {
    let legs = format!(
        "0|POLYLINE|8|{RAFTER}|70|8|0|VERTEX|10|0|20|0|30|0|0|VERTEX|10|2|20|1|30|3|0|VERTEX|10|4|20|0|30|0|0|SEQEND"
    );
    let third = format!("0|LINE|8|{RAFTER}|10|2|20|3|30|0|11|2|21|1|31|3");
    let folder = Folder::empty();
    let import = Import::new(folder.write("tripod.dxf", dxf(6, &[legs, third])));
    assert_refused(import.read(), "needs a table supports.csv");
    let files = import.blank_tables().unwrap().files;
    for (path, text) in &files {
        std::fs::write(path, text).unwrap();
    }
    assert_refused(import.read(), "holds no load yet");

    folder.write("supports.csv", files[0].1.replace(",0,\n", ",0,pinned\n"));
    folder.write("loads.csv", files[1].1.replace("2,2,1,3,,,,,", "2,2,1,3,,,,-9,"));
    assert!(import.blank_tables().unwrap().files.is_empty());
    let reactions: Vec<f64> = analysis(import.read()).cases[0].nodes.iter().map(|node| node.reaction[2]).collect();
    black_box_tests::assert_close(&reactions, &[3.0, 0.0, 3.0, 3.0], 1e-9);

    folder.write("loads.csv", files[1].1.replace("2,2,1,3,,,,,", "3,2,1,3,,,,-9,"));
    assert_refused(import.read(), "not where this row's coordinates say");
}

#[test]
fn a_faulty_drawing_is_refused_with_its_cause() {
    let whole = dxf(MILLIMETRES, &[rafters(), tie()]);
    let many: Vec<String> = (0..200_001).map(|index| line("0", [0.0, 0.0, 1.0, f64::from(index)])).collect();
    let refusals = [
        (whole[..whole.find("ENDSEC\r\n0\r\nEOF").unwrap() - 3].to_owned(), "ends in the middle"),
        (whole.replace("8000", "8,000"), "roof.dxf:15: this LWPOLYLINE has \"8,000\""),
        ("AutoCAD Binary DXF\r\n".into(), "save it as an ASCII DXF"),
        (dxf(MILLIMETRES, &["0|INSERT|2|truss".into()]), "explode any blocks"),
        (dxf(MILLIMETRES, &[rafters(), tie(), line("other", [0.0, 0.0, 3000.0, 0.0])]), "lie on each other"),
        (dxf(MILLIMETRES, &many), "more lines than the limit"),
    ];
    for (drawing, words) in refusals {
        assert_refused(beside_tables(drawing).1.read(), words);
    }
    assert_refused(beside_tables(whole).1.with_layer("ties").read(), "has no lines on a layer \"ties\"");
}
