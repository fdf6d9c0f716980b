//! Exports, and their way back.

use black_box_tests::{assert_close, path};
use truss_sizing::description::{DisplacementLimit, LateralRestraints, LoadCase};
use truss_sizing::{Export, Format, Id, Import, Model};
use trussopt_data::{EXAMPLES, TRUSSES};

use crate::files::folder::{Folder, analysis};
use crate::files::workbooks::unpack;

#[track_caller]
fn assert_comes_back(model: &Model) {
    let export = Export::new(model).unwrap();
    let folder = Folder::empty();
    for (name, text) in export.to_csv() {
        folder.write(&name, text);
    }
    let elsewhere = Folder::empty();
    for source in [folder.path(""), elsewhere.write("truss.xlsx", export.to_workbook().unwrap())] {
        let imported = Import::new(source).read().unwrap_or_else(|error| panic!("{}: {error}", model.name()));
        assert_eq!(imported.to_text(Format::Ron), model.to_text(Format::Ron));
        assert_eq!(imported.warnings().len(), model.warnings().len(), "{:?}", imported.warnings());
    }
}

fn stored_model(suffix: &str) -> Model {
    Model::read(path(&format!("formats/model-1{suffix}.ron"))).unwrap()
}

#[test]
fn every_bundled_and_stored_model_comes_back_unchanged() {
    let bundled = EXAMPLES.iter().chain(TRUSSES).map(|(_, text)| Model::parse(text).unwrap());
    let stored = ["", "-roof", "-spans", "-actions", "-joints", "-shape"].map(stored_model);
    for model in bundled.chain(stored) {
        assert_comes_back(&model);
    }
    assert_comes_back(&crate::files::spreadsheets::import(|_, text| text.into()).unwrap());
}

#[test]
fn stored_exports_of_version_1_still_open() {
    let model = stored_model("-spans");
    for name in ["export-1", "export-1.xlsx"] {
        assert_eq!(Import::new(path("formats").join(name)).read().unwrap().to_description(), model.to_description());
    }
    for name in ["actions", "bending", "joints", "shape"] {
        let model = stored_model(&format!("-{name}"));
        let imported = Import::new(path(&format!("formats/export-1-{name}"))).read().unwrap();
        assert_eq!(imported.to_description(), model.to_description());
    }
}

#[test]
fn awkward_names_stay_text_and_come_back() {
    let names = [
        ["=1+1", "+A1", "@SUM(A1)"],
        ["-", "007", "12"],
        ["Total", "all", "a;b,c"],
        [" a ", "'a'", "\"a\""],
        ["#N/A", "1.0", "e\u{301}"],
        ["a", "A", "a."],
        ["x\ny", "[1]", "note 1"],
    ];
    for names in names {
        let mut truss = Folder::with(&[]).description();
        let renamed = |id: &Id| Id::from(names["LRT".find(&id.to_string()).unwrap()]);
        let ends = truss.members.iter_mut().flat_map(|member| &mut member.nodes);
        let others =
            truss.supports.iter_mut().map(|support| &mut support.node).chain([&mut truss.load_cases[0].loads[0].node]);
        for id in truss.nodes.iter_mut().map(|node| &mut node.id).chain(ends).chain(others) {
            *id = renamed(id);
        }
        let loads = truss.load_cases[0].loads.clone();
        truss.load_cases = names.map(|name| LoadCase::new(name).with_loads(loads.clone())).into();
        for (member, name) in truss.members.iter_mut().zip(names) {
            member.id = name.into();
        }
        truss.groups[1].name = names[1].into();
        truss.members[2].group = names[1].into();
        let limit = || DisplacementLimit::new("y", 0.05);
        truss.displacement_limits =
            vec![limit().with_nodes(names).with_combinations(names), limit().with_combinations([names[1]])];
        let model = Model::new(truss.with_name(names[0])).unwrap();
        assert_comes_back(&model);

        let export = Export::new(&model).unwrap();
        for (_, text) in export.to_csv() {
            let mut rows = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes()).into_records();
            let is_formula = |cell: &str| cell.starts_with(['=', '+', '-', '@']) && cell.parse::<f64>().is_err();
            assert!(rows.all(|row| !row.unwrap().iter().any(is_formula)), "{text}");
        }
        let parts = unpack(&export.to_workbook().unwrap());
        assert!(parts.iter().all(|(_, part)| !String::from_utf8_lossy(part).contains("<f>")));
    }
}

#[test]
fn the_results_are_those_of_the_analysis() {
    let loads = ("loads", "case,node,fy (kN)\nsnow,T,-60\nwind,T,30");
    let model = Folder::with(&[loads]).import().read().unwrap();
    let tables = Export::new(&model).unwrap().to_csv();
    let rows = |name: &str| -> Vec<Vec<String>> {
        let (_, text) = tables.iter().find(|(file, _)| file == name).unwrap();
        text.lines().skip(1).map(|line| line.split(',').map(String::from).collect()).collect()
    };
    let column =
        |name: &str, column: usize| rows(name).iter().map(|row| row[column].parse().unwrap()).collect::<Vec<f64>>();
    assert_close(&column("member_forces.csv", 1), &[25.0, 25.0, 40.0], 1e-9);
    assert_close(&column("member_forces.csv", 3), &[-50.0, -50.0, -20.0], 1e-9);
    assert_eq!(rows("member_forces.csv")[2][4], "wind");
    assert_close(&column("reactions.csv", 3), &[30.0, 30.0, -15.0, -15.0], 1e-9);
    assert_eq!(column("displacements.csv", 3).len(), 6);
    assert_close(&[column("cutting_list.csv", 3), column("cutting_list.csv", 4)].concat(), &[8.0, 5.0, 1.0, 2.0], 1e-9);
    let results = analysis(Ok(model));
    for (name, masses) in [("schedule.csv", 7), ("cutting_list.csv", 6)] {
        assert_close(&[column(name, masses).iter().sum()], &[results.mass], 1e-12);
    }
    assert!(!results.feasible && rows("summary.csv")[1][1].starts_with("NOT FEASIBLE"));
}

#[test]
fn restraints_come_back_as_they_were_stated() {
    let roof = Model::parse(crate::example("roof")).unwrap().to_description();
    for word in ["all", "loaded", "supports"] {
        assert_comes_back(&Model::new(roof.clone().with_held(LateralRestraints::named(word).unwrap())).unwrap());
    }
}

/// With the triangle's supports and its load.
fn read_drawing(drawing: &str) -> Model {
    let folder = Folder::empty();
    folder.write("supports.csv", "x,y,fix\n0,0,xy\n8,0,y");
    folder.write("loads.csv", "x,y,fy\n4,3,-60");
    Import::new(folder.write("roof.dxf", drawing)).with_held(LateralRestraints::All).read().unwrap()
}

#[test]
fn a_drawing_comes_back_with_the_sections_of_every_catalogue_and_their_finish() {
    for catalog in steel_checks::Catalog::all() {
        let sections = catalog.sections(&steel_checks::Units::MILLIMETRES);
        for section in sections.iter().step_by(sections.len() / 6) {
            let (name, catalog) = (section.name(), catalog.name());
            let groups =
                format!("name,section,catalog,code\nrafter,SHS 120x120x4,SHS-cold,EN1993\ntie,{name},{catalog},EN1993");
            let model = Folder::with(&[("groups", &groups), ("materials", "")]).import().read().unwrap();
            let drawing = Export::new(&model).unwrap().to_dxf();
            let [before, after] = [model, read_drawing(&drawing)].map(|model| analysis(Ok(model)));
            let sizes = |analysis: &truss_sizing::Analysis| {
                let mut sizes: Vec<_> =
                    analysis.groups.iter().map(|group| (group.section_with_finish(), group.area)).collect();
                sizes.sort_by(|a, b| a.0.cmp(&b.0));
                sizes
            };
            assert_eq!(sizes(&after), sizes(&before));
            assert_close(&[after.max_utilization], &[before.max_utilization], 1e-9);
            assert!(drawing.contains("SHS 120x120x4 cold-formed") && drawing.contains("SHS_120X120X4-COLD"));
        }
    }
}

#[test]
fn a_layer_that_only_counts_members_is_no_section() {
    let groups = "name,catalog,code\nL1,CHS,EN1993\nBAR_12,CHS,EN1993\nW2,CHS,EN1993";
    let members = "from,to,group\nL,T,L1\nT,R,BAR_12\nL,R,W2";
    let model = Folder::with(&[("groups", groups), ("members", members)]).import().read().unwrap();
    assert_eq!(read_drawing(&Export::new(&model).unwrap().to_dxf()).open_groups().len(), 3);
}

#[test]
fn schedules_cutting_lists_and_pictures_tell_hot_tubes_from_cold_ones() {
    let groups = "name,section,catalog,code\nrafter,SHS 100x100x5,SHS-cold,EN1993\ntie,SHS 100x100x5,,EN1993";
    let model = Folder::with(&[("groups", groups)]).import().read().unwrap();
    let export = Export::new(&model).unwrap();
    let tables = export.to_csv();
    for (name, cold_rows) in [("schedule.csv", 2), ("cutting_list.csv", 1)] {
        let (_, text) = tables.iter().find(|(own, _)| own == name).unwrap();
        let counts = ["cold-formed", "hot-finished"].map(|finish| text.matches(finish).count());
        assert_eq!(counts, [cold_rows, 1], "{text}");
    }
    let picture = truss_sizing::Drawing::new(export.analysis().unwrap()).to_svg();
    assert!(picture.contains("Tubes are hot-finished in &quot;tie&quot;, and otherwise cold-formed."), "{picture}");
}

#[test]
fn an_export_that_stops_after_any_table_is_refused_by_an_import() {
    let tables = Export::new(&Model::parse(crate::example("mast")).unwrap()).unwrap().to_csv();
    let folder = Folder::empty();
    for (name, text) in &tables {
        assert!(Import::new(folder.path("")).read().is_err(), "before {name}");
        folder.write(name, text);
    }
    assert!(Import::new(folder.path("")).read().is_ok());
}
