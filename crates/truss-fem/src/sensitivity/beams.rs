//! What beams add to the derivatives of their bars.
//!
//! A beam is linear in its area and its inertia. Its rates by the shape are central differences of the one element,
//! which are right to about nine digits.

use super::quantity::Quantity;
use crate::element::{BeamStiffness, Centerline, Flexure, Local, ShapeRate, Vector};
use crate::model::Geometry;
use crate::{Inertia, Response};

/// The step of a difference, as a share of the beam's length.
const STEP: f64 = 1e-5;

/// How one variable changes one beam.
#[derive(Clone, Copy)]
pub(super) struct Growth<'a> {
    pub variable: usize,
    pub beam: &'a Flexure,
    pub area: f64,
    pub inertia: Inertia,
}

impl Growth<'_> {
    /// What it adds to the pseudo-load of the bar, under this stress and gravity and at these displacements.
    pub fn pseudo_load(&self, stress: f64, gravity: Vector, displacements: &[f64]) -> Local {
        let Self { beam, area, inertia, .. } = *self;
        let of_area = beam.weight(gravity) - beam.bow_slopes(&beam.stressed.1) * stress;
        of_area * area - beam.elastic_forces(inertia, &beam.motion(displacements))
    }

    pub fn pseudo_load_in(&self, response: Response<'_>, case: usize) -> Local {
        let stress = response.stresses(case)[self.beam.member];
        self.pseudo_load(stress, response.loads.gravity(case), response.field(case))
    }

    /// How it changes a quantity while the displacements stay as they are.
    pub fn explicit_term(&self, quantity: Quantity, response: Response<'_>, case: usize) -> f64 {
        match quantity {
            Quantity::Moment { member, plane, end } if member == self.beam.member => {
                -self.beam.moment_arm(plane, end).dot(&self.pseudo_load_in(response, case))
            }
            _ => 0.0,
        }
    }

    /// `aᵀ (dK/dx) b`.
    pub fn stiffness(&self, [a, b]: [&[f64]; 2]) -> f64 {
        self.beam.motion(a).dot(&self.beam.elastic_forces(self.inertia, &self.beam.motion(b)))
    }
}

/// A quantity of a beam, as the work of some forces on its local motion and a multiple of its bar's elongation.
/// `None` for any other quantity.
pub(super) fn linear_form<'a>(quantity: Quantity, response: &Response<'a>) -> Option<(&'a Flexure, Local, f64)> {
    let (geometry, member) = (response.geometry, quantity.member()?);
    let index = geometry.beam_of(member)?;
    let beam = &geometry.beams[index];
    let (force, motion) = beam.stressed;
    let (along, stretching) =
        (response.areas[member] * geometry.members[member].axial_stiffness(), beam.bow_slopes(&motion));
    let Quantity::Moment { plane, end, .. } = quantity else { return Some((beam, stretching * along, along)) };
    let arm = beam.moment_arm(plane, end);
    let by_stretch = along * arm.dot(&stretching);
    let by_bow = beam.resistance(&BeamStiffness::new(response.inertias[index], force), &arm);
    Some((beam, by_bow + stretching * by_stretch, by_stretch))
}

/// A beam on either side of its present shape.
pub(super) struct Reshaped {
    /// Its index among the beams.
    pub index: usize,
    /// Each with its line, and its weight in a central difference.
    pub sides: [(Flexure, Centerline, f64); 2],
}

impl Reshaped {
    /// `None` if the member is no beam.
    pub fn new(geometry: &Geometry, rate: &ShapeRate) -> Option<Self> {
        let (member, index) = (rate.member, geometry.beam_of(rate.member)?);
        let line = geometry.members[member].centerline();
        let step = STEP * line.length / rate.span.norm();
        let sides = [step, -step].map(|step| {
            let line = line.stretched(rate.span * step);
            (geometry.beams[index].on(line, geometry.webs[member], geometry.materials[member]), line, 0.5 / step)
        });
        Some(Self { index, sides })
    }

    /// The rate of `aᵀ A b`, where `times` gives the product of `A` with a motion.
    pub fn rate_of_product(&self, [a, b]: [&[f64]; 2], times: impl Fn(&Flexure, &Local) -> Local) -> f64 {
        self.sides.iter().map(|(beam, _, weight)| weight * beam.motion(a).dot(&times(beam, &beam.motion(b)))).sum()
    }

    /// For each side, the beam and its holding forces times its weight.
    pub fn holding_forces(&self, response: Response<'_>, case: usize) -> impl Iterator<Item = (&Flexure, Local)> {
        let inertia = response.inertias[self.index];
        self.sides
            .iter()
            .map(move |(beam, line, weight)| (beam, response.holding_forces(case, beam, line, inertia) * *weight))
    }
}
