//! Trusses whose nodes move.

use black_box_tests::{assert_close, differences};
use truss_fem::{Analyzer, Axis, Error, LoadCase, Loading, Material, Motions, Quantity, Solution, Truss};

const NODES: usize = 7;

/// Scattered points, of which the first three are supports.
fn drawn(dimension: usize) -> Vec<f64> {
    (0..NODES * dimension).map(|index| 4.0 * (1.0 + (index * index) as f64).sin() + index as f64 / 3.0).collect()
}

/// Every pair of nodes is joined. With `has_all_kinds`, it has a spring, an incline and ties.
fn truss(coordinates: &[f64], has_all_kinds: bool) -> Truss {
    let dimension = coordinates.len() / NODES;
    let mut builder = Truss::builder();
    let material = Material::new(900.0).with_density(0.05).with_thermal_expansion(1e-4);
    for at in coordinates.chunks(dimension) {
        let node = builder.node(at);
        (0..node).for_each(|other| _ = builder.member(other, node, material));
    }
    (0..2).for_each(|node| builder.support(node, &Axis::ALL[..dimension]));
    builder.mass(5, 0.4);
    if has_all_kinds {
        builder.inclined_support(2, &[1.0, 2.0, 0.5][..dimension]);
        builder.spring(3, Axis::Y, 40.0);
        [16, 19].into_iter().for_each(|member| builder.tension_only(member));
    } else {
        builder.support(2, &Axis::ALL[..dimension]);
    }
    builder.build().unwrap()
}

/// More combinations than cases, with every kind of load.
fn loading(dimension: usize) -> Loading {
    let vector = |parts: [f64; 3]| parts[..dimension].to_vec();
    let forces = LoadCase::new()
        .with_force(6, &vector([3.0, -5.0, 2.0]))
        .with_gravity(&vector([0.0, -2.0, 1.0]))
        .with_line_load(9, &vector([0.3, -0.4, 0.1]))
        .with_projected_line_load(14, &vector([0.0, -0.6, 0.0]), Axis::Y);
    let imposed = LoadCase::new()
        .with_temperature(7, 30.0)
        .with_misfit(12, -0.01)
        .with_settlement(1, &vector([0.01, -0.02, 0.0]));
    let loading = Loading::new([forces, imposed]).with_combination([(0, 1.0), (1, 0.0)]);
    loading.with_combination([(0, 1.3), (1, 1.0)]).with_combination([(0, -0.8), (1, 0.5)])
}

fn areas() -> Vec<f64> {
    (0..NODES * (NODES - 1) / 2).map(|member| 1.0 + (member % 4) as f64 / 2.0).collect()
}

/// Each coordinate alone, and then two together.
fn variables(dimension: usize) -> Vec<Vec<(usize, Axis, f64)>> {
    let alone = (0..NODES * dimension).map(|dof| vec![(dof / dimension, Axis::ALL[dof % dimension], 1.0)]);
    alone.chain([vec![(4, Axis::X, -1.0), (6, Axis::Y, 0.5)]]).collect()
}

/// `exact` gives the gradient of each of the `values`, one after the other.
fn check(
    values: impl Fn(&mut Solution<'_>, usize) -> Vec<f64>,
    exact: impl Fn(&mut Solution<'_>, &Motions, usize) -> Vec<f64>,
) {
    for (dimension, has_all_kinds) in [(2, false), (2, true), (3, false), (3, true)] {
        let (truss, variables) = (truss(&drawn(dimension), has_all_kinds), variables(dimension));
        let motions = variables.iter().fold(Motions::new(), |motions, moves| motions.with_variable(moves.clone()));
        let mut analyzer = Analyzer::new(&truss, &loading(dimension)).unwrap();
        let found = exact(&mut analyzer.solve(&areas()).unwrap(), &motions, dimension);
        let expected = differences(variables.len(), 1e-5, |variable, step| {
            let mut coordinates = drawn(dimension);
            for &(node, axis, rate) in &variables[variable] {
                coordinates[node * dimension + axis as usize] += step * rate;
            }
            let mut analyzer = Analyzer::new(&truss.moved_to(&coordinates).unwrap(), &loading(dimension)).unwrap();
            values(&mut analyzer.solve(&areas()).unwrap(), dimension)
        });
        assert_close(&found, &expected.concat(), 1e-6);
    }
}

#[test]
fn forces_match_central_differences_under_every_kind_of_load_and_support() {
    let wanted: Vec<_> =
        (0..3).flat_map(|case| (0..areas().len()).map(move |member| (Quantity::Force(member), case))).collect();
    check(
        |solution, _| (0..3).flat_map(|case| solution.response().forces(case)).collect(),
        |solution, motions, _| solution.shape_gradients(motions, &wanted).unwrap(),
    );
    let mut analyzer = Analyzer::new(&truss(&drawn(2), true), &loading(2)).unwrap();
    let solution = analyzer.solve(&areas()).unwrap();
    let response = solution.response();
    assert!((0..3).any(|case| response.is_slack(case, 16) || response.is_slack(case, 19)), "no tie went slack");
}

#[test]
fn displacements_match_central_differences() {
    check(
        |solution, _| solution.response().displacements(1).to_vec(),
        |solution, motions, dimension| {
            let wanted = (0..NODES * dimension)
                .map(|dof| (Quantity::Displacement(dof / dimension, Axis::ALL[dof % dimension]), 1));
            solution.shape_gradients(motions, &wanted.collect::<Vec<_>>()).unwrap()
        },
    );
}

#[test]
fn eigenvalues_and_buckling_factors_match_central_differences() {
    check(
        |solution, _| solution.modes(2).unwrap().eigenvalues().to_vec(),
        |solution, motions, _| {
            let modes = solution.modes(2).unwrap();
            (0..2).flat_map(|mode| modes.shape_gradient(motions, mode, mode).unwrap()).collect()
        },
    );
    check(
        |solution, _| solution.buckling(1, 1).unwrap().factors().to_vec(),
        |solution, motions, _| {
            let buckling = solution.buckling(1, 1).unwrap();
            solution.buckling_shape_gradient(&buckling, motions, 0, 0).unwrap()
        },
    );
}

#[test]
fn a_moved_truss_gives_the_bits_of_one_built_there() {
    let elsewhere: Vec<f64> = drawn(3).iter().enumerate().map(|(index, at)| at + (index as f64).cos()).collect();
    let stresses = |analyzer: &mut Analyzer| analyzer.solve(&areas()).unwrap().response().stresses(2).to_vec();
    for has_all_kinds in [false, true] {
        let (as_drawn, built) = (truss(&drawn(3), has_all_kinds), truss(&elsewhere, has_all_kinds));
        let expected = stresses(&mut Analyzer::new(&built, &loading(3)).unwrap());
        for target in [as_drawn.moved_to(&elsewhere).unwrap(), built] {
            let mut analyzer = Analyzer::new(&as_drawn, &loading(3)).unwrap();
            assert_ne!(stresses(&mut analyzer), expected);
            analyzer.move_to(&target).unwrap();
            assert!(analyzer.last_solution().is_none());
            assert_eq!(stresses(&mut analyzer), expected);
        }
    }
}

#[test]
fn a_degenerate_geometry_and_a_move_of_nothing_are_errors() {
    let toggle =
        crate::plane(&[[0.0, 0.0], [8.0, 0.0], [4.0, 3.0]], 2, &[[0, 2], [1, 2]], Material::new(1.0)).build().unwrap();
    let with_apex = |x, y| toggle.moved_to(&[0.0, 0.0, 8.0, 0.0, x, y]);
    assert!(matches!(with_apex(4.0, 0.0), Err(Error::Mechanism { node: 2, .. })));
    assert!(matches!(with_apex(8.0, 0.0), Err(Error::ZeroLength { member: 1, .. })));
    assert!(matches!(with_apex(f64::NAN, 1.0), Err(Error::Value { .. })));
    assert!(matches!(toggle.moved_to(&[0.0]), Err(Error::Length { .. })));
    let mut analyzer = Analyzer::new(&toggle, &Loading::default()).unwrap();
    for stray in [(3, Axis::X, 1.0), (2, Axis::Z, 1.0)] {
        let motions = Motions::new().with_variable([stray]);
        assert!(analyzer.solve(&[1.0; 2]).unwrap().shape_gradients(&motions, &[]).is_err());
    }
}
