use std::f64::consts::TAU;

use black_box_tests::assert_close;
use truss_fem::{Analyzer, Axis, Error, LoadCase, Loading, Material, Solver, Truss};

const SOLVERS: [Solver; 2] = [Solver::Compiled, Solver::Sparse];

/// Bars from fixed `feet` to one free node at the origin, which is node 0.
fn fan(feet: &[&[f64]], material: Material) -> Truss {
    let (mut builder, dimension) = (Truss::builder(), feet[0].len());
    builder.node(&[0.0; 3][..dimension]);
    for foot in feet {
        let node = builder.node(foot);
        builder.support(node, &Axis::ALL[..dimension]);
        builder.member(0, node, material);
    }
    builder.build().unwrap()
}

/// A vertical chain of bars of length `step`, hung from node 0.
fn chain(bars: usize, step: f64, material: Material) -> truss_fem::TrussBuilder {
    let mut builder = Truss::builder();
    for index in 0..=bars {
        let node = builder.node(&[0.0, -step * index as f64]);
        builder.support(node, if index == 0 { &[Axis::X, Axis::Y] } else { &[Axis::X] });
        if index > 0 {
            builder.member(node - 1, node, material);
        }
    }
    builder
}

#[test]
fn three_bars_share_a_load_by_their_stiffness() {
    // The middle bar carries P / (1 + 2 cos³θ), and the others cos²θ times that. Here cos θ = 0.8.
    let truss = fan(&[&[-3.0, 4.0], &[0.0, 4.0], &[3.0, 4.0]], Material::new(200.0));
    let (loading, middle) = (Loading::new([LoadCase::new().with_force(0, &[0.0, -10.0])]), 10.0 / 2.024);
    for solver in SOLVERS {
        let mut analyzer = Analyzer::with_solver(&truss, &loading, solver).unwrap();
        let solution = analyzer.solve(&[2.0; 3]).unwrap();
        let response = solution.response();
        assert_close(&response.forces(0).collect::<Vec<_>>(), &[0.64 * middle, middle, 0.64 * middle], 1e-14);
        assert_close(&response.displacements(0)[..2], &[0.0, -middle * 4.0 / 400.0], 1e-14);
        assert_close(&response.reactions(0)[2..4], &[-0.6 * 0.64 * middle, 0.8 * 0.64 * middle], 1e-14);
    }
}

#[test]
fn a_tripod_carries_a_third_in_each_leg() {
    let feet = [0.0, 1.0, 2.0].map(|leg| [3.0 * (leg * TAU / 3.0).cos(), 3.0 * (leg * TAU / 3.0).sin(), -4.0]);
    let truss = fan(&feet.each_ref().map(|foot| &foot[..]), Material::new(100.0));
    for solver in SOLVERS {
        let loading = Loading::new([LoadCase::new().with_force(0, &[0.0, 0.0, -12.0])]);
        let mut analyzer = Analyzer::with_solver(&truss, &loading, solver).unwrap();
        let solution = analyzer.solve(&[0.5; 3]).unwrap();
        assert_close(solution.response().stresses(0), &[-10.0; 3], 1e-14);
        assert_close(&solution.response().displacements(0)[..3], &[0.0, 0.0, -0.625], 1e-14);
    }
}

#[test]
fn a_hanging_rod_stretches_under_its_own_weight() {
    let truss = chain(4, 2.5, Material::new(1000.0).with_density(3.0)).build().unwrap();
    let loading = Loading::new([LoadCase::new().with_gravity(&[0.0, -2.0])]).with_combination([(0, 1.5)]);
    let mut analyzer = Analyzer::new(&truss, &loading).unwrap();
    let solution = analyzer.solve(&[0.1; 4]).unwrap();
    // ρ g L² / 2 E and ρ g A L, each times the combination's factor.
    assert_close(&[solution.response().displacements(0)[9], solution.response().reactions(0)[1]], &[-0.45, 9.0], 1e-14);
}

#[test]
fn a_rod_has_the_frequencies_of_its_consistent_mass() {
    for bars in [6, 300] {
        let truss = chain(bars, 0.5, Material::new(70.0).with_density(2.0)).build().unwrap();
        let mut analyzer = Analyzer::new(&truss, &Loading::default()).unwrap();
        let modes = analyzer.solve(&vec![3.0; bars]).unwrap().modes(4).unwrap();
        let exact = [1.0, 3.0, 5.0, 7.0].map(|odd| {
            let cosine = (odd * TAU / (4.0 * bars as f64)).cos();
            6.0 * 70.0 / (2.0 * 0.25) * (1.0 - cosine) / (2.0 + cosine)
        });
        assert_close(modes.eigenvalues(), &exact, 1e-9);
    }
}

#[test]
fn a_truss_held_everywhere_does_not_move() {
    let mut builder = chain(1, 1.0, Material::new(1.0));
    builder.support(1, &[Axis::Y]);
    let loading = Loading::new([LoadCase::new().with_force(1, &[0.0, -2.0])]);
    for solver in SOLVERS {
        let mut analyzer = Analyzer::with_solver(&builder.build().unwrap(), &loading, solver).unwrap();
        assert_eq!(analyzer.solve(&[1.0]).unwrap().response().reactions(0), [0.0, 0.0, 0.0, 2.0]);
    }
}

#[test]
fn malformed_parts_are_typed_errors() {
    let truss = fan(&[&[-3.0, 4.0], &[3.0, 4.0]], Material::new(1.0));
    let mut analyzer = Analyzer::new(&truss, &Loading::default()).unwrap();
    for area in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(analyzer.solve(&[1.0, area]), Err(Error::Value { index: 1, .. })));
    }
    assert!(matches!(analyzer.solve(&[1.0]), Err(Error::Length { expected: 2, found: 1, .. })));
    let stray = Loading::new([LoadCase::new().with_force(9, &[0.0, 1.0])]);
    assert!(matches!(Analyzer::new(&truss, &stray), Err(Error::Index { index: 9, .. })));
    assert!(matches!(chain(2, 0.0, Material::new(1.0)).build(), Err(Error::ZeroLength { member: 0, .. })));
}
