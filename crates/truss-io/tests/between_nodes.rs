//! Point loads, ends and restraints between the nodes, in tables and in model files.

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};

use truss_io::export::model_tables;
use truss_io::{Description, Document, Import, Load, Log, Part, Place, PointLoad, Units};

const TRIANGLE: [(&str, &str); 3] = [
    ("nodes", "id,x (m),z (m)\nL,0,0\nT,4,3\nR,8,0"),
    ("members", "id,from,to,group\nm1,L,T,rafter\nm2,T,R,rafter\nm3,L,R,tie"),
    ("supports", "node,fix\nL,pinned\nR,roller"),
];

/// Imports the triangle with these tables beside its own, or in their place.
fn import(tables: &[(&str, &str)]) -> Result<Description, String> {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let count = COUNT.fetch_add(1, Ordering::Relaxed);
    let folder = format!("{}/tables-{}-{count}", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    fs::create_dir_all(&folder).unwrap();
    for (name, text) in TRIANGLE.iter().chain(tables) {
        fs::write(format!("{folder}/{name}.csv"), text).unwrap();
    }
    let read = Import::new(&folder).read();
    fs::remove_dir_all(folder).unwrap();
    read.map(|document| document.description().clone()).map_err(|error| error.to_string())
}

#[test]
fn the_tables_give_them_and_an_export_brings_them_back() {
    let truss = import(&[
        ("Point loads", "case,member,at,fz (N)\nhoist,M3,0.25,-9000\nsnow,m1,0.5,-300"),
        ("members", "id,from,end,group,Ends\nm1,L,T,rafter,\nm2,T,R,rafter,\nm3,L,R,tie,Hinged"),
        ("groups", "name,ends,braced every (mm)\nrafter,Continuous,1250\ntie,continuous,4000"),
        ("settings", "setting,value\nBuckling lengths,welded"),
    ])
    .unwrap();
    assert_eq!(truss.load_cases[0].point_loads, [PointLoad { member: "m3".into(), at: 0.25, force: vec![0.0, -9e3] }]);
    let groups: Vec<_> = truss.groups.iter().map(|group| (group.ends.as_deref(), group.braced_every)).collect();
    assert_eq!(groups, [(Some("continuous"), Some(1.25)), (Some("pinned"), Some(4.0))]);
    assert_eq!(truss.buckling_lengths.as_deref(), Some("welded"));

    let units = Units::resolve(&truss.units, Place::default(), &mut Log::default()).unwrap();
    let tables = model_tables(&truss, &units);
    let texts: Vec<String> = tables.iter().map(|table| table.to_csv()).collect();
    let files: Vec<_> = tables.iter().zip(&texts).map(|(table, text)| (table.name.as_str(), text.as_str())).collect();
    assert_eq!(import(&files).unwrap(), truss);

    let workbook = format!("{}/between-nodes.xlsx", env!("CARGO_TARGET_TMPDIR"));
    fs::write(&workbook, trussopt_output::to_workbook(&tables).unwrap()).unwrap();
    assert_eq!(Import::new(workbook).read().unwrap().description(), &truss);

    let document = Document::parse(&serde_json::to_string(&truss).unwrap()).unwrap();
    let error = document.places.entry(Part::PointLoads, 1).field("at").error("x");
    assert_eq!(error.faults()[0].path.as_deref(), Some("load_cases[1].point_loads[0].at"));
}

#[test]
fn point_loads_at_nodes_are_the_loads() {
    for table in ["node,fz\nT,-5", "x,z,fz\n4,3,-5"] {
        assert_eq!(import(&[("point_loads", table)]).unwrap().load_cases[0].loads, [Load::new("T", [0.0, -5.0])]);
    }
}

#[test]
fn what_could_be_misread_is_refused() {
    for (name, table, expected) in [
        ("point_loads", "member,at (m),fz\nm1,0.5,-5", "has no unit"),
        ("point_loads", "member,at,fz\n,m,kN\nm1,0.5,-5", "has no unit"),
        ("point_loads", "member,at %,fz\nm1,1,-5", "distances or percentages"),
        ("point_loads", "member,at (percent),fz\nm1,1,-5", "distances or percentages"),
        ("point_loads", "member,distance,fz\nm1,0.5,-5", "distances or percentages"),
        ("point_loads", "member,at,fz\nm1,0.5 m,-5", "is not a number"),
        ("point_loads", "member,at,fz\nm1,1%,-5", "is not a number"),
        ("point_loads", "member,at,fz\nm1,50,-5", "50 is no share"),
        ("point_loads", "member,at,fz (kN/m)\nm1,0.5,-5", "is not a unit of force"),
        ("point_loads", "member,fz\nm1,-5", "needs the columns at"),
        ("point_loads", "1,0.5,-5", "has no header"),
        ("member loads", "member,at,fz\nm1,middle,-5", "only a table point_loads"),
        ("loads", "member,at,fz\nm1,0.5,-5", "only a table point_loads"),
    ] {
        let error = import(&[(name, table)]).unwrap_err();
        assert!(error.contains(expected), "{table}: {error}");
    }
    let unnamed = import(&[("loads", "node,fz\nT,-5"), ("Sheet7", "member,at,fz\nm1,0.5,-5")]);
    assert!(unnamed.unwrap_err().contains("may hold point_loads"));
}
