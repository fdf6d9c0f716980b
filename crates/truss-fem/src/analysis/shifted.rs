//! `K φ = λ B φ` as `B φ = ν (K − σ B) φ`, so that `λ = σ + 1/ν`. A shift `σ` just below the lowest `λ` parts crowded
//! modes and tames those of tension. That the factor of `K − σ B` exists proves that the shift is below every one.
//!
//! Natural modes that have been found may be *locked* out of the problem, and the shift may then pass them.
//!
//! No search starts from the modes of an earlier design. Its last digits would then depend on what had been analysed
//! before, and a resumed run would part from an unbroken one.

use crate::assembly::Structure;
use crate::linear::lanczos::Pencil;
use crate::linear::{Factor, Method};
use crate::model::{Geometry, Sections, Stiffnesses};
use crate::slices::{accumulate, inner_product};
use crate::{Error, Inertia};

/// The halvings of a shift that has gone too far.
const MOST_RETREATS: usize = 40;

/// The matrix `B`.
enum Softening {
    /// `−K_G`, from each member's force and its part of that matrix.
    Forces(Vec<f64>, Stiffnesses),
    /// The mass matrix.
    Inertia,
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
    shifted: Option<Factor>,
    pub shift: f64,
    /// The members of `K`, with any geometric part of the shift.
    stiffness: Stiffnesses,
    sections: Sections<'a>,
    softening: Softening,
    /// Each locked mode, and `B` times its shape.
    locked: Vec<(Mode, Vec<f64>)>,
}

impl<'a> Shifted<'a> {
    /// The problem of natural modes. `unshifted` is the factor of members with these `sections`.
    pub fn vibrating(structure: &'a Structure, unshifted: &'a Factor, sections: Sections<'a>) -> Self {
        let stiffness = structure.geometry.stiffnesses(sections, &[], 0.0);
        let (softening, locked) = (Softening::Inertia, Vec::new());
        Self { structure, unshifted, shifted: None, shift: 0.0, stiffness, sections, softening, locked }
    }

    /// The problem of buckling under these axial forces.
    pub fn buckling(structure: &'a Structure, unshifted: &'a Factor, sections: Sections<'a>, forces: Vec<f64>) -> Self {
        let (areas, inertias) = (&vec![0.0; forces.len()], &vec![Inertia::default(); sections.inertias.len()]);
        let softening = structure.geometry.stiffnesses(Sections { areas, inertias }, &forces, -1.0);
        Self { softening: Softening::Forces(forces, softening), ..Self::vibrating(structure, unshifted, sections) }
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
        let Structure { geometry, pattern, slots, method } = self.structure;
        let passed = self.locked.iter().filter(|(mode, _)| mode.eigenvalue < shift).count();
        let method = if passed == 0 { *method } else { Method::Indefinite };
        let reusable = self.shifted.take().filter(|factor| factor.method == method);
        let factor = self.shifted.insert(reusable.map_or_else(|| Factor::new(pattern, method), Ok)?);
        if let Softening::Forces(forces, _) = &self.softening {
            self.stiffness = geometry.stiffnesses(self.sections, forces, shift);
            return Ok(self.structure.factorize_tangent(factor, &self.stiffness));
        }
        let triangle = factor.cleared_triangle(0.0);
        self.structure.add_stiffness(self.sections, triangle);
        slots.add_mass(geometry, self.sections.areas, -shift, triangle);
        Ok(factor.factorize().is_ok() && factor.negative_eigenvalues() == passed)
    }
}

impl Pencil for Shifted<'_> {
    fn times_a(&self, vector: &mut [f64], out: &mut [f64]) {
        self.geometry().keep_free_part(vector);
        for (mode, image) in &self.locked {
            accumulate(vector, -inner_product(image, vector), &mode.shape);
        }
        self.geometry().write_member_forces(&self.stiffness, vector, out);
        self.geometry().add_spring_forces(vector, out);
        if matches!(self.softening, Softening::Inertia) && self.shift != 0.0 {
            self.geometry().add_inertia(self.sections.areas, -self.shift, vector, out);
        }
    }

    fn times_b(&self, vector: &[f64], out: &mut [f64]) {
        if let Softening::Forces(_, softening) = &self.softening {
            self.geometry().write_member_forces(softening, vector, out);
        } else {
            out.fill(0.0);
            self.geometry().add_inertia(self.sections.areas, 1.0, vector, out);
        }
        self.geometry().keep_free_part(out);
    }

    fn solve(&mut self, vectors: &mut [f64]) {
        match &mut self.shifted {
            // `times_b` has already taken out what the supports hold.
            Some(factor) if factor.method == Method::Indefinite => factor.solve(vectors),
            Some(factor) => self.structure.solve(factor, vectors),
            None => self.structure.solve_many(self.unshifted, vectors),
        }
    }
}
