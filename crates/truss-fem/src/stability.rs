//! Finds mechanisms from the geometry alone.
//!
//! With every member and spring given unit stiffness, the least eigenvalue of the stiffness matrix is the least ratio
//! of squared elongations to squared displacements. It has no units, and no rotation, numbering or area changes it,
//! which cannot be said of a pivot. Shifted inverse iteration finds it.

use std::borrow::Cow;

use crate::geometry::Geometry;
use crate::pattern::Pattern;
use crate::plan::Plan;
use crate::sparse::SparseFactor;
use crate::{Axis, Error, kernel};

/// A softer mode leaves double precision with no digits to trust. A cantilever of 2,000 square panels is stiffer.
const MECHANISM: f64 = 1e-14;
/// After two iterations a mechanism would have outgrown any mode this stiff by eight orders.
const CLEARLY_STABLE: f64 = 1e-9;
/// The first of these that outweighs rounding lets a singular matrix be factorised.
const SHIFTS: [f64; 4] = [1e-13, 1e-12, 1e-10, 1e-8];
const MOST_ITERATIONS: usize = 16;

/// A fixed number in (−½, ½) with no pattern that a truss could share, from which to start an iteration.
pub(crate) fn scatter(index: usize) -> f64 {
    // The increment and the first multiplier of SplitMix64.
    let mixed = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mantissa = mixed >> (u64::BITS - f64::MANTISSA_DIGITS);
    mantissa as f64 / (1u64 << f64::MANTISSA_DIGITS) as f64 - 0.5
}

/// One of many fields of such numbers, which the supports allow.
pub(crate) fn scattered_field(geometry: &Geometry, index: usize) -> Vec<f64> {
    let field_len = geometry.field_len();
    let mut field: Vec<f64> = (0..field_len).map(|dof| scatter(index * field_len + dof)).collect();
    geometry.keep_free_part(&mut field);
    field
}

/// Whether one pass of the compiled kernel proves that [`check`] would pass.
pub(crate) fn is_clearly_stable(geometry: &Geometry, plan: &Plan) -> bool {
    match geometry.dimension {
        2 => kernel::is_stiffer_than::<2>(plan, &geometry.bars, CLEARLY_STABLE),
        _ => kernel::is_stiffer_than::<3>(plan, &geometry.bars, CLEARLY_STABLE),
    }
}

/// Fails if the geometry is a mechanism. It overwrites `factor`.
pub(crate) fn check(geometry: &Geometry, pattern: &Pattern, factor: &mut SparseFactor) -> Result<(), Error> {
    if geometry.free_dofs().next().is_none() {
        return Ok(());
    }
    let mut geometry = Cow::Borrowed(geometry);
    for spring in 0..geometry.springs.len() {
        geometry.to_mut().springs[spring].stiffness = 1.0;
    }
    let geometry = &*geometry;
    factorize_shifted(geometry, pattern, factor)?;
    let mut mode = scattered_field(geometry, 0);
    for iteration in 0..MOST_ITERATIONS {
        factor.solve(geometry, pattern, &mut mode);
        let norm = squared_norm(&mode).sqrt();
        for value in &mut mode {
            *value /= norm;
        }
        let of_bars = geometry.bars.iter().map(|bar| bar.elongation(geometry.dimension, &mode));
        let elongations = of_bars.chain(geometry.springs.iter().map(|spring| mode[spring.dof]));
        let rayleigh_quotient: f64 = elongations.map(|elongation| elongation.powi(2)).sum();
        if rayleigh_quotient < MECHANISM {
            let (node, axis, direction) = largest_motion(geometry.dimension, &mode);
            return Err(Error::Mechanism { node, axis, direction });
        }
        if rayleigh_quotient > CLEARLY_STABLE && iteration > 0 {
            break;
        }
    }
    Ok(())
}

fn factorize_shifted(geometry: &Geometry, pattern: &Pattern, factor: &mut SparseFactor) -> Result<(), Error> {
    let unit_stiffness = |_| 1.0;
    for shift in SHIFTS {
        if factor.factorize(geometry, pattern, &unit_stiffness, shift).is_ok() {
            return Ok(());
        }
    }
    Err(Error::IllConditioned)
}

fn squared_norm(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum()
}

/// The node that moves most in `mode`, the axis along which it moves most, and its direction, signed so that it is
/// positive along that axis.
pub(crate) fn largest_motion(dimension: usize, mode: &[f64]) -> (usize, Axis, [f64; 3]) {
    let motions = mode.chunks(dimension).enumerate();
    let (node, motion) =
        motions.max_by(|(_, a), (_, b)| squared_norm(a).total_cmp(&squared_norm(b))).unwrap_or((0, &[]));
    let axis = (0..motion.len()).max_by(|&a, &b| motion[a].abs().total_cmp(&motion[b].abs())).unwrap_or(0);
    let length = squared_norm(motion).sqrt();
    let mut direction = [0.0; 3];
    for (unit, component) in direction.iter_mut().zip(motion) {
        *unit = component / length.copysign(motion[axis]);
    }
    (node, Axis::ALL[axis], direction)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{assert_close, plane};
    use crate::ordering;

    /// Node 2 hangs between pins at (0, 0) and (8, 6), `rise` off the line through them.
    fn check_toggle(rise: f64) -> Result<(), Error> {
        let mut builder = plane(&[[0.0, 0.0], [8.0, 6.0], [4.0 - 0.6 * rise, 3.0 + 0.8 * rise]], &[[0, 2], [1, 2]]);
        builder.support(0, &[Axis::X, Axis::Y]);
        builder.support(1, &[Axis::X, Axis::Y]);
        let geometry = builder.geometry()?;
        let pattern = Pattern::new(&geometry, &ordering::minimum_degree(&geometry)?)?;
        check(&geometry, &pattern, &mut SparseFactor::new(&pattern)?)
    }

    #[test]
    fn a_node_between_collinear_bars_moves_across_them() {
        let Err(Error::Mechanism { node, axis, direction }) = check_toggle(0.0) else { panic!("no mechanism") };
        assert_eq!((node, axis), (2, Axis::Y));
        assert_close(&direction, &[-0.6, 0.8, 0.0], 1e-9);
    }

    #[test]
    fn the_verdict_turns_where_the_least_eigenvalue_meets_the_tolerance() {
        // That eigenvalue is 2 sin²θ, for bars of length 5 at an angle θ to the line.
        let rise_for = |eigenvalue: f64| 5.0 * (eigenvalue / 2.0).sqrt();
        assert!(check_toggle(rise_for(2.0 * MECHANISM)).is_ok());
        assert!(check_toggle(rise_for(0.5 * MECHANISM)).is_err());
    }
}
