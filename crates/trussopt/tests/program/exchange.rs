//! `import`, `export` and the templates.

use serde_json::{Value, json};

use crate::Desk;

#[test]
fn the_template_workbook_is_the_template_tables() {
    let desk = Desk::empty();
    let [tables, workbook] = ["truss", "truss.xlsx"].map(|source| {
        desk.run(&format!("example --tables {source}"), 0);
        assert!(desk.run(&format!("example --tables {source}"), 2).1.contains("already exists"));
        assert!(!desk.run(&format!("import {source} --out model.ron"), 0).1.contains("warning"));
        desk.read("model.ron")
    });
    assert_eq!(tables, workbook);
}

#[test]
fn a_sized_model_is_exported_with_results_and_comes_back() {
    let desk = Desk::with("king-post");
    assert!(desk.run("export model.ron --out open", 0).1.contains("no results"));
    assert!(!desk.path("open/schedule.csv").exists());
    desk.run("optimize model.ron --out sized.ron", 0);
    for target in ["tables", "book.xlsx"] {
        desk.run(&format!("export sized.ron --out {target}"), 0);
        desk.run(&format!("import {target} --out again.ron"), 0);
        assert_eq!(desk.read("again.ron"), desk.read("sized.ron"));
    }
    assert!(desk.read("tables/summary.csv").contains("Every limit holds"));
    assert!(desk.run("export sized.ron --out tables", 2).1.contains("already exists"));
    assert!(desk.run("export sized.ron --out book.ods", 2).1.contains("no format that can be exported"));
}

#[test]
fn a_drawing_gets_tables_to_fill_in_and_they_are_never_replaced() {
    let desk = Desk::with("king-post");
    desk.run("export model.ron --out roof.dxf", 0);
    let (_, told) = desk.run("import roof.dxf --out roof.ron", 2);
    assert!(told.contains("5 members and 4 nodes") && told.contains("fill in") && !desk.path("roof.ron").exists());

    desk.write(
        "supports.csv",
        desk.read("supports.csv").replace("1,0,0,", "1,0,0,pinned").replace("4,8,0,", "4,8,0,roller"),
    );
    assert!(desk.run("import roof.dxf --out roof.ron", 2).1.contains("holds no load yet"));
    desk.write("loads.csv", desk.read("loads.csv").replace("3,4,2.5,,,,", "3,4,2.5,,,-60,yes"));
    desk.run("import roof.dxf --out roof.ron", 0);
    assert_eq!(desk.json("optimize roof.ron", 0)["groups"].as_array().unwrap().len(), 3);
}

#[test]
fn an_import_can_say_where_the_truss_is_held() {
    let desk = Desk::empty();
    desk.run("example --tables truss", 0);
    let expected = [
        ("", json!(["A", "B", "C", "D", "E", "F", "G"])),
        ("--held loaded", json!("loaded")),
        ("--held supports", json!([])),
    ];
    for (option, field) in expected {
        desk.run(&format!("import truss --out model.json {option}"), 0);
        assert_eq!(serde_json::from_str::<Value>(&desk.read("model.json")).unwrap()["lateral_restraints"], field);
    }
    assert!(desk.run("import truss --out model.ron --held top", 2).1.contains("all, loaded or supports"));
}

#[test]
fn a_refusal_names_the_option_that_settles_it() {
    let desk = Desk::empty();
    desk.run("example --tables truss", 0);
    desk.write("truss/limits.csv", "directions;a=b\ny;0,036");
    assert!(desk.run("import truss --out model.ron", 2).1.contains("--column \"HEADING=limit\""));
    desk.run("import truss --out model.ron --column a=b=limit --up y --decimal point --encoding latin1", 0);
    assert!(desk.read("model.ron").contains("limit: 0.036") && desk.read("model.ron").contains("up: \"y\""));
}
