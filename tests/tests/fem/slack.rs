//! Members that take tension only.

use black_box_tests::assert_close;
use truss_fem::{Analyzer, Axis, Error, Grouping, LoadCase, Loading, Material, Truss};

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
    let wind = LoadCase::new().with_force(3, &[40.0, 0.0]);
    Loading::new([wind]).with_combination([(0, 1.0)]).with_combination([(0, -1.0)])
}

fn on_both_columns(force: f64) -> Loading {
    Loading::new([LoadCase::new().with_force(2, &[0.0, force]).with_force(3, &[0.0, force])])
}

#[test]
fn each_combination_has_its_own_slack_rod() {
    let mut analyzer = Analyzer::new(&frame(2), &wind_either_way()).unwrap();
    let solution = analyzer.solve(&AREAS).unwrap();
    let response = solution.response();
    assert_close(&response.forces(0).collect::<Vec<_>>(), &[0.0, -30.0, -40.0, 50.0, 0.0], 1e-12);
    assert_close(&response.forces(1).collect::<Vec<_>>(), &[-30.0, 0.0, 0.0, 0.0, 50.0], 1e-12);
    assert_eq!([0, 1].map(|case| [3, 4].map(|rod| response.is_slack(case, rod))), [[false, true], [true, false]]);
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
    let mut analyzer = Analyzer::new(&frame(2), &on_both_columns(-100.0)).unwrap();
    let mut solution = analyzer.solve(&AREAS).unwrap();
    assert_close(&solution.response().forces(0).collect::<Vec<_>>(), &[-100.0, -100.0, 0.0, 0.0, 0.0], 1e-12);
    // One rod resists the sway with E A cos²θ / L, and the loads drive it with 200 / 3.
    let rigid_frame = 210e6 * 2e-4 * 0.64 / 5.0 / (200.0 / 3.0);
    assert_close(solution.buckling(0, 1).unwrap().factors(), &[rigid_frame], 0.05);
    assert_eq!(solution.large_displacements(1.0).unwrap().limit_load(0), None);
}

#[test]
fn with_play_the_worse_lean_counts_whichever_rod_is_the_weak_one() {
    let mut analyzer = Analyzer::new(&frame(2), &on_both_columns(-100.0)).unwrap();
    for weak in [3, 4] {
        let mut areas = AREAS;
        areas[weak] = 2e-6;
        // One column shortens twice as much, so the frame has more play to one side.
        areas[weak - 3] /= 2.0;
        let mut solution = analyzer.solve(&areas).unwrap();
        assert!(solution.response().has_play(0));
        let longer_drop = 100.0 * 3.0 / (210e6 * 1e-3);
        assert_close(&[solution.response().displacements(0)[4].abs()], &[0.75 * longer_drop], 1e-9);

        let buckling = solution.buckling(0, 2).unwrap();
        let factor = 210e6 * 2e-6 * 0.64 / 5.0 / (200.0 / 3.0);
        assert_close(buckling.factors(), &[factor], 1e-2);
        let rods = Grouping::new(2, (0..5_usize).map(|member| member.checked_sub(3))).unwrap();
        assert_close(&[solution.buckling_gradient(&buckling, &rods, 0, 0).unwrap()[weak - 3]], &[factor / 2e-6], 1e-2);
        assert!(solution.large_displacements(1.0).unwrap().limit_load(0).is_some_and(|limit| limit < factor));
    }
}

#[test]
fn a_lone_rod_without_force_is_a_mechanism_only_if_the_loads_would_topple_the_frame() {
    let solve = |force| Analyzer::new(&frame(1), &on_both_columns(force)).unwrap().solve(&AREAS[..4]).map(|_| ());
    assert!(matches!(solve(-100.0), Err(Error::SlackMechanism { case: 0, member: 3, .. })));
    assert_eq!([solve(100.0), solve(0.0)], [Ok(()), Ok(())]);
}
