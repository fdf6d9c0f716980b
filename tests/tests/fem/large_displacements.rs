//! Closed forms for buckling and snap-through.

use black_box_tests::assert_close;
use truss_fem::{Analyzer, Axis, Grouping, LoadCase, Material, Truss};

use crate::{analyzer, plane};

/// Of CHS 114.3x5, in kN.
const AXIAL_STIFFNESS: f64 = 210e6 * 17.1688e-4;

/// Two bars over 6 m, under a downward load.
fn toggle(rise: f64, load: f64) -> Analyzer {
    let builder = plane(&[[0.0, 0.0], [6.0, 0.0], [3.0, rise]], 2, &[[0, 2], [1, 2]], Material::new(AXIAL_STIFFNESS));
    analyzer(&builder, LoadCase::new().with_force(2, &[0.0, -load]))
}

fn snap_load(rise: f64, load: f64) -> Option<f64> {
    let displaced = toggle(rise, load).solve(&[1.0; 2]).unwrap().large_displacements(1.0).unwrap();
    displaced.limit_load(0).map(|factor| factor * load)
}

/// `2 E A (1 − cos^⅔ θ)^³⁄₂`.
fn exact_snap_load(rise: f64) -> f64 {
    2.0 * AXIAL_STIFFNESS * (1.0 - (3.0 / rise.hypot(3.0)).powf(2.0 / 3.0)).powf(1.5)
}

#[test]
fn two_shallow_bars_snap_at_the_closed_form() {
    assert_close(&[snap_load(0.1, 20.0).unwrap()], &[5.13], 1e-3);
    for rise in [0.02, 0.1, 1.0] {
        let exact = exact_snap_load(rise);
        assert_close(&[snap_load(rise, 1.001 * exact).unwrap()], &[exact], 3e-6);
        assert_eq!(snap_load(rise, 0.9999 * exact), None);
    }
}

/// At some loads the linear displacement is itself an equilibrium of the truss turned inside out.
#[test]
fn no_load_leaps_past_the_snap() {
    for rise in [0.011, 0.1] {
        let exact = exact_snap_load(rise);
        for step in 1..400 {
            assert_close(&[snap_load(rise, exact * 1.012_f64.powi(step)).unwrap()], &[exact], 3e-6);
        }
    }
}

#[test]
fn the_reactions_balance_the_load_in_the_displaced_position() {
    let displaced = toggle(0.1, 5.0).solve(&[1.0; 2]).unwrap().large_displacements(2.0).unwrap();
    let response = displaced.response();
    let rise = 0.1 + response.displacements(0)[5];
    assert_close(&response.reactions(0)[..2], &[2.5 * 3.0 / rise, 2.5], 1e-9);
    assert_close(&[displaced.limit_load(0).unwrap()], &[exact_snap_load(0.1) / 5.0], 3e-6);
}

#[test]
fn two_bars_buckle_linearly_at_the_closed_form_and_never_in_tension() {
    let (sine, cosine) = (0.1 / 0.1_f64.hypot(3.0), 3.0 / 0.1_f64.hypot(3.0));
    let buckling = toggle(0.1, 20.0).solve(&[1.0; 2]).unwrap().buckling(0, 2).unwrap();
    assert_close(buckling.factors(), &[2.0 * AXIAL_STIFFNESS * sine.powi(3) / cosine.powi(2) / 20.0], 1e-12);
    assert!(toggle(0.1, -20.0).solve(&[1.0; 2]).unwrap().buckling(0, 2).unwrap().factors().is_empty());
}

/// A post of height 2 under 3, whose top two level bars of length 1 hold along x and y.
fn braced_post() -> Analyzer {
    let mut builder = Truss::builder();
    let top = builder.node(&[0.0, 0.0, 2.0]);
    for (at, modulus) in [([0.0, 0.0, 0.0], 1e9), ([1.0, 0.0, 2.0], 6.0), ([0.0, 1.0, 2.0], 6.0)] {
        let foot = builder.node(&at);
        builder.support(foot, &Axis::ALL);
        builder.member(foot, top, Material::new(modulus));
    }
    analyzer(&builder, LoadCase::new().with_force(top, &[0.0, 0.0, -3.0]))
}

#[test]
fn a_repeated_factor_splits_at_the_eigenvalues_of_its_terms() {
    let mut analyzer = braced_post();
    let mut solution = analyzer.solve(&[1.0; 3]).unwrap();
    let buckling = solution.buckling(0, 3).unwrap();
    assert_close(buckling.factors(), &[4.0, 4.0], 1e-12);
    // A larger first brace raises one factor in proportion, and leaves the other.
    let grouping = Grouping::new(1, [None, Some(0), None]).unwrap();
    let [first, second, coupling] =
        [(0, 0), (1, 1), (0, 1)].map(|(a, b)| solution.buckling_gradient(&buckling, &grouping, a, b).unwrap()[0]);
    let (mean, radius) = (0.5 * (first + second), (0.5 * (first - second)).hypot(coupling));
    assert_close(&[mean - radius, mean + radius], &[0.0, 4.0], 1e-9);
}

#[test]
fn stability_also_ends_at_a_bifurcation() {
    let mut analyzer = braced_post();
    let displaced = analyzer.solve(&[1.0, 1.0, 2.0]).unwrap().large_displacements(10.0).unwrap();
    assert_close(&[displaced.limit_load(0).unwrap()], &[4.0], 1e-4);
    let slopes = displaced.limit_load_gradient(&Grouping::new(2, [None, Some(0), Some(1)]).unwrap(), 0).unwrap();
    assert_close(&slopes, &[4.0, 0.0], 1e-2);
}

/// Each of 300 nodes is held across a taut string, but for one between two struts.
#[test]
fn one_compressed_node_is_found_among_far_greater_tensions() {
    let nodes: Vec<[f64; 2]> = (0..302).map(|node| [f64::from(node), 0.0]).collect();
    let members: Vec<[usize; 2]> = (0..301).map(|node| [node, node + 1]).collect();
    let mut builder = plane(&nodes, 1, &members, Material::new(1e9));
    let case = LoadCase::new().with_force(299, &[1e4, 0.0]).with_force(301, &[-1.0, 0.0]);
    for node in 1..302 {
        builder.spring(node, Axis::Y, 5.0 + node as f64 / 60.0);
    }
    builder.support(299, &[Axis::Y]);
    builder.support(301, &[Axis::Y]);
    assert_close(analyzer(&builder, case).solve(&[1.0; 301]).unwrap().buckling(0, 4).unwrap().factors(), &[5.0], 1e-9);
}
