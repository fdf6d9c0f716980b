//! Closed forms for inclines, springs, settlements, strains and line loads.

use black_box_tests::assert_close;
use truss_fem::{Analyzer, Axis, Error, LoadCase, Loading, Material, TrussBuilder};

use crate::{plane, random_trusses};

/// From a pin at the origin to (1, 0), with `E A` = 2e7.
fn bar() -> TrussBuilder {
    plane(&[[0.0, 0.0], [1.0, 0.0]], 1, &[[0, 1]], Material::new(2e7).with_thermal_expansion(1e-5))
}

fn fixed_ended_bar() -> TrussBuilder {
    let mut builder = bar();
    builder.support(1, &[Axis::X, Axis::Y]);
    builder
}

/// Of the first result: the bar's force, and its second node's displacement and reaction.
fn solve(builder: &TrussBuilder, loading: &Loading) -> (f64, Vec<f64>, Vec<f64>) {
    let mut analyzer = Analyzer::new(&builder.build().unwrap(), loading).unwrap();
    let solution = analyzer.solve(&[1.0]).unwrap();
    let response = solution.response();
    (response.stresses(0)[0], response.displacements(0)[2..].to_vec(), response.reactions(0)[2..].to_vec())
}

fn under(case: LoadCase) -> Loading {
    Loading::new([case])
}

#[test]
fn a_roller_that_slides_along_a_diagonal_turns_a_vertical_load_into_the_bar() {
    let mut builder = bar();
    builder.inclined_support(1, &[1.0, -1.0]);
    let (force, ..) = solve(&builder, &under(LoadCase::new().with_force(1, &[10.0, 0.0])));
    assert_close(&[force], &[10.0], 1e-14);
    let (force, displacement, reaction) = solve(&builder, &under(LoadCase::new().with_force(1, &[0.0, -10.0])));
    assert_close(&[force], &[-10.0], 1e-14);
    assert_close(&displacement, &[-5e-7, -5e-7], 1e-14);
    assert_close(&reaction, &[-10.0, 10.0], 1e-14);
}

#[test]
fn a_roller_that_slides_across_its_only_bar_is_a_mechanism() {
    let mut builder = plane(&[[0.0, 0.0], [3.0, 4.0]], 1, &[[0, 1]], Material::new(1.0));
    builder.inclined_support(1, &[0.3, 0.4]);
    let Err(Error::Mechanism { node: 1, direction, .. }) = builder.build() else { panic!("it stands") };
    assert_close(&direction, &[0.8, -0.6, 0.0], 1e-9);
    builder.spring(1, Axis::X, 1e-30);
    assert!(builder.build().is_ok(), "a spring holds it, whatever the units make of its stiffness");
}

#[test]
fn a_settlement_stretches_a_fixed_ended_bar_and_scales_with_its_factor() {
    let settled = under(LoadCase::new().with_settlement(1, &[1e-3, 0.0]));
    let (force, displacement, reaction) = solve(&fixed_ended_bar(), &settled);
    assert_close(&[force, reaction[0]], &[20e3; 2], 1e-14);
    assert_eq!(displacement, [1e-3, 0.0]);
    let superposed = settled.with_combination([(0, -1.5)]).with_combination([(0, 2.0)]);
    assert_close(&[solve(&fixed_ended_bar(), &superposed).0], &[-30e3], 1e-14);
}

#[test]
fn a_spring_shares_a_load_with_the_bar_and_passes_on_a_settlement() {
    let mut builder = bar();
    builder.support(1, &[Axis::Y]);
    builder.spring(1, Axis::X, 6e7);
    let (force, _, reaction) = solve(&builder, &under(LoadCase::new().with_force(1, &[8.0, 0.0])));
    assert_close(&[force, reaction[0]], &[2.0, -6.0], 1e-14);
    assert_close(&[solve(&builder, &under(LoadCase::new().with_settlement(1, &[1e-3, 0.0]))).0], &[15e3], 1e-14);
}

#[test]
fn strains_stress_a_bar_only_if_it_is_held() {
    let strained = under(LoadCase::new().with_temperature(0, 30.0).with_misfit(0, -1e-3));
    assert_close(&[solve(&fixed_ended_bar(), &strained).0], &[14e3], 1e-14);
    let mut free = bar();
    free.support(1, &[Axis::Y]);
    let (force, displacement, _) = solve(&free, &strained);
    assert!(force.abs() < 1e-9);
    assert_close(&displacement, &[-7e-4, 0.0], 1e-14);
}

#[test]
fn a_line_load_is_halved_along_the_member_or_on_plan() {
    let rafter = plane(&[[0.0, 0.0], [4.0, 3.0]], 2, &[[0, 1]], Material::new(1.0));
    let along = LoadCase::new().with_line_load(0, &[0.0, -2.0]);
    assert_close(&solve(&rafter, &under(along)).2, &[0.0, 5.0], 1e-14);
    let on_plan = LoadCase::new().with_projected_line_load(0, &[0.0, -2.0], Axis::Y);
    assert_close(&solve(&rafter, &under(on_plan)).2, &[0.0, 4.0], 1e-14);
}

#[test]
fn a_batch_gives_the_bits_of_single_designs() {
    for (model, _) in [random_trusses("supports-and-strains"), random_trusses("tension-only")].concat() {
        let areas = model.design(&[]).unwrap().member_areas();
        let designs = [1.0, 1.5, 0.3].map(|power: f64| areas.iter().map(|area| area.powf(power)).collect::<Vec<_>>());
        let mut analyzer = Analyzer::new(model.truss(), model.loading()).unwrap();
        let single = designs.each_ref().map(|areas| analyzer.solve(areas).unwrap().response().stresses(1).to_vec());
        analyzer.solve_batch(&designs, |index, response| assert_eq!(response.unwrap().stresses(1), single[index]));
    }
}

#[test]
fn malformed_input_is_an_error() {
    let builds = |change: fn(&mut TrussBuilder)| {
        let mut builder = fixed_ended_bar();
        change(&mut builder);
        builder.build().is_ok()
    };
    assert!(builds(|builder| builder.inclined_support(1, &[1.0, 1.0])));
    assert!(!builds(|builder| builder.inclined_support(1, &[0.0, 0.0])));
    assert!(!builds(|builder| builder.inclined_support(2, &[1.0, 1.0])));
    assert!(!builds(|builder| builder.spring(1, Axis::Z, 1.0)));
    assert!(!builds(|builder| builder.spring(1, Axis::X, -1.0)));
    assert!(!builds(|builder| builder.tension_only(1)));
    for case in [
        LoadCase::new().with_settlement(1, &[1.0]),
        LoadCase::new().with_misfit(1, 1.0),
        LoadCase::new().with_temperature(0, f64::NAN),
        LoadCase::new().with_projected_line_load(0, &[1.0, 1.0], Axis::Z),
    ] {
        assert!(Analyzer::new(&fixed_ended_bar().build().unwrap(), &under(case)).is_err());
    }
}
