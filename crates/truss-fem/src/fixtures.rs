//! A truss and a check for the unit tests.

use crate::slices::{largest_magnitude, scatter};
use crate::{Axis, Material, TrussBuilder};

/// Six scattered nodes, of which every two are joined. The first few are held along fewer and fewer axes.
pub(crate) fn tangle(dimension: usize) -> TrussBuilder {
    let mut builder = TrussBuilder::default();
    for node in 0..6 {
        builder.node(&[0, 1, 2].map(|axis| scatter(3 * node + axis))[..dimension]);
        builder.support(node, &Axis::ALL[node.min(dimension)..dimension]);
        (0..node).for_each(|other| _ = builder.member(other, node, Material::new(7.0).with_density(0.3)));
    }
    builder
}

/// The tolerance is relative to the largest expected value.
#[track_caller]
pub(crate) fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    let scale = largest_magnitude(expected);
    for (index, (found, expected)) in found.iter().zip(expected).enumerate() {
        assert!((found - expected).abs() <= tolerance * scale, "value {index} is {found}, not {expected}");
    }
}
