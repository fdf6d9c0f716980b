//! Which joints are checked, and the rules for overlaps, opposed braces and cold-formed corners.

use black_box_tests::assert_close;
use truss_sizing::description::{Description, LateralRestraints, Load, LoadCase, Move, ShapeVariable};
use truss_sizing::{Analysis, JointMode, JointResult, Model};

use crate::files::folder::assert_said_once;
use crate::trusses::{TOP, analyze, down, joint, plane, warren};

fn girder() -> Description {
    let girder = warren(["CHS 139.7x4", "CHS 101.6x4", "CHS 101.6x3.2"]).with_held(LateralRestraints::Loaded);
    girder.with_load_cases([down("roof", TOP, 55.0)])
}

#[test]
fn joints_are_checked_unless_the_model_says_otherwise() {
    let silent = analyze(girder());
    assert_close(&[silent.max_utilization], &[1.446], 1e-3);
    assert_said_once(&silent.unstated, r#"joints: "unchecked""#);

    let unchecked = analyze(girder().with_joints("unchecked"));
    assert!(unchecked.feasible && unchecked.joints.is_empty() && unchecked.unstated.is_empty());
    assert_eq!(unchecked.verdict(), "Every limit holds, but 13 joints need their own design.");
}

#[test]
fn chords_are_found_from_the_geometry_however_the_members_are_grouped_or_turned() {
    let mut marked = girder().with_joints("welded");
    marked.groups[..2].iter_mut().for_each(|group| group.chord = Some(true));
    let rounded = |joint: &JointResult| joint.utilization.or(joint.if_running_on).map(|own| (1e6 * own).round());
    let results =
        |truss| Vec::from_iter(analyze(truss).joints.iter().map(|joint| (joint.kind.clone(), rounded(joint))));
    let mut half_marked = girder();
    half_marked.groups[0].chord = Some(true);
    let mut each_alone = girder();
    for member in &mut each_alone.members {
        let mut group = marked.groups.iter().find(|group| group.name == member.group).unwrap().clone();
        (group.name, group.chord) = (member.id.to_string(), None);
        member.group.clone_from(&group.name);
        each_alone.groups.push(group);
    }
    each_alone.groups.drain(..3);
    let mut upright = girder().with_up("x");
    upright.nodes.iter_mut().for_each(|node| node.at.reverse());
    upright.load_cases[0].loads.iter_mut().for_each(|load| load.force.reverse());
    upright.supports[1].fix = "x".into();
    for truss in [girder(), half_marked, each_alone, upright] {
        assert_eq!(results(truss), results(marked.clone()));
    }
}

/// With b1 slid so far that the brace from there to t1 is under 30° from the chords.
fn with_acute_joints() -> Description {
    let mut truss = girder();
    truss.nodes.iter_mut().find(|node| node.id.to_string() == "b1").unwrap().at = vec![1.2, 0.0];
    truss
}

#[test]
fn a_joint_that_is_too_acute_needs_its_own_design_and_the_others_are_still_checked() {
    let analysis = analyze(with_acute_joints());
    for node in ["b1", "t1"] {
        assert!(joint(&analysis, node).own_design.as_ref().unwrap().contains("under 30°"));
        assert_eq!(joint(&analysis, node).utilization, None);
    }
    assert_eq!(joint(&analysis, "t4").utilization.map(|own| own > 1.0), Some(true));
}

#[test]
fn a_search_cannot_keep_a_joint_acute_to_escape_its_checks() {
    let slide = ShapeVariable::new("slide", 1.0, 3.0).with_moves([Move::new("b1", "x")]);
    let model = Model::new(with_acute_joints().with_shape([slide])).unwrap();
    let at = |x: f64| model.design(&[x]).unwrap().analyze().unwrap();
    assert_eq!(joint(&at(1.2), "b1").mode, Some(JointMode::OutOfRange));
    assert_ne!(joint(&at(3.0), "b1").mode, Some(JointMode::OutOfRange));
}

/// A chord from A to B, whose node J has braces to the fixed points P and Q.
fn one_joint(sections: [&str; 3], [p, q]: [(f64, f64); 2], load: Load) -> Description {
    let nodes = [("A", -3.0, 0.0), ("J", 0.0, 0.0), ("B", 3.0, 0.0), ("P", p.0, p.1), ("Q", q.0, q.1)];
    let is_crossing = p.1 * q.1 < 0.0;
    let supports = [("A", if is_crossing { "xy" } else { "y" }), ("B", "y"), ("P", "xy"), ("Q", "xy")];
    let groups = [("chord", sections[0], "A-J J-B"), ("tie", sections[1], "J-P"), ("strut", sections[2], "J-Q")];
    plane(&nodes, &supports, &groups)
        .with_held(LateralRestraints::All)
        .with_load_cases([LoadCase::new("load").with_loads([load])])
}

fn k_joint(sections: [&str; 3], (x, y): (f64, f64), pull: f64) -> Description {
    one_joint(sections, [(-x, y), (x, y)], Load::new("B", [pull, 0.0]))
}

fn broken_rule(analysis: &Analysis) -> &str {
    joint(analysis, "J").broken_rule.as_deref().unwrap_or_default()
}

#[test]
fn boxes_that_lie_flat_may_not_overlap() {
    let mut flat = k_joint(["SHS 160x160x5", "RHS 80x40x8", "RHS 80x40x8"], (0.5, 0.5), 560.0);
    flat.groups[1..].iter_mut().for_each(|group| group.in_plane = Some("width".into()));
    let analysis = analyze(flat);
    assert!(!analysis.feasible && broken_rule(&analysis).contains("as deep in the plane as they are wide"));
}

#[test]
fn the_brace_on_top_is_both_the_narrower_and_the_thinner() {
    let with_wall = |tie| analyze(k_joint(["CHS 139.7x6.3", tie, "CHS 114.3x4"], (0.630_187, 0.9), 450.0));
    let thin = with_wall("CHS 101.6x4");
    assert!(thin.feasible && joint(&thin, "J").overlap.is_some());
    // It gets a gap instead, with which its chord is too weak.
    let thick = with_wall("CHS 101.6x8");
    assert!(!thick.feasible && joint(&thick, "J").overlap.is_none());
}

#[test]
fn a_hidden_seam_is_welded_where_the_braces_do_not_balance() {
    let needs_weld = |across: f64| {
        let mut truss = k_joint(["CHS 139.7x6.3", "CHS 114.3x4", "CHS 114.3x4"], (0.5, 0.9), 200.0);
        truss.load_cases.push(LoadCase::new("second").with_loads([Load::new("J", [200.0, across])]));
        let analysis = analyze(truss);
        assert!(joint(&analysis, "J").overlap.is_some_and(|share| share < 0.6));
        joint(&analysis, "J").weld_hidden_seam
    };
    // Each brace has 180 kN across the chord, give or take half of the load.
    assert_eq!([0.0, 20.0, 60.0, -60.0].map(needs_weld), [false, false, true, true]);
}

#[test]
fn braces_on_opposite_faces_are_an_x_joint_alone_only_if_they_balance() {
    let sections = ["CHS 219.1x8", "CHS 48.3x5", "CHS 48.3x5"];
    let opposed = one_joint(sections, [(0.0, 0.5), (0.0, -0.5)], Load::new("J", [0.0, -280.0]));
    let mut balanced = one_joint(sections, [(0.0, 0.5), (0.0, -0.5)], Load::new("Q", [0.0, -140.0]));
    balanced.supports[3].fix = "x".into();
    let (gamma, beta) = (219.1_f64 / 16.0, 48.3 / 219.1);
    let [as_t, as_x] =
        [gamma.powf(0.2) * (2.8 + 14.2 * beta * beta), 5.2 / (1.0 - 0.81 * beta)].map(|own| 0.355 * 64.0 * own);
    let found = [opposed, balanced].map(|truss| joint(&analyze(truss), "J").utilization.unwrap());
    assert_close(&found, &[140.0 / as_t, 140.0 / as_x], 1e-9);
}

#[test]
fn a_thick_cold_formed_box_may_not_be_welded_at_its_corners() {
    let boxes = |wall: &str, catalog: &str| {
        let [chord, brace] = [250, 150].map(|width| format!("SHS {width}x{width}x{wall}"));
        let mut truss = k_joint([&chord, &brace, &brace], (1.5, 1.5), 1000.0);
        truss.groups.iter_mut().for_each(|group| group.catalog = Some(catalog.into()));
        analyze(truss)
    };
    assert!(broken_rule(&boxes("16", "SHS-cold")).contains("at most 12.5 mm"));
    let thinner = boxes("12.5", "SHS-cold");
    assert!(thinner.feasible && boxes("16", "SHS").feasible);
    assert_said_once(&thinner.assumptions, "aluminium-killed");
}

#[test]
fn joints_are_verified_with_large_displacements() {
    let analysis = analyze(girder());
    assert_close(&[analysis.cases[0].large_displacements.utilization], &[analysis.max_utilization], 0.01);
}
