//! Files that would lose a load, a grade or a unit without a word, and their sound neighbours.

use black_box_tests::{assert_close, path};
use rust_xlsxwriter::{Formula, Workbook};
use truss_sizing::{Error, Import, Model};

use crate::files::drawings::{dxf, line};
use crate::files::folder::{
    Folder, Tables, analysis, assert_each_refused, assert_forces, assert_refused, assert_utilization, beside_catalog,
};
use crate::files::workbooks::{edited, import, saved_by_libreoffice, triangle};

const FORCES: [f64; 3] = [-50.0, -50.0, 40.0];
const STRESS_LIMITS: (&str, &str) = ("groups", "name,area (cm2),stress_limit (MPa)\nrafter,9,160\ntie,3,160");

/// The triangle without a design code.
fn folder(tables: Tables) -> Folder {
    let has_groups = tables.iter().any(|(name, _)| *name == "groups");
    Folder::with(&[tables, if has_groups { &[] } else { &[STRESS_LIMITS] }].concat())
}

#[track_caller]
fn assert_carries_the_load(model: Result<Model, Error>) {
    assert_forces(&analysis(model), &FORCES);
}

/// With each `--column` that the refusal advises and that `is_wanted`, as the program would take it.
#[track_caller]
fn as_advised(import: Import, is_wanted: impl Fn(&str) -> bool) -> Import {
    let message = import.read().map(drop).unwrap_err().to_string();
    let options = message.split("--column \"").skip(1).filter_map(|rest| rest.split('"').next()?.rsplit_once('='));
    options.filter(|(_, field)| is_wanted(field)).fold(import, |import, (from, to)| import.with_column(from, to))
}

const STOCK: (&str, &str) = ("sections", "name,ID,shape,width (mm),thickness (mm)\nsmall,42.5,CHS,48.3,2.9");

#[test]
fn ignoring_a_column_leaves_the_ids_of_other_tables() {
    for id in ["id", "ID"] {
        // By their rows, the apex and a support would change places.
        let nodes = format!("{id},x (m),y (m)\n1,0,0\n3,4,3\n2,8,0");
        let folder = folder(&[
            ("nodes", &nodes),
            ("members", "from,to,group\n1,3,rafter\n3,2,rafter\n1,2,tie"),
            ("supports", "node,fix\n1,xy\n2,y"),
            ("loads", "node,fy (kN)\n3,-60"),
            STOCK,
        ]);
        folder.assert_refused(r#"--column "sections:ID=ignore""#);
        assert_carries_the_load(as_advised(folder.import(), |field| field == "ignore").read());
        assert_carries_the_load(folder.import().with_column("ID", "ignore").read());
    }
}

#[test]
fn a_heading_that_is_spelt_as_typed_wins() {
    let tubes = ("stock", "designation,name,Ht (in),B (in),b (in),tdes (in)\nHSS4X3X1/4,post,4,3,2.3,0.233");
    let folder = Folder::strut("2 m", "-1 kN", "name,catalog,code\nstrut,stock,AISC360", &[tubes]);
    let typed = folder.import().with_column("b", "ignore").with_column("name", "ignore");
    for import in [as_advised(folder.import(), |field| field == "ignore"), typed] {
        let section = import.read().unwrap().to_description().catalogs.remove(0).sections.remove(0);
        assert_eq!(section.name, "HSS4X3X1/4");
        assert_close(&[section.width.unwrap()], &[0.0762], 1e-9);
    }
}

#[test]
fn an_option_that_reaches_columns_of_different_meanings_is_refused() {
    let folder = folder(&[("loads", "node,fy (kN)\nT,60")]);
    assert_refused(folder.import().with_column("fy", "-fy").read(), r#"say which, with --column "loads:fy (kN)=-fy""#);
    assert_carries_the_load(folder.import().with_column("loads:fy (kN)", "-fy").read());
}

#[test]
fn the_advised_options_work_as_they_are_printed() {
    let cases = [
        (("loads", "node,-Fy (kN)\nT,60"), "-fy"),
        (("loads", "node,load\nT,-60"), "fy"),
        (("loads", "node,fy,Cost: $,Cost: $\nT,-60,1,2"), "ignore"),
        (("supports", "node,ux,uy\nL,1,1\nR,0,1\nT,0,0"), "fix_"),
        (("groups", "name,area,stress_limit\nrafter,500,160\ntie,300,160"), "area (mm2)"),
    ];
    for (table, field) in cases {
        assert_carries_the_load(as_advised(folder(&[table]).import(), |own| own.starts_with(field)).read());
    }
    let two = folder(&[("a-loads", "node,fy\nT,-1")]);
    assert_refused(two.import().with_table("loads", "ignore").with_table("a-loads", "ignore").read(), "no loads.csv");
    let forces = analysis(two.import().with_table("loads", "ignore").read());
    assert_forces(&forces, &FORCES.map(|force| force / 60.0));
}

#[test]
fn a_quotation_mark_that_takes_in_other_cells_is_refused() {
    let tables = [
        ("loads", "node,fy,note\nT,-10,\"hoist\nT,-50,snow\n"),
        ("loads", "node,fy,note\nT,-10,\"\nT,-50,\"\n"),
        ("loads", "node,fy,note\nT,-10,\"hoist\nT,-50,pipe of 6\"\n"),
        ("loads", "node,fy,note\nT,-10,\"hoist\nT,-50,the \"big\" one\n"),
        ("loads", "node,note,fy\nT,\"hoist,-10\nT,6\",-50"),
        ("loads", "note,node,fy\n\",T,-10\n\",T,-50"),
        ("loads", "note,node,fy\n\"hoist,T,-10"),
        ("loads", "note,node,fy,remark\n\",T,-10,\"\nsnow,T,-50,"),
        ("supports", "node,fix,note\nL,xy,\"\nR,y,\""),
    ];
    for (name, text) in tables {
        for separator in [",", ";", "\t", "|"] {
            let words = format!("{name}.csv:2: has a quotation mark that is not closed");
            folder(&[(name, &text.replace(',', separator))]).assert_refused(&words);
        }
    }
    folder(&[("loads", "node fy note\nT -10 \"hoist\nT -50 snow")]).assert_refused("loads.csv:2: has a quotation mark");
    for ditto in ["\"\"\"\"", "〃", "idem"] {
        let loads = format!("case,node,fy\nsnow,T,-10\n{ditto},T,-50");
        folder(&[("loads", &loads)]).assert_refused("loads.csv:3: in column \"case\", the cell holds a ditto mark");
    }
}

#[test]
fn quotes_that_lose_nothing_are_read() {
    let notes = [
        "\"hoist,\nsee sheets A, B and C\"",
        "\"a hoist\nof 1,500 kg\"",
        "\"the \"\"big\"\" one\"",
        "pipe of 6\"",
        "\"big\" hoist",
        "\"\"\"\"",
        "\"'before:\nT,-5,hoist\"",
    ];
    for note in notes {
        let loads = format!("node,\"fy\n(kN)\",note\n\"T\",-10,{note}\nT,-50,\"snow\n");
        assert_carries_the_load(folder(&[("loads", &loads)]).import().read());
    }
}

#[test]
fn a_formula_that_was_never_calculated_is_refused_in_every_kind_of_workbook() {
    let words = "a formula that has no value yet";
    assert_refused(import(&triangle(|sheet| drop(sheet.write(3, 2, Formula::new("=-2*30"))))), words);
    // Written by xlwt, with =-2*30 as its load.
    assert_refused(import(&std::fs::read(path("reference").join("uncalculated.xls")).unwrap()), words);
    for rest in ["/>", r#" office:value-type="float" office:value="0"/>"#, "><text:p/></table:table-cell>"] {
        assert_refused(import(&ods_with_fz(&format!(r#"<table:table-cell table:formula="of:=2*30"{rest}"#))), words);
    }
}

/// The stored workbook with a column fz beside its last load, and this cell in it.
fn ods_with_fz(cell: &str) -> Vec<u8> {
    let end = "</text:p></table:table-cell>";
    let heading = format!(r#"<table:table-cell office:value-type="string"><text:p>Fz (kN){end}"#);
    let headed = edited(&saved_by_libreoffice("ods"), &format!("Fy (kN){end}"), &format!("Fy (kN){end}{heading}"));
    edited(&headed, &format!("-37.5{end}"), &format!("-37.5{end}{cell}"))
}

#[test]
fn a_formula_may_well_give_zero_or_nothing() {
    let with_zero = triangle(|sheet| drop(sheet.write(2, 3, "fx (kN)").unwrap().write(3, 3, Formula::new("=1-1"))));
    assert_carries_the_load(import(&edited(&with_zero, r#" fullCalcOnLoad="1""#, "")));
    let with_sum = triangle(|sheet| drop(sheet.write(4, 1, "Total").unwrap().write(4, 2, Formula::new("=SUM(C4)"))));
    assert_carries_the_load(import(&with_sum));
    for formula in
        [r#"1-1" office:value-type="float" office:value="0"><text:p>0</text:p>"#, r#"&quot;&quot;"><text:p/>"#]
    {
        let cell = format!(r#"<table:table-cell table:formula="of:={formula}</table:table-cell>"#);
        assert_carries_the_load(import(&ods_with_fz(&cell)));
    }
}

/// The triangle, 8 of the drawing's units across.
fn drawing(code: i32) -> (Folder, Import) {
    let supports = ("supports", "node,fix\n1,xy\n3,y");
    let folder = folder(&[("nodes", ""), ("members", ""), supports, ("loads", "node,fy (kN)\n2,-60")]);
    let lines =
        [line("rafter", [0.0, 0.0, 4.0, 3.0]), line("rafter", [4.0, 3.0, 8.0, 0.0]), line("tie", [0.0, 0.0, 8.0, 0.0])];
    let import = Import::new(folder.write("roof.dxf", dxf(code, &lines)));
    (folder, import)
}

#[test]
fn a_drawing_is_in_metres_only_if_its_header_says_so_or_names_no_unit() {
    for code in -1..=25 {
        let (_folder, import) = drawing(code);
        let (unit, span) = match code {
            0 | 6 => ("m", 8.0),
            2 | 21 => ("ft", 8.0),
            10 | 23 => ("ft", 24.0),
            15 => ("m", 80.0),
            _ => {
                assert_refused(import.read(), "import it with --length");
                assert_carries_the_load(import.with_length("m").read());
                continue;
            }
        };
        let truss = import.read().unwrap().to_description();
        assert_eq!((truss.units.length.as_str(), truss.nodes[2].at[0]), (unit, span), "{code}");
    }
}

#[test]
fn loads_beside_a_drawing_are_not_passed_over() {
    for name in ["roof-hoist", "snow loads", "wind"] {
        let (folder, import) = drawing(6);
        folder.write("tower.dxf", "");
        folder.write("tower-loads.csv", "node,fy\n2,-9");
        assert_carries_the_load(import.read());
        folder.write(&format!("{name}.csv"), "node,fy\n2,-9");
        assert_refused(import.read(), &format!("{name}.csv: is not read, but may hold loads"));
    }
}

/// A tie under 66.7 kN, which is 134% of what its 1.985 cm2 bear at 250 MPa.
fn tie(sections: &str, materials: &str) -> Folder {
    let tables = [("sections", sections), ("materials", materials)];
    Folder::strut("2.5 m", "66.67 kN", "name,section\nstrut,small", &tables)
}

#[test]
fn a_radius_that_the_area_and_the_class_rule_out_stops_the_import() {
    let table = |radius| format!("name,area (cm2),radius_of_gyration (cm),class,curve\nsmall,4.8,{radius},3,b");
    tie(&table(9.73), "").assert_refused("cannot have a radius");
    assert!(tie(&table(0.973), "").import().read().is_ok());
}

#[test]
fn a_catalogue_beside_a_model_may_name_the_steel_of_its_groups() {
    let read = |steel, [first, second]: [&str; 2]| {
        let header = "name,shape,grade,width (mm),thickness (mm)";
        beside_catalog(&format!("{header}\na,CHS,{first},60,4\nb,CHS,{second},90,4"), steel)
    };
    assert!(read("S355", ["S355J2H", "s 355"]).is_ok() && read("steel", ["S355", "S355"]).is_ok());
    assert_refused(read("steel", ["S355", "S235"]), "gives a steel or its strength");
}

#[test]
fn a_column_of_grades_stops_a_catalogue_whatever_it_holds() {
    let columns = [
        ("grade", "C250"),
        ("Steel grade", "mild"),
        ("Material", "SS400"),
        ("Grade/Spec", "B"),
        ("Güte", "St37"),
        ("Aço", "MR250"),
        ("Nuance", "E24"),
        ("fy N/mm2", "250"),
        ("Spec", "A53B"),
        ("Spec", "grade 43"),
        ("Марка", "Q235B"),
    ];
    for (heading, grade) in columns {
        let table = format!("name,shape,{heading},width (mm),thickness (mm)\nsmall,CHS,{grade},26.9,2.6");
        let words = format!("the column {heading:?} gives a steel or its strength");
        tie(&table, "").assert_refused(&words);
        assert_refused(beside_catalog(&table, "S355"), &words);
    }
}

#[test]
fn no_steel_is_assumed_where_a_table_names_another() {
    let tables = [
        "Tubes to AS 1163, C250L0\nname,shape,d (mm),t (mm)\nsmall,CHS,26.9,2.6",
        "name,shape,d (mm),t (mm),standard\nsmall,CHS,26.9,2.6,EN 10219 S 235 JRH",
        "name,shape,d (mm),t (mm),note\nsmall,CHS,26.9,2.6,Grade 250",
    ];
    for table in tables {
        tie(table, "").assert_refused("seems to name a steel");
        assert_utilization(&tie(table, "name,E (GPa),fy (MPa)\nC250,200,250").analysis(), 1.343);
    }
    let harmless = "name,shape,d (mm),t (mm),note\nsmall,CHS,26.9,2.6,S355J2H; for a 500 kg hoist on a C250x30";
    assert_utilization(&tie(harmless, "").analysis(), 0.946);
    let members = "from,to,group,Steel type\nL,T,rafter,mild\nT,R,rafter,mild\nL,R,tie,mild";
    folder(&[("members", members)]).assert_refused("\"Steel type\" holds settings");
}

#[test]
fn a_tube_under_a_column_shape_is_cold_formed_unless_it_is_shown_to_be_hot() {
    let make = |table: &str| {
        let folder = Folder::strut("3 m", "-1 kN", "name,section\nstrut,S", &[("sections", table)]);
        folder.description().catalogs[0].sections[0].cold_formed == Some(true)
    };
    assert!(make("name,shape,b (mm),t (mm)\nS,CHS,100,4"));
    assert!(make("name,shape,b (mm),t (mm),A (cm2),finish\nS,SHS,100,10,32.6,hot-dip galvanised"));
    assert!(!make("name,shape,b (mm),t (mm),A (cm2)\nS,SHS,100,10,34.9"));
    assert!(!make("Hot-finished tubes\nname,shape,b (mm),t (mm)\nS,CHS,100,4"));
}

/// The triangle without a unit anywhere, with its lengths multiplied by `scale`.
fn unitless(scale: f64, load: f64, area: f64, modulus: f64) -> Folder {
    let nodes = format!("id,x,y\nL,0,0\nR,{},0\nT,{},{}", 8.0 * scale, 4.0 * scale, 3.0 * scale);
    let members = ["L,T", "T,R", "L,R"].map(|ends| format!("\n{ends},{area},{modulus}")).concat();
    Folder::with(&[
        ("nodes", &nodes),
        ("members", &format!("from,to,A,E{members}")),
        ("loads", &format!("node,Fy\nT,{}", -load)),
        ("materials", ""),
        ("groups", ""),
    ])
}

#[test]
fn a_modulus_that_belongs_to_other_units_stops_m_and_kn_from_being_assumed() {
    let sets = [
        ("m", "N", 1.0, 1e-3, 2.1e11),
        ("m", "N", 1.0, 1e-2, 1.1e10),
        ("m", "tf", 1.0, 1e-3, 2.1e7),
        ("mm", "N", 25.0, 50.0, 210_000.0),
        ("mm", "kN", 25.0, 50.0, 210.0),
        ("cm", "kgf", 25.0, 5.0, 2.1e6),
        ("in", "kip", 12.0, 2.0, 29_000.0),
        ("in", "lbf", 12.0, 2.0, 1e7),
    ];
    for (length, force, scale, area, modulus) in sets {
        let folder = unitless(scale, 60.0, area, modulus);
        folder.assert_refused(&format!("--length {length} --force {force}"));
        let mut import = folder.import().with_length(length).with_force(force);
        if import.read().is_err() {
            import = as_advised(import, |field| field.ends_with(&format!("{length}2)")));
        }
        let analysis = analysis(import.read());
        assert_forces(&analysis, &FORCES);
        // The roller moves by the tie's stretch.
        assert_close(&analysis.cases[0].nodes[1].displacement[..1], &[40.0 * 8.0 * scale / (area * modulus)], 1e-6);
    }
    assert_refused(unitless(1e3, 60.0, 5e3, 210_000.0).import().with_length("mm").read(), "--force N");
    assert_refused(unitless(1.0, 60.0, 2.0, 29e3).import().with_force("kip").read(), "--length ft or --length in");
    folder(&[("materials", "E (N/m2)\n2.1e11"), ("loads", "node,fy\nT,-60")]).assert_refused("--force N");
    folder(&[("loads", "node,fy\nT,-60000")]).assert_refused("60000 is very large for kN");
}

#[test]
fn metres_and_kilonewtons_are_still_assumed_beside_their_usual_moduli() {
    for modulus in [210.0, 210_000.0, 2.1e8, 11_000.0] {
        let analysis = unitless(1.0, 60.0, 1e-3, modulus).analysis();
        assert_eq!(analysis.units.force, "kN");
        assert_forces(&analysis, &FORCES);
    }
}

#[test]
fn what_may_be_a_load_a_support_or_a_limit_is_never_only_warned_of() {
    let in_millimetres = ("nodes", "id,x (mm),y (mm)\nL,0,0\nR,8000,0\nT,4000,3000");
    let displacements = ("displacements", "node,dy (mm)\nA,-20");
    assert_each_refused(&[
        (&[("loads", "node,fx,fy\nR,0,\nT,0,-60")], "one cell is empty, and the others are 0"),
        (&[("loads", "node,fy,sense\nT,60,down")], "holds settings"),
        (&[("loads", "node,fy,nature\nT,-60,dead\nR,5,wind")], "holds settings"),
        (&[("loads", "Positive downwards\nnode,fy\nT,60")], "every load would act upward"),
        (&[("snow", "T,0,-90")], "may hold loads"),
        (&[("hoist", "T,0,-150")], "may hold loads"),
        // Without other results beside them, they may be prescribed.
        (&[displacements], "may hold settlements"),
        (&[("soil", "node,uy (mm)\nR,-20")], "may hold settlements"),
        (&[("bracing", "from,to\nL,T")], "may hold members"),
        (&[("materials", ""), ("supplier", "name,fy (MPa)\nmild,235")], "may hold materials"),
        (&[("supports", "node,fix_x,fix_y,uy\nL,1,1,0\nR,0,1,-0.02")], "give a movement in a table of settlements"),
        (&[("supports", "node,fix_x,uy\nL,1,1\nR,0,1")], "call it fix_y"),
        (&[in_millimetres, ("limits", "directions,limit\ny,250")], "or the cell as L/250"),
    ]);
    assert!(Folder::with(&[("prices", "paint,12,4")]).import().read().is_ok());
    assert!(Folder::with(&[displacements, ("reactions", "node,ry (kN)\nA,30")]).import().read().is_ok());

    let mut workbook = Workbook::new();
    for name in ["dead", "snow"] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet.write_row(0, 0, ["node", "fy"]).unwrap().write_row(1, 0, ["T", "-30"]).unwrap();
    }
    let two_sheets = folder(&[("loads", "")]);
    two_sheets.write("loads.xlsx", workbook.save_to_buffer().unwrap());
    two_sheets.assert_refused("also has the sheet \"snow\"");
}

#[test]
fn a_line_load_may_be_in_a_case_called_total() {
    let folder = folder(&[("line_loads", "case,members,qy (kN/m)\nTotal,1,-2\nTotal,2,-3")]);
    assert_eq!(folder.description().load_cases[1].line_loads.len(), 2);
}

#[test]
fn tubes_that_a_table_calls_cold_formed_are_not_checked_as_hot_finished() {
    let with_note = "name,section,finish\nrafter,CHS 88.9x4,cold-formed\ntie,CHS 33.7x3,cold-formed";
    let with_title = "All tubes to EN 10219\nname,section\nrafter,CHS 88.9x4\ntie,CHS 33.7x3";
    for groups in [with_note, with_title] {
        Folder::with(&[("groups", groups)]).assert_refused("would be checked as hot-finished");
    }
    let settled = "All tubes to EN 10219\nname,section,catalog\nrafter,CHS 88.9x4,CHS-cold\ntie,CHS 33.7x3,CHS-cold";
    assert_eq!(Folder::with(&[("groups", settled)]).analysis().groups[0].finish, Some("cold-formed"));
    let of_aluminium = "name,section,note\nrafter,CHS 88.9x4,aluminium 6061\ntie,CHS 33.7x3,";
    Folder::with(&[("groups", of_aluminium), ("materials", "")]).assert_refused("the tables give no material");
}
