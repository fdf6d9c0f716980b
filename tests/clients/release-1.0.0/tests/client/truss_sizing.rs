use ga_core::{Evaluation, Problem, Sensitivities};
use truss_sizing::{
    Analysis, Check, Coloring, Design, Drawing, Error, Format, Id, Import, Model, read_text, suggestion,
};

use crate::{assert_close, exactly, from_json, shareable};

/// Two legs of 5 m, each under a compression of 50 kN, so that 5 cm² just meets the stress limit.
const ARCH: &str = r#"(
    version: 1,
    name: "Arch",
    description: "Two legs.",
    units: (length: "m", force: "kN", mass: "kg", stress: "MPa", area: "cm2"),
    materials: [(name: "steel", youngs_modulus: 200000, density: 8000, yield_stress: 355)],
    nodes: [(id: "A", at: [0, 0]), (id: "B", at: [8, 0]), (id: 3, at: [4, 3])],
    supports: [(node: "A", fix: "xy"), (node: "B", fix: "xy")],
    groups: [(name: "legs", material: "steel", area_range: [1, 50], stress_limit: (tension: 100, compression: 100))],
    members: [(id: 1, nodes: ["A", 3], group: "legs"), (id: 2, nodes: ["B", 3], group: "legs")],
    load_cases: [(name: "hoist", loads: [(node: 3, force: [0, -60])])],
    displacement_limits: [(directions: "y", limit: 0.01)],
    frequency_limits: [(mode: 1, min: 1)],
)"#;

/// How far the apex sinks with legs of 10 cm².
const SAG: f64 = 60.0 / (2.0 * 200e6 * 10e-4 / 5.0 * 0.36);

fn model() -> Model {
    Model::parse(ARCH).unwrap()
}

fn analysis() -> Analysis {
    model().design(&[10.0]).unwrap().analyze().unwrap()
}

#[test]
fn a_model_describes_itself() {
    let model = model();
    assert_eq!((model.name(), model.description()), ("Arch", Some("Two legs.")));
    let units = model.units();
    assert_eq!([&units.length, &units.force, &units.mass, &units.stress, &units.area], ["m", "kN", "kg", "MPa", "cm2"]);
    assert_eq!(exactly::<&str>(shareable(model.open_groups())), ["legs"]);
    assert!(model.warnings().iter().all(|warning| !warning.message.is_empty()));

    let areas = model.design(&[10.0]).unwrap().member_areas();
    let mut analyzer = truss_fem::Analyzer::new(model.truss(), model.loading()).unwrap();
    assert_close(analyzer.solve(&areas).unwrap().response().displacements(0)[5], -SAG);
}

#[test]
fn an_analysis_gives_the_hand_solution() {
    let analysis = analysis();
    assert_eq!((analysis.name.as_str(), analysis.feasible, &analysis.units), ("Arch", true, model().units()));
    assert_close(analysis.mass, 80.0);
    assert_close(analysis.max_utilization, 0.5);

    let (node, member) = (&analysis.nodes[1], &analysis.members[1]);
    assert_eq!((&node.id, &node.at[..], node.fix.as_str()), (&Id::Text("B".into()), &[8.0, 0.0][..], "xy"));
    assert_eq!((&member.id, member.ends, member.group, member.length), (&Id::Number(2), [1, 2], 0, 5.0));

    let case = &analysis.cases[0];
    assert_eq!((case.name.as_str(), case.strength, case.service), ("hoist", true, true));
    assert_eq!(case.loads, [(2, [0.0, -60.0, 0.0])]);
    assert_eq!((&case.nodes[2].id, &case.members[0].id), (&Id::Number(3), &Id::Number(1)));
    assert_close(case.nodes[2].displacement[1], -SAG);
    assert_close(case.nodes[0].reaction[1], 30.0);
    assert_close(case.members[0].force, -50.0);
    assert_close(case.members[0].stress, -50.0);
    assert_close(case.members[0].utilization, 0.5);
}

#[test]
fn an_analysis_says_what_governs() {
    let analysis = analysis();
    let group = &analysis.groups[0];
    assert_eq!((group.name.as_str(), group.area, &group.section), ("legs", 10.0, &None));
    assert_close(group.mass, 80.0);
    assert_close(group.utilization, 0.5);
    let governing = group.governing.as_ref().unwrap();
    assert_eq!((governing.check, governing.case.as_deref()), (Check::CompressionLimit, Some("hoist")));
    assert!(governing.working.iter().any(|step| !step.formula.is_empty() && step.value == 100.0 && step.unit == "MPa"));

    let limit = |check| analysis.limits.iter().find(|limit| limit.check == check).unwrap();
    let sag = limit(Check::Displacement);
    assert_eq!((sag.limit, sag.case.as_deref(), sag.place.is_empty()), (0.01, Some("hoist"), false));
    assert_close(sag.value.abs(), SAG);
    assert_close(sag.utilization, SAG / 0.01);
    assert_eq!(limit(Check::Frequency).value, analysis.frequencies[0]);

    let json = serde_json::to_value(&analysis).unwrap();
    assert_eq!(json["groups"][0]["governing"]["check"], "compression_limit");
    assert_eq!(json["cases"][0]["nodes"][2]["id"], 3);
}

#[test]
fn a_section_is_checked_to_its_code() {
    let sizes = "area_range: [1, 50], stress_limit: (tension: 100, compression: 100)";
    for (code, check) in
        [("EN1993", Check::En1993Buckling), ("AISC360", Check::Aisc360Buckling), ("AISC-ASD", Check::AsdCompression)]
    {
        let text = ARCH.replace(sizes, &format!(r#"catalog: "CHS", code: "{code}""#));
        let text = text.replace("yield_stress: 355", "yield_stress: 355, ultimate_stress: 490");
        let design: Result<Design, Error> = Model::parse(&text).unwrap().design_from_text(&["CHS 88.9x4"]);
        let group = design.unwrap().analyze().unwrap().groups.remove(0);
        assert_eq!((group.section.as_deref(), group.governing.unwrap().check), (Some("CHS 88.9x4"), check));
    }
}

#[test]
fn a_model_is_a_problem() {
    let mut problem = model().problem().unwrap();
    assert_eq!(problem.space().variables()[0].bounds(), (1.0, 50.0));
    let evaluation = Evaluation::of(&mut problem, &[10.0]);
    assert_close(evaluation.objective, 80.0);
    assert_close(evaluation.inequalities[0], -0.5);
    let mut sensitivities = Sensitivities::default();
    problem.sensitivities(&[10.0], &mut sensitivities);
    assert!(sensitivities.rows().len() > 0);
    let best = memetic::minimize(&mut problem, 2000, 1).unwrap().best;
    assert!(best.feasible && (best.x[0] - 5.0).abs() < 0.01, "{best:?}");
}

#[test]
fn models_and_designs_are_written_and_read_back() {
    let folder = tempfile::tempdir().unwrap();
    for (name, format) in [("arch.ron", Format::Ron), ("arch.json", Format::Json)] {
        let path = folder.path().join(name);
        assert_eq!(Format::of(&path), format);
        std::fs::write(&path, model().to_text(format).unwrap()).unwrap();
        let design = Model::read(&path).unwrap().design_from_text(&[String::from("10")]).unwrap();
        let fixed = Model::parse(&design.to_text(format).unwrap()).unwrap();
        assert_close(fixed.design(&[]).unwrap().analyze().unwrap().mass, 80.0);
    }
    assert_eq!(Format::default(), Format::Ron);
}

#[test]
fn tables_are_imported_in_the_given_units() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("nodes.csv", "id,x,y\nA,0,0\nB,8000,0\nC,4000,3000\n"),
        ("members.csv", "id,from,to\n1,A,C\n2,B,C\n"),
        ("supports.csv", "node,fix\nA,xy\nB,xy\n"),
        ("loads.csv", "node,fx,fy\nC,0,-60000\n"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let import: Import = Import::new(folder.path()).with_length("mm").with_force(String::from("N"));
    let model = import.read().unwrap();
    assert_eq!((model.units().length.as_str(), model.units().force.as_str()), ("mm", "N"));
    assert_eq!(model.truss().members(), 2);
    assert!(!model.warnings().is_empty());
}

#[test]
fn a_fault_has_its_file_and_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("slip.ron");
    std::fs::write(&path, ARCH.replace(r#"material: "steel""#, r#"material: "stell""#)).unwrap();
    let error: Error = Model::read(path.clone()).unwrap_err();
    let fault = &error.faults()[0];
    assert_eq!((fault.file.as_ref(), fault.line), (Some(&path), Some(9)));
    assert!(fault.message.contains("stell") && fault.to_string().contains("stell"));
    assert!(error.to_string().contains("stell"));
}

#[test]
fn an_id_is_a_number_or_text() {
    for id in from_json::<Vec<Id>>(r#"[7, "7"]"#) {
        assert_eq!(id.to_string(), "7");
        match id {
            Id::Number(number) => assert_eq!(number, 7),
            Id::Text(text) => assert_eq!(text, "7"),
        }
    }
}

#[test]
fn an_analysis_is_drawn() {
    let analysis = analysis();
    let plain = Drawing::new(&analysis);
    let loaded = plain.with_case(0).with_coloring(Coloring::Force);
    assert!(plain.to_svg().contains("<svg"));
    assert_ne!(loaded.to_svg(), loaded.deflected().to_svg());
    assert_eq!((loaded.strokes().len(), Coloring::default()), (2, Coloring::Utilization));
    assert_ne!(plain.strokes(), loaded.strokes());
}

#[test]
fn the_hidden_helpers_remain() {
    let advice: String = suggestion("raftr", ["tie", "rafter"]);
    assert!(advice.contains("rafter"));
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), "a\r\nb").unwrap();
    assert_eq!(read_text(file.path()).unwrap(), "a\nb");
    assert!(read_text(&file.path().join("missing")).is_err());
}

/// Checked by compiling. Generic functions are pinned by their calls above.
mod signatures {
    use std::fmt::{Debug, Display};
    use std::hash::Hash;
    use std::path::{Path, PathBuf};

    use ga_core::Problem;
    use serde::Serialize;
    use truss_fem::{Loading, Truss};
    use truss_sizing::{
        Analysis, CaseResult, Check, Coloring, Design, Drawing, Error, Fault, Format, Governing, GroupResult, Id,
        Import, LimitResult, MemberGeometry, MemberResult, Model, NodeGeometry, NodeResult, SizingProblem, Units,
        WorkedStep, read_text,
    };

    use crate::{AutoTraits, Serde};

    fn _pinned<'a>() {
        implements!(Analysis: Clone + Debug + PartialEq + Serialize + AutoTraits);
        fields!(Analysis {
            name: String,
            units: Units,
            feasible: bool,
            mass: f64,
            max_utilization: f64,
            groups: Vec<GroupResult>,
            limits: Vec<LimitResult>,
            frequencies: Vec<f64>,
            cases: Vec<CaseResult>,
            warnings: Vec<String>,
            nodes: Vec<NodeGeometry>,
            members: Vec<MemberGeometry>,
        });

        implements!(CaseResult: Clone + Debug + PartialEq + Serialize + AutoTraits);
        fields!(CaseResult {
            name: String,
            strength: bool,
            service: bool,
            nodes: Vec<NodeResult>,
            members: Vec<MemberResult>,
            loads: Vec<(usize, [f64; 3])>,
        });

        implements!(Governing: Clone + Debug + PartialEq + Serialize + AutoTraits);
        fields!(Governing { check: Check, member: Id, case: Option<String>, working: Vec<WorkedStep> });

        implements!(GroupResult: Clone + Debug + PartialEq + Serialize + AutoTraits);
        fields!(GroupResult {
            name: String,
            area: f64,
            section: Option<String>,
            mass: f64,
            utilization: f64,
            governing: Option<Governing>,
        });

        implements!(LimitResult: Clone + Debug + PartialEq + Serialize + AutoTraits);
        fields!(LimitResult {
            check: Check,
            place: String,
            case: Option<String>,
            value: f64,
            limit: f64,
            utilization: f64,
        });

        implements!(MemberGeometry: Clone + Debug + PartialEq + AutoTraits);
        fields!(MemberGeometry { id: Id, ends: [usize; 2], group: usize, length: f64 });

        implements!(MemberResult: Clone + Debug + PartialEq + Serialize + AutoTraits);
        fields!(MemberResult { id: Id, force: f64, stress: f64, utilization: f64 });

        implements!(NodeGeometry: Clone + Debug + PartialEq + AutoTraits);
        fields!(NodeGeometry { id: Id, at: Vec<f64>, fix: String });

        implements!(NodeResult: Clone + Debug + PartialEq + Serialize + AutoTraits);
        fields!(NodeResult { id: Id, displacement: Vec<f64>, reaction: Vec<f64> });

        implements!(Check: Clone + Copy + Debug + Display + PartialEq + Eq + Hash + Serialize + AutoTraits);
        let _: &[Check] = &[
            Check::TensionLimit,
            Check::CompressionLimit,
            Check::EulerBuckling,
            Check::Slenderness,
            Check::En1993Yield,
            Check::En1993Rupture,
            Check::En1993Compression,
            Check::En1993Buckling,
            Check::Aisc360Yield,
            Check::Aisc360Rupture,
            Check::Aisc360Buckling,
            Check::AsdYield,
            Check::AsdRupture,
            Check::AsdCompression,
            Check::Displacement,
            Check::Frequency,
        ];

        implements!(WorkedStep: Clone + Debug + PartialEq + Serialize + AutoTraits);
        fields!(WorkedStep { formula: &'static str, value: f64, unit: String });

        implements!(Design: Clone + Debug + AutoTraits);
        let _: fn(&Design) -> Result<Analysis, Error> = Design::analyze;
        let _: fn(&Design) -> Vec<f64> = Design::member_areas;
        let _: fn(&Design, Format) -> Result<String, Error> = Design::to_text;

        implements!(Format: Clone + Copy + Debug + Default + PartialEq + Eq + AutoTraits);
        let _: &[Format] = &[Format::Ron, Format::Json];
        let _: fn(&Path) -> Format = Format::of;

        implements!(Coloring: Clone + Copy + Debug + Default + PartialEq + Eq + AutoTraits);
        let _: &[Coloring] = &[Coloring::Utilization, Coloring::Force];

        implements!(Drawing<'a>: Clone + Copy + Debug + AutoTraits);
        let _: fn(&'a Analysis) -> Drawing<'a> = Drawing::new;
        let _: fn(Drawing<'a>, usize) -> Drawing<'a> = Drawing::with_case;
        let _: fn(Drawing<'a>, Coloring) -> Drawing<'a> = Drawing::with_coloring;
        let _: fn(Drawing<'a>) -> Drawing<'a> = Drawing::deflected;
        let _: fn(&Drawing<'a>) -> Vec<(&'static str, f64)> = Drawing::strokes;
        let _: fn(&Drawing<'a>) -> String = Drawing::to_svg;

        implements!(Error: Clone + Debug + Display + PartialEq + Eq + std::error::Error + AutoTraits);
        let _: fn(&Error) -> &[Fault] = Error::faults;

        implements!(Fault: Clone + Debug + Display + PartialEq + Eq + AutoTraits);
        fields!(Fault { file: Option<PathBuf>, line: Option<usize>, message: String });

        implements!(Id: Clone + Debug + Display + PartialEq + Eq + Hash + Serde + AutoTraits);
        let _: fn(i64) -> Id = Id::Number;
        let _: fn(String) -> Id = Id::Text;

        implements!(Import: Clone + Debug + AutoTraits);
        let _: fn(&Import) -> Result<Model, Error> = Import::read;

        implements!(Model: Clone + Debug + AutoTraits);
        let _: fn(&Model, &[f64]) -> Result<Design, Error> = Model::design;
        let _: fn(&Model, Format) -> Result<String, Error> = Model::to_text;
        let _: fn(&str) -> Result<Model, Error> = Model::parse;
        let _: fn(&Model) -> &str = Model::name;
        let _: fn(&Model) -> Option<&str> = Model::description;
        let _: fn(&Model) -> &Units = Model::units;
        let _: fn(&Model) -> &[Fault] = Model::warnings;
        let _: fn(&Model) -> &Truss = Model::truss;
        let _: fn(&Model) -> &Loading = Model::loading;
        let _: fn(&Model) -> Result<SizingProblem, Error> = Model::problem;

        implements!(SizingProblem: Debug + Problem + AutoTraits);

        implements!(Units: Clone + Debug + PartialEq + Serialize + AutoTraits);
        fields!(Units { length: String, force: String, mass: String, stress: String, area: String });

        let _: fn(&Path) -> Result<String, Error> = read_text;
    }
}
