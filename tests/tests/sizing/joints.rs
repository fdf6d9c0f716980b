//! Welded joints in whole models.

use black_box_tests::assert_close;
use truss_sizing::description::{Connection, Description, Group, LateralRestraints, PartialFactors, Support};
use truss_sizing::{JointMode, Model};

use crate::files::folder::assert_refused;
use crate::outcomes::confirmed_optimum;
use crate::trusses::{analyze, down, joint as at, plane};
use crate::{described, example};

/// Three bays of a Warren girder at 45°, with a load on the middle of their top chord.
fn warren(change: impl FnOnce(&mut Description)) -> Description {
    let bottom = [("A", 0.0, 0.0), ("B", 4.0, 0.0), ("C", 8.0, 0.0), ("D", 12.0, 0.0)];
    let top = [("E", 2.0, 2.0), ("F", 6.0, 2.0), ("G", 10.0, 2.0)];
    let groups = [
        ("top", "CHS 168.3x8", "E-F F-G"),
        ("bottom", "CHS 168.3x8", "A-B B-C C-D"),
        ("web", "CHS 88.9x5", "A-E E-B B-F F-C C-G G-D"),
    ];
    let truss = plane(&[&bottom[..], &top].concat(), &[("A", "xy"), ("D", "y")], &groups).with_joints("welded");
    let mut truss = truss.with_held(LateralRestraints::All).with_load_cases([down("load", "F", 180.0)]);
    truss.materials[0].ultimate_stress = Some(490.0);
    truss.groups[..2].iter_mut().for_each(|group| group.chord = Some(true));
    change(&mut truss);
    truss
}

#[test]
fn each_node_gets_its_type_and_the_resistance_of_its_rule() {
    let analysis = analyze(warren(|_| {}));
    let kinds: Vec<_> = analysis.joints.iter().map(|joint| (joint.kind.as_str(), joint.passes())).collect();
    let passing = |kind| (kind, true);
    assert_eq!(
        kinds,
        [("bearing", false), passing("K"), passing("K"), ("bearing", false), ("K", false), passing("X"), ("K", false)]
    );
    assert!(analysis.feasible && at(&analysis, "E").own_design.as_ref().unwrap().contains("chord ends"));

    // Each brace has 90 kN across the chord, and the axes meet: the gap is 168.3 − 88.9 √2 mm.
    let (gamma, beta, gap) = (168.3_f64 / 16.0, 88.9 / 168.3, 168.3 - 88.9 * 2.0_f64.sqrt());
    let kg = gamma.powf(0.2) * (1.0 + 0.024 * gamma.powf(1.2) / (1.0 + (gap / 16.0 - 1.33).exp()));
    let joint = at(&analysis, "B");
    assert_eq!((joint.eccentricity, joint.mode), (Some(0.0), Some(JointMode::ChordFace)));
    assert_close(&[1e3 * joint.gap.unwrap()], &[gap], 1e-9);
    assert_close(&[joint.utilization.unwrap()], &[90.0 / (kg * 0.355 * 64.0 * (1.8 + 10.2 * beta))], 1e-9);
    assert_eq!(joint.working.last().map(|step| step.value), joint.utilization);
    // The whole load passes through the top chord, which has 180 kN on each side.
    let np = 180.0 / (0.355 * std::f64::consts::PI * 160.3 * 8.0);
    let crossing = (1.0 - 0.3 * np * (1.0 + np)) * 0.355 * 64.0 * 5.2 / (1.0 - 0.81 * beta);
    assert_close(&[at(&analysis, "F").utilization.unwrap()], &[180.0 / crossing], 1e-9);
}

#[test]
fn joints_do_not_depend_on_how_the_truss_is_drawn_or_on_its_units() {
    let utilizations = |truss| analyze(truss).joints.iter().filter_map(|joint| joint.utilization).collect::<Vec<_>>();
    let lopsided = |truss: &mut Description| {
        truss.nodes[5].at[0] = 5.2;
        truss.groups[2].section = Some("CHS 114.3x4".into());
    };
    let mirrored = warren(|truss| {
        lopsided(truss);
        truss.nodes.iter_mut().for_each(|node| node.at[0] = -node.at[0]);
    });
    let backwards = warren(|truss| {
        lopsided(truss);
        truss.members.reverse();
        truss.members[3].nodes.reverse();
    });
    let in_millimetres = warren(|truss| {
        lopsided(truss);
        truss.units.length = "mm".into();
        truss.materials[0].density *= 1e-9;
        truss.nodes.iter_mut().flat_map(|node| &mut node.at).for_each(|coordinate| *coordinate *= 1e3);
    });
    for truss in [mirrored, backwards, in_millimetres] {
        assert_close(&utilizations(truss), &utilizations(warren(lopsided)), 1e-9);
    }
}

#[test]
fn each_combination_is_checked_with_its_own_forces_and_the_partial_factor() {
    let plain = at(&analyze(warren(|_| {})), "B").utilization.unwrap();
    let factored =
        warren(|truss| truss.partial_factors = Some(PartialFactors { gamma_m5: Some(1.25), ..Default::default() }));
    assert_close(&[at(&analyze(factored), "B").utilization.unwrap()], &[1.25 * plain], 1e-9);

    let analysis = analyze(warren(|truss| truss.load_cases.push(down("hung", "B", 170.0))));
    let governing = |node| (at(&analysis, node).kind.as_str(), at(&analysis, node).case.as_deref().unwrap());
    assert_eq!([governing("B"), governing("C")], [("X", "hung"), ("K", "load")]);
}

#[test]
fn a_joint_that_fails_makes_the_design_infeasible_though_its_members_hold() {
    let thin = |truss: &mut Description| truss.groups[0].section = Some("CHS 168.3x5".into());
    let analysis = analyze(warren(thin));
    assert!(!analysis.feasible && analysis.groups.iter().all(|group| group.utilization < 1.0));
    assert_eq!(at(&analysis, "F").utilization, Some(analysis.max_utilization));
}

#[test]
fn sizes_that_are_out_of_range_are_named_with_the_model_and_never_pass() {
    let too_wide = warren(|truss| truss.groups[2].section = Some("CHS 193.7x5".into()));
    let model = Model::new(too_wide.clone()).unwrap();
    let names_it = |message: &String| message.contains("\"web\" has no section in range") && message.contains("\"B\"");
    assert!(model.warnings().iter().any(|warning| names_it(&warning.message)));
    let analysis = analyze(too_wide);
    assert!(!analysis.feasible && analysis.joints.iter().all(|joint| !joint.passes()));
    assert_eq!(at(&analysis, "B").mode, Some(JointMode::OutOfRange));
}

#[test]
fn a_joint_that_the_rules_do_not_cover_is_listed_and_not_passed() {
    let spliced = |section: &'static str| {
        warren(move |truss| {
            truss.groups.push(Group::new("end", "S355").with_section(section).with_code("EN1993").with_chord(true));
            truss.members[0].group = "end".into();
        })
    };
    let bolted = Connection::new("whole").with_bolts(2).with_hole(0.018);
    let cases = [
        (warren(|truss| truss.nodes[5].at[1] = 2.2), "F", "turns"),
        (warren(|truss| truss.nodes[5].at[1] = 3.0), "F", "turns"),
        (warren(|truss| truss.groups[2].connection = Some(bolted)), "B", "of its own"),
        (warren(|truss| truss.groups[2].section = Some("SHS 90x5".into())), "B", "rectangular brace"),
        (warren(|truss| truss.groups[1].section = Some("HEA 160".into())), "B", "hollow"),
        (warren(|truss| truss.groups[2].code = Some("AISC360".into())), "B", "EN1993"),
        (spliced("CHS 168.3x10"), "F", "spliced"),
    ];
    for (truss, node, words) in cases {
        let analysis = analyze(truss);
        assert!(at(&analysis, node).own_design.as_ref().unwrap().contains(words), "{words}");
        assert_eq!(at(&analysis, node).utilization, None);
    }
    // Two groups of one section need no splice, and a splice does not excuse a chord that is too thin.
    assert!(at(&analyze(spliced("CHS 168.3x8")), "F").passes());
    assert!(at(&analyze(spliced("CHS 168.3x5")), "F").utilization > Some(1.0));

    // Nor does a camber, or a support that only acts along the chord.
    let thin = |change: fn(&mut Description)| {
        let mut truss = warren(change);
        truss.groups[0].section = Some("CHS 168.3x5".into());
        at(&analyze(truss), "F").utilization
    };
    assert!(thin(|truss| truss.nodes[5].at[1] = 2.1) > Some(1.0));
    assert!(thin(|truss| truss.supports.push(Support::new("F", "x"))) > Some(1.0));

    let grid = Model::new(described("grid").with_joints("welded")).unwrap();
    assert!(grid.warnings().iter().any(|warning| warning.message.contains("cover none")));
}

#[test]
fn bad_fields_are_refused_by_name() {
    assert_refused(Model::new(warren(|_| {}).with_joints("weld")), "must be \"welded\" or \"unchecked\"");
    let unsafe_factors = PartialFactors { gamma_m5: Some(0.5), ..Default::default() };
    assert_refused(Model::new(warren(|truss| truss.partial_factors = Some(unsafe_factors))), "from 1 to 10");
}

#[test]
fn the_welded_examples_are_sized_with_no_joint_that_fails() {
    for (name, passing) in [("roof", 13), ("footbridge", 17)] {
        let model = Model::parse(example(name)).unwrap();
        let analysis = confirmed_optimum(&model, 300);
        assert!(model.warnings().is_empty(), "{name}");
        assert_eq!(analysis.joints.iter().filter(|joint| joint.passes()).count(), passing);
    }
}
