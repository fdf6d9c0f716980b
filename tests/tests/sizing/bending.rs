//! Loads between the nodes: continuous chords, their checks, and the search for their sizes.

use black_box_tests::assert_close;
use ga_core::{Evaluation, Problem, Sensitivities, Subject};
use truss_sizing::description::{
    Description, DisplacementLimit, Group, LateralRestraints, LineLoad, Load, LoadCase, Member, Move, PointLoad,
    ShapeVariable,
};
use truss_sizing::{Analysis, Check, Drawing, Model};

use crate::files::folder::{assert_refused, assert_said_once};
use crate::outcomes::{compare_rows_with_differences, confirmed_optimum};
use crate::trusses::{analyze, down, joint, plane, warren, without_codes};

/// A girder of 12 m whose deck puts a factored 15 kN/m on its top chord, the members 5 to 7.
fn decked() -> Description {
    let bottom = [("B0", 0.0, 0.0), ("B1", 3.0, 0.0), ("B2", 6.0, 0.0), ("B3", 9.0, 0.0), ("B4", 12.0, 0.0)];
    let top = [("T1", 1.5, 1.5), ("T2", 4.5, 1.5), ("T3", 7.5, 1.5), ("T4", 10.5, 1.5)];
    let groups = [
        ("bottom", "SHS 50x50x2.6", "B0-B1 B1-B2 B2-B3 B3-B4"),
        ("top", "SHS 80x80x3.2", "T1-T2 T2-T3 T3-T4"),
        ("diagonals", "SHS 60x60x2.6", "B0-T1 B1-T1 B1-T2 B2-T2 B2-T3 B3-T3 B3-T4 B4-T4"),
    ];
    let deck = LineLoad::new([0.0, -15.0]).with_groups(["top"]);
    plane(&[&bottom[..], &top].concat(), &[("B0", "xy"), ("B4", "y")], &groups)
        .with_load_cases([LoadCase::new("ULS").with_self_weight(true).with_line_loads([deck])])
        .with_held(LateralRestraints::All)
        .with_joints("unchecked")
}

/// A simple span of 6 m, in two members if it has a node at `split`.
fn span(section: &str, split: Option<f64>, case: LoadCase) -> Description {
    let nodes = [("A", 0.0, 0.0), ("B", 6.0, 0.0), ("M", split.unwrap_or(0.0), 0.0)];
    let (nodes, pairs) = if split.is_some() { (&nodes[..], "A-M B-M") } else { (&nodes[..2], "A-B") };
    plane(nodes, &[("A", "xy"), ("B", "y")], &[("beam", section, pairs)]).with_load_cases([case])
}

fn spread(load: f64) -> LoadCase {
    LoadCase::new("load").with_line_loads([LineLoad::new([0.0, -load]).with_groups(["beam"])])
}

fn governing(analysis: &Analysis, group: usize) -> Check {
    analysis.groups[group].governing.as_ref().unwrap().check
}

/// The forces are those of OpenSees with pinned braces. By 6.61, 0.692 + 0.775 × 1.554 × 13.1 / 9.9 is 2.28.
#[test]
fn a_deck_bends_the_chord_that_it_lies_on() {
    let continuous = analyze(decked());
    let (end_bay, nodes) = (&continuous.cases[0].members[6], &continuous.cases[0].nodes);
    assert_close(&[end_bay.force], &[-118.34], 1e-4);
    assert_close(&[end_bay.moment.unwrap(), end_bay.utilization], &[13.101, 2.28], 0.003);
    assert!(!continuous.feasible && governing(&continuous, 1) == Check::En1993BendingAndCompression);
    assert_eq!([5, 6, 7, 8].map(|node| nodes[node].rotation.len()), [0, 1, 1, 0]);
    assert_said_once(&continuous.assumptions, r#"The members of "top" run on through their nodes"#);

    let mut pinned = decked();
    pinned.groups[1].ends = Some("pinned".into());
    let pinned = analyze(pinned);
    assert_close(&[pinned.cases[0].members[5].moment.unwrap()], &[17.0], 0.003);
    assert_close(&[pinned.max_utilization], &[3.78], 0.005);

    let drawing = Drawing::new(&continuous).with_case(0);
    assert!(drawing.has_diagrams() && drawing.with_moments().to_svg().contains(">13.1<"));
}

#[test]
fn a_truss_that_is_loaded_at_its_nodes_stays_pinned_and_bends_under_its_weight() {
    let truss = warren(["SHS 80x80x4"; 3]).with_load_cases([down("load", "t2", 1.0).with_self_weight(true)]);
    assert_eq!(Model::new(truss.clone()).unwrap().truss().beams().len(), 0);
    let analysis = analyze(truss);
    let weight = 7850.0 * 9.806_65e-7 * analysis.groups[0].area;
    let chord = &analysis.cases[0].members[0];
    assert_close(&[chord.moment.unwrap(), chord.shear.unwrap()], &[weight * 9.0 / 8.0, weight * 1.5], 1e-12);
}

#[test]
fn a_node_in_mid_bay_changes_neither_the_moment_nor_the_buckling_length() {
    let pressed = spread(2.0).with_loads([Load::new("B", [-40.0, 0.0])]);
    let results = [None, Some(3.0), Some(1.3)].map(|split| {
        let analysis = analyze(span("SHS 100x100x5", split, pressed.clone()).with_held(LateralRestraints::All));
        let moments = analysis.cases[0].members.iter().filter_map(|member| member.moment);
        [moments.fold(0.0, f64::max), analysis.groups[0].utilization]
    });
    assert_close(&results.concat(), &[9.0, results[0][1]].repeat(3), 1e-9);

    let at_node = span("SHS 100x100x5", Some(2.0), down("load", "M", 9.0));
    let point = PointLoad { member: 1_usize.into(), at: 1.0 / 3.0, force: vec![0.0, -9.0] };
    let on_member = span("SHS 100x100x5", None, LoadCase::new("load").with_point_loads([point]));
    for analysis in [analyze(at_node), analyze(on_member)] {
        let member = &analysis.cases[0].members[0];
        assert_close(&[member.moment.unwrap(), member.shear.unwrap()], &[12.0, 6.0], 1e-9);
    }
}

/// An IPE 300 over 6 m, loaded on its top flange, resists 67.95 kN m.
#[test]
fn purlins_brace_a_beam_under_gravity_and_not_under_uplift() {
    let utilization = |load: f64, spacing: Option<f64>| {
        let mut beam = span("IPE 300", None, spread(load));
        beam.groups[0].braced_every = spacing;
        analyze(beam).groups[0].utilization
    };
    assert_close(&[utilization(10.0, None)], &[45.0 / 67.95], 0.015);
    assert_close(&[utilization(10.0, Some(0.3))], &[45.0 / (628.0 * 0.355)], 0.005);
    assert_close(&[utilization(-10.0, Some(0.3))], &[utilization(-10.0, None)], 1e-9);
}

#[test]
fn a_stress_limit_takes_the_bending_of_a_section_and_an_area_is_listed_as_not_checked() {
    let mut beam = without_codes(span("IPE 300", None, spread(10.0).with_loads([Load::new("B", [100.0, 0.0])])));
    let checked = analyze(beam.clone());
    assert_close(&[checked.max_utilization], &[(1e3 / 53.81 + 45e3 / 557.1) / 355.0], 1e-3);
    assert_eq!(governing(&checked, 0), Check::BendingStress);

    (beam.groups[0].section, beam.groups[0].area) = (None, Some(53.81));
    let unchecked = analyze(beam.clone());
    assert_said_once(&unchecked.not_checked, r#"The bending of "beam" under the loads between their nodes"#);
    assert!(unchecked.feasible && unchecked.verdict().contains("1 group has no check of its bending"));

    beam.groups[0].code = Some("AISC-ASD".into());
    beam.groups[0].gyration = Some(truss_sizing::description::GyrationRule { coefficient: 0.005, exponent: 0.5 });
    let withheld = analyze(beam);
    assert!(!withheld.feasible && withheld.max_utilization < 1.0);
    assert_said_once(&withheld.withheld, "no shape by which its code could check their bending");
}

/// As a string between fixed points, this rod would take 63 kN, over twice what it resists.
#[test]
fn a_tie_with_a_load_between_its_ends_is_no_pass() {
    let across = PointLoad { member: 1_usize.into(), at: 0.5, force: vec![0.0, -11.0] };
    let pulled = LoadCase::new("load").with_loads([Load::new("B", [5.0, 0.0])]).with_self_weight(true);
    let [alone, loaded] = [pulled.clone(), pulled.with_point_loads([across])].map(|case| {
        let mut tie = span("bar 10", None, case);
        (tie.groups[0].tension_only, tie.up) = (Some(true), Some("y".into()));
        analyze(tie)
    });
    assert!(alone.feasible && !loaded.feasible);
    assert_said_once(&loaded.withheld, "which it carries by sagging");
}

#[test]
fn a_chord_with_holes_passes_only_where_it_is_hinged() {
    let [continuous, pinned] = ["continuous", "pinned"].map(|ends| {
        let mut girder = decked();
        girder.load_cases[0].line_loads[0].force[1] = -2.0;
        girder.materials[0].ultimate_stress = Some(490.0);
        (girder.groups[1].net_area_factor, girder.groups[1].ends) = (Some(0.7), Some(ends.into()));
        analyze(girder)
    });
    assert!(pinned.feasible && !continuous.feasible && continuous.max_utilization < 1.0);
    assert_said_once(&continuous.withheld, "its net section is not checked in bending");
}

/// An IPE 300 has an `E I` of 17,548 kN m², so 4 kN/m over 6 m sag it by `5 w L⁴ / 384 E I`.
#[test]
fn a_displacement_limit_holds_between_the_nodes_unless_it_names_some() {
    let limited = |split, limit: DisplacementLimit| {
        analyze(span("IPE 300", split, spread(4.0)).with_displacement_limits([limit]))
    };
    for split in [None, Some(1.3), Some(3.0)] {
        let analysis = limited(split, DisplacementLimit::new("y", 0.003));
        assert_close(&[analysis.max_utilization], &[5.0 * 4.0 * 1296.0 / (384.0 * 17_548.0) / 0.003], 1e-3);
        assert!(!analysis.feasible);
    }
    assert!(limited(Some(1.3), DisplacementLimit::new("y", 0.003).with_nodes(["M"])).feasible);
}

#[test]
fn the_row_of_a_sag_matches_differences_by_the_shape_and_knows_each_section() {
    let girder = with_free_ridge(open(decked(), "SHS")).with_displacement_limits([DisplacementLimit::new("y", 0.01)]);
    let mut problem = Model::new(girder).unwrap().problem().unwrap();
    let x = [size(&problem, 0, 12), size(&problem, 1, 40), size(&problem, 2, 15), 1.9];
    let compared = compare_rows_with_differences(&mut problem, &x, 3..4, 1e-6, 1e-3);
    // After those of 15 members and 7 free nodes.
    assert!(compared.iter().any(|subject| matches!(subject, Subject::Inequality(22..25))), "{compared:?}");

    let beam = open(span("IPE 300", None, spread(1.0).with_self_weight(true)), "RHS");
    let mut problem =
        Model::new(beam.with_displacement_limits([DisplacementLimit::new("y", 0.01)])).unwrap().problem().unwrap();
    let (x, mut rows) = ([size(&problem, 0, 40)], Sensitivities::default());
    problem.sensitivities(&x, &mut rows);
    let row = rows.rows().find(|row| row.subject == Subject::Inequality(1)).unwrap();
    for choice in 30..50 {
        let area = size(&problem, 0, choice);
        let exact = Evaluation::of(&mut problem, &[area]).inequalities[1];
        assert_close(&[1.0 + row.value + row.table.unwrap().1[choice]], &[1.0 + exact], 1e-9);
    }
}

#[test]
fn a_section_whose_bending_no_rule_covers_never_passes() {
    let thin = span("CHS 508x4", None, spread(0.1));
    let refusal = Model::new(thin).unwrap().design(&[]).unwrap().analyze().unwrap_err().to_string();
    assert!(refusal.contains(r#"bends in "load", but group "beam" has the section "CHS 508x4", which is class 4"#));

    // Under AISC the rules for a round wall end at 0.45 E/Fy, which is 266 here.
    let mut thinner = span("CHS 508x1.5", None, spread(0.1));
    thinner.groups[0].code = Some("AISC360".into());
    assert!(!Model::new(thinner).and_then(|model| model.design(&[])?.analyze()).is_ok_and(|found| found.feasible));
}

#[test]
fn a_welded_joint_is_weakened_by_the_moment_of_its_chord() {
    let girder = |case| {
        warren(["SHS 120x120x5", "SHS 120x120x5", "SHS 60x60x4"])
            .with_held(LateralRestraints::All)
            .with_load_cases([case])
    };
    let deck = LoadCase::new("load").with_line_loads([LineLoad::new([0.0, -12.0]).with_groups(["top"])]);
    let mut pinned = girder(deck.clone());
    pinned.groups[0].ends = Some("pinned".into());
    let [continuous, pinned] = [girder(deck), pinned].map(|truss| joint(&analyze(truss), "t1").utilization.unwrap());
    assert!(continuous > 1.05 * pinned, "{continuous} against {pinned}");
}

#[test]
fn welded_tubes_may_take_the_buckling_lengths_of_annex_bb() {
    let utilizations = |web: &str, edit: &dyn Fn(&mut Description)| {
        let mut truss = warren(["SHS 100x100x5", "SHS 100x100x5", web]).with_load_cases([down("load", "t2 t3", 30.0)]);
        (0..2).for_each(|chord| truss.groups[chord].chord = Some(true));
        edit(&mut truss);
        let analysis = analyze(truss.with_held(LateralRestraints::All));
        // The top chord in the middle, and a brace in compression between both chords.
        [2, 13].map(|member| analysis.cases[0].members[member].utilization)
    };
    for (web, of_brace) in [("SHS 50x50x4", 0.75), ("SHS 60x60x4", 1.0)] {
        let welded = utilizations(web, &|truss| truss.buckling_lengths = Some("welded".into()));
        let by_hand = utilizations(web, &|truss| {
            truss
                .groups
                .iter_mut()
                .zip([0.9, 0.9, of_brace])
                .for_each(|(group, own)| group.buckling_length_factor = Some(own));
        });
        assert_close(&welded, &by_hand, 1e-12);
    }
}

#[test]
fn faults_in_the_fields_of_bending_are_named() {
    let refused = |edit: &dyn Fn(&mut Description), cause: &str| {
        let mut truss = decked();
        edit(&mut truss);
        assert_refused(Model::new(truss), cause);
    };
    let point = |member: usize, at| PointLoad { member: member.into(), at, force: vec![0.0, -1.0] };
    refused(&|truss| truss.load_cases[0].point_loads.push(point(5, 1.8)), "is at 1.8, but that must be from 0 to 1");
    refused(&|truss| truss.load_cases[0].point_loads.push(point(99, 0.5)), r#"refers to member "99""#);
    refused(&|truss| truss.groups[1].ends = Some("fixed".into()), "needs one of pinned, continuous");
    refused(&|truss| truss.groups[1].braced_every = Some(0.0), "braced_every 0");
    refused(&|truss| truss.buckling_lengths = Some("short".into()), "needs one of system, welded");
    refused(
        &|truss| truss.groups[0] = Group::new("bottom", "S355").with_area(5.0).with_ends("continuous"),
        "catalog with shapes",
    );
}

fn open(mut truss: Description, catalog: &str) -> Description {
    truss.groups.iter_mut().for_each(|group| (group.section, group.catalog) = (None, Some(catalog.into())));
    truss
}

fn with_free_ridge(truss: Description) -> Description {
    let moves = ["T2", "T3"].map(|node| Move::new(node, "y"));
    truss.with_shape([ShapeVariable::new("ridge", 1.0, 3.0).with_moves(moves)])
}

/// The area of a group's size with this index.
fn size(problem: &impl Problem, variable: usize, choice: usize) -> f64 {
    problem.space().variables()[variable].decode(choice as f64)
}

#[test]
fn the_rows_of_bent_members_match_differences_by_the_shape() {
    let mut problem = Model::new(with_free_ridge(open(decked(), "SHS"))).unwrap().problem().unwrap();
    let x = [size(&problem, 0, 12), size(&problem, 1, 40), size(&problem, 2, 15), 1.9];
    let compared = compare_rows_with_differences(&mut problem, &x, 3..4, 1e-6, 1e-3);
    assert!(compared.iter().any(|subject| matches!(subject, Subject::Inequality(4..7))), "{compared:?}");
}

/// The sections of one area differ in their stiffness, which no slope by the area could tell.
#[test]
fn the_row_of_a_deflection_knows_the_stiffness_of_each_section() {
    let beam = open(span("IPE 300", Some(3.0), spread(1.0)), "RHS")
        .with_displacement_limits([DisplacementLimit::new("y", 0.01)]);
    let mut problem = Model::new(beam).unwrap().problem().unwrap();
    let (x, mut rows) = ([size(&problem, 0, 40)], Sensitivities::default());
    problem.sensitivities(&x, &mut rows);
    let row = rows.rows().find(|row| row.subject == Subject::Inequality(2)).unwrap();
    for choice in 30..50 {
        let area = size(&problem, 0, choice);
        let exact = Evaluation::of(&mut problem, &[area]).inequalities[2];
        assert_close(&[1.0 + row.value + row.table.unwrap().1[choice]], &[1.0 + exact], 1e-9);
    }
}

#[test]
fn a_loaded_chord_is_sized_with_shape_removal_caps_and_joints_together() {
    let post = Group::new("post", "S355").with_catalog("SHS").with_code("EN1993").with_removable(true);
    let truss =
        with_free_ridge(open(decked(), "SHS")).with_groups([post]).with_members([Member::new(16, "T1", "B2", "post")]);
    let mut truss = truss.with_joints("welded");
    truss.max_distinct_sizes = vec![truss_sizing::description::DistinctSizes { count: 2, groups: None }];
    let found = confirmed_optimum(&Model::new(truss).unwrap(), 1500);
    assert!(found.groups[3].removed && found.cases[0].members[5].moment > Some(5.0));
}

/// Its own weight bends a thick tube as much as a thin one, and yet the thick one could take more force.
#[test]
fn the_row_of_a_nearly_idle_member_knows_what_force_each_section_takes() {
    let tables = [false, true].map(|has_weight| {
        let case = LoadCase::new("load").with_loads([Load::new("B", [-0.5, 0.0])]).with_self_weight(has_weight);
        let mut problem = Model::new(open(span("CHS 114.3x5", None, case), "CHS")).unwrap().problem().unwrap();
        let (x, mut rows) = ([size(&problem, 0, 30)], Sensitivities::default());
        problem.sensitivities(&x, &mut rows);
        let row = rows.rows().find(|row| row.subject == Subject::Inequality(0)).unwrap();
        row.table.unwrap().1[30..45].iter().map(|term| 1.0 - term).collect::<Vec<_>>()
    });
    assert_close(&tables[1], &tables[0], 0.1);
}
