//! What withholds a pass, and what a verdict says has had no check.

use black_box_tests::assert_close;
use truss_sizing::description::{
    Combination, Connection, Description, DisplacementLimit, FrequencyLimit, LateralRestraints, LineLoad, Load,
    LoadCase, Member, Node, Support, Temperature,
};
use truss_sizing::{Analysis, Check, Drawing};

use crate::files::folder::assert_said_once;
use crate::trusses::{TOP, analyze, down, plane, warren, without_codes};

/// It passes.
fn girder() -> Description {
    let girder = warren(["2L 110x110x10", "2L 60x60x10", "2L 90x60x8"]).with_held(LateralRestraints::All);
    let cases = [down("dead", TOP, 18.0), down("snow", TOP, 45.0)];
    girder.with_load_cases(cases).with_combinations([Combination::new("ULS", [("dead", 1.35), ("snow", 1.5)])])
}

fn changed(change: impl FnOnce(&mut Description)) -> Description {
    let mut truss = girder();
    change(&mut truss);
    truss
}

#[track_caller]
fn assert_withheld(truss: Description, words: &str) {
    let analysis = analyze(truss);
    assert!(!analysis.feasible && !analysis.verdict().contains("Every limit holds"));
    assert_said_once(&analysis.withheld, words);
}

#[test]
fn a_load_that_reaches_no_check_of_strength_is_no_pass() {
    assert!(analyze(girder()).feasible);
    let with_crane = || girder().with_load_cases([down("crane", TOP, 112.5)]);
    assert_withheld(with_crane(), r#""crane" is in no combination"#);
    let unfactored = Combination::new("none", [("dead", 1.0), ("crane", 0.0)]);
    assert_withheld(with_crane().with_combinations([unfactored]), "crane");
    let in_service = Combination::new("SLS", [("crane", 1.0)]).with_purpose("service");
    assert_withheld(with_crane().with_combinations([in_service]), r#"purpose: "both""#);
    assert!(analyze(girder().with_load_cases([down("on a support", "b0", 100.0)])).feasible);

    let plain = analyze(without_codes(with_crane()));
    assert!(plain.feasible && plain.verdict().contains("1 load case reaches no check"));
    assert_said_once(&plain.not_checked, r#""crane""#);
}

#[test]
fn what_the_codes_or_the_analysis_do_not_cover_is_no_pass() {
    assert_withheld(changed(|truss| truss.materials[0].youngs_modulus = 2_100_000.0), "is for steel");
    assert_withheld(changed(|truss| truss.materials[0].yield_stress = Some(2350.0)), "yields by 700 MPa");
    let weightless = |truss: &mut Description| {
        (truss.materials[0].density, truss.load_cases[0].self_weight) = (7.85, Some(true));
    };
    assert_withheld(changed(weightless), "density of 7.85");
    let strong = |truss: &mut Description| {
        truss.materials[0].yield_stress = Some(690.0);
        truss.groups.iter_mut().for_each(|group| group.code = Some("AISC360".into()));
    };
    assert_withheld(changed(strong), "no ultimate_stress");
    let sideways = LineLoad::new([0.1, 0.0]).with_groups(["web"]).with_projected(true);
    assert_withheld(changed(|truss| truss.load_cases[1].line_loads.push(sideways)), "projected: false");
    let warmed = |degrees| {
        changed(|truss| {
            truss.materials[0].thermal_expansion = Some(1.2e-5);
            truss.load_cases[0].temperatures.push(Temperature { change: degrees, ..Temperature::default() });
        })
    };
    assert_withheld(warmed(300.0), "over 100 °C");
    assert!(analyze(warmed(60.0)).feasible);
}

#[test]
fn self_weight_that_may_act_the_wrong_way_is_no_pass_until_the_vertical_is_named() {
    let mut tower = crate::described("tower");
    tower.up = None;
    tower.load_cases.iter_mut().flat_map(|case| &mut case.loads).for_each(|load| load.force = vec![0.0, -0.1, 0.0]);
    tower.groups.iter_mut().for_each(|group| (group.catalog, group.section) = (None, Some("L 150x150x15".into())));
    assert_withheld(tower.clone(), "name the vertical axis");
    assert!(analyze(tower.with_up("z")).feasible);
}

#[test]
fn a_frequency_limit_is_no_pass_where_members_go_slack_in_service() {
    let nodes = [("A", 0.0, 0.0), ("B", 3.0, 0.0), ("C", 0.0, 3.0), ("D", 3.0, 3.0)];
    let groups = [("frame", "CHS 88.9x4", "A-C C-D B-D"), ("rods", "bar 16", "A-D B-C")];
    let wind = LoadCase::new("wind").with_loads([Load::new("C", [10.0, 0.0])]);
    let mut frame =
        plane(&nodes, &[("A", "xy"), ("B", "xy")], &groups).with_held(LateralRestraints::All).with_load_cases([wind]);
    frame.groups[1].tension_only = Some(true);
    assert!(analyze(frame.clone()).feasible);
    assert_withheld(frame.with_frequency_limits([FrequencyLimit::new(1, 1.0)]), "go slack in service");
}

/// Two bays whose top chord of 3 m has no code, and carries the load at midspan as its force.
fn uncoded_chord(force: f64) -> Description {
    let nodes = [("B0", 0.0, 0.0), ("B1", 3.0, 0.0), ("B2", 6.0, 0.0), ("T1", 1.5, 1.5), ("T2", 4.5, 1.5)];
    let groups = [("top", "SHS 40x40x2.6", "T1-T2"), ("rest", "SHS 80x80x5", "B0-B1 B1-B2 B0-T1 T1-B1 B1-T2 T2-B2")];
    let mut truss = plane(&nodes, &[("B0", "xy"), ("B2", "y")], &groups).with_held(LateralRestraints::All);
    truss.groups[0].code = None;
    truss.with_joints("unchecked").with_load_cases([down("load", "B1", force)])
}

fn failure(analysis: &Analysis) -> (Check, f64) {
    assert!(!analysis.feasible);
    (analysis.limits[0].check, analysis.limits[0].utilization)
}

#[test]
fn a_member_that_is_known_to_buckle_or_to_yield_fails_a_model_with_a_code() {
    let (check, utilization) = failure(&analyze(uncoded_chord(100.0)));
    assert_eq!(check, Check::EulerBuckling);
    assert_close(&[utilization], &[100.0 / 20.26], 1e-3);
    let (check, utilization) = failure(&analyze(uncoded_chord(-200.0)));
    assert_eq!(check, Check::Yield);
    assert_close(&[utilization], &[200.0 / (3.817 * 35.5)], 1e-3);

    let mut limited = uncoded_chord(100.0);
    limited.groups[0] = limited.groups[0].clone().with_stress_limit(355.0, 355.0);
    assert_eq!(failure(&analyze(limited.clone())).0, Check::EulerBuckling);
    let plain = analyze(without_codes(limited));
    assert!(plain.feasible && plain.verdict().contains("2 groups have no check of buckling"));
    assert_said_once(&plain.warnings, "would buckle");
}

#[test]
fn a_group_without_a_check_is_counted_and_shows_no_utilisation() {
    let analysis = analyze(uncoded_chord(10.0));
    assert_eq!(
        analysis.verdict(),
        "Every limit holds, but 5 joints need their own design, and 1 group has no check of its strength."
    );
    assert_said_once(&analysis.not_checked, r#"The strength of "top""#);
    let json = serde_json::to_value(&analysis).unwrap();
    assert!(json["groups"][0]["utilization"].is_null() && json["cases"][0]["members"][0]["utilization"].is_null());
    assert!(json["groups"][1]["utilization"].is_number() && json["not_checked"][0].is_string());
    let drawing = Drawing::new(&analysis);
    assert!(drawing.strokes()[0].0 != drawing.strokes()[1].0 && drawing.to_svg().contains("no check"));
}

#[test]
fn what_is_not_checked_goes_from_the_list_once_the_model_settles_it() {
    type Edit = fn(&mut Description);
    let settlements: [(&str, Edit); 3] = [
        ("own weight", |truss| truss.load_cases[0].self_weight = Some(true)),
        ("deflections", |truss| truss.displacement_limits.push(DisplacementLimit::new("y", 0.2))),
        ("Holes", |truss| {
            truss.groups.iter_mut().for_each(|group| group.connection = Some(Connection::new("whole")));
        }),
    ];
    for (words, settle) in settlements {
        assert_said_once(&analyze(girder()).not_checked, words);
        assert!(analyze(changed(settle)).not_checked.iter().all(|sentence| !sentence.contains(words)), "{words}");
    }
}

/// A bar of 36 mm that hangs from A.
fn hanger(length: f64, pair: &str, case: LoadCase) -> Description {
    plane(&[("A", 0.0, length), ("B", 0.0, 0.0)], &[("A", "xy"), ("B", "x")], &[("hanger", "bar 36", pair)])
        .with_load_cases([case])
}

#[test]
fn a_member_is_checked_at_its_worse_end_under_loads_along_it() {
    let resistance = 0.345 * std::f64::consts::PI * 18.0 * 18.0;
    let along = || LoadCase::new("load").with_line_loads([LineLoad::new([0.0, -100.0]).with_members([1])]);
    for pair in ["A-B", "B-A"] {
        let analysis = analyze(hanger(5.0, pair, along()));
        assert_close(&[analysis.max_utilization], &[500.0 / resistance], 1e-12);
        assert_close(&analysis.cases[0].members[0].force_range(), &[0.0, 500.0], 1e-12);
    }
    let weighed = analyze(hanger(1000.0, "A-B", LoadCase::new("weight").with_self_weight(true)));
    assert_close(&[weighed.groups[0].utilization], &[7850.0 * 9.806_65 * 1000.0 / 345e6], 1e-12);

    let mut plain = without_codes(hanger(5.0, "A-B", along()));
    assert!(!analyze(plain.clone()).feasible, "a section and a stress limit are checked all along");
    (plain.groups[0].section, plain.groups[0].area) = (None, Some(10.18));
    let plain = analyze(plain);
    assert!(plain.feasible);
    assert_said_once(&plain.not_checked, "only the middle is checked");
}

#[test]
fn a_member_that_is_held_at_both_ends_is_pushed_at_one_though_its_middle_has_no_force() {
    let along = LoadCase::new("load").with_line_loads([LineLoad::new([0.0, -10.0]).with_members([1])]);
    let mut truss = hanger(5.0, "A-B", along);
    truss.supports[1].fix = "xy".into();
    truss.nodes.push(Node::new("C", [1.0, 0.0]));
    let truss = truss.with_supports([Support::new("C", "y")]).with_held(LateralRestraints::All);
    let analysis = analyze(truss.with_members([Member::new(2, "B", "C", "hanger")]));
    assert_eq!(analysis.groups[0].governing.as_ref().unwrap().check, Check::En1993Buckling);
    assert!(!analysis.feasible && analysis.cases[0].members[0].force == 0.0);
}
