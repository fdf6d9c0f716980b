//! Finds mechanisms from the geometry alone.
//!
//! With every member and spring given unit stiffness, the least eigenvalue of the stiffness matrix is the least ratio
//! of squared deformations to squared displacements. It has no units, and no rotation, numbering or area changes it,
//! which cannot be said of a pivot. Shifted inverse iteration finds it.

use std::borrow::Cow;

use super::compiled;
use super::structure::Structure;
use crate::element::{Bar, Flexure, Vector};
use crate::linear::{Factor, Method};
use crate::model::Geometry;
use crate::slices::largest_magnitude;
use crate::{Axis, Error};

/// A softer mode leaves double precision with no digits to trust. A cantilever of 2,000 square panels is stiffer.
const MECHANISM: f64 = 1e-14;
/// After two iterations a mechanism would have outgrown any mode this stiff by eight orders.
const CLEARLY_STABLE: f64 = 1e-9;
/// The first of these that outweighs rounding lets a singular matrix be factorised.
const SHIFTS: [f64; 4] = [1e-13, 1e-12, 1e-10, 1e-8];
const MOST_ITERATIONS: usize = 16;
/// What the iteration may leave of other modes in a mechanism's.
const NO_MOTION: f64 = 1e-5;

/// Fails if the structure is a mechanism. Otherwise it hands back the factor that it has worked in.
pub(super) fn check(structure: &Structure) -> Result<Factor, Error> {
    if structure.prefers_blocks() {
        let mut factor = Factor::new(&structure.pattern, Method::Blocks)?;
        if is_clearly_stable(&structure.geometry, &mut factor) {
            return Ok(factor);
        }
    }
    let mut factor = structure.cholesky_factor()?;
    if structure.geometry.dofs.free().next().is_some() {
        seek_mechanism(structure, &mut factor)?;
    }
    Ok(factor)
}

/// The matrix less `CLEARLY_STABLE` has a factor only if no eigenvalue is below that. It takes no iteration.
fn is_clearly_stable(geometry: &Geometry, factor: &mut Factor) -> bool {
    let Some((plan, values)) = factor.blocks_mut() else { return false };
    let assemble =
        if geometry.dofs.dimension == 2 { compiled::assemble_unit::<2> } else { compiled::assemble_unit::<3> };
    assemble(plan, &geometry.members, -CLEARLY_STABLE, values);
    factor.factorize().is_ok()
}

fn seek_mechanism(structure: &Structure, factor: &mut Factor) -> Result<(), Error> {
    let mut geometry = Cow::Borrowed(&structure.geometry);
    for spring in 0..geometry.springs.len() {
        geometry.to_mut().springs[spring].stiffness = 1.0;
    }
    let has_factor = SHIFTS.into_iter().any(|shift| {
        let stiffnesses = geometry.members.iter().map(Bar::unit_stiffness);
        let triangle = factor.cleared_triangle(shift);
        structure.slots.add_stiffness(&geometry, stiffnesses, triangle);
        structure.slots.add_beams(&geometry, |_, _, motion| Flexure::deformation(motion), triangle);
        factor.factorize().is_ok()
    });
    if !has_factor {
        return Err(Error::IllConditioned);
    }
    let mut mode = geometry.scattered_field(0);
    for iteration in 0..MOST_ITERATIONS {
        structure.solve(factor, &mut mode);
        let norm = mode.iter().map(|value| value * value).sum::<f64>().sqrt();
        for value in &mut mode {
            *value /= norm;
        }
        let of_members = geometry.members.iter().map(|member| member.deformation(&mode));
        let deformations = of_members.chain(geometry.springs.iter().map(|spring| mode[spring.dof]));
        let of_beams = geometry.beams.iter().map(|beam| Flexure::deformation(&beam.motion(&mode)).norm_squared());
        let rayleigh_quotient: f64 = deformations.map(|deformation| deformation.powi(2)).chain(of_beams).sum();
        if rayleigh_quotient < MECHANISM {
            if let Some(node) = spinning_node(&geometry, &mode) {
                return Err(Error::Spin { node });
            }
            let (node, axis, direction) = largest_motion(&geometry, &mode);
            return Err(Error::Mechanism { node, axis, direction });
        }
        if rayleigh_quotient > CLEARLY_STABLE && iteration > 0 {
            break;
        }
    }
    Ok(())
}

/// The node that turns most in a mode of unit length, if none moves in it.
fn spinning_node(Geometry { dofs, .. }: &Geometry, mode: &[f64]) -> Option<usize> {
    let turn = |&node: &usize| largest_magnitude(&mode[dofs.rotation(node)]);
    let most_turned = dofs.turning.iter().copied().max_by(|a, b| turn(a).total_cmp(&turn(b)));
    most_turned.filter(|_| largest_magnitude(&mode[..dofs.translations()]) < NO_MOTION)
}

/// The node that moves most in `mode`, the axis along which it moves most, and its direction, signed so that it is
/// positive along that axis.
pub(crate) fn largest_motion(geometry: &Geometry, mode: &[f64]) -> (usize, Axis, [f64; 3]) {
    let motions = (0..geometry.dofs.nodes).map(|node| (node, geometry.dofs.translation(node).read(mode)));
    let largest = motions.max_by(|(_, a), (_, b)| a.norm_squared().total_cmp(&b.norm_squared()));
    let (node, motion) = largest.unwrap_or((0, Vector::x()));
    let axis = (0..geometry.dofs.dimension).max_by(|&a, &b| motion[a].abs().total_cmp(&motion[b].abs())).unwrap_or(0);
    let mut direction = [0.0; 3];
    for own in 0..geometry.dofs.dimension {
        direction[own] = motion[own] / motion.norm().copysign(motion[axis]);
    }
    (node, Axis::ALL[axis], direction)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Material, TrussBuilder};

    /// A node hangs between pins at (0, 0) and (8, 6), `rise` off the line through them.
    fn check_toggle(rise: f64) -> Result<(), Error> {
        let mut builder = TrussBuilder::default();
        let middle = builder.node(&[4.0 - 0.6 * rise, 3.0 + 0.8 * rise]);
        for at in [[0.0, 0.0], [8.0, 6.0]] {
            let pin = builder.node(&at);
            builder.support(pin, &[Axis::X, Axis::Y]);
            builder.member(pin, middle, Material::new(1.0));
        }
        builder.build().map(drop)
    }

    #[test]
    fn the_verdict_turns_where_the_least_eigenvalue_meets_the_tolerance() {
        // That eigenvalue is 2 sin²θ, for bars of length 5 at an angle θ to the line.
        let rise_for = |eigenvalue: f64| 5.0 * (eigenvalue / 2.0).sqrt();
        assert!(check_toggle(rise_for(2.0 * MECHANISM)).is_ok());
        assert!(check_toggle(rise_for(0.5 * MECHANISM)).is_err());
    }
}
