use black_box_tests::{assert_close, seeded};
use proptest::prelude::*;
use truss_fem::{Error, LoadCase, Material, TrussBuilder};

use crate::{analyzer, plane};

const CHORDS: [[usize; 2]; 6] = [[0, 2], [1, 3], [2, 3], [2, 4], [3, 5], [4, 5]];

/// A cantilever of two square panels with these diagonals, turned and scaled.
fn panels(diagonals: &[[usize; 2]], angle: f64, scale: f64) -> TrussBuilder {
    let (sine, cosine) = angle.sin_cos();
    let upright = (0..6).map(|node| (f64::from(node / 2) * scale, f64::from(node % 2) * scale));
    let nodes: Vec<_> = upright.map(|(x, y)| [x * cosine - y * sine, x * sine + y * cosine]).collect();
    plane(&nodes, 2, &[&CHORDS, diagonals].concat(), Material::new(2e5))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_mechanism_is_found_at_any_angle_and_scale(angle in 0.0..6.3, power in -6.0..6.0) {
        let scale = 10.0_f64.powf(power);
        prop_assert!(panels(&[[0, 3], [2, 5]], angle, scale).build().is_ok());
        // The second has as many bars as the sound one.
        for diagonals in [&[[0, 3]][..], &[[0, 3], [1, 2]]] {
            let Err(Error::Mechanism { node, direction, .. }) = panels(diagonals, angle, scale).build() else { panic!() };
            prop_assert!(node >= 4);
            prop_assert!((direction[0] * angle.cos() + direction[1] * angle.sin()).abs() < 1e-6);
        }
    }
}

#[test]
fn areas_a_million_times_apart_are_solved() {
    let mut analyzer = analyzer(&panels(&[[0, 3], [2, 5]], 0.0, 1000.0), LoadCase::new().with_force(5, &[0.0, -1.0]));
    let solution = analyzer.solve(&[1e-3, 1e3, 1e-3, 1e3, 1e3, 1e-3, 1e3, 1e-3]).unwrap();
    let root = 2.0_f64.sqrt();
    let by_statics = [-1.0, 2.0, 1.0, 0.0, 1.0, 0.0, -root, -root];
    assert_close(&solution.response().forces(0).collect::<Vec<_>>(), &by_statics, 1e-7);
}
