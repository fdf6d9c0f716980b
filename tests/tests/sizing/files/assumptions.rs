//! What results rest on is stored and shown, and each doubt gets one warning.

use truss_sizing::description::Support;
use truss_sizing::{Format, Model};

use crate::files::folder::{Folder, Tables, analysis, assert_said_once};

const TWO_CASES: (&str, &str) = ("loads", "case,node,fy (kN),self_weight\ndead,T,-10,yes\nsnow,T,-10,");
const LIMIT: (&str, &str) = ("limits", "directions,limit (mm)\ny,40");

#[test]
fn what_an_import_assumed_goes_with_the_model_into_every_later_result() {
    let imported = Folder::with(&[("materials", ""), ("groups", "")]).import().read().unwrap();
    let stored = Model::parse(&imported.to_text(Format::Ron).unwrap()).unwrap();
    let sized = stored.design_from_text(&["CHS 88.9x4", "CHS 33.7x3.2"]).unwrap().to_text(Format::Json).unwrap();
    let results = analysis(Model::parse(&sized));
    for words in ["S355 was assumed", "EN1993 was assumed", "hot-finished (EN 10210)", "Gravity acts along -y"] {
        assert_said_once(&imported.to_description().assumptions, words);
        assert!(sized.contains(words));
        assert_said_once(&results.assumptions, words);
    }
    assert_said_once(&results.assumptions, r#""S355" has E = 210000 MPa, density 7850 kg/m3, yield stress 355 MPa"#);
    assert_said_once(&results.assumptions, "γM2 = 1.25");
    assert_said_once(&results.assumptions, "held out of its plane at every node");
}

#[test]
fn a_stored_sentence_that_an_edit_has_made_untrue_is_not_shown() {
    let mut description = Folder::with(&[]).description();
    description.up = Some("-x".into());
    let results = analysis(Model::new(description));
    assert_said_once(&results.assumptions, "Gravity acts along");
    assert_said_once(&results.assumptions, "Gravity acts along x,");
}

#[test]
fn each_doubt_gets_one_warning() {
    let in_service = ("combinations", "name,purpose,dead,snow\nULS,ULS,1,1\na,SLS,1,\nb,SLS,,1");
    let doubts: &[(Tables, &str)] = &[
        (&[TWO_CASES, in_service], "no displacement limit applies"),
        (&[("loads", "node,fy (kN)\nL,-60\nR,-60")], "go straight into the supports"),
        (&[("materials", "name,E (GPa),density (kg/m3),fy (MPa)\nalloy,70,2700,240")], "EN1993 is for steel"),
        (
            &[("materials", ""), ("groups", "name,section,code\nrafter,CHS 88.9x4,AISC360\ntie,CHS 88.9x4,AISC360")],
            "not checked for tensile rupture",
        ),
        (&[("groups", "name,section,stress_limit\nrafter,CHS 33.7x3,200\ntie,CHS 33.7x3,200")], "times its Euler load"),
        (&[("groups", "name,area (cm2)\nrafter,5\ntie,5")], "its strength is not checked"),
    ];
    for (tables, words) in doubts {
        assert_said_once(&Folder::with(tables).analysis().warnings, words);
    }
    let combined = |loads, table| Folder::with(&[loads, LIMIT, ("combinations", table)]).analysis().warnings;
    for (table, words) in [
        ("name,purpose,dead,snow\nULS,ULS,1.35,\nSLS,SLS,1,1", r#""snow" is in no strength combination"#),
        ("name,case,factor\nULS,dead,1.35\nULS,snow,0", r#""snow" is in no combination"#),
        ("name,dead,snow\nall,1,1\na,,1\nb,,2", "leaves out the self-weight"),
    ] {
        assert_said_once(&combined(TWO_CASES, table), words);
    }
    let both_weigh = ("loads", "case,node,fy,self_weight\ndead,T,-1,yes\nsnow,T,-1,yes");
    assert_said_once(&combined(both_weigh, "name,dead,snow\na,1,1\nb,1,2"), "counts the self-weight twice");
    assert_eq!(combined(TWO_CASES, "name,purpose,dead,snow\nULS,ULS,1.35,1.5\nSLS,SLS,1,1"), [""; 0]);
}

#[test]
fn self_weight_that_goes_straight_into_the_supports_draws_a_warning() {
    let mut description = Folder::with(&[TWO_CASES]).description();
    description.lateral_restraints = None;
    for node in &mut description.nodes {
        node.at.push(0.0);
    }
    for load in description.load_cases.iter_mut().flat_map(|case| &mut case.loads) {
        load.force.push(0.0);
    }
    description.supports = [("L", "xyz"), ("R", "yz"), ("T", "z")].map(|(node, fix)| Support::new(node, fix)).into();
    assert_said_once(&analysis(Model::new(description.clone())).warnings, "the self-weight stresses no member");
    assert_eq!(analysis(Model::new(description.with_up("y"))).warnings, [""; 0]);
}
