//! Where a plane truss is held out of its plane, and whether it stands between those places.

use std::f64::consts::PI;

use black_box_tests::assert_close;
use truss_sizing::description::{Description, LateralRestraints, LineLoad, Load, LoadCase};
use truss_sizing::{Analysis, Check, Model};

use crate::files::folder::assert_said_once;
use crate::outcomes::{confirmed_optimum, sized};
use crate::trusses::{TOP, analyze, down, plane, warren, without_codes};

fn lateral_utilization(analysis: &Analysis) -> Option<f64> {
    analysis.limits.iter().find(|limit| limit.check == Check::LateralStiffness).map(|limit| limit.utilization)
}

fn held(truss: &Description, word: &str) -> Analysis {
    analyze(truss.clone().with_held(LateralRestraints::named(word).unwrap()))
}

/// Its deck is on the bottom chord.
fn half_through() -> Description {
    let girder = warren(["SHS 100x100x4", "SHS 80x80x3.2", "SHS 70x70x3.2"]).with_joints("unchecked");
    girder.with_load_cases([down("deck", "b1 b2 b3 b4 b5", 45.0)])
}

#[test]
fn a_truss_with_a_code_is_held_only_where_it_says() {
    let (truss, silent) = (half_through(), analyze(half_through()));
    assert!(!silent.feasible && silent.max_utilization > 10.0);
    assert_said_once(&silent.unstated, "add lateral_restraints");
    assert_said_once(&silent.not_checked, "bearings keep the truss upright");
    assert_eq!(held(&truss, "supports").groups, silent.groups);
    assert!(!held(&truss, "loaded").feasible);

    let braced = held(&truss, "all");
    assert_close(&[braced.max_utilization], &[0.945], 1e-3);
    assert!(braced.feasible && braced.unstated.is_empty());
}

#[test]
fn a_truss_without_a_code_is_held_everywhere_and_says_so() {
    let mut truss = without_codes(half_through());
    truss.groups.iter_mut().for_each(|group| group.euler_coefficient = Some(10.0));
    let silent = analyze(truss.clone());
    assert!(silent.feasible && silent.groups == held(&truss, "all").groups);
    assert_said_once(&silent.not_checked, "every node is taken as held");
}

#[test]
fn the_loaded_nodes_are_those_with_a_force_and_those_under_a_line_load() {
    let girder = || warren(["SHS 100x100x4", "SHS 80x80x3.2", "SHS 70x70x3.2"]);
    let cases = [
        down("purlins", TOP, 30.0).with_self_weight(true).with_loads(down("nothing", "b3", 0.0).loads),
        LoadCase::new("sheeting").with_line_loads([LineLoad::new([0.0, -10.0]).with_groups(["top"])]),
    ];
    for case in cases {
        let mut truss = girder().with_load_cases([case]);
        truss.groups.iter_mut().for_each(|group| group.max_slenderness = Some(1.0));
        let listed = analyze(truss.clone().with_lateral_restraints(TOP.split(' ')));
        assert_eq!(held(&truss, "loaded").groups, listed.groups);
        assert_ne!(held(&truss, "all").groups, listed.groups);
    }
}

#[test]
fn a_node_that_nothing_steadies_withholds_the_pass_of_a_silent_model() {
    // Rods have no stiffness in bending, so nothing steadies the foot of the post.
    let nodes = [("A", 0.0, 0.0), ("B", 3.0, 0.0), ("C", 6.0, 0.0), ("D", 3.0, -1.0)];
    let groups = [("struts", "CHS 139.7x5", "A-B B-C B-D"), ("rods", "bar 20", "A-D D-C")];
    let mut slung = plane(&nodes, &[("A", "xy"), ("C", "y")], &groups).with_load_cases([down("deck", "B", 5.0)]);
    slung.groups[1].tension_only = Some(true);
    let silent = analyze(slung.clone());
    assert!(!silent.feasible && silent.max_utilization < 1.0 && silent.verdict().starts_with("NOT PASSED"));
    assert_said_once(&silent.withheld, r#"hold "D" out of the truss's plane; say what does, with lateral_restraints"#);
    assert!(held(&slung, "all").feasible);

    // A lone column has no plane, so the support at its head holds it both ways.
    let column =
        plane(&[("A", 0.0, 0.0), ("B", 0.0, 2.0)], &[("A", "xy"), ("B", "x")], &[("column", "CHS 139.7x5", "A-B")]);
    assert!(analyze(column.with_load_cases([down("head", "B", 5.0)])).feasible);
}

/// A Fink truss of 12 m whose bottom chord has no ties.
fn fink(force: f64) -> Description {
    let bottom = [("B0", 0.0, 0.0), ("B1", 4.0, 0.0), ("B2", 8.0, 0.0), ("B3", 12.0, 0.0)];
    let top = [("T1", 3.0, 1.8), ("T2", 6.0, 3.6), ("T3", 9.0, 1.8)];
    let groups = [
        ("bottom", "SHS 50x50x2.6", "B0-B1 B1-B2 B2-B3"),
        ("top", "SHS 80x80x3.2", "B0-T1 T1-T2 T2-T3 T3-B3"),
        ("web", "SHS 50x50x2.6", "T1-B1 B1-T2 T2-B2 B2-T3"),
    ];
    let truss = plane(&[&bottom[..], &top].concat(), &[("B0", "xy"), ("B3", "y")], &groups);
    truss.with_held(LateralRestraints::Loaded).with_load_cases([down("roof", "T1 T2 T3", force)])
}

/// The forces alone give the two nodes the stiffness [[28.3, −14.2], [−14.2, 28.3]] kN/m, which is positive definite.
#[test]
fn the_tension_of_a_chord_steadies_its_nodes() {
    let analysis = analyze(fink(34.0));
    assert!(analysis.feasible && lateral_utilization(&analysis).is_none());
    assert!(!analyze(fink(-3.0)).feasible);
}

/// Two struts meet under a top chord of 6 m that is held only at its ends. A force along the chord acts at one of those.
fn leaning(chord: &str, force: f64, along: f64) -> Description {
    let nodes = [("A", 0.0, 0.0), ("B", 6.0, 0.0), ("C", 0.0, 2.0), ("D", 3.0, 2.0), ("E", 6.0, 2.0)];
    let groups = [("top", chord, "C-D D-E"), ("web", "CHS 114.3x5", "A-D D-B A-C B-E")];
    let truss = plane(&nodes, &[("A", "xy"), ("B", "xy")], &groups).with_lateral_restraints(["C", "E"]);
    let ends = [("C", -along), ("E", along)].map(|(node, force)| Load::new(node, [force, 0.0]));
    truss.with_load_cases([down("load", "D", force).with_loads(ends)]).with_joints("unchecked")
}

#[test]
fn a_chord_must_be_stiff_enough_for_the_struts_that_lean_on_it() {
    // The struts take away P / h = 50 kN/m, the chord has 48 E I / L³, and its tension gives 4 N / L.
    let stiffness = 48.0 * 210e6 * PI * (0.0603_f64.powi(4) - 0.0523_f64.powi(4)) / 64.0 / 216.0;
    let utilization = |tension| lateral_utilization(&analyze(leaning("CHS 60.3x4", 100.0, tension))).unwrap();
    assert_close(&[utilization(0.0), utilization(60.0)], &[2.0 * 50.0 / stiffness, 2.0 * 10.0 / stiffness], 1e-9);

    let mut open = leaning("", 100.0, 0.0);
    (open.groups[0].section, open.groups[0].catalog) = (None, Some("CHS".into()));
    let model = Model::new(open).unwrap();
    let sizes = steel_checks::Catalog::named("CHS").unwrap().sections(&steel_checks::Units::MILLIMETRES);
    let each = sizes.iter().filter_map(|section| model.design_from_text(&[section.name()]).ok()?.analyze().ok());
    let lightest = each.filter(|analysis| analysis.feasible).map(|analysis| analysis.mass).reduce(f64::min);
    assert_eq!(Some(sized(&model, 200, 1).mass), lightest);
}

#[test]
fn a_chord_that_its_own_force_uses_up_can_hold_no_strut_besides() {
    let alone = analyze(leaning("CHS 168.3x5", 0.0, -390.0));
    assert!(alone.feasible && alone.max_utilization > 0.95, "{}", alone.max_utilization);
    // The struts take 30 of the chord's 399 kN/m.
    let with_struts = analyze(leaning("CHS 168.3x5", 60.0, -390.0));
    assert!(!with_struts.feasible);
    assert_close(&[with_struts.max_utilization], &[alone.max_utilization + 30.0 / 399.4], 0.01);
}

/// The optimum with any square hollow section in each group.
fn sized_in_boxes(mut truss: Description) -> Analysis {
    truss.groups.iter_mut().for_each(|group| (group.section, group.catalog) = (None, Some("SHS".into())));
    confirmed_optimum(&Model::new(truss).unwrap(), 500)
}

#[test]
fn a_truss_that_is_held_at_its_supports_alone_can_be_sized() {
    let found = sized_in_boxes(half_through());
    assert!(found.max_utilization > 0.9 && found.mass > 2.0 * analyze(half_through()).mass);
}

#[test]
fn a_word_that_names_no_restraints_is_refused() {
    let text = crate::king_post(&[(r#"lateral_restraints: "all""#, r#"lateral_restraints: "top""#)]);
    crate::files::folder::assert_refused(Model::parse(&text), r#""all", "loaded", "supports" or a list"#);
}

/// A Pratt truss of 16 m with a pitch of 25°, whose top chord is held only at the eaves.
fn unheld_ridge() -> Description {
    let names: Vec<[String; 2]> = (0..=6).map(|place| [format!("B{place}"), format!("T{place}")]).collect();
    let nodes = names.iter().zip(0..).flat_map(|([bottom, top], place)| {
        let x = 16.0 * f64::from(place) / 6.0;
        [(bottom.as_str(), x, 0.0), (top.as_str(), x, 1.5 + 0.466_31 * x.min(16.0 - x))]
    });
    let groups = [
        ("top", "SHS 200x200x5", "T0-T1 T1-T2 T2-T3 T3-T4 T4-T5 T5-T6"),
        ("bottom", "SHS 60x60x3.2", "B0-B1 B1-B2 B2-B3 B3-B4 B4-B5 B5-B6"),
        ("web", "SHS 70x70x3.2", "B0-T0 B1-T1 B2-T2 B3-T3 B4-T4 B5-T5 B6-T6 T0-B1 T1-B2 T2-B3 T4-B3 T5-B4 T6-B5"),
    ];
    let truss = plane(&nodes.collect::<Vec<_>>(), &[("B0", "xy"), ("B6", "y")], &groups).with_joints("unchecked");
    truss.with_lateral_restraints(["T0", "T6"]).with_load_cases([down("roof", "T1 T2 T3 T4 T5", 43.0)])
}

#[test]
fn a_chord_that_turns_at_an_unheld_ridge_can_swing_about_its_eaves() {
    let analysis = analyze(unheld_ridge());
    assert!(analysis.groups.iter().all(|group| group.utilization < 1.0));
    assert!(!analysis.feasible && analysis.limits[0].place == "the truss as a frame");
    assert_said_once(&analysis.not_checked, r#"turn a corner that is not held, at "T3""#);
    assert!(analyze(unheld_ridge().with_lateral_restraints(["T0", "T3", "T6"])).feasible);
    assert!(sized_in_boxes(unheld_ridge()).max_utilization > 0.9);
}
