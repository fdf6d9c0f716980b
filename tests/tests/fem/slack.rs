//! Members that take tension only.

use black_box_tests::assert_close;
use truss_fem::{Analyzer, Axis, Error, LoadCase, Loading, Material, Truss};

use crate::plane;

const AREAS: [f64; 5] = [2e-3, 2e-3, 2e-3, 2e-4, 2e-4];

/// A frame 4 wide and 3 high, with one rod up to the right and maybe another up to the left.
fn frame(rods: usize) -> Truss {
    let nodes = [[0.0, 0.0], [4.0, 0.0], [4.0, 3.0], [0.0, 3.0]];
    let members = [[0, 3], [1, 2], [3, 2], [0, 2], [1, 3]];
    let mut builder = plane(&nodes, 2, &members[..3 + rods], Material::new(210e6));
    (3..3 + rods).for_each(|rod| builder.tension_only(rod));
    builder.build().unwrap()
}

fn wind_either_way() -> Loading {
    Loading::new([LoadCase::new().with_force(3, &[40.0, 0.0])])
        .with_combination([(0, 1.0)])
        .with_combination([(0, -1.0)])
}

#[test]
fn each_combination_has_its_own_slack_rod() {
    let mut analyzer = Analyzer::new(&frame(2), &wind_either_way()).unwrap();
    let solution = analyzer.solve(&AREAS).unwrap();
    let response = solution.response();
    assert_close(&response.forces(0).collect::<Vec<_>>(), &[0.0, -30.0, -40.0, 50.0, 0.0], 1e-12);
    assert_close(&response.forces(1).collect::<Vec<_>>(), &[-30.0, 0.0, 0.0, 0.0, 50.0], 1e-12);
    assert_eq!(
        [(0, 3), (0, 4), (1, 3), (1, 4)].map(|(case, rod)| response.is_slack(case, rod)),
        [false, true, true, false]
    );
    assert_eq!(response.stresses(0)[4], 0.0);
}

#[test]
fn prestress_keeps_both_rods_taut_until_the_load_overcomes_it() {
    let prestress = LoadCase::new().with_misfit(3, -1e-3).with_misfit(4, -1e-3);
    let loading = Loading::new([prestress, LoadCase::new().with_force(3, &[1.0, 0.0])]);
    let loading = loading.with_combination([(0, 1.0), (1, 1.0)]).with_combination([(0, 1.0), (1, 40.0)]);
    let mut analyzer = Analyzer::new(&frame(2), &loading).unwrap();
    let solution = analyzer.solve(&AREAS).unwrap();
    assert!(solution.response().stresses(0)[3..].iter().all(|&stress| stress > 0.0));
    assert_close(&solution.response().forces(1).collect::<Vec<_>>()[3..], &[50.0, 0.0], 1e-12);
}

#[test]
fn a_lone_rod_that_goes_slack_leaves_a_mechanism() {
    let mut analyzer = Analyzer::new(&frame(1), &wind_either_way()).unwrap();
    let error = analyzer.solve(&AREAS[..4]).unwrap_err();
    assert!(matches!(error, Error::SlackMechanism { case: 1, member: 3, node: 2 | 3, axis: Axis::X, .. }), "{error}");
    assert!(analyzer.last_solution().is_none());
}

#[test]
fn crossed_rods_under_vertical_loads_carry_nothing_and_still_brace_the_frame() {
    let weight = LoadCase::new().with_force(2, &[0.0, -100.0]).with_force(3, &[0.0, -100.0]);
    let mut analyzer = Analyzer::new(&frame(2), &Loading::new([weight])).unwrap();
    let mut solution = analyzer.solve(&AREAS).unwrap();
    assert_close(&solution.response().forces(0).collect::<Vec<_>>(), &[-100.0, -100.0, 0.0, 0.0, 0.0], 1e-12);
    // One rod resists the sway with E A cos²θ / L, and the loads drive it with 200 / 3.
    let rigid_frame = 210e6 * 2e-4 * 0.64 / 5.0 / (200.0 / 3.0);
    assert_close(solution.buckling(0, 1).unwrap().factors(), &[rigid_frame], 0.05);
    assert_eq!(solution.large_displacements(1.0).unwrap().limit_load(0), None);
}
