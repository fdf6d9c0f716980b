//! `K φ = λ B φ` as `B φ = ν (K − σ B) φ`, so that `λ = σ + 1/ν`. A shift `σ` just below the lowest `λ` parts crowded
//! modes and tames those of tension. That the factor of `K − σ B` exists proves that the shift is below every one.
//!
//! Natural modes that have been found may be *locked* out of the problem, and the shift may then pass them.

use super::indefinite::IndefiniteFactor;
use super::lanczos::Pencil;
use crate::factor::Factor;
use crate::geometry::Geometry;
use crate::sparse::SparseFactor;
use crate::structure::Structure;
use crate::tangent::{MemberStiffness, forces_at, member_forces};
use crate::vector::{accumulate, inner_product};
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

enum ShiftedFactor {
    Definite(Box<SparseFactor>),
    Indefinite(Box<IndefiniteFactor>),
}

pub(crate) struct Mode {
    pub eigenvalue: f64,
    /// With `φᵀBφ = 1`.
    pub shape: Vec<f64>,
}

pub(crate) struct Shifted<'a> {
    structure: &'a Structure,
    unshifted: &'a Factor,
    /// The factor, once there is a shift.
    shifted: Option<ShiftedFactor>,
    pub shift: f64,
    /// The members of `K`, with any geometric part of the shift.
    stiffness: Vec<MemberStiffness>,
    softening: Softening<'a>,
    /// Each with `B` times its shape.
    locked: Vec<(Mode, Vec<f64>)>,
}

impl<'a> Shifted<'a> {
    /// `unshifted` is the factor of members with these `areas`.
    pub fn new(structure: &'a Structure, unshifted: &'a Factor, areas: &[f64], softening: Softening<'a>) -> Self {
        let elastic = structure.geometry.bars.iter().zip(areas).map(|(bar, area)| MemberStiffness {
            direction: bar.cosines,
            along: area * bar.stiffness,
            across: 0.0,
        });
        Self {
            structure,
            unshifted,
            shifted: None,
            shift: 0.0,
            stiffness: elastic.collect(),
            softening,
            locked: Vec::new(),
        }
    }

    pub fn geometry(&self) -> &'a Geometry {
        &self.structure.geometry
    }

    /// Takes a mode out of the problem.
    pub fn lock(&mut self, mode: Mode) {
        let mut image = vec![0.0; mode.shape.len()];
        self.times_b(&mode.shape, &mut image);
        self.locked.push((mode, image));
    }

    pub fn into_locked(self) -> impl Iterator<Item = Mode> {
        self.locked.into_iter().map(|(mode, _)| mode)
    }

    /// Goes to `target`, or a part of the way if an eigenvalue that is not locked lies before it.
    pub fn shift_towards(&mut self, mut target: f64) -> Result<(), Error> {
        for _ in 0..MOST_RETREATS {
            if self.factorize(target)? {
                self.shift = target;
                return Ok(());
            }
            target = 0.5 * (self.shift + target);
        }
        Err(Error::NoConvergence)
    }

    /// Says whether only locked modes lie below the shift.
    fn factorize(&mut self, shift: f64) -> Result<bool, Error> {
        let Structure { geometry, pattern, .. } = self.structure;
        let passed = self.locked.iter().filter(|(mode, _)| mode.eigenvalue < shift).count();
        let mut factor = match self.shifted.take() {
            Some(ShiftedFactor::Definite(factor)) => factor,
            _ => Box::new(SparseFactor::new(pattern)?),
        };
        let is_definite = match &self.softening {
            Softening::Forces(members) => {
                for (member, softening) in self.stiffness.iter_mut().zip(members) {
                    member.across = -shift * softening.across;
                }
                factor.factorize_tangent(geometry, pattern, &self.stiffness)
            }
            Softening::Inertia(areas) if passed > 0 => {
                let indefinite = IndefiniteFactor::new(factor.assemble_vibrating(geometry, pattern, areas, shift))?;
                let is_right = indefinite.as_ref().is_some_and(|factor| factor.negative_pivots() == Some(passed));
                self.shifted = indefinite.map(Box::new).map(ShiftedFactor::Indefinite);
                return Ok(is_right);
            }
            Softening::Inertia(areas) => {
                factor.assemble_vibrating(geometry, pattern, areas, shift);
                factor.factorize_assembled(pattern).is_ok()
            }
        };
        self.shifted = Some(ShiftedFactor::Definite(factor));
        Ok(is_definite)
    }
}

impl Pencil for Shifted<'_> {
    fn times_a(&self, vector: &mut [f64], out: &mut [f64]) {
        self.geometry().keep_free_part(vector);
        for (mode, image) in &self.locked {
            accumulate(vector, -inner_product(image, vector), &mode.shape);
        }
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
        let Structure { geometry, pattern, .. } = self.structure;
        match &mut self.shifted {
            Some(ShiftedFactor::Definite(factor)) => factor.solve(geometry, pattern, vectors),
            Some(ShiftedFactor::Indefinite(factor)) => factor.solve(geometry, pattern, vectors),
            None => self.unshifted.solve_many(self.structure, vectors),
        }
    }
}
