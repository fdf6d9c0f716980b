//! Global buckling, and the verification with large displacements.

use black_box_tests::assert_close;
use ga_core::{Evaluation, Problem, Subject};
use truss_sizing::{Analysis, Check, Drawing, Model};

use crate::example;
use crate::files::folder::assert_said_once;
use crate::outcomes::{analysis_at, compare_rows_with_differences, sized};

const TUBE: &str = r#"section: "CHS 114.3x5", code: "EN1993""#;

/// Two bars over 6 m.
fn toggle(rise: f64, load: f64, group: &str, more: &str) -> Model {
    let text = format!(
        r#"(
            version: 1, lateral_restraints: "all", {more}
            units: (length: "m", force: "kN", mass: "kg", stress: "MPa", area: "cm2"),
            materials: [(name: "steel", youngs_modulus: 210000, density: 7850, yield_stress: 355)],
            nodes: [(id: 1, at: [0, 0]), (id: 2, at: [3, {rise}]), (id: 3, at: [6, 0])],
            supports: [(node: 1, fix: "xy"), (node: 3, fix: "xy")],
            groups: [(name: "bar", material: "steel", {group})],
            members: [(id: 1, nodes: [1, 2], group: "bar"), (id: 2, nodes: [2, 3], group: "bar")],
            load_cases: [(name: "load", loads: [(node: 2, force: [0, -{load}])])],
        )"#
    );
    Model::parse(&text).unwrap()
}

fn checks(found: &Analysis) -> Vec<Check> {
    found.limits.iter().map(|limit| limit.check).collect()
}

#[test]
fn a_truss_that_snaps_fails_under_a_code_and_otherwise_draws_a_warning() {
    let model = toggle(0.1, 20.0, TUBE, "");
    assert!(model.design(&[]).unwrap().fails_with_large_displacements());
    let failed = analysis_at(&model, &[]);
    assert!(!failed.feasible && failed.groups[0].utilization < 0.76);
    assert_eq!(checks(&failed), [Check::SnapThrough]);
    assert_close(&[20.0 * failed.cases[0].large_displacements.load_factor], &[5.13], 1e-3);

    let model = toggle(0.1, 20.0, "area: 17.17, stress_limit: (tension: 235, compression: 235)", "");
    assert!(!model.design(&[]).unwrap().fails_with_large_displacements());
    let warned = analysis_at(&model, &[]);
    assert!(warned.feasible && warned.limits.is_empty());
    for found in [failed, warned] {
        assert_said_once(&found.warnings, r#"snaps through or buckles at 25.67% of the loads of "load""#);
    }
}

#[test]
fn under_a_buckling_factor_of_10_a_utilization_must_hold_with_imperfections() {
    let overstressed = analysis_at(&toggle(0.25, 52.0, TUBE, ""), &[]);
    assert_eq!(checks(&overstressed), [Check::SecondOrder]);
    let result = &overstressed.cases[0].large_displacements;
    assert!(!overstressed.feasible && overstressed.groups[0].utilization < 0.9 && result.utilization < 1.1);
    assert_eq!(overstressed.max_utilization, result.utilization);
    // The worse way lowers the crown, by a 200th of a bar's length across it.
    let offset = result.imperfection.unwrap();
    assert_close(&[offset], &[0.015], 0.01);
    let plain = r#"area: 17.1688, stress_limit: (tension: 100, compression: 100)"#;
    let [lowered, drawn] = [0.25 - offset, 0.25].map(|rise| analysis_at(&toggle(rise, 52.0, plain, ""), &[]));
    let growth = lowered.cases[0].large_displacements.utilization / drawn.max_utilization;
    assert_close(&[result.utilization], &[growth * overstressed.groups[0].utilization], 1e-4);

    assert!(analysis_at(&toggle(0.25, 48.0, TUBE, ""), &[]).feasible);
    let sagging =
        analysis_at(&toggle(0.25, 48.0, TUBE, r#"displacement_limits: [(directions: "y", limit: 0.03)],"#), &[]);
    assert_eq!(checks(&sagging), [Check::Displacement, Check::SecondOrder]);
    assert_said_once(&sagging.warnings, r#"the utilisation of node "2" along y"#);

    let steep = analysis_at(&toggle(1.0, 200.0, TUBE, ""), &[]);
    assert!(steep.cases[0].buckling_factor > Some(10.0) && steep.cases[0].large_displacements.imperfection.is_none());
}

#[test]
fn the_problem_with_large_displacements_agrees_with_the_verdict() {
    let mut verdicts = Vec::new();
    for load in [40.0, 48.0, 52.0, 90.0] {
        let model = toggle(0.25, load, TUBE, "");
        let evaluation = Evaluation::of(&mut model.problem_with_large_displacements().unwrap(), &[]);
        verdicts.push(evaluation.inequalities.iter().all(|&constraint| constraint <= 0.0));
        assert_eq!(verdicts.last(), Some(&analysis_at(&model, &[]).feasible));
    }
    assert_eq!(verdicts, [true, true, false, false]);
}

#[test]
fn its_rows_match_differences() {
    let model = toggle(0.25, 64.0, "area_range: [1, 50], stress_limit: (tension: 235, compression: 235)", "");
    let mut problem = model.problem_with_large_displacements().unwrap();
    let compared = compare_rows_with_differences(&mut problem, &[17.0], 0..1, 1e-3, 5e-3);
    assert_eq!(problem.space().inequalities(), 2 + 3);
    assert!([2, 3].iter().all(|&index| compared.contains(&Subject::Inequality(index))), "{compared:?}");
}

#[test]
fn a_least_buckling_factor_sizes_the_bars_to_the_closed_form() {
    let found = sized(&toggle(0.1, 20.0, "area_range: [1, 500]", "min_buckling_factor: 6,"), 100_000, 1);
    let length = 0.1_f64.hypot(3.0);
    let axial_stiffness = 6.0 * 20.0 * (3.0 / length).powi(2) / (2.0 * (0.1 / length).powi(3));
    assert_close(&[found.groups[0].area], &[axial_stiffness / 21000.0], 1e-6);
    assert_close(&[found.cases[0].buckling_factor.unwrap()], &[6.0], 1e-6);
    assert_eq!(checks(&found), [Check::GlobalBuckling]);
    let drawing = Drawing::new(&found).with_case(0);
    assert_ne!(drawing.buckled().to_svg(), drawing.to_svg());
}

/// Its modes come in pairs, and several of them meet at the optimum.
#[test]
fn a_dome_of_any_areas_is_sized_to_its_buckling_limit_from_every_start() {
    let any_area = "area_range: [1, 100], stress_limit: (tension: 300, compression: 300)";
    let model = Model::parse(&example("dome").replace(r#"catalog: "CHS", code: "EN1993""#, any_area)).unwrap();
    let masses = [1, 2, 3].map(|seed| {
        let found = sized(&model, 200, seed);
        assert!(found.feasible && found.limits.iter().any(|limit| limit.utilization > 0.9999));
        found.mass
    });
    assert_close(&masses, &[masses[0]; 3], 1e-5);
}
