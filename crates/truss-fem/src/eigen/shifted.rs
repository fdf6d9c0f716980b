//! `K φ = λ B φ` as `B φ = ν (K − σ B) φ`, so that `λ = σ + 1/ν`. A shift `σ` just below the lowest `λ` parts crowded
//! modes and tames those of tension. That the factor of `K − σ B` exists proves that the shift is below every one.

use super::lanczos::Pencil;
use crate::factor::Factor;
use crate::geometry::Geometry;
use crate::sparse::SparseFactor;
use crate::structure::Structure;
use crate::tangent::{MemberStiffness, forces_at, member_forces};
use crate::{Error, matrices};

/// The halvings of a shift that has gone too far.
const MOST_RETREATS: usize = 40;

/// The matrix `B`.
pub(crate) enum Softening<'a> {
    /// `−K_G`, from its members.
    Forces(Vec<MemberStiffness>),
    /// The mass matrix of members with these areas.
    Inertia(&'a [f64]),
}

pub(crate) struct Shifted<'a> {
    structure: &'a Structure,
    unshifted: &'a Factor,
    /// The factor, once there is a shift.
    shifted: Option<SparseFactor>,
    pub shift: f64,
    /// The members of `K`, with any geometric part of the shift.
    stiffness: Vec<MemberStiffness>,
    softening: Softening<'a>,
}

impl<'a> Shifted<'a> {
    /// `unshifted` is the factor of members with these `areas`.
    pub fn new(structure: &'a Structure, unshifted: &'a Factor, areas: &[f64], softening: Softening<'a>) -> Self {
        let elastic = structure.geometry.bars.iter().zip(areas).map(|(bar, area)| MemberStiffness {
            direction: bar.cosines,
            along: area * bar.stiffness,
            across: 0.0,
        });
        Self { structure, unshifted, shifted: None, shift: 0.0, stiffness: elastic.collect(), softening }
    }

    pub fn geometry(&self) -> &'a Geometry {
        &self.structure.geometry
    }

    /// Goes to `target`, or a part of the way if an eigenvalue lies before it.
    pub fn shift_towards(&mut self, mut target: f64) -> Result<(), Error> {
        let Structure { geometry, pattern, .. } = self.structure;
        let mut factor = self.shifted.take().map_or_else(|| SparseFactor::new(pattern), Ok)?;
        for _ in 0..MOST_RETREATS {
            let is_definite = match &self.softening {
                Softening::Forces(members) => {
                    for (member, softening) in self.stiffness.iter_mut().zip(members) {
                        member.across = -target * softening.across;
                    }
                    factor.factorize_tangent(geometry, pattern, &self.stiffness)
                }
                Softening::Inertia(areas) => factor.factorize_vibrating(geometry, pattern, areas, target),
            };
            if is_definite {
                self.shift = target;
                self.shifted = Some(factor);
                return Ok(());
            }
            target = 0.5 * (self.shift + target);
        }
        Err(Error::IllConditioned)
    }
}

impl Pencil for Shifted<'_> {
    fn times_a(&self, vector: &mut [f64], out: &mut [f64]) {
        self.geometry().keep_free_part(vector);
        forces_at(self.geometry(), &self.stiffness, vector, out);
        if let Softening::Inertia(areas) = self.softening
            && self.shift != 0.0
        {
            matrices::add_inertia(self.geometry(), areas, -self.shift, vector, out);
        }
    }

    fn times_b(&self, vector: &[f64], out: &mut [f64]) {
        match &self.softening {
            Softening::Forces(members) => member_forces(self.geometry(), members, vector, out),
            Softening::Inertia(areas) => {
                out.fill(0.0);
                matrices::add_inertia(self.geometry(), areas, 1.0, vector, out);
            }
        }
        self.geometry().keep_free_part(out);
    }

    fn solve(&mut self, vectors: &mut [f64]) {
        match &mut self.shifted {
            Some(factor) => factor.solve(&self.structure.geometry, &self.structure.pattern, vectors),
            None => self.unshifted.solve_many(self.structure, vectors),
        }
    }
}
