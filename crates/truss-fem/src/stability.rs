//! Finds mechanisms from the geometry alone.
//!
//! With every member given unit stiffness, the least eigenvalue of the stiffness matrix is the least ratio of
//! squared elongations to squared displacements. It has no units, and no rotation, numbering or area changes it,
//! which cannot be said of a pivot.

use crate::geometry::Geometry;
use crate::sparse::{Pattern, SparseFactor};
use crate::{Axis, Error};

/// A softer mode leaves double precision with no digits to trust. A cantilever of 2,000 square panels is stiffer.
const MECHANISM: f64 = 1e-14;
/// After two iterations a mechanism would have outgrown any mode this stiff by eight orders.
const CLEARLY_STABLE: f64 = 1e-9;
/// The first of these that outweighs rounding lets a singular matrix be factorised.
const SHIFTS: [f64; 4] = [1e-13, 1e-12, 1e-10, 1e-8];
const ITERATIONS: usize = 16;

/// A fixed number in (−½, ½) with no pattern that a truss could share.
pub(crate) fn scatter(index: usize) -> f64 {
    let mixed = (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 11) as f64 / (1u64 << 53) as f64 - 0.5
}

pub(crate) fn check(geometry: &Geometry, pattern: &Pattern, factor: &mut SparseFactor) -> Result<(), Error> {
    if geometry.free_dofs().next().is_none() {
        return Ok(());
    }
    if !SHIFTS.iter().any(|&shift| factor.factorize(geometry, pattern, &|_| 1.0, shift).is_ok()) {
        return Err(Error::IllConditioned);
    }
    let mut mode = vec![0.0; geometry.field_len()];
    geometry.free_dofs().for_each(|place| mode[place] = scatter(place));
    for iteration in 0..ITERATIONS {
        factor.solve(pattern, mode.len(), &mut mode);
        let norm = squared(&mode).sqrt();
        mode.iter_mut().for_each(|value| *value /= norm);
        let energy: f64 = geometry.bars.iter().map(|bar| bar.elongation(geometry.dimension, &mode).powi(2)).sum();
        if energy < MECHANISM {
            return Err(mechanism(geometry.dimension, &mode));
        }
        if energy > CLEARLY_STABLE && iteration > 0 {
            break;
        }
    }
    Ok(())
}

fn squared(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum()
}

fn mechanism(dimension: usize, mode: &[f64]) -> Error {
    let largest = mode.chunks(dimension).enumerate().max_by(|a, b| squared(a.1).total_cmp(&squared(b.1)));
    let (node, motion) = largest.unwrap_or((0, &[]));
    let axis = (0..motion.len()).max_by(|&a, &b| motion[a].abs().total_cmp(&motion[b].abs())).unwrap_or(0);
    let direction =
        std::array::from_fn(|a| motion.get(a).map_or(0.0, |part| part / squared(motion).sqrt().copysign(motion[axis])));
    Error::Mechanism { node, axis: Axis::ALL[axis], direction }
}
